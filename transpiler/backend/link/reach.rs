//! Walks from the goal, checking each function as it is reached.

use std::sync::Arc;

use sprite_formats::builtins::{self, Builtin, PRELUDE};
use sprite_formats::icurry::{Name, SymbolKind};
use sprite_source::{Diagnostic, Span};

use super::check::{References, check};
use super::externals::Externals;
use super::{
    Definition, Files, ForeignCode, Function, Modules, Program, equalities, goal, names,
    search_trees,
};

/// The largest tuple that a program can build by name without mentioning it.
const LARGEST_NAMED_TUPLE: usize = 15;

struct Walk<'a, 'f> {
    modules: &'a Modules,
    files: &'f mut dyn Files,
    references: References<'a>,
    externals: Externals<'a>,
    /// How many of the references' functions and types the program has.
    functions_done: usize,
    types_done: usize,
}

impl Walk<'_, '_> {
    /// Adds to the program whatever is referred to and not yet there.
    fn complete(&mut self, program: &mut Program) -> Result<(), Diagnostic> {
        while let Some(&symbol) = self.references.functions.get(self.functions_done) {
            self.functions_done += 1;
            let (files, references) = (&mut *self.files, &mut self.references);
            let definition = match self.externals.define(symbol, files, references)? {
                Some(definition) => definition,
                None => match check(self.modules, symbol, references)? {
                    Some(mut block) => {
                        if search_trees::enumerate_unknowns(&mut block) {
                            references.add_function(self.modules.builtin(Builtin::AnyValue));
                        }
                        (self.externals).name_globals(symbol, &mut block, files, references)?;
                        Definition::Block(block)
                    }
                    // A missing external, which is reported at the end with the others.
                    None => continue,
                },
            };
            // That finds a constructor by its name, at run time.
            if symbol.name() == Builtin::FindConstructor {
                self.modules.add_all_types(references)?;
            }
            if symbol.unit.imports_module(builtins::HARNESS) {
                program.harness.insert(symbol.unit.name.clone());
            }
            program.functions.push(Function {
                name: symbol.name(),
                arity: symbol.function().arity,
                is_exported: symbol.function().public,
                is_cold: symbol.unit.imports_module(builtins::COLD),
                definition,
            });
        }
        let new_types = &self.references.types[self.types_done..];
        program
            .types
            .extend(new_types.iter().map(|data| (**data).clone()));
        self.types_done = self.references.types.len();
        self.externals.require_all()
    }
}

impl Modules {
    /// Whether a function will do as the goal.
    pub fn has_goal(&self, goal: &str) -> bool {
        goal::find(self, goal, false, &mut References::default()).is_ok()
    }

    /// Checks and gathers what the goal, a function of the root module, reaches.
    pub fn link(&self, goal: &str, files: &mut dyn Files) -> Result<Program, Diagnostic> {
        self.link_as(goal, false, files)
    }

    /// The goal of an embedded program may have parameters.
    pub fn link_as(
        &self,
        goal: &str,
        is_embedded: bool,
        files: &mut dyn Files,
    ) -> Result<Program, Diagnostic> {
        let root = self.root();
        if &*root.name == PRELUDE {
            let message =
                "a program cannot be called `Prelude`: the standard library has that module";
            return Err(root.error(message.into(), Span::default(), &root.name));
        }
        let mut references = References::default();
        let (goal, added) = goal::find(self, goal, is_embedded, &mut references)?;
        self.gather(goal, Vec::from_iter(added), is_embedded, references, files)
    }

    /// What any function reaches, for an analysis: with its parameters, it is no program to run.
    pub fn link_function(&self, name: &Name, files: &mut dyn Files) -> Result<Program, Diagnostic> {
        let unknown = || self.unknown(SymbolKind::Function, name);
        let (symbol, mut references) = (
            self.function(name).ok_or_else(unknown)?,
            References::default(),
        );
        references.add_function(symbol);
        self.gather(symbol.name(), Vec::new(), false, references, files)
    }

    /// `added` are the functions that no module has, such as a goal that was made up.
    pub(super) fn gather<'a>(
        &'a self,
        goal: Name,
        added: Vec<Function>,
        is_embedded: bool,
        references: References<'a>,
        files: &mut dyn Files,
    ) -> Result<Program, Diagnostic> {
        let mut program = Program {
            goal,
            is_embedded,
            functions: added,
            types: Vec::new(),
            c: ForeignCode::default(),
            library: self.embedded.names.iter().copied().collect(),
            harness: Default::default(),
            expression: None,
            places: Default::default(),
        };
        let mut walk = Walk {
            modules: self,
            files,
            references,
            externals: Externals::new(self),
            functions_done: 0,
            types_done: 0,
        };
        walk.complete(&mut program)?;
        if equalities::bind_equalities(&mut program) {
            for helper in equalities::HELPERS {
                walk.references.add_function(self.builtin(helper));
            }
            walk.complete(&mut program)?;
        }
        program.c = walk.externals.into_code();
        Ok(program)
    }

    fn add_all_types(&self, references: &mut References) -> Result<(), Diagnostic> {
        let tuples = (0..LARGEST_NAMED_TUPLE).map(|commas| format!("({})", ",".repeat(commas)));
        for name in tuples.chain(["[]".into()]) {
            let (data, _) = names::built_in(&Name::new(PRELUDE, &name)).expect("it is built in");
            references.add_type(&Arc::new(data))?;
        }
        for unit in self.imported() {
            for data in &unit.types {
                if data
                    .constructors
                    .first()
                    .is_some_and(|c| !self.is_newtype(&c.name))
                {
                    let added = references.add_type(data);
                    added.map_err(|error| unit.locate(error, data.span, &data.name.name))?;
                }
            }
        }
        Ok(())
    }
}
