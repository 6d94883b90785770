//! Versions of a function with function values built in, or with more parameters.
//!
//! A dictionary is a function value too, so `sum <Num Int> xs` and `map <add n> xs` become
//! `sum@2 xs` and `map@2 n xs` alike. Only the closure's function is built in: what it holds is
//! still passed, and so stays shared.
//!
//! `apply (loop n) world` becomes `loop@2 n world`. That is exact where raising the arity of `loop`
//! itself would not be, since a shared `loop n` does its work, and makes its choices, once.

use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, Traits};
use crate::ir::{self, Expression, Function, FunctionId, Node, Role};

/// How deeply closures may be nested in one version.
pub const DEEPEST: usize = 8;
const MOST_PARAMETERS: usize = 16;
const MOST_FURTHER: usize = 6;
/// The most versions of one function of the source.
const MOST_VERSIONS: usize = 300;

/// An argument that is a partial application holding so many arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Closure {
    pub parameter: usize,
    pub function: FunctionId,
    pub held: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub function: FunctionId,
    pub closures: Vec<Closure>,
    pub further: usize,
}

/// Where a version comes from.
#[derive(Clone)]
struct Lineage {
    origin: FunctionId,
    /// The source functions of all that has been built in, with repeats.
    ingredients: Vec<FunctionId>,
    depth: usize,
    further: usize,
}

pub struct Table {
    versions: FxHashMap<Key, FunctionId>,
    lineages: FxHashMap<FunctionId, Lineage>,
    counts: FxHashMap<FunctionId, usize>,
    /// How much more code all versions may come to, before and after they are optimised.
    left: usize,
}

impl Table {
    /// Programs full of monad transformers use about half of what their size allows them.
    pub fn new(program_size: usize) -> Self {
        let left = 10_000 + 6 * program_size;
        Self {
            versions: FxHashMap::default(),
            lineages: FxHashMap::default(),
            counts: FxHashMap::default(),
            left,
        }
    }

    /// Counts code of this size against the limit, if it is a version's.
    pub fn charge(&mut self, id: FunctionId, size: usize) {
        if self.lineages.contains_key(&id) {
            self.left = self.left.saturating_sub(size);
        }
    }

    fn lineage(&self, id: FunctionId) -> Lineage {
        let own = || Lineage {
            origin: id,
            ingredients: Vec::new(),
            depth: 0,
            further: 0,
        };
        self.lineages.get(&id).cloned().unwrap_or_else(own)
    }

    /// Whether a closure may be built into a function. One that wraps its own kind again and again
    /// is being accumulated, as a continuation is, and would never stop growing.
    pub fn admits(&self, function: FunctionId, closure: FunctionId) -> bool {
        const MOST_INGREDIENTS: usize = 24;
        let (own, inner) = (self.lineage(function), self.lineage(closure));
        let repeats = inner
            .ingredients
            .iter()
            .filter(|&&it| it == inner.origin)
            .count();
        inner.depth < DEEPEST
            && repeats < 2
            && own.ingredients.len() + inner.ingredients.len() < MOST_INGREDIENTS
    }
}

fn derive(source: &Function, key: &Key) -> Function {
    let mut function = source.clone();
    let mut parameters = Vec::new();
    let mut closures = Vec::new();
    for (index, &parameter) in source.parameters.iter().enumerate() {
        match key
            .closures
            .iter()
            .find(|closure| closure.parameter == index)
        {
            Some(closure) => {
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
        || *count >= MOST_VERSIONS;
    if key.closures.is_empty() && key.further == 0
        || is_too_much
        || table.left == 0
        || source.role == Role::Bulk
    {
        return None;
    }
    *count += 1;
    for closure in &key.closures {
        let inner = table.lineage(closure.function);
        lineage.depth = lineage.depth.max(inner.depth + 1);
        lineage
            .ingredients
            .extend(inner.ingredients.into_iter().chain([inner.origin]));
    }
    let chooses = traits.chooses
        || key
            .closures
            .iter()
            .any(|it| catalogue.traits(it.function).chooses);
    let id = catalogue.add(derive(source, &key), Traits { chooses, ..traits });
    catalogue.specialisations.lineages.insert(id, lineage);
    catalogue.specialisations.versions.insert(key, id);
    catalogue.specialisations.charge(id, traits.source_size);
    Some(id)
}
