//! FlatCurry, the front end's output, and its translation to ICurry.

mod ast;
mod pretty;
mod translate;
pub mod types;

pub use ast::*;
pub use translate::{Declarations, Lifting, translate};
