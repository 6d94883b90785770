//! Cuts a program into *units*: files of C that are compiled apart, and kept under their contents.
//!
//! Functions are sorted by a key made of their origin, and a set that is too large is halved by the
//! key's next bit. So a function's unit depends on little but the function, and a unit that outgrows
//! the limit splits without moving any other.

use crate::ir::{FunctionId, Program};

/// The largest unit, in expressions. Above the quick level a program of a few such has smaller ones,
/// to use more cores.
const LARGEST: usize = 2400;
const LARGEST_OF_FEW: usize = 600;
const FEW: usize = 4;
/// At the quick level a program above this size keeps the library apart, for the next to use again.
const SMALLEST_KEPT_APART: usize = 150;
/// At the others, a program up to this size is optimised whole.
const LARGEST_WHOLE: usize = 1500;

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

/// The key's first bits tell the users' code from the library's, and cold code from hot.
const KIND_BITS: u32 = 2;
const MODULE_BITS: u32 = 32;

fn halve(members: &[Member], depth: u32, largest: usize, parts: &mut Vec<Part>) {
    let [first, .., last] = members else {
        return parts.extend(members.first().map(|_| part(members, depth)));
    };
    let is_small = members.iter().map(|it| it.size).sum::<usize>() <= largest;
    if depth >= KIND_BITS && (is_small || first.key == last.key) {
        return parts.push(part(members, depth));
    }
    let middle = members.partition_point(|it| it.key << depth >> 127 == 0);
    halve(&members[..middle], depth + 1, largest, parts);
    halve(&members[middle..], depth + 1, largest, parts);
}

fn part(members: &[Member], depth: u32) -> Part {
    let (key, depth) = (members[0].key, depth.max(KIND_BITS));
    let kind = ["library", "cold_library", "own", "cold"][(key >> 126) as usize];
    // The bits so far, after a 1 that tells how many they are.
    let path = (key << KIND_BITS >> 1 | 1 << 127) >> (127 + KIND_BITS - depth);
    Part {
        name: format!("{kind}_{path:x}"),
        is_cold: key >> 126 & 1 == 1,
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
        let kind = u128::from(origin.is_users) << 1 | u128::from(function.is_cold && !is_quick);
        let place =
            u128::from(origin.module >> (64 - MODULE_BITS)) << 64 | u128::from(origin.family);
        let key = kind << (128 - KIND_BITS) | place << (64 - KIND_BITS - MODULE_BITS);
        Member {
            id,
            key,
            size: function.body.size(),
        }
    };
    let mut members = Vec::from_iter(program.ids_by_origin().into_iter().map(member));
    let size: usize = members.iter().map(|it| it.size).sum();
    let largest = match is_quick {
        true if size <= SMALLEST_KEPT_APART => return whole(program),
        false if size <= LARGEST_WHOLE => return whole(program),
        false if size <= FEW * LARGEST => LARGEST_OF_FEW,
        _ => LARGEST,
    };
    members.sort_by_key(|it| it.key);
    let mut parts = Vec::new();
    halve(&members, 0, largest, &mut parts);
    parts
}
