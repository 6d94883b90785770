//! Types and kinds as interfaces hold them: with no unknowns, and every synonym expanded.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display, Formatter};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};

use rustc_hash::FxBuildHasher;
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::Name;
use sprite_syntax::tree::Text;

/// How many constructors, variables and applications a type may have, written out.
pub const MAX_TYPE_SIZE: usize = 100_000;

/// A name with the module that defines it. It is quick to copy, compare and hash.
#[derive(Clone)]
pub struct Global(Arc<(u64, Name)>);

impl Global {
    pub fn new(module: &Text, text: &Text) -> Self {
        let (module, name) = (module.clone(), text.clone());
        let name = Name { module, name };
        Self(Arc::new((FxBuildHasher.hash_one(&name), name)))
    }

    pub fn of(builtin: Builtin) -> &'static Self {
        static ALL: LazyLock<Vec<Global>> = LazyLock::new(|| {
            let global = |it: &Builtin| Global::new(&it.module().into(), &it.unqualified().into());
            Builtin::ALL.iter().map(global).collect()
        });
        &ALL[builtin as usize]
    }

    /// The type of tuples of that size, and their constructor.
    pub fn tuple(size: usize) -> Self {
        match size {
            0 => Self::of(Builtin::Unit).clone(),
            2 => Self::of(Builtin::Pair).clone(),
            _ => Self::new(
                &PRELUDE.into(),
                &format!("({})", ",".repeat(size - 1)).into(),
            ),
        }
    }

    pub fn name(&self) -> &Name {
        &self.0.1
    }

    pub fn module(&self) -> &Text {
        &self.name().module
    }

    pub fn text(&self) -> &Text {
        &self.name().name
    }

    /// Another name of the same module.
    pub fn sibling(&self, text: &Text) -> Self {
        Self::new(self.module(), text)
    }

    /// The unit is a tuple of size 0.
    pub fn tuple_size(&self) -> Option<usize> {
        tuple_size(self.text())
    }
}

pub fn tuple_size(name: &str) -> Option<usize> {
    let commas = name.strip_prefix('(')?.strip_suffix(')')?;
    let is_tuple = commas.bytes().all(|it| it == b',');
    is_tuple.then_some(commas.len() + usize::from(!commas.is_empty()))
}

/// Whether a name is written between its arguments.
pub fn is_operator(name: &str) -> bool {
    !name.starts_with(|it: char| it.is_alphabetic() || "_([".contains(it))
}

impl PartialEq for Global {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Eq for Global {}

impl PartialEq<Builtin> for Global {
    fn eq(&self, builtin: &Builtin) -> bool {
        self == Self::of(*builtin)
    }
}

impl Hash for Global {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.0);
    }
}

impl Ord for Global {
    fn cmp(&self, other: &Self) -> Ordering {
        self.name().cmp(other.name())
    }
}

impl PartialOrd for Global {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Display for Global {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Display::fmt(self.name(), out)
    }
}

impl Debug for Global {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        Display::fmt(self, out)
    }
}

/// `a -> b` is `(->)` applied to `a` and then to `b`. The order of the variants is that by which
/// front end 2 sorts a context.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Constructor(Global),
    Variable(u32),
    Apply(Arc<(Type, Type)>),
    /// Stands for one that is faulty. It fits any other.
    Invalid,
}

impl Type {
    pub fn of(builtin: Builtin) -> Self {
        Self::Constructor(Global::of(builtin).clone())
    }

    pub fn applied(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        let apply = |head, argument| Self::Apply(Arc::new((head, argument)));
        arguments.into_iter().fold(self, apply)
    }

    /// A type constructor applied to the first variables.
    pub fn generic(name: &Global, parameters: usize) -> Self {
        Self::Constructor(name.clone()).applied(Self::variables(parameters))
    }

    pub fn variables(count: usize) -> impl Iterator<Item = Self> {
        (0..count as u32).map(Self::Variable)
    }

    pub fn function(
        parameters: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        result: Self,
    ) -> Self {
        let before = |rest, parameter| Self::of(Builtin::Arrow).applied([parameter, rest]);
        parameters.into_iter().rfold(result, before)
    }

    pub fn list(element: Self) -> Self {
        Self::of(Builtin::List).applied([element])
    }

    pub fn is(&self, builtin: Builtin) -> bool {
        matches!(self, Self::Constructor(name) if *name == builtin)
    }

