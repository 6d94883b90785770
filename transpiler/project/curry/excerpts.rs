//! Declarations as text for a reader: from a source as they stand, and from an interface tidied.

use super::declarations::{Declaration, defined_by, nesting, signed, split};
use super::outline::{Token, unqualify, width};

fn line_start(code: &str, offset: usize) -> usize {
    code[..offset].rfind('\n').map_or(0, |it| it + 1)
}

/// The words as they stand, with their indentation and the comment on their last line.
fn as_written(code: &str, words: &[Token]) -> String {
    let (start, end) = (words[0].start, words[words.len() - 1].end());
    let indent = width(&code[line_start(code, start)..start]);
    let rest = code[end..].lines().next().unwrap_or_default();
    let comment = Some(rest).filter(|it| it.trim_start().starts_with("--"));
    let text = &code[start..end];
    format!("{:indent$}{text}{}\n", "", comment.unwrap_or_default())
}

/// The lines of comment right above a word.
fn comment_above(code: &str, word: &Token) -> String {
    let lines = code[..line_start(code, word.start)].lines().rev();
    let is_comment = |line: &&str| line.trim_start().starts_with("--");
    let mut comment = Vec::from_iter(lines.take_while(is_comment));
    comment.retain(|line| line.contains(|it: char| it != '-' && !it.is_whitespace()));
    comment
        .iter()
        .rfold(String::new(), |all, it| all + it + "\n")
}

/// On one line, without qualifiers, arities and kinds, which a source would not have.
fn tidied(code: &str, words: &[Token]) -> String {
    let mut text = String::new();
    let (mut rest, mut end) = (words, words.first().map_or(0, |it| it.start));
    while let [word, after @ ..] = rest {
        let (mut shown, mut length) = (word, 1);
        if let [name, mark, kind @ ..] = after
            && [word.text, mark.text] == ["(", "::"]
            && name.is_name()
        {
            let mut depth = 1;
            let close = kind.iter().position(|it| {
                depth += nesting(it);
                depth == 0
            });
            (shown, length) = (name, close.map_or(rest.len(), |it| it + 4));
        }
        let is_arity =
            word.text.parse::<usize>().is_ok() && after.first().is_some_and(|it| it.text == "::");
        if !is_arity {
            text += if code[end..word.start].is_empty() {
                ""
            } else {
                " "
            };
            text += unqualify(shown.text).1;
        }
        end = rest[length - 1].end();
        rest = &rest[length..];
    }
    text.replace("[Char]", "String")
}

impl<'a> Declaration<'a> {
    pub fn line(&self) -> usize {
        self.code[..self.words[0].start].matches('\n').count() + 1
    }

    /// With the comment above it.
    pub fn as_written(&self) -> String {
        comment_above(self.code, &self.words[0]) + &as_written(self.code, &self.words)
    }

    pub fn comment(&self) -> String {
        comment_above(self.code, &self.words[0])
    }

    /// A class without its default rules, and with only those methods that are wanted.
    pub fn class_as_written(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let (head, body) = split(&self.words, &["where", "{"]);
        let mut text = self.comment() + as_written(self.code, head).trim_end();
        text += if body.is_empty() { "\n" } else { " where\n" };
        let column = |it: &Token| width(&self.code[line_start(self.code, it.start)..it.start]);
        let is_between = |it: &Token| [";", "{", "}"].contains(&it.text);
        for part in body.split(is_between) {
            for item in part.chunk_by(|_, next| column(next) > column(&part[0])) {
                if signed(item).is_some_and(|names| names.into_iter().any(&is_wanted)) {
                    text += &(comment_above(self.code, &item[0]) + &as_written(self.code, item));
                }
            }
        }
        text
    }

    /// What an interface's declaration exports. An instance is given by its head.
    pub fn tidied(&self) -> String {
        let hidden = self.hidden_members();
        let is_hidden = |name: &str| hidden.contains(&unqualify(name).1);
        let (head, body) = split(&self.words, &["{", "="]);
        match self.words[0].text {
            "instance" => tidied(self.code, head) + "\n",
            "class" => {
                let items = body.split(|it| [";", "}"].contains(&it.text));
                let methods = items.filter(|it| signed(it).is_some_and(|it| !is_hidden(it[0])));
                let lines = methods.map(|it| format!("  {}\n", tidied(self.code, it)));
                let lines = String::from_iter(lines);
                let keyword = if lines.is_empty() { "" } else { " where" };
                format!("{}{keyword}\n{lines}", tidied(self.code, head))
            }
            "data" | "newtype" => {
                let mut text = tidied(self.code, head);
                let alternatives = body.split(|it| it.text == "|");
                let shown = alternatives
                    .filter(|it| defined_by(split(it, &["{"]).0).is_some_and(|it| !is_hidden(it)));
                for (index, alternative) in shown.enumerate() {
                    text += if index == 0 { " = " } else { " | " };
                    text += &tidied(self.code, alternative);
                }
                text + "\n"
            }
            _ => tidied(self.code, &self.words) + "\n",
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::curry::declarations::declarations;

    #[test]
    fn an_interface_reads_like_a_source() {
        let code = "interface M where {
infixl 6 `N.op`;
class Prelude.Functor a => (C :: * -> *) a {
  pure :: b -> a b;
  (<*) 2 :: a b ->
    a c;
  secret :: a b
} {-# HIDING secret #-};
data (D :: (* -> *) -> *) a
  = D1 { x :: [Prelude.Char] }
  | D2 {-# HIDING D2 #-};
(Prelude..) 3 :: a;
instance Prelude.Data D {
  (===) 2
}
}";
        let text = String::from_iter(declarations(code).iter().map(|it| it.tidied()));
        let expected = "infixl 6 `op`
class Functor a => C a where
  pure :: b -> a b
  (<*) :: a b -> a c
data D a = D1 { x :: String }
(.) :: a
instance Data D
";
        assert_eq!(text, expected);
    }

    #[test]
    fn a_class_keeps_its_comments_and_loses_its_rules() {
        let code = "------\n-- Of C.\nclass C a where\n  -- Of m.\n  m :: a\n    -> a -- same\n  \
                    m x = x\n  n :: a\n";
        let text = declarations(code)[0].class_as_written(|it| it == "m");
        let expected = "-- Of C.\nclass C a where\n  -- Of m.\n  m :: a\n    -> a -- same\n";
        assert_eq!(text, expected);
    }
}
