//! The syntax tree of FlatCurry, less the annotations that no later stage needs.

use std::sync::Arc;

use sprite_source::Span;

use crate::icurry::{DataType, Literal, Name, SymbolKind};
use crate::mangling;

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub name: Arc<str>,
    pub imports: Vec<(Arc<str>, Span)>,
    pub types: Vec<TypeDeclaration>,
    pub functions: Vec<Function>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypeDeclaration {
    pub data: DataType,
    pub newtype: bool,
    pub parameters: Vec<u32>,
    /// For each constructor.
    pub fields: Vec<Vec<Type>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: Name,
    pub arity: usize,
    pub public: bool,
    /// With a parameter for the dictionary of each class constraint.
    pub signature: Type,
    pub rule: Rule,
    /// Those of its `let` and free variables, by their numbers. Only a module that is to be written has them.
    pub local_types: Vec<(u32, Type)>,
    pub span: Span,
}

/// Every type variable is quantified somewhere, so the quantifiers are dropped.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Variable(u32),
    Function(Box<Type>, Box<Type>),
    Constructor(Name, Vec<Type>),
}

impl Type {
    /// What is left after all arguments.
    pub fn result(&self) -> &Type {
        let mut result = self;
        while let Type::Function(_, rest) = result {
            result = rest;
        }
        result
    }

    /// Whether a function of this type has a class constraint.
    pub fn is_overloaded(&self) -> bool {
        let Type::Function(first, _) = self else {
            return false;
        };
        matches!(first.result(), Type::Constructor(name, _) if mangling::class_of_dictionary(&name.name).is_some())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    Defined(Vec<Variable>, Box<Expression>),
    External(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    pub number: u32,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Variable(Variable),
    Literal(Literal),
    Call(Box<Call>),
    /// Recursive.
    Let(Vec<(Variable, Expression)>, Box<Expression>),
    Free(Vec<Variable>, Box<Expression>),
    Or(Box<Expression>, Box<Expression>),
    Case(Box<Case>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub kind: SymbolKind,
    pub name: Name,
    pub missing: usize,
    pub arguments: Vec<Expression>,
    /// The place of the name.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Here every case narrows, but other tools care.
    pub is_flexible: bool,
    pub scrutinee: Expression,
    pub branches: Vec<Branch>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub pattern: Pattern,
    pub body: Expression,
    /// The place of the pattern.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Constructor(Name, Vec<Variable>),
    Literal(Literal),
}
