//! Makes thunks into function nodes, of new functions where need be.
//!
//! Whatever a call or an application needs evaluated is forced before it, so that each expression
//! evaluates at most one thing.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fork_sites::ForkSites;
use super::{records, speculation};
use crate::ir::{
    Alternative, Atom, Evaluation, Expression, Features, Function, FunctionId, Knowledge, Node,
    Origin, Part, Program, Role, Site, Variable, Variables,
};
use crate::{abi, ir};

type Forces = Vec<(Variable, Evaluation, Site)>;

/// The functions that thunks have become, by their module, what they are given, their code, the
/// forks that it names, and whether it owns them. Thunks that are alike share one. Across modules they do not, or an edit would
/// reach further.
type Lifted = FxHashMap<(u64, Vec<Evaluation>, Expression, Vec<Site>, bool), FunctionId>;

struct Lifter<'a> {
    program: &'a mut Program,
    /// The variables that the function passes to itself.
    accumulators: FxHashSet<Variable>,
    /// What the functions that are lifted out of this one start from.
    name: String,
    origin: Origin,
    is_cold: bool,
    /// Holds for the alternatives of the function's choices too, but not for its thunks.
    owns_choices: bool,
    has_record: bool,
    fork_sites: ForkSites,
    parts: usize,
    lifted: &'a mut Lifted,
    variables: Variables,
    knowledge: Knowledge,
}

pub fn lift(program: &mut Program) {
    let features = Features::of(program);
    let fork_sites = ForkSites::new(program, features);
    let mut lifted = Lifted::default();
    for id in program.ids_by_origin() {
        let function = &mut program.functions[id.0 as usize];
        let (origin, is_cold, has_record) =
            (function.origin, function.is_cold, function.has_record);
        let (name, variables, mut body) = (
            format!("{}.thunk", function.name),
            function.variables,
            take(&mut function.body),
        );
        let (knowledge, owns_choices) = (
            Knowledge::on_entry(function, features),
            function.owns_choices,
        );
        let mut lifter = Lifter {
            program,
            accumulators: body.passed_to(id),
            name,
            origin,
            is_cold,
            owns_choices,
            has_record,
            fork_sites,
            parts: 0,
            lifted: &mut lifted,
            variables,
            knowledge,
        };
        lifter.expression(&mut body);
        let variables = lifter.variables;
        program[id].variables = variables;
        program[id].body = body;
    }
}

