//! The state that all the steps of checking one module share.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_source::Span;
use sprite_syntax::tree::{Name, Text, Word};

use crate::fault::{DeclarationProblem, Faults, Namespace, Problem, TypeProblem};
use crate::interface::{Exports, Value};
use crate::options::{CaseMode, Extension, Options};
use crate::scope::Scope;
use crate::tree::Numbering;
use crate::types::Global;
use crate::world::World;

/// Looking for near names takes time with the size of the scope, so only the first faults get them.
const FAULTS_WITH_HINTS: usize = 100;

pub struct Checker {
    pub options: Options,
    pub world: World,
    pub scope: Scope,
    pub numbering: Numbering,
    pub faults: Faults,
    /// The type variables of signatures that look like the names of types.
    pub capital_variables: Vec<Word>,
    /// Names that are not to be taken for type variables.
    pub unknown_types: FxHashSet<Text>,
}

impl Checker {
    pub fn own(&self, text: &Text) -> Global {
        Global::new(&self.world.own.name, text)
    }

    pub fn report(&mut self, span: Span, problem: impl Into<Problem>) {
        self.faults.report(span, problem);
    }

    pub fn report_types(&mut self, span: Span, problem: TypeProblem, variables: &[Option<Text>]) {
        self.report(
            span,
            Problem::Type(Box::new(problem), crate::show::numbered(variables)),
        );
    }

    /// `what` is a noun phrase.
    pub fn require(&mut self, extension: Extension, what: &'static str, span: Span) {
        if !self.options.has(extension) {
            self.report(span, DeclarationProblem::NeedsExtension { what, extension });
        }
    }

    /// Those of the capital variables that one of the first faults involves.
    pub fn suspect_variables(&self) -> FxHashSet<Text> {
        let is_involved = |word: &&Word| {
            self.faults
                .0
                .iter()
                .take(FAULTS_WITH_HINTS)
                .any(|fault| match &fault.problem {
                    Problem::Type(_, names) => names.iter().any(|it| it.1 == word.text),
                    _ => fault.span.holds(word.span),
                })
        };
        let capitals = self
            .capital_variables
            .iter()
            .filter(|_| matches!(self.options.case_mode, CaseMode::Curry | CaseMode::Haskell));
        capitals
            .filter(is_involved)
            .map(|it| it.text.clone())
            .collect()
    }

    pub fn gives_hints(&self) -> bool {
        self.faults.count() < FAULTS_WITH_HINTS
    }

    /// The imported modules whose exports have a name, though it is not in scope.
    fn exporters(&self, has: impl Fn(&Exports) -> bool) -> Vec<Text> {
        let imports = self.world.own.imports.iter();
        imports
            .filter(|it| has(&it.exports))
            .map(|it| it.name.clone())
            .collect()
    }

    /// Reports a name that has no meaning, or several. `locals` are in scope too.
    pub fn find_value<'a>(
        &mut self,
        namespace: Namespace,
        name: &Name,
        locals: impl FnOnce() -> Vec<&'a str>,
    ) -> Option<Arc<Value>> {
        if name.is_built_in() {
            return Value::built_in(&name.text);
        }
        let meanings = self.scope.values.meanings(&name.qualifier, &name.text);
        if let [only] = meanings {
            return Some(only.clone());
        }
        let hints = || match self.gives_hints() {
            true => (
                self.scope.values.near(name, locals().into_iter()),
                self.exporters(|it| it.values.contains_key(&name.text)),
            ),
            false => Default::default(),
        };
        let problem = self.scope.problem(namespace, name, meanings, hints)?;
        self.report(name.span, problem);
        None
    }

    /// The same for a type or a class.
    pub fn find_type(&mut self, namespace: Namespace, name: &Name) -> Option<Global> {
        let meanings = self.scope.types.meanings(&name.qualifier, &name.text);
        if let [only] = meanings {
            return Some(only.clone());
        }
        let hints = || match self.gives_hints() {
            true => (
                self.scope.types.near(name, std::iter::empty()),
                self.exporters(|it| it.types.contains_key(&name.text)),
            ),
            false => Default::default(),
        };
        let problem = self.scope.problem(namespace, name, meanings, hints)?;
        self.report(name.span, problem);
        None
    }
}
