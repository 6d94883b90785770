//! Compiles a functional pattern of known functions into code that takes its argument apart.
//!
//! The runtime would narrow the pattern's variables until its calls give constructors, and compare
//! those with the argument. Here the narrowing is done at compile time, and only the comparing is left:
//!
//! ```text
//! last (_ ++ [x]) = x     into     match v0 = either (case v0 of v1 : v2 -> case v2 of [] -> (v1, ()))
//!                                             or     (case v0 of v3 : v4 -> match v4)
//! ```
//!
//! Such a *matcher* returns what the variables stand for. It makes the same choices and evaluates the
//! same parts of the argument as the runtime would, in the same order. This is *driving*, as in a
//! supercompiler. A pattern that grows as it is narrowed, such as `xs ++ reverse xs`, or that needs
//! anything but its own constructors and constants, is left to the runtime.

mod drive;
mod graph;
mod matchers;

use std::mem::take;

use graph::Graph;
use rustc_hash::FxHashSet;

use super::catalogue::Catalogue;
use crate::ir::{
    Atom, ConstructorId, Expression, Function, FunctionId, Node, Primitive, Routine, Variable,
    Variables,
};

type Row = Vec<(Variable, Node)>;

struct Compiler<'c, 'a> {
    catalogue: &'c mut Catalogue<'a>,
    parent: FunctionId,
    variables: &'c mut Variables,
    changed: bool,
}

/// Returns whether it changed the function, which must then be simplified.
pub fn compile(catalogue: &mut Catalogue, id: FunctionId, function: &mut Function) -> bool {
    let mut compiler = Compiler {
        catalogue,
        parent: id,
        variables: &mut function.variables,
        changed: false,
    };
    if compiler.catalogue.features.lazy_bindings && function.body.any(|it| sides(it).is_some()) {
        compiler.expression(&mut function.body);
    }
    compiler.changed
}

fn sides(expression: &Expression) -> Option<[Atom; 2]> {
    match expression {
        Expression::Bind(_, value, _) => sides(value),
        Expression::Primitive(Primitive::Routine(Routine::Match), it) => Some([it[0], it[1]]),
        _ => None,
    }
}

/// The variables, and all that their nodes in the row hold.
fn held_by(roots: impl IntoIterator<Item = Variable>, row: &Row) -> FxHashSet<Variable> {
    let mut held = FxHashSet::from_iter(roots);
    for (variable, node) in row.iter().rev() {
        if held.contains(variable) {
            held.extend(node.atoms().iter().filter_map(|it| it.variable()));
            held.extend(node.body().into_iter().flat_map(Expression::free_variables));
        }
    }
    held
}

impl Compiler<'_, '_> {
    fn expression(&mut self, expression: &mut Expression) {
        let mut row = expression.take_lets();
        for body in row.iter_mut().filter_map(|(_, node)| node.body_mut()) {
            self.expression(body);
        }
        match expression {
            Expression::Bind(_, _, rest) => self.expression(rest),
            _ => expression.children_mut(|child| self.expression(child)),
        }
        self.changed |= self.pattern(&mut row, expression).is_some();
        *expression = Expression::lets(row, take(expression));
    }

    /// Compiles a match whose pattern is built by the row before it. Leaves in the row what the
    /// argument needs.
    fn pattern(&mut self, row: &mut Row, code: &mut Expression) -> Option<()> {
        let [pattern, argument] = sides(code)?;
        let used_later = match &*code {
            Expression::Bind(_, _, rest) => rest.free_variables(),
            _ => Vec::new(),
        };
        let in_pattern = held_by(pattern.variable(), row);
        let (in_argument, in_rest) = (held_by(argument.variable(), row), held_by(used_later, row));
        let mut wanted = Vec::new();
        for (variable, node) in row.iter().filter(|it| in_pattern.contains(&it.0)) {
            match node {
                _ if in_argument.contains(variable) => return None,
                _ if !in_rest.contains(variable) => {}
                Node::Free => wanted.push(*variable),
                Node::Constructor(..) | Node::Partial(..) => {}
                _ => return None,
            }
        }
        let (graph, root, outputs) = Graph::of_row(row, pattern, &wanted);
        let found = drive::drive(self.catalogue, graph, root, &outputs)?;
        let matcher = matchers::define(self.catalogue, self.parent, &found);

        let truth = self
            .catalogue
            .program
            .constants
            .nullary(ConstructorId::TRUE);
        let (mut later, truth) = (take(row), Expression::Return(truth.into()));
        *row = Row::from_iter(later.extract_if(.., |it| in_argument.contains(&it.0)));
        later.retain(|it| in_rest.contains(&it.0) && !wanted.contains(&it.0));
        let rest = match take(code) {
            Expression::Bind(result, _, rest) => Expression::Let(result, Node::thunk(truth), rest),
            _ => truth,
        };
        let call = Expression::Call(matcher, vec![argument]);
        *code = matchers::receive(call, &wanted, Expression::lets(later, rest), self.variables);
        Some(())
    }
}
