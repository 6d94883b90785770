//! Passes the world to a goal that is an IO action.
//!
//! The runtime would first evaluate `main` to a chain of closures and then run it. Applying it here
//! lets the whole chain be simplified into plain calls.

use rustc_hash::FxHashSet;

use super::budget::Pool;
use super::catalogue::Catalogue;
use super::traits::{GOAL_USES, Traits};
use super::{Budget, Effort, settle};
use crate::ir::{Atom, Constant, Expression, Function, FunctionId, Node, Role, Variable};

/// ICurry has no types, but if one result of a function is an action then all are.
struct Search<'c, 'a> {
    catalogue: &'c mut Catalogue<'a>,
    /// The functions whose results have been looked at; none if calls are not to be followed.
    seen: Option<FxHashSet<FunctionId>>,
}

impl Search<'_, '_> {
    fn is_action(&self, function: FunctionId, held: usize) -> bool {
        let source = self.catalogue.source(function);
        source.role == Role::Action && source.arity() == held + 1
    }

    fn finds_action(&mut self, expression: &Expression, actions: &mut Vec<Variable>) -> bool {
        match expression {
            Expression::Let(variable, node, rest) => {
                if matches!(node, Node::Partial(function, held) if self.is_action(*function, held.len()))
                {
                    actions.push(*variable);
                }
                self.finds_action(rest, actions)
            }
            Expression::LetRec(_, rest)
            | Expression::Bind(_, _, rest)
            | Expression::Force(_, _, rest, _) => self.finds_action(rest, actions),
            Expression::Case(_, branches, _) => branches
                .iter()
                .any(|it| self.finds_action(&it.body, actions)),
            Expression::Join(join) => {
                self.finds_action(&join.body, actions)
                    || self.finds_action(&join.definition, actions)
            }
            Expression::Return(Atom::Variable(variable)) => actions.contains(variable),
            Expression::Return(Atom::Constant(id)) => {
                match &self.catalogue.program.constants[*id] {
                    Constant::Partial(function, held) => self.is_action(*function, held.len()),
                    _ => false,
                }
            }
            Expression::Call(callee, _) => self.follows(*callee),
            _ => false,
        }
    }

    fn follows(&mut self, function: FunctionId) -> bool {
        self.seen.as_mut().is_some_and(|seen| seen.insert(function))
            && self
                .catalogue
                .optimised(function)
                .is_some_and(|it| self.finds_action(&it.body, &mut Vec::new()))
    }
}

/// Optimises what it calls last, as far as that is needed to tell.
pub fn returns_action(catalogue: &mut Catalogue, body: &Expression) -> bool {
    let seen = Some(FxHashSet::default());
    Search { catalogue, seen }.finds_action(body, &mut Vec::new())
}

/// Unfolding the goal usually tells, and spares optimising a version that is then dropped.
fn is_action(catalogue: &mut Catalogue, goal: FunctionId) -> bool {
    let source = catalogue.source(goal).clone();
    let unfolded = settle(
        catalogue,
        goal,
        source,
        Effort::Unfold,
        &mut Budget::for_function(0, &Pool::for_program(0)),
    );
    catalogue.moved.clear();
    Search {
        catalogue,
        seen: None,
    }
    .finds_action(&unfolded.body, &mut Vec::new())
        || returns_action(catalogue, &Expression::Call(goal, Vec::new()))
}

/// Returns the goal to use.
pub fn apply_goal(catalogue: &mut Catalogue, goal: FunctionId) -> FunctionId {
    if !catalogue.has_actions() || !is_action(catalogue, goal) {
        return goal;
    }
    let (name, traits) = (
        catalogue.source(goal).name.clone(),
        Traits {
            partials: GOAL_USES,
            runs_once: true,
            ..catalogue.traits(goal)
        },
    );
    let origin = catalogue.source(goal).origin;
    let run = Function::build(format!("{name}.run").into(), 1, |world, _| {
        Expression::Apply(
            Box::new(Expression::Call(goal, Vec::new())),
            vec![world[0].into()],
        )
    });
    let run = catalogue.add(
        Function {
            role: Role::Action,
            origin: origin.with(origin, 0),
            ..run
        },
        traits,
    );
    let action = catalogue
        .program
        .constants
        .intern(Constant::Partial(run, Vec::new()));
    let goal = Function::build(name, 0, |_, _| Expression::Return(action.into()));
    let origin = origin.with(origin, 1);
    catalogue.add(Function { origin, ..goal }, traits)
}
