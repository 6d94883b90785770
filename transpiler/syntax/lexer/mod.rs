//! Cuts code into tokens.
//!
//! Where Curry is not Haskell: `--` always starts a comment, unless it is inside an operator. `_x` is
//! two tokens. Any identifier can be a qualifier, so `f.g` is a name and no composition.

mod literals;
mod token;

use std::ops::Range;

pub use literals::string_literal;
use sprite_source::Span;
pub use token::{Keyword, Kind, Pragma, Token};

use crate::fault::{Fault, Problem};
use crate::tree::Literal;

const TAB_WIDTH: u32 = 8;

/// These are identifiers, but never qualifiers: `as.f` is a composition.
const NO_QUALIFIERS: [&str; 7] = [
    "as",
    "ccall",
    "forall",
    "hiding",
    "interface",
    "primitive",
    "qualified",
];

pub struct Lexer<'a> {
    code: &'a str,
    at: usize,
    column: u32,
    is_at_start_of_line: bool,
    pub literals: Vec<Literal>,
    pub comments: Vec<Span>,
    /// Those outside comments and literals.
    pub tabs: Vec<Span>,
    pub faults: Vec<Fault>,
}

pub fn is_symbol(character: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(character)
}

pub fn is_in_identifier(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '\'' | '_')
}

fn column_after(column: u32, character: char) -> u32 {
    match character {
        '\n' => 1,
        '\t' => column.next_multiple_of(TAB_WIDTH) + 1,
        _ => column + 1,
    }
}

/// How many columns the last line of the text takes, as the layout rule counts them.
pub fn width(text: &str) -> usize {
    let line = text.rsplit('\n').next().unwrap_or_default();
    line.chars().fold(1, column_after) as usize - 1
}

/// Those of a whole text, without its end. A fault shows only as [`Kind::Invalid`].
pub fn tokens(code: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Lexer::new(code, 0..code.len());
    std::iter::from_fn(move || Some(lexer.next_token()).filter(|it| it.kind != Kind::EndOfFile))
}

fn run_of(text: &str, belongs: fn(char) -> bool) -> &str {
    &text[..text.find(|it| !belongs(it)).unwrap_or(text.len())]
}

/// The length of the nested comment that the text starts with, if that is closed.
fn nested_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// The length of what the text has between a typographic quote and the next quote of its line.
fn in_curly_quotes(text: &str) -> Option<usize> {
    let opener = text.chars().next()?;
    let closers = match opener {
        '“' | '”' | '„' => "“”\"",
        '‘' | '’' | '´' => "‘’´'",
        _ => return None,
    };
    let mut rest = text.char_indices().skip(1).take_while(|it| it.1 != '\n');
    let (at, closer) = rest
        .find(|it| closers.contains(it.1))
        .unwrap_or((0, opener));
    Some(at + closer.len_utf8())
}

/// An identifier, a keyword or a qualified name, with its length.
fn word(text: &str) -> (Kind, usize) {
    let first = run_of(text, is_in_identifier);
    if let Some(keyword) = Keyword::named(first) {
        return (Kind::Keyword(keyword), first.len());
    }
    let (mut start, mut end) = (0, first.len());
    while let Some(rest) = text[end..]
        .strip_prefix('.')
        .filter(|_| !NO_QUALIFIERS.contains(&first))
    {
        let (name, symbols) = (run_of(rest, is_in_identifier), run_of(rest, is_symbol));
        // `[a..b]` is a range, but `M.. f` has the operator `.` of `M`.
        let is_range = symbols == "." && rest[1..].starts_with(is_in_identifier);
        if rest.starts_with(char::is_alphabetic) && Keyword::named(name).is_none() {
            (start, end) = (end + 1, end + 1 + name.len());
        } else if symbols.is_empty() || is_range || Kind::of_reserved_operator(symbols).is_some() {
            break;
        } else {
            return (Kind::Operator(end as u32 + 1), end + 1 + symbols.len());
        }
    }
    (Kind::Identifier(start as u32), end)
}

