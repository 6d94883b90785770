//! Functions of no arguments that are used more than once. The compiler shares those that it can prove
//! deterministic, and the evaluator none.

use super::{Generator, Scope};
use crate::term::{Form, Pattern, Term};
use crate::types::{INT, METHODS, OPAQUE, Type, UNIT};

impl Generator {
    /// Defines a constant, and returns two uses of it.
    pub(super) fn constant(&mut self, wanted: &Type, size: usize) -> [Term; 2] {
        let (index, closed) = (self.reserve(Vec::new(), wanted), Scope::default());
        if wanted.name == "[]" && self.chance(50) {
            let (element, itself) = (
                &wanted.arguments[0],
                Term::new(Form::Own(index), Vec::new(), &OPAQUE),
            );
            let step = self.term(
                &Type::function(&wanted.arguments, element),
                size / 2,
                &closed,
            );
            let rest = Term::prelude("map", vec![step, itself.clone()], &OPAQUE);
            let first = self.term(element, size / 2, &closed);
            self.functions[index].body = Term::construct(":", vec![first, rest], &OPAQUE);
            return [(); 2].map(|()| self.prefix(itself.clone(), wanted));
        }
        self.functions[index].body = match self.chance(50) {
            true => self.through_instance(wanted, size),
            false => self.term(wanted, size, &closed),
        };
        self.offer(index, wanted);
        [(); 2].map(|()| Term::new(Form::Own(index), Vec::new(), wanted))
    }

    /// A term that gets its value from the methods of an instance, which may hide a choice.
    fn through_instance(&mut self, wanted: &Type, size: usize) -> Term {
        let closed = Scope::default();
        let instance = self.function_value(&Type::function(&[UNIT], &METHODS), size, &closed);
        let (numbers, methods) = self.fresh(&[METHODS]);
        let body = self.examine(methods[0].clone(), wanted, size, &closed.with(&methods));
        Term::around(
            Form::Let(numbers),
            vec![instance.apply(Term::plainest(&UNIT))],
            body,
        )
    }

    pub(super) fn use_of_constant(
        &mut self,
        wanted: &Type,
        size: usize,
        scope: &Scope,
    ) -> Option<Term> {
        let type_of = if self.chance(50) {
            wanted.clone()
        } else {
            self.any_type(scope)
        };
        let uses = self.constant(&type_of, size / 2 + 1);
        let (numbers, variables) = self.fresh(&[type_of.clone(), type_of]);
        let body = self.term_using(&variables, wanted, size / 2, &scope.with(&variables));
        Some(Term::around(Form::Let(numbers), uses.into(), body))
    }

    /// `map (method 1) numbers`. It holds work, and only the instance shows whether it makes a choice.
    fn table_of_method(&mut self, size: usize) -> [Term; 2] {
        let closed = Scope::default();
        let (name, types) = METHODS.constructors().remove(0);
        let (parameters, operands) = self.fresh(&[INT, INT]);
        let method = self.reserve(parameters, &INT);
        self.functions[method].body = match self.features.choices && self.chance(70) {
            true => Term::new(Form::Choice, operands, &INT),
            false => self.term_using(&operands, &INT, size, &closed.with(&operands)),
        };
        let mut methods = Vec::from_iter(types.iter().map(Term::plainest));
        methods[0] = Term::new(Form::Own(method), Vec::new(), &types[0]);
        let (parameters, unit) = self.fresh(&[UNIT]);
        let instance = self.reserve(parameters, &METHODS);
        let on_unit = Pattern::Constructor(UNIT.constructors().remove(0).0, Vec::new());
        let dictionary = Term::new(
            Form::Constructor(name.clone(), types.len()),
            methods,
            &METHODS,
        );
        self.functions[instance].body = Term::around(Form::Case(vec![on_unit]), unit, dictionary);

        let list = Type::new("[]", &[&INT]);
        let (numbers, fields) = self.fresh(&types);
        let operation = fields[0].clone().apply(Term::integer(1));
        let elements = Term::list(vec![Term::integer(2), Term::integer(3)], &list);
        let table = self.reserve(Vec::new(), &list);
        self.functions[table].body = Term::around(
            Form::Case(vec![Pattern::Constructor(name, numbers)]),
            vec![Term::new(
                Form::Own(instance),
                vec![Term::plainest(&UNIT)],
                &METHODS,
            )],
            Term::prelude("map", vec![operation, elements], &list),
        );
        [(); 2].map(|()| Term::new(Form::Own(table), Vec::new(), &list))
    }

    /// Both uses side by side, where a choice that they shared would show.
    pub(super) fn constant_twice(&mut self, size: usize, scope: &Scope) -> Term {
        let (type_of, uses) = if self.chance(30) {
            (Type::new("[]", &[&INT]), self.table_of_method(size))
        } else {
            let type_of = self.type_where(scope, Type::is_printable);
            (type_of.clone(), self.constant(&type_of, size))
        };
        Term::construct("(,)", uses.into(), &Type::new("(,)", &[&type_of, &type_of]))
    }
}
