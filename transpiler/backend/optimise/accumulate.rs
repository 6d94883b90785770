//! Turns a recursion that only adds to its result into a loop.
//!
//! ```text
//! size v0 = case v0                      size.sum v0 v1 = case v0
//!   [] -> 0                       gets     [] -> %add v1 0
//!   : _ v2 -> v3 <- size v2                : _ v2 -> v4 <- %add v1 1
//!             %add 1 v3                              size.sum v2 v4
//! ```
//!
//! and its own recursive case calls `size.sum v2 1`. Adding integers cannot fail and is associative,
//! and everything is evaluated in the same order as before.

use std::mem::take;

use crate::ir::{
    Arithmetic, Atom, Demand, Evaluation, Expression, Function, FunctionId, Part, Primitive,
    Program, Site, Variable, Variables,
};

/// The function's code is written twice.
const LARGEST: usize = 80;

fn add(left: impl Into<Atom>, right: impl Into<Atom>) -> Expression {
    Expression::Primitive(
        Primitive::Arithmetic(Arithmetic::Add),
        vec![left.into(), right.into()],
    )
}

/// If the expression calls the function and returns that plus something: the arguments, and that.
fn addition(expression: &Expression, id: FunctionId) -> Option<(Vec<Atom>, Atom)> {
    let Expression::Bind(result, call, rest) = expression else {
        return None;
    };
    let sum = match &**rest {
        Expression::Force(forced, _, sum, _) if forced == result => sum,
        sum => sum,
    };
    let (
        Expression::Call(callee, arguments),
        Expression::Primitive(Primitive::Arithmetic(Arithmetic::Add), operands),
    ) = (&**call, sum)
    else {
        return None;
    };
    let addend = match operands.iter().position(|&it| it == (*result).into())? {
        0 => operands[1],
        _ => operands[0],
    };
    (*callee == id && addend != (*result).into()).then(|| (arguments.clone(), addend))
}

/// Visits the additions, and whatever else the function ends in.
fn endings(expression: &mut Expression, id: FunctionId, visit: &mut impl FnMut(&mut Expression)) {
    expression.endings(&|it| addition(it, id).is_some(), visit);
}

fn carry(
    ending: &mut Expression,
    (id, version): (FunctionId, FunctionId),
    total: Variable,
    variables: &mut Variables,
) {
    let next = variables.fresh();
    *ending = match (addition(ending, id), take(ending)) {
        (Some((mut arguments, addend)), _) => {
            arguments.push(next.into());
            Expression::bind(
                next,
                add(total, addend),
                Expression::Call(version, arguments),
            )
        }
        (None, Expression::Call(callee, mut arguments)) if callee == id => {
            arguments.push(total.into());
            Expression::Call(version, arguments)
        }
        (None, last) => Expression::bind(
            next,
            last,
            Expression::force(next, Evaluation::Value, add(total, next)),
        ),
    };
}

/// Returns the functions that it changed or made, which must then be simplified.
pub fn accumulate(program: &mut Program) -> Vec<FunctionId> {
    let mut changed = Vec::new();
    for id in program.ids() {
        let mut adds = false;
        endings(&mut program[id].body, id, &mut |it| {
            adds |= addition(it, id).is_some()
        });
        if !adds || program[id].is_cold || program[id].body.size() > LARGEST {
            continue;
        }
        let (mut version, version_id) = (
            program[id].clone(),
            FunctionId(program.functions.len() as u32),
        );
        let (mut variables, parameter) = (version.variables, version.arity());
        let total = variables.fresh();
        endings(&mut version.body, id, &mut |it| {
            carry(it, (id, version_id), total, &mut variables)
        });
        version.parameters.push(total);
        version.demands.insert(
            0,
            Demand {
                site: Site::NONE,
                parameter,
                evaluation: Evaluation::Value,
            },
        );
        program.add(Function {
            name: format!("{}.sum", version.name).into(),
            origin: version.origin.part(Part::Accumulator),
            body: Expression::force(total, Evaluation::Value, take(&mut version.body)),
            variables,
            ..version
        });
        endings(&mut program[id].body, id, &mut |ending| {
            if let Some((mut arguments, addend)) = addition(ending, id) {
                arguments.push(addend);
                *ending = Expression::Call(version_id, arguments);
            }
        });
        changed.extend([id, version_id]);
    }
    changed
}
