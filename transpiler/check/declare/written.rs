//! Resolves the names in a type. One that is no type in scope is a variable, whatever its case.

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, Name, Text, TypeKind, Word};

use crate::checker::Checker;
use crate::fault::{NameProblem, Namespace, Repeatable};
use crate::interface::TypeEntity;
use crate::options::Extension;
use crate::scope::alike;
use crate::tree::{WrittenConstraint, WrittenKind, WrittenScheme, WrittenType};
use crate::types::Global;

pub const WILDCARD: &str = "_";

/// The type variables of a declaration or a signature.
#[derive(Default)]
pub struct Variables {
    pub words: Vec<Word>,
    positions: FxHashMap<Text, u32>,
    /// Whether a type may only use those that are there already.
    is_closed: bool,
}

impl Variables {
    pub fn open(first: &[Word]) -> Self {
        let positions = first
            .iter()
            .zip(0..)
            .map(|(it, position)| (it.text.clone(), position));
        Self {
            words: first.into(),
            positions: positions.collect(),
            is_closed: false,
        }
    }

    pub fn closed(parameters: &[Word]) -> Self {
        Self {
            is_closed: true,
            ..Self::open(parameters)
        }
    }

    fn position(&mut self, word: Word) -> Option<u32> {
        let known = self
            .positions
            .get(&word.text)
            .filter(|_| &*word.text != WILDCARD);
        if known.is_some() || self.is_closed {
            return known.copied();
        }
        let position = self.words.len() as u32;
        self.positions.insert(word.text.clone(), position);
        self.words.push(word);
        Some(position)
    }
}

/// The names to show for variables.
pub fn names(variables: &[Word]) -> Vec<Option<Text>> {
    let name = |it: &Word| (&*it.text != WILDCARD).then(|| it.text.clone());
    variables.iter().map(name).collect()
}

impl WrittenType {
    pub fn spine(&self) -> (&Self, &[Self]) {
        match &self.kind {
            WrittenKind::Apply(head, arguments) => (head, arguments),
            _ => (self, &[]),
        }
    }

    pub fn as_variable(&self) -> Option<u32> {
        match self.kind {
            WrittenKind::Variable(position) => Some(position),
            _ => None,
        }
    }

    /// Whether it is a variable, or has a fault that is reported already.
    pub fn may_be_variable(&self) -> bool {
        matches!(self.kind, WrittenKind::Variable(_) | WrittenKind::Invalid)
    }

    /// Visits its variables and constructors.
    pub fn each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        let (head, arguments) = self.spine();
        visit(head);
        arguments.iter().for_each(|it| it.each_leaf(visit));
    }
}

impl Checker {
    pub(super) fn check_parameters(&mut self, parameters: &[Word]) {
        let mut seen = FxHashMap::default();
        for Word { text, span } in parameters.iter().filter(|it| &*it.text != WILDCARD) {
            let (name, first) = (text.clone(), *seen.entry(text).or_insert(*span));
            if first != *span {
                self.report(
                    *span,
                    NameProblem::Twice {
                        what: Repeatable::Variable,
                        name,
                        first,
                    },
                );
            } else if !self.scope.types.meanings(&None, text).is_empty() {
                self.report(*span, NameProblem::NoTypeVariable(name));
            }
        }
    }

    pub(super) fn written_type(
        &mut self,
        whole: &syntax::Type,
        variables: &mut Variables,
    ) -> WrittenType {
        let span = whole.span;
        let constructor = |name: &Global| WrittenType {
            span,
            kind: WrittenKind::Constructor(name.clone()),
        };
        let (head, arguments) = match &whole.kind {
            TypeKind::Parenthesised(inner) => return self.written_type(inner, variables),
            TypeKind::Name(name) => {
                return WrittenType {
                    span,
                    kind: self.type_name(name, variables),
                };
            }
            TypeKind::Wildcard => {
                let wildcard = Word {
                    text: WILDCARD.into(),
                    span,
                };
                return WrittenType {
                    span,
                    kind: self.type_variable(wildcard, variables),
                };
            }
            TypeKind::Apply(head, arguments) => (
                self.written_type(head, variables),
                arguments.iter().collect(),
            ),
            TypeKind::Function(from, to) => {
                (constructor(Global::of(Builtin::Arrow)), vec![&**from, to])
            }
            TypeKind::List(element) => (constructor(Global::of(Builtin::List)), vec![&**element]),
            TypeKind::Tuple(parts) => (
                constructor(&Global::tuple(parts.len())),
                parts.iter().collect(),
            ),
        };
        let (head, mut all) = match head.kind {
            WrittenKind::Apply(head, first) => (head, first),
            _ => (Box::new(head), Vec::new()),
        };
        all.extend(
            arguments
                .into_iter()
                .map(|it| self.written_type(it, variables)),
        );
        WrittenType {
            span,
            kind: WrittenKind::Apply(head, all),
        }
    }

