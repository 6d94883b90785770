//! Makes a join point of a thunk that is only ever returned, whatever its size.
//!
//! The alternatives that a `case` falls through to come as such a thunk:
//!
//! ```text
//! let v2 = thunk f v1             join j2 = f v1
//! case v0                         case v0
//!   Push _ -> 0            into     Push _ -> 0
//!   Pop -> v2                       Pop -> jump j2
//!   Swap -> v2                      Swap -> jump j2
//! ```
//!
//! One path is taken, so the code still runs at most once, and at the same moment. The result may also
//! be applied, or passed to a join point, if every use does the same with it.

use std::mem::take;

use rustc_hash::FxHashSet;

use crate::ir::{Expression, Function, Join, Node, Variable, Variables};

/// Whether the expression evaluates the variable, and then only hands the result on.
fn is_exit(expression: &Expression, variable: Variable) -> bool {
    match expression {
        Expression::Force(forced, _, rest, _) => {
            *forced == variable && matches!(**rest, Expression::Jump(..))
        }
        Expression::Apply(function, _) => function.returns(variable),
        other => other.returns(variable),
    }
}

fn exits(scope: &mut Expression, variable: Variable, mut visit: impl FnMut(&mut Expression)) {
    scope.endings(&|it| is_exit(it, variable), &mut |ending| {
        if is_exit(ending, variable) {
            visit(ending)
        }
    });
}

/// The exit that all uses of the variable are, if it can be moved out of the scope.
fn common_exit(scope: &mut Expression, variable: Variable) -> Option<Expression> {
    let mut found = Vec::new();
    exits(scope, variable, |it| found.push(it.clone()));
    let exit = found.first()?;
    let is_every_use = found.iter().all(|it| it == exit)
        && found.len() * exit.count_uses(variable) == scope.count_uses(variable);
    let outside = FxHashSet::from_iter(is_every_use.then(|| scope.free_variables())?);
    let can_move = exit.free_variables().iter().all(|it| outside.contains(it));
    can_move.then(|| found.swap_remove(0))
}

/// Inner thunks come first, since each alternative falls through to the next from inside its thunk.
fn convert(expression: &mut Expression, variables: &mut Variables) -> bool {
    let mut changed = false;
    expression.children_mut(|child| changed |= convert(child, variables));
    let Expression::Let(variable, Node::Thunk(code), scope) = expression else {
        return changed;
    };
    let Some(exit) = common_exit(scope, *variable) else {
        return changed;
    };
    let label = variables.fresh();
    exits(scope, *variable, |it| {
        *it = Expression::Jump(label, Vec::new())
    });
    let join = Join {
        label,
        parameters: Vec::new(),
        definition: Expression::bind(*variable, take(code), exit),
        body: take(scope),
    };
    *expression = Expression::Join(Box::new(join));
    true
}

/// Returns whether it changed the function, which must then be simplified.
pub fn jump(function: &mut Function) -> bool {
    convert(&mut function.body, &mut function.variables)
}
