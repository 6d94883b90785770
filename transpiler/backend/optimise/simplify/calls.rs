//! What the simplifier does with a call: inline it, specialise it, or leave it.
//!
//! Arguments are atoms, so putting them in place of parameters copies no expression.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Context, Shape, Simplifier};
use crate::ir::{
    Atom, Demand, Expression, Function, FunctionId, Node, Primitive, Role, Visibility,
};
use crate::optimise::versions::{Closure, Key};
use crate::optimise::{Effort, constants, fuse, specialise};

/// A function that is not recursive is unfolded, as it was written, up to this size.
const TINY: usize = 12;
/// Up to this size it is hardly larger than its call, and is unfolded even into a large function.
const TRIVIAL: usize = 4;
/// So is one that is only ever passed as one function value, up to this size.
const LARGEST_LAMBDA: usize = 80;
/// An optimised function is inlined up to this size, and up to the next if something is known about
/// its arguments or its result.
const SMALL: usize = 16;
const PROMISING: usize = 48;
const DEEPEST: usize = 200;

fn builds_closure(function: &Function) -> bool {
    function.body.any(|it| {
        matches!(it, Expression::Let(closure, Node::Partial(..), rest)
            if rest.returns(*closure))
    })
}

/// Whether inlining saves building a result that is taken apart later on, or passing floats in boxes.
fn spares_boxes(function: &Function, context: &Context) -> bool {
    let is_built = |it: &Expression| matches!(it, Expression::Let(result, Node::Constructor(..), rest) if rest.returns(*result));
    let on_floats = |it: &Expression| matches!(it, Expression::Primitive(Primitive::Arithmetic(it), _) if it.takes_floats());
    let calls = |it: &Expression| matches!(it, Expression::Call(..) | Expression::Apply(..));
    let body = &function.body;
    !body.any(calls) && (body.any(on_floats) || body.any(is_built) && context.scrutinises_later())
}

impl<'a: 'i, 'i> Simplifier<'_, 'a, 'i> {
    pub(super) fn call(
        &mut self,
        mut id: FunctionId,
        mut arguments: Vec<Atom>,
        mut context: Context<'i>,
    ) -> Expression {
        if !self.leaves_calls {
            if let Some(constant) = self.shared_constant(id, &arguments) {
                self.changed |= constant != id;
                return self.operation(Expression::Call(constant, Vec::new()), context);
            }
            if self.should_unfold(id, &arguments) {
                return self.inline(id, self.catalogue.source(id), &arguments, context);
            }
            if self.effort >= Effort::Specialise {
                (id, arguments, context) = self.specialise_call(id, arguments, context);
                if let Some(function) = self.catalogue.optimised(id)
                    && self.should_inline(id, function, &arguments, &context)
                {
                    return self.inline(id, function, &arguments, context);
                }
            }
        }
        // A thunk that only calls needs no code, and `prepare` sees to the callee's demands.
        if self.is_cold {
            return self.operation(Expression::Call(id, arguments), context);
        }
        let demands = self.catalogue.summary(id).demands.clone();
        self.demand(&demands, id, arguments, context)
    }

    /// The shared constant that the call stands for, if any.
    fn shared_constant(&mut self, mut id: FunctionId, arguments: &[Atom]) -> Option<FunctionId> {
        let is_fixed = |&atom: &Atom| atom.constant().is_some() && self.is_dictionary(atom);
        if !(arguments.iter().all(is_fixed) && constants::is_candidate(self.catalogue, id)) {
            return None;
        }
        if !arguments.is_empty() {
            let mut remaining = arguments.to_vec();
            id = self.specialise(id, &mut remaining, 0, 0)?;
            remaining.is_empty().then_some(())?;
        }
        constants::is_shared(self.catalogue, id).then_some(id)
    }

    /// Forcing the arguments here is what lets their thunks be evaluated in place.
    fn demand(
        &mut self,
        demands: &[Demand],
        id: FunctionId,
        arguments: Vec<Atom>,
        context: Context<'i>,
    ) -> Expression {
        match demands.split_first() {
            Some((first, rest)) => self.force(
                arguments[first.parameter],
                first.evaluation,
                first.site,
                |this| this.demand(rest, id, arguments, context),
            ),
            None => self.operation(Expression::Call(id, arguments), context),
        }
    }

