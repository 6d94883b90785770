//! Declares the instances that are derived: those that a type asks for, and `Data` wherever it can be.
//!
//! The context of one is what its fields need. For types that name each other that is a fixed point,
//! found by starting from empty contexts.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::{DataKind, Declaration};

use super::instances::DeclaredInstance;
use super::written::names;
use crate::checker::Checker;
use crate::fault::{DeclarationProblem, Demand, TypeProblem};
use crate::interface::{Class, DataType, Definition, Instance};
use crate::matching::Choice;
use crate::options::Extension;
use crate::tree::{TypeBody, TypeDeclaration};
use crate::types::{Constraint, Global, Type};

/// An instance to derive.
pub struct Derivation {
    pub data: Arc<DataType>,
    pub class: Arc<Class>,
    instance: Arc<Instance>,
}

/// Whether a `deriving` clause may name the class.
pub fn is_derivable(class: &Global) -> bool {
    use Builtin::*;
    [Eq, Ord, Show, Read, Enum, Bounded]
        .iter()
        .any(|it| class == it)
}

fn refusal(class: &Global, data: &DataType) -> Option<DeclarationProblem> {
    let is_enumeration = data.constructors.iter().all(|it| it.fields.is_empty());
    let needed = match data.constructors.len() {
        _ if *class == Builtin::Data => return Some(DeclarationProblem::DataInstance),
        _ if !is_derivable(class) => {
            return Some(DeclarationProblem::NotDerivable(class.text().clone()));
        }
        0 => "a type with a constructor",
        _ if *class == Builtin::Enum && !is_enumeration => {
            "an enumeration, whose constructors have no fields"
        }
        2.. if *class == Builtin::Bounded && !is_enumeration => {
            "an enumeration or a type with one constructor"
        }
        _ => return None,
    };
    Some(DeclarationProblem::WrongShape {
        class: class.text().clone(),
        needed,
    })
}

impl Derivation {
    fn with_context(&self, context: Vec<Constraint>) -> Instance {
        let Instance {
            module,
            span,
            variables,
            head,
            ..
        } = &*self.instance;
        Instance {
            module: module.clone(),
            span: *span,
            variables: variables.clone(),
            context,
            head: head.clone(),
            methods: Vec::new(),
        }
    }
}

impl Checker {
    /// `groups` has the types in the order in which they need each other.
    pub fn derivations(
        &mut self,
        types: &[TypeDeclaration],
        groups: &[Vec<Global>],
    ) -> Vec<Derivation> {
        let mut asked = FxHashMap::default();
        for declaration in types {
            asked.insert(
                self.own(&declaration.name.text),
                self.start_derivations(declaration),
            );
        }
        let mut found = Vec::new();
        for group in groups {
            let mut derivations =
                Vec::from_iter(group.iter().filter_map(|it| asked.remove(it)).flatten());
            while self.improve_contexts(&mut derivations) {}
            found.extend(derivations);
        }
        found.sort_by_key(|it| it.instance.span.start);
        found
    }

    fn start_derivations(&mut self, declaration: &TypeDeclaration) -> Vec<Derivation> {
        let entity = self.world.own.types[&declaration.name.text].clone();
        let (TypeBody::Data { deriving, .. }, Definition::Data(data)) =
            (&declaration.body, &entity.definition)
        else {
            return Vec::new();
        };
        let mut wanted = Vec::<(Span, &Global)>::new();
        if data.kind != DataKind::External && !self.options.has(Extension::NoDataDeriving) {
            wanted.push((declaration.name.span, Global::of(Builtin::Data)));
        }
        for (span, class) in deriving {
            match refusal(class, data) {
                Some(problem) => self.report(*span, problem),
                None => wanted.push((*span, class)),
            }
        }
        let start = |(span, class): (Span, &Global)| {
            let class = self.world.class(class)?.clone();
            let instance = Arc::new(Instance {
                module: self.world.own.name.clone(),
                span,
                variables: names(&declaration.parameters),
                context: Vec::new(),
                head: Constraint::new(&class.name, [data.generic()]),
                methods: Vec::new(),
            });
            // The Prelude may write its instances of `Data` itself.
            let is_written = class.name == Builtin::Data
                && !self
                    .world
                    .instances_at(&class.name, Some(&data.name))
                    .is_empty();
            (class.parameters.len() == 1 && !is_written && self.is_new(&instance, &class))
                .then_some(())?;
            self.world.own.add_instance(instance.clone());
            Some(Derivation {
                data: data.clone(),
                class,
                instance,
            })
        };
        wanted.into_iter().filter_map(start).collect()
    }

