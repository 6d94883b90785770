//! The tree of a module, as it was written.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use num_bigint::BigInt;
use sprite_source::Span;

pub type Text = Arc<str>;

/// An identifier or an operator that is declared here, or the name of a module.
#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub text: Text,
    pub span: Span,
}

/// One that is used, and may be qualified. The built-in ones are spelt `[]`, `:`, `()`, `(,)`, `(,,)`
/// and so on, and `(->)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub qualifier: Option<Text>,
    pub text: Text,
    pub span: Span,
}

impl Name {
    pub fn is_built_in(&self) -> bool {
        self.text.starts_with(['(', '[']) || &*self.text == ":"
    }

    /// The same, if it could be declared.
    pub fn as_word(&self) -> Option<Word> {
        let (text, span) = (self.text.clone(), self.span);
        (self.qualifier.is_none() && !self.is_built_in()).then_some(Word { text, span })
    }
}

impl From<Word> for Name {
    fn from(Word { text, span }: Word) -> Self {
        let qualifier = None;
        Self {
            qualifier,
            text,
            span,
        }
    }
}

impl Display for Name {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match &self.qualifier {
            Some(module) => write!(out, "{module}.{}", self.text),
            None => out.write_str(&self.text),
        }
    }
}

/// Characters are code points, surrogates among them.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(BigInt),
    Float(f64),
    Char(u32),
    String(Vec<u32>),
}

// ---- Modules ----

