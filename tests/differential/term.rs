//! Generated programs: typed terms with no lambdas, close to FlatCurry.

use std::collections::BTreeSet;

use sprite_formats::icurry::{Literal, Name, Variable};

use crate::types::{BOOL, INT, OPAQUE, Type, UNIT};

pub const LISTS: &str = "Data.List";
pub const SET_FUNCTIONS: &str = "Control.Search.SetFunctions";
pub const UNSAFE_SEARCH: &str = "Control.Search.Unsafe";

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// The first is the goal.
    pub functions: Vec<Function>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub parameters: Vec<Variable>,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub form: Form,
    pub parts: Vec<Term>,
    pub type_of: Type,
}

/// A call is partial if it has fewer parts than its callee's arity.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Variable(Variable),
    Literal(Literal),
    Constructor(Name, usize),
    Library(Name, usize),
    /// A function of the program, by its index.
    Own(usize),
    Choice,
    /// Recursive. The parts are the variables' values, and then the body.
    Let(Vec<Variable>),
    Free(Vec<Variable>),
    /// The parts are the scrutinee, and then the branches.
    Case(Vec<Pattern>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Constructor(Name, Vec<Variable>),
    Literal(Literal),
}

impl Term {
    pub fn new(form: Form, parts: Vec<Term>, type_of: &Type) -> Term {
        Term {
            form,
            parts,
            type_of: type_of.clone(),
        }
    }

    pub fn variable(variable: Variable, type_of: &Type) -> Term {
        Term::new(Form::Variable(variable), Vec::new(), type_of)
    }

    pub fn literal(literal: Literal, type_of: &Type) -> Term {
        Term::new(Form::Literal(literal), Vec::new(), type_of)
    }

    pub fn integer(value: i64) -> Term {
        Term::literal(Literal::Int(value.into()), &INT)
    }

    pub fn call(module: &str, name: &str, arguments: Vec<Term>, type_of: &Type) -> Term {
        let form = Form::Library(Name::new(module, name), arguments.len());
        Term::new(form, arguments, type_of)
    }

    pub fn prelude(name: &str, arguments: Vec<Term>, type_of: &Type) -> Term {
        Term::call("Prelude", name, arguments, type_of)
    }

    /// A partial call of the Prelude's function.
    pub fn section(name: &str, arity: usize, arguments: Vec<Term>, type_of: &Type) -> Term {
        let form = Form::Library(Name::new("Prelude", name), arity);
        Term::new(form, arguments, type_of)
    }

    pub fn construct(name: &str, fields: Vec<Term>, type_of: &Type) -> Term {
        let form = Form::Constructor(Name::new("Prelude", name), fields.len());
        Term::new(form, fields, type_of)
    }

    pub fn list(elements: Vec<Term>, type_of: &Type) -> Term {
        let prepend = |rest, element| Term::construct(":", vec![element, rest], type_of);
        let end = Term::construct("[]", Vec::new(), type_of);
        elements.into_iter().rev().fold(end, prepend)
    }

    /// Nested pairs of any number of fields.
    pub fn tuple(fields: Vec<Term>) -> Term {
        let prepend = |rest: Term, first: Term| {
            let pair = Type::new("(,)", &[&first.type_of, &rest.type_of]);
            Term::construct("(,)", vec![first, rest], &pair)
        };
        fields
            .into_iter()
            .rev()
            .reduce(prepend)
            .unwrap_or(Term::plainest(&UNIT))
    }

    pub fn failure(type_of: &Type) -> Term {
        Term::prelude("failed", Vec::new(), type_of)
    }

    pub fn error(type_of: &Type) -> Term {
        Term::prelude("error", vec![Term::list(Vec::new(), &OPAQUE)], type_of)
    }

    pub fn apply(self, argument: Term) -> Term {
        let result = self.type_of.arguments[1].clone();
        Term::prelude("apply", vec![self, argument], &result)
    }

    /// Binds the variables, one way or another, around a body.
    pub fn around(form: Form, mut values: Vec<Term>, body: Term) -> Term {
        let type_of = body.type_of.clone();
        values.push(body);
        Term::new(form, values, &type_of)
    }

