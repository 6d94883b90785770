//! Sorts the declarations of one block: which equations are the rules of which function, and which
//! bind patterns.

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_source::Span;
use sprite_syntax::tree::{
    Declaration, DeclarationKind, Fixity, Name, Pattern, PatternKind, QualifiedType, RightSide,
    Text, Word,
};

use crate::fault::{DeclarationProblem, Faults, NameProblem, Repeatable};
use crate::scope::alike;

#[derive(Default)]
pub struct Gathered<'a> {
    /// In the order of the text. A function stands where its first rule does.
    pub items: Vec<Item<'a>>,
    pub signatures: Attached<&'a QualifiedType>,
    pub fixities: Attached<Fixity>,
    /// What declarations with faults may have been meant to define.
    pub doubtful: Vec<Word>,
}

pub enum Item<'a> {
    /// It has no rules if it is external.
    Function(Word, Vec<Rule<'a>>),
    Pattern(&'a Pattern, &'a RightSide),
    Free(&'a Word),
}

pub struct Rule<'a> {
    /// Of its left side.
    pub span: Span,
    /// Whether another declaration stands between it and the rule before.
    pub is_apart: bool,
    pub patterns: Vec<&'a Pattern>,
    pub right: &'a RightSide,
}

pub fn arity(rules: &[Rule]) -> Option<usize> {
    rules.first().map(|it| it.patterns.len())
}

/// What a block says about its names, apart from defining them.
pub struct Attached<T> {
    /// In the order of the text.
    pub all: Vec<(Word, T)>,
    positions: FxHashMap<Text, usize>,
}

impl<T> Default for Attached<T> {
    fn default() -> Self {
        Self {
            all: Vec::new(),
            positions: FxHashMap::default(),
        }
    }
}

impl<T: Copy> Attached<T> {
    fn add(&mut self, what: Repeatable, names: &[Word], value: T, faults: &mut Faults) {
        for word in names {
            match *self
                .positions
                .entry(word.text.clone())
                .or_insert(self.all.len())
            {
                new if new == self.all.len() => self.all.push((word.clone(), value)),
                earlier => {
                    let (name, first) = (word.text.clone(), self.all[earlier].0.span);
                    faults.report(word.span, NameProblem::Twice { what, name, first });
                }
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.positions.get(name).map(|&it| self.all[it].1)
    }

    /// Reports each name that is neither `defined` nor `doubtful`.
    pub fn check_defined(
        &self,
        what: Repeatable,
        defined: &FxHashSet<&str>,
        doubtful: &[Word],
        faults: &mut Faults,
    ) {
        let doubtful = FxHashSet::from_iter(doubtful.iter().map(|it| &it.text));
        let lacking = self.all.iter().map(|it| &it.0);
        let lacking =
            lacking.filter(|it| !defined.contains(&*it.text) && !doubtful.contains(&it.text));
        for (count, Word { text, span }) in lacking.enumerate() {
            let unattached = defined
                .iter()
                .copied()
                .filter(|it| !self.positions.contains_key(*it));
            let near = if count < 10 {
                alike(text, unattached)
            } else {
                Vec::new()
            };
            faults.report(
                *span,
                NameProblem::Undefined {
                    what,
                    name: text.clone(),
                    near,
                },
            );
        }
    }
}

/// What the left side of an equation is.
pub enum Left<'a> {
    Rule(Word, Vec<&'a Pattern>),
    Pattern,
    /// A rule of this operator, with another beside it.
    Unclear(Word),
    /// A rule of this function, with patterns such as `x:xs` that lack their parentheses.
    Bare(Word, Vec<Span>),
}

/// `f x:xs y:ys` is read as `(f x) : (xs y) : ys`. Gives the patterns that were meant.
fn bare_patterns(
    first: &Pattern,
    rest: &[(Name, Pattern)],
    is_constructor: &dyn Fn(&Name) -> bool,
) -> Option<(Word, Vec<Span>)> {
    let applied = |pattern: &Pattern| match &pattern.kind {
        PatternKind::Apply(name, arguments) if !is_constructor(name) => {
            Some((name.clone(), arguments.last()?.span))
        }
        _ => None,
    };
    let (function, mut start) = applied(first)?;
    let mut patterns = Vec::new();
    for (position, (_, operand)) in rest.iter().enumerate() {
        match applied(operand) {
            Some((name, next)) => patterns.push(std::mem::replace(&mut start, next).to(name.span)),
            None if position + 1 == rest.len() => patterns.push(start.to(operand.span)),
            None => {}
        }
    }
    Some((function.as_word()?, patterns))
}

pub fn left_side<'a>(pattern: &'a Pattern, is_constructor: &dyn Fn(&Name) -> bool) -> Left<'a> {
    let function = |name: &Name| name.as_word().filter(|_| !is_constructor(name));
    match &pattern.kind {
        PatternKind::Apply(name, arguments) => function(name).map_or(Left::Pattern, |it| {
            Left::Rule(it, arguments.iter().collect())
        }),
        PatternKind::Operators(first, rest) => {
            match (rest.iter().find_map(|it| function(&it.0)), &rest[..]) {
                (Some(name), [(_, second)]) => Left::Rule(name, vec![first, second]),
                (Some(name), _) => Left::Unclear(name),
                (None, _) => bare_patterns(first, rest, is_constructor)
                    .map_or(Left::Pattern, |(name, bare)| Left::Bare(name, bare)),
            }
        }
        PatternKind::Curried(inner, more) => match left_side(inner, is_constructor) {
            Left::Rule(name, mut patterns) => {
                patterns.extend(more);
                Left::Rule(name, patterns)
            }
            other => other,
        },
        _ => Left::Pattern,
    }
}

