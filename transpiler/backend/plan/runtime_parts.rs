//! The optional parts of the runtime that a program reaches (`SP_PART` in `runtime-c/graph/symbols.h`).

use crate::ir::{Constant, Expression, Features, Primitive, Program, Routine};

#[derive(Clone, Copy, Debug)]
pub enum RuntimePart {
    Logic,
    Forks,
    Sets,
    Catch,
    Floats,
}

pub fn of(program: &Program, features: Features) -> Vec<RuntimePart> {
    let uses = |is_wanted: fn(Primitive) -> bool| {
        let is_use = |it: &Expression| matches!(*it, Expression::Primitive(it, _) if is_wanted(it));
        program.functions.iter().any(|it| it.body.any(is_use))
    };
    let is_float = |constant: &Constant| matches!(constant, Constant::Float(_));
    let has_floats =
        program.is_embedded || program.constants.iter().any(is_float) || uses(may_make_float);
    let parts = [
        (
            RuntimePart::Logic,
            features.free_variables || uses(is_logic),
        ),
        (RuntimePart::Forks, features.searches),
        (RuntimePart::Sets, features.encapsulates),
        (
            RuntimePart::Catch,
            uses(|it| it == Primitive::Routine(Routine::Catch)),
        ),
        (RuntimePart::Floats, has_floats),
    ];
    parts.into_iter().filter(|it| it.1).map(|it| it.0).collect()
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
