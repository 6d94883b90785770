//! The types of patterns.

use sprite_formats::builtins::Builtin;
use sprite_syntax::tree::Literal;

use super::store::{CHAR, FLOAT, INVALID, Shape, Term};
use super::{Inference, Slot};
use crate::fault::{Demand, Reason};
use crate::tree::{LocalId, Pattern, PatternKind};

impl Inference<'_> {
    pub(super) fn pattern(&mut self, pattern: &Pattern, expected: Term, reason: Reason) {
        self.pattern_within(pattern, expected, reason, false);
    }

    /// What lies `in_call`, in a functional pattern, is an expression whose variables are free.
    fn pattern_within(&mut self, pattern: &Pattern, expected: Term, reason: Reason, in_call: bool) {
        let Pattern {
            node,
            span,
            ref kind,
        } = *pattern;
        self.record(node, span, expected);
        match kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Repeated(_) => {
                if let PatternKind::Variable(id) | PatternKind::Repeated(id) = kind {
                    self.variable(*id, pattern, expected, reason);
                }
                if in_call {
                    self.want_class(
                        node,
                        Builtin::Data,
                        expected,
                        span,
                        Demand::FunctionalPattern,
                    );
                } else if let PatternKind::Repeated(_) = kind {
                    self.want_class(
                        node,
                        Builtin::Data,
                        expected,
                        span,
                        Demand::RepeatedVariable,
                    );
                }
            }
            PatternKind::Literal(literal) if in_call => {
                self.literal(literal, node, span, expected, reason)
            }
            PatternKind::Literal(literal) => {
                let found = match literal {
                    Literal::Int(_) => self.store.add(Shape::Number),
                    Literal::Float(_) => FLOAT,
                    Literal::Char(_) => CHAR,
                    Literal::String(_) => self.store.list(CHAR),
                };
                self.expect(span, found, expected, reason);
            }
            PatternKind::Constructor(construction) => {
                let whole = self.instantiate(construction.constructor.scheme()).0;
                self.applied_pattern(pattern, whole, expected, reason, in_call);
            }
            PatternKind::Call(function, _) => {
                self.want_class(
                    node,
                    Builtin::Data,
                    expected,
                    span,
                    Demand::FunctionalPattern,
                );
                let whole = self.global(function, node, span);
                self.applied_pattern(pattern, whole, expected, reason, true);
            }
            PatternKind::List(elements) => {
                let element = self.fresh();
                let list = self.store.list(element);
                self.expect(span, list, expected, reason);
                for (position, each) in elements.iter().enumerate() {
                    let reason = if position == 0 {
                        reason
                    } else {
                        Reason::Elements(elements[0].span)
                    };
                    self.pattern_within(each, element, reason, in_call);
                }
            }
            PatternKind::As(_) | PatternKind::Lazy(_) => {
                pattern
                    .children()
                    .iter()
                    .for_each(|it| self.pattern_within(it, expected, reason, in_call));
            }
            PatternKind::Invalid(inside) => {
                self.store.is_tainted = true;
                inside
                    .iter()
                    .for_each(|it| self.pattern_within(it, INVALID, reason, false));
            }
        }
    }

    fn variable(&mut self, id: LocalId, pattern: &Pattern, expected: Term, reason: Reason) {
        match self.locals[id.0 as usize] {
            Slot::Plain(known) => self.expect(pattern.span, known, expected, reason),
            _ => self.locals[id.0 as usize] = Slot::Plain(expected),
        }
    }

    /// `whole` is the type of the pattern's constructor or function.
    fn applied_pattern(
        &mut self,
        pattern: &Pattern,
        whole: Term,
        expected: Term,
        reason: Reason,
        in_call: bool,
    ) {
        let (mut rest, mut parameters, given) = (whole, Vec::new(), pattern.children().len());
        for takes in 0..given {
            let parameter;
            (parameter, rest) = self.split_applied(rest, whole, pattern.span, takes, given);
            parameters.push(parameter);
        }
        self.expect(pattern.span, rest, expected, reason);
        for (position, (argument, parameter)) in
            pattern.children().iter().zip(parameters).enumerate()
        {
            self.pattern_within(
                argument,
                parameter,
                Reason::Field {
                    pattern: pattern.span,
                    position,
                },
                in_call,
            );
        }
    }
}
