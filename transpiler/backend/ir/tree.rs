//! The syntax of the core IR.

use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

use super::{ConstantId, Constants, Observation, Origin, Primitive, Site, Sites, Visibility};
use crate::abi;

/// A variable or a join point, numbered within its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Hands out the variables of one function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variables(u32);

impl Variables {
    pub fn fresh(&mut self) -> Variable {
        self.0 += 1;
        Variable(self.0 - 1)
    }

    pub fn several(&mut self, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn count(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// A constructor, by its symbol in the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId(pub u32);

impl ConstructorId {
    pub const FALSE: Self = Self(abi::SP_SYMBOL_FALSE);
    pub const TRUE: Self = Self(abi::SP_SYMBOL_TRUE);
    pub const CONS: Self = Self(abi::SP_SYMBOL_CONS);
    pub const UNIT: Self = Self(abi::SP_SYMBOL_UNIT);
    pub const IO_RESULT: Self = Self(abi::SP_SYMBOL_IO_RESULT);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Variable(Variable),
    Constant(ConstantId),
}

impl Atom {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Constant(_) => None,
        }
    }

    pub fn constant(self) -> Option<ConstantId> {
        match self {
            Self::Variable(_) => None,
            Self::Constant(constant) => Some(constant),
        }
    }
}

impl From<Variable> for Atom {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<ConstantId> for Atom {
    fn from(constant: ConstantId) -> Self {
        Self::Constant(constant)
    }
}

pub fn atoms(variables: &[Variable]) -> Vec<Atom> {
    variables.iter().map(|&variable| variable.into()).collect()
}

/// How far something has been evaluated, or is to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Evaluation {
    Unknown,
    /// Head normal form: a value, or a free variable.
    Head,
    /// A constructor, a literal or a partial application. Forcing to it waits on a free variable.
    Value,
}

/// A `LetRec` of this many nodes is built from a table, not by code.
pub const LARGE_GROUP: usize = 16;

/// Evaluates to head normal form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Let(Variable, Node, Box<Expression>),
    /// Nodes that may refer to each other. The optimiser leaves them together.
    LetRec(Vec<(Variable, Node)>, Box<Expression>),
    /// Evaluates the first expression, and names its result in the second.
    Bind(Variable, Box<Expression>, Box<Expression>),
    /// To [`Evaluation::Unknown`], which only a prepared program has, it is a *try*: it evaluates the
    /// variable if nothing interrupts that, and otherwise leaves it. The site is the primitive that
    /// waits, if the variable is free.
    Force(Variable, Evaluation, Box<Expression>, Site),
    /// Evaluates the variable, narrows it if it is free, and fails if no branch matches.
    Case(Variable, Vec<Branch>, Site),
    Join(Box<Join>),
    Jump(Variable, Vec<Atom>),
    Return(Atom),
    Call(FunctionId, Vec<Atom>),
    /// Waits until the first expression is a function, and applies it.
    Apply(Box<Expression>, Vec<Atom>),
    Primitive(Primitive, Vec<Atom>),
    /// A choice that is needed where it is made, and so may do without a node. Only
    /// [`prepare`](crate::emit::prepare) makes this, as the last thing that a function does.
    Choose(Box<[Alternative; 2]>),
    Fail(Site),
}

impl Default for Expression {
    fn default() -> Self {
        Self::Fail(Site::NONE)
    }
}

impl Expression {
    pub fn bind(variable: Variable, value: Self, body: Self) -> Self {
        Self::Bind(variable, Box::new(value), Box::new(body))
    }

    pub fn force(variable: Variable, evaluation: Evaluation, body: Self) -> Self {
        Self::Force(variable, evaluation, Box::new(body), Site::NONE)
    }

    /// Forces the variable to a value, for that primitive.
    pub fn wait(variable: Variable, site: Site, body: Self) -> Self {
        Self::Force(variable, Evaluation::Value, Box::new(body), site)
    }

    pub fn fails(&self) -> bool {
        matches!(self, Self::Fail(_))
    }

    pub fn apply(function: Atom, arguments: Vec<Atom>) -> Self {
        Self::Apply(Box::new(Self::Return(function)), arguments)
    }

    pub fn lets(bindings: Vec<(Variable, Node)>, body: Self) -> Self {
        let wrap = |body, (variable, node)| Self::Let(variable, node, Box::new(body));
        bindings.into_iter().rfold(body, wrap)
    }

    /// Forces what a function demands of these arguments, and then goes on with `body`.
    pub fn after_demands(demands: &[Demand], arguments: &[Atom], body: Self) -> Self {
        demands
            .iter()
            .rfold(body, |body, demand| match arguments[demand.parameter] {
                Atom::Variable(variable) => {
                    Self::Force(variable, demand.evaluation, body.into(), demand.site)
                }
                Atom::Constant(_) => body,
            })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    /// Once it is prepared, an atom or a call whose demands are met.
    pub code: Expression,
    /// The cases and comparisons that the code starts with. They are run first, as far as that takes
    /// no evaluation, and if they fail there is no choice to make.
    pub test: Option<Expression>,
    /// That of its choice.
    pub site: Site,
}

/// Code that several places in `body` go on with. It does not jump to itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Join {
    pub label: Variable,
    pub parameters: Vec<Variable>,
    pub definition: Expression,
    pub body: Expression,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub pattern: Pattern,
    pub fields: Vec<Variable>,
    pub body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Constructor(ConstructorId),
    Literal(ConstantId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    pub sides: [Atom; 2],
    pub site: Site,
}

/// What a `Let` allocates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constructor(ConstructorId, Vec<Atom>),
    Partial(FunctionId, Vec<Atom>),
    Choice(Choice),
    Free,
    /// An expression that is evaluated at most once in each task, when it is needed.
    Thunk(Box<Expression>),
    /// A thunk as the emitter takes it: a function node. If there is an `attempt`, that is run
    /// first, and spares the node unless it would have to evaluate anything, fail or work on a big
    /// integer.
    Suspension {
        function: FunctionId,
        arguments: Vec<Atom>,
        attempt: Option<Box<Expression>>,
    },
}

