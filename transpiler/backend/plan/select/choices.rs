//! A choice that is needed where it is made. `runtime-c/eval/choices.h` has the protocol.

use super::Selector;
use super::speculation::{Attempt, Target};
use crate::ir::{Alternative, Expression};
use crate::plan::code::{Cell, Label, Place, Side, Statement, Test};

fn side(alternative: &Alternative) -> Side {
    match &alternative.code {
        Expression::Call(function, arguments) => {
            Side::Built(Cell::Suspension(*function, arguments.clone()))
        }
        Expression::Return(atom) => Side::Atom(*atom),
        _ => unreachable!("the program is prepared"),
    }
}

impl Selector<'_> {
    pub(super) fn choose(&mut self, [first, second]: &[Alternative; 2]) {
        let site = self.context.fork_sites.of_choice(first.site);
        let only_first = second.test.as_ref().map(|_| self.fresh_label("first"));
        let only_second = self.fresh_label("second");
        if first.test.is_some() || second.test.is_some() {
            let in_generator = self.subject.function.owns_choices;
            self.block(Test::MayRefute { in_generator }, |selector| {
                selector.refute(first, only_second);
                only_first
                    .iter()
                    .for_each(|&it| selector.refute(second, it));
            });
        }
        let are_fresh = [first, second].map(
            |it| matches!(it.code, Expression::Call(function, _) if self.stays_fresh(function)),
        );
        if self.subject.function.owns_choices {
            self.push(Statement::OwnChoice);
        }
        let runs_in_c = self.context.features.backtracks_in_c && are_fresh[1];
        if runs_in_c && let Side::Built(cell) = side(second) {
            self.block(Test::MayTry, |selector| {
                let operation = selector.operation(&first.code);
                selector.push(Statement::Compute(Place::Result, operation));
                selector.goto_if(Test::MustRetry, only_second);
                selector.push(Statement::KeepAlternative(cell, site));
            });
        }
        let sides = Box::new([first, second].map(side));
        self.push(Statement::Choose {
            sides,
            are_fresh,
            site,
        });
        if let Some(label) = only_first {
            self.push(Statement::Label(label));
            self.leave(&first.code);
        }
        if runs_in_c || first.test.is_some() {
            self.push(Statement::Label(only_second));
            self.tail(&second.code);
        }
    }

    fn refute(&mut self, alternative: &Alternative, refuted: Label) {
        let Some(test) = &alternative.test else {
            return;
        };
        let open = self.fresh_label("open");
        let attempt = Attempt {
            target: Target::Nowhere,
            done: open,
            given_up: open,
            failed: refuted,
        };
        self.speculate(test, attempt);
        self.push(Statement::LastLabel(open));
    }
}
