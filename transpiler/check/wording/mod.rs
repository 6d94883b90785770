//! The words for each [`Problem`] and each [`Finding`]. Nothing else in the checker has any.

mod declarations;
mod names;
mod types;
mod warnings;

use sprite_source::{Diagnostic, Source, Span};

use crate::fault::{Fault, Problem};
use crate::options::Extension;
use crate::warn::Finding;

/// A message, and its notes.
struct Words(String, Vec<String>);

impl Words {
    fn new(message: impl Into<String>) -> Self {
        Self(message.into(), Vec::new())
    }

    fn note(self, note: impl Into<String>) -> Self {
        self.notes([note.into()])
    }

    fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.1.extend(notes);
        self
    }
}

/// The module's text, from which a message quotes.
#[derive(Clone, Copy)]
struct Quoter<'a>(&'a Source);

impl Quoter<'_> {
    fn text(&self, span: Span) -> &str {
        self.0.text.get(span.range()).unwrap_or_default()
    }

    /// Only the start of what is long.
    fn quote(self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.text(span);
        let shown = String::from_iter(text.chars().take_while(|it| *it != '\n').take(LONGEST));
        format!(
            "`{}{}`",
            shown.trim_end(),
            if shown.len() < text.len() { " ..." } else { "" }
        )
    }

    fn line(self, span: Span) -> usize {
        self.0.line_of(span)
    }
}

impl Fault {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let quoter = Quoter(source);
        let Words(message, notes) = match &self.problem {
            Problem::Name(problem) => names::words(problem, quoter),
            Problem::Declaration(problem) => declarations::words(problem, quoter),
            Problem::Type(problem, names) => types::words(problem, names, self.span, quoter),
        };
        Diagnostic {
            notes,
            ..Diagnostic::error(message).at(source, self.span)
        }
    }
}

impl Finding {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let Words(message, notes) = warnings::words(self, Quoter(source));
        Diagnostic {
            is_warning: !self.is_error,
            notes,
            ..Diagnostic::error(message).at(source, self.span)
        }
    }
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

fn how_to_enable(extension: Extension) -> String {
    match extension {
        Extension::AnonymousFreeVariables | Extension::FunctionalPatterns => {
            format!("`No{}` has turned that off", extension.name())
        }
        _ => format!(
            "start the module with `{{-# LANGUAGE {} #-}}`",
            extension.name()
        ),
    }
}
