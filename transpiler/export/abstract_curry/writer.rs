//! What is known while one declaration is written: the numbers of its variables and type variables.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::Checked;
use sprite_check::tree::Node;
use sprite_check::types::{Global, Type, occurrences};
use sprite_formats::icurry::Name;
use sprite_source::Span;
use sprite_syntax::tree::Text;

use crate::term::Term;
use crate::{Forms, exports_value};

/// Which functions have types.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signatures {
    /// As they are inferred, and so without synonyms.
    All,
    /// The others have the type `untyped`.
    Written,
}

/// What binds a variable. Each `_` in a pattern counts as a variable of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binder {
    Named(sprite_check::tree::LocalId),
    Wildcard(Node),
}

pub struct Writer<'a> {
    pub checked: &'a Checked,
    pub code: &'a str,
    pub signatures: Signatures,
    pub forms: Forms,
    /// The first class that the form cannot express, and where it is needed.
    pub inexpressible: Option<(Global, Span)>,
    numbering: Numbering,
}

/// It starts anew in each top-level declaration.
#[derive(Default)]
struct Numbering {
    variables: FxHashMap<Binder, usize>,
    /// Those of the innermost scope. A name in another scope is another variable.
    type_variables: FxHashMap<Text, usize>,
    type_variable_count: usize,
    /// The checker's type variables that the variables in scope have in their types, and the same in the
    /// order in which they came. A local function is not polymorphic in those.
    fixed: FxHashSet<u32>,
    fixed_in_order: Vec<u32>,
}

/// The name of a local function, or of a method in an instance.
pub fn unqualified(text: &str) -> Term {
    Term::Name(Name::new("", text))
}

impl<'a> Writer<'a> {
    pub fn new(checked: &'a Checked, code: &'a str, signatures: Signatures, forms: Forms) -> Self {
        Self {
            checked,
            code,
            signatures,
            forms,
            inexpressible: None,
            numbering: Numbering::default(),
        }
    }

    /// Writes top-level declarations.
    pub fn each_apart<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Term,
    ) -> Vec<Term> {
        let apart = |item| {
            self.numbering = Numbering::default();
            write(self, item)
        };
        items.into_iter().map(apart).collect()
    }

    pub fn scoped(&mut self, write: impl FnOnce(&mut Self) -> Term) -> Term {
        let (outer, count) = (
            mem::take(&mut self.numbering.type_variables),
            self.numbering.fixed.len(),
        );
        let term = write(self);
        self.numbering.type_variables = outer;
        for variable in self.numbering.fixed_in_order.drain(count..) {
            self.numbering.fixed.remove(&variable);
        }
        term
    }

    pub fn own(&self, text: &str) -> Term {
        Term::Name(Name::new(&self.checked.world.own.name, text))
    }

    pub fn visibility(&self, value: &str) -> Term {
        Term::visibility(exports_value(self.checked, value))
    }

    /// Its number and its name. It gets the number when it is first met.
    pub fn variable(&mut self, binder: Binder) -> Term {
        let (checked, next) = (self.checked, self.numbering.variables.len());
        let number = *self.numbering.variables.entry(binder).or_insert(next);
        let Binder::Named(id) = binder else {
            return Term::pair(number, Term::Text("_".into()));
        };
        if number == next {
            self.fix(checked.typing.of_local(id));
        }
        Term::pair(number, &checked.module.numbering.local(id).name.text)
    }

    fn fix(&mut self, of_variable: &Type) {
        for variable in occurrences([of_variable]) {
            if self.numbering.fixed.insert(variable) {
                self.numbering.fixed_in_order.push(variable);
            }
        }
    }

    pub fn is_fixed(&self, type_variable: u32) -> bool {
        self.numbering.fixed.contains(&type_variable)
    }

    pub fn type_variable(&mut self, name: &Text) -> Term {
        let Numbering {
            type_variables,
            type_variable_count: count,
            ..
        } = &mut self.numbering;
        let number = match type_variables.get(name) {
            Some(&known) if &**name != "_" => known,
            _ => {
                type_variables.insert(name.clone(), *count);
                mem::replace(count, *count + 1)
            }
        };
        Term::pair(number, name)
    }
}
