//! The limits of the runtime that only the plan can see a program pass.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use crate::abi;

/// Two hold the name of the function that passes them.
#[derive(Debug)]
pub enum Limit {
    Variables(Arc<str>),
    Points(Arc<str>),
    Symbols,
}

impl Limit {
    /// An info table numbers a function's continuations in 16 bits.
    pub const MOST_POINTS: usize = u16::MAX as usize;

    pub fn function(&self) -> Option<&str> {
        match self {
            Self::Variables(name) | Self::Points(name) => Some(name),
            Self::Symbols => None,
        }
    }
}

impl Display for Limit {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (variables, points, symbols) =
            (abi::SP_MAX_FIELDS, Self::MOST_POINTS, abi::SP_MAX_SYMBOLS);
        match self {
            Self::Variables(_) => write!(
                out,
                "a function needs more than {variables} variables at once"
            ),
            Self::Points(_) => write!(out, "a function evaluates in more than {points} places"),
            Self::Symbols => write!(out, "the program needs more than {symbols} symbols"),
        }
    }
}
