//! The standard library. It is part of the compiler, so each of its modules is checked at most once.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use sprite_backend::link::{self, Input};
use sprite_check::options::Options;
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
        CheckedModule::new(module, imports, missing, options).without_faults()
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
