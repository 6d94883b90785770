//! Prints a [plan](crate::plan) as C. It decides nothing but names and layout.

mod data;
mod files;
mod names;
mod procedure;
mod scope;
mod tables;

use names::Names;
pub use names::string_literal;

use crate::link::ForeignCode;
use crate::plan::Plan;

/// Part of the first line of every file that is written.
pub const SIGNATURE: &str = "compiled by sprite-cc";

pub fn is_generated(c: &str) -> bool {
    c.lines().next().is_some_and(|it| it.contains(SIGNATURE))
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

pub fn emit(plan: &Plan, foreign: &ForeignCode) -> Vec<Unit> {
    let names = Names::of(plan.program);
    let print = |(index, unit): (usize, &crate::plan::Unit)| Unit {
        name: unit.name.clone(),
        text: files::unit(plan, &names, index, foreign),
        is_cold: unit.is_cold,
        has_externals: unit.holds_externals,
    };
    let externals = plan.has_externals_apart.then(|| Unit {
        name: "externals".into(),
        text: files::externals(plan, foreign),
        is_cold: false,
        has_externals: true,
    });
    let units = plan.units.iter().enumerate().map(print);
    units.chain(externals).collect()
}
