//! Whether a module's importers could tell two of its interfaces apart. If not, an edit has left them
//! as they were checked.

use std::sync::Arc;

use crate::interface::{Instance, Interface, TypeEntity, Value};

fn pairwise<T>(ours: &[T], theirs: &[T], are_alike: impl Fn(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|it| are_alike(it.0, it.1))
}

fn types_are_alike(one: &TypeEntity, other: &TypeEntity) -> bool {
    (&one.kind, &one.definition) == (&other.kind, &other.definition)
}

fn values_are_alike(one: &Value, other: &Value) -> bool {
    (&one.name, one.fixity, &one.kind, one.scheme())
        == (&other.name, other.fixity, &other.kind, other.scheme())
}

fn instances_are_alike(one: &Arc<Instance>, other: &Arc<Instance>) -> bool {
    (&one.variables, &one.context, &one.head, &one.methods)
        == (
            &other.variables,
            &other.context,
            &other.head,
            &other.methods,
        )
}

impl Interface {
    /// Those that are not exported too, of which only a message about an importer's fault may speak.
    pub fn has_names_of(&self, other: &Self) -> bool {
        self.values.len() == other.values.len()
            && self.values.keys().all(|it| other.values.contains_key(it))
    }

    /// Places do not count, nor do functions that are not exported. The imports must be the very same,
    /// since an importer sees their types and instances too.
    pub fn is_like(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.exports, &other.exports);
        self.name == other.name
            && pairwise(&self.imports, &other.imports, Arc::ptr_eq)
            && (&ours.types, ours.are_doubtful) == (&theirs.types, theirs.are_doubtful)
            && ours.values.len() == theirs.values.len()
            && (ours.values.values().zip(theirs.values.values()))
                .all(|it| values_are_alike(it.0, it.1))
            && self.types.len() == other.types.len()
            && (self.types.iter()).all(|(name, one)| {
                other
                    .types
                    .get(name)
                    .is_some_and(|it| types_are_alike(one, it))
            })
            && self.instances.len() == other.instances.len()
            && self.instances.iter().all(|(key, ours)| {
                (other.instances.get(key)).is_some_and(|it| pairwise(ours, it, instances_are_alike))
            })
    }
}
