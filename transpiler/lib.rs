//! A compiler from Curry to C.

pub mod abi;
pub mod diagnostic;
pub mod driver;
pub mod embedded;
pub mod flatcurry;
pub mod icurry;
pub mod link;
pub mod read;
pub mod scoped_map;
pub mod source;
