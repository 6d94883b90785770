//! The words for each [`Concern`].

use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Literal;
use sprite_source::{Span, Words, counted};
use sprite_syntax::tree::Word;

use super::unknown::{with_guesses, with_near};
use super::{as_prefix, some_of};
use crate::explain::Explainer;
use crate::options::CaseMode;
use crate::show::Shower;
use crate::types::is_operator;
use crate::warn::{Concern, Example, Finding, MOST_EXAMPLES, Role};

pub fn finding(finding: &Finding, module: &Explainer) -> Words {
    let words = of_concern(&finding.concern, finding.span, module);
    let option = match &finding.concern {
        Concern::Case { mode, .. } if mode.is_binding() => return words,
        Concern::Case { .. } | Concern::MeantAsConstructor(..) => Some("--case-mode=free".into()),
        other => other.option().map(|it| format!("-Wno-{}", it.name())),
    };
    let words = words.notes(
        finding
            .is_error
            .then(|| "`-Werror` makes this warning an error".into()),
    );
    match option.map(|it| format!("{{-# OPTIONS_FRONTEND {it} #-}}")) {
        Some(pragma) => words
            .note(format!("`{pragma}` turns this warning off"))
            .fix(
                "Turn this warning off for the module",
                module.add_pragma(&pragma),
            ),
        None => words,
    }
}

fn of_concern(concern: &Concern, span: Span, module: &Explainer) -> Words {
    let this = module.quote(span);
    match concern {
        Concern::Tab { others } => Words::new("tab character")
            .note("for layout, a tab reaches to the next multiple of 8 columns, whatever an editor shows")
            .notes((*others > 0).then(|| format!("the module has {}", counted(*others, "more tab")))),
        Concern::AliasIsOwnName => Words::new(format!("the alias {this} is the name of this module")),
        Concern::SharedAlias { next } => Words::new(format!("several imports have the alias {this}"))
            .also(*next, "this is the next"),
        Concern::ModuleImportedTwice { first } => Words::new(format!("the module {this} is imported again"))
            .also(*first, "this is its first import"),
        Concern::ItemListedTwice { first, is_hiding } => {
            let verb = if *is_hiding { "hidden" } else { "imported" };
            Words::new(format!("{this} is {verb} again"))
                .also(*first, "it is listed here too")
        }
        Concern::DisjoinedRule { function, previous } => Words::new(format!("the rules of `{function}` do not stand together"))
            .also(*previous, "this is the one before, and both belong to one function"),
        Concern::MissingSignature(value) => {
            let (name, scheme) = (value.name.text(), value.scheme());
            let shown = Shower::of_scheme(scheme).scheme(scheme);
            let signature = format!("{} :: {shown}", as_prefix(name));
            Words::new(format!("`{name}` has no type signature"))
                .note(format!("it could be `{signature}`"))
                .fix("Add the signature", module.add_declaration(span, &signature))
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
        Concern::StrayMethod { name, instance } => stray_method(name, *instance),
        Concern::OrphanInstance => Words::new(format!("the instance {this} is an orphan"))
            .note("this module declares neither the class nor the type, so another may have the same instance"),
        Concern::RedundantConstraint { implied_by } => Words::new(format!("the constraint {this} is redundant"))
            .note(format!("{} implies it", module.quote(*implied_by))),
        Concern::Unused(role, name) => Words::new(format!("the {} `{name}` is never used", noun(*role))),
        Concern::UnusedGlobal(name) => Words::new(format!("`{name}` is neither used nor exported")),
        Concern::Shadows { name, hidden } => Words::new(format!("this `{name}` shadows another")).also(*hidden, "that is bound here"),
        Concern::ShadowsImport(name) => Words::new(format!("this `{}` shadows the one from `{}`", name.text(), name.module())),
        Concern::Incomplete { function, examples } => incomplete(function.as_deref(), examples),
        Concern::Overlapping { function, rules, example } => overlap(function.as_deref(), *rules, example.as_deref()),
        Concern::Unreachable(earlier) => {
            let is_variable = earlier.is_some_and(|it| module.text(it).starts_with(char::is_lowercase));
            let words = Words::new("this alternative is never reached");
            match earlier {
                Some(earlier) => words.also(*earlier, "this matches every value, and a `case` takes the first match"),
                None => words.note("those before it match all that it does, and a `case` takes the first match"),
            }
            .notes(is_variable.then(|| "a name in a pattern is a new variable; to compare with one from outside, write a guard with `==`".into()))
        }
        Concern::UnreachableGuard(last) => Words::new("this guard is never reached")
            .also(*last, "this always holds, and only the first guard that holds counts"),
        Concern::MeantAsConstructor(name, near) => {
            let words = Words::new(format!("`{name}` is a variable here, and so matches every value"));
            match name.starts_with(char::is_uppercase) {
                true => with_guesses(words.note(format!("no constructor `{name}` is in scope")), name, span, false, near, module),
                false => with_near(words, span, near),
            }
        }
        Concern::Case { role, name, mode } => wrong_case(*role, &Word { text: name.clone(), span }, *mode, module),
    }
}

pub fn stray_method(name: &str, instance: Span) -> Words {
    Words::new(format!(
        "this `{name}` is not indented, and so is no method of the instance above"
    ))
    .also(instance, format!("this lacks `{name}`"))
    .note("indent the rules of an instance's methods")
}

fn overlap(
    function: Option<&str>,
    [earlier, later]: [Span; 2],
    example: Option<&[Example]>,
) -> Words {
    let whose = match function {
        Some(name) => format!("rules of `{name}`"),
        None => "alternatives of this `fcase`".into(),
    };
    let words = Words::new(format!(
        "the {whose} overlap, so it may have several values"
    ))
    .at(later);
    let Some(arguments) = example else {
        return words
            .also(earlier, "this can match the same arguments")
            .note("both apply unless their guards exclude each other");
    };
    let shown = function.map_or_else(
        || joined(arguments, " ", false),
        |it| applied(it, arguments),
    );
    words
        .also(earlier, format!("this can apply to `{shown:.60}`"))
        .label("and so can this")
        .note("in Curry every rule that matches is applied, and not only the first")
        .note(match arguments {
            [] => "a name cannot be defined anew; if a choice is meant, `a ? b` says so",
            _ => "if only one is to apply, give the later a guard that excludes the earlier, or use `case`",
        })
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

fn wrong_case(role: Role, word: &Word, mode: CaseMode, module: &Explainer) -> Words {
    let (name, scope) = (&word.text, &module.checked.scope);
    let is_capital = name.starts_with(char::is_uppercase);
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    let (found, other) = match is_capital {
        true => ("a capital", first.to_lowercase()),
        false => ("a small letter", first.to_uppercase()),
    };
    let words = Words::new(format!("the {} `{name}` starts with {found}", noun(role)));
    // The likelier mistake is a name that is misspelt, or not imported.
    let words = match role {
        Role::Variable => words.note(format!("no constructor `{name}` is in scope")),
        Role::TypeVariable => {
            let near = scope.types.near(&word.clone().into(), [].into_iter());
            let words = words.note(format!(
                "no type `{name}` is in scope, so it stands for any type"
            ));
            with_guesses(words, name, word.span, true, &near, module)
        }
        _ => words,
    };
    words.note(match mode {
        CaseMode::Curry => format!("if a {} is meant, write `{other}{rest}`", noun(role)),
        _ => format!(
            "in the case mode `{}`, it would be `{other}{rest}`",
            mode.name()
        ),
    })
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
