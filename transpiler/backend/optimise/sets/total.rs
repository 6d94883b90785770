//! A set of a function that makes no choice is a call of its *total* version, which returns a list.
//!
//! ```text
//! toll v0 =                            toll.set v0 =
//!   case v0                              case v0
//!     Door v1 -> v1            into        Door v1 -> v2 <- %normalise v1; [v2]
//!                                          Wall -> []
//! ```
//!
//! The arguments are evaluated where they belong, outside the set. So the function's own failures
//! must all be in view: none may lie in a thunk, or in a call whose result it still needs. A default
//! rule so becomes a guard, which [excludes](super::super::rules) the standard rules.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::{Closures, is_set};
use crate::ir::{
    Branch, ConstructorId, Expression, Function, FunctionId, Node, Part, Pattern, Primitive, Role,
    Routine, Variables,
};
use crate::optimise::catalogue::Catalogue;
use crate::optimise::literals;
use crate::optimise::traits::Traits;

/// The most that the functions of one set may come to, with the branches that they lack.
const LARGEST: usize = 400;

/// Returns whether it changed the function, which must then be simplified.
pub fn call_directly(catalogue: &mut Catalogue, function: &mut Function) -> bool {
    if !(catalogue.features.encapsulates && function.body.any(is_set)) {
        return false;
    }
    let (closures, mut changed) = (Closures::of(&function.body), false);
    function.body.walk_mut(&mut |set| {
        if let Some((callee, arguments)) = closures.call_in(set, &catalogue.program.constants)
            && arguments.len() == catalogue.source(callee).arity()
        {
            let mut survey = Survey {
                catalogue,
                seen: FxHashSet::default(),
                size: 0,
            };
            if survey.function(callee, true) {
                (*set, changed) = (
                    Expression::Call(version(catalogue, callee), arguments),
                    true,
                );
            }
        }
    });
    changed
}

struct Survey<'c, 'a> {
    catalogue: &'c mut Catalogue<'a>,
    seen: FxHashSet<(FunctionId, bool)>,
    size: usize,
}

impl Survey<'_, '_> {
    fn function(&mut self, id: FunctionId, is_last: bool) -> bool {
        !self.seen.insert((id, is_last))
            || !self.catalogue.traits(id).chooses
                && (self.catalogue.optimised(id)).is_some_and(|it| {
                    let is_copied = is_last && !self.catalogue.shared.has(id);
                    (it.role == Role::Plain && !it.is_cold || !is_last)
                        && self.code(&it.body, is_copied)
                })
    }

    /// Whether the code makes no choice, and fails only where nothing follows: where it `is_last`.
    fn code(&mut self, code: &Expression, is_last: bool) -> bool {
        self.size += 1;
        match code {
            _ if self.size > LARGEST => false,
            Expression::Let(_, Node::Thunk(first), rest) | Expression::Bind(_, first, rest) => {
                self.code(first, false) && self.code(rest, is_last)
            }
            Expression::Let(_, Node::Constructor(..), rest) | Expression::Force(_, _, rest, _) => {
                self.code(rest, is_last)
            }
            Expression::Case(_, branches, _) => {
                let lacking = match branches[0].pattern {
                    Pattern::Constructor(any) => {
                        self.catalogue.program.constructors[any].siblings.len() - branches.len()
                    }
                    // Comparisons would wait for a variable, where a set lets it be any other literal.
                    _ if self.catalogue.features.free_variables || !literals::are_few(branches) => {
                        return false;
                    }
                    Pattern::Literal(_) => 1,
                };
                self.size += lacking;
                (is_last || lacking == 0) && branches.iter().all(|it| self.code(&it.body, is_last))
            }
            Expression::Join(join) => {
                self.code(&join.body, is_last) && self.code(&join.definition, is_last)
            }
            Expression::Call(callee, _) => self.function(*callee, is_last),
            Expression::Fail(_) => is_last,
            Expression::Primitive(Primitive::Routine(routine), _) => {
                matches!(
                    routine,
                    Routine::Normalise | Routine::NormaliseGround | Routine::Raise
                )
            }
            Expression::Jump(..) | Expression::Return(_) => true,
            other => other.is_arithmetic(),
        }
    }
}

fn version(catalogue: &mut Catalogue, id: FunctionId) -> FunctionId {
    if let Some(&known) = catalogue.total_versions.get(&id) {
        return known;
    }
    let mut function = catalogue
        .finished(id)
        .expect("it has been surveyed")
        .clone();
    // A call in the body may need the version's number.
    let traits = catalogue.traits(id);
    let calls = if traits.is_recursive { 2 } else { 1 };
    let made = catalogue.add(
        Function::default(),
        Traits {
            calls,
            partials: 0,
            ..traits
        },
    );
    catalogue.total_versions.insert(id, made);
    complete(catalogue, &mut function.body, &mut function.variables);
    function.name = format!("{}.set", function.name).into();
    function.origin = function.origin.part(Part::Total);
    catalogue.define(made, function);
    made
}

fn complete(catalogue: &mut Catalogue, code: &mut Expression, variables: &mut Variables) {
    let nil = catalogue
        .program
        .constants
        .nullary(ConstructorId::NIL)
        .into();
    match code {
        Expression::Let(.., rest)
        | Expression::Bind(.., rest)
        | Expression::Force(_, _, rest, _) => complete(catalogue, rest, variables),
        Expression::Join(_) => code.children_mut(|it| complete(catalogue, it, variables)),
        Expression::Case(scrutinee, branches, _) => {
            branches
                .iter_mut()
                .for_each(|it| complete(catalogue, &mut it.body, variables));
            let Pattern::Constructor(any) = branches[0].pattern else {
                let constants = &mut catalogue.program.constants;
                *code = literals::as_comparisons(
                    *scrutinee,
                    branches,
                    Expression::Return(nil),
                    constants,
                    variables,
                );
                return;
            };
            // A set narrows a variable of its argument to every constructor, in their order.
            let (constructors, mut own) = (&catalogue.program.constructors, take(branches));
            branches.extend(
                constructors[any]
                    .siblings
                    .clone()
                    .map(ConstructorId)
                    .map(|id| {
                        let pattern = Pattern::Constructor(id);
                        own.extract_if(.., |it| it.pattern == pattern)
                            .next()
                            .unwrap_or_else(|| Branch {
                                pattern,
                                fields: variables.several(constructors[id].arity),
                                body: Expression::Return(nil),
                            })
                    }),
            );
        }
        Expression::Jump(..) => {}
        Expression::Fail(_) => *code = Expression::Return(nil),
        Expression::Call(callee, _) if !catalogue.shared.has(*callee) => {
            *callee = version(catalogue, *callee)
        }
        _ => {
            let [result, normal, list] = [(); 3].map(|()| variables.fresh());
            let normalise = match code.is_arithmetic() {
                true => Expression::Return(result.into()),
                false => Expression::Primitive(
                    Primitive::Routine(Routine::Normalise),
                    vec![result.into()],
                ),
            };
            let only = Node::Constructor(ConstructorId::CONS, vec![normal.into(), nil]);
            let rest = Expression::lets(vec![(list, only)], Expression::Return(list.into()));
            *code = Expression::bind(
                result,
                take(code),
                Expression::bind(normal, normalise, rest),
            );
        }
    }
}