impl Lifter<'_> {
    /// Those of the forces that do anything, which are then taken as done.
    fn effective(&mut self, mut forces: Forces) -> Forces {
        forces.retain(|&(variable, evaluation, _)| {
            let is_new = self.knowledge.of(variable) < evaluation;
            self.knowledge.learn(variable, evaluation);
            is_new
        });
        forces
    }

    fn needs(&self, operation: &Expression) -> Forces {
        match operation {
            Expression::Call(function, arguments) => {
                let demands = self.program[*function].demands.iter();
                demands
                    .filter_map(|it| {
                        Some((arguments[it.parameter].variable()?, it.evaluation, it.site))
                    })
                    .collect()
            }
            Expression::Apply(function, _) => match **function {
                Expression::Return(atom) => atom
                    .variable()
                    .map(|it| (it, Evaluation::Value, Site::APPLY))
                    .into_iter()
                    .collect(),
                _ => unreachable!("the function has been split off"),
            },
            _ => Vec::new(),
        }
    }

    /// Takes out of an application what must be evaluated to get its function.
    fn split(&mut self, operation: &mut Expression) -> Option<(Variable, Expression)> {
        let Expression::Apply(function, arguments) = operation else {
            return None;
        };
        let most = abi::SP_MAX_APPLY as usize;
        let earlier: Vec<_> = arguments
            .drain(..(arguments.len() - 1) / most * most)
            .collect();
        if earlier.is_empty() && matches!(**function, Expression::Return(_)) {
            return None;
        }
        let variable = self.variables.fresh();
        let inner = std::mem::replace(function, Box::new(Expression::Return(variable.into())));
        Some((
            variable,
            if earlier.is_empty() {
                *inner
            } else {
                Expression::Apply(inner, earlier)
            },
        ))
    }

    /// `expression` is an operation, or binds one.
    fn operation(&mut self, expression: &mut Expression) {
        let operation = match expression {
            Expression::Bind(_, value, _) => value,
            _ => &mut *expression,
        };
        if let Expression::Choose(_) = operation {
            let mark = self.knowledge.enter_thunk();
            let (function, arguments) = self.lift(take(operation));
            self.knowledge.forget_since(mark);
            *operation = Expression::Call(function, arguments);
        }
        if let Some((variable, value)) = self.split(operation) {
            *expression = Expression::bind(variable, value, take(expression));
            return self.operation(expression);
        }
        let forces = self.effective(self.needs(operation));
        if let Expression::Bind(variable, value, body) = expression {
            self.knowledge.learn_result(*variable, value);
            self.expression(body);
        }
        for (variable, evaluation, site) in forces.into_iter().rev() {
            *expression = Expression::Force(variable, evaluation, take(expression).into(), site);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Let(variable, node, body) => {
                self.node(node, Some(*variable).filter(|_| !self.is_cold));
                self.knowledge.learn_node(*variable, node);
                self.expression(body);
            }
            Expression::LetRec(bindings, body) => {
                bindings
                    .iter_mut()
                    .for_each(|(_, node)| self.node(node, None));
                for (variable, node) in bindings {
                    self.knowledge.learn_node(*variable, node);
                }
                self.expression(body);
            }
            Expression::Force(variable, evaluation, body, _) => {
                self.knowledge.learn(*variable, *evaluation);
                self.expression(body);
            }
            Expression::Case(variable, branches, _) => {
                self.knowledge.learn(*variable, Evaluation::Value);
                for branch in branches {
                    let mark = self.knowledge.mark();
                    self.expression(&mut branch.body);
                    self.knowledge.forget_since(mark);
                }
            }
            Expression::Join(join) => {
                self.knowledge.open_join(join.label, &join.parameters);
                self.expression(&mut join.body);
                self.knowledge.close_join(join.label);
                self.expression(&mut join.definition);
            }
            Expression::Jump(label, arguments) => self.knowledge.jump(*label, arguments),
            Expression::Choose(alternatives) => self.choice(alternatives),
            _ => self.operation(expression),
        }
    }

    /// If the first alternative is run in C, the second must be able to become a node of its own.
    fn choice(&mut self, [first, second]: &mut [Alternative; 2]) {
        let is_atom = |it: &Alternative| matches!(it.code, Expression::Return(_));
        let stay = [is_atom(first), is_atom(first) && is_atom(second)];
        for (alternative, stays) in [first, second].into_iter().zip(stay) {
            let (mark, code) = (self.knowledge.enter_thunk(), &mut alternative.code);
            let is_ready =
                matches!(code, Expression::Call(..)) && self.effective(self.needs(code)).is_empty();
            self.knowledge.forget_since(mark);
            if !stays && !is_ready {
                self.knowledge.enter_thunk();
                let (function, arguments) = self.lift(take(code));
                self.knowledge.forget_since(mark);
                *code = Expression::Call(function, arguments);
            }
        }
    }

    /// The node for a thunk that does nothing but call a function, whose own step function serves.
    fn plain_call(&mut self, mut body: &Expression) -> Option<Node> {
        let mut forces = Vec::new();
        while let Expression::Force(variable, evaluation, rest, site) = body {
            forces.push((*variable, *evaluation, *site));
            body = rest;
        }
        let Expression::Call(function, arguments) = body else {
            return None;
        };
        let mark = self.knowledge.mark();
        let done = self.effective(forces);
        self.knowledge.forget_since(mark);
        let demanded = self.effective(self.needs(body));
        self.knowledge.forget_since(mark);
        let node = Node::Suspension {
            function: *function,
            arguments: arguments.clone(),
            attempt: None,
        };
        let has_variables = self.knowledge.features().free_variables;
        let bare = |forces: Forces| {
            Vec::from_iter(
                forces
                    .into_iter()
                    .map(|it| (it.0, has_variables.then_some(it.1))),
            )
        };
        bare(demanded).starts_with(&bare(done)).then_some(node)
    }

    /// A thunk is attempted only if its variable is given.
    fn node(&mut self, node: &mut Node, attempted: Option<Variable>) {
        let Node::Thunk(body) = node else { return };
        let (mark, owns_choices) = (self.knowledge.enter_thunk(), take(&mut self.owns_choices));
        *node = self.plain_call(body).unwrap_or_else(|| {
            let attempt = attempted.and_then(|variable| {
                let is_accumulator = self.accumulators.contains(&variable);
                speculation::attempt(body, is_accumulator, &mut self.variables).map(Box::new)
            });
            let (function, arguments) = self.lift(take(body));
            Node::Suspension {
                function,
                arguments,
                attempt,
            }
        });
        self.knowledge.forget_since(mark);
        self.owns_choices = owns_choices;
    }

    /// Gives the code a function of its own, and returns that with its arguments.
    fn lift(&mut self, mut body: Expression) -> (FunctionId, Vec<Atom>) {
        let mark = self.knowledge.mark();
        self.expression(&mut body);
        self.knowledge.forget_since(mark);
        let (function, arguments) = match self.has_record && !records::only_selects(&body) {
            true => records::extract(&self.name, body),
            false => Function::extract(&self.name, body),
        };
        let given = Vec::from_iter(arguments.iter().map(|&it| self.knowledge.of(it)));
        let (code, forks) = (
            function.body.clone(),
            self.fork_sites.in_code(&function.body),
        );
        let key = (
            self.origin.module,
            given.clone(),
            code,
            forks,
            self.owns_choices,
        );
        self.parts += 1;
        let function = *self.lifted.entry(key).or_insert_with(|| {
            self.program.add(Function {
                origin: self.origin.part(Part::Thunk(self.parts)),
                role: Role::Thunk,
                is_cold: self.is_cold,
                owns_choices: self.owns_choices,
                given,
                ..function
            })
        });
        (function, ir::atoms(&arguments))
    }
}
