//! Names and comments that C and C++ take, whatever the Curry source has in them.

use std::fmt::Write;

use rustc_hash::FxHashSet;

/// The keywords of C and C++, and the names in small letters that a compiler or a header may define.
const TAKEN: &str = "alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char \
    class compl complex concept const const_cast consteval constexpr constinit continue decltype default defined \
    delete do double dynamic_cast else enum errno explicit export extern false far float for friend goto \
    i386 if imaginary inline int int64_t interface linux long mutable namespace near new noexcept \
    noreturn not not_eq nullptr operator or or_eq private protected public register reinterpret_cast \
    requires restrict return short signed size_t sizeof small static static_assert static_cast stderr \
    stdin stdout struct switch template this thread_local throw true try typedef typeid typename typeof \
    uint32_t union unix unsigned using virtual void volatile wchar_t while xor xor_eq";

pub fn is_reserved(name: &str) -> bool {
    TAKEN.split(' ').any(|it| it == name)
}

/// The names and numbers in some C.
pub fn words(c: &str) -> impl Iterator<Item = &str> {
    let pieces = c.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    pieces.filter(|it| !it.is_empty())
}

/// As for an external: any byte but a letter, a digit or `_` becomes `_` and two hexadecimal digits.
pub fn identifier(text: &str) -> String {
    text.bytes().fold(String::new(), |mut name, byte| {
        match byte.is_ascii_alphanumeric() || byte == b'_' {
            true => name.push(byte.into()),
            false => _ = write!(name, "_{byte:02x}"),
        }
        name
    })
}

/// What the names of a library start with, given the name of the library. `sp_` is the runtime's, and
/// C has `SEEK_END`.
pub fn prefix(name: &str) -> String {
    let prefix = name.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    let lower = prefix.to_lowercase();
    let is_taken = format!("{lower}_").starts_with("sp_") || lower == "seek";
    match prefix.starts_with(char::is_alphabetic) && !is_taken {
        true => prefix,
        false => format!("curry_{prefix}"),
    }
}

/// The names of one scope. A name that is taken gets underscores at its end.
#[derive(Default)]
pub struct Names(FxHashSet<String>);

impl Names {
    pub fn of(taken: impl IntoIterator<Item = impl ToString>) -> Names {
        Names(taken.into_iter().map(|it| it.to_string()).collect())
    }

    pub fn fresh(&mut self, mut name: String) -> String {
        while is_reserved(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

/// A comment of the kind that tools take for documentation, with the end of its line.
pub fn comment(text: &str) -> String {
    let text = (text.trim_end())
        .replace(|it: char| it.is_control() && it != '\n', " ")
        .replace("*/", "* /")
        .replace("/*", "/ *")
        .replace("??", "? ?");
    // A backslash there would join two lines.
    let line = |it: &str| match it.trim_end() {
        ended if ended.ends_with('\\') => format!("{ended}."),
        ended => ended.into(),
    };
    match &Vec::from_iter(text.lines().map(line))[..] {
        [only] => format!("/** {only} */\n"),
        lines => {
            let starred = lines
                .iter()
                .map(|it| format!(" * {it}").trim_end().to_owned() + "\n");
            format!("/**\n{} */\n", String::from_iter(starred))
        }
    }
}

/// A variable or a function of that C type.
pub fn declare(c_type: &str, name: &str) -> String {
    let gap = if c_type.ends_with('*') { "" } else { " " };
    format!("{c_type}{gap}{name}")
}

/// A function of the library. The header has its prototype, and the glue its body.
pub struct Function {
    pub comment: String,
    pub prototype: String,
    pub body: String,
}

impl Function {
    pub fn new(
        comment: &str,
        result: &str,
        name: &str,
        parameters: &[String],
        body: String,
    ) -> Self {
        let parameters = if parameters.is_empty() {
            "void".into()
        } else {
            parameters.join(", ")
        };
        Function {
            comment: if comment.is_empty() {
                String::new()
            } else {
                self::comment(comment)
            },
            prototype: declare(result, &format!("{name}({parameters})")),
            body,
        }
    }
}
