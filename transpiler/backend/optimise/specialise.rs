//! Versions of a function with function values built in, or with more parameters.
//!
//! A dictionary is a function value too, so `sum <Num Int> xs` and `map <add n> xs` become
//! `sum@2 xs` and `map@2 n xs` alike. Only the closure's function is built in: what it holds is
//! still passed, and so stays shared.
//!
//! `apply (loop n) world` becomes `loop@2 n world`. That is exact where raising the arity of `loop`
//! itself would not be, since a shared `loop n` does its work, and makes its choices, once.

use std::ops::Range;

use super::catalogue::Catalogue;
use super::flow::Avoided;
use super::growth::{FURTHER, Parameters};
use super::traits::Traits;
use super::versions::{Closure, Key};
use crate::ir;
use crate::ir::{Expression, Function, FunctionId, Node, Role};

/// How deeply closures may be nested in one version.
pub const DEEPEST: usize = 8;
const MOST_PARAMETERS: usize = 16;
const MOST_FURTHER: usize = 6;

/// Whether a closure may be built into a function. One that wraps its own kind again and again is
/// being accumulated, even where [`growth`](super::growth) cannot see that.
pub fn admits(catalogue: &Catalogue, function: FunctionId, closure: FunctionId) -> bool {
    const MOST_INGREDIENTS: usize = 24;
    let table = &catalogue.specialisations;
    let (own, inner) = (table.lineage(function), table.lineage(closure));
    let repeats = inner.ingredients.iter().filter(|&&it| it == inner.origin);
    inner.depth < DEEPEST
        && repeats.count() < 2
        && own.ingredients.len() + inner.ingredients.len() < MOST_INGREDIENTS
}

/// The parameters of a version that grow: its function's, and those that its closures hold.
fn growing(catalogue: &Catalogue, key: &Key) -> Parameters {
    let of = |function, range: Range<usize>| {
        let growing = catalogue.traits(function).growing;
        range.map(move |index| growing.has(index))
    };
    let parameters = 0..catalogue.source(key.function).arity() + FURTHER;
    let in_version = |index| match key.closures.iter().find(|it| it.parameter == index) {
        Some(closure) => of(closure.function, 0..closure.held),
        None => of(key.function, index..index + 1),
    };
    parameters.flat_map(in_version).collect()
}

fn derive(catalogue: &Catalogue, key: &Key) -> Function {
    let source = catalogue.source(key.function);
    let mut function = source.clone();
    function.origin = source.origin.with(source.origin, key.further);
    let mut parameters = Vec::new();
    let mut closures = Vec::new();
    for (index, &parameter) in source.parameters.iter().enumerate() {
        match key
            .closures
            .iter()
            .find(|closure| closure.parameter == index)
        {
            Some(closure) => {
                let built_in = catalogue.source(closure.function).origin;
                function.origin = function.origin.with(built_in, index << 16 | closure.held);
                let held = function.variables.several(closure.held);
                closures.push((parameter, Node::Partial(closure.function, ir::atoms(&held))));
                parameters.extend(held);
            }
            None => parameters.push(parameter),
        }
    }
    function.body = Expression::lets(closures, function.body);
    if key.further > 0 {
        let further = function.variables.several(key.further);
        function.body = Expression::Apply(Box::new(function.body), ir::atoms(&further));
        parameters.extend(further);
    }
    Function {
        parameters,
        ..function
    }
}

/// Returns nothing if the key asks for no change, or for too much.
pub fn version(catalogue: &mut Catalogue, key: Key) -> Option<FunctionId> {
    let (source, traits) = (
        catalogue.source(key.function),
        catalogue.traits(key.function),
    );
    let table = &mut catalogue.specialisations;
    if let Some(&known) = table.versions.get(&key) {
        return Some(known);
    }
    let arity = source.arity() - key.closures.len()
        + key.closures.iter().map(|it| it.held).sum::<usize>()
        + key.further;
    let mut lineage = table.lineage(key.function);
    lineage.further += key.further;
    let count = table.counts.entry(lineage.origin).or_default();
    let is_too_much = arity > MOST_PARAMETERS.max(source.arity())
        || lineage.further > MOST_FURTHER
        || *count >= catalogue.policy.most_versions(traits)
        || source.is_cold;
    if key.closures.is_empty() && key.further == 0
        || is_too_much
        || table.left == 0
        || source.role == Role::Bulk
    {
        return None;
    }
    for closure in &key.closures {
        let inner = table.lineage(closure.function);
        lineage.depth = lineage.depth.max(inner.depth + 1);
        lineage
            .ingredients
            .extend(inner.ingredients.into_iter().chain([inner.origin]));
    }
    lineage.ingredients.sort();
    lineage.parent = catalogue.in_progress.last().copied();
    if !key.closures.is_empty() && table.embeds_an_ancestor(&lineage) {
        return None;
    }
    *table.counts.entry(lineage.origin).or_default() += 1;
    let growing = growing(catalogue, &key);
    // Few methods of a dictionary are used, and every instance of `Data` has one that chooses.
    let brings_choice = |closure: &Closure| {
        catalogue.traits(closure.function).chooses
            && (arity > 0 || catalogue.source(closure.function).role != Role::Dictionary)
    };
    let chooses = traits.chooses || key.closures.iter().any(brings_choice);
    let id = catalogue.add(
        derive(catalogue, &key),
        Traits {
            chooses,
            growing,
            avoided: Avoided::default(),
            ..traits
        },
    );
    catalogue.specialisations.lineages.insert(id, lineage);
    catalogue.specialisations.versions.insert(key, id);
    catalogue.specialisations.charge(id, traits.source_size);
    Some(id)
}
