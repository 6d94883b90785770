//! Translates a linked ICurry program into the core IR.
//!
//! Nothing is evaluated sooner than in ICurry: every call that is not a function's result becomes a
//! thunk. Calls are fitted to their functions' arities here.

mod blocks;
mod externals;
mod symbols;

use crate::ir::{self, Function, FunctionId, Role};
use crate::link::{self, Definition};
use symbols::Symbols;

/// Returns the name of an external function that the compiler should implement and does not.
pub fn lower(linked: &link::Program) -> Result<ir::Program, String> {
    let mut symbols = Symbols::new(linked);
    for (index, function) in linked.functions.iter().enumerate() {
        let name = format!("{}.{}", function.name.module, function.name.name);
        let mut lowered: Function = match &function.definition {
            Definition::Block(block) => blocks::lower(&mut symbols, &name, function.arity, block),
            Definition::Intrinsic => {
                externals::intrinsic(&mut symbols.program, &name, function.arity).ok_or(name)?
            }
            Definition::Foreign { c_name, action } => {
                externals::foreign(&mut symbols.program, &name, function.arity, c_name, *action)
            }
        };
        if function.name.name.starts_with("_inst#") {
            lowered.role = Role::Dictionary;
        }
        symbols.program[FunctionId(index as u32)] = lowered;
    }
    Ok(ir::keep_reachable(symbols.program))
}
