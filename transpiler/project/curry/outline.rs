//! Just enough of Curry's lexical syntax to find a module's name, imports and body without the front end.

use sprite_source::Span;

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.end())
    }

    pub fn is_name(&self) -> bool {
        self.text.starts_with(char::is_alphabetic)
    }

    pub fn is_operator(&self) -> bool {
        self.text.ends_with(is_symbol) && !self.text.starts_with(['"', '\''])
    }
}

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

pub fn is_symbol(character: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(character)
}

/// The qualifier of a name or an operator, and the rest.
pub fn unqualify(name: &str) -> (Option<&str>, &str) {
    let mut bare = name;
    while let Some((_, rest)) = bare.split_once('.')
        && !bare.starts_with(is_symbol)
        && !rest.is_empty()
    {
        bare = rest;
    }
    (name[..name.len() - bare.len()].strip_suffix('.'), bare)
}

/// Like [`tokens`], but an operator is one, with its qualifier.
pub fn words(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut tokens = tokens(text).peekable();
    std::iter::from_fn(move || {
        let mut word = tokens.next()?;
        while let Some(next) = tokens.next_if(|next| {
            let qualifies = next.text == "." && word.text.starts_with(char::is_uppercase);
            next.start == word.end() && next.is_operator() && (word.is_operator() || qualifies)
        }) {
            word.text = &text[word.start..next.end()];
        }
        Some(word)
    })
}

/// Names with their qualifiers, literals, and other characters one by one.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = skip_blanks(&text[end..]);
        let start = text.len() - rest.len();
        end = start + token_length(rest)?;
        Some(Token {
            text: &text[start..end],
            start,
        })
    })
}

/// What follows the comment that the text starts with, if it does.
fn skip_comment(text: &str) -> Option<&str> {
    if text.starts_with("--") {
        return Some(text.trim_start_matches(|c| c != '\n'));
    }
    let (mut rest, mut depth) = (text.strip_prefix("{-")?, 1);
    while depth > 0 && !rest.is_empty() {
        let length = match rest.as_bytes() {
            [b'{', b'-', ..] | [b'-', b'}', ..] => {
                depth += if rest.starts_with('{') { 1 } else { -1 };
                2
            }
            _ => rest.ceil_char_boundary(1),
        };
        rest = &rest[length..];
    }
    Some(rest)
}

fn skip_blanks(text: &str) -> &str {
    let mut rest = text.trim_start();
    while let Some(after) = skip_comment(rest) {
        rest = after.trim_start();
    }
    rest
}

fn token_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let mut later = text.char_indices().skip(1);
    let end = match first {
        '"' | '\'' => loop {
            match later.next() {
                Some((_, '\\')) => drop(later.next()),
                Some((at, last)) if last == first || last == '\n' => break Some(at + 1),
                Some(_) => {}
                None => break None,
            }
        },
        _ if is_name_character(first) => later.find_map(|(at, character)| {
            let qualifies = character == '.' && text[at + 1..].starts_with(char::is_alphabetic);
            (!is_name_character(character) && !qualifies).then_some(at)
        }),
        _ => Some(first.len_utf8()),
    };
    Some(end.unwrap_or(text.len()))
}

/// What is inside each pragma before the first token, and where that starts.
pub fn leading_pragmas(code: &str) -> Vec<(usize, &str)> {
    let mut pragmas = Vec::new();
    let mut rest = code.trim_start();
    while let Some(after) = skip_comment(rest) {
        let comment = &rest[..rest.len() - after.len()];
        let inside = comment
            .strip_prefix("{-#")
            .and_then(|it| it.strip_suffix("#-}"));
        pragmas.extend(inside.map(|it| (code.len() - rest.len() + "{-#".len(), it)));
        rest = after.trim_start();
    }
    pragmas
}

/// A string literal of Curry.
pub fn literal(text: &str) -> String {
    let escaped = |character: char| match character {
        ' '..='~' if !matches!(character, '"' | '\\') => character.to_string(),
        _ => format!("\\{}\\&", u32::from(character)),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

pub struct Outline {
    /// From the module header, if there is one.
    pub name: Option<(String, Span)>,
    pub imports: Vec<(String, Span)>,
}

impl Outline {
    pub fn of(code: &str) -> Outline {
        let mut outline = Outline {
            name: None,
            imports: Vec::new(),
        };
        let first = code.len() - skip_blanks(code).len();
        let mut tokens = tokens(code)
            .filter(|token| token.text != "qualified")
            .peekable();
        while let Some(keyword) = tokens.next() {
            let name = tokens.peek().filter(|token| token.is_name());
            let name = || name.map(|name| (name.text.to_owned(), name.span()));
            match keyword.text {
                "module" if keyword.start == first => outline.name = name(),
                "import" => outline.imports.extend(name()),
                _ => {}
            }
        }
        outline
    }
}

/// Where the declarations of a module or an interface lie.
pub struct Body {
    pub start: usize,
    pub end: usize,
    /// The width of what is before each declaration on its line.
    pub indent: usize,
    pub has_braces: bool,
}

impl Body {
    pub fn of(code: &str) -> Body {
        let mut tokens = tokens(code);
        // `interface` is no keyword, so a module without a header may start with a function of that name.
        let start = Vec::from_iter(self::tokens(code).take(3).map(|token| token.text));
        if matches!(start[..], ["module", ..] | ["interface", _, "where"]) {
            tokens.find(|token| token.text == "where");
        }
        let (start, end, has_braces) = match tokens.next() {
            Some(brace) if brace.text == "{" => (
                brace.end(),
                tokens.last().map_or(code.len(), |last| last.start),
                true,
            ),
            Some(first) => (first.start, code.len(), false),
            None => {
                return Body {
                    start: code.len(),
                    end: code.len(),
                    indent: 0,
                    has_braces: false,
                };
            }
        };
        let before = code[..start].rsplit('\n').next().unwrap_or_default();
        let indent = if has_braces { 0 } else { width(before) };
        Body {
            start,
            end,
            indent,
            has_braces,
        }
    }
}

pub fn next_tab_stop(column: usize) -> usize {
    (column + 1).next_multiple_of(TAB_STOP)
}

/// The column after a character, as the front end counts.
pub fn advance(column: usize, character: char) -> usize {
    if character == '\t' {
        next_tab_stop(column)
    } else {
        column + 1
    }
}

pub fn width(text: &str) -> usize {
    text.chars().fold(0, advance)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(text: &str) -> (Option<String>, Vec<String>) {
        let Outline { name, imports } = Outline::of(text);
        assert!(
            imports
                .iter()
                .all(|(name, span)| text[span.range()] == *name)
        );
        (
            name.map(|name| name.0),
            imports.into_iter().map(|import| import.0).collect(),
        )
    }

    #[test]
    fn comments_and_literals_hide_imports() {
        let text = r#"{-# LANGUAGE CPP #-} -- import A
            module X.Y (module Z) where {- {- -} import B -}
            import qualified Z as Q; import Data.List(nub)
            f' = ['"', '\''] ++ "\" import C""#;
        let imports = vec!["Z".into(), "Data.List".into()];
        assert_eq!(outline(text), (Some("X.Y".into()), imports));
    }

    #[test]
    fn cut_off_text_ends_the_scan() {
        for text in ["import", "{- é", "\"é\\", "'", "a."] {
            assert_eq!(outline(text), (None, vec![]));
        }
    }
}
