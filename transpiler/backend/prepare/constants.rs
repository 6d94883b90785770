//! Moves the code of each shared constant to a new function.
//!
//! A use of the constant thus takes hold of the value only when it is evaluated, and one that is still
//! to come keeps no stream alive.

use std::mem::take;

use crate::ir::{Expression, Function, Node, Part, Program, Role};

pub fn separate(program: &mut Program) {
    for id in program
        .ids()
        .filter(|&it| program[it].role == Role::Constant)
        .collect::<Vec<_>>()
    {
        let constant = take(&mut program[id]);
        let (name, origin, is_cold) = (constant.name.clone(), constant.origin, constant.is_cold);
        let code = program.add(Function {
            name: format!("{name}.value").into(),
            origin: origin.part(Part::Value),
            ..constant
        });
        let getter = Function::build(name, 0, |_, variables| {
            let (value, node) = (
                variables.fresh(),
                Node::thunk(Expression::Call(code, Vec::new())),
            );
            Expression::lets(vec![(value, node)], Expression::Return(value.into()))
        });
        program[id] = Function {
            origin,
            is_cold,
            ..getter
        };
    }
}
