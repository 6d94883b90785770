//! The code of one C function, with nothing left to decide.
//!
//! A statement stands for a line or a few of C, most often for one macro of `runtime-c/sprite.h`.
//! Where a float passes between a double and a value, the [`Frame`] tells which conversion is meant.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashSet;

use super::variants::Variant;
use crate::ir::{
    Arithmetic, Atom, ConstantId, ConstructorId, FunctionId, Pattern, Primitive, Routine, Site,
    Variable,
};

/// One variant of a function.
pub struct Procedure {
    pub function: FunctionId,
    pub variant: Variant,
    pub frame: Frame,
    pub entry: Entry,
    pub body: Vec<Statement>,
}

/// The C variables of a procedure.
pub struct Frame {
    /// The variables that have a place, in order. The parameters come first.
    pub locals: Vec<Variable>,
    /// Those that hold a float as a C double.
    pub doubles: FxHashSet<Variable>,
    /// Those that take a record on [loan](super::loans) as it is, and not a copy.
    pub borrowed: FxHashSet<Variable>,
    /// Whether they lie in an array, since too many are live at once to store them one by one.
    pub is_array: bool,
    /// `None` for each that the code does not use.
    pub parameters: Vec<Option<Variable>>,
    /// Whether the first parameter is a [call record](crate::prepare::records).
    pub has_record: bool,
    /// Whether it has [`Place::Left`] and [`Place::Right`].
    pub has_alternatives: bool,
    /// The fields that the node being rewritten has room for.
    pub room: usize,
}

/// What is known of a variable's type, and so how C holds it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Representation {
    #[default]
    Any,
    Integer,
    Float,
    /// A float that is held as a C double, and boxed wherever a value is needed.
    Unboxed,
}

/// What a procedure does first, and how it goes on after an interruption.
pub enum Entry {
    /// It can neither be interrupted nor recur.
    Plain,
    /// It looks only at the depth of the stack. Its one point comes before it has done anything but
    /// evaluate its fields, so a new node of the same function is its continuation.
    Restarts(Point),
    /// It polls, and the poll is also the way back to each point.
    Polls {
        points: Vec<Point>,
        /// Whether [`Label::LOOP`] stands before the poll.
        starts_loop: bool,
    },
}

impl Entry {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Plain => &[],
            Self::Restarts(only) => std::slice::from_ref(only),
            Self::Polls { points, .. } => points,
        }
    }
}

/// A place at which a procedure can be interrupted. Number 0 is its entry, and any other has the
/// label [`Label::resume`].
pub struct Point {
    pub saved: Vec<Variable>,
    /// The variable for the result of the call that was interrupted, if it was a call.
    pub awaited: Option<Variable>,
}

impl Point {
    /// Of its continuation. The call's pending result comes first.
    pub fn size(&self) -> usize {
        usize::from(self.awaited.is_some()) + self.saved.len()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    name: &'static str,
    number: Option<usize>,
}

impl Label {
    /// Where a tail call of the function itself goes.
    pub const LOOP: Self = Self::only("loop");
    /// Where [`Entry::Polls`] goes when its poll fires.
    pub const POLLED: Self = Self::only("polled");
    pub const DISPATCH: Self = Self::only("dispatch");
    pub const NO_MATCH: Self = Self::only("no_match");

    /// For a label of which a procedure has at most one.
    pub const fn only(name: &'static str) -> Self {
        Self { name, number: None }
    }

    pub fn numbered(name: &'static str, number: usize) -> Self {
        let number = Some(number);
        Self { name, number }
    }

    pub fn resume(point: usize) -> Self {
        Self::numbered("resume", point)
    }

    pub fn join(label: Variable) -> Self {
        Self::numbered("join", label.index())
    }
}

impl Display for Label {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(self.name)?;
        self.number.map_or(Ok(()), |it| write!(out, "_{it}"))
    }
}

pub enum Statement {
    Label(Label),
    /// A label after which a block may end.
    LastLabel(Label),
    /// The label of the branch for a constructor, to which a [`Dispatch`] leads.
    Branch(Label, ConstructorId),
    Goto(Label),
    If(Test, Vec<Statement>),
    /// The same, for one jump or exit.
    When(Test, Box<Statement>),
    Dispatch(Dispatch),
    SwitchOnTag {
        tag: Tag,
        unevaluated: Option<Box<Need>>,
        targets: Vec<(ConstructorId, Label)>,
    },
    SwitchOnLiteral(Variable, Vec<(ConstantId, Label)>),

