//! Writes a batch of programs as one FlatCurry module.
//!
//! Its `main` has the pairs `(n, value of program n)` for the programs that the environment variable
//! `PROGRAMS` selects: as alternatives, or as one list if the batch must have no non-determinism.

use sprite_formats::icurry::{Literal, Name, Variable};

use crate::generator::Features;
use crate::term::{Form, Function, LISTS, Pattern, Program, SET_FUNCTIONS, Term, UNSAFE_SEARCH};
use crate::types::{METHODS, MODULE, OPAQUE, TYPES, Type};

/// The module's external functions.
pub const C_SOURCE: &str = include_str!("Batch.c");

/// The compiler reads no types.
const ANY_TYPE: &str = "(TVar 0)";

pub fn goal_name(program: usize) -> Name {
    Name::new(MODULE, &format!("program{program}"))
}

pub fn write(programs: &[Program], features: Features) -> String {
    let mut functions = vec![external("hide", 1), external("selection", 0)];
    let driver = driver(programs.len(), features);
    let names = ["main", "either"].map(|name| Name::new(MODULE, name));
    functions.extend(Writer::functions(&driver, &names));
    for (number, program) in programs.iter().enumerate() {
        let name = |(index, function): (usize, &Function)| match index {
            0 => goal_name(number),
            _ if function.body.type_of == METHODS => Name::new(
                MODULE,
                &format!("_inst#Batch.Methods#Batch.T{number}_{index}"),
            ),
            _ => Name::new(MODULE, &format!("f{number}_{index}")),
        };
        let names: Vec<Name> = program.functions.iter().enumerate().map(name).collect();
        functions.extend(Writer::functions(program, &names));
    }
    let imports = ["Prelude", TYPES, LISTS, SET_FUNCTIONS, UNSAFE_SEARCH];
    let imports = &imports[..if features.sets { 5 } else { 3 }];
    let types = list([data_type(METHODS.name)]);
    let functions = functions.join(",\n");
    format!("Prog {MODULE:?} {imports:?}\n{types}\n[{functions}]\n[]\n")
}

