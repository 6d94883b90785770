//! Infers kinds, by unification. What stays unknown is `*`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sprite_source::Span;

use crate::checker::Checker;
use crate::fault::DeclarationProblem;
use crate::tree::{WrittenConstraint, WrittenKind, WrittenScheme, WrittenType};
use crate::types::{Global, Kind, MAX_TYPE_SIZE};

#[derive(Clone)]
pub enum Term {
    Known(Kind),
    Unknown(usize),
    Arrow(Rc<(Term, Term)>),
}

pub const STAR: Term = Term::Known(Kind::Star);

pub struct Kinds<'a> {
    checker: &'a mut Checker,
    values: Vec<Option<Term>>,
    /// Of the types and classes that are being declared.
    pub declared: FxHashMap<Global, Term>,
}

impl Term {
    pub fn function(parameters: &[Term], result: Term) -> Term {
        let before = |rest, it: &Term| Term::Arrow(Rc::new((it.clone(), rest)));
        parameters.iter().rfold(result, before)
    }
}

impl<'a> Kinds<'a> {
    pub fn new(checker: &'a mut Checker) -> Self {
        Self {
            checker,
            values: Vec::new(),
            declared: FxHashMap::default(),
        }
    }

    pub fn fresh(&mut self) -> Term {
        self.values.push(None);
        Term::Unknown(self.values.len() - 1)
    }

    pub fn several(&mut self, count: usize) -> Vec<Term> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// With its outermost form laid open.
    fn resolved(&self, term: &Term) -> Term {
        match term {
            Term::Unknown(index) if let Some(value) = &self.values[*index] => self.resolved(value),
            Term::Known(Kind::Arrow(parts)) => Term::function(
                &[Term::Known(parts.0.clone())],
                Term::Known(parts.1.clone()),
            ),
            other => other.clone(),
        }
    }

    /// A kind that is too large counts as infinite.
    pub fn finished(&self, term: &Term) -> Kind {
        fn within(kinds: &Kinds, term: &Term, budget: &mut usize) -> Kind {
            *budget = budget.saturating_sub(1);
            match kinds.resolved(term) {
                _ if *budget == 0 => Kind::Any,
                Term::Known(kind) => kind,
                Term::Unknown(_) => Kind::Star,
                Term::Arrow(parts) => Kind::function(
                    [within(kinds, &parts.0, budget)],
                    within(kinds, &parts.1, budget),
                ),
            }
        }
        within(self, term, &mut MAX_TYPE_SIZE.clone())
    }

    fn occurs(&self, index: usize, term: &Term, budget: &mut usize) -> bool {
        *budget = budget.saturating_sub(1);
        match term {
            _ if *budget == 0 => true,
            Term::Known(_) => false,
            Term::Unknown(other) => self.values[*other]
                .as_ref()
                .map_or(*other == index, |it| self.occurs(index, it, budget)),
            Term::Arrow(parts) => {
                self.occurs(index, &parts.0, budget) || self.occurs(index, &parts.1, budget)
            }
        }
    }

    /// The error says whether the kind would be infinite.
    fn unify(&mut self, one: &Term, other: &Term, budget: &mut usize) -> Result<(), bool> {
        *budget = budget.checked_sub(1).ok_or(true)?;
        match (self.resolved(one), self.resolved(other)) {
            (Term::Unknown(one), Term::Unknown(other)) if one == other => Ok(()),
            (Term::Unknown(index), value) | (value, Term::Unknown(index)) => {
                if self.occurs(index, &value, budget) {
                    return Err(true);
                }
                self.values[index] = Some(value);
                Ok(())
            }
            (Term::Known(Kind::Any), _) | (_, Term::Known(Kind::Any)) => Ok(()),
            (Term::Known(one), Term::Known(other)) if one == other => Ok(()),
            (Term::Arrow(one), Term::Arrow(other)) => {
                self.unify(&one.0, &other.0, budget)?;
                self.unify(&one.1, &other.1, budget)
            }
            _ => Err(false),
        }
    }

    fn expect(&mut self, found: &Term, expected: &Term, span: Span) -> bool {
        let problem = match self.unify(found, expected, &mut MAX_TYPE_SIZE.clone()) {
            Ok(()) => return true,
            Err(true) => DeclarationProblem::InfiniteKind,
            Err(false) => DeclarationProblem::Kinds {
                expected: self.finished(expected),
                found: self.finished(found),
            },
        };
        self.checker.report(span, problem);
        false
    }

    fn of_name(&self, name: &Global) -> Term {
        let known = || {
            Term::Known(
                self.checker
                    .world
                    .entity(name)
                    .map_or(Kind::Any, |it| it.kind.clone()),
            )
        };
        self.declared.get(name).cloned().unwrap_or_else(known)
    }

    /// A part that has the wrong kind becomes invalid.
    pub fn check(&mut self, written: &mut WrittenType, expected: &Term, variables: &[Term]) {
        let of_leaf = |kinds: &Self, leaf: &WrittenType| match &leaf.kind {
            WrittenKind::Variable(position) => variables[*position as usize].clone(),
            WrittenKind::Constructor(name) => kinds.of_name(name),
            _ => Term::Known(Kind::Any),
        };
        let head = written.spine().0;
        let (of_head, head_span) = (of_leaf(self, head), head.span);
        let mut found = of_head.clone();
        if let WrittenKind::Apply(_, arguments) = &mut written.kind {
            let parameters = self.several(arguments.len());
            found = self.fresh();
            if !self.expect(
                &of_head,
                &Term::function(&parameters, found.clone()),
                head_span,
            ) {
                return written.kind = WrittenKind::Invalid;
            }
            arguments
                .iter_mut()
                .zip(&parameters)
                .for_each(|(it, kind)| self.check(it, kind, variables));
        }
        if !self.expect(&found, expected, written.span) {
            written.kind = WrittenKind::Invalid;
        }
    }

    /// Gives it as many arguments as its class has parameters, if need be invalid ones.
    pub fn check_constraint(&mut self, constraint: &mut WrittenConstraint, variables: &[Term]) {
        let WrittenConstraint {
            span,
            class,
            arguments,
        } = constraint;
        let (mut rest, mut parameters) = (self.of_name(class), Vec::new());
        while let Term::Arrow(parts) = self.resolved(&rest) {
            parameters.push(parts.0.clone());
            rest = parts.1.clone();
        }
        let (expected, found) = (parameters.len(), arguments.len());
        if expected != found {
            let name = class.text().clone();
            self.checker.report(
                *span,
                DeclarationProblem::ClassArity {
                    name,
                    expected,
                    found,
                },
            );
            *arguments = vec![
                WrittenType {
                    span: *span,
                    kind: WrittenKind::Invalid
                };
                expected
            ];
        }
        arguments
            .iter_mut()
            .zip(&parameters)
            .for_each(|(it, kind)| self.check(it, kind, variables));
    }

    /// `first` has the kinds of its first variables.
    pub fn check_scheme(&mut self, scheme: &mut WrittenScheme, first: &[Term]) {
        let variables = [
            first.into(),
            self.several(scheme.variables.len() - first.len()),
        ]
        .concat();
        scheme
            .context
            .iter_mut()
            .for_each(|it| self.check_constraint(it, &variables));
        self.check(&mut scheme.body, &STAR, &variables);
    }
}
