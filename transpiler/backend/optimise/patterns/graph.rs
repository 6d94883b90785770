//! A pattern as a graph, and its lazy evaluation at compile time.

use std::ptr;

use rustc_hash::FxHashMap;

use crate::ir::{
    Atom, Branch, Constant, ConstantId, ConstructorId, Evaluation, Expression, FunctionId, Node,
    Pattern, Primitive, Site, Variable,
};
use crate::optimise::catalogue::Catalogue;
use crate::optimise::fold;

/// The place of a cell in its graph.
pub type Place = usize;

type Scope = FxHashMap<Variable, Place>;

/// Code is the same only if it is the same place in the program.
#[derive(Clone, Copy)]
pub struct Code<'e>(&'e Expression);

impl PartialEq for Code<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.0, other.0)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Label<'e> {
    /// A variable of the pattern.
    Free,
    /// What the compiled code has in that variable: a part of the argument.
    Matched(Variable),
    /// Something from around the match, such as a dictionary. It can only be passed on.
    Unknown,
    Constant(ConstantId),
    Constructor(ConstructorId),
    Partial(FunctionId),
    Choice(Site),
    /// Its fields are the code's free variables, in order.
    Thunk(Code<'e>),
    /// Evaluates its first field, and then is its second.
    Sequence,
    /// Applies its first field to the others.
    Application,
    Forward,
}

#[derive(Clone, PartialEq)]
pub struct Cell<'e> {
    pub label: Label<'e>,
    pub fields: Vec<Place>,
}

/// Why an evaluation does not go on.
pub enum Stop<'e> {
    Narrow(Place, &'e [Branch], Site),
    Choose(Place),
    Fail(Site),
    /// Only the running program could.
    GiveUp,
}

#[derive(Clone, Default, PartialEq)]
pub struct Graph<'e> {
    pub cells: Vec<Cell<'e>>,
}

/// The program that a graph's calls are of, and how many more steps may be taken.
pub struct Machine<'c, 'a> {
    pub catalogue: &'c mut Catalogue<'a>,
    pub steps_left: usize,
}

impl Machine<'_, '_> {
    pub fn take_step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }
}

impl<'e> Graph<'e> {
    /// Also returns the places of the pattern and of the wanted variables.
    pub fn of_row(
        row: &'e [(Variable, Node)],
        pattern: Atom,
        wanted: &[Variable],
    ) -> (Self, Place, Vec<Place>) {
        let (mut graph, mut scope) = (Self::default(), Scope::default());
        for (variable, node) in row {
            let place = graph.node(node, &scope);
            scope.insert(*variable, place);
        }
        let root = graph.atom(pattern, &scope);
        (graph, root, wanted.iter().map(|it| scope[it]).collect())
    }

    pub fn add(&mut self, label: Label<'e>, fields: Vec<Place>) -> Place {
        self.cells.push(Cell { label, fields });
        self.cells.len() - 1
    }

    pub fn set(&mut self, place: Place, label: Label<'e>, fields: Vec<Place>) {
        self.cells[place] = Cell { label, fields };
    }

    pub fn follow(&self, mut place: Place) -> Place {
        while self.cells[place].label == Label::Forward {
            place = self.cells[place].fields[0];
        }
        place
    }

    /// What the roots lead to, each cell once and before its fields.
    pub fn reached(&self, roots: &[Place]) -> Vec<Place> {
        let (mut found, mut later) = (Vec::new(), Vec::from_iter(roots.iter().rev().copied()));
        while let Some(place) = later.pop().map(|it| self.follow(it)) {
            if !found.contains(&place) {
                found.push(place);
                later.extend(self.cells[place].fields.iter().rev());
            }
        }
        found
    }

    fn atom(&mut self, atom: Atom, scope: &Scope) -> Place {
        match atom {
            Atom::Constant(id) => self.add(Label::Constant(id), Vec::new()),
            Atom::Variable(variable) => match scope.get(&variable) {
                Some(&place) => place,
                None => self.add(Label::Unknown, Vec::new()),
            },
        }
    }

    fn atoms(&mut self, atoms: &[Atom], scope: &Scope) -> Vec<Place> {
        atoms.iter().map(|&it| self.atom(it, scope)).collect()
    }

    fn thunk(&mut self, code: &'e Expression, scope: &Scope) -> Place {
        let fields = self.atoms(&crate::ir::atoms(&code.free_variables()), scope);
        self.add(Label::Thunk(Code(code)), fields)
    }

    fn node(&mut self, node: &'e Node, scope: &Scope) -> Place {
        let label = match node {
            Node::Thunk(code) => return self.thunk(code, scope),
            Node::Constructor(id, _) => Label::Constructor(*id),
            Node::Partial(function, _) => Label::Partial(*function),
            Node::Choice(choice) => Label::Choice(choice.site),
            Node::Free => Label::Free,
            Node::Suspension { .. } => unreachable!("the program is not prepared yet"),
        };
        let fields = self.atoms(node.atoms(), scope);
        self.add(label, fields)
    }

