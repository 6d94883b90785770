//! Finds the constructors that C builds with `SP_CONSTRUCT` and its kin.

use std::sync::Arc;

use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::{DataType, Name};
use sprite_source::{Diagnostic, counted, suggestion};

use super::c_text::{Construction, TUPLE, c_name};
use crate::abi::SP_MAX_FIELDS;
use crate::link::check::References;
use crate::link::modules::Modules;

/// The constructor's name, unless it is a newtype's. The error has no place yet.
pub fn resolve(
    modules: &Modules,
    wanted: &Construction,
    references: &mut References,
) -> Result<Option<Name>, Diagnostic> {
    let (data, place) = find(modules, &wanted.c_name)?;
    let constructor = &data.constructors[place];
    if constructor.arity != wanted.fields {
        let (name, has) = (&constructor.name, counted(constructor.arity, "field"));
        let message = format!(
            "the constructor `{name}` has {has}, but C gives it {}",
            wanted.fields
        );
        return Err(Diagnostic::error(message));
    }
    if modules.is_newtype(&constructor.name) {
        return Ok(None);
    }
    references.add_type(&data)?;
    Ok(Some(constructor.name.clone()))
}

fn find(modules: &Modules, wanted: &str) -> Result<(Arc<DataType>, usize), Diagnostic> {
    if let Some(size) = wanted.strip_prefix(TUPLE) {
        let size = size
            .parse()
            .ok()
            .filter(|it| (2..=SP_MAX_FIELDS as usize).contains(it));
        let name = size.map(|size| Name::new(PRELUDE, &format!("({})", ",".repeat(size - 1))));
        let message = format!("SP_TUPLE starts with the tuple's size, from 2 to {SP_MAX_FIELDS}");
        return (name.and_then(|it| modules.constructor(&it))).ok_or(Diagnostic::error(message));
    }
    let units = modules
        .imported()
        .into_iter()
        .chain(modules.unit(Builtin::Handle.module()));
    let constructors = units
        .flat_map(|it| &it.types)
        .flat_map(|it| &it.constructors);
    let known = Vec::from_iter(constructors.map(|it| (c_name(&it.name), &it.name)));
    let found = known.iter().find(|(c_name, _)| c_name == wanted);
    found
        .and_then(|(_, name)| modules.constructor(name))
        .ok_or_else(|| {
            let mut error = Diagnostic::error(format!("no constructor has the C name `{wanted}`"));
            let near = suggestion(wanted, known.iter().map(|(c_name, _)| &**c_name));
            error.notes.extend(near);
            error.with_note(
                "the name is qualified, as `Data_Shape_Circle` is for `Data.Shape.Circle`",
            )
        })
}
