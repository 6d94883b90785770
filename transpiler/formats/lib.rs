//! FlatCurry and ICurry: their trees, their grammars and writers, and the translation between them.

pub mod builtins;
pub mod flatcurry;
pub mod icurry;
pub mod mangling;
pub mod read;
pub mod scoped_map;
