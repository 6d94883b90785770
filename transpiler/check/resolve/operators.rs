//! Nests a row of operators by their fixities.

use sprite_source::Span;
use sprite_syntax::tree::{Associativity, Fixity, Name};

use super::Resolver;
use crate::fault::DeclarationProblem;

const MINUS: Fixity = Fixity {
    associativity: Associativity::Left,
    precedence: 6,
};

pub struct Operand<T> {
    /// The place of the minus sign before it.
    pub minus: Option<Span>,
    pub value: T,
}

/// An operator or a minus sign. An unknown operator has no fixity, and is at odds with no other.
#[derive(Clone, Copy)]
pub struct Operator<'a> {
    pub name: Option<&'a Name>,
    pub span: Span,
    pub fixity: Option<Fixity>,
}

/// Of two operators with one operand between them, that which takes it, if either does.
pub fn winner(left: Operator, right: Operator) -> Option<Associativity> {
    let (Some(left), Some(right)) = (left.fixity, right.fixity) else {
        return Some(Associativity::Left);
    };
    match left.precedence.cmp(&right.precedence) {
        std::cmp::Ordering::Greater => Some(Associativity::Left),
        std::cmp::Ordering::Less => Some(Associativity::Right),
        _ if left.associativity != right.associativity
            || left.associativity == Associativity::Neither =>
        {
            None
        }
        _ => Some(left.associativity),
    }
}

pub fn shown(pair: [Operator; 2]) -> [(Option<Name>, Fixity); 2] {
    pair.map(|it| (it.name.cloned(), it.fixity.unwrap_or(Fixity::DEFAULT)))
}

impl<'a> Resolver<'a> {
    pub(super) fn operator(&self, name: &'a Name) -> Operator<'a> {
        Operator {
            name: Some(name),
            span: name.span,
            fixity: self.fixity(name),
        }
    }

    /// Returns the whole, and its outermost operator.
    pub(super) fn nest<T>(
        &mut self,
        first: Operand<T>,
        rest: Vec<(&'a Name, Operand<T>)>,
        combine: impl Fn(&mut Self, &Name, T, T) -> T,
        negate: impl Fn(&mut Self, Span, T) -> T,
    ) -> (T, Option<Operator<'a>>) {
        // The operators that wait for their right operands, each with its left one.
        let mut waiting = Vec::<(Operator, Option<T>)>::new();
        let apply = |it: &mut Self, (operator, left): (Operator, Option<T>), right| match operator
            .name
            .zip(left)
        {
            Some((name, left)) => combine(it, name, left, right),
            None => negate(it, operator.span, right),
        };
        let (mut operand, mut rest) = (first, rest.into_iter());
        loop {
            if let Some(span) = operand.minus {
                let minus = Operator {
                    name: None,
                    span,
                    fixity: Some(MINUS),
                };
                if let Some(&(before, _)) = waiting.last()
                    && before
                        .fixity
                        .is_some_and(|it| it.precedence >= MINUS.precedence)
                {
                    self.checker
                        .report(span, DeclarationProblem::Operators(shown([before, minus])));
                }
                waiting.push((minus, None));
            }
            let mut value = operand.value;
            let Some((name, next)) = rest.next() else {
                let outermost = waiting.first().map(|it| it.0);
                return (
                    waiting
                        .into_iter()
                        .rfold(value, |right, it| apply(self, it, right)),
                    outermost,
                );
            };
            let operator = self.operator(name);
            while let Some(before) =
                waiting.pop_if(|it| winner(it.0, operator) != Some(Associativity::Right))
            {
                if winner(before.0, operator).is_none() {
                    self.checker.report(
                        name.span,
                        DeclarationProblem::Operators(shown([before.0, operator])),
                    );
                }
                value = apply(self, before, value);
            }
            waiting.push((operator, Some(value)));
            operand = next;
        }
    }
}
