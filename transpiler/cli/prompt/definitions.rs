//! The names that `let` defines at the prompt.
//!
//! A `let` is put around each later expression that needs it, so that its variables stand for one value
//! there. It is therefore checked in the newest scope. If an entry defines one of its words again, it must
//! not notice: the word gets an *alias* in the `let`, and the scope gives that the word's old meaning.

use sprite_syntax::tree::Text;
use sprite_syntax::typed;

use super::piece::words;

/// A `let` without its `in`.
#[derive(Clone)]
pub struct Definition {
    /// With the keyword.
    pub text: String,
    /// As they are written.
    names: Vec<Text>,
    /// Each word that has an alias, with that.
    pub aliases: Vec<(Text, Text)>,
}

/// The oldest first. Each hides those before it.
#[derive(Clone, Default)]
pub struct Definitions(Vec<Definition>);

/// Whether a line is a definition, and not an expression.
pub fn is_definition(line: &str) -> bool {
    typed::definition(line, 0..line.len()).tree.is_some()
}

/// The alias of a word that this module defines again. No text can spell it.
pub fn alias(word: &str, module: &str) -> Text {
    format!("{word} (before {module})").into()
}

pub fn is_alias(name: &str) -> bool {
    name.contains(' ')
}

impl Definition {
    fn spelling<'a>(&'a self, word: &'a str) -> &'a str {
        let alias = self.aliases.iter().find(|it| *it.0 == *word);
        alias.map_or(word, |it| &it.1)
    }

    fn defines(&self, name: &str) -> bool {
        self.names.iter().any(|it| self.spelling(it) == name)
    }
}

impl Definitions {
    pub fn push(&mut self, text: &str, names: Vec<Text>) {
        self.0.push(Definition {
            text: text.into(),
            names,
            aliases: Vec::new(),
        });
    }

    /// Those that no entry hides.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let all = self.0.iter();
        let all = all.flat_map(|it| it.names.iter().map(|name| it.spelling(name)));
        all.filter(|it| !is_alias(it))
    }

    pub fn of(&self, name: &str) -> Option<&Definition> {
        self.0.iter().rfind(|it| it.defines(name))
    }

    /// Those that a text with these words needs.
    pub fn needed_by<'a>(
        &'a self,
        wanted: impl IntoIterator<Item = &'a str>,
    ) -> Vec<&'a Definition> {
        let (mut wanted, mut needed) = (Vec::from_iter(wanted), Vec::new());
        for definition in self.0.iter().rev() {
            if wanted.iter().any(|it| definition.defines(it)) {
                wanted.extend(words(&definition.text).map(|it| definition.spelling(it)));
                wanted.retain(|it| !definition.defines(it));
                needed.insert(0, definition);
            }
        }
        needed
    }

    /// Gives the word its alias wherever it has none yet. Returns that, if any has the word.
    pub fn rename(&mut self, word: &Text, module: &str) -> Option<Text> {
        let (alias, mut is_used) = (alias(word, module), false);
        for definition in &mut self.0 {
            if words(&definition.text).any(|it| definition.spelling(it) == &**word) {
                definition.aliases.push((word.clone(), alias.clone()));
                is_used = true;
            }
        }
        is_used.then_some(alias)
    }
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
        let mut all = Definitions::default();
        for text in ["let a = 1", "let b = a", "let a = 2", "let c = 3"] {
            all.push(text, vec![text[4..5].into()]);
        }
        let needed = |text| Vec::from_iter(all.needed_by(words(text)).iter().map(|it| &*it.text));
        assert_eq!(needed("a + 1"), ["let a = 2"]);
        assert_eq!(needed("b"), ["let a = 1", "let b = a"]);
    }
}
