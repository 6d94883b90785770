//! The words for each [`Problem`].

use sprite_source::{Diagnostic, Source, Span};

use crate::fault::{Fault, Found, Problem};
use crate::parser::MAX_NESTING;

impl Fault {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let (message, notes) = match &self.problem {
            Problem::Unexpected {
                found,
                expected,
                opener,
            } => unexpected(source, self.span, *found, expected, *opener),
            other => {
                let (message, note) = plain(other);
                (message, Vec::from_iter(note.map(String::from)))
            }
        };
        let error = Diagnostic::error(message).at(source, self.span);
        Diagnostic { notes, ..error }
    }
}

/// The message, and a note.
fn plain(problem: &Problem) -> (String, Option<&'static str>) {
    let (message, note) = match *problem {
        Problem::IllegalCharacter(character) => {
            let shown = character.escape_debug();
            let message = format!(
                "the character `{shown}` (U+{:04X}) cannot stand in code",
                u32::from(character)
            );
            let is_quote = "‘’“”„´".contains(character);
            return (
                message,
                is_quote.then_some("Curry's quotes are the straight ones, ' and \""),
            );
        }
        Problem::TooDeep => {
            return (
                format!("this is nested more than {MAX_NESTING} levels deep"),
                None,
            );
        }
        Problem::Misplaced { what, place } => {
            return (format!("{what} cannot stand {place}"), None);
        }
        Problem::BadDirective => (
            "this is no directive of conditional compilation",
            Some("those look like `#if NAME >= 3`, `#ifdef NAME`, `#else` and `#define NAME 1`"),
        ),
        Problem::StrayDirective => ("no `#if` is open for this", None),
        Problem::OpenConditional => ("this has no `#endif`", None),
        Problem::OpenComment => (
            "this comment is never closed",
            Some("comments nest: each `{-` needs a `-}` of its own"),
        ),
        Problem::OpenString => (
            "this string is not closed on its line",
            Some("to go on in the next, end this line with `\\` and start that one with `\\`"),
        ),
        Problem::BadCharacterLiteral => (
            "a character literal holds one character, as in 'a'",
            Some("a string has double quotes"),
        ),
        Problem::BadEscape => (
            "there is no such escape",
            Some("a backslash itself is written `\\\\`"),
        ),
        Problem::EscapeOutOfRange => (
            "no character has this code",
            Some("the last is '\\x10FFFF'"),
        ),
        Problem::BadGap => (
            "only blanks may stand between the two backslashes of a gap",
            None,
        ),
        Problem::LatePragma => ("this pragma must come before all else in the module", None),
        Problem::LateImport => ("an import must come before the module's declarations", None),
        Problem::NoConstraint => (
            "this stands before `=>`, but is no class constraint",
            Some("a context looks like `Eq a =>` or `(Eq a, Show b) =>`"),
        ),
        Problem::NoClassHead => (
            "expected a class with its type variables, such as `Shape a`",
            None,
        ),
        Problem::NoConstructor => (
            "expected a constructor, which starts with a name of its own",
            None,
        ),
        Problem::NewtypeShape => (
            "a newtype has one constructor with one field",
            Some("use `data` for any other type"),
        ),
        Problem::UnfinishedDo => (
            "a `do` block must end in an expression",
            Some("to end it with no result, add `return ()`"),
        ),
        Problem::PrecedenceOutOfRange => ("a precedence is a number from 0 to 9", None),
        Problem::Unexpected { .. } => unreachable!("it has wording of its own"),
    };
    (message.into(), note)
}

fn unexpected(
    source: &Source,
    span: Span,
    found: Found,
    expected: &str,
    opener: Option<Span>,
) -> (String, Vec<String>) {
    let text = |span: Span| format!("`{:.40}`", &source.text[span.range()]);
    let message = match found {
        Found::Token => format!("expected {expected}, but found {}", text(span)),
        Found::Keyword => format!("expected {expected}, but found the keyword {}", text(span)),
        Found::NextItem | Found::EndOfBlock => format!("expected {expected} before this line"),
        Found::EndOfFile if source.is_typed(span) => format!("expected {expected} after this"),
        Found::EndOfFile => format!("expected {expected}, but the file ends"),
    };
    let layout = match found {
        Found::NextItem => Some("it lines up with the item above it, and so starts a new one"),
        Found::EndOfBlock => Some("it is indented less than the block above it, and so ends that"),
        _ => None,
    };
    let layout = layout.map(|why| format!("{why}; if it goes on with that, indent it further"));
    let opener = opener.map(|it| {
        format!(
            "that is for the {} in line {}",
            text(it),
            source.line_of(it)
        )
    });
    (message, opener.into_iter().chain(layout).collect())
}
