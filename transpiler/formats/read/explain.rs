//! Turns what stopped a parser into a message.

use lalrpop_util::ParseError;
use sprite_source::{Diagnostic, Source, Span};

use super::{Format, Lexer, SyntaxError, Token};

pub fn explain(
    error: ParseError<usize, Token, SyntaxError>,
    source: &Source,
    format: Format,
) -> Diagnostic {
    if holds_something_else(source, format) {
        return not_a_module(source, format);
    }
    let mut is_complete = false;
    let error = match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedEof { location, expected } => {
            let expected = alternatives(&expected);
            let message = format!("unexpected end of file: expected {expected}");
            SyntaxError::new(message, location, location)
        }
        ParseError::UnrecognizedToken { token, expected } => {
            let (start, token, end) = token;
            is_complete = expected.is_empty();
            let (expected, found) = (alternatives(&expected), describe(&token));
            SyntaxError::new(format!("expected {expected}, found {found}"), start, end)
        }
        ParseError::ExtraToken { token } => {
            is_complete = true;
            SyntaxError::new("unexpected text after the module", token.0, token.2)
        }
        ParseError::InvalidToken { location } => {
            SyntaxError::new("unexpected character", location, location)
        }
    };
    let mut diagnostic = Diagnostic::error(error.message).at(source, error.span);
    if !is_complete && source.text[error.span.range().end..].trim().is_empty() {
        diagnostic = diagnostic.with_note("the file seems to be cut off");
    }
    match enclosing_function(source, error.span) {
        Some(name) => diagnostic.in_function(&name),
        None => diagnostic,
    }
}

/// For a file that holds something else altogether.
fn not_a_module(source: &Source, format: Format) -> Diagnostic {
    let (wanted, keyword) = match format {
        Format::ICurry => ("ICurry", "IProg"),
        Format::FlatCurry => ("FlatCurry", "Prog"),
    };
    let Some(Ok((first, span))) = first_word(source) else {
        return Diagnostic::error(format!("expected {wanted}, but the file holds no term"))
            .at(source, Span::default());
    };
    let (found, note) = match first {
        "interface" => (
            "a Curry interface (.icurry)",
            "an interface holds no code: give the module's .curry, .fcy or .icy file".into(),
        ),
        "IProg" => ("ICurry", "rename the file to end in .icy".into()),
        "Prog" => ("FlatCurry", "rename the file to end in .fcy".into()),
        "module" | "import" => ("Curry source", "rename the file to end in .curry".into()),
        _ => (
            "something else",
            format!("{wanted} starts with `{keyword}`"),
        ),
    };
    Diagnostic::error(format!("expected {wanted}, but this is {found}"))
        .at(source, span)
        .with_note(note)
}

/// Text that has no first token is left to the lexer's own message.
fn holds_something_else(source: &Source, format: Format) -> bool {
    !matches!(
        (first_word(source), format),
        (Some(Ok(("IProg", _))), Format::ICurry)
            | (Some(Ok(("Prog", _))), Format::FlatCurry)
            | (Some(Err(_)), _)
    )
}

/// The first token that is no parenthesis; its text is empty unless it is a word.
fn first_word(source: &Source) -> Option<Result<(&str, Span), SyntaxError>> {
    let mut tokens = Lexer::new(&source.text, Span::new(0, source.text.len()));
    let first = tokens.find(|token| !matches!(token, Ok((_, Token::Punctuation('('), _))))?;
    Some(first.map(|(start, token, end)| match token {
        Token::Word(word) => (word, Span::new(start, end)),
        _ => ("", Span::new(start, end)),
    }))
}

/// The name in the last function header before a place, if that function is still open there.
fn enclosing_function(source: &Source, place: Span) -> Option<String> {
    let before = Span::new(0, place.range().start);
    let mut depth = 0_isize;
    let mut header: Option<(isize, Vec<String>)> = None;
    for (_, token, _) in Lexer::new(&source.text, before).map_while(Result::ok) {
        match (token, &mut header) {
            (Token::Word("IFunction" | "Func"), _) => header = Some((depth, Vec::new())),
            (Token::String(part), Some((_, name))) if name.len() < 2 => name.push(part.to_string()),
            (Token::Punctuation('(' | '['), _) => depth += 1,
            (Token::Punctuation(')' | ']'), _) => depth -= 1,
            _ => {}
        }
        header.take_if(|(opened_at, _)| depth < *opened_at);
    }
    let (_, name) = header.filter(|(_, name)| name.len() == 2)?;
    Some(name.join("."))
}

fn describe(token: &Token) -> String {
    match token {
        Token::Punctuation(mark) => format!("`{mark}`"),
        Token::Word(word) => format!("`{word:.40}`"),
        Token::Integer(_) => "an integer".into(),
        Token::Float(_) => "a float".into(),
        Token::Char(_) => "a character".into(),
        Token::String(_) => "a string".into(),
    }
}

/// The grammars call a kind of token by a phrase, such as "a string", and any other by its text.
fn alternatives(terminals: &[String]) -> String {
    let shown = terminals
        .iter()
        .map(|terminal| match terminal.trim_matches('"') {
            phrase if phrase.contains(' ') => phrase.to_owned(),
            text => format!("`{text}`"),
        });
    match &shown.collect::<Vec<_>>()[..] {
        [] => "the end of the file".into(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
