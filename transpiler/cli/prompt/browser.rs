//! What `:info`, `:source`, `:browse` and `:modules` tell of the modules in scope.

use std::collections::{BTreeMap, BTreeSet};

use sprite_formats::builtins::PRELUDE;
use sprite_formats::flatcurry::types::Scheme;
use sprite_formats::read;
use sprite_host::files;
use sprite_project::curry::declarations::{Declaration, Declared, Kind, declarations, exports};
use sprite_project::curry::outline::unqualify;
use sprite_project::curry::{CurryModule, outline, visible};
use sprite_project::loader::Loader;
use sprite_source::Diagnostic;

use super::scope::{EMPTY_MODULE, Scope};
use crate::driver::Driver;

struct Module {
    source: Option<CurryModule>,
    interface: String,
}

pub struct Browser<'a> {
    scope: &'a Scope,
    loader: Loader<'a>,
    /// All that the scope imports, however indirectly.
    modules: BTreeMap<String, Module>,
}

/// A name, and the module that declares it.
#[derive(Clone, PartialEq)]
struct Entity {
    module: String,
    name: String,
    kind: Kind,
}

impl Entity {
    fn is(&self, declared: &Declared) -> bool {
        (declared.name, declared.kind) == (&self.name, self.kind)
    }

    fn is_declared_by(&self, declaration: &Declaration) -> bool {
        declaration.names().iter().any(|it| self.is(it))
    }
}

