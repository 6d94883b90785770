//! ICurry, the imperative form of a Curry module.

mod ast;
pub mod library;
pub mod pretty;
pub mod source_name;
mod walk;
mod write;

pub use ast::*;
pub use write::{Indices, Layout, write};
