//! What an editor asks about a checked module, faults and all. It does no IO, and knows no protocol.
//!
//! | module | answers |
//! |---|---|
//! | [`names`] | what the name at a place stands for, and where else it stands |
//! | [`describe`] | its type or its declaration |
//! | [`completion`] | what may be written at a place |
//! | [`outline`] | what a module declares |
//! | [`rename`] | the edits that rename, and whether they keep the meaning |
//!
//! Every place is an offset in the module's code.

pub mod completion;
pub mod describe;
pub mod names;
pub mod outline;
pub mod rename;

use sprite_check::Checked;
use sprite_source::Span;
use sprite_syntax::{Parsed, tree};

/// One module, at each step of the front end.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub code: &'a str,
    pub syntax: &'a Parsed<tree::Module>,
    pub checked: &'a Checked,
}

/// What an editor chooses an icon by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Module,
    Type,
    Class,
    Instance,
    TypeVariable,
    Constructor,
    Field,
    Method,
    Function,
    Variable,
    Keyword,
}

/// A cursor at either end of a place counts as in it.
fn touches(span: Span, offset: usize) -> bool {
    (span.range().start..=span.range().end).contains(&offset)
}
