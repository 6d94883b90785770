//! What `:info`, `:source`, `:show`, `:browse` and `:modules` tell of the modules in scope.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use sprite_check::interface::{Definition, Instance, Interface, TypeEntity, Value};
use sprite_check::types::{Global, Scheme};
use sprite_formats::builtins::PRELUDE;
use sprite_project::curry::comments::{self, Subject};
use sprite_project::curry::{CheckedModule, CurryModule};
use sprite_project::loader::{Content, Loader};
use sprite_source::Diagnostic;
use sprite_syntax::tree::{Declaration, DeclarationKind, Text};
use sprite_syntax::{Kind, tokens};

use super::piece::{self, Role};
use super::scope::{Added, Scope};
use super::{excerpts, exports};
use crate::driver::Driver;
use crate::schemes;

pub struct Browser<'a> {
    scope: &'a Scope,
    loader: Loader<'a>,
    /// See [`Scope::parts`].
    parts: Vec<Arc<CheckedModule>>,
    /// All that the scope imports, however indirectly.
    modules: BTreeMap<Text, Arc<Interface>>,
}

#[derive(Clone)]
enum Entity {
    /// A class too.
    Type(Arc<TypeEntity>),
    Value(Arc<Value>),
}

impl Entity {
    fn name(&self) -> &Global {
        match self {
            Self::Type(entity) => &entity.name,
            Self::Value(value) => &value.name,
        }
    }

    fn is_type(&self) -> bool {
        matches!(self, Self::Type(_))
    }

    fn is_class(&self) -> bool {
        matches!(self, Self::Type(entity) if matches!(entity.definition, Definition::Class(_)))
    }

    /// The type or the class whose declaration is this one's too.
    fn owner(&self) -> Option<&Global> {
        match self {
            Self::Type(entity) => Some(&entity.name),
            Self::Value(value) => value.parent(),
        }
    }

    /// `module` is its own.
    fn declarations<'m>(&self, module: &'m CurryModule) -> Vec<&'m Declaration> {
        let is_its = |it: &&Declaration| match self.owner() {
            Some(owner) => it.type_name() == Some(owner.text()),
            None => excerpts::is_about(it, self.name().text()),
        };
        module
            .syntax()
            .tree
            .declarations
            .iter()
            .filter(is_its)
            .collect()
    }
}

/// The qualifier of a name or an operator, and the rest.
fn unqualify(text: &str) -> (Option<Text>, &str) {
    match tokens(text).next().map(|it| it.kind) {
        Some(Kind::Identifier(start @ 1..) | Kind::Operator(start @ 1..)) => {
            let (qualifier, name) = text.split_at(start as usize);
            (Some(qualifier.trim_end_matches('.').into()), name)
        }
        _ => (None, text),
    }
}

fn place(module: &CurryModule, declaration: &Declaration) -> String {
    format!(
        "-- {}:{}\n",
        module.shown_path(),
        module.source.line_of(declaration.span)
    )
}

