//! Types and contexts, as they were written or as they are inferred.

use rustc_hash::FxHashMap;
use sprite_check::Evidence;
use sprite_check::interface::{Instance, Method};
use sprite_check::show::letters;
use sprite_check::tree::{Function, WrittenConstraint, WrittenKind, WrittenScheme, WrittenType};
use sprite_check::types::{Constraint, Global, Scheme, Type};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::Name;
use sprite_source::Span;
use sprite_syntax::tree::{Text, Word};

use super::writer::Writer;
use crate::order::variables_in_order;
use crate::term::{Term, term};

/// The signature of a function that has none.
pub fn untyped() -> Term {
    term!(
        CQualType,
        term!(CContext, Vec::new()),
        term!(CTCons, &Name::new(PRELUDE, "untyped"))
    )
}

fn applied(head: Term, arguments: Vec<Term>) -> Term {
    arguments
        .into_iter()
        .fold(head, |head, argument| term!(CTApply, head, argument))
}

impl Writer<'_> {
    /// The parameters of a class, or the arguments that it is given.
    pub(super) fn of_class(&mut self, class: &Global, mut parts: Vec<Term>, span: Span) -> Term {
        if self.forms.has_unary_classes {
            if parts.len() == 1 {
                return parts.remove(0);
            }
            self.inexpressible.get_or_insert((class.clone(), span));
        }
        Term::List(parts)
    }

    // ---- As written ----

    pub(super) fn written_type(&mut self, whole: &WrittenType, variables: &[Word]) -> Term {
        let mut part = |it| self.written_type(it, variables);
        match &whole.kind {
            WrittenKind::Variable(position) => term!(
                CTVar,
                self.type_variable(&variables[*position as usize].text)
            ),
            WrittenKind::Constructor(name) => term!(CTCons, name.name()),
            WrittenKind::Apply(head, arguments) => match (&head.kind, &arguments[..]) {
                (WrittenKind::Constructor(name), [from, to]) if *name == Builtin::Arrow => {
                    term!(CFuncType, part(from), part(to))
                }
                _ => applied(part(head), arguments.iter().map(part).collect()),
            },
            WrittenKind::Invalid => unreachable!("the module has no fault"),
        }
    }

    pub(super) fn written_arguments(
        &mut self,
        constraint: &WrittenConstraint,
        variables: &[Word],
    ) -> Term {
        let arguments = constraint
            .arguments
            .iter()
            .map(|it| self.written_type(it, variables))
            .collect();
        self.of_class(&constraint.class, arguments, constraint.span)
    }

    pub(super) fn written_context(
        &mut self,
        context: &[WrittenConstraint],
        variables: &[Word],
    ) -> Term {
        let constraint = |it: &WrittenConstraint| {
            Term::pair(it.class.name(), self.written_arguments(it, variables))
        };
        term!(CContext, Term::list(context.iter().map(constraint)))
    }

    pub(super) fn written_scheme(&mut self, scheme: &WrittenScheme) -> Term {
        let context = self.written_context(&scheme.context, &scheme.variables);
        term!(
            CQualType,
            context,
            self.written_type(&scheme.body, &scheme.variables)
        )
    }

    // ---- As inferred ----

    pub(super) fn scheme(&mut self, scheme: &Scheme, span: Span) -> Term {
        let variables = variables_in_order(0, &scheme.context, &scheme.body);
        let names = variables.into_iter().zip(letters().map(Text::from));
        self.qualified_type(&scheme.context, &scheme.body, &names.collect(), span)
    }

    /// Without the instance's context. The method's own variables keep the letters that they have in the
    /// class, unless the instance's variables need those.
    pub(super) fn method_type(&mut self, instance: &Instance, method: &Method, span: Span) -> Term {
        let (scheme, known) = (instance.scheme_of(method), instance.variables.len());
        let context = &scheme.context[instance.context.len()..];
        let later = letters().skip(known.max(instance.head.arguments.len()));
        let names = letters().take(known).chain(later).map(Text::from);
        let names = variables_in_order(known, context, &scheme.body)
            .into_iter()
            .zip(names);
        self.qualified_type(context, &scheme.body, &names.collect(), span)
    }

    /// A type variable that belongs to the function's surroundings is `_` and a number.
    pub(super) fn local_type(&mut self, function: &Function) -> Term {
        let typing = &self.checked.typing;
        let context =
            typing
                .parameters(function.node)
                .filter_map(|it| match typing.evidence(it).1 {
                    Evidence::Parameter(constraint) => Some(constraint.clone()),
                    _ => None,
                });
        let (context, body) = (Vec::from_iter(context), typing.of_node(function.node));
        let (fixed, own): (Vec<_>, Vec<_>) = variables_in_order(0, &context, body)
            .into_iter()
            .partition(|&it| self.is_fixed(it));
        let names = own
            .into_iter()
            .zip(letters())
            .chain(fixed.into_iter().map(|it| (it, format!("_{it}"))));
        let names = names
            .map(|(variable, name)| (variable, name.into()))
            .collect();
        self.qualified_type(&context, body, &names, function.name.span)
    }

    fn qualified_type(
        &mut self,
        context: &[Constraint],
        body: &Type,
        names: &FxHashMap<u32, Text>,
        span: Span,
    ) -> Term {
        let mut context = Vec::from_iter(context);
        // Front end 2, whose form that is, sorts a context.
        if self.forms.has_unary_classes {
            let variable = |it: &Type| match it.spine().0 {
                Type::Variable(number) => Some(&names[number]),
                _ => None,
            };
            context.sort_by_key(|it| {
                let first = it.arguments.first();
                (
                    matches!(first, Some(Type::Apply(_))),
                    first.and_then(variable),
                    &it.class,
                )
            });
        }
        let constraint = |it: &Constraint| {
            let arguments = it
                .arguments
                .iter()
                .map(|it| self.inferred_type(it, names))
                .collect();
            Term::pair(it.class.name(), self.of_class(&it.class, arguments, span))
        };
        let context = term!(CContext, Term::list(context.into_iter().map(constraint)));
        term!(CQualType, context, self.inferred_type(body, names))
    }

    fn inferred_type(&mut self, whole: &Type, names: &FxHashMap<u32, Text>) -> Term {
        let mut part = |it| self.inferred_type(it, names);
        match whole {
            _ if let Some((from, to)) = whole.as_function() => {
                term!(CFuncType, part(from), part(to))
            }
            Type::Apply(parts) => term!(CTApply, part(&parts.0), part(&parts.1)),
            Type::Constructor(name) => term!(CTCons, name.name()),
            Type::Variable(number) => term!(CTVar, self.type_variable(&names[number])),
            Type::Invalid => unreachable!("the module has no fault"),
        }
    }
}
