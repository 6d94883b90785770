//! The test runner, `--test`.

mod claims;
mod code;
mod families;
mod literals;
pub mod properties;
mod shapes;
pub mod suite;
