//! Where code was written, as far as a running program tells: in messages, traces and profiles.

use std::hash::{Hash, Hasher};
use std::ops::Index;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;

/// A function of the source. A failure, a wait and a fork keep theirs when they are inlined.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Site(u32);

impl Site {
    /// Of what cannot fail or wait in a well-typed program.
    pub const NONE: Self = Self(0);
    pub const UNIFY: Self = Self(1);
    pub const APPLY: Self = Self(2);

    const FORK_ONLY: u32 = 1 << 31;
    const IN_PATTERN: u32 = 1 << 30;

    /// For what may fork but cannot fail: a choice, or a complete case. It equals [`Site::NONE`], so
    /// that code which is otherwise alike stays so.
    pub fn for_fork(self) -> Self {
        Self(self.0 | Self::FORK_ONLY)
    }

    /// For a choice of a functional pattern, which must come before its argument is evaluated.
    pub fn for_pattern(self) -> Self {
        Self(self.for_fork().0 | Self::IN_PATTERN)
    }

    pub fn is_in_pattern(self) -> bool {
        self.0 & Self::IN_PATTERN != 0
    }

    /// Undoes [`Site::for_fork`] and [`Site::for_pattern`].
    pub fn function(self) -> Self {
        Self(self.0 & !(Self::FORK_ONLY | Self::IN_PATTERN))
    }

    fn identity(self) -> u32 {
        if self.0 < Self::FORK_ONLY { self.0 } else { 0 }
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Hash for Site {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Source {
    /// As a message has it: `Queens.safe.misses`.
    pub name: String,
    /// As a call has it: `misses`.
    pub call: String,
    /// Its file and line, or else its module.
    pub place: String,
    pub is_users: bool,
}

impl Source {
    /// The name of an expression that was given on the command line or at the prompt.
    pub const EXPRESSION: &str = "<expression>";

    pub fn is_function(&self) -> bool {
        !self.name.is_empty() && self.name != Self::EXPRESSION
    }
}

#[derive(Clone, Debug)]
pub struct Sites {
    sources: Vec<Source>,
    known: FxHashMap<Source, Site>,
    users: FxHashMap<Site, Vec<Site>>,
}

impl Default for Sites {
    fn default() -> Self {
        let mut sites = Self {
            sources: Vec::new(),
            known: FxHashMap::default(),
            users: FxHashMap::default(),
        };
        sites.named("");
        for primitive in [Builtin::Unify, Builtin::Apply] {
            sites.named(&primitive.to_string());
        }
        sites
    }
}

impl Sites {
    pub fn intern(&mut self, source: Source) -> Site {
        *self.known.entry(source).or_insert_with_key(|source| {
            self.sources.push(source.clone());
            Site(self.sources.len() as u32 - 1)
        })
    }

    /// For a function of the library, the user's functions that it may work for, if they are few.
    pub fn users_of(&self, site: Site) -> Option<&[Site]> {
        self.users.get(&site).map(Vec::as_slice)
    }

    pub fn set_users(&mut self, users: FxHashMap<Site, Vec<Site>>) {
        self.users = users;
    }

    /// For a primitive, which has no calls to show.
    pub fn named(&mut self, name: &str) -> Site {
        self.intern(Source {
            name: name.into(),
            ..Source::default()
        })
    }
}

impl Index<Site> for Sites {
    type Output = Source;

    fn index(&self, site: Site) -> &Source {
        &self.sources[site.function().0 as usize]
    }
}

/// What a program is built to report about itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observation {
    Trace,
    Profile,
}

/// Whether an observed program shows a function's calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    /// They count as part of their callers.
    #[default]
    Hidden,
    /// Those that the optimiser leaves.
    AsLeft,
    /// All of them, so it is neither inlined nor fused.
    Kept,
}
