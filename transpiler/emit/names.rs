//! Curry names as C identifiers and string literals.

use rustc_hash::FxHashMap;

const LONGEST_IDENTIFIER: usize = 80;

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

/// Hands out identifiers that differ. An identifier has no double underscore, so a number after one
/// cannot make it another name's.
#[derive(Default)]
pub struct Namer(FxHashMap<String, usize>);

impl Namer {
    pub fn name(&mut self, name: &str) -> String {
        let identifier = identifier(name);
        let count = self.0.entry(identifier.clone()).or_default();
        *count += 1;
        if *count == 1 {
            identifier
        } else {
            format!("{identifier}__{count}")
        }
    }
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
