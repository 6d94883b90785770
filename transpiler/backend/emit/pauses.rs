//! Finds the exits at which a function must look whether its work has used up the time slice.
//!
//! Functions poll when they are entered, so nothing polls on the way back from a recursion. That is
//! harmless while each frame does little there, but one product of big integers may take seconds:
//!
//! ```text
//! tower n = if n == 0 then 3 else let t = tower (n - 1) in t * t
//! ```
//!
//! So a function that has done such work, and has not polled since, may *pause* where it returns:
//! it is interrupted with its result in hand. That needs no continuation, and repeats no work.

use rustc_hash::{FxHashMap, FxHashSet};

use super::variants::Variants;
use crate::ir::{Arithmetic, Expression, Function, Primitive, Role, Routine, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    /// The only work is the arithmetic that gives the result, so small integers need not look.
    IfBig,
    /// The work may lie anywhere on the way to the exit.
    AfterWork,
}

/// Expressions are told apart by their addresses, so the body must not move.
#[derive(Default)]
pub struct Pauses(FxHashMap<*const Expression, Pause>);

/// Whether every direct call of the function is sure to begin with a poll.
pub fn polls_on_entry(function: &Function) -> bool {
    let calls = |it: &Expression| matches!(it, Expression::Call(..) | Expression::Apply(..));
    function.role != Role::Thunk && function.body.any(calls)
}

fn gives_integer(operation: Arithmetic) -> bool {
    use Arithmetic::*;
    matches!(
        operation,
        Add | Subtract | Multiply | Div | Mod | Quot | Rem
    )
}

impl Pauses {
    pub fn of(body: &Expression, variants: &Variants) -> Self {
        let mut finder = Finder {
            variants,
            pauses: Self::default(),
            joins_after_work: FxHashSet::default(),
        };
        if variants.features.counts_steps() {
            finder.expression(body, false);
        }
        finder.pauses
    }

    pub fn at(&self, exit: &Expression) -> Option<Pause> {
        self.0.get(&std::ptr::from_ref(exit)).copied()
    }
}

struct Finder<'a> {
    variants: &'a Variants<'a>,
    pauses: Pauses,
    joins_after_work: FxHashSet<Variable>,
}

impl Finder<'_> {
    /// Whether the operation can take any time, and does not poll.
    fn is_work(&self, operation: &Expression) -> bool {
        use Arithmetic::{AtMost, Equal, Less};
        let Expression::Primitive(primitive, operands) = operation else {
            return false;
        };
        match *primitive {
            Primitive::Arithmetic(Equal | Less | AtMost) => {
                operands.iter().all(|it| it.variable().is_some())
            }
            Primitive::Arithmetic(other) => gives_integer(other),
            Primitive::Routine(routine) => {
                matches!(
                    routine,
                    Routine::Compare | Routine::IsGround | Routine::Show
                )
            }
            Primitive::Foreign(index) => !self.variants.program.foreign[index].only_writes(),
            Primitive::Enter(_) => false,
        }
    }

    fn polls(&self, operation: &Expression) -> bool {
        matches!(*operation, Expression::Call(callee, _) if self.variants.polls_on_entry(callee))
    }

    /// `has_worked` tells whether there may have been work since the last poll.
    fn expression(&mut self, expression: &Expression, has_worked: bool) {
        match expression {
            Expression::Let(_, _, rest)
            | Expression::LetRec(_, rest)
            | Expression::Force(_, _, rest, _) => self.expression(rest, has_worked),
            Expression::Bind(_, value, rest) => self.expression(
                rest,
                self.is_work(value) || has_worked && !self.polls(value),
            ),
            Expression::Case(_, branches, _) => {
                (branches.iter()).for_each(|it| self.expression(&it.body, has_worked))
            }
            Expression::Choose(alternatives) => {
                (alternatives.iter()).for_each(|it| self.expression(&it.code, has_worked))
            }
            Expression::Join(join) => {
                self.expression(&join.body, has_worked);
                let has_worked = self.joins_after_work.remove(&join.label);
                self.expression(&join.definition, has_worked);
            }
            Expression::Jump(label, _) => self.joins_after_work.extend(has_worked.then_some(label)),
            exit if exit.fails() || exit.raises() || self.polls(exit) => {}
            Expression::Primitive(Primitive::Arithmetic(operation), _)
                if gives_integer(*operation) && !has_worked =>
            {
                self.pauses.0.insert(expression, Pause::IfBig);
            }
            exit if has_worked || self.is_work(exit) => {
                self.pauses.0.insert(exit, Pause::AfterWork);
            }
            _ => {}
        }
    }
}
