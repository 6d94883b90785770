//! Building nodes. A row of `Let`s takes one allocation.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::Selector;
use crate::abi;
use crate::ir::{Atom, Evaluation, Expression, FunctionId, Node, Role, Variable};
use crate::plan::code::{Cell, Group, Place, Statement};
use crate::plan::facts::as_large_group;
use crate::plan::variants::Variant;
use crate::prepare::runs::continued_with;

type Binding<'e> = (Variable, &'e Node);

impl Selector<'_> {
    /// The collector may put a shared node in place of a selector's.
    pub(super) fn stays_fresh(&self, function: FunctionId) -> bool {
        self.context.variants[function].selected_field.is_none()
    }

    /// `group` has the nodes that are allocated with this one.
    fn cell(&self, node: &Node, group: &[Binding]) -> Cell {
        let is_fresh = |atom: Atom| {
            group.iter().any(|&(variable, node)| {
                atom == variable.into()
                    && matches!(node, Node::Suspension { function, .. } if self.stays_fresh(*function))
                    && self.facts.use_count(variable) == 1
            })
        };
        match node {
            Node::Constructor(id, fields) => Cell::Constructor(*id, fields.clone()),
            Node::Partial(function, held) => Cell::Partial(*function, held.clone()),
            Node::Suspension {
                function,
                arguments,
                ..
            } => Cell::Suspension(*function, arguments.clone()),
            Node::Choice(choice) => Cell::Choice {
                sides: choice.sides,
                are_fresh: choice.sides.map(is_fresh),
                site: self.context.fork_sites.of_choice(choice.site),
            },
            Node::Free => Cell::Free,
            Node::Thunk(_) => unreachable!("the program is prepared"),
        }
    }

    /// The nodes count as built from here on.
    fn cells(&mut self, group: &[Binding]) -> Vec<(Place, Cell)> {
        for &(variable, node) in group {
            self.knowledge.learn_node(variable, node);
        }
        let placed =
            |&(variable, node): &Binding| (Place::Variable(variable), self.cell(node, group));
        group.iter().map(placed).collect()
    }

    pub(super) fn allocate(&mut self, group: &[Binding]) {
        if !group.is_empty() {
            let cells = self.cells(group);
            self.push(Statement::Allocate(cells));
        }
    }

    fn build_from_table(&mut self, group: &[(Variable, Node)]) {
        let mut known = FxHashSet::from_iter(group.iter().map(|&(bound, _)| bound));
        let held = group.iter().flat_map(|(_, node)| node.atoms());
        let inputs = held
            .filter_map(|it| it.variable())
            .filter(|&it| known.insert(it))
            .collect();
        let cells = group
            .iter()
            .map(|(bound, node)| (*bound, self.cell(node, &[])))
            .collect();
        let mut outputs = Vec::new();
        for (variable, node) in group.iter().filter(|it| self.facts.use_count(it.0) > 0) {
            self.knowledge.learn_node(*variable, node);
            outputs.push(*variable);
        }
        self.push(Statement::Build(Group {
            inputs,
            cells,
            outputs,
        }));
    }

    /// Whether the node of a step function, or the loan of a direct one, can become this result.
    fn fits_in_place(&self, node: &Node) -> bool {
        if let Some(loan) = self
            .context
            .variants
            .loan(self.subject.id, self.subject.variant)
        {
            return matches!(node, Node::Constructor(id, _) if *id == loan.constructor);
        }
        self.subject.variant == Variant::Step
            && node.evaluation() == Evaluation::Value
            && node.atoms().len() <= self.facts.room().min(abi::SP_MAX_REWRITE as usize)
    }

    /// If a run can take the place of the node which this `Let` builds: its arguments, and those of
    /// them that it matches and that may not be evaluated.
    fn run_for(&self, expression: &Expression) -> Option<(Vec<Atom>, Vec<Variable>)> {
        let id = self.subject.id;
        let run = self.context.program[id].run.as_ref()?;
        let arguments = continued_with(id, expression)?;
        let is_input = |parameter| {
            (run.body).any(|it| matches!(*it, Expression::Case(input, ..) if input == parameter))
        };
        let inputs = (run.parameters.iter().zip(arguments))
            .filter_map(|(&parameter, argument)| {
                argument.variable().filter(|_| is_input(parameter))
            })
            .filter(|&it| self.knowledge.of(it) < Evaluation::Value);
        Some((arguments.to_vec(), inputs.collect()))
    }

    /// Returns what follows the `Let`s, unless the last has ended the function by rewriting its node.
    /// Code whose result is not the function's is not `for_real`: it rewrites nothing, and starts no run.
    pub(super) fn lets<'e>(
        &mut self,
        mut expression: &'e Expression,
        for_real: bool,
    ) -> Option<&'e Expression> {
        let mut group = Vec::new();
        loop {
            expression = match expression {
                Expression::Let(variable, node, rest)
                    if for_real && rest.returns(*variable) && self.fits_in_place(node) =>
                {
                    let (cells, result) = (self.cells(&group), self.cell(node, &[]));
                    let pause = self.facts.pauses.at(rest);
                    self.push(Statement::Rewrite {
                        cells,
                        result,
                        pause,
                    });
                    return None;
                }
                Expression::Let(variable, Node::Suspension { function, .. }, rest)
                    if self.context.program[*function].role == Role::Constant =>
                {
                    self.push(Statement::Share(*variable, *function));
                    rest
                }
                Expression::Let(tail, node, rest)
                    if for_real && let Some((arguments, inputs)) = self.run_for(expression) =>
                {
                    group.push((*tail, node));
                    let (cells, tail) = (self.cells(&take(&mut group)), *tail);
                    self.push(Statement::RunAhead {
                        cells,
                        inputs,
                        tail,
                        arguments,
                    });
                    rest
                }
                Expression::Let(variable, node, rest) if let Some(attempt) = node.body() => {
                    self.allocate(&take(&mut group));
                    self.attempt_or_allocate(*variable, node, attempt);
                    rest
                }
                Expression::Let(variable, node, rest) => {
                    group.push((*variable, node));
                    rest
                }
                Expression::LetRec(bindings, rest) if as_large_group(expression).is_some() => {
                    self.allocate(&take(&mut group));
                    self.build_from_table(bindings);
                    rest
                }
                Expression::LetRec(bindings, rest) => {
                    group.extend(bindings.iter().map(|(variable, node)| (*variable, node)));
                    rest
                }
                _ => break,
            };
        }
        self.allocate(&group);
        // In a run, a cell that holds itself marks the hole.
        if let (Variant::Ahead, Some(&(cell, node))) = (self.subject.variant, group.last())
            && let Some(hole) = node.atoms().iter().position(|&it| it == cell.into())
        {
            self.push(Statement::Append(cell, hole));
        }
        Some(expression)
    }
}
