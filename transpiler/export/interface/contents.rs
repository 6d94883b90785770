//! What an interface lists.
//!
//! A front end that reads one takes types and instances from the interfaces that a module imports itself,
//! and from no others. So beside the exports it lists every type and class that those mention, as
//! *hidden*, and every instance that an importer could come to need. Each of those may mention more.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_check::World;
use sprite_check::interface::{Definition, Instance, Interface, TypeEntity, Value, ValueKind};
use sprite_check::types::{Constraint, Global, Scheme, Type};
use sprite_syntax::tree::Text;

pub struct Contents {
    /// The exported types and classes, each with its exported members.
    pub entities: Vec<(Arc<TypeEntity>, BTreeSet<Text>)>,
    /// The exported functions, and the methods that are exported without their classes.
    pub functions: Vec<Arc<Value>>,
    pub hidden: Vec<Arc<TypeEntity>>,
    pub instances: Vec<Arc<Instance>>,
}

/// Lists, tuples and functions, which no module declares.
pub fn is_built_in(name: &Global) -> bool {
    name.text().starts_with(['(', '['])
}

/// The types and classes that have been mentioned, each once.
#[derive(Default)]
struct Mentions {
    all: FxHashSet<Global>,
    /// Those that are neither exported nor listed as hidden yet.
    pending: Vec<Global>,
}

impl Mentions {
    fn name(&mut self, name: &Global) {
        if !is_built_in(name) && self.all.insert(name.clone()) {
            self.pending.push(name.clone());
        }
    }

    fn types<'a>(&mut self, types: impl IntoIterator<Item = &'a Type>) {
        constructors(types).into_iter().for_each(|it| self.name(it));
    }

    fn context<'a>(&mut self, context: impl IntoIterator<Item = &'a Constraint>) {
        for constraint in context {
            self.name(&constraint.class);
            self.types(&constraint.arguments);
        }
    }

    fn scheme(&mut self, scheme: &Scheme) {
        self.context(&scheme.context);
        self.types([&scheme.body]);
    }

    fn exported(&mut self, entity: &TypeEntity, members: &BTreeSet<Text>) {
        match &entity.definition {
            Definition::Data(_) if members.is_empty() => {}
            Definition::Data(data) => {
                self.types(data.constructors.iter().flat_map(|it| &it.fields))
            }
            Definition::Synonym { body, .. } => self.types([body]),
            Definition::Class(class) => {
                self.context(&class.superclasses);
                class.methods.iter().for_each(|it| self.scheme(&it.scheme));
            }
        }
    }
}

fn constructors<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<&'a Global> {
    let mut found = Vec::new();
    for whole in types {
        whole.each_leaf(&mut |leaf| found.extend(leaf.constructor()));
    }
    found
}

/// The names that an interface must mention for the instance to be listed there. They are from the
/// instance's own module, so an orphan has none.
///
/// Nobody can use an instance whose module hides a part of its head. But the class and the type of one that
/// has left its module may reach an importer by two ways, so there the first name is enough. And with a
/// functional dependency, an instance can decide a type that is not in scope.
fn conditions<'a>(world: &World, module: &Interface, instance: &'a Instance) -> Vec<&'a Global> {
    let Constraint { class, arguments } = &instance.head;
    let mut names = vec![class];
    if world
        .class(class)
        .is_none_or(|it| it.dependencies.is_empty())
    {
        names.extend(constructors(arguments));
    }
    names.retain(|it| *it.module() == instance.module && !is_built_in(it));
    if instance.module != module.name {
        names.truncate(1);
    }
    names
}

impl Contents {
    /// `imported` has the instances that the interfaces of the module's imports list.
    pub fn of(world: &World, module: &Interface, imported: Vec<Arc<Instance>>) -> Self {
        let exports = &module.exports;
        let mut members =
            BTreeMap::from_iter(exports.types.values().map(|it| (it, BTreeSet::new())));
        let mut functions = Vec::new();
        for (text, value) in &exports.values {
            match (value.parent(), &value.kind) {
                (Some(class), ValueKind::Method(..)) if !members.contains_key(class) => {
                    functions.push(value.clone())
                }
                (Some(parent), _) => _ = members.entry(parent).or_default().insert(text.clone()),
                (None, _) => functions.push(value.clone()),
            }
        }
        let mut mentions = Mentions {
            all: members.keys().map(|&it| it.clone()).collect(),
            pending: Vec::new(),
        };
        let entities = Vec::from_iter(
            members
                .into_iter()
                .filter_map(|(name, members)| Some((world.entity(name)?, members))),
        );
        entities
            .iter()
            .for_each(|(entity, members)| mentions.exported(entity, members));
        functions.iter().for_each(|it| mentions.scheme(it.scheme()));

        let mut candidates = imported;
        candidates.extend(module.instances.values().flatten().cloned());
        candidates
            .sort_by(|one, other| (&one.head, &one.module).cmp(&(&other.head, &other.module)));
        candidates.dedup_by(|one, other| Arc::ptr_eq(one, other));

        let (mut hidden, mut instances) = (Vec::new(), Vec::new());
        loop {
            while let Some(name) = mentions.pending.pop() {
                hidden.extend(world.entity(&name));
                mentions.context(world.class(&name).iter().flat_map(|it| &it.superclasses));
            }
            let is_due = |it: &mut Arc<Instance>| {
                conditions(world, module, it)
                    .iter()
                    .all(|it| mentions.all.contains(it))
            };
            let due = Vec::from_iter(candidates.extract_if(.., is_due));
            if due.is_empty() {
                break;
            }
            due.iter()
                .for_each(|it| mentions.context(it.context.iter().chain([&it.head])));
            instances.extend(due);
        }
        hidden.sort_by(|one, other| one.name.cmp(&other.name));
        Self {
            entities,
            functions,
            hidden,
            instances,
        }
    }
}
