//! Selects the statements of one variant of a function.
//!
//! This goes once through the body, in the order of the C, and knows at each place which variables
//! are evaluated. So it leaves out the forces that would do nothing, and tells a tail call from the
//! return of a value. `runtime-c/eval/evaluate.h` describes the protocol that the statements follow.

mod cases;
mod choices;
mod entry;
mod jump_table;
mod nodes;
mod operations;
mod points;
mod speculation;

use std::mem::take;

use points::{Points, Stop};

use super::code::{IfFree, Label, Need, Procedure, Statement, Test};
use super::context::Context;
use super::facts::{Facts, Subject};
use super::limit::Limit;
use super::variants::Variant;
use crate::ir::{self, Atom, Evaluation, Expression, FunctionId, Join, Knowledge, Site, Variable};

struct Selector<'a> {
    context: &'a Context<'a>,
    subject: Subject<'a>,
    facts: &'a Facts<'a>,
    knowledge: Knowledge,
    points: Points<'a>,
    /// The open join points, with their parameters.
    joins: Vec<(Variable, Vec<Variable>)>,
    /// The primitive that waits, if the case that comes next stands for a force to a value as well.
    next_case_waits_in: Option<Site>,
    output: Output,
}

#[derive(Default)]
struct Output {
    /// Of the innermost block.
    statements: Vec<Statement>,
    /// How many blocks are around that.
    depth: usize,
    labels: usize,
}

pub fn procedure(context: &Context, id: FunctionId, variant: Variant) -> Result<Procedure, Limit> {
    let whole = &context.program[id];
    let run = whole.run.as_deref().filter(|_| variant == Variant::Ahead);
    let function = run.unwrap_or(whole);
    let parameters = ir::atoms(&function.parameters);
    let has_own_body =
        (context.variants).has_own_body(id, variant, &whole.body, context.is_compact(id));
    let rest = match has_own_body {
        true => function.body.clone(),
        false => Expression::Call(id, parameters.clone()),
    };
    let body = &Expression::after_demands(&function.demands, &parameters, rest);
    let subject = Subject {
        id,
        variant,
        function,
        body,
        has_own_body,
    };
    let facts = &Facts::of(context, subject);
    let mut selector = Selector {
        context,
        subject,
        facts,
        knowledge: Knowledge::on_entry(function, context.features),
        points: Points::new(facts),
        joins: Vec::new(),
        next_case_waits_in: None,
        output: Output::default(),
    };
    match run {
        Some(_) => selector.run(),
        None => selector.body(),
    }
    entry::finish(subject, facts, selector.points, selector.output.statements)
}

