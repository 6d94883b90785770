//! Literals, constructors and cyclic structures.

use num_bigint::BigInt;
use sprite_formats::icurry::Literal;

use super::catalogue::method;
use super::{Generator, Scope};
use crate::term::{Form, Term};
use crate::types::{INT, MODULE, OPAQUE, Type};

impl Generator {
    /// A term whose root builds a value of the type.
    pub(super) fn introduction(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        match wanted.name {
            "->" => return Some(self.function_value(wanted, size, scope)),
            "Values" => return Some(self.set(wanted, size, scope)),
            "[]" if self.chance(50) => {
                let elements = vec![wanted.arguments[0].clone(); self.random.usize(1..5)];
                return Some(Term::list(self.terms(&elements, size, scope), wanted));
            }
            "[]" if self.chance(15) => {
                let element = &wanted.arguments[0];
                let step = Type::function(std::slice::from_ref(element), element);
                let arguments = self.terms(&[step, element.clone()], size, scope);
                return Some(self.prefix(Term::prelude("iterate", arguments, &OPAQUE), wanted));
            }
            "Char" => {
                let arguments = vec![self.term(&INT, size, scope), Term::integer(26)];
                let offset = Term::prelude(&method("Integral", "Int", "mod"), arguments, &OPAQUE);
                let arguments = vec![offset, Term::literal(Literal::Int(97.into()), &OPAQUE)];
                let code = Term::prelude(&method("Num", "Int", "+"), arguments, &OPAQUE);
                return Some(Term::prelude("chr", vec![code], wanted));
            }
            _ => {}
        }
        let mut constructors = wanted.constructors();
        constructors.retain(|(_, fields)| !fields.is_empty());
        let (name, fields) = self.recent(&constructors)?;
        let parts = self.terms(&fields, size, scope);
        Some(Term::new(
            Form::Constructor(name, fields.len()),
            parts,
            wanted,
        ))
    }

    pub(super) fn small_value(&mut self, wanted: &Type, scope: &Scope) -> Term {
        if let Some(literal) = self.literal(wanted) {
            return self.perhaps_hidden(Term::literal(literal, wanted));
        }
        if *wanted == INT.list() && self.chance(40) {
            let bounds = vec![Term::integer(self.random.i64(-1..2)), self.count()];
            return Term::prelude(&method("Enum", "Int", "enumFromTo"), bounds, wanted);
        }
        let constructors = wanted.constructors();
        if constructors.is_empty() {
            return self.introduction(wanted, 1, scope).unwrap();
        }
        if wanted.name == "[]" {
            let length = self.weighted(&[(2, 0), (3, 1), (4, 2), (2, 3)]);
            let elements = (0..length).map(|_| self.field(&wanted.arguments[0], scope));
            return Term::list(elements.collect(), wanted);
        }
        let (name, fields) = self.one_of(&constructors);
        let parts = fields.iter().map(|one| self.field(one, scope)).collect();
        let term = Term::new(Form::Constructor(name, fields.len()), parts, wanted);
        if fields.is_empty() {
            self.perhaps_hidden(term)
        } else {
            term
        }
    }

    pub(super) fn literal(&mut self, wanted: &Type) -> Option<Literal> {
        let floats = [
            0.0, -0.0, 0.1, 0.5, 1.0, -1.5, 2.5, 3.0, 1e7, 1e-3, 4.7e18, 1e300,
        ];
        Some(match wanted.name {
            "Int" if self.chance(88) => Literal::Int(self.random.i32(-1..5).into()),
            "Int" => {
                // The edges of a tagged word and of a machine word, for 32 and 64 bits.
                let edge =
                    BigInt::from(1) << self.one_of(&[15, 30, 31, 32, 61, 62, 62, 63, 64, 90]);
                Literal::Int(edge * self.one_of(&[1, -1]) + self.random.i32(-2..=2))
            }
            "Char" => Literal::Char(self.one_of(&['a', 'a', 'b', 'c', '0', 'λ', '𝔸']).into()),
            "Float" => Literal::Float(self.one_of(&floats)),
            _ => return None,
        })
    }

