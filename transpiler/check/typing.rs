//! What inference finds out about a [tree](crate::tree).
//!
//! A type variable has one number throughout the module.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_syntax::tree::Text;

use crate::interface::Instance;
use crate::tree::{LocalId, Node};
use crate::types::{Constraint, Global, Type};

/// The number of a dictionary in its module.
pub type Dictionary = u32;

#[derive(Default)]
pub struct Typing {
    pub(crate) nodes: Vec<Type>,
    pub(crate) locals: Vec<Type>,
    pub(crate) dictionaries: Dictionaries,
    /// Of the overloaded local functions that have no signature.
    pub(crate) contexts: FxHashMap<LocalId, Vec<Constraint>>,
    pub(crate) variable_names: Vec<(u32, Text)>,
}

#[derive(Default)]
pub(crate) struct Dictionaries {
    pub evidence: Vec<Evidence>,
    pub arguments: FxHashMap<Node, Range<Dictionary>>,
    pub parameters: FxHashMap<Node, Range<Dictionary>>,
}

/// Where a dictionary comes from.
#[derive(Debug)]
pub enum Evidence {
    /// The enclosing function or instance takes it.
    Parameter(Constraint),
    /// With the dictionaries for the instance's context.
    Instance(Arc<Instance>, Range<Dictionary>),
    /// It is inside another, which is of this class, at that position among its superclasses.
    Superclass {
        of: Dictionary,
        class: Global,
        position: usize,
    },
    Same(Dictionary),
    /// Only in a module with a fault.
    Missing,
}

impl Typing {
    /// That of a function lacks its dictionaries.
    pub fn of_node(&self, node: Node) -> &Type {
        &self.nodes[node.0 as usize]
    }

    pub fn of_local(&self, id: LocalId) -> &Type {
        &self.locals[id.0 as usize]
    }

    pub fn context_of_local(&self, id: LocalId) -> &[Constraint] {
        self.contexts.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The type variables that a signature names.
    pub fn variable_names(&self) -> &[(u32, Text)] {
        &self.variable_names
    }

    /// The dictionaries that a node needs:
    ///
    /// | node | dictionaries |
    /// |---|---|
    /// | a name | those of its context |
    /// | a number | `Num` or `Fractional`, unless it is known to be an `Int` or a `Float` |
    /// | a `do` block | `Monad`, unless it has only `let`s |
    /// | the pattern of a statement in one | `MonadFail`, if it can fail |
    /// | a repeated variable; a variable or `_` in a functional pattern | `Data` |
    /// | a functional pattern | `Data`, and then those of its function |
    /// | an instance | those of its superclasses |
    pub fn arguments(&self, node: Node) -> Range<Dictionary> {
        self.dictionaries
            .arguments
            .get(&node)
            .cloned()
            .unwrap_or_default()
    }

    /// The dictionaries that a function or an instance takes. Functions that are inferred together
    /// have the same.
    pub fn parameters(&self, node: Node) -> Range<Dictionary> {
        self.dictionaries
            .parameters
            .get(&node)
            .cloned()
            .unwrap_or_default()
    }

    /// It is never [`Evidence::Same`]: it comes with the dictionary that it belongs to.
    pub fn evidence(&self, mut dictionary: Dictionary) -> (Dictionary, &Evidence) {
        loop {
            match &self.dictionaries.evidence[dictionary as usize] {
                Evidence::Same(other) => dictionary = *other,
                evidence => return (dictionary, evidence),
            }
        }
    }
}