impl<'a> Browser<'a> {
    pub fn new(driver: &'a Driver, scope: &'a Scope) -> Result<Browser<'a>, Diagnostic> {
        let (mut loader, mut seen) = (scope.loader(driver)?, scope.clone());
        // Of a compiled module, the exports are in scope.
        if let Some(file) = seen
            .loaded
            .take_if(|it| matches!(it.content, Content::Compiled(..)))
        {
            seen.added.push(Added::whole(&file.name()));
        }
        let parts = seen.parts(&mut loader)?;
        let mut browser = Browser {
            scope,
            loader,
            parts,
            modules: BTreeMap::new(),
        };
        browser.open(PRELUDE)?;
        let last = scope.entries.as_ref().and_then(|it| it.last());
        for name in scope
            .module_names()
            .iter()
            .chain(last.map(|it| &it.module.name))
        {
            browser.open(name)?;
        }
        Ok(browser)
    }

    fn open(&mut self, module: &str) -> Result<Arc<Interface>, Diagnostic> {
        let interface = self.loader.interface(module)?;
        let mut pending = vec![&interface];
        while let Some(next) = pending.pop() {
            if self
                .modules
                .insert(next.name.clone(), next.clone())
                .is_none()
            {
                pending.extend(&next.imports);
            }
        }
        Ok(interface)
    }

    fn type_named(&self, name: &Global) -> Option<&Arc<TypeEntity>> {
        self.modules.get(name.module())?.types.get(name.text())
    }

    /// As the user wrote it, if it is a file.
    fn source_of(&mut self, module: &str) -> Option<CurryModule> {
        let written = self.loader.source_of(module);
        written.or_else(|| Some(self.loader.checked(module).ok()??.module.clone()))
    }

    /// What may follow a qualifier: types, and then values. A module's whole name may be followed by all
    /// that it declares or exports, in scope or not.
    fn visible(&mut self, qualifier: &Option<Text>) -> Vec<Entity> {
        // It may as well be the name that an import gives.
        let module = qualifier.as_ref().and_then(|it| self.open(it).ok());
        let (mut types, mut values) = (Vec::new(), Vec::new());
        for scope in self.parts.iter().map(|it| &it.checked.scope) {
            types.extend(
                scope
                    .types
                    .names(qualifier)
                    .flat_map(|it| scope.types.meanings(qualifier, it)),
            );
            values.extend(
                scope
                    .values
                    .names(qualifier)
                    .flat_map(|it| scope.values.meanings(qualifier, it)),
            );
        }
        if let Some(module) = &module {
            types.extend(
                module
                    .types
                    .values()
                    .map(|it| &it.name)
                    .chain(module.exports.types.values()),
            );
            values.extend(module.values.values().chain(module.exports.values.values()));
        }
        let types = types
            .into_iter()
            .filter_map(|it| self.type_named(it).cloned().map(Entity::Type));
        types
            .chain(values.into_iter().cloned().map(Entity::Value))
            .collect()
    }

    /// What a name means. `type`, `data` or `class` before it picks among the meanings.
    fn find(&mut self, text: &str) -> Result<Vec<Entity>, Diagnostic> {
        let (is_wanted, text): (fn(&Entity) -> bool, _) = match text.split_once(' ') {
            Some(("type" | "data", name)) => (|it| it.is_type() && !it.is_class(), name),
            Some(("class", name)) => (Entity::is_class, name),
            _ => (|_| true, text),
        };
        let text = text.trim_matches([' ', '(', ')', '`']);
        let (qualifier, name) = unqualify(text);
        let mut visible = self.visible(&qualifier);
        visible.retain(is_wanted);
        let loaded = self.scope.loaded.as_ref().map(|it| it.name());
        let mut found = Vec::<Entity>::new();
        for entity in visible.iter().filter(|it| **it.name().text() == *name) {
            // The loaded module's own names come first, and hide what is added.
            let hides = |it: &Entity| {
                it.name() == entity.name() || Some(&**it.name().module()) == loaded.as_deref()
            };
            if !found
                .iter()
                .any(|it| it.is_type() == entity.is_type() && hides(it))
            {
                found.push(entity.clone());
            }
        }
        if found.is_empty() {
            let mut error = Diagnostic::error(format!("`{text}` is not in scope"));
            error.notes.extend(sprite_source::suggestion(
                name,
                visible.iter().map(|it| &**it.name().text()),
            ));
            return Err(error);
        }
        Ok(found)
    }

    /// A type and its constructor of the same name have one text.
    fn describe(
        &mut self,
        name: &str,
        text_of: fn(&mut Self, &Entity) -> Result<String, Diagnostic>,
    ) -> Result<String, Diagnostic> {
        let mut texts = Vec::<String>::new();
        for entity in self.find(name)? {
            let text = text_of(self, &entity)?;
            if !texts.iter().any(|it| it.starts_with(&text)) {
                texts.push(text);
            }
        }
        Ok(texts.join("\n"))
    }

    pub fn source(&mut self, name: &str) -> Result<String, Diagnostic> {
        self.describe(name, |browser, entity| {
            let name = entity.name().module();
            let text = browser.source_of(name).and_then(|module| {
                let own = entity.declarations(&module);
                let text =
                    String::from_iter(own.iter().map(|it| excerpts::as_written(&module, it.span)));
                Some(place(&module, own.first()?) + &text)
            });
            text.ok_or_else(|| Diagnostic::error(format!("the source of `{name}` is not at hand")))
        })
    }

    /// Its place, comment, type or declaration, and fixity or instances.
    pub fn info(&mut self, name: &str) -> Result<String, Diagnostic> {
        if self.find(name).is_err()
            && self.open(name).is_ok()
            && let Some(module) = self.source_of(name)
        {
            let comment = excerpts::documentation(&module, Subject::Module);
            return Ok(format!(
                "-- {}\n{comment}module {name}\n",
                module.shown_path()
            ));
        }
        self.describe(name, |browser, entity| {
            let source = browser.source_of(entity.name().module());
            let summary = source.and_then(|it| summary_in_source(entity, &it));
            let summary = summary.unwrap_or_else(|| browser.summary_in_interface(entity));
            Ok(summary
                + &match entity {
                    Entity::Type(entity) => browser.instances(&entity.name),
                    Entity::Value(value) => exports::fixity(value),
                })
        })
    }

    fn summary_in_interface(&self, entity: &Entity) -> String {
        let module = entity.name().module();
        let is_exported = |name: &Global| {
            self.modules[module]
                .exports
                .values
                .contains_key(name.text())
        };
        let declaration = match (entity.owner().and_then(|it| self.type_named(it)), entity) {
            (Some(owner), _) | (_, Entity::Type(owner)) => exports::entity(owner, &is_exported),
            (None, Entity::Value(value)) => exports::signature(value),
        };
        format!("-- {module}\n{declaration}")
    }

    /// Those whose heads mention the type or the class.
    fn instances(&self, name: &Global) -> String {
        let mentions = |instance: &&Arc<Instance>| {
            let mut is_mentioned = instance.head.class == *name;
            for argument in &instance.head.arguments {
                argument.each_leaf(&mut |it| is_mentioned |= it.constructor() == Some(name));
            }
            is_mentioned
                && !self
                    .parts
                    .iter()
                    .any(|it| it.checked.world.is_replaced(instance))
        };
        let all = self
            .modules
            .values()
            .flat_map(|it| it.instances.values().flatten());
        String::from_iter(BTreeSet::from_iter(
            all.filter(mentions).map(|it| exports::instance(it)),
        ))
    }

    /// What a module exports; by default the loaded one.
    pub fn exports(&mut self, module: &str) -> Result<String, Diagnostic> {
        let first = self.scope.module_names().into_iter().next();
        let module = self.open(match module {
            "" => first.as_deref().unwrap_or(PRELUDE),
            named => named,
        })?;
        let types = module
            .exports
            .types
            .values()
            .filter_map(|it| self.type_named(it));
        Ok(exports::all(
            &module.exports,
            types.map(|it| &**it).collect(),
        ))
    }

    /// The declarations of the entries that are in effect, as a file could hold them.
    pub fn entries(&self) -> String {
        let mut text = String::new();
        for entry in self.scope.entries.iter().flat_map(|it| &it.modules) {
            let (module, now) = (&entry.module, &self.parts[0].checked);
            let is_own = |name: &Global| **name.module() == module.name;
            for declaration in &module.syntax().tree.declarations {
                let holds = |(role, name): &(Role, Text)| match role {
                    Role::Type => now.scope.types.meanings(&None, name).iter().any(is_own),
                    Role::Instance => !now.world.replaced.iter().any(|it| {
                        *it.module == module.name
                            && declaration.span.range().contains(&it.span.range().start)
                    }),
                    _ => now
                        .scope
                        .values
                        .meanings(&None, name)
                        .iter()
                        .any(|it| is_own(&it.name)),
                };
                if !module.source.is_typed(declaration.span)
                    && piece::claims(declaration, &module.code)
                        .first()
                        .is_some_and(holds)
                {
                    text += &excerpts::as_written(module, declaration.span);
                }
            }
        }
        text
    }

    /// The user's modules with their files, and then the library's.
    pub fn modules(&mut self) -> String {
        let is_entry = |name: &Text| self.scope.entries.iter().any(|it| it.has_module(name));
        let names = Vec::from_iter(self.modules.keys().filter(|it| !is_entry(it)).cloned());
        let width = names.iter().map(|it| it.len()).max().unwrap_or(0);
        let mut lines = Vec::from_iter(names.iter().map(|name| {
            let place = match self.source_of(name) {
                Some(source) if source.in_library => return (true, name, "(library)".into()),
                Some(source) => source.shown_path(),
                None => (self.loader.path_of(name).unwrap_or_default().display()).to_string(),
            };
            (false, name, place)
        }));
        lines.sort();
        let line = |(_, name, place): (_, _, String)| format!("{name:width$}  {place}\n");
        lines.into_iter().map(line).collect()
    }
}

