//! ICurry, the imperative form of a Curry module.

mod ast;
mod write;

pub use ast::*;
pub use write::Layout;
