//! The module that is being checked, with all that it imports, directly or not.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_syntax::tree::Text;

use crate::interface::{Class, Definition, Instance, Interface, TypeEntity, Value};
use crate::types::{Constraint, Global, Type, occurrences};

/// `Own` is an [`Interface`] while that is being built, and shared afterwards.
pub struct World<Own = Interface> {
    pub own: Own,
    others: FxHashMap<Text, Arc<Interface>>,
    with_orphans: Vec<Arc<Interface>>,
    /// At a prompt: the modules whose instances may be declared again, and the instances that have been.
    pub(crate) replaceable: Vec<Text>,
    pub replaced: Vec<Arc<Instance>>,
}

impl World {
    pub fn new(name: &Text, imports: Vec<Arc<Interface>>) -> Self {
        let (mut others, mut with_orphans) = (FxHashMap::default(), Vec::new());
        let mut pending = Vec::from_iter(&imports);
        while let Some(next) = pending.pop() {
            if next.name != *name && !others.contains_key(&next.name) {
                others.insert(next.name.clone(), next.clone());
                with_orphans.extend(next.has_orphans.then(|| next.clone()));
                pending.extend(&next.imports);
            }
        }
        let own = Interface {
            name: name.clone(),
            imports,
            ..Interface::default()
        };
        Self {
            own,
            others,
            with_orphans,
            replaceable: Vec::new(),
            replaced: Vec::new(),
        }
    }

    /// Makes way for an instance with the same head as one that is replaceable.
    pub fn make_way_for(&mut self, instance: &Instance) {
        let (class, first) = instance.key();
        let mut similar = self.instances_at(&class, first.as_ref()).into_iter();
        let same =
            similar.find(|it| it.head == instance.head && self.replaceable.contains(&it.module));
        self.replaced.extend(same.cloned());
    }

    pub fn finish(self) -> World<Arc<Interface>> {
        World {
            own: Arc::new(self.own),
            others: self.others,
            with_orphans: self.with_orphans,
            replaceable: self.replaceable,
            replaced: self.replaced,
        }
    }
}

impl<Own: std::borrow::Borrow<Interface>> World<Own> {
    pub fn module(&self, name: &str) -> Option<&Interface> {
        match self.own.borrow() {
            own if *own.name == *name => Some(own),
            _ => self.others.get(name).map(|it| &**it),
        }
    }

    /// This one, and then the others by name.
    pub fn modules(&self) -> Vec<&Interface> {
        let mut all = Vec::from_iter(self.others.values().map(|it| &**it));
        all.sort_by_key(|it| &it.name);
        all.insert(0, self.own.borrow());
        all
    }

    pub fn entity(&self, name: &Global) -> Option<Arc<TypeEntity>> {
        let declared = self
            .module(name.module())
            .and_then(|it| it.types.get(name.text()));
        declared
            .cloned()
            .or_else(|| TypeEntity::built_in(name.text()).map(Arc::new))
    }

    pub fn class(&self, name: &Global) -> Option<&Arc<Class>> {
        match &self
            .module(name.module())?
            .types
            .get(name.text())?
            .definition
        {
            Definition::Class(class) => Some(class),
            _ => None,
        }
    }

    pub fn value(&self, name: &Global) -> Option<&Arc<Value>> {
        self.module(name.module())?.values.get(name.text())
    }

    /// A Prelude of the user's may lack it.
    pub fn of_prelude(&self, builtin: Builtin) -> Option<&Arc<Value>> {
        self.module(PRELUDE)?.values.get(builtin.unqualified())
    }

    /// The instances that may fit a constraint whose first type has that constructor. With none, all
    /// those of the class.
    pub fn instances(&self, class: &Global, first: Option<&Global>) -> Vec<&Arc<Instance>> {
        let Some(first) = first else {
            let tables = self.modules().into_iter().flat_map(|it| &it.instances);
            let mut all = Vec::from_iter(tables.filter(|it| it.0.0 == *class).flat_map(|it| it.1));
            all.retain(|it| !self.is_replaced(it));
            all.sort_by_key(|it| &it.head);
            return all;
        };
        let mut found = self.instances_at(class, Some(first));
        found.extend(self.instances_at(class, None));
        found
    }

    /// Those that have exactly this [key](crate::interface::InstanceKey).
    pub fn instances_at(&self, class: &Global, first: Option<&Global>) -> Vec<&Arc<Instance>> {
        let key = (class.clone(), first.cloned());
        let homes = [Some(class), first]
            .into_iter()
            .flatten()
            .filter_map(|it| self.module(it.module()));
        let others = self.with_orphans.iter().map(|it| &**it);
        let mut found = Vec::<&Arc<Instance>>::new();
        for module in homes.chain(others).chain([self.own.borrow()]) {
            for instance in module.instances.get(&key).into_iter().flatten() {
                if !found.iter().any(|it| Arc::ptr_eq(it, instance)) && !self.is_replaced(instance)
                {
                    found.push(instance);
                }
            }
        }
        found
    }

    pub fn is_replaced(&self, instance: &Arc<Instance>) -> bool {
        self.replaced.iter().any(|it| Arc::ptr_eq(it, instance))
    }

    /// What follows from a constraint by superclasses, each once and the nearest first.
    pub fn implied(&self, constraint: &Constraint) -> Vec<Constraint> {
        let (mut found, mut next) = (vec![constraint.clone()], 0);
        while let Some(Constraint { class, arguments }) = found.get(next).cloned() {
            let class = self
                .class(&class)
                .filter(|it| it.parameters.len() == arguments.len());
            for superclass in class.iter().flat_map(|it| &it.superclasses) {
                let superclass = superclass.substitute(&arguments);
                if !found.contains(&superclass) {
                    found.push(superclass);
                }
            }
            next += 1;
        }
        found.split_off(1)
    }

    /// Without repeats, and without what follows from the rest.
    pub fn minimal(&self, mut context: Vec<Constraint>) -> Vec<Constraint> {
        if context.len() > 1 {
            let mut dropped = FxHashSet::from_iter(context.iter().flat_map(|it| self.implied(it)));
            context.retain(|it| dropped.insert(it.clone()));
        }
        context
    }

    /// The variables of `known`, and those that they determine by functional dependencies.
    pub fn determined(&self, known: &[Type], context: &[Constraint]) -> FxHashSet<u32> {
        let mut known = FxHashSet::from_iter(occurrences(known));
        if occurrences(context.iter().flat_map(|it| &it.arguments))
            .iter()
            .all(|it| known.contains(it))
        {
            return known;
        }
        let mut steps = Vec::new();
        for constraint in context
            .iter()
            .flat_map(|it| self.implied(it))
            .chain(context.iter().cloned())
        {
            let at = |positions: &[usize]| {
                occurrences(
                    positions
                        .iter()
                        .filter_map(|&it| constraint.arguments.get(it)),
                )
            };
            let dependencies = self
                .class(&constraint.class)
                .into_iter()
                .flat_map(|it| &it.dependencies);
            steps.extend(dependencies.map(|(from, to)| (at(from), at(to))));
        }
        while let Some(ready) = steps
            .iter()
            .position(|it| it.0.iter().all(|it| known.contains(it)))
        {
            known.extend(steps.swap_remove(ready).1);
        }
        known
    }
}
