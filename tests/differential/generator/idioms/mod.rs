//! The idioms of Curry that the optimiser has a pass for, in the shapes that the front end gives them.
//!
//! Each file defines a function of one idiom, often with a twist that must keep the pass from firing.
//! `arguments.rs` calls it with choices, failures, errors and free variables.

mod arguments;
mod fall_through;
mod generators;
mod patterns;
mod records;
mod rules;
mod sets;

use arguments::Caller;

use super::catalogue::method;
use super::{Features, Generator, Scope};
use crate::term::{Form, Pattern, Term};
use crate::types::{BOOL, INT, OPAQUE, Type, UNIT};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Idiom {
    Rules,
    Patterns,
    Generators,
    Sets,
    Knots,
    Records,
    FallThrough,
}

impl Features {
    fn idioms(self) -> Vec<Idiom> {
        let all = [
            (self.choices, Idiom::Rules),
            (self.patterns, Idiom::Patterns),
            (self.choices, Idiom::Generators),
            (self.sets, Idiom::Sets),
            (self.choices && self.knots, Idiom::Knots),
            (true, Idiom::Records),
            (true, Idiom::FallThrough),
        ];
        all.into_iter().filter(|it| it.0).map(|it| it.1).collect()
    }
}

/// A function with at least one parameter, whose result can be printed.
struct Definition {
    index: usize,
    parameters: Vec<Type>,
    /// The functional pattern of each parameter that has one.
    patterns: Vec<Option<Term>>,
    result: Type,
}

impl Definition {
    /// A partial call, if some arguments are missing.
    fn call(&self, arguments: Vec<Term>) -> Term {
        let type_of = Type::function(&self.parameters[arguments.len()..], &self.result);
        Term::new(Form::Own(self.index), arguments, &type_of)
    }
}

/// An operation of `Int` or `Float` on two operands.
fn calculation(name: &str, left: Term, right: Term) -> Term {
    let class = match name {
        "/" => "Fractional",
        "div" | "mod" => "Integral",
        _ => "Num",
    };
    let type_of = left.type_of.clone();
    Term::prelude(
        &method(class, type_of.name, name),
        vec![left, right],
        &type_of,
    )
}

/// A method of `Eq` or `Ord`, which only on the primitive types is called without a dictionary.
fn comparison(name: &str, left: Term, right: Term) -> Term {
    let class = if matches!(name, "==" | "/=") {
        "Eq"
    } else {
        "Ord"
    };
    let type_of = &left.type_of;
    if matches!(type_of.name, "Int" | "Char" | "Float") {
        return Term::prelude(&method(class, type_of.name, name), vec![left, right], &BOOL);
    }
    let method = Term::prelude(name, vec![Term::instance(class, type_of)], &OPAQUE);
    let partial = Term::prelude("apply", vec![method, left], &OPAQUE);
    Term::prelude("apply", vec![partial, right], &BOOL)
}

/// A rule's right side under one guard.
fn provided(condition: Term, body: Term) -> Term {
    let failure = Term::failure(&body.type_of);
    Term::conditional(condition, body, failure)
}

/// A case with one branch, as a rule's pattern gives it.
fn matching(subject: Term, pattern: Pattern, body: Term) -> Term {
    Term::around(Form::Case(vec![pattern]), vec![subject], body)
}

impl Generator {
    /// Calls a function of the idiom, and shows what became of the variables in its arguments.
    pub(super) fn idiom_as_goal(&mut self, idiom: Idiom) -> Term {
        let definition = self.definition(idiom);
        let mut caller = Caller::new(&Scope::default());
        let mut fields = vec![self.use_of(&definition, &mut caller)];
        if self.chance(35) {
            fields.push(self.use_of(&definition, &mut caller));
        }
        fields.extend(self.some_of(&caller.shown, 70));
        if self.chance(15) {
            fields.reverse();
        }
        self.enclose(Term::tuple(fields), caller)
    }

    pub(super) fn idiom(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        let idiom = self.one_of(&self.features.idioms());
        let definition = self.definition(idiom);
        let mut caller = Caller::new(scope);
        let call = self.use_of(&definition, &mut caller);
        let body = match call.type_of == *wanted {
            true => call,
            false => self.examine(call, wanted, size / 3, &caller.scope),
        };
        Some(self.enclose(body, caller))
    }

    fn definition(&mut self, idiom: Idiom) -> Definition {
        match idiom {
            Idiom::Rules => self.overlapping_rules(),
            Idiom::Patterns => self.function_with_patterns(),
            Idiom::Generators => self.generate_and_test(false),
            Idiom::Sets => self.test_by_set(),
            Idiom::Knots => self.generate_and_test(true),
            Idiom::Records => self.record_loop(),
            Idiom::FallThrough => self.fall_through(),
        }
    }

    /// `body` is given the function's index and its parameters.
    fn define(
        &mut self,
        types: &[Type],
        body: impl FnOnce(&mut Self, usize, &[Term]) -> Term,
    ) -> Definition {
        let (numbers, parameters) = self.fresh(types);
        let index = self.reserve(numbers, &UNIT);
        self.functions[index].body = body(self, index, &parameters);
        Definition {
            index,
            parameters: types.to_vec(),
            patterns: vec![None; types.len()],
            result: self.functions[index].body.type_of.clone(),
        }
    }

