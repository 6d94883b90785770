//! The runtime's part of the file. Its sources were written to be compiled apart, so each one's own
//! names are changed: `grow` in `heap.c` becomes `sp_heap__grow`.

use rustc_hash::FxHashSet;
use sprite_source::{File, Folder};

use super::outline::{Macros, Outline, starts_tag};
use super::tokens::{Line, Token, edit, lines, text_at};

/// Copies of inline functions for compact code, which a file with externals never is.
const NOT_NEEDED: &str = "compact.c";

/// The macro of the sources that is a question to a system header, though C does not reserve its name.
const FOR_WINDOWS_H: &str = "WIN32_LEAN_AND_MEAN";

pub struct Runtime {
    /// Each comes after those that it includes.
    pub headers: String,
    pub sources: String,
    /// The sources that include `windows.h`, whose macros no other code should see.
    pub windows_sources: String,
}

/// The header of the runtime's that a line includes.
pub fn included_header(runtime: &Folder, line: &Line) -> Option<&'static File> {
    let (name, _) = line.included()?;
    runtime.files.iter().find(|it| it.path == name)
}

/// The headers are all at the top of the file.
pub fn without_includes(runtime: &Folder, text: &str) -> String {
    let lines = lines(text);
    let includes = lines
        .iter()
        .filter(|it| included_header(runtime, it).is_some());
    edit(text, includes.map(|it| (it.range(), String::new())))
}

/// The runtime, generated code and the library's C share only names that start with `sp_`.
fn is_shared(name: &str) -> bool {
    name.starts_with("sp_")
}

pub fn made_static(text: &str, macros: &mut Macros) -> String {
    let lines = lines(text);
    edit(text, Outline::of(&lines, macros).static_edits(is_shared))
}

fn titled(runtime: &Folder, name: &str, text: &str) -> String {
    format!(
        "\n/* ======== {name} ======== */\n{}",
        without_includes(runtime, text)
    )
}

fn add_header(runtime: &Folder, header: &File, seen: &mut FxHashSet<&str>, text: &mut String) {
    if seen.insert(header.path) {
        for inner in lines(header.text)
            .iter()
            .filter_map(|it| included_header(runtime, it))
        {
            add_header(runtime, inner, seen, text);
        }
        *text += &titled(runtime, header.path, header.text);
    }
}

impl Runtime {
    /// `macros` gets those of the headers.
    pub fn of(runtime: &Folder, macros: &mut Macros) -> Runtime {
        let with_ending = |ending| {
            runtime
                .files
                .iter()
                .filter(move |it| it.path.ends_with(ending))
        };
        let (mut headers, mut seen) = (String::new(), FxHashSet::default());
        with_ending(".h").for_each(|it| add_header(runtime, it, &mut seen, &mut headers));
        let headers = made_static(&headers, macros);

        let (mut sources, mut windows_sources) = (String::new(), String::new());
        for file in with_ending(".c").filter(|it| it.path != NOT_NEEDED) {
            let text = titled(runtime, file.path, &enclosed(file, macros.clone()));
            match file.text.contains("#include <windows.h>") {
                true => windows_sources += &text,
                false => sources += &text,
            }
        }
        Runtime {
            headers,
            sources,
            windows_sources,
        }
    }
}

/// Makes static what a source shares, and renames its macros and all else that it defines.
fn enclosed(File { path, text }: &File, mut macros: Macros) -> String {
    let lines = lines(text);
    let outline = Outline::of(&lines, &mut macros);
    let shared = FxHashSet::from_iter(outline.linked.iter().flat_map(|it| &it.names));
    let mut own = FxHashSet::from_iter(outline.defined.iter().map(|it| it.text));
    // A header may have announced a struct that only this file defines.
    let is_announced = |name: &str| is_shared(name) && text.contains(&format!("struct {name} {{"));
    own.retain(|it| !shared.contains(it) && !outline.obscure.contains(it) && !is_announced(it));
    let own_macros = lines
        .iter()
        .filter(|it| it.definition().is_some())
        .map(Line::operand);
    own.extend(own_macros.filter(|it| !it.starts_with('_') && *it != FOR_WINDOWS_H));

    let code = lines.iter().filter(|it| it.directive().is_none());
    let mut renamed = outside_members(&Vec::from_iter(code.flat_map(|it| it.tokens.clone())));
    for line in lines
        .iter()
        .filter(|it| it.directive().is_some() && it.included().is_none())
    {
        let parameters = line.definition().and_then(|it| it.0).unwrap_or_default();
        let words = outside_members(line.tokens.get(2..).unwrap_or_default()).into_iter();
        renamed.extend(words.filter(|word| parameters.iter().all(|it| it.text != word.text)));
    }
    renamed.retain(|it| own.contains(it.text));
    let stem = path.trim_end_matches(".c");
    let mut edits = outline.static_edits(is_shared);
    edits.extend(
        renamed
            .iter()
            .map(|it| (it.range(), format!("sp_{stem}__{}", it.text))),
    );
    edits.sort_by_key(|it| (it.0.start, it.0.end));
    edit(text, edits)
}

/// The tokens that are not the name of a struct's member. Those keep theirs, since a header may have them.
fn outside_members<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    // For each open bracket, whether it holds the members of a struct.
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (index, &token) in tokens.iter().enumerate() {
        let before = |distance| text_at(tokens, index.wrapping_sub(distance));
        let next = text_at(tokens, index + 1);
        let is_record = |word| starts_tag(word) && word != "enum";
        match token.text {
            "(" | "[" => open.push(false),
            "{" => open.push(is_record(before(1)) || is_record(before(2))),
            ")" | "]" | "}" => drop(open.pop()),
            _ if matches!(before(1), "." | "->") => {}
            _ if open.ends_with(&[true]) && matches!(next, ";" | "," | "[" | ":") => {}
            _ if open.ends_with(&[true, false]) && [before(2), before(1)] == ["(", "*"] => {}
            _ => found.push(token),
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_s_own_names_change() {
        let text = "#define _GNU_SOURCE\n#define ADD(count) it->count += MOST\n\
            enum { MOST = 2 };\n\
            typedef struct span { int count, items[MOST]; void (*grow)(void); } span;\n\
            static int count; /* count */\n\
            static void grow(span *it) { ADD(items[0]); *it = (span){.count = count, .grow = 0}; }\n\
            int sp_count(void) { return puts(\"count\") + count; }\n";
        let renamed = enclosed(&File { path: "a.c", text }, Macros::default());
        let expected = "#define _GNU_SOURCE\n#define @ADD(count) it->count += @MOST\n\
            enum { @MOST = 2 };\n\
            typedef struct @span { int count, items[@MOST]; void (*grow)(void); } @span;\n\
            static int @count; /* count */\n\
            static void @grow(@span *it) { @ADD(items[0]); *it = (@span){.count = @count, .grow = 0}; }\n\
            static int sp_count(void) { return puts(\"count\") + @count; }\n";
        assert_eq!(renamed.replace("sp_a__", "@"), expected);
    }
}
