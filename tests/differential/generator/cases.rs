//! Terms that take values apart.

use sprite_formats::icurry::Literal;

use super::catalogue::method;
use super::{Generator, Scope};
use crate::term::{Form, Pattern, Term};
use crate::types::{BOOL, INT, METHODS, Type};

impl Generator {
    pub(super) fn case(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        let examined = if self.chance(40) {
            BOOL
        } else {
            self.any_type(scope)
        };
        let scrutinee = self.term(&examined, size / 3 + 1, scope);
        Some(self.examine(scrutinee, wanted, size * 2 / 3, scope))
    }

    pub(super) fn use_of_variable(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let variable = self.recent(&scope.variables)?;
        Some(self.examine(variable, wanted, size, scope))
    }

    /// Continues with whatever can be learnt from a term of any type.
    pub(super) fn examine(
        &mut self,
        term: Term,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Term {
        let known = term.type_of.clone();
        let learnt = match known.name {
            "Int" | "Char" if self.chance(25) => {
                return self.literal_case(term, wanted, size, scope);
            }
            "Int" | "Char" | "Float" => {
                let operands = vec![term, self.leaf(&known, scope)];
                if known == *wanted && known.name != "Char" {
                    let name = method("Num", known.name, self.one_of(&["+", "-", "*"]));
                    let other = self.term(wanted, size, scope);
                    return Term::prelude(&name, vec![operands[0].clone(), other], wanted);
                }
                let (class, name) = self.one_of(&[("Eq", "=="), ("Ord", "<"), ("Ord", "<=")]);
                Term::prelude(&method(class, known.name, name), operands, &BOOL)
            }
            "->" if known.arguments[1] == METHODS => self.method_of(term),
            "->" => term.apply(self.term(&known.arguments[0], size / 3, scope)),
            "Values" => self.observation(term, size / 3, scope),
            _ => return self.constructor_case(term, wanted, size, scope, None),
        };
        if learnt.type_of == *wanted && (size < 6 || self.chance(50)) {
            learnt
        } else if self.chance(25) && learnt.type_of != BOOL {
            self.bind(learnt, wanted, size * 2 / 3, scope)
        } else {
            self.examine(learnt, wanted, size * 2 / 3, scope)
        }
    }

    /// In the branches, `recursion` may be called on each field of the scrutinee's own type.
    pub(super) fn constructor_case(
        &mut self,
        scrutinee: Term,
        wanted: &Type,
        size: usize,
        scope: &Scope,
        recursion: Option<&Term>,
    ) -> Term {
        let mut constructors = scrutinee.type_of.constructors();
        self.random.shuffle(&mut constructors);
        if constructors.len() > 1 && self.chance(6) {
            constructors.pop();
        }
        let sizes = self.sizes(size, constructors.len());
        let (mut patterns, mut parts) = (Vec::new(), vec![scrutinee]);
        for ((name, types), size) in constructors.into_iter().zip(sizes) {
            let (numbers, fields) = self.fresh(&types);
            let mut inner = scope.with(&fields);
            let smaller = fields.iter().filter(|one| one.type_of == parts[0].type_of);
            if let Some(function) = recursion {
                let call = |field: &Term| {
                    let rest = &function.type_of.arguments[1];
                    Term::new(function.form.clone(), vec![field.clone()], rest)
                };
                inner.recursions = smaller.map(call).collect();
            }
            patterns.push(Pattern::Constructor(name, numbers));
            parts.push(match recursion {
                Some(_) if !inner.recursions.is_empty() => {
                    self.recursive_step(wanted, size, &inner)
                }
                _ => self.term(wanted, size, &inner),
            });
        }
        Term::new(Form::Case(patterns), parts, wanted)
    }

    /// A literal case has no default, so the scrutinee is often brought into its range.
    pub(super) fn literal_case(
        &mut self,
        mut term: Term,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Term {
        let count = self.random.i64(1..=3);
        let mut literals = Vec::new();
        if term.type_of == INT && !scope.free.contains(&term) && self.chance(75) {
            let operands = vec![term, Term::integer(count)];
            term = Term::prelude(&method("Integral", "Int", "mod"), operands, &INT);
            literals.extend((0..count).map(|value| Literal::Int(value.into())));
        } else {
            for _ in 0..=count {
                let literal = self.literal(&term.type_of).unwrap();
                if !literals.contains(&literal) {
                    literals.push(literal);
                }
            }
        }
        let mut parts = self.terms(&vec![wanted.clone(); literals.len()], size, scope);
        parts.insert(0, term);
        let patterns = literals.into_iter().map(Pattern::Literal).collect();
        Term::new(Form::Case(patterns), parts, wanted)
    }

    /// Selects from a dictionary through a function, as the front end does.
    fn method_of(&mut self, dictionary: Term) -> Term {
        let (name, types) = METHODS.constructors().remove(0);
        let (numbers, fields) = self.fresh(&types);
        let field = self.one_of(&fields);
        let result = field.type_of.clone();
        let (parameters, parameter) = self.fresh(std::slice::from_ref(&dictionary.type_of));
        let unit = Term::plainest(&dictionary.type_of.arguments[0]);
        let form = Form::Case(vec![Pattern::Constructor(name, numbers)]);
        let index = self.reserve(parameters, &result);
        self.functions[index].body =
            Term::around(form, vec![parameter[0].clone().apply(unit)], field);
        Term::new(Form::Own(index), vec![dictionary], &result)
    }
}
