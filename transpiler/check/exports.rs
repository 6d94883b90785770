//! Finds what a module exports.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_source::Span;
use sprite_syntax::tree::{Export, Item, Members, Text, Word};

use crate::checker::Checker;
use crate::fault::{NameProblem, Namespace, Repeatable};
use crate::interface::{Definition, Exports, Value, ValueKind};
use crate::types::Global;

struct Exporter<'a> {
    checker: &'a mut Checker,
    exports: Exports,
    /// Where each name was first exported, and whether as a type.
    places: FxHashMap<(Text, bool), Span>,
}

/// `imported` has, for each import, its qualifier and what it brought into scope without that.
pub fn exports(
    checker: &mut Checker,
    list: Option<&[Export]>,
    imported: &[(Text, Exports)],
) -> Exports {
    let are_doubtful = checker.scope.is_incomplete || !checker.scope.doubtful.is_empty();
    let exports = Exports {
        are_doubtful,
        ..Exports::default()
    };
    let mut exporter = Exporter {
        checker,
        exports,
        places: FxHashMap::default(),
    };
    match list {
        None => exporter.own_module(Span::default()),
        Some(list) => list.iter().for_each(|export| match export {
            Export::Item(item) => exporter.item(item),
            Export::Module(name) => exporter.module(name, imported),
        }),
    }
    exporter.exports
}

impl Exporter<'_> {
    fn check_unique(&mut self, name: &Global, earlier: Option<Global>, is_type: bool, span: Span) {
        let first = *self
            .places
            .entry((name.text().clone(), is_type))
            .or_insert(span);
        if earlier.is_some_and(|it| it != *name) {
            let (what, name) = (Repeatable::Export, name.text().clone());
            self.checker
                .report(span, NameProblem::Twice { what, name, first });
        }
    }

    fn add_type(&mut self, name: &Global, span: Span) {
        let earlier = self.exports.types.insert(name.text().clone(), name.clone());
        self.check_unique(name, earlier, true, span);
    }

    fn add_value(&mut self, value: &Arc<Value>, span: Span) {
        let earlier = self
            .exports
            .values
            .insert(value.name.text().clone(), value.clone());
        self.check_unique(&value.name, earlier.map(|it| it.name.clone()), false, span);
    }

    fn own_module(&mut self, span: Span) {
        let own = &self.checker.world.own;
        let types = Vec::from_iter(own.types.values().map(|it| it.name.clone()));
        let values = Vec::from_iter(own.values.values().cloned());
        types.iter().for_each(|it| self.add_type(it, span));
        values.iter().for_each(|it| self.add_value(it, span));
    }

    fn module(&mut self, Word { text, span }: &Word, imported: &[(Text, Exports)]) {
        let mut is_known = *text == self.checker.world.own.name;
        if is_known {
            self.own_module(*span);
        }
        for (_, names) in imported.iter().filter(|it| it.0 == *text) {
            is_known = true;
            names.types.values().for_each(|it| self.add_type(it, *span));
            for value in names.values.values() {
                self.add_value(value, *span);
                // A field is never exported without its type.
                if let ValueKind::Field(data) = &value.kind {
                    self.add_type(&data.name, *span);
                }
            }
        }
        if !is_known && !self.checker.scope.is_incomplete {
            self.checker
                .report(*span, NameProblem::NotImported(text.clone()));
        }
    }

    fn item(&mut self, Item { name, members }: &Item) {
        let scope = &self.checker.scope;
        let is_type = !scope.types.meanings(&name.qualifier, &name.text).is_empty();
        let values = scope.values.meanings(&name.qualifier, &name.text);
        let is_function = values.iter().any(|it| it.as_constructor().is_none());
        if members.is_none()
            && (is_function || !is_type)
            && let Some(value) = self.checker.find_value(Namespace::Value, name, Vec::new)
        {
            if let ValueKind::Constructor(data, _) | ValueKind::Field(data) = &value.kind {
                let (member, parent) = (name.text.clone(), data.name.text().clone());
                self.checker.report(
                    name.span,
                    NameProblem::LoneMember {
                        name: member,
                        parent,
                    },
                );
            }
            self.add_value(&value, name.span);
        }
        if (is_type || members.is_some())
            && let Some(parent) = self.checker.find_type(Namespace::TypeOrClass, name)
        {
            self.add_type(&parent, name.span);
            if let Some(members) = members {
                self.members(&parent, members, name.span);
            }
        }
    }

    fn members(&mut self, parent: &Global, members: &Members, span: Span) {
        let Some(entity) = self.checker.world.entity(parent) else {
            return;
        };
        let member = |checker: &Checker, text: &Text| {
            let found = checker.scope.values.visible(&parent.sibling(text));
            found.filter(|it| it.parent() == Some(parent)).cloned()
        };
        match (members, &entity.definition) {
            (_, Definition::Synonym { .. }) => {
                self.checker
                    .report(span, NameProblem::SynonymWithMembers(parent.text().clone()));
            }
            (Members::All, _) => {
                for text in entity.member_names() {
                    member(self.checker, text).inspect(|it| self.add_value(it, span));
                }
            }
            (Members::Listed(words), definition) => {
                for Word { text: name, span } in words.iter().cloned() {
                    let (parent, is_class) = (
                        parent.text().clone(),
                        matches!(definition, Definition::Class(_)),
                    );
                    match member(self.checker, &name) {
                        Some(value) => self.add_value(&value, span),
                        None => self.checker.report(
                            span,
                            NameProblem::NoMember {
                                parent,
                                name,
                                is_class,
                            },
                        ),
                    }
                }
            }
        }
    }
}
