//! Picks the case of a function that dispatches by computed goto.
//!
//! A C compiler takes every computed goto of a function to reach every label of all its tables. So a
//! function has one table: its further cases compare, or use `switch` if they are wide.

use rustc_hash::FxHashSet;

use crate::ir::{ConstructorId, Constructors, Expression, Pattern, Variable};

/// The most branches that are found by comparing.
pub const MOST_COMPARED: usize = 4;

/// The table for a type of more constructors than this has a branch for at least one in so many.
const SMALL_TYPE: usize = 64;
const SPARSEST_TABLE: usize = 16;

/// The case that gets the function's table: the first wide one, or else the first on data with fields.
/// One on a variable that is `evaluated` already has less use for it than any other.
pub fn find<'e>(
    body: &'e Expression,
    mut evaluated: Vec<Variable>,
    constructors: &Constructors,
) -> Option<&'e Expression> {
    let (mut later, mut narrow) = (vec![body], Vec::new());
    while let Some(expression) = later.pop() {
        match expression {
            Expression::Bind(result, _, rest) => {
                evaluated.push(*result);
                later.push(rest);
            }
            Expression::Let(_, _, rest)
            | Expression::LetRec(_, rest)
            | Expression::Force(_, _, rest, _) => later.push(rest),
            Expression::Join(join) => later.extend([&join.definition, &join.body]),
            Expression::Case(scrutinee, branches, _) => {
                later.extend(branches.iter().rev().map(|it| &it.body));
                let Pattern::Constructor(first) = branches[0].pattern else {
                    continue;
                };
                let mut siblings = constructors[first].siblings.clone();
                if siblings.len() > SMALL_TYPE.max(SPARSEST_TABLE * branches.len()) {
                    continue;
                }
                if branches.len() > MOST_COMPARED {
                    return Some(expression);
                }
                if siblings.any(|it| constructors[ConstructorId(it)].arity > 0) {
                    narrow.push((*scrutinee, expression));
                }
            }
            _ => {}
        }
    }
    let evaluated = FxHashSet::from_iter(evaluated);
    let evaluating = narrow.iter().find(|it| !evaluated.contains(&it.0));
    Some(evaluating.or(narrow.first())?.1)
}
