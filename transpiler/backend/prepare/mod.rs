//! Brings an optimised program into the form that C needs: no code inside a node, and at most one
//! evaluation in each expression. These are the last passes that change the IR.

mod constants;
mod fork_sites;
mod forks;
pub mod records;
pub mod runs;
mod scalars;
mod speculation;
mod thunks;

pub use fork_sites::ForkSites;

use crate::ir::{self, Program};

pub fn prepare(mut program: Program, is_quick: bool) -> Program {
    constants::separate(&mut program);
    // No code moves from one function to another after this, but for thunks with their record.
    if let Some(observation) = program.observation {
        records::pass_records(&mut program, observation);
    }
    forks::find(&mut program);
    thunks::lift(&mut program);
    program = ir::keep_reachable(program);
    if !is_quick {
        speculation::add_loops_and_runs(&mut program);
    }
    program
}
