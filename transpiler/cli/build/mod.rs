//! From a loaded module to the files that the user asked for.

mod depfile;
pub mod output;
pub mod pipeline;
pub mod units;
