//! What code refers to, and what it reaches through that.

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use super::{
    Atom, Constant, ConstantId, Constants, Expression, FunctionId, Node, Pattern, Program,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    Call(FunctionId),
    Suspension(FunctionId),
    Partial(FunctionId),
    Constant(ConstantId),
}

impl Expression {
    /// Visits every mention of a function or a constant, but does not look inside constants.
    pub fn references(&self, mut visit: impl FnMut(Reference)) {
        self.walk(&mut |expression| {
            match expression {
                Self::Call(function, _) => visit(Reference::Call(*function)),
                Self::Choose(alternatives) => {
                    for alternative in alternatives.iter() {
                        if let Self::Call(function, _) = alternative.code {
                            visit(Reference::Suspension(function));
                        }
                    }
                }
                Self::Case(_, branches, _) => {
                    for branch in branches {
                        if let Pattern::Literal(literal) = branch.pattern {
                            visit(Reference::Constant(literal));
                        }
                    }
                }
                _ => expression.nodes(|node| match node {
                    Node::Partial(function, _) => visit(Reference::Partial(*function)),
                    Node::Suspension { function, .. } => visit(Reference::Suspension(*function)),
                    _ => {}
                }),
            }
            expression.atoms(|atom| {
                atom.constant()
                    .map(Reference::Constant)
                    .into_iter()
                    .for_each(&mut visit)
            });
        });
    }
}

/// Visits what an expression refers to, and the functions in those constants that are not in `seen`.
pub fn visit_functions(
    program: &Program,
    body: &Expression,
    seen: &mut FxHashSet<ConstantId>,
    mut visit: impl FnMut(Reference),
) {
    let mut constants = Vec::new();
    body.references(|reference| match reference {
        Reference::Constant(constant) => constants.push(constant),
        function => visit(function),
    });
    while let Some(id) = constants.pop() {
        if seen.insert(id) {
            if let Constant::Partial(function, _) = program.constants[id] {
                visit(Reference::Partial(function));
            }
            constants.extend(program.constants[id].fields());
        }
    }
}

/// For each function, whether it reaches an expression that `is_sought` holds for.
pub fn reaches(program: &Program, is_sought: impl Fn(&Expression) -> bool) -> Vec<bool> {
    let mut users = vec![Vec::new(); program.functions.len()];
    for id in program.ids() {
        let mut constants = FxHashSet::default();
        visit_functions(program, &program[id].body, &mut constants, |reference| {
            if let Reference::Call(callee)
            | Reference::Partial(callee)
            | Reference::Suspension(callee) = reference
            {
                users[callee.0 as usize].push(id);
            }
        });
    }
    let mut found = vec![false; users.len()];
    let mut later = Vec::from_iter(program.ids().filter(|&it| program[it].body.any(&is_sought)));
    while let Some(id) = later.pop() {
        found[id.0 as usize] = true;
        later.append(&mut users[id.0 as usize]);
    }
    found
}

/// In a cycle of calls, any function may come first.
pub fn callees_first(program: &Program) -> Vec<FunctionId> {
    let mut graph = DiGraph::<FunctionId, ()>::new();
    let nodes = Vec::from_iter(program.ids().map(|id| graph.add_node(id)));
    for id in program.ids() {
        program[id].body.references(|reference| {
            if let Reference::Call(callee) = reference {
                graph.add_edge(nodes[id.0 as usize], nodes[callee.0 as usize], ());
            }
        });
    }
    tarjan_scc(&graph)
        .into_iter()
        .flatten()
        .map(|it| graph[it])
        .collect()
}

/// Renumbers what is kept in the order in which it is met.
struct Collector<'a> {
    old_constants: &'a Constants,
    constants: Constants,
    constant_ids: Vec<Option<ConstantId>>,
    function_ids: Vec<Option<FunctionId>>,
    kept: Vec<FunctionId>,
}

impl Collector<'_> {
    fn function(&mut self, old: FunctionId) -> FunctionId {
        *self.function_ids[old.0 as usize].get_or_insert_with(|| {
            self.kept.push(old);
            FunctionId(self.kept.len() as u32 - 1)
        })
    }

    fn constant(&mut self, old: ConstantId) -> ConstantId {
        if let Some(new) = self.constant_ids[old.0 as usize] {
            return new;
        }
        let constant = &self.old_constants[old];
        let fields = constant
            .fields()
            .iter()
            .map(|&field| self.constant(field))
            .collect();
        let constant = match constant {
            Constant::Constructor(constructor, _) => Constant::Constructor(*constructor, fields),
            Constant::Partial(function, _) => Constant::Partial(self.function(*function), fields),
            literal => literal.clone(),
        };
        let new = self.constants.intern(constant);
        self.constant_ids[old.0 as usize] = Some(new);
        new
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Call(function, _) => *function = self.function(*function),
            Expression::Case(_, branches, _) => {
                for branch in branches {
                    if let Pattern::Literal(literal) = &mut branch.pattern {
                        *literal = self.constant(*literal);
                    }
                }
            }
            _ => expression.nodes_mut(|node| {
                if let Node::Partial(function, _) | Node::Suspension { function, .. } = node {
                    *function = self.function(*function);
                }
            }),
        }
        expression.atoms_mut(|atom| {
            if let Atom::Constant(constant) = atom {
                *constant = self.constant(*constant);
            }
        });
    }
}

/// Drops the functions and constants that the goal does not reach.
pub fn keep_reachable(mut program: Program) -> Program {
    let mut collector = Collector {
        old_constants: &program.constants,
        constants: Constants::default(),
        constant_ids: vec![None; program.constants.count()],
        function_ids: vec![None; program.functions.len()],
        kept: Vec::new(),
    };
    let goal = collector.function(program.goal);
    let mut functions = Vec::new();
    while let Some(&old) = collector.kept.get(functions.len()) {
        let mut function = std::mem::take(&mut program.functions[old.0 as usize]);
        function
            .body
            .walk_mut(&mut |expression| collector.expression(expression));
        functions.push(function);
    }
    Program {
        goal,
        functions,
        constants: collector.constants,
        ..program
    }
}
