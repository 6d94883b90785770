//! How much code the optimiser may make, and which code it keeps small.
//!
//! A function may have a few versions for each place that uses it, so all versions together grow with
//! the program and no faster. A small program can afford many more. The steps between sizes are few
//! and wide, since crossing one changes every unit.

use rustc_hash::FxHashSet;

use super::traits::Traits;
use crate::ir::{Function, FunctionId, Program, Reference, visit_functions};

/// In expressions, as lowered. A line of Curry has about two, and derived instances add many.
const LARGEST_SMALL: usize = 4_000;
const LARGEST_MEDIUM: usize = 12_000;

#[derive(Clone, Copy)]
pub struct Policy {
    spare_versions: usize,
    versions_per_use: usize,
    is_large: bool,
}

impl Policy {
    pub fn of(program: &Program, is_quick: bool) -> Self {
        let size: usize = program.functions.iter().map(|it| it.body.size()).sum();
        let (spare_versions, versions_per_use) = match size {
            ..=LARGEST_SMALL => (300, 0),
            _ if size <= LARGEST_MEDIUM => (16, 2),
            _ if is_quick => (1, 1),
            _ => (4, 2),
        };
        Self {
            spare_versions,
            versions_per_use,
            is_large: size > LARGEST_MEDIUM,
        }
    }

    /// Of one function of the source.
    pub fn most_versions(self, traits: Traits) -> usize {
        self.spare_versions + self.versions_per_use * (traits.calls + traits.partials)
    }

    pub fn is_cold(self, function: &Function) -> bool {
        function.is_cold || function.origin.is_harness || self.is_large && function.is_cold_if_large
    }
}

/// In a program that runs tests, makes cold what the code under test reaches only through the harness.
pub fn cool_harness(program: &mut Program) {
    if !program[program.goal].origin.is_harness {
        return;
    }
    let is_tested =
        |&id: &FunctionId| program[id].origin.is_users && !program[id].origin.is_harness;
    let mut later = Vec::from_iter(program.ids().filter(is_tested));
    let mut reached = FxHashSet::from_iter(later.iter().copied());
    let mut constants = FxHashSet::default();
    while let Some(id) = later.pop() {
        visit_functions(program, &program[id].body, &mut constants, |reference| {
            if let Reference::Call(callee) | Reference::Partial(callee) = reference
                && !program[callee].origin.is_harness
                && reached.insert(callee)
            {
                later.push(callee);
            }
        });
    }
    for id in program.ids().filter(|it| !reached.contains(it)) {
        program[id].is_cold = true;
    }
}
