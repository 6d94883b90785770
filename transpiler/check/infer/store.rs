//! Types with unknowns in them, and their unification.
//!
//! Each unknown has a *level*: how many generalisable bindings enclose the outermost place that can see
//! it. So what a binding may generalise is what has a deeper level than its surroundings, after Rémy,
//! "Extension of ML type system with a sorted equational theory on types" (1992).

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_syntax::tree::Text;

use crate::fault::Clash;
use crate::types::{Constraint, Global, MAX_TYPE_SIZE, Type};

/// A type in the store. In a [`Type`] that is exported, it is the variable with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub u32);

impl From<Term> for Type {
    fn from(term: Term) -> Self {
        Self::Variable(term.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Unknown {
        level: u32,
    },
    /// An unknown that is `Int` or `Float`: the type of a number in a pattern. It is never generalised.
    Number,
    /// A variable of a signature, while the rules are checked against that.
    Rigid {
        level: u32,
    },
    /// An unknown that has been generalised.
    Generic,
    Link(Term),
    /// There is one term for each.
    Constructor(u32),
    Apply(Term, Term),
    Invalid,
}

pub const INVALID: Term = Term(0);
const ARROW: Term = Term(1);
const LIST: Term = Term(2);
pub const INT: Term = Term(3);
pub const FLOAT: Term = Term(4);
pub const CHAR: Term = Term(5);
pub const BOOL: Term = Term(6);

pub struct Store {
    shapes: Vec<Shape>,
    constructors: Vec<Global>,
    terms: FxHashMap<Global, Term>,
    /// Of the rigid variables.
    pub names: FxHashMap<Term, Text>,
    /// For each term, the last walk that met it and what that made of it. Terms are shared, so a walk
    /// that did not remember could take exponential time.
    visits: Vec<(u32, Term)>,
    walk: u32,
    /// For each term, whether it is known to hold only constructors, so that [`Self::raise`] can skip it.
    is_ground: Vec<bool>,
    /// How many unknowns have been bound.
    pub progress: usize,
    /// Whether an invalid type has been met, which may have left unknown what would have been known.
    pub is_tainted: bool,
}

impl Store {
    pub fn new() -> Self {
        let (shapes, constructors, terms, names, visits) = Default::default();
        let mut store = Self {
            shapes,
            constructors,
            terms,
            names,
            visits,
            walk: 0,
            is_ground: Vec::new(),
            progress: 0,
            is_tainted: false,
        };
        store.add(Shape::Invalid);
        for builtin in [
            Builtin::Arrow,
            Builtin::List,
            Builtin::Int,
            Builtin::Float,
            Builtin::Char,
            Builtin::Bool,
        ] {
            store.constructor(Global::of(builtin));
        }
        store
    }

    pub fn add(&mut self, shape: Shape) -> Term {
        self.shapes.push(shape);
        self.visits.push((0, INVALID));
        self.is_ground.push(matches!(shape, Shape::Constructor(_)));
        Term(self.shapes.len() as u32 - 1)
    }

    pub fn set(&mut self, term: Term, shape: Shape) {
        self.shapes[term.0 as usize] = shape;
    }

    fn constructor(&mut self, name: &Global) -> Term {
        self.terms.get(name).copied().unwrap_or_else(|| {
            let term = self.add(Shape::Constructor(self.constructors.len() as u32));
            self.constructors.push(name.clone());
            self.terms.insert(name.clone(), term);
            term
        })
    }

    pub fn apply(&mut self, head: Term, argument: Term) -> Term {
        self.add(Shape::Apply(head, argument))
    }

    pub fn function(&mut self, parameters: &[Term], result: Term) -> Term {
        parameters.iter().rfold(result, |rest, &parameter| {
            let partial = self.apply(ARROW, parameter);
            self.apply(partial, rest)
        })
    }

    pub fn list(&mut self, element: Term) -> Term {
        self.apply(LIST, element)
    }

    /// The end of its links, which it shortens.
    pub fn find(&mut self, term: Term) -> (Term, Shape) {
        let mut end = term;
        while let Shape::Link(next) = self.shapes[end.0 as usize] {
            end = next;
        }
        let mut at = term;
        while let Shape::Link(next) = self.shapes[at.0 as usize] {
            self.set(at, Shape::Link(end));
            at = next;
        }
        (end, self.shapes[end.0 as usize])
    }

    pub fn as_function(&mut self, term: Term) -> Option<(Term, Term)> {
        let Shape::Apply(partial, result) = self.find(term).1 else {
            return None;
        };
        let Shape::Apply(head, parameter) = self.find(partial).1 else {
            return None;
        };
        (self.find(head).0 == ARROW).then_some((parameter, result))
    }

    /// How many arguments a value of the type takes, if that is certainly less than `given`.
    pub fn fewer_parameters(&mut self, mut rest: Term, given: usize) -> Option<usize> {
        for takes in 0..given {
            let Some((_, result)) = self.as_function(rest) else {
                let mut head = self.find(rest);
                while let Shape::Apply(inner, _) = head.1 {
                    head = self.find(inner);
                }
                return matches!(head.1, Shape::Constructor(_) | Shape::Rigid { .. })
                    .then_some(takes);
            };
            rest = result;
        }
        None
    }

    /// That of a variable in an exported type. A number's is the outermost.
    pub fn level(&mut self, variable: u32) -> u32 {
        match self.find(Term(variable)).1 {
            Shape::Unknown { level } | Shape::Rigid { level } => level,
            _ => 0,
        }
    }

    // ---- Unification ----

    /// Returns whether this walk meets the term for the first time.
    fn visit(&mut self, term: Term) -> bool {
        std::mem::replace(&mut self.visits[term.0 as usize].0, self.walk) != self.walk
    }

    fn is_ground(&mut self, term: Term) -> bool {
        let end = self.find(term).0;
        self.is_ground[end.0 as usize]
    }

    /// Makes all that is in `whole` visible at `level`. It fails at `unknown`, and at a rigid variable
    /// that may not be seen there.
    fn raise(&mut self, whole: Term, level: u32, unknown: Option<Term>) -> Result<(), Term> {
        let (term, shape) = self.find(whole);
        match shape {
            Shape::Unknown { .. } if Some(term) == unknown => return Err(term),
            Shape::Unknown { level: own } => self.set(
                term,
                Shape::Unknown {
                    level: own.min(level),
                },
            ),
            Shape::Rigid { level: own } if own > level => return Err(term),
            Shape::Apply(head, argument) if !self.is_ground(term) && self.visit(term) => {
                self.raise(head, level, unknown)?;
                self.raise(argument, level, unknown)?;
                self.is_ground[term.0 as usize] = self.is_ground(head) && self.is_ground(argument);
            }
            Shape::Invalid => self.is_tainted = true,
            _ => {}
        }
        Ok(())
    }

    /// Keeps the unknowns in a type from being generalised below that level.
    pub fn fix_at(&mut self, whole: Term, level: u32) {
        self.walk += 1;
        let _ = self.raise(whole, level, None);
    }

    fn bind(&mut self, unknown: Term, value: Term) {
        self.set(unknown, Shape::Link(value));
        self.progress += 1;
    }

    /// What it has bound before a clash stays bound.
    pub fn unify(&mut self, expected: Term, found: Term) -> Result<(), Clash> {
        let (one, other) = (self.find(expected), self.find(found));
        match (one, other) {
            _ if one.0 == other.0 => {}
            ((unknown, Shape::Unknown { level }), (value, _))
            | ((value, _), (unknown, Shape::Unknown { level })) => {
                self.walk += 1;
                match self.raise(value, level, Some(unknown)) {
                    Ok(()) => self.bind(unknown, value),
                    Err(part) if part == unknown => {
                        return Err(Clash::Infinite(unknown.into(), self.export(value)));
                    }
                    Err(rigid) => return Err(Clash::Escape(rigid.into())),
                }
            }
            ((_, Shape::Invalid), _) | (_, (_, Shape::Invalid)) => self.is_tainted = true,
            ((number, Shape::Number), (value, shape))
            | ((value, shape), (number, Shape::Number)) => {
                if shape != Shape::Number && value != INT && value != FLOAT {
                    return Err(Clash::Number(self.export(value)));
                }
                self.bind(number, value);
            }
            ((_, Shape::Apply(head, argument)), (_, Shape::Apply(other_head, other_argument))) => {
                if self.spines_differ(head, other_head) {
                    return Err(Clash::Different(self.export(expected), self.export(found)));
                }
                self.unify(head, other_head)?;
                self.unify(argument, other_argument)?;
                // The two may be met again, if they are shared.
                let (one, other) = (self.find(one.0).0, self.find(other.0).0);
                if one != other && !self.is_tainted {
                    self.set(other, Shape::Link(one));
                }
            }
            _ => return Err(Clash::Different(self.export(expected), self.export(found))),
        }
        Ok(())
    }

    /// Whether they apply different constructors, or one to different numbers of types.
    fn spines_differ(&mut self, one: Term, other: Term) -> bool {
        use Shape::{Apply, Constructor, Rigid};
        match (self.find(one), self.find(other)) {
            ((_, Apply(one, _)), (_, Apply(other, _))) => self.spines_differ(one, other),
            (
                (one, Constructor(_) | Rigid { .. } | Apply(..)),
                (other, Constructor(_) | Rigid { .. } | Apply(..)),
            ) => one != other,
            _ => false,
        }
    }

    // ---- To and from types ----

    /// `variable` gives the term for each.
    pub fn import(&mut self, whole: &Type, variable: &impl Fn(u32) -> Term) -> Term {
        match whole {
            Type::Variable(index) => variable(*index),
            Type::Constructor(name) => self.constructor(name),
            Type::Apply(parts) => {
                let (head, argument) = (
                    self.import(&parts.0, variable),
                    self.import(&parts.1, variable),
                );
                self.apply(head, argument)
            }
            Type::Invalid => {
                self.is_tainted = true;
                INVALID
            }
        }
    }

    /// It is invalid if it is too large.
    pub fn export(&mut self, term: Term) -> Type {
        self.export_within(term, &mut MAX_TYPE_SIZE.clone())
            .unwrap_or(Type::Invalid)
    }

    fn export_within(&mut self, term: Term, budget: &mut usize) -> Option<Type> {
        *budget = budget.checked_sub(1)?;
        Some(match self.find(term) {
            (_, Shape::Apply(head, argument)) => self
                .export_within(head, budget)?
                .applied([self.export_within(argument, budget)?]),
            (term, shape) => self.leaf(term, shape),
        })
    }

    fn leaf(&self, term: Term, shape: Shape) -> Type {
        match shape {
            Shape::Constructor(index) => {
                Type::Constructor(self.constructors[index as usize].clone())
            }
            Shape::Invalid => Type::Invalid,
            _ => term.into(),
        }
    }

    pub fn is_too_large(&mut self, term: Term) -> bool {
        self.export_within(term, &mut MAX_TYPE_SIZE.clone())
            .is_none()
    }

    /// With what has become known of its variables since it was exported.
    pub fn refreshed(&mut self, constraint: &Constraint) -> Constraint {
        let refresh = |it: &Type| it.map_variables(&mut |index| self.export(Term(index)));
        Constraint::new(&constraint.class, constraint.arguments.iter().map(refresh))
    }

    /// Copies types, with one new unknown for each generic variable.
    pub fn instantiate(&mut self, terms: &[Term], level: u32) -> Vec<Term> {
        self.walk += 1;
        terms.iter().map(|&it| self.copy(it, level)).collect()
    }

    fn copy(&mut self, whole: Term, level: u32) -> Term {
        let (term, shape) = self.find(whole);
        if self.visit(term) {
            self.visits[term.0 as usize].1 = match shape {
                Shape::Generic => self.add(Shape::Unknown { level }),
                Shape::Apply(head, argument) => {
                    match (self.copy(head, level), self.copy(argument, level)) {
                        same if same == (self.find(head).0, self.find(argument).0) => term,
                        (head, argument) => self.apply(head, argument),
                    }
                }
                _ => term,
            };
        }
        self.visits[term.0 as usize].1
    }

    /// Makes an `Int` of each number that is still unknown.
    pub fn settle_numbers(&mut self) {
        let numbers = self.shapes.iter_mut().filter(|it| **it == Shape::Number);
        numbers.for_each(|it| *it = Shape::Link(INT));
    }

    /// Exports many types at the end, sharing what they share. Each comes with its size.
    pub fn exporter(&mut self) -> impl FnMut(Term) -> (Type, usize) {
        fn export(
            store: &mut Store,
            whole: Term,
            done: &mut [Option<(Type, usize)>],
        ) -> (Type, usize) {
            let (term, shape) = store.find(whole);
            let Shape::Apply(head, argument) = shape else {
                return (store.leaf(term, shape), 1);
            };
            done[term.0 as usize].clone().unwrap_or_else(|| {
                let (head, argument) = (export(store, head, done), export(store, argument, done));
                let both = (
                    head.0.applied([argument.0]),
                    (head.1 + argument.1 + 1).min(MAX_TYPE_SIZE + 1),
                );
                done[term.0 as usize].insert(both).clone()
            })
        }
        let mut done = vec![None; self.shapes.len()];
        move |term| export(self, term, &mut done)
    }
}
