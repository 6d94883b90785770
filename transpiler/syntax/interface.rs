//! The tree of an `.icurry` file, which an external front end writes for each module.
//!
//! A name that is qualified is another module's, which this one exports again or has to mention.

use sprite_source::Span;

use crate::tree::{
    Constraint, Constructor, DataKind, Dependency, Fixity, Name, QualifiedType, Type, Word,
};

#[derive(Clone, Debug)]
pub struct Interface {
    pub name: Word,
    pub imports: Vec<Word>,
    pub entries: Vec<(Span, Entry)>,
}

#[derive(Clone, Debug)]
pub enum Entry {
    Fixity(Fixity, Name),
    Data {
        kind: DataKind,
        head: Head,
        constructors: Vec<Constructor>,
        /// The constructors and fields that are not exported.
        hidden: Vec<Word>,
    },
    Synonym(Head, Type),
    Function {
        name: Name,
        /// For a method whose class is not exported with it: the class's variables.
        class_variables: Option<Vec<Word>>,
        arity: usize,
        signature: QualifiedType,
    },
    Class {
        context: Vec<Constraint>,
        head: Head,
        dependencies: Vec<Dependency>,
        methods: Vec<Method>,
        hidden: Vec<Word>,
    },
    Instance {
        context: Vec<Constraint>,
        head: Constraint,
        /// Those that it implements, with their arities.
        methods: Vec<(Word, usize)>,
        /// The module that declares it, unless that is this one.
        module: Option<Word>,
    },
}

#[derive(Clone, Debug)]
pub struct Head {
    pub name: Name,
    /// Given unless each parameter has the kind `*`.
    pub kind: Option<Kind>,
    pub parameters: Vec<Word>,
    /// Whether it is only mentioned, and not exported. It then lists no members.
    pub is_hidden: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Star,
    Constraint,
    Arrow(Box<Kind>, Box<Kind>),
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Word,
    /// That of its default implementation, if it has one.
    pub arity: Option<usize>,
    pub signature: QualifiedType,
}
