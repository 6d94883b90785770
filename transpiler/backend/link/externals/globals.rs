//! Names the temporary globals of the package global 3.1.
//!
//! That version declares one as `count = globalTemporary 0`, and leaves it to the compiler that each
//! use of `count` means the same variable. Later ones pass a name, as in `globalT "M.count" 0`. So a
//! call of the first kind is given a name too, after the place where it stands.

use sprite_formats::builtins::{Builtin, SUPPLIERS};
use sprite_formats::icurry::{Block, Expression, Literal, Name, SymbolKind};
use sprite_source::{Diagnostic, Span};

use super::Externals;
use crate::link::check::References;
use crate::link::modules::Symbol;
use crate::link::{Files, Lookup};

const MODULE: &str = "Data.Global";
const UNNAMED: &str = "globalTemporary";
const NAMED: &str = "namedTemporary";

impl<'a> Externals<'a> {
    /// `block` is the checked body of `owner`.
    pub fn name_globals(
        &mut self,
        owner: Symbol<'a>,
        block: &mut Block,
        files: &mut dyn Files,
        references: &mut References<'a>,
    ) -> Result<(), Diagnostic> {
        let modules = self.modules;
        let Some(unnamed) = modules.function(&Name::new(MODULE, UNNAMED)) else {
            return Ok(());
        };
        let Some(named) = modules.function(&Name::new(&format!("{SUPPLIERS}{MODULE}"), NAMED))
        else {
            return Ok(());
        };
        if matches!(self.file(unnamed, files)?, Lookup::Found(_)) {
            return Ok(());
        }
        let (unnamed, mut count) = (unnamed.name(), 0);
        block.calls_mut(&mut |call| {
            if call.name == unnamed {
                count += 1;
                call.name = named.name();
                let name = format!("{} {count}", owner.name());
                call.arguments.insert(0, string(&name, call.span));
            }
        });
        if count > 0 {
            references.add_function(named);
            let (lists, _) = (modules.constructor(&Builtin::Cons.into())).expect("it is built in");
            references.add_type(&lists)?;
        }
        Ok(())
    }
}

fn string(text: &str, span: Span) -> Expression {
    let construct = |name: Builtin, fields| {
        Expression::call(SymbolKind::Constructor, name.into(), 0, fields, span)
    };
    text.chars()
        .rfold(construct(Builtin::List, Vec::new()), |rest, first| {
            construct(
                Builtin::Cons,
                vec![Expression::Literal(Literal::Char(first.into())), rest],
            )
        })
}
