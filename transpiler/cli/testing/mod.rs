//! The test runner, `--test`.

mod claims;
mod code;
pub mod properties;
mod shapes;
