//! One walk over rules and expressions, which keeps track of the local names in scope.

use rustc_hash::FxHashSet;
use sprite_source::Span;
use sprite_syntax::tree::{Text, Word};

use super::coverage::{always_holds, coverage};
use super::overlap::surprising_overlap;
use super::{Concern, Role, Warner};
use crate::interface::ValueKind;
use crate::options::Warning;
use crate::tree::{
    Binding, Block, Body, Construction, Expression, ExpressionKind, Function, Local, LocalId,
    Pattern, PatternKind, RightSide, Rule, Statement, Target,
};

fn role(local: &Local) -> Role {
    local.arity.map_or(Role::Variable, |_| Role::Function)
}

impl<'a> Warner<'a> {
    pub(super) fn function(&mut self, function: &'a Function) {
        let Function { name, rules, .. } = function;
        for pair in rules.windows(2).filter(|it| it[1].is_apart) {
            let (function, previous) = (name.text.clone(), pair[0].span);
            self.report(pair[1].span, Concern::DisjoinedRule { function, previous });
        }
        self.rules(rules, name.span, Some(&name.text), true);
    }

    /// Those of a function, or the alternatives of a `case` or an `fcase`.
    fn rules(&mut self, rules: &'a [Rule], span: Span, function: Option<&Text>, is_flexible: bool) {
        for rule in rules {
            self.scoped(|warner| {
                rule.patterns.iter().for_each(|it| warner.pattern(it));
                warner.right_side(&rule.right);
            });
        }
        // Such a variable matches more than it was meant to, which needs no second warning.
        let mut is_explained = false;
        for pattern in rules.iter().flat_map(|it| &it.patterns) {
            pattern.each(&mut |it| is_explained |= self.check_variable(it));
        }
        if rules.is_empty()
            || !(self.wants(Warning::IncompletePatterns) || self.wants(Warning::Overlapping))
        {
            return;
        }
        let found = coverage(rules);
        if !found.unmatched.is_empty() {
            let (function, examples) = (function.cloned(), found.unmatched);
            self.report(span, Concern::Incomplete { function, examples });
        }
        if is_explained {
            return;
        }
        if !is_flexible {
            let matches_all =
                |it: &&Rule| !it.patterns[0].can_fail() && matches!(it.right.body, Body::Plain(_));
            let first = rules.iter().find(matches_all).map(|it| it.span);
            for span in found.unreachable.into_iter().map(|it| rules[it].span) {
                self.report(
                    span,
                    Concern::Unreachable(first.filter(|it| it.start < span.start)),
                );
            }
        } else if let Some(first) = found.overlap {
            let (positions, example) = surprising_overlap(rules, &self.checked.typing).unzip();
            let (function, rules) = (
                function.cloned(),
                positions.unwrap_or(first).map(|it| rules[it].span),
            );
            self.report(
                span,
                Concern::Overlapping {
                    function,
                    rules,
                    example,
                },
            );
        }
    }

