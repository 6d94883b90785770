//! The syntax tree of ICurry.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use sprite_source::Span;

use crate::builtins::Builtin;

/// A qualified name. The index that ICurry files add differs between tools, so it is not kept.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    pub module: Arc<str>,
    pub name: Arc<str>,
}

impl Name {
    pub fn new(module: &str, name: &str) -> Name {
        Name {
            module: module.into(),
            name: name.into(),
        }
    }

    pub fn builtin(&self) -> Option<Builtin> {
        Builtin::named(&self.module, &self.name)
    }
}

impl From<Builtin> for Name {
    fn from(builtin: Builtin) -> Name {
        Name::new(builtin.module(), builtin.unqualified())
    }
}

impl PartialEq<Builtin> for Name {
    fn eq(&self, builtin: &Builtin) -> bool {
        *self.name == *builtin.unqualified() && *self.module == *builtin.module()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}.{}", self.module, self.name)
    }
}

/// A variable of one function. Variable 0 is the node being rewritten.
pub type Variable = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub name: Arc<str>,
    pub imports: Vec<(Arc<str>, Span)>,
    pub types: Vec<DataType>,
    /// The constructors of those `types` that are newtypes. ICurry itself does not record this.
    pub newtypes: Vec<Name>,
    pub functions: Vec<Function>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DataType {
    pub name: Name,
    pub constructors: Vec<Constructor>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: Name,
    pub arity: usize,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: Name,
    pub arity: usize,
    pub public: bool,
    pub demanded: Vec<usize>,
    pub body: Body,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    External(String),
    Block(Block),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    pub assignments: Vec<Assignment>,
    pub statement: Statement,
}

impl Block {
    /// The block that fails.
    pub const EXEMPT: Block = Block {
        declarations: Vec::new(),
        assignments: Vec::new(),
        statement: Statement::Exempt,
    };

    pub fn returning(result: Expression) -> Block {
        Block {
            statement: Statement::Return(result),
            ..Block::EXEMPT
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub variable: Variable,
    /// Whether the variable starts as a fresh logic variable.
    pub free: bool,
    pub span: Span,
}

/// Assigns to a variable, or patches a hole that a recursive `let` left in its node.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub variable: Variable,
    /// Whether this is a patch. Only a patch has a path, and its path may be empty.
    pub patch: bool,
    pub path: Vec<usize>,
    pub value: Expression,
    pub span: Span,
}

impl Assignment {
    pub fn new(variable: Variable, value: Expression, span: Span) -> Assignment {
        Assignment {
            variable,
            patch: false,
            path: Vec::new(),
            value,
            span,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Exempt,
    Return(Expression),
    ConstructorCase(Variable, Vec<ConstructorBranch>, Span),
    LiteralCase(Variable, Vec<LiteralBranch>, Span),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ConstructorBranch {
    pub constructor: Name,
    pub arity: usize,
    pub block: Block,
    pub span: Span,
}

impl ConstructorBranch {
    /// The branch that completes a case which has none for `constructor`.
    pub fn exempt(constructor: &Constructor, span: Span) -> ConstructorBranch {
        ConstructorBranch {
            constructor: constructor.name.clone(),
            arity: constructor.arity,
            block: Block::EXEMPT,
            span,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct LiteralBranch {
    pub literal: Literal,
    pub block: Block,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// A variable, or the node that a path of argument positions leads to from it.
    Variable(Variable, Vec<usize>, Span),
    Literal(Literal),
    Call(Box<Call>),
    Or(Box<Expression>, Box<Expression>),
}

impl Expression {
    pub fn variable(variable: Variable, span: Span) -> Expression {
        Expression::Variable(variable, Vec::new(), span)
    }

    pub fn call(
        kind: SymbolKind,
        name: Name,
        missing: usize,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        Expression::Call(Box::new(Call {
            kind,
            name,
            missing,
            arguments,
            span,
        }))
    }

    /// `Prelude.id` applied to its argument, or still waiting for it.
    pub fn identity(argument: Option<Expression>, span: Span) -> Expression {
        let missing = usize::from(argument.is_none());
        let name = Builtin::Identity.into();
        Expression::call(
            SymbolKind::Function,
            name,
            missing,
            Vec::from_iter(argument),
            span,
        )
    }

    /// The part that one step of a path leads to. The sides of a choice are 0 and 1.
    pub fn argument_mut(&mut self, index: usize) -> Option<&mut Expression> {
        match (self, index) {
            (Expression::Call(call), _) => call.arguments.get_mut(index),
            (Expression::Or(left, _), 0) => Some(left),
            (Expression::Or(_, right), 1) => Some(right),
            _ => None,
        }
    }
}

/// A function or a constructor applied to all of its arguments, or to all but `missing` of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub kind: SymbolKind,
    pub name: Name,
    pub missing: usize,
    pub arguments: Vec<Expression>,
    /// The place of the name.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Constructor,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(BigInt),
    /// A code point; surrogates are allowed, as in Curry.
    Char(u32),
    Float(f64),
}
