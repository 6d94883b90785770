//! The pragmas at the start of a module that bear on how it is read.

use std::ops::Range;

use crate::lexer::{Kind, Lexer, inside_pragma};

/// One word of a pragma, and its place in the code.
pub struct Word<'a> {
    pub text: &'a str,
    pub place: Range<usize>,
}

/// The words of the pragmas that have one of these names.
fn words<'a>(code: &'a str, names: &[&str], separators: &[char]) -> Vec<Word<'a>> {
    let mut found = Vec::new();
    let mut lexer = Lexer::new(code, 0..code.len());
    while let token = lexer.next_token()
        && let Kind::Pragma(_) = token.kind
    {
        let (start, pragma) = (inside_pragma(token).start, &code[inside_pragma(token)]);
        let mut words = Vec::new();
        let mut rest = pragma.trim_start_matches(separators);
        while let Some(first) = rest.chars().next() {
            let quoted = ['"', '\'']
                .contains(&first)
                .then(|| rest[1..].split_once(first));
            let (text, after) = quoted
                .flatten()
                .unwrap_or_else(|| rest.split_at(rest.find(separators).unwrap_or(rest.len())));
            let offset = |tail: &str| start + pragma.len() - tail.len();
            words.push(Word {
                text,
                place: offset(rest)..offset(after),
            });
            rest = after.trim_start_matches(separators);
        }
        let is_wanted = |word: &Word| names.iter().any(|it| it.eq_ignore_ascii_case(word.text));
        if words.first().is_some_and(is_wanted) {
            found.extend(words.into_iter().skip(1));
        }
    }
    found
}

/// The options that the module gives the front end.
pub fn options(code: &str) -> Vec<Word<'_>> {
    words(
        code,
        &["OPTIONS_FRONTEND", "OPTIONS_CYMAKE"],
        &[' ', '\t', '\n'],
    )
}

pub fn has_conditionals(code: &str) -> bool {
    let extensions = words(code, &["LANGUAGE"], &[' ', '\t', '\n', ',']);
    extensions.iter().any(|word| word.text == "CPP")
        || options(code)
            .iter()
            .any(|word| ["--cpp", "-XCPP"].contains(&word.text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_leading_pragmas_count() {
        assert!(has_conditionals(
            "-- é\n{- {- -} -} {-# language Foo,CPP #-}"
        ));
        assert!(!has_conditionals(
            "-- {-# LANGUAGE CPP #-}\nmain = 1 {-# LANGUAGE CPP #-}"
        ));
    }

    #[test]
    fn options_may_be_quoted() {
        let code = "{-# OPTIONS_FRONTEND -F '--optF=a b' #-}\n{-# OPTIONS_CYMAKE -x#-}";
        let found = Vec::from_iter(
            options(code)
                .into_iter()
                .map(|it| (it.text, &code[it.place])),
        );
        assert_eq!(
            found,
            [("-F", "-F"), ("--optF=a b", "'--optF=a b'"), ("-x", "-x")]
        );
    }
}
