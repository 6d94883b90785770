//! What a module claims: its properties, and the contracts `f'spec` and `f'post` of its functions.

use std::sync::Arc;

use sprite_check::Checked;
use sprite_check::interface::{Interface, Value};
use sprite_check::tree::{Binding, Body, Expression, ExpressionKind, Function, Node, Target};
use sprite_check::types::Global;
use sprite_formats::builtins::Builtin;

use crate::schemes::is_of;

/// What the preprocessor `currypp` adds to the name of a function that is declared deterministic.
const AS_WRITTEN: &str = "_ORGNDFUN";
const PRECONDITION: &str = "'pre";

pub enum Claim<'a> {
    Property,
    /// Each side is a function, and the node that has the type at which it is used.
    Equivalence([(&'a Arc<Value>, Node); 2]),
    /// These three are about the function that they hold. A precondition is not tested by itself.
    Specification(Global),
    Postcondition(Global),
    Precondition(Global),
    /// With the name that the source has.
    Determinism(Global),
    /// It is named `prop_...`, but its result is of another type.
    Impostor,
}

/// Each with the function that makes it, in the order of the text.
pub fn claims(checked: &Checked) -> Vec<(&Arc<Value>, Claim<'_>)> {
    let mut found = Vec::new();
    for binding in checked.module.functions.iter().flatten() {
        if let Binding::Function(function) = binding
            && let Target::Global(value) = &function.target
        {
            found.extend(claim(function, value).map(|it| (value, it)));
        }
    }
    found.sort_by_key(|(value, _)| value.span.start);
    found
}

fn claim<'a>(function: &'a Function, value: &Value) -> Option<Claim<'a>> {
    if is_property(value) {
        return Some(equivalence(function).unwrap_or(Claim::Property));
    }
    let about = |ending| subject(&value.name, ending);
    (about("'spec").map(Claim::Specification))
        .or_else(|| about("'post").map(Claim::Postcondition))
        .or_else(|| about(PRECONDITION).map(Claim::Precondition))
        .or_else(|| about(AS_WRITTEN).map(Claim::Determinism))
        .or_else(|| {
            value
                .name
                .text()
                .starts_with("prop_")
                .then_some(Claim::Impostor)
        })
}

fn is_property(value: &Value) -> bool {
    let (_, result) = value.scheme().body.split(usize::MAX);
    is_of(result, Builtin::Prop) || is_of(result, Builtin::PropIo)
}

/// The function that a contract with this ending is about.
fn subject(contract: &Global, ending: &str) -> Option<Global> {
    let stem = contract.text().strip_suffix(ending)?;
    Some(contract.sibling(&operator_in(stem).as_deref().unwrap_or(stem).into()))
}

/// The contracts of `++` are `op_x2B2B'pre` and so on.
fn operator_in(stem: &str) -> Option<String> {
    let character = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let codes = stem.strip_prefix("op_x")?.as_bytes().chunks(2);
    codes.map(|it| character(it).map(char::from)).collect()
}

/// `module` is that of the function, and must export the precondition.
pub fn precondition<'a>(module: &'a Interface, function: &Global) -> Option<&'a Arc<Value>> {
    let is_it = |it: &&Arc<Value>| {
        subject(&it.name, PRECONDITION).as_ref() == Some(function) && !is_property(it)
    };
    module.exports.values.values().find(is_it)
}

/// The function must be nothing but `f <=> g`.
fn equivalence(function: &Function) -> Option<Claim<'_>> {
    if let [rule] = &function.rules[..]
        && let Body::Plain(body) = &rule.right.body
        && let ExpressionKind::Apply(operator, sides) = &unannotated(body).kind
        && let [left, right] = &sides[..]
        && named_function(operator)?.name == Builtin::Equivalent
    {
        let sides = [
            (named_function(left)?, left.node),
            (named_function(right)?, right.node),
        ];
        return Some(Claim::Equivalence(sides));
    }
    None
}

fn unannotated(mut expression: &Expression) -> &Expression {
    while let ExpressionKind::Typed(inner, _) = &expression.kind {
        expression = inner;
    }
    expression
}

fn named_function(expression: &Expression) -> Option<&Arc<Value>> {
    match &unannotated(expression).kind {
        ExpressionKind::Global(value) if value.as_constructor().is_none() => Some(value),
        _ => None,
    }
}
