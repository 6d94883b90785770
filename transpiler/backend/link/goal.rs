//! Finds the function that a program evaluates.

use sprite_formats::flatcurry::Type;
use sprite_formats::flatcurry::types::Context;
use sprite_formats::icurry::{Block, Expression, Name, SymbolKind};
use sprite_formats::mangling;
use sprite_source::{Diagnostic, Span, counted, suggestion};

use super::check::References;
use super::modules::{Modules, Symbol};
use super::unit::Unit;
use super::{Definition, Function};

const MOST_LISTED: usize = 20;

/// `goal` is a function of the root module, or a qualified name. An overloaded one comes with a new
/// function that calls it at the default types, and one that waits for a host's arguments with a new
/// function that has it as its value.
pub fn find<'a>(
    modules: &'a Modules,
    goal: &str,
    is_embedded: bool,
    references: &mut References<'a>,
) -> Result<(Name, Option<Function>), Diagnostic> {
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
        error.notes.extend(suggestion(goal, root.function_names()));
        return Err(error.with_note(candidates(root)));
    };
    let function = symbol.function();
    references.add_function(symbol);
    if function.arity == 0 {
        return Ok((symbol.name(), None));
    }
    let context = symbol.unit.signature(&function.name).map(Context::of);
    let is_only_overloaded = |it: &Context| it.dictionaries() >= function.arity;
    if is_embedded && context.as_ref().is_none_or(|it| it.dictionaries() == 0) {
        let caller = caller(symbol, "embedded", Vec::new());
        return Ok((caller.name.clone(), Some(caller)));
    }
    let context = context.filter(|it| is_embedded || is_only_overloaded(it));
    if let Some(caller) = context
        .as_ref()
        .and_then(|it| at_defaults(modules, symbol, it, references))
    {
        return Ok((caller.name.clone(), Some(caller)));
    }
    let takes = counted(function.arity, "argument");
    let takes = format!("the goal `{goal}` takes {takes}, but a goal must take none");
    let advice = format!("add a type signature with no class constraint, such as `{goal} :: Int`");
    let (message, advice) = match symbol.unit.signature(&function.name) {
        Some(_) if context.is_some() => (
            format!("the goal `{goal}` is overloaded, and no default type fits"),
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

/// A function that passes the goal the dictionaries of its default types, if all of them exist.
fn at_defaults<'a>(
    modules: &'a Modules,
    goal: Symbol<'a>,
    context: &Context,
    references: &mut References<'a>,
) -> Option<Function> {
    let mut dictionaries = Vec::new();
    for (class, types) in context.default_instances() {
        let [Type::Constructor(data, _)] = &types[..] else {
            return None;
        };
        let instance = mangling::instance(&class.to_string(), &data.module, &data.name);
        let in_unit = |unit: &Unit| modules.function(&Name::new(&unit.name, &instance));
        // Its one parameter is `()`: it has no constraint of its own.
        let symbol = modules.imported().into_iter().find_map(in_unit);
        let symbol = symbol.filter(|it| it.function().arity == 1)?;
        references.add_function(symbol);
        dictionaries.push(call(symbol, Vec::new()));
    }
    Some(caller(goal, "default", dictionaries))
}

pub fn call(symbol: Symbol, arguments: Vec<Expression>) -> Expression {
    let missing = symbol.function().arity.saturating_sub(arguments.len());
    Expression::call(
        SymbolKind::Function,
        symbol.name(),
        missing,
        arguments,
        Span::default(),
    )
}

/// A function of no arguments that applies the goal to these.
fn caller(goal: Symbol, suffix: &str, arguments: Vec<Expression>) -> Function {
    let Name { module, name } = goal.name();
    Function {
        name: Name::new(&module, &format!("{name}#{suffix}")),
        arity: 0,
        is_exported: true,
        is_cold: false,
        definition: Definition::Block(Block::returning(call(goal, arguments))),
    }
}

fn candidates(root: &Unit) -> String {
    let nullary = root.functions.iter().filter(|function| function.arity == 0);
    let goals = nullary.map(|function| &*function.name.name);
    let goals: Vec<_> = goals.filter(|name| !mangling::is_generated(name)).collect();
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