    /// To a constructor, a literal, a partial application, or what is not known further.
    pub fn evaluate<'a: 'e>(
        &mut self,
        mut place: Place,
        machine: &mut Machine<'_, 'a>,
    ) -> Result<Place, Stop<'e>> {
        loop {
            machine.take_step().ok_or(Stop::GiveUp)?;
            place = self.follow(place);
            let Cell { label, fields } = self.cells[place].clone();
            let result = match label {
                Label::Choice(_) => return Err(Stop::Choose(place)),
                Label::Constant(id) => {
                    let constant = &machine.catalogue.program.constants[id];
                    let label = match *constant {
                        Constant::Constructor(id, _) => Label::Constructor(id),
                        Constant::Partial(function, _) => Label::Partial(function),
                        _ => return Ok(place),
                    };
                    let fields = constant
                        .fields()
                        .iter()
                        .map(|&it| self.add(Label::Constant(it), Vec::new()));
                    let fields = fields.collect();
                    self.add(label, fields)
                }
                Label::Thunk(Code(code)) => {
                    let scope = code.free_variables().into_iter().zip(fields).collect();
                    self.step(code, scope, machine)?
                }
                Label::Sequence => self.need(fields[0], machine).map(|_| fields[1])?,
                Label::Application => self.apply(&fields, machine)?,
                _ => return Ok(place),
            };
            self.set(place, Label::Forward, vec![result]);
        }
    }

    /// The same, where code looks at the result.
    fn need<'a: 'e>(
        &mut self,
        place: Place,
        machine: &mut Machine<'_, 'a>,
    ) -> Result<Place, Stop<'e>> {
        let place = self.evaluate(place, machine)?;
        match self.cells[place].label {
            Label::Matched(_) | Label::Unknown => Err(Stop::GiveUp),
            _ => Ok(place),
        }
    }

    fn call<'a: 'e>(
        &mut self,
        function: FunctionId,
        arguments: Vec<Place>,
        machine: &Machine<'_, 'a>,
    ) -> Place {
        let callee = machine.catalogue.source(function);
        self.thunk(
            &callee.body,
            &callee.parameters.iter().copied().zip(arguments).collect(),
        )
    }

    fn apply<'a: 'e>(
        &mut self,
        fields: &[Place],
        machine: &mut Machine<'_, 'a>,
    ) -> Result<Place, Stop<'e>> {
        let function = self.need(fields[0], machine)?;
        let Label::Partial(id) = self.cells[function].label else {
            return Err(Stop::GiveUp);
        };
        let mut arguments = [&self.cells[function].fields, &fields[1..]].concat();
        let arity = machine.catalogue.source(id).arity();
        if arguments.len() < arity {
            return Ok(self.add(Label::Partial(id), arguments));
        }
        let mut further = arguments.split_off(arity);
        further.insert(0, self.call(id, arguments, machine));
        Ok(match further[..] {
            [call] => call,
            _ => self.add(Label::Application, further),
        })
    }

    /// Takes the first step of the code, and returns a cell for what is left.
    fn step<'a: 'e>(
        &mut self,
        code: &'e Expression,
        mut scope: Scope,
        machine: &mut Machine<'_, 'a>,
    ) -> Result<Place, Stop<'e>> {
        Ok(match code {
            Expression::Let(variable, node, rest) => {
                let place = self.node(node, &scope);
                scope.insert(*variable, place);
                self.thunk(rest, &scope)
            }
            Expression::Bind(variable, value, rest) => {
                let first = self.thunk(value, &scope);
                scope.insert(*variable, first);
                let second = self.thunk(rest, &scope);
                self.add(Label::Sequence, vec![first, second])
            }
            Expression::Force(variable, evaluation, rest, _) => {
                let place = self.need(scope[variable], machine)?;
                if *evaluation == Evaluation::Value && self.cells[place].label == Label::Free {
                    return Err(Stop::GiveUp);
                }
                self.thunk(rest, &scope)
            }
            Expression::Case(scrutinee, branches, site) => {
                let place = self.need(scope[scrutinee], machine)?;
                let Cell { label, fields } = self.cells[place].clone();
                let constants = &machine.catalogue.program.constants;
                let matches = |branch: &&Branch| match (label, branch.pattern) {
                    (Label::Constant(known), Pattern::Literal(literal)) => {
                        constants[known].matches(&constants[literal])
                    }
                    (_, Pattern::Constructor(id)) => label == Label::Constructor(id),
                    _ => false,
                };
                let branch = match branches.iter().find(matches) {
                    Some(branch) => branch,
                    None if label == Label::Free => {
                        return Err(Stop::Narrow(place, branches, *site));
                    }
                    None => return Err(Stop::Fail(*site)),
                };
                scope.extend(branch.fields.iter().copied().zip(fields));
                self.thunk(&branch.body, &scope)
            }
            Expression::Return(atom) => self.atom(*atom, &scope),
            Expression::Call(function, arguments) => {
                let arguments = self.atoms(arguments, &scope);
                self.call(*function, arguments, machine)
            }
            Expression::Apply(function, arguments) => {
                let mut fields = self.atoms(arguments, &scope);
                fields.insert(0, self.thunk(function, &scope));
                self.add(Label::Application, fields)
            }
            Expression::Primitive(primitive @ Primitive::Arithmetic(_), operands) => {
                let places = self.atoms(operands, &scope);
                let known = |&it: &Place| match self.cells[self.follow(it)].label {
                    Label::Constant(id) => Some(Atom::from(id)),
                    _ => None,
                };
                let operands: Option<Vec<_>> = places.iter().map(known).collect();
                let result = operands.and_then(|it| fold::fold(machine.catalogue, *primitive, &it));
                self.atom(result.ok_or(Stop::GiveUp)?, &scope)
            }
            Expression::Fail(site) => return Err(Stop::Fail(*site)),
            _ => return Err(Stop::GiveUp),
        })
    }
}
