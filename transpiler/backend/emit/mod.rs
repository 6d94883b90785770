//! Writes a prepared program as C: one file, or [several units](partition).
//!
//! A function is written in up to four [variants], each only if something uses it. Most begin with
//! a poll, and have a stored continuation for every point at which they evaluate;
//! `runtime-c/eval/evaluate.h` describes that protocol.

mod accumulators;
mod attempts;
mod cases;
mod choices;
mod continuations;
mod data;
mod files;
mod floats;
mod fork_sites;
mod forks;
mod function;
mod hazards;
mod jump_tables;
mod limit;
mod liveness;
mod locals;
mod names;
mod nodes;
mod numbering;
mod operations;
mod partition;
mod parts;
mod pauses;
mod plans;
mod prepare;
pub mod records;
mod representations;
mod runs;
mod speculation;
mod tables;
mod variants;

use files::{Assembly, Draft};
pub use limit::Limit;
pub use prepare::prepare;
use variants::{Variant, Variants};

use crate::abi;
use crate::ir::{Function, Program};
use crate::link::ForeignCode;

/// Part of the first line of every file that is written.
const SIGNATURE: &str = "compiled by sprite-cc";

pub fn is_generated(c: &str) -> bool {
    c.lines().next().is_some_and(|it| it.contains(SIGNATURE))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Files {
    One,
    /// One too, if the program is small.
    Several,
}

/// A file of C.
#[derive(Hash)]
pub struct Unit {
    /// A C identifier.
    pub name: String,
    pub text: String,
    /// Whether its code is not worth optimising.
    pub is_cold: bool,
    /// Whether it has C that the compiler did not write.
    pub has_externals: bool,
}

impl Unit {
    /// The user's C that runs an embedded goal.
    pub fn of_host(file_name: &str, c: &str) -> Unit {
        Unit {
            name: "host".into(),
            text: format!("#line 1 {}\n{c}", names::string_literal(file_name)),
            is_cold: false,
            has_externals: true,
        }
    }
}

pub fn emit(
    program: &Program,
    is_quick: bool,
    foreign: &ForeignCode,
    files: Files,
) -> Result<Vec<Unit>, Limit> {
    let is_too_wide = |function: &&Function| function.arity() > abi::SP_MAX_FIELDS as usize;
    if let Some(wide) = program.functions.iter().find(is_too_wide) {
        return Err(Limit::Variables(wide.name.clone()));
    }
    let variants = Variants::new(program, is_quick);
    let parts = match files {
        Files::One => partition::whole(program),
        Files::Several => partition::cut(&variants),
    };
    let drafts = parts.iter().map(|part| Draft::write(&variants, part));
    let drafts = drafts.collect::<Result<Vec<_>, _>>()?;
    Ok(Assembly::new(&variants, &drafts, foreign)?.units(files))
}
