//! Picks the *shared constants*: the functions of no arguments that are evaluated once for all uses.
//!
//! ```text
//! fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
//! ```
//!
//! A function that takes only dictionaries, as this one does without a type signature, has such a
//! version for each type that it is used at.
//!
//! No pass looks into a shared constant, since that would do its work again. So only those that hold
//! work are picked. A parser or a monadic action merely puts closures together, and is much faster
//! when it is inlined or given its further arguments.
//!
//! That is all a matter of speed. Whether sharing is *allowed* is proved last, by
//! [`determinism`](super::determinism).

use rustc_hash::FxHashSet;

use super::catalogue::Catalogue;
use super::perform;
use super::traits::makes_choice;
use crate::ir::{Atom, Constant, Expression, FunctionId, Node, Primitive, Role, Routine, Variable};

/// Whether the function may be a shared constant, if its arguments are known dictionaries.
pub fn is_candidate(catalogue: &Catalogue, id: FunctionId) -> bool {
    let (source, traits) = (catalogue.source(id), catalogue.traits(id));
    source.role == Role::Constant
        || source.role == Role::Plain
            && !catalogue.shared.is_closed
            && (source.arity() == 0 || source.origin.is_users)
            && !(source.is_cold || traits.chooses || traits.runs_once)
}

/// `id` is a candidate of no arguments. It is optimised to tell.
pub fn is_shared(catalogue: &mut Catalogue, id: FunctionId) -> bool {
    if catalogue.shared.is_closed {
        return true;
    }
    let known = catalogue.shared.verdicts.get(&id).copied();
    if known.is_none() {
        catalogue.shared.verdicts.insert(id, true);
    }
    // The caller is optimised again later if this one is under way.
    let Some(function) = catalogue.optimised(id) else {
        return known.unwrap_or_else(|| catalogue.shared.verdicts.remove(&id).is_some());
    };
    known.unwrap_or_else(|| {
        let verdict = holds_work(catalogue, id, &function.body);
        catalogue.shared.verdicts.insert(id, verdict);
        verdict
    })
}

/// Those of the optimised functions that are shared.
pub fn find_all(catalogue: &mut Catalogue, mut functions: Vec<FunctionId>) -> Vec<FunctionId> {
    functions.retain(|&id| {
        catalogue.source(id).arity() == 0 && is_candidate(catalogue, id) && is_shared(catalogue, id)
    });
    functions
}

fn holds_work(catalogue: &mut Catalogue, id: FunctionId, body: &Expression) -> bool {
    let is_alias = matches!(*body, Expression::Call(other, _) if catalogue.shared.has(other));
    if matches!(body, Expression::Return(_) | Expression::Fail(_))
        || is_alias
        || makes_choice(body)
        || needs_itself(id, body)
        || perform::returns_action(catalogue, body)
    {
        return false;
    }
    let mut survey = Survey {
        catalogue,
        path: Vec::new(),
        light: FxHashSet::default(),
    };
    !(survey.returns_closure(body, &mut Vec::new(), &mut vec![id]) && survey.is_light(body))
}

/// Such a constant has no value to share.
fn needs_itself(id: FunctionId, expression: &Expression) -> bool {
    match expression {
        Expression::Let(_, _, rest) | Expression::LetRec(_, rest) => needs_itself(id, rest),
        Expression::Bind(_, first, _) | Expression::Apply(first, _) => needs_itself(id, first),
        other => matches!(other, Expression::Call(callee, _) if *callee == id),
    }
}

struct Survey<'c, 'a> {
    catalogue: &'c mut Catalogue<'a>,
    /// The functions whose bodies are being looked at.
    path: Vec<FunctionId>,
    light: FxHashSet<FunctionId>,
}

impl Survey<'_, '_> {
    fn is_closure(&self, atom: Atom, closures: &[Variable]) -> bool {
        match atom {
            Atom::Variable(variable) => closures.contains(&variable),
            Atom::Constant(id) => match &self.catalogue.program.constants[id] {
                Constant::Constructor(_, fields) => {
                    matches!(fields[..], [only] if self.is_closure(only.into(), closures))
                }
                other => matches!(other, Constant::Partial(..)),
            },
        }
    }

    /// Whether each result is a new closure, bare or as the one field of a constructor. A loop that
    /// ends in one does not count.
    fn returns_closure(
        &mut self,
        expression: &Expression,
        closures: &mut Vec<Variable>,
        callers: &mut Vec<FunctionId>,
    ) -> bool {
        match expression {
            Expression::Let(variable, node, rest) => {
                let is_closure = match node {
                    Node::Constructor(_, fields) => {
                        matches!(fields[..], [only] if self.is_closure(only, closures))
                    }
                    other => matches!(other, Node::Partial(..)),
                };
                closures.extend(is_closure.then_some(*variable));
                self.returns_closure(rest, closures, callers)
            }
            Expression::LetRec(_, rest)
            | Expression::Bind(_, _, rest)
            | Expression::Force(_, _, rest, _) => self.returns_closure(rest, closures, callers),
            Expression::Case(..) | Expression::Join(_) => {
                let mut all = true;
                expression.children(|it| all = all && self.returns_closure(it, closures, callers));
                all
            }
            Expression::Return(atom) => self.is_closure(*atom, closures),
            Expression::Call(callee, _) if !callers.contains(callee) => {
                callers.push(*callee);
                let holds = (self.catalogue.optimised(*callee))
                    .is_some_and(|it| self.returns_closure(&it.body, &mut Vec::new(), callers));
                callers.pop();
                holds
            }
            other => matches!(other, Expression::Jump(..) | Expression::Fail(_)) || other.raises(),
        }
    }

    /// Whether it and its thunks do a bounded amount of work for each closure that they build.
    fn is_light(&mut self, body: &Expression) -> bool {
        !body.any(|inner| match inner {
            Expression::Call(callee, _) => !self.is_light_call(*callee),
            Expression::Primitive(primitive, _) => !matches!(
                primitive,
                Primitive::Arithmetic(_)
                    | Primitive::Enter(_)
                    | Primitive::Routine(Routine::Raise | Routine::NormaliseGround)
            ),
            other => matches!(other, Expression::Apply(..)),
        })
    }

    fn is_light_call(&mut self, id: FunctionId) -> bool {
        if self.catalogue.shared.has(id) || self.light.contains(&id) {
            return true;
        }
        let Some(function) = self.catalogue.optimised(id) else {
            return false;
        };
        if self.path.contains(&id) {
            return self.returns_closure(&function.body, &mut Vec::new(), &mut vec![id]);
        }
        self.path.push(id);
        let is_light = self.is_light(&function.body);
        self.path.pop();
        self.light.extend(is_light.then_some(id));
        is_light
    }
}
