//! The invariants that hold between passes. Breaking one is a fault of the compiler.

use rustc_hash::FxHashMap;

use super::{
    Atom, Evaluation, Expression, Features, Function, FunctionId, Knowledge, Node, Pattern,
    Primitive, Program, Variable,
};
use crate::abi;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A `Bind` holds one operation, and an application's function is an atom or a call.
    Normal,
    /// Besides, thunks are suspensions, and whatever a call or application needs is forced before.
    Prepared,
}

type Checked = Result<(), String>;

struct Checker<'a> {
    program: &'a Program,
    form: Form,
    /// The function whose quick loop or run this is, and how many arguments a call of it passes here.
    speculates_on: Option<(FunctionId, usize)>,
    bound: Vec<bool>,
    in_scope: Vec<bool>,
    /// The join points that may be jumped to, with their arities.
    labels: FxHashMap<Variable, usize>,
    knowledge: Knowledge,
}

fn require(holds: bool, what: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(what()) }
}

pub fn check(program: &Program, form: Form) -> Checked {
    let features = Features::of(program);
    let check_code = |function: &Function, speculates_on| {
        let count = function.variables.count();
        let mut checker = Checker {
            program,
            form,
            speculates_on,
            bound: vec![false; count],
            in_scope: vec![false; count],
            labels: FxHashMap::default(),
            knowledge: Knowledge::on_entry(function, features),
        };
        checker.scoped(&function.parameters, |it| it.expression(&function.body))
    };
    program.ids().try_for_each(|id| {
        let function = &program[id];
        let mut speculative = Vec::from_iter(function.run.iter().map(|it| (&**it, it.arity())));
        if let Some(quick) = &function.quick_loop {
            let arities = [quick.round.arity(), quick.round.arity(), function.arity()];
            speculative.extend(quick.parts().into_iter().zip(arities));
        }
        check_code(function, None)
            .and_then(|()| {
                speculative
                    .iter()
                    .try_for_each(|&(code, arity)| check_code(code, Some((id, arity))))
            })
            .map_err(|fault| format!("{fault}, in\n{}", program.display_function(function)))
    })
}

/// Whether an expression, apart from those inside it, may be run before it is needed.
fn can_speculate(expression: &Expression, own: Option<(FunctionId, usize)>) -> bool {
    match expression {
        Expression::Let(_, node, _) => matches!(node, Node::Constructor(..)),
        Expression::Bind(_, value, _) => value.is_arithmetic(),
        Expression::Call(callee, arguments) => own == Some((*callee, arguments.len())),
        Expression::Primitive(..) => expression.is_arithmetic(),
        Expression::LetRec(..) | Expression::Apply(..) | Expression::Choose(_) => false,
        _ => true,
    }
}

