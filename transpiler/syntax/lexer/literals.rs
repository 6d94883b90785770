//! Numbers, characters and strings. Each function that reads one takes text that starts with one.

use std::ops::Range;

use num_bigint::BigInt;

use crate::fault::Problem;
use crate::tree::Literal;

/// A problem, and where in the text it is.
pub type Flaw = (Problem, Range<usize>);

/// The names of the codes from 0 on. `SOH` comes before `SO`, and so wins.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

fn digits(text: &str, radix: u32) -> &str {
    &text[..text
        .find(|it: char| !it.is_digit(radix))
        .unwrap_or(text.len())]
}

/// With its length.
pub fn number(text: &str) -> (Literal, usize) {
    let integer = |digits: &str, radix| {
        Literal::Int(BigInt::parse_bytes(digits.as_bytes(), radix).expect("these are digits"))
    };
    let radix = match text.as_bytes() {
        [b'0', b'b' | b'B', ..] => 2,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'x' | b'X', ..] => 16,
        _ => 10,
    };
    if radix != 10
        && let found = digits(&text[2..], radix)
        && !found.is_empty()
    {
        return (integer(found, radix), 2 + found.len());
    }
    let whole = digits(text, 10).len();
    // The end of the digits after a mark that starts at `end`, if it is there and has any.
    let extended = |end: usize, marks: &[&str]| {
        let mark = marks.iter().find(|&mark| text[end..].starts_with(mark));
        let count = mark.map_or(0, |mark| digits(&text[end + mark.len()..], 10).len());
        mark.filter(|_| count > 0)
            .map_or(end, |mark| end + mark.len() + count)
    };
    match extended(extended(whole, &["."]), &["e+", "e-", "E+", "E-", "e", "E"]) {
        end if end == whole => (integer(&text[..end], 10), end),
        end => (
            Literal::Float(text[..end].parse().expect("it is a float")),
            end,
        ),
    }
}

/// The code and the length of an escape, from after its backslash.
fn escape(text: &str) -> Result<(u32, usize), Problem> {
    let numeric = |start: usize, radix| match digits(&text[start..], radix) {
        "" => Err(Problem::BadEscape),
        found => match u32::from_str_radix(found, radix) {
            Ok(code) if code <= u32::from(char::MAX) => Ok((code, start + found.len())),
            _ => Err(Problem::EscapeOutOfRange),
        },
    };
    let code = match *text.as_bytes() {
        [b'a', ..] => 7,
        [b'b', ..] => 8,
        [b't', ..] => 9,
        [b'n', ..] => 10,
        [b'v', ..] => 11,
        [b'f', ..] => 12,
        [b'r', ..] => 13,
        [itself @ (b'\\' | b'"' | b'\''), ..] => itself,
        [b'^', letter @ b'@'..=b'_', ..] => return Ok((u32::from(letter - b'@'), 2)),
        [b'o', ..] => return numeric(1, 8),
        [b'x', ..] => return numeric(1, 16),
        [b'0'..=b'9', ..] => return numeric(0, 10),
        _ => {
            let mut names = CONTROL_NAMES.into_iter().zip(0..).chain([("DEL", 127)]);
            let found = names.find(|(name, _)| text.starts_with(name));
            return found
                .map(|(name, code)| (code, name.len()))
                .ok_or(Problem::BadEscape);
        }
    };
    Ok((code.into(), 1))
}

/// With its length. After a flaw, lexing goes on at the flaw's end.
pub fn character(text: &str) -> Result<(Literal, usize), Flaw> {
    // What was meant as a string in single quotes is one fault.
    let end_of_flaw = || {
        let close = text[1..].find(['\'', '\n']).map(|it| it + 1);
        close
            .filter(|&it| text[it..].starts_with('\''))
            .map_or(1, |it| it + 1)
    };
    let inside = match text[1..].chars().next() {
        None | Some('\n') => Err(Problem::BadCharacterLiteral),
        Some('\\') => escape(&text[2..]).map(|(code, length)| (code, 1 + length)),
        Some(plain) => Ok((plain.into(), plain.len_utf8())),
    };
    match inside {
        Ok((code, length)) if text[1 + length..].starts_with('\'') => {
            Ok((Literal::Char(code), length + 2))
        }
        Ok(_) => Err((Problem::BadCharacterLiteral, 0..end_of_flaw())),
        Err(problem) => Err((problem, 0..end_of_flaw())),
    }
}

/// With its length. A bad escape is added to `flaws`, and left out.
pub fn string(text: &str, flaws: &mut Vec<Flaw>) -> Result<(Literal, usize), Flaw> {
    let (mut codes, mut at) = (Vec::new(), 1);
    loop {
        let start = at;
        let character = text[at..].chars().next().filter(|&it| it != '\n');
        let character = character.ok_or((Problem::OpenString, 0..at))?;
        at += character.len_utf8();
        let rest = &text[at..];
        match (character, rest.chars().next()) {
            ('"', _) => return Ok((Literal::String(codes), at)),
            ('\\', Some('&')) => at += 1,
            ('\\', Some(blank)) if blank.is_whitespace() => {
                match rest.trim_start().strip_prefix('\\') {
                    Some(after) => at = text.len() - after.len(),
                    None => flaws.push((Problem::BadGap, start..at)),
                }
            }
            ('\\', Some(next)) => match escape(rest) {
                Ok((code, length)) => {
                    codes.push(code);
                    at += length;
                }
                Err(problem) => flaws.push((problem, start..at + next.len_utf8())),
            },
            _ => codes.push(character.into()),
        }
    }
}

/// A literal that stands for the text.
pub fn string_literal(text: &str) -> String {
    let escaped = |character: char| match character {
        ' '..='~' if !matches!(character, '"' | '\\') => character.to_string(),
        _ => format!("\\{}\\&", u32::from(character)),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}
