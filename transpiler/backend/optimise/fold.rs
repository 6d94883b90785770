//! Primitives on constants, and the kinds of expression that cost next to nothing.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::catalogue::Catalogue;
use crate::ir::{
    Arithmetic, Atom, Constant, ConstantId, Constants, ConstructorId, Expression, Node, Primitive,
    Routine,
};

/// Larger integers are left to the program, which may never need them.
const MOST_BITS: u64 = 256;

fn truth(holds: bool) -> Constant {
    Constant::Constructor(
        if holds {
            ConstructorId::TRUE
        } else {
            ConstructorId::FALSE
        },
        Vec::new(),
    )
}

/// A NaN is left to the target, whose sign and payload it has.
fn float(number: f64) -> Option<Constant> {
    (!number.is_nan()).then(|| Constant::Float(number.to_bits()))
}

fn on_integers(operation: Arithmetic, left: &BigInt, right: &BigInt) -> Option<Constant> {
    use Arithmetic::*;
    Some(match operation {
        _ if left.bits().max(right.bits()) > MOST_BITS => return None,
        Add => Constant::Int(left + right),
        Subtract => Constant::Int(left - right),
        Multiply => Constant::Int(left * right),
        Equal => truth(left == right),
        Less => truth(left < right),
        AtMost => truth(left <= right),
        _ if right.is_zero() => return None,
        Div => Constant::Int(left.div_floor(right)),
        Mod => Constant::Int(left.mod_floor(right)),
        Quot => Constant::Int(left / right),
        Rem => Constant::Int(left % right),
        _ => return None,
    })
}

fn on_floats(operation: Arithmetic, left: f64, right: f64) -> Option<Constant> {
    use Arithmetic::*;
    match operation {
        FloatAdd => float(left + right),
        FloatSubtract => float(left - right),
        FloatMultiply => float(left * right),
        FloatDivide => float(left / right),
        FloatEqual => Some(truth(left == right)),
        FloatLess => Some(truth(left < right)),
        FloatAtMost => Some(truth(left <= right)),
        _ => None,
    }
}

fn calculate(operation: Arithmetic, operands: &[&Constant]) -> Option<Constant> {
    use Constant::{Char, Float, Int};
    match (operation, operands) {
        (_, [Int(left), Int(right)]) => on_integers(operation, left, right),
        (_, [Float(left), Float(right)]) => {
            on_floats(operation, f64::from_bits(*left), f64::from_bits(*right))
        }
        (Arithmetic::Ord, [Char(code)]) => Some(Int((*code).into())),
        (Arithmetic::Chr, [Int(code)]) => {
            code.to_u32().filter(|&it| it <= char::MAX as u32).map(Char)
        }
        (Arithmetic::ToFloat, [Int(integer)]) => float(integer.to_i32()?.into()),
        (Arithmetic::FloatNegate, [Float(bits)]) => float(-f64::from_bits(*bits)),
        (Arithmetic::FloatSqrt, [Float(bits)]) => float(f64::from_bits(*bits).sqrt()),
        _ => None,
    }
}

fn all_constants<'c>(constants: &'c Constants, operands: &[Atom]) -> Option<Vec<&'c Constant>> {
    operands
        .iter()
        .map(|operand| operand.constant().map(|id: ConstantId| &constants[id]))
        .collect()
}

/// The primitive's result, if it is known.
pub fn fold(catalogue: &mut Catalogue, primitive: Primitive, operands: &[Atom]) -> Option<Atom> {
    let constants = &mut catalogue.program.constants;
    match primitive {
        Primitive::Arithmetic(operation) => {
            let result = calculate(operation, &all_constants(constants, operands)?)?;
            Some(constants.intern(result).into())
        }
        Primitive::Routine(Routine::Normalise | Routine::NormaliseGround) => {
            operands[0].constant().map(Atom::from)
        }
        Primitive::Routine(Routine::Commit | Routine::CommitToWait)
            if !catalogue.features.searches =>
        {
            Some(constants.nullary(ConstructorId::UNIT).into())
        }
        _ => None,
    }
}

/// Whether it may be done though its result is never needed. Dividing by a constant takes linear time,
/// as adding does, and makes nothing larger.
pub fn is_cheap(expression: &Expression) -> bool {
    let Expression::Primitive(Primitive::Arithmetic(operation), operands) = expression else {
        return false;
    };
    operation.is_cheap() || *operation != Arithmetic::Multiply && operands[1].constant().is_some()
}

/// Whether the expression evaluates nothing, and builds at most `most` nodes, its result among them.
pub fn only_builds(mut expression: &Expression, most: usize) -> bool {
    let mut last = None;
    for _ in 0..=most {
        expression = match expression {
            Expression::Let(variable, node, rest) => {
                last = matches!(node, Node::Constructor(..) | Node::Partial(..) | Node::Free)
                    .then_some(*variable);
                rest
            }
            Expression::Bind(_, value, rest) if is_cheap(value) => rest,
            Expression::Return(result) => return last.is_some_and(|it| *result == it.into()),
            _ => return false,
        };
    }
    false
}

/// Gives each of the `Let`s and `Bind`s the next as its body, and the last one `rest`.
pub fn chain(bindings: Vec<Expression>, rest: Expression) -> Expression {
    bindings.into_iter().rfold(rest, |rest, mut binding| {
        if let Expression::Let(_, _, body) | Expression::Bind(_, _, body) = &mut binding {
            **body = rest;
        }
        binding
    })
}
