//! Optimises a program again, if it has turned out to search less than its source seemed to.
//!
//! Several passes assume less where there are choices and variables. Those that only made rules
//! overlap or stood in a functional pattern, or that lay in the unused methods of a dictionary, are gone
//! after the first time.

use super::policy::Policy;
use super::rewrite;
use crate::ir::{Expression, Features, Node, Program};

/// The program with the choices of its patterns as ordinary ones, if it has no others. Should they all
/// go, no argument can fork, and the order that they kept cannot be seen.
fn with_patterns_as_rules(program: &Program) -> Option<Program> {
    let features = Features::of(program);
    let is_other = |it: &Expression| {
        let mut found = false;
        it.nodes(|node| {
            found |= matches!(node, Node::Choice(choice) if !choice.site.is_in_pattern())
        });
        found
    };
    let has_others = features.free_variables
        || features.encapsulates
        || program.functions.iter().any(|it| it.body.any(is_other));
    (features.searches && !has_others).then(|| {
        let mut program = program.clone();
        for function in &mut program.functions {
            function.body.walk_mut(&mut |expression| {
                expression.nodes_mut(|node| {
                    if let Node::Choice(choice) = node {
                        choice.site = choice.site.function().for_fork();
                    }
                })
            });
        }
        program
    })
}

/// `written` is what the source seemed to use.
pub fn revise(mut program: Program, written: Features, policy: Policy) -> Program {
    if let Some(merged) = with_patterns_as_rules(&program).map(|it| merge_rules(it, policy))
        && !Features::of(&merged).searches
    {
        program = merged;
    }
    match Features::of(&program).searches_less_than(written) {
        true => rewrite(program, policy),
        false => program,
    }
}

/// Inlines nothing.
fn merge_rules(program: Program, policy: Policy) -> Program {
    let (arena, order) = (
        typed_arena::Arena::new(),
        crate::ir::callees_first(&program),
    );
    let mut catalogue = super::Catalogue::new(program, policy, &arena);
    catalogue.shared.is_closed = true;
    for id in order {
        let function = catalogue.source(id).clone();
        let function = super::settle(
            &mut catalogue,
            id,
            function,
            super::Effort::Unfold,
            &mut super::Budget::default(),
        );
        catalogue.finish(id, function);
    }
    crate::ir::keep_reachable(catalogue.into_program())
}
