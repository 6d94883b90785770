//! The names that a Curry module or an interface (`.icurry`) declares, found without the front end.
//!
//! This only skims: it must also serve for a module that the front end has refused.

use super::outline::{self, Body, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Methods and record labels too.
    Function,
    Constructor,
    Type,
    Class,
}

#[derive(Clone, Copy, Debug)]
pub struct Declared<'a> {
    /// Without its qualifier.
    pub name: &'a str,
    pub kind: Kind,
    /// The type of a constructor or a label, or the class of a method.
    pub owner: Option<&'a str>,
}

/// One declaration at the top of a module.
pub struct Declaration<'a> {
    pub code: &'a str,
    /// At least one.
    pub words: Vec<Token<'a>>,
}

/// The names that an interface exports.
pub fn exports(interface: &str) -> Vec<Declared<'_>> {
    let all = declarations(interface);
    all.iter().flat_map(Declaration::exported_names).collect()
}

pub fn declarations(code: &str) -> Vec<Declaration<'_>> {
    let body = Body::of(code);
    let mut groups = vec![Vec::new()];
    let (mut depth, mut previous_end) = (0, body.start);
    for word in outline::words(&code[..body.end]).skip_while(|word| word.start < body.start) {
        let indent = code[previous_end..word.start].rsplit_once('\n');
        let is_outdented = indent.is_some_and(|(_, blanks)| outline::width(blanks) <= body.indent);
        previous_end = word.end();
        depth += nesting(&word);
        match body.has_braces {
            true if depth == 0 && word.text == ";" => groups.push(Vec::new()),
            false if is_outdented => groups.push(vec![word]),
            _ => groups.last_mut().expect("there is a first").push(word),
        }
    }
    let groups = groups.into_iter().filter(|words| !words.is_empty());
    groups.map(|words| Declaration { code, words }).collect()
}

impl<'a> Declaration<'a> {
    pub fn names(&self) -> Vec<Declared<'a>> {
        let mut names = Vec::new();
        let mut add = |found: Vec<&'a str>, kind, owner| {
            let bare = found.into_iter().map(|name| outline::unqualify(name).1);
            names.extend(bare.map(|name| Declared { name, kind, owner }));
        };
        let rest = &self.words[1..];
        match self.words[0].text {
            "import" | "instance" | "hiding" | "default" | "infix" | "infixl" | "infixr" => {}
            "external" => add(
                Vec::from_iter(rest.get(1).map(|it| it.text)),
                Kind::Type,
                None,
            ),
            "type" => add(Vec::from_iter(subject(rest)), Kind::Type, None),
            "class" => {
                let (head, methods) = split(rest, &["where", "{"]);
                let class = subject(head);
                add(Vec::from_iter(class), Kind::Class, None);
                add(self.with_signatures(methods), Kind::Function, class);
            }
            "data" | "newtype" => {
                let (head, mut rest) = split(split(rest, &["deriving"]).0, &["="]);
                let owner = subject(head);
                add(Vec::from_iter(owner), Kind::Type, None);
                while !rest.is_empty() {
                    let alternative;
                    (alternative, rest) = split(rest, &["|"]);
                    let (head, fields) = split(alternative, &["{"]);
                    add(Vec::from_iter(defined_by(head)), Kind::Constructor, owner);
                    add(self.with_signatures(fields), Kind::Function, owner);
                }
            }
            _ => match signed(&self.words) {
                Some(functions) => add(functions, Kind::Function, None),
                None => {
                    let left = split(&self.words, &["=", "|"]).0;
                    add(Vec::from_iter(defined_by(left)), Kind::Function, None);
                }
            },
        }
        names
    }

    pub fn is_signature(&self) -> bool {
        signed(&self.words).is_some()
    }

    /// The type or the class that it declares, with its qualifier.
    pub fn subject(&self) -> Option<&'a str> {
        let head = without_context(split(&self.words[1..], &["where", "{", "="]).0);
        Some(head.iter().find(|word| word.is_name())?.text)
    }

    /// An interface lists all members of a type or a class, and then these, which are not exported.
    pub fn hidden_members(&self) -> Vec<&'a str> {
        let after = &self.code[self.words[self.words.len() - 1].end()..];
        let pragma = after.trim_start().strip_prefix("{-# HIDING");
        let hidden = pragma
            .and_then(|it| it.split_once("#-}"))
            .map_or("", |it| it.0);
        outline::words(hidden).map(|word| word.text).collect()
    }

    pub fn exported_names(&self) -> Vec<Declared<'a>> {
        let (mut names, hidden) = (self.names(), self.hidden_members());
        names.retain(|it| it.owner.is_none() || !hidden.contains(&it.name));
        names
    }

    /// The names with a signature among a record's fields or a class's methods.
    fn with_signatures(&self, items: &[Token<'a>]) -> Vec<&'a str> {
        let starts_item = |&index: &usize| {
            items[..index].last().is_none_or(|previous| {
                let gap = &self.code[previous.end()..items[index].start];
                ["{", ";", ","].contains(&previous.text) || gap.contains('\n')
            })
        };
        let starts = (0..items.len()).filter(starts_item);
        starts
            .filter_map(|start| signed(&items[start..]))
            .flatten()
            .collect()
    }
}

pub fn nesting(word: &Token) -> isize {
    match word.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The words that no bracket encloses, opening brackets included, each with its index.
fn outermost<'a, 'w>(words: &'w [Token<'a>]) -> impl Iterator<Item = (usize, &'w Token<'a>)> {
    let mut depth = 0;
    words.iter().enumerate().filter(move |(_, word)| {
        let is_outside = depth == 0;
        depth += nesting(word);
        is_outside
    })
}

/// What comes before the first of `marks` outside brackets, and what comes after it.
pub fn split<'a, 'w>(words: &'w [Token<'a>], marks: &[&str]) -> (&'w [Token<'a>], &'w [Token<'a>]) {
    match outermost(words).find(|(_, word)| marks.contains(&word.text)) {
        Some((index, _)) => (&words[..index], &words[index + 1..]),
        None => (words, &[]),
    }
}

