//! The core IR: one small, untyped, first-order language in A-normal form.
//!
//! Laziness is explicit. `Let` builds a node and evaluates nothing, and every other form evaluates
//! at once, in order. So `length (x : xs) = 1 + length xs` is
//!
//! ```text
//! length v0 =
//!   case v0
//!     : v1 v2 ->
//!       v3 <- length v2
//!       force! v3
//!       %add 1 v3
//! ```
//!
//! Forcing a variable, or a case on it, makes that same variable hold the result from there on.

mod check;
mod constants;
mod knowledge;
mod origin;
mod primitive;
mod print;
mod reach;
mod sites;
mod tree;
mod walk;

pub use check::{Form, check};
pub use constants::{Constant, ConstantId, Constants};
pub use knowledge::Knowledge;
pub use origin::{Origin, Part, stable_hash};
pub use primitive::{Arithmetic, Primitive, Routine};
pub use reach::{Features, Reference, keep_reachable};
pub use sites::{Observation, Site, Sites, Source, Visibility};
pub use tree::*;
