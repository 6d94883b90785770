//! Lazy evaluation of calls, cases and applications.

use sprite_backend::link::Definition;
use sprite_formats::icurry::{Block, Expression, Statement, SymbolKind};

use super::graph::{Branch, Callee, Environment, Id, NIL, Node, Stop};
use super::sets::SELECT;
use super::{Event, Habit};

impl<'p> Branch<'p> {
    /// Returns the constructor, literal, partial application or free variable that the node becomes.
    pub fn evaluate(&mut self, mut node: Id) -> Result<Id, Stop> {
        loop {
            self.surroundings.note_reading(node);
            match self.nodes[node] {
                Node::Forward(next) => {
                    self.evaluator.spend(1)?;
                    node = next;
                }
                Node::Literal(_) | Node::Constructor(..) | Node::Partial(..) | Node::Free => {
                    return Ok(node);
                }
                Node::Failed(depth) => return Err(Stop::Failed(depth)),
                _ if self.is_outer(node) => return Err(self.need_value(node)),
                _ => {
                    self.nodes[node] = match self.nested(|branch| branch.step(node)) {
                        Err(Stop::Failed(depth)) => Node::Failed(depth),
                        result => result?,
                    }
                }
            }
        }
    }

    /// Like `evaluate`, but waits while the result is a variable.
    pub fn evaluate_rigidly(&mut self, node: Id) -> Result<Id, Stop> {
        let value = self.evaluate(node)?;
        if self.is_free(value) {
            return Err(self.suspend(value));
        }
        // The part of a set that has not been read may be what bound it.
        if !self.surroundings.unfinished.is_empty() && self.is_bound(node) {
            self.check_sets_finished()?;
        }
        Ok(value)
    }

    pub fn normalise(&mut self, node: Id) -> Result<(), Stop> {
        // A later field may bind the variable in an earlier one to an unevaluated term.
        loop {
            let before = self.decisions;
            self.traverse(node, Self::evaluate)?;
            if self.decisions == before {
                return Ok(());
            }
        }
    }

    /// The usual habit waits at the first variable, and the contrary one evaluates all before.
    pub fn normalise_to_ground(&mut self, node: Id) -> Result<(), Stop> {
        if self.habit == Habit::Contrary {
            self.normalise(node)?;
        }
        self.traverse(node, Self::evaluate_rigidly)
    }

    fn traverse(
        &mut self,
        node: Id,
        evaluate: fn(&mut Self, Id) -> Result<Id, Stop>,
    ) -> Result<(), Stop> {
        let value = evaluate(self, node)?;
        for field in self.fields(value) {
            self.nested(|branch| branch.traverse(field, evaluate))?;
        }
        Ok(())
    }

