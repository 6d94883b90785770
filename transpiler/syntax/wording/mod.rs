//! The words for each [`Problem`].

mod slips;

pub use slips::{about_tabs, aligned};
use sprite_source::{Diagnostic, Source, Span, Words};

use crate::fault::{Fault, Found, Problem};
use crate::parser::MAX_NESTING;

/// Characters of typeset text, and how code spells each.
const SPELLINGS: [(&str, &str); 12] = [
    ("→", "->"),
    ("←", "<-"),
    ("⇒", "=>"),
    ("∷", "::"),
    ("≠", "/="),
    ("≤", "<="),
    ("≥", ">="),
    ("−–—", "-"),
    ("×·", "*"),
    ("∘", "."),
    ("∧", "&&"),
    ("∨", "||"),
];

impl Fault {
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        words(&self.problem, self.span, source).error(source, self.span)
    }
}

fn words(problem: &Problem, span: Span, source: &Source) -> Words {
    let text = source.text_at(span);
    let mut inside = text.chars();
    let (opener, closer) = (inside.next(), inside.next_back());
    let (message, note) = match *problem {
        Problem::Unexpected {
            found,
            expected,
            opener,
        } => {
            return unexpected(source, span, found, expected, opener);
        }
        Problem::Slip(slip, other) => return slips::words(slip, span, other, source),
        Problem::IllegalCharacter(character) => {
            let (shown, code) = (character.escape_debug(), u32::from(character));
            let words = Words::new(format!(
                "the character `{shown}` (U+{code:04X}) cannot stand in code"
            ));
            return match SPELLINGS.iter().find(|it| it.0.contains(character)) {
                Some(&(_, plain)) => words.note(format!("write `{plain}`")).replace(span, plain),
                None => words,
            };
        }
        Problem::CurlyQuotes => {
            let quote = if opener.is_some_and(|it| "“”„".contains(it)) {
                '"'
            } else {
                '\''
            };
            let straight = match closer {
                Some(_) => format!("{quote}{}{quote}", inside.as_str()),
                None => quote.into(),
            };
            return Words::new("these are curly quotes, which a word processor may have put in")
                .note("Curry has straight ones: \"text\" for a string, and 'c' for a character")
                .replace(span, straight);
        }
        Problem::BadCharacterLiteral if closer.is_some() => {
            let string = format!("\"{}\"", inside.as_str().replace('"', "\\\""));
            return Words::new("single quotes hold one character, as in 'a'")
                .note(format!("a string has double quotes: {string:.60}"))
                .replace(span, string);
        }
        Problem::TooDeep => {
            return Words::new(format!(
                "this is nested more than {MAX_NESTING} levels deep"
            ));
        }
        Problem::Misplaced { what, place } => {
            let advice = match what {
                "a free variable" => Some("declare it in the rule that uses it: `where x free`"),
                "a type signature" => Some("leave it out: the class gives a method its type"),
                _ => None,
            };
            return Words::new(format!("{what} cannot stand {place}"))
                .notes(advice.map(Into::into));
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
            Some(
                "end it with `\"`; or, to go on in the next line, end this one and start that with `\\`",
            ),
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
    };
    Words::new(message).notes(note.map(Into::into))
}

fn unexpected(
    source: &Source,
    span: Span,
    found: Found,
    expected: &str,
    opener: Option<Span>,
) -> Words {
    let (this, opening) = (
        source.quote(span),
        opener.map_or("", |it| source.text_at(it)),
    );
    let is_bracket = matches!(opening, "(" | "[" | "{");
    let words = match (found, opener) {
        (Found::EndOfItem | Found::EndOfFile, Some(opener)) => {
            let message = match is_bracket {
                true => format!("this `{opening}` is never closed"),
                false => format!("this `{opening}` lacks {expected}"),
            };
            Words::new(message)
                .at(opener)
                .also(span, format!("expected {expected} after this"))
        }
        (Found::EndOfItem | Found::EndOfFile, None) => {
            Words::new(format!("expected {expected} after {this}"))
        }
        (Found::Token | Found::Keyword, _) => {
            let kind = if found == Found::Keyword {
                "the keyword "
            } else {
                ""
            };
            let state = if is_bracket {
                "is still open"
            } else {
                "needs it"
            };
            Words::new(format!("expected {expected}, but found {kind}{this}")).also(
                opener.unwrap_or_default(),
                format!("this `{opening}` {state}"),
            )
        }
    };
    let advice: &[&str] = match expected {
        "`else`" => &[
            "an `if` always has a value, so it needs both `then` and `else`",
            "in a `do` block, `else return ()` does nothing",
        ],
        "`in`" => &["outside a `do` block it is written `let x = ... in ...`"],
        "`of`" => &["it is written `case x of`, with the alternatives below"],
        _ => &[],
    };
    words.notes(advice.iter().map(|&it| it.into()))
}
