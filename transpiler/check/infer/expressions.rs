//! The types of expressions.

use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::Literal;

use super::store::{BOOL, CHAR, FLOAT, INT, INVALID, Shape, Term};
use super::{Inference, Slot};
use crate::fault::{Demand, Reason, TypeProblem};
use crate::interface::Value;
use crate::tree::{
    Body, Case, Expression, ExpressionKind, Node, Pattern, RightSide, Signature, Statement, Update,
};
use crate::types::Constraint;
use crate::typing::Evidence;

/// What is expected of several branches. If that is nothing yet, the first sets it for the others.
pub struct Branches {
    expected: Term,
    reason: Reason,
}

impl Branches {
    pub fn new(expected: Term, reason: Reason) -> Self {
        Self { expected, reason }
    }
}

impl Inference<'_> {
    fn infer(&mut self, expression: &Expression) -> Term {
        let Expression {
            node,
            span,
            ref kind,
        } = *expression;
        let found = match kind {
            ExpressionKind::Local(id) => {
                self.use_of(self.locals[id.0 as usize].clone(), node, span)
            }
            ExpressionKind::Global(value) => self.global(value, node, span),
            _ => {
                let unknown = self.fresh();
                self.check(expression, unknown, Reason::None);
                return unknown;
            }
        };
        self.record(node, span, found);
        found
    }

    pub(super) fn global(&mut self, value: &Value, node: Node, span: Span) -> Term {
        if value.scheme.get().is_none() {
            return self.use_of(
                self.globals
                    .get(&value.name)
                    .cloned()
                    .unwrap_or(Slot::Empty),
                node,
                span,
            );
        }
        let (body, context) = self.instantiate(value.scheme());
        let demand = if value.name == Builtin::Unknown {
            Demand::FreeVariable
        } else {
            Demand::Use
        };
        self.want_for(node, context, span, demand);
        body
    }

    fn use_of(&mut self, slot: Slot, node: Node, span: Span) -> Term {
        let (body, context) = match slot {
            Slot::Empty | Slot::Plain(INVALID) => {
                self.store.is_tainted = true;
                return INVALID;
            }
            Slot::Plain(term) => return term,
            Slot::Recursive(term, group) => {
                self.recursive_uses[group].push(node);
                return term;
            }
            Slot::Declared(signature) => self.instantiate(&signature.scheme),
            Slot::Generic(body, context) => {
                let arguments = context.iter().flat_map(|it| &it.arguments);
                let terms = Vec::from_iter(
                    arguments
                        .map(|it| self.store.import(it, &Term))
                        .chain([body]),
                );
                let mut copies = self.store.instantiate(&terms, self.level).into_iter();
                let copy = |it: &Constraint| {
                    Constraint::new(
                        &it.class,
                        copies.by_ref().take(it.arguments.len()).map(Into::into),
                    )
                };
                let context = context.iter().map(copy).collect();
                (copies.next().unwrap_or(INVALID), context)
            }
        };
        self.want_for(node, context, span, Demand::Use);
        body
    }

    pub(super) fn check(&mut self, expression: &Expression, expected: Term, reason: Reason) {
        let Expression {
            node,
            span,
            ref kind,
        } = *expression;
        self.record(node, span, expected);
        let found = match kind {
            ExpressionKind::Local(_) | ExpressionKind::Global(_) => self.infer(expression),
            ExpressionKind::Literal(literal) => {
                return self.literal(literal, node, span, expected, reason);
            }
            ExpressionKind::Apply(function, arguments) => {
                let whole = self.infer(function);
                self.apply(span, whole, arguments, |position| Reason::Argument {
                    function: function.span,
                    position,
                })
            }
            ExpressionKind::Record(record) => {
                let whole = self.instantiate(record.constructor.scheme()).0;
                self.apply(span, whole, &record.fields, |_| Reason::FieldValue)
            }
            ExpressionKind::RightSection(parts) => self.right_section(span, parts),
            ExpressionKind::Typed(inner, signature) => self.annotated(inner, signature, span),
            ExpressionKind::Update(update) => self.update(update),
            ExpressionKind::List(elements) => {
                let element = self.element_of(expected);
                for (position, each) in elements.iter().enumerate() {
                    let later = Reason::Elements(elements[0].span);
                    self.check(each, element, if position == 0 { reason } else { later });
                }
                self.store.list(element)
            }
            ExpressionKind::Comprehension(result, qualifiers) => {
                qualifiers.iter().for_each(|it| self.qualifier(it));
                let element = self.element_of(expected);
                self.check(result, element, reason);
                self.store.list(element)
            }
            ExpressionKind::Lambda(patterns, body) => {
                let result = self.parameters(span, patterns, expected, reason);
                return self.check(body, result, reason);
            }
            ExpressionKind::Let(block, body) => {
                self.block(block);
                return self.check(body, expected, reason);
            }
            ExpressionKind::Do(statements, last) => {
                return self.do_block(expression, statements, last, expected, reason);
            }
            ExpressionKind::If(parts) => {
                self.check(&parts[0], BOOL, Reason::Condition);
                let mut branches = Branches::new(expected, reason);
                return parts[1..]
                    .iter()
                    .for_each(|it| self.branch(it, &mut branches));
            }
            ExpressionKind::Case(case) => return self.case(case, Branches::new(expected, reason)),
            ExpressionKind::Invalid(inside) => {
                self.store.is_tainted = true;
                inside.iter().for_each(|it| _ = self.infer(it));
                INVALID
            }
        };
        self.expect(span, found, expected, reason);
    }

    /// The type of the elements, if that is a list, and else a new unknown.
    fn element_of(&mut self, expected: Term) -> Term {
        let element = self.fresh();
        if let Shape::Apply(..) = self.store.find(expected).1 {
            let list = self.store.list(element);
            let _ = self.store.unify(list, expected);
        }
        element
    }

    pub(super) fn literal(
        &mut self,
        literal: &Literal,
        node: Node,
        span: Span,
        expected: Term,
        reason: Reason,
    ) {
        let class = match (literal, self.store.find(expected).0) {
            (Literal::Int(_), INT | FLOAT) | (Literal::Float(_), FLOAT) => return,
            (Literal::Int(_), _) => Builtin::Num,
            (Literal::Float(_), _) => Builtin::Fractional,
            (Literal::Char(_), _) => return self.expect(span, CHAR, expected, reason),
            (Literal::String(_), _) => {
                let string = self.store.list(CHAR);
                return self.expect(span, string, expected, reason);
            }
        };
        self.want_class(node, class, expected, span, Demand::Literal(reason));
    }

    /// The type of the result.
    fn apply(
        &mut self,
        span: Span,
        whole: Term,
        arguments: &[Expression],
        reason: impl Fn(usize) -> Reason,
    ) -> Term {
        // The arguments have probably slipped then, so that their types would only mislead.
        if let Some(takes) = self.store.fewer_parameters(whole, arguments.len()) {
            let (function, given) = (self.store.export(whole), arguments.len());
            self.report(
                span,
                TypeProblem::TooManyArguments {
                    function,
                    takes,
                    given,
                },
            );
            arguments.iter().for_each(|it| _ = self.infer(it));
            return INVALID;
        }
        let mut rest = whole;
        for (takes, argument) in arguments.iter().enumerate() {
            let parameter;
            (parameter, rest) = self.split_applied(rest, whole, span, takes, arguments.len());
            self.check(argument, parameter, reason(takes));
        }
        rest
    }

    /// `rest` is what is left of the type `whole` after `takes` of the arguments that are `given`.
    pub(super) fn split_applied(
        &mut self,
        rest: Term,
        whole: Term,
        span: Span,
        takes: usize,
        given: usize,
    ) -> (Term, Term) {
        self.split_function(rest).unwrap_or_else(|| {
            let function = self.store.export(whole);
            self.report(
                span,
                TypeProblem::TooManyArguments {
                    function,
                    takes,
                    given,
                },
            );
            (INVALID, INVALID)
        })
    }

    fn right_section(&mut self, span: Span, [operator, operand]: &[Expression; 2]) -> Term {
        let whole = self.infer(operator);
        let (left, rest) = self.split_applied(whole, whole, span, 0, 2);
        let (right, result) = self.split_applied(rest, whole, span, 1, 2);
        self.check(
            operand,
            right,
            Reason::Argument {
                function: operator.span,
                position: 1,
            },
        );
        self.store.function(&[left], result)
    }

    /// It is checked for all values of the annotation's variables, and then used at some.
    fn annotated(
        &mut self,
        inner: &Expression,
        Signature { written, scheme }: &Signature,
        span: Span,
    ) -> Term {
        let reason = Reason::Annotation(written.span);
        if scheme.variables.is_empty() && scheme.context.is_empty() {
            let body = self.instantiate(scheme).0;
            self.check(inner, body, reason);
            return body;
        }
        let mut whole = INVALID;
        let (variables, given) = self.against(scheme, written.span, |it, body| {
            whole = body;
            it.check(inner, body, reason);
        });
        variables
            .iter()
            .for_each(|&it| self.store.set(it, Shape::Unknown { level: self.level }));
        variables
            .iter()
            .for_each(|it| _ = self.store.names.remove(it));
        let context = self.specialise(scheme, &variables).1;
        for (given, wanted) in given.zip(self.want(context, span, Demand::Annotation)) {
            self.dictionaries.evidence[given as usize] = Evidence::Same(wanted);
        }
        whole
    }

    fn update(&mut self, Update { record, fields, .. }: &Update) -> Term {
        let whole = self.infer(record);
        for (label, value) in fields {
            let selector = self.instantiate(label.scheme()).0;
            let (of, field) = self.split_function(selector).unwrap_or((INVALID, INVALID));
            self.expect(record.span, whole, of, Reason::Updated);
            self.check(value, field, Reason::FieldValue);
        }
        whole
    }

    /// Checks the patterns of a rule or a lambda, and returns the type of its body.
    pub(super) fn parameters(
        &mut self,
        span: Span,
        patterns: &[Pattern],
        expected: Term,
        reason: Reason,
    ) -> Term {
        let mut rest = expected;
        for pattern in patterns {
            let parameter;
            (parameter, rest) = self.split_function(rest).unwrap_or_else(|| {
                let expected = self.store.export(expected);
                self.report(
                    span,
                    TypeProblem::TooManyPatterns {
                        expected,
                        given: patterns.len(),
                        reason,
                    },
                );
                (INVALID, INVALID)
            });
            self.pattern(pattern, parameter, reason);
        }
        rest
    }

    fn branch(&mut self, expression: &Expression, branches: &mut Branches) {
        let is_open = matches!(self.store.find(branches.expected).1, Shape::Unknown { .. });
        self.check(expression, branches.expected, branches.reason);
        if is_open && !matches!(branches.reason, Reason::Branches(_)) {
            branches.reason = Reason::Branches(expression.span);
        }
    }

    pub(super) fn right_side(
        &mut self,
        RightSide { locals, body }: &RightSide,
        branches: &mut Branches,
    ) {
        self.block(locals);
        match body {
            Body::Plain(result) => self.branch(result, branches),
            Body::Guarded(guards) => guards.iter().for_each(|(guard, result)| {
                self.check(guard, BOOL, Reason::Guard);
                self.branch(result, branches);
            }),
        }
    }

    fn case(&mut self, case: &Case, mut branches: Branches) {
        let matched = self.infer(&case.scrutinee);
        for alternative in &case.alternatives {
            self.pattern(
                &alternative.patterns[0],
                matched,
                Reason::Scrutinee(case.scrutinee.span),
            );
            self.right_side(&alternative.right, &mut branches);
        }
    }

    fn qualifier(&mut self, qualifier: &Statement) {
        match qualifier {
            Statement::Expression(guard) => self.check(guard, BOOL, Reason::Guard),
            Statement::Let(block) => self.block(block),
            Statement::Bind(pattern, source) => {
                let element = self.fresh();
                let list = self.store.list(element);
                self.check(source, list, Reason::Generator);
                self.pattern(pattern, element, Reason::Scrutinee(source.span));
            }
        }
    }

    fn do_block(
        &mut self,
        whole: &Expression,
        statements: &[Statement],
        last: &Expression,
        expected: Term,
        mut reason: Reason,
    ) {
        let first = statements.iter().find_map(|statement| match statement {
            Statement::Expression(action) | Statement::Bind(_, action) => Some(action.span),
            Statement::Let(_) => None,
        });
        let (monad, result) = (self.fresh(), self.fresh());
        if let Some(first) = first {
            let was_open = matches!(self.store.find(expected).1, Shape::Unknown { .. });
            let action = self.store.apply(monad, result);
            self.expect(whole.span, action, expected, reason);
            self.want_class(whole.node, Builtin::Monad, monad, whole.span, Demand::Do);
            reason = if was_open {
                Reason::Statements(first)
            } else {
                reason
            };
        }
        for statement in statements {
            let (pattern, action) = match statement {
                Statement::Let(block) => {
                    self.block(block);
                    continue;
                }
                Statement::Expression(action) => (None, action),
                Statement::Bind(pattern, action) => (Some(pattern), action),
            };
            let value = self.fresh();
            let of_action = self.store.apply(monad, value);
            self.check(
                action,
                of_action,
                Reason::Statements(first.unwrap_or_default()),
            );
            if let Some(pattern) = pattern {
                self.pattern(pattern, value, Reason::Scrutinee(action.span));
                if pattern.can_fail() {
                    self.want_class(
                        pattern.node,
                        Builtin::MonadFail,
                        monad,
                        pattern.span,
                        Demand::FailingPattern,
                    );
                }
            }
        }
        self.check(last, expected, reason);
    }
}
