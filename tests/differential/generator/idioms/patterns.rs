//! Functional patterns, of `++` and of first-order functions that are made for them.
//!
//! ```text
//! f (xs ++ [x]) (g x _) | x > 0 = xs
//!
//! f a b = let xs, x free in cond ((xs ++ [x], g x unknown) =:<= (a, b)) (case x > 0 of …)
//! ```

use super::{Definition, calculation, provided};
use crate::generator::logic::unification;
use crate::generator::{Generator, Scope};
use crate::term::{Form, Term};
use crate::types::{INT, Type, UNIT};

const MATCHED: [(u32, &str); 9] = [
    (10, "[] Int"),
    (2, "[] Colour"),
    (1, "[] Char"),
    (1, "[] ( [] Int )"),
    (2, "[] ( (,) Int Bool )"),
    (6, "Tree"),
    (1, "Shape"),
    (1, "Maybe ( [] Int )"),
    (1, "(,) ( [] Int ) ( [] Int )"),
];

/// A pattern's `_`.
fn wildcard(type_of: &Type) -> Term {
    Term::prelude("unknown", vec![Term::instance("Data", &UNIT)], type_of)
}

/// What the body of a pattern's function can be built from.
#[derive(Clone)]
struct Stock {
    /// The variables that are not used yet. Now and then one stays, to be used twice.
    unused: Vec<Term>,
    /// Likewise the calls of the function itself.
    recursions: Vec<Term>,
}

impl Generator {
    pub(super) fn function_with_patterns(&mut self) -> Definition {
        let count = self.weighted(&[(4, 1), (1, 2)]);
        let mut types = Vec::from_iter((0..count).map(|_| Type::parse(self.weighted(&MATCHED))));
        if self.chance(30) {
            types.push(INT);
        }
        let mut variables = Vec::new();
        let pattern = |type_of| self.call_pattern(type_of, 2, &mut variables);
        let patterns = Vec::from_iter(types[..count].iter().map(pattern));
        let mut definition = self.define(&types, |this, _, all| {
            let scope = Scope::default().with(&all[count..]).with(&variables);
            let mut fields = this.some_of(&variables, 60);
            if this.chance(25) {
                fields.push(this.small_term(&INT, &scope.with(&all[..count])));
            }
            let mut body = Term::tuple(fields);
            if this.chance(30) {
                body = provided(this.condition(&scope), body);
            }
            let [pattern, argument] = [&patterns, &all[..count]].map(|it| Term::tuple(it.to_vec()));
            let result = body.type_of.clone();
            let mut rule = Term::prelude(
                "cond",
                vec![unification("=:<=", pattern, argument), body],
                &result,
            );
            if !variables.is_empty() {
                let numbers = variables.iter().flat_map(Term::unbound).collect();
                rule = Term::around(Form::Free(numbers), Vec::new(), rule);
            }
            if !this.features.choices || this.chance(85) {
                return rule;
            }
            let mut rules = vec![rule, this.small_term(&result, &Scope::default().with(all))];
            this.random.shuffle(&mut rules);
            this.any_of(rules)
        });
        for (place, pattern) in definition.patterns.iter_mut().zip(patterns) {
            *place = Some(pattern);
        }
        definition
    }

    /// A pattern with a call at its root.
    fn call_pattern(&mut self, matched: &Type, depth: u32, variables: &mut Vec<Term>) -> Term {
        if matched.name == "[]" && self.chance(55) {
            let left = self.inner_pattern(matched, depth - 1, variables);
            let right = self.inner_pattern(matched, depth + 1, variables);
            return Term::prelude("++", vec![left, right], matched);
        }
        if matched.name == "[]" && self.chance(8) {
            let (name, inner) = self.one_of(&[
                ("reverse", matched.clone()),
                ("tail", matched.clone()),
                ("concat", matched.list()),
            ]);
            return Term::prelude(
                name,
                vec![self.inner_pattern(&inner, depth, variables)],
                matched,
            );
        }
        let function = self.pattern_function(matched, 1);
        let arguments = function
            .parameters
            .iter()
            .map(|it| self.inner_pattern(it, depth - 1, variables));
        function.call(arguments.collect())
    }

