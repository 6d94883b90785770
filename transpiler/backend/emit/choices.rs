//! Writes a choice that is needed where it is made. `runtime-c/eval/choices.h` has the protocol.

use super::attempts::{Attempt, Target};
use super::function::Writer;
use super::nodes::fresh_flags;
use crate::ir::{Alternative, Expression, Node};

impl Writer<'_, '_> {
    pub fn choose(&mut self, [first, second]: &[Alternative; 2]) {
        let (features, site) = (self.tables.features, self.tables.choice_symbol(first.site));
        let only_first = second.test.as_ref().map(|_| self.fresh_label("first"));
        let only_second = self.fresh_label("second");
        if first.test.is_some() || second.test.is_some() {
            let has_sets = u8::from(features.encapsulates);
            self.block(format!("if (sp_may_refute({has_sets}))"), |writer| {
                writer.refute(first, &only_second);
                only_first.iter().for_each(|it| writer.refute(second, it));
            });
        }
        let runs_in_c = features.backtracks_in_c
            && matches!(second.code, Expression::Call(function, _) if self.stays_fresh(function));
        if runs_in_c {
            self.block("if (sp_try())", |writer| {
                let (operation, _) = writer.operation(&first.code);
                writer.line(format_args!("result = {operation};"));
                writer.line(format_args!("if (sp_retry(result)) goto {only_second};"));
                let [node] = writer.build_alternatives([second]);
                writer.leave(&format!("sp_keep_alternative(result, {node}, {site})"));
            });
        }
        let [left, right] = self.build_alternatives([first, second]);
        let is_fresh = |it: &Alternative| matches!(it.code, Expression::Call(function, _) if self.stays_fresh(function));
        let fresh = fresh_flags([first, second].map(is_fresh));
        self.leave(&format!("sp_choose({left}, {right}, {fresh}, {site})"));
        if let Some(label) = only_first {
            self.label(label);
            let (operation, _) = self.operation(&first.code);
            self.leave(&self.or_pause(&first.code, operation));
        }
        if runs_in_c || first.test.is_some() {
            self.label(only_second);
            self.tail(&second.code);
        }
    }

    fn refute(&mut self, alternative: &Alternative, refuted: &str) {
        let Some(test) = &alternative.test else {
            return;
        };
        let (open, mark) = (self.fresh_label("open"), self.knowledge.mark());
        self.attempt(
            test,
            &Attempt {
                target: Target::Nowhere,
                done: &open,
                given_up: &open,
                failed: refuted,
            },
        );
        self.knowledge.forget_since(mark);
        self.line(format_args!("{open}:;"));
    }

    /// Builds the nodes of those that are calls, and returns a C expression for each.
    fn build_alternatives<const N: usize>(
        &mut self,
        alternatives: [&Alternative; N],
    ) -> [String; N] {
        let mut names = ["left", "right"][2 - N..].iter();
        let mut nodes = Vec::new();
        let values = alternatives.map(|alternative| {
            let name = names.next().expect("there are at most two").to_string();
            match &alternative.code {
                Expression::Call(function, arguments) => {
                    let (function, arguments) = (*function, arguments.clone());
                    nodes.push((
                        name.clone(),
                        Node::Suspension {
                            function,
                            arguments,
                            attempt: None,
                        },
                    ));
                    name
                }
                Expression::Return(atom) => self.value(*atom),
                _ => unreachable!("the program is prepared"),
            }
        });
        self.has_alternatives |= !nodes.is_empty();
        self.place(
            &Vec::from_iter(nodes.iter().map(|(name, node)| (name.clone(), node))),
            &[],
        );
        values
    }
}