fn without_context<'a, 'w>(words: &'w [Token<'a>]) -> &'w [Token<'a>] {
    match split(words, &["=>"]) {
        (all, []) => all,
        (_, rest) => rest,
    }
}

/// The `C` of `Eq a => C a`, or of `(C :: * -> *) a`.
fn subject<'a>(head: &[Token<'a>]) -> Option<&'a str> {
    let name = without_context(head).iter().find(|word| word.is_name())?;
    Some(outline::unqualify(name.text).1)
}

/// The `f` of `f x y` or ``x `f` y``, or the `+` of `(+) x y` or `x + y`.
pub fn defined_by<'a>(left: &[Token<'a>]) -> Option<&'a str> {
    let left = without_context(left);
    let infix = outermost(left).find_map(|(index, word)| match word.text {
        "`" => left.get(index + 1),
        "@" | "~" => None,
        _ => word.is_operator().then_some(word),
    });
    let prefix = || {
        left.iter()
            .find(|word| word.is_name() || word.is_operator())
    };
    Some(infix.or_else(prefix)?.text)
}

/// The names of a signature `f, (+) :: ...`. An interface has an arity after the name.
pub fn signed<'a>(mut words: &[Token<'a>]) -> Option<Vec<&'a str>> {
    let mut names = Vec::new();
    loop {
        let (name, rest) = match words {
            [open, name, close, rest @ ..] if [open.text, close.text] == ["(", ")"] => (name, rest),
            [name, rest @ ..] => (name, rest),
            [] => return None,
        };
        names.push(name.text);
        let has_arity = rest.first()?.text.parse::<usize>().is_ok();
        match rest[usize::from(has_arity)..].split_first()? {
            (mark, _) if mark.text == "::" => return Some(names),
            (mark, rest) if mark.text == "," => words = rest,
            _ => return None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exported(code: &str, kind: Kind) -> String {
        let declarations = declarations(code);
        let all = declarations.iter().flat_map(Declaration::exported_names);
        let mut names = Vec::from_iter(all.filter(|it| it.kind == kind).map(|it| it.name));
        names.dedup();
        names.join(" ")
    }

    #[test]
    fn the_names_of_a_module() {
        let code = "module M (f) where
  import Data.List (nub)
  infixl 5 +++
  data T a = A { x :: a, y :: Int } | a :+ [a] | Int `B` (a, a)
    | (:*) Int deriving Eq
  newtype N = N (Int -> Int)
  type S = Int
  external data X
  class Eq a => C a where
    m :: a -> a
    n, (<+>) :: a
  instance C Int where m local = local
  f, g :: Int
  h z@(Just _) | z == z = let a = 1; b = 2 in a
    where inner = 1
  xs +++ _ = xs
  a `on` b = a";
        assert_eq!(exported(code, Kind::Function), "x y m n <+> f g h +++ on");
        assert_eq!(exported(code, Kind::Constructor), "A :+ B :* N");
        assert_eq!(exported(code, Kind::Type), "T N S X");
        assert_eq!(exported(code, Kind::Class), "C");
    }

    #[test]
    fn the_names_of_an_interface() {
        let code = "interface M where {
import Prelude;
class Prelude.Functor a => (C :: * -> *) a {
  pure :: b -> a b;
  (<*) 2 :: a b -> a c -> a b
};
data D = D1 | D2 {-# HIDING D2 #-};
data Prelude.Maybe a
  = Nothing
  | Just a;
Data.List.nub 1 :: [a] -> [a];
(Prelude..) 3 :: a;
instance Prelude.Data D {
  (===) 2
};
hiding data H
}";
        assert_eq!(exported(code, Kind::Function), "pure <* nub .");
        assert_eq!(exported(code, Kind::Constructor), "D1 Nothing Just");
        assert_eq!(exported(code, Kind::Type), "D Maybe");
        assert_eq!(exported(code, Kind::Class), "C");
    }

    #[test]
    fn text_that_is_cut_off_anywhere_is_skimmed() {
        let code =
            "module M where { data T = é `A` B { x :: (a } ; class C where { (+), f 1 :: a }}";
        for (end, _) in code.char_indices() {
            assert!("T".starts_with(&exported(&code[..end], Kind::Type)));
        }
    }
}
