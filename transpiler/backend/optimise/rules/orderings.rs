//! What the comparisons on a path tell of further ones: `x >= y` refutes `x < y`, and `n == 0`
//! refutes `n > 0`. A float may be unordered, so the failure of `x < y` does not prove `x >= y` there.

use num_traits::ToPrimitive;

use crate::ir::{Arithmetic, Atom, Constant, Constants};

/// A set of the ways in which two numbers can stand to each other.
type Ways = u8;
const LESS: Ways = 1;
const EQUAL: Ways = 2;
const GREATER: Ways = 4;
const UNORDERED: Ways = 8;

/// That `left` stands to `right` in one of these ways. If one is a constant, it is `right`.
#[derive(Clone, Copy)]
pub struct Comparison {
    left: Atom,
    right: Atom,
    ways: Ways,
    is_of_floats: bool,
}

impl Comparison {
    /// What holds if the operation gives True.
    pub fn of(operation: Arithmetic, operands: &[Atom]) -> Option<Self> {
        let ways = match operation {
            Arithmetic::Equal | Arithmetic::FloatEqual => EQUAL,
            Arithmetic::Less | Arithmetic::FloatLess => LESS,
            Arithmetic::AtMost | Arithmetic::FloatAtMost => LESS | EQUAL,
            _ => return None,
        };
        let comparison = Self {
            left: operands[0],
            right: operands[1],
            ways,
            is_of_floats: operation.takes_floats(),
        };
        Some(match comparison.left {
            Atom::Constant(_) => comparison.mirrored(),
            Atom::Variable(_) => comparison,
        })
    }

    fn any_way(self) -> Ways {
        LESS | EQUAL | GREATER | if self.is_of_floats { UNORDERED } else { 0 }
    }

    pub fn negated(self) -> Self {
        let ways = self.any_way() & !self.ways;
        Self { ways, ..self }
    }

    fn mirrored(self) -> Self {
        let swapped = (self.ways & LESS) << 2 | (self.ways & GREATER) >> 2;
        Self {
            left: self.right,
            right: self.left,
            ways: self.ways & (EQUAL | UNORDERED) | swapped,
            ..self
        }
    }

    /// Whether this is true, if the facts tell.
    pub fn under(self, facts: &[Self], constants: &Constants) -> Option<bool> {
        let allowed = |fact: &Self| match *fact {
            _ if (fact.left, fact.right) == (self.left, self.right) => fact.ways,
            _ if (fact.right, fact.left) == (self.left, self.right) => fact.mirrored().ways,
            _ if fact.left == self.left => {
                let bounds = number(fact.right, constants).zip(number(self.right, constants));
                bounds.map_or(!0, |(from, to)| fact.ways_to(from, to))
            }
            _ => !0,
        };
        let possible = (facts.iter().map(allowed)).fold(self.any_way(), |all, it| all & it);
        match possible & self.ways {
            0 => Some(false),
            common => (common == possible).then_some(true),
        }
    }

    /// How `left` may stand to the number `to`, given how it stands to the number `from`.
    fn ways_to(self, from: f64, to: f64) -> Ways {
        let (below, above) = match self.is_of_floats {
            true => (from.next_down(), from.next_up()),
            false => (from - 1.0, from + 1.0),
        };
        let ranges = [
            (LESS, f64::NEG_INFINITY, below),
            (EQUAL, from, from),
            (GREATER, above, f64::INFINITY),
        ];
        let mut ways = self.ways & UNORDERED;
        for (_, least, most) in ranges.into_iter().filter(|it| self.ways & it.0 != 0) {
            ways |= if least < to { LESS } else { 0 };
            ways |= if least <= to && to <= most { EQUAL } else { 0 };
            ways |= if most > to { GREATER } else { 0 };
        }
        ways
    }
}

/// A constant that a double holds exactly, with its neighbours.
fn number(atom: Atom, constants: &Constants) -> Option<f64> {
    match &constants[atom.constant()?] {
        small @ Constant::Int(integer) if small.fits(f64::MANTISSA_DIGITS) => integer.to_f64(),
        Constant::Float(bits) => Some(f64::from_bits(*bits)).filter(|it| it.is_finite()),
        _ => None,
    }
}
