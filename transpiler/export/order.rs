//! The order in which a type's variables get the letters `a`, `b` and so on.

use rustc_hash::FxHashSet;
use sprite_check::types::{Constraint, Type, occurrences};

/// The first `known`, which are a class's or an instance's; then those of the body as they occur; and
/// last those that only the context has.
pub fn variables_in_order(known: usize, context: &[Constraint], body: &Type) -> Vec<u32> {
    let types = [body]
        .into_iter()
        .chain(context.iter().flat_map(|it| &it.arguments));
    let mut seen = FxHashSet::default();
    let all = (0..known as u32).chain(occurrences(types));
    all.filter(|&it| seen.insert(it)).collect()
}
