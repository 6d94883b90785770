//! Reads the terms of `.icy` and `.fcy` files.
//!
//! Both are Haskell data terms. Each tool parenthesises and escapes them in its own way, and either
//! grammar takes any of those ways.

mod explain;
mod lexer;
mod literal;
mod syntax_error;

use lalrpop_util::lalrpop_mod;
use lexer::{Lexer, Token};
pub use literal::CONTROL_NAMES;
use sprite_source::{Diagnostic, Source, Span};
use syntax_error::SyntaxError;

use crate::{flatcurry, icurry};

lalrpop_mod!(
    #[allow(clippy::all)]
    icurry_grammar,
    "/icurry.rs"
);
lalrpop_mod!(
    #[allow(clippy::all)]
    flatcurry_grammar,
    "/flatcurry.rs"
);

/// The deepest term that is read. Each element of a list or string literal is one level.
pub const MAX_NESTING: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    ICurry,
    FlatCurry,
}

pub fn icurry(source: &Source) -> Result<icurry::Module, Diagnostic> {
    let whole = Span::new(0, source.text.len());
    icurry_grammar::ModuleParser::new()
        .parse(Lexer::new(&source.text, whole))
        .map(|module| *module)
        .map_err(|error| explain::explain(error, source, Format::ICurry))
}

pub fn flatcurry(source: &Source) -> Result<flatcurry::Module, Diagnostic> {
    let whole = Span::new(0, source.text.len());
    flatcurry_grammar::ModuleParser::new()
        .parse(Lexer::new(&source.text, whole))
        .map_err(|error| explain::explain(error, source, Format::FlatCurry))
}

/// The values of the string literals in a term, as far as it can be read.
pub fn strings(text: &str) -> impl Iterator<Item = std::sync::Arc<str>> {
    Lexer::new(text, Span::new(0, text.len()))
        .map_while(Result::ok)
        .filter_map(|(_, token, _)| match token {
            Token::String(string) => Some(string),
            _ => None,
        })
}

/// Large values cross the parser's stack in boxes, which keeps every slot of that stack small.
#[allow(clippy::vec_box)]
fn unboxed<T>(items: Vec<Box<T>>) -> Vec<T> {
    items.into_iter().map(|item| *item).collect()
}
