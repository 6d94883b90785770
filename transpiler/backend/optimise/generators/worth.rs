//! Where moving a test pays.

use rustc_hash::FxHashSet;

use super::tables::is_table;
use super::{LARGEST_FAMILY, Mover};
use crate::ir::{Expression, FunctionId, Join, Primitive, Role, Routine, Variable, Visibility};
use crate::optimise::guards::needs_true;

/// The most generators that are copied one inside another.
const DEEPEST: usize = 8;
/// The most variables that a test may take with it.
const MOST_CARRIED: usize = 12;
/// So many arguments are passed in registers.
const MOST_FOR_RELATION: usize = 6;

/// The size of a generator, once its tables are lists.
pub fn copied_size(code: &Expression) -> usize {
    let mut size = 1;
    if !is_table(code) {
        code.children(|it| size += copied_size(it));
    }
    size
}

/// Whether the property holds for any of the code that is not in a thunk.
fn runs_any(code: &Expression, holds: &dyn Fn(&Expression) -> bool) -> bool {
    match code {
        Expression::Let(_, _, rest) | Expression::LetRec(_, rest) => runs_any(rest, holds),
        _ => {
            let mut found = holds(code);
            code.children(|it| found = found || runs_any(it, holds));
            found
        }
    }
}

/// Whether the code can be a function.
fn is_movable(code: &Expression) -> bool {
    let used = code.free_variables();
    let leaves = |it: &Expression| matches!(it, Expression::Jump(label, _) if used.contains(label));
    used.len() <= MOST_CARRIED + 1 && !code.any(leaves)
}

/// Whether the candidate only has to be there, or True. The generator then works by binding variables.
pub fn is_relation(candidate: Variable, test: &Expression) -> bool {
    test.count_uses(candidate) == usize::from(needs_true(candidate, test))
}

impl Mover<'_> {
    /// Most alternatives of a relation fail by themselves, and would only pass the test's variables on.
    /// So it takes a test only if that is light, and no second one.
    pub(super) fn gains(&self, candidate: Variable, value: &Expression, rest: &Expression) -> bool {
        let is_light = || {
            matches!(value, Expression::Call(callee, arguments)
                if !self.is_new(*callee)
                    && self.program[*callee].body.any(|it| matches!(it, Expression::Choose(_)))
                    && arguments.len() + rest.free_variables().len() <= MOST_FOR_RELATION)
        };
        self.is_generator(value)
            && self.is_test(rest)
            && is_movable(rest)
            && (!is_relation(candidate, rest) || is_light())
    }

    /// Whether a test could move if it did not jump to the join point, directly or through another.
    pub(super) fn stands_in_the_way(&self, join: &Join) -> bool {
        let mut labels = vec![join.label];
        let jumps = |code: &Expression, labels: &[Variable]| {
            labels.iter().any(|&it| code.count_uses(it) > 0)
        };
        let has_test = join.body.any(|it| match it {
            Expression::Join(inner) => {
                labels.extend(jumps(&inner.definition, &labels).then_some(inner.label));
                false
            }
            Expression::Bind(candidate, value, rest) => {
                self.is_generator(value)
                    && !is_relation(*candidate, rest)
                    && jumps(rest, &labels)
                    && (self.is_test(rest) || self.is_test(&join.definition))
            }
            _ => false,
        });
        has_test && is_movable(&join.definition)
    }

    fn is_new(&self, id: FunctionId) -> bool {
        id.0 as usize >= self.chooses.len()
    }

    fn chooses(&self, id: FunctionId) -> bool {
        self.chooses.get(id.0 as usize).is_none_or(|&it| it)
    }

    /// Other tasks could share the work of a call, but not after a fork in a copy that has the test in it.
    /// A call that calls nothing itself, as for the next cell of a list, is no work.
    fn does_work(&self, code: &Expression, is_after_fork: bool) -> bool {
        let calls = |it: &Expression| matches!(it, Expression::Call(..) | Expression::Apply(..));
        runs_any(code, &|it| match it {
            Expression::Choose(_) if !is_after_fork => self.does_work(it, true),
            _ if !is_after_fork => false,
            Expression::Call(callee, _) => {
                !self.chooses(*callee) && runs_any(&self.program[*callee].body, &calls)
            }
            _ => calls(it),
        })
    }

    fn generates(&self, code: &Expression, seen: &mut FxHashSet<FunctionId>) -> bool {
        match code {
            Expression::Choose(_) => true,
            Expression::Call(callee, _) => {
                let function = &self.program[*callee];
                self.chooses(*callee)
                    && seen.insert(*callee)
                    && !self.copying.contains(callee)
                    && matches!(function.role, Role::Plain)
                    && function.visibility != Visibility::Kept
                    && copied_size(&function.body) <= LARGEST_FAMILY.min(self.room)
                    && (self.is_new(*callee)
                        || !self.does_work(&function.body, function.body.calls(*callee)))
                    && self.generates(&function.body, seen)
            }
            Expression::Let(.., rest)
            | Expression::Bind(.., rest)
            | Expression::Force(_, _, rest, _) => self.generates(rest, seen),
            Expression::Case(..) | Expression::Join(_) => {
                let mut does = false;
                code.children(|it| does = does || self.generates(it, seen));
                does
            }
            _ => false,
        }
    }

    pub(super) fn is_generator(&self, code: &Expression) -> bool {
        match code {
            _ if self.copying.len() >= DEEPEST => false,
            Expression::Choose(_) => {
                copied_size(code) <= LARGEST_FAMILY.min(self.room) && !self.does_work(code, true)
            }
            Expression::Call(..) => self.generates(code, &mut FxHashSet::default()),
            _ => false,
        }
    }

    /// Whether the code may well fail, or goes on with the search.
    pub(super) fn is_test(&self, code: &Expression) -> bool {
        runs_any(code, &|it| match it {
            Expression::Case(_, branches, _) => !self.program.constructors.are_covered_by(branches),
            Expression::Call(callee, _) => self.chooses(*callee),
            Expression::Primitive(primitive, _) => *primitive == Primitive::Routine(Routine::Unify),
            other => other.fails(),
        })
    }
}
