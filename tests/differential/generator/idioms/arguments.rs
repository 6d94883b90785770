//! Calls of an idiom's function, with arguments that show whether a pass kept its meaning.

use sprite_formats::icurry::Literal;

use super::{Definition, calculation};
use crate::generator::logic::unification;
use crate::generator::{Generator, Scope};
use crate::term::{Form, LISTS, Term};
use crate::types::{BOOL, INT, MODULE, OPAQUE, Type};

/// The place of some calls, and the variables that their arguments have asked for.
pub struct Caller {
    pub scope: Scope,
    /// Each variable with its value, or with none if it is free. A value uses only earlier ones.
    bindings: Vec<(Term, Option<Term>)>,
    /// The variables that are worth printing.
    pub shown: Vec<Term>,
}

impl Caller {
    pub fn new(scope: &Scope) -> Caller {
        Caller {
            scope: scope.clone(),
            bindings: Vec::new(),
            shown: Vec::new(),
        }
    }
}

impl Generator {
    /// A call, perhaps of its own result, through `map`, or inside a set.
    pub(super) fn use_of(&mut self, definition: &Definition, caller: &mut Caller) -> Term {
        let mut arguments = self.arguments(definition, caller);
        let own_type = definition
            .parameters
            .iter()
            .rposition(|it| *it == definition.result);
        if let Some(position) = own_type.filter(|_| self.chance(25)) {
            arguments[position] = definition.call(self.arguments(definition, caller));
        }
        if self.chance(10) {
            let last = arguments.pop().unwrap();
            let (list, other) = (last.type_of.list(), self.argument(&last.type_of, caller));
            let parts = vec![
                definition.call(arguments),
                Term::list(vec![last, other], &list),
            ];
            return Term::prelude("map", parts, &definition.result.list());
        }
        if self.features.sets && self.chance(10) {
            let set = self.set_of_call(definition, arguments);
            return self.observation(set, 2, &caller.scope);
        }
        definition.call(arguments)
    }

    fn arguments(&mut self, definition: &Definition, caller: &mut Caller) -> Vec<Term> {
        let argument = |(type_of, pattern): (&Type, &Option<Term>)| match pattern {
            Some(pattern) if self.chance(55) => self.instance_of(pattern, &mut Vec::new(), caller),
            _ => self.argument(type_of, caller),
        };
        definition
            .parameters
            .iter()
            .zip(&definition.patterns)
            .map(argument)
            .collect()
    }

    /// The pattern with data in place of its variables, which it is therefore likely to match.
    fn instance_of(
        &mut self,
        pattern: &Term,
        taken: &mut Vec<(Term, Term)>,
        caller: &mut Caller,
    ) -> Term {
        match &pattern.form {
            Form::Variable(_) => match taken.iter().find(|it| it.0 == *pattern) {
                Some((_, value)) if self.chance(85) => self.renamed(value),
                _ => {
                    let value = self.datum(&pattern.type_of, 2, caller);
                    taken.push((pattern.clone(), value.clone()));
                    value
                }
            },
            Form::Library(name, _) if &*name.name == "unknown" => {
                self.datum(&pattern.type_of, 2, caller)
            }
            Form::Choice => {
                let side = &pattern.parts[self.random.usize(..2)];
                self.instance_of(side, taken, caller)
            }
            form => {
                let parts = pattern
                    .parts
                    .iter()
                    .map(|it| self.instance_of(it, taken, caller));
                Term::new(form.clone(), parts.collect(), &pattern.type_of)
            }
        }
    }

    fn argument(&mut self, wanted: &Type, caller: &mut Caller) -> Term {
        let term = match self.chance(30) {
            true => self.awkward(wanted, 3, caller),
            false => self.datum(wanted, 3, caller),
        };
        if !self.chance(35) {
            return term;
        }
        // Unlike `hide`, this keeps a term from the optimiser without evaluating it.
        let position = Term::call(MODULE, "hide", vec![Term::integer(0)], &INT);
        Term::prelude(
            "!!",
            vec![Term::list(vec![term], &wanted.list()), position],
            wanted,
        )
    }

    /// Data from so few values that equal ones are common, with an awkward part here and there.
    fn datum(&mut self, wanted: &Type, depth: u32, caller: &mut Caller) -> Term {
        if depth > 0 && self.chance(9) {
            return self.awkward(wanted, depth - 1, caller);
        }
        let below = depth.saturating_sub(1);
        let mut constructors = wanted.constructors();
        match wanted.name {
            "Int" if self.chance(80) => {
                let number = Term::integer(self.random.i64(0..4));
                self.perhaps_hidden(number)
            }
            "Int" if self.chance(50) => self.count(),
            "Float" if self.chance(12) => {
                let zero = Term::literal(Literal::Float(0.0), wanted);
                calculation("/", self.perhaps_hidden(zero.clone()), zero)
            }
            "[]" => {
                let mut list = match depth > 0 && self.chance(10) {
                    true => self.awkward(wanted, below, caller),
                    false => Term::plainest(wanted),
                };
                for _ in 0..self.random.u32(depth / 3..=depth + 1) {
                    let element = self.datum(&wanted.arguments[0], below, caller);
                    list = Term::construct(":", vec![element, list], wanted);
                }
                list
            }
            _ if constructors.is_empty() => self.small_value(wanted, &Scope::default()),
            _ => {
                if depth == 0 && wanted.name == "Tree" {
                    constructors.truncate(1);
                }
                let (name, types) = self.recent(&constructors).unwrap();
                let fields = types.iter().map(|it| self.datum(it, below, caller));
                Term::new(
                    Form::Constructor(name, types.len()),
                    fields.collect(),
                    wanted,
                )
            }
        }
    }

