//! Proves that code has one value, so that it may be shared: a constant, or a call inside a loop.
//!
//! The proof is that nothing which the code reaches, by a call or a closure, makes a choice or a
//! variable, searches, or can have an effect. It is made on the finished program, where a dictionary
//! has given way to the methods that were used: a constant that compares with `===` does not reach
//! `aValue`.

use crate::ir::{Expression, Function, Primitive, Program, Role, Routine, is_effect, reaches};

/// Only unsafe IO can run an action while a value is evaluated.
fn is_pure(program: &Program, primitive: Primitive) -> bool {
    use Routine::*;
    match primitive {
        _ if is_effect(program, primitive) => !program.has_unsafe_io,
        Primitive::Arithmetic(_) | Primitive::Enter(_) => true,
        Primitive::Foreign(index) => {
            !program.foreign[index].is_users && !program.foreign[index].kind.takes_variables()
        }
        Primitive::Routine(routine) => matches!(
            routine,
            Normalise
                | NormaliseGround
                | Unify
                | UnifyNew
                | IsValue
                | IsNormal
                | Match
                | Both
                | Raise
                | NoParse
                | Compare
                | Construct
        ),
    }
}

fn may_vary(program: &Program, expression: &Expression) -> bool {
    expression.chooses()
        || matches!(*expression, Expression::Primitive(it, _) if !is_pure(program, it))
}

pub fn unshare_unproved(program: &mut Program) {
    let varying = reaches(program, |it| may_vary(program, it));
    for (function, varies) in program.functions.iter_mut().zip(varying) {
        if varies && function.role == Role::Constant {
            function.role = Role::Plain;
        }
    }
}

/// For each function, whether two calls with the same arguments may differ. An argument may hold any
/// closure, and the world is the same for every effect.
pub fn varying_calls(program: &Program) -> Vec<bool> {
    let has_effect =
        |it: &Expression| matches!(*it, Expression::Primitive(it, _) if is_effect(program, it));
    let varies = |it: &Expression| may_vary(program, it) || has_effect(it);
    let may_hold_any = |function: &Function| function.body.any(|it| may_vary(program, it));
    let closures_vary = program.functions.iter().any(may_hold_any);
    reaches(program, |it| {
        varies(it) || closures_vary && matches!(it, Expression::Apply(..))
    })
}
