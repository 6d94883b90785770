//! The operations that the IR cannot express.

use super::{Evaluation, Site};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Arithmetic(Arithmetic),
    Routine(Routine),
    /// An index into the program's foreign functions. Its operands are in ground normal form, but
    /// as its [kind](crate::foreign::ForeignKind) says.
    Foreign(usize),
    /// Tells an observed program that the function has been called, with these arguments. It evaluates
    /// nothing, and nothing comes before it that does.
    Enter(Site),
}

impl Primitive {
    pub fn result(self) -> Evaluation {
        use Routine::{Both, Normalise, Spawn};
        match self {
            Self::Routine(Both | Normalise | Spawn) => Evaluation::Head,
            _ => Evaluation::Value,
        }
    }
}

/// Total operations with no effect, on operands that are values. A divisor is not zero: the library
/// tests it first, so a division must stay where that test guards it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
    Equal,
    Less,
    AtMost,
    Ord,
    Chr,
    ToFloat,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
    FloatNegate,
    FloatSqrt,
    FloatEqual,
    FloatLess,
    FloatAtMost,
}

impl Arithmetic {
    pub fn takes_floats(self) -> bool {
        self.gives_float() && self != Self::ToFloat
            || matches!(self, Self::FloatEqual | Self::FloatLess | Self::FloatAtMost)
    }

    pub fn gives_float(self) -> bool {
        use Arithmetic::*;
        matches!(
            self,
            ToFloat
                | FloatAdd
                | FloatSubtract
                | FloatMultiply
                | FloatDivide
                | FloatNegate
                | FloatSqrt
        )
    }

    /// Whether its result may be a big integer.
    pub fn can_be_big(self) -> bool {
        use Arithmetic::*;
        matches!(self, Add | Subtract | Multiply | Div | Mod | Quot | Rem)
    }

    pub fn compares_integers(self) -> bool {
        matches!(self, Self::Equal | Self::Less | Self::AtMost)
    }

    /// Whether it may be done though its result is never needed. Multiplying may not: squaring an
    /// unused accumulator would soon fill the memory.
    pub fn is_cheap(self) -> bool {
        !matches!(
            self,
            Self::Multiply | Self::Div | Self::Mod | Self::Quot | Self::Rem
        )
    }
}

/// Functions of the runtime. Unless it says otherwise there, they evaluate their operands themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Normalise,
    NormaliseGround,
    Unify,
    /// The same, for a second operand that is a term of constructors. Its leaves are fresh variables,
    /// constants, and the further operands.
    UnifyNew,
    /// True only of what is a value already. It evaluates nothing.
    IsValue,
    /// True only of a term that is in normal form already. It evaluates nothing.
    IsNormal,
    Match,
    Both,
    Spawn,
    Raise,
    /// Fails, and notes as much of the text as is evaluated.
    NoParse,
    /// The [call record](crate::prepare::records) of the code that is running.
    Caller,
    Catch,
    Commit,
    /// The same, before an effect that may wait for input or for a command.
    CommitToWait,
    /// Its third operand tells how much of the list is wanted.
    SetValues,
    AllValues,
    SearchTree,
    NewReference,
    /// Returns the content inside an IO result, since it is not evaluated.
    ReadReference,
    WriteReference,
    IsVariable,
    IsGround,
    Identical,
    Compare,
    Show,
    Construct,
    Deconstruct,
}

impl Routine {
    /// Whether its caller needs a continuation. The others return a result or give up.
    pub fn can_be_resumed(self) -> bool {
        use Routine::*;
        self.starts_search()
            || matches!(
                self,
                Normalise
                    | NormaliseGround
                    | Unify
                    | UnifyNew
                    | Match
                    | Both
                    | Spawn
                    | Catch
                    | Commit
                    | CommitToWait
            )
    }

    /// Whether it always has a result, and no effect.
    pub fn is_test(self) -> bool {
        matches!(self, Self::IsValue | Self::IsNormal)
    }

    pub fn starts_search(self) -> bool {
        matches!(self, Self::SetValues | Self::AllValues | Self::SearchTree)
    }
}
