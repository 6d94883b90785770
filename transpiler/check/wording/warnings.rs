//! The words for each [`Concern`].

use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Literal;
use sprite_source::{counted, did_you_mean};
use sprite_syntax::tree::Text;

use super::{Quoter, Words, listed};
use crate::options::CaseMode;
use crate::show::Shower;
use crate::types::is_operator;
use crate::warn::{Concern, Example, Finding, MOST_EXAMPLES, Role};

pub fn words(finding: &Finding, source: Quoter) -> Words {
    let words = of_concern(&finding.concern, &source.quote(finding.span), source);
    let option = match &finding.concern {
        Concern::Case { mode, .. } if mode.is_binding() => return words,
        Concern::Case { .. } => Some("--case-mode=free".into()),
        other => other.option().map(|it| format!("-Wno-{}", it.name())),
    };
    words
        .notes(
            finding
                .is_error
                .then(|| "`-Werror` makes this warning an error".into()),
        )
        .notes(option.map(|it| format!("`{{-# OPTIONS_FRONTEND {it} #-}}` turns this warning off")))
}

/// `this` quotes the place.
fn of_concern(concern: &Concern, this: &str, source: Quoter) -> Words {
    match concern {
        Concern::Tab { others } => Words::new("tab character")
            .note("for layout, a tab reaches to the next multiple of 8 columns, whatever an editor shows")
            .notes((*others > 0).then(|| format!("the module has {}", counted(*others, "more tab")))),
        Concern::AliasIsOwnName => Words::new(format!("the alias {this} is the name of this module")),
        Concern::SharedAlias { next } => Words::new(format!("several imports have the alias {this}"))
            .note(format!("the next is on line {}", source.line(*next))),
        Concern::ModuleImportedTwice { first } => Words::new(format!("the module {this} is imported again"))
            .note(format!("its first import is on line {}", source.line(*first))),
        Concern::ItemListedTwice { first, is_hiding } => {
            let verb = if *is_hiding { "hidden" } else { "imported" };
            Words::new(format!("{this} is {verb} again"))
                .note(format!("the import on line {} lists it too", source.line(*first)))
        }
        Concern::DisjoinedRule { function, previous } => Words::new(format!("the rules of `{function}` do not stand together"))
            .note(format!("the one before is on line {}, and both belong to one function", source.line(*previous))),
        Concern::MissingSignature(value) => {
            let (name, scheme) = (value.name.text(), value.scheme());
            let shown = Shower::of_scheme(scheme).scheme(scheme);
            Words::new(format!("`{name}` has no type signature"))
                .note(format!("it could be `{} :: {shown}`", as_prefix(name)))
        }
        Concern::MissingMethods { class, methods } => Words::new(format!("this instance of `{}` lacks {}", class.text(), some_of(methods)))
            .note("a method that has no rules and no default has no value"),
        Concern::NoMethods { class } => Words::new(format!("this instance of `{}` defines no method", class.text()))
            .note("each has a default, but those may call one another without end"),
        Concern::MissingFields { constructor, labels } => {
            let fields = if labels.is_empty() { "its fields".into() } else { some_of(labels) };
            Words::new(format!("this `{constructor}` has no value for {fields}"))
                .note("a field that is left out is a free variable")
        }
        Concern::OrphanInstance => Words::new(format!("the instance {this} is an orphan"))
            .note("this module declares neither the class nor the type, so another may have the same instance"),
        Concern::RedundantConstraint { implied_by } => Words::new(format!("the constraint {this} is redundant"))
            .note(format!("{} implies it", source.quote(*implied_by))),
        Concern::Unused(role, name) => Words::new(format!("the {} `{name}` is never used", noun(*role))),
        Concern::UnusedGlobal(name) => Words::new(format!("`{name}` is neither used nor exported")),
        Concern::Shadows { name, hidden } => Words::new(format!("this `{name}` shadows the one on line {}", source.line(*hidden))),
        Concern::ShadowsImport(name) => Words::new(format!("this `{}` shadows the one from `{}`", name.text(), name.module())),
        Concern::Incomplete { function, examples } => incomplete(function.as_deref(), examples),
        Concern::Overlapping { function, rules } => {
            let whose = match function {
                Some(name) => format!("rules of `{name}`"),
                None => "alternatives of this `fcase`".into(),
            };
            let [one, other] = rules.map(|it| format!("{} on line {}", source.quote(it), source.line(it)));
            Words::new(format!("the {whose} overlap, so it may have several values"))
                .note(format!("{one} and {other} can both match"))
        }
        Concern::Unreachable => Words::new("this alternative is never reached")
            .note("those before it match all that it does"),
        Concern::Case { role, name, mode, near } => wrong_case(*role, name, *mode).notes(did_you_mean(near)),
    }
}

