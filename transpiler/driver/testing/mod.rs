//! The test runner, `--test`.

pub mod properties;
