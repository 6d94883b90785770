//! Choices, free variables, constraints and functional patterns.

use super::{Generator, Scope};
use crate::term::{Form, Term};
use crate::types::{BOOL, OPAQUE, Type, UNIT};

/// Unification never looks at its dictionary, so one serves for all types.
pub(super) fn unification(name: &str, left: Term, right: Term) -> Term {
    Term::prelude(
        name,
        vec![Term::instance("Data", &UNIT), left, right],
        &BOOL,
    )
}

impl Generator {
    pub(super) fn choice(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        if self.chance(10) {
            let list = self.term(&wanted.list(), size, scope);
            return Some(Term::prelude("anyOf", vec![list], wanted));
        }
        if self.features.variables && self.chance(20) {
            return Some(self.dead_end(wanted, size, scope));
        }
        let sides = self.terms(&[wanted.clone(), wanted.clone()], size, scope);
        Some(match self.chance(50) {
            true => Term::prelude("?", sides, wanted),
            false => Term::new(Form::Choice, sides, wanted),
        })
    }

    /// A choice whose left side binds a variable and then fails, and whose right side binds it again.
    fn dead_end(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let type_of = self.type_where(scope, Type::is_unifiable);
        let (numbers, variables) = self.fresh(std::slice::from_ref(&type_of));
        let [first, second] = [(); 2]
            .map(|()| unification("=:=", variables[0].clone(), self.term(&type_of, 3, scope)));
        let left = self.guarded(first, Term::failure(&BOOL));
        let choice = Term::new(Form::Choice, vec![left, second], &BOOL);
        // Used after the choice, or each side would get a variable of its own.
        let rest = self.term_using(&variables, wanted, size / 2, &scope.with(&variables));
        Term::around(Form::Free(numbers), Vec::new(), self.guarded(choice, rest))
    }

    /// Declares variables, and often constrains them at once, each perhaps waiting for another.
    pub(super) fn free_variables(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        if self.features.knots && self.chance(30) {
            return Some(self.functional_pattern(wanted, size, scope));
        }
        if self.chance(if self.features.knots { 15 } else { 40 }) {
            return Some(self.clause(wanted, size, scope));
        }
        let mut types = vec![self.type_where(scope, Type::is_unifiable)];
        while self.chance(45) {
            let another = self.type_where(scope, Type::is_unifiable);
            types.push(self.one_of(&[another, types[0].clone()]));
        }
        let (numbers, variables) = self.fresh(&types);
        let mut inner = scope.clone();
        if self.features.knots && self.chance(10) {
            inner = inner.with(&variables);
            inner.free.extend_from_slice(&variables);
            let body = self.lazy_binding(variables[0].clone(), wanted, size, &inner);
            return Some(Term::around(Form::Free(numbers), Vec::new(), body));
        }
        let mut constraints = Vec::new();
        for variable in &variables {
            if self.chance(if variable.type_of.name == "Int" {
                75
            } else {
                40
            }) {
                constraints.push(self.constraint_on(variable, size / 2 / types.len(), &inner));
            }
            inner.variables.push(variable.clone());
            inner.free.push(variable.clone());
        }
        self.random.shuffle(&mut constraints);
        let conjunction = constraints
            .into_iter()
            .reduce(|one, other| self.conjoin(one, other));
        let mut body = self.term_using(&variables, wanted, size * 2 / 3, &inner);
        if let Some(guard) = conjunction {
            body = self.guarded(guard, body);
        }
        Some(Term::around(Form::Free(numbers), Vec::new(), body))
    }

    pub(super) fn constrained(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let variable = self.recent(&scope.free).or(self.recent(&scope.variables));
        let variable = variable.filter(|one| one.type_of.is_unifiable())?;
        if self.features.knots && self.chance(20) {
            return Some(self.lazy_binding(variable, wanted, size, scope));
        }
        let mut guard = self.constraint_on(&variable, size / 3, scope);
        if self.chance(50) {
            let waiting = self.waiting_for(variable, size / 3, scope);
            guard = self.conjoin(waiting, guard);
        }
        if *wanted == BOOL && self.chance(60) {
            return Some(guard);
        }
        let body = self.term(wanted, size / 2, scope);
        Some(self.guarded(guard, body))
    }

