//! Which floats a function's direct variant takes and returns as C doubles.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{
    Atom, Constant, Evaluation, Expression, Features, Function, FunctionId, Primitive, Program,
    Variable,
};

/// The parameters that every direct call has made values of.
fn evaluated_parameters(function: &Function, features: Features) -> impl Iterator<Item = usize> {
    let demands = function.demands.iter();
    demands
        .filter(move |it| it.evaluation == Evaluation::Value || !features.free_variables)
        .map(|it| it.parameter)
}

/// For each parameter of each function, whether it is evaluated, and is calculated with there or in a
/// function that it is passed on to.
pub fn unboxed_parameters(program: &Program, features: Features) -> Vec<Vec<bool>> {
    let (mut later, mut passed_from) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
    for (id, function) in program.ids().zip(&program.functions) {
        for index in evaluated_parameters(function, features) {
            let parameter = function.parameters[index].into();
            function.body.walk(&mut |expression| match expression {
                Expression::Primitive(Primitive::Arithmetic(operation), operands)
                    if operation.takes_floats() && operands.contains(&parameter) =>
                {
                    later.push((id, index))
                }
                Expression::Call(callee, arguments) => {
                    for place in (0..arguments.len()).filter(|&it| arguments[it] == parameter) {
                        passed_from
                            .entry((*callee, place))
                            .or_default()
                            .push((id, index));
                    }
                }
                _ => {}
            });
        }
    }
    let mut unboxed = Vec::from_iter(program.functions.iter().map(|it| vec![false; it.arity()]));
    while let Some((id, index)) = later.pop() {
        unboxed[id.0 as usize][index] = true;
        later.extend(passed_from.remove(&(id, index)).into_iter().flatten());
    }
    unboxed
}

/// What the results of a function are, if none of them takes evaluating.
#[derive(Default)]
struct Results {
    has_float: bool,
    /// The functions whose results it returns.
    callees: Vec<FunctionId>,
}

fn results(
    program: &Program,
    function: &Function,
    unboxed: &[bool],
    features: Features,
) -> Option<Results> {
    let parameters = evaluated_parameters(function, features).map(|it| function.parameters[it]);
    let mut values = FxHashSet::<Variable>::from_iter(parameters);
    let (mut results, mut later) = (Results::default(), vec![&function.body]);
    while let Some(expression) = later.pop() {
        match expression {
            Expression::Bind(variable, value, rest) => {
                values.extend(value.gives_float().then_some(*variable));
                later.push(rest);
            }
            Expression::Let(_, _, rest)
            | Expression::LetRec(_, rest)
            | Expression::Force(_, _, rest, _) => later.push(rest),
            Expression::Case(..) | Expression::Join(_) => expression.children(|it| later.push(it)),
            Expression::Call(callee, _) => results.callees.push(*callee),
            Expression::Return(Atom::Constant(id)) => {
                matches!(program.constants[*id], Constant::Float(_)).then_some(())?;
            }
            Expression::Return(Atom::Variable(variable)) if values.contains(variable) => {}
            Expression::Jump(..) | Expression::Fail(_) => {}
            _ if expression.gives_float() => results.has_float = true,
            _ if expression.raises() => {}
            _ => return None,
        }
    }
    results.has_float |=
        unboxed
            .iter()
            .zip(&function.parameters)
            .any(|(&is_unboxed, &parameter)| {
                is_unboxed && function.body.any(|it| it.returns(parameter))
            });
    Some(results)
}

/// The functions that calculate a float, and whose tail calls stay among them: any other would have to
/// be waited for, to unbox its result.
pub fn unboxed_results(
    program: &Program,
    parameters: &[Vec<bool>],
    features: Features,
) -> FxHashSet<FunctionId> {
    let (mut found, mut others) = (FxHashSet::default(), Vec::new());
    let mut callers = FxHashMap::<_, Vec<_>>::default();
    for id in program.ids() {
        let function = &program[id];
        match results(program, function, &parameters[id.0 as usize], features)
            .filter(|it| it.has_float && !function.is_cold)
        {
            Some(results) => {
                found.insert(id);
                results
                    .callees
                    .iter()
                    .for_each(|&it| callers.entry(it).or_default().push(id));
            }
            None => others.push(id),
        }
    }
    while let Some(id) = others.pop() {
        found.remove(&id);
        others.extend(callers.remove(&id).into_iter().flatten());
    }
    found
}
