//! Input files: their text, decoded however it was saved, and places in it.

use std::borrow::Cow;
use std::ops::Range;

/// A range of bytes in the decoded text of one input file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The offsets fit because decoding makes at most four bytes of each in a file.
    pub fn new(start: usize, end: usize) -> Span {
        Span {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn holds(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// From its start to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Span {
            end: last.end,
            ..self
        }
    }

    /// The empty span just before it, where an edit inserts text.
    pub fn at_start(self) -> Span {
        Span {
            end: self.start,
            ..self
        }
    }

    pub fn at_end(self) -> Span {
        Span {
            start: self.end,
            ..self
        }
    }
}

/// What messages call a text that was typed at the prompt.
const TYPED_PATH: &str = "<expression>";

/// The decoded text of a file. Texts that were typed at the prompt may follow it, so that one module
/// can hold code of both, and a [`Span`] still says where each piece was written.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file's name as messages show it.
    pub path: String,
    pub text: Cow<'static, str>,
    /// Where each typed text starts.
    typed: Vec<usize>,
}

impl Source {
    pub fn new(path: impl Into<String>, text: impl Into<Cow<'static, str>>) -> Source {
        Source {
            path: path.into(),
            text: text.into(),
            typed: Vec::new(),
        }
    }

    /// Returns where the text now lies.
    pub fn add_typed(&mut self, typed: &str) -> Range<usize> {
        let text = self.text.to_mut();
        text.push('\n');
        let start = text.len();
        text.push_str(typed);
        self.typed.push(start);
        start..text.len()
    }

    fn start_of_typed(&self, span: Span) -> Option<usize> {
        self.typed
            .iter()
            .copied()
            .rfind(|&it| it <= span.range().start)
    }

    pub fn is_typed(&self, span: Span) -> bool {
        self.start_of_typed(span).is_some()
    }

    /// The name of the file or the typed text that holds the place.
    pub fn path_of(&self, span: Span) -> &str {
        if self.is_typed(span) {
            TYPED_PATH
        } else {
            &self.path
        }
    }

    /// It is empty if the span is none of this text.
    pub fn text_at(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The part of its line that lies before the place.
    pub fn before_in_line(&self, span: Span) -> &str {
        let before = self.text_at(Span {
            start: 0,
            end: span.start,
        });
        before.rsplit('\n').next().unwrap_or_default()
    }

    /// Between backquotes, for a message. Of what is long it has only the start.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.text_at(span);
        let shown = String::from_iter(text.chars().take_while(|it| *it != '\n').take(LONGEST));
        let rest = if shown.len() < text.len() { " ..." } else { "" };
        format!("`{}{rest}`", shown.trim_end())
    }

    /// Counted from 1, within that file or text.
    pub fn line_of(&self, span: Span) -> usize {
        let before = self.text.bytes().take(span.range().start);
        let own = before.skip(self.start_of_typed(span).unwrap_or(0));
        own.filter(|&it| it == b'\n').count() + 1
    }
}

/// The text of a file in Unicode or Latin-1, with no byte-order mark and `\n` between lines.
pub fn decode(bytes: &[u8]) -> String {
    decode_with(bytes, |text, byte| text.push(char::from(byte)))
}

/// Like [`decode`], but a byte that is no UTF-8 becomes an escape, so that a C literal keeps its bytes.
pub fn decode_c(bytes: &[u8]) -> String {
    decode_with(bytes, |text, byte| *text += &format!("\\{byte:03o}"))
}

/// Adds to a text a byte that is no UTF-8.
type PushStray = fn(&mut String, u8);

fn decode_with(bytes: &[u8], push_stray: PushStray) -> String {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_bytes(rest, push_stray),
        [0xFF, 0xFE, 0, 0, rest @ ..] => decode_utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => decode_utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        _ if !bytes.contains(&0) => decode_bytes(bytes, push_stray),
        _ if shows_ascii(bytes, u32::from_le_bytes) => decode_utf32(bytes, u32::from_le_bytes),
        _ if shows_ascii(bytes, u32::from_be_bytes) => decode_utf32(bytes, u32::from_be_bytes),
        _ if shows_ascii(bytes, u16::from_le_bytes) => decode_utf16(bytes, u16::from_le_bytes),
        _ if shows_ascii(bytes, u16::from_be_bytes) => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_bytes(bytes, push_stray),
    };
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

/// Whether a fair share of the units are ASCII. Code is mostly ASCII, whatever the script of its
/// prose, and in units that are too wide or in the wrong order next to none of it is.
fn shows_ascii<const WIDTH: usize, Unit: Into<u32>>(
    bytes: &[u8],
    unit: fn([u8; WIDTH]) -> Unit,
) -> bool {
    let units = bytes.as_chunks().0;
    let is_ascii = |&&bytes: &&[u8; WIDTH]| (1..0x80).contains(&unit(bytes).into());
    units.iter().filter(is_ascii).count() > units.len() / 8
}

/// Decides byte by byte, so that one Latin-1 comment does not spoil the UTF-8 around it.
fn decode_bytes(bytes: &[u8], push_stray: PushStray) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            push_stray(&mut text, byte);
        }
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    char::decode_utf16(units)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let decode = |&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(decode).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "-- größe\nf = '😀'\n";

    #[test]
    fn utf8_with_a_mark_and_any_line_ending() {
        for ending in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{FEFF}"] {
                let saved = format!("{mark}{}", CLEAN.replace('\n', ending));
                assert_eq!(decode(saved.as_bytes()), CLEAN);
            }
        }
    }

    #[test]
    fn utf16_in_either_order_with_or_without_a_mark() {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            for mark in ["", "\u{FEFF}"] {
                let saved = format!("{mark}{}", CLEAN.replace('\n', "\r\n"));
                let bytes: Vec<u8> = saved.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), CLEAN);
            }
        }
    }

    #[test]
    fn utf16_without_a_mark_that_starts_in_any_script() {
        for text in [
            "Ét",
            "Пример программы\n\n> f = 1\n",
            "一个例子\n\n> f = 1\n",
        ] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), text);
            }
        }
    }

    #[test]
    fn a_stray_nul_makes_no_utf16() {
        let text = "f\0 = 'a' -- and some more text\n";
        assert_eq!(decode(text.as_bytes()), text);
    }

    #[test]
    fn utf32_in_either_order_with_or_without_a_mark() {
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            for mark in ["", "\u{FEFF}"] {
                let saved = format!("{mark}{CLEAN}");
                let bytes: Vec<u8> = saved.chars().map(u32::from).flat_map(order).collect();
                assert_eq!(decode(&bytes), CLEAN);
            }
        }
    }

    #[test]
    fn latin1_beside_utf8() {
        let bytes = [b"-- gr\xF6\xDFe\n", "f = '😀'\n".as_bytes()].concat();
        assert_eq!(decode(&bytes), CLEAN);
    }
}
