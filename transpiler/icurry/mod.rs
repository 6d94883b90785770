//! ICurry, the imperative form of a Curry module.

mod ast;

pub use ast::*;
