//! The points at which a procedure can be interrupted, and what each stores.
//!
//! A run of forces and cases shares one point, since doing them again costs little. In
//! `f (Just x) (Just y)` an interruption at the second argument resumes at the first.

use crate::ir::{Evaluation, Expression, Knowledge, Variable};
use crate::plan::code::{Label, Point, Representation};
use crate::plan::facts::Facts;

/// Where a force or a case goes if it is interrupted, and where to look at its variable again.
#[derive(Clone, Copy)]
pub struct Stop {
    pub point: usize,
    pub again: Label,
}

pub struct Points<'a> {
    facts: &'a Facts<'a>,
    /// The first is the entry.
    all: Vec<Point>,
    /// Whether any statement can go to one.
    are_used: bool,
    /// The last point, if nothing since has had an effect: the code from there can be run again.
    shareable: Option<usize>,
    /// The enclosing branches: each one's scrutinee and fields, and what was shareable at its start.
    branches: Vec<(Variable, Vec<Variable>, Option<usize>)>,
}

impl<'a> Points<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let entry = Point {
            saved: facts.liveness.on_entry.clone(),
            awaited: None,
        };
        Self {
            facts,
            all: vec![entry],
            are_used: false,
            shareable: Some(0),
            branches: Vec::new(),
        }
    }

    /// The code so far must not be run again.
    pub fn note_effect(&mut self) {
        self.shareable = None;
    }

    pub fn enter_branch(&mut self, scrutinee: Variable, fields: &[Variable]) {
        (self.branches).push((scrutinee, fields.to_vec(), self.shareable));
    }

    pub fn leave_branch(&mut self) {
        (.., self.shareable) = self.branches.pop().expect("a branch was entered");
    }

    fn add(&mut self, at: &Expression, awaited: Option<Variable>) -> usize {
        let saved = self.facts.liveness.saved_at(at).to_vec();
        self.all.push(Point { saved, awaited });
        self.are_used = true;
        self.all.len() - 1
    }

    /// For the `Bind` that waits for the variable.
    pub fn add_awaiting(&mut self, at: &Expression, awaited: Variable) -> usize {
        self.note_effect();
        self.add(at, Some(awaited))
    }

    /// For a force or a case.
    pub fn add_shareable(&mut self, at: &Expression) -> usize {
        let point = self.add(at, None);
        *self.shareable.insert(point)
    }

    /// The earlier point that will do for a force or a case on the variable, if there is one. A run
    /// ends at a force that evaluating this variable may undo.
    pub fn share(
        &mut self,
        at: &Expression,
        variable: Variable,
        knowledge: &Knowledge,
    ) -> Option<usize> {
        if knowledge.fleeting().is_some_and(|it| it != variable) {
            self.note_effect();
        }
        let (point, live) = (self.shareable?, self.facts.liveness.saved_at(at));
        let mut saved = self.all[point].saved.iter();
        let is_enough = saved.all(|&it| self.holds_nothing_else(it, live, knowledge));
        self.are_used |= is_enough;
        is_enough.then_some(point)
    }

    /// Whether storing the variable would keep no more from the collector than the live ones do.
    fn holds_nothing_else(
        &self,
        variable: Variable,
        live: &[Variable],
        knowledge: &Knowledge,
    ) -> bool {
        let is_number = self.facts.representation(variable) != Representation::Any;
        let matched = self.branches.iter().rfind(|it| it.0 == variable);
        live.binary_search(&variable).is_ok()
            || is_number && knowledge.of(variable) == Evaluation::Value
            || matched.is_some_and(|(_, fields, _)| {
                (fields.iter()).all(|&field| self.holds_nothing_else(field, live, knowledge))
            })
    }

    pub fn are_used(&self) -> bool {
        self.are_used
    }

    pub fn into_list(self) -> Vec<Point> {
        self.all
    }
}
