//! Decides all that the C of a prepared program will do, and where each part of it goes.
//!
//! | step | decides |
//! |---|---|
//! | `variants`, with `floats`, `loans` and `hazards` | which C functions a function has, and how they are called |
//! | `partition` | the units |
//! | `facts/` | for one C function: what is live, what is a double, where it pauses, which case has the table |
//! | `select/` | its statements (`code`), and the points at which it can be interrupted |
//! | `symbols`, `numbering` | what each unit declares, and the number of each symbol |
//! | `runtime_parts` | what the program needs of the runtime |
//!
//! The IR does not change here, and a [`Plan`] does not change once it is made.

mod check;
pub mod code;
mod context;
mod facts;
mod floats;
mod hazards;
mod limit;
mod loans;
mod mentions;
mod numbering;
mod partition;
mod print;
mod runtime_parts;
mod select;
mod symbols;
mod variants;

use std::collections::BTreeMap;

pub use check::check;
use code::Procedure;
use context::Context;
pub use hazards::Hazards;
pub use limit::Limit;
pub use loans::Loan;
pub use numbering::Numbering;
use partition::Part;
pub use runtime_parts::RuntimePart;
pub use symbols::{Owner, Symbols};
pub use variants::{Variant, Variants};

use crate::abi;
use crate::ir::{Features, Function, GoalKind, Program};

/// Up to here, naming the table of symbols costs clang no time that can be measured.
const FEW_FUNCTIONS: usize = 300;

/// More than `sp_rewrite` passes.
const LEAST_OVERFLOW: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Files {
    One,
    /// One too, if the program is small, and then another for its externals.
    Several,
}

pub struct Plan<'a> {
    pub program: &'a Program,
    pub variants: Variants,
    /// The library's come first.
    pub units: Vec<Unit>,
    /// The C of the externals goes into the one unit that holds it, or else into a file of its own.
    pub has_externals_apart: bool,
    pub numbering: Numbering,
    pub features: Features,
    /// Whether the code keeps the books of a search, and whether it counts its steps.
    pub searches: bool,
    pub counts_steps: bool,
    pub has_few_functions: bool,
    pub goal_kind: GoalKind,
    pub runtime_parts: Vec<RuntimePart>,
    /// The length of `sp_overflow`, which passes the values of a continuation that arguments cannot.
    pub overflow: usize,
    /// For each function of the library that a fork names, the user's functions that it may work for.
    /// They are kept out of the library's units, which would otherwise change with the user's code.
    pub users: BTreeMap<&'a str, Vec<&'a str>>,
}

impl Plan<'_> {
    pub fn is_one_unit(&self) -> bool {
        self.units.len() == 1
    }
}

/// What goes into one file of C.
pub struct Unit {
    /// A C identifier.
    pub name: String,
    pub is_cold: bool,
    /// Whether it calls optimised copies of the runtime's inline functions.
    pub is_compact: bool,
    /// Whether it has the goal, and what a program has once.
    pub is_root: bool,
    pub holds_externals: bool,
    pub procedures: Vec<Procedure>,
    pub symbols: Symbols,
}

/// `has_externals` tells whether C that the compiler did not write goes with the program.
pub fn plan(
    program: &Program,
    is_quick: bool,
    has_externals: bool,
    files: Files,
) -> Result<Plan<'_>, Limit> {
    let is_too_wide = |function: &&Function| function.arity() > abi::SP_MAX_FIELDS as usize;
    if let Some(wide) = program.functions.iter().find(is_too_wide) {
        return Err(Limit::Variables(wide.name.clone()));
    }
    let context = Context::of(program, is_quick);
    let parts = match files {
        Files::One => partition::whole(program),
        Files::Several => partition::cut(program, is_quick),
    };
    // No edit of Curry changes the externals, and they may be far larger than the program.
    let is_apart = files == Files::Several;
    let units = parts
        .into_iter()
        .map(|part| plan_unit(&context, part, has_externals && !is_apart));
    let units = units.collect::<Result<Vec<_>, _>>()?;
    let counts = Vec::from_iter(units.iter().map(|it| (&*it.name, it.symbols.count)));
    let features = context.features;
    Ok(Plan {
        program,
        has_externals_apart: has_externals && is_apart,
        numbering: Numbering::new(&program.constructors, &counts)?,
        features,
        // At the quick level steps are always counted, for `--stats`.
        searches: features.searches || is_quick,
        counts_steps: features.counts_steps() || is_quick,
        has_few_functions: units.len() == 1 && program.functions.len() <= FEW_FUNCTIONS,
        goal_kind: GoalKind::of(program),
        runtime_parts: runtime_parts::of(program, features),
        overflow: find_overflow(&units),
        users: context.fork_sites.users(program),
        variants: context.variants,
        units,
    })
}

fn plan_unit(context: &Context, part: Part, holds_externals: bool) -> Result<Unit, Limit> {
    let (program, mut procedures) = (context.program, Vec::new());
    for &id in &part.functions {
        for &variant in &context.variants[id].variants {
            procedures.push(select::procedure(context, id, variant)?);
        }
    }
    let is_root = part.functions.contains(&program.goal);
    let goal = is_root.then_some(program.goal);
    Ok(Unit {
        name: part.name,
        is_cold: part.is_cold,
        is_compact: (context.is_quick || part.is_cold) && !holds_externals,
        is_root,
        holds_externals,
        symbols: Symbols::of(&procedures, goal, program, &context.variants),
        procedures,
    })
}

/// Rounded up, so that an edit of another unit seldom changes the root.
fn find_overflow(units: &[Unit]) -> usize {
    let procedures = units.iter().flat_map(|it| &it.procedures);
    let points = procedures
        .filter(|it| !it.frame.is_array)
        .flat_map(|it| it.entry.points());
    let passed = points.map(|it| it.size().saturating_sub(abi::SP_SAVE_ARGUMENTS as usize));
    passed.fold(LEAST_OVERFLOW, usize::max).next_power_of_two()
}
