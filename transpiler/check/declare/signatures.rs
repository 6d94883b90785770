//! From a type as it is written to the type that it means.

use std::sync::Arc;

use sprite_syntax::tree as syntax;

use super::kinds::{Kinds, STAR};
use super::written::{Variables, names};
use crate::checker::Checker;
use crate::fault::{DeclarationProblem, TypeProblem};
use crate::interface::Definition;
use crate::tree::{Signature, WrittenConstraint, WrittenKind, WrittenScheme, WrittenType};
use crate::types::{Constraint, Scheme, Type, occurrences};

impl Checker {
    pub fn signature(&mut self, signature: &syntax::QualifiedType) -> Arc<Signature> {
        let mut written = self.written_scheme(signature, &[]);
        Kinds::new(self).check_scheme(&mut written, &[]);
        let scheme = self.scheme(&written, None);
        Arc::new(Signature { written, scheme })
    }

    /// A type of values that has no variables.
    pub(super) fn closed_type(&mut self, whole: &syntax::Type) -> WrittenType {
        let mut written = self.written_type(whole, &mut Variables::closed(&[]));
        Kinds::new(self).check(&mut written, &STAR, &[]);
        written
    }

    /// `class` is the constraint that a method has implicitly.
    pub(super) fn scheme(&mut self, written: &WrittenScheme, class: Option<Constraint>) -> Scheme {
        let (body, variables) = (self.expand(&written.body), names(&written.variables));
        let of_class = class.as_ref().map_or(0, |it| it.arguments.len());
        let mut context = Vec::new();
        for constraint in &written.context {
            let expanded = self.expand_constraint(constraint);
            let used = occurrences(&expanded.arguments);
            if !used.is_empty() && used.iter().all(|&it| (it as usize) < of_class) {
                self.report(constraint.span, DeclarationProblem::ConstrainsClassVariable);
            } else {
                context.push(expanded);
            }
        }
        let mut is_valid = body.is_valid()
            && context
                .iter()
                .flat_map(|it| &it.arguments)
                .all(Type::is_valid);
        context = class
            .into_iter()
            .chain(self.world.minimal(context))
            .collect();
        let mut known = self.world.determined(std::slice::from_ref(&body), &context);
        for position in occurrences(
            context
                .iter()
                .flat_map(|it| &it.arguments)
                .filter(|_| is_valid),
        ) {
            if known.insert(position) {
                let (word, is_of_class) = (
                    &written.variables[position as usize],
                    (position as usize) < of_class,
                );
                let span = if is_of_class { written.span } else { word.span };
                self.report(
                    span,
                    DeclarationProblem::Undetermined {
                        variable: word.text.clone(),
                        is_of_class,
                    },
                );
                is_valid = false;
            }
        }
        let body = if is_valid { body } else { Type::Invalid };
        Scheme {
            variables,
            context,
            body,
        }
    }

    pub(super) fn expand_constraint(&mut self, written: &WrittenConstraint) -> Constraint {
        Constraint::new(
            &written.class,
            written.arguments.iter().map(|it| self.expand(it)),
        )
    }

    /// Without its synonyms.
    pub fn expand(&mut self, written: &WrittenType) -> Type {
        let expanded = self.expand_part(written);
        if expanded.is_too_large() {
            self.report_types(written.span, TypeProblem::TooLarge, &[]);
            return Type::Invalid;
        }
        expanded
    }

    fn expand_part(&mut self, written: &WrittenType) -> Type {
        let (head, arguments) = written.spine();
        let mut arguments = Vec::from_iter(arguments.iter().map(|it| self.expand_part(it)));
        let name = match &head.kind {
            WrittenKind::Variable(position) => return Type::Variable(*position).applied(arguments),
            WrittenKind::Constructor(name) => name,
            _ => return Type::Invalid,
        };
        let entity = self
            .world
            .module(name.module())
            .and_then(|it| it.types.get(name.text()));
        let Some(Definition::Synonym { parameters, body }) = entity.map(|it| &it.definition) else {
            return Type::Constructor(name.clone()).applied(arguments);
        };
        let (expected, found) = (parameters.len(), arguments.len());
        if found < expected {
            let name = name.text().clone();
            self.report(
                written.span,
                DeclarationProblem::PartialSynonym {
                    name,
                    expected,
                    found,
                },
            );
            return Type::Invalid;
        }
        let more = arguments.split_off(expected);
        let body = if expected == 0 {
            body.clone()
        } else {
            body.substitute(&arguments)
        };
        body.applied(more)
    }
}
