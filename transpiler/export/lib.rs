//! Writes a checked module in the formats that Curry's tools read. The compiler itself needs none of them.
//!
//! | module | writes |
//! |---|---|
//! | `flatcurry.rs` | `.fcy`, and `.fint`, which is the same without the rules |
//! | `abstract_curry/` | `.acy`, and `.uacy`, which has only the types that the source gives |
//! | `interface/` | `.icurry` |
//!
//! All are as front end 3.1 writes them, unless older [`Forms`] are asked for.

mod abstract_curry;
mod flatcurry;
mod interface;
mod kinds;
mod order;
mod term;

pub use abstract_curry::{AbstractCurry, Signatures};
pub use flatcurry::FlatCurry;
pub use interface::Interfaces;

/// A tool reads these files as terms of its own data types, so they must fit the versions of the
/// packages `flatcurry` and `abstract-curry` that it was built with. The default is the newest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Forms {
    /// For `flatcurry` up to 4: `Let` and `Free` give their variables no types.
    pub has_untyped_variables: bool,
    /// For `abstract-curry` 3: every class has exactly one parameter.
    pub has_unary_classes: bool,
}

/// Whether the module exports this type or class of its own.
fn exports_type(checked: &sprite_check::Checked, name: &str) -> bool {
    let own = &checked.world.own;
    let exported = own.exports.types.get(name);
    exported.is_some_and(|it| *it.module() == own.name)
}

/// Whether the module exports this value of its own.
fn exports_value(checked: &sprite_check::Checked, name: &str) -> bool {
    let own = &checked.world.own;
    let exported = own.exports.values.get(name);
    exported.is_some_and(|it| *it.name.module() == own.name)
}
