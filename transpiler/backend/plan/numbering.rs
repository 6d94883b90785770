//! Gives each type and each unit its range of symbols.
//!
//! Symbols are constants in the C, so one that moves changes every unit that uses it. In a program of
//! several units a range therefore starts where its name hashes to, and what is added or grows moves
//! only the ranges that it meets. Only constructors have one symbol in the whole program: each unit
//! has its own for the functions that it builds nodes of.

use std::collections::BTreeMap;

use super::limit::Limit;
use crate::abi;
use crate::ir::{ConstructorId, Constructors, stable_hash};

/// A space is this many times what it must hold, or more. It grows in large steps, since each moves
/// everything.
const SPARSENESS: u32 = 3;
const STEP: u32 = 8;

struct Claim {
    hash: u64,
    length: u32,
}

pub struct Numbering {
    /// The first symbol of each type, by the id of its first constructor.
    pub types: BTreeMap<u32, u32>,
    pub units: Vec<u32>,
    pub count: u32,
}

/// The starts of ranges from `start` on, and the end of them all.
fn pack(claims: &[Claim], start: u32) -> (Vec<u32>, u32) {
    let mut next = start;
    let mut take = |length| {
        next = next.saturating_add(length);
        next - length
    };
    (claims.iter().map(|it| take(it.length)).collect(), next)
}

/// The same, with each range in the first gap from its hash on. Earlier claims keep their places.
fn scatter(claims: &[Claim], start: u32, mut space: u32) -> Option<(Vec<u32>, u32)> {
    while space / SPARSENESS < pack(claims, 0).1 {
        space = space.checked_mul(STEP)?;
    }
    let mut ends = BTreeMap::<u32, u32>::new();
    let mut place = |claim: &Claim| {
        let fit = |mut at: u32| {
            while let Some((_, &end)) = ends.range(..at + claim.length).next_back()
                && end > at
            {
                at = end;
            }
            (at + claim.length <= space).then_some(at)
        };
        let at = fit((claim.hash % u64::from(space)) as u32).or_else(|| fit(0))?;
        if claim.length > 0 {
            ends.insert(at, at + claim.length);
        }
        Some(start + at)
    };
    Some((
        claims.iter().map(&mut place).collect::<Option<_>>()?,
        start + space,
    ))
}

impl Numbering {
    /// `units` has the name and the count of symbols of each.
    pub fn new(constructors: &Constructors, units: &[(&str, u32)]) -> Result<Self, Limit> {
        let firsts = constructors
            .iter()
            .filter(|(id, it)| id.0 == it.siblings.start);
        let (known, mut own): (Vec<_>, Vec<_>) =
            firsts.partition(|(id, _)| id.0 < abi::SP_FIRST_PROGRAM_SYMBOL);
        own.sort_by_key(|(_, it)| it.origin);
        let types = Vec::from_iter(own.iter().map(|(_, it)| Claim {
            hash: stable_hash((&it.module, &it.name)),
            length: it.siblings.len() as u32,
        }));
        let claim = |&(name, length)| Claim {
            hash: stable_hash(name),
            length,
        };
        let units = Vec::from_iter(units.iter().map(claim));

        let scattered = || {
            let types = scatter(&types, abi::SP_FIRST_PROGRAM_SYMBOL, 1 << 10)?;
            let units = scatter(&units, types.1, 1 << 13)?;
            (units.1 <= abi::SP_MAX_SYMBOLS).then_some((types, units))
        };
        let packed = || {
            let types = pack(&types, abi::SP_FIRST_PROGRAM_SYMBOL);
            let units = pack(&units, types.1);
            (types, units)
        };
        let ((starts, _), (units, count)) = (units.len() > 1)
            .then(scattered)
            .flatten()
            .unwrap_or_else(packed);
        if count > abi::SP_MAX_SYMBOLS {
            return Err(Limit::Symbols);
        }
        let known = known.iter().map(|(id, _)| (id.0, id.0));
        let types = known
            .chain(own.iter().map(|(id, _)| id.0).zip(starts))
            .collect();
        Ok(Self {
            types,
            units,
            count,
        })
    }

    pub fn constructor(&self, constructors: &Constructors, id: ConstructorId) -> u32 {
        let first = constructors[id].siblings.start;
        self.types[&first] + (id.0 - first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claims(count: u64) -> Vec<Claim> {
        let claim = |index| Claim {
            hash: stable_hash(index),
            length: 1 + index as u32 % 9,
        };
        (0..count).map(claim).collect()
    }

    #[test]
    fn ranges_never_overlap() {
        let claims = claims(500);
        let (starts, end) = scatter(&claims, 40, 16).unwrap();
        let mut ranges = Vec::from_iter(
            starts
                .iter()
                .zip(&claims)
                .map(|(&at, it)| (at, at + it.length)),
        );
        ranges.sort();
        assert!(ranges.windows(2).all(|pair| pair[0].1 <= pair[1].0));
        assert!(ranges[0].0 >= 40 && ranges[499].1 <= end);
    }

    #[test]
    fn a_range_that_grows_moves_few_others() {
        let mut claims = claims(500);
        let before = scatter(&claims, 0, 16).unwrap().0;
        claims[3].length += 5;
        let after = scatter(&claims, 0, 16).unwrap().0;
        assert!(
            before
                .iter()
                .zip(after)
                .filter(|(old, new)| *old != new)
                .count()
                <= 5
        );
    }
}
