//! The words in which a hover says whether a function can make a choice.

use sprite_backend::choices::{Cause, Verdict};
use sprite_check::interface::{Value, ValueKind};
use sprite_check::types::Type;
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling::{Owner, SourceName};
use sprite_ide::describe;
use sprite_ide::names::Target;
use sprite_project::workspace::Document;

use super::context::{Context, Pointed, module_of};

/// Of a longer chain of calls, the middle is left out.
const MOST_CALLS: usize = 6;

/// Only a function has one.
pub fn paragraph(context: Context, pointed: &Pointed) -> Option<String> {
    let (workspace, view) = (&context.files.workspace, &pointed.view);
    let home = pointed.home.as_ref();
    let (function, value) = match &pointed.occurrence.target {
        Target::Value(name) => {
            let value = home.unwrap_or(&view.root).written.checked.world.value(name);
            match value.map(|it| &it.kind) {
                Some(ValueKind::Function(_)) | None => (Some(name.name().clone()), value),
                Some(ValueKind::Method(class, _)) => {
                    let class = class.name.text();
                    return Some(format!(
                        "Whether it makes a choice depends on the instance of `{class}`."
                    ));
                }
                Some(_) => return None,
            }
        }
        Target::Local(binder) => {
            let word = &pointed.names.binders[*binder].word;
            describe::is_local_function(module_of(&view.root), word).then_some(())?;
            (workspace.lifted_name(&view.root, word.span), None)
        }
        _ => return None,
    };
    let verdict = function
        .as_ref()
        .and_then(|it| workspace.verdict(view, home?, it));
    let Some((verdict, function)) = verdict.zip(function) else {
        let faulty = faulty_module(pointed, home?)?;
        return Some(format!(
            "Whether it makes a choice is not known while `{faulty}` has errors."
        ));
    };
    let in_search = match verdict {
        Verdict::Can { calls, cause } => {
            return Some(way_to_choice(pointed, &function, &calls, cause));
        }
        Verdict::OnlyInSearch => ", outside the search that it encapsulates",
        Verdict::Never => "",
    };
    let depends = value.and_then(|it| what_it_is_given(it));
    let depends = depends.map_or(String::new(), |it| {
        format!(" Whether a call does depends on {it}.")
    });
    Some(format!("Makes no choice of its own{in_search}.{depends}"))
}

/// `home`, or one that it imports.
fn faulty_module(pointed: &Pointed, home: &Document) -> Option<String> {
    let modules = home.written.checked.world.modules().into_iter();
    let mut documents = modules.filter_map(|it| pointed.view.document(&it.name));
    let faulty = documents.find(|it| it.written.error.is_some())?;
    Some(faulty.written.module.name.clone())
}

/// The code that a function takes from its caller.
fn what_it_is_given(function: &Value) -> Option<&'static str> {
    let (scheme, mut takes_function) = (function.scheme(), false);
    for parameter in scheme.body.split(usize::MAX).0 {
        parameter.each_leaf(&mut |it: &Type| takes_function |= it.is(Builtin::Arrow));
    }
    match (takes_function, scheme.context.is_empty()) {
        (true, true) => Some("the functions that it is given"),
        (true, false) => Some("the functions and instances that it is given"),
        (false, false) => Some("the instances that it is given"),
        (false, true) => None,
    }
}

/// What the user called a function. A lambda counts as the function around it.
fn shown(function: &Name) -> String {
    let mut name = SourceName::of(&function.name);
    while name.is_anonymous() {
        name.locals.pop();
    }
    match (name.locals.last(), name.owner) {
        (Some(local), _) => format!("`{local}`"),
        (None, Owner::Instance(_, data)) => format!("`{}` for `{data}`", name.declaration),
        (None, _) => format!("`{}`", name.declaration),
    }
}

/// The way ends at the first function of the library, whose inside is of no use to the reader.
fn way_to_choice(pointed: &Pointed, function: &Name, calls: &[Name], cause: Cause) -> String {
    let is_of_library = |it: &Name| {
        pointed
            .view
            .document(&it.module)
            .is_some_and(|it| it.written.module.in_library)
    };
    // The library may call back into an instance of the user's.
    let length = calls
        .iter()
        .rposition(|it| !is_of_library(it))
        .map_or(1, |it| it + 2);
    let is_whole = length >= calls.len();
    let mut steps = Vec::from_iter(
        [function]
            .into_iter()
            .chain(calls.iter().take(length))
            .map(shown),
    );
    steps.dedup();
    steps.remove(0);
    let is_call_of_operator =
        cause == Cause::Operator && calls.last().is_none_or(|it| !is_of_library(it));
    steps.extend(is_call_of_operator.then(|| "`?`".into()));
    if steps.len() > MOST_CALLS {
        steps.splice(MOST_CALLS / 2..=steps.len() - MOST_CALLS / 2, ["…".into()]);
    }
    let variable = "a free variable or a functional pattern";
    let reason = match (cause, steps.is_empty()) {
        (Cause::OverlappingRules, true) => ": its rules overlap".into(),
        (Cause::FreeVariable, true) => format!(": it has {variable}"),
        (Cause::OverlappingRules, false) if is_whole && steps != ["`?`"] => {
            ", whose rules overlap".into()
        }
        (Cause::FreeVariable, false) if is_whole => format!(", which has {variable}"),
        _ => String::new(),
    };
    let through = if steps.is_empty() { "" } else { ", through " };
    format!("Can make a choice{through}{}{reason}.", steps.join(" → "))
}
