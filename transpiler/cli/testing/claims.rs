//! What a module claims: its properties, and the contracts `f'spec` and `f'post` of its functions.

use sprite_formats::builtins::Builtin;
use sprite_formats::flatcurry::{Expression, Function, Module, Rule, Type};
use sprite_formats::icurry::{Name, SymbolKind};
use sprite_formats::mangling;

/// What the preprocessor `currypp` adds to the name of a function that is declared deterministic.
const AS_WRITTEN: &str = "_ORGNDFUN";

pub enum Claim<'a> {
    Property,
    /// Each side is a function with its dictionaries.
    Equivalence([&'a Expression; 2]),
    /// These three are about the function that they hold. A precondition is not tested by itself.
    Specification(Name),
    Postcondition(Name),
    Precondition(Name),
    /// With the name that the source has.
    Determinism(Name),
}

impl<'a> Claim<'a> {
    pub fn of(function: &'a Function) -> Option<Claim<'a>> {
        let (name, result) = (&function.name.name, function.signature.result());
        if !function.public || mangling::is_made_by_front_end(name) {
            return None;
        }
        if is_named(result, Builtin::Prop) || is_named(result, Builtin::PropIo) {
            return Some(equivalence(function).map_or(Claim::Property, Claim::Equivalence));
        }
        let about = |ending| {
            let stem = name.strip_suffix(ending)?;
            let operator = operator_in(stem);
            Some(Name::new(
                &function.name.module,
                operator.as_deref().unwrap_or(stem),
            ))
        };
        (about("'spec").map(Claim::Specification))
            .or_else(|| about("'post").map(Claim::Postcondition))
            .or_else(|| about("'pre").map(Claim::Precondition))
            .or_else(|| about(AS_WRITTEN).map(Claim::Determinism))
    }
}

/// The contracts of `++` are `op_x2B2B'pre` and so on.
fn operator_in(stem: &str) -> Option<String> {
    let character = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let codes = stem.strip_prefix("op_x")?.as_bytes().chunks(2);
    codes.map(|it| character(it).map(char::from)).collect()
}

pub fn precondition<'a>(module: &'a Module, subject: &Name) -> Option<&'a Function> {
    let is_it =
        |it: &&Function| matches!(Claim::of(it), Some(Claim::Precondition(of)) if of == *subject);
    module.functions.iter().find(is_it)
}

pub fn is_named(candidate: &Type, wanted: Builtin) -> bool {
    matches!(candidate, Type::Constructor(name, _) if *name == wanted)
}

fn equivalence(function: &Function) -> Option<[&Expression; 2]> {
    let Rule::Defined(_, body) = &function.rule else {
        return None;
    };
    let Expression::Call(call) = &**body else {
        return None;
    };
    match &call.arguments[..] {
        [left, right] if call.name == Builtin::Equivalent => {
            (is_operation(left) && is_operation(right)).then_some([left, right])
        }
        _ => None,
    }
}

/// Whether an expression names a function, with no arguments but dictionaries.
fn is_operation(expression: &Expression) -> bool {
    let is_dictionary = |argument: &Expression| matches!(argument, Expression::Call(call) if mangling::class_of_instance(&call.name.name).is_some());
    let Expression::Call(call) = expression else {
        return false;
    };
    call.kind == SymbolKind::Function
        && call.arguments.iter().all(is_dictionary)
        && !mangling::is_made_by_front_end(&call.name.name)
}
