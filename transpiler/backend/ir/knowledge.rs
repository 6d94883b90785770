//! Which variables are evaluated, on the way through a function.
//!
//! A value stays one. A free variable stays in head normal form too, unless `=:<=` binds it to an
//! unevaluated term. In a program that has `=:<=`, a force to head normal form thus holds only until
//! something else is evaluated, and doing it once more after that can be observed.

use rustc_hash::FxHashMap;

use super::{Atom, Evaluation, Expression, Features, Function, Node, Primitive, Variable};

/// What is learnt on one path is forgotten before the next is taken.
pub struct Knowledge {
    features: Features,
    known: Vec<Evaluation>,
    /// The one variable that is in head normal form for now.
    fleeting: Option<Variable>,
    trail: Vec<(Variable, Evaluation)>,
    joins: FxHashMap<Variable, JoinKnowledge>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    trail: usize,
    fleeting: Option<Variable>,
}

struct JoinKnowledge {
    mark: Mark,
    parameters: Vec<Variable>,
    /// What holds at every jump so far, of the parameters and of what was learnt since the mark.
    common: Option<Vec<(Variable, Evaluation)>>,
}

impl Knowledge {
    pub fn new(features: Features) -> Self {
        Self {
            features,
            known: Vec::new(),
            fleeting: None,
            trail: Vec::new(),
            joins: FxHashMap::default(),
        }
    }

    /// What holds when the function is entered in any way.
    pub fn on_entry(function: &Function, features: Features) -> Self {
        let mut knowledge = Self::new(features);
        for (&parameter, &given) in function.parameters.iter().zip(&function.given) {
            knowledge.learn(parameter, given);
        }
        knowledge
    }

    pub fn of(&self, atom: impl Into<Atom>) -> Evaluation {
        match atom.into() {
            Atom::Constant(_) => Evaluation::Value,
            Atom::Variable(variable) if self.fleeting == Some(variable) => Evaluation::Head,
            Atom::Variable(variable) => self
                .known
                .get(variable.index())
                .copied()
                .unwrap_or(Evaluation::Unknown),
        }
    }

    pub fn features(&self) -> Features {
        self.features
    }

    pub fn fleeting(&self) -> Option<Variable> {
        self.fleeting
    }

    /// Learns that the variable has just been evaluated.
    pub fn learn(&mut self, variable: Variable, evaluation: Evaluation) {
        if evaluation <= self.of(variable) {
            return;
        }
        self.fleeting = None;
        match evaluation {
            Evaluation::Head if !self.features.free_variables => {
                self.record(variable, Evaluation::Value)
            }
            Evaluation::Head if self.features.lazy_bindings => self.fleeting = Some(variable),
            _ => self.record(variable, evaluation),
        }
    }

    fn record(&mut self, variable: Variable, evaluation: Evaluation) {
        let before = self.of(variable);
        if evaluation > before {
            if self.known.len() <= variable.index() {
                self.known.resize(variable.index() + 1, Evaluation::Unknown);
            }
            self.known[variable.index()] = evaluation;
            self.trail.push((variable, before));
        }
    }

    pub fn learn_node(&mut self, variable: Variable, node: &Node) {
        self.record(variable, node.evaluation());
    }

    /// Learns what binding a variable to the expression's result tells.
    pub fn learn_result(&mut self, variable: Variable, value: &Expression) {
        match value {
            Expression::Primitive(Primitive::Arithmetic(_), _) => {
                self.record(variable, Evaluation::Value)
            }
            Expression::Primitive(primitive, _) => self.learn(variable, primitive.result()),
            Expression::Return(atom) => self.learn(variable, self.of(*atom).max(Evaluation::Head)),
            _ => self.learn(variable, Evaluation::Head),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len(),
            fleeting: self.fleeting,
        }
    }

    /// Comes before what is evaluated at some later time.
    pub fn enter_thunk(&mut self) -> Mark {
        let mark = self.mark();
        self.fleeting = None;
        mark
    }

    pub fn forget_since(&mut self, mark: Mark) {
        for (variable, before) in self.trail.drain(mark.trail..).rev() {
            self.known[variable.index()] = before;
        }
        self.fleeting = mark.fleeting;
    }

    /// Visits the expression and all inside it, each before its children, with what is known there.
    pub fn walk(&mut self, code: &mut Expression, visit: &mut impl FnMut(&mut Expression, &Self)) {
        let mark = self.mark();
        visit(code, self);
        match code {
            Expression::Let(variable, node, rest) => {
                if let Some(body) = node.body_mut() {
                    self.walk_later(body, visit);
                }
                self.learn_node(*variable, node);
                self.walk(rest, visit);
            }
            Expression::Bind(variable, value, rest) => {
                self.walk(value, visit);
                self.learn_result(*variable, value);
                self.walk(rest, visit);
            }
            Expression::Force(variable, evaluation, rest, _) => {
                self.learn(*variable, *evaluation);
                self.walk(rest, visit);
            }
            Expression::Case(scrutinee, branches, _) => {
                self.learn(*scrutinee, Evaluation::Value);
                for branch in branches {
                    self.walk(&mut branch.body, visit);
                }
            }
            Expression::Join(join) => {
                self.open_join(join.label, &join.parameters);
                self.walk(&mut join.body, visit);
                self.close_join(join.label);
                self.walk(&mut join.definition, visit);
            }
            Expression::Jump(label, arguments) => self.jump(*label, arguments),
            _ => code.children_mut(|child| self.walk_later(child, visit)),
        }
        self.forget_since(mark);
    }

    fn walk_later(
        &mut self,
        code: &mut Expression,
        visit: &mut impl FnMut(&mut Expression, &Self),
    ) {
        let mark = self.enter_thunk();
        self.walk(code, visit);
        self.forget_since(mark);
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
            let learnt = self.trail[join.mark.trail..]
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
        self.fleeting = None;
        for &(variable, evaluation) in join.common.iter().flatten() {
            self.learn(variable, evaluation);
        }
        join.common.is_some()
    }
}
