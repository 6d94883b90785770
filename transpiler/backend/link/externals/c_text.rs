//! What the linker reads of a C file: the functions that it defines, and the constructors it builds.

use std::fmt::Write;
use std::ops::Range;

use logos::Logos;
use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_source::Span;

use crate::foreign::ForeignKind;

/// One `SP_FUNCTION(name, arity)`, or the same with another macro that defines an external.
#[derive(Clone, Copy)]
pub struct Header {
    pub arity: usize,
    pub kind: ForeignKind,
    pub span: Span,
}

/// One `SP_CONSTRUCT(name, field...)`, `SP_TUPLE(size, field...)` or `SP_HANDLE(...)`.
pub struct Construction {
    pub c_name: String,
    pub fields: usize,
    pub span: Span,
}

#[derive(Default)]
pub struct Contents {
    /// By C name.
    pub headers: FxHashMap<String, Header>,
    pub constructions: Vec<Construction>,
}

/// What stands before a tuple's size in its C name.
pub const TUPLE: &str = "tuple_";

pub fn c_name(name: &Name) -> String {
    let mut c_name = String::new();
    for byte in format!("{}_{}", name.module.replace('.', "_"), name.name).bytes() {
        if byte.is_ascii_alphanumeric() || byte == b'_' {
            c_name.push(byte.into());
        } else {
            write!(c_name, "_{byte:02x}").expect("a string takes any text");
        }
    }
    c_name
}

/// Enough of C to pass over comments and literals.
#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\n\r]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum CToken {
    #[regex(r"[A-Za-z0-9_]+")]
    Word,
    #[regex(r#""([^"\\\n]|\\(.|\n))*""#)]
    #[regex(r"'([^'\\\n]|\\.)+'")]
    Literal,
}

pub fn defines_externals(c_text: &str) -> bool {
    !Contents::of(c_text).headers.is_empty()
}

/// The commas between a call's arguments, from the tokens after its opening bracket.
fn count_commas<'a>(tokens: impl Iterator<Item = &'a str>) -> usize {
    let (mut depth, mut commas) = (0, 0);
    for token in tokens {
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => break,
            ")" | "]" | "}" => depth -= 1,
            "," if depth == 0 => commas += 1,
            _ => {}
        }
    }
    commas
}

impl Contents {
    pub fn of(c_text: &str) -> Contents {
        let mut contents = Contents::default();
        if !c_text.contains("SP_FUNCTION") && !c_text.contains("SP_ACTION") {
            return contents;
        }
        let lexer = CToken::lexer(c_text).spanned();
        let places: Vec<Range<usize>> = lexer.map(|(_, place)| place).collect();
        let tokens: Vec<&str> = places.iter().map(|it| &c_text[it.clone()]).collect();
        for start in 0..tokens.len() {
            let span = |last: usize| Span::new(places[start].start, places[start + last].end);
            let mut build = |c_name: String, fields: Option<usize>| {
                contents.constructions.push(Construction {
                    c_name,
                    fields: fields
                        .unwrap_or_else(|| count_commas(tokens[start + 2..].iter().copied())),
                    span: span(2),
                });
            };
            match tokens[start..] {
                ["SP_CONSTRUCT", "(", name, ..] => build(name.into(), None),
                ["SP_TUPLE", "(", size, ..] => build(format!("{TUPLE}{size}"), None),
                ["SP_HANDLE", "(", _, ..] => build(c_name(&Builtin::Handle.into()), Some(1)),
                [keyword, "(", name, ",", arity, ")", ..] => {
                    if let (Some(kind), Ok(arity)) = (ForeignKind::of_macro(keyword), arity.parse())
                    {
                        let span = span(5);
                        contents
                            .headers
                            .insert(name.into(), Header { arity, kind, span });
                    }
                }
                _ => {}
            }
        }
        contents
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn c_names() {
        assert_eq!(
            c_name(&Name::new("Data.Maths", "gcd'")),
            "Data_Maths_gcd_27"
        );
        assert_eq!(c_name(&Name::new("M", "<.ä_")), "M__3c_2e_c3_a4_");
    }

    #[test]
    fn comments_and_literals_define_nothing() {
        let found = Contents::of(
            r#"/* SP_FUNCTION(M_a, 1) **/ // SP_FUNCTION(M_b, 1)
               char quote = '"', *text = "\"SP_FUNCTION(M_c, 1) /*"; int half = 1 / 2; // größe
               SP_ACTION ( M_d , /* arity */
                 2 ) { return sp_unit(); }"#,
        );
        let found: Vec<_> = (found.headers.iter())
            .map(|(name, h)| (&**name, h.arity, h.kind.is_action()))
            .collect();
        assert_eq!(found, [("M_d", 2, true)]);
    }

    #[test]
    fn fields_are_counted_outside_brackets() {
        let found = Contents::of(
            "SP_FUNCTION(M_f, 0) { return SP_TUPLE(2, SP_CONSTRUCT(M_A), f(',', (int[]){1, 2})); }",
        );
        let found: Vec<_> = found
            .constructions
            .iter()
            .map(|it| (&*it.c_name, it.fields))
            .collect();
        assert_eq!(found, [("tuple_2", 2), ("M_A", 0)]);
    }
}
