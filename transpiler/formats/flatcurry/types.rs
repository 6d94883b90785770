//! The type of an expression: how it is shown, and how its overloading is resolved.

use std::collections::BTreeSet;

use super::Type;
use crate::builtins::{Builtin, PRELUDE};
use crate::icurry::Name;
use crate::mangling;

/// A constrained variable takes the type of the first row that has one of its classes.
const DEFAULTS: [(&[Builtin], Builtin); 5] = {
    use Builtin::*;
    [
        (&[Fractional, Floating, RealFrac], Float),
        (&[Num, Real, Integral], Int),
        (&[Alternative], List),
        (&[Functor, Applicative, Monad, MonadFail], Io),
        (&[Monoid], Unit),
    ]
};
/// The library has no such class, but many programs declare it, and it counts as `Alternative`.
const MONAD_PLUS: &str = "MonadPlus";
const LAST_DEFAULT: Builtin = Builtin::Bool;

/// A type with its class constraints.
pub struct Scheme {
    /// Each class, with the types that it constrains.
    context: Vec<(Name, Vec<Type>)>,
    pub body: Type,
}

impl Scheme {
    /// FlatCurry has a leading parameter `() -> _Dict#Class a` for each constraint.
    pub fn of(mut signature: &Type) -> Scheme {
        let mut context = Vec::new();
        while let Type::Function(parameter, rest) = signature
            && let Type::Constructor(name, arguments) = parameter.result()
            && let Some(class) = mangling::class_of_dictionary(&name.name)
        {
            context.push((Name::new(&name.module, class), arguments.clone()));
            signature = rest;
        }
        Scheme {
            context,
            body: signature.clone(),
        }
    }

    /// The type with a default for each constrained variable, if there is any such.
    pub fn defaulted(&self) -> Option<Type> {
        (!self.context.is_empty()).then(|| self.default_in(&self.body, None))
    }

    /// The type without variables. Those that no class has a default for become `other`.
    pub fn ground(&self, other: Builtin) -> Type {
        self.ground_part(&self.body, other)
    }

    /// The same for any type over its variables.
    pub fn ground_part(&self, part: &Type, other: Builtin) -> Type {
        self.default_in(part, Some(other))
    }

    /// With each variable replaced. A constraint that has none left is dropped.
    pub fn substitute(&self, replace: &impl Fn(u32) -> Type) -> Scheme {
        let all = |types: &[Type]| Vec::from_iter(types.iter().map(|it| substitute(it, replace)));
        let context = self
            .context
            .iter()
            .map(|(class, types)| (class.clone(), all(types)));
        Scheme {
            context: context
                .filter(|(_, types)| types.iter().any(has_variable))
                .collect(),
            body: substitute(&self.body, replace),
        }
    }

    pub fn add_context_of(&mut self, other: &Scheme) {
        self.context.extend(other.context.iter().cloned());
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.context.iter().map(|(class, _)| &*class.name)
    }

    /// For each constraint in turn, its class and its types under the defaults.
    pub fn default_instances(&self) -> impl Iterator<Item = (&Name, Vec<Type>)> {
        let defaulted = |types: &[Type]| types.iter().map(|it| self.default_in(it, None)).collect();
        self.context
            .iter()
            .map(move |(class, types)| (class, defaulted(types)))
    }

    fn default_in(&self, part: &Type, other: Option<Builtin>) -> Type {
        substitute(part, &|variable| match self.default_for(variable, other) {
            Some(builtin) => builtin_type(builtin, Vec::new()),
            None => Type::Variable(variable),
        })
    }

    fn default_for(&self, variable: u32, other: Option<Builtin>) -> Option<Builtin> {
        let mentions = |part: &Type| parts(part).contains(&&Type::Variable(variable));
        let constraints = self
            .context
            .iter()
            .filter(|(_, types)| types.iter().any(mentions));
        let classes: Vec<&str> = constraints
            .map(|(class, _)| match &*class.name {
                MONAD_PLUS => Builtin::Alternative.unqualified(),
                name => name,
            })
            .collect();
        let row = DEFAULTS
            .iter()
            .find(|(row, _)| row.iter().any(|it| classes.contains(&it.unqualified())));
        let last = (!classes.is_empty()).then_some(LAST_DEFAULT);
        row.map(|(_, name)| *name).or(other).or(last)
    }
}

impl std::fmt::Display for Scheme {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut writer = Writer {
            variables: Vec::new(),
            qualifies: &|_| false,
        };
        let body = writer.write(&self.body, Place::Alone);
        let constraint =
            |(class, types): &(Name, Vec<Type>)| writer.apply(class.name.to_string(), types);
        let mut context: Vec<String> = self.context.iter().map(constraint).collect();
        context.sort();
        match context.as_slice() {
            [] => write!(out, "{body}"),
            [one] => write!(out, "{one} => {body}"),
            several => write!(out, "({}) => {body}", several.join(", ")),
        }
    }
}

