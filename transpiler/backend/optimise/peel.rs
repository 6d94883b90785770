//! Tests for the base case before a recursive call.
//!
//! Where a function calls itself twice or more, most calls end at once in its base case. Making the
//! test at the call spares them a frame:
//!
//! ```text
//! v2 <- fib v1      into      v3 <- %less v1 2
//!                             v2 <- case v3 of True -> v1; False -> fib v1
//! ```

use super::fold::is_cheap;
use crate::ir;
use crate::ir::{Atom, Expression, Function, FunctionId};

/// The start of the body, with a call in place of each branch that does not return at once.
fn test(body: &Expression, function: &Function, call: &Expression) -> Option<Expression> {
    let is_demanded = |variable| {
        function
            .demands
            .iter()
            .any(|it| function.parameters[it.parameter] == variable)
    };
    let is_base = |body: &Expression| match body {
        Expression::Return(atom) => atom.variable().is_none_or(is_demanded),
        _ => false,
    };
    match body {
        Expression::Force(variable, evaluation, rest, site) if is_demanded(*variable) => {
            let rest = test(rest, function, call)?;
            Some(Expression::Force(
                *variable,
                *evaluation,
                rest.into(),
                *site,
            ))
        }
        Expression::Bind(variable, value, rest) if is_cheap(value) => Some(Expression::bind(
            *variable,
            (**value).clone(),
            test(rest, function, call)?,
        )),
        // The call would meet the demands anew after that evaluation, which may have undone one.
        Expression::Case(scrutinee, ..)
            if function.parameters.contains(scrutinee) && !is_demanded(*scrutinee) =>
        {
            None
        }
        Expression::Case(scrutinee, branches, site)
            if branches.len() == 2 && branches.iter().any(|it| is_base(&it.body)) =>
        {
            let mut branches = branches.clone();
            branches
                .iter_mut()
                .filter(|it| !is_base(&it.body))
                .for_each(|it| it.body = call.clone());
            Some(Expression::Case(*scrutinee, branches, *site))
        }
        _ => None,
    }
}

fn is_recursive_call(expression: &Expression, id: FunctionId) -> bool {
    matches!(expression, Expression::Bind(_, value, _) if value.calls(id))
}

/// Returns whether it changed the function, which must then be simplified.
pub fn peel(id: FunctionId, function: &mut Function) -> bool {
    let parameters = ir::atoms(&function.parameters);
    let mut calls = 0;
    function
        .body
        .walk(&mut |expression| calls += usize::from(is_recursive_call(expression, id)));
    let Some(test) = test(
        &function.body,
        function,
        &Expression::Call(id, parameters.clone()),
    )
    .filter(|_| calls > 1) else {
        return false;
    };
    let test = Expression::after_demands(&function.demands, &parameters, test);
    let (own, own_count) = (&function.parameters, function.variables.count());
    function.body.walk_mut(&mut |expression| {
        if is_recursive_call(expression, id)
            && let Expression::Bind(_, value, _) = expression
            && let Expression::Call(_, arguments) = &**value
        {
            let names = function.variables.several(own_count);
            let mut copy = test.clone();
            copy.rename(&mut |old| names[old.index()]);
            let alias = |(parameter, &argument): (&ir::Variable, &Atom)| {
                (
                    names[parameter.index()],
                    ir::Node::thunk(Expression::Return(argument)),
                )
            };
            **value = Expression::lets(own.iter().zip(arguments).map(alias).collect(), copy);
        }
    });
    true
}
