//! The main module of a test program, while it is written, and the modules that it refers to.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use sprite_formats::builtins::{HARNESS, PRELUDE};
use sprite_formats::flatcurry::{Module, Type, types};
use sprite_formats::icurry::Name;
use sprite_formats::read;
use sprite_project::loader::Loader;
use sprite_source::Diagnostic;

pub const MAIN_MODULE: &str = "Sprite.Properties";

/// Why no code was written for a claim.
pub enum Obstacle {
    /// It is reported as skipped, with this reason.
    Untestable(String),
    Error(Diagnostic),
}

impl From<Diagnostic> for Obstacle {
    fn from(error: Diagnostic) -> Obstacle {
        Obstacle::Error(error)
    }
}

pub struct Code<'a> {
    pub loader: Loader<'a>,
    /// The FlatCurry that has been read so far.
    modules: BTreeMap<Arc<str>, Rc<Module>>,
    /// The modules that the written code names.
    imports: BTreeSet<String>,
}

impl<'a> Code<'a> {
    pub fn new(loader: Loader<'a>) -> Code<'a> {
        Code {
            loader,
            modules: BTreeMap::new(),
            imports: BTreeSet::new(),
        }
    }

    pub fn module(&mut self, name: &str) -> Result<Rc<Module>, Diagnostic> {
        if !self.modules.contains_key(name) {
            let input = self.loader.input(name)?;
            let module = input
                .flatcurry()?
                .map(|it| (*it).clone())
                .ok_or_else(|| Diagnostic::error(format!("`{name}` has no types")))?;
            self.modules.insert(name.into(), module.into());
        }
        Ok(self.modules[name].clone())
    }

    pub fn signature(&mut self, name: &Name) -> Result<Option<Type>, Diagnostic> {
        let module = self.module(&name.module)?;
        let function = module.functions.iter().find(|it| it.name == *name);
        Ok(function.map(|it| it.signature.clone()))
    }

    /// A function, at a type if one is given. Give none unless you must: a type that its module does
    /// not export has no name here.
    pub fn function(&mut self, name: &Name, at: Option<&Type>) -> String {
        self.imports.insert(name.module.to_string());
        let Some(ground) = at else {
            return format!("({name})");
        };
        let (annotation, modules) = types::signature(ground, MAIN_MODULE);
        self.imports.extend(modules);
        format!("(({name}) :: {annotation})")
    }

    pub fn header(&self) -> String {
        let imports = self.imports.iter().filter(|name| *name != PRELUDE);
        let imports = String::from_iter(imports.map(|it| format!("import qualified {it}\n")));
        format!(
            "module {MAIN_MODULE} where\n\
             import {HARNESS} ()\n\
             import Test.Prop ((==>))\n\
             import Test.Prop.Arguments hiding (parameter)\n\
             import Test.Prop.Operations (atMostOneValue, satisfies)\n\
             import Test.Prop.Runner\n{imports}"
        )
    }
}