    /// Often evaluates the variable on either side of the binding, after which it has another value.
    fn lazy_binding(&mut self, variable: Term, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let mut others = scope.clone();
        others.variables.retain(|one| *one != variable);
        let mut value = self.term(&variable.type_of, size / 3, &others);
        if self.features.choices && self.chance(50) {
            let other = self.leaf(&variable.type_of, &others);
            value = Term::new(Form::Choice, vec![value, other], &variable.type_of);
        }
        let perhaps_after_it = |this: &mut Self, term| match this.chance(60) {
            true => Term::prelude("seq", vec![variable.clone(), term], wanted),
            false => term,
        };
        let body = self.term(wanted, size / 2, scope);
        let body = perhaps_after_it(self, body);
        let bound = self.guarded(unification("=:<=", variable.clone(), value), body);
        perhaps_after_it(self, bound)
    }

    /// A condition that is likely to suspend until the variable is bound.
    fn waiting_for(&mut self, variable: Term, size: usize, scope: &Scope) -> Term {
        let type_of = variable.type_of.clone();
        let rigid = match type_of.name {
            "Int" | "Char" => variable,
            _ => Term::prelude(
                self.one_of(&["ensureNotFree", "groundNormalForm"]),
                vec![variable],
                &type_of,
            ),
        };
        match self.recent(&scope.free) {
            Some(other) if self.chance(50) => {
                let value = self.examine(rigid, &other.type_of, size, scope);
                unification("=:=", other, value)
            }
            _ => self.examine(rigid, &BOOL, size, scope),
        }
    }

    fn conjoin(&mut self, left: Term, right: Term) -> Term {
        Term::prelude(
            self.weighted(&[(9, "&"), (1, "&&")]),
            vec![left, right],
            &BOOL,
        )
    }

    pub(super) fn guarded(&mut self, guard: Term, body: Term) -> Term {
        let type_of = body.type_of.clone();
        let name = self.weighted(&[(5, "&>"), (2, "cond"), (3, "seq")]);
        Term::prelude(name, vec![guard, body], &type_of)
    }

    fn constraint_on(&mut self, variable: &Term, size: usize, scope: &Scope) -> Term {
        let type_of = &variable.type_of;
        if matches!(type_of.name, "Int" | "Char") && self.chance(15) {
            let mut inner = scope.clone();
            inner.free.push(variable.clone());
            return self.literal_case(variable.clone(), &BOOL, size, &inner);
        }
        let mut sides = [variable.clone(), self.term(type_of, size + 1, scope)];
        if self.chance(20) {
            let other = self.type_where(scope, Type::is_unifiable);
            let pair = Type::new("(,)", &[type_of, &other]);
            let mut pair =
                |side| Term::construct("(,)", vec![side, self.leaf(&other, scope)], &pair);
            sides = sides.map(&mut pair);
        }
        self.random.shuffle(&mut sides);
        let [left, right] = sides;
        unification("=:=", left, right)
    }

    /// An equation with a term that is written out and has new variables, as in a clause of Prolog.
    fn clause(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let known = self.recent(&scope.free).or(self.recent(&scope.variables));
        let known = known.filter(|one| one.type_of.is_unifiable() && self.chance(75));
        let argument = known.unwrap_or_else(|| {
            let type_of = self.type_where(scope, Type::is_unifiable);
            self.term(&type_of, size / 3 + 1, scope)
        });
        let mut new = Vec::new();
        let mut sides = [self.head(&argument.type_of, 2, scope, &mut new), argument];
        self.random.shuffle(&mut sides);
        let mut inner = scope.with(&new);
        inner.free.extend_from_slice(&new);
        let body = self.term_using(&new, wanted, size * 2 / 3, &inner);
        let [left, right] = sides;
        let numbers = new.iter().flat_map(Term::unbound).collect();
        let guarded = self.guarded(unification("=:=", left, right), body);
        Term::around(Form::Free(numbers), Vec::new(), guarded)
    }

