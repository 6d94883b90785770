//! What a program's goal reaches, and which parts of the language that uses.

use rustc_hash::FxHashSet;

use super::{
    Atom, Constant, ConstantId, Constants, Evaluation, Expression, FunctionId, Node, Pattern,
    Primitive, Program, Routine, Variable,
};

/// What a program pays for only if it uses it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    /// It can fork: it has choices, free variables or encapsulated searches.
    pub searches: bool,
    /// It tries evaluations early, and must be able to break off one that never ends.
    pub tries: bool,
    /// A host may want it back after so many steps.
    pub pauses: bool,
    /// Without them, a head normal form is a value.
    pub free_variables: bool,
    /// It has `=:<=`, which binds variables to unevaluated terms.
    pub lazy_bindings: bool,
    /// It searches on a copy of a term, and so can tell which variables the term holds already.
    pub copies_terms: bool,
    /// It has encapsulated searches, which can tell that a choice in an argument failed.
    pub encapsulates: bool,
    /// A choice may do without a node. That needs a graph in which no call can need itself, and no
    /// thread that starts without the scheduler. See `runtime-c/eval/choices.h`.
    pub backtracks_in_c: bool,
}

/// Whether a cycle of the nodes may go through one that is not a constructor.
fn may_tie_knot(bindings: &[(Variable, Node)]) -> bool {
    let mut later = FxHashSet::from_iter(bindings.iter().map(|(variable, _)| *variable));
    let mut refers_ahead = false;
    for (variable, node) in bindings {
        let held = node.atoms().iter().filter_map(|it| it.variable());
        let mut used = held.chain(node.body().into_iter().flat_map(Expression::free_variables));
        refers_ahead |= used.any(|it| later.contains(&it));
        later.remove(variable);
    }
    let is_data = |(_, node): &(_, Node)| matches!(node, Node::Constructor(..) | Node::Free);
    refers_ahead && !bindings.iter().all(is_data)
}

impl Features {
    pub fn of(program: &Program) -> Self {
        let mut features = Self {
            backtracks_in_c: true,
            pauses: program.is_embedded,
            ..Self::default()
        };
        for function in &program.functions {
            function
                .body
                .walk(&mut |expression| features.note(expression));
        }
        features
    }

    pub fn counts_steps(self) -> bool {
        self.searches || self.tries || self.pauses
    }

    fn note(&mut self, expression: &Expression) {
        expression.nodes(|node| {
            self.searches |= matches!(node, Node::Choice(_) | Node::Free);
            self.free_variables |= matches!(node, Node::Free);
        });
        match expression {
            Expression::Choose(_) => self.searches = true,
            Expression::Force(_, Evaluation::Unknown, ..) => self.tries = true,
            Expression::LetRec(bindings, _) => self.backtracks_in_c &= !may_tie_knot(bindings),
            Expression::Primitive(Primitive::Routine(routine), _) => {
                self.searches |= routine.starts_search();
                self.encapsulates |= routine.starts_search();
                self.lazy_bindings |= *routine == Routine::Match;
                self.copies_terms |= *routine == Routine::AllValues;
                self.backtracks_in_c &= !matches!(routine, Routine::Match | Routine::Spawn);
            }
            _ => {}
        }
    }
}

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
