//! Values that are known when compiling. They become static data.

use std::ops::Index;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::{Atom, ConstantId, ConstructorId, FunctionId};
use crate::abi;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(BigInt),
    Char(u32),
    /// By its bits.
    Float(u64),
    Constructor(ConstructorId, Vec<ConstantId>),
    Partial(FunctionId, Vec<ConstantId>),
}

impl Constant {
    pub fn fields(&self) -> &[ConstantId] {
        match self {
            Self::Constructor(_, fields) | Self::Partial(_, fields) => fields,
            _ => &[],
        }
    }

    /// Whether it is an integer that fits so many bits, with its sign.
    pub fn fits(&self, bits: u32) -> bool {
        let range = -1 << (bits - 1)..1 << (bits - 1);
        matches!(self, Self::Int(it) if it.to_i64().is_some_and(|it| range.contains(&it)))
    }

    /// Whether it is a literal of one word on every target, and so can label a `case` in C.
    pub fn is_word(&self) -> bool {
        matches!(self, Self::Char(_)) || self.fits(abi::SP_PORTABLE_INT_BITS)
    }

    /// Whether a literal matches a literal pattern.
    pub fn matches(&self, pattern: &Self) -> bool {
        match (self, pattern) {
            (Self::Float(left), Self::Float(right)) => {
                f64::from_bits(*left) == f64::from_bits(*right)
            }
            _ => self == pattern,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Constants {
    all: Vec<Constant>,
    ids: FxHashMap<Constant, ConstantId>,
}

impl Constants {
    pub fn intern(&mut self, constant: Constant) -> ConstantId {
        *self.ids.entry(constant).or_insert_with_key(|constant| {
            self.all.push(constant.clone());
            ConstantId(self.all.len() as u32 - 1)
        })
    }

    pub fn nullary(&mut self, constructor: ConstructorId) -> ConstantId {
        self.intern(Constant::Constructor(constructor, Vec::new()))
    }

    /// The constructor applied to the fields, if they are all constants.
    pub fn constructor(&mut self, id: ConstructorId, fields: &[Atom]) -> Option<ConstantId> {
        Some(self.intern(Constant::Constructor(id, all_constant(fields)?)))
    }

    /// The partial application to the arguments, if they are all constants.
    pub fn partial(&mut self, id: FunctionId, arguments: &[Atom]) -> Option<ConstantId> {
        Some(self.intern(Constant::Partial(id, all_constant(arguments)?)))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Constant> {
        self.all.iter()
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }
}

fn all_constant(atoms: &[Atom]) -> Option<Vec<ConstantId>> {
    atoms.iter().map(|atom| atom.constant()).collect()
}

impl Index<ConstantId> for Constants {
    type Output = Constant;

    fn index(&self, id: ConstantId) -> &Constant {
        &self.all[id.0 as usize]
    }
}