    fn may_inline(&self, id: FunctionId) -> bool {
        let callee = self.catalogue.source(id);
        id != self.current
            && callee.visibility != Visibility::Kept
            && !matches!(callee.role, Role::Piece | Role::Bulk)
            && (self.is_cold || !callee.is_cold || self.catalogue.traits(id).source_size <= TINY)
            && self.inlining.len() < DEEPEST
    }

    /// Hashes the tree of closures that an atom stands for. Returns whether any is no dictionary.
    fn hash_closures(&self, atom: Atom, depth: usize, hasher: &mut FxHasher) -> bool {
        let Some(Shape::Partial(function, held)) = self.shape(atom) else {
            hasher.write_u8(0);
            return false;
        };
        function.hash(hasher);
        if depth > 0 {
            held.iter()
                .for_each(|&inner| _ = self.hash_closures(inner, depth - 1, hasher));
        }
        self.catalogue.source(function).role != Role::Dictionary
    }

    /// A tree of closures, such as a parser, is unfolded once. Further uses share a specialised version.
    fn is_first_use(&mut self, id: FunctionId, arguments: &[Atom]) -> bool {
        let mut hasher = FxHasher::default();
        id.hash(&mut hasher);
        let closures = arguments
            .iter()
            .filter(|&&atom| self.hash_closures(atom, 3, &mut hasher))
            .count();
        closures == 0 || self.budget.take_tree(hasher.finish())
    }

    /// A function with one call is moved there. If its caller has several versions, the later ones
    /// get a copy only where that may close a loop or make use of a closure.
    fn is_worth_moving(&mut self, id: FunctionId, arguments: &[Atom]) -> bool {
        self.catalogue.moved.insert(id)
            || self.catalogue.traits(id).is_recursive
            || arguments
                .iter()
                .any(|&atom| matches!(self.shape(atom), Some(Shape::Partial(..))))
    }

    fn is_dictionary(&self, atom: Atom) -> bool {
        matches!(self.shape(atom), Some(Shape::Partial(function, _))
            if self.catalogue.source(function).role == Role::Dictionary)
    }

    fn should_unfold(&mut self, id: FunctionId, arguments: &[Atom]) -> bool {
        let (callee, traits) = (self.catalogue.source(id), self.catalogue.traits(id));
        if !self.may_inline(id) {
            return false;
        }
        if callee.role == Role::Dictionary || traits.source_size <= TRIVIAL && !traits.is_recursive
        {
            return self.budget.spend_trifle();
        }
        let is_tiny = traits.source_size <= TINY && !traits.is_recursive;
        let is_wanted = match (traits.calls, traits.partials) {
            _ if is_tiny
                && (!self.is_cold || arguments.iter().any(|&it| self.is_dictionary(it))) =>
            {
                true
            }
            // A property must not move into the runner of `--test`.
            _ if self.is_cold && callee.origin.is_users && !callee.is_cold => false,
            (1, 0) => self.is_worth_moving(id, arguments),
            (0, 1) => !self.is_cold && traits.source_size <= LARGEST_LAMBDA,
            _ => false,
        };
        is_wanted
            && self.is_first_use(id, arguments)
            && self.budget.take_copy(id, traits, 1)
            && self.budget.spend(traits.source_size)
    }

    fn should_inline(
        &mut self,
        id: FunctionId,
        function: &Function,
        arguments: &[Atom],
        context: &Context,
    ) -> bool {
        let is_known = |atom: Atom| atom.constant().is_some() || self.shape(atom).is_some();
        let meets_known = function
            .demands
            .iter()
            .any(|demand| is_known(arguments[demand.parameter]));
        let limit = match () {
            _ if meets_known || context.scrutinises() => PROMISING,
            _ if function.body.size() <= PROMISING && spares_boxes(function, context) => PROMISING,
            // The thunk would need a step function of its own.
            _ if self.in_thunk && context.is_empty() => TINY,
            _ => SMALL,
        };
        let (size, traits) = (function.body.size(), self.catalogue.traits(id));
        size <= limit
            && self.may_inline(id)
            && match function.body.calls(id) {
                true => self.can_unroll(id, function, arguments),
                // A call that is applied later is better given more parameters.
                false if traits.is_recursive && builds_closure(function) => false,
                false => self.budget.take_copy(id, traits, 3),
            }
            && self.budget.spend(size)
    }

