//! Declares a class, in the steps that `entities.rs` takes for all classes together.

use std::sync::Arc;

use sprite_syntax::tree::{self as syntax, Text, Word};

use super::written::Variables;
use crate::checker::Checker;
use crate::fault::{DeclarationProblem, NameProblem};
use crate::gather::{Item, Rule, arity, gather};
use crate::interface::{Class, Method};
use crate::options::Extension;
use crate::tree::{WrittenConstraint, WrittenScheme};
use crate::types::{Constraint, Type};

/// A class whose default methods are yet to be resolved.
pub struct DeclaredClass<'a> {
    pub head: &'a syntax::TypeHead,
    pub context: Vec<WrittenConstraint>,
    pub signatures: Vec<(Word, WrittenScheme)>,
    /// Each with its position among the methods.
    pub defaults: Vec<(usize, Word, Vec<Rule<'a>>)>,
    dependencies: Vec<(Vec<usize>, Vec<usize>)>,
}

impl Checker {
    pub(super) fn written_class<'a>(&mut self, class: &'a syntax::Class) -> DeclaredClass<'a> {
        let head = &class.head;
        if head.parameters.len() != 1 {
            self.require(
                Extension::MultipleParameters,
                "a class without exactly one parameter",
                head.name.span,
            );
        }
        let mut variables = Variables::closed(&head.parameters);
        let context = class
            .context
            .iter()
            .filter_map(|it| self.written_constraint(it, &mut variables));
        let mut context = Vec::from_iter(context);
        context.retain(|constraint| {
            let complex = constraint.arguments.iter().find(|it| !it.may_be_variable());
            complex
                .inspect(|it| self.report(it.span, DeclarationProblem::ComplexSuperclass))
                .is_none()
        });
        if let Some(first) = class.dependencies.first() {
            self.require(
                Extension::FunctionalDependencies,
                "a functional dependency",
                first.span,
            );
        }
        let mut positions = |words: &[Word]| {
            let found = words
                .iter()
                .filter_map(|it| self.variable_position(it, &mut variables));
            Vec::from_iter(found.map(|it| it as usize))
        };
        let dependencies = class
            .dependencies
            .iter()
            .map(|it| (positions(&it.from), positions(&it.to)));
        let dependencies = dependencies.collect();

        let body = gather(&class.body, false, &|_| false, &mut self.faults);
        self.scope
            .doubtful
            .extend(body.doubtful.iter().map(|it| it.text.clone()));
        let signatures = body.signatures.all.iter();
        let signatures = Vec::from_iter(
            signatures.map(|(name, it)| (name.clone(), self.written_scheme(it, &head.parameters))),
        );
        let methods = Vec::from_iter(signatures.iter().map(|it| &it.0.text));
        let defaults = self.methods(body.items, &head.name.text, &methods);
        DeclaredClass {
            head,
            context,
            signatures,
            defaults,
            dependencies,
        }
    }

    /// The functions in the body of a class or an instance, each with its position among the `methods`.
    pub(super) fn methods<'a>(
        &mut self,
        items: Vec<Item<'a>>,
        class: &Text,
        methods: &[&Text],
    ) -> Vec<(usize, Word, Vec<Rule<'a>>)> {
        let mut found = Vec::new();
        for item in items {
            let Item::Function(word, rules) = item else {
                continue;
            };
            match methods.iter().position(|it| **it == word.text) {
                Some(position) => found.push((position, word, rules)),
                None if self.scope.doubtful.contains(&word.text) => {}
                None => self.report(
                    word.span,
                    NameProblem::NoMember {
                        parent: class.clone(),
                        name: word.text,
                        is_class: true,
                    },
                ),
            }
        }
        found
    }

    /// The types of methods are checked against all classes' superclasses, so those come first.
    pub(super) fn class_without_methods(&mut self, declared: &DeclaredClass) -> Class {
        let mut superclasses =
            Vec::from_iter(declared.context.iter().map(|it| self.expand_constraint(it)));
        superclasses.sort();
        superclasses.dedup();
        Class {
            name: self.own(&declared.head.name.text),
            parameters: declared
                .head
                .parameters
                .iter()
                .map(|it| it.text.clone())
                .collect(),
            superclasses,
            dependencies: declared.dependencies.clone(),
            methods: Vec::new(),
        }
    }

    pub(super) fn class_with_methods(&mut self, declared: &DeclaredClass) -> Arc<Class> {
        let mut class = self.class_without_methods(declared);
        let implicit = Constraint::new(&class.name, Type::variables(class.parameters.len()));
        for (word, written) in &declared.signatures {
            let (name, scheme) = (
                self.own(&word.text),
                self.scheme(written, Some(implicit.clone())),
            );
            class.methods.push(Method {
                name,
                scheme,
                default_arity: None,
            });
        }
        for (position, _, rules) in &declared.defaults {
            class.methods[*position].default_arity = arity(rules);
        }
        Arc::new(class)
    }
}
