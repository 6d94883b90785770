//! Rules and the alternatives of cases: their right sides, and the [tree](crate::matching) around those.

use std::rc::Rc;

use sprite_check::interface::DataType;
use sprite_check::tree::{self, Body, ExpressionKind, RightSide, Rule};
use sprite_check::types::{Constraint, Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Literal;
use sprite_formats::mangling::Local;
use sprite_source::Span;

use super::Desugarer;
use super::dictionaries::implementation;
use crate::core::{Case, Expression, Pattern, Variable};
use crate::matching::{Matcher, Shape, Test, Tree};

/// A larger body that the tree reaches in several ways becomes a function.
const LARGEST_COPIED: usize = 40;

pub struct Alternative {
    shapes: Rc<[Shape]>,
    /// Those of the shapes that the body may use.
    variables: Vec<Variable>,
    body: Expression,
    falls_through: bool,
}

impl Alternative {
    pub fn new(shapes: Rc<[Shape]>, variables: Vec<Variable>, body: Expression) -> Self {
        Self {
            shapes,
            variables,
            body,
            falls_through: false,
        }
    }

    /// `_ -> body`
    pub fn otherwise(body: Expression) -> Self {
        Self::new(Rc::new([Shape::default()]), Vec::new(), body)
    }
}

/// What is needed to make an expression of a tree.
struct Leaves<'a> {
    alternatives: Vec<Alternative>,
    /// How often each is still to be reached.
    uses: Vec<usize>,
    /// Whether each one's body is a call, which takes what is to follow its guards as its last argument.
    is_call: Vec<bool>,
    is_flexible: bool,
    result: &'a Type,
    span: Span,
}

fn is_always_true(guard: &tree::Expression) -> bool {
    matches!(&guard.kind, ExpressionKind::Global(it) if it.name == Builtin::Otherwise || it.name == Builtin::True)
}

