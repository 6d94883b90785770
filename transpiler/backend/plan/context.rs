//! What is decided for the whole program before any of its functions is planned.

use super::variants::Variants;
use crate::ir::{Features, FunctionId, Program};
use crate::prepare::ForkSites;

pub struct Context<'a> {
    pub program: &'a Program,
    pub features: Features,
    pub fork_sites: ForkSites,
    pub variants: Variants,
    pub is_quick: bool,
}

impl<'a> Context<'a> {
    pub fn of(program: &'a Program, is_quick: bool) -> Self {
        let features = Features::of(program);
        Self {
            program,
            features,
            fork_sites: ForkSites::new(program, features),
            variants: Variants::of(program, features),
            is_quick,
        }
    }

    /// Whether the function's code should be small rather than fast.
    pub fn is_compact(&self, id: FunctionId) -> bool {
        self.is_quick || self.program[id].is_cold
    }
}
