//! Conditional compilation, as the front end has it: `#if`, `#ifdef`, `#ifndef`, `#elif`, `#else`,
//! `#endif`, `#define` and `#undef`, over macros that are numbers. We must know which branches are
//! on to know what a module imports.

use std::collections::BTreeMap;

use super::{blanks, pragmas};

#[derive(Clone, Debug, Hash)]
pub struct Macros(BTreeMap<String, u64>);

impl Default for Macros {
    /// Has `__SPRITE__`, which is 100 times the major version plus the minor.
    fn default() -> Macros {
        let number = |text: &str| text.parse::<u64>().expect("cargo's versions are numbers");
        let version =
            100 * number(env!("CARGO_PKG_VERSION_MAJOR")) + number(env!("CARGO_PKG_VERSION_MINOR"));
        Macros(BTreeMap::from([("__SPRITE__".into(), version)]))
    }
}

impl Macros {
    /// Takes `NAME`, which is 1, or `NAME=NUMBER`. Any other definition is for C alone.
    pub fn define(&mut self, definition: &str) {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        if let (Some(name), Some(value)) = (identifier(name), number(value)) {
            self.0.insert(name.into(), value);
        }
    }

    /// As options of the front end.
    pub fn options(&self) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .map(|(name, value)| format!("-D{name}={value}"))
    }

    fn holds(&self, condition: &str) -> Option<bool> {
        for (start, wanted) in [("defined(", true), ("!defined(", false)] {
            if let Some(rest) = condition.strip_prefix(start) {
                return Some(self.is_defined(rest.strip_suffix(')')?)? == wanted);
            }
        }
        let (name, rest) = condition.split_at(condition.find(['<', '>', '=', '!'])?);
        let (operator, value) = rest.split_at(rest.find(|c| !"<>=!".contains(c))?);
        let order = self
            .0
            .get(identifier(name)?)
            .unwrap_or(&0)
            .cmp(&number(value)?);
        Some(match operator {
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            "==" => order.is_eq(),
            "!=" => order.is_ne(),
            ">=" => order.is_ge(),
            ">" => order.is_gt(),
            _ => return None,
        })
    }

    fn is_defined(&self, name: &str) -> Option<bool> {
        Some(self.0.contains_key(identifier(name)?))
    }
}

fn identifier(text: &str) -> Option<&str> {
    let text = text.trim();
    let starts = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (starts && text.chars().all(|c| c.is_alphanumeric() || c == '_')).then_some(text)
}

fn number(text: &str) -> Option<u64> {
    let text = text.trim();
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// One `#if` whose `#endif` is still to come.
struct Open {
    is_on: bool,
    /// Whether no later branch can be on.
    is_settled: bool,
    has_else: bool,
}

/// The code with blanks for the directives and for the branches that are off. `None` if the module
/// does not ask for this, or if a directive is wrong, which the front end then reports.
pub fn resolve(code: &str, macros: &Macros) -> Option<String> {
    if !pragmas::has_conditionals(code) {
        return None;
    }
    let mut macros = macros.clone();
    let options = pragmas::options(code);
    for definition in options.iter().filter_map(|it| it.text.strip_prefix("-D")) {
        macros.define(definition);
    }
    let (mut lines, mut open) = (Vec::new(), Vec::<Open>::new());
    for line in code.split('\n') {
        let is_on = open.last().is_none_or(|it| it.is_on);
        let Some(directive) = line.trim().strip_prefix('#') else {
            lines.push(if is_on { line.into() } else { blanks(line) });
            continue;
        };
        lines.push(blanks(line));
        let (keyword, rest) = directive
            .split_once(char::is_whitespace)
            .unwrap_or((directive, ""));
        let rest = rest.trim();
        match keyword {
            "if" | "ifdef" | "ifndef" => {
                let holds = match keyword {
                    "if" => macros.holds(rest)?,
                    _ => macros.is_defined(rest)? == (keyword == "ifdef"),
                };
                open.push(Open {
                    is_on: is_on && holds,
                    is_settled: !is_on || holds,
                    has_else: false,
                });
            }
            "elif" | "else" => {
                let holds = if keyword == "elif" {
                    macros.holds(rest)?
                } else {
                    rest.is_empty().then_some(true)?
                };
                let branch = open.last_mut().filter(|it| !it.has_else)?;
                branch.is_on = holds && !branch.is_settled;
                branch.is_settled |= holds;
                branch.has_else = keyword == "else";
            }
            "endif" if rest.is_empty() => _ = open.pop()?,
            "define" => {
                let (name, value) = rest.split_once(char::is_whitespace)?;
                let definition = (identifier(name)?.into(), number(value)?);
                macros.0.extend(is_on.then_some(definition));
            }
            "undef" => {
                let name = identifier(rest)?;
                macros.0.retain(|known, _| !is_on || known != name);
            }
            _ => return None,
        }
    }
    open.is_empty().then(|| lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lines that are on, of a text with `;` for its line ends.
    fn kept(text: &str) -> Option<String> {
        let code = format!("{{-# LANGUAGE CPP #-}}\n{}", text.replace(';', "\n"));
        let mut macros = Macros::default();
        ["N=3", "ON", "TEXT=a"]
            .iter()
            .for_each(|it| macros.define(it));
        let resolved = resolve(&code, &macros)?;
        assert_eq!(resolved.len(), code.len());
        Some(resolved.lines().skip(1).map(str::trim).collect())
    }

    #[test]
    fn the_first_branch_that_holds_is_on() {
        for (text, expected) in [
            ("#ifdef __SPRITE__;a;#else;b;#endif;c", "ac"),
            (
                "#if N<3;a;#elif  N >= 3;b;#elif ON == 1;c;#else;d;#endif",
                "b",
            ),
            ("#ifndef ON;#if N != 0;a;#else;b;#endif;#else;c;#endif", "c"),
            (
                "#if defined( TEXT );a;#elif !defined(X);b;#endif;#if X > 0;c;#endif",
                "b",
            ),
            (
                "#ifdef X;#define Y 1;#undef N;#endif;#undef ON;#define Z 2;#if Z == 2;a;#endif",
                "a",
            ),
            (
                "#ifdef X;#define Y 1;#endif;#undef ON;#ifdef Y;a;#elif ON > 0;b;#endif",
                "",
            ),
        ] {
            assert_eq!(kept(text).as_deref(), Some(expected), "{text}");
        }
    }

    #[test]
    fn wrong_directives_are_left_to_the_front_end() {
        for text in [
            "#ifdef A",
            "#endif",
            "#if A;#endif",
            "#include <a>",
            "#ifdef A;#else;#else;#endif",
        ] {
            assert_eq!(kept(text), None, "{text}");
        }
    }
}