/// Gives nothing for what a preprocessor has added.
fn summary_in_source(entity: &Entity, module: &CurryModule) -> Option<String> {
    let own = entity.declarations(module);
    let (first, signature) = (own.first()?, own.iter().find(|it| it.is_signature()));
    let (shown, name) = (signature.unwrap_or(first), &**entity.name().text());
    let subject = entity
        .owner()
        .map_or(Subject::Value(name), |it| Subject::Type(it.text()));
    // Prose, or a comment above the rules.
    let mut elsewhere = excerpts::documentation(module, subject);
    let text = match (&first.kind, entity) {
        (_, Entity::Value(value)) if value.parent().is_none() && signature.is_none() => {
            let Scheme { context, body, .. } = value.scheme();
            let inferred = schemes::shown(context, body);
            format!("{} :: {inferred}\n", exports::prefix(name))
        }
        (kind, _) => {
            if comments::with_comments(module, shown.span) != shown.span {
                elsewhere.clear();
            }
            match kind {
                DeclarationKind::Class(class) => excerpts::class(
                    module,
                    first.span,
                    class,
                    (!entity.is_type()).then_some(name),
                ),
                _ => excerpts::as_written(module, shown.span),
            }
        }
    };
    Some(place(module, first) + &elsewhere + &text)
}
