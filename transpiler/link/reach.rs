//! Walks from the goal, checking each function as it is reached.

use std::sync::Arc;

use super::check::{References, check};
use super::externals::Externals;
use super::{Definition, Files, Function, Modules, Program, goal, names};
use crate::diagnostic::Diagnostic;
use crate::icurry::Name;
use crate::source::Span;

/// The largest tuple that a program can build by name without mentioning it.
const LARGEST_NAMED_TUPLE: usize = 15;

impl Modules {
    /// Checks and gathers what the goal, a function of the root module, reaches.
    pub fn link(&self, goal: &str, files: &mut dyn Files) -> Result<Program, Diagnostic> {
        let root = self.root();
        if &*root.name == "Prelude" {
            let message =
                "a program cannot be called `Prelude`: the standard library has that module";
            return Err(root.error(message.into(), Span::default(), &root.name));
        }
        let goal = goal::find(self, goal)?;
        let mut references = References::default();
        references.add_function(goal);
        let mut externals = Externals::new(self.runtime);
        let mut functions = Vec::new();
        while let Some(&symbol) = references.functions.get(functions.len()) {
            let definition = match check(self, symbol, &mut references)? {
                Some(block) => Definition::Block(block),
                None => externals.define(symbol, files)?,
            };
            functions.push(Function {
                name: symbol.name(),
                arity: symbol.function().arity,
                definition,
            });
        }
        if functions.iter().any(|f| looks_up_constructors(&f.name)) {
            self.add_all_types(&mut references)?;
        }
        Ok(Program {
            goal: goal.name(),
            functions,
            types: references
                .types
                .into_iter()
                .map(Arc::unwrap_or_clone)
                .collect(),
            c_sources: externals.into_sources(),
        })
    }

    fn add_all_types(&self, references: &mut References) -> Result<(), Diagnostic> {
        let tuples = (0..LARGEST_NAMED_TUPLE).map(|commas| format!("({})", ",".repeat(commas)));
        for name in tuples.chain(["[]".into()]) {
            let (data, _) = names::built_in(&Name::new("Prelude", &name)).expect("it is built in");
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

/// Whether this primitive finds a constructor by its name at run time.
fn looks_up_constructors(function: &Name) -> bool {
    &*function.module == "System.IO.Unsafe"
        && matches!(&*function.name, "prim_construct" | "prim_constructorArity")
}
