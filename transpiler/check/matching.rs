//! Finds the instance for a constraint.

use std::borrow::Borrow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::interface::{Instance, Interface};
use crate::types::{Constraint, Type};
use crate::world::World;

pub enum Choice {
    /// With the value of each of its variables.
    One(Arc<Instance>, Vec<Type>),
    None,
    /// It fits, but so would all of these for some values of the constraint's variables.
    Likely(Arc<Instance>, Vec<Type>, Vec<Arc<Instance>>),
    Several(Vec<Arc<Instance>>),
}

/// Whether `actual` is `pattern` for some `values` of the pattern's variables. It fills those in.
pub fn fits(pattern: &Type, actual: &Type, values: &mut [Option<Type>]) -> bool {
    match (pattern, actual) {
        (Type::Variable(index), _) => {
            values[*index as usize].get_or_insert_with(|| actual.clone()) == actual
        }
        (Type::Apply(one), Type::Apply(other)) => {
            fits(&one.0, &other.0, values) && fits(&one.1, &other.1, values)
        }
        _ => pattern == actual,
    }
}

/// The type with variables that no other has.
pub fn apart(whole: &Type) -> Type {
    whole.map_variables(&mut |index| Type::Variable(u32::MAX - index))
}

#[derive(Default)]
pub struct Unifier(FxHashMap<u32, Type>);

impl Unifier {
    pub fn apply(&self, whole: &Type) -> Type {
        whole.map_variables(&mut |index| {
            self.0
                .get(&index)
                .map_or(Type::Variable(index), |it| self.apply(it))
        })
    }

    pub fn unify(&mut self, one: &Type, other: &Type) -> bool {
        match (self.apply(one), self.apply(other)) {
            (one, other) if one == other => true,
            (Type::Variable(index), value) | (value, Type::Variable(index)) => {
                let mut occurs = false;
                value.each_leaf(&mut |it| occurs |= *it == Type::Variable(index));
                !occurs && self.0.insert(index, value).is_none()
            }
            (Type::Apply(one), Type::Apply(other)) => {
                self.unify(&one.0, &other.0) && self.unify(&one.1, &other.1)
            }
            _ => false,
        }
    }
}

impl<Own: Borrow<Interface>> World<Own> {
    pub fn instance_for(&self, wanted: &Constraint) -> Choice {
        let first = wanted.arguments.first().and_then(Type::constructor);
        let mut candidates = match first {
            Some(_) => self.instances(&wanted.class, first),
            None => self.instances_at(&wanted.class, None),
        };
        let pairs = |instance: &'_ Instance| {
            instance
                .head
                .arguments
                .clone()
                .into_iter()
                .zip(&wanted.arguments)
        };
        let fitted = |instance: &&Arc<Instance>| {
            let mut values = vec![None; instance.variables.len()];
            let is_fit =
                pairs(instance).all(|(pattern, actual)| fits(&pattern, actual, &mut values));
            let values = values.into_iter().map(|it| it.unwrap_or(Type::Invalid));
            is_fit.then(|| ((*instance).clone(), Vec::from_iter(values)))
        };
        let mut found = Vec::from_iter(candidates.iter().filter_map(fitted));
        if found.len() > 1 {
            return Choice::Several(found.into_iter().map(|it| it.0).collect());
        }
        let Some((instance, values)) = found.pop() else {
            return Choice::None;
        };
        if first.is_none() {
            candidates = self.instances(&wanted.class, None);
        }
        if candidates.len() > 1 {
            candidates.retain(|it| {
                let mut unifier = Unifier::default();
                pairs(it).all(|(pattern, actual)| unifier.unify(&apart(&pattern), actual))
            });
        }
        match candidates.len() {
            0 | 1 => Choice::One(instance, values),
            _ => Choice::Likely(instance, values, candidates.into_iter().cloned().collect()),
        }
    }

    /// What is left of the constraints when instances have been applied as far as they go.
    pub fn reduce(&self, mut pending: Vec<Constraint>) -> Vec<Constraint> {
        let (mut left, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        while let Some(next) = pending.pop() {
            if !next.arguments.iter().all(Type::is_valid) || !seen.insert(next.clone()) {
                continue;
            }
            match self.instance_for(&next) {
                Choice::One(instance, values) => {
                    pending.extend(instance.context.iter().map(|it| it.substitute(&values)))
                }
                _ => left.push(next),
            }
        }
        left
    }
}
