//! The versions that [`specialise`](super::specialise) has made, and what each comes from.

use rustc_hash::FxHashMap;

use crate::ir::FunctionId;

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
pub struct Lineage {
    pub origin: FunctionId,
    /// The source functions of all that has been built in, with repeats, in order.
    pub ingredients: Vec<FunctionId>,
    pub depth: usize,
    pub further: usize,
    /// The function that was being optimised when this one was asked for.
    pub parent: Option<FunctionId>,
}

pub struct Versions {
    pub versions: FxHashMap<Key, FunctionId>,
    pub lineages: FxHashMap<FunctionId, Lineage>,
    pub counts: FxHashMap<FunctionId, usize>,
    /// How much more code all versions may come to, before and after they are optimised.
    pub left: usize,
}

impl Versions {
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

    pub fn lineage(&self, id: FunctionId) -> Lineage {
        let own = || Lineage {
            origin: id,
            ingredients: Vec::new(),
            depth: 0,
            further: 0,
            parent: None,
        };
        self.lineages.get(&id).cloned().unwrap_or_else(own)
    }

    /// Whether a version of this lineage would hold all that one of its ancestors holds, and more. Such a
    /// chain need never end: this is the *whistle* of supercompilers.
    pub fn embeds_an_ancestor(&self, new: &Lineage) -> bool {
        let parent = |lineage: &Lineage| self.lineages.get(&lineage.parent?);
        let mut earlier = std::iter::successors(parent(new), |it| parent(it));
        earlier.any(|old| {
            // Both are in order.
            let mut rest = new.ingredients.iter();
            old.origin == new.origin
                && (1..new.ingredients.len()).contains(&old.ingredients.len())
                && old
                    .ingredients
                    .iter()
                    .all(|it| rest.any(|other| other == it))
        })
    }
}
