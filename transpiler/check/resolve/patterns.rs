//! Patterns. Only the names in scope tell a variable from a constructor, and that from a function.

use rustc_hash::FxHashMap;
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, Literal, Name, Text, Word};

use super::Resolver;
use super::operators::Operand;
use crate::fault::{DeclarationProblem, NameProblem, Namespace, Repeatable};
use crate::interface::{Value, ValueKind};
use crate::options::Extension;
use crate::tree::{Construction, LocalId, Pattern, PatternKind};

/// Only the left side of a rule may repeat a variable, or call a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Rule,
    Binding,
    /// With a noun phrase for it.
    Other(&'static str),
}

/// The variables of patterns that stand together.
pub struct Bound {
    pub variables: FxHashMap<Text, LocalId>,
    place: Place,
}

impl Bound {
    pub fn new(place: Place) -> Self {
        Self {
            variables: FxHashMap::default(),
            place,
        }
    }
}

pub fn negated(number: &Literal) -> Literal {
    match number {
        Literal::Int(number) => Literal::Int(-number),
        Literal::Float(number) => Literal::Float(-number),
        other => other.clone(),
    }
}

impl<'a> Resolver<'a> {
    /// Leaves their variables in scope.
    pub(super) fn bind_patterns(
        &mut self,
        patterns: impl IntoIterator<Item = &'a syntax::Pattern>,
        place: Place,
    ) -> Vec<Pattern> {
        let mut bound = Bound::new(place);
        let patterns = patterns
            .into_iter()
            .map(|it| self.pattern(it, &mut bound))
            .collect();
        self.reveal(bound);
        patterns
    }

    pub(super) fn reveal(&mut self, bound: Bound) {
        bound
            .variables
            .into_iter()
            .for_each(|(name, id)| self.visible.insert(name, id));
    }

    /// For a name that may be bound only once.
    pub(super) fn bind_word(&mut self, word: &Word, bound: &mut Bound) -> LocalId {
        let id = self.new_local(word.clone());
        let earlier = *bound.variables.entry(word.text.clone()).or_insert(id);
        if earlier != id {
            let what = if bound.place == Place::Binding {
                Repeatable::Definition
            } else {
                Repeatable::Variable
            };
            let (name, first) = (
                word.text.clone(),
                self.checker.numbering.local(earlier).name.span,
            );
            self.checker
                .report(word.span, NameProblem::Twice { what, name, first });
        }
        id
    }

    pub(super) fn pattern_of(&mut self, span: Span, kind: PatternKind) -> Pattern {
        Pattern {
            node: self.checker.numbering.node(),
            span,
            kind,
        }
    }

    fn variable(&mut self, word: &Word, bound: &mut Bound) -> PatternKind {
        match bound.variables.get(&word.text) {
            Some(&id) if bound.place == Place::Rule => PatternKind::Repeated(id),
            _ => PatternKind::Variable(self.bind_word(word, bound)),
        }
    }

    fn patterns(&mut self, patterns: &'a [syntax::Pattern], bound: &mut Bound) -> Vec<Pattern> {
        patterns.iter().map(|it| self.pattern(it, bound)).collect()
    }

    pub(super) fn pattern(&mut self, pattern: &'a syntax::Pattern, bound: &mut Bound) -> Pattern {
        use syntax::PatternKind as Written;
        let levels = match &pattern.kind {
            Written::Parenthesised(inner) => return self.pattern(inner, bound),
            Written::Apply(_, parts) | Written::Tuple(parts) | Written::List(parts) => parts.len(),
            Written::Operators(_, rest) => rest.len(),
            Written::Literal(Literal::String(text)) => 2 * text.len(),
            _ => 0,
        };
        let kind = self.deeper(levels, pattern.span, |it| it.pattern_kind(pattern, bound));
        self.pattern_of(
            pattern.span,
            kind.unwrap_or(PatternKind::Invalid(Vec::new())),
        )
    }

