//! Solves constraints by what is given, by instances, and by functional dependencies.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::store::Term;
use super::{Inference, Wanted};
use crate::fault::{Demand, TypeProblem};
use crate::interface::Instance;
use crate::matching::{Choice, fits};
use crate::types::{Constraint, Global, Type};
use crate::typing::{Dictionary, Evidence};

/// How many dictionaries one constraint may take. Instances can double the number at each level of a type.
const MAX_DICTIONARIES: usize = 1_000_000;

/// The first constraint that was seen for a class, one of its dependencies, and the determining types.
type Determiners = FxHashMap<(Global, usize, Vec<Type>), Constraint>;

impl Inference<'_> {
    /// Makes parameters of the constraints. They and their superclasses are given from now on.
    pub(super) fn give(&mut self, context: Vec<Constraint>) -> Range<Dictionary> {
        let parameters = self.new_dictionaries(context.iter().cloned().map(Evidence::Parameter));
        let (start, mut next) = (self.given.len(), self.given.len());
        self.given
            .extend(context.into_iter().zip(parameters.clone()));
        while let Some((Constraint { class, arguments }, of)) = self.given.get(next).cloned() {
            let declared = self.checker.world.class(&class).cloned();
            for (position, superclass) in
                declared.iter().flat_map(|it| &it.superclasses).enumerate()
            {
                let superclass = superclass.substitute(&arguments);
                if !self.given[start..].iter().any(|it| it.0 == superclass) {
                    let class = class.clone();
                    let inside = self.new_dictionaries([Evidence::Superclass {
                        of,
                        class,
                        position,
                    }]);
                    self.given.push((superclass, inside.start));
                }
            }
            next += 1;
        }
        parameters
    }

    /// Returns those that cannot be solved yet, as they now stand.
    pub(super) fn simplify(&mut self, mut wanted: Vec<Wanted>) -> Vec<Wanted> {
        loop {
            let mut stuck = Vec::new();
            for mut each in wanted {
                each.constraint = self.store.refreshed(&each.constraint);
                self.solve(each, &mut stuck);
            }
            let progress = self.store.progress;
            self.improve(&mut stuck);
            if self.store.progress == progress {
                return stuck;
            }
            wanted = stuck;
        }
    }

    fn solve(&mut self, whole: Wanted, stuck: &mut Vec<Wanted>) {
        let (span, demand, first) = (whole.span, whole.demand, self.dictionaries.evidence.len());
        let mut pending = vec![whole];
        while let Some(wanted) = pending.pop() {
            if self.dictionaries.evidence.len() - first > MAX_DICTIONARIES {
                return self.report(span, TypeProblem::TooLarge);
            }
            let evidence =
                if let Some(given) = self.given.iter().rfind(|it| it.0 == wanted.constraint) {
                    Evidence::Same(given.1)
                } else if let Some((instance, values)) = self.instance_for(&wanted) {
                    let arguments =
                        self.new_dictionaries(instance.context.iter().map(|_| Evidence::Missing));
                    let needed = instance
                        .context
                        .iter()
                        .map(|it| it.substitute(&values))
                        .zip(arguments.clone());
                    pending.extend(needed.map(|(constraint, dictionary)| Wanted {
                        constraint,
                        dictionary,
                        span,
                        demand,
                    }));
                    Evidence::Instance(instance, arguments)
                } else {
                    match wanted.constraint.arguments.iter().all(Type::is_valid) {
                        true => stuck.push(wanted),
                        false => self.store.is_tainted = true,
                    }
                    continue;
                };
            self.dictionaries.evidence[wanted.dictionary as usize] = evidence;
        }
    }

    /// An instance has one dictionary for a superclass, whatever its variables come to stand for.
    fn instance_for(&self, wanted: &Wanted) -> Option<(Arc<Instance>, Vec<Type>)> {
        match self.checker.world.instance_for(&wanted.constraint) {
            Choice::One(instance, values) => Some((instance, values)),
            Choice::Likely(instance, values, _) if wanted.demand == Demand::Superclass => {
                Some((instance, values))
            }
            _ => None,
        }
    }

    fn has_dependencies(&self, class: &Global) -> bool {
        let class = self
            .checker
            .world
            .class(class)
            .filter(|it| it.parameters.len() > 1 || !it.dependencies.is_empty());
        class.is_some_and(|it| !it.dependencies.is_empty() || !it.superclasses.is_empty())
    }

    /// Unifies the types that functional dependencies say are equal. A constraint that contradicts
    /// them is reported, and dropped.
    fn improve(&mut self, stuck: &mut Vec<Wanted>) {
        if !stuck
            .iter()
            .any(|it| self.has_dependencies(&it.constraint.class))
        {
            return;
        }
        let mut seen = Determiners::default();
        for (given, _) in self.given.clone() {
            let _ = self.improve_one(&given, &mut seen, false);
        }
        stuck.retain(|wanted| {
            let implied = self.checker.world.implied(&wanted.constraint);
            let mut all = [&wanted.constraint].into_iter().chain(&implied);
            let Err(other) = all.try_for_each(|it| self.improve_one(it, &mut seen, true)) else {
                return true;
            };
            let constraint = self.store.refreshed(&wanted.constraint);
            let problem = match other {
                Some(other) => {
                    TypeProblem::DependencyClash([self.store.refreshed(&other), constraint])
                }
                None => self.checker.unsolved(constraint, wanted.demand),
            };
            self.report(wanted.span, problem);
            false
        });
    }

    /// The error has the other constraint, unless it was an instance that did not agree.
    fn improve_one(
        &mut self,
        constraint: &Constraint,
        seen: &mut Determiners,
        by_instances: bool,
    ) -> Result<(), Option<Constraint>> {
        let Some(class) = self.checker.world.class(&constraint.class).cloned() else {
            return Ok(());
        };
        let arguments = &constraint.arguments;
        for (position, (from, to)) in class.dependencies.iter().enumerate() {
            let key = (
                class.name.clone(),
                position,
                from.iter().map(|&it| arguments[it].clone()).collect(),
            );
            let first = seen.entry(key).or_insert_with(|| constraint.clone());
            if !to
                .iter()
                .all(|&it| self.equate(&arguments[it], &first.arguments[it]))
            {
                return Err(Some(first.clone()));
            }
            let head = arguments[0].constructor().filter(|_| from.contains(&0));
            let instances = if by_instances {
                self.checker.world.instances(&class.name, head)
            } else {
                Vec::new()
            };
            let determined = instances.into_iter().find_map(|instance| {
                let mut values = vec![None; instance.variables.len()];
                from.iter()
                    .all(|&it| fits(&instance.head.arguments[it], &arguments[it], &mut values))
                    .then_some(())?;
                Some(instance.head.substitute(&Vec::from_iter(
                    values.into_iter().map(|it| it.unwrap_or(Type::Invalid)),
                )))
            });
            if determined.is_some_and(|head| {
                !to.iter()
                    .all(|&it| self.equate(&arguments[it], &head.arguments[it]))
            }) {
                return Err(None);
            }
        }
        Ok(())
    }

    fn equate(&mut self, one: &Type, other: &Type) -> bool {
        let (one, other) = (
            self.store.import(one, &Term),
            self.store.import(other, &Term),
        );
        self.store.unify(one, other).is_ok()
    }
}
