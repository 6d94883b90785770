//! Lets a lazy producer make a *run* of cells at a time, as far as that takes no evaluation.
//!
//! Where `++` would suspend a call of itself, it calls its *ahead* variant instead.
//! That is [speculative](super::speculation) code, which stands for the same list:
//!
//! ```text
//! ++ xs ys = case xs                      ahead xs ys = case xs
//!   [] -> ys                                [] -> ys
//!   : x rest ->                             : x rest ->
//!     let tail = suspend ++ rest ys           let cell = : x cell
//!     let cell = : x tail                     ++ rest ys
//!     cell
//! ```
//!
//! A cell that holds itself marks the *hole* for what the next round makes. When a round gives up, or
//! after a few, the hole gets the function node. A cell of a run costs a fraction of a node's
//! evaluation, and the next producer along finds a run as its input. A round builds no function
//! node: those that a consumer never needs would only burden the collector.

use crate::ir::{Atom, Expression, FunctionId, Node, Variable};

/// The variable and the arguments of a `Let` that suspends a call of the function.
fn suspended_call(id: FunctionId, expression: &Expression) -> Option<(Variable, &[Atom])> {
    match expression {
        Expression::Let(
            variable,
            Node::Suspension {
                function,
                arguments,
                ..
            },
            _,
        ) if *function == id => Some((*variable, arguments)),
        _ => None,
    }
}

/// The arguments of a suspended call of the function, if the `Let`s that start with it only build a
/// constructor around it, and return that. Of several such calls it is the last.
pub fn continued_with(id: FunctionId, expression: &Expression) -> Option<&[Atom]> {
    let (tail, arguments) = suspended_call(id, expression)?;
    let mut last = expression;
    while let Expression::Let(cell, node, rest) = last {
        if let Node::Constructor(_, fields) = node
            && rest.returns(*cell)
        {
            let is_held = fields.contains(&tail.into()) && expression.count_uses(tail) == 1;
            return is_held.then_some(arguments);
        }
        if suspended_call(id, rest).is_some() {
            break;
        }
        last = rest;
    }
    None
}

/// Makes a round of the `Let`s that follow that of `tail`.
pub fn leave_hole(tail: Variable, lets: &Expression, next_round: Expression) -> Expression {
    let Expression::Let(variable, node, rest) = lets else {
        unreachable!("the last `Let` builds the cell")
    };
    let mut node = node.clone();
    let rest = match node.atoms_mut().iter_mut().find(|it| **it == tail.into()) {
        Some(hole) => {
            *hole = (*variable).into();
            next_round
        }
        None => leave_hole(tail, rest, next_round),
    };
    Expression::Let(*variable, node, Box::new(rest))
}
