//! Calls, and the functions that they call for.

use sprite_formats::icurry::Variable;

use super::catalogue::{CATALOGUE, Entry, method};
use super::{Generator, Scope};
use crate::term::{Form, Function, Pattern, Term};
use crate::types::{BOOL, INT, METHODS, Substitution, Type, UNIT};

/// A function whose definition is finished.
#[derive(Clone)]
pub struct Callable {
    index: usize,
    signature: Type,
    /// Whether it recurses as often as its first argument says.
    counts: bool,
}

impl Generator {
    /// Adds a function whose body is yet to be made.
    pub(super) fn reserve(&mut self, parameters: Vec<Variable>, result: &Type) -> usize {
        let body = Term::plainest(result);
        self.functions.push(Function { parameters, body });
        self.functions.len() - 1
    }

    /// Calls one of the program's functions. Arguments beyond its arity are applied to the result.
    fn own_call(&self, index: usize, mut arguments: Vec<Term>, wanted: &Type) -> Term {
        let arity = self.functions[index].parameters.len();
        let further = arguments.split_off(arity.min(arguments.len()));
        let types: Vec<Type> = further.iter().map(|one| one.type_of.clone()).collect();
        let call = Term::new(Form::Own(index), arguments, &Type::function(&types, wanted));
        further.into_iter().fold(call, Term::apply)
    }

    fn call(
        &mut self,
        callee: &Callable,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let count = callee.signature.arity().checked_sub(wanted.arity())?;
        let (types, _) = callee
            .signature
            .split(count)
            .filter(|(_, rest)| *rest == wanted)?;
        let mut arguments = self.terms(&types, size, scope);
        if let Some(first) = arguments.first_mut().filter(|_| callee.counts) {
            *first = self.count();
        }
        Some(self.own_call(callee.index, arguments, wanted))
    }

    /// Calls a function again, so that the optimiser cannot count on having seen its only call.
    pub(super) fn repeated_call(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let mut callees = self.callable.clone();
        self.random.shuffle(&mut callees);
        let mut calls = callees.iter();
        calls.find_map(|callee| self.call(callee, wanted, size, scope))
    }

    fn some_types(&mut self, most: usize, wanted: &Type, scope: &Scope) -> Vec<Type> {
        let count = self.random.usize(..=most);
        let one = |_| {
            if self.chance(30) {
                wanted.clone()
            } else {
                self.any_type(scope)
            }
        };
        (0..count).map(one).collect()
    }

    /// Defines a function with any arity that its type allows, and calls it.
    pub(super) fn new_call(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        let most = if self.chance(8) { 7 } else { 3 };
        let given = self.some_types(most, wanted, scope);
        let signature = Type::function(&given, wanted);
        let arity = match self.chance(65) {
            true => signature.arity(),
            false => self.random.usize(..=signature.arity()),
        };
        let (types, result) = signature.split(arity)?;
        let (numbers, parameters) = self.fresh(&types);
        let index = self.reserve(numbers, result);
        let inner = Scope::default().with(&parameters);
        self.functions[index].body = self.term_using(&parameters, result, size * 2 / 3, &inner);
        self.publish(index, signature, false, wanted, size / 2, scope)
    }

    /// Lets later terms use a constant.
    pub(super) fn offer(&mut self, index: usize, type_of: &Type) {
        self.callable.push(Callable {
            index,
            signature: type_of.clone(),
            counts: false,
        });
    }

    fn publish(
        &mut self,
        index: usize,
        signature: Type,
        counts: bool,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let callee = Callable {
            index,
            signature,
            counts,
        };
        self.callable.push(callee.clone());
        self.call(&callee, wanted, size, scope)
    }

    /// Defines a function that counts down or walks a structure, with accumulators, and calls it.
    pub(super) fn recursive_function(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let mut types = self.some_types(3, wanted, scope);
        let walked = [
            (5, INT),
            (4, self.any_type(scope).list()),
            (1, Type::parse("Tree")),
        ];
        types.insert(0, self.weighted(&walked));
        let signature = Type::function(&types, wanted);
        let (numbers, parameters) = self.fresh(&types);
        let index = self.reserve(numbers, wanted);
        let (first, counts) = (parameters[0].clone(), types[0] == INT);
        let mut inner = Scope::default().with(&parameters);
        self.functions[index].body = if counts {
            let with = |name: String, operand, result| {
                Term::prelude(&name, vec![first.clone(), Term::integer(operand)], result)
            };
            let (zero, less) = (BOOL, INT);
            let done = with(method("Ord", "Int", "<="), 0, &zero);
            let next = with(method("Num", "Int", "-"), 1, &less);
            let base = self.term(wanted, size / 5, &inner);
            inner.recursions = vec![Term::new(
                Form::Own(index),
                vec![next],
                &signature.arguments[1],
            )];
            Term::conditional(done, base, self.recursive_step(wanted, size / 2, &inner))
        } else {
            let itself = Term::new(Form::Own(index), Vec::new(), &signature);
            self.constructor_case(first, wanted, size * 2 / 3, &inner, Some(&itself))
        };
        self.publish(index, signature, counts, wanted, size / 3, scope)
    }