impl<'a> Lexer<'a> {
    /// Lexes only that part of the code. Spans count from the start of the whole.
    pub fn new(code: &'a str, part: Range<usize>) -> Self {
        Self {
            code: &code[..part.end],
            at: part.start,
            column: 1,
            is_at_start_of_line: true,
            literals: Vec::new(),
            comments: Vec::new(),
            tabs: Vec::new(),
            faults: Vec::new(),
        }
    }

    fn advance(&mut self, length: usize) -> Span {
        let start = self.at;
        self.at += length;
        for character in self.code[start..self.at].chars() {
            self.column = column_after(self.column, character);
        }
        Span::new(start, self.at)
    }

    /// `place` counts from where the lexer is.
    fn report(&mut self, (problem, place): literals::Flaw) {
        let span = Span::new(self.at + place.start, self.at + place.end);
        self.faults.push(Fault { span, problem });
    }

    /// The known pragma that comes next, with its length.
    fn pragma(&self) -> Option<(Kind, usize)> {
        let inside = self.code[self.at..].strip_prefix("{-#")?;
        let pragma = Pragma::named(run_of(inside.trim_start(), char::is_alphanumeric))?;
        Some((Kind::Pragma(pragma), inside.find("#-}")? + "{-##-}".len()))
    }

    fn skip_blanks_and_comments(&mut self) {
        while let rest = &self.code[self.at..]
            && let Some(first) = rest.chars().next()
        {
            if first.is_whitespace() {
                let span = self.advance(first.len_utf8());
                self.is_at_start_of_line |= first == '\n';
                self.tabs.extend((first == '\t').then_some(span));
                continue;
            }
            let length = if rest.starts_with("--") {
                rest.find('\n').unwrap_or(rest.len())
            } else if rest.starts_with("{-") && self.pragma().is_none() {
                nested_comment(rest).unwrap_or_else(|| {
                    self.report((Problem::OpenComment, 0..2));
                    rest.len()
                })
            } else {
                return;
            };
            let span = self.advance(length);
            self.comments.push(span);
        }
    }

    /// The kind and the length of the token that `rest` starts with.
    fn classify(&mut self, rest: &str, first: char) -> (Kind, usize) {
        let literal = match first {
            '{' if let Some(pragma) = self.pragma() => return pragma,
            _ if let Some(kind) = Kind::of_punctuation(first) => return (kind, 1),
            _ if first.is_alphabetic() => return word(rest),
            _ if is_symbol(first) => {
                let symbols = run_of(rest, is_symbol);
                let kind = Kind::of_reserved_operator(symbols);
                return (kind.unwrap_or(Kind::Operator(0)), symbols.len());
            }
            '0'..='9' => Ok(literals::number(rest)),
            '\'' => literals::character(rest),
            '"' => {
                let mut flaws = Vec::new();
                let string = literals::string(rest, &mut flaws);
                // One that is not closed may have been read past its end.
                flaws
                    .into_iter()
                    .take(if string.is_ok() { usize::MAX } else { 0 })
                    .for_each(|it| self.report(it));
                string
            }
            _ if let Some(length) = in_curly_quotes(rest) => Err((Problem::CurlyQuotes, 0..length)),
            _ => Err((Problem::IllegalCharacter(first), 0..first.len_utf8())),
        };
        match literal {
            Ok((literal, length)) => {
                self.literals.push(literal);
                (Kind::Literal(self.literals.len() as u32 - 1), length)
            }
            Err(flaw) => {
                let length = flaw.1.end;
                self.report(flaw);
                (Kind::Invalid, length)
            }
        }
    }

    /// At the end it gives [`Kind::EndOfFile`], any number of times.
    pub fn next_token(&mut self) -> Token {
        self.skip_blanks_and_comments();
        let (rest, column) = (&self.code[self.at..], self.column);
        let (kind, length) = match rest.chars().next() {
            Some(first) => self.classify(rest, first),
            None => (Kind::EndOfFile, 0),
        };
        Token {
            kind,
            span: self.advance(length),
            column,
            starts_line: std::mem::take(&mut self.is_at_start_of_line),
        }
    }
}

/// What stands between `{-#` and `#-}`.
pub fn inside_pragma(token: Token) -> Range<usize> {
    token.span.start as usize + "{-#".len()..token.span.end as usize - "#-}".len()
}
