//! What the optimiser knows about each function, and the order in which it gets to them.

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;
use typed_arena::Arena;

use super::budget::Pool;
use super::growth::{Parameters, growing_parameters};
use super::policy::Policy;
use super::strictness::Summary;
use super::{constants, fuse, specialise};
use crate::ir::{
    Constant, ConstantId, Expression, Features, Function, FunctionId, Node, Program, Reference,
    Role,
};

/// The goal counts as passed around, so that it is not moved into a caller.
pub const GOAL_USES: usize = 2;

enum State<'a> {
    Untouched,
    InProgress,
    Optimised(&'a Function),
}

/// Facts that guide the optimiser's choices. None of them bears on what a program means.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub source_size: usize,
    /// How often the source of the program calls it, and applies it partially.
    pub calls: usize,
    pub partials: usize,
    /// Whether it lies on a cycle of calls and closures. Cycles through a dictionary do not count.
    pub is_recursive: bool,
    /// Whether calling it can make a choice.
    pub chooses: bool,
    /// Whether it is the goal, or has one call, in a function that runs once.
    pub runs_once: bool,
    pub growing: Parameters,
}

struct Entry<'a> {
    source: &'a Function,
    state: State<'a>,
    traits: Traits,
    summary: Summary,
}

pub struct Catalogue<'a> {
    /// Its functions have been moved out.
    pub program: Program,
    pub features: Features,
    pub policy: Policy,
    pub pool: Pool,
    pub specialisations: specialise::Table,
    pub fusions: fuse::Table,
    pub shared: constants::Table,
    /// The functions with one call that have been unfolded there.
    pub moved: FxHashSet<FunctionId>,
    arena: &'a Arena<Function>,
    entries: Vec<Entry<'a>>,
    /// The functions being optimised, the innermost last.
    pub in_progress: Vec<FunctionId>,
    premature: Vec<FunctionId>,
}

/// Visits what an expression refers to, and the functions in those constants that are not in `seen`.
pub fn visit_functions(
    program: &Program,
    body: &Expression,
    seen: &mut FxHashSet<ConstantId>,
    mut visit: impl FnMut(Reference),
) {
    let mut constants = Vec::new();
    body.references(|reference| match reference {
        Reference::Constant(constant) => constants.push(constant),
        function => visit(function),
    });
    while let Some(id) = constants.pop() {
        if seen.insert(id) {
            if let Constant::Partial(function, _) = program.constants[id] {
                visit(Reference::Partial(function));
            }
            constants.extend(program.constants[id].fields());
        }
    }
}

pub fn makes_choice(body: &Expression) -> bool {
    body.any(|expression| {
        let mut found = false;
        expression.nodes(|node| found |= matches!(node, Node::Choice(_) | Node::Free));
        found
    })
}

pub fn find_traits(program: &Program) -> Vec<Traits> {
    let mut traits = vec![Traits::default(); program.functions.len()];
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = program.ids().map(|_| graph.add_node(())).collect();
    traits[program.goal.0 as usize].partials += GOAL_USES;
    for (index, function) in program.functions.iter().enumerate() {
        traits[index].source_size = function.body.size();
        traits[index].chooses = makes_choice(&function.body);
        visit_functions(
            program,
            &function.body,
            &mut FxHashSet::default(),
            |reference| {
                let (Reference::Call(callee) | Reference::Partial(callee)) = reference else {
                    return;
                };
                let counts = &mut traits[callee.0 as usize];
                match reference {
                    Reference::Call(_) => counts.calls += 1,
                    _ => counts.partials += 1,
                }
                if program[callee].role != Role::Dictionary {
                    graph.add_edge(nodes[index], nodes[callee.0 as usize], ());
                }
            },
        );
    }
    for (traits, growing) in traits.iter_mut().zip(growing_parameters(program)) {
        traits.growing = growing;
    }
    let goal = program.goal.0 as usize;
    let is_unused = (traits[goal].calls, traits[goal].partials) == (0, GOAL_USES);
    let mut once = Vec::from_iter(is_unused.then_some(goal));
    while let Some(index) = once.pop() {
        traits[index].runs_once = true;
        let callees = graph.neighbors(nodes[index]).map(|it| it.index());
        once.extend(callees.filter(|&it| (traits[it].calls, traits[it].partials) == (1, 0)));
    }
    // Callees come before their callers.
    for component in tarjan_scc(&graph) {
        let is_recursive = component.len() > 1 || graph.contains_edge(component[0], component[0]);
        let reached = component
            .iter()
            .flat_map(|&node| graph.neighbors(node).chain([node]));
        let chooses = reached.into_iter().any(|node| traits[node.index()].chooses);
        for node in component {
            traits[node.index()].is_recursive = is_recursive;
            traits[node.index()].chooses = chooses;
        }
    }
    traits
}

impl<'a> Catalogue<'a> {
    pub fn new(mut program: Program, policy: Policy, arena: &'a Arena<Function>) -> Self {
        let (features, traits) = (Features::of(&program), find_traits(&program));
        let size = traits.iter().map(|it| it.source_size).sum();
        let functions = std::mem::take(&mut program.functions);
        let mut catalogue = Self {
            program,
            features,
            policy,
            specialisations: specialise::Table::new(size),
            pool: Pool::for_program(size),
            fusions: fuse::Table::default(),
            shared: constants::Table::default(),
            moved: FxHashSet::default(),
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
