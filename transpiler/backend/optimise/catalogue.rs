//! What the optimiser knows about each function, and the order in which it gets to them.

use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

use super::budget::Pool;
use super::flow::Avoided;
use super::policy::Policy;
use super::summary::Summary;
use super::traits::{Traits, find_traits};
use super::versions::Versions;
use crate::ir::{Features, Function, FunctionId, Program, Reference, Role, visit_functions};

enum State<'a> {
    Untouched,
    InProgress,
    Optimised(&'a Function),
}

struct Entry<'a> {
    source: &'a Function,
    state: State<'a>,
    traits: Traits,
    summary: Summary,
}

/// A consumer, and the producer of one of its arguments. See [`fuse`](super::fuse).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fusion {
    pub consumer: FunctionId,
    pub parameter: usize,
    pub producer: FunctionId,
}

#[derive(Default)]
pub struct Fusions {
    /// `None` for a pair that cannot be fused.
    pub fused: FxHashMap<Fusion, Option<FunctionId>>,
    /// How many functions have gone into each that was made.
    pub stages: FxHashMap<FunctionId, usize>,
}

/// See [`constants`](super::constants).
#[derive(Default)]
pub struct SharedConstants {
    /// Whether each function that has been asked about is shared. It counts as shared until that is known.
    pub verdicts: FxHashMap<FunctionId, bool>,
    /// Once this is set, the functions' roles have the verdicts.
    pub is_closed: bool,
}

impl SharedConstants {
    pub fn has(&self, id: FunctionId) -> bool {
        self.verdicts.get(&id) == Some(&true)
    }
}

/// Which time over the program this is. See [`revise`](super::revise).
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Only,
    Draft,
    /// With the first function that is new in it.
    Revision(FunctionId),
}

pub struct Catalogue<'a> {
    pub stage: Stage,
    /// Its functions have been moved out.
    pub program: Program,
    pub features: Features,
    pub policy: Policy,
    pub pool: Pool,
    pub specialisations: Versions,
    pub fusions: Fusions,
    pub shared: SharedConstants,
    /// See [`sets`](super::sets).
    pub total_versions: FxHashMap<FunctionId, FunctionId>,
    /// The functions with one call that have been unfolded there.
    pub moved: FxHashSet<FunctionId>,
    /// How many functions have been cut out of each.
    parts: FxHashMap<FunctionId, usize>,
    arena: &'a Arena<Function>,
    entries: Vec<Entry<'a>>,
    /// The functions being optimised, the innermost last.
    pub in_progress: Vec<FunctionId>,
    premature: Vec<FunctionId>,
}

impl<'a> Catalogue<'a> {
    pub fn new(mut program: Program, policy: Policy, arena: &'a Arena<Function>) -> Self {
        let (features, traits) = (Features::of(&program), find_traits(&program));
        let size = traits.iter().map(|it| it.source_size).sum();
        let functions = std::mem::take(&mut program.functions);
        let mut catalogue = Self {
            stage: Stage::Only,
            program,
            features,
            policy,
            specialisations: Versions::new(size),
            pool: Pool::for_program(size),
            fusions: Fusions::default(),
            shared: SharedConstants::default(),
            moved: FxHashSet::default(),
            parts: FxHashMap::default(),
            total_versions: FxHashMap::default(),
            arena,
            entries: Vec::new(),
            in_progress: Vec::new(),
            premature: Vec::new(),
        };
        for (function, traits) in functions.into_iter().zip(traits) {
            catalogue.add(function, traits);
        }
        catalogue
    }

    pub fn add(&mut self, source: Function, traits: Traits) -> FunctionId {
        let source = self.arena.alloc(source);
        self.entries.push(Entry {
            source,
            state: State::Untouched,
            traits,
            summary: Summary::of_demands(&source.demands),
        });
        FunctionId(self.entries.len() as u32 - 1)
    }

    /// Gives its code to a function that was added without.
    pub fn define(&mut self, id: FunctionId, source: Function) {
        let entry = &mut self.entries[id.0 as usize];
        entry.traits.source_size = source.body.size();
        entry.summary = Summary::of_demands(&source.demands);
        entry.source = self.arena.alloc(source);
    }