fn driver(count: usize, features: Features) -> Program {
    let call = |name, arguments| Term::prelude(name, arguments, &OPAQUE);
    let own = |name: &str| Term::call(MODULE, name, Vec::new(), &OPAQUE);
    let pair = |number| {
        let fields = vec![Term::integer(number as i64), own(&goal_name(number).name)];
        Term::construct("(,)", fields, &OPAQUE)
    };
    let main = if features.is_nondeterministic() {
        let either = Term::new(Form::Own(1), Vec::new(), &OPAQUE);
        let chosen = call(
            "foldr",
            vec![either, call("failed", Vec::new()), own("selection")],
        );
        // A program that is built after its fork is that task's alone, as a goal is, and can backtrack
        // in C. Every third is built before, where other tasks can see it.
        let early = Term::list((0..count).step_by(3).map(pair).collect(), &OPAQUE);
        let branch = |number: usize| match number % 3 {
            0 => call(
                "!!",
                vec![Term::variable(1, &OPAQUE), Term::integer(number as i64 / 3)],
            ),
            _ => pair(number),
        };
        let patterns = (0..count).map(|it| Pattern::Literal(Literal::Int(it.into())));
        let parts = [chosen].into_iter().chain((0..count).map(branch));
        let case = Term::new(Form::Case(patterns.collect()), parts.collect(), &OPAQUE);
        Term::around(Form::Let(vec![1]), vec![early], case)
    } else {
        let pairs = Term::list((0..count).map(pair).collect(), &OPAQUE);
        let select = Term::section("!!", 2, vec![pairs], &OPAQUE);
        call("map", vec![select, own("selection")])
    };

    let [left, right, coin] = [1, 2, 3].map(|variable| Term::variable(variable, &OPAQUE));
    let either = if features.choices {
        Term::new(Form::Choice, vec![left, right], &OPAQUE)
    } else {
        let narrowing = Term::conditional(coin, left, right);
        Term::around(Form::Free(vec![3]), Vec::new(), narrowing)
    };
    let functions = [(vec![], main), (vec![1, 2], either)];
    let functions = functions.map(|(parameters, body)| Function { parameters, body });
    Program {
        functions: functions.into(),
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

fn variables(variables: &[Variable]) -> String {
    list(variables.iter().map(Variable::to_string))
}

fn qualified(name: &Name) -> String {
    format!("({:?},{:?})", name.module, name.name)
}

fn data_type(name: &'static str) -> String {
    let constructor = |(name, fields): (Name, Vec<Type>)| {
        let types = list(fields.iter().map(|_| ANY_TYPE.into()));
        format!("Cons {} {} Public {types}", qualified(&name), fields.len())
    };
    let constructors = Type::parse(name).constructors().into_iter();
    let constructors = list(constructors.map(constructor));
    format!("Type ({MODULE:?},{name:?}) Public [] {constructors}")
}

fn external(name: &str, arity: usize) -> String {
    format!("Func ({MODULE:?},{name:?}) {arity} Private {ANY_TYPE} (External \"{MODULE}.{name}\")")
}

fn literal(literal: &Literal) -> String {
    let signed = |text: String| match text.starts_with('-') {
        true => format!("({text})"),
        false => text,
    };
    match literal {
        Literal::Int(integer) => format!("(Intc {})", signed(integer.to_string())),
        Literal::Char(code) => format!("(Charc '\\{code}')"),
        Literal::Float(float) => {
            format!("(Floatc {})", signed(crate::float_text::float_text(*float)))
        }
    }
}

struct Writer<'a> {
    program: &'a Program,
    names: &'a [Name],
}

impl Writer<'_> {
    fn functions(program: &Program, names: &[Name]) -> Vec<String> {
        let function = |index: usize| {
            let Function { parameters, body } = &program.functions[index];
            let (name, arity) = (qualified(&names[index]), parameters.len());
            let (parameters, body) = (variables(parameters), Writer { program, names }.term(body));
            format!("Func {name} {arity} Public {ANY_TYPE} (Rule {parameters} ({body}))")
        };
        program.reached().into_iter().map(function).collect()
    }

    fn term(&self, term: &Term) -> String {
        let parts: Vec<String> = term.parts.iter().map(|part| self.term(part)).collect();
        let call = |kind, name, arity: usize| {
            let (name, arguments) = (qualified(name), parts.join(","));
            match arity - parts.len() {
                0 => format!("Comb {kind}Call {name} [{arguments}]"),
                missing => format!("Comb ({kind}PartCall {missing}) {name} [{arguments}]"),
            }
        };
        match &term.form {
            Form::Variable(variable) => format!("Var {variable}"),
            Form::Literal(value) => format!("Lit {}", literal(value)),
            Form::Constructor(name, arity) => call("Cons", name, *arity),
            Form::Library(name, arity) => call("Func", name, *arity),
            Form::Own(index) => {
                let arity = self.program.functions[*index].parameters.len();
                call("Func", &self.names[*index], arity)
            }
            Form::Choice => format!("Or ({}) ({})", parts[0], parts[1]),
            Form::Let(bound) => {
                let binding = |(variable, value)| format!("({variable},{value})");
                let bindings = list(bound.iter().zip(&parts).map(binding));
                format!("Let {bindings} ({})", parts[bound.len()])
            }
            Form::Free(bound) => format!("Free {} ({})", variables(bound), parts[0]),
            Form::Case(patterns) => {
                let branches = list(patterns.iter().zip(&parts[1..]).map(branch));
                format!("Case Flex ({}) {branches}", parts[0])
            }
        }
    }
}

fn branch((pattern, body): (&Pattern, &String)) -> String {
    let pattern = match pattern {
        Pattern::Constructor(name, fields) => {
            format!("Pattern {} {}", qualified(name), variables(fields))
        }
        Pattern::Literal(value) => format!("LPattern {}", literal(value)),
    };
    format!("Branch ({pattern}) ({body})")
}