fn noun(role: Role) -> &'static str {
    match role {
        Role::Variable => "variable",
        Role::TypeVariable => "type variable",
        Role::Function => "function",
        Role::Field => "field",
        Role::Method => "method",
        Role::Constructor => "constructor",
        Role::Type => "type",
        Role::Class => "class",
    }
}

/// Only the first of very many.
fn some_of(names: &[Text]) -> String {
    const MOST: usize = 8;
    match names.split_at_checked(MOST) {
        Some((first, rest @ [_, ..])) => {
            format!("`{}` and {} more", first.join("`, `"), rest.len())
        }
        _ => listed(names),
    }
}

fn wrong_case(role: Role, name: &str, mode: CaseMode) -> Words {
    let is_capital = name.starts_with(char::is_uppercase);
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    let (found, other) = match is_capital {
        true => ("a capital", first.to_lowercase()),
        false => ("a small letter", first.to_uppercase()),
    };
    // The likelier mistake is a name that is misspelt, or not imported.
    let meant = match role {
        Role::Variable => Some(Role::Constructor),
        Role::TypeVariable => Some(Role::Type),
        _ => None,
    };
    let why = |meant| format!("no {} `{name}` is in scope", noun(meant));
    Words::new(format!("the {} `{name}` starts with {found}", noun(role)))
        .notes(meant.map(why))
        .note(format!(
            "in the case mode `{}`, it would be `{other}{rest}`",
            mode.name()
        ))
}

fn incomplete(function: Option<&str>, examples: &[Vec<Example>]) -> Words {
    let show = |values: &Vec<Example>| match function {
        Some(name) => applied(name, values),
        None => joined(values, " ", false),
    };
    let shown = examples.iter().take(MOST_EXAMPLES - 1).map(show);
    let mut note = String::from_iter(shown.map(|it| format!("\n    {it}")));
    if examples.len() == MOST_EXAMPLES {
        note += "\n    ...";
    }
    let message = match function {
        Some(name) => format!("the rules of `{name}` do not match all arguments"),
        None => "these alternatives do not match all values".into(),
    };
    Words::new(message).note(format!("nothing matches, for example:{note}"))
}

fn as_prefix(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else {
        name.into()
    }
}

fn applied(name: &str, arguments: &[Example]) -> String {
    match arguments {
        [] => as_prefix(name),
        [_, _] if is_operator(name) => joined(arguments, &format!(" {name} "), true),
        _ => format!("{} {}", as_prefix(name), joined(arguments, " ", true)),
    }
}

fn joined<'a>(
    examples: impl IntoIterator<Item = &'a Example>,
    separator: &str,
    are_arguments: bool,
) -> String {
    Vec::from_iter(examples.into_iter().map(|it| pattern(it, are_arguments))).join(separator)
}

fn pattern(example: &Example, is_argument: bool) -> String {
    let (text, is_compound) = match example {
        Example::Any => ("_".into(), false),
        Example::Number(text) => (text.clone(), text.starts_with('-')),
        Example::Character(code) => (Literal::Char(*code).to_string(), false),
        Example::Constructor(name, fields) if name.tuple_size().is_some() => {
            (format!("({})", joined(fields, ", ", false)), false)
        }
        Example::Constructor(name, _) if *name == Builtin::Cons => list(example),
        Example::Constructor(name, fields) => (applied(name.text(), fields), !fields.is_empty()),
    };
    if is_argument && is_compound {
        format!("({text})")
    } else {
        text
    }
}

/// With whether it needs parentheses as an argument.
fn list(mut rest: &Example) -> (String, bool) {
    let mut parts = Vec::new();
    while let Example::Constructor(_, fields) = rest
        && let [element, tail] = &fields[..]
    {
        parts.push(element);
        rest = tail;
    }
    match rest {
        Example::Any => (format!("{} : _", joined(parts, " : ", true)), true),
        _ => (format!("[{}]", joined(parts, ", ", false)), false),
    }
}
