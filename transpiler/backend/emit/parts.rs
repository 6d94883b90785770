//! The optional parts of the runtime that a program reaches (`SP_PART` in `runtime-c/graph/symbols.h`).

use crate::ir::{Constant, Expression, Features, Primitive, Program, Routine};

/// As a C expression.
pub fn of(program: &Program, features: Features) -> String {
    let uses = |is_wanted: fn(Primitive) -> bool| {
        let is_use = |it: &Expression| matches!(*it, Expression::Primitive(it, _) if is_wanted(it));
        program.functions.iter().any(|it| it.body.any(is_use))
    };
    let is_float = |constant: &Constant| matches!(constant, Constant::Float(_));
    let has_floats =
        program.is_embedded || program.constants.iter().any(is_float) || uses(may_make_float);
    let parts = [
        ("SP_HOSTS_PARTS", true),
        ("SP_PART_LOGIC", features.free_variables || uses(is_logic)),
        ("SP_PART_FORKS", features.searches),
        ("SP_PART_SETS", features.encapsulates),
        (
            "SP_PART_CATCH",
            uses(|it| it == Primitive::Routine(Routine::Catch)),
        ),
        ("SP_PART_FLOATS", has_floats),
    ];
    let reached = parts.into_iter().filter(|it| it.1).map(|it| it.0);
    Vec::from_iter(reached).join(" | ")
}

fn is_logic(primitive: Primitive) -> bool {
    use Routine::{Both, Match, Spawn, Unify, UnifyNew};
    matches!(
        primitive,
        Primitive::Routine(Unify | UnifyNew | Match | Both | Spawn)
    )
}

fn may_make_float(primitive: Primitive) -> bool {
    match primitive {
        Primitive::Arithmetic(operation) => operation.gives_float(),
        Primitive::Foreign(_) => true,
        Primitive::Routine(_) | Primitive::Enter(_) => false,
    }
}
