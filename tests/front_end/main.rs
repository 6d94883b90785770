//! The front end: what it refuses and in which words, the types that it infers, the FlatCurry that it
//! makes, its limits, and how it gets on with an external front end.

#[path = "../common/mod.rs"]
mod common;
mod declarations;
#[cfg(target_os = "linux")]
mod external;
mod flatcurry;
mod harness;
mod limits;
mod mistakes;
#[cfg(target_os = "linux")]
mod mutations;
mod names;
mod syntax;
mod types;