    pub(super) fn perhaps_hidden(&mut self, term: Term) -> Term {
        let type_of = term.type_of.clone();
        match self.chance(18) {
            true => Term::call(MODULE, "hide", vec![term], &type_of),
            false => term,
        }
    }

    /// How far to iterate: now and then far enough for a few collections.
    pub(super) fn count(&mut self) -> Term {
        let most = if self.chance(10) { 60 } else { 5 };
        let count = Term::integer(self.random.i64(1..most));
        self.perhaps_hidden(count)
    }

    pub(super) fn prefix(&mut self, endless: Term, list: &Type) -> Term {
        Term::prelude("take", vec![self.count(), endless], list)
    }

    /// A failure, an error or a loop.
    pub(super) fn no_value(&mut self, wanted: &Type) -> Term {
        match self.random.u32(..10) {
            0 | 1 => Term::error(wanted),
            2 => {
                let index = self.reserve(Vec::new(), wanted);
                self.functions[index].body = Term::new(Form::Own(index), Vec::new(), wanted);
                self.functions[index].body.clone()
            }
            3 if self.features.knots => {
                let (numbers, itself) = self.fresh(std::slice::from_ref(wanted));
                let value = Term::prelude("id", itself.clone(), wanted);
                Term::around(Form::Let(numbers), vec![value], itself[0].clone())
            }
            _ => Term::failure(wanted),
        }
    }

    pub(super) fn cycle(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        let element = self.any_type(scope);
        let value = match self.chance(70) {
            true => self.cyclic_lists(&element, size / 2, scope),
            false => self.knot(&element, size / 2, scope),
        };
        if value.type_of == *wanted {
            return Some(value);
        }
        Some(self.bind(value, wanted, size / 2, scope))
    }

    /// A prefix of one of some lists that continue as each other.
    fn cyclic_lists(&mut self, element: &Type, size: usize, scope: &Scope) -> Term {
        let count = self.random.usize(1..=3);
        let (numbers, lists) = self.fresh(&vec![OPAQUE; count]);
        let value = |_| {
            let first = self.term(element, size / count, scope);
            let mut sources = vec![self.one_of(&lists), self.one_of(&lists)];
            let rest = match self.random.usize(..6) {
                arity @ (1 | 2) => {
                    let combine = Type::function(&vec![element.clone(); arity], element);
                    sources.truncate(arity);
                    sources.insert(0, self.term(&combine, size / count, scope));
                    Term::prelude(["map", "zipWith"][arity - 1], sources, &OPAQUE)
                }
                3 if self.features.choices => Term::new(Form::Choice, sources, &OPAQUE),
                _ => sources.remove(0),
            };
            Term::construct(":", vec![first, rest], &OPAQUE)
        };
        let values = (0..count).map(value).collect();
        let endless = self.one_of(&lists);
        Term::around(
            Form::Let(numbers),
            values,
            self.prefix(endless, &element.list()),
        )
    }

    /// `let pair = (…, … first …); first = fst pair in pair`
    fn knot(&mut self, first: &Type, size: usize, scope: &Scope) -> Term {
        let second = self.any_type(scope);
        let pair = Type::new("(,)", &[first, &second]);
        let (numbers, variables) = self.fresh(&[pair.clone(), first.clone()]);
        let (whole, part) = variables.split_at(1);
        let fields = vec![
            self.term(first, size / 2, scope),
            self.term_using(part, &second, size / 2, &scope.with(part)),
        ];
        let values = vec![
            Term::construct("(,)", fields, &pair),
            Term::prelude("fst", whole.to_vec(), first),
        ];
        Term::around(Form::Let(numbers), values, whole[0].clone())
    }
}
