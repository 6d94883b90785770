//! The expressions of the core IR.

use super::{Atom, ConstantId, ConstructorId, Evaluation, FunctionId, Primitive, Site, Variable};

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
    /// To [`Evaluation::Unknown`], which only the optimiser's last pass makes, it is a *try*: it evaluates the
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
    /// [`prepare`](crate::prepare) makes this, as the last thing that a function does.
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

    /// A case on a variable that is True or False, with the bodies in that order.
    pub fn on_truth(variable: Variable, bodies: [Self; 2]) -> Self {
        let truths = [ConstructorId::TRUE, ConstructorId::FALSE];
        let branch = |(truth, body)| Branch {
            pattern: Pattern::Constructor(truth),
            fields: Vec::new(),
            body,
        };
        let branches = truths.into_iter().zip(bodies).map(branch);
        Self::Case(variable, branches.collect(), Site::NONE)
    }

    /// A case on a record that is known to be a value, and so cannot fail or fork.
    pub fn on_record(
        record: Variable,
        id: ConstructorId,
        fields: Vec<Variable>,
        body: Self,
    ) -> Self {
        Self::expect(record, Pattern::Constructor(id), fields, body, Site::NONE)
    }

    /// A case of one branch.
    pub fn expect(
        scrutinee: Variable,
        pattern: Pattern,
        fields: Vec<Variable>,
        body: Self,
        site: Site,
    ) -> Self {
        Self::Case(
            scrutinee,
            vec![Branch {
                pattern,
                fields,
                body,
            }],
            site,
        )
    }

    pub fn fails(&self) -> bool {
        matches!(self, Self::Fail(_))
    }

    /// Whether it makes a choice or a variable itself, whatever the expressions inside it do.
    pub fn chooses(&self) -> bool {
        let mut found = false;
        self.nodes(|node| found |= node.chooses());
        found
    }

    pub fn apply(function: Atom, arguments: Vec<Atom>) -> Self {
        Self::Apply(Box::new(Self::Return(function)), arguments)
    }

    pub fn lets(bindings: Vec<(Variable, Node)>, body: Self) -> Self {
        let wrap = |body, (variable, node)| Self::Let(variable, node, Box::new(body));
        bindings.into_iter().rfold(body, wrap)
    }

    /// Undoes [`Expression::lets`].
    pub fn take_lets(&mut self) -> Vec<(Variable, Node)> {
        let mut bindings = Vec::new();
        while let Self::Let(variable, node, rest) = self {
            bindings.push((*variable, std::mem::replace(node, Node::Free)));
            *self = std::mem::take(rest);
        }
        bindings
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

    /// A variable counts, since it may be narrowed.
    pub fn chooses(&self) -> bool {
        matches!(self, Self::Choice(_) | Self::Free)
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
