//! The names that `let` defines at the prompt.

use sprite_syntax::{tokens, typed};

/// A `let` without its `in`. It is put around each later expression that needs it.
#[derive(Clone)]
pub struct Definition {
    /// With the keyword.
    pub text: String,
    pub names: Vec<String>,
}

/// Whether a line is a definition, and not an expression.
pub fn is_definition(line: &str) -> bool {
    typed::definition(line, 0..line.len()).tree.is_some()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|it| &text[it.span.range()])
}

/// The definitions that an expression needs, the oldest first. Each hides those before it.
pub fn needed_by<'a>(expression: &str, definitions: &'a [Definition]) -> Vec<&'a str> {
    let mut wanted = Vec::from_iter(words(expression));
    let mut needed = Vec::new();
    for definition in definitions.iter().rev() {
        let defines = |word: &&str| definition.names.iter().any(|name| name == word);
        if wanted.iter().any(defines) {
            wanted.extend(words(&definition.text));
            wanted.retain(|word| !defines(word));
            needed.insert(0, &*definition.text);
        }
    }
    needed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_let_with_its_in_is_an_expression() {
        for line in [
            "let x = 1",
            "let a = let b = 1 in b",
            "let {a = (let b = 1 in b)}",
        ] {
            assert!(is_definition(line), "{line}");
        }
        for line in [
            "let x = 1 in x",
            "letter",
            "f (let x = 1)",
            "do let x = 1",
            "",
        ] {
            assert!(!is_definition(line), "{line}");
        }
    }

    #[test]
    fn only_what_is_needed_is_put_around_an_expression() {
        let all = ["let a = 1", "let b = a", "let a = 2", "let c = 3"].map(|text| Definition {
            text: text.into(),
            names: vec![text[4..5].into()],
        });
        assert_eq!(needed_by("a + 1", &all), ["let a = 2"]);
        assert_eq!(needed_by("b", &all), ["let a = 1", "let b = a"]);
    }
}
