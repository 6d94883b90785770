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

    /// A derived `Read` or `Show` is long, and leaves most of its work to the library. The
    /// runner of `--test` reads options and writes reports. And a module may say so of itself.
    pub fn is_cold(self, function: &Function) -> bool {
        let implements = |method| function.origin.is_users && function.name.contains(method);
        function.is_cold
            || runs_tests(function)
            || implements("._impl#readsPrec#")
            || self.is_large && implements("._impl#showsPrec#")
    }
}

fn runs_tests(function: &Function) -> bool {
    const MODULES: [&str; 6] = [
        "Sprite.Properties.",
        "Test.Prop.Arguments.",
        "Test.Prop.Convert.",
        "Test.Prop.Operations.",
        "Test.Prop.Runner.",
        "Test.Prop.Tree.",
    ];
    MODULES.iter().any(|it| function.name.starts_with(it))
}

/// In the program of `--test`, makes cold what the code under test reaches only through the runner.
pub fn cool_runner(program: &mut Program) {
    if !runs_tests(&program[program.goal]) {
        return;
    }
    let is_tested = |id: &FunctionId| program[*id].origin.is_users && !runs_tests(&program[*id]);
    let mut later = Vec::from_iter(program.ids().filter(is_tested));
    let mut reached = FxHashSet::from_iter(later.iter().copied());
    let mut constants = FxHashSet::default();
    while let Some(id) = later.pop() {
        visit_functions(program, &program[id].body, &mut constants, |reference| {
            if let Reference::Call(callee) | Reference::Partial(callee) = reference
                && !runs_tests(&program[callee])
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
