//! The statements of [speculative code](crate::prepare::speculation): attempts, quick loops, runs, and
//! the tests of alternatives. None of them evaluates anything, so they have no points.

use super::Selector;
use crate::ir::{
    self, Arithmetic, Atom, Evaluation, Expression, Function, Node, Pattern, Primitive, QuickLoop,
    Routine, Variable,
};
use crate::plan::code::{Cell, Label, Place, Representation, Statement, Test};

/// Where speculative code puts its result, and where it goes on.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub target: Target<'a>,
    pub done: Label,
    pub given_up: Label,
    pub failed: Label,
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
    /// A test only returns True.
    Nowhere,
    Variable(Variable),
    /// It ends in a call, which goes on with this round of a quick loop at `done`.
    Start(&'a Function),
    /// The result is the function's. A call of the function goes on at `done`.
    Loop(&'a Function),
    /// The same, in the ahead variant.
    Run,
}

impl Selector<'_> {
    /// Nothing that the code finds out holds after it.
    pub(super) fn speculate(&mut self, code: &Expression, attempt: Attempt) {
        let mark = self.knowledge.mark();
        self.attempt(code, attempt);
        self.knowledge.forget_since(mark);
    }

    pub(super) fn attempt_or_allocate(&mut self, target: Variable, node: &Node, code: &Expression) {
        let (done, given_up) = (self.fresh_label("built"), self.fresh_label("suspend"));
        let attempt = Attempt {
            target: Target::Variable(target),
            done,
            given_up,
            failed: given_up,
        };
        self.speculate(code, attempt);
        self.push(Statement::Label(given_up));
        self.allocate(&[(target, node)]);
        self.push(Statement::Label(done));
    }

    fn peek(&mut self, variable: Variable, given_up: Label) {
        if self.knowledge.of(variable) < Evaluation::Value {
            let is_integer = self.facts.is_integer(variable);
            self.goto_if(
                Test::CannotPeek {
                    variable,
                    is_integer,
                },
                given_up,
            );
            self.knowledge.learn(variable, Evaluation::Value);
        }
    }

    fn calculate(
        &mut self,
        target: Variable,
        operation: Arithmetic,
        operands: &[Atom],
        given_up: Label,
    ) {
        if operation.can_be_big() {
            self.goto_if(
                Test::Overflows(target, operation, operands.into()),
                given_up,
            );
        } else {
            if operation.compares_integers() {
                self.goto_if(Test::AnyIsBig(operands.into()), given_up);
            }
            self.push(Statement::Calculate(target, operation, operands.into()));
        }
        self.knowledge.learn(target, Evaluation::Value);
    }

    fn attempt(&mut self, expression: &Expression, attempt: Attempt) {
        let Attempt {
            target,
            done,
            given_up,
            failed,
        } = attempt;
        match expression {
            Expression::Let(..) => {
                if let Some(rest) = self.lets(expression, matches!(target, Target::Loop(_))) {
                    self.attempt(rest, attempt);
                }
            }
            Expression::Force(variable, _, rest, _) => {
                self.peek(*variable, given_up);
                self.attempt(rest, attempt);
            }
            Expression::Bind(variable, value, rest) => {
                let Expression::Primitive(Primitive::Arithmetic(operation), operands) = &**value
                else {
                    unreachable!("speculative code only calculates")
                };
                self.calculate(*variable, *operation, operands, given_up);
                self.attempt(rest, attempt);
            }
            Expression::Case(variable, branches, _) => {
                self.peek(*variable, given_up);
                for branch in branches {
                    let test = match branch.pattern {
                        Pattern::Constructor(_) if !branch.fields.is_empty() => {
                            Test::IsNodeAndMatches
                        }
                        _ => Test::Matches,
                    };
                    self.block(test(*variable, branch.pattern), |selector| {
                        selector
                            .in_branch(*variable, branch, |it| it.attempt(&branch.body, attempt));
                    });
                }
                self.push(Statement::Goto(failed));
            }
            Expression::Primitive(Primitive::Arithmetic(operation), operands) => {
                let Target::Variable(target) = target else {
                    unreachable!("only a thunk's attempt ends in arithmetic")
                };
                self.calculate(target, *operation, operands, given_up);
                self.push(Statement::Goto(done));
            }
            Expression::Primitive(Primitive::Routine(Routine::Unify), sides) => {
                self.goto_if(Test::Clash(sides.clone()), failed);
                self.push(Statement::Goto(done));
            }
            Expression::Return(atom) => {
                match target {
                    Target::Nowhere | Target::Start(_) => {}
                    Target::Variable(target) => self.assign(&[target], &[*atom]),
                    Target::Loop(_) => return self.leave(expression),
                    Target::Run => return self.push(Statement::EndRun(Some(*atom))),
                }
                self.push(Statement::Goto(done));
            }
            Expression::Call(_, arguments)
                if let Target::Start(quick) | Target::Loop(quick) = target =>
            {
                self.pass_to_quick_loop(quick, arguments, given_up);
                if let (Target::Loop(_), Some(poll)) = (target, self.poll_of(quick)) {
                    self.goto_if(poll, given_up);
                }
                self.push(Statement::Goto(done));
            }
            Expression::Call(_, arguments) if let Target::Run = target => {
                self.assign(&self.subject.function.parameters, arguments);
                self.push(Statement::Goto(done));
            }
            Expression::Join(join) => self.join(join, |it, part| it.attempt(part, attempt)),
            Expression::Jump(label, arguments) => {
                for (parameter, argument) in self.parameters_of(*label).into_iter().zip(arguments) {
                    if let Some(variable) = argument
                        .variable()
                        .filter(|_| self.facts.is_double(parameter))
                    {
                        self.peek(variable, given_up);
                    }
                }
                self.jump(*label, arguments)
            }
            Expression::Choose(alternatives) => {
                let [first, second] =
                    [0, 1].map(|it| alternatives[it].test.as_ref().expect("it can fail"));
                let failed = self.fresh_label("refuted");
                self.speculate(first, Attempt { failed, ..attempt });
                self.push(Statement::Label(failed));
                self.attempt(second, attempt);
            }
            _ => self.push(Statement::Goto(failed)),
        }
    }

    /// A loop that allocates nothing can be left to run, unless steps are counted. A float may be boxed.
    /// Only a search and a host need each step counted.
    fn poll_of(&self, quick: &Function) -> Option<Test> {
        let features = self.context.features;
        let builds = |it: &Expression| matches!(it, Expression::Let(result, _, rest) if !rest.returns(*result));
        if features.searches || features.pauses || quick.body.any(builds) {
            return Some(Test::Poll);
        }
        (features.tries || quick.body.any(Expression::gives_float)).then_some(Test::PollSeldom)
    }

    /// The integers among a quick loop's parameters are always small, and its floats unboxed.
    fn pass_to_quick_loop(&mut self, quick: &Function, arguments: &[Atom], given_up: Label) {
        for (&parameter, &argument) in quick.parameters.iter().zip(arguments) {
            if let Atom::Variable(variable) = argument
                && self.facts.representation(parameter) != Representation::Any
            {
                self.peek(variable, given_up);
            }
            if self.facts.is_integer(parameter) && argument != parameter.into() {
                self.goto_if(Test::IsBig(argument), given_up);
            }
        }
        self.assign(&quick.parameters, arguments);
    }

    /// Comes ahead of the function's body, which does the round at which this gives up.
    pub(super) fn quick_loop(&mut self, quick: &QuickLoop) {
        let [skipped, round, left] = ["plain", "quick", "left"].map(|it| self.fresh_label(it));
        let attempt = |target, given_up| Attempt {
            target,
            done: round,
            given_up,
            failed: given_up,
        };
        if let Some(Test::PollSeldom) = self.poll_of(&quick.round) {
            self.push(Statement::CountRounds);
        }
        let mark = self.knowledge.mark();
        self.speculate(
            &quick.start.body,
            attempt(Target::Start(&quick.round), skipped),
        );
        self.push(Statement::Label(round));
        let mut first: &[Atom] = &[];
        quick.start.body.walk(&mut |it| {
            if let Expression::Call(_, arguments) = it {
                first = arguments;
            }
        });
        for (&argument, &parameter) in first.iter().zip(&quick.round.parameters) {
            if self.facts.is_integer(parameter) {
                self.push(Statement::AssumeSmall(parameter));
            }
            // Every call gives it what the function demands.
            let is_number = self.facts.representation(parameter) != Representation::Any;
            if is_number || self.knowledge.of(argument) == Evaluation::Value {
                self.knowledge.learn(parameter, Evaluation::Value);
            }
        }
        self.attempt(&quick.round.body, attempt(Target::Loop(&quick.round), left));
        self.knowledge.forget_since(mark);
        self.push(Statement::Label(left));
        let Some(Expression::Call(_, arguments)) = self.lets(&quick.finish.body, false) else {
            unreachable!("it only builds records")
        };
        self.assign(&self.subject.function.parameters, arguments);
        self.push(Statement::LastLabel(skipped));
    }

    /// The whole of the ahead variant.
    pub(super) fn run(&mut self) {
        let (round, suspend) = (Label::only("round"), Label::only("suspend"));
        self.push(Statement::StartRun);
        self.push(Statement::Label(round));
        self.goto_if(Test::RunIsFull, suspend);
        let attempt = Attempt {
            target: Target::Run,
            done: round,
            given_up: suspend,
            failed: suspend,
        };
        self.speculate(self.subject.body, attempt);
        self.push(Statement::Label(suspend));
        let rest = Cell::Suspension(
            self.subject.id,
            ir::atoms(&self.subject.function.parameters),
        );
        self.push(Statement::Allocate(vec![(Place::Result, rest)]));
        self.push(Statement::EndRun(None));
    }
}
