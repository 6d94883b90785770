//! Every name in a module, with what it stands for.
//!
//! They are read from the tree as it was written, since the checker's tree leaves out signatures, lists
//! of imports and exports, and the rules that it refuses. The names of the top level are looked up in the
//! checker's scope.

mod declarations;
mod rules;
mod walker;

use sprite_check::types::Global;
use sprite_source::Span;
use sprite_syntax::tree::{Text, Word};
use walker::Walker;

use crate::{Module, touches};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Module(Text),
    /// A class too.
    Type(Global),
    Value(Global),
    /// A variable or a local function, by its position among the [binders](Names::binders).
    Local(usize),
    /// The same.
    TypeVariable(usize),
}

impl Target {
    /// The module that defines it, unless it is local.
    pub fn module(&self) -> Option<&Text> {
        match self {
            Self::Module(name) => Some(name),
            Self::Type(name) | Self::Value(name) => Some(name.module()),
            Self::Local(_) | Self::TypeVariable(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// For a function, its first rule.
    Definition,
    /// A signature, a fixity or a further rule.
    Declaration,
    Use,
    /// It stands in code that does not parse, where a variable may hide what it seems to be.
    Guess,
}

#[derive(Clone, Debug)]
pub struct Occurrence {
    /// Without its qualifier.
    pub span: Span,
    pub with_qualifier: Span,
    pub target: Target,
    pub role: Role,
}

pub struct Binder {
    pub word: Word,
    pub is_of_type: bool,
    /// The code that can see it, unless another hides it there.
    pub scope: Span,
}

#[derive(Default)]
pub struct Names {
    /// In the order of the text. An ambiguous name is there for each meaning, and an unknown one for none.
    pub occurrences: Vec<Occurrence>,
    /// An inner one comes after those around it.
    pub binders: Vec<Binder>,
    /// The places where a type or a class is written.
    pub types: Vec<Span>,
}

impl Names {
    pub fn of(module: Module) -> Self {
        let mut walker = Walker::new(module);
        walker.module();
        walker.finish()
    }

    /// Between two names, as in `x+y`, it is the one that starts there.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        let around = self.occurrences.iter();
        around
            .filter(|it| touches(it.with_qualifier, offset))
            .min_by_key(|it| it.span.range().end == offset)
    }

    pub fn of_target<'a>(&'a self, target: &'a Target) -> impl Iterator<Item = &'a Occurrence> {
        self.occurrences
            .iter()
            .filter(move |it| it.target == *target)
    }

    /// A function whose rules do not parse has only its signature.
    pub fn definition(&self, target: &Target) -> Option<Span> {
        let declared = self.of_target(target).filter(|it| it.role < Role::Use);
        declared.min_by_key(|it| it.role).map(|it| it.span)
    }

    /// Innermost first.
    pub fn visible_at(&self, offset: usize) -> impl Iterator<Item = (usize, &Binder)> {
        let binders = self.binders.iter().enumerate().rev();
        binders.filter(move |it| touches(it.1.scope, offset))
    }
}
