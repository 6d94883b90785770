//! Shows a [`Diagnostic`] on a terminal, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self};

use super::{Diagnostic, Location};

const LONGEST_NAME: usize = 200;

impl Diagnostic {
    /// The text for a terminal, ending in one newline.
    pub fn render(&self, colour: bool) -> String {
        let primary = self.location.iter().map(|it| (LabelStyle::Primary, &**it));
        let related = self.related.iter().map(|it| (LabelStyle::Secondary, it));
        let (excerpts, labels) = Excerpts::new(primary.chain(related).collect());
        let severity = match self.is_warning {
            true => codespan::Severity::Warning,
            false => codespan::Severity::Error,
        };
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_message(with_short_names(&self.message))
            .with_labels(labels)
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
        term::emit_to_write_style(&mut buffer, &config, &excerpts, &diagnostic)
            .expect("each label lies in its excerpt");
        let text = String::from_utf8_lossy(buffer.as_slice());
        let own = String::from_iter(text.trim_end().lines().flat_map(|it| [it.trim_end(), "\n"]));
        self.further
            .iter()
            .fold(own, |all, it| all + "\n" + &it.render(colour))
    }
}

/// Keeps the control characters of an input from reaching the terminal.
pub fn printable(text: &str) -> String {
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

/// What codespan is shown in place of the files: of each, only the lines that have a label.
struct Excerpts<'a>(Vec<Excerpt<'a>>);

struct Excerpt<'a> {
    /// Its primary place, or else its first.
    head: &'a Location,
    text: String,
    lines: Vec<Line<'a>>,
}

struct Line<'a> {
    location: &'a Location,
    /// Codespan fills a gap of one line from the file, and marks a wider one. So no gap is of one line.
    index: usize,
    range: Range<usize>,
}

type Label = codespan::Label<usize>;

impl<'a> Excerpts<'a> {
    fn new(mut places: Vec<(LabelStyle, &'a Location)>) -> (Self, Vec<Label>) {
        let mut files: Vec<Excerpt> = Vec::new();
        for &(_, head) in &places {
            if files.iter().all(|it| it.head.path != head.path) {
                let (text, lines) = Default::default();
                files.push(Excerpt { head, text, lines });
            }
        }
        places.sort_by_key(|(_, it)| (it.line, it.column));
        let mut labels = Vec::new();
        for (number, file) in files.iter_mut().enumerate() {
            let path = &file.head.path;
            for (style, location) in places.iter().filter(|it| it.1.path == *path) {
                let start = file.start_of(location);
                let range = start + location.marked.start..start + location.marked.end;
                let label = Label::new(*style, number, range);
                labels.push(label.with_message(with_short_names(&location.label)));
            }
        }
        (Excerpts(files), labels)
    }

    fn line(&self, file: usize, index: usize) -> Result<&Line<'a>, Error> {
        let found = self.0[file].lines.iter().find(|it| it.index == index);
        found.ok_or(Error::FileMissing)
    }
}

impl<'a> Excerpt<'a> {
    /// Where the text has the location's line, which is added if it is new. They come in order.
    fn start_of(&mut self, location: &'a Location) -> usize {
        let index = match self.lines.last() {
            None => 0,
            Some(last) => match location.line - last.location.line {
                0 if last.location.window == location.window => return last.range.start,
                1 => last.index + 1,
                _ => last.index + 3,
            },
        };
        let start = self.text.len();
        self.text += &location.window;
        self.text.push('\n');
        let range = start..self.text.len();
        self.lines.push(Line {
            location,
            index,
            range,
        });
        start
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].head.path)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&self, file: usize, offset: usize) -> Result<usize, Error> {
        let found = self.0[file]
            .lines
            .iter()
            .find(|it| it.range.contains(&offset));
        found.map(|it| it.index).ok_or(Error::FileMissing)
    }

    fn line_number(&self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self.line(file, index)?.location.line)
    }

    fn column_number(&self, file: usize, _index: usize, _offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].head.column)
    }

    fn line_range(&self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(file, index)?.range.clone())
    }
}
