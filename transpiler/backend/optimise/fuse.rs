//! Fuses a producer into the consumer of its result (Wadler, "Deforestation", 1990).
//!
//! Where a recursive function takes apart at once what another has just returned,
//!
//! ```text
//! v1 <- enumFromTo a b
//! sum v1
//! ```
//!
//! both bodies are put into one new function. Simplifying it cancels the cell that the one builds
//! against the other's case, and leaves the same pair of calls on the tail, which becomes a call of
//! the new function. The result has no other use, so no sharing is lost, and nothing is reordered.

use std::mem::take;

use super::catalogue::{Catalogue, Fusion, Stage};
use super::traits::Traits;
use crate::ir;
use crate::ir::{
    Atom, Expression, Function, FunctionId, Join, Node, Variable, Variables, Visibility,
};

/// The most that the two bodies may come to.
const LARGEST: usize = 150;
/// The most functions that go into one.
const MOST_STAGES: usize = 4;

/// Returns whether it fused any calls.
pub fn fuse(catalogue: &mut Catalogue, body: &mut Expression) -> bool {
    let mut changed = false;
    if catalogue.stage != Stage::Draft {
        body.walk_mut(&mut |expression| changed |= fuse_at(catalogue, expression).is_some());
    }
    changed
}

/// The call that the expression makes next, once it has built its nodes.
fn next_call(expression: &mut Expression) -> Option<(&mut FunctionId, &mut Vec<Atom>)> {
    match expression {
        Expression::Let(_, _, rest) => next_call(rest),
        Expression::Bind(_, value, rest) => {
            next_call(if value.is_arithmetic() { rest } else { value })
        }
        Expression::Call(function, arguments) => Some((function, arguments)),
        _ => None,
    }
}

/// Forces between the two calls can be left to the fused function if they are the consumer's own
/// demands, and come straight after the producer.
fn fuse_at(catalogue: &mut Catalogue, expression: &mut Expression) -> Option<()> {
    let Expression::Bind(result, value, after) = expression else {
        return None;
    };
    let Expression::Call(producer, inputs) = &**value else {
        return None;
    };
    let (mut rest, mut forced) = (&mut **after, Vec::new());
    let used_once = |rest: &Expression, variable: Variable| rest.count_uses(variable) == 1;
    while let Expression::Force(variable, evaluation, next, _) = rest {
        forced.push((Atom::from(*variable), *evaluation));
        rest = Some(&mut **next).filter(|next| used_once(next, *variable))?;
    }
    let is_private = used_once(rest, *result);
    let (consumer, arguments) = next_call(rest).filter(|_| is_private)?;
    let parameter = arguments
        .iter()
        .position(|&argument| argument == (*result).into())?;
    let demands = catalogue.summary(*consumer).demands.iter();
    let mut demanded = demands
        .skip_while(|it| it.parameter != parameter)
        .map(|it| (arguments[it.parameter], it.evaluation));
    // A force that waits on a free variable must not become a case, which narrows it.
    if !forced
        .iter()
        .all(|force| demanded.any(|it| it.0 == force.0 && it.1 >= force.1))
    {
        return None;
    }
    *consumer = fused(
        catalogue,
        Fusion {
            consumer: *consumer,
            parameter,
            producer: *producer,
        },
    )?;
    arguments.splice(parameter..=parameter, inputs.iter().copied());
    *expression = take(rest);
    Some(())
}

/// Whether the function puts a call of itself, unevaluated, into a constructor.
fn produces(id: FunctionId, function: &Function) -> bool {
    let mut delayed = Vec::new();
    function.body.any(|expression| match expression {
        Expression::Let(variable, Node::Thunk(body), _) if body.calls(id) => {
            delayed.push(Atom::from(*variable));
            false
        }
        Expression::Let(_, Node::Constructor(_, fields), _) => {
            fields.iter().any(|field| delayed.contains(field))
        }
        _ => false,
    })
}

/// Whether the function has one case on the parameter, and no use for it but to call itself on a field
/// that it uses in no other way.
pub fn consumes(id: FunctionId, function: &Function, parameter: usize) -> bool {
    let list = function.parameters[parameter];
    let mut cases = Vec::new();
    let mut tails: Vec<Variable> = Vec::new();
    function.body.walk(&mut |expression| match expression {
        Expression::Case(scrutinee, branches, _) if *scrutinee == list => cases.push(branches),
        Expression::Call(callee, arguments) if *callee == id => {
            tails.extend(arguments[parameter].variable())
        }
        _ => {}
    });
    let escapes = |variable: Variable, allowed: usize| {
        let mut count = 0;
        function
            .body
            .walk(&mut |inner| inner.atoms(|&atom| count += usize::from(atom == variable.into())));
        count > allowed
    };
    let [branches] = cases[..] else { return false };
    let is_field = |tail: &Variable| branches.iter().any(|branch| branch.fields.contains(tail));
    !tails.is_empty()
        && !escapes(list, 0)
        && tails.iter().all(|tail| {
            is_field(tail) && !escapes(*tail, tails.iter().filter(|it| *it == tail).count())
        })
}

