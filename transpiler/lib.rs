//! A compiler from Curry to C.

pub mod icurry;
pub mod link;
pub mod source;
