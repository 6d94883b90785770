//! Which variables are evaluated, on the way through a function.

use rustc_hash::FxHashMap;

use super::{Atom, Evaluation, Expression, Function, Variable};

/// What is learnt on one path is forgotten before the next is taken.
pub struct Knowledge {
    /// Without free variables, a head normal form is a value.
    has_free_variables: bool,
    known: Vec<Evaluation>,
    trail: Vec<(Variable, Evaluation)>,
    joins: FxHashMap<Variable, JoinKnowledge>,
}

struct JoinKnowledge {
    mark: usize,
    parameters: Vec<Variable>,
    /// What holds at every jump so far, of the parameters and of what was learnt since the mark.
    common: Option<Vec<(Variable, Evaluation)>>,
}

impl Knowledge {
    pub fn new(has_free_variables: bool) -> Self {
        Self {
            has_free_variables,
            known: Vec::new(),
            trail: Vec::new(),
            joins: FxHashMap::default(),
        }
    }

    /// What holds when the function is entered in any way.
    pub fn on_entry(function: &Function, has_free_variables: bool) -> Self {
        let mut knowledge = Self::new(has_free_variables);
        for (&parameter, &given) in function.parameters.iter().zip(&function.given) {
            knowledge.learn(parameter, given);
        }
        knowledge
    }

    pub fn of(&self, atom: impl Into<Atom>) -> Evaluation {
        match atom.into() {
            Atom::Constant(_) => Evaluation::Value,
            Atom::Variable(variable) => self
                .known
                .get(variable.index())
                .copied()
                .unwrap_or(Evaluation::Unknown),
        }
    }

    pub fn learn(&mut self, variable: Variable, mut evaluation: Evaluation) {
        if evaluation == Evaluation::Head && !self.has_free_variables {
            evaluation = Evaluation::Value;
        }
        let before = self.of(variable);
        if evaluation > before {
            if self.known.len() <= variable.index() {
                self.known.resize(variable.index() + 1, Evaluation::Unknown);
            }
            self.known[variable.index()] = evaluation;
            self.trail.push((variable, before));
        }
    }

    /// Learns what binding a variable to the expression's result tells.
    pub fn learn_result(&mut self, variable: Variable, value: &Expression) {
        let evaluation = match value {
            Expression::Primitive(primitive, _) => primitive.result(),
            Expression::Return(atom) => self.of(*atom).max(Evaluation::Head),
            _ => Evaluation::Head,
        };
        self.learn(variable, evaluation);
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (variable, before) in self.trail.drain(mark..).rev() {
            self.known[variable.index()] = before;
        }
    }

    /// Comes before a join point's body.
    pub fn open_join(&mut self, label: Variable, parameters: &[Variable]) {
        let join = JoinKnowledge {
            mark: self.mark(),
            parameters: parameters.to_vec(),
            common: None,
        };
        self.joins.insert(label, join);
    }

    pub fn jump(&mut self, label: Variable, arguments: &[Atom]) {
        let mut join = self
            .joins
            .remove(&label)
            .expect("a jump is inside its join point");
        let here = |variable: Variable| match join
            .parameters
            .iter()
            .position(|&other| other == variable)
        {
            Some(index) => self.of(arguments[index]),
            None => self.of(variable),
        };
        let earlier = join.common.take().unwrap_or_else(|| {
            let learnt = self.trail[join.mark..]
                .iter()
                .map(|&(variable, _)| variable);
            learnt
                .chain(join.parameters.iter().copied())
                .map(|variable| (variable, Evaluation::Value))
                .collect()
        });
        let met = earlier
            .into_iter()
            .map(|(variable, evaluation)| (variable, evaluation.min(here(variable))));
        join.common = Some(
            met.filter(|&(_, evaluation)| evaluation > Evaluation::Unknown)
                .collect(),
        );
        self.joins.insert(label, join);
    }

    /// Comes between a join point's body and its definition. Returns whether anything jumps to it.
    pub fn close_join(&mut self, label: Variable) -> bool {
        let join = self.joins.remove(&label).expect("the join point is open");
        self.forget_since(join.mark);
        for &(variable, evaluation) in join.common.iter().flatten() {
            self.learn(variable, evaluation);
        }
        join.common.is_some()
    }
}
