//! Gives a piece of optimised code a function of its own.

use crate::ir::{
    self, Demand, Evaluation, Expression, Features, Function, Knowledge, Part, Primitive, Program,
    Role, Site, Variable, Visibility,
};

/// Puts forces before the body, and demands before the others, for parameters that every call has
/// evaluated already.
pub fn take_as_values(function: &mut Function, parameters: impl Iterator<Item = usize>) {
    let demands = Vec::from_iter(parameters.map(|parameter| Demand {
        parameter,
        evaluation: Evaluation::Value,
        site: Site::NONE,
    }));
    let (arguments, body) = (
        ir::atoms(&function.parameters),
        std::mem::take(&mut function.body),
    );
    function.body = Expression::after_demands(&demands, &arguments, body);
    function.demands.splice(0..0, demands);
}

/// Also returns the variables to call it with. The code must not jump out of itself. What it
/// calculates with, and does not evaluate, was a value where it stood.
pub fn outline(
    program: &Program,
    code: Expression,
    parent: &Function,
    (suffix, part): (&str, Part),
    features: Features,
) -> (Function, Vec<Variable>) {
    let (extracted, arguments) = Function::extract(&format!("{}.{suffix}", parent.name), code);
    let mut function = Function {
        origin: parent.origin.part(part),
        role: Role::Plain,
        site: parent.site,
        visibility: Visibility::Hidden,
        ..extracted
    };
    let mut is_value = vec![false; function.arity()];
    Knowledge::new(features).walk(&mut function.body, &mut |expression, known| {
        let operands = match expression {
            Expression::Primitive(Primitive::Arithmetic(_), operands) => &operands[..],
            Expression::Primitive(Primitive::Foreign(index), operands)
                if !program.foreign[*index].kind.takes_variables() =>
            {
                operands
            }
            _ => &[],
        };
        for operand in operands.iter().filter_map(|it| it.variable()) {
            if known.of(operand) < Evaluation::Value && operand.index() < is_value.len() {
                is_value[operand.index()] = true;
            }
        }
    });
    take_as_values(
        &mut function,
        (0..is_value.len()).filter(|&it| is_value[it]),
    );
    (function, arguments)
}
