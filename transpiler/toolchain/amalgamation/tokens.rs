//! The tokens and directives of a C text that has not been preprocessed.

use std::ops::Range;

use logos::Logos;

#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\r\f]+|\\\r?\n")]
#[logos(skip(r"//([^\n\\]|\\(.|\n))*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum Kind {
    #[regex(r"[A-Za-z0-9_$\u{80}-\u{10FFFF}]+")]
    #[regex(r#""([^"\\\n]|\\(.|\n))*""#)]
    #[regex(r"'([^'\\\n]|\\.)+'")]
    #[regex(r"->|\.\.\.|[!-/:-@\[-^`{-~]", priority = 1)]
    Token,
    #[token("\n")]
    LineEnd,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it is an identifier or a keyword.
    pub fn is_word(&self) -> bool {
        (self.text).starts_with(|it: char| it.is_alphabetic() || it == '_' || it == '$')
    }
}

/// The text of a token, or nothing beyond the last.
pub fn text_at<'a>(tokens: &[Token<'a>], index: usize) -> &'a str {
    tokens.get(index).map_or("", |it| it.text)
}

/// A line of C, with those that are joined to it.
pub struct Line<'a> {
    /// Never empty.
    pub tokens: Vec<Token<'a>>,
    /// Whether an `#if` may leave it out. An include guard does not count.
    pub is_conditional: bool,
}

impl<'a> Line<'a> {
    /// `define` for a `#define`.
    pub fn directive(&self) -> Option<&'a str> {
        (self.tokens[0].text == "#").then(|| text_at(&self.tokens, 1))
    }

    /// The token after the name of a directive.
    pub fn operand(&self) -> &'a str {
        text_at(&self.tokens, 2)
    }

    pub fn opens_conditional(&self) -> bool {
        matches!(self.directive(), Some("if" | "ifdef" | "ifndef"))
    }

    pub fn starts_other_branch(&self) -> bool {
        (self.directive()).is_some_and(|it| it == "else" || it.starts_with("elif"))
    }

    pub fn range(&self) -> Range<usize> {
        self.tokens[0].start..self.tokens[self.tokens.len() - 1].range().end
    }

    /// The file of an `#include`, and whether it stands in quotes.
    pub fn included(&self) -> Option<(String, bool)> {
        let rest = (self.tokens.get(2..)).filter(|_| self.directive() == Some("include"))?;
        let written = String::from_iter(rest.iter().map(|it| it.text));
        let between = |open, close| written.strip_prefix(open)?.strip_suffix(close);
        let quoted = between('"', '"').map(|it| (it.into(), true));
        quoted.or(between('<', '>').map(|it| (it.into(), false)))
    }

    /// The parameters of a `#define` that has a list of them, and its body.
    pub fn definition(&self) -> Option<(Option<&[Token<'a>]>, &[Token<'a>])> {
        let [_, _, name, rest @ ..] = &self.tokens[..] else {
            return None;
        };
        let has_list = rest
            .first()
            .is_some_and(|it| it.text == "(" && it.start == name.range().end);
        let parts = match rest.iter().position(|it| has_list && it.text == ")") {
            Some(close) => (Some(&rest[1..close]), &rest[close + 1..]),
            None => (None, rest),
        };
        (self.directive() == Some("define")).then_some(parts)
    }
}

/// Whether the lines start as `#ifndef X` and `#define X` do, with more to follow under that condition.
pub fn starts_with_guard(lines: &[Line]) -> bool {
    let [test, definition, next, ..] = lines else {
        return false;
    };
    (test.directive(), definition.directive()) == (Some("ifndef"), Some("define"))
        && test.operand() == definition.operand()
        && next.directive() != Some("endif")
        && !next.starts_other_branch()
}

pub fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut tokens) = (Vec::new(), Vec::new());
    let end = (Ok(Kind::LineEnd), 0..0);
    for (kind, range) in Kind::lexer(text).spanned().chain([end]) {
        if kind != Ok(Kind::LineEnd) {
            let start = range.start;
            tokens.push(Token {
                text: &text[range],
                start,
            });
        } else if !tokens.is_empty() {
            lines.push(Line {
                tokens: std::mem::take(&mut tokens),
                is_conditional: false,
            });
        }
    }
    // For each open conditional, whether it is more than a guard.
    let mut open = Vec::new();
    for index in 0..lines.len() {
        // A guard's own macro is defined only if it is not yet.
        let follows_guard = index > 0 && starts_with_guard(&lines[index - 1..]);
        lines[index].is_conditional = follows_guard || open.contains(&true);
        if lines[index].opens_conditional() {
            open.push(!starts_with_guard(&lines[index..]));
        } else if lines[index].directive() == Some("endif") {
            open.pop();
        }
    }
    lines
}

/// The text with some ranges replaced. They are in order, and do not overlap.
pub fn edit(text: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let (mut edited, mut done) = (String::new(), 0);
    for (range, new) in edits {
        edited.extend([&text[done..range.start], &new]);
        done = range.end;
    }
    edited + &text[done..]
}