/// In a local block, an equation without patterns binds a variable. Elsewhere it is a rule.
pub fn gather<'a>(
    declarations: &'a [Declaration],
    is_local: bool,
    is_constructor: &dyn Fn(&Name) -> bool,
    faults: &mut Faults,
) -> Gathered<'a> {
    let mut block = Gathered::default();
    let mut functions = FxHashMap::<Text, usize>::default();
    // The position of the function that the declaration is a rule of.
    let mut current = None;
    for declaration in declarations {
        let previous = current.take();
        match &declaration.kind {
            DeclarationKind::Signature(names, written) => {
                block
                    .signatures
                    .add(Repeatable::Signature, names, written, faults)
            }
            DeclarationKind::Fixity(fixity, names) => {
                block
                    .fixities
                    .add(Repeatable::Fixity, names, *fixity, faults)
            }
            DeclarationKind::Free(names) => block.items.extend(names.iter().map(Item::Free)),
            DeclarationKind::External(names) => block.items.extend(
                names
                    .iter()
                    .map(|it| Item::Function(it.clone(), Vec::new())),
            ),
            DeclarationKind::Invalid(names) => block.doubtful.extend_from_slice(names),
            DeclarationKind::Equation(pattern, right) => match left_side(pattern, is_constructor) {
                Left::Rule(name, patterns) if !(is_local && patterns.is_empty()) => {
                    let position = *functions
                        .entry(name.text.clone())
                        .or_insert(block.items.len());
                    current = Some(position);
                    let rule = Rule {
                        span: pattern.span,
                        is_apart: position < block.items.len() && previous != current,
                        patterns,
                        right,
                    };
                    match block.items.get_mut(position) {
                        Some(Item::Function(_, rules)) => rules.push(rule),
                        _ => block.items.push(Item::Function(name, vec![rule])),
                    }
                }
                Left::Unclear(name) => {
                    faults.report(
                        pattern.span,
                        DeclarationProblem::OperandsNeedParentheses(name.text.clone()),
                    );
                    block.doubtful.push(name);
                }
                Left::Bare(name, patterns) => {
                    faults.report(patterns[0], DeclarationProblem::BarePatterns(patterns));
                    block.doubtful.push(name);
                }
                _ if is_local => block.items.push(Item::Pattern(pattern, right)),
                _ => {
                    faults.report(pattern.span, DeclarationProblem::PatternBinding);
                    add_names(pattern, &mut block.doubtful);
                }
            },
            _ => {}
        }
    }
    for item in &block.items {
        if let Item::Function(name, rules) = item
            && rules.is_empty()
            && block.signatures.get(&name.text).is_none()
        {
            faults.report(
                name.span,
                DeclarationProblem::ExternalWithoutSignature(name.text.clone()),
            );
        }
    }
    block
}

/// The functions and variables that the declarations of a local block define.
pub fn bound_names(
    declarations: &[Declaration],
    is_constructor: &dyn Fn(&Name) -> bool,
) -> Vec<Word> {
    let mut names = Vec::new();
    for item in gather(declarations, true, is_constructor, &mut Faults::default()).items {
        match item {
            Item::Function(name, _) => names.push(name),
            Item::Free(name) => names.push(name.clone()),
            Item::Pattern(pattern, _) => add_names(pattern, &mut names),
        }
    }
    names.retain(|it| !is_constructor(&it.clone().into()));
    names
}

/// Adds every name in a pattern that could be a variable.
fn add_names(pattern: &Pattern, names: &mut Vec<Word>) {
    let inner: Vec<&Pattern> = match &pattern.kind {
        PatternKind::Apply(name, arguments) => {
            names.extend(name.as_word());
            arguments.iter().collect()
        }
        PatternKind::As(name, inner) => {
            names.push(name.clone());
            vec![inner]
        }
        PatternKind::Operators(first, rest) => {
            rest.iter().map(|it| &it.1).chain([&**first]).collect()
        }
        PatternKind::Record(_, fields) => fields.iter().map(|it| &it.1).collect(),
        PatternKind::Tuple(parts) | PatternKind::List(parts) | PatternKind::Curried(_, parts) => {
            parts.iter().collect()
        }
        PatternKind::Parenthesised(inner) | PatternKind::Lazy(inner) => vec![inner],
        PatternKind::Wildcard | PatternKind::Literal(_) | PatternKind::Negative(_) => Vec::new(),
    };
    inner.into_iter().for_each(|it| add_names(it, names));
}
