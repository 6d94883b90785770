//! Makes a random, well-typed program from a seed.
//!
//! A term is made for a wanted type within a budget of size, and functions are defined as terms call
//! for them. Recursion counts down or walks a structure. What still runs long, or reaches one of the
//! errors and loops that are planted for the optimiser to trip over, the evaluator weeds out.

mod cases;
mod catalogue;
mod constants;
mod data;
mod functions;
mod idioms;
mod logic;
mod sets;

use fastrand::Rng;
pub use idioms::Idiom;
use sprite_formats::icurry::Variable;

use crate::term::{Form, Function, Program, Term};
use crate::types::{METHODS, Type, UNIT};

/// What a program may contain. The compiler emits other code for whole programs that lack these.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    pub choices: bool,
    pub variables: bool,
    pub sets: bool,
    /// Cycles, and `=:<=` in any place. These keep choices from backtracking in C.
    pub knots: bool,
    /// Functional patterns as the front end writes them. They need `choices` or `variables`.
    pub patterns: bool,
    /// The idiom that each goal calls. Without one, idioms are as rare as any other construct.
    pub focus: Option<Idiom>,
}

impl Features {
    pub fn is_nondeterministic(self) -> bool {
        self.choices || self.variables
    }
}

pub fn generate(seed: u64, features: Features) -> Program {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        features,
        functions: Vec::new(),
        callable: Vec::new(),
        variables: 0,
    };
    let goal = generator.reserve(Vec::new(), &UNIT);
    let size = generator.random.usize(6..30);
    generator.functions[goal].body = match features.focus {
        Some(idiom) => generator.idiom_as_goal(idiom),
        None => generator.goal(size, &Scope::default()),
    };
    Program {
        functions: generator.functions,
    }
}

#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Term>,
    /// Those of them that were declared free.
    free: Vec<Term>,
    /// Calls of the enclosing function that have only their first argument, a smaller one.
    recursions: Vec<Term>,
}

impl Scope {
    fn with(&self, variables: &[Term]) -> Scope {
        let mut scope = self.clone();
        scope.variables.extend_from_slice(variables);
        scope
    }
}

struct Generator {
    random: Rng,
    features: Features,
    functions: Vec<Function>,
    callable: Vec<functions::Callable>,
    variables: Variable,
}

/// One way to make a term of a type and about a size, which may not apply.
type Production = fn(&mut Generator, &Type, usize, &Scope) -> Option<Term>;

impl Generator {
    /// Often shows a variable beside a term that uses it, so that what became of it can be seen.
    fn goal(&mut self, size: usize, scope: &Scope) -> Term {
        if self.chance(6) {
            let fields = vec![
                self.constant_twice(size / 2 + 2, scope),
                self.goal(size / 2, scope),
            ];
            let pair = Type::new("(,)", &[&fields[0].type_of, &fields[1].type_of]);
            return Term::construct("(,)", fields, &pair);
        }
        if self.chance(if scope.variables.is_empty() { 30 } else { 60 }) {
            let result = self.type_where(scope, Type::is_printable);
            return self.term_using(&scope.variables, &result, size, scope);
        }
        let free = self.features.variables && self.chance(60);
        let type_of = self.type_where(
            scope,
            if free {
                Type::is_unifiable
            } else {
                Type::is_printable
            },
        );
        let (numbers, variables) = self.fresh(std::slice::from_ref(&type_of));
        let mut inner = scope.with(&variables);
        let (form, values) = if free {
            inner.free.extend(variables.clone());
            (Form::Free(numbers), Vec::new())
        } else {
            (
                Form::Let(numbers),
                vec![self.term(&type_of, size / 4 + 1, scope)],
            )
        };
        let mut fields = vec![self.goal(size, &inner), variables[0].clone()];
        if self.chance(20) {
            fields.reverse();
        }
        let pair = Type::new("(,)", &[&fields[0].type_of, &fields[1].type_of]);
        Term::around(form, values, Term::construct("(,)", fields, &pair))
    }