impl Node {
    pub fn thunk(body: Expression) -> Self {
        Self::Thunk(Box::new(body))
    }

    pub fn evaluation(&self) -> Evaluation {
        match self {
            Self::Constructor(..) | Self::Partial(..) => Evaluation::Value,
            _ => Evaluation::Unknown,
        }
    }
}

/// That a function evaluates a parameter before it does anything else that could be observed.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Demand {
    pub parameter: usize,
    pub evaluation: Evaluation,
    /// That of the first force which it stands for. It tells no demands apart.
    pub site: Site,
}

impl PartialEq for Demand {
    fn eq(&self, other: &Self) -> bool {
        (self.parameter, self.evaluation) == (other.parameter, other.evaluation)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    /// Its last parameter is the world: lacking just that, it is an IO action.
    Action,
    /// It builds an instance's dictionary.
    Dictionary,
    /// It has no parameters, and all its calls share one value. Once the program is prepared, they
    /// call another function, which has the only node of this one.
    Constant,
    /// A piece of code that is too large for one function.
    Piece,
    /// A piece of code so large that it must be data, and is not worth optimising.
    Bulk,
    /// The code of a thunk or of an alternative. No recursion goes through these alone.
    Thunk,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: Arc<str>,
    pub origin: Origin,
    pub role: Role,
    pub site: Site,
    pub visibility: Visibility,
    /// Whether its first parameter is a [call record](crate::emit::records).
    pub has_record: bool,
    /// Whether its code should be small rather than fast.
    pub is_cold: bool,
    pub parameters: Vec<Variable>,
    /// What is known of the parameters wherever the function is used; empty if nothing is.
    pub given: Vec<Evaluation>,
    /// In order. The body begins by forcing these, and a direct call has done so already.
    pub demands: Vec<Demand>,
    pub variables: Variables,
    pub body: Expression,
}

impl Function {
    /// A function whose body is made from its parameters.
    pub fn build(
        name: Arc<str>,
        arity: usize,
        body: impl FnOnce(&[Variable], &mut Variables) -> Expression,
    ) -> Self {
        let mut variables = Variables::default();
        let parameters = variables.several(arity);
        let body = body(&parameters, &mut variables);
        Self {
            name,
            parameters,
            variables,
            body,
            ..Self::default()
        }
    }

    pub fn arity(&self) -> usize {
        self.parameters.len()
    }
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub module: Arc<str>,
    pub name: Arc<str>,
    pub origin: Origin,
    pub arity: usize,
    /// The symbols of all the constructors of its type.
    pub siblings: Range<u32>,
}

/// Every constructor, from the first that the runtime knows, in the order of their symbols.
#[derive(Clone, Debug, Default)]
pub struct Constructors(Vec<Constructor>);

impl Constructors {
    const FIRST: u32 = abi::SP_SYMBOL_FALSE;

    pub fn next_symbol(&self) -> u32 {
        Self::FIRST + self.0.len() as u32
    }

    pub fn push(&mut self, constructor: Constructor) -> ConstructorId {
        self.0.push(constructor);
        ConstructorId(self.next_symbol() - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ConstructorId, &Constructor)> {
        (Self::FIRST..).map(ConstructorId).zip(&self.0)
    }

    /// Whether every value of the scrutinee's type matches one of the branches.
    pub fn are_covered_by(&self, branches: &[Branch]) -> bool {
        matches!(branches.first(), Some(&Branch { pattern: Pattern::Constructor(first), .. })
            if self[first].siblings.len() == branches.len())
    }
}

impl Index<ConstructorId> for Constructors {
    type Output = Constructor;

    fn index(&self, id: ConstructorId) -> &Constructor {
        &self.0[(id.0 - Self::FIRST) as usize]
    }
}

/// A function written in C.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub c_name: String,
    pub site: Site,
    pub arity: usize,
    pub is_action: bool,
    /// It gets its arguments in head normal form, and may read or change the state of variables.
    pub takes_variables: bool,
    /// A user's C may have effects though it is no action, and may write through stdio.
    pub is_users: bool,
}

impl Foreign {
    fn is_one_of(&self, names: &[&str]) -> bool {
        !self.is_users && names.iter().any(|name| self.c_name.ends_with(name))
    }

    /// Whether it is the library's output to a handle that is open.
    pub fn only_writes(&self) -> bool {
        self.is_one_of(&["_putChar", "_prim_write", "_prim_writeCells", "_prim_flush"])
    }

    /// Whether it reads, though it is no action.
    pub fn is_lazy_input(&self) -> bool {
        self.is_one_of(&["_prim_firstChunk"])
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    pub goal: FunctionId,
    pub functions: Vec<Function>,
    pub constructors: Constructors,
    pub constants: Constants,
    pub foreign: Vec<Foreign>,
    pub has_unsafe_io: bool,
    pub sites: Sites,
    pub observation: Option<Observation>,
    /// Whether a host runs it, and not a `main` of its own.
    pub is_embedded: bool,
}

impl Program {
    pub fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len() as u32).map(FunctionId)
    }

    /// In an order that an edit does not disturb.
    pub fn ids_by_origin(&self) -> Vec<FunctionId> {
        let mut ids = Vec::from_iter(self.ids());
        ids.sort_by_key(|&id| self[id].origin);
        ids
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl IndexMut<FunctionId> for Program {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0 as usize]
    }
}
