//! Cuts a program into *units*: files of C that are compiled apart, and kept under their contents.
//!
//! Functions are sorted by a key made of their origin, and a set that is too large is halved by the
//! key's next bit. So a function's unit depends on little but the function, and a unit that outgrows
//! the limit splits without moving any other.
//!
//! The key starts with a kind, so that an edit leaves most of the library alone. In
//! `main = print (map (\x -> x * x) xs)`, `main` is the user's *own*, the version of `map` with the lambda built
//! in is *specialised*, and the code that shows a number is the *library*'s.

use crate::ir::{FunctionId, Program};

/// The largest unit, in expressions. Clang optimises about a thousand in a second, and compiles compact
/// code several times as fast. Starting it costs as much as optimising fifty.
const LARGEST: usize = 700;
const LARGEST_COMPACT: usize = 2400;
/// At the quick level a program above this size keeps the library apart, for the next to use again.
const SMALLEST_KEPT_APART: usize = 150;

pub struct Part {
    /// Says where it lies in the tree of halvings.
    pub name: String,
    pub is_cold: bool,
    /// By origin.
    pub functions: Vec<FunctionId>,
}

struct Member {
    id: FunctionId,
    key: u128,
    size: usize,
}

/// The key's first bits are a place in this list, and the last of them is set for cold code.
const KINDS: [&str; 6] = [
    "library",
    "cold_library",
    "specialised",
    "cold_specialised",
    "own",
    "cold",
];
const KIND_BITS: u32 = 3;
/// Then come hashes. So a function and its thunks part only if they are too large for one unit.
const MODULE_BITS: u32 = 32;
const FAMILY_BITS: u32 = 48;
const IDENTITY_BITS: u32 = 128 - KIND_BITS - MODULE_BITS - FAMILY_BITS;

impl Member {
    fn kind(&self) -> usize {
        (self.key >> (128 - KIND_BITS)) as usize
    }

    fn is_cold(&self) -> bool {
        self.kind() & 1 == 1
    }
}

fn halve(members: &[Member], depth: u32, is_quick: bool, parts: &mut Vec<Part>) {
    let [first, .., last] = members else {
        return parts.extend(members.first().map(|_| part(members, depth)));
    };
    let largest = match is_quick || first.is_cold() {
        true => LARGEST_COMPACT,
        false => LARGEST,
    };
    let is_small = members.iter().map(|it| it.size).sum::<usize>() <= largest;
    if depth >= KIND_BITS && (is_small || first.key == last.key) {
        return parts.push(part(members, depth));
    }
    let middle = members.partition_point(|it| it.key << depth >> 127 == 0);
    halve(&members[..middle], depth + 1, is_quick, parts);
    halve(&members[middle..], depth + 1, is_quick, parts);
}

fn part(members: &[Member], depth: u32) -> Part {
    let (key, depth) = (members[0].key, depth.max(KIND_BITS));
    let kind = KINDS[members[0].kind()];
    // The bits so far, after a 1 that tells how many they are.
    let path = (key << KIND_BITS >> 1 | 1 << 127) >> (127 + KIND_BITS - depth);
    Part {
        name: format!("{kind}_{path:x}"),
        is_cold: members[0].is_cold(),
        functions: members.iter().map(|it| it.id).collect(),
    }
}

pub fn whole(program: &Program) -> Vec<Part> {
    vec![Part {
        name: "program".into(),
        is_cold: false,
        functions: program.ids_by_origin(),
    }]
}

/// The library's parts come first.
pub fn cut(program: &Program, is_quick: bool) -> Vec<Part> {
    let member = |id| {
        let (function, origin) = (&program[id], program[id].origin);
        let author: u128 = match origin.is_users {
            false => 0,
            true if origin.is_specialised && !is_quick => 1,
            true => 2,
        };
        let kind = author << 1 | u128::from(function.is_cold && !is_quick);
        let fields = [
            (origin.module, MODULE_BITS),
            (origin.family, FAMILY_BITS),
            (origin.identity, IDENTITY_BITS),
        ];
        let append = |key, (hash, bits): (u64, u32)| key << bits | u128::from(hash >> (64 - bits));
        let key = fields.into_iter().fold(kind, append);
        Member {
            id,
            key,
            size: function.body.size(),
        }
    };
    let mut members = Vec::from_iter(program.ids_by_origin().into_iter().map(member));
    let size: usize = members.iter().map(|it| it.size).sum();
    let largest_whole = if is_quick {
        SMALLEST_KEPT_APART
    } else {
        LARGEST
    };
    if size <= largest_whole {
        return whole(program);
    }
    members.sort_by_key(|it| it.key);
    let mut parts = Vec::new();
    halve(&members, 0, is_quick, &mut parts);
    parts
}
