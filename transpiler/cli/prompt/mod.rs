//! Expressions typed by the user: `-e` and `--repl`.
//!
//! What is typed is parsed, and added to the tree of the loaded module (`extension.rs`): imports to its
//! imports, and an expression as one more function. So it sees exactly what the module's own code sees.
//! The checker infers that function's type; if that is overloaded, the function is given a signature
//! with default types and checked again.

mod browser;
mod command;
mod definitions;
mod editor;
mod excerpts;
mod exports;
mod expression;
mod extension;
mod repl;
mod scope;
mod settings;

pub use repl::repl;
pub use scope::Scope;
