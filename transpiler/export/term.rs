//! Data terms, printed as Haskell's `show` prints them. FlatCurry and AbstractCurry are such terms.

use std::fmt::{self, Display, Formatter, Write};

use sprite_formats::icurry::Name;
use sprite_formats::read::CONTROL_NAMES;
use sprite_syntax::tree::Text;

pub enum Term {
    /// A constructor and its arguments.
    Apply(&'static str, Vec<Term>),
    List(Vec<Term>),
    Tuple(Vec<Term>),
    Text(Text),
    /// The pair of a module and a name.
    Name(Name),
    Number(usize),
    /// A literal, as it is printed.
    Literal(String),
}

/// `term!(Var, 1)` is `Var 1`. An argument is anything that converts to a [`Term`].
macro_rules! term {
    ($constructor:ident $(, $argument:expr)* $(,)?) => {
        $crate::term::Term::Apply(stringify!($constructor), vec![$($argument.into()),*])
    };
}
pub(crate) use term;

impl Term {
    pub fn list<T: Into<Term>>(items: impl IntoIterator<Item = T>) -> Term {
        Term::List(items.into_iter().map(Into::into).collect())
    }

    pub fn pair(first: impl Into<Term>, second: impl Into<Term>) -> Term {
        Term::Tuple(vec![first.into(), second.into()])
    }

    pub fn visibility(is_public: bool) -> Term {
        Term::Apply(if is_public { "Public" } else { "Private" }, Vec::new())
    }

    pub fn integer(value: impl Display) -> Term {
        Term::Literal(value.to_string())
    }

    /// It has an exponent unless it lies from 0.1 up to ten million.
    pub fn float(value: f64) -> Term {
        let is_plain = value == 0.0 || (0.1..1e7).contains(&value.abs());
        Term::Literal(match format!("{value:e}") {
            _ if is_plain => format!("{value:?}"),
            text if value.is_infinite() => text.replace("inf", "Infinity"),
            text if text.contains('.') => text,
            text => text.replace('e', ".0e"),
        })
    }

    pub fn character(code: u32) -> Term {
        Term::Literal(fmt::from_fn(|out| quote(out, '\'', [code])).to_string())
    }

    pub fn string(codes: &[u32]) -> Term {
        Term::Literal(fmt::from_fn(|out| quote(out, '"', codes.iter().copied())).to_string())
    }

    fn needs_parentheses(&self) -> bool {
        match self {
            Term::Apply(_, arguments) => !arguments.is_empty(),
            Term::Literal(text) => text.starts_with('-'),
            _ => false,
        }
    }
}

impl From<usize> for Term {
    fn from(number: usize) -> Term {
        Term::Number(number)
    }
}

impl From<u32> for Term {
    fn from(number: u32) -> Term {
        Term::Number(number as usize)
    }
}

impl From<&Text> for Term {
    fn from(text: &Text) -> Term {
        Term::Text(text.clone())
    }
}

impl From<&Name> for Term {
    fn from(name: &Name) -> Term {
        Term::Name(name.clone())
    }
}

impl From<Vec<Term>> for Term {
    fn from(items: Vec<Term>) -> Term {
        Term::List(items)
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Term::Apply(constructor, arguments) => {
                out.write_str(constructor)?;
                for argument in arguments {
                    let is_enclosed = argument.needs_parentheses();
                    out.write_str(if is_enclosed { " (" } else { " " })?;
                    argument.fmt(out)?;
                    out.write_str(if is_enclosed { ")" } else { "" })?;
                }
                Ok(())
            }
            Term::List(items) => row(out, "[", items, "]"),
            Term::Tuple(items) => row(out, "(", items, ")"),
            Term::Text(text) => quote_text(out, text),
            Term::Name(Name { module, name }) => {
                out.write_char('(')?;
                quote_text(out, module)?;
                out.write_char(',')?;
                quote_text(out, name)?;
                out.write_char(')')
            }
            Term::Number(number) => number.fmt(out),
            Term::Literal(text) => out.write_str(text),
        }
    }
}

fn row(out: &mut Formatter, open: &str, items: &[Term], close: &str) -> fmt::Result {
    out.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        out.write_str(if index == 0 { "" } else { "," })?;
        item.fmt(out)?;
    }
    out.write_str(close)
}

fn quote_text(out: &mut Formatter, text: &str) -> fmt::Result {
    let is_plain = |it: u8| it.is_ascii_graphic() && it != b'"' && it != b'\\';
    match text.bytes().all(is_plain) {
        true => ["\"", text, "\""]
            .iter()
            .try_for_each(|it| out.write_str(it)),
        false => quote(out, '"', text.chars().map(u32::from)),
    }
}

fn quote(out: &mut Formatter, mark: char, codes: impl IntoIterator<Item = u32>) -> fmt::Result {
    const SHIFT_OUT: u32 = 14;
    const DELETE: u32 = 127;
    out.write_char(mark)?;
    let mut previous = 0;
    for code in codes {
        match char::from_u32(code) {
            // `\&` ends an escape that this character would continue.
            Some(digit @ '0'..='9') if previous > DELETE => write!(out, "\\&{digit}"),
            Some('H') if previous == SHIFT_OUT => out.write_str("\\&H"),
            Some(special) if special == mark || special == '\\' => write!(out, "\\{special}"),
            Some(plain @ ' '..='~') => out.write_char(plain),
            Some('\x07'..='\r') => write!(out, "\\{}", &"abtnvfr"[code as usize - 7..][..1]),
            Some('\0'..' ') => write!(out, "\\{}", CONTROL_NAMES[code as usize]),
            _ if code == DELETE => out.write_str("\\DEL"),
            _ => write!(out, "\\{code}"),
        }?;
        previous = code;
    }
    out.write_char(mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_have_an_exponent_when_small_or_large() {
        let floats = Term::list([0.0, 0.1, 0.05, 1e7, 9999999.0, -2.5e-3].map(Term::float));
        assert_eq!(
            floats.to_string(),
            "[0.0,0.1,5.0e-2,1.0e7,9999999.0,-2.5e-3]"
        );
    }

    #[test]
    fn an_escape_does_not_run_into_the_next_character() {
        let codes = Vec::from_iter("λ1\x0EH\x01\n\"'\x7F".chars().map(u32::from));
        let shown = term!(S, Term::string(&codes), Term::integer(-1));
        assert_eq!(shown.to_string(), r#"S "\955\&1\SO\&H\SOH\n\"'\DEL" (-1)"#);
    }
}