    /// A term on which it matters whether, when and how often it is evaluated.
    fn awkward(&mut self, wanted: &Type, depth: u32, caller: &mut Caller) -> Term {
        let features = self.features;
        loop {
            match self.random.u32(..12) {
                0..3 if features.choices => {
                    let count = self.random.usize(2..4);
                    let sides = (0..count)
                        .map(|_| self.datum(wanted, depth, caller))
                        .collect();
                    let choice = self.any_of(sides);
                    return match self.chance(50) {
                        true => self.share(wanted, Some(choice), caller),
                        false => choice,
                    };
                }
                3 | 4 if features.variables && wanted.is_unifiable() => {
                    return self.share(wanted, None, caller);
                }
                5 | 6 => {
                    if let Some(variable) = self.variable(wanted, 1, &caller.scope) {
                        return variable;
                    }
                }
                7 => return self.no_value(wanted),
                8 if self.chance(50) => return Term::error(wanted),
                8 => return self.small_term(wanted, &caller.scope),
                9 => {
                    let value = self.datum(wanted, depth, caller);
                    return self.share(wanted, Some(value), caller);
                }
                10 if wanted.name == "[]" => return self.endless(wanted, caller),
                11 if features.variables && self.chance(50) => {
                    // Evaluating this binds a variable that another argument may be.
                    let type_of = Some(wanted.clone())
                        .filter(Type::is_unifiable)
                        .unwrap_or(INT);
                    let known = caller
                        .scope
                        .free
                        .iter()
                        .rfind(|it| it.type_of == type_of)
                        .cloned();
                    let variable = known.unwrap_or_else(|| self.share(&type_of, None, caller));
                    let binding = self.binding_of(variable);
                    return Term::prelude(
                        "&>",
                        vec![binding, self.datum(wanted, depth, caller)],
                        wanted,
                    );
                }
                _ => {}
            }
        }
    }

    fn endless(&mut self, list: &Type, caller: &mut Caller) -> Term {
        let element = &list.arguments[0];
        let [first, second] = [(); 2].map(|()| self.datum(element, 1, caller));
        if self.features.knots && self.chance(70) {
            return Term::call(
                LISTS,
                "cycle",
                vec![Term::list(vec![first, second], list)],
                list,
            );
        }
        let step = Term::section("const", 2, vec![second], &OPAQUE);
        Term::prelude("iterate", vec![step, first], list)
    }

    /// A new variable of the caller's, which other arguments may use too.
    fn share(&mut self, type_of: &Type, value: Option<Term>, caller: &mut Caller) -> Term {
        let variable = self.fresh(std::slice::from_ref(type_of)).1.remove(0);
        caller.scope.variables.push(variable.clone());
        if value.is_none() {
            caller.scope.free.push(variable.clone());
        }
        if type_of.is_printable() {
            caller.shown.push(variable.clone());
        }
        caller.bindings.push((variable.clone(), value));
        variable
    }

    /// Binds the variable to a plain value, or to each of two.
    fn binding_of(&mut self, variable: Term) -> Term {
        let count = if self.features.choices && self.chance(40) {
            2
        } else {
            1
        };
        let mut nobody = Caller::new(&Scope::default());
        let values = (0..count)
            .map(|_| self.datum(&variable.type_of, 0, &mut nobody))
            .collect();
        let name = if self.features.knots && self.chance(20) {
            "=:<="
        } else {
            "=:="
        };
        unification(name, variable, self.any_of(values))
    }

    /// Declares the caller's variables. Some are evaluated or bound first, and some free ones are
    /// bound while the body waits.
    pub(super) fn enclose(&mut self, mut body: Term, caller: Caller) -> Term {
        let type_of = body.type_of.clone();
        for (variable, value) in caller.bindings.into_iter().rev() {
            let numbers = Vec::from_iter(variable.unbound());
            if let Some(value) = value {
                if self.chance(25) {
                    body = Term::prelude("seq", vec![variable, body], &type_of);
                }
                body = Term::around(Form::Let(numbers), vec![value], body);
                continue;
            }
            let is_rigid = matches!(variable.type_of.name, "Int" | "Char");
            if self.chance(15) {
                body = Term::prelude("&>", vec![self.binding_of(variable), body], &type_of);
            } else if self.chance(if is_rigid { 70 } else { 15 }) {
                let (names, result) = self.fresh(std::slice::from_ref(&type_of));
                let normal = Term::prelude("normalForm", result.clone(), &type_of);
                let waiting = Term::prelude(
                    "seq",
                    vec![normal, Term::construct("True", Vec::new(), &BOOL)],
                    &BOOL,
                );
                let both = Term::prelude("&", vec![waiting, self.binding_of(variable)], &BOOL);
                let after = Term::prelude("&>", vec![both, result[0].clone()], &type_of);
                body = Term::around(Form::Let(names), vec![body], after);
            }
            body = Term::around(Form::Free(numbers), Vec::new(), body);
        }
        body
    }

    /// A copy that binds new variables, since no variable may be bound twice in a function.
    pub(super) fn renamed(&mut self, term: &Term) -> Term {
        let mut copy = term.clone();
        for old in term.bound() {
            self.variables += 1;
            copy.rename(old, self.variables);
        }
        copy
    }
}
