//! From the units of a program to an executable or a library: the C compiler, its targets, and the runtime.

pub mod amalgamation;
pub mod archive;
mod bare_metal;
mod c_library;
mod clang;
mod config;
pub mod runtime;
mod shared;
mod target;
mod zig;

pub use clang::{COMPILED_APART, Clang};
pub use config::{Config, Level, Product};
pub use shared::SharedFormat;
pub use target::Target;