    /// What the next function to be added will get.
    pub fn next_id(&self) -> FunctionId {
        FunctionId(self.entries.len() as u32)
    }

    /// Returns the first of so many new numbers for parts of the function.
    pub fn take_parts(&mut self, id: FunctionId, count: usize) -> usize {
        let taken = self.parts.entry(id).or_default();
        *taken += count;
        *taken - count
    }

    fn entry(&self, id: FunctionId) -> &Entry<'a> {
        &self.entries[id.0 as usize]
    }

    /// The function as it was before it was optimised.
    pub fn source(&self, id: FunctionId) -> &'a Function {
        self.entry(id).source
    }

    pub fn traits(&self, id: FunctionId) -> Traits {
        self.entry(id).traits
    }

    /// Takes in what each function avoids.
    pub fn learn(&mut self, avoided: Vec<Avoided>) {
        for (entry, avoided) in self.entries.iter_mut().zip(avoided) {
            entry.traits.avoided = avoided;
        }
    }

    pub fn may_fork(&self, id: FunctionId) -> bool {
        self.features.searches && !self.traits(id).avoided.forks
    }

    pub fn has_actions(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.source.role == Role::Action)
    }

    /// Claims nothing until the function has been analysed.
    pub fn summary(&self, id: FunctionId) -> &Summary {
        &self.entry(id).summary
    }

    pub fn publish(&mut self, id: FunctionId, summary: Summary) {
        self.entries[id.0 as usize].summary = summary;
    }

    pub fn finish(&mut self, id: FunctionId, function: Function) {
        self.entries[id.0 as usize].state = State::Optimised(self.arena.alloc(function));
    }

    /// The optimised function, if that is there already.
    pub fn finished(&self, id: FunctionId) -> Option<&'a Function> {
        match self.entry(id).state {
            State::Optimised(function) => Some(function),
            _ => None,
        }
    }

    /// Optimises the function if that has not been done. Returns nothing while it is under way.
    pub fn optimised(&mut self, id: FunctionId) -> Option<&'a Function> {
        match self.entry(id).state {
            State::Optimised(function) => Some(function),
            State::InProgress => {
                self.premature
                    .extend(self.in_progress.last().filter(|&&caller| caller != id));
                None
            }
            State::Untouched => {
                self.entries[id.0 as usize].state = State::InProgress;
                self.in_progress.push(id);
                let function = super::optimise_function(self, id, self.source(id).clone());
                self.in_progress.pop();
                self.specialisations.charge(id, function.body.size());
                self.finish(id, function);
                self.optimised(id)
            }
        }
    }

    /// Returns the functions that the root still reaches.
    pub fn optimise_reachable(&mut self, root: FunctionId) -> Vec<FunctionId> {
        let (mut seen, mut constants) = (FxHashSet::from_iter([root]), FxHashSet::default());
        let (mut reached, mut done) = (vec![root], 0);
        while let Some(&id) = reached.get(done) {
            done += 1;
            let function = self.optimised(id).expect("nothing is under way");
            visit_functions(&self.program, &function.body, &mut constants, |reference| {
                if let Reference::Call(callee) | Reference::Partial(callee) = reference
                    && seen.insert(callee)
                {
                    reached.push(callee);
                }
            });
        }
        reached
    }

    /// The functions still in use that called one whose optimisation was under way.
    pub fn take_premature(&mut self) -> Vec<FunctionId> {
        let mut reached = FxHashSet::from_iter(self.optimise_reachable(self.program.goal));
        let mut premature = std::mem::take(&mut self.premature);
        premature.retain(|id| reached.remove(id));
        premature
    }

    pub fn into_program(self) -> Program {
        let functions = self.entries.iter().map(|entry| match entry.state {
            State::Optimised(function) => function.clone(),
            _ => Function::default(),
        });
        Program {
            functions: functions.collect(),
            ..self.program
        }
    }
}
