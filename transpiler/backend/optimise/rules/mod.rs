//! Overlapping rules do once what they all do first, and make no choice if their guards exclude
//! each other.
//!
//! ```text
//! larger x y | x >= y = x         force! x; force! y
//! larger x y | x <  y = y   into  v1 <- %less x y
//!                                 case v1 of True -> y; False -> x
//! ```
//!
//! As written, each rule would evaluate `y` for itself, and so go through all the choices that are
//! in `y`. Nested calls would take exponential time.
//!
//! The values and their numbers stay the same. Their order changes if the evaluation that moves
//! forks: all rules are then tried on the first value of an argument before any is on the second. So
//! nothing moves unless a guard gains by it, and `n ? n + 1` is left alone.

mod merge;
mod orderings;
mod path;

use merge::Merger;
use path::Path;

use super::alternatives::{gather, scatter};
use super::catalogue::Catalogue;
use crate::ir::{Evaluation, Expression, Function, FunctionId, Knowledge};

/// Returns whether it changed the function, which must then be simplified.
pub fn merge(catalogue: &mut Catalogue, id: FunctionId, function: &mut Function) -> bool {
    let Some(mut gathered) = gather(function) else {
        return false;
    };
    let mut merger = Merger {
        knowledge: Knowledge::on_entry(function, catalogue.features),
        path: Path::default(),
        variables: gathered.variables,
        current: (id, &gathered.clone()),
        steps_left: 0,
        catalogue,
    };
    let changed = visit(&mut merger, &mut gathered.body);
    if changed {
        gathered.variables = merger.variables;
        scatter(&mut gathered);
        *function = gathered;
    }
    changed
}

/// For code that runs later, or on one path of several.
fn visit_apart(merger: &mut Merger, expression: &mut Expression, is_delayed: bool) -> bool {
    let (mark, length) = (merger.knowledge.mark(), merger.path.length());
    if is_delayed {
        merger.knowledge.enter_thunk();
    }
    let changed = visit(merger, expression);
    merger.knowledge.forget_since(mark);
    merger.path.cut(length);
    changed
}

/// Merges the innermost choices first. Three rules are two choices, one inside the other.
fn visit(merger: &mut Merger, expression: &mut Expression) -> bool {
    let mut changed = false;
    match expression {
        Expression::Let(variable, node, rest) => {
            changed = node
                .body_mut()
                .is_some_and(|it| visit_apart(merger, it, true));
            merger.knowledge.learn_node(*variable, node);
            changed |= visit(merger, rest);
        }
        Expression::Bind(variable, value, rest) => {
            merger.path.note_arithmetic(*variable, value);
            changed = visit_apart(merger, value, false);
            merger.knowledge.learn_result(*variable, value);
            changed |= visit(merger, rest);
        }
        Expression::Force(variable, evaluation, rest, _) => {
            merger.knowledge.learn(*variable, *evaluation);
            changed = visit(merger, rest);
        }
        Expression::Case(scrutinee, branches, _) => {
            merger.knowledge.learn(*scrutinee, Evaluation::Value);
            for branch in branches {
                changed |= visit_apart(merger, &mut branch.body, false);
            }
        }
        Expression::Join(join) => {
            merger.knowledge.open_join(join.label, &join.parameters);
            changed = visit_apart(merger, &mut join.body, false);
            merger.knowledge.close_join(join.label);
            changed |= visit(merger, &mut join.definition);
        }
        Expression::Jump(label, arguments) => merger.knowledge.jump(*label, arguments),
        Expression::Choose(alternatives) => {
            for alternative in alternatives.iter_mut() {
                changed |= visit_apart(merger, &mut alternative.code, false);
            }
            // The next round has the inner choices in normal form.
            if !changed
                && !alternatives[0].site.is_in_pattern()
                && let Some(merged) = merger.merge(alternatives)
            {
                (*expression, changed) = (merged, true);
            }
        }
        _ => expression.children_mut(|it| changed |= visit_apart(merger, it, true)),
    }
    changed
}
