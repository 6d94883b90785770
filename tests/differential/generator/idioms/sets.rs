//! Set functions as tests, as default rules and negation use them.
//!
//! ```text
//! f x = let s = set1 g x in if isEmpty s then 0 else selectValue s
//! ```

use super::{Definition, Idiom, provided};
use crate::generator::{Generator, Scope};
use crate::term::{Form, SET_FUNCTIONS, Term};
use crate::types::{BOOL, OPAQUE, Type};

impl Generator {
    pub(super) fn test_by_set(&mut self) -> Definition {
        let inner = match self.chance(45) {
            true => self.partial_function(),
            false => {
                let mut idioms = self.features.idioms();
                idioms.extend(self.features.choices.then_some(Idiom::Rules));
                let idiom = self.one_of(&idioms);
                self.definition(idiom)
            }
        };
        let definition = self.define(&inner.parameters, |this, _, all| {
            let scope = Scope::default().with(all);
            let argument = |it: &Term| match this.chance(90) {
                true => it.clone(),
                false => this.operand(&it.type_of, &scope),
            };
            let arguments = all.iter().map(argument).collect();
            let set = this.set_of_call(&inner, arguments);
            if this.chance(50) {
                return this.use_as_test(&set, inner.call(all.to_vec()), &scope);
            }
            let (numbers, shared) = this.fresh(std::slice::from_ref(&set.type_of));
            let body = this.use_as_test(&shared[0], inner.call(all.to_vec()), &scope);
            Term::around(Form::Let(numbers), vec![set], body)
        });
        Definition {
            patterns: inner.patterns,
            ..definition
        }
    }

    /// Now and then the first arguments are already in the function, as in `set1 (f a) b`.
    pub(super) fn set_of_call(&mut self, callee: &Definition, mut arguments: Vec<Term>) -> Term {
        let given = if self.chance(20) {
            self.random.usize(..arguments.len())
        } else {
            0
        };
        let mut parts = arguments.split_off(given);
        let name = format!("set{}", parts.len());
        parts.insert(0, callee.call(arguments));
        Term::call(
            SET_FUNCTIONS,
            &name,
            parts,
            &Type::new("Values", &[&callee.result]),
        )
    }

    /// `direct` is the call whose values the set has.
    fn use_as_test(&mut self, set: &Term, direct: Term, scope: &Scope) -> Term {
        let element = direct.type_of.clone();
        let of_set = |this: &mut Self, name, class: Option<&str>, result: &Type| {
            let dictionary = class.map(|it| Term::instance(it, &element));
            let arguments = dictionary.into_iter().chain([this.renamed(set)]);
            Term::call(SET_FUNCTIONS, name, arguments.collect(), result)
        };
        let value = match self.random.u32(..10) {
            0..2 if self.features.choices => of_set(self, "chooseValue", Some("Eq"), &element),
            2 => Term::prelude("fst", vec![of_set(self, "select", None, &OPAQUE)], &element),
            3 => direct.clone(),
            _ => of_set(self, "selectValue", None, &element),
        };
        let default = self.small_term(&element, scope);
        let [is_empty, not_empty] = ["isEmpty", "notEmpty"].map(|it| of_set(self, it, None, &BOOL));
        match self.random.u32(..12) {
            0 => is_empty,
            1 => not_empty,
            2 => value,
            3 => provided(is_empty, default),
            4 | 5 if self.features.choices => self.either(direct, provided(is_empty, default)),
            6 if self.features.choices => {
                self.either(provided(not_empty, value), provided(is_empty, default))
            }
            7 => {
                let again = self.renamed(set);
                Term::tuple(vec![not_empty, self.observation(again, 2, scope)])
            }
            8 | 9 => Term::conditional(not_empty, value, default),
            _ => Term::conditional(is_empty, default, value),
        }
    }
}
