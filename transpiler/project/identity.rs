//! This compiler's name and versions, as Curry's tools and packages know them.

/// These are `curryCompiler` and `baseVersion` of Curry.Compiler.Distribution.
pub const NAME: &str = "sprite";
pub const BASE_VERSION: &str = "3.4.0";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
