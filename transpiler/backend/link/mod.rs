//! Gathers what a goal reaches into one checked program.
//!
//! [`Modules::load`] reads a module and its imports, and [`Modules::link`] makes the [`Program`].
//! These hold of every [`Block`] in it:
//!
//! - Each variable is bound once in its function, so nothing is shadowed. `declarations` holds the
//!   free variables only; every other variable is bound by an assignment.
//! - A block's assignments are one recursive `let`: each may read any variable of the block or of
//!   an enclosing one. There are no patches, and no cycle made of bare variables alone.
//! - A path has at most one index, and it is in range. It stands on variable 0, or on the variable
//!   of an enclosing constructor case. Variable 0 occurs in no other way.
//! - A constructor case has one branch for each constructor of its type, in the order in which it
//!   narrows. A literal case has at least one branch, and its literals are distinct and of one kind.
//! - A constructor's arguments and `missing` add up to its arity. No arity, and no call's arguments
//!   and `missing` together, pass `SP_MAX_FIELDS`. No type passes `SP_MAX_CONSTRUCTORS`.
//!
//! ICurry has no types, so a case may still meet a value of another type.

mod check;
mod equalities;
mod exports;
mod externals;
mod goal;
mod hints;
mod input;
mod load;
mod modules;
mod names;
mod newtypes;
mod orders;
mod output;
mod reach;
mod search_trees;
mod unit;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use exports::Exports;
pub use externals::defines_externals;
pub use input::{Files, Form, Input, Library, Lookup, Order, Orders};
pub use load::{import_cycle, unknown_module};
pub use modules::Modules;
pub use names::yields_to_user;
use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::icurry::{Block, DataType, Name};
pub use sprite_formats::read::Format;

use crate::foreign::ForeignKind;

/// A whole program. Every name in it is spelled as its definition spells it.
#[derive(Clone, Debug)]
pub struct Program {
    pub goal: Name,
    /// Whether a host runs the goal, and may apply it to arguments.
    pub is_embedded: bool,
    /// The functions that the goal reaches, in a repeatable order.
    pub functions: Vec<Function>,
    /// Every type that has a constructor named in `functions`, tuples included.
    pub types: Vec<DataType>,
    pub c: ForeignCode,
    /// The names of the library's modules.
    pub library: FxHashSet<&'static str>,
    /// The modules that say that they are part of what runs tests.
    pub harness: FxHashSet<Arc<str>>,
    /// The function that holds an expression which the user typed.
    pub expression: Option<Name>,
    /// The file and line of each function that has a Curry source, if the driver has asked for them.
    pub places: FxHashMap<Name, String>,
}

/// The C that goes into a program's own file.
#[derive(Clone, Debug, Default)]
pub struct ForeignCode {
    /// The library's headers. They choose the features of C's library, so they come before all else.
    pub headers: Vec<CSource>,
    /// The files, the library's and the users', that define a reached external function.
    pub sources: Vec<CSource>,
    /// The constructors that those build, by C name. A newtype's has none.
    pub constructors: BTreeMap<String, Option<Name>>,
    /// The value of `installDir`, if the program reaches that.
    pub install_dir: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// A call may give more or fewer arguments than this: libraries differ in their arities.
    pub arity: usize,
    pub is_exported: bool,
    /// Its module says so.
    pub is_cold: bool,
    pub definition: Definition,
}

impl Function {
    pub fn block(&self) -> Option<&Block> {
        match &self.definition {
            Definition::Block(block) => Some(block),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Definition {
    Block(Block),
    /// An external function of the library that the compiler itself implements.
    Intrinsic,
    /// An external function written in C.
    Foreign {
        c_name: String,
        kind: ForeignKind,
        in_library: bool,
    },
}

#[derive(Clone, Debug)]
pub struct CSource {
    /// The file's name without its folder, so that the output does not depend on where it lies.
    pub file_name: String,
    pub text: String,
}
