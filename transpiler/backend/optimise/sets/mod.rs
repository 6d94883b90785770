//! The passes that make a set function cost about a call, where its search makes no choice.

mod lighten;
mod total;

pub use lighten::lighten;
use rustc_hash::FxHashMap;
pub use total::call_directly;

use crate::ir::{
    Atom, Constant, Constants, Expression, FunctionId, Node, Primitive, Routine, Variable,
};

fn is_set(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::Primitive(Primitive::Routine(Routine::SetValues), _)
    )
}

/// The partial applications that a function builds.
struct Closures(FxHashMap<Variable, (FunctionId, Vec<Atom>)>);

impl Closures {
    fn of(body: &Expression) -> Self {
        let mut closures = FxHashMap::default();
        body.walk(&mut |expression| {
            if let Expression::Let(variable, Node::Partial(function, held), _) = expression {
                closures.insert(*variable, (*function, held.clone()));
            }
        });
        Self(closures)
    }

    /// If the expression is a set of a known function: that, and what it is applied to.
    fn call_in(&self, set: &Expression, constants: &Constants) -> Option<(FunctionId, Vec<Atom>)> {
        let Expression::Primitive(Primitive::Routine(Routine::SetValues), operands) = set else {
            return None;
        };
        let (function, mut arguments) = match operands[0] {
            Atom::Variable(variable) => self.0.get(&variable)?.clone(),
            Atom::Constant(id) => match &constants[id] {
                Constant::Partial(function, held) => {
                    (*function, held.iter().map(|&it| it.into()).collect())
                }
                _ => return None,
            },
        };
        arguments.push(operands[1]);
        Some((function, arguments))
    }
}
