//! Expressions typed by the user: `-e` and `--repl`.
//!
//! What is typed is parsed, and added to the tree of the loaded module (`extension.rs`): imports to its
//! imports, and an expression as one more function. So it sees exactly what the module's own code sees.
//! The checker infers that function's type; if that is overloaded, the function is given a signature
//! with default types and checked again.
//!
//! Declarations take a longer way:
//!
//! | file | does |
//! |---|---|
//! | `editor.rs` | gives lines |
//! | `reader.rs` | joins them into commands, expressions and the [pieces](piece) of a program |
//! | `grouping.rs` | decides which pieces make one *entry* |
//! | `entries.rs` | makes each entry a module, whose names hide those of the modules before it |
//! | `scope/declaring.rs` | checks it, together with the [`let`s](definitions) that it uses |
//! | `changes.rs` | tells the user what an entry has hidden |
//!
//! Once there is an entry, an expression is one more such module.

mod browser;
mod changes;
mod command;
mod definitions;
mod editor;
mod entries;
mod excerpts;
mod exports;
mod expression;
mod extension;
mod grouping;
mod piece;
mod reader;
mod repl;
mod scope;
mod settings;

pub use repl::repl;
pub use scope::Scope;
