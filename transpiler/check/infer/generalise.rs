//! What becomes of the constraints that a binding wants and that cannot be solved.
//!
//! A variable is *inner* if only the binding can see it. A constraint without one is left to the
//! surroundings. An inner unknown that the binding's type does not determine is *ambiguous*, and gets
//! a default type if it is a number.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::Builtin;
use sprite_source::Span;

use super::store::{Shape, Term};
use super::{Inference, Wanted};
use crate::fault::TypeProblem;
use crate::matching::Choice;
use crate::options::Extension;
use crate::types::{Constraint, Type, occurrences};
use crate::typing::{Dictionary, Evidence};

fn variables(wanted: &Wanted) -> Vec<u32> {
    occurrences(&wanted.constraint.arguments)
}

/// Whether it can stand in a context without `FlexibleContexts`.
fn is_plain(constraint: &Constraint) -> bool {
    constraint
        .arguments
        .iter()
        .all(|it| it.constructor().is_none())
}

impl Inference<'_> {
    fn is_inner(&mut self, variable: u32) -> bool {
        self.store.level(variable) > self.level
    }

    fn is_rigid(&mut self, variable: u32) -> bool {
        matches!(self.store.find(Term(variable)).1, Shape::Rigid { .. })
    }

    /// Solves what it can, leaves to the surroundings what is theirs, and returns the rest.
    fn own_constraints(&mut self, wanted: Vec<Wanted>) -> Vec<Wanted> {
        let mut stuck = self.simplify(wanted);
        // What the surroundings determine by a functional dependency is theirs too.
        if self.level > 0 && stuck.iter().any(|it| it.constraint.arguments.len() > 1) {
            let outer = stuck
                .iter()
                .flat_map(variables)
                .filter(|&it| !self.is_inner(it));
            let (outer, context) = (
                Vec::from_iter(outer.map(Type::Variable)),
                constraints(&stuck),
            );
            for variable in self.checker.world.determined(&outer, &context) {
                self.store.fix_at(Term(variable), self.level);
            }
        }
        let mut first_of = FxHashMap::<Constraint, Dictionary>::default();
        stuck.retain(|wanted| {
            let first = *first_of
                .entry(wanted.constraint.clone())
                .or_insert(wanted.dictionary);
            if first != wanted.dictionary {
                self.dictionaries.evidence[wanted.dictionary as usize] = Evidence::Same(first);
            }
            first == wanted.dictionary
        });
        let mut own = Vec::new();
        for wanted in stuck {
            match variables(&wanted) {
                none if none.is_empty() => self.report_unsolved(wanted),
                some if some.iter().any(|&it| self.is_inner(it)) => own.push(wanted),
                _ => self.wanted.push(wanted),
            }
        }
        own
    }

    fn report_unsolved(&mut self, wanted: Wanted) {
        let problem = self.checker.unsolved(wanted.constraint, wanted.demand);
        self.report(wanted.span, problem);
    }

    /// Binds each of the `ambiguous` variables to the first of the `candidates` that has all its classes.
    fn apply_defaults(
        &mut self,
        wanted: &[Wanted],
        ambiguous: &mut impl FnMut(&mut Self, u32) -> bool,
        candidates: &[Type],
    ) {
        let mut about = BTreeMap::<u32, Vec<&Constraint>>::new();
        for each in wanted {
            for variable in variables(each)
                .into_iter()
                .filter(|&it| ambiguous(self, it))
            {
                about.entry(variable).or_default().push(&each.constraint);
            }
        }
        for (variable, constraints) in about {
            let (term, shape) = self.store.find(Term(variable));
            let world = &self.checker.world;
            let is_numeric = |it: &&Constraint| {
                it.class == Builtin::Num
                    || world.implied(it).iter().any(|it| it.class == Builtin::Num)
            };
            let is_simple = |it: &&Constraint| it.arguments == [term.into()];
            if !constraints.iter().all(is_simple)
                || shape != Shape::Number && !constraints.iter().any(is_numeric)
            {
                continue;
            }
            let suits = |candidate: &&Type| {
                let at = |it: &&Constraint| Constraint::new(&it.class, [(*candidate).clone()]);
                world
                    .reduce(constraints.iter().map(at).collect())
                    .is_empty()
            };
            if let Some(chosen) = candidates.iter().find(suits) {
                let chosen = self.store.import(chosen, &Term);
                self.store.set(term, Shape::Link(chosen));
            }
        }
    }

    /// Defaults the inner unknowns that are not `known`, and reports those that remain. Returns the
    /// constraints that have none.
    fn without_ambiguity(&mut self, wanted: Vec<Wanted>, known: &FxHashSet<u32>) -> Vec<Wanted> {
        let mut ambiguous = |it: &mut Self, variable| {
            it.is_inner(variable) && !it.is_rigid(variable) && !known.contains(&variable)
        };
        if !wanted
            .iter()
            .flat_map(variables)
            .any(|it| ambiguous(self, it))
        {
            return wanted;
        }
        self.apply_defaults(&wanted, &mut ambiguous, &self.defaults.clone());
        let (mut clear, mut about) = (Vec::new(), BTreeMap::<u32, Vec<Wanted>>::new());
        for each in self.own_constraints(wanted) {
            let variables = variables(&each);
            match variables.iter().find(|&&it| ambiguous(self, it)) {
                Some(_) if each.constraint.arguments.len() == 1 && !is_plain(&each.constraint) => {
                    self.report_unsolved(each)
                }
                Some(&variable) if !variables.iter().any(|&it| self.is_rigid(it)) => {
                    about.entry(variable).or_default().push(each)
                }
                _ => clear.push(each),
            }
        }
        let is_echo = self.store.is_tainted;
        for all in about.into_values().filter(|_| !is_echo) {
            // An annotation belongs where the value is made, as it is by `read`.
            let maker = all
                .iter()
                .find(|it| &**it.constraint.class.text() == "Read");
            let Wanted { span, demand, .. } = *maker.unwrap_or(&all[0]);
            let constraints = constraints(&all);
            self.report(
                span,
                TypeProblem::Ambiguous {
                    constraints,
                    demand,
                },
            );
        }
        clear
    }

    /// Ends the checking of something against the signature at `place`. `mark` is how many constraints
    /// were wanted before.
    pub(super) fn conclude(&mut self, mark: usize, place: Span) {
        let wanted = self.wanted.split_off(mark);
        let own = self.own_constraints(wanted);
        let lacking = self.without_ambiguity(own, &FxHashSet::default());
        let minimal = self.checker.world.minimal(constraints(&lacking));
        for wanted in lacking
            .into_iter()
            .filter(|it| minimal.contains(&it.constraint))
        {
            let Wanted {
                constraint,
                demand,
                span,
                ..
            } = &wanted;
            let is_overlap = matches!(
                self.checker.world.instance_for(constraint),
                Choice::Several(_) | Choice::Likely(..)
            );
            if is_overlap
                || constraint
                    .arguments
                    .iter()
                    .all(|it| it.constructor().is_some())
            {
                self.report_unsolved(wanted);
            } else {
                self.report(
                    *span,
                    TypeProblem::NotGiven {
                        constraint: constraint.clone(),
                        demand: *demand,
                        signature: place,
                    },
                );
            }
        }
    }

    /// Ends the inference of a group whose functions and variables have these types. Returns the context
    /// of all its functions, and the dictionaries for that.
    pub(super) fn generalise(
        &mut self,
        mark: usize,
        functions: &[Term],
        of_variables: &[Term],
    ) -> (Rc<[Constraint]>, Range<Dictionary>) {
        let wanted = self.wanted.split_off(mark);
        let mut own = self.own_constraints(wanted);
        for &member in functions.iter().chain(of_variables) {
            if !own.is_empty() {
                let known = self
                    .checker
                    .world
                    .determined(&[self.store.export(member)], &constraints(&own));
                own = self.without_ambiguity(own, &known);
            }
        }
        let allows_all = self.checker.options.has(Extension::FlexibleContexts);
        for wanted in
            Vec::from_iter(own.extract_if(.., |it| !allows_all && !is_plain(&it.constraint)))
        {
            match wanted.constraint.arguments.len() {
                1 => self.report_unsolved(wanted),
                _ => self.report(wanted.span, TypeProblem::FlexibleContext(wanted.constraint)),
            }
        }

        let types = Vec::from_iter(functions.iter().map(|&it| self.store.export(it)));
        let mut context = self.checker.world.minimal(constraints(&own));
        let all = occurrences(
            types
                .iter()
                .chain(context.iter().flat_map(|it| &it.arguments)),
        );
        // By class, and then from the last variable to the first, as front end 3 mostly has them.
        let first_place = |variable: u32| Reverse(all.iter().position(|it| *it == variable));
        context.sort_by_cached_key(|it| {
            (
                it.class.clone(),
                Vec::from_iter(occurrences(&it.arguments).into_iter().map(first_place)),
            )
        });

        let outer = self.given.len();
        let parameters = self.give(context.clone());
        self.simplify(own);
        self.given.truncate(outer);
        for variable in all {
            if self.is_inner(variable) && !self.is_rigid(variable) {
                self.store.set(Term(variable), Shape::Generic);
            }
        }
        (context.into(), parameters)
    }

    /// What is still wanted at the end of the module is about numbers in patterns. Each is an `Int`,
    /// unless only a `Float` has its classes.
    pub(super) fn solve_the_rest(&mut self) {
        self.store.is_tainted = false;
        let wanted = std::mem::take(&mut self.wanted);
        let stuck = self.simplify(wanted);
        let mut is_number =
            |it: &mut Self, variable| it.store.find(Term(variable)).1 == Shape::Number;
        self.apply_defaults(
            &stuck,
            &mut is_number,
            &[Builtin::Int, Builtin::Float].map(Type::of),
        );
        self.store.settle_numbers();
        let stuck = self.own_constraints(stuck);
        stuck
            .into_iter()
            .chain(std::mem::take(&mut self.wanted))
            .for_each(|it| self.report_unsolved(it));
    }
}

fn constraints(wanted: &[Wanted]) -> Vec<Constraint> {
    wanted.iter().map(|it| it.constraint.clone()).collect()
}
