//! Gives each function its site, and decides whose calls an observed program shows.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling;
use sprite_formats::mangling::{Owner, SourceName};

use crate::ir::{
    Expression, Function, FunctionId, Observation, Pattern, Primitive, Program, Site, Source,
    Visibility,
};
use crate::{ir, link};

/// The library's local functions are its own affair, and count as the function that they are in.
pub fn source_of(function: &Name, linked: &link::Program) -> Source {
    let mut name = SourceName::of(&function.name);
    let is_users = !linked.library.contains(&*function.module);
    if !is_users {
        name.locals.clear();
        name.declaration = name.declaration.trim_start_matches("prim_");
    }
    let is_expression = |it: &Name| it.module == function.module && *it.name == *name.declaration;
    let is_typed = linked.expression.as_ref().is_some_and(is_expression);
    let mut path = [&[&*function.module, name.declaration], &name.locals[..]].concat();
    if is_typed {
        path = if name.locals.is_empty() {
            vec![Source::EXPRESSION]
        } else {
            name.locals
        };
    }
    let instance = match name.owner {
        Owner::Instance(_, data) => format!(" (for {data})"),
        _ => String::new(),
    };
    let module = if is_typed { "" } else { &function.module };
    Source {
        name: path.join(".") + &instance,
        call: path[path.len() - 1].into(),
        place: linked.places.get(function).map_or(module, |it| it).into(),
        is_users,
    }
}

/// The sites whose own code can fail or raise an error. The library's private functions count as
/// the code of those that call them.
fn find_partial(program: &Program, private: &FxHashSet<Site>) -> FxHashSet<Site> {
    // Each `otherwise` is followed by a failure that cannot be reached.
    let mut failures = FxHashMap::<Site, isize>::default();
    let mut callers = FxHashMap::<Site, Vec<Site>>::default();
    for function in &program.functions {
        function.body.walk(&mut |expression| {
            let (site, change) = match *expression {
                Expression::Fail(site) | Expression::Case(.., site) => (site, 1),
                Expression::Call(callee, _) => {
                    let callee = &program[callee];
                    callers.entry(callee.site).or_default().push(function.site);
                    match callee.builtin {
                        Some(Builtin::Error | Builtin::NoParse) => (function.site, 1),
                        Some(Builtin::Otherwise) => (function.site, -1),
                        _ => return,
                    }
                }
                _ => return,
            };
            *failures.entry(site).or_default() += change;
        });
    }
    let fails = failures.into_iter().filter(|&(_, count)| count > 0);
    let mut pending: Vec<Site> = fails.map(|(site, _)| site).collect();
    let mut partial = FxHashSet::default();
    while let Some(site) = pending.pop() {
        if partial.insert(site) && private.contains(&site) {
            pending.extend(callers.get(&site).into_iter().flatten());
        }
    }
    &partial - private
}

/// The sites of the library under whose names nothing is exported. A method counts as exported.
fn find_private(program: &Program, linked: &link::Program) -> FxHashSet<Site> {
    let (mut private, mut exported) = (FxHashSet::default(), FxHashSet::default());
    for (linked, function) in linked.functions.iter().zip(&program.functions) {
        let is_method = SourceName::of(&linked.name.name).owner != Owner::Module;
        match linked.is_exported || is_method || function.origin.is_users {
            true => exported.insert(function.site),
            false => private.insert(function.site),
        };
    }
    &private - &exported
}

fn selects_method(function: &Function, program: &Program) -> bool {
    function.body.any(|expression| {
        matches!(expression, Expression::Case(_, branches, _)
            if matches!(branches[0].pattern, Pattern::Constructor(it)
                if mangling::class_of_dictionary(&program.constructors[it].name).is_some()))
    })
}

/// A trace shows the user's named functions, and any other that is itself partial. A profile leaves
/// the library and the methods to the optimiser, since their cost depends on it most.
pub fn reveal(program: &mut Program, linked: &link::Program, observation: Observation) {
    let partial = find_partial(program, &find_private(program, linked));
    for (linked, id) in linked.functions.iter().zip((0..).map(FunctionId)) {
        let (name, function) = (SourceName::of(&linked.name.name), &program[id]);
        let is_users = function.origin.is_users;
        if name.is_part
            || !is_users && !name.locals.is_empty() && observation == Observation::Trace
            || selects_method(function, program)
        {
            continue;
        }
        let is_named = is_users && !name.is_anonymous();
        let is_intrinsic = matches!(linked.definition, link::Definition::Intrinsic);
        let is_equation = matches!(function.builtin, Some(Builtin::Unify | Builtin::Match));
        let can_fail = is_equation || partial.contains(&function.site) && !is_intrinsic;
        program[id].visibility = match observation {
            Observation::Trace if is_named || can_fail => Visibility::Kept,
            Observation::Profile if is_named && name.owner == Owner::Module => Visibility::Kept,
            Observation::Profile if is_named || !is_users => Visibility::AsLeft,
            _ => continue,
        };
        // The optimiser changes a function's parameters, so a trace takes them before it.
        if observation == Observation::Trace {
            let function = &mut program[id];
            let arguments = ir::atoms(&function.parameters);
            let enter = Expression::Primitive(Primitive::Enter(function.site), arguments);
            function.body =
                Expression::bind(function.variables.fresh(), enter, take(&mut function.body));
        }
    }
    program.observation = Some(observation);
}
