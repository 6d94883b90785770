//! What each continuation must store. Storing no more is what lets a stream's head be collected.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::ir::{Expression, Variable};

type Live = BTreeSet<Variable>;

#[derive(Default)]
pub struct Liveness {
    saved: FxHashMap<*const Expression, Vec<Variable>>,
    joins: FxHashMap<Variable, Live>,
    /// The function's call record, which is live everywhere.
    record: Option<Variable>,
    pub on_entry: Vec<Variable>,
}

impl Liveness {
    pub fn of(body: &Expression, record: Option<Variable>) -> Self {
        let mut liveness = Self {
            record,
            ..Self::default()
        };
        liveness.on_entry = liveness.before(body).into_iter().collect();
        liveness
    }

    /// For a force or a case, what is live before it; for a bind, what is live beside its result.
    pub fn saved_at(&self, expression: &Expression) -> &[Variable] {
        &self.saved[&std::ptr::from_ref(expression)]
    }

    /// How many variables are live at each place that may store them.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.saved.values().map(Vec::len)
    }

    fn note(&mut self, expression: &Expression, live: &Live) {
        self.saved
            .insert(expression, live.iter().copied().collect());
    }

    fn before(&mut self, expression: &Expression) -> Live {
        let mut live = match expression {
            Expression::Let(_, _, body)
            | Expression::LetRec(_, body)
            | Expression::Force(_, _, body, _)
            | Expression::Apply(body, _) => self.before(body),
            Expression::Bind(variable, value, body) => {
                let mut live = self.before(body);
                live.remove(variable);
                self.note(expression, &live);
                live.extend(self.before(value));
                live
            }
            Expression::Case(_, branches, _) => branches
                .iter()
                .flat_map(|it| self.before(&it.body))
                .collect(),
            Expression::Join(join) => {
                let mut live = self.before(&join.definition);
                live.retain(|variable| !join.parameters.contains(variable));
                self.joins.insert(join.label, live);
                self.before(&join.body)
            }
            // A test uses nothing that its code does not.
            Expression::Choose(alternatives) => alternatives
                .iter()
                .flat_map(|it| self.before(&it.code))
                .collect(),
            Expression::Jump(label, _) => self.joins[label].clone(),
            _ => Live::from_iter(self.record),
        };
        expression.atoms(|atom| live.extend(atom.variable()));
        expression.binders(|bound| _ = live.remove(bound));
        if let Expression::Force(variable, ..) | Expression::Case(variable, ..) = expression {
            live.insert(*variable);
            self.note(expression, &live);
        }
        live
    }
}
