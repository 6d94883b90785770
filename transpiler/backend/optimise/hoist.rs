//! Takes out of a loop a number or a truth value that is the same in every round.
//!
//! In `[x | x <- xs, x > length ys]` the length would be found once for each element:
//!
//! ```text
//! f xs ys = case xs                       f xs ys = let n = thunk length ys
//!   : x rest ->               becomes               f.loop xs ys n
//!     n <- length ys
//!     ... f rest ys                       f.loop xs ys n = ... force n ... f.loop rest ys n
//! ```
//!
//! It stays lazy, so it is evaluated where it first was. Data is not taken out, since a list that each
//! round consumes as it is made would then be kept whole.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::determinism;
use crate::ir;
use crate::ir::{
    Evaluation, Expression, Function, FunctionId, Node, Part, Primitive, Program, Role, Variable,
};

/// The most steps that lead up to the value, and the most values of one loop.
const LONGEST: usize = 12;
const MOST_VALUES: usize = 4;

struct Hoister<'a> {
    id: FunctionId,
    varying: &'a [bool],
    /// The parameters that the function passes on unchanged.
    fixed: FxHashSet<Variable>,
    taken: Vec<(Variable, Node)>,
}

/// Whether the variable is an operand of arithmetic, or is matched against True and False.
fn is_scalar(variable: Variable, scope: &Expression) -> bool {
    let is_truth = |it: &ir::Branch| {
        matches!(
            it.pattern,
            ir::Pattern::Constructor(ir::ConstructorId::TRUE | ir::ConstructorId::FALSE)
        )
    };
    scope.any(|it| match it {
        Expression::Primitive(Primitive::Arithmetic(_), operands) => {
            operands.contains(&variable.into())
        }
        Expression::Case(scrutinee, branches, _) => {
            *scrutinee == variable && branches.iter().any(is_truth)
        }
        _ => false,
    })
}

fn rest_of(step: &mut Expression) -> &mut Expression {
    match step {
        Expression::Let(_, _, rest)
        | Expression::Bind(_, _, rest)
        | Expression::Force(_, _, rest, _) => rest,
        _ => unreachable!("it is a step"),
    }
}

/// The forces that came before the code are left behind in the loop.
fn force_operands(code: &mut Expression) {
    code.children_mut(force_operands);
    if code.is_arithmetic() {
        let mut operands = Vec::new();
        code.uses(|it| operands.push(it));
        for operand in operands {
            *code = Expression::force(operand, Evaluation::Value, take(code));
        }
    }
}

impl Hoister<'_> {
    /// Whether the code has the same value in every round, if the variables `inside` have.
    fn is_invariant(&self, code: &Expression, inside: &[Variable]) -> bool {
        let may_vary = |it: &Expression| match it {
            Expression::Call(callee, _) => *callee == self.id || self.varying[callee.0 as usize],
            Expression::Let(_, node, _) => !matches!(node, Node::Thunk(_) | Node::Constructor(..)),
            Expression::LetRec(..) | Expression::Apply(..) => true,
            other => matches!(other, Expression::Primitive(..)) && !other.is_arithmetic(),
        };
        let is_known = |it: &Variable| self.fixed.contains(it) || inside.contains(it);
        code.size() <= 4 * LONGEST
            && !code.any(may_vary)
            && code.free_variables().iter().all(is_known)
    }

    /// If the expression starts with invariant steps that serve only the call of the last: how many.
    fn invariant_steps(&self, mut expression: &Expression) -> Option<usize> {
        let mut inside = Vec::new();
        for steps in 1..=LONGEST {
            expression = match expression {
                Expression::Force(variable, _, rest, _) if inside.contains(variable) => rest,
                Expression::Let(variable, Node::Thunk(code), rest)
                | Expression::Bind(variable, code, rest)
                    if self.is_invariant(code, &inside) =>
                {
                    let is_call = matches!((expression, &**code), (Expression::Bind(..), Expression::Call(_, given)) if !given.is_empty());
                    if is_call
                        && inside.iter().all(|&it| rest.count_uses(it) == 0)
                        && is_scalar(*variable, rest)
                    {
                        return Some(steps);
                    }
                    inside.push(*variable);
                    rest
                }
                _ => return None,
            };
        }
        None
    }

    fn expression(&mut self, expression: &mut Expression) {
        if self.taken.len() < MOST_VALUES
            && let Some(steps) = self.invariant_steps(expression)
        {
            let last = (1..steps).fold(&mut *expression, |step, _| rest_of(step));
            let Expression::Bind(result, call, rest) = take(last) else {
                unreachable!("the last step is a call")
            };
            *last = *call;
            let mut code = std::mem::replace(
                expression,
                Expression::force(result, Evaluation::Head, *rest),
            );
            force_operands(&mut code);
            self.taken.push((result, Node::thunk(code)));
        }
        expression.children_mut(|child| self.expression(child));
    }
}

fn fixed_parameters(id: FunctionId, function: &Function) -> FxHashSet<Variable> {
    let mut fixed = FxHashSet::from_iter(function.parameters.iter().copied());
    function.body.walk(&mut |expression| {
        if let Expression::Call(callee, arguments) = expression
            && *callee == id
        {
            for (parameter, &argument) in function.parameters.iter().zip(arguments) {
                if argument != (*parameter).into() {
                    fixed.remove(parameter);
                }
            }
        }
    });
    fixed
}

/// Returns the functions that it changed or made, which must then be simplified.
pub fn hoist(program: &mut Program) -> Vec<FunctionId> {
    let (varying, mut changed) = (determinism::varying_calls(program), Vec::new());
    for id in program.ids() {
        let loop_id = FunctionId(program.functions.len() as u32);
        let function = &mut program[id];
        if function.is_cold || function.role == Role::Constant || !function.body.calls(id) {
            continue;
        }
        let fixed = fixed_parameters(id, function);
        let mut hoister = Hoister {
            id,
            varying: &varying,
            fixed,
            taken: Vec::new(),
        };
        hoister.expression(&mut function.body);
        if hoister.taken.is_empty() {
            continue;
        }
        let values = Vec::from_iter(hoister.taken.iter().map(|it| it.0));
        let mut looping = function.clone();
        looping.parameters.extend(&values);
        looping.body.walk_mut(&mut |expression| {
            if let Expression::Call(callee, arguments) = expression
                && *callee == id
            {
                *callee = loop_id;
                arguments.extend(ir::atoms(&values));
            }
        });
        let start = Expression::lets(
            hoister.taken,
            Expression::Call(loop_id, ir::atoms(&looping.parameters)),
        );
        function.body =
            Expression::after_demands(&function.demands, &ir::atoms(&function.parameters), start);
        program.add(Function {
            name: format!("{}.loop", looping.name).into(),
            origin: looping.origin.part(Part::Loop),
            role: Role::Plain,
            ..looping
        });
        changed.extend([id, loop_id]);
    }
    changed
}
