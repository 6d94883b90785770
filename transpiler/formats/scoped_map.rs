//! A map whose changes can be taken back, for walking nested scopes in linear time.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

pub struct ScopedMap<K, V> {
    visible: FxHashMap<K, V>,
    /// What each change in force replaced.
    hidden: Vec<(K, Option<V>)>,
}

/// The state of a map at some moment.
pub struct Mark(usize);

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        ScopedMap {
            visible: FxHashMap::default(),
            hidden: Vec::new(),
        }
    }
}

impl<K: Clone + Eq + Hash, V: Copy> ScopedMap<K, V> {
    pub fn get(&self, key: impl Borrow<K>) -> Option<V> {
        self.visible.get(key.borrow()).copied()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.visible.keys()
    }

    pub fn reserve(&mut self, more: usize) {
        self.visible.reserve(more);
        self.hidden.reserve(more);
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.hidden
            .push((key.clone(), self.visible.insert(key, value)));
    }

    pub fn remove(&mut self, key: K) {
        let hidden = self.visible.remove(&key);
        self.hidden.push((key, hidden));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.hidden.len())
    }

    pub fn restore(&mut self, mark: Mark) {
        for (key, hidden) in self.hidden.drain(mark.0..).rev() {
            match hidden {
                Some(value) => self.visible.insert(key, value),
                None => self.visible.remove(&key),
            };
        }
    }
}