    fn inner_pattern(&mut self, matched: &Type, depth: u32, variables: &mut Vec<Term>) -> Term {
        let constructor = self.recent(&matched.constructors());
        if let Some((name, types)) =
            constructor.filter(|_| depth > 0 && self.chance(15 + 20 * depth))
        {
            let fields = types
                .iter()
                .map(|it| self.inner_pattern(it, depth - 1, variables));
            return Term::new(
                Form::Constructor(name, types.len()),
                fields.collect(),
                matched,
            );
        }
        if depth > 0 && self.chance(if matched.name == "[]" { 20 * depth } else { 10 }) {
            return self.call_pattern(matched, 1, variables);
        }
        if let Some(literal) = self.literal(matched).filter(|_| self.chance(10)) {
            return Term::literal(literal, matched);
        }
        let earlier = variables.iter().rfind(|it| it.type_of == *matched);
        match self.random.u32(..20) {
            0..3 if earlier.is_some() => earlier.unwrap().clone(),
            3..8 => wildcard(matched),
            8 if matched.name == "[]" => Term::plainest(matched),
            _ => {
                variables.extend(self.fresh(std::slice::from_ref(matched)).1);
                variables.last().unwrap().clone()
            }
        }
    }

    /// A function that builds a value from its parameters. It may walk its first parameter, as `++`
    /// does, or descend by choices, as in `within t = t ? Node (within t) _ _`.
    fn pattern_function(&mut self, result: &Type, depth: u32) -> Definition {
        let fields = result.constructors().into_iter().flat_map(|it| it.1);
        let parts = Vec::from_iter(fields.chain([result.clone(), result.clone()]));
        let mut types = Vec::from_iter((0..self.random.usize(1..3)).map(|_| self.one_of(&parts)));
        let is_recursive = matches!(result.name, "[]" | "Tree");
        let walked = match self.random.u32(..10) {
            0..4 if is_recursive => Some(result.clone()),
            4 if is_recursive => Some(Type::parse(self.one_of(&[
                "[] Int",
                "[] Bool",
                "[] Colour",
                "Tree",
            ]))),
            5 | 6 => Some(Type::parse(self.one_of(&[
                "Bool",
                "Colour",
                "Shape",
                "Maybe Int",
            ]))),
            _ => None,
        };
        if let Some(walked) = &walked {
            types.truncate(self.random.usize(..3));
            types.insert(0, walked.clone());
        }
        self.define(&types, |this, index, all| {
            let recursion = |arguments| Term::new(Form::Own(index), arguments, result);
            if walked.is_none() {
                let mut stock = Stock {
                    unused: all.to_vec(),
                    recursions: Vec::new(),
                };
                let mut sides = vec![this.built(result, depth, &mut stock.clone())];
                while this.features.choices && sides.len() < 3 && this.chance(65) {
                    if is_recursive && this.chance(75) {
                        stock.recursions = vec![recursion(all.to_vec())];
                    }
                    sides.push(this.built_around(result, depth, &mut stock.clone()));
                }
                this.random.shuffle(&mut sides);
                return this.any_of(sides);
            }
            let mut positions = Vec::from_iter(0..types[0].constructors().len());
            if this.chance(30) {
                this.random.shuffle(&mut positions);
            }
            if this.chance(6) {
                positions.pop();
            }
            let (mut patterns, mut parts) = (Vec::new(), vec![all[0].clone()]);
            for position in positions {
                let (pattern, fields) = this.constructor_pattern(&types[0], position);
                let (smaller, mut unused): (Vec<_>, _) =
                    fields.into_iter().partition(|it| it.type_of == types[0]);
                unused.extend(this.some_of(&all[1..], if smaller.is_empty() { 100 } else { 20 }));
                unused.extend(this.some_of(&smaller, 20));
                unused.extend(this.some_of(&all[..1], 5));
                let mut rest = all[1..].to_vec();
                if rest.len() == 2 && rest[0].type_of == rest[1].type_of && this.chance(30) {
                    rest.reverse();
                }
                let recursions = smaller
                    .into_iter()
                    .map(|it| recursion([vec![it], rest.clone()].concat()));
                let mut stock = Stock {
                    unused,
                    recursions: recursions.collect(),
                };
                patterns.push(pattern);
                parts.push(match stock.recursions.is_empty() || this.chance(5) {
                    true => this.built(result, depth, &mut stock),
                    false => this.built_around(result, depth, &mut stock),
                });
            }
            Term::new(Form::Case(patterns), parts, result)
        })
    }

