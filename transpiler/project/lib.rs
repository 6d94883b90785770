//! The project model: finds the modules and packages of a program, and has them read and checked.
//!
//! It takes a [`Config`], and tells a [`Reporter`](sprite_host::Reporter) how the work goes. It knows
//! nothing of the command line or the terminal, so that a language server can use it too.

mod cpmrc;
pub mod curry;
pub mod external;
pub mod identity;
pub mod installation;
mod library;
pub mod loader;
pub mod packages;
pub mod search;
mod session;
pub mod workspace;

pub use library::Library;
pub use session::{Config, Session};