    /// Returns whether anything changed. An instance that cannot be derived leaves the list.
    fn improve_contexts(&mut self, derivations: &mut Vec<Derivation>) -> bool {
        let mut is_changed = false;
        derivations.retain_mut(|derivation| {
            let Derivation {
                data,
                class,
                instance,
            } = &*derivation;
            let fields = data.constructors.iter().flat_map(|it| &it.fields);
            let mut wanted =
                Vec::from_iter(fields.map(|it| Constraint::new(&class.name, [it.clone()])));
            wanted.extend(
                class
                    .superclasses
                    .iter()
                    .map(|it| it.substitute(&instance.head.arguments)),
            );
            let mut context = self.world.minimal(self.world.reduce(wanted));
            context.sort();
            let is_plain = |it: &Constraint| {
                it.arguments
                    .iter()
                    .all(|it| matches!(it, Type::Variable(_)))
            };
            let (context, lacking): (Vec<_>, Vec<_>) = context.into_iter().partition(is_plain);
            if class.name == Builtin::Data && !lacking.is_empty() {
                self.world.own.remove_instance(&instance.head);
                is_changed = true;
                return false;
            }
            // One with a fault stays declared, so that its uses cause no more.
            for constraint in &lacking {
                let problem = self.unsolved(constraint.clone(), Demand::Deriving);
                self.report_types(instance.span, problem, &instance.variables);
            }
            let improved = derivation.with_context(context);
            let is_sound = lacking.is_empty() && self.terminates(&improved);
            if is_sound && improved.context != instance.context {
                derivation.instance = Arc::new(improved);
                self.world.own.add_instance(derivation.instance.clone());
                is_changed = true;
            }
            is_sound
        });
        is_changed
    }

    /// Why no instance gives the constraint.
    pub fn unsolved(&self, constraint: Constraint, demand: Demand) -> TypeProblem {
        let choice = self.world.instance_for(&constraint);
        if let Choice::Several(instances) | Choice::Likely(_, _, instances) = &choice {
            let is_certain = matches!(choice, Choice::Several(_));
            let instances = instances
                .iter()
                .map(|it| (it.head.clone(), it.module.clone()))
                .collect();
            return TypeProblem::Overlap {
                constraint,
                instances,
                is_certain,
            };
        }
        let first = constraint.arguments.first().and_then(Type::constructor);
        let is_own = first.is_some_and(|it| {
            self.world.own.types.contains_key(it.text()) && *it.module() == self.world.own.name
        });
        let is_derivable = is_own && is_derivable(&constraint.class);
        TypeProblem::NoInstance {
            constraint,
            demand,
            is_derivable,
        }
    }

    /// `body` has the rules of its methods.
    pub fn declare_derived<'a>(
        &mut self,
        derivation: &Derivation,
        body: &'a [Declaration],
    ) -> DeclaredInstance<'a> {
        let mut instance = derivation.with_context(derivation.instance.context.clone());
        let methods = self.instance_methods(body, &derivation.class, &mut instance);
        let instance = Arc::new(instance);
        self.world.own.add_instance(instance.clone());
        DeclaredInstance {
            instance,
            class: derivation.class.clone(),
            written: None,
            methods,
        }
    }
}
