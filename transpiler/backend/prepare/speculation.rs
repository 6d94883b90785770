//! Makes *speculative* code: code that may be run before it is known to be needed.
//!
//! It evaluates nothing, calls nothing and works on no big integer. Where it would have to, or would
//! fail, it gives up, and all that it has done is to read values and build some. In it, `Fail` means
//! giving up.
//!
//! An *attempt* is the speculative code of a thunk, and is run in place of building it. A *quick loop*
//! is that of a function's body, and runs as many of its rounds as it can. A [*run*](super::runs) is
//! that of a function which suspends a call of itself.

use rustc_hash::FxHashSet;

use super::runs::{continued_with, leave_hole};
use super::scalars;
use crate::ir::{
    Branch, Evaluation, Expression, Function, FunctionId, Join, Node, Program, QuickLoop,
    Reference, Site, Variable, Variables,
};

/// The largest thunk that is attempted. An accumulator may be larger, since the alternative is a
/// chain of thunks as long as the loop.
const LARGEST_ATTEMPT: usize = 16;
const LARGEST_ACCUMULATOR: usize = 96;
const LARGEST_LOOP: usize = 128;
const LARGEST_RUN: usize = 48;
/// With less arithmetic than this, a loop is as quick as it can be.
const FEWEST_OPERATIONS: usize = 2;

const GIVE_UP: Expression = Expression::Fail(Site::NONE);

struct Speculator<'a> {
    variables: &'a mut Variables,
    /// Whether it gives up only where the original would fail, raise or evaluate.
    is_complete: bool,
    /// The join points whose definitions give up.
    dead: Vec<Variable>,
}

/// What becomes of a result.
#[derive(Clone, Copy)]
enum Exit {
    Attempt,
    /// It is that of a thunk inside, which is run on the spot.
    Jump(Variable),
    /// It is that of this function, which may call itself.
    Loop(FunctionId),
    /// The same, for a run.
    Run(FunctionId),
}

impl Speculator<'_> {
    /// `make` puts something before the rest, unless that only gives up.
    fn before(
        &mut self,
        rest: &Expression,
        exit: Exit,
        make: impl FnOnce(Box<Expression>) -> Expression,
    ) -> Expression {
        match self.convert(rest, exit) {
            Expression::Fail(_) => GIVE_UP,
            rest => make(Box::new(rest)),
        }
    }

    fn join(
        &mut self,
        label: Variable,
        parameters: Vec<Variable>,
        parts: [(&Expression, Exit); 2],
    ) -> Expression {
        let [definition, body] = parts;
        let definition = self.convert(definition.0, definition.1);
        if definition.fails() {
            self.dead.push(label);
        }
        let body = self.convert(body.0, body.1);
        match body.count_uses(label) {
            0 => body,
            _ => Expression::Join(Box::new(Join {
                label,
                parameters,
                definition,
                body,
            })),
        }
    }

    fn convert(&mut self, expression: &Expression, exit: Exit) -> Expression {
        match (expression, exit) {
            _ if expression.raises() => GIVE_UP,
            (Expression::Let(tail, _, rest), Exit::Run(id))
                if let Some(arguments) = continued_with(id, expression) =>
            {
                let next_round = Expression::Call(id, arguments.to_vec());
                self.convert(&leave_hole(*tail, rest, next_round), exit)
            }
            (Expression::Let(variable, node @ Node::Constructor(..), rest), _) => {
                self.before(rest, exit, |rest| {
                    Expression::Let(*variable, node.clone(), rest)
                })
            }
            (Expression::Let(variable, node, rest), _) if let Some(body) = node.body() => {
                let label = self.variables.fresh();
                self.join(
                    label,
                    vec![*variable],
                    [(rest, exit), (body, Exit::Jump(label))],
                )
            }
            (Expression::Bind(variable, value, rest), _) if value.is_arithmetic() => {
                self.before(rest, exit, |rest| {
                    Expression::Bind(*variable, value.clone(), rest)
                })
            }
            (Expression::Force(_, Evaluation::Unknown, ..), Exit::Run(_)) => GIVE_UP,
            (Expression::Force(variable, evaluation, rest, _), _) => {
                self.before(rest, exit, |rest| {
                    Expression::force(*variable, *evaluation, *rest)
                })
            }
            (Expression::Case(scrutinee, branches, _), _) => {
                let mut branches = Vec::from_iter(branches.iter().map(|branch| Branch {
                    pattern: branch.pattern,
                    fields: branch.fields.clone(),
                    body: self.convert(&branch.body, exit),
                }));
                branches.retain(|it| !it.body.fails());
                match branches.is_empty() {
                    true => GIVE_UP,
                    false => Expression::Case(*scrutinee, branches, Site::NONE),
                }
            }
            (Expression::Join(join), _) => {
                let parts = [(&join.definition, exit), (&join.body, exit)];
                self.join(join.label, join.parameters.clone(), parts)
            }
            (Expression::Jump(label, _), _) if self.dead.contains(label) => GIVE_UP,
            (Expression::Return(atom), Exit::Jump(label)) => {
                self.convert(&Expression::Jump(label, vec![*atom]), exit)
            }
            (Expression::Return(atom), Exit::Loop(_)) if let Some(result) = atom.variable() => {
                Expression::force(result, Evaluation::Value, expression.clone())
            }
            (Expression::Jump(..) | Expression::Return(_) | Expression::Fail(_), _) => {
                expression.clone()
            }
            (Expression::Call(callee, _), Exit::Loop(id) | Exit::Run(id)) if *callee == id => {
                expression.clone()
            }
            (_, Exit::Attempt) if expression.is_arithmetic() => expression.clone(),
            _ if expression.is_arithmetic() => {
                let result = self.variables.fresh();
                let rest = Expression::Return(result.into());
                self.convert(&Expression::bind(result, expression.clone(), rest), exit)
            }
            _ => {
                self.is_complete = false;
                GIVE_UP
            }
        }
    }
}

