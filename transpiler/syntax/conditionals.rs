//! Conditional compilation: `#if`, `#ifdef`, `#ifndef`, `#elif`, `#else`, `#endif`, `#define` and
//! `#undef`, over macros that are numbers.

use std::collections::BTreeMap;

use sprite_source::Span;

use crate::fault::{Fault, Problem};
use crate::{blanks, pragmas};

#[derive(Clone, Debug, Hash)]
pub struct Macros {
    values: BTreeMap<String, u64>,
    /// Whether a module has conditionals without asking for them.
    are_everywhere: bool,
}

impl Default for Macros {
    /// Has `__SPRITE__`, which is 100 times the major version plus the minor.
    fn default() -> Macros {
        let number = |text: &str| text.parse::<u64>().expect("cargo's versions are numbers");
        let version =
            100 * number(env!("CARGO_PKG_VERSION_MAJOR")) + number(env!("CARGO_PKG_VERSION_MINOR"));
        Macros {
            values: BTreeMap::from([("__SPRITE__".into(), version)]),
            are_everywhere: false,
        }
    }
}

impl Macros {
    /// Takes `NAME`, which is 1, or `NAME=NUMBER`. Any other definition is for C alone.
    pub fn define(&mut self, definition: &str) {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        if let (Some(name), Some(value)) = (identifier(name), number(value)) {
            self.values.insert(name.into(), value);
        }
    }

    pub fn apply_everywhere(&mut self) {
        self.are_everywhere = true;
    }

    /// As options of an external front end.
    pub fn options(&self) -> impl Iterator<Item = String> {
        self.values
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
            .values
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
        Some(self.values.contains_key(identifier(name)?))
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
    span: Span,
    is_on: bool,
    /// Whether no later branch can be on.
    is_settled: bool,
    has_else: bool,
}

struct Resolver {
    macros: Macros,
    open: Vec<Open>,
}

impl Resolver {
    fn is_on(&self) -> bool {
        self.open.last().is_none_or(|it| it.is_on)
    }

    /// `directive` is the line from after its `#`.
    fn obey(&mut self, directive: &str, span: Span) -> Result<(), Problem> {
        let (keyword, rest) = directive
            .split_once(char::is_whitespace)
            .unwrap_or((directive, ""));
        let (rest, is_on) = (rest.trim(), self.is_on());
        let holds = match keyword {
            "if" | "elif" => self.macros.holds(rest),
            "ifdef" | "ifndef" => {
                (self.macros.is_defined(rest)).map(|it| it == (keyword == "ifdef"))
            }
            "else" | "endif" => rest.is_empty().then_some(true),
            "define" | "undef" => return self.set(keyword, rest).ok_or(Problem::BadDirective),
            _ => None,
        };
        let holds = holds.ok_or(Problem::BadDirective)?;
        match keyword {
            "endif" => _ = self.open.pop().ok_or(Problem::StrayDirective)?,
            "elif" | "else" => {
                let branch = self.open.last_mut().filter(|it| !it.has_else);
                let branch = branch.ok_or(Problem::StrayDirective)?;
                branch.is_on = holds && !branch.is_settled;
                branch.is_settled |= holds;
                branch.has_else = keyword == "else";
            }
            _ => self.open.push(Open {
                span,
                is_on: is_on && holds,
                is_settled: !is_on || holds,
                has_else: false,
            }),
        }
        Ok(())
    }

    /// Gives nothing for a `#define` or an `#undef` that is malformed.
    fn set(&mut self, keyword: &str, rest: &str) -> Option<()> {
        let is_on = self.is_on();
        if keyword == "define" {
            let (name, value) = rest.split_once(char::is_whitespace)?;
            let definition = (identifier(name)?.into(), number(value)?);
            self.macros.values.extend(is_on.then_some(definition));
        } else {
            let name = identifier(rest)?;
            self.macros
                .values
                .retain(|known, _| !is_on || known != name);
        }
        Some(())
    }
}

/// The code with blanks for the directives and for the branches that are off, if the module asks for
/// conditional compilation; and otherwise as it is.
pub fn resolve(code: &str, macros: &Macros) -> Result<String, Fault> {
    if !macros.are_everywhere && !pragmas::has_conditionals(code) {
        return Ok(code.into());
    }
    let (mut macros, open) = (macros.clone(), Vec::new());
    let options = pragmas::options(code);
    for definition in options.iter().filter_map(|it| it.text.strip_prefix("-D")) {
        macros.define(definition);
    }
    let (mut resolver, mut lines, mut start) = (Resolver { macros, open }, Vec::new(), 0);
    for line in code.split('\n') {
        let span = Span::new(start, start + line.len());
        start += line.len() + 1;
        let directive = line.trim().strip_prefix('#');
        if let Some(directive) = directive {
            (resolver.obey(directive, span)).map_err(|problem| Fault { span, problem })?;
        }
        let is_kept = directive.is_none() && resolver.is_on();
        lines.push(if is_kept { line.into() } else { blanks(line) });
    }
    match resolver.open.pop() {
        Some(Open { span, .. }) => Err(Fault {
            span,
            problem: Problem::OpenConditional,
        }),
        None => Ok(lines.join("\n")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lines that are on, of a text with `;` for its line ends.
    fn kept(text: &str) -> Result<String, Problem> {
        let code = format!("{{-# LANGUAGE CPP #-}}\n{}", text.replace(';', "\n"));
        let mut macros = Macros::default();
        ["N=3", "ON", "TEXT=a"]
            .iter()
            .for_each(|it| macros.define(it));
        let resolved = resolve(&code, &macros).map_err(|it| it.problem)?;
        assert_eq!(resolved.len(), code.len());
        Ok(resolved.lines().skip(1).map(str::trim).collect())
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
            assert_eq!(kept(text).as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn wrong_directives_are_faults() {
        for (text, problem) in [
            ("#ifdef A", Problem::OpenConditional),
            ("#endif", Problem::StrayDirective),
            ("#if A;#endif", Problem::BadDirective),
            ("#include <a>", Problem::BadDirective),
            ("#ifdef A;#else;#else;#endif", Problem::StrayDirective),
        ] {
            assert_eq!(kept(text), Err(problem), "{text}");
        }
    }
}
