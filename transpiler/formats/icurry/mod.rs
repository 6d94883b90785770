//! ICurry, the imperative form of a Curry module.

mod ast;
pub mod pretty;
mod walk;
mod write;

pub use ast::*;
pub use write::{Indices, write};
