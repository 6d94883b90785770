//! How much more may be inlined into one function. This is what makes the optimiser end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::Traits;
use crate::ir::FunctionId;

pub struct Budget {
    size: usize,
    trifles: usize,
    /// How often each function that could lead back to itself has been inlined.
    copies: FxHashMap<FunctionId, usize>,
    /// The hashes of the calls with closures that have been unfolded.
    trees: FxHashSet<u64>,
}

impl Budget {
    pub fn for_function(size: usize) -> Self {
        Self {
            size: 1000 + size,
            trifles: 2000 + 4 * size,
            ..Self::spent()
        }
    }

    pub fn spent() -> Self {
        Self {
            size: 0,
            trifles: 0,
            copies: FxHashMap::default(),
            trees: FxHashSet::default(),
        }
    }

    pub fn spend(&mut self, size: usize) -> bool {
        self.size
            .checked_sub(size)
            .map(|left| self.size = left)
            .is_some()
    }

    /// For a dictionary, or a function that is hardly larger than its call.
    pub fn spend_trifle(&mut self) -> bool {
        self.trifles
            .checked_sub(1)
            .map(|left| self.trifles = left)
            .is_some()
    }

    /// Inlining a recursive function can bring another call of it into view, and so on for ever.
    pub fn take_copy(&mut self, id: FunctionId, traits: Traits, most: usize) -> bool {
        if !traits.is_recursive {
            return true;
        }
        let copies = self.copies.entry(id).or_default();
        *copies += 1;
        *copies <= most
    }

    pub fn take_tree(&mut self, hash: u64) -> bool {
        self.trees.insert(hash)
    }
}
