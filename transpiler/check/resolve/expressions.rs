//! Expressions and statements.

use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::{
    self as syntax, Associativity, ExpressionKind as Written, Literal, Name,
};

use super::operators::{Operand, Operator, shown, winner};
use super::patterns::{Bound, Place, negated};
use super::{Meaning, Resolver};
use crate::fault::DeclarationProblem;
use crate::gather;
use crate::interface::Value;
use crate::options::Extension;
use crate::tree::{Case, Expression, ExpressionKind, PatternKind, Statement};

/// How many levels deep its parts may lie in it, once it is FlatCurry.
fn levels(expression: &syntax::Expression) -> usize {
    let of_statement = |statement: &syntax::Statement| match statement {
        syntax::Statement::Let(declarations) => declarations.len(),
        _ => 1,
    };
    match &expression.kind {
        Written::Literal(Literal::String(text)) => text.len(),
        Written::Apply(_, parts) | Written::Tuple(parts) | Written::List(parts) => parts.len(),
        Written::Operators(_, rest) => rest.len(),
        Written::Comprehension(_, statements) | Written::Do(statements, _) => {
            statements.iter().map(of_statement).sum()
        }
        Written::Lambda(patterns, _) => patterns.len(),
        Written::Let(declarations, _) => declarations.len(),
        Written::Case(case) => case.alternatives.len(),
        _ => 1,
    }
}

impl<'a> Resolver<'a> {
    fn expression_of(&mut self, span: Span, kind: ExpressionKind) -> Expression {
        Expression {
            node: self.checker.numbering.node(),
            span,
            kind,
        }
    }

    pub(super) fn invalid(&mut self, span: Span, inside: Vec<Expression>) -> Expression {
        self.expression_of(span, ExpressionKind::Invalid(inside))
    }

    fn reference(&mut self, span: Span, meaning: Meaning) -> Expression {
        let kind = match meaning {
            Meaning::Local(id) => ExpressionKind::Local(id),
            Meaning::Global(value) => ExpressionKind::Global(value),
            Meaning::Invalid => ExpressionKind::Invalid(Vec::new()),
        };
        self.expression_of(span, kind)
    }

    fn name(&mut self, name: &Name) -> Expression {
        let meaning = self.meaning(name);
        self.reference(name.span, meaning)
    }

    fn builtin(&mut self, builtin: Builtin, span: Span) -> Expression {
        let meaning = self.of_prelude(builtin, span);
        self.reference(span, meaning)
    }

    fn expressions(
        &mut self,
        expressions: impl IntoIterator<Item = &'a syntax::Expression>,
    ) -> Vec<Expression> {
        expressions
            .into_iter()
            .map(|it| self.expression(it))
            .collect()
    }

    fn boxed(&mut self, expression: &'a syntax::Expression) -> Box<Expression> {
        Box::new(self.expression(expression))
    }

    pub(super) fn expression(&mut self, expression: &'a syntax::Expression) -> Expression {
        self.with_outermost_operator(expression).0
    }

    fn with_outermost_operator(
        &mut self,
        expression: &'a syntax::Expression,
    ) -> (Expression, Option<Operator<'a>>) {
        let span = expression.span;
        let resolve = |it: &mut Self| match &expression.kind {
            Written::Name(name) => (it.name(name), None),
            Written::Wildcard => {
                it.checker.require(
                    Extension::AnonymousFreeVariables,
                    "`_` in an expression",
                    span,
                );
                (it.builtin(Builtin::Unknown, span), None)
            }
            Written::Parenthesised(inner) => (it.expression(inner), None),
            Written::Operators(first, rest) => it.row(first, rest),
            Written::Negate(_) => it.row(expression, &[]),
            _ => {
                let kind = it.compound(expression);
                (it.expression_of(span, kind), None)
            }
        };
        self.deeper(levels(expression), span, resolve)
            .unwrap_or_else(|| (self.invalid(span, Vec::new()), None))
    }

