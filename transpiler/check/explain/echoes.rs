//! Tells which faults come from one mistake.
//!
//! An invalid node causes no second fault, but a valid one of the wrong type may cause several:
//!
//! ```text
//! take xs 3          `xs` is no `Int`, and `3` is no list
//! ```
//!
//! The fault that was found first stands for the mistake. A later one is its *echo* if one lies in
//! the call that has the other, and a *repeat* if it is the same fault in another place.

use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::{DeclarationKind, Name};

use super::{Explainer, Part, Site};
use crate::Fault;
use crate::fault::{
    DeclarationProblem, Demand, NameProblem, Namespace, Problem, Reason, TypeProblem,
};
use crate::tree::{Call, Expression, ExpressionKind, PatternKind, Rule};
use crate::types::{Global, Type};

/// Grouping takes time with the square of their number, so later faults each stand alone.
const MOST_GROUPED: usize = 300;

pub struct Mistake<'a> {
    pub(crate) fault: &'a Fault,
    pub(crate) echoes: Vec<&'a Fault>,
    pub(crate) repeats: Vec<&'a Fault>,
    /// A line that has become an argument of the one above, if that is the mistake.
    pub(crate) stray_line: Option<Span>,
}

impl<'a> Mistake<'a> {
    pub(crate) fn of(fault: &'a Fault) -> Self {
        Self {
            fault,
            echoes: Vec::new(),
            repeats: Vec::new(),
            stray_line: None,
        }
    }

    pub fn span(&self) -> Span {
        self.fault.span
    }
}

enum Relation {
    Echo,
    Repeat,
}

/// A fault, with what comparing it takes.
struct Placed<'a> {
    fault: &'a Fault,
    site: Site<'a>,
    phrase: Option<Span>,
    stray_line: Option<Span>,
}

impl Placed<'_> {
    /// The code whose types the fault may have spoilt.
    fn reach(&self) -> Span {
        let parent = self
            .site
            .parent()
            .and_then(Part::expression)
            .map(|it| it.span);
        parent.or(self.phrase).unwrap_or(self.fault.span)
    }

    fn rule(&self) -> Option<*const Rule> {
        self.site.function().map(|it| std::ptr::from_ref(it.1))
    }

    fn function(&self) -> Option<Span> {
        self.site.function().map(|it| it.0.name.span)
    }

    fn unknown_name(&self) -> Option<(Namespace, &Name)> {
        match &self.fault.problem {
            Problem::Name(NameProblem::Unknown {
                namespace, name, ..
            }) => Some((*namespace, name)),
            _ => None,
        }
    }
}

