//! What can be doubtful about a module. `wording/warnings.rs` has the words for it.

use std::sync::Arc;

use sprite_source::Span;
use sprite_syntax::tree::Text;

use crate::interface::Value;
use crate::options::{CaseMode, Warning};
use crate::types::Global;

#[derive(Debug)]
pub struct Finding {
    pub span: Span,
    pub concern: Concern,
    /// By `-Werror`, or by the case mode.
    pub is_error: bool,
}

/// One without a name is about the text at its span.
#[derive(Debug)]
pub enum Concern {
    /// The first of the module.
    Tab {
        others: usize,
    },
    AliasIsOwnName,
    SharedAlias {
        next: Span,
    },
    ModuleImportedTwice {
        first: Span,
    },
    ItemListedTwice {
        first: Span,
        is_hiding: bool,
    },
    DisjoinedRule {
        function: Text,
        previous: Span,
    },
    MissingSignature(Arc<Value>),
    MissingMethods {
        class: Global,
        methods: Vec<Text>,
    },
    /// A function of the top level that follows an instance which lacks the method of that name.
    StrayMethod {
        name: Text,
        instance: Span,
    },
    /// Every method has a default, but those may call one another without end.
    NoMethods {
        class: Global,
    },
    /// The constructor may have no labels.
    MissingFields {
        constructor: Text,
        labels: Vec<Text>,
    },
    OrphanInstance,
    RedundantConstraint {
        implied_by: Span,
    },
    Unused(Role, Text),
    UnusedGlobal(Text),
    Shadows {
        name: Text,
        hidden: Span,
    },
    ShadowsImport(Global),
    /// Of a function, or else of a `case`. Each example has a value for each pattern of a rule.
    Incomplete {
        function: Option<Text>,
        examples: Vec<Vec<Example>>,
    },
    /// Of a function, or else of an `fcase`. It has two left sides that may match the same value.
    Overlapping {
        function: Option<Text>,
        rules: [Span; 2],
        /// Arguments to which both may apply, unless their guards may well exclude that.
        example: Option<Vec<Example>>,
    },
    /// An alternative of a `case`. It has the earlier one that matches all values, if there is one.
    Unreachable(Option<Span>),
    /// With the guard before it that always holds.
    UnreachableGuard(Span),
    /// A variable of a pattern, with the constructors that it may be a misspelling of.
    MeantAsConstructor(Text, Vec<String>),
    Case {
        role: Role,
        name: Text,
        mode: CaseMode,
    },
}

impl Concern {
    /// Whether the program is likely to do what its author does not expect. These are shown unasked.
    pub fn is_surprise(&self) -> bool {
        match self {
            Self::Overlapping { example, .. } => example.is_some(),
            Self::Case { role, mode, .. } => {
                *role == Role::TypeVariable && *mode == CaseMode::Curry
            }
            Self::Unreachable(_)
            | Self::UnreachableGuard(_)
            | Self::MeantAsConstructor(..)
            | Self::StrayMethod { .. } => true,
            _ => false,
        }
    }

    /// What turns it on and off. Some are always on.
    pub fn option(&self) -> Option<Warning> {
        Some(match self {
            Self::Tab { .. } | Self::AliasIsOwnName | Self::SharedAlias { .. } => return None,
            Self::ModuleImportedTwice { .. } | Self::ItemListedTwice { .. } => {
                Warning::MultipleImports
            }
            Self::DisjoinedRule { .. } => Warning::DisjoinedRules,
            Self::MissingSignature(_) => Warning::MissingSignatures,
            Self::MissingMethods { .. } | Self::NoMethods { .. } | Self::StrayMethod { .. } => {
                Warning::MissingMethods
            }
            Self::MissingFields { .. } => Warning::MissingFields,
            Self::OrphanInstance => Warning::OrphanInstances,
            Self::RedundantConstraint { .. } => Warning::RedundantContext,
            Self::Unused(..) => Warning::UnusedBindings,
            Self::UnusedGlobal(_) => Warning::UnusedGlobalBindings,
            Self::Shadows { .. } => Warning::NameShadowing,
            Self::ShadowsImport(_) => Warning::ImportNameShadowing,
            Self::Incomplete { .. } => Warning::IncompletePatterns,
            Self::Overlapping { .. } | Self::Unreachable(_) | Self::UnreachableGuard(_) => {
                Warning::Overlapping
            }
            Self::Case { .. } | Self::MeantAsConstructor(..) => Warning::IrregularCaseMode,
        })
    }
}

/// What a name is declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    TypeVariable,
    Function,
    Field,
    Method,
    Constructor,
    Type,
    Class,
}

/// Values that no pattern matches.
#[derive(Clone, Debug)]
pub enum Example {
    Any,
    Number(String),
    Character(u32),
    Constructor(Global, Vec<Example>),
}