    fn row(
        &mut self,
        first: &'a syntax::Expression,
        rest: &'a [(Name, syntax::Expression)],
    ) -> (Expression, Option<Operator<'a>>) {
        let mut operand = |whole: &'a syntax::Expression| match &whole.kind {
            Written::Negate(inner) => Operand {
                minus: Some(Span {
                    start: whole.span.start,
                    end: whole.span.start + 1,
                }),
                value: (self.expression(inner), whole.span),
            },
            _ => Operand {
                minus: None,
                value: (self.expression(whole), whole.span),
            },
        };
        // Each operand comes with its span as written, parentheses and all.
        let (first, rest) = (
            operand(first),
            rest.iter().map(|(name, it)| (name, operand(it))).collect(),
        );
        let combine =
            |it: &mut Self, name: &Name, left: (Expression, Span), right: (Expression, Span)| {
                let span = Span {
                    start: left.1.start,
                    end: right.1.end,
                };
                let kind = ExpressionKind::Apply(Box::new(it.name(name)), vec![left.0, right.0]);
                (it.expression_of(span, kind), span)
            };
        let negate = |it: &mut Self, minus: Span, (operand, written): (Expression, Span)| {
            let span = Span {
                start: minus.start,
                end: written.end,
            };
            let kind = match &operand.kind {
                ExpressionKind::Literal(number @ (Literal::Int(_) | Literal::Float(_)))
                    if it.checker.options.has(Extension::NegativeLiterals) =>
                {
                    ExpressionKind::Literal(negated(number))
                }
                _ => ExpressionKind::Apply(
                    Box::new(it.builtin(Builtin::Negate, minus)),
                    vec![operand],
                ),
            };
            (it.expression_of(span, kind), span)
        };
        let ((whole, _), outermost) = self.nest(first, rest, combine, negate);
        (whole, outermost)
    }

    /// `side` is that on which the operand stands.
    fn section(
        &mut self,
        name: &'a Name,
        operand: &'a syntax::Expression,
        side: Associativity,
    ) -> [Expression; 2] {
        let ((operand, inner), outer) =
            (self.with_outermost_operator(operand), self.operator(name));
        if let Some(inner) = inner.filter(|it| it.fixity.and(outer.fixity).is_some()) {
            let [left, right] = if side == Associativity::Left {
                [inner, outer]
            } else {
                [outer, inner]
            };
            if winner(left, right) != Some(side) {
                self.checker.report(
                    name.span,
                    DeclarationProblem::Section(shown([outer, inner])),
                );
            }
        }
        [self.name(name), operand]
    }

    fn compound(&mut self, expression: &'a syntax::Expression) -> ExpressionKind {
        let span = expression.span;
        match &expression.kind {
            Written::Literal(literal) => ExpressionKind::Literal(literal.clone()),
            Written::Apply(function, arguments) => {
                ExpressionKind::Apply(self.boxed(function), self.expressions(arguments))
            }
            Written::LeftSection(operand, name) => {
                let [operator, operand] = self.section(name, operand, Associativity::Left);
                ExpressionKind::Apply(Box::new(operator), vec![operand])
            }
            Written::RightSection(name, operand) => ExpressionKind::RightSection(Box::new(
                self.section(name, operand, Associativity::Right),
            )),
            Written::Typed(inner, signature) => {
                ExpressionKind::Typed(self.boxed(inner), self.checker.signature(signature))
            }
            Written::Record(head, fields) => {
                let fields = Vec::from_iter(
                    fields
                        .iter()
                        .map(|(label, it)| (label, self.expression(it))),
                );
                match &head.kind {
                    Written::Name(name)
                        if self.local_named(name).is_none()
                            && (fields.is_empty() || self.is_constructor(name)) =>
                    {
                        let record =
                            self.record(name, fields, |it| it.builtin(Builtin::Unknown, span));
                        record.map_or_else(ExpressionKind::Invalid, |it| {
                            ExpressionKind::Record(Box::new(it))
                        })
                    }
                    _ => {
                        let record = self.expression(head);
                        self.update(span, record, fields)
                    }
                }
            }
            Written::Tuple(parts) => {
                let constructor = self.reference(span, Meaning::Global(Value::tuple(parts.len())));
                ExpressionKind::Apply(Box::new(constructor), self.expressions(parts))
            }
            Written::List(elements) => ExpressionKind::List(self.expressions(elements)),
            Written::Range(range) => {
                let function = match (&range.then, &range.to) {
                    (None, None) => Builtin::EnumFrom,
                    (Some(_), None) => Builtin::EnumFromThen,
                    (None, Some(_)) => Builtin::EnumFromTo,
                    (Some(_), Some(_)) => Builtin::EnumFromThenTo,
                };
                let bounds = self.expressions(
                    [&range.from]
                        .into_iter()
                        .chain(&range.then)
                        .chain(&range.to),
                );
                ExpressionKind::Apply(Box::new(self.builtin(function, span)), bounds)
            }
            Written::Comprehension(element, qualifiers) => self.scoped(|it| {
                let qualifiers = it.statements(qualifiers, span, "a list comprehension");
                ExpressionKind::Comprehension(it.boxed(element), qualifiers)
            }),
            Written::Do(statements, last) => self.scoped(|it| {
                ExpressionKind::Do(
                    it.statements(statements, span, "a `do` block"),
                    it.boxed(last),
                )
            }),
            Written::Lambda(patterns, body) => self.scoped(|it| {
                ExpressionKind::Lambda(
                    it.bind_patterns(patterns, Place::Other("a lambda")),
                    it.boxed(body),
                )
            }),
            Written::Let(declarations, body) => {
                self.scoped(|it| ExpressionKind::Let(it.block(declarations), it.boxed(body)))
            }
            Written::If(parts) => {
                ExpressionKind::If(Box::new(parts.each_ref().map(|it| self.expression(it))))
            }
            Written::Case(case) => {
                let scrutinee = self.expression(&case.scrutinee);
                let alternatives = case.alternatives.iter().map(|(pattern, right)| {
                    let rule = gather::Rule {
                        span: pattern.span,
                        is_apart: false,
                        patterns: vec![pattern],
                        right,
                    };
                    self.rule(&rule, Place::Other("a `case`"))
                });
                ExpressionKind::Case(Box::new(Case {
                    is_flexible: case.is_flexible,
                    scrutinee,
                    alternatives: alternatives.collect(),
                }))
            }
            _ => ExpressionKind::Invalid(Vec::new()),
        }
    }

    /// Leaves what they bind in scope.
    fn statements(
        &mut self,
        statements: &'a [syntax::Statement],
        span: Span,
        place: &'static str,
    ) -> Vec<Statement> {
        let resolve = |statement: &'a syntax::Statement| match statement {
            syntax::Statement::Expression(expression) => {
                Statement::Expression(self.expression(expression))
            }
            syntax::Statement::Let(declarations) => Statement::Let(self.block(declarations)),
            syntax::Statement::Bind(pattern, value) => {
                let value = self.expression(value);
                Statement::Bind(
                    self.bind_patterns([pattern], Place::Other(place)).remove(0),
                    value,
                )
            }
            syntax::Statement::Invalid(words) => {
                let (mut bound, mut variables) = (Bound::new(Place::Binding), Vec::new());
                for word in words {
                    if !bound.variables.contains_key(&word.text)
                        && !self.is_constructor(&word.clone().into())
                    {
                        let variable = PatternKind::Variable(self.bind_word(word, &mut bound));
                        variables.push(self.pattern_of(word.span, variable));
                    }
                }
                self.reveal(bound);
                Statement::Bind(
                    self.pattern_of(span, PatternKind::Invalid(variables)),
                    self.invalid(span, Vec::new()),
                )
            }
        };
        statements.iter().map(resolve).collect()
    }
}
