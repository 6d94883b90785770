//! Identifiers and operators, in each of their spellings.

use std::ops::Range;

use sprite_source::Span;

use super::{Attempt, Parser};
use crate::lexer::{Kind, Token};
use crate::tree::{Literal, Name, Text, Word};

pub fn starts_operator(kind: Kind) -> bool {
    matches!(kind, Kind::Operator(_) | Kind::Colon | Kind::Backquote)
}

impl Parser<'_> {
    fn intern(&mut self, text: &str) -> Text {
        self.texts.get(text).cloned().unwrap_or_else(|| {
            let text = Text::from(text);
            self.texts.insert(text.clone());
            text
        })
    }

    /// A name of one token, with its qualifier if it has one.
    fn spelling(&mut self, written: &str) -> Text {
        let renamed = self.renamed.iter().find(|it| *it.0 == *written);
        renamed.map_or_else(|| self.intern(written), |it| it.1.clone())
    }

    fn name_of(&mut self, token: Token) -> Name {
        let (written, start) = match token.kind {
            Kind::Identifier(start) | Kind::Operator(start) => {
                (self.text_of(token), start as usize)
            }
            _ => (self.text_of(token), 0),
        };
        Name {
            qualifier: (start > 0).then(|| self.intern(&written[..start - 1])),
            text: match start {
                0 => self.spelling(written),
                _ => self.intern(&written[start..]),
            },
            span: token.span,
        }
    }

    /// The next token, whatever it is.
    pub(super) fn take_name(&mut self) -> Name {
        let token = self.advance();
        self.name_of(token)
    }

    /// The same with its qualifier as part of its text, as the name of a module has it.
    pub(super) fn take_word(&mut self) -> Word {
        let token = self.advance();
        Word {
            text: self.spelling(self.text_of(token)),
            span: token.span,
        }
    }

    pub(super) fn take_literal(&mut self) -> Literal {
        match self.advance().kind {
            Kind::Literal(index) => self.literals[index as usize].clone(),
            _ => unreachable!("a literal comes next"),
        }
    }

    /// A built-in name that started at `start` and has just been read.
    pub(super) fn built_in(&mut self, text: &str, start: Span) -> Name {
        Name {
            qualifier: None,
            text: self.intern(text),
            span: self.span_from(start),
        }
    }

    /// Whether the next token is this identifier or operator, which is special only here.
    pub(super) fn is_next(&self, text: &str) -> bool {
        matches!(self.peek(), Kind::Identifier(0) | Kind::Operator(0))
            && self.text_of(self.token()) == text
    }

    pub(super) fn eat_word(&mut self, text: &str) -> bool {
        let is_next = self.is_next(text);
        self.position += usize::from(is_next);
        is_next
    }

    pub(super) fn identifier(&mut self, expected: &'static str) -> Attempt<Word> {
        match self.peek() {
            Kind::Identifier(0) => Ok(self.take_word()),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub(super) fn qualified_identifier(&mut self, expected: &'static str) -> Attempt<Name> {
        match self.peek() {
            Kind::Identifier(_) => Ok(self.take_name()),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub(super) fn module_name(&mut self) -> Attempt<Word> {
        match self.peek() {
            Kind::Identifier(_) => Ok(self.take_word()),
            _ => Err(self.unexpected("the name of a module")),
        }
    }

    /// `(+)`, if that comes next. `is_fit` is asked about the token inside.
    pub(super) fn operator_in_parentheses(&mut self, is_fit: fn(Kind) -> bool) -> Option<Name> {
        self.try_to(|parser| {
            (parser.eat(Kind::LeftParenthesis) && is_fit(parser.peek())).then_some(())?;
            let name = parser.take_name();
            parser.eat(Kind::RightParenthesis).then_some(name)
        })
    }

    /// `()`, `(,)`, `(:)` or `(+)`, if that comes next.
    pub(super) fn name_in_parentheses(&mut self) -> Option<Name> {
        let is_operator = |it| matches!(it, Kind::Operator(_) | Kind::Colon);
        (self.operator_in_parentheses(is_operator)).or_else(|| self.tuple_constructor())
    }

    /// `()`, `(,)` and so on, if that comes next.
    pub(super) fn tuple_constructor(&mut self) -> Option<Name> {
        self.try_to(|parser| {
            let (start, mut commas) = (parser.token().span, String::new());
            parser.eat(Kind::LeftParenthesis).then_some(())?;
            while parser.eat(Kind::Comma) {
                commas.push(',');
            }
            let is_closed = parser.eat(Kind::RightParenthesis);
            is_closed.then(|| parser.built_in(&format!("({commas})"), start))
        })
    }

    /// `f` or `(+)`.
    pub(super) fn variable(&mut self, expected: &'static str) -> Attempt<Word> {
        let operator = self.operator_in_parentheses(|it| it == Kind::Operator(0));
        operator
            .and_then(|it| it.as_word())
            .map_or_else(|| self.identifier(expected), Ok)
    }

    /// The same, or `M.f` or `(M.+)`.
    pub(super) fn qualified_variable(&mut self, expected: &'static str) -> Attempt<Name> {
        let operator = self.operator_in_parentheses(|it| matches!(it, Kind::Operator(_)));
        operator.map_or_else(|| self.qualified_identifier(expected), Ok)
    }

    /// `+`, `:` or `` `f` ``, qualified or not.
    pub(super) fn operator(&mut self) -> Attempt<Name> {
        let opener = self.token().span;
        match self.peek() {
            Kind::Operator(_) | Kind::Colon => Ok(self.take_name()),
            Kind::Backquote => {
                self.advance();
                let name = self.qualified_identifier("a name between backquotes")?;
                self.expect_after(Kind::Backquote, "a backquote", opener)?;
                Ok(name)
            }
            _ => Err(self.unexpected("an operator")),
        }
    }

    /// One that can be declared.
    pub(super) fn own_operator(&mut self) -> Attempt<Word> {
        let operator = self.try_to(|parser| parser.operator().ok()?.as_word());
        operator.ok_or_else(|| self.unexpected("an operator with no qualifier"))
    }

    /// The unqualified names among these tokens, up to the first of the `ends`.
    pub(super) fn words_among(&mut self, tokens: Range<usize>, ends: &[Kind]) -> Vec<Word> {
        let before_end = self.tokens[tokens]
            .iter()
            .take_while(|it| !ends.contains(&it.kind));
        let is_word = |it: &Token| matches!(it.kind, Kind::Identifier(0) | Kind::Operator(0));
        let found = Vec::from_iter(before_end.copied().filter(is_word));
        (found.into_iter())
            .filter_map(|it| self.name_of(it).as_word())
            .collect()
    }
}
