//! What is found out about one variant's body before its statements are selected.
//!
//! Expressions are told apart by their addresses, so the body must not move while these are in use.

mod liveness;
mod pauses;
mod representations;
mod table_case;
mod uses;

use liveness::Liveness;
use pauses::Pauses;
use rustc_hash::FxHashMap;
pub use table_case::MOST_COMPARED;
pub use uses::as_large_group;

use super::code::{Frame, Representation};
use super::context::Context;
use super::variants::Variant;
use crate::abi;
use crate::ir::{Expression, Function, FunctionId, QuickLoop, Variable};
use crate::prepare::records::RECORD;

/// Storing n variables at each of n points takes quadratic code. A function that would store more
/// than this many in all, and this many at once, keeps its variables in an array instead.
const MOST_SAVED: usize = 1500;
const MOST_LIVE: usize = 24;

/// What a procedure is made from.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub id: FunctionId,
    pub variant: Variant,
    /// For the ahead variant, the function's run.
    pub function: &'a Function,
    /// With the forces that meet the function's demands.
    pub body: &'a Expression,
    /// False if the body only calls the direct variant.
    pub has_own_body: bool,
}

pub struct Facts<'a> {
    pub liveness: Liveness,
    pub pauses: Pauses,
    /// Whether a tail call of the function itself is a jump.
    pub loops: bool,
    /// The function's quick loop, if this variant runs it.
    pub quick_loop: Option<&'a QuickLoop>,
    /// The results on loan that are taken apart at once, each with its fields that are floats.
    pub borrowed: FxHashMap<Variable, Vec<Variable>>,
    table_case: Option<&'a Expression>,
    representations: Vec<Representation>,
    use_counts: Vec<u32>,
    uses_array: bool,
    subject: Subject<'a>,
}

fn find_borrowed(context: &Context, body: &Expression) -> FxHashMap<Variable, Vec<Variable>> {
    let mut borrowed = FxHashMap::default();
    body.walk(&mut |expression| {
        if let Expression::Bind(result, value, rest) = expression
            && let Expression::Call(callee, _) = **value
            && let Some(loan) = &context.variants[callee].loan
            && let Some(branch) = rest.takes_apart(*result)
        {
            let floats = branch.fields.iter().zip(&loan.floats).filter(|it| *it.1);
            borrowed.insert(*result, floats.map(|it| *it.0).collect());
        }
    });
    borrowed
}

impl<'a> Facts<'a> {
    pub fn of(context: &Context, subject: Subject<'a>) -> Self {
        let Subject {
            id,
            variant,
            function,
            body,
            has_own_body,
        } = subject;
        let liveness = Liveness::of(body, function.has_record.then_some(RECORD));
        let uses_array = liveness.sizes().sum::<usize>() > MOST_SAVED
            && liveness.sizes().any(|size| size > MOST_LIVE);
        let loops = has_own_body && variant != Variant::Ahead && body.tail_calls(id) > 0;
        let quick_loop = (function.quick_loop.as_deref()).filter(|_| loops && !uses_array);

        let met = function
            .demands
            .iter()
            .filter(|_| variant == Variant::Direct);
        let evaluated = met.map(|it| function.parameters[it.parameter]).collect();
        let doubles = (function.parameters.iter().enumerate())
            .filter(|(index, _)| context.variants.takes_double(id, variant, *index))
            .map(|(_, &parameter)| parameter);
        // A float on loan must go into a double, and an array has none.
        let borrowed = match uses_array {
            true => FxHashMap::default(),
            false => find_borrowed(context, body),
        };
        let doubles = doubles.chain(borrowed.values().flatten().copied());
        let variables = quick_loop
            .map_or(function, |it| &it.round)
            .variables
            .count();
        Self {
            pauses: Pauses::of(body, context),
            table_case: table_case::find(body, evaluated, &context.program.constructors),
            representations: representations::find(context, variables, doubles, body, quick_loop),
            use_counts: uses::count(variables, body, quick_loop, function.has_record),
            borrowed,
            liveness,
            loops,
            quick_loop,
            uses_array,
            subject,
        }
    }

    pub fn has_table(&self, case: &Expression) -> bool {
        self.table_case.is_some_and(|it| std::ptr::eq(it, case))
    }

    pub fn representation(&self, variable: Variable) -> Representation {
        self.representations[variable.index()]
    }

    pub fn is_integer(&self, variable: Variable) -> bool {
        self.representation(variable) == Representation::Integer
    }

    pub fn is_double(&self, variable: Variable) -> bool {
        self.representation(variable) == Representation::Unboxed && !self.uses_array
    }

    pub fn use_count(&self, variable: Variable) -> u32 {
        self.use_counts[variable.index()]
    }

    /// With `None` in place of each that nothing uses.
    pub fn used(&self, variables: &[Variable]) -> Vec<Option<Variable>> {
        let if_used = |&it: &Variable| (self.use_count(it) > 0).then_some(it);
        variables.iter().map(if_used).collect()
    }

    /// The fields that the node being rewritten has room for.
    pub fn room(&self) -> usize {
        let is_step = self.subject.variant == Variant::Step;
        let arity = if is_step {
            self.subject.function.arity()
        } else {
            0
        };
        arity.max(abi::SP_MIN_ROOM as usize)
    }

    pub fn frame(&self, has_alternatives: bool) -> Frame {
        let Subject { function, body, .. } = self.subject;
        let mut locals = uses::locals(&function.parameters, body, &self.use_counts);
        if let Some(quick) = self.quick_loop {
            let parts = quick.parts().into_iter();
            locals.extend(
                parts.flat_map(|it| uses::locals(&it.parameters, &it.body, &self.use_counts)),
            );
            locals.sort();
            locals.dedup();
        }
        Frame {
            doubles: locals
                .iter()
                .copied()
                .filter(|&it| self.is_double(it))
                .collect(),
            borrowed: self.borrowed.keys().copied().collect(),
            locals,
            is_array: self.uses_array,
            parameters: self.used(&function.parameters),
            has_record: function.has_record,
            has_alternatives,
            room: self.room(),
        }
    }
}
