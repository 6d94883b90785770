//! The standard library. It is part of the compiler, so each of its modules is checked at most once.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use sprite_backend::link::{self, Input};
use sprite_check::explain::Exporter;
use sprite_check::options::Options;
use sprite_formats::builtins::PRELUDE;
use sprite_host::parallel::locked;
use sprite_source::{Diagnostic, File, Source};

use crate::curry::{CheckedModule, CurryModule};

#[derive(Clone, Copy)]
pub struct Library {
    /// `Data/List.curry` and so on.
    pub source: &'static [File],
    pub compiled: link::Library,
}

impl Library {
    pub fn has(self, name: &str) -> bool {
        self.compiled.names.contains(&name)
    }

    pub fn module(self, name: &str) -> Option<CurryModule> {
        let path = format!("{}.curry", name.replace('.', "/"));
        let file = self.source.iter().find(|file| file.path == path)?;
        let source = Source::new(format!("lib/{path}"), file.text);
        Some(CurryModule {
            in_library: true,
            ..CurryModule::plain(name, source)
        })
    }

    /// The modules that are meant for users. Those of general use come first.
    pub fn public_modules(self) -> Vec<&'static str> {
        let is_inner = |name: &str| {
            ["Sprite.", "CLP.FD.", "Test.Prop."]
                .iter()
                .any(|it| name.starts_with(it))
                && name != "Test.Prop.Types"
        };
        let rank = |name: &str| {
            [
                "Data.",
                "Control.Monad",
                "System.",
                "Control.Search.",
                "Control.",
                "Test.",
            ]
            .iter()
            .position(|it| name.starts_with(it))
        };
        let mut names = Vec::from_iter(
            self.compiled
                .names
                .iter()
                .copied()
                .filter(|it| !is_inner(it)),
        );
        names.sort_by_key(|it| (rank(it).unwrap_or(usize::MAX), *it));
        names
    }

    pub fn exporters(self, name: &str, is_type: bool) -> Vec<Exporter> {
        let exporter = |module: &str| {
            let checked = self.checked(module)?;
            let exports = &checked.interface().exports;
            let parent = match is_type {
                true => exports.types.get(name).map(|_| None)?,
                false => exports
                    .values
                    .get(name)?
                    .parent()
                    .map(|it| it.text().to_string()),
            };
            Some(Exporter {
                module: module.into(),
                parent,
            })
        };
        // Checking the whole library would take longer than the rest of a build that fails.
        let may_have = |module: &&str| self.module(module).is_some_and(|it| it.code.contains(name));
        let modules = self
            .public_modules()
            .into_iter()
            .filter(|it| *it != PRELUDE);
        modules.filter(may_have).filter_map(exporter).collect()
    }

    /// Checks a module that may import the library and `others`, with no search for files.
    pub fn check(
        self,
        module: &CurryModule,
        others: &[CheckedModule],
        options: &Options,
    ) -> Result<CheckedModule, Diagnostic> {
        let (mut imports, mut missing) = (Vec::new(), Vec::new());
        for (name, span) in module.imports() {
            let other = others.iter().find(|it| it.module.name == name);
            match other.or(self.checked(&name).as_deref()) {
                Some(checked) => imports.push(checked.interface().clone()),
                None => missing.push((span, Diagnostic::error(format!("unknown module `{name}`")))),
            }
        }
        let exporters = |name: &str, is_type| self.exporters(name, is_type);
        CheckedModule::new(module, imports, missing, options, &exporters).without_faults()
    }

    /// This and [`Library::input`] panic if the module has a fault.
    pub fn checked(self, name: &str) -> Option<Arc<CheckedModule>> {
        static CHECKED: Mutex<BTreeMap<String, Arc<CheckedModule>>> = Mutex::new(BTreeMap::new());
        if let Some(known) = locked(&CHECKED).get(name) {
            return Some(known.clone());
        }
        let checked = self.check(&self.module(name)?, &[], &Options::default());
        let checked = checked.unwrap_or_else(|error| panic!("the library is damaged: {error}"));
        Some(
            locked(&CHECKED)
                .entry(name.into())
                .or_insert(checked.into())
                .clone(),
        )
    }

    pub fn input(self, name: &str) -> Option<Input> {
        let input = self.checked(name)?.input();
        Some(input.unwrap_or_else(|error| panic!("the library is damaged: {error}")))
    }
}
