//! The one type of message about an input, and its rendering by codespan-reporting.

use std::fmt;
use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self};

use crate::{Source, Span};

/// How many characters of a line are shown before a place, and from its start on.
const SHOWN_BEFORE: usize = 32;
const SHOWN_FROM: usize = 60;
const LONGEST_NAME: usize = 200;
const MOST_SHOWN: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_warning: bool,
    pub message: String,
    pub location: Option<Box<Location>>,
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
    /// Part of the line only: the public tools write a whole module on one.
    window: String,
    marked: Range<usize>,
    label: String,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            is_warning: false,
            message: message.into(),
            location: None,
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
            Some(location) => location.label = with_short_names(&label),
            None => self.notes.insert(0, label),
        }
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// The text for a terminal, ending in one newline.
    pub fn render(&self, colour: bool) -> String {
        let location = self.location.as_deref();
        let label = location.map(|location| {
            codespan::Label::primary((), location.marked.clone()).with_message(&location.label)
        });
        let severity = match self.is_warning {
            true => codespan::Severity::Warning,
            false => codespan::Severity::Error,
        };
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_message(with_short_names(&self.message))
            .with_labels_iter(label)
            .with_notes_iter(self.notes.iter().map(|note| with_short_names(note)));
        let config = term::Config {
            chars: term::Chars::ascii(),
            ..term::Config::default()
        };
        let mut buffer = if colour {
            Buffer::ansi()
        } else {
            Buffer::no_color()
        };
        term::emit_to_write_style(&mut buffer, &config, &Window(location), &diagnostic)
            .expect("the label lies in the window");
        let own = format!(
            "{}\n",
            String::from_utf8_lossy(buffer.as_slice()).trim_end()
        );
        self.further
            .iter()
            .fold(own, |all, it| all + "\n" + &it.render(colour))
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

        let cut_before = before.char_indices().rev().nth(SHOWN_BEFORE);
        let mut window = match cut_before {
            Some((offset, _)) => format!("...{}", printable(&before[offset..])),
            None => printable(before),
        };
        let cut_from = from.char_indices().nth(SHOWN_FROM);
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
            window,
            marked: start..end,
            label: String::new(),
        }
    }
}

/// Keeps the control characters of an input from reaching the terminal.
fn printable(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() && c != '\n' && c != '\t';
    text.replace(is_hidden, "\u{FFFD}")
}

/// A name in an input can be of any length, and a message puts it between backquotes.
fn with_short_names(text: &str) -> String {
    let shorten = |word: &str| match word.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) if word.matches('`').count() == 2 => {
            let end = word.ceil_char_boundary(word.len() - 8).max(cut);
            format!("{}...{}", &word[..cut], &word[end..])
        }
        _ => word.into(),
    };
    printable(
        &text
            .split_inclusive([' ', '\n'])
            .map(shorten)
            .collect::<String>(),
    )
}

/// Shows codespan a file of one line, numbered as in the real file.
struct Window<'a>(Option<&'a Location>);

impl Window<'_> {
    fn place(&self) -> Result<&Location, Error> {
        self.0.ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Window<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.place()?.path)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.place()?.window)
    }

    fn line_index(&self, (): (), _offset: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.place()?.line + index)
    }

    fn column_number(&self, (): (), _index: usize, _offset: usize) -> Result<usize, Error> {
        Ok(self.place()?.column)
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, Error> {
        match index {
            0 => Ok(0..self.place()?.window.len()),
            given => Err(Error::LineTooLarge { given, max: 0 }),
        }
    }
}

/// "1 field", "2 fields".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