    fn head(&mut self, type_of: &Type, depth: u32, scope: &Scope, new: &mut Vec<Term>) -> Term {
        let constructor = self.recent(&type_of.constructors());
        if let Some((name, fields)) = constructor.filter(|_| self.chance(42 * depth)) {
            let field = |field| self.head(field, depth - 1, scope, new);
            let parts = fields.iter().map(field).collect();
            return Term::new(Form::Constructor(name, fields.len()), parts, type_of);
        }
        if depth < 2 && self.chance(35) {
            return self.leaf(type_of, &scope.with(new));
        }
        let (_, fresh) = self.fresh(std::slice::from_ref(type_of));
        new.extend(fresh.clone());
        fresh[0].clone()
    }

    /// As the front end writes one: its variables are fresh, and only the body uses them.
    fn functional_pattern(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let mut matched = self.type_where(scope, Type::is_unifiable);
        if self.chance(50) {
            matched = matched.list();
        }
        let mut all = Vec::new();
        let (pattern, argument) = match self.chance(30) {
            true => self.repetition(&matched, size / 2, scope, &mut all),
            false => (
                self.pattern(&matched, 2, &mut all),
                self.term(&matched, size / 2, scope),
            ),
        };
        let body = self.term_using(&all, wanted, size / 2, &scope.with(&all));
        let numbers = pattern.unbound().into_iter().collect();
        let guard = unification(self.one_of(&["=:<=", "=:<<="]), pattern, argument);
        Term::around(
            Form::Free(numbers),
            Vec::new(),
            Term::prelude("cond", vec![guard, body], wanted),
        )
    }

    /// A pattern that has a variable twice, and its argument.
    fn repetition(
        &mut self,
        half: &Type,
        size: usize,
        scope: &Scope,
        all: &mut Vec<Term>,
    ) -> (Term, Term) {
        let first = self.pattern(half, 0, all);
        let second = self.perhaps_evaluated(first.clone());
        let halves = self.terms(&[half.clone(), half.clone()], size, scope);
        let pair = |fields| Term::construct("(,)", fields, &OPAQUE);
        (pair(vec![first, second]), pair(halves))
    }

    /// A call that evaluates a repeated variable hides that it is one.
    fn perhaps_evaluated(&mut self, pattern: Term) -> Term {
        match self.weighted(&[(2, ""), (1, "id"), (1, "normalForm"), (1, "seq")]) {
            "" => pattern,
            "seq" => Term::prelude("seq", vec![pattern.clone(), pattern], &OPAQUE),
            name => Term::prelude(name, vec![pattern], &OPAQUE),
        }
    }

    fn pattern(&mut self, matched: &Type, depth: u32, all: &mut Vec<Term>) -> Term {
        let constructors = matched.constructors();
        let deeper = depth > 0 && self.chance(45 * depth);
        if deeper && matched.name == "[]" && self.chance(65) {
            let mut side = |depth| self.pattern(matched, depth, all);
            return Term::prelude("++", vec![side(depth - 1), side(depth)], &OPAQUE);
        }
        if deeper && self.features.choices && self.chance(10) {
            let mut side = || self.pattern(matched, depth - 1, all);
            return Term::new(Form::Choice, vec![side(), side()], &OPAQUE);
        }
        if let Some((name, fields)) = self.recent(&constructors).filter(|_| deeper) {
            let field = |field| self.pattern(field, depth - 1, all);
            let parts = fields.iter().map(field).collect();
            return Term::new(Form::Constructor(name, fields.len()), parts, &OPAQUE);
        }
        if let Some(literal) = self.literal(matched).filter(|_| self.chance(10)) {
            return Term::literal(literal, &OPAQUE);
        }
        let opaque = |variable: &Term| Term::new(variable.form.clone(), Vec::new(), &OPAQUE);
        let earlier = all.iter().find(|one| one.type_of == *matched);
        if let Some(variable) = earlier.filter(|_| self.chance(35)) {
            return self.perhaps_evaluated(opaque(variable));
        }
        let (_, fresh) = self.fresh(std::slice::from_ref(matched));
        all.extend(fresh.clone());
        opaque(&fresh[0])
    }
}