#[derive(Clone, Debug, Default)]
pub struct Module {
    /// The names in its `LANGUAGE` pragmas.
    pub extensions: Vec<Word>,
    /// The words in its `OPTIONS_FRONTEND` pragmas.
    pub options: Vec<Word>,
    pub name: Option<Word>,
    pub exports: Option<Vec<Export>>,
    pub imports: Vec<Import>,
    /// Whether its header or an import is faulty, so that any name may be meant to be in scope.
    pub has_invalid_header: bool,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub enum Export {
    Item(Item),
    Module(Word),
}

#[derive(Clone, Debug)]
pub struct Import {
    pub span: Span,
    pub module: Word,
    pub is_qualified: bool,
    pub alias: Option<Word>,
    /// Whether `items` are those that it leaves out.
    pub is_hiding: bool,
    pub items: Option<Vec<Item>>,
}

/// An entry in a list of exports or imports.
#[derive(Clone, Debug)]
pub struct Item {
    pub name: Name,
    pub members: Option<Members>,
}

/// The constructors and fields of a type, or the methods of a class.
#[derive(Clone, Debug)]
pub enum Members {
    All,
    Listed(Vec<Word>),
}

// ---- Declarations ----

#[derive(Clone, Debug)]
pub struct Declaration {
    pub span: Span,
    pub kind: DeclarationKind,
}

#[derive(Clone, Debug)]
pub enum DeclarationKind {
    Fixity(Fixity, Vec<Word>),
    Data(Data),
    Synonym(TypeHead, Type),
    Class(Class),
    Instance(Instance),
    Default(Vec<Type>),
    Signature(Vec<Word>, QualifiedType),
    /// A rule of a function, or the binding of a pattern. Only the constructors in scope tell which.
    Equation(Pattern, RightSide),
    Free(Vec<Word>),
    External(Vec<Word>),
    /// With the names that it may have been meant to declare.
    Invalid(Vec<Word>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fixity {
    pub associativity: Associativity,
    pub precedence: u8,
}

impl Fixity {
    /// Of an operator that declares none.
    pub const DEFAULT: Self = Self {
        associativity: Associativity::Left,
        precedence: 9,
    };
}

#[derive(Clone, Debug)]
pub struct TypeHead {
    pub name: Word,
    /// Any may be `_`.
    pub parameters: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataKind {
    Data,
    Newtype,
    External,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub kind: DataKind,
    pub head: TypeHead,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    Prefix,
    Infix,
    Record,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Word,
    pub notation: Notation,
    /// Each has a label if it is a record.
    pub fields: Vec<(Option<Word>, Type)>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub context: Vec<Constraint>,
    pub head: TypeHead,
    pub dependencies: Vec<Dependency>,
    pub body: Vec<Declaration>,
}

/// A functional dependency: `a b -> c`.
#[derive(Clone, Debug)]
pub struct Dependency {
    pub span: Span,
    pub from: Vec<Word>,
    pub to: Vec<Word>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub context: Vec<Constraint>,
    pub head: Constraint,
    pub body: Vec<Declaration>,
}

/// What follows the patterns of a rule, or of an alternative.
#[derive(Clone, Debug)]
pub struct RightSide {
    pub body: Body,
    /// After `where`.
    pub locals: Vec<Declaration>,
}

#[derive(Clone, Debug)]
pub enum Body {
    Plain(Expression),
    /// Each guard with its result.
    Guarded(Vec<(Expression, Expression)>),
}

// ---- Types ----

#[derive(Clone, Debug)]
pub struct QualifiedType {
    pub context: Vec<Constraint>,
    pub body: Type,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub span: Span,
    pub class: Name,
    pub arguments: Vec<Type>,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub span: Span,
    pub kind: TypeKind,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// A variable or a constructor.
    Name(Name),
    Wildcard,
    Apply(Box<Type>, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    List(Box<Type>),
    /// Of two or more.
    Tuple(Vec<Type>),
    Parenthesised(Box<Type>),
}

// ---- Patterns ----

#[derive(Clone, Debug)]
pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Literal(Literal),
    /// A number after a minus sign.
    Negative(Literal),
    /// A variable, a constructor or a function, with its arguments.
    Apply(Name, Vec<Pattern>),
    /// `(f x) y`, which only the left side of a rule can be.
    Curried(Box<Pattern>, Vec<Pattern>),
    Operators(Box<Pattern>, Vec<(Name, Pattern)>),
    Record(Name, Vec<(Name, Pattern)>),
    Parenthesised(Box<Pattern>),
    /// Of two or more.
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    As(Word, Box<Pattern>),
    Lazy(Box<Pattern>),
}

// ---- Expressions ----

#[derive(Clone, Debug)]
pub struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Literal(Literal),
    Name(Name),
    /// An anonymous free variable.
    Wildcard,
    Apply(Box<Expression>, Vec<Expression>),
    /// An operand may be a `Negate`, whose minus then takes part in the row.
    Operators(Box<Expression>, Vec<(Name, Expression)>),
    Negate(Box<Expression>),
    LeftSection(Box<Expression>, Name),
    RightSection(Name, Box<Expression>),
    Parenthesised(Box<Expression>),
    Typed(Box<Expression>, Box<QualifiedType>),
    /// Builds a record if it starts with a constructor, and otherwise updates one.
    Record(Box<Expression>, Vec<(Name, Expression)>),
    /// Of two or more.
    Tuple(Vec<Expression>),
    List(Vec<Expression>),
    Range(Box<Range>),
    Comprehension(Box<Expression>, Vec<Statement>),
    Lambda(Vec<Pattern>, Box<Expression>),
    Let(Vec<Declaration>, Box<Expression>),
    /// With the expression that ends it.
    Do(Vec<Statement>, Box<Expression>),
    If(Box<[Expression; 3]>),
    Case(Box<Case>),
    Invalid,
}

/// `[from, then .. to]`
#[derive(Clone, Debug)]
pub struct Range {
    pub from: Expression,
    pub then: Option<Expression>,
    pub to: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Case {
    /// Whether it is an `fcase`.
    pub is_flexible: bool,
    pub scrutinee: Expression,
    pub alternatives: Vec<(Pattern, RightSide)>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Expression(Expression),
    Bind(Pattern, Expression),
    Let(Vec<Declaration>),
    /// With the names that it may have been meant to bind.
    Invalid(Vec<Word>),
}
