//! Gathers what a goal reaches into one checked program.

use crate::icurry::{Block, DataType, Name};

/// A whole program. Every name in it is spelled as its definition spells it.
#[derive(Clone, Debug)]
pub struct Program {
    pub goal: Name,
    /// The functions that the goal reaches, in a repeatable order.
    pub functions: Vec<Function>,
    /// Every type that has a constructor named in `functions`, tuples included.
    pub types: Vec<DataType>,
    /// The users' C files that define a reached external function.
    pub c_sources: Vec<CSource>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// A call may give more or fewer arguments than this: libraries differ in their arities.
    pub arity: usize,
    pub definition: Definition,
}

#[derive(Clone, Debug)]
pub enum Definition {
    Block(Block),
    /// An external function of the library that the compiler itself implements.
    Intrinsic,
    /// An external function written in C with `SP_FUNCTION` or `SP_ACTION`.
    Foreign {
        c_name: String,
        action: bool,
    },
}

#[derive(Clone, Debug)]
pub struct CSource {
    /// The file's name without its folder, so that the output does not depend on where it lies.
    pub file_name: String,
    pub text: String,
}
