//! The tokens of a term, and the limit on its nesting.

use std::sync::Arc;

use logos::Logos;
use rustc_hash::FxHashMap;
use sprite_source::Span;

use super::{MAX_NESTING, SyntaxError, literal};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'text> {
    Punctuation(char),
    /// A constructor, without the module that some systems write before it.
    Word(&'text str),
    Integer(&'text str),
    Float(f64),
    Char(u32),
    String(Arc<str>),
}

#[derive(Clone, Copy, Logos)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
enum Lexeme {
    #[regex(r"[()\[\],-]")]
    Punctuation,
    #[regex(r"[A-Za-z_][A-Za-z0-9_.]*")]
    Word,
    #[regex(r"[0-9]+")]
    Integer,
    #[regex(r"[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE][-+]?[0-9]+)")]
    Float,
    #[token("'")]
    Char,
    #[token("\"")]
    String,
    #[token("--")]
    LineComment,
    #[token("{-")]
    BlockComment,
}

pub struct Lexer<'text> {
    lexemes: logos::Lexer<'text, Lexeme>,
    /// Each distinct string is stored once, however often a module repeats it.
    strings: FxHashMap<&'text str, Arc<str>>,
    /// The open brackets, each with the nesting inside it.
    open: Vec<(char, usize)>,
}

impl<'text> Lexer<'text> {
    pub fn new(text: &'text str, part: Span) -> Lexer<'text> {
        let mut lexemes = Lexeme::lexer(&text[..part.range().end]);
        lexemes.bump(part.range().start);
        Lexer {
            lexemes,
            strings: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    /// `None` for a comment.
    fn token(&mut self, lexeme: Lexeme) -> Result<Option<Token<'text>>, String> {
        let text = self.lexemes.slice();
        let rest = self.lexemes.remainder();
        Ok(Some(match lexeme {
            Lexeme::Punctuation => self.punctuation(char::from(text.as_bytes()[0]))?,
            Lexeme::Word => word(text),
            Lexeme::Integer => Token::Integer(text),
            Lexeme::Float => Token::Float(text.parse().expect("the pattern is a float's")),
            Lexeme::Char => Token::Char(literal::character(self.quoted(b'\'')?)?),
            Lexeme::String => Token::String(self.string()?),
            Lexeme::LineComment => {
                self.skip_line();
                return Ok(None);
            }
            Lexeme::BlockComment => {
                let length = comment_length(rest).ok_or("this comment is never closed")?;
                self.lexemes.bump(length);
                return Ok(None);
            }
        }))
    }

    fn skip_line(&mut self) {
        let rest = self.lexemes.remainder();
        self.lexemes.bump(rest.find('\n').unwrap_or(rest.len()));
    }

    /// A list in parentheses is no further level, so that both formats count a call as one.
    fn punctuation(&mut self, mark: char) -> Result<Token<'text>, String> {
        match mark {
            '(' | '[' => {
                let (outer, depth) = self.open.last().copied().unwrap_or(('[', 0));
                let depth = depth + usize::from((outer, mark) != ('(', '['));
                if depth > MAX_NESTING {
                    return Err(format!(
                        "this term is nested too deeply: the limit is {MAX_NESTING} levels, \
                         and each element of a list or string is one"
                    ));
                }
                self.open.push((mark, depth));
            }
            ')' | ']' => drop(self.open.pop()),
            _ => {}
        }
        Ok(Token::Punctuation(mark))
    }

    fn string(&mut self) -> Result<Arc<str>, String> {
        let written = self.quoted(b'"')?;
        if let Some(string) = self.strings.get(written) {
            return Ok(string.clone());
        }
        let string: Arc<str> = literal::string(written)?.into();
        self.strings.insert(written, string.clone());
        Ok(string)
    }

    /// Takes the rest of a literal, and gives what lies between its quotes.
    fn quoted(&mut self, quote: u8) -> Result<&'text str, String> {
        let rest = self.lexemes.remainder();
        let Some(length) = literal::quoted_length(rest, quote) else {
            self.skip_line();
            return Err("this quote is never closed".into());
        };
        self.lexemes.bump(length + 1);
        Ok(&rest[..length])
    }
}

impl<'text> Iterator for Lexer<'text> {
    type Item = Result<(usize, Token<'text>, usize), SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let token = match self.lexemes.next()? {
                Ok(lexeme) => self.token(lexeme),
                Err(()) => {
                    let found = self.lexemes.slice().escape_debug();
                    Err(format!("unexpected character `{found}`"))
                }
            };
            let place = self.lexemes.span();
            match token {
                Ok(None) => {}
                Ok(Some(token)) => return Some(Ok((place.start, token, place.end))),
                Err(message) => {
                    return Some(Err(SyntaxError::new(message, place.start, place.end)));
                }
            }
        }
    }
}

fn word(text: &str) -> Token<'_> {
    match text {
        "Infinity" | "inf" | "Inf" => Token::Float(f64::INFINITY),
        "NaN" | "nan" => Token::Float(f64::NAN),
        _ => Token::Word(text.rsplit('.').next().unwrap_or(text)),
    }
}

/// The length of the rest of a block comment. They nest.
fn comment_length(rest: &str) -> Option<usize> {
    let (mut depth, mut offset) = (1, 0);
    while depth > 0 {
        (depth, offset) = match rest.as_bytes().get(offset..offset + 2)? {
            b"{-" => (depth + 1, offset + 2),
            b"-}" => (depth - 1, offset + 2),
            _ => (depth, offset + 1),
        };
    }
    Some(offset)
}
