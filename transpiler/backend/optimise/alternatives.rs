//! Puts the code of a choice's alternatives where the choice is, and back.
//!
//! ```text
//! let v1 = thunk f v0
//! let v2 = thunk g v0             either f v0
//! let v3 = choice v1 v2     and   or g v0
//! v3
//! ```
//!
//! The passes on choices work on the second form, and the simplifier on the first.

use std::mem::take;

use super::fold::chain;
use crate::ir::{Alternative, Atom, Choice, Expression, Function, Node, Site, Variables};

pub fn either(sides: [Expression; 2], site: Site) -> Expression {
    let alternative = |code| Alternative {
        code,
        test: None,
        site,
    };
    Expression::Choose(Box::new(sides.map(alternative)))
}

/// A copy of the function in the second form, if it makes a choice. One that is not needed where it is
/// made becomes a thunk.
pub fn gather(function: &Function) -> Option<Function> {
    let is_choice = |it: &Expression| matches!(it, Expression::Let(_, Node::Choice(_), _));
    function.body.any(is_choice).then(|| {
        let mut gathered = function.clone();
        gather_in(&mut gathered.body, &function.use_counts());
        gathered
    })
}

fn gather_in(expression: &mut Expression, use_counts: &[u32]) {
    // The nodes and the arithmetic so far, each without what follows it.
    let mut row: Vec<Expression> = Vec::new();
    loop {
        let rest = match expression {
            Expression::Let(_, node, rest) => {
                if let Node::Choice(choice) = *node {
                    let sides = choice.sides.map(|it| take_side(it, &mut row, use_counts));
                    *node = Node::thunk(either(sides, choice.site));
                } else if let Some(body) = node.body_mut() {
                    gather_in(body, use_counts);
                }
                take(&mut **rest)
            }
            Expression::Bind(_, value, rest) if value.is_arithmetic() => take(&mut **rest),
            _ => break,
        };
        row.push(std::mem::replace(expression, rest));
    }
    expression.children_mut(|child| gather_in(child, use_counts));
    if let Some(Expression::Let(choice, Node::Thunk(code), _)) = row.last_mut()
        && matches!(**code, Expression::Choose(_))
        && expression.starts_with(*choice)
    {
        *expression = match expression.returns(*choice) {
            true => take(code),
            false => Expression::bind(*choice, take(code), take(expression)),
        };
        row.pop();
    }
    *expression = chain(row, take(expression));
}

fn take_side(side: Atom, row: &mut Vec<Expression>, use_counts: &[u32]) -> Expression {
    let is_own = |it: &Expression| {
        matches!(it, Expression::Let(variable, Node::Thunk(_), _)
            if side == (*variable).into() && use_counts[variable.index()] == 1)
    };
    match row.iter().rposition(is_own).map(|it| row.remove(it)) {
        Some(Expression::Let(_, Node::Thunk(code), _)) => *code,
        _ => Expression::Return(side),
    }
}

/// Brings the function back into the first form. It must then be simplified.
pub fn scatter(function: &mut Function) {
    let variables = &mut function.variables;
    function.body.walk_mut(&mut |expression| {
        if let Expression::Choose(alternatives) = expression {
            *expression = as_nodes(alternatives, variables);
        }
    });
}

fn as_nodes(alternatives: &mut [Alternative; 2], variables: &mut Variables) -> Expression {
    let [first, second, choice] = [(); 3].map(|()| variables.fresh());
    let made = Choice {
        sides: [first.into(), second.into()],
        site: alternatives[0].site,
    };
    let nodes = vec![
        (first, Node::thunk(take(&mut alternatives[0].code))),
        (second, Node::thunk(take(&mut alternatives[1].code))),
        (choice, Node::Choice(made)),
    ];
    Expression::lets(nodes, Expression::Return(choice.into()))
}
