//! What a function written in C may do. The macro that defines it says so: see
//! `runtime-c/sprite_external.h` and `runtime-c/sprite_system.h`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForeignKind {
    Function,
    /// It gets its arguments in head normal form, and may read or change the state of variables.
    OnVariables,
    /// It reads, though it is no action.
    LazyInput,
    Action,
    /// An action that only writes to a handle that is open.
    Output,
    /// The same, whose last argument is a lazy string with only its first cell evaluated.
    CellOutput,
}

impl ForeignKind {
    pub fn of_macro(name: &str) -> Option<Self> {
        Some(match name {
            "SP_FUNCTION" => Self::Function,
            "SP_FUNCTION_ON_VARIABLES" => Self::OnVariables,
            "SP_FUNCTION_THAT_READS" => Self::LazyInput,
            "SP_ACTION" => Self::Action,
            "SP_ACTION_THAT_WRITES" => Self::Output,
            "SP_ACTION_THAT_WRITES_CELLS" => Self::CellOutput,
            _ => return None,
        })
    }

    pub fn is_action(self) -> bool {
        self == Self::Action || self.only_writes()
    }

    pub fn only_writes(self) -> bool {
        matches!(self, Self::Output | Self::CellOutput)
    }

    pub fn takes_variables(self) -> bool {
        self == Self::OnVariables
    }
}
