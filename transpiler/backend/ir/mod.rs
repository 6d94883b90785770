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

mod atoms;
mod check;
mod constants;
mod effects;
mod features;
mod knowledge;
mod origin;
mod primitive;
mod print;
mod program;
mod reach;
mod sites;
mod tree;
mod walk;

pub use atoms::*;
pub use check::{Form, check};
pub use constants::{Constant, Constants};
pub use effects::{GoalKind, is_effect};
pub use features::Features;
pub use knowledge::Knowledge;
pub use origin::{Origin, Part, stable_hash};
pub use primitive::{Arithmetic, Primitive, Routine};
pub(crate) use print::{Printer, spaced};
pub use program::*;
pub use reach::{Reference, callees_first, keep_reachable, reaches, visit_functions};
pub use sites::{Observation, Site, Sites, Source, Visibility};
pub use tree::*;
