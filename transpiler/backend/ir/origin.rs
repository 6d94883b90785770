//! Where a function comes from. An edit elsewhere in the program changes none of this, which is what
//! keeps a function's C the same, and in the same unit.

use std::hash::{DefaultHasher, Hash, Hasher};

/// Modules and functions are known by hashes. Two with one hash only come out less stable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    /// False if it is made of the library's code alone.
    pub is_users: bool,
    /// Whether it is a function of the library with some of the user's code built in.
    pub is_specialised: bool,
    pub module: u64,
    /// The identity of the function that it was cut out of, or else its own.
    pub family: u64,
    pub identity: u64,
    /// False for a function of the source.
    pub is_derived: bool,
    /// Whether the module says that it is part of what runs tests.
    pub is_harness: bool,
}

/// What is made from one function alone, and stays in its unit.
#[derive(Clone, Copy, Hash)]
pub enum Part {
    Piece(usize),
    Thunk(usize),
    Guard,
    /// The version that returns the list of its values.
    Total,
    /// What a functional pattern is compiled to.
    Pattern(usize),
    /// A test, or a generator that has one in it.
    Test(usize),
    Loop,
    /// The code of a shared constant.
    Value,
    Accumulator,
    /// The version that takes the fields of records.
    Worker,
    /// The version that returns the fields of nested records.
    FlatResult,
    /// The version that takes a call record.
    Record,
}

pub fn stable_hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Origin {
    pub fn of_source(module: &str, name: &str, is_users: bool, is_harness: bool) -> Self {
        let identity = stable_hash((module, name));
        Self {
            is_users,
            is_specialised: false,
            module: stable_hash(module),
            family: identity,
            identity,
            is_derived: false,
            is_harness,
        }
    }

    pub fn part(self, part: Part) -> Self {
        Self {
            identity: stable_hash((self.identity, part)),
            is_derived: true,
            ..self
        }
    }

    /// Of this function with another built in. The library's `map` so moves to the module of its lambda.
    pub fn with(self, other: Self, place: usize) -> Self {
        let identity = stable_hash((self.identity, other.identity, place as u64));
        Self {
            family: identity,
            identity,
            is_derived: true,
            is_specialised: self.is_specialised || !self.is_users && other.is_users,
            ..if self.is_users || !other.is_users {
                self
            } else {
                other
            }
        }
    }
}
