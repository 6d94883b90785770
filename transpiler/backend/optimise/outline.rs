//! Gives a piece of optimised code a function of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{
    self, Atom, Demand, Evaluation, Expression, Features, Function, Knowledge, Part, Primitive,
    Program, Role, Site, Variable, Visibility,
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
    let values = assumed_values(program, &mut function.body, features);
    let assumed = Vec::from_iter(
        (0..function.arity()).filter(|&it| values.contains(&function.parameters[it])),
    );
    take_as_values(&mut function, assumed.into_iter());
    (function, arguments)
}

/// The variables that the code takes to be values, without having evaluated them.
fn assumed_values(
    program: &Program,
    code: &mut Expression,
    features: Features,
) -> FxHashSet<Variable> {
    let (mut later, mut parameters, mut passed) = (Vec::new(), FxHashMap::default(), Vec::new());
    Knowledge::new(features).walk(code, &mut |expression, known| {
        let unknown = |atom: &Atom| {
            atom.variable()
                .filter(|&it| known.of(it) < Evaluation::Value)
        };
        match expression {
            Expression::Primitive(Primitive::Arithmetic(_), operands) => {
                later.extend(operands.iter().filter_map(unknown))
            }
            Expression::Primitive(Primitive::Foreign(index), operands)
                if !program.foreign[*index].kind.takes_variables() =>
            {
                later.extend(operands.iter().filter_map(unknown))
            }
            Expression::Join(join) => _ = parameters.insert(join.label, join.parameters.clone()),
            Expression::Jump(label, arguments) => {
                let pairs = parameters[label].iter().zip(&*arguments);
                passed.extend(pairs.filter_map(|(&parameter, it)| Some((parameter, unknown(it)?))));
            }
            _ => {}
        }
    });
    let mut values = FxHashSet::default();
    while let Some(variable) = later.pop() {
        if values.insert(variable) {
            later.extend(passed.iter().filter(|it| it.0 == variable).map(|it| it.1));
        }
    }
    values
}
