//! The line on which a function is defined, found by skimming its module.

use rustc_hash::FxHashMap;
use sprite_formats::icurry::Name;
use sprite_formats::mangling::{Owner, SourceName};

use super::CurryModule;
use super::declarations::{Declaration, Kind, declarations};
use super::outline::{Token, unqualify};

struct Skim<'a> {
    code: &'a str,
    line_starts: Vec<usize>,
    declarations: Vec<Declaration<'a>>,
    /// The declarations of each function, type and class, signatures included.
    by_name: FxHashMap<(&'a str, bool), Vec<usize>>,
}

impl<'a> Skim<'a> {
    fn of(code: &'a str) -> Self {
        let (declarations, mut by_name) = (declarations(code), FxHashMap::<_, Vec<_>>::default());
        for (index, declaration) in declarations.iter().enumerate() {
            for declared in declaration.names() {
                let key = (declared.name, declared.kind == Kind::Function);
                by_name.entry(key).or_default().push(index);
            }
        }
        let later_lines = code.match_indices('\n').map(|(at, _)| at + 1);
        Self {
            code,
            line_starts: [0].into_iter().chain(later_lines).collect(),
            declarations,
            by_name,
        }
    }

    fn line(&self, word: &Token) -> usize {
        self.line_starts
            .partition_point(|&start| start <= word.start)
    }

    fn named(&self, name: &'a str, is_function: bool) -> impl Iterator<Item = &Declaration<'a>> {
        let indices = self.by_name.get(&(name, is_function)).into_iter().flatten();
        indices.map(|&index| &self.declarations[index])
    }

    /// A derived instance is placed at its type.
    fn instance(&self, class: &str, data: &'a str) -> Option<&Declaration<'a>> {
        let is_it = |declaration: &&Declaration| {
            let mut head = declaration.words.iter().take_while(|it| it.text != "where");
            declaration.words[0].text == "instance"
                && declaration
                    .subject()
                    .is_some_and(|it| unqualify(it).1 == class)
                && head.any(|it| {
                    unqualify(it.text).1 == data || it.text == data.get(..1).unwrap_or("")
                })
        };
        self.declarations
            .iter()
            .find(is_it)
            .or_else(|| self.named(data, false).next())
    }

    /// Where the first rule for a local function or a method is, among these words.
    fn rule<'w>(&self, words: &'w [Token<'a>], name: &str) -> Option<&'w [Token<'a>]> {
        let starts_rule = |&index: &usize| {
            let (before, word) = (&words[index - 1], &words[index]);
            let opens = ["where", "let", ";", "{"].contains(&before.text)
                || self.code[before.end()..word.start].contains('\n');
            let line = words[index..]
                .iter()
                .take_while(|it| self.line(it) == self.line(word));
            let mut left = line.take_while(|it| !["=", "|", "::"].contains(&it.text));
            let is_operator = !name.starts_with(|it: char| it.is_alphabetic() || it == '_');
            opens
                && words.get(index + 1).is_some_and(|it| it.text != "::")
                && (word.text == name || is_operator && left.any(|it| it.text == name))
        };
        let is_defined = |&index: &usize| {
            let mut marks = words[index..]
                .iter()
                .filter(|it| ["=", "|", "where", "let", "::", "->"].contains(&it.text));
            marks.next().is_some_and(|it| ["=", "|"].contains(&it.text))
        };
        let start = (1..words.len()).filter(starts_rule).find(is_defined)?;
        Some(&words[start..])
    }

    fn line_of(&self, name: &SourceName<'a>) -> Option<usize> {
        let (rules, method) = match name.owner {
            Owner::Module => {
                let rules = self
                    .named(name.declaration, true)
                    .filter(|it| !it.is_signature());
                (Vec::from_iter(rules), None)
            }
            Owner::Class(class) => (
                Vec::from_iter(self.named(class, false)),
                Some(name.declaration),
            ),
            Owner::Instance(class, data) => (
                Vec::from_iter(self.instance(class, data)),
                Some(name.declaration),
            ),
        };
        let mut candidates = Vec::from_iter(rules.iter().map(|it| &it.words[..]));
        for inner in method.iter().chain(&name.locals) {
            if let Some(rule) = candidates.iter().find_map(|words| self.rule(words, inner)) {
                candidates = vec![rule];
            }
        }
        Some(self.line(&candidates.first()?[0]))
    }
}

/// `FILE:LINE` for each of the functions that is found in a source.
pub fn of_functions<'n>(
    names: impl Iterator<Item = &'n Name>,
    source_of: impl Fn(&str) -> Option<CurryModule>,
) -> FxHashMap<Name, String> {
    let mut by_module = FxHashMap::<_, Vec<_>>::default();
    names.for_each(|name| by_module.entry(&name.module).or_default().push(name));
    let mut places = FxHashMap::default();
    for (module, names) in by_module {
        let Some(module) = source_of(module) else {
            continue;
        };
        let (skim, path) = (Skim::of(&module.code), module.shown_path());
        places.extend(names.into_iter().filter_map(|name| {
            let line = skim.line_of(&SourceName::of(&name.name))?;
            Some((name.clone(), format!("{path}:{line}")))
        }));
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_function_is_placed_at_its_first_rule() {
        let skim = Skim::of(
            "data T = T { size :: Int } deriving Eq
f :: Int -> Int
f 0 = 0
f n =
    go n
  where go :: Int -> Int
        go m = (\\x -> x) m
instance Ord T where
  compare _ _ = EQ
  _ <= _ = True
class C a where
  m :: a -> a
  m x = x
instance C [a] where m = id",
        );
        for (name, line) in [
            ("size", 1),
            ("_impl#==#Prelude.Eq#M.T", 1),
            ("f_CASE0", 3),
            ("f.go.4._#lambda2", 7),
            ("_impl#<=#Prelude.Ord#M.T", 10),
            ("_impl#max#Prelude.Ord#M.T", 8),
            ("_def#m#M.C", 13),
            ("_impl#m#M.C#[]", 14),
        ] {
            assert_eq!(skim.line_of(&SourceName::of(name)), Some(line), "{name}");
        }
        assert_eq!(skim.line_of(&SourceName::of("absent")), None);
    }
}
