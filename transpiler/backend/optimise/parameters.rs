//! Removes the parameters that are never used, and those that are always the same constant.
//!
//! Specialising leaves many of both: the world of an action, the 10 of ``map (`div` 10)``. A function
//! that is applied partially keeps its parameters, since not all its calls can be seen.

use std::mem::take;

use crate::ir::{
    Atom, Constant, ConstantId, Demand, Expression, Function, FunctionId, Node, Program, Reference,
};

/// What a parameter is given, over all calls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Given {
    Nothing,
    Always(ConstantId),
    Various,
}

impl Given {
    fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, given) | (given, Self::Nothing) => given,
            _ if self == other => self,
            _ => Self::Various,
        }
    }
}

#[derive(Clone)]
struct Parameter {
    given: Given,
    is_used: bool,
    /// The parameters that it is passed on to, and those that are passed on to it.
    passed_to: Vec<usize>,
    passed_from: Vec<usize>,
}

/// The parameters of all functions, in one row.
struct Flow {
    first: Vec<usize>,
    parameters: Vec<Parameter>,
}

impl Flow {
    fn of(program: &Program) -> Self {
        let mut flow = Self {
            first: Vec::new(),
            parameters: Vec::new(),
        };
        for function in &program.functions {
            flow.first.push(flow.parameters.len());
            let unused = Parameter {
                // Cold code gains nothing from a constant, and its units would change with the caller's.
                given: match function.is_cold {
                    true => Given::Various,
                    false => Given::Nothing,
                },
                is_used: false,
                passed_to: Vec::new(),
                passed_from: Vec::new(),
            };
            flow.parameters.extend(vec![unused; function.arity()]);
        }
        for constant in program.constants.iter() {
            if let Constant::Partial(function, _) = constant {
                flow.keep_all(program, *function);
            }
        }
        for id in program.ids() {
            flow.add_function(program, id);
        }
        flow.propagate();
        flow
    }

    fn row(&self, id: FunctionId, function: &Function) -> &[Parameter] {
        &self.parameters[self.first[id.0 as usize]..][..function.arity()]
    }

    fn keep_all(&mut self, program: &Program, id: FunctionId) {
        for parameter in &mut self.parameters[self.first[id.0 as usize]..][..program[id].arity()] {
            (parameter.given, parameter.is_used) = (Given::Various, true);
        }
    }

    fn add_function(&mut self, program: &Program, id: FunctionId) {
        let (function, first) = (&program[id], self.first[id.0 as usize]);
        // The simplifier numbers the parameters first.
        let place = |atom: Atom| {
            atom.variable()
                .filter(|it| it.index() < function.arity())
                .map(|it| first + it.index())
        };
        function.body.references(|reference| {
            if let Reference::Partial(callee) = reference {
                self.keep_all(program, callee);
            }
        });
        function.body.walk(&mut |expression| {
            let Expression::Call(callee, arguments) = expression else {
                return expression.uses(|used| {
                    place(used.into())
                        .into_iter()
                        .for_each(|it| self.parameters[it].is_used = true)
                });
            };
            for (to, &argument) in (self.first[callee.0 as usize]..).zip(arguments) {
                if let Some(from) = place(argument) {
                    self.parameters[from].passed_to.push(to);
                    self.parameters[to].passed_from.push(from);
                } else {
                    let given = argument.constant().map_or(Given::Various, Given::Always);
                    self.parameters[to].given = self.parameters[to].given.meet(given);
                }
            }
        });
    }

    fn propagate(&mut self) {
        let mut pending: Vec<_> = (0..self.parameters.len()).collect();
        while let Some(index) = pending.pop() {
            let Parameter {
                given,
                is_used,
                passed_to,
                passed_from,
            } = self.parameters[index].clone();
            for to in passed_to {
                let before = self.parameters[to].given;
                self.parameters[to].given = before.meet(given);
                pending.extend((self.parameters[to].given != before).then_some(to));
            }
            for from in passed_from.into_iter().filter(|_| is_used) {
                pending.extend(
                    (!std::mem::replace(&mut self.parameters[from].is_used, true)).then_some(from),
                );
            }
        }
    }
}

fn is_kept(parameter: &Parameter) -> bool {
    parameter.is_used && !matches!(parameter.given, Given::Always(_))
}

fn drop_parameters(function: &mut Function, row: &[Parameter]) {
    let mut constants = Vec::new();
    for (&variable, parameter) in function.parameters.iter().zip(row) {
        if let Given::Always(constant) = parameter.given {
            constants.push((variable, Node::thunk(Expression::Return(constant.into()))));
        }
    }
    function.body = Expression::lets(constants, take(&mut function.body));
    let kept: Vec<_> = (0..row.len())
        .filter(|&index| is_kept(&row[index]))
        .collect();
    function.parameters = kept
        .iter()
        .map(|&index| function.parameters[index])
        .collect();
    let renumbered = |demand: &Demand| {
        Some(Demand {
            parameter: kept.binary_search(&demand.parameter).ok()?,
            ..*demand
        })
    };
    function.demands = function.demands.iter().filter_map(renumbered).collect();
}

/// Returns the functions that changed, which must then be simplified.
pub fn remove_needless(program: &mut Program) -> Vec<FunctionId> {
    let flow = Flow::of(program);
    let rows: Vec<_> = program.ids().map(|id| flow.row(id, &program[id])).collect();
    let changes = |id: &FunctionId| {
        let (function, row) = (&mut program[*id], rows[id.0 as usize]);
        let mut changed = !row.iter().all(is_kept);
        function.body.walk_mut(&mut |expression| {
            if let Expression::Call(callee, arguments) = expression {
                let (mut parameters, count) = (rows[callee.0 as usize].iter(), arguments.len());
                arguments.retain(|_| parameters.next().is_some_and(is_kept));
                changed |= arguments.len() != count;
            }
        });
        drop_parameters(function, row);
        changed
    };
    (0..rows.len() as u32)
        .map(FunctionId)
        .filter(changes)
        .collect()
}