    fn term(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Term {
        if size <= 1 {
            return self.leaf(wanted, scope);
        }
        let features = self.features;
        let only = |condition: bool, weight: u32| if condition { weight } else { 0 };
        let large = |weight| only(size >= 4, weight);
        let productions: [(u32, Production); 18] = [
            (only(size <= 3, 25), Self::variable),
            (if wanted.arity() > 0 { 90 } else { 22 }, Self::introduction),
            (40, Self::library_call),
            (large(14), Self::new_call),
            (14, Self::repeated_call),
            (large(8), Self::recursive_function),
            (large(5), Self::use_of_constant),
            (60, Self::recursive_call),
            (large(3), Self::application),
            (large(20), Self::sharing),
            (only(features.knots, large(3)), Self::cycle),
            (large(8), Self::case),
            (30, Self::use_of_variable),
            (only(features.choices, 10), Self::choice),
            (only(features.variables, large(16)), Self::free_variables),
            (
                only(
                    features.variables,
                    if scope.free.is_empty() { 5 } else { 25 },
                ),
                Self::constrained,
            ),
            (only(features.sets, large(30)), Self::use_of_set),
            (
                only(size >= 8, if features.focus.is_some() { 60 } else { 4 }),
                Self::idiom,
            ),
        ];
        loop {
            if let Some(term) = self.weighted(&productions)(self, wanted, size - 1, scope) {
                return term;
            }
        }
    }

    /// Shares the size out at random.
    fn terms(&mut self, wanted: &[Type], size: usize, scope: &Scope) -> Vec<Term> {
        let sizes = self.sizes(size, wanted.len());
        let term = |(wanted, size)| self.term(wanted, size, scope);
        wanted.iter().zip(sizes).map(term).collect()
    }

    fn sizes(&mut self, size: usize, count: usize) -> Vec<usize> {
        let shares: Vec<usize> = (0..count).map(|_| self.random.usize(1..5)).collect();
        let total: usize = shares.iter().sum();
        let part = |share| (size * share + total / 2) / total;
        shares.iter().map(part).collect()
    }

    fn leaf(&mut self, wanted: &Type, scope: &Scope) -> Term {
        if self.chance(3) {
            return self.no_value(wanted);
        }
        if let Some(variable) = self.variable(wanted, 1, scope).filter(|_| self.chance(80)) {
            return variable;
        }
        if self.features.choices && wanted.is_printable() && self.chance(10) {
            let sides = vec![self.field(wanted, scope), self.field(wanted, scope)];
            return Term::new(Form::Choice, sides, wanted);
        }
        self.small_value(wanted, scope)
    }

    /// A part of a leaf, which had better not grow further.
    fn field(&mut self, wanted: &Type, scope: &Scope) -> Term {
        let is_structure = matches!(wanted.name, "[]" | "Tree" | "Shape");
        match self.variable(wanted, 1, scope) {
            None if is_structure && self.chance(70) => Term::plainest(wanted),
            _ => self.leaf(wanted, scope),
        }
    }

    fn variable(&mut self, wanted: &Type, _size: usize, scope: &Scope) -> Option<Term> {
        let fitting = scope.variables.iter().filter(|one| one.type_of == *wanted);
        self.recent(&fitting.cloned().collect::<Vec<_>>())
    }

    /// Binds a term to a variable, so that its uses share it.
    fn sharing(&mut self, wanted: &Type, size: usize, scope: &Scope) -> Option<Term> {
        let bound = match self.chance(35) {
            true => wanted.clone(),
            false => self.any_type(scope),
        };
        let value = self.term(&bound, size / 3 + 1, scope);
        Some(self.bind(value, wanted, size * 2 / 3, scope))
    }

    fn bind(&mut self, value: Term, wanted: &Type, size: usize, scope: &Scope) -> Term {
        let (numbers, variables) = self.fresh(std::slice::from_ref(&value.type_of));
        let body = self.term_using(&variables, wanted, size, &scope.with(&variables));
        Term::around(Form::Let(numbers), vec![value], body)
    }

    /// Tries a few times for a term in which some of the variables occur.
    fn term_using(&mut self, used: &[Term], wanted: &Type, size: usize, scope: &Scope) -> Term {
        if size > 2 && !used.is_empty() && self.chance(30) {
            let variable = self.one_of(used);
            return self.examine(variable, wanted, size - 1, scope);
        }
        let attempts = if size < 12 && !used.is_empty() { 3 } else { 1 };
        let mut term = self.term(wanted, size.max(2), scope);
        for _ in 1..attempts {
            if !term.subterms().iter().any(|one| used.contains(one)) {
                term = self.term(wanted, size.max(2), scope);
            }
        }
        term
    }

    fn fresh(&mut self, types: &[Type]) -> (Vec<Variable>, Vec<Term>) {
        let variable = |type_of| {
            self.variables += 1;
            (self.variables, Term::variable(self.variables, type_of))
        };
        types.iter().map(variable).unzip()
    }

    fn any_type(&mut self, scope: &Scope) -> Type {
        match self.recent(&scope.variables) {
            Some(variable) if self.chance(50) => variable.type_of,
            _ => self.new_type(2),
        }
    }

    fn type_where(&mut self, scope: &Scope, test: fn(&Type) -> bool) -> Type {
        std::iter::repeat_with(|| self.any_type(scope))
            .find(test)
            .unwrap()
    }

    fn new_type(&mut self, depth: u32) -> Type {
        let simple = [
            (40, "Int"),
            (16, "Bool"),
            (8, "Colour"),
            (4, "Shape"),
            (3, "Tree"),
            (3, "Char"),
            (4, "Float"),
            (1, "Body"),
        ];
        let compound = [
            (45, "[] a"),
            (12, "Maybe a"),
            (20, "(,) a b"),
            (20, "a -> b"),
            (5, "a -> b -> c"),
        ];
        if depth > 0 && self.chance(4) {
            Type::function(&[UNIT], &METHODS)
        } else if depth > 0 && self.chance(20 * depth) {
            Type::parse(self.weighted(&compound)).instantiate(&mut |_| self.new_type(depth - 1))
        } else {
            Type::parse(self.weighted(&simple))
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn weighted<T: Clone>(&mut self, options: &[(u32, T)]) -> T {
        let mut ticket = self
            .random
            .u32(..options.iter().map(|one| one.0).sum::<u32>());
        for (weight, option) in options {
            match ticket.checked_sub(*weight) {
                Some(rest) => ticket = rest,
                None => return option.clone(),
            }
        }
        unreachable!("the ticket is below the sum of the weights")
    }

    fn one_of<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    /// Favours the later ones.
    fn recent<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        let last = options.len().checked_sub(1)?;
        Some(options[self.random.usize(..=last).max(self.random.usize(..=last))].clone())
    }
}
