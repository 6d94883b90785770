//! Decides how a procedure begins, once its statements are known.

use super::points::Points;
use crate::abi;
use crate::ir::Role;
use crate::plan::code::{Entry, Operation, Outcome, Point, Procedure, Side, Statement};
use crate::plan::facts::{Facts, Subject};
use crate::plan::limit::Limit;
use crate::plan::mentions::walk;
use crate::plan::variants::Variant;

#[derive(Default)]
struct Summary {
    calls: bool,
    /// Whether it may run other code in any other way.
    evaluates: bool,
    builds_alternatives: bool,
}

fn summarise(body: &[Statement]) -> Summary {
    let mut summary = Summary::default();
    walk(body, &mut |statement| match statement {
        Statement::Compute(_, operation) | Statement::Return(operation, _) => match operation {
            Operation::Call(..) => summary.calls = true,
            other => summary.evaluates |= other.outcome() == Outcome::MayBeResumed,
        },
        Statement::CallForDouble { .. } => summary.calls = true,
        Statement::Try(_) => summary.evaluates = true,
        Statement::Choose { sides, .. } => {
            summary.builds_alternatives |= sides.iter().any(|it| matches!(it, Side::Built(_)))
        }
        _ => {}
    });
    summary
}

/// A function polls if it can be resumed or can recur. No recursion goes through thunks alone, nor
/// through variants that only call the direct one: those just see to the stack, if they evaluate.
pub fn finish(
    subject: Subject,
    facts: &Facts,
    points: Points,
    body: Vec<Statement>,
) -> Result<Procedure, Limit> {
    let Subject {
        id,
        variant,
        function,
        has_own_body,
        ..
    } = subject;
    let summary = summarise(&body);
    let frame = facts.frame(summary.builds_alternatives);
    let can_recur = has_own_body && function.role != Role::Thunk;
    let can_stop = points.are_used() || summary.evaluates;
    let mut points = points.into_list();
    let can_restart = variant == Variant::Step
        && !frame.is_array
        && matches!(&points[..], [only] if only.saved == function.parameters);
    let entry = match can_stop {
        false if !(facts.loops || summary.calls && can_recur) => Entry::Plain,
        true if !can_recur && can_restart => Entry::Restarts(points.remove(0)),
        _ if points.len() > Limit::MOST_POINTS => return Err(Limit::Points(function.name.clone())),
        _ if points
            .iter()
            .map(Point::size)
            .any(|it| it > abi::SP_MAX_FIELDS as usize) =>
        {
            return Err(Limit::Variables(function.name.clone()));
        }
        _ => Entry::Polls {
            points,
            starts_loop: facts.loops && variant == Variant::Direct,
        },
    };
    Ok(Procedure {
        function: id,
        variant,
        frame,
        entry,
        body,
    })
}
