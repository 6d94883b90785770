//! A module with texts added to it that were typed at the prompt.
//!
//! Each text is appended to the module's [`Source`] and parsed there, and its tree joins the module's.
//! So every span, in a message or in a trace, leads back to the file or the text that the user wrote.

use std::ops::Range;
use std::sync::Arc;

use sprite_check::Earlier;
use sprite_formats::builtins::PRELUDE;
use sprite_project::curry::CurryModule;
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::tree::{Declaration, Import, Module, Word};
use sprite_syntax::{Parsed, typed};

/// The module that is extended when no loaded one can be.
pub const EMPTY_MODULE: &str = "Sprite.Expression";

#[derive(Clone)]
pub struct Extension {
    base: CurryModule,
    source: Source,
    tree: Module,
    /// Whether the base's text is an entry, about which the user is warned.
    is_entry: bool,
}

impl Extension {
    pub fn of(base: &CurryModule) -> Extension {
        Extension {
            base: base.clone(),
            source: base.source.clone(),
            tree: base.syntax().tree.clone(),
            is_entry: false,
        }
    }

    pub fn of_entry(base: CurryModule) -> Extension {
        Extension {
            is_entry: true,
            ..Extension::of(&base)
        }
    }

    /// Makes it come after another module, whose pragmas it keeps. A warning never refuses an entry.
    pub fn follow(&mut self, last: Option<&CurryModule>, earlier: Arc<Earlier>) {
        self.base.earlier = earlier;
        let Some(last) = last else {
            return;
        };
        let Module {
            extensions,
            options,
            ..
        } = last.syntax().tree.clone();
        self.tree.extensions = extensions;
        self.tree.options = options;
        self.tree.options.retain(|it| &*it.text != "-Werror");
        // A file's name can make a module's that no import could spell.
        let (text, span) = (last.name.as_str().into(), self.nowhere());
        self.tree.imports.push(Import {
            span,
            module: Word { text, span },
            is_qualified: true,
            alias: None,
            is_hiding: false,
            items: Some(Vec::new()),
        });
    }

    /// A place for code that we add, about which there are no warnings.
    pub fn nowhere(&mut self) -> Span {
        let place = self.source.add_typed("");
        Span::new(place.start, place.end)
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
        read: impl Fn(&str, Range<usize>) -> Parsed<Option<T>>,
    ) -> Result<T, Diagnostic> {
        let part = self.source.add_typed(text);
        self.parse_at(part, read)
    }

    /// The same for a text that has its place.
    pub fn parse_at<T>(
        &self,
        part: Range<usize>,
        read: impl Fn(&str, Range<usize>) -> Parsed<Option<T>>,
    ) -> Result<T, Diagnostic> {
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

    /// Takes all of a module but its header. Each part of one text has the options of the whole.
    pub fn join(&mut self, part: Module) {
        self.tree.extensions.extend(part.extensions);
        if !self.tree.options.ends_with(&part.options) {
            self.tree.options.extend(part.options);
        }
        self.tree.imports.extend(part.imports);
        self.declare(part.declarations);
    }

    /// The same module, about which nothing is to be said but errors.
    pub fn without_warnings(self) -> Extension {
        Extension {
            is_entry: false,
            ..self
        }
    }

    pub fn finish(self) -> CurryModule {
        // Messages look at the tokens around a fault.
        let typed = &self.source.text[self.base.source.text.len()..];
        let code = format!("{}{typed}", self.base.code);
        let mut module = self.base.with_tree(self.source, self.tree);
        module.code = code.into();
        (module.is_of_user, module.earlier) = (self.is_entry, self.base.earlier);
        module
    }
}