impl Selector<'_> {
    fn push(&mut self, statement: Statement) {
        self.output.statements.push(statement);
    }

    fn when(&mut self, test: Test, statement: Statement) {
        self.push(Statement::When(test, Box::new(statement)));
    }

    fn goto_if(&mut self, test: Test, label: Label) {
        self.when(test, Statement::Goto(label));
    }

    fn block(&mut self, test: Test, inside: impl FnOnce(&mut Self)) {
        let before = take(&mut self.output.statements);
        self.output.depth += 1;
        inside(self);
        self.output.depth -= 1;
        let inside = std::mem::replace(&mut self.output.statements, before);
        self.push(Statement::If(test, inside));
    }

    fn fresh_label(&mut self, name: &'static str) -> Label {
        self.output.labels += 1;
        Label::numbered(name, self.output.labels)
    }

    /// A loop goes back to after the demands, since its call has met them.
    fn body(&mut self) {
        let Subject {
            function,
            variant,
            mut body,
            ..
        } = self.subject;
        self.attend();
        for _ in &function.demands {
            let Expression::Force(variable, evaluation, rest, site) = body else {
                unreachable!("the demands come first")
            };
            if variant == Variant::Direct {
                self.knowledge.learn(*variable, *evaluation);
            }
            self.force(body, *variable, *evaluation, *site);
            body = rest;
        }
        if self.facts.loops && variant != Variant::Direct {
            self.push(Statement::Label(Label::LOOP));
        }
        if let Some(quick) = self.facts.quick_loop {
            self.quick_loop(quick);
        }
        self.expression(body);
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Let(..) | Expression::LetRec(..) => {
                self.points.note_effect();
                if let Some(rest) = self.lets(expression, true) {
                    self.expression(rest);
                }
            }
            Expression::Bind(variable, value, body) => {
                self.bind(expression, *variable, value);
                self.knowledge.learn_result(*variable, value);
                self.expression(body);
            }
            Expression::Force(variable, Evaluation::Unknown, body, _) => {
                self.push(Statement::Try(*variable));
                self.attend();
                self.expression(body);
            }
            Expression::Force(variable, evaluation, body, site) => {
                self.force(expression, *variable, *evaluation, *site);
                self.expression(body);
            }
            Expression::Case(variable, branches, site) => {
                self.case(expression, *variable, branches, *site)
            }
            Expression::Join(join) => self.join(join, |selector, part| {
                if std::ptr::eq(part, &join.definition) {
                    selector.points.note_effect();
                }
                selector.expression(part);
            }),
            Expression::Jump(label, arguments) => self.jump(*label, arguments),
            Expression::Choose(alternatives) => self.choose(alternatives),
            operation => self.tail(operation),
        }
    }

    /// Whether the case with the table is next to evaluate anything, and can do the force's work.
    fn leads_to_table(&self, mut expression: &Expression, variable: Variable) -> bool {
        while let Expression::Force(forced, _, rest, _) = expression {
            if *forced != variable && self.knowledge.of(*forced) < Evaluation::Value {
                return false;
            }
            expression = rest;
        }
        matches!(expression, Expression::Case(scrutinee, ..) if *scrutinee == variable)
            && self.facts.has_table(expression)
    }

    fn force(&mut self, at: &Expression, variable: Variable, evaluation: Evaluation, site: Site) {
        if self.knowledge.of(variable) >= evaluation {
            return;
        }
        if self.leads_to_table(at, variable) {
            if evaluation == Evaluation::Value {
                self.next_case_waits_in.get_or_insert(site);
            }
            return;
        }
        let may_wait = evaluation == Evaluation::Value && self.context.features.free_variables;
        let Stop { point, again } = self.stop(at, variable, may_wait);
        let is_integer = self.facts.is_integer(variable);
        if may_wait {
            let if_free = IfFree::Wait(site);
            let need = Need {
                variable,
                if_free,
                point,
                again,
            };
            self.block(
                Test::IsUnevaluated {
                    variable,
                    is_integer,
                },
                |selector| selector.push(Statement::Need(Box::new(need))),
            );
        } else {
            self.push(Statement::Force {
                variable,
                representation: self.facts.representation(variable),
                point,
            });
        }
        self.knowledge.learn(variable, evaluation);
        self.attend();
    }

    /// For the force or the case `at`, which evaluates the variable. Its label `again` is placed only
    /// if anything `looks_again`.
    fn stop(&mut self, at: &Expression, variable: Variable, looks_again: bool) -> Stop {
        let Some(point) = self.points.share(at, variable, &self.knowledge) else {
            let point = self.points.add_shareable(at);
            let again = Label::resume(point);
            self.push(Statement::Label(again));
            return Stop { point, again };
        };
        let again = self.fresh_label("again");
        if looks_again {
            self.push(Statement::Label(again));
        }
        Stop { point, again }
    }

    fn attend(&mut self) {
        if self.subject.function.has_record {
            self.push(Statement::Attend);
        }
    }

    fn assign(&mut self, targets: &[Variable], values: &[Atom]) {
        let moves = targets.iter().copied().zip(values.iter().copied());
        let moves = Vec::from_iter(moves.filter(|&(target, value)| value != target.into()));
        if !moves.is_empty() {
            self.push(Statement::Assign(moves));
        }
    }

    /// `select` is called for the body, and then for the definition.
    fn join(&mut self, join: &Join, mut select: impl FnMut(&mut Self, &Expression)) {
        self.joins.push((join.label, join.parameters.clone()));
        self.knowledge.open_join(join.label, &join.parameters);
        select(self, &join.body);
        self.knowledge.close_join(join.label);
        self.joins.pop();
        self.push(Statement::Label(Label::join(join.label)));
        select(self, &join.definition);
    }

    fn parameters_of(&self, label: Variable) -> Vec<Variable> {
        let join = self.joins.iter().rfind(|(open, _)| *open == label);
        join.expect("the join point is open").1.clone()
    }

    fn jump(&mut self, label: Variable, arguments: &[Atom]) {
        self.assign(&self.parameters_of(label), arguments);
        self.knowledge.jump(label, arguments);
        self.push(Statement::Goto(Label::join(label)));
    }
}
