//! What the operations on a variable tell of its type, and so how C holds it.

use rustc_hash::FxHashMap;

use crate::ir::{Arithmetic, Atom, Constant, Expression, Function, Primitive, QuickLoop, Variable};
use crate::plan::code::Representation;
use crate::plan::context::Context;

/// For each of so many variables. `doubles` are the parameters and fields that come unboxed.
pub fn find(
    context: &Context,
    variables: usize,
    doubles: impl Iterator<Item = Variable>,
    body: &Expression,
    quick_loop: Option<&QuickLoop>,
) -> Vec<Representation> {
    let found = vec![Representation::Any; variables];
    let mut survey = Survey { found, context };
    doubles.for_each(|it| survey.found[it.index()] = Representation::Unboxed);
    survey.expression(body);
    quick_loop
        .into_iter()
        .for_each(|it| survey.quick_loop(&it.round));
    survey.found
}

struct Survey<'a> {
    found: Vec<Representation>,
    context: &'a Context<'a>,
}

impl Survey<'_> {
    fn gives_double(&self, operation: &Expression) -> bool {
        match *operation {
            Expression::Call(callee, _) => self.context.variants[callee].returns_double,
            _ => operation.gives_float(),
        }
    }

    fn is_unboxed(&self, atom: Atom) -> bool {
        match atom {
            Atom::Variable(variable) => self.found[variable.index()] == Representation::Unboxed,
            Atom::Constant(id) => matches!(self.context.program.constants[id], Constant::Float(_)),
        }
    }

    /// A join point's parameter is unboxed if all its arguments are.
    fn join(&mut self, label: Variable, parameters: &[Variable], body: &Expression) {
        for (index, parameter) in parameters.iter().enumerate() {
            let is_boxed = |it: &Expression| {
                matches!(it, Expression::Jump(target, arguments)
                    if *target == label && !self.is_unboxed(arguments[index]))
            };
            // Most functions have no floats, and are spared the search.
            if self.found.contains(&Representation::Unboxed) && !body.any(is_boxed) {
                self.found[parameter.index()] = Representation::Unboxed;
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Bind(variable, value, _) if self.gives_double(value) => {
                self.found[variable.index()] = Representation::Unboxed;
            }
            Expression::Primitive(Primitive::Arithmetic(operation), operands)
                if *operation != Arithmetic::Ord =>
            {
                for variable in operands.iter().filter_map(|it| it.variable()) {
                    if self.found[variable.index()] == Representation::Any {
                        self.found[variable.index()] = match operation.takes_floats() {
                            true => Representation::Float,
                            false => Representation::Integer,
                        };
                    }
                }
            }
            Expression::Join(join) => {
                self.expression(&join.body);
                self.join(join.label, &join.parameters, &join.body);
                return self.expression(&join.definition);
            }
            _ => {}
        }
        expression.children(|child| self.expression(child));
    }

    /// A quick loop gives up where a float is not evaluated. So a parameter of its own or of a join
    /// point is unboxed if it is calculated with, or if any argument is.
    fn quick_loop(&mut self, round: &Function) {
        self.expression(&round.body);
        let (mut joins, mut passed) = (FxHashMap::default(), Vec::new());
        round.body.walk(&mut |expression| match expression {
            Expression::Join(join) => _ = joins.insert(join.label, &join.parameters),
            Expression::Jump(label, arguments) => passed.extend(joins[label].iter().zip(arguments)),
            Expression::Call(_, arguments) => passed.extend(round.parameters.iter().zip(arguments)),
            _ => {}
        });
        while let Some((parameter, _)) = passed.iter().find(|&&(parameter, &argument)| {
            let own = self.found[parameter.index()];
            own == Representation::Float
                || own != Representation::Unboxed && self.is_unboxed(argument)
        }) {
            self.found[parameter.index()] = Representation::Unboxed;
        }
    }
}
