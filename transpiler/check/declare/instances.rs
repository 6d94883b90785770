//! Declares the instances that are written, and the default types.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, Declaration, DeclarationKind, Text, Word};

use super::kinds::Kinds;
use super::written::{Variables, WILDCARD, names};
use crate::checker::Checker;
use crate::fault::{DeclarationProblem, NameProblem, TypeProblem};
use crate::gather::{Rule, arity, gather};
use crate::interface::{Class, Definition, Instance};
use crate::matching::{Unifier, apart};
use crate::options::Extension;
use crate::tree::{WrittenInstance, WrittenKind, WrittenType};
use crate::types::{Type, occurrences};

/// An instance whose methods are yet to be resolved.
pub struct DeclaredInstance<'a> {
    pub instance: Arc<Instance>,
    pub class: Arc<Class>,
    pub written: Option<WrittenInstance>,
    /// Each with its position in the class.
    pub methods: Vec<(usize, Word, Vec<Rule<'a>>)>,
}

impl Checker {
    pub fn declare_instances<'a>(
        &mut self,
        declarations: &'a [Declaration],
    ) -> Vec<DeclaredInstance<'a>> {
        let declare = |declaration: &'a Declaration| match &declaration.kind {
            DeclarationKind::Instance(instance) => self.declare_instance(instance),
            _ => None,
        };
        declarations.iter().filter_map(declare).collect()
    }

    fn declare_instance<'a>(
        &mut self,
        declaration: &'a syntax::Instance,
    ) -> Option<DeclaredInstance<'a>> {
        let written = self.written_instance(declaration)?;
        let (span, head) = (written.head.span, self.expand_constraint(&written.head));
        if head.class == Builtin::Data && &*self.world.own.name != PRELUDE {
            self.report(span, DeclarationProblem::DataInstance);
            return None;
        }
        head.arguments.iter().all(Type::is_valid).then_some(())?;
        let context = Vec::from_iter(written.context.iter().map(|it| self.expand_constraint(it)));

        // Without synonyms, the variables may occur in another order.
        let mut order = occurrences(&head.arguments);
        order.extend(0..written.variables.len() as u32);
        let mut seen = FxHashSet::default();
        order.retain(|it| seen.insert(*it));
        let mut renumbered = vec![Type::Invalid; order.len()];
        order
            .iter()
            .zip(0..)
            .for_each(|(&old, new)| renumbered[old as usize] = Type::Variable(new));
        let shown = names(&written.variables);
        let mut instance = Instance {
            module: self.world.own.name.clone(),
            span,
            variables: order.iter().map(|&it| shown[it as usize].clone()).collect(),
            context: self.world.minimal(
                context
                    .iter()
                    .map(|it| it.substitute(&renumbered))
                    .collect(),
            ),
            head: head.substitute(&renumbered),
            methods: Vec::new(),
        };
        let class = self.world.class(&head.class)?.clone();
        self.world.make_way_for(&instance);
        (self.terminates(&instance)
            && self.is_covered(&instance, &class)
            && self.is_new(&instance, &class))
        .then_some(())?;

        let methods = self.instance_methods(&declaration.body, &class, &mut instance);
        for (position, word, _) in &methods {
            if self
                .scope
                .values
                .visible(&class.methods[*position].name)
                .is_none()
                && !self.scope.is_doubtful(&word.text)
            {
                let (class, name) = (class.name.text().clone(), word.text.clone());
                self.report(word.span, NameProblem::HiddenMethod { class, name });
            }
        }
        let instance = Arc::new(instance);
        self.world.own.add_instance(instance.clone());
        Some(DeclaredInstance {
            instance,
            class,
            written: Some(written),
            methods,
        })
    }

    pub(super) fn instance_methods<'a>(
        &mut self,
        body: &'a [Declaration],
        class: &Class,
        instance: &mut Instance,
    ) -> Vec<(usize, Word, Vec<Rule<'a>>)> {
        let items = gather(body, false, &|_| false, &mut self.faults).items;
        let names: Vec<&Text> = class.methods.iter().map(|it| it.name.text()).collect();
        let methods = self.methods(items, class.name.text(), &names);
        instance.methods = methods
            .iter()
            .map(|it| (it.1.text.clone(), arity(&it.2).unwrap_or(0)))
            .collect();
        methods
    }

    fn written_instance(&mut self, declaration: &syntax::Instance) -> Option<WrittenInstance> {
        let mut variables = Variables::default();
        let head = self.written_constraint(&declaration.head, &mut variables);
        let context = declaration
            .context
            .iter()
            .map(|it| self.written_constraint(it, &mut variables));
        let (mut context, mut head) = (
            Vec::from_iter(context)
                .into_iter()
                .collect::<Option<Vec<_>>>()?,
            head?,
        );
        if let Some(wildcard) = variables.words.iter().find(|it| &*it.text == WILDCARD) {
            self.report(wildcard.span, DeclarationProblem::WildcardInInstance);
        }
        let mut kinds = Kinds::new(self);
        let of_variables = kinds.several(variables.words.len());
        [&mut head]
            .into_iter()
            .chain(&mut context)
            .for_each(|it| kinds.check_constraint(it, &of_variables));

        if declaration.head.arguments.len() != 1 {
            self.require(
                Extension::MultipleParameters,
                "an instance without exactly one type",
                head.span,
            );
        }
        for argument in &head.arguments {
            if let Some(what) = self.flexible_part(argument) {
                self.require(Extension::FlexibleInstances, what, argument.span);
            }
        }
        for argument in context
            .iter()
            .flat_map(|it| &it.arguments)
            .filter(|it| !it.may_be_variable())
        {
            self.require(
                Extension::FlexibleContexts,
                "a constraint on a type that is no variable",
                argument.span,
            );
        }
        Some(WrittenInstance {
            variables: variables.words,
            context,
            head,
        })
    }

    /// What keeps a type from being a data type applied to distinct variables.
    fn flexible_part(&self, argument: &WrittenType) -> Option<&'static str> {
        let (head, arguments) = argument.spine();
        let is_synonym = |name| {
            self.world
                .entity(name)
                .is_some_and(|it| matches!(it.definition, Definition::Synonym { .. }))
        };
        let mut seen = FxHashSet::default();
        match &head.kind {
            WrittenKind::Variable(_) => Some("an instance for a type variable"),
            WrittenKind::Constructor(name) if is_synonym(name) => {
                Some("an instance for a type synonym")
            }
            _ if !arguments.iter().all(WrittenType::may_be_variable) => {
                Some("an instance for a type whose arguments are not all variables")
            }
            _ if !arguments
                .iter()
                .filter_map(WrittenType::as_variable)
                .all(|it| seen.insert(it)) =>
            {
                Some("an instance for a type that repeats a variable")
            }
            _ => None,
        }
    }

    pub(super) fn terminates(&mut self, instance: &Instance) -> bool {
        let endless = instance.endless_constraints();
        for (constraint, variable) in endless.iter().cloned() {
            let problem = TypeProblem::EndlessInstance {
                constraint: constraint.clone(),
                head: instance.head.clone(),
                variable,
            };
            self.report_types(instance.span, problem, &instance.variables);
        }
        endless.is_empty()
    }

    /// Whether each type that others should determine has only their variables.
    fn is_covered(&mut self, instance: &Instance, class: &Class) -> bool {
        let at = |positions: &[usize]| {
            occurrences(positions.iter().map(|&it| &instance.head.arguments[it]))
        };
        let uncovered = class
            .dependencies
            .iter()
            .find_map(|(from, to)| at(to).into_iter().find(|it| !at(from).contains(it)));
        let Some(variable) = uncovered.map(Type::Variable) else {
            return true;
        };
        let problem = TypeProblem::UncoveredVariable {
            head: instance.head.clone(),
            variable,
        };
        self.report_types(instance.span, problem, &instance.variables);
        false
    }

    /// Whether it neither repeats another instance nor contradicts one's functional dependencies.
    pub(super) fn is_new(&mut self, instance: &Instance, class: &Class) -> bool {
        let (head, (_, first)) = (&instance.head, instance.key());
        let repeated = self
            .world
            .instances_at(&class.name, first.as_ref())
            .into_iter()
            .find(|it| it.head == *head);
        let repeated = repeated.map(|it| TypeProblem::DuplicateInstance {
            head: head.clone(),
            other: (it.module.clone(), it.span),
            is_imported: it.module != instance.module,
        });
        let conflict = |(from, to): &(Vec<usize>, Vec<usize>)| {
            let other = self
                .world
                .instances(&class.name, None)
                .into_iter()
                .find(|other| {
                    let pair =
                        |&it: &usize| (&head.arguments[it], apart(&other.head.arguments[it]));
                    let mut unifier = Unifier::default();
                    from.iter().map(pair).all(|it| unifier.unify(it.0, &it.1))
                        && to
                            .iter()
                            .map(pair)
                            .any(|it| unifier.apply(it.0) != unifier.apply(&it.1))
                })?;
            Some(TypeProblem::ConflictingInstance {
                heads: [head.clone(), other.head.clone()],
            })
        };
        let Some(problem) = repeated.or_else(|| class.dependencies.iter().find_map(conflict))
        else {
            return true;
        };
        self.report_types(instance.span, problem, &instance.variables);
        false
    }

    pub fn declare_defaults(&mut self, declarations: &[Declaration]) -> Option<Vec<WrittenType>> {
        let mut found: Option<(Span, Vec<_>)> = None;
        for declaration in declarations {
            match (&declaration.kind, &found) {
                (DeclarationKind::Default(_), Some((first, _))) => self.report(
                    declaration.span,
                    DeclarationProblem::SeveralDefaults(*first),
                ),
                (DeclarationKind::Default(types), None) => {
                    found = Some((
                        declaration.span,
                        types.iter().map(|it| self.closed_type(it)).collect(),
                    ))
                }
                _ => {}
            }
        }
        found.map(|it| it.1)
    }
}
