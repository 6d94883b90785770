//! Traversals of ICurry's blocks and expressions.

use super::{Block, Call, Expression, Statement};

impl Expression {
    /// Visits the expression and all that are in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Expression)) {
        visit(self);
        match self {
            Expression::Variable(..) | Expression::Literal(_) => {}
            Expression::Call(call) => call.arguments.iter().for_each(|it| it.walk(visit)),
            Expression::Or(left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
        }
    }

    fn calls_mut(&mut self, visit: &mut impl FnMut(&mut Call)) {
        match self {
            Expression::Variable(..) | Expression::Literal(_) => {}
            Expression::Call(call) => {
                visit(call);
                call.arguments.iter_mut().for_each(|it| it.calls_mut(visit));
            }
            Expression::Or(left, right) => {
                left.calls_mut(visit);
                right.calls_mut(visit);
            }
        }
    }
}

impl Block {
    /// Visits the block and all that are in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Block)) {
        visit(self);
        match &self.statement {
            Statement::Exempt | Statement::Return(_) => {}
            Statement::ConstructorCase(_, branches, _) => {
                branches.iter().for_each(|it| it.block.walk(visit));
            }
            Statement::LiteralCase(_, branches, _) => {
                branches.iter().for_each(|it| it.block.walk(visit));
            }
        }
    }

    pub fn any(&self, mut holds: impl FnMut(&Block) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |block| found = found || holds(block));
        found
    }

    /// Visits every call of a function or a constructor, in inner blocks too.
    pub fn calls(&self, visit: &mut impl FnMut(&Call)) {
        self.walk(&mut |block| {
            let result = match &block.statement {
                Statement::Return(result) => Some(result),
                _ => None,
            };
            for expression in block.assignments.iter().map(|it| &it.value).chain(result) {
                expression.walk(&mut |inner| {
                    if let Expression::Call(call) = inner {
                        visit(call);
                    }
                });
            }
        });
    }

    pub fn calls_mut(&mut self, visit: &mut impl FnMut(&mut Call)) {
        for assignment in &mut self.assignments {
            assignment.value.calls_mut(visit);
        }
        match &mut self.statement {
            Statement::Exempt => {}
            Statement::Return(result) => result.calls_mut(visit),
            Statement::ConstructorCase(_, branches, _) => {
                branches.iter_mut().for_each(|it| it.block.calls_mut(visit));
            }
            Statement::LiteralCase(_, branches, _) => {
                branches.iter_mut().for_each(|it| it.block.calls_mut(visit));
            }
        }
    }
}
