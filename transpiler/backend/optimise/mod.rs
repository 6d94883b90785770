//! The whole-program optimiser.
//!
//! It works on demand, starting from the goal: a function is optimised when another wants to call
//! it, so dictionaries and generic functions that specialisation makes needless cost no time. Each
//! function goes through rounds of [`simplify`] and [`sink`] until nothing changes.
//!
//! Every pass keeps these:
//!
//! - A bound expression is never copied to where it could be evaluated twice, two equal ones are
//!   never merged, and none leaves or enters a function. That is call-time choice. Only what is
//!   [proved deterministic](determinism) serves several calls.
//! - Evaluations that can fail, fork, wait, raise or not end stay in their order. Only [`rules`] moves
//!   one above a choice, where both alternatives need it.

mod accumulate;
mod alternatives;
mod budget;
mod catalogue;
mod constants;
mod determinism;
mod eager;
mod equations;
mod fall_through;
mod flatten;
mod flow;
mod fold;
mod fuse;
mod generators;
mod growth;
mod guards;
mod hoist;
mod joins;
mod literals;
mod nested_results;
mod outline;
mod parameters;
mod patterns;
mod peel;
mod perform;
mod policy;
mod revise;
mod rules;
mod sets;
mod sharing;
mod simplify;
mod sink;
mod specialise;
mod strictness;
mod summary;
mod traits;
mod try_early;
mod unpack;
mod values;
mod versions;

use budget::Budget;
use catalogue::{Catalogue, Stage};
use policy::Policy;
use rustc_hash::FxHashSet;
use typed_arena::Arena;

use crate::ir;
use crate::ir::{Expression, Features, Function, FunctionId, Program, Role, Visibility};

/// Rewriting stops here even if it has not settled.
const MOST_ROUNDS: usize = 60;
/// Each run of [`unpack`] goes one record deeper.
const MOST_UNPACKINGS: usize = 6;

/// How far a round goes with the calls that it meets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    /// Inlines what needs no optimising first. This resolves dictionaries, which must come before
    /// a callee is specialised to them.
    Unfold,
    /// Specialises and optimises callees, and inlines the small ones.
    Specialise,
    /// Also specialises the partial applications that are left, and fuses producers into consumers.
    Finish,
}

pub fn optimise(mut program: Program, is_quick: bool) -> Program {
    let policy = Policy::of(&program, is_quick);
    for function in &mut program.functions {
        function.is_cold = policy.is_cold(function);
    }
    program = polish(rewrite(program, policy), policy);
    determinism::unshare_unproved(&mut program);
    try_early::try_early(&mut program);
    program
}

/// The passes that need to see every call that is left.
fn polish(mut program: Program, policy: Policy) -> Program {
    policy::cool_harness(&mut program);
    // A trace must show the guard that fails, and not the predicate.
    if Features::of(&program).searches && program.observation != Some(ir::Observation::Trace) {
        let chooses = traits::choosing(&program);
        guards::fail_early(&mut program, &chooses);
        program = ir::keep_reachable(program);
    }
    program = spare_records(program, policy);
    let mut changed = FxHashSet::from_iter(parameters::remove_needless(&mut program));
    changed.extend(hoist::hoist(&mut program));
    changed.extend(accumulate::accumulate(&mut program));
    changed.extend(sets::lighten(&mut program));
    // An observer shows calls as they were written.
    if Features::of(&program).searches && program.observation.is_none() {
        let chooses = traits::choosing(&program);
        changed.extend(generators::move_tests(&mut program, &chooses));
    }
    let (arena, ids) = (Arena::new(), program.ids());
    let mut catalogue = Catalogue::new(program, policy, &arena);
    catalogue.shared.is_closed = true;
    for id in ids {
        let mut function = catalogue.source(id).clone();
        let has_compiled = !function.is_cold
            && equations::compile(&mut function, &mut catalogue.program.constants);
        let mut tidy = |function| {
            settle(
                &mut catalogue,
                id,
                function,
                Effort::Unfold,
                &mut Budget::default(),
            )
        };
        if has_compiled || changed.contains(&id) {
            function = tidy(function);
        }
        if function.is_cold {
            flatten::flatten(&mut function.body);
        } else if function.visibility != Visibility::Kept && peel::peel(id, &mut function) {
            function = tidy(function);
        }
        catalogue.finish(id, function);
    }
    ir::keep_reachable(catalogue.into_program())
}

