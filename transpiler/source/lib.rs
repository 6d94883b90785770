//! What every part of the compiler speaks of: source text, places in it, and messages about it.

mod diagnostic;
mod embedded;
mod size;
mod suggestions;
mod text;
mod words;

pub use diagnostic::{Diagnostic, Fix, Location, counted};
pub use embedded::{File, Folder};
pub use size::{MAX_FILE_SIZE, check_size};
pub use suggestions::{did_you_mean, nearest, suggestion};
pub use text::{Source, Span, decode, decode_c};
pub use words::Words;
