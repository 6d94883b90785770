//! What the source of a program tells of each function, before any is optimised.

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use super::flow::Avoided;
use super::growth::{Parameters, growing_parameters};
use crate::ir::{Expression, Program, Reference, Role, visit_functions};

/// The goal counts as passed around, so that it is not moved into a caller.
pub const GOAL_USES: usize = 2;

/// Facts that guide the optimiser's choices. But for the last, none bears on what a program means.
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
    /// It holds only for the calls that the program makes, so a new function
    /// cannot simply take it over.
    pub avoided: Avoided,
}

pub fn makes_choice(body: &Expression) -> bool {
    body.any(Expression::chooses)
}

/// For each function, whether it can make a choice or a variable.
pub fn choosing(program: &Program) -> Vec<bool> {
    find_traits(program).iter().map(|it| it.chooses).collect()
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
