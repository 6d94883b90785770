//! Expressions.

use num_traits::ToPrimitive;
use sprite_check::tree::{self, ExpressionKind, LocalId, Node, Update};
use sprite_check::types::Type;
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Literal;
use sprite_formats::mangling::Local;
use sprite_source::Span;
use sprite_syntax::tree as syntax;

use super::Desugarer;
use super::alternatives::Alternative;
use crate::core::{Case, Expression, Pattern};

/// A character or a number, which is an `Int` unless its type says otherwise.
pub fn plain_literal(literal: &syntax::Literal, of: &Type) -> Option<Literal> {
    Some(match literal {
        syntax::Literal::Int(number) if of.is(Builtin::Float) => Literal::Float(number.to_f64()?),
        syntax::Literal::Int(number) => Literal::Int(number.clone()),
        syntax::Literal::Float(number) => Literal::Float(*number),
        syntax::Literal::Char(code) => Literal::Char(*code),
        syntax::Literal::String(_) => return None,
    })
}

impl Desugarer<'_> {
    fn expressions(&mut self, expressions: &[tree::Expression]) -> Vec<Expression> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    pub(super) fn variable(&mut self, id: LocalId) -> Expression {
        self.mentioned.insert(id);
        self.replacements
            .get(&id)
            .cloned()
            .unwrap_or(Expression::Variable(id.0))
    }

    pub(super) fn expression(&mut self, expression: &tree::Expression) -> Expression {
        let (node, span) = (expression.node, self.place(expression.span));
        let typing = &self.checked.typing;
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.literal(literal, node, span),
            ExpressionKind::Local(id) => self
                .variable(*id)
                .applied(self.dictionaries(typing.arguments(node), span), span),
            ExpressionKind::Global(value) => self.global(value, typing.arguments(node), span),
            ExpressionKind::Apply(function, arguments) => self
                .expression(function)
                .applied(self.expressions(arguments), span),
            ExpressionKind::RightSection(parts) => {
                let arguments = self.expressions(&parts[..]);
                self.prelude(Builtin::Flip, 0..0, arguments, span)
            }
            ExpressionKind::Typed(inner, _) => self.expression(inner),
            ExpressionKind::Record(record) => Expression::constructor(
                &record.constructor.name,
                self.expressions(&record.fields),
                span,
            ),
            ExpressionKind::Update(update) => self.update(update, span),
            ExpressionKind::List(elements) => Expression::List(self.expressions(elements)),
            ExpressionKind::Comprehension(element, qualifiers) => {
                self.comprehension(element, qualifiers, span)
            }
            ExpressionKind::Do(statements, last) => self.statements(node, statements, last),
            ExpressionKind::Lambda(patterns, body) => {
                let alternative = self.plain_alternative(patterns, |it| it.expression(body));
                self.lambda(
                    patterns,
                    vec![alternative],
                    true,
                    self.type_at(body.node),
                    span,
                )
            }
            ExpressionKind::Let(block, body) => self.within(block, |it| it.expression(body)),
            ExpressionKind::If(parts) => {
                let [condition, consequence, alternative] =
                    parts.each_ref().map(|it| self.expression(it));
                Expression::conditional(condition, consequence, alternative, span)
            }
            ExpressionKind::Case(case) => {
                let scrutinee = self.expression(&case.scrutinee);
                let column = self.fresh(self.type_at(case.scrutinee.node).clone());
                let body = self.rules(
                    &[column],
                    &case.alternatives,
                    case.is_flexible,
                    self.type_at(node),
                    span,
                );
                self.with_scrutinee(column, scrutinee, body)
            }
            ExpressionKind::Invalid(_) => unreachable!("the module has no fault"),
        }
    }

    pub(super) fn literal(
        &mut self,
        literal: &syntax::Literal,
        node: Node,
        span: Span,
    ) -> Expression {
        let (of, dictionaries) = (self.type_at(node), self.checked.typing.arguments(node));
        let plain = match (plain_literal(literal, of), literal) {
            (Some(plain), _) => Expression::Literal(plain),
            (None, syntax::Literal::String(text)) => return Expression::String(text[..].into()),
            (None, _) => unreachable!("every integer has a nearest float"),
        };
        match literal {
            _ if dictionaries.is_empty() || of.is(Builtin::Int) || of.is(Builtin::Float) => plain,
            syntax::Literal::Int(_) => {
                self.prelude(Builtin::FromInt, dictionaries, vec![plain], span)
            }
            _ => self.prelude(Builtin::FromFloat, dictionaries, vec![plain], span),
        }
    }

    /// A function of the values that the `patterns` match. `result` is the type of the bodies.
    pub(super) fn lambda(
        &mut self,
        patterns: &[tree::Pattern],
        alternatives: Vec<Alternative>,
        is_flexible: bool,
        result: &Type,
        span: Span,
    ) -> Expression {
        let columns = Vec::from_iter(
            patterns
                .iter()
                .map(|it| self.fresh(self.type_at(it.node).clone())),
        );
        let body = self.matching(&columns, alternatives, is_flexible, result, span);
        self.anonymous(Local::Lambda, columns, body, result, span)
    }

    /// It fails on a constructor that lacks one of the fields.
    fn update(
        &mut self,
        Update {
            record,
            data,
            fields,
        }: &Update,
        span: Span,
    ) -> Expression {
        let labels = Vec::from_iter(fields.iter().map(|it| it.0.name.text()));
        let constructors = Update::constructors(data, &labels);
        let (scrutinee, mut shared) = (self.expression(record), Vec::new());
        let mut values = rustc_hash::FxHashMap::default();
        for (label, source) in fields {
            let mut value = self.expression(source);
            if constructors.len() > 1 && !value.is_atom() {
                let variable = self.fresh(self.type_at(source.node).clone());
                shared.push((
                    variable,
                    std::mem::replace(&mut value, Expression::Variable(variable)),
                ));
            }
            values.insert(label.name.text(), value);
        }
        let is_only = constructors.len() == 1;
        let branch = |position: usize| {
            let constructor = &data.constructors[position];
            let old = Vec::from_iter(constructor.fields.iter().map(|_| self.fresh(Type::Invalid)));
            let field = |(label, &old)| match is_only {
                true => values.remove(label).unwrap_or(Expression::Variable(old)),
                false => values
                    .get(label)
                    .cloned()
                    .unwrap_or(Expression::Variable(old)),
            };
            let new = Expression::constructor(
                &constructor.name,
                constructor.labels.iter().zip(&old).map(field).collect(),
                span,
            );
            (
                Pattern::Constructor(constructor.name.name().clone(), old),
                new,
            )
        };
        let branches = constructors.into_iter().map(branch).collect();
        Expression::Let(
            shared,
            Box::new(Expression::Case(Box::new(Case {
                is_flexible: true,
                scrutinee,
                branches,
                span,
            }))),
        )
    }
}
