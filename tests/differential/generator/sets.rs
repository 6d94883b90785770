//! Encapsulated search, observed only in ways that do not depend on the order of the values.

use super::catalogue::method;
use super::{Generator, Scope};
use crate::term::{Form, SET_FUNCTIONS, Term, UNSAFE_SEARCH};
use crate::types::{BOOL, INT, OPAQUE, Type};

impl Generator {
    pub(super) fn use_of_set(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        if self.features.variables && scope.free.is_empty() && self.chance(50) {
            let narrowed = self.type_where(scope, |one| {
                one.is_unifiable() && !one.constructors().is_empty()
            });
            let (numbers, variables) = self.fresh(&[narrowed]);
            let mut inner = scope.with(&variables);
            inner.free = variables;
            let body = self.use_of_set(wanted, size, &inner)?;
            return Some(Term::around(Form::Free(numbers), Vec::new(), body));
        }
        let element = match self.chance(40) {
            true => INT,
            false => self.type_where(scope, Type::is_printable),
        };
        let observed = if self.chance(10) {
            let closed = vec![self.term(&element, size * 2 / 3, &Scope::default())];
            if self.chance(40) {
                Term::call(UNSAFE_SEARCH, "isFail", closed, &BOOL)
            } else {
                let values = Term::call(UNSAFE_SEARCH, "allValues", closed, &OPAQUE);
                Term::prelude("length", vec![values], &INT)
            }
        } else {
            let set = self.set(&Type::new("Values", &[&element]), size * 2 / 3, scope);
            if self.chance(15) {
                return Some(self.bind(set, wanted, size / 2, scope));
            }
            let observations = [(); 3].map(|()| self.observation(set.clone(), size / 4, scope));
            let best = observations
                .into_iter()
                .max_by_key(|one| one.type_of == *wanted);
            best.unwrap()
        };
        Some(match observed.type_of == *wanted {
            true => observed,
            false => self.examine(observed, wanted, size / 3, scope),
        })
    }

    /// `set0` takes in every choice of its argument, which must therefore share nothing.
    pub(super) fn set(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let element = &wanted.arguments[0];
        let count = self.weighted(&[(2, 0), (6, 1), (3, 2), (1, 3)]);
        let arguments = if count == 0 {
            vec![self.term(element, size, &Scope::default())]
        } else {
            let given: Vec<Term> = (0..count)
                .map(|_| self.set_argument(size / 3 / count, scope))
                .collect();
            let types: Vec<Type> = given.iter().map(|one| one.type_of.clone()).collect();
            let (signature, size) = (Type::function(&types, element), size * 2 / 3 + 3);
            let function = match self.chance(60) {
                true => self.function_value(&signature, size, scope),
                false => self.term(&signature, size, scope),
            };
            [vec![function], given].concat()
        };
        Term::call(SET_FUNCTIONS, &format!("set{count}"), arguments, wanted)
    }

    fn set_argument(&mut self, size: usize, scope: &Scope) -> Term {
        let type_of = self.any_type(scope);
        let special = match self.random.u32(..10) {
            0..4 => self.recent(&scope.free),
            4..7 if self.features.choices => self.choice(&type_of, size, scope),
            7 => Some(self.no_value(&type_of)),
            _ => None,
        };
        special.unwrap_or_else(|| self.term(&type_of, size + 1, scope))
    }

    pub(super) fn observation(&mut self, set: Term, size: usize, scope: &Scope) -> Term {
        let element = set.type_of.arguments[0].clone();
        let call =
            |name, arguments, result: &Type| Term::call(SET_FUNCTIONS, name, arguments, result);
        match self.random.u32(..10) {
            0..2 => call(self.one_of(&["isEmpty", "notEmpty"]), vec![set], &BOOL),
            // Whether this meets a free element before an equal one would depend on the order.
            2 if element == INT && !self.features.variables => {
                let arguments = vec![Term::instance("Eq", &INT), self.leaf(&INT, scope), set];
                call("valueOf", arguments, &BOOL)
            }
            3..7 if element == INT => call(
                "sortValues",
                vec![Term::instance("Ord", &INT), set],
                &INT.list(),
            ),
            manner => {
                let weight = match manner % 2 {
                    0 => Term::section("const", 2, vec![Term::integer(1)], &OPAQUE),
                    _ => self.term(&Type::function(&[element], &INT), size + 2, scope),
                };
                let weights = call("mapValues", vec![weight, set], &OPAQUE);
                let add = Term::section(&method("Num", "Int", "+"), 2, Vec::new(), &OPAQUE);
                let zero = Term::new(Term::integer(0).form, Vec::new(), &OPAQUE);
                call("foldValues", vec![add, zero, weights], &INT)
            }
        }
    }
}
