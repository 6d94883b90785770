//! Whether a name starts as the case mode wants, and whether a variable was meant as a constructor.

use sprite_source::Span;
use sprite_syntax::tree::{Text, Word};

use super::{Concern, Role, Warner};
use crate::options::{CaseMode, Warning};
use crate::tree::{Pattern, PatternKind};
use crate::types::Type;

/// Looking for near names takes time with the size of the scope.
const MOST_WITH_HINTS: usize = 1000;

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
            self.report(span, Concern::Case { role, name, mode });
        }
    }

    /// Reports a variable of a pattern that is likely to be meant as a constructor, and says whether it
    /// has. Its rule has been visited.
    pub(super) fn check_variable(&mut self, pattern: &Pattern) -> bool {
        let (checked, PatternKind::Variable(id)) = (self.checked, &pattern.kind) else {
            return false;
        };
        let (word, values) = (
            &checked.module.numbering.local(*id).name,
            &checked.scope.values,
        );
        let (is_unused, is_capital) = (
            self.unused.contains(id),
            word.text.starts_with(char::is_uppercase),
        );
        let is_on = match checked.options.case_mode {
            CaseMode::Curry => !checked.scope.is_doubtful(&word.text),
            CaseMode::Haskell => !is_capital,
            _ => false,
        };
        if !is_on || !self.wants(Warning::IrregularCaseMode) || self.found.len() > MOST_WITH_HINTS {
            return false;
        }
        let mut near = match is_capital {
            true => values.near(&word.clone().into(), [].into_iter()),
            false => {
                let (first, rest) = word.text.split_at(word.text.ceil_char_boundary(1));
                vec![first.to_uppercase() + rest, word.text.to_uppercase()]
            }
        };
        // `left`, `node` and `tree` are good names for variables, whatever constructors there are.
        let fits = |name: &String| {
            let constructor = values
                .meanings(&None, name)
                .first()
                .and_then(|it| it.as_constructor());
            constructor.is_some_and(|(data, it)| match checked.typing.of_local(*id) {
                _ if is_capital => true,
                Type::Variable(_) => it.fields.is_empty() && is_unused && word.text.len() > 1,
                whole => {
                    whole.constructor() == Some(&data.name)
                        && it.fields.is_empty()
                        && data.constructors.len() > 1
                        && (is_unused || word.text.len() > 1)
                }
            })
        };
        near.retain(fits);
        near.dedup();
        let is_meant = !near.is_empty() || is_capital && is_unused && word.text.len() > 2;
        if is_meant {
            self.report(
                word.span,
                Concern::MeantAsConstructor(word.text.clone(), near),
            );
        }
        is_meant && !checked.options.warnings_are_errors
    }

    pub(super) fn type_variables(&mut self, variables: &[Word]) {
        for Word { text, span } in variables {
            self.check_case(Role::TypeVariable, text, *span);
        }
    }
}
