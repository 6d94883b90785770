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

use super::{Closures, is_set};
use crate::abi;
use crate::ir::{Constant, Expression, FunctionId, Node, Program, Variable};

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
    let users = Vec::from_iter(
        program
            .ids()
            .filter(|&it| !program[it].is_cold && program[it].body.any(is_set)),
    );
    for &id in &users {
        let mut body = take(&mut program[id].body);
        body.walk_mut(&mut |expression| {
            if let Expression::Bind(list, value, rest)
            | Expression::Let(list, Node::Thunk(value), rest) = expression
            {
                value.endings(&|_| false, &mut |ending| {
                    if is_set(ending)
                        && let Expression::Primitive(_, operands) = ending
                    {
                        operands[2] = program
                            .constants
                            .intern(Constant::Int(wanted(*list, rest).into()))
                            .into();
                    }
                });
            }
        });
        let closures = Closures::of(&body);
        force_arguments(&mut body, &closures, program);
        program[id].body = body;
    }
    users
}

fn force_arguments(code: &mut Expression, closures: &Closures, program: &Program) {
    code.children_mut(|child| force_arguments(child, closures, program));
    if let Some((function, arguments)) = closures.call_in(code, &program.constants)
        && arguments.len() == program[function].arity()
    {
        *code = Expression::after_demands(&program[function].demands, &arguments, take(code));
    }
}
