//! Expressions typed by the user: `-e` and `--repl`.
//!
//! An expression becomes one more function of the loaded module, so it sees exactly what the
//! module's own code sees. The front end infers its type; if that is overloaded, the function is
//! given a signature with default types and translated again.

mod browser;
mod command;
mod definitions;
mod editor;
mod expression;
mod repl;
mod scope;
mod settings;

pub use repl::repl;
pub use scope::Scope;
