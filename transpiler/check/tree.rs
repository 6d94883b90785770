//! A module whose names are resolved, whose operators are nested, and whose bindings are grouped.
//!
//! Inference does not change it: what that finds is in a [`Typing`](crate::Typing), by [`Node`] and
//! by [`LocalId`].

use std::sync::Arc;

use sprite_source::Span;
use sprite_syntax::tree::{Fixity, Import, Literal, Text, Word};

use crate::interface::{Class, DataType, Instance, Value};
use crate::types::{Global, Scheme};

/// The number of an expression, a pattern, a function or an instance in its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub u32);

/// The number of a variable or a local function in its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

#[derive(Debug, Default)]
pub struct Module {
    /// As written, so without the Prelude unless that is named.
    pub imports: Vec<Import>,
    pub types: Vec<TypeDeclaration>,
    pub classes: Vec<ClassDeclaration>,
    /// Those that are written, and then the derived ones.
    pub instances: Vec<InstanceDeclaration>,
    /// The types of its `default` declaration.
    pub defaults: Option<Vec<WrittenType>>,
    pub functions: Block,
    pub numbering: Numbering,
}

#[derive(Debug, Default)]
pub struct Numbering {
    pub nodes: u32,
    pub locals: Vec<Local>,
}

#[derive(Debug)]
pub struct Local {
    pub name: Word,
    /// The number of its patterns, if it is a function.
    pub arity: Option<usize>,
    pub fixity: Option<Fixity>,
    pub signature: Option<Arc<Signature>>,
}

impl Numbering {
    pub fn node(&mut self) -> Node {
        self.nodes += 1;
        Node(self.nodes - 1)
    }

    pub fn local(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }
}

// ---- Types, as they were written ----

#[derive(Clone, Debug)]
pub struct WrittenType {
    pub span: Span,
    pub kind: WrittenKind,
}

/// Functions, lists and tuples are applications of their constructors.
#[derive(Clone, Debug)]
pub enum WrittenKind {
    /// By its position among those of the signature or the declaration.
    Variable(u32),
    /// It may be a synonym.
    Constructor(Global),
    Apply(Box<WrittenType>, Vec<WrittenType>),
    Invalid,
}

#[derive(Clone, Debug)]
pub struct WrittenConstraint {
    pub span: Span,
    pub class: Global,
    pub arguments: Vec<WrittenType>,
}

#[derive(Clone, Debug)]
pub struct WrittenScheme {
    pub span: Span,
    /// Each where it first occurs. Every `_` is another. Those of a method start with its class's.
    pub variables: Vec<Word>,
    pub context: Vec<WrittenConstraint>,
    pub body: WrittenType,
}

#[derive(Debug)]
pub struct Signature {
    pub written: WrittenScheme,
    pub scheme: Scheme,
}

// ---- Declarations ----

#[derive(Debug)]
pub struct TypeDeclaration {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub body: TypeBody,
}

#[derive(Debug)]
pub enum TypeBody {
    Synonym(WrittenType),
    Data {
        /// For each constructor.
        fields: Vec<Vec<WrittenType>>,
        deriving: Vec<(Span, Global)>,
    },
}

#[derive(Debug)]
pub struct ClassDeclaration {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub class: Arc<Class>,
    pub context: Vec<WrittenConstraint>,
    /// For each method. Its context lacks the class.
    pub signatures: Vec<(Word, WrittenScheme)>,
    pub defaults: Vec<Function>,
}

#[derive(Debug)]
pub struct InstanceDeclaration {
    /// Its parameters are the dictionaries of the context, and its arguments those of the superclasses.
    pub node: Node,
    pub instance: Arc<Instance>,
    pub class: Arc<Class>,
    /// `None` if it is derived. The spans in its methods then mean nothing.
    pub written: Option<WrittenInstance>,
    pub methods: Vec<Function>,
}

#[derive(Debug)]
pub struct WrittenInstance {
    pub variables: Vec<Word>,
    pub context: Vec<WrittenConstraint>,
    pub head: WrittenConstraint,
}

/// Groups of bindings that need each other. Each needs only the groups before it.
pub type Block = Vec<Vec<Binding>>;

#[derive(Debug)]
pub enum Binding {
    Function(Function),
    /// A variable too. It is evaluated at most once, and so has one type.
    Pattern(Pattern, RightSide),
    Free(LocalId),
}

#[derive(Debug)]
pub struct Function {
    pub node: Node,
    /// In its first rule.
    pub name: Word,
    pub target: Target,
    pub signature: Option<Arc<Signature>>,
    /// None if it is external. All have the same number of patterns.
    pub rules: Vec<Rule>,
}

impl Function {
    /// Its position in its class.
    pub fn method(&self) -> usize {
        match self.target {
            Target::Method(position) => position,
            _ => unreachable!("`{}` is no method", self.name.text),
        }
    }
}

#[derive(Debug)]
pub enum Target {
    Global(Arc<Value>),
    Local(LocalId),
    /// By its position in the class.
    Method(usize),
}

#[derive(Debug)]
pub struct Rule {
    /// Of its left side.
    pub span: Span,
    /// Whether another declaration stands between it and the rule before.
    pub is_apart: bool,
    pub patterns: Vec<Pattern>,
    pub right: RightSide,
}

#[derive(Debug)]
pub struct RightSide {
    pub locals: Block,
    pub body: Body,
}

#[derive(Debug)]
pub enum Body {
    Plain(Expression),
    /// Each guard with its result.
    Guarded(Vec<(Expression, Expression)>),
}

