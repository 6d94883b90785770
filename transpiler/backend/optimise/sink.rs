//! Moves each node down to where it is first used, and drops those that are not.
//!
//! A thunk that arrives at the place where it is forced is evaluated there and never built:
//!
//! ```text
//! let v1 = thunk f v0             case v2
//! case v2                  into     True -> v1 <- f v0; ...
//!   True -> force v1; ...           False -> ...
//!   False -> ...
//! ```
//!
//! A node may go into a thunk, which runs once, or into each of several branches, of which one runs.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::catalogue::Catalogue;
use super::sharing::Sharing;
use crate::ir::{Expression, Function, FunctionId, Node, Variable};

/// A node up to this size is copied into up to so many branches.
const LARGEST_COPIED: usize = 8;
const MOST_COPIES: usize = 4;

/// What is being moved.
#[derive(Clone)]
enum Item {
    Node(Node),
    Arithmetic(Expression),
}

impl Item {
    fn is_node_and(&self, holds: impl FnOnce(&Node) -> bool) -> bool {
        match self {
            Self::Node(node) => holds(node),
            Self::Arithmetic(_) => false,
        }
    }
}

struct Sinker<'c, 'a> {
    sharing: Sharing<'c, 'a>,
    /// Whether a free variable must be made outside a thunk if it was: `rewriteAll` can tell.
    keeps_variables: bool,
    changed: bool,
}

/// Returns whether anything changed that the simplifier could make use of.
pub fn sink(catalogue: &Catalogue, id: FunctionId, function: &mut Function) -> bool {
    let mut sinker = Sinker {
        sharing: Sharing::of(catalogue, id, function),
        keeps_variables: catalogue.features.copies_terms,
        changed: false,
    };
    sinker.expression(&mut function.body);
    sinker.changed
}

fn uses_any(expression: &Expression, bindings: &[(Variable, Node)]) -> bool {
    let bound = FxHashSet::from_iter(bindings.iter().map(|(variable, _)| *variable));
    expression
        .free_variables()
        .iter()
        .any(|used| bound.contains(used))
}

fn is_applied_first(expression: &Expression, variable: Variable) -> bool {
    match expression {
        Expression::Apply(function, _) => function.returns(variable),
        Expression::Bind(_, first, _) => is_applied_first(first, variable),
        _ => false,
    }
}

/// The place of the variable, if the expression only evaluates it, and perhaps applies the result.
fn sole_evaluation(expression: &mut Expression, variable: Variable) -> Option<&mut Expression> {
    match expression {
        Expression::Return(atom) if *atom == variable.into() => Some(expression),
        Expression::Apply(first, _) | Expression::Bind(_, first, _) => {
            sole_evaluation(first, variable)
        }
        _ => None,
    }
}

impl Sinker<'_, '_> {
    fn expression(&mut self, expression: &mut Expression) {
        expression.children_mut(|child| self.expression(child));
        let (variable, item, mut body) = match take(expression) {
            Expression::Let(variable, node, body) => (variable, Item::Node(node), body),
            Expression::Bind(variable, value, body) if value.is_arithmetic() => {
                (variable, Item::Arithmetic(*value), body)
            }
            // Joined to its application, a call can be given more parameters.
            Expression::Bind(variable, value, mut body)
                if is_applied_first(&body, variable) && body.count_uses(variable) == 1 =>
            {
                *sole_evaluation(&mut body, variable).expect("it is applied") = *value;
                self.changed = true;
                return *expression = *body;
            }
            Expression::LetRec(bindings, body) if !uses_any(&body, &bindings) => {
                self.changed = true;
                return *expression = *body;
            }
            other => return *expression = other,
        };
        match body.count_uses(variable) {
            0 => self.changed = true,
            uses => self.place(variable, item, uses, &mut body),
        }
        *expression = *body;
    }

    /// `uses` is how often the variable occurs in `expression`, which is not 0.
    fn place(&mut self, variable: Variable, item: Item, uses: usize, expression: &mut Expression) {
        if let Item::Node(Node::Thunk(_)) = item
            && expression.starts_with(variable)
        {
            let Item::Node(Node::Thunk(body)) = item else {
                unreachable!()
            };
            self.changed = true;
            match sole_evaluation(expression, variable).filter(|_| uses == 1) {
                Some(place) => *place = *body,
                None => *expression = Expression::Bind(variable, body, Box::new(take(expression))),
            }
            return;
        }
        let may_be_delayed =
            item.is_node_and(|it| !(self.keeps_variables && matches!(it, Node::Free)));
        let sharing = &self.sharing;
        match expression {
            Expression::Let(_, node, body) => match (node.count_uses(variable), node) {
                (0, Node::Choice(_)) if item.is_node_and(|it| sharing.stays_before_choice(it)) => {}
                (0, _) => return self.place(variable, item, uses, body),
                (inside, Node::Thunk(thunk)) if inside == uses && may_be_delayed => {
                    self.changed |= matches!(item, Item::Node(Node::Thunk(_)));
                    return self.place(variable, item, uses, thunk);
                }
                _ => {}
            },
            Expression::LetRec(bindings, body)
                if bindings
                    .iter()
                    .all(|(_, node)| node.count_uses(variable) == 0) =>
            {
                return self.place(variable, item, uses, body);
            }
            Expression::Bind(_, value, body) => match value.count_uses(variable) {
                0 if !item.is_node_and(|it| sharing.stays_before(it, value)) => {
                    return self.place(variable, item, uses, body);
                }
                inside if inside == uses && value.size() > 2 => {
                    return self.place(variable, item, uses, value);
                }
                _ => {}
            },
            Expression::Force(forced, _, body, _)
                if *forced != variable
                    && !item.is_node_and(|it| sharing.stays_before_force(it, *forced)) =>
            {
                return self.place(variable, item, uses, body);
            }
            Expression::Case(scrutinee, branches, _)
                if *scrutinee != variable
                    && !item.is_node_and(|it| sharing.stays_before_case(it, *scrutinee)) =>
            {
                let counts: Vec<_> = branches
                    .iter()
                    .map(|branch| branch.body.count_uses(variable))
                    .collect();
                let users = counts.iter().filter(|&&count| count > 0).count();
                let succeeding = branches
                    .iter()
                    .filter(|it| !matches!(it.body, Expression::Fail(_)))
                    .count();
                let is_worth_copying = match &item {
                    Item::Node(node @ Node::Thunk(_)) => node.size() <= LARGEST_COPIED,
                    _ => users < succeeding,
                };
                if users == 1 || users <= MOST_COPIES && is_worth_copying {
                    self.changed |= users > 1;
                    let mut using = branches
                        .iter_mut()
                        .zip(counts)
                        .filter(|&(_, count)| count > 0);
                    let (last, count) = using.next_back().expect("a branch uses it");
                    using.for_each(|(branch, count)| {
                        self.place(variable, item.clone(), count, &mut branch.body)
                    });
                    return self.place(variable, item, count, &mut last.body);
                }
            }
            Expression::Join(join) => match join.body.count_uses(variable) {
                0 if !item.is_node_and(|it| sharing.stays_before(it, &join.body)) => {
                    return self.place(variable, item, uses, &mut join.definition);
                }
                inside if inside == uses => {
                    return self.place(variable, item, uses, &mut join.body);
                }
                _ => {}
            },
            _ => {}
        }
        let body = Box::new(take(expression));
        *expression = match item {
            Item::Node(node) => Expression::Let(variable, node, body),
            Item::Arithmetic(value) => Expression::Bind(variable, Box::new(value), body),
        };
    }
}
