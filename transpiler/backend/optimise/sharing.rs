//! Guesses where moving a thunk further down would lose work that the tasks of a search share.
//!
//! A thunk built before a fork is evaluated once for all tasks, and one built after it once in each.
//! Any evaluation may fork, but stopping at each would keep every call from being made directly. So
//! a thunk stops at a call that makes choices, and at the evaluation of data that it has nothing to do
//! with. In `x == length (primes n)` it stays before `x`; in `x + sum xs`, of one list, it does not.

use super::catalogue::Catalogue;
use crate::ir::{Expression, Function, FunctionId, Node, Variable};

/// A set of the function's parameters, by their numbers modulo 64.
type Origins = u64;

#[derive(Clone, Copy, Default)]
struct Facts {
    /// The parameters that the variable is made from.
    origins: Origins,
    /// Whether it is evaluated before any case on it.
    is_settled: bool,
}

pub struct Sharing<'c, 'a> {
    catalogue: &'c Catalogue<'a>,
    /// For each variable; empty if the function cannot fork.
    facts: Vec<Facts>,
}

impl<'c, 'a> Sharing<'c, 'a> {
    pub fn of(catalogue: &'c Catalogue<'a>, id: FunctionId, function: &Function) -> Self {
        let facts = Vec::new();
        let mut sharing = Self { catalogue, facts };
        if catalogue.may_fork(id) {
            sharing.facts = vec![Facts::default(); function.variables.count()];
            for (number, parameter) in function.parameters.iter().enumerate() {
                sharing.facts[parameter.index()].origins = 1 << (number % 64);
            }
            sharing.survey(&function.body);
        }
        sharing
    }

    fn used_by(&self, expression: &Expression) -> Origins {
        let mut origins = 0;
        expression.uses(|used| origins |= self.facts[used.index()].origins);
        origins
    }

    /// Notes the facts of what the expression binds, and returns the origins of all that it uses.
    fn survey(&mut self, expression: &Expression) -> Origins {
        let mut origins = self.used_by(expression);
        let rest = match expression {
            Expression::Let(variable, node, rest) => {
                origins |= node.body().map_or(0, |body| self.survey(body));
                self.facts[variable.index()].origins = origins;
                rest
            }
            Expression::Bind(variable, value, rest) => {
                origins |= self.survey(value);
                self.facts[variable.index()] = Facts {
                    origins,
                    is_settled: true,
                };
                rest
            }
            Expression::Force(variable, _, rest, _) => {
                self.facts[variable.index()].is_settled = true;
                rest
            }
            Expression::Join(join) => {
                origins = self.survey(&join.body);
                for parameter in &join.parameters {
                    self.facts[parameter.index()] = Facts {
                        origins,
                        is_settled: true,
                    };
                }
                &join.definition
            }
            _ => {
                expression.binders(|bound| self.facts[bound.index()].origins = origins);
                expression.children(|child| origins |= self.survey(child));
                return origins;
            }
        };
        origins | self.survey(rest)
    }

    fn origins(&self, expression: &Expression) -> Origins {
        let mut origins = 0;
        expression.walk(&mut |inner| origins |= self.used_by(inner));
        origins
    }

    fn chooses(&self, expression: &Expression) -> bool {
        let is_choice = |node: &Node| matches!(node, Node::Choice(_));
        expression.any(|inner| match inner {
            Expression::Call(function, _) => self.catalogue.traits(*function).chooses,
            Expression::Let(_, node, _) => is_choice(node),
            Expression::LetRec(bindings, _) => bindings.iter().any(|(_, node)| is_choice(node)),
            _ => false,
        })
    }

    /// The node's body, if that is work which tasks could share.
    fn work<'n>(&self, node: &'n Node) -> Option<&'n Expression> {
        let calls = |body: &Expression| body.any(|inner| matches!(inner, Expression::Call(..)));
        let is_work = |body: &&Expression| calls(body) && !self.chooses(body);
        node.body()
            .filter(|_| !self.facts.is_empty())
            .filter(is_work)
    }

    pub fn stays_before_choice(&self, node: &Node) -> bool {
        self.work(node).is_some()
    }

    pub fn stays_before_force(&self, node: &Node, forced: Variable) -> bool {
        self.work(node)
            .is_some_and(|work| self.origins(work) & self.facts[forced.index()].origins == 0)
    }

    pub fn stays_before_case(&self, node: &Node, scrutinee: Variable) -> bool {
        self.stays_before_force(node, scrutinee) && !self.facts[scrutinee.index()].is_settled
    }

    pub fn stays_before(&self, node: &Node, evaluated: &Expression) -> bool {
        self.work(node).is_some_and(|work| {
            let origins = self.origins(evaluated);
            let may_fork = !evaluated.is_arithmetic();
            self.chooses(evaluated) || may_fork && origins != 0 && origins & self.origins(work) == 0
        })
    }
}
