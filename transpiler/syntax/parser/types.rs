//! Types and contexts. A context is read as a type, until its `=>` shows what it is.

use super::{Attempt, Parser};
use crate::fault::Problem;
use crate::lexer::Kind;
use crate::tree::{Constraint, QualifiedType, Type, TypeKind};

pub fn starts_type(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Identifier(_) | Kind::Underscore | Kind::LeftParenthesis | Kind::LeftBracket
    )
}

impl Parser<'_> {
    pub(super) fn qualified_type(&mut self) -> Attempt<QualifiedType> {
        let first = self.full_type()?;
        let (context, body) = match self.eat(Kind::DoubleArrow) {
            true => (self.as_context(first)?, self.full_type()?),
            false => (Vec::new(), first),
        };
        Ok(QualifiedType { context, body })
    }

    /// The context that comes next, if one does, with its `=>`.
    pub(super) fn optional_context(&mut self) -> Attempt<Vec<Constraint>> {
        let before_arrow = self.try_to(|parser| {
            let found = parser.applied_type().ok()?;
            parser.eat(Kind::DoubleArrow).then_some(found)
        });
        before_arrow.map_or(Ok(Vec::new()), |it| self.as_context(it))
    }

    fn as_context(&mut self, written: Type) -> Attempt<Vec<Constraint>> {
        let parts = match written.kind {
            TypeKind::Name(unit) if &*unit.text == "()" => Vec::new(),
            TypeKind::Tuple(parts) => parts,
            TypeKind::Parenthesised(only) => vec![*only],
            _ => vec![written],
        };
        let constraint = |it| self.as_constraint(it, Problem::NoConstraint);
        parts.into_iter().map(constraint).collect()
    }

    fn as_constraint(
        &mut self,
        Type { span, kind }: Type,
        otherwise: Problem,
    ) -> Attempt<Constraint> {
        let (head, arguments) = match kind {
            TypeKind::Apply(head, arguments) => (head.kind, arguments),
            other => (other, Vec::new()),
        };
        match head {
            TypeKind::Name(class) if !class.is_built_in() => Ok(Constraint {
                span,
                class,
                arguments,
            }),
            _ => Err(self.report(span, otherwise)),
        }
    }

    /// A class with its types, as an instance has it.
    pub(super) fn class_head(&mut self) -> Attempt<Constraint> {
        if !starts_type(self.peek()) {
            return Err(self.unexpected("the name of a class"));
        }
        let written = self.applied_type()?;
        self.as_constraint(written, Problem::NoClassHead)
    }

    pub(super) fn full_type(&mut self) -> Attempt<Type> {
        self.nested(|parser| {
            let first = parser.applied_type()?;
            if !parser.eat(Kind::RightArrow) {
                return Ok(first);
            }
            let start = first.span;
            let kind = TypeKind::Function(Box::new(first), Box::new(parser.full_type()?));
            let span = parser.span_from(start);
            Ok(Type { span, kind })
        })
    }

    pub(super) fn applied_type(&mut self) -> Attempt<Type> {
        let head = self.atomic_type()?;
        let arguments = self.many(starts_type, Self::atomic_type)?;
        if arguments.is_empty() {
            return Ok(head);
        }
        let span = self.span_from(head.span);
        let kind = TypeKind::Apply(Box::new(head), arguments);
        Ok(Type { span, kind })
    }

    pub(super) fn atomic_type(&mut self) -> Attempt<Type> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Identifier(_) => TypeKind::Name(self.take_name()),
            Kind::Underscore => {
                self.advance();
                TypeKind::Wildcard
            }
            Kind::LeftBracket => {
                self.advance();
                if self.eat(Kind::RightBracket) {
                    TypeKind::Name(self.built_in("[]", start))
                } else {
                    let element = self.full_type()?;
                    self.expect_after(Kind::RightBracket, "`]`", start)?;
                    TypeKind::List(Box::new(element))
                }
            }
            Kind::LeftParenthesis => self.type_in_parentheses()?,
            _ => return Err(self.unexpected("a type")),
        };
        let span = self.span_from(start);
        Ok(Type { span, kind })
    }

    fn type_in_parentheses(&mut self) -> Attempt<TypeKind> {
        let start = self.token().span;
        if let Some(name) = self.tuple_constructor() {
            return Ok(TypeKind::Name(name));
        }
        if self
            .operator_in_parentheses(|it| it == Kind::RightArrow)
            .is_some()
        {
            return Ok(TypeKind::Name(self.built_in("(->)", start)));
        }
        let mut parts = self.bracketed(Self::full_type)?;
        Ok(match parts.len() {
            1 => TypeKind::Parenthesised(Box::new(parts.remove(0))),
            _ => TypeKind::Tuple(parts),
        })
    }
}
