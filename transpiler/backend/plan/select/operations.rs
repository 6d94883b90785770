//! Calls, applications and primitives: bound to a variable, or as the function's result.

use super::Selector;
use crate::ir::{Evaluation, Expression, Primitive, Routine, Variable};
use crate::plan::code::{Label, Operation, Outcome, Pause, Place, Statement, Test};
use crate::plan::variants::Variant;

impl Selector<'_> {
    pub(super) fn operation(&mut self, operation: &Expression) -> Operation {
        match operation {
            Expression::Return(atom) => match self.knowledge.of(*atom) {
                Evaluation::Value => Operation::Value(*atom),
                _ => Operation::Evaluate(*atom),
            },
            Expression::Call(function, arguments) => Operation::Call(*function, arguments.clone()),
            Expression::Apply(function, arguments) => {
                let Expression::Return(function) = **function else {
                    unreachable!("the program is prepared")
                };
                Operation::Apply(function, arguments.clone())
            }
            // A task that cannot fork is always the only one.
            Expression::Primitive(
                Primitive::Routine(Routine::Commit | Routine::CommitToWait),
                _,
            ) if !self.context.features.searches => Operation::Unit,
            Expression::Primitive(primitive, operands) => {
                // The code from an earlier point would enter again.
                if let Primitive::Enter(_) = primitive {
                    self.points.note_effect();
                }
                Operation::Primitive(*primitive, operands.clone())
            }
            _ => unreachable!("an operation was expected"),
        }
    }

    pub(super) fn bind(&mut self, at: &Expression, target: Variable, value: &Expression) {
        if let Expression::Call(function, arguments) = value
            && self.facts.is_double(target)
        {
            let (function, arguments) = (*function, arguments.clone());
            let point = self.points.add_awaiting(at, target);
            self.push(Statement::CallForDouble {
                target,
                function,
                arguments,
                point,
            });
            self.resume(point);
            return self.knowledge.learn(target, Evaluation::Value);
        }
        let operation = self.operation(value);
        let outcome = operation.outcome();
        self.push(Statement::Compute(Place::Variable(target), operation));
        match outcome {
            Outcome::Certain => {}
            Outcome::MayGiveUp => {
                self.points.note_effect();
                self.when(Test::GaveUp(target), Statement::GiveUp);
            }
            Outcome::MayBeResumed => {
                let point = self.points.add_awaiting(at, target);
                self.push(Statement::Check(target, point));
                self.resume(point);
            }
        }
    }

    fn resume(&mut self, point: usize) {
        self.push(Statement::Label(Label::resume(point)));
        self.attend();
    }

    pub(super) fn tail(&mut self, exit: &Expression) {
        match exit {
            Expression::Fail(site) => self.push(Statement::Fail(*site)),
            Expression::Call(function, arguments)
                if *function == self.subject.id && self.facts.loops =>
            {
                self.assign(&self.subject.function.parameters, arguments);
                // The direct variant's loop goes through the poll of its entry.
                if self.subject.variant != Variant::Direct {
                    self.goto_if(Test::Poll, Label::POLLED);
                }
                self.push(Statement::Goto(Label::LOOP));
            }
            _ => self.leave(exit),
        }
    }

    /// Returns the operation's result. A step function has no tail calls, since it updates its node.
    pub(super) fn leave(&mut self, exit: &Expression) {
        let operation = self.operation(exit);
        let is_tail_call =
            self.subject.variant != Variant::Step && operation.outcome() == Outcome::MayBeResumed;
        let pause = match self.facts.pauses.at(exit) {
            Some(Pause::AfterWork) if is_tail_call => Some(Pause::AtTailCall),
            other => other,
        };
        self.push(Statement::Return(operation, pause));
    }
}
