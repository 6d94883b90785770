//! The words for each [`Problem`] and each [`Finding`]. Nothing else in the checker
//! has any.
//!
//! A message says what was found and what was expected, points to the place that made it so, and offers
//! the fix where there is one. Its notes hold all that its fixes do, since a terminal shows no fixes.

mod declarations;
mod names;
mod types;
mod unknown;
mod warnings;

use sprite_source::{Diagnostic, Source, Words, counted};
use sprite_syntax::tree::Text;

use crate::explain::{Explainer, Mistake};
use crate::fault::{Fault, Problem};
use crate::options::Extension;
use crate::types::is_operator;
use crate::warn::Finding;

/// How many further places of one mistake a message shows.
const MOST_REPEATS: usize = 3;

impl Explainer<'_> {
    pub fn mistake(&self, mistake: &Mistake) -> Diagnostic {
        words(mistake, self).error(self.source, mistake.fault.span)
    }

    pub fn finding(&self, finding: &Finding) -> Diagnostic {
        Diagnostic {
            is_warning: !finding.is_error,
            ..warnings::finding(finding, self).error(self.source, finding.span)
        }
    }
}

impl Fault {
    /// For one of an interface file, which has no module around it.
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let parsed = sprite_syntax::parse_module("");
        let checked = crate::check(
            &parsed.tree,
            &Text::default(),
            Vec::new(),
            &Default::default(),
        );
        Explainer::new(&checked, &parsed, source, "", &|_, _| Vec::new())
            .mistake(&Mistake::of(self))
    }
}

fn words(mistake: &Mistake, module: &Explainer) -> Words {
    let words = match &mistake.fault.problem {
        _ if let Some(line) = mistake.stray_line => return types::stray_line(line, module),
        Problem::Name(problem) => names::words(problem, mistake, module),
        Problem::Declaration(problem) => declarations::words(problem, mistake.fault.span, module),
        Problem::Type(problem, names) => types::words(problem, names, mistake, module),
    };
    let (first, places) = (mistake.fault.span, mistake.repeats.iter().map(|it| it.span));
    let alike = places
        .clone()
        .filter(|&it| module.text(it) == module.text(first));
    let words = alike.fold(words, |words, it| words.replacing_too(first, it));
    let words = places
        .take(MOST_REPEATS)
        .fold(words, |words, it| words.also(it, "and here"));
    let more = mistake.repeats.len().saturating_sub(MOST_REPEATS);
    words.notes((more > 0).then(|| format!("it is in {}", counted(more, "more place"))))
}

/// "`a`, `b` and `c`"
fn listed(names: impl IntoIterator<Item: std::fmt::Display>) -> String {
    let mut quoted = Vec::from_iter(names.into_iter().map(|it| format!("`{it}`")));
    let last = quoted.pop().unwrap_or_default();
    if quoted.is_empty() {
        last
    } else {
        format!("{} and {last}", quoted.join(", "))
    }
}

/// Only the first of very many.
fn some_of(names: &[impl std::borrow::Borrow<str> + std::fmt::Display]) -> String {
    const MOST: usize = 8;
    match names.split_at_checked(MOST) {
        Some((first, rest @ [_, ..])) => {
            format!("`{}` and {} more", first.join("`, `"), rest.len())
        }
        _ => listed(names),
    }
}

fn as_prefix(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else {
        name.into()
    }
}

/// Adds how to turn the extension on.
fn with_extension(words: Words, extension: Extension, module: &Explainer) -> Words {
    let name = extension.name();
    let pragma = format!("{{-# LANGUAGE {name} #-}}");
    match extension {
        Extension::AnonymousFreeVariables | Extension::FunctionalPatterns => {
            words.note(format!("`No{name}` has turned that off"))
        }
        _ => words
            .note(format!("start the module with `{pragma}`"))
            .fix(format!("Turn on `{name}`"), module.add_pragma(&pragma)),
    }
}
