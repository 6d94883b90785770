//! Which join points are copied to their jumps, and case of case.
//!
//! A join point that begins with a case gets a join point of its own for each branch. The
//! simplifier can then send a jump with a known constructor straight to its branch, and copies no code.

use std::mem::take;

use crate::ir;
use crate::ir::{Evaluation, Expression, Function, Join, Node, Site, Variable, Variables};

/// Whether the definition does nothing but choose another join point by its parameter.
pub fn only_dispatches(join: &Join) -> bool {
    matches!(&join.definition, Expression::Case(scrutinee, branches, _)
        if join.parameters == [*scrutinee]
            && branches.iter().all(|it| matches!(it.body, Expression::Jump(..) | Expression::Fail(_))))
}

/// Whether the definition is small and only passes its parameter to a function, which may then be
/// unrolled or specialised.
pub fn feeds_small_call(join: &Join) -> bool {
    const LARGEST: usize = 10;
    let [parameter] = join.parameters[..] else {
        return false;
    };
    join.definition.size() <= LARGEST
        && join.definition.any(|it| match it {
            Expression::Call(_, arguments) => arguments.first() == Some(&parameter.into()),
            Expression::Apply(function, _) => {
                matches!(**function, Expression::Return(atom) if atom == parameter.into())
            }
            _ => false,
        })
}

/// Whether the definition builds at most two constructors and ends, and so is copied to every jump.
pub fn is_trivial(join: &Join) -> bool {
    let is_step = |it: &Expression| match it {
        Expression::Let(_, node, _) => node.body().is_none(),
        _ => matches!(
            it,
            Expression::Jump(..) | Expression::Return(_) | Expression::Fail(_)
        ),
    };
    let mut rest = &join.definition;
    for _ in 0..3 {
        match rest {
            _ if !is_step(rest) => break,
            Expression::Let(_, _, body) => rest = body,
            _ => return true,
        }
    }
    false
}

/// Whether there is at most one jump to it, and that not in a definition that may be copied.
pub fn is_entered_once(join: &Join) -> bool {
    let may_be_copied = |inner: &Join| {
        (only_dispatches(inner) || is_trivial(inner) || feeds_small_call(inner))
            && inner.definition.count_uses(join.label) > 0
            && !is_entered_once(inner)
    };
    join.body.count_uses(join.label) <= 1
        && !join
            .body
            .any(|it| matches!(it, Expression::Join(inner) if may_be_copied(inner)))
}

/// Returns whether it split any.
pub fn split(function: &mut Function) -> bool {
    let mut changed = false;
    function.body.walk_mut(&mut |expression| {
        if let Expression::Join(join) = expression
            && begins_with_case(&join.definition, &join.parameters)
            && !only_dispatches(join)
            && gets_constructor(join)
        {
            changed = true;
            force_at_jumps(join);
            let branches = take_branches(join, &mut function.variables);
            for branch in branches {
                *expression = Expression::Join(Box::new(Join {
                    body: take(expression),
                    ..branch
                }));
            }
        }
    });
    changed
}

/// Whether a case on the one parameter comes first, apart from forces.
fn begins_with_case(definition: &Expression, parameters: &[Variable]) -> bool {
    match definition {
        Expression::Force(forced, _, rest, _) => {
            !parameters.contains(forced) && begins_with_case(rest, parameters)
        }
        _ => matches!(definition, Expression::Case(scrutinee, ..) if parameters == [*scrutinee]),
    }
}

fn force_at_jumps(join: &mut Join) {
    fn prefix(
        expression: &mut Expression,
        label: Variable,
        forced: Variable,
        evaluation: Evaluation,
        site: Site,
    ) {
        match expression {
            Expression::Jump(target, _) if *target == label => {
                *expression = Expression::Force(forced, evaluation, take(expression).into(), site)
            }
            _ => expression.children_mut(|child| prefix(child, label, forced, evaluation, site)),
        }
    }
    while let Expression::Force(forced, evaluation, rest, site) = &mut join.definition {
        prefix(&mut join.body, join.label, *forced, *evaluation, *site);
        join.definition = take(rest);
    }
}

fn gets_constructor(join: &Join) -> bool {
    let mut built = Vec::new();
    join.body.any(|expression| match expression {
        Expression::Let(variable, Node::Constructor(..), _) => {
            built.push(*variable);
            false
        }
        Expression::Jump(label, arguments) => {
            *label == join.label && arguments[0].variable().is_none_or(|it| built.contains(&it))
        }
        _ => false,
    })
}

/// A branch's join point takes those of its fields, and the scrutinee, that it uses.
fn take_branches(join: &mut Join, variables: &mut Variables) -> Vec<Join> {
    let Expression::Case(scrutinee, branches, _) = &mut join.definition else {
        unreachable!("it begins with a case")
    };
    let large = branches
        .iter_mut()
        .filter(|it| !matches!(it.body, Expression::Jump(..) | Expression::Fail(_)));
    let joins = large.map(|branch| {
        let mut definition = take(&mut branch.body);
        let bound = branch.fields.iter().copied().chain([*scrutinee]);
        let used: Vec<Variable> = bound.filter(|&it| definition.count_uses(it) > 0).collect();
        let (label, parameters) = (variables.fresh(), variables.several(used.len()));
        definition.rename(&mut |old| {
            used.iter()
                .position(|&it| it == old)
                .map_or(old, |index| parameters[index])
        });
        branch.body = Expression::Jump(label, ir::atoms(&used));
        Join {
            label,
            parameters,
            definition,
            body: Expression::default(),
        }
    });
    joins.collect()
}
