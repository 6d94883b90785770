//! `do` blocks and list comprehensions.

use sprite_check::tree::{self, Node, PatternKind, Statement};
use sprite_check::types::{Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::mangling::Local;
use sprite_source::Span;

use super::Desugarer;
use super::alternatives::Alternative;
use crate::core::Expression;

const NO_MATCH: &str = "Pattern match failed!";

impl Desugarer<'_> {
    /// `block` is the node of the whole.
    pub(super) fn statements(
        &mut self,
        block: Node,
        statements: &[Statement],
        last: &tree::Expression,
    ) -> Expression {
        let typing = &self.checked.typing;
        let Some((first, later)) = statements.split_first() else {
            return self.expression(last);
        };
        let rest = |it: &mut Self| it.statements(block, later, last);
        let (operator, action, next) = match first {
            Statement::Let(bindings) => return self.within(bindings, rest),
            Statement::Expression(action) => (Builtin::Then, action, rest(self)),
            Statement::Bind(pattern, action) => {
                let (patterns, span) = (std::slice::from_ref(pattern), self.place(pattern.span));
                let mut alternatives = vec![self.plain_alternative(patterns, rest)];
                if pattern.can_fail() {
                    let message = Expression::String(NO_MATCH.chars().map(u32::from).collect());
                    alternatives.push(Alternative::otherwise(self.prelude(
                        Builtin::Fail,
                        typing.arguments(pattern.node),
                        vec![message],
                        span,
                    )));
                }
                (
                    Builtin::Bind,
                    action,
                    self.lambda(patterns, alternatives, false, self.type_at(block), span),
                )
            }
        };
        let arguments = vec![self.expression(action), next];
        self.prelude(
            operator,
            typing.arguments(block),
            arguments,
            self.place(action.span),
        )
    }

    /// ```text
    /// [e | x <- xs]       = map (\x -> e) xs
    /// [e | x <- xs, qs]   = concatMap (\x -> [e | qs]) xs
    /// [e | p <- xs, qs]   = foldr (\x rest -> case x of p -> [e | qs] ++ rest; _ -> rest) [] xs
    /// ```
    pub(super) fn comprehension(
        &mut self,
        element: &tree::Expression,
        qualifiers: &[Statement],
        span: Span,
    ) -> Expression {
        let Some((first, later)) = qualifiers.split_first() else {
            return Expression::List(vec![self.expression(element)]);
        };
        let rest = |it: &mut Self| it.comprehension(element, later, span);
        let (pattern, source) = match first {
            Statement::Let(bindings) => return self.within(bindings, rest),
            Statement::Expression(guard) => {
                return Expression::conditional(
                    self.expression(guard),
                    rest(self),
                    Expression::List(Vec::new()),
                    span,
                );
            }
            Statement::Bind(pattern, source) => (pattern, self.expression(source)),
        };
        let (patterns, of_element) = (std::slice::from_ref(pattern), self.type_at(element.node));
        let list = Type::list(of_element.clone());
        if let PatternKind::Variable(_) | PatternKind::Wildcard = pattern.kind {
            let each = self.plain_alternative(patterns, |it| {
                if later.is_empty() {
                    it.expression(element)
                } else {
                    rest(it)
                }
            });
            let (function, result) = if later.is_empty() {
                (Builtin::Map, of_element)
            } else {
                (Builtin::ConcatMap, &list)
            };
            let each = self.lambda(patterns, vec![each], false, result, span);
            return self.prelude(function, 0..0, vec![each, source], span);
        }
        let (drawn, tail) = (
            self.fresh(self.type_at(pattern.node).clone()),
            self.fresh(list.clone()),
        );
        let matched = self.plain_alternative(patterns, |it| match later {
            [] => Expression::constructor(
                Global::of(Builtin::Cons),
                vec![it.expression(element), Expression::Variable(tail)],
                span,
            ),
            _ => {
                let arguments = vec![rest(it), Expression::Variable(tail)];
                it.prelude(Builtin::Append, 0..0, arguments, span)
            }
        });
        let body = self.matching(
            &[drawn],
            vec![matched, Alternative::otherwise(Expression::Variable(tail))],
            false,
            &list,
            span,
        );
        let step = self.anonymous(Local::Lambda, vec![drawn, tail], body, &list, span);
        self.prelude(
            Builtin::Foldr,
            0..0,
            vec![step, Expression::List(Vec::new()), source],
            span,
        )
    }
}
