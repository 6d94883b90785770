//! How the overloading of a goal is resolved.

use super::Type;
use crate::builtins::Builtin;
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
/// For a variable whose classes are in no row.
pub const LAST_DEFAULT: Builtin = Builtin::Bool;

/// The type that one of these classes calls for. They have no qualifiers.
pub fn default_type(classes: &[&str]) -> Option<Builtin> {
    let is_wanted = |class: &Builtin| {
        classes.contains(&class.unqualified())
            || *class == Builtin::Alternative && classes.contains(&MONAD_PLUS)
    };
    DEFAULTS
        .iter()
        .find(|(row, _)| row.iter().any(is_wanted))
        .map(|it| it.1)
}

/// The class constraints of a function: each class, with the types that it constrains.
pub struct Context(Vec<(Name, Vec<Type>)>);

impl Context {
    /// FlatCurry has a leading parameter `() -> _Dict#Class a` for each constraint.
    pub fn of(mut signature: &Type) -> Context {
        let mut constraints = Vec::new();
        while let Type::Function(parameter, rest) = signature
            && let Type::Constructor(name, arguments) = parameter.result()
            && let Some(class) = mangling::class_of_dictionary(&name.name)
        {
            constraints.push((Name::new(&name.module, class), arguments.clone()));
            signature = rest;
        }
        Context(constraints)
    }

    pub fn dictionaries(&self) -> usize {
        self.0.len()
    }

    /// For each constraint in turn, its class and its types. One that is a variable has its default.
    pub fn default_instances(&self) -> impl Iterator<Item = (&Name, Vec<Type>)> {
        let defaulted = |part: &Type| {
            let Type::Variable(_) = part else {
                return part.clone();
            };
            let about = self.0.iter().filter(|(_, types)| types.contains(part));
            let classes = Vec::from_iter(about.map(|(class, _)| &*class.name));
            Type::Constructor(
                default_type(&classes).unwrap_or(LAST_DEFAULT).into(),
                Vec::new(),
            )
        };
        self.0
            .iter()
            .map(move |(class, types)| (class, types.iter().map(defaulted).collect()))
    }
}
