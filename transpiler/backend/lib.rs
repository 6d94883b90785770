//! The back end: from the modules of a program, as FlatCurry or ICurry, to C. It does no IO.
//!
//! [`link`] gathers what the goal reaches, and [`compile`] runs the later stages in order.

pub mod abi;
pub mod choices;
pub mod compile;
pub mod emit;
pub mod foreign;
pub mod ir;
pub mod link;
mod lower;
mod optimise;
pub mod plan;
mod prepare;
