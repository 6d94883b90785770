//! Proves that each shared constant has one value, and stops sharing those that may not.
//!
//! The proof is that nothing which the constant reaches, by a call or a closure, makes a choice or a
//! variable, searches, or can have an effect. It is made on the finished program, where a dictionary
//! has given way to the methods that were used: a constant that compares with `===` does not reach
//! `aValue`.

use rustc_hash::FxHashSet;

use super::catalogue::visit_functions;
use crate::ir::{Expression, Node, Primitive, Program, Reference, Role, Routine};

/// Only unsafe IO can run an action while a constant is evaluated.
fn is_pure(program: &Program, primitive: Primitive) -> bool {
    use Routine::*;
    match primitive {
        Primitive::Arithmetic(_) => true,
        Primitive::Foreign(index) => match &program.foreign[index] {
            foreign if foreign.is_action => !program.has_unsafe_io,
            foreign => !foreign.is_users,
        },
        Primitive::Routine(routine) => match routine {
            Normalise | NormaliseGround | Unify | UnifyNew | IsValue | IsNormal | Match | Both
            | Raise | IsVariable | IsGround | Identical | Compare | Construct => true,
            Catch | Commit | NewReference | ReadReference | WriteReference => {
                !program.has_unsafe_io
            }
            Spawn | SetValues | AllValues | SearchTree | Show => false,
        },
    }
}

fn may_vary(program: &Program, expression: &Expression) -> bool {
    let mut chooses = false;
    expression.nodes(|node| chooses |= matches!(node, Node::Choice(_) | Node::Free));
    chooses || matches!(*expression, Expression::Primitive(it, _) if !is_pure(program, it))
}

pub fn unshare_unproved(program: &mut Program) {
    let mut users = vec![Vec::new(); program.functions.len()];
    for id in program.ids() {
        let mut constants = FxHashSet::default();
        visit_functions(program, &program[id].body, &mut constants, |reference| {
            if let Reference::Call(callee) | Reference::Partial(callee) = reference {
                users[callee.0 as usize].push(id);
            }
        });
    }
    let varies = |id: &_| program[*id].body.any(|it| may_vary(program, it));
    let mut varying = Vec::from_iter(program.ids().filter(varies));
    while let Some(id) = varying.pop() {
        if program[id].role == Role::Constant {
            program[id].role = Role::Plain;
        }
        varying.append(&mut users[id.0 as usize]);
    }
}
