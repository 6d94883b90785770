//! The one type of message about an input. `render.rs` shows it on a terminal.

mod render;

use std::fmt;
use std::ops::Range;

use render::printable;

use crate::{Source, Span};

/// A line of up to this many characters is shown whole.
const LONGEST_LINE: usize = 120;
/// How many characters of a longer one are shown before a place, and from its start on.
const SHOWN_BEFORE: usize = 32;
const SHOWN_FROM: usize = 60;
const MOST_SHOWN: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_warning: bool,
    pub message: String,
    pub location: Option<Box<Location>>,
    /// Other places that explain it, such as the signature that a rule does not fit.
    pub related: Vec<Location>,
    pub notes: Vec<String>,
    /// Independent ones, which are shown after it.
    pub further: Vec<Diagnostic>,
}

/// A place in a file, with the little of its text that a message shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    pub span: Span,
    /// What a message says of the place. It may be empty.
    pub label: String,
    /// Ways to mend the fault here, the likeliest first. An editor offers them; a terminal shows only
    /// the notes.
    pub fixes: Vec<Fix>,
    /// The line, or a part of it: the public tools write a whole module on one.
    window: String,
    marked: Range<usize>,
}

/// A change of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// As a menu shows it: "Import `sort` from `Data.List`".
    pub title: String,
    /// Each with the text that takes its place. They do not overlap.
    pub edits: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            is_warning: false,
            message: message.into(),
            location: None,
            related: Vec::new(),
            notes: Vec::new(),
            further: Vec::new(),
        }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            is_warning: true,
            ..Diagnostic::error(message)
        }
    }

    /// One that stands for all, if there is any. Of very many it makes and shows only the first.
    pub fn all<T>(
        faults: impl IntoIterator<Item = T>,
        describe: impl Fn(T) -> Diagnostic,
    ) -> Option<Diagnostic> {
        let mut faults = faults.into_iter();
        let mut first = describe(faults.next()?);
        first
            .further
            .extend(faults.by_ref().take(MOST_SHOWN - 1).map(describe));
        if let hidden @ 1.. = faults.count() {
            let message = format!("{hidden} more are not shown");
            first.further.push(Diagnostic {
                is_warning: first.is_warning,
                ..Diagnostic::error(message)
            });
        }
        Some(first)
    }

    pub fn at(mut self, source: &Source, span: Span) -> Diagnostic {
        self.location = Some(Box::new(Location::new(source, span)));
        self
    }

    /// Names the function that holds the place given to [`Diagnostic::at`].
    pub fn in_function(mut self, name: &dyn fmt::Display) -> Diagnostic {
        let label = format!("in the function `{name}`");
        match &mut self.location {
            Some(location) => location.label = label,
            None => self.notes.insert(0, label),
        }
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// What to say under the place given to [`Diagnostic::at`].
    pub fn with_label(mut self, label: impl Into<String>) -> Diagnostic {
        if let Some(location) = &mut self.location {
            location.label = label.into();
        }
        self
    }

    pub fn also_at(mut self, source: &Source, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push(Location {
            label: label.into(),
            ..Location::new(source, span)
        });
        self
    }

    /// The edits are of the file given to [`Diagnostic::at`].
    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<(Span, String)>) -> Diagnostic {
        if let Some(location) = &mut self.location {
            let title = title.into();
            location.fixes.push(Fix { title, edits });
        }
        self
    }

    /// This one and the further ones, each on its own.
    pub fn into_each(mut self) -> Vec<Diagnostic> {
        let further = std::mem::take(&mut self.further);
        let rest = further.into_iter().flat_map(Diagnostic::into_each);
        [self].into_iter().chain(rest).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.render(false).trim_end())
    }
}

impl std::error::Error for Diagnostic {}

impl Location {
    fn new(source: &Source, span: Span) -> Location {
        // A place in a literate module's code may be a byte off.
        let (above, rest) = source
            .text
            .split_at(source.text.floor_char_boundary(span.range().start));
        let before = above.rsplit('\n').next().unwrap_or_default();
        let from = rest.split('\n').next().unwrap_or_default();

        let is_long = (before.chars().chain(from.chars()).nth(LONGEST_LINE)).is_some();
        let cut_before = before
            .char_indices()
            .rev()
            .nth(SHOWN_BEFORE)
            .filter(|_| is_long);
        let mut window = match cut_before {
            Some((offset, _)) => format!("...{}", printable(&before[offset..])),
            None => printable(before),
        };
        let cut_from = from.char_indices().nth(SHOWN_FROM).filter(|_| is_long);
        let shown = cut_from.map_or(from, |(offset, _)| &from[..offset]);
        let (marked, after) = shown.split_at(shown.ceil_char_boundary(span.range().len()));
        let start = window.len();
        window += &printable(marked);
        let end = window.len();
        window += &printable(after);
        if cut_from.is_some() {
            window += "...";
        }
        Location {
            path: source.path_of(span).into(),
            line: source.line_of(span),
            column: before.chars().count() + 1,
            span,
            label: String::new(),
            fixes: Vec::new(),
            window,
            marked: start..end,
        }
    }
}

/// "1 field", "2 fields".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
