//! Finds demands again, in a program that has turned out to search less than its source seemed to.
//!
//! [`strictness`](super::strictness) assumes less where there are choices and variables. Those that
//! only made rules overlap, or that lay in the unused methods of a dictionary, are gone by now.

use typed_arena::Arena;

use super::budget::Budget;
use super::catalogue::Catalogue;
use super::policy::Policy;
use super::{Effort, meet_demands, settle};
use crate::ir::{self, Program};

/// Inlines nothing, so no function grows.
pub fn revise(program: Program, policy: Policy) -> Program {
    let (arena, order) = (Arena::new(), ir::callees_first(&program));
    let mut catalogue = Catalogue::new(program, policy, &arena);
    catalogue.shared.is_closed = true;
    for id in order {
        let (mut function, budget) = (catalogue.source(id).clone(), &mut Budget::default());
        if !function.is_cold {
            function = settle(&mut catalogue, id, function, Effort::Unfold, budget);
            function = meet_demands(&mut catalogue, id, function, Effort::Unfold, budget);
        }
        catalogue.finish(id, function);
    }
    ir::keep_reachable(catalogue.into_program())
}