    /// What the node is rewritten to.
    fn step(&mut self, node: Id) -> Result<Node<'p>, Stop> {
        match self.nodes[node].clone() {
            Node::Call(function, arguments) => match &function.definition {
                Definition::Block(block) => {
                    if function.name == *SELECT {
                        self.check_selection(arguments[0])?;
                    }
                    let call = self.add(Node::Constructor(&function.name, arguments));
                    Ok(self.enter(block, Environment::from([(0, call)])))
                }
                Definition::Intrinsic => self.intrinsic(&function.name.name, &arguments),
                Definition::Foreign { .. } => self.foreign(&function.name.name, &arguments),
            },
            Node::Body(statement, environment) => self.execute(statement, environment),
            Node::Apply(function, argument) => {
                let function = self.evaluate_rigidly(function)?;
                let Node::Partial(callee, mut arguments) = self.nodes[function].clone() else {
                    panic!("{:?} is applied", self.nodes[function]);
                };
                arguments.push(argument);
                Ok(self.call(callee, arguments))
            }
            Node::Choice(left, right) => {
                self.evaluator.note(Event::Choice);
                Err(Stop::Fork(node, vec![left, right]))
            }
            Node::Both(sides, result) => self.both(node, sides, result),
            Node::Match(pairs, taken) => {
                let has_more = pairs.len() > 1;
                match self.match_next(pairs, taken) {
                    Err(Stop::Suspended) if has_more => Err("waits in one field of a match".into()),
                    other => other,
                }
            }
            Node::Set(function, argument, watched) => self.set(node, function, argument, watched),
            Node::EndOfSet(set) => {
                self.surroundings.unfinished.retain(|&other| other != set);
                Ok(Node::Constructor(&NIL, Vec::new()))
            }
            other => unreachable!("{other:?} needs no step"),
        }
    }

    fn call(&mut self, callee: Callee<'p>, mut arguments: Vec<Id>) -> Node<'p> {
        match callee {
            Callee::Constructor(name, arity) if arguments.len() == arity => {
                Node::Constructor(name, arguments)
            }
            Callee::Function(function) if arguments.len() == function.arity => {
                Node::Call(function, arguments)
            }
            Callee::Function(function) if arguments.len() > function.arity => {
                let last = arguments.pop().unwrap();
                let rest = self.call(callee, arguments);
                Node::Apply(self.add(rest), last)
            }
            _ => Node::Partial(callee, arguments),
        }
    }

    fn enter(&mut self, block: &'p Block, mut environment: Environment) -> Node<'p> {
        let free = block.declarations.iter().map(|free| free.variable);
        let assigned = block.assignments.iter().map(|one| one.variable);
        for variable in free.chain(assigned) {
            environment.insert(variable, self.add(Node::Free));
        }
        for assignment in &block.assignments {
            let value = self.build(&assignment.value, &environment);
            self.nodes[environment[&assignment.variable]] = value;
        }
        Node::Body(&block.statement, environment)
    }

    fn build(&mut self, expression: &'p Expression, environment: &Environment) -> Node<'p> {
        let mut operand = |expression| {
            let node = self.build(expression, environment);
            self.add(node)
        };
        match expression {
            Expression::Variable(variable, path, _) => {
                let select = |node, &index: &usize| self.fields(node)[index];
                Node::Forward(path.iter().fold(environment[variable], select))
            }
            Expression::Literal(literal) => Node::Literal(literal.clone()),
            Expression::Or(left, right) => Node::Choice(operand(left), operand(right)),
            Expression::Call(call) => {
                let arguments: Vec<Id> = call.arguments.iter().map(operand).collect();
                let callee = match call.kind {
                    SymbolKind::Function => Callee::Function(self.evaluator.functions[&call.name]),
                    SymbolKind::Constructor => {
                        Callee::Constructor(&call.name, arguments.len() + call.missing)
                    }
                };
                self.call(callee, arguments)
            }
        }
    }

    fn execute(
        &mut self,
        statement: &'p Statement,
        environment: Environment,
    ) -> Result<Node<'p>, Stop> {
        let block = match statement {
            Statement::Exempt => None,
            Statement::Return(expression) => return Ok(self.build(expression, &environment)),
            Statement::ConstructorCase(variable, branches, _) => {
                let value = self.evaluate(environment[variable])?;
                let Node::Constructor(name, _) = self.nodes[value] else {
                    // Whether a variable takes a constructor that has no rule can be seen from a set.
                    let keep_all = self.habit == Habit::Usual;
                    let kept = branches
                        .iter()
                        .filter(|branch| keep_all || branch.block.statement != Statement::Exempt);
                    let shapes = kept.map(|branch| (&branch.constructor, branch.arity));
                    return Err(self.narrow(value, &branches[0].constructor, shapes.collect()));
                };
                let taken = branches.iter().find(|branch| branch.constructor == *name);
                Some(&taken.expect("the program is well typed").block)
            }
            Statement::LiteralCase(variable, branches, _) => {
                let value = self.evaluate(environment[variable])?;
                let Node::Literal(literal) = &self.nodes[value] else {
                    let literals = branches.iter().map(|branch| branch.literal.clone());
                    return Err(self.narrow_to_literals(value, literals.collect()));
                };
                let taken = branches.iter().find(|branch| branch.literal == *literal);
                taken.map(|branch| &branch.block)
            }
        };
        Ok(self.enter(block.ok_or(self.failure())?, environment))
    }
}
