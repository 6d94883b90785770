//! A compiler from Curry to C.

pub mod abi;
pub mod compile;
pub mod diagnostic;
pub mod driver;
pub mod embedded;
pub mod emit;
pub mod flatcurry;
pub mod icurry;
pub mod ir;
pub mod link;
pub mod lower;
pub mod optimise;
pub mod read;
pub mod scoped_map;
pub mod source;