    /// Gives variables the fields of a node, in order.
    Load(Variable, Vec<Option<Variable>>),
    /// All at once: a value may be one of the targets.
    Assign(Vec<(Variable, Atom)>),
    /// In one block. All are placed before any field is filled, so they may refer to each other.
    Allocate(Vec<(Place, Cell)>),
    Build(Group),
    /// Takes the one node of a shared constant's code.
    Share(Variable, FunctionId),
    Compute(Place, Operation),
    /// Arithmetic whose integer operands are known to be small.
    Calculate(Variable, Arithmetic, Vec<Atom>),
    AssumeSmall(Variable),
    /// Comes before a loop with [`Test::PollSeldom`].
    CountRounds,

    /// Evaluates a variable that cannot be free, or need not be bound.
    Force {
        variable: Variable,
        representation: Representation,
        point: usize,
    },
    /// Evaluates it if it is a function node, and leaves all else to a [`Dispatch`].
    EnterIfCall(Variable, usize),
    Need(Box<Need>),
    /// Evaluates it if nothing interrupts that.
    Try(Variable),
    /// Goes to the point if the operation that gave the variable was interrupted.
    Check(Variable, usize),
    /// A call of a function that returns a double, with its check.
    CallForDouble {
        target: Variable,
        function: FunctionId,
        arguments: Vec<Atom>,
        point: usize,
    },
    /// In an observed program, follows whatever may have run another function's code.
    Attend,
    /// Makes the choice that comes next the running task's own.
    OwnChoice,

    /// Allocates, and then puts a [run](crate::prepare::runs) in place of the last node, if the
    /// `inputs` are evaluated. That node is built all the same, which is quickest on a stream.
    RunAhead {
        cells: Vec<(Place, Cell)>,
        inputs: Vec<Variable>,
        tail: Variable,
        arguments: Vec<Atom>,
    },
    StartRun,
    /// Puts the cell into the run's hole. The field of that number is the next hole.
    Append(Variable, usize),
    /// Fills the last hole, with the atom or else with [`Place::Result`], and returns the run.
    EndRun(Option<Atom>),

    Return(Operation, Option<Pause>),
    /// Allocates, and then makes `result` of a node that is there: a step function's own, or the loan.
    Rewrite {
        cells: Vec<(Place, Cell)>,
        result: Cell,
        pause: Option<Pause>,
    },
    /// Returns a choice. See `runtime-c/eval/choices.h`.
    Choose {
        sides: Box<[Side; 2]>,
        are_fresh: [bool; 2],
        site: Option<Site>,
    },
    /// Returns a choice whose first alternative has been run in C, and has given [`Place::Result`].
    KeepAlternative(Cell, Option<Site>),
    Fail(Site),
    /// Passes on an interruption from which there is no way back.
    GiveUp,
}

pub enum Test {
    IsNode(Variable),
    IsValue(Variable),
    /// For a type whose values are all nodes.
    IsUnevaluatedNode(Variable),
    IsUnevaluated {
        variable: Variable,
        is_integer: bool,
    },
    /// For a constructor with fields, the value must be a node.
    Matches(Variable, Pattern),
    /// The same for any value.
    IsNodeAndMatches(Variable, Pattern),
    LikelyMatches(Variable, Pattern),
    /// The operation that gave the variable has given up.
    GaveUp(Variable),
    Poll,
    /// The same, in one round of many. It keeps its count in [`Place::Result`].
    PollSeldom,

    /// The arguments of a choice are in a state in which its alternatives may be tested.
    MayRefute {
        in_generator: bool,
    },
    /// The first alternative may be run in C, and a choice point is now open for that.
    MayTry,
    /// It has failed.
    MustRetry,

    /// It takes evaluating to get a value, or a small integer. Otherwise the variable now holds that.
    CannotPeek {
        variable: Variable,
        is_integer: bool,
    },
    IsBig(Atom),
    AnyIsBig(Vec<Atom>),
    /// An operand or the result is big. Otherwise the variable now holds the result.
    Overflows(Variable, Arithmetic, Vec<Atom>),
    /// Two values cannot be unified.
    Clash(Vec<Atom>),
    RunIsFull,
}

