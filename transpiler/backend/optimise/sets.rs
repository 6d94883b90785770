//! Helps a set function to do without a search of its own (`runtime-c/sets/trial.h`).
//!
//! The runtime is told if only the first value is looked at, as by `selectValue`, or only whether there
//! is one, as by `isEmpty`. And what the function demands of its arguments is evaluated before the set,
//! since that belongs outside it anyway:
//!
//! ```text
//! v1 <- %setvalues <toll> v0 0             force v0
//! case v1                          into    v1 <- %setvalues <toll> v0 2
//!   [] -> a; v2 : v3 -> b                  case v1 ...
//! ```

use std::mem::take;

use rustc_hash::FxHashMap;

use crate::abi;
use crate::ir::{
    Atom, Constant, Expression, FunctionId, Node, Primitive, Program, Routine, Variable,
};

fn operands(expression: &mut Expression) -> Option<&mut Vec<Atom>> {
    match expression {
        Expression::Primitive(Primitive::Routine(Routine::SetValues), operands) => Some(operands),
        _ => None,
    }
}

/// How much of the list the code may look at.
fn wanted(list: Variable, code: &Expression) -> u32 {
    let mut wanted = abi::SP_WANTS_ANY;
    code.walk(&mut |expression| {
        expression.atoms(|&atom| {
            if atom == list.into() {
                wanted = abi::SP_WANTS_ALL;
            }
        });
        if let Expression::Case(scrutinee, branches, _) = expression
            && *scrutinee == list
        {
            for branch in branches {
                let needs = branch
                    .fields
                    .iter()
                    .zip([abi::SP_WANTS_FIRST, abi::SP_WANTS_ALL]);
                let used = needs.filter(|(field, _)| branch.body.count_uses(**field) > 0);
                wanted = used.map(|it| it.1).fold(wanted, u32::min);
            }
        }
    });
    wanted
}

/// Returns the functions that must be simplified.
pub fn lighten(program: &mut Program) -> Vec<FunctionId> {
    let is_set = |it: &Expression| {
        matches!(
            it,
            Expression::Primitive(Primitive::Routine(Routine::SetValues), _)
        )
    };
    let users = Vec::from_iter(
        program
            .ids()
            .filter(|&it| !program[it].is_cold && program[it].body.any(is_set)),
    );
    for &id in &users {
        let (mut body, mut closures) = (take(&mut program[id].body), FxHashMap::default());
        body.walk_mut(&mut |expression| match expression {
            Expression::Let(variable, Node::Partial(function, held), _) => {
                closures.insert(*variable, (*function, held.clone()));
            }
            Expression::Bind(list, value, rest)
            | Expression::Let(list, Node::Thunk(value), rest) => {
                value.endings(&|_| false, &mut |ending| {
                    if let Some(operands) = operands(ending) {
                        operands[2] = program
                            .constants
                            .intern(Constant::Int(wanted(*list, rest).into()))
                            .into();
                    }
                });
            }
            _ => {}
        });
        force_arguments(&mut body, &closures, program);
        program[id].body = body;
    }
    users
}

fn force_arguments(
    code: &mut Expression,
    closures: &FxHashMap<Variable, (FunctionId, Vec<Atom>)>,
    program: &Program,
) {
    code.children_mut(|child| force_arguments(child, closures, program));
    let Some(&mut [closure, argument, _]) = operands(code).map(Vec::as_mut_slice) else {
        return;
    };
    let known = match closure {
        Atom::Variable(variable) => closures.get(&variable).cloned(),
        Atom::Constant(id) => match &program.constants[id] {
            Constant::Partial(function, held) => {
                Some((*function, held.iter().map(|&it| it.into()).collect()))
            }
            _ => None,
        },
    };
    if let Some((function, mut arguments)) = known {
        arguments.push(argument);
        if arguments.len() == program[function].arity() {
            *code = Expression::after_demands(&program[function].demands, &arguments, take(code));
        }
    }
}
