//! Brings what the imports name into scope.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_formats::builtins::PRELUDE;
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, Import, Item, Members, Text, Word};

use crate::checker::Checker;
use crate::fault::NameProblem;
use crate::interface::{Definition, Exports, Interface, ValueKind};
use crate::options::{Extension, Options};
use crate::scope::alike;

/// A module's imports, with that of the Prelude if it is implicit.
pub fn with_prelude(module: &syntax::Module, name: &str, options: &Options) -> Vec<Import> {
    let is_named = module.imports.iter().any(|it| &*it.module.text == PRELUDE);
    let is_implicit = !is_named && name != PRELUDE && !options.has(Extension::NoImplicitPrelude);
    let span = Span::default();
    let prelude = is_implicit.then(|| Import {
        span,
        module: Word {
            text: PRELUDE.into(),
            span,
        },
        is_qualified: false,
        alias: None,
        is_hiding: false,
        items: None,
    });
    prelude
        .into_iter()
        .chain(module.imports.iter().cloned())
        .collect()
}

/// The names that a list of imports selects, or hides.
#[derive(Default)]
struct Selection {
    types: FxHashSet<Text>,
    values: FxHashSet<Text>,
}

impl Checker {
    /// Returns what it brought into scope without a qualifier, as `module M` would export it, if that
    /// `may_be_exported`.
    pub fn import(&mut self, import: &Import, may_be_exported: bool) -> Exports {
        let mut imported = self.world.own.imports.iter();
        let Some(module) = imported.find(|it| it.name == import.module.text).cloned() else {
            self.scope.is_incomplete = true;
            return Exports::default();
        };
        self.scope.is_incomplete |= module.exports.are_doubtful;
        let mut selection = Selection::default();
        for item in import.items.iter().flatten() {
            self.select(&module, item, import.is_hiding, &mut selection);
        }
        let takes_listed = import.items.is_some() && !import.is_hiding;
        let qualifier = Some(&import.alias.as_ref().unwrap_or(&import.module).text);
        let qualifiers = &[qualifier, None][..if import.is_qualified { 1 } else { 2 }];
        let (mut unqualified, is_kept) =
            (Exports::default(), may_be_exported && !import.is_qualified);
        for (text, entity) in &module.exports.types {
            if selection.types.contains(text) == takes_listed {
                qualifiers
                    .iter()
                    .for_each(|it| self.scope.types.import(*it, text, entity));
                unqualified
                    .types
                    .extend(is_kept.then(|| (text.clone(), entity.clone())));
            }
        }
        for (text, value) in &module.exports.values {
            if selection.values.contains(text) == takes_listed {
                qualifiers
                    .iter()
                    .for_each(|it| self.scope.values.import(*it, text, value));
                unqualified
                    .values
                    .extend(is_kept.then(|| (text.clone(), value.clone())));
            }
        }
        unqualified
    }

    fn select(
        &mut self,
        module: &Arc<Interface>,
        item: &Item,
        is_hiding: bool,
        into: &mut Selection,
    ) {
        let (exports, text, span) = (&module.exports, &item.name.text, item.name.span);
        let parent = exports.types.get(text);
        let value = exports.values.get(text).filter(|_| item.members.is_none());
        into.types.extend(parent.map(|_| text.clone()));
        match value.map(|it| &it.kind) {
            Some(ValueKind::Constructor(..)) if !is_hiding && parent.is_some() => {}
            Some(ValueKind::Constructor(data, _)) if !is_hiding => {
                into.values.insert(text.clone());
                let (name, parent) = (text.clone(), data.name.text().clone());
                self.report(span, NameProblem::LoneMember { name, parent });
            }
            Some(_) => _ = into.values.insert(text.clone()),
            None if parent.is_some() || exports.are_doubtful => {}
            None => {
                self.scope.doubtful.insert(text.clone());
                self.scope.is_incomplete |= item.members.is_some();
                let known = exports.values.keys().chain(exports.types.keys());
                let (near, name) = (alike(text, known.map(|it| &**it)), text.clone());
                self.report(
                    span,
                    NameProblem::NotExported {
                        module: module.name.clone(),
                        name,
                        near,
                    },
                );
            }
        }
        let (Some(members), Some(entity)) =
            (&item.members, parent.and_then(|it| self.world.entity(it)))
        else {
            return;
        };
        let is_member = |text: &Text| {
            exports
                .values
                .get(text)
                .is_some_and(|it| it.parent() == parent)
        };
        match (members, &entity.definition) {
            (_, Definition::Synonym { .. }) => {
                self.report(span, NameProblem::SynonymWithMembers(text.clone()))
            }
            (Members::All, _) => into.values.extend(
                entity
                    .member_names()
                    .into_iter()
                    .filter(|it| is_member(it))
                    .cloned(),
            ),
            (Members::Listed(words), definition) => {
                for Word { text: name, span } in words.iter().cloned() {
                    if is_member(&name) {
                        into.values.insert(name);
                        continue;
                    }
                    self.scope.doubtful.insert(name.clone());
                    let is_class = matches!(definition, Definition::Class(_));
                    self.report(
                        span,
                        NameProblem::NoMember {
                            parent: text.clone(),
                            name,
                            is_class,
                        },
                    );
                }
            }
        }
    }
}
