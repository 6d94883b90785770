//! Other programs: those that the compiler runs, and those that ask it what it is.

pub mod batch;
pub mod clang;
pub mod front_end;
pub mod installation;
pub mod parallel;
pub mod preprocessor;
pub mod tool;
