//! Translates a linked ICurry program into the core IR.
//!
//! Nothing is evaluated sooner than in ICurry: every call that is not a function's result becomes a
//! thunk. Calls are fitted to their functions' arities here.

mod blocks;
mod externals;
mod pieces;
mod sites;
mod symbols;
mod users;

use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling::{self, Owner, SourceName};
use symbols::{Symbols, origin_of};

use crate::ir::{Function, FunctionId, Observation, Origin, Part, Role};
use crate::link::Definition;
use crate::{ir, link};

/// When the arguments of a thunk's call are built.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arguments {
    /// With the thunk, as in ICurry. It is then a plain function node, and needs no code of its own.
    /// This is for bulk.
    AtOnce,
    /// When the thunk runs, which lets the optimiser do away with most of them.
    Late,
}

/// Whether the function is that method of some instance, or lies inside it.
fn implements(function: &Name, method: Builtin) -> bool {
    let name = SourceName::of(&function.name);
    matches!(name.owner, Owner::Instance(..)) && name.declaration == method.unqualified()
}

/// Returns the name of an external function that the compiler should implement and does not.
pub fn lower(
    linked: &link::Program,
    observation: Option<Observation>,
) -> Result<ir::Program, String> {
    let mut symbols = Symbols::new(linked);
    for (index, function) in linked.functions.iter().enumerate() {
        let name = format!("{}.{}", function.name.module, function.name.name);
        let first_part = symbols.program.functions.len();
        let source = sites::source_of(&function.name, linked);
        let site = symbols.program.sites.intern(source);
        let mut lowered: Function = match &function.definition {
            Definition::Block(block) => {
                blocks::lower(&mut symbols, &name, site, function.arity, block)
            }
            Definition::Intrinsic => {
                let define =
                    |it| externals::intrinsic(&mut symbols.program, it, site, function.arity);
                function.name.builtin().and_then(define).ok_or(name)?
            }
            Definition::Foreign {
                c_name,
                kind,
                in_library,
            } => {
                let foreign = ir::Foreign {
                    c_name: c_name.clone(),
                    site,
                    arity: function.arity,
                    kind: *kind,
                    is_users: !in_library,
                };
                externals::foreign(&mut symbols.program, &name, foreign)
            }
        };
        if mangling::class_of_instance(&function.name.name).is_some() {
            lowered.role = Role::Dictionary;
        }
        lowered.site = site;
        lowered.builtin = function.name.builtin();
        lowered.origin = origin_of(&function.name, linked);
        // A derived `Read` or `Show` is long, and leaves most of its work to the library.
        let is_users_method =
            |method| lowered.origin.is_users && implements(&function.name, method);
        lowered.is_cold = function.is_cold || is_users_method(Builtin::ReadsPrec);
        lowered.is_cold_if_large = is_users_method(Builtin::ShowsPrec);
        let parts = symbols.program.functions[first_part..].iter_mut();
        // A constructor's builder is made on the way too, and belongs to no function.
        for (number, part) in parts
            .filter(|it| it.origin == Origin::default())
            .enumerate()
        {
            part.origin = lowered.origin.part(Part::Piece(number));
            (part.is_cold, part.is_cold_if_large) = (lowered.is_cold, lowered.is_cold_if_large);
        }
        symbols.program[FunctionId(index as u32)] = lowered;
    }
    if let Some(observation) = observation {
        sites::reveal(&mut symbols.program, linked, observation);
    }
    let mut program = ir::keep_reachable(symbols.program);
    users::find(&mut program);
    Ok(program)
}
