//! Dictionaries, and the calls of methods.

use std::ops::Range;

use sprite_check::interface::{Instance, Method};
use sprite_check::tree::Node;
use sprite_check::types::Constraint;
use sprite_check::{Dictionary, Evidence};
use sprite_source::Span;

use super::Desugarer;
use crate::core::{Expression, Head, Variable};
use crate::names;

/// Without its last argument, `()`.
pub fn instance_dictionary(
    instance: &Instance,
    arguments: Vec<Expression>,
    span: Span,
) -> Expression {
    Expression::Apply(
        Head::Function(names::instance(instance), arguments.len() + 1),
        arguments,
        span,
    )
}

/// `arguments` has the dictionaries for the instance's context.
pub fn implementation(
    instance: &Instance,
    method: &Method,
    arguments: Vec<Expression>,
    span: Span,
) -> Expression {
    let arity =
        arguments.len() + method.scheme.context.len() - 1 + instance.arity_of(method).unwrap_or(0);
    Expression::Apply(
        Head::Function(names::implementation(instance, method), arity),
        arguments,
        span,
    )
}

impl Desugarer<'_> {
    /// The variables for the dictionaries that a function or an instance takes, and their constraints.
    pub fn dictionary_parameters(&mut self, node: Node) -> (Vec<Variable>, Vec<Constraint>) {
        let typing = &self.checked.typing;
        let parameter = |dictionary| match typing.evidence(dictionary).1 {
            Evidence::Parameter(constraint) => {
                (self.parameter(dictionary, constraint), constraint.clone())
            }
            _ => unreachable!("it is a parameter"),
        };
        typing.parameters(node).map(parameter).unzip()
    }

    fn parameter(&mut self, dictionary: Dictionary, constraint: &Constraint) -> Variable {
        self.parameters
            .get(&dictionary)
            .copied()
            .unwrap_or_else(|| {
                let variable = self.fresh(names::dictionary_type(constraint));
                self.parameters.insert(dictionary, variable);
                variable
            })
    }

    pub fn dictionaries(&mut self, dictionaries: Range<Dictionary>, span: Span) -> Vec<Expression> {
        dictionaries.map(|it| self.dictionary(it, span)).collect()
    }

    pub(super) fn dictionary(&mut self, dictionary: Dictionary, span: Span) -> Expression {
        match self.checked.typing.evidence(dictionary) {
            (own, Evidence::Parameter(constraint)) => {
                Expression::Variable(self.parameter(own, constraint))
            }
            (_, Evidence::Instance(instance, arguments)) => {
                instance_dictionary(instance, self.dictionaries(arguments.clone(), span), span)
            }
            (
                _,
                Evidence::Superclass {
                    of,
                    class,
                    position,
                },
            ) => {
                let declared = self
                    .checked
                    .world
                    .class(class)
                    .expect("it has a superclass");
                let selector = names::superclass_selector(class, &declared.superclasses[*position]);
                Expression::Apply(
                    Head::Function(selector, 1),
                    vec![self.dictionary(*of, span)],
                    span,
                )
            }
            (_, Evidence::Same(_) | Evidence::Missing) => unreachable!("the module has no fault"),
        }
    }

    /// The first of the `dictionaries` is that of its class. If that is an instance's, the call goes
    /// straight to the implementation; but not if the method takes several dictionaries more, whose order a
    /// compiled module may know otherwise.
    pub(super) fn method(
        &mut self,
        method: &Method,
        dictionaries: Range<Dictionary>,
        span: Span,
    ) -> Expression {
        let function = match self.checked.typing.evidence(dictionaries.start).1 {
            Evidence::Instance(instance, arguments) if dictionaries.len() <= 2 => implementation(
                instance,
                method,
                self.dictionaries(arguments.clone(), span),
                span,
            ),
            _ => Expression::Apply(
                Head::Function(method.name.name().clone(), 1),
                vec![self.dictionary(dictionaries.start, span)],
                span,
            ),
        };
        function.applied(
            self.dictionaries(dictionaries.start + 1..dictionaries.end, span),
            span,
        )
    }
}
