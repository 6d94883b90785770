//! How often C uses each variable, and which need a place in it.

use rustc_hash::FxHashSet;

use crate::ir::{self, Expression, Node, QuickLoop, Variable};
use crate::prepare::records::RECORD;

/// The bindings of an expression, if they are so many that a table builds them.
pub fn as_large_group(expression: &Expression) -> Option<&[(Variable, Node)]> {
    match expression {
        Expression::LetRec(bindings, _) if bindings.len() >= ir::LARGE_GROUP => Some(bindings),
        _ => None,
    }
}

/// By variable. The uses that a large group makes of its own nodes are in its table, and do not count.
pub fn count(
    variables: usize,
    body: &Expression,
    quick_loop: Option<&QuickLoop>,
    has_record: bool,
) -> Vec<u32> {
    let mut counts = vec![0; variables];
    let parts = quick_loop.into_iter().flat_map(QuickLoop::parts);
    for code in parts.map(|it| &it.body).chain([body]) {
        code.walk(&mut |expression| {
            let group = as_large_group(expression).unwrap_or_default();
            let inner = FxHashSet::from_iter(group.iter().map(|&(bound, _)| bound));
            expression.uses(|used| counts[used.index()] += u32::from(!inner.contains(&used)));
        });
    }
    if has_record {
        counts[RECORD.index()] += 1;
    }
    counts
}

/// In order: all but the unused fields of a match, and the nodes that only their table knows.
pub fn locals(parameters: &[Variable], body: &Expression, use_counts: &[u32]) -> Vec<Variable> {
    let mut locals = parameters.to_vec();
    body.walk(&mut |expression| match expression {
        Expression::Join(join) => locals.extend(&join.parameters),
        _ => expression.binders(|&bound| {
            let is_assigned =
                as_large_group(expression).is_none() && !matches!(expression, Expression::Case(..));
            if is_assigned || use_counts[bound.index()] > 0 {
                locals.push(bound);
            }
        }),
    });
    locals.sort();
    locals.dedup();
    locals
}
