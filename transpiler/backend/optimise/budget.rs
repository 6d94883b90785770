//! How much more may be inlined into one function. This is what makes the optimiser end.
//!
//! A function has a share of its own, which goes with its size. It may draw more from a pool that goes
//! with the program's, so inlining as a whole is linear too.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::traits::Traits;
use crate::ir::FunctionId;

#[derive(Clone, Default)]
pub struct Pool(Rc<Cell<usize>>);

impl Pool {
    pub fn for_program(size: usize) -> Self {
        Self(Rc::new(Cell::new(10_000 + 3 * size)))
    }
}

#[derive(Default)]
struct Allowance {
    own: usize,
    /// The most that it may still draw from the pool.
    credit: usize,
}

impl Allowance {
    fn spend(&mut self, amount: usize, Pool(pool): &Pool) -> bool {
        let drawn = amount.saturating_sub(self.own);
        if drawn > self.credit.min(pool.get()) {
            return false;
        }
        self.own -= amount - drawn;
        self.credit -= drawn;
        pool.set(pool.get() - drawn);
        true
    }
}

/// By default it is spent.
#[derive(Default)]
pub struct Budget {
    pool: Pool,
    size: Allowance,
    trifles: Allowance,
    /// How often each function that could lead back to itself has been inlined.
    copies: FxHashMap<FunctionId, usize>,
    /// The hashes of the calls with closures that have been unfolded.
    trees: FxHashSet<u64>,
}

impl Budget {
    pub fn for_function(size: usize, pool: &Pool) -> Self {
        Self {
            pool: pool.clone(),
            size: Allowance {
                own: 30 + size,
                credit: 970,
            },
            trifles: Allowance {
                own: 10 + 4 * size,
                credit: 1990,
            },
            ..Self::default()
        }
    }

    pub fn spend(&mut self, size: usize) -> bool {
        self.size.spend(size, &self.pool)
    }

    /// For a dictionary, or a function that is hardly larger than its call.
    pub fn spend_trifle(&mut self) -> bool {
        self.trifles.spend(1, &self.pool)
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
