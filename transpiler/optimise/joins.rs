//! Case of case: gives each branch of a join point that begins with a case a join point of its own.
//!
//! The simplifier can then send a jump with a known constructor straight to its branch, and copies
//! no code.

use std::mem::take;

use super::simplify::only_dispatches;
use crate::ir::{self, Expression, Function, Join, Node, Variable, Variables};

/// Returns whether it split any.
pub fn split(function: &mut Function) -> bool {
    let mut changed = false;
    function.body.walk_mut(&mut |expression| {
        if let Expression::Join(join) = expression
            && matches!(join.definition, Expression::Case(scrutinee, _) if join.parameters == [scrutinee])
            && !only_dispatches(join)
            && gets_constructor(join)
        {
            changed = true;
            let branches = take_branches(join, &mut function.variables);
            for branch in branches {
                *expression = Expression::Join(Box::new(Join { body: take(expression), ..branch }));
            }
        }
    });
    changed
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
    let Expression::Case(scrutinee, branches) = &mut join.definition else {
        unreachable!("it begins with a case")
    };
    let large = branches
        .iter_mut()
        .filter(|it| !matches!(it.body, Expression::Jump(..) | Expression::Fail));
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
            body: Expression::Fail,
        }
    });
    joins.collect()
}
