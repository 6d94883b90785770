//! The names that a module's top level can see.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_source::nearest;
use sprite_syntax::tree::{Name, Text};

use crate::fault::{NameProblem, Namespace};
use crate::interface::Value;
use crate::types::Global;

#[derive(Default)]
pub struct Scope {
    pub values: Table<Arc<Value>>,
    /// Classes too.
    pub types: Table<Global>,
    /// What a declaration with a fault may have been meant to define.
    pub doubtful: FxHashSet<Text>,
    /// Whether an import has a fault, so that any name may be meant to be in scope.
    pub is_incomplete: bool,
}

pub trait Entity: Clone {
    fn name(&self) -> &Global;
}

impl Entity for Global {
    fn name(&self) -> &Global {
        self
    }
}

impl Entity for Arc<Value> {
    fn name(&self) -> &Global {
        &self.name
    }
}

/// By qualifier, and then by name.
pub struct Table<T>(FxHashMap<Option<Text>, FxHashMap<Text, Entry<T>>>);

/// The module's own definition hides those that it imports.
struct Entry<T> {
    own: Option<T>,
    imported: Vec<T>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Entity> Table<T> {
    fn entry(&mut self, qualifier: Option<&Text>, text: &Text) -> &mut Entry<T> {
        let names = self.0.entry(qualifier.cloned()).or_default();
        names.entry(text.clone()).or_insert(Entry {
            own: None,
            imported: Vec::new(),
        })
    }

    pub fn import(&mut self, qualifier: Option<&Text>, text: &Text, entity: &T) {
        let known = &mut self.entry(qualifier, text).imported;
        if !known.iter().any(|it| it.name() == entity.name()) {
            known.push(entity.clone());
        }
    }

    pub fn define(&mut self, entity: &T) {
        self.define_as(entity.name().text(), entity);
    }

    /// With its module before it, it keeps its own name.
    pub fn define_as(&mut self, text: &Text, entity: &T) {
        let name = entity.name();
        for (qualifier, text) in [(None, text), (Some(name.module()), name.text())] {
            self.entry(qualifier, text).own = Some(entity.clone());
        }
    }

    /// What the name may mean. It is ambiguous if that is more than one.
    pub fn meanings(&self, qualifier: &Option<Text>, text: &str) -> &[T] {
        match self.0.get(qualifier).and_then(|it| it.get(text)) {
            Some(Entry { own: Some(own), .. }) => std::slice::from_ref(own),
            Some(entry) => &entry.imported,
            None => &[],
        }
    }

    /// What the name would mean but for the module's own definitions.
    pub fn imported(&self, qualifier: &Option<Text>, text: &str) -> &[T] {
        let entry = self.0.get(qualifier).and_then(|it| it.get(text));
        entry.map_or(&[], |it| &it.imported)
    }

    /// The entity, if any name in scope stands for it.
    pub fn visible(&self, name: &Global) -> Option<&T> {
        let entries = self.0.values().filter_map(|it| it.get(name.text()));
        entries
            .flat_map(|it| it.own.iter().chain(&it.imported))
            .find(|it| it.name() == name)
    }

    /// Those that follow the qualifier, in no order.
    pub fn names<'a>(
        &'a self,
        qualifier: &Option<Text>,
    ) -> impl Iterator<Item = &'a Text> + use<'a, T> {
        self.0.get(qualifier).into_iter().flat_map(FxHashMap::keys)
    }

    pub fn qualifiers(&self) -> impl Iterator<Item = &Option<Text>> {
        self.0.keys()
    }

    /// Names in scope that an unknown one may have been meant for: it with another qualifier, or
    /// else those that are spelt nearly like it.
    pub fn near<'a>(&'a self, name: &Name, locals: impl Iterator<Item = &'a str>) -> Vec<String> {
        let spelt = |qualifier: &Option<Text>, text: &str| {
            qualifier
                .as_ref()
                .map_or(text.into(), |it| format!("{it}.{text}"))
        };
        let others = self
            .qualifiers()
            .filter(|it| !self.meanings(it, &name.text).is_empty());
        let mut found = Vec::from_iter(others.map(|it| spelt(it, &name.text)));
        found.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        found.truncate(1);
        if found.is_empty() {
            let locals = locals.filter(|_| name.qualifier.is_none());
            let known = self.names(&name.qualifier).map(|it| &**it).chain(locals);
            found.extend(
                alike(&name.text, known)
                    .iter()
                    .map(|it| spelt(&name.qualifier, it)),
            );
        }
        found
    }
}

/// The few names nearest to one. All short names are near each other, which says nothing.
pub fn alike<'a>(wanted: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let is_telling = |it: &&str| wanted.chars().count() > 2 || it.eq_ignore_ascii_case(wanted);
    let near = nearest(wanted, known.into_iter().filter(is_telling));
    near.into_iter().map(String::from).collect()
}

impl Scope {
    pub fn is_doubtful(&self, text: &str) -> bool {
        self.is_incomplete || self.doubtful.contains(text)
    }

    /// What is wrong with a name that has none or several of the `meanings`, unless an earlier fault
    /// explains that.
    pub fn problem<T: Entity>(
        &self,
        namespace: Namespace,
        name: &Name,
        meanings: &[T],
        near: impl FnOnce() -> (Vec<String>, Vec<Text>),
    ) -> Option<NameProblem> {
        let name = name.clone();
        if !meanings.is_empty() {
            let candidates = meanings.iter().map(|it| it.name().clone()).collect();
            return Some(NameProblem::Ambiguous { name, candidates });
        }
        (!self.is_doubtful(&name.text)).then(|| {
            let (near, exporters) = near();
            NameProblem::Unknown {
                namespace,
                name,
                near,
                exporters,
            }
        })
    }
}
