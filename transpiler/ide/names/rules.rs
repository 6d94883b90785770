//! The names in rules, patterns and expressions.

use rustc_hash::FxHashMap;
use sprite_check::{Left, bound_names, left_side};
use sprite_source::Span;
use sprite_syntax::tree::{
    Body, Declaration, DeclarationKind, Expression, ExpressionKind, Name, Pattern, PatternKind,
    RightSide, Statement, Text, Word,
};

use super::declarations::Variables;
use super::walker::Walker;
use super::{Role, Target};

/// The variables of patterns that stand together. One may occur several times.
struct Bound {
    binders: FxHashMap<Text, usize>,
    scope: Span,
}

impl Bound {
    fn new(scope: Span) -> Self {
        let binders = FxHashMap::default();
        Self { binders, scope }
    }
}

fn end_of(right: &RightSide) -> u32 {
    let last = match &right.body {
        Body::Plain(body) => Some(body),
        Body::Guarded(guards) => guards.last().map(|it| &it.1),
    };
    let local = right.locals.last().map(|it| it.span);
    local.or(last.map(|it| it.span)).unwrap_or_default().end
}

impl Walker<'_> {
    /// An equation that is not local. Returns the function that it is a rule of.
    pub fn equation(
        &mut self,
        span: Span,
        left: &Pattern,
        right: &RightSide,
        is_constructor: &dyn Fn(&Name) -> bool,
    ) -> Option<Word> {
        let (function, patterns) = match left_side(left, is_constructor) {
            Left::Rule(function, patterns) => (Some(function), patterns),
            _ => (None, vec![left]),
        };
        self.rule(span, patterns, right);
        function
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let mark = self.locals.mark();
        inside(self);
        self.locals.restore(mark);
    }

    fn reveal(&mut self, bound: &Bound) {
        for (name, &binder) in &bound.binders {
            self.locals.insert(name.clone(), binder);
        }
    }

    /// Leaves their variables in scope.
    fn bind<'p>(&mut self, patterns: impl IntoIterator<Item = &'p Pattern>, scope: Span) {
        let mut bound = Bound::new(scope);
        (patterns.into_iter()).for_each(|it| self.pattern(it, &mut bound));
        self.reveal(&bound);
    }

    fn rule(&mut self, span: Span, patterns: Vec<&Pattern>, right: &RightSide) {
        self.scoped(|walker| {
            walker.bind(patterns, span);
            walker.block(&right.locals, span);
            match &right.body {
                Body::Plain(body) => walker.expression(body),
                Body::Guarded(guards) => walker.all(guards.iter().flat_map(|it| [&it.0, &it.1])),
            }
        });
    }

    /// Leaves what it binds in scope.
    fn block(&mut self, declarations: &[Declaration], scope: Span) {
        let mut bound = Bound::new(scope);
        let defined = bound_names(declarations, &|it| self.is_constructor(it));
        let signed = declarations.iter().flat_map(|it| match &it.kind {
            DeclarationKind::Signature(words, _) => &words[..],
            _ => &[],
        });
        (defined.iter().chain(signed)).for_each(|it| _ = self.binder_in(&mut bound, it));
        self.reveal(&bound);
        for Declaration { span, kind } in declarations {
            let (words, role) = match kind {
                DeclarationKind::Signature(words, written) => {
                    self.qualified_type(written, &mut Variables::of(*span));
                    (words.clone(), Role::Declaration)
                }
                DeclarationKind::Fixity(_, words) => (words.clone(), Role::Declaration),
                DeclarationKind::Free(words) | DeclarationKind::External(words) => {
                    (words.clone(), Role::Definition)
                }
                DeclarationKind::Equation(left, right) => {
                    let (function, patterns) = match left_side(left, &|it| self.is_constructor(it))
                    {
                        Left::Rule(function, patterns) => (vec![function], patterns),
                        _ => {
                            self.pattern(left, &mut bound);
                            (Vec::new(), Vec::new())
                        }
                    };
                    self.rule(*span, patterns, right);
                    (function, Role::Definition)
                }
                _ => continue,
            };
            for word in &words {
                let local = bound.binders.get(&word.text).copied();
                self.note_word(word, local.map(Target::Local), role);
            }
        }
    }

    fn binder_in(&mut self, bound: &mut Bound, word: &Word) -> usize {
        let entry = bound.binders.entry(word.text.clone());
        *entry.or_insert_with(|| self.new_binder(word, false, bound.scope))
    }

    fn variable(&mut self, word: &Word, bound: &mut Bound) {
        let binder = self.binder_in(bound, word);
        self.note_word(word, Some(Target::Local(binder)), Role::Definition);
    }

    fn pattern(&mut self, pattern: &Pattern, bound: &mut Bound) {
        let inner = match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::Negative(_) => return,
            PatternKind::Apply(name, arguments) => {
                match name.as_word() {
                    _ if self.is_constructor(name) => self.use_global(name),
                    Some(word) if arguments.is_empty() => self.variable(&word, bound),
                    _ => self.use_value(name),
                }
                arguments.iter().collect()
            }
            PatternKind::Curried(first, more) => [&**first].into_iter().chain(more).collect(),
            PatternKind::Operators(first, rest) => {
                rest.iter().for_each(|it| self.use_value(&it.0));
                let rest = rest.iter().map(|it| &it.1);
                [&**first].into_iter().chain(rest).collect()
            }
            PatternKind::Record(constructor, fields) => {
                self.use_global(constructor);
                fields.iter().for_each(|it| self.use_global(&it.0));
                fields.iter().map(|it| &it.1).collect()
            }
            PatternKind::Tuple(parts) | PatternKind::List(parts) => parts.iter().collect(),
            PatternKind::Parenthesised(inner) | PatternKind::Lazy(inner) => vec![&**inner],
            PatternKind::As(word, inner) => {
                self.variable(word, bound);
                vec![&**inner]
            }
        };
        inner.into_iter().for_each(|it| self.pattern(it, bound));
    }

    fn all<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression>) {
        expressions.into_iter().for_each(|it| self.expression(it));
    }

    fn expression(&mut self, &Expression { span, ref kind }: &Expression) {
        use ExpressionKind as Kind;
        match kind {
            Kind::Literal(_) | Kind::Wildcard | Kind::Invalid => {}
            Kind::Name(name) => self.use_value(name),
            Kind::Apply(function, arguments) => {
                self.all([&**function].into_iter().chain(arguments))
            }
            Kind::Operators(first, rest) => {
                rest.iter().for_each(|it| self.use_value(&it.0));
                self.all([&**first].into_iter().chain(rest.iter().map(|it| &it.1)));
            }
            Kind::Negate(inner) | Kind::Parenthesised(inner) => self.expression(inner),
            Kind::LeftSection(operand, operator) | Kind::RightSection(operator, operand) => {
                self.use_value(operator);
                self.expression(operand);
            }
            Kind::Typed(inner, written) => {
                self.expression(inner);
                self.qualified_type(written, &mut Variables::of(span));
            }
            Kind::Record(head, fields) => {
                fields.iter().for_each(|it| self.use_global(&it.0));
                self.all([&**head].into_iter().chain(fields.iter().map(|it| &it.1)));
            }
            Kind::Tuple(parts) | Kind::List(parts) => self.all(parts),
            Kind::If(parts) => self.all(&**parts),
            Kind::Range(range) => {
                self.all(
                    [&range.from]
                        .into_iter()
                        .chain(&range.then)
                        .chain(&range.to),
                );
            }
            Kind::Comprehension(last, statements) | Kind::Do(statements, last) => {
                self.scoped(|walker| {
                    let is_seen_before = matches!(kind, Kind::Comprehension(..));
                    walker.statements(statements, span, is_seen_before);
                    walker.expression(last);
                });
            }
            Kind::Lambda(patterns, body) => self.scoped(|walker| {
                walker.bind(patterns, span);
                walker.expression(body);
            }),
            Kind::Let(declarations, body) => self.scoped(|walker| {
                walker.block(declarations, span);
                walker.expression(body);
            }),
            Kind::Case(case) => {
                self.expression(&case.scrutinee);
                for (pattern, right) in &case.alternatives {
                    let (start, end) = (pattern.span.start, end_of(right));
                    self.rule(Span { start, end }, vec![pattern], right);
                }
            }
        }
    }

    /// Leaves what they bind in scope. That reaches to the end of `whole`, and for a comprehension back
    /// to its start.
    fn statements(&mut self, statements: &[Statement], whole: Span, is_seen_before: bool) {
        let from = |start| match is_seen_before {
            true => whole,
            false => Span { start, ..whole },
        };
        for statement in statements {
            match statement {
                Statement::Expression(expression) => self.expression(expression),
                Statement::Bind(pattern, value) => {
                    self.expression(value);
                    self.bind([pattern], from(value.span.end + 1));
                }
                Statement::Let(declarations) => {
                    let first = declarations.first().map_or(whole, |it| it.span);
                    self.block(declarations, from(first.start));
                }
                Statement::Invalid(_) => {}
            }
        }
    }
}
