//! Does at once what [`values`](super::values) has shown to be cheap.
//!
//! ```text
//! walk v0 v1 =                                walk v0 v1 =
//!   ...                                         force! v1
//!   let v2 = thunk force! v1; %add v1 1   into  ...
//!   walk v3 v2                                  v2 <- %add v1 1
//!                                               walk v3 v2
//! ```
//!
//! A parameter that is always a value becomes a demand, which has nothing to do: callers then pass it
//! unboxed if it is a float, and [`unpack`](super::unpack) may take it apart if it is a record. A record
//! that a call returns is taken apart straight after the call, where it need not be built.

use std::mem::take;

use super::outline::take_as_values;
use super::values::Findings;
use crate::ir::{
    Constructors, Evaluation, Expression, Function, FunctionId, Node, Program, Variable,
};

/// Whether knowing the parameter to be a value spares a test, here or in another function.
fn is_inspected(id: FunctionId, parameter: Variable, body: &Expression) -> bool {
    body.any(|it| match it {
        Expression::Call(callee, arguments) => {
            *callee != id && arguments.contains(&parameter.into())
        }
        Expression::Force(variable, ..) | Expression::Case(variable, ..) => *variable == parameter,
        other => other.returns(parameter),
    })
}

/// The new demands come first, so that the last of the others stays the last.
fn add_demands(id: FunctionId, function: &mut Function, evaluated: &[usize]) -> bool {
    let is_demanded = |parameter| {
        (function.demands.iter())
            .any(|it| (it.parameter, it.evaluation) == (parameter, Evaluation::Value))
    };
    let is_new =
        |&it: &usize| !is_demanded(it) && is_inspected(id, function.parameters[it], &function.body);
    let added = Vec::from_iter(evaluated.iter().copied().filter(is_new));
    function.demands.retain(|it| !added.contains(&it.parameter));
    take_as_values(function, added.iter().copied());
    !added.is_empty()
}

fn run_cheap_thunks(function: &mut Function, findings: &Findings) -> bool {
    function.body.walk_mut(&mut |expression| {
        if let Expression::Let(variable, Node::Thunk(code), rest) = expression
            && findings.cheap.contains(variable)
        {
            *expression = Expression::Bind(*variable, take(code), take(rest));
        }
    });
    !findings.cheap.is_empty()
}

fn match_results(function: &mut Function, findings: &Findings, all: &Constructors) -> bool {
    let mut changed = false;
    function.body.walk_mut(&mut |expression| {
        if let Expression::Bind(result, _, rest) = expression
            && let Some(&(_, id)) = findings.records.iter().find(|it| it.0 == *result)
            && rest.takes_apart(*result).is_none()
            && rest.only_matches(*result)
        {
            let fields = function.variables.several(all[id].arity);
            **rest = Expression::on_record(*result, id, fields, take(rest));
            changed = true;
        }
    });
    changed
}

/// Returns the functions that changed, which must then be simplified.
pub fn run_eagerly(program: &mut Program, findings: &[Findings]) -> Vec<FunctionId> {
    let mut changed = Vec::new();
    for ((id, function), findings) in program.ids().zip(&mut program.functions).zip(findings) {
        if !function.is_cold
            && add_demands(id, function, &findings.evaluated)
                | run_cheap_thunks(function, findings)
                | match_results(function, findings, &program.constructors)
        {
            changed.push(id);
        }
    }
    changed
}
