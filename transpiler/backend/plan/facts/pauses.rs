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

use crate::ir::{Expression, Primitive, Routine, Variable};
use crate::plan::code::Pause;
use crate::plan::context::Context;

#[derive(Default)]
pub struct Pauses(FxHashMap<*const Expression, Pause>);

impl Pauses {
    pub fn of(body: &Expression, context: &Context) -> Self {
        let mut finder = Finder {
            context,
            pauses: Self::default(),
            joins_after_work: FxHashSet::default(),
        };
        if context.features.counts_steps() {
            finder.expression(body, false);
        }
        finder.pauses
    }

    pub fn at(&self, exit: &Expression) -> Option<Pause> {
        self.0.get(&std::ptr::from_ref(exit)).copied()
    }
}

struct Finder<'a> {
    context: &'a Context<'a>,
    pauses: Pauses,
    joins_after_work: FxHashSet<Variable>,
}

impl Finder<'_> {
    /// Whether the operation can take any time, and does not poll.
    fn is_work(&self, operation: &Expression) -> bool {
        let Expression::Primitive(primitive, operands) = operation else {
            return false;
        };
        match *primitive {
            Primitive::Arithmetic(it) if it.compares_integers() => {
                operands.iter().all(|it| it.variable().is_some())
            }
            Primitive::Arithmetic(other) => other.can_be_big(),
            Primitive::Routine(routine) => {
                matches!(
                    routine,
                    Routine::Compare | Routine::IsGround | Routine::Show
                )
            }
            Primitive::Foreign(index) => !self.context.program.foreign[index].kind.only_writes(),
            Primitive::Enter(_) => false,
        }
    }

    fn polls(&self, operation: &Expression) -> bool {
        matches!(*operation, Expression::Call(callee, _) if self.context.variants[callee].polls_on_entry)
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
                if operation.can_be_big() && !has_worked =>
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
