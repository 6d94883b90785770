//! The names that `let` defines at the prompt.

use sprite_project::curry::declarations::{declarations, defined_by, nesting, split};
use sprite_project::curry::outline;
use sprite_project::curry::outline::Token;

/// A `let` without its `in`. It is put around each later expression that needs it.
#[derive(Clone)]
pub struct Definition {
    /// With the keyword.
    pub text: String,
    pub names: Vec<String>,
}

/// Whether a line is a definition, and not an expression.
pub fn is_definition(line: &str) -> bool {
    let (mut depth, mut open) = (0, 0);
    for word in outline::words(line) {
        depth += nesting(&word);
        match word.text {
            "let" if depth == 0 => open += 1,
            "in" if depth == 0 => open -= 1,
            _ => {}
        }
        if open <= 0 {
            return false;
        }
    }
    open > 0
}

/// The names that the left side of a rule or of a pattern binds.
fn bound_by<'a>(left: &[Token<'a>]) -> Vec<&'a str> {
    let is_variable = |name: &&str| name.starts_with(char::is_lowercase) && *name != "free";
    let is_operator = |name: &str| name.starts_with(outline::is_symbol) && !name.starts_with(':');
    let is_rule = left.first().is_some_and(Token::is_name)
        && left.iter().all(|it| it.text != "free")
        && left.get(1).is_none_or(|it| it.text != "@");
    match defined_by(left) {
        Some(name) if is_operator(name) || is_rule && is_variable(&name) => vec![name],
        _ => left.iter().map(|it| it.text).filter(is_variable).collect(),
    }
}

impl Definition {
    pub fn new(text: &str) -> Definition {
        let body = text["let".len()..].trim_start();
        let braced = match body.starts_with('{') && !body.starts_with("{-") {
            true => body.into(),
            false => format!("{{{body}\n}}"),
        };
        let mut names = Vec::new();
        for declaration in declarations(&braced).iter().filter(|it| !it.is_signature()) {
            let left = split(&declaration.words, &["=", "|"]).0;
            names.extend(bound_by(left).into_iter().map(String::from));
            // Without braces, what follows one of these belongs to it.
            let opens_block =
                |it: &[Token]| ["where", "do", "of"].contains(&it[0].text) && it[1].text != "{";
            if declaration.words.windows(2).any(opens_block) {
                break;
            }
        }
        names.dedup();
        Definition {
            text: text.into(),
            names,
        }
    }

    /// An expression that uses all its names, so that none of their types is ambiguous.
    pub fn trial(&self) -> String {
        let pair = |rest, name: &String| format!("(({name}), {rest})");
        let names = self.names.iter().rfold("()".into(), pair);
        format!("{}\nin {names}", self.text)
    }
}

/// The definitions that an expression needs, the oldest first. Each hides those before it.
pub fn needed_by(expression: &str, definitions: &[Definition]) -> Vec<String> {
    let mut wanted = Vec::from_iter(outline::words(expression).map(|it| it.text));
    let mut needed = Vec::new();
    for definition in definitions.iter().rev() {
        let defines = |word: &&str| definition.names.iter().any(|name| name == word);
        if wanted.iter().any(defines) {
            wanted.extend(outline::words(&definition.text).map(|it| it.text));
            wanted.retain(|word| !defines(word));
            needed.insert(0, definition.text.clone());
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
    fn the_names_of_rules_and_patterns() {
        for (text, names) in [
            ("let f 0 = 1; f n | n > 0 = n", "f"),
            ("let { g :: Int; g = 1; h = g }", "g h"),
            ("let a <+> b = a -- both", "<+>"),
            ("let (<+>) a b = a", "<+>"),
            ("let a `on` b = a", "on"),
            ("let (a, [b]) = e", "a b"),
            ("let x : xs = e", "x xs"),
            ("let Just y = e", "y"),
            ("let all@(z : _) = e", "all z"),
            ("let x, y free", "x y"),
            ("let f = a where a = b; b = 1", "f"),
        ] {
            assert_eq!(Definition::new(text).names.join(" "), names, "{text}");
        }
    }

    #[test]
    fn only_what_is_needed_is_put_around_an_expression() {
        let all = ["let a = 1", "let b = a", "let a = 2", "let c = 3"].map(Definition::new);
        assert_eq!(needed_by("a + 1", &all), ["let a = 2"]);
        assert_eq!(needed_by("b", &all), ["let a = 1", "let b = a"]);
    }
}
