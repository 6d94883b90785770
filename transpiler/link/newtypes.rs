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

use super::Files;
use super::unit::Unit;
use crate::diagnostic::Diagnostic;
use crate::icurry::{Block, Body, Expression, Name, Statement, SymbolKind};

pub fn recover(units: &mut [Unit], files: &mut dyn Files) -> Result<(), Diagnostic> {
    if units.iter().all(|unit| unit.flat.is_none()) {
        return Ok(());
    }
    let mut named = Named::default();
    // No FlatCurry has been translated yet, so these are the functions that came as ICurry.
    for function in units.iter().flat_map(Unit::all_functions) {
        if let Body::Block(block) = &function.body {
            named.block(block);
        }
    }
    for unit in units.iter_mut().filter(|unit| unit.flat.is_none()) {
        for data in &unit.types {
            if let [only] = &data.constructors[..]
                && only.arity == 1
                && !named.0.contains(&only.name)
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

/// The constructors that some code builds or matches.
#[derive(Default)]
struct Named(FxHashSet<Name>);

impl Named {
    fn block(&mut self, block: &Block) {
        for assignment in &block.assignments {
            self.expression(&assignment.value);
        }
        match &block.statement {
            Statement::Exempt => {}
            Statement::Return(result) => self.expression(result),
            Statement::ConstructorCase(_, branches, _) => {
                for branch in branches {
                    self.0.insert(branch.constructor.clone());
                    self.block(&branch.block);
                }
            }
            Statement::LiteralCase(_, branches, _) => {
                branches.iter().for_each(|branch| self.block(&branch.block));
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Variable(..) | Expression::Literal(_) => {}
            Expression::Call(call) => {
                if call.kind == SymbolKind::Constructor {
                    self.0.insert(call.name.clone());
                }
                call.arguments.iter().for_each(|a| self.expression(a));
            }
            Expression::Or(left, right) => {
                self.expression(left);
                self.expression(right);
            }
        }
    }
}
