//! Finds the parameters that *grow*: a recursion passes them on inside something new, as it does a
//! continuation. Specialising a function to one would ask for a version for each nesting.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{Atom, Expression, Function, FunctionId, Node, Program};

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

/// A node for each parameter, and an edge to each that it is passed to: true if inside something.
struct Flow {
    graph: DiGraph<(), bool>,
    first: Vec<usize>,
}

struct Walk<'a> {
    flow: &'a mut Flow,
    id: FunctionId,
    function: &'a Function,
    /// The parameters that each variable holds. A field of one holds none: it is smaller.
    holds: Vec<Parameters>,
}

impl Walk<'_> {
    fn held_by(&self, atoms: &[Atom]) -> u64 {
        let variables = atoms.iter().filter_map(|it| it.variable());
        variables.fold(0, |set, it| set | self.holds[it.index()].0)
    }

    fn pass(&mut self, callee: FunctionId, arguments: &[Atom]) {
        let node = |id: FunctionId, index| NodeIndex::new(self.flow.first[id.0 as usize] + index);
        for (place, &argument) in arguments.iter().enumerate() {
            let held = Parameters(self.held_by(&[argument]));
            let parameters = self.function.parameters.iter().enumerate();
            for (index, &parameter) in parameters.filter(|it| held.has(it.0)) {
                let (from, to) = (node(self.id, index), node(callee, place));
                (self.flow.graph).add_edge(from, to, argument != parameter.into());
            }
        }
    }

    /// This and the next return the parameters that are mentioned.
    fn node(&mut self, node: &Node) -> u64 {
        if let Node::Partial(callee, held) = node {
            self.pass(*callee, held);
        }
        self.held_by(node.atoms()) | node.body().map_or(0, |body| self.expression(body))
    }

    fn expression(&mut self, expression: &Expression) -> u64 {
        let mut mentioned = 0;
        match expression {
            Expression::Let(variable, node, rest) => {
                self.holds[variable.index()] = Parameters(self.node(node));
                return self.expression(rest);
            }
            Expression::Bind(variable, value, rest) => {
                self.holds[variable.index()] = Parameters(self.expression(value));
                return self.expression(rest);
            }
            Expression::LetRec(bindings, rest) => {
                for (variable, node) in bindings {
                    self.holds[variable.index()] = Parameters(self.node(node));
                }
                return self.expression(rest);
            }
            Expression::Call(callee, arguments) => self.pass(*callee, arguments),
            _ => expression.children(|child| mentioned |= self.expression(child)),
        }
        expression.atoms(|&atom| mentioned |= self.held_by(&[atom]));
        mentioned
    }
}

/// For each function.
pub fn growing_parameters(program: &Program) -> Vec<Parameters> {
    let (graph, first) = (DiGraph::new(), Vec::new());
    let mut flow = Flow { graph, first };
    for function in &program.functions {
        flow.first.push(flow.graph.node_count());
        (0..function.arity()).for_each(|_| _ = flow.graph.add_node(()));
    }
    for (id, function) in program.ids().zip(&program.functions) {
        let mut holds = vec![Parameters::default(); function.variables.count()];
        for (index, parameter) in function.parameters.iter().enumerate() {
            holds[parameter.index()] = Parameters::only(index);
        }
        let flow = &mut flow;
        Walk { flow, id, function, holds }.expression(&function.body);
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
    let of_function = |(function, &first): (&Function, _)| {
        let cycles: &[usize] = &cycle_of[first..][..function.arity()];
        cycles.iter().map(|&cycle| grows[cycle]).collect()
    };
    program.functions.iter().zip(&flow.first).map(of_function).collect()
}
