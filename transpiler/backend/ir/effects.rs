//! What a program can do to the world.

use super::{Expression, Primitive, Program, Role, Routine};

pub fn is_effect(program: &Program, primitive: Primitive) -> bool {
    use Routine::{Catch, Commit, CommitToWait, NewReference, ReadReference, WriteReference};
    match primitive {
        Primitive::Foreign(index) => program.foreign[index].kind.is_action(),
        other => matches!(
            other,
            Primitive::Routine(
                Catch | Commit | CommitToWait | NewReference | ReadReference | WriteReference
            )
        ),
    }
}

/// The runtime's `sp_goal_kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalKind {
    Pure,
    /// It may be an action, and no value has an effect.
    Action,
    /// It has unsafe IO, and all its actions only write.
    Writes,
    /// It has unsafe IO, and some action that does more.
    Reads,
}

impl GoalKind {
    pub fn of(program: &Program) -> Self {
        let reads = |expression: &Expression| match *expression {
            Expression::Primitive(Primitive::Foreign(index), _) => {
                program.foreign[index].kind.is_action()
                    && !program.foreign[index].kind.only_writes()
            }
            Expression::Primitive(Primitive::Routine(routine), _) => {
                routine == Routine::ReadReference
            }
            _ => false,
        };
        let mut functions = program.functions.iter();
        match program.has_unsafe_io {
            true if functions.any(|it| it.body.any(reads)) => Self::Reads,
            true => Self::Writes,
            false if functions.any(|it| it.role == Role::Action) => Self::Action,
            false => Self::Pure,
        }
    }
}
