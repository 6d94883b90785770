//! Builds the nodes that a thunk would build first together with the thunk, as ICurry does.
//!
//! That is work which may be wasted. But a thunk that is left with nothing but a call is a plain
//! function node and needs no code of its own, so this is for cold code.

use std::mem::take;

use crate::ir::{Expression, Node, Variable};

/// Whether the expression only builds nodes that any task may share, and then calls.
fn builds_and_calls(expression: &Expression) -> bool {
    match expression {
        Expression::Let(_, Node::Choice(_) | Node::Free, _) => false,
        Expression::Let(_, _, rest) => builds_and_calls(rest),
        other => matches!(
            other,
            Expression::Call(..) | Expression::Apply(..) | Expression::Return(_)
        ),
    }
}

/// Adds the binding after those that it takes out of its thunk.
fn hoist(variable: Variable, mut node: Node, bindings: &mut Vec<(Variable, Node)>) {
    if let Node::Thunk(body) = &mut node {
        if builds_and_calls(body) {
            while let Expression::Let(inner, inner_node, rest) = &mut **body {
                hoist(*inner, std::mem::replace(inner_node, Node::Free), bindings);
                **body = take(rest);
            }
        } else {
            flatten(body);
        }
    }
    bindings.push((variable, node));
}

pub fn flatten(expression: &mut Expression) {
    let mut bindings = Vec::new();
    while let Expression::Let(variable, node, rest) = expression {
        hoist(
            *variable,
            std::mem::replace(node, Node::Free),
            &mut bindings,
        );
        *expression = take(rest);
    }
    expression.children_mut(flatten);
    *expression = Expression::lets(bindings, take(expression));
}
