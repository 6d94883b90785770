//! A module with texts added to it that were typed at the prompt.
//!
//! Each text is appended to the module's [`Source`] and parsed there, and its tree joins the module's.
//! So every span, in a message or in a trace, leads back to the file or the text that the user wrote.

use std::ops::Range;

use sprite_formats::builtins::PRELUDE;
use sprite_project::curry::CurryModule;
use sprite_source::{Diagnostic, Source};
use sprite_syntax::tree::{Declaration, Import, Module};
use sprite_syntax::{Parsed, typed};

/// The module that is extended when no loaded one can be.
pub const EMPTY_MODULE: &str = "Sprite.Expression";

#[derive(Clone)]
pub struct Extension {
    base: CurryModule,
    source: Source,
    tree: Module,
}

impl Extension {
    pub fn of(base: &CurryModule) -> Extension {
        Extension {
            base: base.clone(),
            source: base.source.clone(),
            tree: base.syntax().tree.clone(),
        }
    }

    pub fn empty() -> Extension {
        Extension::of(&CurryModule::plain(
            EMPTY_MODULE,
            Source::new("<expression>", ""),
        ))
    }

    pub fn name(&self) -> &str {
        &self.base.name
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Gives a text its place in the source. `read` is a function of [`typed`].
    pub fn parse<T>(
        &mut self,
        text: &str,
        read: fn(&str, Range<usize>) -> Parsed<Option<T>>,
    ) -> Result<T, Diagnostic> {
        let part = self.source.add_typed(text);
        let Parsed { tree, faults, .. } = read(&self.source.text, part);
        tree.ok_or_else(|| {
            Diagnostic::all(faults, |it| it.diagnostic(&self.source))
                .expect("only a fault leaves no tree")
        })
    }

    /// `clause` is what follows the keyword.
    pub fn import(&mut self, clause: &str) -> Result<Import, Diagnostic> {
        let import = self.parse(&format!("import {clause}"), typed::import)?;
        self.tree.imports.push(import.clone());
        Ok(import)
    }

    /// Lets code that we add name what the module exports, with its qualifier.
    pub fn import_qualified(&mut self, module: &str) -> Result<(), Diagnostic> {
        // Any import of the Prelude would end the implicit one.
        if module != PRELUDE
            || self
                .tree
                .imports
                .iter()
                .any(|it| *it.module.text == *PRELUDE)
        {
            self.import(&format!("qualified {module}"))?;
        }
        Ok(())
    }

    pub fn declare(&mut self, declarations: impl IntoIterator<Item = Declaration>) {
        self.tree.declarations.extend(declarations);
    }

    pub fn finish(self) -> CurryModule {
        self.base.with_tree(self.source, self.tree)
    }
}
