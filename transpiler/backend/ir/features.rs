//! Which parts of the language a program uses.

use super::{Evaluation, Expression, Node, Primitive, Program, Routine};

/// What a program pays for only if it uses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// It can fork: it has choices, free variables or encapsulated searches.
    pub searches: bool,
    /// It tries evaluations early, and must be able to break off one that never ends.
    pub tries: bool,
    /// A host may want it back after so many steps.
    pub pauses: bool,
    /// Without them, a head normal form is a value.
    pub free_variables: bool,
    /// It has `=:<=`, which binds variables to unevaluated terms.
    pub lazy_bindings: bool,
    /// It searches on a copy of a term, and so can tell which variables the term holds already.
    pub copies_terms: bool,
    /// It has encapsulated searches, which can tell that a choice in an argument failed.
    pub encapsulates: bool,
    /// A choice may do without a node. That rules out a thread that starts without the scheduler.
    /// See `runtime-c/eval/choices.h`.
    pub backtracks_in_c: bool,
}

impl Features {
    pub fn of(program: &Program) -> Self {
        let mut features = Self {
            backtracks_in_c: true,
            pauses: program.is_embedded,
            ..Self::default()
        };
        for function in &program.functions {
            function
                .body
                .walk(&mut |expression| features.note(expression));
        }
        features
    }

    pub fn counts_steps(self) -> bool {
        self.searches || self.tries || self.pauses
    }

    fn note(&mut self, expression: &Expression) {
        expression.nodes(|node| {
            self.searches |= matches!(node, Node::Choice(_) | Node::Free);
            self.free_variables |= matches!(node, Node::Free);
        });
        match expression {
            Expression::Choose(_) => self.searches = true,
            Expression::Force(_, Evaluation::Unknown, ..) => self.tries = true,
            Expression::Primitive(Primitive::Routine(routine), _) => {
                self.searches |= routine.starts_search();
                self.encapsulates |= routine.starts_search();
                self.lazy_bindings |= *routine == Routine::Match;
                self.copies_terms |= *routine == Routine::AllValues;
                self.backtracks_in_c &= *routine != Routine::Spawn;
            }
            _ => {}
        }
    }
}