    /// What it binds is in scope only inside.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let mark = self.visible.mark();
        inside(self);
        self.visible.restore(mark);
    }

    fn bind(&mut self, id: LocalId) {
        let local = self.checked.module.numbering.local(id);
        self.check_case(role(local), &local.name.text, local.name.span);
        self.check_shadowing(&local.name);
        if let Some(signature) = &local.signature {
            self.signature(&signature.written);
        }
        self.visible
            .insert(local.name.text.clone(), local.name.span);
        self.unused.insert(id);
    }

    fn check_shadowing(&mut self, Word { text, span }: &Word) {
        // `f R { size = size }` is usual, so a variable may have the name of the module's own field.
        let own = self.checked.world.own.values.get(text);
        let function = own.filter(|it| !matches!(it.kind, ValueKind::Field(_)));
        if let Some(hidden) = self.visible.get(text).or(function.map(|it| it.span)) {
            let name = text.clone();
            self.report(*span, Concern::Shadows { name, hidden });
        }
        if let [imported, ..] = self.checked.scope.values.imported(&None, text) {
            self.report(*span, Concern::ShadowsImport(imported.name.clone()));
        }
    }

    /// All code has been visited.
    pub(super) fn unused_locals(&mut self) {
        for id in std::mem::take(&mut self.unused) {
            let local = self.checked.module.numbering.local(id);
            self.report(
                local.name.span,
                Concern::Unused(role(local), local.name.text.clone()),
            );
        }
    }

    /// Leaves its variables in scope.
    fn pattern(&mut self, pattern: &'a Pattern) {
        let mut repeated = Vec::new();
        pattern.each(&mut |part| match &part.kind {
            PatternKind::Variable(id) => self.bind(*id),
            PatternKind::Repeated(id) => repeated.push(id),
            PatternKind::Call(function, _) => _ = self.used_globals.insert(&function.name),
            _ => {}
        });
        // A record's fields are in the order of their declaration, so a repeat may come first.
        repeated
            .into_iter()
            .for_each(|it| _ = self.unused.remove(it));
    }

    /// Leaves what it binds in scope.
    fn block(&mut self, block: &'a Block) {
        for binding in block.iter().flatten() {
            match binding {
                Binding::Pattern(pattern, _) => self.pattern(pattern),
                Binding::Free(id)
                | Binding::Function(Function {
                    target: Target::Local(id),
                    ..
                }) => self.bind(*id),
                Binding::Function(_) => {}
            }
        }
        for binding in block.iter().flatten() {
            match binding {
                Binding::Function(function) => self.function(function),
                Binding::Pattern(_, right) => self.right_side(right),
                Binding::Free(_) => {}
            }
        }
    }

    fn right_side(&mut self, right: &'a RightSide) {
        self.scoped(|warner| {
            warner.block(&right.locals);
            match &right.body {
                Body::Plain(body) => warner.expression(body),
                Body::Guarded(guards) => {
                    if let Some([last, next]) = guards.windows(2).find(|it| always_holds(&it[0].0))
                    {
                        warner.report(next.0.span, Concern::UnreachableGuard(last.0.span));
                    }
                    warner.expressions(guards.iter().flat_map(|it| [&it.0, &it.1]))
                }
            }
        });
    }

    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) {
        expressions.into_iter().for_each(|it| self.expression(it));
    }

    fn expression(&mut self, expression: &'a Expression) {
        match &expression.kind {
            ExpressionKind::Literal(_) => {}
            ExpressionKind::Local(id) => _ = self.unused.remove(id),
            ExpressionKind::Global(value) => _ = self.used_globals.insert(&value.name),
            ExpressionKind::Apply(function, arguments) => {
                self.expression(function);
                self.expressions(arguments);
            }
            ExpressionKind::RightSection(parts) => self.expressions(&parts[..]),
            ExpressionKind::If(parts) => self.expressions(&parts[..]),
            ExpressionKind::List(parts) | ExpressionKind::Invalid(parts) => self.expressions(parts),
            ExpressionKind::Typed(inner, signature) => {
                self.expression(inner);
                self.signature(&signature.written);
            }
            ExpressionKind::Record(record) => self.record(record, expression.span),
            ExpressionKind::Update(update) => {
                self.expression(&update.record);
                self.expressions(update.fields.iter().map(|it| &it.1));
            }
            ExpressionKind::Comprehension(last, statements)
            | ExpressionKind::Do(statements, last) => self.scoped(|warner| {
                statements.iter().for_each(|it| warner.statement(it));
                warner.expression(last);
            }),
            ExpressionKind::Lambda(patterns, body) => self.scoped(|warner| {
                patterns.iter().for_each(|it| warner.pattern(it));
                warner.expression(body);
            }),
            ExpressionKind::Let(block, body) => self.scoped(|warner| {
                warner.block(block);
                warner.expression(body);
            }),
            ExpressionKind::Case(case) => {
                self.expression(&case.scrutinee);
                self.rules(&case.alternatives, expression.span, None, case.is_flexible);
            }
        }
    }

    /// Leaves what it binds in scope.
    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Expression(expression) => self.expression(expression),
            Statement::Bind(pattern, value) => {
                self.expression(value);
                self.pattern(pattern);
            }
            Statement::Let(block) => self.block(block),
        }
    }

    fn record(&mut self, record: &'a Construction<Expression>, span: Span) {
        self.expressions(&record.fields);
        if let (Some(named), Some((_, declared))) =
            (&record.named, record.constructor.as_constructor())
            && named.len() < record.fields.len()
        {
            let named = FxHashSet::from_iter(named);
            let left_out = declared
                .labels
                .iter()
                .enumerate()
                .filter(|it| !named.contains(&it.0));
            let (constructor, labels) = (
                declared.name.text().clone(),
                left_out.map(|it| it.1.clone()).collect(),
            );
            self.report(
                span,
                Concern::MissingFields {
                    constructor,
                    labels,
                },
            );
        }
    }
}