impl Desugarer<'_> {
    /// `constrain` gets what is inside the `where`.
    pub(super) fn right_side(
        &mut self,
        right: &RightSide,
        span: Span,
        constrain: impl FnOnce(&mut Self, Expression) -> Expression,
    ) -> Expression {
        self.within(&right.locals, |it| {
            let body = match &right.body {
                Body::Plain(body) => it.expression(body),
                Body::Guarded(guards) => {
                    let parts = Vec::from_iter(guards.iter().map(|(guard, result)| {
                        (
                            it.expression(guard),
                            it.expression(result),
                            it.place(guard.span),
                        )
                    }));
                    let before = |rest, (guard, result, span)| {
                        Expression::conditional(guard, result, rest, span)
                    };
                    parts.into_iter().rfold(Expression::failed(span), before)
                }
            };
            constrain(it, body)
        })
    }

    /// One without guards, whose patterns neither repeat a variable nor call a function.
    pub(super) fn plain_alternative(
        &mut self,
        patterns: &[tree::Pattern],
        body: impl FnOnce(&mut Self) -> Expression,
    ) -> Alternative {
        let (shapes, mut left) = self.shapes(patterns);
        let lazy = self.lazy_bindings(&mut left);
        Alternative::new(
            shapes,
            left.variables,
            Expression::Let(lazy, Box::new(body(self))),
        )
    }

    /// `result` is the type of their right sides.
    pub(super) fn rules(
        &mut self,
        columns: &[Variable],
        rules: &[Rule],
        is_flexible: bool,
        result: &Type,
        span: Span,
    ) -> Expression {
        let alternative = |rule: &Rule| {
            let (span, (shapes, mut left)) = (self.place(rule.span), self.shapes(&rule.patterns));
            let lazy = self.lazy_bindings(&mut left);
            let body = self.right_side(&rule.right, span, |it, body| {
                it.constrained(&left, body, span)
            });
            let body = Self::with_free_variables(&left, Expression::Let(lazy, Box::new(body)));
            let falls_through = !is_flexible
                && matches!(&rule.right.body, Body::Guarded(guards) if !guards.iter().any(|it| is_always_true(&it.0)));
            Alternative {
                shapes,
                variables: left.variables,
                body,
                falls_through,
            }
        };
        let alternatives = rules.iter().map(alternative).collect();
        self.matching(columns, alternatives, is_flexible, result, span)
    }

    pub(super) fn matching(
        &mut self,
        columns: &[Variable],
        mut alternatives: Vec<Alternative>,
        is_flexible: bool,
        result: &Type,
        span: Span,
    ) -> Expression {
        let falls_through =
            (!is_flexible).then(|| alternatives.iter().map(|it| it.falls_through).collect());
        let mut matcher = Matcher {
            fresh: &mut || self.fresh(Type::Invalid),
            falls_through,
            uses: Vec::new(),
            size: 0,
        };
        let tree = matcher.tree(
            columns,
            &Vec::from_iter(alternatives.iter().map(|it| &*it.shapes)),
        );
        let uses = matcher.uses;
        let Some(tree) = tree else {
            self.too_large.get_or_insert(span);
            return Expression::failed(span);
        };
        let mut is_call = Vec::new();
        for (alternative, &uses) in alternatives.iter_mut().zip(&uses) {
            is_call.push(uses > 1 && alternative.body.is_larger_than(LARGEST_COPIED));
            if is_call.last() == Some(&true) {
                self.make_function(alternative, result, span);
            }
        }
        self.of_tree(
            tree,
            &mut Leaves {
                alternatives,
                uses,
                is_call,
                is_flexible,
                result,
                span,
            },
        )
    }

    fn make_function(&mut self, alternative: &mut Alternative, result: &Type, span: Span) {
        let (mut body, mut parameters) = (
            std::mem::replace(&mut alternative.body, Expression::failed(span)),
            alternative.variables.clone(),
        );
        let arguments = parameters
            .iter()
            .map(|&it| Expression::Variable(it))
            .collect();
        if alternative.falls_through {
            let otherwise = self.fresh(result.clone());
            *body.after_guards() = Expression::Variable(otherwise);
            parameters.push(otherwise);
        }
        alternative.body = self
            .anonymous(Local::Alternative, parameters, body, result, span)
            .applied(arguments, span);
    }

    fn of_tree(&mut self, tree: Tree, leaves: &mut Leaves) -> Expression {
        let span = leaves.span;
        match tree {
            Tree::Choice(trees) => Expression::Choice(
                trees
                    .into_iter()
                    .map(|it| self.of_tree(it, leaves))
                    .collect(),
            ),
            Tree::Row {
                position,
                aliases,
                otherwise,
            } => {
                let otherwise = otherwise.map(|it| self.of_tree(*it, leaves));
                let alternative = &mut leaves.alternatives[position];
                leaves.uses[position] -= 1;
                let mut body = match leaves.uses[position] {
                    0 => std::mem::replace(&mut alternative.body, Expression::List(Vec::new())),
                    _ => alternative.body.clone(),
                };
                match otherwise {
                    _ if leaves.is_call[position] && alternative.falls_through => {
                        body =
                            body.applied(vec![otherwise.unwrap_or(Expression::failed(span))], span);
                    }
                    Some(otherwise) => *body.after_guards() = otherwise,
                    None => {}
                }
                Expression::Alias(aliases, Box::new(body))
            }
            Tree::Case {
                variable,
                branches,
                otherwise,
            } => {
                let branches = Vec::from_iter(
                    branches
                        .into_iter()
                        .map(|(test, fields, tree)| (test, fields, self.of_tree(tree, leaves))),
                );
                let otherwise = otherwise.map(|it| self.of_tree(*it, leaves));
                if !leaves.is_flexible && !matches!(branches[0].0, Test::Constructor(..)) {
                    let before = |rest, (test, _, body)| {
                        Expression::conditional(
                            self.comparison(variable, test, span),
                            body,
                            rest,
                            span,
                        )
                    };
                    return branches
                        .into_iter()
                        .rfold(otherwise.unwrap_or(Expression::failed(span)), before);
                }
                self.case(variable, branches, otherwise, leaves)
            }
        }
    }

    /// A `case` asks whether a value equals a literal, since FlatCurry has no branch for all others.
    fn comparison(&mut self, variable: Variable, test: Test, span: Span) -> Expression {
        let value = Expression::Variable(variable);
        let literal = match test {
            Test::Literal(literal) => literal,
            Test::String(text) => {
                return self.prelude(
                    Builtin::EqualStrings,
                    0..0,
                    vec![value, Expression::String(text)],
                    span,
                );
            }
            Test::Constructor(..) => unreachable!("one column has one type"),
        };
        let of = match literal {
            Literal::Int(_) => Builtin::Int,
            Literal::Float(_) => Builtin::Float,
            Literal::Char(_) => Builtin::Char,
        };
        let (world, wanted) = (
            &self.checked.world,
            Constraint::new(Global::of(Builtin::Eq), [Type::of(of)]),
        );
        let method = world
            .class(&wanted.class)
            .and_then(|it| it.methods.iter().find(|it| it.name == Builtin::Equal));
        let instance = world
            .instances_at(&wanted.class, Some(Global::of(of)))
            .pop();
        let equal = instance
            .zip(method)
            .map(|(instance, method)| implementation(instance, method, Vec::new(), span));
        equal
            .unwrap_or(Expression::failed(span))
            .applied(vec![value, Expression::Literal(literal)], span)
    }

    /// The constructors that have no branch of their own share `otherwise`.
    fn case(
        &mut self,
        variable: Variable,
        tested: Vec<(Test, Vec<Variable>, Expression)>,
        otherwise: Option<Expression>,
        leaves: &Leaves,
    ) -> Expression {
        let pattern = |data: &DataType, position: usize, fields| {
            Pattern::Constructor(data.constructors[position].name.name().clone(), fields)
        };
        let (mut branches, mut shared, mut others) = (Vec::new(), Vec::new(), None);
        for (test, fields, body) in tested {
            branches.push(match test {
                Test::Constructor(data, position) => {
                    if otherwise.is_some() {
                        others
                            .get_or_insert_with(|| {
                                (data.clone(), vec![true; data.constructors.len()])
                            })
                            .1[position] = false;
                    }
                    (pattern(&data, position, fields), body)
                }
                Test::Literal(literal) => (Pattern::Literal(literal), body),
                Test::String(_) => unreachable!("only a rigid case compares strings"),
            });
        }
        if let Some(((data, is_lacking), mut body)) = others.zip(otherwise) {
            let lacking = Vec::from_iter((0..is_lacking.len()).filter(|&it| is_lacking[it]));
            if lacking.len() > 1 && body.is_larger_than(3) {
                let name = self.fresh(leaves.result.clone());
                shared.push((
                    name,
                    std::mem::replace(&mut body, Expression::Variable(name)),
                ));
            }
            for (&position, body) in lacking.iter().zip(std::iter::repeat_n(body, lacking.len())) {
                let fields = data.constructors[position]
                    .fields
                    .iter()
                    .map(|_| self.fresh(Type::Invalid))
                    .collect();
                branches.push((pattern(&data, position, fields), body));
            }
        }
        let (is_flexible, scrutinee, span) = (
            leaves.is_flexible,
            Expression::Variable(variable),
            leaves.span,
        );
        Expression::Let(
            shared,
            Box::new(Expression::Case(Box::new(Case {
                is_flexible,
                scrutinee,
                branches,
                span,
            }))),
        )
    }

    /// `body` matches the variable `column`, which stands for the scrutinee.
    pub(super) fn with_scrutinee(
        &mut self,
        column: Variable,
        scrutinee: Expression,
        body: Expression,
    ) -> Expression {
        match scrutinee {
            Expression::Variable(variable) => {
                Expression::Alias(vec![(column, variable)], Box::new(body))
            }
            _ => Expression::bound(column, scrutinee, body),
        }
    }
}
