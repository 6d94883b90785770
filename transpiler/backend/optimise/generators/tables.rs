//! A *table* is a row of choices between constants. It takes a test as a loop over a list.

use super::Mover;
use crate::ir::{
    self, Atom, Branch, Constant, ConstructorId, Evaluation, Expression, Function, FunctionId,
    Pattern, Site,
};
use crate::optimise::alternatives::either;

/// So many constants in a row of choices are read from a list.
const SHORTEST_TABLE: usize = 4;

/// The constants of `1 ? 2 ? 3`.
pub fn constants_of(mut code: &Expression) -> Option<Vec<Atom>> {
    let constant = |it: &Expression| match *it {
        Expression::Return(constant @ Atom::Constant(_)) => Some(constant),
        _ => None,
    };
    let mut constants = Vec::new();
    while let Expression::Choose(alternatives) = code {
        constants.push(constant(&alternatives[0].code)?);
        code = &alternatives[1].code;
    }
    constants.push(constant(code)?);
    (constants.len() >= SHORTEST_TABLE).then_some(constants)
}

pub fn is_table(code: &Expression) -> bool {
    constants_of(code).is_some()
}

impl Mover<'_> {
    /// A call that makes the same choices as the table, as `anyOf` would. Its test is then there once.
    pub(super) fn read_from_list(&mut self, constants: &[Atom], table: &Expression) -> Expression {
        let Expression::Choose(alternatives) = table else {
            unreachable!("a table is a choice")
        };
        let all = &mut self.program.constants;
        let mut list = all.nullary(ConstructorId::NIL);
        for constant in constants[1..].iter().rev().filter_map(|it| it.constant()) {
            list = all.intern(Constant::Constructor(
                ConstructorId::CONS,
                vec![constant, list],
            ));
        }
        let id = FunctionId(self.program.functions.len() as u32);
        let reader = Function::build(
            format!("{}.table", self.parent.0.name).into(),
            2,
            |parameters, variables| {
                let (first, others, fields) = (
                    Expression::Return(parameters[0].into()),
                    parameters[1],
                    variables.several(2),
                );
                let again = Expression::Call(id, ir::atoms(&fields));
                let branch = |constructor, fields, body| Branch {
                    pattern: Pattern::Constructor(constructor),
                    fields,
                    body,
                };
                let branches = vec![
                    branch(ConstructorId::NIL, Vec::new(), first.clone()),
                    branch(
                        ConstructorId::CONS,
                        fields,
                        either([first, again], alternatives[0].site),
                    ),
                ];
                Expression::force(
                    parameters[0],
                    Evaluation::Value,
                    Expression::Case(others, branches, Site::NONE),
                )
            },
        );
        let origin = self.next_origin();
        self.program.add(Function { origin, ..reader });
        Expression::Call(id, vec![constants[0], list.into()])
    }
}
