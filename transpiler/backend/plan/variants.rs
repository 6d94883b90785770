//! Which variants each function is written in, and how they are called: what all units agree on.

use std::ops::Index;

use super::floats;
use super::hazards::{self, Hazards};
use super::loans::{self, Loan};
use crate::ir::{
    Branch, Constant, Expression, Features, Function, FunctionId, Program, Reference, Role,
};

/// A function up to this size is written out in each variant; a larger one's others call the direct
/// one. One that suspends calls of itself may be larger, since its step function is the busy one.
const LARGEST_COPIED: usize = 24;
const LARGEST_COPIED_PRODUCER: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variant {
    /// Takes its arguments in registers, with its demands met and floats unboxed.
    Direct,
    /// Takes its arguments as they come. Partial applications call this.
    Lazy,
    /// Takes a function node, and overwrites it with the result.
    Step,
    /// Takes the place of a function node: see [`runs`](crate::prepare::runs).
    Ahead,
}

/// What code may rely on about a function, in whatever unit that lies.
pub struct Interface {
    /// Those that something uses, in order.
    pub variants: Vec<Variant>,
    /// The one that a partial application calls.
    pub applied: Variant,
    /// For each parameter, whether the direct variant takes it as a double.
    pub takes_double: Vec<bool>,
    /// Whether the direct variant's result is an `sp_float_result`.
    pub returns_double: bool,
    /// The record that the direct variant may [lend](super::loans).
    pub loan: Option<Loan>,
    /// Whether every direct call is sure to begin with a poll.
    pub polls_on_entry: bool,
    /// The place of the field that it returns, if it does nothing else, and its argument's type has
    /// one constructor. The collector may put that field in place of a node of the function.
    pub selected_field: Option<usize>,
    pub hazards: Hazards,
}

pub struct Variants(Vec<Interface>);

#[derive(Clone, Copy, Default)]
struct Uses {
    calls: usize,
    is_suspended: bool,
    is_partial: bool,
}

fn find_uses(program: &Program) -> Vec<Uses> {
    let mut uses = vec![Uses::default(); program.functions.len()];
    uses[program.goal.0 as usize].is_suspended = true;
    for function in &program.functions {
        function.body.references(|reference| match reference {
            Reference::Call(callee) => uses[callee.0 as usize].calls += 1,
            Reference::Suspension(callee) => uses[callee.0 as usize].is_suspended = true,
            Reference::Partial(callee) => uses[callee.0 as usize].is_partial = true,
            Reference::Constant(_) => {}
        });
    }
    for constant in program.constants.iter() {
        if let Constant::Partial(function, _) = constant {
            uses[function.0 as usize].is_partial = true;
        }
    }
    uses
}

fn polls_on_entry(function: &Function) -> bool {
    let calls = |it: &Expression| matches!(it, Expression::Call(..) | Expression::Apply(..));
    function.role != Role::Thunk && function.body.any(calls)
}

fn selected_field(function: &Function, program: &Program) -> Option<usize> {
    let [argument] = function.parameters[..] else {
        return None;
    };
    let mut body = &function.body;
    while let Expression::Force(_, _, rest, _) = body {
        body = rest;
    }
    match body {
        Expression::Case(scrutinee, branches, _)
            if *scrutinee == argument
                && branches.len() == 1
                && program.constructors.are_covered_by(branches) =>
        {
            let Branch { fields, body, .. } = &branches[0];
            fields.iter().position(|&it| body.returns(it))
        }
        _ => None,
    }
}

impl Variants {
    pub fn of(program: &Program, features: Features) -> Self {
        let (uses, hazards) = (find_uses(program), hazards::of_functions(program));
        let mut parameters = floats::unboxed_parameters(program, features);
        let doubles = floats::unboxed_results(program, &parameters, features);
        let mut loans = loans::find(program, features, &parameters, &doubles);
        let interface = |id: FunctionId| {
            let (function, uses) = (&program[id], uses[id.0 as usize]);
            let returns_double = doubles.contains(&id);
            let loan = loans[id.0 as usize].take();
            let applied = match function.demands.is_empty() && !returns_double && loan.is_none() {
                true => Variant::Direct,
                false => Variant::Lazy,
            };
            let is_called = uses.calls > function.body.tail_calls(id);
            let is_applied = |variant| uses.is_partial && applied == variant;
            let variants = [
                (is_called || is_applied(Variant::Direct)).then_some(Variant::Direct),
                is_applied(Variant::Lazy).then_some(Variant::Lazy),
                uses.is_suspended.then_some(Variant::Step),
                function.run.is_some().then_some(Variant::Ahead),
            ];
            Interface {
                variants: variants.into_iter().flatten().collect(),
                applied,
                takes_double: std::mem::take(&mut parameters[id.0 as usize]),
                returns_double,
                loan,
                polls_on_entry: polls_on_entry(function),
                selected_field: selected_field(function, program),
                hazards: hazards[id.0 as usize],
            }
        };
        Self(program.ids().map(interface).collect())
    }

    /// Whether the variant has the function's body, rather than a call of the direct variant.
    /// *Compact* code should be small rather than fast.
    pub fn has_own_body(
        &self,
        id: FunctionId,
        variant: Variant,
        body: &Expression,
        is_compact: bool,
    ) -> bool {
        let is_copied = || {
            let mut is_producer = false;
            body.references(|reference| is_producer |= reference == Reference::Suspension(id));
            match is_producer && variant == Variant::Step {
                true => body.size() <= LARGEST_COPIED_PRODUCER,
                false => body.size() <= LARGEST_COPIED && !is_compact,
            }
        };
        matches!(variant, Variant::Direct | Variant::Ahead)
            || !self[id].variants.contains(&Variant::Direct)
            || is_copied()
    }

    pub fn returns_double(&self, id: FunctionId, variant: Variant) -> bool {
        variant == Variant::Direct && self[id].returns_double
    }

    pub fn loan(&self, id: FunctionId, variant: Variant) -> Option<&Loan> {
        self[id]
            .loan
            .as_ref()
            .filter(|_| variant == Variant::Direct)
    }

    pub fn takes_double(&self, id: FunctionId, variant: Variant, parameter: usize) -> bool {
        variant == Variant::Direct && self[id].takes_double[parameter]
    }
}

impl Index<FunctionId> for Variants {
    type Output = Interface;

    fn index(&self, id: FunctionId) -> &Interface {
        &self.0[id.0 as usize]
    }
}
