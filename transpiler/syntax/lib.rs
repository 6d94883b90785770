//! The first part of the front end: from the text of a Curry module to its [tree].
//!
//! | step | does |
//! |---|---|
//! | [`literate`], [`conditionals`] | blank out prose, and the branches of `#if` that are off. What is left is the *code*, in which all else keeps its offset |
//! | `lexer/` | tokens, each with its column |
//! | `parser/` | the tree. It applies the layout rule as it goes |
//!
//! Parsing never fails: what is faulty becomes an *invalid* node, beside a [`Fault`]. It knows no
//! names, so it tells no variable from a constructor, and leaves a row of operators flat.

pub mod conditionals;
mod declared;
mod fault;
pub mod interface;
mod lexer;
pub mod literate;
mod parser;
pub mod pragmas;
pub mod tree;
mod wording;

pub use fault::{Fault, Found, Problem};
pub use lexer::{Keyword, Kind, Token, is_in_identifier, is_symbol, string_literal, tokens, width};
pub use parser::{MAX_NESTING, Parsed, parse_interface, parse_module, typed};
pub use wording::{about_tabs, aligned};

/// As many blanks as the text has bytes.
pub fn blanks(text: &str) -> String {
    " ".repeat(text.len())
}
