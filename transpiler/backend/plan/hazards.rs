//! What the runtime must know of a program before it gives a search to other processes, reads it
//! ahead (`runtime-c/sets/seal.h`), or lets it share a call (`runtime-c/sets/copy.h`).

use crate::foreign::ForeignKind;
use crate::ir::{Expression, Node, Primitive, Program, Routine, is_effect, reaches};

#[derive(Clone, Copy)]
pub struct Hazards {
    /// It may reach a choice, a variable or a search.
    pub varies: bool,
    /// It may have an effect while a value is evaluated.
    pub acts: bool,
}

fn varies(expression: &Expression) -> bool {
    let mut chooses = matches!(expression, Expression::Choose(_));
    expression.nodes(|node| chooses |= matches!(node, Node::Choice(_) | Node::Free));
    chooses
        || matches!(expression, Expression::Primitive(Primitive::Routine(it), _) if it.starts_search() || *it == Routine::Spawn)
}

/// A user's C may have effects though it is no action, and C that takes variables works on the state
/// of its task. So a search on a copy must get its own call of these, as of one that makes a choice.
fn calls_impure_c(program: &Program, expression: &Expression) -> bool {
    let Expression::Primitive(Primitive::Foreign(index), _) = *expression else {
        return false;
    };
    let foreign = &program.foreign[index];
    foreign.kind.takes_variables() || foreign.is_users && !foreign.kind.is_action()
}

fn searches_on_copy(expression: &Expression) -> bool {
    use Routine::{AllValues, SearchTree};
    matches!(
        expression,
        Expression::Primitive(Primitive::Routine(AllValues | SearchTree), _)
    )
}

/// Whether it can have an effect while a value is evaluated.
fn acts(program: &Program, expression: &Expression) -> bool {
    match *expression {
        Expression::Primitive(Primitive::Foreign(index), _)
            if program.foreign[index].kind == ForeignKind::LazyInput =>
        {
            true
        }
        Expression::Primitive(primitive, _) => {
            program.has_unsafe_io && is_effect(program, primitive)
        }
        _ => false,
    }
}

pub fn of_functions(program: &Program) -> Vec<Hazards> {
    let acting = reaches(program, |it| acts(program, it));
    let copies = program
        .functions
        .iter()
        .any(|it| it.body.any(searches_on_copy));
    let varying = reaches(program, |it| {
        varies(it) || copies && calls_impure_c(program, it)
    });
    let both = varying.into_iter().zip(acting);
    Vec::from_iter(both.map(|(varies, acts)| Hazards { varies, acts }))
}
