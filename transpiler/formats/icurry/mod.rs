//! ICurry, the imperative form of a Curry module.

mod ast;
pub mod pretty;
pub mod source_name;
mod walk;
mod write;

pub use ast::*;
pub(crate) use write::NEWTYPE_MARK;
pub use write::{Indices, Layout, write};
