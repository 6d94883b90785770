//! A case on literals as comparisons. Unlike the case, those can have a branch for all other values.

use crate::ir::{
    Arithmetic, Branch, Constant, Constants, Evaluation, Expression, Pattern, Primitive, Variable,
    Variables,
};

/// Whether comparing with each is about as quick as the case.
pub fn are_few(branches: &[Branch]) -> bool {
    const MOST: usize = 8;
    branches.len() <= MOST
}

/// The scrutinee must not be a free variable.
pub fn as_comparisons(
    scrutinee: Variable,
    branches: &[Branch],
    otherwise: Expression,
    constants: &mut Constants,
    variables: &mut Variables,
) -> Expression {
    let calculate =
        |operation, operands| Expression::Primitive(Primitive::Arithmetic(operation), operands);
    let (code_point, mut chain) = (variables.fresh(), otherwise);
    for branch in branches.iter().rev() {
        let Pattern::Literal(literal) = branch.pattern else {
            unreachable!("the patterns of a case are alike")
        };
        let (operation, left, right) = match constants[literal] {
            Constant::Char(code) => (
                Arithmetic::Equal,
                code_point,
                constants.intern(Constant::Int(code.into())),
            ),
            Constant::Float(_) => (Arithmetic::FloatEqual, scrutinee, literal),
            _ => (Arithmetic::Equal, scrutinee, literal),
        };
        let (holds, bodies) = (variables.fresh(), [branch.body.clone(), chain]);
        let comparison = calculate(operation, vec![left.into(), right.into()]);
        chain = Expression::bind(holds, comparison, Expression::on_truth(holds, bodies));
    }
    if chain.count_uses(code_point) > 0 {
        chain = Expression::bind(
            code_point,
            calculate(Arithmetic::Ord, vec![scrutinee.into()]),
            chain,
        );
    }
    Expression::force(scrutinee, Evaluation::Value, chain)
}