    fn type_name(&mut self, name: &Name, variables: &mut Variables) -> WrittenKind {
        if let Some(entity) = TypeEntity::built_in(&name.text) {
            return WrittenKind::Constructor(entity.name);
        }
        let is_capital = name.text.starts_with(char::is_uppercase);
        let is_meant_as_type = is_capital
            && !variables.positions.contains_key(&name.text)
            && (variables.is_closed
                || self.scope.is_doubtful(&name.text)
                || self.unknown_types.contains(&name.text));
        if let Some(word) = name.as_word()
            && !is_meant_as_type
            && self.scope.types.meanings(&None, &name.text).is_empty()
        {
            // One letter is likely to be meant as a variable.
            if is_capital
                && word.text.chars().count() > 1
                && !variables.positions.contains_key(&word.text)
            {
                self.capital_variables.push(word.clone());
            }
            return self.type_variable(word, variables);
        }
        match self.find_type(Namespace::Type, name) {
            Some(found) if self.world.class(&found).is_none() => {
                return WrittenKind::Constructor(found);
            }
            Some(_) => self.report(
                name.span,
                NameProblem::WrongNamespace {
                    namespace: Namespace::Type,
                    name: name.clone(),
                },
            ),
            None => {}
        }
        WrittenKind::Invalid
    }

    fn type_variable(&mut self, word: Word, variables: &mut Variables) -> WrittenKind {
        let position = self.variable_position(&word, variables);
        position.map_or(WrittenKind::Invalid, WrittenKind::Variable)
    }

    pub(super) fn variable_position(
        &mut self,
        word: &Word,
        variables: &mut Variables,
    ) -> Option<u32> {
        variables.position(word.clone()).or_else(|| {
            let types = self
                .scope
                .types
                .names(&None)
                .filter(|it| it.eq_ignore_ascii_case(&word.text));
            let known = variables.words.iter().map(|it| &it.text).chain(types);
            let near = alike(
                &word.text,
                known.map(|it| &**it).filter(|it| *it != WILDCARD),
            );
            let (namespace, name) = (Namespace::TypeVariable, word.clone().into());
            self.report(
                word.span,
                NameProblem::Unknown {
                    namespace,
                    name,
                    near,
                    exporters: Vec::new(),
                },
            );
            None
        })
    }

    pub(super) fn class_name(&mut self, name: &Name) -> Option<Global> {
        let found = self.find_type(Namespace::Class, name)?;
        if self.world.class(&found).is_none() {
            self.report(
                name.span,
                NameProblem::WrongNamespace {
                    namespace: Namespace::Class,
                    name: name.clone(),
                },
            );
            return None;
        }
        Some(found)
    }

    pub(super) fn written_constraint(
        &mut self,
        constraint: &syntax::Constraint,
        variables: &mut Variables,
    ) -> Option<WrittenConstraint> {
        let arguments = constraint
            .arguments
            .iter()
            .map(|it| self.written_type(it, variables));
        let (span, arguments) = (constraint.span, arguments.collect());
        Some(WrittenConstraint {
            span,
            class: self.class_name(&constraint.class)?,
            arguments,
        })
    }

    /// Its type is invalid if a class is unknown, since all that uses the class would seem to lack it.
    pub(super) fn written_scheme(
        &mut self,
        signature: &syntax::QualifiedType,
        first: &[Word],
    ) -> WrittenScheme {
        let mut variables = Variables::open(first);
        let mut body = self.written_type(&signature.body, &mut variables);
        let context = signature
            .context
            .iter()
            .map(|it| self.written_constraint(it, &mut variables));
        let context = Vec::from_iter(context.flatten());
        if context.len() < signature.context.len() {
            body.kind = WrittenKind::Invalid;
        }
        for argument in context.iter().flat_map(|it| &it.arguments) {
            if !argument.spine().0.may_be_variable() {
                self.require(
                    Extension::FlexibleContexts,
                    "a constraint on a type that is no variable",
                    argument.span,
                );
            }
        }
        let start = signature
            .context
            .first()
            .map_or(signature.body.span, |it| it.span)
            .start;
        let span = Span {
            start,
            end: signature.body.span.end,
        };
        WrittenScheme {
            span,
            variables: variables.words,
            context,
            body,
        }
    }
}