    pub fn conditional(condition: Term, consequent: Term, alternative: Term) -> Term {
        let pattern = |(name, _)| Pattern::Constructor(name, Vec::new());
        let patterns = BOOL.constructors().into_iter().rev().map(pattern).collect();
        Term::around(
            Form::Case(patterns),
            vec![condition, consequent],
            alternative,
        )
    }

    /// The library's dictionary for a type, which must have an instance of the class.
    pub fn instance(class: &str, of: &Type) -> Term {
        let constructors = of.constructors();
        let module = constructors.first().map_or("Prelude", |it| &it.0.module);
        let name = match of.name.starts_with(['(', '[']) {
            true => format!("_inst#Prelude.{class}#{}", of.name),
            false => format!("_inst#Prelude.{class}#{module}.{}", of.name),
        };
        let form = Form::Library(Name::new(module, &name), of.arguments.len() + 1);
        let context = of.arguments.iter().map(|one| Term::instance(class, one));
        Term::new(form, context.collect(), &OPAQUE)
    }

    /// The plainest closed term of a type.
    pub fn plainest(type_of: &Type) -> Term {
        let last = || Term::plainest(type_of.arguments.last().unwrap());
        match type_of.name {
            "Int" => Term::integer(0),
            "Char" => Term::literal(Literal::Char('a'.into()), type_of),
            "Float" => Term::literal(Literal::Float(0.0), type_of),
            "->" => Term::section("const", 2, vec![last()], type_of),
            "Values" => Term::call(SET_FUNCTIONS, "set0", vec![last()], type_of),
            _ => {
                let (name, fields) = type_of.constructors().remove(0);
                let parts = fields.iter().map(Term::plainest).collect();
                Term::new(Form::Constructor(name, fields.len()), parts, type_of)
            }
        }
    }

    /// This term and all within it, outermost first.
    pub fn subterms(&self) -> Vec<&Term> {
        let inner = self.parts.iter().flat_map(Term::subterms);
        std::iter::once(self).chain(inner).collect()
    }

    /// The variables that it uses but does not bind. No variable is bound twice in a function.
    pub fn unbound(&self) -> BTreeSet<Variable> {
        let used = self
            .subterms()
            .into_iter()
            .filter_map(|term| match term.form {
                Form::Variable(variable) => Some(variable),
                _ => None,
            });
        &used.collect() - &self.bound()
    }

    pub fn bound(&self) -> BTreeSet<Variable> {
        let binders = |term: &Term| {
            term.form
                .clone()
                .binders()
                .map(|it| *it)
                .collect::<Vec<_>>()
        };
        self.subterms().into_iter().flat_map(binders).collect()
    }

    pub fn rename(&mut self, old: Variable, new: Variable) {
        if self.form == Form::Variable(old) {
            self.form = Form::Variable(new);
        }
        self.form
            .binders()
            .filter(|it| **it == old)
            .for_each(|it| *it = new);
        self.parts.iter_mut().for_each(|part| part.rename(old, new));
    }
}

impl Form {
    fn binders(&mut self) -> impl Iterator<Item = &mut Variable> {
        let lists = match self {
            Form::Let(variables) | Form::Free(variables) => vec![variables],
            Form::Case(patterns) => {
                Vec::from_iter(patterns.iter_mut().filter_map(|pattern| match pattern {
                    Pattern::Constructor(_, variables) => Some(variables),
                    Pattern::Literal(_) => None,
                }))
            }
            _ => Vec::new(),
        };
        lists.into_iter().flatten()
    }
}

impl Program {
    /// The indices of the functions that the goal reaches.
    pub fn reached(&self) -> BTreeSet<usize> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![0]);
        while let Some(index) = pending.pop() {
            if reached.insert(index) {
                for term in self.functions[index].body.subterms() {
                    if let Form::Own(callee) = term.form {
                        pending.push(callee);
                    }
                }
            }
        }
        reached
    }
}
