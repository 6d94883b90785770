//! Finding the modules of a program, and reading them.

pub mod loader;
pub mod search;
