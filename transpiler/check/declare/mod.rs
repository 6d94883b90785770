//! Enters what a module declares into its interface and its scope, before any expression is looked at.
//!
//! | file | does |
//! |---|---|
//! | `written.rs`, `kinds.rs`, `signatures.rs` | resolve a type's names, check its kinds, and expand its synonyms |
//! | `entities.rs`, `classes.rs` | data types, synonyms and classes |
//! | `values.rs` | constructors, fields, methods and functions |
//! | `instances.rs`, `deriving.rs` | the heads and contexts of instances |

mod classes;
mod deriving;
mod entities;
mod instances;
mod kinds;
mod signatures;
mod values;
mod written;

pub use classes::DeclaredClass;
pub use deriving::is_derivable;
pub use instances::DeclaredInstance;
pub use values::{DeclaredFunction, arity_of};
pub use written::WILDCARD;