    fn pattern_kind(&mut self, pattern: &'a syntax::Pattern, bound: &mut Bound) -> PatternKind {
        use syntax::PatternKind as Written;
        match &pattern.kind {
            Written::Wildcard => PatternKind::Wildcard,
            Written::Literal(literal) => PatternKind::Literal(literal.clone()),
            Written::Negative(number) => PatternKind::Literal(negated(number)),
            Written::Parenthesised(inner) => self.pattern_kind(inner, bound),
            Written::List(parts) => PatternKind::List(self.patterns(parts, bound)),
            Written::Tuple(parts) => {
                let (constructor, fields) =
                    (Value::tuple(parts.len()), self.patterns(parts, bound));
                PatternKind::Constructor(Construction {
                    constructor,
                    fields,
                    named: None,
                })
            }
            Written::Apply(name, arguments) => match name.as_word() {
                Some(word) if arguments.is_empty() && !self.is_constructor(name) => {
                    self.variable(&word, bound)
                }
                _ => {
                    let arguments = self.patterns(arguments, bound);
                    self.applied(name, arguments, bound.place)
                }
            },
            Written::Operators(first, rest) => {
                let mut operand = |it| Operand {
                    minus: None,
                    value: self.pattern(it, bound),
                };
                let (first, rest) = (
                    operand(first),
                    rest.iter().map(|(name, it)| (name, operand(it))).collect(),
                );
                let combine = |it: &mut Self, name: &Name, left: Pattern, right: Pattern| {
                    let span = Span {
                        start: left.span.start,
                        end: right.span.end,
                    };
                    let kind = it.applied(name, vec![left, right], bound.place);
                    it.pattern_of(span, kind)
                };
                self.nest(first, rest, combine, |_, _, operand| operand)
                    .0
                    .kind
            }
            Written::Record(name, fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, it)| (label, self.pattern(it, bound)))
                    .collect();
                let wildcard = |it: &mut Self| it.pattern_of(name.span, PatternKind::Wildcard);
                self.record(name, fields, wildcard)
                    .map_or_else(PatternKind::Invalid, PatternKind::Constructor)
            }
            Written::As(word, inner) => {
                let variable = self.variable(word, bound);
                PatternKind::As(Box::new([
                    self.pattern_of(word.span, variable),
                    self.pattern(inner, bound),
                ]))
            }
            Written::Lazy(inner) => {
                let place = bound.place;
                let inner = self.pattern(inner, bound);
                inner.each(&mut |part| {
                    if let (PatternKind::Call(function, _), Place::Rule) = (&part.kind, place) {
                        let (name, place) = (function.name.text().clone(), "a lazy pattern");
                        self.checker
                            .report(part.span, DeclarationProblem::MisplacedCall { name, place });
                    }
                });
                PatternKind::Lazy(Box::new(inner))
            }
            Written::Curried(inner, more) => {
                self.checker
                    .report(pattern.span, DeclarationProblem::NoPattern);
                PatternKind::Invalid(
                    [&**inner]
                        .into_iter()
                        .chain(more)
                        .map(|it| self.pattern(it, bound))
                        .collect(),
                )
            }
        }
    }

    pub(super) fn is_constructor(&self, name: &Name) -> bool {
        self.quiet_global(name)
            .is_some_and(|it| it.as_constructor().is_some())
    }

    fn applied(&mut self, name: &Name, arguments: Vec<Pattern>, place: Place) -> PatternKind {
        let text = name.text.clone();
        let problem = if self.local_named(name).is_some() && !self.is_constructor(name) {
            DeclarationProblem::LocalCall(text)
        } else {
            let Some(value) = self.global(Namespace::Constructor, name) else {
                return PatternKind::Invalid(arguments);
            };
            match (value.as_constructor().map(|it| it.1.fields.len()), place) {
                (Some(expected), _) if expected != arguments.len() => {
                    DeclarationProblem::ConstructorArity {
                        name: text,
                        expected,
                        found: arguments.len(),
                    }
                }
                (Some(_), _) => {
                    return PatternKind::Constructor(Construction {
                        constructor: value,
                        fields: arguments,
                        named: None,
                    });
                }
                (None, Place::Other(place)) => {
                    DeclarationProblem::MisplacedCall { name: text, place }
                }
                (None, Place::Binding) => DeclarationProblem::MisplacedCall {
                    name: text,
                    place: "a local pattern",
                },
                (None, Place::Rule) if let ValueKind::Field(_) = value.kind => {
                    DeclarationProblem::LocalCall(text)
                }
                (None, Place::Rule) => {
                    self.check_call(&value, name.span, &arguments);
                    return PatternKind::Call(value, arguments);
                }
            }
        };
        self.checker.report(name.span, problem);
        PatternKind::Invalid(arguments)
    }

    fn check_call(&mut self, function: &Value, span: Span, arguments: &[Pattern]) {
        self.checker
            .require(Extension::FunctionalPatterns, "a functional pattern", span);
        if let Some(&called) = self.functions.get(&function.name) {
            self.calls.push((span, self.open[0].current, called));
        }
        let mut pending = Vec::from_iter(arguments);
        while let Some(part) = pending.pop() {
            match part.kind {
                PatternKind::Lazy(_) => self
                    .checker
                    .report(part.span, DeclarationProblem::LazyInCall),
                PatternKind::Call(..) => {}
                _ => pending.extend(part.children()),
            }
        }
    }
}
