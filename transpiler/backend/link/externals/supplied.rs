//! The externals of public packages, which the library supplies.
//!
//! The *supplier* of a module `M` is the library's `Sprite.Externals.M`. An external of `M` that no
//! C of the user's defines is the supplier's function of that name. A supplier cannot import `M`, so
//! it declares the types that it needs again, and each of its constructors means the one of that
//! name in `M`.

use sprite_formats::builtins::SUPPLIERS;
use sprite_formats::icurry::{Block, Body, Expression, Name, SymbolKind};
use sprite_source::Span;

use crate::link::modules::{Modules, Symbol};

/// Functions that a package emulates by commands for a shell. That of `evalCmd` leaves its status in
/// a file of /tmp. That of `exclusiveIO` needs a program which few machines have, and else locks nothing.
const EMULATED: [(&str, &str); 3] = [
    ("System.IOExts", "evalCmd"),
    ("System.IOExts", "exclusiveIO"),
    ("Data.Global", "exclusiveIO"),
];

/// The function that the library has for this one.
pub fn find<'a>(modules: &'a Modules, wanted: Symbol) -> Option<Symbol<'a>> {
    let Name { module, name } = wanted.name();
    let found = modules.function(&Name::new(&format!("{SUPPLIERS}{module}"), &name))?;
    let function = found.function();
    (function.public && function.arity == wanted.function().arity).then_some(found)
}

/// Whether this is an emulation, in a module that has externals for the library to supply.
pub fn is_emulation(modules: &Modules, symbol: Symbol) -> bool {
    let (unit, name) = (symbol.unit, symbol.name());
    let is_supplied = |index: usize| {
        let is_external = matches!(unit.functions[index].body, Body::External(_));
        is_external && find(modules, Symbol { unit, index }).is_some()
    };
    EMULATED.contains(&(&name.module, &name.name)) && (0..unit.functions.len()).any(is_supplied)
}

/// A body that passes all of its function's arguments on.
pub fn call_of(callee: Symbol) -> Block {
    let span = Span::default();
    let parameter = |index| Expression::Variable(0, vec![index], span);
    let arguments = (0..callee.function().arity).map(parameter).collect();
    Block::returning(Expression::call(
        SymbolKind::Function,
        callee.name(),
        0,
        arguments,
        span,
    ))
}
