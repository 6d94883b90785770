//! Takes the sugar out of patterns. What matching cannot do is left for the right side:
//!
//! ```text
//! f x x         = e          f x y = cond (x =:= y) e
//! f (_ ++ [x])  = e          f y   = let x free in cond (_ ++ [x] =:<= y) e
//! f ~(x, _)     = e          f y   = let (x, _) = y in e
//! ```

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_check::Dictionary;
use sprite_check::interface::{Value, ValueKind};
use sprite_check::tree::{LocalId, Pattern, PatternKind};
use sprite_check::types::{Constraint, Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Literal;
use sprite_source::Span;
use sprite_syntax::tree as syntax;

use super::Desugarer;
use super::dictionaries::instance_dictionary;
use super::expressions::plain_literal;
use crate::core::{Expression, Head, Variable, name_of};
use crate::matching::{Shape, Test};

/// What some patterns leave to do once their shapes have matched.
#[derive(Default)]
pub struct Left<'a> {
    /// Those that the shapes bind.
    pub variables: Vec<Variable>,
    /// Each with the variable that stands for it.
    pub lazy: Vec<(Variable, &'a Pattern)>,
    calls: Vec<(Variable, &'a Pattern)>,
    /// The variables of functional patterns, which are free, and the dictionary of `Data` for each.
    free: Vec<LocalId>,
    data: FxHashMap<LocalId, Dictionary>,
    /// Their occurrences outside those.
    shared: Vec<(Variable, LocalId)>,
    repeated: Vec<(Variable, LocalId, Dictionary)>,
}

fn built_in(name: &str, fields: Vec<Shape>) -> Shape {
    constructor(&Value::built_in(name).expect("it is built in"), fields)
}

fn constructor(value: &Value, fields: Vec<Shape>) -> Shape {
    let ValueKind::Constructor(data, position) = &value.kind else {
        unreachable!("it is a constructor")
    };
    Shape {
        test: Some(Test::Constructor(data.clone(), *position)),
        fields,
        ..Shape::default()
    }
}

fn literal(literal: Literal) -> Shape {
    Shape {
        test: Some(Test::Literal(literal)),
        ..Shape::default()
    }
}

fn string(text: Arc<[u32]>) -> Shape {
    let from = |start, shape| Shape {
        text: Some((text.clone(), start)),
        ..shape
    };
    let before = |tail, (start, &code): (usize, &u32)| {
        from(
            start,
            built_in(":", vec![literal(Literal::Char(code)), tail]),
        )
    };
    text.iter()
        .enumerate()
        .rfold(from(text.len(), built_in("[]", Vec::new())), before)
}

impl Desugarer<'_> {
    pub(super) fn shapes<'p>(&mut self, patterns: &'p [Pattern]) -> (Rc<[Shape]>, Left<'p>) {
        let mut left = Left::default();
        let mut pending = Vec::from_iter(patterns.iter().rev());
        while let Some(next) = pending.pop() {
            let PatternKind::Call(..) = next.kind else {
                pending.extend(next.children().iter().rev());
                continue;
            };
            next.each(&mut |part| {
                if let PatternKind::Variable(id) | PatternKind::Repeated(id) = part.kind
                    && left
                        .data
                        .insert(id, self.checked.typing.arguments(part.node).start)
                        .is_none()
                {
                    left.free.push(id);
                }
            });
        }
        (
            patterns
                .iter()
                .map(|it| self.shape(it, &mut left))
                .collect(),
            left,
        )
    }

    pub(super) fn shape<'p>(&mut self, pattern: &'p Pattern, left: &mut Left<'p>) -> Shape {
        let of = self.type_at(pattern.node);
        let variable = match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Invalid(_) => return Shape::default(),
            PatternKind::Literal(syntax::Literal::String(text)) => return string(text[..].into()),
            PatternKind::Literal(other) => {
                return plain_literal(other, of).map(literal).unwrap_or_default();
            }
            PatternKind::Constructor(it) => {
                return constructor(
                    &it.constructor,
                    it.fields.iter().map(|it| self.shape(it, left)).collect(),
                );
            }
            PatternKind::List(elements) => {
                let elements = Vec::from_iter(elements.iter().map(|it| self.shape(it, left)));
                return elements
                    .into_iter()
                    .rfold(built_in("[]", Vec::new()), |tail, head| {
                        built_in(":", vec![head, tail])
                    });
            }
            PatternKind::As(both) => {
                let [name, mut shape] = both.each_ref().map(|it| self.shape(it, left));
                shape.variables.extend(name.variables);
                return shape;
            }
            PatternKind::Lazy(inner)
                if matches!(inner.kind, PatternKind::Variable(_) | PatternKind::Wildcard) =>
            {
                return self.shape(inner, left);
            }
            PatternKind::Variable(id) if !left.data.contains_key(id) => id.0,
            kind => {
                let new = self.fresh(of.clone());
                match kind {
                    PatternKind::Variable(id) | PatternKind::Repeated(id)
                        if left.data.contains_key(id) =>
                    {
                        left.shared.push((new, *id))
                    }
                    PatternKind::Repeated(id) => left.repeated.push((
                        new,
                        *id,
                        self.checked.typing.arguments(pattern.node).start,
                    )),
                    PatternKind::Lazy(inner) => left.lazy.push((new, inner)),
                    _ => left.calls.push((new, pattern)),
                }
                new
            }
        };
        left.variables.push(variable);
        Shape {
            variables: vec![variable],
            ..Shape::default()
        }
    }

    /// Binds around a right side what the shapes did not. A lazy pattern may repeat a variable, so this
    /// comes before [`Self::constrained`].
    pub(super) fn lazy_bindings(&mut self, left: &mut Left) -> Vec<(Variable, Expression)> {
        let mut bindings = Vec::new();
        for (variable, pattern) in std::mem::take(&mut left.lazy) {
            self.select_variables(pattern, variable, &mut bindings, left);
        }
        bindings
    }

    pub(super) fn with_free_variables(left: &Left, body: Expression) -> Expression {
        left.free
            .iter()
            .rfold(body, |body, it| Expression::Free(it.0, Box::new(body)))
    }

    /// The body, if the functional patterns match and the repeated variables are equal.
    pub(super) fn constrained(&mut self, left: &Left, body: Expression, span: Span) -> Expression {
        let equal = |&(new, id, data): &(Variable, LocalId, Dictionary)| {
            self.prelude(
                Builtin::Unify,
                data..data + 1,
                vec![Expression::Variable(id.0), Expression::Variable(new)],
                span,
            )
        };
        let equations = Vec::from_iter(left.repeated.iter().map(equal));
        let (mut pairs, mut inner) = (Vec::new(), Vec::new());
        for &(variable, pattern) in &left.calls {
            let data = self.checked.typing.arguments(pattern.node).start;
            pairs.push([
                self.dictionary(data, span),
                self.as_expression(pattern, &mut inner),
                Expression::Variable(variable),
            ]);
        }
        for &(variable, id) in &left.shared {
            pairs.push([
                self.dictionary(left.data[&id], span),
                Expression::Variable(id.0),
                Expression::Variable(variable),
            ]);
        }
        let whole = (!pairs.is_empty()).then(|| matches(self.as_one(pairs, span), span));
        let body = self.provided(equations, body, span);
        self.provided(whole.into_iter().chain(inner).collect(), body, span)
    }

    fn provided(
        &mut self,
        constraints: Vec<Expression>,
        body: Expression,
        span: Span,
    ) -> Expression {
        let both = |rest, first| self.prelude(Builtin::Conjunction, 0..0, vec![first, rest], span);
        match constraints.into_iter().rev().reduce(both) {
            Some(all) => self.prelude(Builtin::Cond, 0..0, vec![all, body], span),
            None => body,
        }
    }

    /// Each has a dictionary of `Data`, a pattern and a value. They are matched as one tuple, so that a
    /// variable that several have is unified. Tuples nest where there is no instance for so many.
    fn as_one(&mut self, mut parts: Vec<[Expression; 3]>, span: Span) -> [Expression; 3] {
        let instance = |size| {
            let found = self
                .checked
                .world
                .instances_at(Global::of(Builtin::Data), Some(&Global::tuple(size)));
            found.into_iter().find(|it| {
                it.head
                    == Constraint::new(&it.head.class, [Type::generic(&Global::tuple(size), size)])
            })
        };
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let instance = instance(parts.len()).or_else(|| instance(2));
        if let Some(size) = instance
            .map(|it| it.context.len())
            .filter(|&it| it > 1 && it < parts.len())
        {
            let later = parts.split_off(size - 1);
            parts.push(self.as_one(later, span));
        }
        let (tuple, mut columns) = (Global::tuple(parts.len()), [const { Vec::new() }; 3]);
        parts.into_iter().for_each(|part| {
            columns
                .iter_mut()
                .zip(part)
                .for_each(|(column, it)| column.push(it))
        });
        let [dictionaries, patterns, values] = columns;
        let dictionary = instance.map_or(Expression::failed(span), |it| {
            instance_dictionary(it, dictionaries, span)
        });
        [
            dictionary,
            Expression::constructor(&tuple, patterns, span),
            Expression::constructor(&tuple, values, span),
        ]
    }

    /// An `@` inside a functional pattern adds a constraint to `inner`.
    fn as_expression(&mut self, pattern: &Pattern, inner: &mut Vec<Expression>) -> Expression {
        let (span, dictionaries) = (
            self.place(pattern.span),
            self.checked.typing.arguments(pattern.node),
        );
        let mut parts = |it: &mut Self| {
            Vec::from_iter(
                pattern
                    .children()
                    .iter()
                    .map(|part| it.as_expression(part, inner)),
            )
        };
        match &pattern.kind {
            PatternKind::Variable(id) | PatternKind::Repeated(id) => Expression::Variable(id.0),
            PatternKind::Literal(literal) => self.literal(literal, pattern.node, span),
            PatternKind::Constructor(it) => {
                Expression::constructor(&it.constructor.name, parts(self), span)
            }
            PatternKind::List(_) => Expression::List(parts(self)),
            PatternKind::Call(function, _) => self
                .global(function, dictionaries.start + 1..dictionaries.end, span)
                .applied(parts(self), span),
            PatternKind::As(both) => {
                let (start, data) = (
                    inner.len(),
                    self.checked.typing.arguments(both[0].node).start,
                );
                let [name, shape] = both.each_ref().map(|it| self.as_expression(it, inner));
                inner.insert(
                    start,
                    matches([self.dictionary(data, span), shape, name.clone()], span),
                );
                name
            }
            _ => self.prelude(Builtin::Unknown, dictionaries, Vec::new(), span),
        }
    }
}

fn matches(arguments: [Expression; 3], span: Span) -> Expression {
    Expression::Apply(
        Head::Function(name_of(Builtin::Match), 3),
        arguments.into(),
        span,
    )
}
