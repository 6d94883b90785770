//! Whether a name starts as the case mode wants.

use sprite_source::Span;
use sprite_syntax::tree::{Text, Word};

use super::{Concern, Role, Warner};
use crate::options::CaseMode;

/// `None` if either case will do.
fn wants_capital(mode: CaseMode, role: Role) -> Option<bool> {
    let (variables, functions, others) = match mode {
        CaseMode::Free => return None,
        CaseMode::Curry | CaseMode::Haskell => (false, false, true),
        CaseMode::Prolog => (true, false, false),
        CaseMode::Goedel => (false, true, true),
    };
    Some(match role {
        Role::Variable | Role::TypeVariable => variables,
        Role::Function | Role::Field | Role::Method => functions,
        Role::Constructor | Role::Type | Role::Class => others,
    })
}

impl Warner<'_> {
    /// An operator suits every mode, and so does a letter that has no case.
    pub(super) fn check_case(&mut self, role: Role, name: &Text, span: Span) {
        let mode = self.checked.options.case_mode;
        let is_wrong = match wants_capital(mode, role) {
            Some(true) => name.starts_with(char::is_lowercase),
            Some(false) => name.starts_with(char::is_uppercase),
            None => false,
        };
        if is_wrong && !self.checked.scope.is_doubtful(name) {
            let name = name.clone();
            let near = Vec::new();
            self.report(
                span,
                Concern::Case {
                    role,
                    name,
                    mode,
                    near,
                },
            );
        }
    }

    pub(super) fn type_variables(&mut self, variables: &[Word]) {
        for Word { text, span } in variables {
            self.check_case(Role::TypeVariable, text, *span);
        }
    }
}
