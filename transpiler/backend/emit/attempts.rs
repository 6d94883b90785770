//! Writes [speculative code](super::speculation): attempts, quick loops, and the tests of alternatives.

use super::function::Writer;
use super::operations::gives_float;
use super::representations::Representation;
use crate::ir;
use crate::ir::{
    Arithmetic, Atom, Evaluation, Expression, Function, Node, Pattern, Primitive, Routine, Variable,
};

/// Where an attempt puts its result, and where it goes on.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub target: Target<'a>,
    pub done: &'a str,
    pub given_up: &'a str,
    pub failed: &'a str,
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
    /// A test only returns True.
    Nowhere,
    Variable(Variable),
    /// The result is the function's. A call of the function goes on at `done`.
    Loop(&'a Function),
    /// The same, in the ahead variant.
    Run,
}

/// The runtime's function for the operation on small integers alone, if it can overflow.
fn attempted_name(operation: Arithmetic) -> Option<&'static str> {
    Some(match operation {
        Arithmetic::Add => "sp_try_add",
        Arithmetic::Subtract => "sp_try_subtract",
        Arithmetic::Multiply => "sp_try_multiply",
        Arithmetic::Div | Arithmetic::Quot => "sp_try_quot",
        Arithmetic::Mod | Arithmetic::Rem => "sp_try_rem",
        _ => return None,
    })
}

impl Writer<'_, '_> {
    pub fn attempt_or_allocate(&mut self, target: Variable, node: &Node) {
        let (done, given_up) = (self.fresh_label("built"), self.fresh_label("suspend"));
        let mark = self.knowledge.mark();
        self.attempt(
            node.body().expect("it has an attempt"),
            &Attempt {
                target: Target::Variable(target),
                done: &done,
                given_up: &given_up,
                failed: &given_up,
            },
        );
        self.knowledge.forget_since(mark);
        self.label(given_up);
        self.allocate(&[(target, node)]);
        self.label(done);
    }

    fn attempt_force(&mut self, variable: Variable, attempt: &Attempt) {
        if self.knowledge.of(variable) < Evaluation::Value {
            let is_integer = self.representations[variable.index()] == Representation::Integer;
            let test = if is_integer {
                "sp_peek_small"
            } else {
                "sp_peek"
            };
            self.line(format_args!(
                "if (!{test}(&{})) goto {};",
                self.local(variable),
                attempt.given_up
            ));
            self.knowledge.learn(variable, Evaluation::Value);
        }
    }

    fn attempt_arithmetic(
        &mut self,
        target: Variable,
        operation: Arithmetic,
        operands: &[Atom],
        attempt: &Attempt,
    ) {
        let (local, given_up) = (self.local(target), attempt.given_up);
        if let Some(name) = attempted_name(operation) {
            let operands = self.values(operands).join(", ");
            self.line(format_args!(
                "if (!SP_BOTH_SMALL({operands}) || !{name}({operands}, &{local})) goto {given_up};"
            ));
        } else {
            if matches!(
                operation,
                Arithmetic::Less | Arithmetic::AtMost | Arithmetic::Equal
            ) {
                let operands = self.values(operands).join(", ");
                self.line(format_args!(
                    "if (!SP_BOTH_SMALL({operands})) goto {given_up};"
                ));
            }
            let boxing = if operation.gives_float() && !self.is_unboxed(target) {
                "sp_new_float"
            } else {
                ""
            };
            let text = self.arithmetic(operation, operands);
            self.line(format_args!("{local} = {boxing}({text});"));
        }
        self.knowledge.learn(target, Evaluation::Value);
    }