/// The index of a value into a table for its type.
#[derive(Clone, Copy)]
pub struct Tag {
    pub scrutinee: Variable,
    /// The type's first constructor.
    pub first: ConstructorId,
}

/// A computed goto through a table of all tags.
pub struct Dispatch {
    pub tag: Tag,
    /// For each constructor of the type.
    pub targets: Vec<Label>,
    pub unevaluated: Unevaluated,
}

/// What a [`Dispatch`] does with a node that is no value.
pub enum Unevaluated {
    Impossible,
    /// It goes back to the [`Statement::EnterIfCall`].
    Entered,
    Needed(Box<Need>),
}

/// Takes a node towards a value, and goes to look at it again.
pub struct Need {
    pub variable: Variable,
    pub if_free: IfFree,
    pub point: usize,
    pub again: Label,
}

pub enum IfFree {
    Impossible,
    /// In that primitive.
    Wait(Site),
    /// With the site to name, if this forks.
    Narrow(Narrowing, Option<Site>),
}

/// What a free variable is narrowed to.
pub enum Narrowing {
    /// A literal, or a constructor without fields.
    Atom(Pattern),
    Only(Pattern),
    /// The constructors of a type, in order, from this first one.
    Type(ConstructorId),
    OneOf(Vec<Pattern>),
}

/// A C variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Variable(Variable),
    Result,
    Left,
    Right,
}

/// A node to be built.
pub enum Cell {
    Constructor(ConstructorId, Vec<Atom>),
    Partial(FunctionId, Vec<Atom>),
    Suspension(FunctionId, Vec<Atom>),
    Choice {
        sides: [Atom; 2],
        /// Whether each is a function node that nothing else refers to.
        are_fresh: [bool; 2],
        site: Option<Site>,
    },
    Free,
}

impl Cell {
    pub fn fields(&self) -> &[Atom] {
        match self {
            Self::Constructor(_, fields) | Self::Partial(_, fields) => fields,
            Self::Suspension(_, fields) => fields,
            Self::Choice { sides, .. } => sides,
            Self::Free => &[],
        }
    }
}

/// So many nodes that they are built from a table, as `runtime-c/eval/plan.h` lays it out.
pub struct Group {
    /// The variables from outside that they hold.
    pub inputs: Vec<Variable>,
    pub cells: Vec<(Variable, Cell)>,
    /// Those of the nodes that the later code uses.
    pub outputs: Vec<Variable>,
}

/// An alternative of a choice.
pub enum Side {
    Atom(Atom),
    Built(Cell),
}

pub enum Operation {
    /// An atom that is a value already.
    Value(Atom),
    Evaluate(Atom),
    /// Of the direct variant.
    Call(FunctionId, Vec<Atom>),
    Apply(Atom, Vec<Atom>),
    Primitive(Primitive, Vec<Atom>),
    /// In place of a primitive that has nothing to do in this program.
    Unit,
}

/// How an operation can end, besides with a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Certain,
    MayGiveUp,
    MayBeResumed,
}

impl Operation {
    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Value(_) | Self::Unit => Outcome::Certain,
            Self::Evaluate(_) | Self::Call(..) | Self::Apply(..) => Outcome::MayBeResumed,
            Self::Primitive(primitive, _) => match *primitive {
                Primitive::Arithmetic(_) | Primitive::Enter(_) => Outcome::Certain,
                Primitive::Routine(it) if it.can_be_resumed() => Outcome::MayBeResumed,
                Primitive::Routine(it) if it.is_test() || it == Routine::Caller => Outcome::Certain,
                Primitive::Routine(_) | Primitive::Foreign(_) => Outcome::MayGiveUp,
            },
        }
    }
}

/// How a procedure looks, as it returns, whether its work has used up the time slice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    /// The only work is the arithmetic that gives the result, so small integers need not look.
    IfBig,
    /// The work may lie anywhere on the way to the exit.
    AfterWork,
    /// The same, where the exit is a tail call that should stay one.
    AtTailCall,
}
