//! Finds the function that a program evaluates.

use super::modules::{Modules, Symbol};
use super::names;
use super::unit::Unit;
use crate::diagnostic::{Diagnostic, counted};
use crate::icurry::Name;
use crate::source::Span;

const MOST_LISTED: usize = 20;

/// `goal` is a function of the root module, or a qualified name.
pub fn find<'a>(modules: &'a Modules, goal: &str) -> Result<Symbol<'a>, Diagnostic> {
    let root = modules.root();
    let qualified = || {
        let (module, name) = goal.rsplit_once('.')?;
        modules.function(&Name::new(module, name))
    };
    let Some(symbol) = modules
        .function(&Name::new(&root.name, goal))
        .or_else(qualified)
    else {
        let message = format!(
            "the goal `{goal}` is not defined in the module `{}`",
            root.name
        );
        let mut error = root.error(message, Span::default(), &root.name);
        error
            .notes
            .extend(names::suggestion(goal, root.function_names()));
        return Err(error.with_note(candidates(root)));
    };
    let function = symbol.function();
    if function.arity == 0 {
        return Ok(symbol);
    }
    let takes = counted(function.arity, "argument");
    let takes = format!("the goal `{goal}` takes {takes}, but a goal must take none");
    let advice = format!("add a type signature with no class constraint, such as `{goal} :: Int`");
    let (message, advice) = match symbol.unit.signature(&function.name) {
        Some(signature) if signature.is_overloaded() => (
            format!("the goal `{goal}` is overloaded, so it takes arguments"),
            Some(advice),
        ),
        Some(_) => (takes, None),
        // In ICurry a class's dictionary is an argument like any other.
        None => (takes, Some(format!("if it is overloaded, {advice}"))),
    };
    let mut error = symbol
        .unit
        .error(message, function.span, &function.name.name);
    error.notes.extend(advice);
    Err(error.with_note(candidates(root)))
}

fn candidates(root: &Unit) -> String {
    let nullary = root.all_functions().filter(|function| function.arity == 0);
    let goals = nullary.map(|function| &*function.name.name);
    let goals: Vec<_> = goals.filter(|name| !names::is_generated(name)).collect();
    if goals.is_empty() {
        return "the module has no function without arguments".into();
    }
    let listed = goals[..goals.len().min(MOST_LISTED)].join(", ");
    let more = match goals.len().saturating_sub(MOST_LISTED) {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    format!("these would do for --goal: {listed}{more}")
}