    pub fn attempt(&mut self, expression: &Expression, attempt: &Attempt) {
        match expression {
            Expression::Let(..) => {
                let rest = self.lets(expression, false).expect("nothing is rewritten");
                self.attempt(rest, attempt);
            }
            Expression::Force(variable, _, body, _) => {
                self.attempt_force(*variable, attempt);
                self.attempt(body, attempt);
            }
            Expression::Bind(variable, value, body) => {
                let Expression::Primitive(Primitive::Arithmetic(operation), operands) = &**value
                else {
                    unreachable!("an attempt only calculates")
                };
                self.attempt_arithmetic(*variable, *operation, operands, attempt);
                self.attempt(body, attempt);
            }
            Expression::Case(variable, branches, _) => {
                self.attempt_force(*variable, attempt);
                for branch in branches {
                    let mut test = self.matches(*variable, branch);
                    if matches!(branch.pattern, Pattern::Constructor(_))
                        && !branch.fields.is_empty()
                    {
                        test = format!("SP_IS_NODE({}) && {test}", self.local(*variable));
                    }
                    self.block(format!("if ({test})"), |writer| {
                        writer.in_branch(*variable, branch, |writer| {
                            writer.attempt(&branch.body, attempt)
                        });
                    });
                }
                self.line(format_args!("goto {};", attempt.failed));
            }
            Expression::Primitive(Primitive::Arithmetic(operation), operands) => {
                let Target::Variable(target) = attempt.target else {
                    unreachable!("only a thunk's attempt ends in arithmetic")
                };
                self.attempt_arithmetic(target, *operation, operands, attempt);
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Primitive(Primitive::Routine(Routine::Unify), sides) => {
                let (sides, Attempt { failed, done, .. }) =
                    (self.values(sides).join(", "), attempt);
                self.line(format_args!("if (sp_clash({sides})) goto {failed};"));
                self.line(format_args!("goto {done};"));
            }
            Expression::Return(atom) => {
                match attempt.target {
                    Target::Nowhere => {}
                    Target::Variable(target) => self.assign(&[target], &[*atom]),
                    Target::Loop(_) => return self.tail(expression),
                    Target::Run => {
                        let value = self.value(*atom);
                        return self.line(format_args!("SP_END_RUN({value});"));
                    }
                }
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Call(_, arguments) if let Target::Loop(quick) = attempt.target => {
                self.pass_to_quick_loop(quick, arguments, attempt);
                if self.must_poll(quick) {
                    self.line(format_args!("if (SP_POLL()) goto {};", attempt.given_up));
                }
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Call(_, arguments) if let Target::Run = attempt.target => {
                self.assign(&self.function.parameters, arguments);
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Join(join) => {
                self.join(join, |writer, part| writer.attempt(part, attempt));
            }
            Expression::Jump(..) => self.expression(expression),
            Expression::Choose(alternatives) => {
                let [first, second] =
                    [0, 1].map(|it| alternatives[it].test.as_ref().expect("it can fail"));
                let (failed, mark) = (&self.fresh_label("refuted"), self.knowledge.mark());
                self.attempt(first, &Attempt { failed, ..*attempt });
                self.knowledge.forget_since(mark);
                self.label(failed);
                self.attempt(second, attempt);
            }
            _ => self.line(format_args!("goto {};", attempt.failed)),
        }
    }

    /// A loop that allocates nothing can be left to run, unless steps are counted. A float may be boxed.
    fn must_poll(&self, quick: &Function) -> bool {
        let allocates = |it: &Expression| matches!(it, Expression::Let(..)) || gives_float(it);
        self.tables.features.counts_steps() || quick.body.any(allocates)
    }

    /// The integers among a quick loop's parameters are always small, and its floats unboxed.
    fn pass_to_quick_loop(&mut self, quick: &Function, arguments: &[Atom], attempt: &Attempt) {
        for (&parameter, &argument) in quick.parameters.iter().zip(arguments) {
            let representation = self.representations[parameter.index()];
            if let Atom::Variable(variable) = argument
                && representation != Representation::Any
            {
                self.attempt_force(variable, attempt);
            }
            if representation == Representation::Integer && argument != parameter.into() {
                let (value, given_up) = (self.value(argument), attempt.given_up);
                self.line(format_args!(
                    "if (SP_UNLIKELY(!sp_is_small({value}))) goto {given_up};"
                ));
            }
        }
        self.assign(&quick.parameters, arguments);
    }

    /// Comes ahead of the function's body, which does the round at which this gives up.
    pub fn quick_loop(&mut self, quick: &Function) {
        let [skipped, round, left] = ["plain", "quick", "left"].map(|it| self.fresh_label(it));
        let (own, mark) = (&self.function.parameters, self.knowledge.mark());
        let mut attempt = Attempt {
            target: Target::Loop(quick),
            done: &round,
            given_up: &skipped,
            failed: &left,
        };
        self.pass_to_quick_loop(quick, &ir::atoms(own), &attempt);
        self.knowledge.forget_since(mark);
        self.label(&round);
        for (&original, &parameter) in own.iter().zip(&quick.parameters) {
            match self.representations[parameter.index()] {
                Representation::Any => {
                    // Every call gives it what the function demands.
                    if self.knowledge.of(original) == Evaluation::Value {
                        self.knowledge.learn(parameter, Evaluation::Value);
                    }
                    continue;
                }
                Representation::Integer => self.line(format_args!("SP_ASSUME_SMALL({parameter});")),
                _ => {}
            }
            self.knowledge.learn(parameter, Evaluation::Value);
        }
        attempt.given_up = &left;
        self.attempt(&quick.body, &attempt);
        self.knowledge.forget_since(mark);
        self.label(&left);
        let varies = |index: usize| {
            let same = quick.parameters[index].into();
            quick
                .body
                .any(|it| matches!(it, Expression::Call(_, given) if given[index] != same))
        };
        let (targets, values): (Vec<Variable>, Vec<Atom>) = (0..own.len())
            .filter(|&index| varies(index))
            .map(|index| (own[index], Atom::from(quick.parameters[index])))
            .unzip();
        self.assign(&targets, &values);
        self.line(format_args!("{skipped}:;"));
    }
}
