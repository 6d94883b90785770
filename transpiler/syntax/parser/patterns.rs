//! Patterns, and with them the left sides of rules.

use sprite_source::Span;

use super::names::starts_operator;
use super::{Attempt, Parser};
use crate::lexer::Kind;
use crate::tree::{Literal, Name, Pattern, PatternKind};

pub fn starts_atomic_pattern(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Identifier(_) | Literal(_) | Underscore | LeftParenthesis | LeftBracket | Tilde
    )
}

/// An operator may be a minus sign.
pub fn starts_pattern(kind: Kind) -> bool {
    starts_atomic_pattern(kind) || kind == Kind::Operator(0)
}

impl Parser<'_> {
    fn pattern_from(&self, start: Span, kind: PatternKind) -> Pattern {
        let span = self.span_from(start);
        Pattern { span, kind }
    }

    pub(super) fn pattern(&mut self) -> Attempt<Pattern> {
        self.nested(|parser| {
            let first = parser.applied_pattern()?;
            let rest = parser.many(starts_operator, |it| {
                Ok((it.operator()?, it.applied_pattern()?))
            })?;
            Ok(match rest.is_empty() {
                true => first,
                false => {
                    parser.pattern_from(first.span, PatternKind::Operators(Box::new(first), rest))
                }
            })
        })
    }

    fn applied_pattern(&mut self) -> Attempt<Pattern> {
        let start = self.token().span;
        if self.eat_word("-") {
            let number = self.try_to(|parser| {
                let literal =
                    matches!(parser.peek(), Kind::Literal(_)).then(|| parser.take_literal());
                literal.filter(|it| matches!(it, Literal::Int(_) | Literal::Float(_)))
            });
            let number = number.ok_or_else(|| self.unexpected("a number"))?;
            return Ok(self.pattern_from(start, PatternKind::Negative(number)));
        }
        let head = self.atomic_pattern()?;
        if !starts_atomic_pattern(self.peek()) {
            return Ok(head);
        }
        let kind = match head.kind {
            PatternKind::Apply(name, _) => PatternKind::Apply(name, self.atomic_patterns()?),
            PatternKind::Parenthesised(inner) => {
                PatternKind::Curried(inner, self.atomic_patterns()?)
            }
            _ => return Ok(head),
        };
        Ok(self.pattern_from(start, kind))
    }

    pub(super) fn atomic_patterns(&mut self) -> Attempt<Vec<Pattern>> {
        self.many(starts_atomic_pattern, Self::atomic_pattern)
    }

    fn atomic_pattern(&mut self) -> Attempt<Pattern> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Literal(_) => PatternKind::Literal(self.take_literal()),
            Kind::Underscore => {
                self.advance();
                PatternKind::Wildcard
            }
            Kind::Tilde => {
                self.advance();
                PatternKind::Lazy(Box::new(self.nested(Self::atomic_pattern)?))
            }
            Kind::Identifier(_) => {
                let name = self.take_name();
                self.pattern_after_name(name)?
            }
            Kind::LeftBracket => PatternKind::List(self.bracketed(Self::pattern)?),
            Kind::LeftParenthesis if let Some(name) = self.name_in_parentheses() => {
                self.pattern_after_name(name)?
            }
            Kind::LeftParenthesis => match self.bracketed(Self::pattern)? {
                mut only if only.len() == 1 => PatternKind::Parenthesised(Box::new(only.remove(0))),
                parts => PatternKind::Tuple(parts),
            },
            _ => return Err(self.unexpected("a pattern")),
        };
        Ok(self.pattern_from(start, kind))
    }

    fn pattern_after_name(&mut self, name: Name) -> Attempt<PatternKind> {
        Ok(match (self.peek(), name.as_word()) {
            (Kind::At, Some(variable)) => {
                self.advance();
                PatternKind::As(variable, Box::new(self.nested(Self::atomic_pattern)?))
            }
            (Kind::LeftBrace, _) if !name.is_built_in() => {
                PatternKind::Record(name, self.fields(Self::pattern)?)
            }
            _ => PatternKind::Apply(name, Vec::new()),
        })
    }

    /// `{ label = value, ... }`
    pub(super) fn fields<T>(
        &mut self,
        value: fn(&mut Self) -> Attempt<T>,
    ) -> Attempt<Vec<(Name, T)>> {
        self.bracketed(|parser| {
            let label = parser.qualified_variable("the name of a field")?;
            parser.expect(Kind::Equals, "`=`")?;
            Ok((label, value(parser)?))
        })
    }
}
