//! What the user called a function that the front end, or the translation to ICurry, has named.
//!
//! | in ICurry | declaration | inside it |
//! |---|---|---|
//! | `f_CASE0` | `f` | |
//! | `f.go.12._#lambda3` | `f` | `go`, a lambda |
//! | `_impl#show#Prelude.Show#M.T` | `show`, of the instance for `T` | |

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner<'a> {
    Module,
    /// A default method, and its class.
    Class(&'a str),
    /// A method, its class and its type.
    Instance(&'a str, &'a str),
}

#[derive(Debug, PartialEq, Eq)]
pub struct SourceName<'a> {
    pub declaration: &'a str,
    pub owner: Owner<'a>,
    /// The local functions around it, itself included, outermost first.
    pub locals: Vec<&'a str>,
    /// Whether it is only a part of the function so named, with arguments of its own.
    pub is_part: bool,
}

pub const LAMBDA: &str = "<lambda>";
pub const PATTERN: &str = "<pattern>";

fn is_symbol(character: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(character)
}

fn without_lifting(name: &str) -> Option<&str> {
    let digits = name.trim_end_matches('\'');
    let stem = digits.trim_end_matches(|it: char| it.is_ascii_digit());
    let marks = ["_CASE", "_COMPLEXCASE", "_LET", "_FREE"].into_iter();
    let whole = marks.into_iter().find_map(|mark| stem.strip_suffix(mark))?;
    (stem != digits && !whole.is_empty()).then_some(whole)
}

/// The first name of `f.go.12` or `+++.go.12`, and what follows the dot.
fn first_name(text: &str) -> (&str, &str) {
    let end = match text.find(|it| !is_symbol(it)) {
        Some(0) => text.find('.'),
        Some(end) => text[..end].rfind('.'),
        None => None,
    };
    end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}

/// The last name of `M.T#0##.go.12`, up to the first `#` or local name, and the local names.
fn type_name(text: &str) -> (&str, &str) {
    let is_local = |&(at, _): &(usize, &str)| !text[at + 1..].starts_with(char::is_uppercase);
    let end = text.match_indices('.').find(is_local).map(|(at, _)| at);
    let (name, locals) = end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]));
    let name = name.split('#').next().unwrap_or(name);
    (name.rsplit('.').next().unwrap_or(name), locals)
}

/// A method may have `#` in its own name, but is followed by a module's.
fn method(text: &str) -> Option<(&str, &str)> {
    let is_end =
        |&(at, _): &(usize, &str)| at > 0 && text[at + 1..].starts_with(char::is_uppercase);
    let (end, _) = text.match_indices('#').find(is_end)?;
    Some((&text[..end], &text[end + 1..]))
}

fn of_class(name: &str) -> Option<(&str, Owner<'_>, &str)> {
    if let Some(rest) = name.strip_prefix("_def#") {
        let (method, rest) = method(rest)?;
        let (class, locals) = type_name(rest);
        return Some((method, Owner::Class(class), locals));
    }
    let (method, rest) = method(name.strip_prefix("_impl#")?)?;
    let (class, rest) = rest.split_once('#')?;
    let (data, locals) = type_name(rest);
    Some((method, Owner::Instance(type_name(class).0, data), locals))
}

impl<'a> SourceName<'a> {
    pub fn of(name: &'a str) -> Self {
        if let Some(whole) = without_lifting(name) {
            return Self {
                is_part: true,
                ..Self::of(whole)
            };
        }
        let (declaration, owner, mut rest) = of_class(name).unwrap_or_else(|| {
            let (declaration, rest) = first_name(name);
            (declaration, Owner::Module, rest)
        });
        // Dictionaries, and the variants of a goal, have a `#` in their names.
        let mut is_part = !declaration.starts_with(is_symbol) && declaration.contains('#');
        let mut locals = Vec::new();
        while !rest.is_empty() {
            let local;
            (local, rest) = first_name(rest);
            let shown = match local.strip_prefix("_#") {
                Some(made) if made.starts_with("lambda") => LAMBDA,
                Some(made) if made.starts_with("sel") => PATTERN,
                Some(_) => {
                    is_part = true;
                    continue;
                }
                None if local.bytes().all(|it| it.is_ascii_digit()) => continue,
                None => local,
            };
            if locals.last() == Some(&LAMBDA) {
                locals.pop();
            }
            locals.push(shown);
        }
        Self {
            declaration,
            owner,
            locals,
            is_part,
        }
    }

    pub fn is_anonymous(&self) -> bool {
        matches!(self.locals.last(), Some(&(LAMBDA | PATTERN)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_both_front_ends() {
        let show = Owner::Instance("Show", "T");
        for (name, declaration, owner, locals, is_part) in [
            ("f'", "f'", Owner::Module, &[][..], false),
            (".", ".", Owner::Module, &[], false),
            ("f_CASE0_LET12", "f", Owner::Module, &[], true),
            ("my_LET", "my_LET", Owner::Module, &[], false),
            (
                "f.go.12._#lambda3._#lambda4",
                "f",
                Owner::Module,
                &["go", LAMBDA],
                false,
            ),
            ("f.+++.7", "f", Owner::Module, &["+++"], false),
            ("<.>._#selFP2#x", "<.>", Owner::Module, &[PATTERN], false),
            (
                "_impl#show#Prelude.Show#A.B.T.go.3",
                "show",
                show,
                &["go"],
                false,
            ),
            ("_impl#<#>#Prelude.Show#M.T#0##", "<#>", show, &[], false),
            (
                "_impl#m#M.C#[]_CASE1",
                "m",
                Owner::Instance("C", "[]"),
                &[],
                true,
            ),
            (
                "_def#m#M.C._#lambda1",
                "m",
                Owner::Class("C"),
                &[LAMBDA],
                false,
            ),
        ] {
            let locals = locals.to_vec();
            assert_eq!(
                SourceName::of(name),
                SourceName {
                    declaration,
                    owner,
                    locals,
                    is_part
                }
            );
        }
        assert!(SourceName::of("_inst#Prelude.Eq#M.T").is_part);
    }
}
