//! What in a module would go wrong without a word. These warnings are always shown.

use semver::Version;
use sprite_source::{Diagnostic, Span};

use super::preprocessor::{CURRYPP, Request};
use crate::curry::CurryModule;
use crate::curry::declarations::{self, Kind};
use crate::curry::outline::{self, Token};

/// The first version that keeps lazy patterns, and the first that has not been seen to misread.
const KEEPS_LAZY_PATTERNS: Version = Version::new(3, 1, 0);
const UNTRIED: Version = Version::new(3, 2, 0);

/// At most one of each kind. `version` is that of the front end, and is asked only if it matters.
pub fn warnings(module: &CurryModule, version: impl Fn() -> Option<Version>) -> Vec<Diagnostic> {
    let words = Vec::from_iter(outline::words(&module.code));
    let older_than = |limit: Version| version().filter(|version| *version < limit);
    let warn = |span, message: String, advice: &str| {
        Diagnostic::warning(message)
            .at(&module.source, span)
            .with_note(advice)
    };
    let lazy = strict_lazy_pattern(&module.code, &words).and_then(|span| {
        let version = older_than(KEEPS_LAZY_PATTERNS)?;
        let message = format!("front end {version} makes this lazy pattern strict");
        Some(warn(
            span,
            message,
            "match it with `let` or `where`, or use front end 3.1",
        ))
    });
    let float = misread_float(&module.code, &words).and_then(|(span, taken_for)| {
        let message = format!(
            "front end {} reads this number as {taken_for:e}",
            older_than(UNTRIED)?
        );
        Some(warn(
            span,
            message,
            "`read` on a string gets every number right",
        ))
    });
    let read = derived_infix_read(&module.code).and_then(|span| {
        let version = older_than(UNTRIED)?;
        let message =
            format!("the `Read` that front end {version} derives may not read what `Show` writes");
        Some(warn(
            span,
            message,
            "it wants brackets around an operand of this constructor that is an application",
        ))
    });
    let default = unprocessed_default_rule(&module.code, &words).map(|span| {
        let advice = format!(
            "it is an ordinary function unless the module starts with\n\
             {{-# OPTIONS_FRONTEND -F --pgmF={CURRYPP} --optF=defaultrules #-}}"
        );
        warn(
            span,
            "nothing will process this default rule".into(),
            &advice,
        )
    });
    [lazy, float, read, default].into_iter().flatten().collect()
}

fn starts_line(code: &str, word: &Token) -> bool {
    code[..word.start]
        .trim_end_matches([' ', '\t'])
        .ends_with('\n')
        || word.start == 0
}

/// A lazy pattern is kept only where it is the whole of a binding or of an alternative.
fn strict_lazy_pattern(code: &str, words: &[Token]) -> Option<Span> {
    let is_whole = |index: usize| {
        let mut depth = 0;
        let length = words[index + 1..].iter().position(|word| {
            depth += declarations::nesting(word);
            depth <= 0
        });
        let next = length.and_then(|length| words.get(index + length + 2));
        let previous = index.checked_sub(1).map_or("", |it| words[it].text);
        let opens_item = ["let", "where", "of", "do", "{", ";"].contains(&previous);
        (opens_item || starts_line(code, &words[index]))
            && next.is_some_and(|it| ["=", "->", "<-", "|"].contains(&it.text))
    };
    let is_on_variable = |index: usize| {
        let next = words.get(index + 1).map_or("", |it| it.text);
        next.starts_with(|c: char| c.is_lowercase() || c == '_')
            && words.get(index + 2).is_none_or(|it| it.text != "@")
    };
    let is_strict =
        |&index: &usize| words[index].text == "~" && !is_on_variable(index) && !is_whole(index);
    (0..words.len())
        .find(is_strict)
        .map(|index| words[index].span())
}

/// The front end computes a literal from its digits in floating point, rounding at each step.
fn as_the_front_end_reads(digits: &str, exponent: i64) -> f64 {
    let digits = digits.bytes().map(|digit| f64::from(digit - b'0'));
    let whole = digits.fold(0.0, |number, digit| 10.0 * number + digit);
    let (mut power, mut square, mut bits) = (1.0, 10.0, exponent.unsigned_abs());
    while bits > 0 {
        if bits % 2 == 1 {
            power *= square;
        }
        (square, bits) = (square * square, bits / 2);
    }
    if exponent < 0 {
        whole / power
    } else {
        whole * power
    }
}

fn digits_at_start(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    )
}

