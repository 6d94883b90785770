//! Optimises a program with choices or variables a second time, once it is known where they are.
//!
//! Several passes assume less where a choice or a variable may come. At first that is everywhere. Then
//! those go that only made rules overlap, stood in a functional pattern, or lay in the unused methods of
//! a dictionary; and the code is first-order enough to follow the [`flow`] of the others.
//!
//! Fusion waits for the second time, since one pair that is fused keeps others from it. Only what it
//! makes may inline then, so the program does not grow twice.

use typed_arena::Arena;

use super::budget::Budget;
use super::catalogue::{Catalogue, Stage};
use super::policy::Policy;
use super::{Effort, flow, rewrite_from, settle};
use crate::ir::{self, Expression, Features, Node, Program};

pub fn revise(mut program: Program, policy: Policy) -> Program {
    if let Some(merged) = with_patterns_as_rules(&program).map(|it| merge_rules(it, policy))
        && !Features::of(&merged).searches
    {
        program = merged;
    }
    let (arena, avoided, goal) = (Arena::new(), flow::analyse(&program), program.goal);
    let mut catalogue = Catalogue::new(program, policy, &arena);
    catalogue.stage = Stage::Revision(catalogue.next_id());
    catalogue.specialisations.left = 0;
    catalogue.learn(avoided);
    rewrite_from(catalogue, goal)
}

/// The program with the choices of its patterns as ordinary ones, if it has no others. Should they all
/// go, no argument can fork, and the order that they kept cannot be seen.
fn with_patterns_as_rules(program: &Program) -> Option<Program> {
    let is_other = |it: &Expression| {
        let mut found = false;
        it.nodes(|node| {
            found |= matches!(node, Node::Choice(choice) if !choice.site.is_in_pattern())
        });
        found
    };
    let features = Features::of(program);
    if !features.searches
        || features.free_variables
        || features.encapsulates
        || program.functions.iter().any(|it| it.body.any(is_other))
    {
        return None;
    }
    let mut program = program.clone();
    for function in &mut program.functions {
        function.body.walk_mut(&mut |expression| {
            if let Expression::Let(_, Node::Choice(choice), _) = expression {
                choice.site = choice.site.function().for_fork();
            }
        });
    }
    Some(program)
}

fn merge_rules(program: Program, policy: Policy) -> Program {
    let (arena, order) = (Arena::new(), ir::callees_first(&program));
    let mut catalogue = Catalogue::new(program, policy, &arena);
    catalogue.shared.is_closed = true;
    for id in order {
        let (function, budget) = (catalogue.source(id).clone(), &mut Budget::default());
        let function = settle(&mut catalogue, id, function, Effort::Unfold, budget);
        catalogue.finish(id, function);
    }
    ir::keep_reachable(catalogue.into_program())
}