pub fn builtin_type(builtin: Builtin, arguments: Vec<Type>) -> Type {
    Type::Constructor(builtin.into(), arguments)
}

pub fn has_variable(whole: &Type) -> bool {
    parts(whole)
        .iter()
        .any(|it| matches!(it, Type::Variable(_)))
}

/// A variable that was applied to a type gives a plain application.
pub fn substitute(whole: &Type, replace: &impl Fn(u32) -> Type) -> Type {
    match whole {
        Type::Variable(variable) => replace(*variable),
        Type::Function(from, to) => Type::Function(
            substitute(from, replace).into(),
            substitute(to, replace).into(),
        ),
        Type::Constructor(name, arguments) => {
            let mut arguments = Vec::from_iter(arguments.iter().map(|it| substitute(it, replace)));
            if is_application(name)
                && let [Type::Constructor(head, earlier), last] = arguments.as_mut_slice()
                && !is_application(head)
            {
                earlier.push(last.clone());
                return arguments.swap_remove(0);
            }
            Type::Constructor(name.clone(), arguments)
        }
    }
}

pub fn is_action(part: &Type) -> bool {
    matches!(part, Type::Constructor(name, _) if *name == Builtin::Io)
}

/// A type as the source of `module` writes it, and the modules that must be imported for that.
pub fn signature(whole: &Type, module: &str) -> (String, BTreeSet<String>) {
    let qualifies =
        |name: &Name| *name.module != *module && name.name.starts_with(char::is_alphabetic);
    let text = Writer {
        variables: Vec::new(),
        qualifies: &qualifies,
    }
    .write(whole, Place::Alone);
    let modules = parts(whole).into_iter().filter_map(|part| match part {
        Type::Constructor(name, _) if qualifies(name) => Some(name.module.to_string()),
        _ => None,
    });
    (text, modules.collect())
}

/// FlatCurry has `m a` as this constructor, which no module declares, applied to both.
fn is_application(name: &Name) -> bool {
    *name.module == *PRELUDE && *name.name == *"Apply"
}

/// A type and all the types in it.
pub fn parts(whole: &Type) -> Vec<&Type> {
    let inner: Vec<&Type> = match whole {
        Type::Variable(_) => Vec::new(),
        Type::Function(from, to) => vec![from, to],
        Type::Constructor(_, arguments) => arguments.iter().collect(),
    };
    [whole]
        .into_iter()
        .chain(inner.into_iter().flat_map(parts))
        .collect()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

struct Writer<'a> {
    /// In the order met, which gives them their letters.
    variables: Vec<u32>,
    qualifies: &'a dyn Fn(&Name) -> bool,
}

impl Writer<'_> {
    fn write(&mut self, part: &Type, place: Place) -> String {
        let (text, bare_up_to) = match part {
            Type::Variable(variable) => return self.variable(*variable),
            Type::Function(from, to) => {
                let from = self.write(from, Place::BeforeArrow);
                (
                    format!("{from} -> {}", self.write(to, Place::Alone)),
                    Place::Alone,
                )
            }
            Type::Constructor(name, arguments) => self.constructor(name, arguments),
        };
        if place <= bare_up_to {
            text
        } else {
            format!("({text})")
        }
    }

    /// The text, and the tightest place where it needs no parentheses.
    fn constructor(&mut self, name: &Name, arguments: &[Type]) -> (String, Place) {
        let is_tuple = name.name.starts_with("(,") && name.name.len() == arguments.len() + 1;
        match arguments {
            [element] if *name == Builtin::List => (
                format!("[{}]", self.write(element, Place::Alone)),
                Place::Argument,
            ),
            _ if is_tuple => {
                let fields: Vec<_> = arguments
                    .iter()
                    .map(|it| self.write(it, Place::Alone))
                    .collect();
                (format!("({})", fields.join(", ")), Place::Argument)
            }
            [head, rest @ ..] if is_application(name) => {
                let head = self.write(head, Place::BeforeArrow);
                (self.apply(head, rest), Place::BeforeArrow)
            }
            _ => {
                let head = if (self.qualifies)(name) {
                    name.to_string()
                } else {
                    name.name.to_string()
                };
                let place = if arguments.is_empty() {
                    Place::Argument
                } else {
                    Place::BeforeArrow
                };
                (self.apply(head, arguments), place)
            }
        }
    }

    fn apply(&mut self, head: String, arguments: &[Type]) -> String {
        arguments.iter().fold(head, |text, it| {
            text + " " + &self.write(it, Place::Argument)
        })
    }

    fn variable(&mut self, variable: u32) -> String {
        if !self.variables.contains(&variable) {
            self.variables.push(variable);
        }
        let index = self
            .variables
            .iter()
            .take_while(|&&known| known != variable)
            .count();
        match ('a'..='z').nth(index) {
            Some(letter) => letter.into(),
            None => format!("t{index}"),
        }
    }
}
