//! Resolves the functions and constructors that code names, and records them as reached.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::{Call, Constructor, DataType, Expression, Name, SymbolKind, Variable};
use sprite_source::{Diagnostic, Span, counted};

use super::{Checked, Checker, Symbol};
use crate::abi::{SP_MAX_CONSTRUCTORS, SP_MAX_FIELDS};
use crate::link::names;

const MAX_FIELDS: usize = SP_MAX_FIELDS as usize;

/// The functions and types that checked code names, each once, in order of first mention.
#[derive(Default)]
pub struct References<'a> {
    pub functions: Vec<Symbol<'a>>,
    pub types: Vec<Arc<DataType>>,
    function_names: FxHashSet<Name>,
    type_names: FxHashSet<Name>,
}

impl<'a> References<'a> {
    pub fn add_function(&mut self, symbol: Symbol<'a>) {
        if self.function_names.insert(symbol.name()) {
            self.functions.push(symbol);
        }
    }

    pub fn add_type(&mut self, data: &Arc<DataType>) -> Checked<()> {
        if self.type_names.insert(data.name.clone()) {
            let (name, count) = (&data.name, data.constructors.len());
            if count > SP_MAX_CONSTRUCTORS as usize {
                return Err(Diagnostic::error(format!(
                    "the type `{name}` has {count} constructors, but the limit is {SP_MAX_CONSTRUCTORS}"
                )));
            }
            for Constructor { name, arity, .. } in &data.constructors {
                within_limit("constructor", name, *arity, "fields")?;
            }
            self.types.push(data.clone());
        }
        Ok(())
    }
}

pub(super) fn within_limit(kind: &str, name: &Name, count: usize, parts: &str) -> Checked<()> {
    if count <= MAX_FIELDS {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "the {kind} `{name}` has {count} {parts}, but the limit is {MAX_FIELDS}"
    )))
}

impl Checker<'_, '_> {
    /// `call` with its name resolved and with `arguments`, which are checked, for its own.
    pub(super) fn call(
        &mut self,
        call: &Call,
        mut arguments: Vec<Expression>,
    ) -> Checked<Expression> {
        let (count, span) = (arguments.len() + call.missing, call.span);
        let name = match call.kind {
            SymbolKind::Function => self.callee(&call.name, count, span)?,
            SymbolKind::Constructor => {
                let (data, place) = self.constructor(&call.name, count, span)?;
                if self.modules.is_newtype(&call.name) {
                    let unapplied = || self.expression(&Expression::identity(None, span));
                    return arguments.pop().map_or_else(unapplied, Ok);
                }
                data.constructors[place].name.clone()
            }
        };
        Ok(Expression::call(
            call.kind,
            name,
            call.missing,
            arguments,
            span,
        ))
    }

    pub(super) fn identity_of(&mut self, variable: Variable, span: Span) -> Checked<Expression> {
        let name = self.callee(&Builtin::Identity.into(), 1, span)?;
        let arguments = vec![Expression::variable(variable, span)];
        Ok(Expression::call(
            SymbolKind::Function,
            name,
            0,
            arguments,
            span,
        ))
    }

    /// `count` includes the arguments that a partial call lacks. It need not be the arity, even
    /// within one module: the front end calls the methods of `Data` with other arities than theirs.
    fn callee(&mut self, name: &Name, count: usize, span: Span) -> Checked<Name> {
        let meant = names::in_other_prelude(name, count);
        let Some(symbol) = self.modules.function(meant.as_ref().unwrap_or(name)) else {
            return Err(self.locate(self.modules.unknown(SymbolKind::Function, name), span));
        };
        within_limit("call of", name, count, "arguments").map_err(|e| self.locate(e, span))?;
        self.references.add_function(symbol);
        Ok(symbol.name())
    }

    pub(super) fn constructor(
        &mut self,
        name: &Name,
        count: usize,
        span: Span,
    ) -> Checked<(Arc<DataType>, usize)> {
        let Some((data, place)) = self.modules.constructor(name) else {
            return Err(self.locate(self.modules.unknown(SymbolKind::Constructor, name), span));
        };
        let arity = data.constructors[place].arity;
        if count != arity {
            let takes = counted(arity, "argument");
            return Err(self.error(
                format!("the constructor `{name}` takes {takes}, not {count}"),
                span,
            ));
        }
        if !self.modules.is_newtype(name) {
            let added = self.references.add_type(&data);
            added.map_err(|error| self.locate(error, span))?;
        }
        Ok((data, place))
    }
}
