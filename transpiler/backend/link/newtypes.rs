//! Recognises the newtypes of modules that came as ICurry.
//!
//! ICurry declares a newtype like any other type, but its code treats the constructor as the
//! identity. FlatCurry that imports the module must do the same. A lone constructor of one field is
//! no newtype's if some ICurry names it, or if an interface beside the module declares it with `data`.
//!
//! Any other is taken for a newtype's. Without an interface that is a guess, but a good one: the
//! `Data` instance that the front end derives names the constructors of every `data` type, unless the
//! type holds a function. If such a type is mistaken for a newtype, a match on it evaluates nothing.

use rustc_hash::FxHashSet;
use sprite_formats::icurry::{Block, Body, Name, Statement, SymbolKind};
use sprite_source::Diagnostic;

use super::Files;
use super::unit::Unit;

pub fn recover(units: &mut [Unit], files: &mut dyn Files) -> Result<(), Diagnostic> {
    if units.iter().all(|unit| unit.flat.is_none()) {
        return Ok(());
    }
    let mut named = FxHashSet::default();
    // No FlatCurry has been translated yet, so these are the functions that came as ICurry.
    for function in units.iter().flat_map(|it| &it.functions) {
        if let Body::Block(block) = &function.body {
            add_named(block, &mut named);
        }
    }
    for unit in units.iter_mut().filter(|unit| unit.flat.is_none()) {
        for data in &unit.types {
            if let [only] = &data.constructors[..]
                && only.arity == 1
                && !named.contains(&only.name)
            {
                unit.newtypes.insert(only.name.name.clone());
            }
        }
        if !unit.newtypes.is_empty() {
            for constructor in files.data_constructors(&unit.name)? {
                unit.newtypes.remove(&*constructor);
            }
        }
    }
    Ok(())
}

/// Adds the constructors that the code builds or matches.
fn add_named(body: &Block, named: &mut FxHashSet<Name>) {
    body.calls(&mut |call| {
        if call.kind == SymbolKind::Constructor {
            named.insert(call.name.clone());
        }
    });
    body.walk(&mut |block| {
        if let Statement::ConstructorCase(_, branches, _) = &block.statement {
            named.extend(branches.iter().map(|it| it.constructor.clone()));
        }
    });
}
