//! The values of numbers, characters and strings, with all of Haskell's escapes.

use num_bigint::BigInt;
use num_traits::Pow;

use super::SyntaxError;

/// The names of the characters 0 to 32. `SOH` comes before `SO`, its prefix.
pub const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// Halves a long number, since converting digit by digit takes quadratic time.
pub fn integer(digits: &str) -> BigInt {
    if digits.len() <= 1000 {
        return digits.parse().expect("the lexer matched digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    integer(high) * BigInt::from(10).pow(low.len()) + integer(low)
}

/// An arity, an index or the number of a variable.
pub fn natural(digits: &str, start: usize) -> Result<u32, SyntaxError> {
    digits.parse().map_err(|_| {
        let message = "this number is too large for an arity, an index or a variable";
        SyntaxError::new(message, start, start + digits.len())
    })
}

/// The offset of the closing quote, in the text that follows an opening one.
pub fn quoted_length(text: &str, quote: u8) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut offset = 0;
    loop {
        offset += match bytes[offset.min(bytes.len())..] {
            [] | [b'\n', ..] => return None,
            [byte, ..] if byte == quote => return Some(offset),
            [b'\\', b'^', b'\\', ..] => 3,
            [b'\\', next, ..] if next.is_ascii_whitespace() => text[offset + 1..].find('\\')? + 2,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

pub fn character(written: &str) -> Result<u32, String> {
    match code_points(written)?[..] {
        [code] => Ok(code),
        _ => Err("a character literal must hold exactly one character".into()),
    }
}

pub fn string(written: &str) -> Result<String, String> {
    if !written.contains('\\') {
        return Ok(written.into());
    }
    code_points(written)?
        .into_iter()
        .map(|code| char::from_u32(code).ok_or("a name cannot hold a surrogate".into()))
        .collect()
}

fn code_points(mut written: &str) -> Result<Vec<u32>, String> {
    let mut codes = Vec::new();
    while let Some(first) = written.chars().next() {
        written = &written[first.len_utf8()..];
        if first != '\\' {
            codes.push(first.into());
        } else if let Some(rest) = written.strip_prefix('&').or_else(|| after_gap(written)) {
            written = rest;
        } else {
            let (code, length) = escape(written)?;
            codes.push(code);
            written = &written[length..];
        }
    }
    Ok(codes)
}

/// White space between two backslashes stands for nothing.
fn after_gap(text: &str) -> Option<&str> {
    let rest = text.trim_ascii_start();
    rest.strip_prefix('\\').filter(|_| rest.len() < text.len())
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escape(text: &str) -> Result<(u32, usize), String> {
    Ok(match *text.as_bytes() {
        [b'a', ..] => (7, 1),
        [b'b', ..] => (8, 1),
        [b't', ..] => (9, 1),
        [b'n', ..] => (10, 1),
        [b'v', ..] => (11, 1),
        [b'f', ..] => (12, 1),
        [b'r', ..] => (13, 1),
        [same @ (b'\\' | b'"' | b'\''), ..] => (same.into(), 1),
        [b'^', letter @ b'@'..=b'_', ..] => ((letter - b'@').into(), 2),
        [b'D', b'E', b'L', ..] => (127, 3),
        [b'0'..=b'9', ..] => numeric_escape(text, 0, 10)?,
        [b'o', b'0'..=b'7', ..] => numeric_escape(text, 1, 8)?,
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => numeric_escape(text, 1, 16)?,
        _ => {
            let mut names = CONTROL_NAMES.iter().zip(0..);
            let Some((name, code)) = names.find(|(name, _)| text.starts_with(**name)) else {
                let first: String = text.chars().take(1).collect();
                return Err(format!("unknown escape `\\{first}`"));
            };
            (code, name.len())
        }
    })
}

fn numeric_escape(text: &str, prefix: usize, radix: u32) -> Result<(u32, usize), String> {
    let rest = text[prefix..].trim_start_matches(|c: char| c.is_digit(radix));
    let length = text.len() - rest.len();
    match u32::from_str_radix(&text[prefix..length], radix) {
        Ok(code) if code <= u32::from(char::MAX) => Ok((code, length)),
        _ => Err("this escape is past the last character, `\\1114111`".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_escape() {
        let written =
            r#"\a\b\t\n\v\f\r\\\"\'\^@\^\\NUL\SOH\SO\&H\SP\DEL\00\27\o101\x3bb\1234\&5\  \."#;
        let meant = "\x07\x08\t\n\x0B\x0C\r\\\"'\0\x1C\0\x01\x0EH \x7F\0\x1BAλ\u{4D2}5.";
        assert_eq!(string(written).unwrap(), meant);
        let closed = format!("{written}\" and more\"");
        assert_eq!(quoted_length(&closed, b'"'), Some(written.len()));
    }

    #[test]
    fn a_character_may_be_a_surrogate_but_no_larger_than_unicode() {
        assert_eq!(character(r"\55296"), Ok(0xD800));
        assert_eq!(character(r"\1114111"), Ok(0x10FFFF));
        assert!(character(r"\1114112").is_err());
        assert!(character(r"\99999999999").is_err());
    }

    #[test]
    fn a_long_integer() {
        let digits = "9000000001".repeat(777);
        assert_eq!(integer(&digits).to_string(), digits);
    }
}