/// Each of these passes brings more for the others into view.
fn spare_records(mut program: Program, policy: Policy) -> Program {
    for _ in 0..MOST_UNPACKINGS {
        let first_worker = program.functions.len();
        let findings = values::find(&program);
        let mut changed = FxHashSet::from_iter(eager::run_eagerly(&mut program, &findings));
        // An observer must see each call once, and with the arguments of the source.
        if program.observation.is_none() {
            changed.extend(nested_results::flatten_results(&mut program, &findings));
            changed.extend(unpack::unpack(&mut program));
        }
        if changed.is_empty() {
            break;
        }
        let (arena, ids) = (Arena::new(), Vec::from_iter(program.ids()));
        let mut catalogue = Catalogue::new(program, policy, &arena);
        catalogue.shared.is_closed = true;
        // The workers come first, so that their callers know their demands.
        let (others, workers) = ids.split_at(first_worker);
        for &id in workers.iter().chain(others) {
            let (mut function, budget) = (catalogue.source(id).clone(), &mut Budget::default());
            if changed.contains(&id) {
                function = settle(&mut catalogue, id, function, Effort::Unfold, budget);
            }
            if id.0 as usize >= first_worker {
                function = meet_demands(&mut catalogue, id, function, Effort::Unfold, budget);
            }
            catalogue.finish(id, function);
        }
        program = ir::keep_reachable(catalogue.into_program());
    }
    program
}

fn rewrite(program: Program, policy: Policy) -> Program {
    let arena = Arena::new();
    let source_goal = program.goal;
    let mut catalogue = Catalogue::new(program, policy, &arena);
    let is_draft = catalogue.features.searches;
    if is_draft {
        catalogue.stage = Stage::Draft;
    }
    let goal = perform::apply_goal(&mut catalogue, source_goal);
    let program = rewrite_from(catalogue, goal);
    match is_draft {
        true => revise::revise(program, policy),
        false => program,
    }
}

fn rewrite_from(mut catalogue: Catalogue, goal: FunctionId) -> Program {
    catalogue.program.goal = goal;
    catalogue.optimise_reachable(goal);
    // A function in a cycle was optimised before the demands of the others were known.
    for id in catalogue.take_premature() {
        let function = catalogue
            .optimised(id)
            .expect("it has been optimised")
            .clone();
        let function = optimise_function(&mut catalogue, id, function);
        catalogue.finish(id, function);
    }
    let reached = catalogue.optimise_reachable(goal);
    let shared = constants::find_all(&mut catalogue, reached);
    let mut program = catalogue.into_program();
    for id in shared {
        program[id].role = Role::Constant;
    }
    ir::keep_reachable(program)
}

fn optimise_function(
    catalogue: &mut Catalogue,
    id: FunctionId,
    mut function: Function,
) -> Function {
    let mut budget = match catalogue.stage {
        Stage::Revision(first_new) if id < first_new => Budget::default(),
        _ => Budget::for_function(function.body.size(), &catalogue.pool),
    };
    if function.is_cold {
        return settle(catalogue, id, function, Effort::Unfold, &mut budget);
    }
    function = settle(catalogue, id, function, Effort::Finish, &mut budget);
    meet_demands(catalogue, id, function, Effort::Finish, &mut budget)
}

/// Knowing its own demands lets a function evaluate the arguments of its recursive calls.
fn meet_demands(
    catalogue: &mut Catalogue,
    id: FunctionId,
    mut function: Function,
    effort: Effort,
    budget: &mut Budget,
) -> Function {
    for _ in 0..2 {
        let summary = strictness::analyse(catalogue, id, &function);
        let is_news = summary.demands != function.demands;
        function.demands.clone_from(&summary.demands);
        catalogue.publish(id, summary);
        if !is_news {
            break;
        }
        function.body = Expression::after_demands(
            &function.demands,
            &ir::atoms(&function.parameters),
            function.body,
        );
        function = settle(catalogue, id, function, effort, budget);
    }
    function
}

/// The result is in normal form: its last round has only tidied.
fn settle(
    catalogue: &mut Catalogue,
    id: FunctionId,
    mut function: Function,
    most_effort: Effort,
    budget: &mut Budget,
) -> Function {
    let mut effort = Effort::Unfold;
    for _ in 0..MOST_ROUNDS {
        let mut changed;
        (function, changed) = simplify::simplify(catalogue, id, &function, effort, budget);
        changed |= sink::sink(catalogue, id, &mut function);
        changed |= fall_through::jump(&mut function);
        changed |= joins::split(&mut function);
        // Before its calls are specialised, a pattern is still as it was written.
        if effort == Effort::Unfold && most_effort > effort && !changed {
            changed = patterns::compile(catalogue, id, &mut function);
        }
        if effort == most_effort && !changed && !function.is_cold {
            changed = rules::merge(catalogue, id, &mut function)
                || effort == Effort::Finish
                    && (fuse::fuse(catalogue, &mut function.body)
                        || sets::call_directly(catalogue, &mut function));
        }
        effort = match (changed, effort) {
            (true, _) => Effort::Unfold,
            _ if effort == most_effort => return function,
            (false, Effort::Unfold) => Effort::Specialise,
            (false, _) => Effort::Finish,
        };
    }
    simplify::simplify(
        catalogue,
        id,
        &function,
        Effort::Unfold,
        &mut Budget::default(),
    )
    .0
}
