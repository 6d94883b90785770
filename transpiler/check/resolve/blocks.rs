//! Rules, their right sides, and local bindings.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_source::Span;
use sprite_syntax::tree::{self as syntax, Declaration, Name, Word};

use super::patterns::{Bound, Place};
use super::{OpenBlock, Resolver};
use crate::declare::arity_of;
use crate::fault::{DeclarationProblem, Repeatable};
use crate::gather::{self, Gathered, Item, gather};
use crate::groups::{arranged, groups};
use crate::tree::{
    Binding, Block, Body, Function, LocalId, Pattern, PatternKind, RightSide, Rule, Signature,
    Target,
};
use crate::types::Scheme;

/// A binding whose names are known, and whose right sides are yet to be resolved.
enum Head<'a> {
    Function(LocalId, Word, Vec<gather::Rule<'a>>),
    Pattern(Pattern, &'a syntax::RightSide),
    Free(LocalId),
}

impl Head<'_> {
    fn binds(&self) -> Vec<LocalId> {
        match self {
            Self::Function(id, ..) | Self::Free(id) => vec![*id],
            Self::Pattern(pattern, _) => pattern.variables(),
        }
    }
}

impl<'a> Resolver<'a> {
    /// It has no signature yet.
    pub(super) fn function(
        &mut self,
        name: Word,
        target: Target,
        rules: &[gather::Rule<'a>],
    ) -> Function {
        let sound = self.sound_rules(&name, rules);
        let resolve = |it: &mut Self| {
            sound
                .iter()
                .map(|rule| it.rule(rule, Place::Rule))
                .collect()
        };
        let levels = rules.len() + gather::arity(rules).unwrap_or(0);
        let rules = self.deeper(levels, name.span, resolve).unwrap_or_default();
        Function {
            node: self.checker.numbering.node(),
            name,
            target,
            signature: None,
            rules,
        }
    }

    /// Reports and leaves out those that do not take as many arguments as the first sound one.
    fn sound_rules<'r>(
        &mut self,
        name: &Word,
        rules: &'r [gather::Rule<'a>],
    ) -> Vec<&'r gather::Rule<'a>> {
        let mut sound = Vec::<&gather::Rule>::new();
        for rule in rules {
            let (bare, found) = (self.bare_constructors(&rule.patterns), rule.patterns.len());
            match sound.first().map(|it| (it.span, it.patterns.len())) {
                _ if !bare.is_empty() => self
                    .checker
                    .report(bare[0], DeclarationProblem::BarePatterns(bare)),
                Some((first, expected)) if expected != found => {
                    let name = name.text.clone();
                    self.checker.report(
                        rule.span,
                        DeclarationProblem::Arities {
                            name,
                            first,
                            expected,
                            found,
                        },
                    );
                }
                _ => sound.push(rule),
            }
        }
        sound
    }

    /// Each constructor that stands alone, with the patterns after it that are meant for its fields.
    fn bare_constructors(&self, patterns: &[&syntax::Pattern]) -> Vec<Span> {
        let with_fields = |(position, pattern): (usize, &&syntax::Pattern)| {
            let syntax::PatternKind::Apply(name, arguments) = &pattern.kind else {
                return None;
            };
            let fields = self.quiet_global(name)?.as_constructor()?.1.fields.len();
            let last = patterns
                .get(position + fields)
                .filter(|_| fields > 0 && arguments.is_empty())?;
            Some(pattern.span.to(last.span))
        };
        let mut found = Vec::from_iter(patterns.iter().enumerate().filter_map(with_fields));
        found.dedup_by(|later, earlier| later.start < earlier.end);
        found
    }

    pub(super) fn rule(&mut self, rule: &gather::Rule<'a>, place: Place) -> Rule {
        self.scoped(|resolver| {
            let patterns = resolver.bind_patterns(rule.patterns.iter().copied(), place);
            Rule {
                span: rule.span,
                is_apart: rule.is_apart,
                patterns,
                right: resolver.right_side(rule.right, rule.span),
            }
        })
    }

    fn right_side(&mut self, right: &'a syntax::RightSide, span: Span) -> RightSide {
        let guards = match &right.body {
            syntax::Body::Plain(_) => 0,
            syntax::Body::Guarded(guards) => guards.len(),
        };
        let resolve = |it: &mut Self| {
            let locals = it.block(&right.locals);
            let body = match &right.body {
                syntax::Body::Plain(body) => Body::Plain(it.expression(body)),
                syntax::Body::Guarded(guards) => Body::Guarded(
                    guards
                        .iter()
                        .map(|(guard, result)| (it.expression(guard), it.expression(result)))
                        .collect(),
                ),
            };
            RightSide { locals, body }
        };
        let resolved = self.deeper(right.locals.len() + guards, span, |it| it.scoped(resolve));
        resolved.unwrap_or_else(|| RightSide {
            locals: Block::new(),
            body: Body::Plain(self.invalid(span, Vec::new())),
        })
    }

    /// Leaves what it binds in scope.
    pub(super) fn block(&mut self, declarations: &'a [Declaration]) -> Block {
        if declarations.is_empty() {
            return Block::new();
        }
        let mut faults = std::mem::take(&mut self.checker.faults);
        let is_constructor = |name: &Name| self.is_constructor(name);
        let gathered = gather(declarations, true, &is_constructor, &mut faults);
        self.checker.faults = faults;
        let heads = self.declare_locals(gathered);

        let (block, bound) = (
            self.open.len(),
            Vec::from_iter(heads.iter().map(Head::binds)),
        );
        for (position, ids) in bound.iter().enumerate() {
            self.owners
                .extend(ids.iter().map(|&id| (id, (block, position))));
        }
        self.open.push(OpenBlock::default());
        let mut bindings = Vec::new();
        for (position, head) in heads.into_iter().enumerate() {
            self.open[block].current = position;
            bindings.push(match head {
                Head::Free(id) => Binding::Free(id),
                Head::Pattern(pattern, right) => {
                    let right = self.right_side(right, pattern.span);
                    Binding::Pattern(pattern, right)
                }
                Head::Function(id, name, rules) => {
                    let signature = self.checker.numbering.local(id).signature.clone();
                    Binding::Function(Function {
                        signature,
                        ..self.function(name, Target::Local(id), &rules)
                    })
                }
            });
        }
        bound
            .iter()
            .flatten()
            .for_each(|it| _ = self.owners.remove(it));
        let edges = self.open.pop().map_or(Vec::new(), |it| it.edges);
        let order = groups(bindings.len(), &edges);
        arranged(bindings, &order)
    }

    fn declare_locals(
        &mut self,
        Gathered {
            items,
            signatures,
            fixities,
            doubtful,
        }: Gathered<'a>,
    ) -> Vec<Head<'a>> {
        let mut bound = Bound::new(Place::Binding);
        let mut heads = Vec::from_iter(items.into_iter().map(|item| match item {
            Item::Function(name, rules) => {
                Head::Function(self.bind_word(&name, &mut bound), name, rules)
            }
            Item::Pattern(pattern, right) => {
                Head::Pattern(self.pattern(pattern, &mut bound), right)
            }
            Item::Free(name) => Head::Free(self.bind_word(name, &mut bound)),
        }));
        let defined = FxHashSet::from_iter(bound.variables.keys().map(|it| &**it));
        signatures.check_defined(
            Repeatable::Signature,
            &defined,
            &doubtful,
            &mut self.checker.faults,
        );
        fixities.check_defined(
            Repeatable::Fixity,
            &defined,
            &doubtful,
            &mut self.checker.faults,
        );

        for head in &heads {
            for id in head.binds() {
                let name = self.name_of(id);
                let mut signature = signatures.get(&name).map(|it| self.checker.signature(it));
                let arity = match head {
                    Head::Function(_, _, rules) => Some(arity_of(rules, signature.as_deref())),
                    _ => None,
                };
                if let Some(general) = signature.take_if(|it| {
                    arity.is_none() && !it.scheme.variables.is_empty() && it.scheme.body.is_valid()
                }) {
                    self.checker.report(
                        general.written.span,
                        DeclarationProblem::PolymorphicVariable(name.clone()),
                    );
                    let (written, scheme) = (general.written.clone(), Scheme::INVALID);
                    signature = Some(Arc::new(Signature { written, scheme }));
                }
                let local = &mut self.checker.numbering.locals[id.0 as usize];
                (local.arity, local.fixity, local.signature) =
                    (arity, fixities.get(&name), signature);
            }
        }
        // A name that a faulty declaration may bind is a variable of no particular type.
        for word in doubtful.iter().chain(signatures.all.iter().map(|it| &it.0)) {
            let is_constructor = self.is_constructor(&word.clone().into());
            if !is_constructor && !bound.variables.contains_key(&word.text) {
                let variable = PatternKind::Variable(self.bind_word(word, &mut bound));
                let inside = vec![self.pattern_of(word.span, variable)];
                heads.push(Head::Pattern(
                    self.pattern_of(word.span, PatternKind::Invalid(inside)),
                    invalid_right_side(),
                ));
            }
        }
        self.reveal(bound);
        heads
    }
}

fn invalid_right_side() -> &'static syntax::RightSide {
    static INVALID: syntax::RightSide = syntax::RightSide {
        body: syntax::Body::Plain(syntax::Expression {
            span: Span { start: 0, end: 0 },
            kind: syntax::ExpressionKind::Invalid,
        }),
        locals: Vec::new(),
    };
    &INVALID
}