impl<'a> Explainer<'a> {
    /// In the order in which they were found.
    pub fn mistakes(&self) -> Vec<Mistake<'a>> {
        let faults = &self.checked.faults;
        let (first, rest) = faults.split_at(faults.len().min(MOST_GROUPED));
        let mut found = Vec::<(Placed, Mistake)>::new();
        // The words after another language's comment sign are no code.
        let signs = Vec::from_iter(
            first
                .iter()
                .filter(|it| matches!(self.text(it.span), "//" | "#" | "/*")),
        );
        let is_in_comment = |it: &Fault| {
            let follows = |sign: &&Fault| {
                sign.span.end <= it.span.start
                    && !self.text(sign.span.to(it.span.at_start())).contains('\n')
            };
            signs.iter().any(follows)
        };
        for fault in first
            .iter()
            .filter(|it| !is_in_comment(it) && !self.follows_from_syntax(it))
        {
            let site = self.site(fault.span);
            let (phrase, stray_line) = (site.phrase_span(), self.stray_line(&site));
            let new = Placed {
                fault,
                site,
                phrase,
                stray_line,
            };
            let related = found
                .iter_mut()
                .find_map(|(old, it)| Some((self.relation(old, &new)?, it)));
            match related {
                Some((Relation::Echo, mistake)) => mistake.echoes.push(fault),
                Some((Relation::Repeat, mistake)) => mistake.repeats.push(fault),
                None => found.push((
                    new,
                    Mistake {
                        stray_line,
                        ..Mistake::of(fault)
                    },
                )),
            }
        }
        found
            .into_iter()
            .map(|it| it.1)
            .chain(rest.iter().map(Mistake::of))
            .collect()
    }

    /// Whether a stray line has taken a `do` block's last statement.
    pub fn is_echo(&self, fault: &sprite_syntax::Fault, mistakes: &[Mistake]) -> bool {
        let is_around = |it: Part| {
            it.expression()
                .is_some_and(|it| it.span.start == fault.span.start)
        };
        let mut lines = mistakes.iter().filter_map(|it| it.stray_line);
        fault.problem == sprite_syntax::Problem::UnfinishedDo
            && lines.any(|it| self.site(it).outwards().any(is_around))
    }

    /// Whether what the fault misses is likely to be in a declaration that could not be read.
    fn follows_from_syntax(&self, fault: &Fault) -> bool {
        let declarations = &self.parsed.tree.declarations;
        match &fault.problem {
            Problem::Type(problem, _)
                if let TypeProblem::NoInstance { constraint, .. } = &**problem =>
            {
                let of_type = constraint.arguments.first().and_then(Type::constructor);
                let is_doubtful = |it: &Global| self.checked.scope.doubtful.contains(it.text());
                !self.parsed.faults.is_empty()
                    && is_doubtful(&constraint.class)
                    && of_type.is_some_and(is_doubtful)
            }
            Problem::Name(NameProblem::Undefined { .. }) => {
                let next = declarations
                    .iter()
                    .skip_while(|it| !it.span.holds(fault.span))
                    .nth(1);
                next.is_some_and(|it| matches!(it.kind, DeclarationKind::Invalid(_)))
                    && self.site(fault.span).path.is_empty()
            }
            _ => false,
        }
    }

    /// The function or the constructor of the top level that the fault gives a wrong number of arguments.
    fn miscounted(&self, placed: &Placed) -> Option<&str> {
        match &placed.fault.problem {
            Problem::Declaration(DeclarationProblem::ConstructorArity { .. }) => {
                Some(self.text(placed.fault.span))
            }
            Problem::Type(problem, _)
                if matches!(**problem, TypeProblem::TooManyArguments { .. }) =>
            {
                let head = Call::of(placed.site.expression()?).head;
                let is_own = matches!(&head.kind, ExpressionKind::Global(it) if *it.name.module() == self.checked.world.own.name);
                is_own.then(|| self.text(head.span))
            }
            _ => None,
        }
    }

    fn relation(&self, old: &Placed, new: &Placed) -> Option<Relation> {
        let is_same_phrase = old.phrase.is_some() && old.phrase == new.phrase;
        let is_misnested = matches!(
            old.fault.problem,
            Problem::Declaration(DeclarationProblem::Operators(_))
        );
        if is_same_phrase && (old.stray_line.is_some() || is_misnested) {
            return Some(Relation::Echo);
        }
        if self
            .miscounted(old)
            .is_some_and(|it| Some(it) == self.miscounted(new))
        {
            return Some(Relation::Repeat);
        }
        match (&old.fault.problem, &new.fault.problem) {
            (Problem::Type(one, _), Problem::Type(other, _)) => {
                // A wrong pattern gives its variables wrong types.
                let is_in_rule =
                    |it| matches!(it, Part::Rule(rule) if Some(rule.span) == old.phrase);
                let are_near =
                    old.reach().holds(new.fault.span) || new.reach().holds(old.fault.span);
                if is_same_phrase && are_near && !is_same_lack(one, other) {
                    Some(Relation::Echo)
                } else if is_repeat(old, one, new, other) {
                    Some(Relation::Repeat)
                } else {
                    (old.site.is_on_left() && new.site.outwards().any(is_in_rule))
                        .then_some(Relation::Echo)
                }
            }
            (
                Problem::Name(NameProblem::Ambiguous { name: one, .. }),
                Problem::Name(NameProblem::Ambiguous { name: other, .. }),
            ) => (one.to_string() == other.to_string()).then_some(Relation::Repeat),
            (Problem::Declaration(one), Problem::Declaration(other)) => {
                (one.extension()? == other.extension()?).then_some(Relation::Repeat)
            }
            _ => {
                let ((_, one), (_, other)) = (old.unknown_name()?, new.unknown_name()?);
                let is_same = (&one.qualifier, &one.text) == (&other.qualifier, &other.text);
                let are_variables = [old, new].map(|it| self.may_be_variable(it.fault, &it.site));
                match are_variables {
                    [true, true] => old.rule() == new.rule(),
                    _ => {
                        is_same
                            || one.qualifier.is_some()
                                && one.qualifier == other.qualifier
                                && !self.is_qualifier(one)
                    }
                }
                .then_some(Relation::Repeat)
            }
        }
    }

    pub(crate) fn is_qualifier(&self, name: &Name) -> bool {
        self.checked
            .scope
            .values
            .qualifiers()
            .any(|it| *it == name.qualifier)
    }

    /// Whether the fault is an unknown name that is best taken for a variable which nothing binds.
    pub(crate) fn may_be_variable(&self, fault: &Fault, site: &Site) -> bool {
        let Problem::Name(NameProblem::Unknown {
            namespace: Namespace::Value,
            name,
            near,
            exporters,
        }) = &fault.problem
        else {
            return false;
        };
        let is_plain = name.qualifier.is_none() && name.text.starts_with(char::is_lowercase);
        let is_unknown_elsewhere = || {
            near.is_empty()
                && exporters.is_empty()
                && super::other_name(&name.text, false).is_none()
                && self.exporters(&name.text, false).is_empty()
        };
        is_plain
            && site.expression().is_some()
            && !site.is_applied()
            && (name.text.len() <= 2 || is_unknown_elsewhere())
    }

    /// The start of a line of the phrase that gives a function more arguments than it takes.
    fn stray_line(&self, site: &Site) -> Option<Span> {
        // A statement above `x <- ...` is read as a part of that pattern.
        if let (Part::Pattern(whole), Some(Part::Statement(_))) =
            (site.phrase()?, site.around_phrase())
        {
            let last = self.with_parentheses(whole.children().last()?.span);
            return Some(last).filter(|&it| {
                matches!(whole.kind, PatternKind::Invalid(_)) && self.starts_line(it)
            });
        }
        let mut call = Call::of(site.phrase()?.expression()?);
        loop {
            let (parameters, result) = self.type_of(call.head).split(usize::MAX);
            let takes = match (&call.head.kind, result) {
                (ExpressionKind::Literal(_), _) => 0,
                (_, Type::Variable(_) | Type::Invalid) => usize::MAX,
                _ => parameters.len(),
            };
            let is_name = |it: &&Expression| {
                Call::of(it).is_named() || matches!(it.kind, ExpressionKind::Invalid(_))
            };
            if let Some(extra) = call.arguments.get(takes).filter(is_name)
                && self.starts_line(extra.span)
            {
                return Some(extra.span);
            }
            call = Call::of(call.arguments.last().filter(|_| call.is_infix())?);
        }
    }
}

