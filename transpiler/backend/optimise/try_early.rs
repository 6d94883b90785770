//! Keeps a lazy accumulator from growing into a chain of thunks as long as its loop.
//!
//! ```text
//! foldl v0 v1 =                       foldl v0 v1 =
//!   case v1                             case v1
//!     [] -> v0                            [] -> v0
//!     : v2 v3 ->               into       : v2 v3 ->
//!       let v4 = thunk f v0 v2              let v4 = thunk f v0 v2
//!       foldl v4 v3                         try v4
//!                                           foldl v4 v3
//! ```
//!
//! Haskell would evaluate `v4` there, since the loop has no result without it. Here the rest of the list
//! may fail while `v4` never ends, so its evaluation is only *tried*, and is put off again if anything
//! interrupts it (`runtime-c/eval/early.h`).

use std::collections::BTreeSet;
use std::mem::take;

use rustc_hash::FxHashMap;

use super::flow;
use crate::ir::{
    Atom, Evaluation, Expression, Features, FunctionId, Node, Primitive, Program, Routine, Variable,
};

/// The variables without whose values an expression has no result. `None` is all of them.
#[derive(Clone)]
struct Needed(Option<BTreeSet<Variable>>);

impl Needed {
    const ALL: Self = Self(None);

    fn of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self(Some(atoms.into_iter().filter_map(Atom::variable).collect()))
    }

    fn has(&self, variable: Variable) -> bool {
        self.0.as_ref().is_none_or(|it| it.contains(&variable))
    }

    fn and(self, other: Self) -> Self {
        Self(self.0.zip(other.0).map(|(mut first, second)| {
            first.extend(second);
            first
        }))
    }

    fn or(self, other: Self) -> Self {
        match (self.0, other.0) {
            (Some(first), Some(second)) => Self(Some(&first & &second)),
            (first, second) => Self(first.or(second)),
        }
    }
}

struct Analysis<'a> {
    program: &'a Program,
    /// For each parameter, whether it is needed.
    functions: FxHashMap<FunctionId, Vec<bool>>,
}

impl Analysis<'_> {
    /// A function's own calls are assumed to need all, until that is refuted. Those of a function that
    /// it calls in turn are assumed to need nothing.
    fn function(&mut self, id: FunctionId) -> &[bool] {
        if !self.functions.contains_key(&id) {
            let function = &self.program[id];
            self.functions.insert(id, vec![false; function.arity()]);
            let mut walk = Walk {
                id,
                assumed: vec![true; function.arity()],
                joins: FxHashMap::default(),
            };
            loop {
                let needed = self.expression(&function.body, &mut walk);
                let found = Vec::from_iter(function.parameters.iter().map(|&it| needed.has(it)));
                if std::mem::replace(&mut walk.assumed, found) == walk.assumed {
                    break;
                }
            }
            self.functions.insert(id, walk.assumed);
        }
        &self.functions[&id]
    }

    fn expression(&mut self, expression: &Expression, walk: &mut Walk) -> Needed {
        let passed = |arguments: &[Atom], are_needed: &[bool]| {
            Needed::of(
                arguments
                    .iter()
                    .zip(are_needed)
                    .filter(|it| *it.1)
                    .map(|it| *it.0),
            )
        };
        match expression {
            Expression::Let(variable, node, rest) => match (node, self.expression(rest, walk)) {
                (Node::Thunk(body), needed) if needed.has(*variable) => {
                    needed.and(self.expression(body, walk))
                }
                (_, needed) => needed,
            },
            Expression::LetRec(_, rest) | Expression::Apply(rest, _) => self.expression(rest, walk),
            Expression::Bind(_, value, rest) => self
                .expression(rest, walk)
                .and(self.expression(value, walk)),
            Expression::Force(variable, _, rest, _) => self
                .expression(rest, walk)
                .and(Needed::of([(*variable).into()])),
            Expression::Case(scrutinee, branches, _) => {
                let paths = branches.iter().map(|it| self.expression(&it.body, walk));
                paths
                    .fold(Needed::ALL, Needed::or)
                    .and(Needed::of([(*scrutinee).into()]))
            }
            Expression::Join(join) => {
                let needed = self.expression(&join.definition, walk);
                let parameters = join.parameters.iter().map(|&it| needed.has(it)).collect();
                walk.joins.insert(join.label, (needed, parameters));
                self.expression(&join.body, walk)
            }
            Expression::Jump(label, arguments) => {
                let (needed, parameters) = &walk.joins[label];
                needed.clone().and(passed(arguments, parameters))
            }
            Expression::Return(atom) => Needed::of([*atom]),
            Expression::Call(callee, arguments) if *callee == walk.id => {
                passed(arguments, &walk.assumed)
            }
            Expression::Call(callee, arguments) => passed(arguments, self.function(*callee)),
            Expression::Fail(_) | Expression::Primitive(Primitive::Routine(Routine::Raise), _) => {
                Needed::ALL
            }
            Expression::Primitive(..) | Expression::Choose(_) => Needed::of([]),
        }
    }
}

