//! Finds the parameters that *grow*: a recursion passes them on inside something new, as it does a
//! continuation. Specialising a function to one would ask for a version for each nesting.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use sprite_formats::builtins::Builtin;

use crate::ir::{Atom, Constant, Expression, FunctionId, Node, Program};

/// So many arguments that a function's result may be applied to count among its parameters.
pub const FURTHER: usize = 3;

/// A set of a function's first 64 parameters.
#[derive(Clone, Copy, Default)]
pub struct Parameters(u64);

impl Parameters {
    pub fn has(self, index: usize) -> bool {
        index < 64 && self.0 >> index & 1 == 1
    }

    fn only(index: usize) -> Self {
        Self(if index < 64 { 1 << index } else { 0 })
    }
}

impl FromIterator<bool> for Parameters {
    fn from_iter<I: IntoIterator<Item = bool>>(members: I) -> Self {
        let indices = members.into_iter().enumerate().filter(|it| it.1);
        Self(indices.fold(0, |set, (index, _)| set | Self::only(index).0))
    }
}

/// A function, and the place of one of its parameters.
type Place = (FunctionId, usize);

/// A node for each parameter, and an edge to each that it is passed to: true if inside something.
struct Flow<'a> {
    program: &'a Program,
    graph: DiGraph<(), bool>,
    first: Vec<usize>,
}

impl Flow<'_> {
    fn add(&mut self, from: Place, to: Place, is_inside: bool) {
        let node = |(id, index): Place| {
            let exists = index < self.program[id].arity() + FURTHER;
            exists.then(|| NodeIndex::new(self.first[id.0 as usize] + index))
        };
        if let (Some(from), Some(to)) = (node(from), node(to)) {
            self.graph.add_edge(from, to, is_inside);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Value {
    /// The parameters that it is made from. A field of one has none: it is smaller.
    holds: u64,
    /// Where an argument goes that it is applied to.
    next: Option<Place>,
}

struct Walk<'a, 'p> {
    flow: &'a mut Flow<'p>,
    id: FunctionId,
    values: Vec<Value>,
}

impl Walk<'_, '_> {
    fn value(&self, atom: Atom) -> Value {
        match atom {
            Atom::Variable(variable) => self.values[variable.index()],
            Atom::Constant(id) => match &self.flow.program.constants[id] {
                Constant::Partial(function, held) => Value {
                    holds: 0,
                    next: Some((*function, held.len())),
                },
                _ => Value::default(),
            },
        }
    }

    fn apply(&mut self, mut function: Value, arguments: &[Atom]) -> Value {
        for &argument in arguments {
            let holds = self.value(argument).holds;
            function.holds |= holds;
            let Some(place) = function.next else { continue };
            let parameters = self.flow.program[self.id].parameters.iter().enumerate();
            for (index, &parameter) in parameters.filter(|it| Parameters(holds).has(it.0)) {
                self.flow
                    .add((self.id, index), place, argument != parameter.into());
            }
            function.next = Some((place.0, place.1 + 1));
        }
        function
    }

    fn call(&mut self, callee: FunctionId, arguments: &[Atom]) -> Value {
        match (self.flow.program[callee].builtin, arguments) {
            (Some(Builtin::Apply | Builtin::Dollar), [function, rest @ ..]) => {
                self.apply(self.value(*function), rest)
            }
            _ => self.apply(
                Value {
                    holds: 0,
                    next: Some((callee, 0)),
                },
                arguments,
            ),
        }
    }

    fn node(&mut self, node: &Node) -> Value {
        match node {
            Node::Partial(callee, held) => self.call(*callee, held),
            Node::Thunk(body) => self.expression(body, false),
            _ => self.apply(Value::default(), node.atoms()),
        }
    }

    fn expression(&mut self, expression: &Expression, is_result: bool) -> Value {
        let value = match expression {
            Expression::Let(variable, node, rest) => {
                self.values[variable.index()] = self.node(node);
                return self.expression(rest, is_result);
            }
            Expression::Bind(variable, value, rest) => {
                self.values[variable.index()] = self.expression(value, false);
                return self.expression(rest, is_result);
            }
            Expression::LetRec(bindings, rest) => {
                for (variable, node) in bindings {
                    self.values[variable.index()] = self.node(node);
                }
                return self.expression(rest, is_result);
            }
            Expression::Return(atom) => self.value(*atom),
            Expression::Call(callee, arguments) => self.call(*callee, arguments),
            Expression::Apply(function, arguments) => {
                let function = self.expression(function, false);
                self.apply(function, arguments)
            }
            _ => {
                let mut holds = 0;
                expression.children(|child| holds |= self.expression(child, is_result).holds);
                expression.atoms(|&atom| holds |= self.value(atom).holds);
                Value { holds, next: None }
            }
        };
        if let Some((callee, place)) = value.next.filter(|_| is_result) {
            let arity = self.flow.program[self.id].arity();
            for further in 0..FURTHER {
                self.flow
                    .add((self.id, arity + further), (callee, place + further), false);
            }
        }
        value
    }
}

/// For each function.
pub fn growing_parameters(program: &Program) -> Vec<Parameters> {
    let (graph, first) = (DiGraph::new(), Vec::new());
    let mut flow = Flow {
        program,
        graph,
        first,
    };
    for function in &program.functions {
        flow.first.push(flow.graph.node_count());
        (0..function.arity() + FURTHER).for_each(|_| _ = flow.graph.add_node(()));
    }
    for (id, function) in program.ids().zip(&program.functions) {
        let mut values = vec![Value::default(); function.variables.count()];
        for (index, parameter) in function.parameters.iter().enumerate() {
            values[parameter.index()].holds = Parameters::only(index).0;
        }
        let flow = &mut flow;
        Walk { flow, id, values }.expression(&function.body, true);
    }
    let mut cycle_of = vec![0; flow.graph.node_count()];
    let cycles = tarjan_scc(&flow.graph);
    for (number, cycle) in cycles.iter().enumerate() {
        cycle.iter().for_each(|it| cycle_of[it.index()] = number);
    }
    let mut grows = vec![false; cycles.len()];
    for edge in flow.graph.raw_edges() {
        let [from, to] = [edge.source(), edge.target()].map(|it| cycle_of[it.index()]);
        grows[from] |= edge.weight && from == to;
    }
    let of_function = |(id, &first): (FunctionId, _)| {
        let cycles: &[usize] = &cycle_of[first..][..program[id].arity() + FURTHER];
        cycles.iter().map(|&cycle| grows[cycle]).collect()
    };
    program.ids().zip(&flow.first).map(of_function).collect()
}
