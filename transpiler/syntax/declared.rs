//! The names that a declaration is about, for whoever shows the source of one.

use crate::tree::{Declaration, DeclarationKind, Pattern, PatternKind, Text};

impl Declaration {
    /// The type or the class that it declares.
    pub fn type_name(&self) -> Option<&Text> {
        match &self.kind {
            DeclarationKind::Data(data) => Some(&data.head.name.text),
            DeclarationKind::Synonym(head, _) => Some(&head.name.text),
            DeclarationKind::Class(class) => Some(&class.head.name.text),
            _ => None,
        }
    }

    pub fn is_signature(&self) -> bool {
        matches!(self.kind, DeclarationKind::Signature(..))
    }

    /// The functions that it is a signature or a rule of. It must not be local: there an equation may
    /// also bind a pattern.
    pub fn functions(&self) -> Vec<&Text> {
        match &self.kind {
            DeclarationKind::Signature(names, _) | DeclarationKind::External(names) => {
                names.iter().map(|it| &it.text).collect()
            }
            DeclarationKind::Equation(left, _) => Vec::from_iter(function_of(left)),
            _ => Vec::new(),
        }
    }
}

fn function_of(left: &Pattern) -> Option<&Text> {
    match &left.kind {
        PatternKind::Apply(name, _) => Some(&name.text),
        PatternKind::Operators(_, rest) => Some(&rest.first()?.0.text),
        PatternKind::Curried(inner, _) => function_of(inner),
        _ => None,
    }
}
