//! Where code was written, as far as a running program tells: in messages, traces and profiles.

use std::ops::Index;

use rustc_hash::FxHashMap;

/// A function of the source. A failure and a wait keep theirs when they are inlined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site(u32);

impl Site {
    /// Of what cannot fail or wait in a well-typed program.
    pub const NONE: Self = Self(0);
    pub const UNIFY: Self = Self(1);
    pub const APPLY: Self = Self(2);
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

#[derive(Clone, Debug)]
pub struct Sites {
    sources: Vec<Source>,
    known: FxHashMap<Source, Site>,
}

impl Default for Sites {
    fn default() -> Self {
        let mut sites = Self {
            sources: Vec::new(),
            known: FxHashMap::default(),
        };
        for name in ["", "Prelude.=:=", "Prelude.apply"] {
            sites.named(name);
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
        &self.sources[site.0 as usize]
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
