//! What the simplifier does with a node: finds it built already, builds it, or builds its value.

use super::{Context, Scope, Shape, Simplifier};
use crate::ir::{Atom, Expression, Node, Role, Variable};
use crate::optimise::fold;

/// The most nodes that are built at once in place of one thunk that would build them.
const MOST_FLOATED: usize = 6;

impl<'a: 'i, 'i> Simplifier<'_, 'a, 'i> {
    pub(super) fn node(&mut self, node: &'i Node, scope: Scope) -> Node {
        let Node::Thunk(body) = node else {
            let mut node = node.clone();
            node.atoms_mut()
                .iter_mut()
                .for_each(|atom| *atom = self.operand(*atom, scope));
            return node;
        };
        let outside = (self.in_thunk, self.leaves_calls);
        self.in_thunk = true;
        self.leaves_calls |= self.scopes[scope.0].1 == Role::Dictionary;
        let mark = self.knowledge.enter_thunk();
        let body = self.expression(body, scope, Context::default());
        self.knowledge.forget_since(mark);
        (self.in_thunk, self.leaves_calls) = outside;
        Node::thunk(body)
    }

    pub(super) fn binding(
        &mut self,
        variable: Variable,
        node: &'i Node,
        scope: Scope,
        then: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let node = self.node(node, scope);
        self.allocate(node, |this, atom| {
            this.bind(scope, variable, atom);
            then(this)
        })
    }

    /// A value that is at hand and equal to the node.
    fn existing(&mut self, node: &Node) -> Option<Atom> {
        let constants = &mut self.catalogue.program.constants;
        match node {
            Node::Partial(function, held) => constants.partial(*function, held).map(Atom::from),
            Node::Constructor(constructor, fields) => {
                let constant = constants.constructor(*constructor, fields).map(Atom::from);
                let shape = Some(Shape::Constructor(*constructor, fields.clone()));
                let mut nearest = self.matched.iter().rev().take(8);
                constant.or_else(|| {
                    Some((*nearest.find(|it| self.shapes[it.index()] == shape)?).into())
                })
            }
            _ => None,
        }
    }

    pub(super) fn allocate(
        &mut self,
        mut node: Node,
        then: impl FnOnce(&mut Self, Atom) -> Expression,
    ) -> Expression {
        if let Node::Thunk(body) = &mut node {
            return self.thunk(std::mem::take(body), then);
        }
        if let Node::Partial(function, held) = &mut node {
            self.specialise_partial(function, held);
        }
        if let Some(atom) = self.existing(&node) {
            self.changed = true;
            return then(self, atom);
        }
        let variable = self.variables.fresh();
        self.knowledge.learn_node(variable, &node);
        let shape = match &node {
            Node::Constructor(constructor, fields) => {
                Some(Shape::Constructor(*constructor, fields.clone()))
            }
            Node::Partial(function, held) => Some(Shape::Partial(*function, held.clone())),
            _ => None,
        };
        self.set_shape(variable, shape);
        Expression::Let(variable, node, Box::new(then(self, variable.into())))
    }

    /// Does at once what in a thunk is no dearer than the thunk: cheap arithmetic at its start, and
    /// the whole of it if it only builds a value.
    fn thunk(
        &mut self,
        mut body: Expression,
        then: impl FnOnce(&mut Self, Atom) -> Expression,
    ) -> Expression {
        let mut floated = Vec::new();
        let floats_nodes = fold::only_builds(&body, MOST_FLOATED);
        let atom = loop {
            match body {
                Expression::Return(atom) => break atom,
                Expression::Let(variable, node, rest) if floats_nodes => {
                    self.knowledge.learn_node(variable, &node);
                    floated.push(Expression::Let(variable, node, Box::default()));
                    body = *rest;
                }
                Expression::Bind(variable, value, rest) if fold::is_cheap(&value) => {
                    self.knowledge.learn_result(variable, &value);
                    floated.push(Expression::Bind(variable, value, Box::default()));
                    body = *rest;
                }
                _ if fold::is_cheap(&body) => {
                    let variable = self.variables.fresh();
                    body = Expression::bind(variable, body, Expression::Return(variable.into()));
                }
                _ => {
                    let variable = self.variables.fresh();
                    self.changed |= !floated.is_empty();
                    let rest = Expression::Let(
                        variable,
                        Node::thunk(body),
                        Box::new(then(self, variable.into())),
                    );
                    return fold::chain(floated, rest);
                }
            }
        };
        self.changed = true;
        fold::chain(floated, then(self, atom))
    }
}
