//! Curry names as C identifiers and string literals.

use rustc_hash::FxHashMap;
use sprite_formats::mangling;

use crate::ir::{Function, FunctionId, Program, Role};
use crate::plan::Variant;

const LONGEST_IDENTIFIER: usize = 48;
/// Of a function that is not in the source, before the part of its identity that tells it apart.
const LONGEST_DERIVED: usize = 28;

fn word_for(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '=' => "eq",
        '<' => "lt",
        '>' => "gt",
        '!' => "bang",
        '?' => "query",
        '&' => "amp",
        '|' => "bar",
        '$' => "dollar",
        '^' => "caret",
        '~' => "tilde",
        '%' => "percent",
        '@' => "at",
        ':' => "colon",
        ',' => "comma",
        '\'' => "prime",
        '[' => "list",
        '(' => "tuple",
        _ => return None,
    })
}

/// Readable, but not unique; and a prefix must keep it apart from C's own words.
pub fn identifier(name: &str) -> String {
    let mut spelled = String::new();
    for character in name.chars() {
        match word_for(character) {
            Some(word) => spelled.extend(["_", word, "_"]),
            None if character.is_ascii_alphanumeric() => spelled.push(character),
            None => spelled.push('_'),
        }
    }
    let mut joined = spelled
        .split('_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    joined.truncate(LONGEST_IDENTIFIER);
    joined.trim_end_matches('_').to_string()
}

fn unqualified(mut name: &str) -> &str {
    while let Some((module, rest)) = name.split_once('.')
        && module.starts_with(char::is_uppercase)
        && !rest.is_empty()
    {
        name = rest;
    }
    name
}

/// Hands out identifiers that differ. An identifier has no double underscore, so a number after one
/// cannot make it another name's.
#[derive(Default)]
pub struct Namer(FxHashMap<String, usize>);

impl Namer {
    fn function(&mut self, function: &Function) -> String {
        let name = mangling::without_instance(&function.name);
        let mut name = identifier(match function.role {
            Role::Thunk => unqualified(&name),
            _ => &name,
        });
        if !function.origin.is_derived && name.len() < LONGEST_IDENTIFIER - 1 {
            return self.unique(name);
        }
        name.truncate(LONGEST_DERIVED);
        let name = name.trim_end_matches('_');
        self.unique(format!("{name}_{:05x}", function.origin.identity >> 44))
    }

    pub fn name(&mut self, name: &str) -> String {
        self.unique(identifier(name))
    }

    fn unique(&mut self, identifier: String) -> String {
        let count = self.0.entry(identifier.clone()).or_default();
        *count += 1;
        if *count == 1 {
            identifier
        } else {
            format!("{identifier}__{count}")
        }
    }
}

/// What the C names of each function's variants and symbols are made from. All units agree on these.
pub struct Names(Vec<String>);

impl Names {
    pub fn of(program: &Program) -> Self {
        let (mut namer, mut stems) = (
            Namer::default(),
            vec![String::new(); program.functions.len()],
        );
        for id in program.ids_by_origin() {
            stems[id.0 as usize] = namer.function(&program[id]);
        }
        Self(stems)
    }

    pub fn stem(&self, id: FunctionId) -> &str {
        &self.0[id.0 as usize]
    }

    pub fn procedure(&self, id: FunctionId, variant: Variant) -> String {
        let prefix = match variant {
            Variant::Direct => "call",
            Variant::Lazy => "lazy",
            Variant::Step => "step",
            Variant::Ahead => "ahead",
        };
        format!("{prefix}_{}", self.stem(id))
    }
}

/// The function's name as a C string, without its module.
pub fn display_name(function: &Function) -> String {
    /// A lambda's name holds those of all the lambdas around it.
    const LONGEST: usize = 40;
    string_literal(&format!("{:.LONGEST$}", unqualified(&function.name)))
}

/// Octal escapes have a fixed length, and escaping `?` rules out trigraphs.
pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' | b'?' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' => literal.push(byte.into()),
            _ => literal += &format!("\\{byte:03o}"),
        }
    }
    literal + "\""
}
