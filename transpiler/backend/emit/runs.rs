//! Lets a lazy producer make a *run* of cells at a time, as far as that takes no evaluation.
//!
//! Where `++` would suspend a call of itself, it calls its [ahead variant](Variant::Ahead) instead.
//! That is [speculative](super::speculation) code, which stands for the same list:
//!
//! ```text
//! ++ xs ys = case xs                      ahead xs ys = case xs
//!   [] -> ys                                [] -> ys
//!   : x rest ->                             : x rest ->
//!     let tail = suspend ++ rest ys           let cell = : x cell
//!     let cell = : x tail                     ++ rest ys
//!     cell
//! ```
//!
//! A cell that holds itself marks the *hole* for what the next round makes. When a round gives up, or
//! after a few, the hole gets the function node. A cell of a run costs a fraction of a node's
//! evaluation, and the next producer along finds a run as its input. A round builds no function
//! node: those that a consumer never needs would only burden the collector.

use super::Variant;
use super::attempts::{Attempt, Target};
use super::function::Writer;
use crate::ir;
use crate::ir::{Atom, Evaluation, Expression, Function, FunctionId, Node, Variable};

/// The variable and the arguments of a `Let` that suspends a call of the function.
fn suspended_call(id: FunctionId, expression: &Expression) -> Option<(Variable, &[Atom])> {
    match expression {
        Expression::Let(
            variable,
            Node::Suspension {
                function,
                arguments,
                ..
            },
            _,
        ) if *function == id => Some((*variable, arguments)),
        _ => None,
    }
}

/// The arguments of a suspended call of the function, if the `Let`s that start with it only build a
/// constructor around it, and return that. Of several such calls it is the last.
pub fn continued_with(id: FunctionId, expression: &Expression) -> Option<&[Atom]> {
    let (tail, arguments) = suspended_call(id, expression)?;
    let mut last = expression;
    while let Expression::Let(cell, node, rest) = last {
        if let Node::Constructor(_, fields) = node
            && rest.returns(*cell)
        {
            let is_held = fields.contains(&tail.into()) && expression.count_uses(tail) == 1;
            return is_held.then_some(arguments);
        }
        if suspended_call(id, rest).is_some() {
            break;
        }
        last = rest;
    }
    None
}

/// Makes a round of the `Let`s that follow that of `tail`.
pub fn leave_hole(tail: Variable, lets: &Expression, next_round: Expression) -> Expression {
    let Expression::Let(variable, node, rest) = lets else {
        unreachable!("the last `Let` builds the cell")
    };
    let mut node = node.clone();
    let rest = match node.atoms_mut().iter_mut().find(|it| **it == tail.into()) {
        Some(hole) => {
            *hole = (*variable).into();
            next_round
        }
        None => leave_hole(tail, rest, next_round),
    };
    Expression::Let(*variable, node, Box::new(rest))
}

impl Writer<'_, '_> {
    /// The statement that puts a run in place of the node which this `Let` builds, if there is one.
    /// The node is built all the same, since that is quickest where the input is a stream.
    pub fn call_ahead(&mut self, tail: Variable, expression: &Expression) -> Option<String> {
        let run = self.tables.variants.run(self.id)?;
        let arguments = continued_with(self.id, expression)?;
        let is_input = |parameter| {
            run.body
                .any(|it| matches!(*it, Expression::Case(input, ..) if input == parameter))
        };
        let inputs = (run.parameters.iter().zip(arguments))
            .filter_map(|(&parameter, argument)| {
                argument.variable().filter(|_| is_input(parameter))
            })
            .filter(|&it| self.knowledge.of(it) < Evaluation::Value);
        let tests = Vec::from_iter(inputs.map(|it| format!("sp_peek(&{})", self.local(it))));
        let name = self.tables.function(self.id, Variant::Ahead);
        let call = format!(
            "{} = {name}({});",
            self.local(tail),
            self.values(arguments).join(", ")
        );
        Some(match tests.is_empty() {
            true => call,
            false => format!("if ({}) {call}", tests.join(" && ")),
        })
    }

    /// Follows the allocation of a group of nodes.
    pub fn move_hole(&mut self, group: &[(Variable, &Node)]) {
        if let (Variant::Ahead, Some(&(cell, node))) = (self.variant, group.last())
            && let Some(hole) = node.atoms().iter().position(|&it| it == cell.into())
        {
            self.line(format_args!("SP_APPEND({}, {hole});", self.local(cell)));
        }
    }

    pub fn run(&mut self, run: &Function) {
        self.line("SP_RUN();");
        self.label("round");
        self.line("if (!rounds--) goto suspend;");
        let mark = self.knowledge.mark();
        self.attempt(
            &run.body,
            &Attempt {
                target: Target::Run,
                done: "round",
                given_up: "suspend",
                failed: "suspend",
            },
        );
        self.knowledge.forget_since(mark);
        self.label("suspend");
        let node = Node::Suspension {
            function: self.id,
            arguments: ir::atoms(&run.parameters),
            attempt: None,
        };
        self.place(&[("result".into(), &node)], &[]);
        self.line("SP_END_RUN(result);");
    }
}
