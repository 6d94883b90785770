//! Records and tuples that a loop passes on, or that a recursion returns.
//!
//! ```text
//! fly n b = if n <= 0 then b else case b of Body x v k -> fly (n - 1) $! (Body $! x + v) v (k + 1)
//! ```

use super::{Definition, calculation, comparison, matching, provided};
use crate::generator::{Generator, Scope};
use crate::term::{Form, Term};
use crate::types::{INT, Type};

const RECORDS: [(u32, &str); 8] = [
    (5, "Body"),
    (2, "Scene"),
    (3, "(,) Int Int"),
    (2, "(,) Float Float"),
    (1, "(,) ( [] Int ) Float"),
    (1, "(,) Int ( (,) Bool Int )"),
    (1, "(,,) Int Float Colour"),
    (1, "(,,) Int Int ( Maybe Int )"),
];

fn is_record(type_of: &Type) -> bool {
    type_of.constructors().len() == 1
}

impl Generator {
    /// The loop, and often a caller that takes its result apart.
    pub(super) fn record_loop(&mut self) -> Definition {
        let record = Type::parse(self.weighted(&RECORDS));
        let mut types = vec![INT, record.clone()];
        if self.chance(30) {
            types.push(self.one_of(&[record.clone(), INT, Type::parse("Float")]));
        }
        let field = self.one_of(&record.constructors()[0].1);
        let result = self.weighted(&[(6, record.clone()), (2, field), (1, record.list())]);
        let inner = self.define(&types, |this, index, all| {
            let scope = Scope::default().with(all);
            let rounds = |this: &mut Self, scope: &Scope| {
                let done = comparison("<=", all[0].clone(), Term::integer(0));
                let (last, round) = (
                    this.last_round(&result, scope),
                    this.round(index, all, &result, scope),
                );
                Term::conditional(done, last, round)
            };
            match this.chance(40) {
                true => this.opened(&all[1], &scope, rounds),
                false => rounds(this, &scope),
            }
        });
        if !is_record(&result) || self.chance(50) {
            return inner;
        }
        self.define(&types, |this, _, all| {
            let (numbers, returned) = this.fresh(std::slice::from_ref(&result));
            let body = this.opened(&returned[0], &Scope::default(), |this, scope| {
                Term::tuple(this.some_of(&scope.variables, 60))
            });
            Term::around(Form::Let(numbers), vec![inner.call(all.to_vec())], body)
        })
    }

    fn last_round(&mut self, wanted: &Type, scope: &Scope) -> Term {
        match self.variable(wanted, 1, scope) {
            Some(variable) if self.chance(60) => variable,
            _ => self.next_value(wanted, scope),
        }
    }

    /// One round of the function `index`, whose parameters are `all`.
    fn round(&mut self, index: usize, all: &[Term], wanted: &Type, scope: &Scope) -> Term {
        if self.chance(20) {
            let [one, other] = [(); 2].map(|()| self.plain_round(index, all, wanted, scope));
            return match self.features.choices && self.chance(25) {
                true => self.either(one, other),
                false => Term::conditional(self.condition(scope), one, other),
            };
        }
        let round = self.plain_round(index, all, wanted, scope);
        if self.chance(5) {
            provided(self.condition(scope), round)
        } else {
            round
        }
    }

    fn plain_round(&mut self, index: usize, all: &[Term], wanted: &Type, scope: &Scope) -> Term {
        let go_on = |this: &mut Self, scope: &Scope| {
            let mut arguments = vec![calculation("-", all[0].clone(), Term::integer(1))];
            for parameter in &all[1..] {
                arguments.push(match this.chance(20) {
                    true => parameter.clone(),
                    false => this.next_value(&parameter.type_of, scope),
                });
            }
            let call = this.applied(Form::Own(index), arguments, wanted);
            if wanted.name == "[]" && wanted.arguments[0] == all[1].type_of {
                return Term::construct(":", vec![all[1].clone(), call], wanted);
            }
            if !is_record(wanted) || this.chance(55) {
                return call;
            }
            let (numbers, returned) = this.fresh(std::slice::from_ref(wanted));
            let body = this.opened(&returned[0], scope, |this, scope| {
                this.next_value(wanted, scope)
            });
            Term::around(Form::Let(numbers), vec![call], body)
        };
        match self.chance(85) {
            true => self.opened(&all[1], scope, go_on),
            false => go_on(self, scope),
        }
    }

    /// Brings a record's fields into scope: by a case, or lazily by selectors, as `where (a, b) = r` does.
    fn opened(
        &mut self,
        record: &Term,
        scope: &Scope,
        body: impl FnOnce(&mut Self, &Scope) -> Term,
    ) -> Term {
        let (pattern, fields) = self.constructor_pattern(&record.type_of, 0);
        let inner = scope.with(&fields);
        let body = match fields.iter().find(|it| is_record(&it.type_of)) {
            Some(nested) if self.chance(70) => {
                let (pattern, fields) = self.constructor_pattern(&nested.type_of, 0);
                matching(nested.clone(), pattern, body(self, &inner.with(&fields)))
            }
            _ => body(self, &inner),
        };
        if self.chance(70) {
            return matching(record.clone(), pattern, body);
        }
        let selection = |position: usize| {
            let selector = self.define(std::slice::from_ref(&record.type_of), |this, _, all| {
                let (pattern, fields) = this.constructor_pattern(&record.type_of, 0);
                matching(all[0].clone(), pattern, fields[position].clone())
            });
            selector.call(vec![record.clone()])
        };
        let values = (0..fields.len()).map(selection).collect();
        Term::around(
            Form::Let(fields.iter().flat_map(Term::unbound).collect()),
            values,
            body,
        )
    }

    fn next_value(&mut self, wanted: &Type, scope: &Scope) -> Term {
        match wanted.name {
            _ if self.chance(8) => self.small_term(wanted, scope),
            "Int" | "Float" if self.chance(70) => {
                let divides = u32::from(wanted.name == "Float");
                let name = self.weighted(&[(5, "+"), (2, "-"), (2, "*"), (divides, "/")]);
                calculation(name, self.operand(wanted, scope), self.leaf(wanted, scope))
            }
            _ if is_record(wanted) => {
                let (name, types) = wanted.constructors().remove(0);
                let fields = types.iter().map(|it| self.next_value(it, scope)).collect();
                self.applied(Form::Constructor(name, types.len()), fields, wanted)
            }
            _ => self.leaf(wanted, scope),
        }
    }

    /// Gives a function or a constructor its arguments: lazily, all by `$!`, or some in each way.
    fn applied(&mut self, form: Form, arguments: Vec<Term>, wanted: &Type) -> Term {
        let strict_percent = self.one_of(&[0, 0, 50, 100, 100]);
        if strict_percent == 0 {
            return Term::new(form, arguments, wanted);
        }
        let types = Vec::from_iter(arguments.iter().map(|it| it.type_of.clone()));
        let pass = |function: Term, argument| {
            let name = if self.chance(strict_percent) {
                "$!"
            } else {
                "apply"
            };
            let result = function.type_of.arguments[1].clone();
            Term::prelude(name, vec![function, argument], &result)
        };
        let function = Term::new(form, Vec::new(), &Type::function(&types, wanted));
        arguments.into_iter().fold(function, pass)
    }
}