/// Whether one change of a context or a `deriving` clause mends both.
fn is_same_lack(one: &TypeProblem, other: &TypeProblem) -> bool {
    use TypeProblem::{NoInstance, NotGiven};
    match (one, other) {
        (
            NotGiven { signature: one, .. },
            NotGiven {
                signature: other, ..
            },
        ) => one == other,
        (
            NoInstance {
                constraint: one,
                is_derivable: true,
                ..
            },
            NoInstance {
                constraint: other,
                is_derivable: true,
                ..
            },
        ) => one.arguments[0].constructor() == other.arguments[0].constructor(),
        _ => false,
    }
}

fn is_repeat(old: &Placed, one: &TypeProblem, new: &Placed, other: &TypeProblem) -> bool {
    let variable = |it: &Placed| match it.site.expression()?.kind {
        ExpressionKind::Local(id) => Some(id),
        _ => None,
    };
    let signature = |it: &TypeProblem| match it {
        TypeProblem::Mismatch { reason, .. }
        | TypeProblem::TooManyPatterns { reason, .. }
        | TypeProblem::NoInstance {
            demand: Demand::Literal(reason),
            ..
        } => Some(*reason).filter(|it| matches!(it, Reason::Signature(_) | Reason::Method(_))),
        _ => None,
    };
    let is_ambiguous = |it: &TypeProblem| matches!(it, TypeProblem::Ambiguous { constraints, .. } if constraints.iter().all(|it| it.class == Builtin::Data));
    let is_same_cause = variable(old).is_some() && variable(old) == variable(new)
        || signature(one).is_some()
            && signature(one) == signature(other)
            && old.site.is_on_left() == new.site.is_on_left()
        || is_ambiguous(one) && is_ambiguous(other);
    is_same_lack(one, other) || old.function() == new.function() && is_same_cause
}
