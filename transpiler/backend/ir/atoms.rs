//! What the IR refers to by number, and its operands.

use crate::abi;

/// A variable or a join point, numbered within its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Hands out the variables of one function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variables(u32);

impl Variables {
    pub fn fresh(&mut self) -> Variable {
        self.0 += 1;
        Variable(self.0 - 1)
    }

    pub fn several(&mut self, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn count(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// A constructor, by its symbol in the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId(pub u32);

impl ConstructorId {
    pub const FALSE: Self = Self(abi::SP_SYMBOL_FALSE);
    pub const TRUE: Self = Self(abi::SP_SYMBOL_TRUE);
    pub const NIL: Self = Self(abi::SP_SYMBOL_NIL);
    pub const CONS: Self = Self(abi::SP_SYMBOL_CONS);
    pub const UNIT: Self = Self(abi::SP_SYMBOL_UNIT);
    pub const PAIR: Self = Self(abi::SP_SYMBOL_PAIR);
    pub const IO_RESULT: Self = Self(abi::SP_SYMBOL_IO_RESULT);
}

/// Equal constants have equal ids, and a constant's id is above those of its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstantId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Variable(Variable),
    Constant(ConstantId),
}

impl Atom {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Constant(_) => None,
        }
    }

    pub fn constant(self) -> Option<ConstantId> {
        match self {
            Self::Variable(_) => None,
            Self::Constant(constant) => Some(constant),
        }
    }
}

impl From<Variable> for Atom {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<ConstantId> for Atom {
    fn from(constant: ConstantId) -> Self {
        Self::Constant(constant)
    }
}

pub fn atoms(variables: &[Variable]) -> Vec<Atom> {
    variables.iter().map(|&variable| variable.into()).collect()
}

/// How far something has been evaluated, or is to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Evaluation {
    Unknown,
    /// Head normal form: a value, or a free variable.
    Head,
    /// A constructor, a literal or a partial application. Forcing to it waits on a free variable.
    Value,
}
