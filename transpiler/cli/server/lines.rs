//! Between the offsets of the compiler and the lines and columns of the client.

use std::ops;

use lsp_types::{Position, Range};
use sprite_source::Span;
use sprite_syntax::literate;

pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What a column counts. A tab is one, like any other character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    fn units(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A text whose lines may end in any way.
pub struct Lines<'a> {
    text: &'a str,
    /// Without their ends.
    lines: Vec<ops::Range<usize>>,
    encoding: Encoding,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, encoding: Encoding) -> Self {
        let (mut lines, mut start) = (Vec::new(), 0);
        for (end, mark) in text.match_indices(['\n', '\r']) {
            if !(mark == "\n" && text[..end].ends_with('\r')) {
                lines.push(start..end);
            }
            start = end + 1;
        }
        lines.push(start..text.len());
        Self {
            text,
            lines,
            encoding,
        }
    }

    /// A column past the end of its line means that end, and a line past the last the end of the text.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else {
            return self.text.len();
        };
        let mut column = 0;
        let reached = self.text[line.clone()].char_indices().find(|it| {
            column += self.encoding.units(it.1);
            column > position.character as usize
        });
        reached.map_or(line.end, |it| line.start + it.0)
    }

    fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|it| it.start <= offset) - 1
    }

    fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_at(offset);
        let before = self.text[self.lines[line].start..offset].chars();
        let column: usize = before.map(|it| self.encoding.units(it)).sum();
        Position::new(line as u32, column as u32)
    }
}

/// The places of a module's code in the text that the client has.
pub struct Places<'a> {
    /// Of the module's source, in which every line ends in `\n`.
    lines: Lines<'a>,
    code: &'a str,
    /// The columns of a byte-order mark that the client has, and the source lacks.
    mark: u32,
}

impl<'a> Places<'a> {
    pub fn new(source: &'a str, code: &'a str, encoding: Encoding, has_mark: bool) -> Self {
        Self {
            lines: Lines::new(source, encoding),
            code,
            mark: u32::from(has_mark) * encoding.units(BYTE_ORDER_MARK) as u32,
        }
    }

    /// How far the text on the line of that offset lies behind its code.
    fn shift(&self, offset: usize) -> usize {
        let line = self.lines.lines[self.lines.line_at(offset)].clone();
        let code = self.code.get(line.clone()).unwrap_or_default();
        usize::from(literate::is_shifted(&self.lines.text[line], code))
    }

    fn mark_on(&self, position: Position) -> u32 {
        if position.line == 0 { self.mark } else { 0 }
    }

    pub fn offset(&self, mut position: Position) -> usize {
        position.character = position.character.saturating_sub(self.mark_on(position));
        let offset = self.lines.offset(position);
        let shift = if position.character > 0 {
            self.shift(offset)
        } else {
            0
        };
        self.code.floor_char_boundary(offset - shift)
    }

    /// From the code to the source. What is inserted at the start of a line goes before its `>`.
    pub fn in_source(&self, span: Span) -> Span {
        let ops::Range { start, end } = span.range();
        let starts_line = |offset| self.lines.lines[self.lines.line_at(offset)].start == offset;
        let shifted = |offset| offset + self.shift(offset);
        match starts_line(end) {
            true if starts_line(start) => span,
            true => Span::new(shifted(start), end),
            false => Span::new(shifted(start), shifted(end)),
        }
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |offset: u32| {
            let position = self.lines.position(offset as usize);
            Position::new(position.line, position.character + self.mark_on(position))
        };
        let Span { start, end } = self.in_source(span);
        Range::new(position(start), position(end))
    }
}