    /// What is applied, and to what.
    pub fn spine(&self) -> (&Self, Vec<&Self>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Self::Apply(parts) = head {
            arguments.push(&parts.1);
            head = &parts.0;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The constructor that is applied, unless that is a variable.
    pub fn constructor(&self) -> Option<&Global> {
        match self {
            Self::Constructor(name) => Some(name),
            Self::Apply(parts) => parts.0.constructor(),
            _ => None,
        }
    }

    /// The parameter and the result.
    pub fn as_function(&self) -> Option<(&Self, &Self)> {
        let Self::Apply(outer) = self else {
            return None;
        };
        let Self::Apply(inner) = &outer.0 else {
            return None;
        };
        inner.0.is(Builtin::Arrow).then_some((&inner.1, &outer.1))
    }

    /// The first parameters, up to that many, and what is left after them.
    pub fn split(&self, most: usize) -> (Vec<&Self>, &Self) {
        let (mut parameters, mut rest) = (Vec::new(), self);
        while parameters.len() < most
            && let Some((parameter, later)) = rest.as_function()
        {
            parameters.push(parameter);
            rest = later;
        }
        (parameters, rest)
    }

    pub fn map_variables(&self, value: &mut impl FnMut(u32) -> Self) -> Self {
        match self {
            Self::Variable(index) => value(*index),
            Self::Apply(parts) => parts
                .0
                .map_variables(value)
                .applied([parts.1.map_variables(value)]),
            other => other.clone(),
        }
    }

    pub fn substitute(&self, values: &[Self]) -> Self {
        self.map_variables(&mut |index| values[index as usize].clone())
    }

    /// Visits the constructors and variables from left to right.
    pub fn each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::Apply(parts) => {
                parts.0.each_leaf(visit);
                parts.1.each_leaf(visit);
            }
            leaf => visit(leaf),
        }
    }

    /// Takes no longer than the limit, however much of the type is shared.
    pub fn is_too_large(&self) -> bool {
        let (mut pending, mut size) = (vec![self], 0);
        while size <= MAX_TYPE_SIZE
            && let Some(next) = pending.pop()
        {
            size += 1;
            if let Self::Apply(parts) = next {
                pending.extend([&parts.0, &parts.1]);
            }
        }
        size > MAX_TYPE_SIZE
    }

    pub fn is_valid(&self) -> bool {
        let mut is_valid = true;
        self.each_leaf(&mut |it| is_valid &= *it != Self::Invalid);
        is_valid
    }
}

/// Each occurrence of a variable in the types, from left to right.
pub fn occurrences<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<u32> {
    let mut found = Vec::new();
    for whole in types {
        whole.each_leaf(&mut |leaf| {
            if let Type::Variable(index) = leaf {
                found.push(*index);
            }
        });
    }
    found
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constraint {
    pub class: Global,
    pub arguments: Vec<Type>,
}

impl Constraint {
    pub fn new(class: &Global, arguments: impl IntoIterator<Item = Type>) -> Self {
        Self {
            class: class.clone(),
            arguments: arguments.into_iter().collect(),
        }
    }

    pub fn substitute(&self, values: &[Type]) -> Self {
        Self::new(
            &self.class,
            self.arguments.iter().map(|it| it.substitute(values)),
        )
    }
}

/// A type for all values of its variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    /// The name of each variable, if the user gave it one.
    pub variables: Vec<Option<Text>>,
    /// In the order in which the dictionaries are passed.
    pub context: Vec<Constraint>,
    pub body: Type,
}

impl Scheme {
    pub const INVALID: Self = Self {
        variables: Vec::new(),
        context: Vec::new(),
        body: Type::Invalid,
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Star,
    Constraint,
    Arrow(Arc<(Kind, Kind)>),
    /// Of what is faulty, or of a variable in a message. It fits any other.
    Any,
}

impl Kind {
    pub fn function(
        parameters: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        result: Self,
    ) -> Self {
        let before = |rest, parameter| Self::Arrow(Arc::new((parameter, rest)));
        parameters.into_iter().rfold(result, before)
    }

    /// Of what takes that many types of values.
    pub fn simple(parameters: usize, result: Self) -> Self {
        Self::function(vec![Self::Star; parameters], result)
    }

    pub fn parameters(&self) -> Vec<&Self> {
        let (mut found, mut rest) = (Vec::new(), self);
        while let Self::Arrow(parts) = rest {
            found.push(&parts.0);
            rest = &parts.1;
        }
        found
    }
}

impl Display for Kind {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Star | Self::Any => out.write_str("*"),
            Self::Constraint => out.write_str("Constraint"),
            Self::Arrow(parts) if let Self::Arrow(_) = parts.0 => {
                write!(out, "({}) -> {}", parts.0, parts.1)
            }
            Self::Arrow(parts) => write!(out, "{} -> {}", parts.0, parts.1),
        }
    }
}