    /// Defines a function by `step`. Often the function gets a first parameter that it counts down
    /// or walks along, and a base case; with `overlap` that may be a rule of its own.
    fn define_recursion(
        &mut self,
        types: &[Type],
        result: &Type,
        overlap: bool,
        step: impl FnOnce(&mut Self, &Scope) -> Term,
    ) -> Definition {
        let walks = [(4, None), (2, Some(INT)), (4, Some(types[0].list()))];
        let Some(walked) = self.weighted(&walks) else {
            return self.define(types, |this, _, all| {
                step(this, &Scope::default().with(all))
            });
        };
        self.define(&[&[walked], types].concat(), |this, index, all| {
            let (first, mut scope) = (&all[0], Scope::default().with(&all[1..]));
            let base = this.small_term(result, &scope);
            let recursion =
                |next| Term::new(Form::Own(index), vec![next], &Type::function(types, result));
            let are_apart = overlap && this.chance(40);
            if first.type_of == INT {
                scope.variables.insert(0, first.clone());
                scope.recursions =
                    vec![recursion(calculation("-", first.clone(), Term::integer(1)))];
                let step = step(this, &scope);
                let test = |name| comparison(name, first.clone(), Term::integer(0));
                if !are_apart {
                    return Term::conditional(test("<="), base, step);
                }
                let done = test(this.one_of(&["<=", "==", "<", ">="]));
                return this.either(provided(done, base), provided(test(">"), step));
            }
            let [(end, _), (cell, fields)] =
                [0, 1].map(|at| this.constructor_pattern(&first.type_of, at));
            scope.recursions = vec![recursion(fields[1].clone())];
            scope.variables.insert(0, fields[1].clone());
            let step = step(this, &scope.with(&fields[..1]));
            match are_apart {
                true => this.either(
                    matching(first.clone(), end, base),
                    matching(first.clone(), cell, step),
                ),
                false => Term::new(
                    Form::Case(vec![end, cell]),
                    vec![first.clone(), base, step],
                    result,
                ),
            }
        })
    }

    /// The pattern of the type's constructor at that position, with its new variables.
    fn constructor_pattern(&mut self, type_of: &Type, position: usize) -> (Pattern, Vec<Term>) {
        let (name, types) = type_of.constructors().remove(position);
        let (numbers, fields) = self.fresh(&types);
        (Pattern::Constructor(name, numbers), fields)
    }

    /// Mostly a choice as overlapping rules give it, and else a call of `?`.
    fn either(&mut self, left: Term, right: Term) -> Term {
        let type_of = left.type_of.clone();
        match self.chance(75) {
            true => Term::new(Form::Choice, vec![left, right], &type_of),
            false => Term::prelude("?", vec![left, right], &type_of),
        }
    }

    /// Nests the choices between the terms in any way that keeps their order.
    fn any_of(&mut self, mut terms: Vec<Term>) -> Term {
        if terms.len() == 1 {
            return terms.remove(0);
        }
        let later = terms.split_off(self.random.usize(1..terms.len()));
        let (left, right) = (self.any_of(terms), self.any_of(later));
        self.either(left, right)
    }

    /// Now and then it is large enough to hold another idiom.
    fn small_term(&mut self, wanted: &Type, scope: &Scope) -> Term {
        let size = self.weighted(&[(12, 1), (6, 3), (2, 5), (1, 9)]);
        self.term(wanted, size, scope)
    }

    /// A rule's right side, which often recurses if the scope lets it.
    fn right_side(&mut self, wanted: &Type, scope: &Scope) -> Term {
        let Some(call) = self
            .recursive_call(wanted, 2, scope)
            .filter(|_| self.chance(65))
        else {
            return self.small_term(wanted, scope);
        };
        match wanted.name {
            "[]" if self.chance(70) => {
                let first = self.leaf(&wanted.arguments[0], scope);
                Term::construct(":", vec![first, call], wanted)
            }
            "Int" | "Float" if self.chance(50) => calculation("+", self.leaf(wanted, scope), call),
            _ => call,
        }
    }

    /// What a guard compares: mostly a variable, else a literal or a calculation.
    fn operand(&mut self, wanted: &Type, scope: &Scope) -> Term {
        let Some(variable) = self.variable(wanted, 1, scope).filter(|_| self.chance(80)) else {
            return self.small_term(wanted, &Scope::default().with(&scope.variables));
        };
        match wanted.name {
            "Int" if self.chance(12) => calculation("mod", variable, Term::integer(2)),
            "Int" | "Float" if self.chance(15) => {
                let name = self.one_of(&["+", "-", "*"]);
                calculation(name, variable, self.leaf(wanted, scope))
            }
            _ => variable,
        }
    }

    /// Two different operands, of which the first is likely to hold the variable's type.
    fn operands(&mut self, scope: &Scope) -> [Term; 2] {
        let comparable = scope
            .variables
            .iter()
            .filter(|it| it.type_of.is_printable());
        let comparable = Vec::from_iter(comparable.map(|it| it.type_of.clone()));
        let type_of = self.recent(&comparable).unwrap_or(INT);
        let left = self.operand(&type_of, scope);
        let mut others = scope.clone();
        others.variables.retain(|it| *it != left || self.chance(10));
        [left, self.operand(&type_of, &others)]
    }

    fn condition(&mut self, scope: &Scope) -> Term {
        if self.chance(15) {
            return self.small_term(&BOOL, scope);
        }
        let [left, right] = self.operands(scope);
        let name = self.one_of(&["==", "/=", "/=", "<", "<=", "<=", ">", ">=", ">="]);
        comparison(name, left, right)
    }

    fn some_of(&mut self, terms: &[Term], percent: u32) -> Vec<Term> {
        terms
            .iter()
            .filter(|_| self.chance(percent))
            .cloned()
            .collect()
    }

    /// A result in which a rule's work shows: one of the types, a list of it, or a number.
    fn result_type(&mut self, types: &[Type]) -> Type {
        let own = Some(self.one_of(types))
            .filter(Type::is_printable)
            .unwrap_or(INT);
        let pair = Type::new("(,)", &[&INT, &own]);
        self.weighted(&[(3, INT), (3, own.list()), (3, own), (1, pair), (1, BOOL)])
    }
}