    /// A constructor with fields, so that a recursion inside it ends with the argument.
    fn built_around(&mut self, wanted: &Type, depth: u32, stock: &mut Stock) -> Term {
        let mut constructors = wanted.constructors();
        constructors.retain(|it| !it.1.is_empty());
        let Some((name, types)) = self.recent(&constructors) else {
            return self.built(wanted, 0, stock);
        };
        let mut fields = Vec::from_iter(types.iter().map(Term::plainest));
        let mut positions = Vec::from_iter(0..types.len());
        self.random.shuffle(&mut positions);
        for position in positions {
            fields[position] = self.built(&types[position], depth, stock);
        }
        Term::new(Form::Constructor(name, types.len()), fields, wanted)
    }

    fn built(&mut self, wanted: &Type, depth: u32, stock: &mut Stock) -> Term {
        let scope = Scope::default().with(&stock.unused);
        match self.random.u32(..60) {
            0..6 if depth > 0 => return self.built_around(wanted, depth - 1, stock),
            6..9 if depth > 0 && self.features.choices => {
                let left = self.built(wanted, depth - 1, &mut stock.clone());
                let right = self.built(wanted, depth - 1, stock);
                return self.either(left, right);
            }
            9..12 if depth > 0 && wanted.name == "[]" => {
                let sides = [(); 2].map(|()| self.built(wanted, 0, stock));
                return Term::prelude("++", sides.into(), wanted);
            }
            12..15 if depth > 0 => {
                let function = self.pattern_function(wanted, 0);
                return function.call(
                    function
                        .parameters
                        .iter()
                        .map(|it| self.built(it, 0, stock))
                        .collect(),
                );
            }
            // A shared part stands for one value in all its places.
            15 | 16 if depth > 0 => {
                let value = self.built(wanted, depth - 1, stock);
                let (numbers, shared) = self.fresh(std::slice::from_ref(wanted));
                let mut inner = stock.clone();
                inner.unused.extend([shared[0].clone(), shared[0].clone()]);
                let body = self.built_around(wanted, 0, &mut inner);
                return Term::around(Form::Let(numbers), vec![value], body);
            }
            // These have no inverse.
            17 if depth > 0 => {
                return provided(self.condition(&scope), self.built(wanted, 0, stock));
            }
            18 if *wanted == INT => {
                return calculation("+", self.leaf(wanted, &scope), Term::integer(1));
            }
            19 => return self.no_value(wanted),
            _ => {}
        }
        for source in [&mut stock.recursions, &mut stock.unused] {
            let found = source.iter().rposition(|it| it.type_of == *wanted);
            if let Some(position) = found.filter(|_| self.chance(90)) {
                return if self.chance(12) {
                    source[position].clone()
                } else {
                    source.remove(position)
                };
            }
        }
        match self.literal(wanted) {
            _ if self.chance(55) => wildcard(wanted),
            Some(literal) => Term::literal(literal, wanted),
            None => Term::plainest(wanted),
        }
    }
}