/// Also returns whether the code is complete.
fn speculate(body: &Expression, exit: Exit, variables: &mut Variables) -> (Expression, bool) {
    let mut speculator = Speculator {
        variables,
        is_complete: true,
        dead: Vec::new(),
    };
    (speculator.convert(body, exit), speculator.is_complete)
}

/// An accumulator is a thunk that a function passes to itself.
pub fn attempt(
    thunk: &Expression,
    is_accumulator: bool,
    variables: &mut Variables,
) -> Option<Expression> {
    let largest = if is_accumulator {
        LARGEST_ACCUMULATOR
    } else {
        LARGEST_ATTEMPT
    };
    // The errors that it leaves out may be half of it.
    if thunk.size() > 2 * largest {
        return None;
    }
    let (attempt, is_complete) = speculate(thunk, Exit::Attempt, variables);
    let is_good = !attempt.fails() && (is_complete || is_accumulator);
    (is_good && attempt.size() <= largest).then_some(attempt)
}

/// In a recursion over a tree of calls, most rounds are calls of their own.
fn waits_for_itself(id: FunctionId, body: &Expression) -> bool {
    body.any(|it| matches!(it, Expression::Bind(_, value, _) if value.calls(id)))
}

/// So they are in a lazy filter of a list.
fn filters_lazily(id: FunctionId, body: &Expression, quick_body: &Expression) -> bool {
    let suspends_itself = |it: &Expression| match it {
        Expression::Let(_, Node::Suspension { function, .. }, _) => *function == id,
        _ => false,
    };
    let reads_data = |it: &Expression| match it {
        Expression::Case(_, branches, _) => branches.iter().any(|it| !it.fields.is_empty()),
        _ => false,
    };
    body.any(suspends_itself) && quick_body.any(reads_data)
}

/// A parameter that the function never uses is not stored at an interruption, and then holds no value.
/// Passing it on unchanged keeps the quick loop from taking it for a float or a record, and looking at it.
fn keep_unused_parameters(function: &Function, round: &mut Expression) {
    let uses = function.use_counts();
    round.walk_mut(&mut |expression| {
        if let Expression::Call(_, arguments) = expression {
            let pairs = arguments.iter_mut().zip(&function.parameters);
            for (argument, &parameter) in pairs.filter(|it| uses[it.1.index()] == 0) {
                *argument = parameter.into();
            }
        }
    });
}

/// A copy of the function, whose variables come after those of the original. There is none if most
/// rounds are likely to be calls of their own, which would each start it in vain.
fn quick_loop(program: &Program, id: FunctionId) -> Option<QuickLoop> {
    let function = &program[id];
    if function.is_cold || function.body.tail_calls(id) == 0 || waits_for_itself(id, &function.body)
    {
        return None;
    }
    let mut variables = function.variables;
    let (mut body, _) = speculate(&function.body, Exit::Loop(id), &mut variables);
    if filters_lazily(id, &function.body, &body) {
        return None;
    }
    let mut operations = 0;
    body.walk(&mut |it| operations += usize::from(it.is_arithmetic()));
    if operations < FEWEST_OPERATIONS || body.size() > 2 * LARGEST_LOOP {
        return None;
    }
    keep_unused_parameters(function, &mut body);
    let names = variables.several(variables.count());
    body.rename(&mut |old| names[old.index()]);
    let round = Function {
        parameters: function
            .parameters
            .iter()
            .map(|it| names[it.index()])
            .collect(),
        variables,
        body,
        ..Function::default()
    };
    let quick = scalars::replace_records(program, id, &round);
    (quick.round.body.size() <= LARGEST_LOOP && quick.round.body.calls(id)).then_some(quick)
}

/// The function's ahead variant.
fn run(id: FunctionId, function: &Function) -> Option<Function> {
    if function.body.size() > 4 * LARGEST_RUN {
        return None;
    }
    let mut variables = function.variables;
    let (body, _) = speculate(&function.body, Exit::Run(id), &mut variables);
    let has_hole = |it: &Expression| matches!(it, Expression::Let(cell, node, _) if node.atoms().contains(&(*cell).into()));
    (body.size() <= LARGEST_RUN && body.any(has_hole)).then(|| Function {
        parameters: function.parameters.clone(),
        given: function.given.clone(),
        variables,
        body,
        ..Function::default()
    })
}

/// A function that no node is built of needs no run.
pub fn add_loops_and_runs(program: &mut Program) {
    let mut suspended = FxHashSet::from_iter([program.goal]);
    for function in &program.functions {
        function.body.references(|reference| {
            if let Reference::Suspension(callee) = reference {
                suspended.insert(callee);
            }
        });
    }
    for id in program.ids() {
        program[id].quick_loop = quick_loop(program, id).map(Box::new);
        let function = &mut program[id];
        if !function.is_cold && suspended.contains(&id) {
            function.run = run(id, function).map(Box::new);
        }
    }
}