    /// A tail call, a shared call, or a term with calls anywhere.
    pub(super) fn recursive_step(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let manner = self.random.u32(..10);
        if manner < 4 {
            return self.term(wanted, size.max(4), scope);
        }
        let call = self.recursive_call(wanted, size.max(4), scope).unwrap();
        if manner < 8 {
            call
        } else {
            self.bind(call, wanted, size, scope)
        }
    }

    pub(super) fn recursive_call(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let start = self.recent(&scope.recursions)?;
        let Form::Own(index) = start.form else {
            unreachable!()
        };
        let count = start.type_of.arity().checked_sub(wanted.arity())?;
        let (types, _) = start
            .type_of
            .split(count)
            .filter(|(_, rest)| *rest == wanted)?;
        let mut inner = scope.clone();
        inner.recursions.retain(|_| self.chance(15));
        let arguments = [start.parts, self.terms(&types, size, &inner)].concat();
        Some(self.own_call(index, arguments, wanted))
    }

    pub(super) fn application(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let mut types = self.some_types(3, wanted, scope);
        types.push(self.any_type(scope));
        let function = self.term(&Type::function(&types, wanted), size * 2 / 3, scope);
        let arguments = self.terms(&types, size / 3, scope);
        Some(arguments.into_iter().fold(function, Term::apply))
    }

    /// A lifted lambda, an instance, or a constructor that lacks fields.
    pub(super) fn function_value(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let (types, result) = wanted.split(wanted.arity()).unwrap();
        for (name, fields) in result.constructors() {
            if *result != METHODS && fields.ends_with(&types) && self.chance(60) {
                let given = self.terms(&fields[..fields.len() - types.len()], size, scope);
                return Term::new(Form::Constructor(name, fields.len()), given, wanted);
            }
        }

        let arity = match self.chance(75) {
            true => types.len(),
            false => self.random.usize(1..=types.len()),
        };
        let (types, result) = wanted.split(arity).unwrap();
        let (numbers, parameters) = self.fresh(&types);
        let body = if *result == METHODS && types[arity - 1] == UNIT {
            let (unit, _) = types[arity - 1].constructors().remove(0);
            let form = Form::Case(vec![Pattern::Constructor(unit, Vec::new())]);
            let methods = self.introduction(result, size, scope).unwrap();
            Term::around(form, vec![parameters[arity - 1].clone()], methods)
        } else if size <= 1 && self.chance(50) {
            self.leaf(result, &scope.with(&parameters))
        } else {
            self.term_using(&parameters, result, size, &scope.with(&parameters))
        };

        let mut captured = body.unbound();
        captured.retain(|variable| !numbers.contains(variable));
        let occurrence = |&variable: &Variable| {
            let mut subterms = body.subterms().into_iter();
            subterms
                .find(|term| term.form == Form::Variable(variable))
                .unwrap()
                .clone()
        };
        let arguments = captured.iter().map(occurrence).collect();
        let index = self.reserve(captured.into_iter().chain(numbers).collect(), result);
        self.functions[index].body = body;
        Term::new(Form::Own(index), arguments, wanted)
    }

    /// Calls a function of the catalogue, with as many arguments as leave the wanted type.
    pub(super) fn library_call(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let mut options = Vec::new();
        for entry in CATALOGUE.iter() {
            let (mut rest, mut count) = (&entry.signature, 0);
            loop {
                let mut substitution = Substitution::new();
                if count <= size + 1 && rest.matches(wanted, &mut substitution) {
                    options.push((entry.weight, (entry, count, substitution)));
                }
                let ("->", [_, result]) = (rest.name, &rest.arguments[..]) else {
                    break;
                };
                (rest, count) = (result, count + 1);
            }
        }
        let (entry, count, substitution) = self.weighted(&options);
        self.instantiate(entry, count, substitution, size, scope)
    }

    fn instantiate(
        &mut self,
        entry: &Entry,
        count: usize,
        mut substitution: Substitution,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let mut choose = |name| {
            let chosen = substitution.entry(name);
            chosen.or_insert_with(|| self.any_type(scope)).clone()
        };
        let signature = entry.signature.instantiate(&mut choose);
        let mut arguments = Vec::new();
        for constraint in &entry.context {
            let of = constraint.arguments[0].instantiate(&mut choose);
            if !of.is_printable() {
                return None;
            }
            arguments.push(Term::instance(constraint.name, &of));
        }
        let (types, result) = signature.split(count)?;
        arguments.extend(self.terms(&types, size, scope));
        let arity = entry.context.len() + entry.signature.arity();
        Some(Term::new(
            Form::Library(entry.name.clone(), arity),
            arguments,
            result,
        ))
    }
}