/// Hands each result of the expression to `built` if it is a new constructor, else to `other`.
fn pass_results(
    expression: &mut Expression,
    variables: &mut Variables,
    built: &impl Fn(Atom) -> Expression,
    other: &impl Fn(Atom) -> Expression,
) {
    let is_new = |it: &Expression| matches!(it, Expression::Let(variable, Node::Constructor(..), rest) if rest.returns(*variable));
    expression.endings(&is_new, &mut |ending| match ending {
        Expression::Let(variable, _, rest) => **rest = built((*variable).into()),
        Expression::Return(constant @ Atom::Constant(_)) => *ending = built(*constant),
        _ => {
            let result = variables.fresh();
            *ending = Expression::bind(result, take(ending), other(result.into()));
        }
    });
}

/// Where the producer only calls on, so does the new function; that closes the loop of a filter.
fn combine(key: Fusion, consumer: &Function, producer: &Function) -> Function {
    let (mut function, parameter) = (consumer.clone(), key.parameter);
    let (names, label) = (
        function.variables.several(producer.variables.count()),
        function.variables.fresh(),
    );
    let mut body = producer.body.clone();
    body.rename(&mut |old| names[old.index()]);
    let call_consumer = |list| {
        let mut arguments = ir::atoms(&consumer.parameters);
        arguments[parameter] = list;
        Expression::Call(key.consumer, arguments)
    };
    pass_results(
        &mut body,
        &mut function.variables,
        &|list| Expression::Jump(label, vec![list]),
        &call_consumer,
    );
    function.parameters.splice(
        parameter..=parameter,
        producer.parameters.iter().map(|it| names[it.index()]),
    );
    let parameters = vec![consumer.parameters[parameter]];
    function.body = Expression::Join(Box::new(Join {
        label,
        parameters,
        definition: function.body,
        body,
    }));
    let producer_name = producer
        .name
        .rsplit_once('.')
        .map_or(&*producer.name, |(_, name)| name.trim_end_matches('#'));
    Function {
        name: format!("{}.{producer_name}", consumer.name).into(),
        origin: consumer.origin.with(producer.origin, parameter),
        demands: Vec::new(),
        ..function
    }
}

fn fused(catalogue: &mut Catalogue, key: Fusion) -> Option<FunctionId> {
    if let Some(&known) = catalogue.fusions.fused.get(&key) {
        return known;
    }
    let (consumer, producer) = (
        catalogue.optimised(key.consumer)?,
        catalogue.optimised(key.producer)?,
    );
    let stages_of = |id| catalogue.fusions.stages.get(&id).copied().unwrap_or(1);
    let stages = stages_of(key.consumer) + stages_of(key.producer);
    let source_size = consumer.body.size() + producer.body.size();
    // The tasks of a search share a list that depends on no decision, but each would run the loop.
    let is_shared = catalogue.may_fork(key.consumer)
        && producer.body.any(|it| {
            matches!(it, Expression::Call(callee, _) if *callee != key.producer)
                || matches!(it, Expression::Apply(..))
        });
    let is_good = stages <= MOST_STAGES
        && source_size <= LARGEST
        && !is_shared
        && consumer.visibility.max(producer.visibility) != Visibility::Kept
        && !catalogue.shared.has(key.producer)
        && consumer.body.calls(key.consumer)
        && produces(key.producer, producer)
        && consumes(key.consumer, consumer, key.parameter);
    let id = is_good.then(|| {
        let chooses =
            catalogue.traits(key.consumer).chooses || catalogue.traits(key.producer).chooses;
        let traits = Traits {
            source_size,
            calls: 2,
            partials: 0,
            is_recursive: true,
            chooses,
            avoided: (catalogue.traits(key.consumer).avoided)
                .by_both(catalogue.traits(key.producer).avoided),
            ..Traits::default()
        };
        catalogue.add(combine(key, consumer, producer), traits)
    });
    catalogue.fusions.stages.extend(id.map(|id| (id, stages)));
    catalogue.fusions.fused.insert(key, id);
    id
}
