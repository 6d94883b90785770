//! The main module of a test program: the modules that it refers to, while it is written.

use std::collections::BTreeSet;

use sprite_check::types::{Global, Type};
use sprite_formats::builtins::{HARNESS, PRELUDE};
use sprite_source::Diagnostic;
use sprite_syntax::tree::Text;

use crate::schemes;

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

#[derive(Default)]
pub struct Code {
    /// The modules that the written code names.
    imports: BTreeSet<Text>,
}

impl Code {
    /// A function, at a type if one is given. Give none unless you must: a type that its module does
    /// not export has no name here.
    pub fn function(&mut self, name: &Global, at: Option<&Type>) -> String {
        self.imports.insert(name.module().clone());
        let Some(ground) = at else {
            return format!("({name})");
        };
        let (annotation, modules) = schemes::annotation(ground, MAIN_MODULE);
        self.imports.extend(modules);
        format!("(({name}) :: {annotation})")
    }

    pub fn header(&self) -> String {
        let imports = self.imports.iter().filter(|name| ***name != *PRELUDE);
        let imports = String::from_iter(imports.map(|it| format!("import qualified {it}\n")));
        format!(
            "module {MAIN_MODULE} where\n\
             import {HARNESS} ()\n\
             import Test.Prop ((==>))\n\
             import Test.Prop.Arguments hiding (parameter)\n\
             import Test.Prop.Operations (atMostOneValue, satisfies)\n\
             import Test.Prop.Random\n\
             import Test.Prop.Runner\n{imports}"
        )
    }
}