impl Checker<'_> {
    fn scoped(
        &mut self,
        variables: &[Variable],
        inside: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        for variable in variables {
            require(!self.bound[variable.index()], || {
                format!("{variable} is bound twice")
            })?;
            self.bound[variable.index()] = true;
            self.in_scope[variable.index()] = true;
        }
        inside(self)?;
        for variable in variables {
            self.in_scope[variable.index()] = false;
        }
        Ok(())
    }

    fn atoms(&self, atoms: &[Atom]) -> Checked {
        atoms
            .iter()
            .filter_map(|atom| atom.variable())
            .try_for_each(|variable| {
                require(self.in_scope[variable.index()], || {
                    format!("{variable} is out of scope")
                })
            })
    }

    fn evaluated(&self, atom: Atom, evaluation: Evaluation) -> Checked {
        require(self.knowledge.of(atom) >= evaluation, || {
            format!("{atom:?} is not evaluated")
        })
    }

    /// An expression that is evaluated at another time, and cannot jump out.
    fn apart(&mut self, expression: &Expression) -> Checked {
        let (mark, labels) = (
            self.knowledge.enter_thunk(),
            std::mem::take(&mut self.labels),
        );
        self.expression(expression)?;
        self.knowledge.forget_since(mark);
        self.labels = labels;
        Ok(())
    }

    fn saturates(&self, function: &Function, arguments: &[Atom]) -> Checked {
        require(function.arity() == arguments.len(), || {
            format!("{} has another arity", function.name)
        })?;
        arguments
            .iter()
            .zip(&function.given)
            .try_for_each(|(&atom, &given)| self.evaluated(atom, given))
    }

    fn node(&mut self, node: &Node) -> Checked {
        self.atoms(node.atoms())?;
        let (count, prepared) = (node.atoms().len(), self.form == Form::Prepared);
        let well_formed = match node {
            Node::Constructor(id, _) => count > 0 && count == self.program.constructors[*id].arity,
            Node::Partial(function, _) => count < self.program[*function].arity(),
            Node::Choice(_) | Node::Free => true,
            Node::Thunk(_) => !prepared,
            Node::Suspension {
                function,
                arguments,
                attempt,
            } => {
                self.saturates(&self.program[*function], arguments)?;
                prepared
                    && !attempt
                        .iter()
                        .any(|code| code.any(|it| !can_speculate(it, None)))
            }
        };
        require(well_formed, || format!("{node:?} is malformed"))?;
        node.body().map_or(Ok(()), |body| self.apart(body))
    }

    fn expression(&mut self, expression: &Expression) -> Checked {
        let is_speculative = self.speculates_on.is_some();
        require(
            !is_speculative || can_speculate(expression, self.speculates_on),
            || "speculative code does more than it may".into(),
        )?;
        match expression {
            // A cell of a run holds itself, to mark the hole.
            Expression::Let(variable, node, body) if is_speculative => {
                self.knowledge.learn_node(*variable, node);
                self.scoped(&[*variable], |it| {
                    it.node(node).and_then(|()| it.expression(body))
                })
            }
            Expression::Let(variable, node, body) => {
                self.node(node)?;
                self.knowledge.learn_node(*variable, node);
                self.scoped(&[*variable], |checker| checker.expression(body))
            }
            Expression::LetRec(bindings, body) => {
                let variables: Vec<_> = bindings.iter().map(|(variable, _)| *variable).collect();
                self.scoped(&variables, |checker| {
                    bindings
                        .iter()
                        .try_for_each(|(_, node)| checker.node(node))?;
                    for (variable, node) in bindings {
                        checker.knowledge.learn_node(*variable, node);
                    }
                    checker.expression(body)
                })
            }
            Expression::Bind(variable, value, body) => {
                self.operation(value)?;
                self.knowledge.learn_result(*variable, value);
                self.scoped(&[*variable], |checker| checker.expression(body))
            }
            Expression::Force(variable, evaluation, body, _) => {
                self.atoms(&[(*variable).into()])?;
                self.knowledge.learn(*variable, *evaluation);
                self.expression(body)
            }
            Expression::Case(variable, branches, _) => {
                self.atoms(&[(*variable).into()])?;
                self.knowledge.learn(*variable, Evaluation::Value);
                require(!branches.is_empty(), || "a case has no branch".into())?;
                branches.iter().try_for_each(|branch| {
                    let arity = match branch.pattern {
                        Pattern::Constructor(id) => self.program.constructors[id].arity,
                        Pattern::Literal(_) => 0,
                    };
                    require(arity == branch.fields.len(), || {
                        "a pattern has another arity".into()
                    })?;
                    let mark = self.knowledge.mark();
                    self.scoped(&branch.fields, |checker| checker.expression(&branch.body))?;
                    self.knowledge.forget_since(mark);
                    Ok(())
                })
            }
            Expression::Join(join) => {
                self.labels.insert(join.label, join.parameters.len());
                self.knowledge.open_join(join.label, &join.parameters);
                self.expression(&join.body)?;
                self.labels.remove(&join.label);
                require(self.knowledge.close_join(join.label), || {
                    format!("{} is unused", join.label)
                })?;
                self.scoped(&join.parameters, |checker| {
                    checker.expression(&join.definition)
                })
            }
            Expression::Jump(label, arguments) => {
                self.atoms(arguments)?;
                let fits = self.labels.get(label) == Some(&arguments.len());
                require(fits, || format!("the jump to {label} is malformed"))?;
                self.knowledge.jump(*label, arguments);
                Ok(())
            }
            Expression::Choose(alternatives) => alternatives.iter().try_for_each(|it| {
                it.test.iter().try_for_each(|test| self.apart(test))?;
                self.apart(&it.code)
            }),
            Expression::Fail(_) => Ok(()),
            operation => self.operation(operation),
        }
    }

    fn operation(&self, operation: &Expression) -> Checked {
        let prepared = self.form == Form::Prepared;
        match operation {
            Expression::Return(atom) => self.atoms(&[*atom]),
            // The next round stands for a suspended call, whose demands need not be met.
            Expression::Call(_, arguments) if self.speculates_on.is_some() => self.atoms(arguments),
            Expression::Call(function, arguments) => {
                self.atoms(arguments)?;
                let function = &self.program[*function];
                self.saturates(function, arguments)?;
                let mut demands = function.demands.iter().filter(|_| prepared);
                demands.try_for_each(|demand| {
                    self.evaluated(arguments[demand.parameter], demand.evaluation)
                })
            }
            Expression::Apply(function, arguments) => {
                self.atoms(arguments)?;
                self.operation(function)?;
                match **function {
                    _ if !prepared => Ok(()),
                    Expression::Return(atom) if arguments.len() <= abi::SP_MAX_APPLY as usize => {
                        self.evaluated(atom, Evaluation::Value)
                    }
                    _ => Err("an application is malformed".into()),
                }
            }
            Expression::Primitive(primitive, operands) => {
                self.atoms(operands)?;
                let mut strict = operands
                    .iter()
                    .filter(|_| !matches!(primitive, Primitive::Routine(_) | Primitive::Enter(_)));
                let needed = match *primitive {
                    Primitive::Foreign(it) if self.program.foreign[it].kind.takes_variables() => {
                        // Evaluating one operand may bind another to a call.
                        Evaluation::Unknown
                    }
                    _ => Evaluation::Value,
                };
                strict.try_for_each(|&operand| self.evaluated(operand, needed))
            }
            _ => Err("an operation was expected".into()),
        }
    }
}