fn misread_float(code: &str, words: &[Token]) -> Option<(Span, f64)> {
    let misread = |start: usize| {
        let (whole, rest) = digits_at_start(&code[start..]);
        let fraction = rest
            .strip_prefix('.')
            .map(digits_at_start)
            .filter(|it| !it.0.is_empty());
        let (fraction, rest) = fraction.unwrap_or(("", rest));
        let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
            let after = digits_at_start(signed.strip_prefix(['+', '-']).unwrap_or(signed)).1;
            Some((
                signed[..signed.len() - after.len()].parse::<i32>().ok()?,
                after,
            ))
        });
        if fraction.is_empty() && exponent.is_none() {
            return None;
        }
        let (exponent, rest) = exponent.unwrap_or((0, rest));
        let span = Span::new(start, code.len() - rest.len());
        let shift = i64::from(exponent) - fraction.len() as i64;
        let taken_for = as_the_front_end_reads(&format!("{whole}{fraction}"), shift);
        (code[span.range()].parse() != Ok(taken_for)).then_some((span, taken_for))
    };
    let is_number = |word: &&Token| {
        let is_fraction = code[..word.start].strip_suffix('.');
        word.text.starts_with(|c: char| c.is_ascii_digit())
            && !is_fraction.is_some_and(|it| it.ends_with(|c: char| c.is_ascii_digit()))
    };
    words
        .iter()
        .filter(is_number)
        .find_map(|word| misread(word.start))
}

fn derived_infix_read(code: &str) -> Option<Span> {
    declarations::declarations(code)
        .iter()
        .find_map(|declaration| {
            let words = &declaration.words;
            let deriving = words.iter().position(|word| word.text == "deriving")?;
            words[deriving..]
                .iter()
                .find(|word| outline::unqualify(word.text).1 == "Read")?;
            let names = declaration.names();
            let is_constructor = |word: &Token| {
                names
                    .iter()
                    .any(|it| it.kind == Kind::Constructor && it.name == word.text)
            };
            let is_infix = |pair: &&[Token]| {
                is_constructor(&pair[1])
                    && (pair[0].text == "`" || pair[1].is_operator() && pair[0].text != "(")
            };
            Some(words.windows(2).find(is_infix)?[1].span())
        })
}

fn unprocessed_default_rule(code: &str, words: &[Token]) -> Option<Span> {
    const TARGETS: [&str; 3] = ["defaultrules", "foreigncode", "contracts"];
    let is_processed = Request::of(code).is_some_and(|request| {
        request.options.contains(&TARGETS[0])
            || !TARGETS.iter().any(|it| request.options.contains(it))
    });
    let is_rule = |word: &&Token| {
        word.text.ends_with("'default") && word.is_name() && starts_line(code, word)
    };
    // One that the module calls is meant as an ordinary function.
    let is_uncalled = |rule: &&Token| {
        words
            .iter()
            .all(|it| it.text != rule.text || starts_line(code, it))
    };
    let rule = words.iter().filter(is_rule).find(is_uncalled);
    rule.filter(|_| !is_processed).map(Token::span)
}

#[cfg(test)]
mod tests {
    use sprite_source::Source;

    use super::*;

    fn messages(code: &'static str, version: Version) -> String {
        let module = CurryModule::plain("M", Source::new("M.curry", code));
        let found = warnings(&module, || Some(version.clone()));
        found.into_iter().map(|it| it.message).collect()
    }

    const OLD: Version = Version::new(2, 0, 0);

    #[test]
    fn lazy_patterns_are_warned_of_where_they_become_strict() {
        for code in [
            "f ~(a, b) = 1",
            "f = \\ ~[a] -> 1",
            "f (Just ~(a, b)) = 1",
            "f = [1 | ~(a, b) <- g]",
        ] {
            assert!(messages(code, OLD).contains("lazy pattern"), "{code}");
            assert_eq!(messages(code, KEEPS_LAZY_PATTERNS), "");
        }
        for code in [
            "f = let ~(a, b) = g in 1",
            "f = case g of\n ~(P a) -> 1",
            "f ~a = a ~> \"~\"",
        ] {
            assert_eq!(messages(code, OLD), "", "{code}");
        }
    }

    #[test]
    fn only_floats_that_are_misread_are_warned_of() {
        assert!(messages("f = 1.0e25", OLD).ends_with("9.999999999999999e24"));
        assert!(messages("f = 4.9e-324", OLD).ends_with(" 0e0"));
        assert!(messages("f = 0.1234567890123456789", OLD).ends_with("1.234567890123457e-1"));
        let right =
            "f = [1..2] 3.141592653589793 6.02e23 1e-7 123456789012345678901234567890 x1e25";
        assert_eq!(messages(right, OLD), "");
    }

    #[test]
    fn a_derived_read_is_warned_of_with_an_infix_constructor() {
        assert!(messages("data T = A | T :+ T deriving (Show, Read)", OLD).contains("`Read`"));
        assert_eq!(
            messages(
                "data T = T :+ T deriving Show\ndata U = (:*) U U deriving Read",
                OLD
            ),
            ""
        );
    }

    #[test]
    fn a_default_rule_needs_its_preprocessor() {
        assert!(messages("f 1 = 1\nf'default _ = 0", OLD).contains("default rule"));
        let other = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts #-}\nf'default _ = 0";
        assert!(messages(other, OLD).contains("default rule"));
        assert_eq!(
            messages(
                "{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}\nf'default _ = 0",
                OLD
            ),
            ""
        );
        assert_eq!(messages("f x = f'default x\nf'default _ = 0", OLD), "");
    }
}