// ---- Patterns ----

#[derive(Debug)]
pub struct Pattern {
    pub node: Node,
    pub span: Span,
    pub kind: PatternKind,
}

#[derive(Debug)]
pub enum PatternKind {
    Wildcard,
    Variable(LocalId),
    /// A variable that an earlier pattern of the rule has too.
    Repeated(LocalId),
    Literal(Literal),
    Constructor(Construction<Pattern>),
    List(Vec<Pattern>),
    /// The first is a variable.
    As(Box<[Pattern; 2]>),
    Lazy(Box<Pattern>),
    /// A functional pattern.
    Call(Arc<Value>, Vec<Pattern>),
    /// With the patterns inside it, whose variables are bound all the same.
    Invalid(Vec<Pattern>),
}

#[derive(Debug)]
pub struct Construction<T> {
    pub constructor: Arc<Value>,
    /// All of them, as they are declared. One that a record leaves out is `_`.
    pub fields: Vec<T>,
    /// If it is written as a record, the positions of the fields that are named.
    pub named: Option<Vec<usize>>,
}

impl Pattern {
    pub fn children(&self) -> &[Pattern] {
        match &self.kind {
            PatternKind::Constructor(construction) => &construction.fields,
            PatternKind::List(parts)
            | PatternKind::Call(_, parts)
            | PatternKind::Invalid(parts) => parts,
            PatternKind::As(both) => &both[..],
            PatternKind::Lazy(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Visits it and all inside it, from left to right.
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Pattern)) {
        visit(self);
        self.children().iter().for_each(|it| it.each(visit));
    }

    /// Those that first occur in it.
    pub fn variables(&self) -> Vec<LocalId> {
        let mut found = Vec::new();
        self.each(&mut |it| {
            if let PatternKind::Variable(id) = it.kind {
                found.push(id);
            }
        });
        found
    }

    /// Whether some value does not match it.
    pub fn can_fail(&self) -> bool {
        match &self.kind {
            PatternKind::Wildcard
            | PatternKind::Variable(_)
            | PatternKind::Lazy(_)
            | PatternKind::Invalid(_) => false,
            PatternKind::As(both) => both[1].can_fail(),
            PatternKind::Constructor(Construction {
                constructor,
                fields,
                ..
            }) => {
                let has_siblings = constructor
                    .as_constructor()
                    .is_some_and(|it| it.0.constructors.len() > 1);
                has_siblings || fields.iter().any(Self::can_fail)
            }
            _ => true,
        }
    }
}

// ---- Expressions ----

#[derive(Debug)]
pub struct Expression {
    pub node: Node,
    pub span: Span,
    pub kind: ExpressionKind,
}

/// Operators, left sections, tuples, ranges and negations are applications, and `_` is `unknown`.
#[derive(Debug)]
pub enum ExpressionKind {
    Literal(Literal),
    Local(LocalId),
    Global(Arc<Value>),
    Apply(Box<Expression>, Vec<Expression>),
    /// The operator, and its right operand.
    RightSection(Box<[Expression; 2]>),
    Typed(Box<Expression>, Arc<Signature>),
    Record(Box<Construction<Expression>>),
    Update(Box<Update>),
    List(Vec<Expression>),
    Comprehension(Box<Expression>, Vec<Statement>),
    Lambda(Vec<Pattern>, Box<Expression>),
    Let(Block, Box<Expression>),
    Do(Vec<Statement>, Box<Expression>),
    If(Box<[Expression; 3]>),
    Case(Box<Case>),
    /// With the expressions inside it, which are checked all the same.
    Invalid(Vec<Expression>),
}

#[derive(Debug)]
pub struct Update {
    pub record: Expression,
    pub data: Arc<DataType>,
    pub fields: Vec<(Arc<Value>, Expression)>,
}

impl Update {
    /// The positions of the constructors that have all the fields.
    pub fn constructors(data: &DataType, labels: &[&Text]) -> Vec<usize> {
        let has_all = |&index: &usize| {
            labels
                .iter()
                .all(|it| data.constructors[index].labels.contains(it))
        };
        (0..data.constructors.len()).filter(has_all).collect()
    }
}

#[derive(Debug)]
pub struct Case {
    pub is_flexible: bool,
    pub scrutinee: Expression,
    /// Each has one pattern.
    pub alternatives: Vec<Rule>,
}

#[derive(Debug)]
pub enum Statement {
    Expression(Expression),
    Bind(Pattern, Expression),
    Let(Block),
}

/// A function with its arguments. An operator's are its operands.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub whole: &'a Expression,
    pub head: &'a Expression,
    pub arguments: &'a [Expression],
}

impl<'a> Call<'a> {
    /// What is no application has no arguments.
    pub fn of(whole: &'a Expression) -> Self {
        let (head, arguments) = match &whole.kind {
            ExpressionKind::Apply(head, arguments) => (&**head, &arguments[..]),
            _ => (whole, &[][..]),
        };
        Self {
            whole,
            head,
            arguments,
        }
    }

    /// Whether the head is a name in the text. That of a tuple or a range is not.
    pub fn is_named(&self) -> bool {
        matches!(
            self.head.kind,
            ExpressionKind::Local(_) | ExpressionKind::Global(_)
        ) && (self.arguments.is_empty() || self.head.span != self.whole.span)
    }

    pub fn is_infix(&self) -> bool {
        self.arguments
            .first()
            .is_some_and(|it| it.span.end <= self.head.span.start)
    }
}
