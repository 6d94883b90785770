//! Adds a `let` or an entry to a scope.

use std::sync::Arc;

use sprite_project::curry::{CheckedModule, preprocessor};
use sprite_project::loader::Loader;
use sprite_source::Diagnostic;
use sprite_syntax::tree::{Declaration, DeclarationKind, Name, Text};
use sprite_syntax::typed;

use super::{Added, Scope, check_with};
use crate::driver::Driver;
use crate::prompt::changes;
use crate::prompt::definitions::Definitions;
use crate::prompt::entries::{self, Entry};
use crate::prompt::expression::Expression;
use crate::prompt::extension::Extension;
use crate::prompt::piece::{Piece, Role, words};

/// An entry that was refused.
pub struct Refusal {
    pub error: Box<Diagnostic>,
    /// The positions of the pieces that are at fault, if that is known.
    pub blamed: Vec<usize>,
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        let (error, blamed) = (Box::new(error), Vec::new());
        Refusal { error, blamed }
    }
}

impl Scope {
    /// `text` is a `let` without its `in`.
    pub fn define(&mut self, driver: &Driver, text: &str) -> Result<(), Diagnostic> {
        let mut loader = self.loader(driver)?;
        let mut entry = Entry::empty(self.next_number(&mut loader));
        let place = entry.add(&Piece::new(text.into()), Vec::new());
        let entries = self.entries(&mut loader)?;
        let mut extension = self.sequel(&mut loader, &entries, entry.extension())?;
        let around = loader.check(&extension.clone().without_warnings().finish())?;
        let is_constructor = |name: &Name| {
            let meanings = around
                .checked
                .scope
                .values
                .meanings(&name.qualifier, &name.text);
            name.is_built_in() || meanings.iter().any(|it| it.as_constructor().is_some())
        };
        let declarations = extension.parse_at(place, typed::definition)?;
        let names = sprite_check::bound_names(&declarations, &is_constructor);
        let earlier = self.definitions.needed_by(words(text));
        let trial = Expression::trial(&mut extension, &earlier, declarations, &names)?;
        check_with(&mut loader, extension, trial)?;
        let names = names.into_iter().map(|it| it.text).collect();
        self.definitions.push(text, names);
        Ok(())
    }

    /// Makes the pieces an entry, and returns what to tell the user. If signatures and fixities `may_wait`,
    /// their names need not be defined yet. After an error, the scope is not to be used.
    pub fn declare(
        &mut self,
        driver: &Driver,
        pieces: &[Piece],
        may_wait: bool,
    ) -> Result<Vec<String>, Refusal> {
        let mut loader = self.loader(driver)?;
        let number = self.next_number(&mut loader);
        let entry = Entry::new(number, pieces, &mut self.waiting, may_wait);
        self.add_entry(loader, &entry, pieces)
            .map_err(|error| Refusal {
                blamed: entry.blamed(&error),
                error: error.into(),
            })
    }

    fn add_entry(
        &mut self,
        mut loader: Loader,
        entry: &Entry,
        pieces: &[Piece],
    ) -> Result<Vec<String>, Diagnostic> {
        let mut entries = self.entries(&mut loader)?;
        let empty = self.sequel(&mut loader, &entries, Extension::empty())?;
        let before = loader.check(&empty.finish())?;
        let extension = entry.extension();
        if preprocessor::Request::of(&extension.source().text).is_some() {
            let error = Diagnostic::error("the prompt runs no preprocessor");
            return Err(error.with_note("save the program in a file, and `:load` that"));
        }

        // The entry sees the names of a `let` as functions of its own, which hide what the `let` saw.
        let module = extension.name().to_owned();
        let mut rename = |definitions: &mut Definitions, name: &Text| {
            let alias = definitions.rename(name, &module)?;
            Arc::make_mut(&mut entries.earlier).keep_as(&alias, name, &before.checked.scope);
            Some(alias)
        };
        for (role, name) in pieces.iter().flat_map(Piece::claims) {
            if matches!(role, Role::Value | Role::Type) {
                rename(&mut self.definitions, &name);
            }
        }
        let (mut inner, mut borrowed) = (self.definitions.clone(), Vec::new());
        for name in pieces.iter().flat_map(|it| words(&it.text)).map(Text::from) {
            if inner.of(&name).is_some() && !self.announced().contains(&name) {
                borrowed.extend(rename(&mut inner, &name).map(|alias| (name, alias)));
            }
        }

        let mut extension = self.sequel(&mut loader, &entries, extension)?;
        let signatures = entry.fill(&mut extension)?;
        for (name, alias) in borrowed {
            let value = Expression::of_name(&mut extension, &inner.needed_by([&*alias]), &alias)?;
            extension.declare(value.fixity(&alias, &name));
            extension.declare([value.into_rule(&name)]);
        }
        check_signatures(&mut loader, extension.clone(), signatures)?;
        let checked = loader.check(&extension.finish())?;
        checked.input()?;

        let CheckedModule { module, .. } = &*checked;
        for import in &module.syntax().tree.imports {
            if !module.source.is_typed(import.span) {
                self.added.push(Added {
                    module: import.module.text.to_string(),
                    clause: module.code[import.span.range()]["import".len()..].into(),
                });
            }
        }
        entries.push(loader, checked);
        let notes = changes::notes(&entries, &before.checked.scope);
        self.entries = Some(entries);
        Ok(notes)
    }

    /// One that makes the name of no module that the user has.
    fn next_number(&mut self, loader: &mut Loader) -> usize {
        let taken = [loader.module_names(), self.module_names()].concat();
        self.number += 1;
        while taken.contains(&entries::module_name(self.number)) {
            self.number += 1;
        }
        self.number
    }
}

/// Finds the faults of signatures whose rules are yet to come, by making their functions external.
fn check_signatures(
    loader: &mut Loader,
    mut extension: Extension,
    signatures: Vec<Declaration>,
) -> Result<(), Diagnostic> {
    if signatures.is_empty() {
        return Ok(());
    }
    for signature in signatures {
        if let DeclarationKind::Signature(names, _) = &signature.kind {
            let (span, kind) = (signature.span, DeclarationKind::External(names.clone()));
            extension.declare([signature, Declaration { span, kind }]);
        }
    }
    loader
        .check(&extension.without_warnings().finish())
        .map(drop)
}