/// Through the body of one function.
struct Walk {
    id: FunctionId,
    assumed: Vec<bool>,
    joins: FxHashMap<Variable, (Needed, Vec<bool>)>,
}

/// The thunks that a function passes to itself in place of a parameter that they hold, each with that
/// parameter's number.
fn find_chains(program: &Program, id: FunctionId) -> Vec<(Variable, usize)> {
    let (mut thunks, mut chains) = (FxHashMap::default(), Vec::new());
    let (function, mut later) = (&program[id], vec![&program[id].body]);
    while let Some(expression) = later.pop() {
        match expression {
            Expression::Let(variable, Node::Thunk(body), rest) => {
                thunks.insert(*variable, body);
                later.push(rest);
            }
            Expression::LetRec(_, rest) => later.push(rest),
            Expression::Call(callee, arguments) if *callee == id => {
                for (index, argument) in arguments.iter().enumerate() {
                    let holds = |it: &Variable| {
                        thunks
                            .get(it)
                            .is_some_and(|body| body.count_uses(function.parameters[index]) > 0)
                    };
                    chains.extend(argument.variable().filter(holds).map(|it| (it, index)));
                }
            }
            _ => expression.children(|child| later.push(child)),
        }
    }
    chains
}

/// Evaluating early could be seen where there are variables to bind, or unsafe IO.
pub fn try_early(program: &mut Program) {
    if program.has_unsafe_io {
        return;
    }
    let avoided = Features::of(program)
        .free_variables
        .then(|| flow::analyse(program));
    let meets_variables = |id: FunctionId| {
        avoided
            .as_ref()
            .is_some_and(|it| !it[id.0 as usize].variables)
    };
    let mut analysis = Analysis {
        program,
        functions: FxHashMap::default(),
    };
    let mut found = Vec::new();
    for id in program
        .ids_by_origin()
        .into_iter()
        .filter(|&it| !program[it].is_cold && !meets_variables(it))
    {
        let mut chains = find_chains(program, id);
        chains.retain(|&(_, parameter)| analysis.function(id)[parameter]);
        found.extend((!chains.is_empty()).then_some((id, chains)));
    }
    for (id, chains) in found {
        try_before_calls(id, &chains, &mut program[id].body);
    }
}

fn try_before_calls(id: FunctionId, chains: &[(Variable, usize)], expression: &mut Expression) {
    let call = match &*expression {
        Expression::Bind(_, value, _) => value,
        other => other,
    };
    let mut tried = Vec::new();
    if let Expression::Call(callee, arguments) = call
        && *callee == id
    {
        let passed = chains
            .iter()
            .filter(|&&(thunk, index)| arguments[index] == thunk.into());
        tried.extend(passed.map(|it| it.0));
        tried.dedup();
    }
    match expression {
        Expression::Let(_, _, rest)
        | Expression::LetRec(_, rest)
        | Expression::Bind(_, _, rest) => try_before_calls(id, chains, rest),
        _ => expression.children_mut(|child| try_before_calls(id, chains, child)),
    }
    for thunk in tried {
        *expression = Expression::force(thunk, Evaluation::Unknown, take(expression));
    }
}
