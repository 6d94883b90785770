//! FlatCurry that still has local functions. Desugaring makes it, and lifting takes it apart.
//!
//! A variable may be bound in several places, where code has been copied, but never inside itself.

use std::sync::Arc;

use sprite_check::types::{Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::{Literal, Name};
use sprite_source::Span;

/// Those of the source keep their numbers, and new ones follow.
pub type Variable = u32;

/// A position among the local functions of one top-level function.
pub type LocalFunction = usize;

#[derive(Clone)]
pub enum Expression {
    Variable(Variable),
    Literal(Literal),
    String(Arc<[u32]>),
    List(Vec<Expression>),
    /// With any number of arguments.
    Apply(Head, Vec<Expression>, Span),
    /// Recursive.
    Let(Vec<(Variable, Expression)>, Box<Expression>),
    /// The first of each pair is another name for the second.
    Alias(Vec<(Variable, Variable)>, Box<Expression>),
    Free(Variable, Box<Expression>),
    /// Two or more.
    Choice(Vec<Expression>),
    Case(Box<Case>),
}

#[derive(Clone)]
pub enum Head {
    /// With its arity.
    Function(Name, usize),
    Constructor(Name, usize),
    Local(LocalFunction),
    Computed(Box<Expression>),
}

#[derive(Clone)]
pub struct Case {
    pub is_flexible: bool,
    pub scrutinee: Expression,
    pub branches: Vec<(Pattern, Expression)>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Pattern {
    Constructor(Name, Vec<Variable>),
    Literal(Literal),
}

pub struct Function {
    pub name: Name,
    pub span: Span,
    /// With a parameter for each dictionary.
    pub signature: Type,
    pub parameters: Vec<Variable>,
    /// `None` if it is external.
    pub body: Option<Expression>,
}

pub fn name_of(builtin: Builtin) -> Name {
    Global::of(builtin).name().clone()
}

impl Expression {
    pub fn constructor(name: &Global, arguments: Vec<Self>, span: Span) -> Self {
        Self::Apply(
            Head::Constructor(name.name().clone(), arguments.len()),
            arguments,
            span,
        )
    }

    pub fn failed(span: Span) -> Self {
        Self::Apply(
            Head::Function(name_of(Builtin::Failed), 0),
            Vec::new(),
            span,
        )
    }

    pub fn conditional(condition: Self, consequence: Self, alternative: Self, span: Span) -> Self {
        let branch = |truth, body| (Pattern::Constructor(name_of(truth), Vec::new()), body);
        let branches = vec![
            branch(Builtin::True, consequence),
            branch(Builtin::False, alternative),
        ];
        Self::Case(Box::new(Case {
            is_flexible: false,
            scrutinee: condition,
            branches,
            span,
        }))
    }

    pub fn bound(variable: Variable, value: Self, body: Self) -> Self {
        Self::Let(vec![(variable, value)], Box::new(body))
    }

    pub fn applied(self, mut arguments: Vec<Self>, span: Span) -> Self {
        match self {
            _ if arguments.is_empty() => self,
            Self::Apply(head, mut first, span) => {
                first.append(&mut arguments);
                Self::Apply(head, first, span)
            }
            Self::Let(bindings, body) => {
                Self::Let(bindings, Box::new(body.applied(arguments, span)))
            }
            other => Self::Apply(Head::Computed(Box::new(other)), arguments, span),
        }
    }

    /// Whether it is a value already, and no larger than a name. A local function without parameters
    /// would not be one, but nothing that a user writes names such.
    pub fn is_atom(&self) -> bool {
        match self {
            Self::Variable(_) | Self::Literal(_) => true,
            Self::Apply(head, arguments, _) => {
                arguments.is_empty()
                    && matches!(
                        head,
                        Head::Function(_, 1..) | Head::Constructor(..) | Head::Local(_)
                    )
            }
            _ => false,
        }
    }

    pub fn children(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Variable(_) | Self::Literal(_) | Self::String(_) => Vec::new(),
            Self::Apply(Head::Computed(head), arguments, _) => {
                [&mut **head].into_iter().chain(arguments).collect()
            }
            Self::List(parts) | Self::Choice(parts) | Self::Apply(_, parts, _) => {
                parts.iter_mut().collect()
            }
            Self::Let(bindings, body) => bindings
                .iter_mut()
                .map(|it| &mut it.1)
                .chain([&mut **body])
                .collect(),
            Self::Alias(_, body) | Self::Free(_, body) => vec![body],
            Self::Case(case) => [&mut case.scrutinee]
                .into_iter()
                .chain(case.branches.iter_mut().map(|it| &mut it.1))
                .collect(),
        }
    }

    pub fn is_larger_than(&mut self, limit: usize) -> bool {
        let (mut pending, mut size) = (vec![self], 0);
        while size <= limit
            && let Some(next) = pending.pop()
        {
            size += if let Self::String(text) = next {
                text.len()
            } else {
                1
            };
            pending.extend(next.children());
        }
        size > limit
    }

    /// In a right side with guards, what is left when all of them are false.
    pub fn after_guards(&mut self) -> &mut Self {
        match self {
            Self::Let(_, body) | Self::Alias(_, body) | Self::Free(_, body) => body.after_guards(),
            Self::Case(case) => case.branches[1].1.after_guards(),
            last => last,
        }
    }
}
