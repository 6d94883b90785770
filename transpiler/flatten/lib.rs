//! The third part of the front end: from a module without faults to FlatCurry.
//!
//! | step | does |
//! |---|---|
//! | `declarations.rs` | makes types and functions of records, classes and instances |
//! | `desugar/` | passes dictionaries, and leaves nothing but calls, cases, choices and bindings |
//! | `matching.rs` | makes cases of nested patterns |
//! | `lift.rs`, `output.rs` | make top-level functions of local ones |
//!
//! Its names are those of front end 3. Its spans are places in the Curry source.

mod core;
mod declarations;
mod desugar;
mod lift;
mod matching;
pub mod names;
mod output;

use declarations::Flattener;
use desugar::Desugarer;
pub use output::flat_type;
use sprite_check::Checked;
use sprite_formats::builtins::PRELUDE;
use sprite_formats::flatcurry;
use sprite_source::{Diagnostic, Source, Span};

/// Which functions and variables get their types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Types {
    /// The back end needs no more.
    OfTopLevel,
    /// Also lifted functions, and the variables of `let`s.
    All,
}

/// It fails only if a match is too large.
pub fn flatten(
    checked: &Checked,
    source: &Source,
    types: Types,
) -> Result<flatcurry::Module, Diagnostic> {
    assert!(
        checked.faults.is_empty(),
        "only a module without faults is flattened"
    );
    let mut flattener = Flattener {
        desugarer: Desugarer::new(checked),
        has_local_types: types == Types::All,
        types: Vec::new(),
        functions: Vec::new(),
        modules: Default::default(),
    };
    flattener.module();
    if let Some(span) = flattener.desugarer.too_large {
        let error = Diagnostic::error(format!(
            "matching these patterns takes more than {} cases",
            matching::MAX_CASES
        ));
        return Err(error
            .at(source, span)
            .with_note("split the match into several"));
    }

    let Flattener {
        types,
        functions,
        mut modules,
        ..
    } = flattener;
    let name = checked.world.own.name.clone();
    let mut imports = Vec::from_iter(
        checked
            .module
            .imports
            .iter()
            .map(|it| (it.module.text.clone(), it.module.span)),
    );
    modules.insert(PRELUDE.into());
    imports.extend(
        modules
            .into_iter()
            .filter(|it| *it != name)
            .map(|it| (it, Span::default())),
    );
    imports.sort_by(|one, other| one.0.cmp(&other.0));
    imports.dedup_by(|later, first| later.0 == first.0);
    Ok(flatcurry::Module {
        name,
        imports,
        types,
        functions,
    })
}