    /// Whether the function recurs on the fields of an argument that is being built right here, as
    /// in `[x] ++ ys`. Unrolling that ends; a constant could be long, and is left alone.
    fn can_unroll(&self, id: FunctionId, function: &Function, arguments: &[Atom]) -> bool {
        function.demands.first().is_some_and(|demand| {
            let argument = arguments[demand.parameter];
            let is_short = match self.shape(argument) {
                Some(Shape::Constructor(_, fields)) => {
                    fields.is_empty() || argument.variable().is_some_and(|it| !self.is_matched(it))
                }
                _ => false,
            };
            // The rounds of a generator are best left together, for a test to move into.
            is_short
                && !self.catalogue.traits(id).chooses
                && fuse::consumes(id, function, demand.parameter)
        })
    }

    fn inline(
        &mut self,
        id: FunctionId,
        function: &'a Function,
        arguments: &[Atom],
        context: Context<'i>,
    ) -> Expression {
        self.changed = true;
        self.inlining.push(id);
        let scope = self.open_scope(function, arguments, function.role);
        let body = self.expression(&function.body, scope, context);
        self.inlining.pop();
        body
    }

    /// Finds the version of the function that has the known function values among the arguments
    /// built in, and takes `further` more. The arguments become those of that version.
    fn specialise(
        &mut self,
        id: FunctionId,
        arguments: &mut Vec<Atom>,
        further: usize,
        depth: usize,
    ) -> Option<FunctionId> {
        let mut closures = Vec::new();
        let mut remaining = Vec::new();
        for (parameter, &argument) in arguments.iter().enumerate() {
            if depth < specialise::DEEPEST
                && !self.catalogue.traits(id).growing.has(parameter)
                && let Some(Shape::Partial(mut function, mut held)) = self.shape(argument)
            {
                function = self
                    .specialise(function, &mut held, 0, depth + 1)
                    .unwrap_or(function);
                if specialise::admits(self.catalogue, id, function) {
                    closures.push(Closure {
                        parameter,
                        function,
                        held: held.len(),
                    });
                    remaining.extend(held);
                    continue;
                }
            }
            remaining.push(argument);
        }
        let specialised = specialise::version(
            self.catalogue,
            Key {
                function: id,
                closures,
                further,
            },
        )?;
        *arguments = remaining;
        Some(specialised)
    }

    fn specialise_call(
        &mut self,
        id: FunctionId,
        mut arguments: Vec<Atom>,
        context: Context<'i>,
    ) -> (FunctionId, Vec<Atom>, Context<'i>) {
        let (further, rest) = context.clone().split_arguments();
        let Some(specialised) = self.specialise(id, &mut arguments, further.len(), 0) else {
            return (id, arguments, context);
        };
        self.changed = true;
        arguments.extend(further);
        (specialised, arguments, rest)
    }

    /// This waits for the end, since a partial application that is applied is better inlined.
    pub(super) fn specialise_partial(&mut self, id: &mut FunctionId, held: &mut Vec<Atom>) {
        if self.effort == Effort::Finish
            && let Some(specialised) = self.specialise(*id, held, 0, 0)
        {
            self.changed = true;
            *id = specialised;
        }
    }

    /// The same for a partial application that is a constant.
    pub(super) fn specialise_constant(&mut self, atom: Atom) -> Atom {
        let (Atom::Constant(_), Effort::Finish) = (atom, self.effort) else {
            return atom;
        };
        let Some(Shape::Partial(mut function, mut held)) = self.shape(atom) else {
            return atom;
        };
        self.specialise_partial(&mut function, &mut held);
        self.catalogue
            .program
            .constants
            .partial(function, &held)
            .map_or(atom, Atom::from)
    }
}
