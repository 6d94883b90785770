//! ICurry, the imperative form of a Curry module.

mod ast;
pub mod pretty;
mod walk;
mod write;

pub use ast::*;
pub(crate) use write::NEWTYPE_MARK;
pub use write::{Indices, Layout, write};