impl<'a> Browser<'a> {
    pub fn new(driver: &'a Driver, scope: &'a Scope) -> Result<Browser<'a>, Diagnostic> {
        let mut browser = Browser {
            scope,
            loader: scope.loader(driver)?,
            modules: BTreeMap::new(),
        };
        browser.open(PRELUDE)?;
        for name in scope.module_names() {
            browser.open(&name)?;
        }
        Ok(browser)
    }

    fn open(&mut self, module: &str) -> Result<(), Diagnostic> {
        self.loader.interface(module)?;
        Ok(())
    }

    /// The declarations of a module's source, or else of its interface.
    fn declarations(&self, module: &str) -> Vec<Declaration<'_>> {
        declarations(self.modules.get(module).map_or("", |module| {
            (module.source.as_ref()).map_or(&module.interface, |it| &it.code)
        }))
    }

    fn interface(&self, module: &str) -> &str {
        self.modules.get(module).map_or("", |it| &it.interface)
    }

    /// An interface qualifies what it exports again.
    fn entity(&self, declared: &Declared, through: &str) -> Entity {
        let mut entity = Entity {
            module: through.into(),
            name: declared.name.into(),
            kind: declared.kind,
        };
        let is_own = |it: &Declaration| entity.is_declared_by(it);
        let has_source = self.modules[through].source.is_some();
        if has_source && self.declarations(through).iter().any(is_own) {
            return entity;
        }
        let exported = declarations(self.interface(through));
        let subject = declared.owner.unwrap_or(declared.name);
        let words = exported
            .iter()
            .filter(|it| is_own(it))
            .flat_map(|it| &it.words);
        let mut names = words.map(|word| unqualify(word.text));
        if let Some((Some(origin), _)) = names.find(|(_, bare)| *bare == subject) {
            entity.module = origin.into();
        }
        entity
    }

    /// What a name means in scope. With a module's whole name before it, it need not be in scope.
    fn find(&mut self, text: &str) -> Result<Vec<Entity>, Diagnostic> {
        let (kinds, text): (&[Kind], _) = match text.split_once(' ') {
            Some(("type" | "data", name)) => (&[Kind::Type], name),
            Some(("class", name)) => (&[Kind::Class], name),
            _ => (&[], text),
        };
        let text = text.trim_matches([' ', '(', ')', '`']);
        let (qualifier, name) = unqualify(text);
        if let Some(module) = qualifier.filter(|it| !self.modules.contains_key(*it)) {
            // It may as well be the name that an import gives.
            let _ = self.open(module);
        }
        let loaded = self.scope.loaded.as_ref().map(|it| it.name());
        let loaded = loaded.as_deref().unwrap_or(EMPTY_MODULE);
        let added = String::from_iter(self.scope.added.iter().map(|it| format!("import {it}\n")));
        let exports = |module: &str| exports(self.interface(module));
        let (own, added) = (self.declarations(loaded), declarations(&added));
        let mut visible = visible::names(loaded, &own, &added, exports);
        if let Some(module) = qualifier {
            let own = self.declarations(module);
            let all = own
                .iter()
                .flat_map(Declaration::names)
                .chain(exports(module));
            visible.extend(all.map(|it| (qualifier, it, module)));
        }
        visible.retain(|(its, it, _)| {
            *its == qualifier && (kinds.is_empty() || kinds.contains(&it.kind))
        });
        let mut found = Vec::<Entity>::new();
        for (_, declared, through) in visible.iter().filter(|(_, it, _)| it.name == name) {
            let entity = self.entity(declared, through);
            let is_hidden = |it: &Entity| it.module == loaded && it.kind == entity.kind;
            if !found.iter().any(|it| *it == entity || is_hidden(it)) {
                found.push(entity);
            }
        }
        if found.is_empty() {
            let mut error = Diagnostic::error(format!("`{text}` is not in scope"));
            let near = sprite_source::nearest(name, visible.iter().map(|(_, it, _)| it.name));
            error.notes.extend(sprite_source::did_you_mean(&near));
            return Err(error);
        }
        Ok(found)
    }

    fn place(&self, module: &str, declaration: &Declaration) -> String {
        match &self.modules[module].source {
            Some(source) => format!("-- {}:{}\n", source.shown_path(), declaration.line()),
            None => format!("-- {module}\n"),
        }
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
            let module = &entity.module;
            let mut own = browser.declarations(module);
            own.retain(|it| entity.is_declared_by(it));
            if own.is_empty() || browser.modules[module].source.is_none() {
                let message = format!("the source of `{module}` is not at hand");
                return Err(Diagnostic::error(message));
            }
            let text = String::from_iter(own.iter().map(Declaration::as_written));
            Ok(browser.place(module, &own[0]) + &text)
        })
    }

    pub fn info(&mut self, name: &str) -> Result<String, Diagnostic> {
        self.describe(name, Self::summary)
    }

    /// Its place, comment, type or declaration, and fixity or instances.
    fn summary(&mut self, entity: &Entity) -> Result<String, Diagnostic> {
        let Entity { module, name, kind } = entity;
        let inferred = self.inferred_type(entity);
        let all = self.declarations(module);
        let own = Vec::from_iter(all.iter().filter(|it| entity.is_declared_by(it)));
        let Some(&first) = own.first() else {
            return Ok(format!("-- {module}\n"));
        };
        let mut text = self.place(module, first);
        text += &match first.words[0].text {
            _ if self.modules[module].source.is_none() => first.tidied(),
            "class" => first.class_as_written(|it| *kind == Kind::Class || it == name),
            "data" | "newtype" | "type" | "external" => first.as_written(),
            _ => match own.iter().find(|it| it.is_signature()) {
                Some(signature) => signature.as_written(),
                None => first.comment() + &inferred.unwrap_or_default(),
            },
        };
        if let Kind::Type | Kind::Class = kind {
            return Ok(text + &String::from_iter(self.instances(entity)));
        }
        for Declaration { words, .. } in &all {
            if words[0].text.starts_with("infix") && words.iter().any(|it| it.text == name) {
                let level = words[1].text.parse::<u8>().unwrap_or(9);
                let quote = if name.starts_with(outline::is_symbol) {
                    ""
                } else {
                    "`"
                };
                text += &format!("{} {level} {quote}{name}{quote}\n", words[0].text);
            }
        }
        Ok(text)
    }

    /// The signature of a function that has none in its source.
    fn inferred_type(&mut self, entity: &Entity) -> Option<String> {
        let is_its = |it: &Declaration| it.is_signature() && entity.is_declared_by(it);
        if entity.kind != Kind::Function || self.declarations(&entity.module).iter().any(is_its) {
            return None;
        }
        let module = self.loader.input(&entity.module).ok()?.flatcurry().ok()??;
        let name = &entity.name;
        let function = module.functions.iter().find(|it| *it.name.name == **name)?;
        let scheme = Scheme::of(&function.signature);
        Some(match name.starts_with(outline::is_symbol) {
            true => format!("({name}) :: {scheme}\n"),
            false => format!("{name} :: {scheme}\n"),
        })
    }

    fn instances(&self, entity: &Entity) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        for (module, Module { interface, .. }) in &self.modules {
            for declaration in declarations(interface) {
                let words = declaration.words.iter().map(|it| it.text);
                let head = Vec::from_iter(words.take_while(|it| *it != "{"));
                let is_it = |word: &&str| {
                    let (qualifier, name) = unqualify(word);
                    name == entity.name && qualifier.unwrap_or(module) == entity.module
                };
                let after_context = head.rsplit(|it| *it == "=>").next().unwrap_or_default();
                if head.first() == Some(&"instance") && after_context.iter().any(is_it) {
                    found.insert(declaration.tidied());
                }
            }
        }
        found
    }

    /// What a module exports; by default the loaded one.
    pub fn exports(&mut self, module: &str) -> Result<String, Diagnostic> {
        let first = self.scope.module_names().into_iter().next();
        let module = match module {
            "" => first.as_deref().unwrap_or(PRELUDE),
            named => named,
        };
        self.open(module)?;
        let mut all = declarations(self.interface(module));
        all.retain(|it| !["import", "hiding", "instance"].contains(&it.words[0].text));
        all.sort_by_key(Declaration::is_signature);
        Ok(all.iter().map(Declaration::tidied).collect())
    }

    /// The user's modules with their files, and then the library's.
    pub fn modules(&mut self) -> String {
        let width = self.modules.keys().map(String::len).max().unwrap_or(0);
        let mut lines = Vec::from_iter(self.modules.iter().map(|(name, module)| {
            let place = match &module.source {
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
