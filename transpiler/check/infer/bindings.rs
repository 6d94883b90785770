//! The types of functions and variables, of methods, and so of the module.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_source::Span;

use super::expressions::Branches;
use super::store::{INVALID, Term};
use super::{Inference, Slot};
use crate::fault::{Demand, Reason, TypeProblem};
use crate::tree::{Binding, Block, Function, InstanceDeclaration, LocalId, Module, Target};
use crate::types::{Constraint, Global, Scheme, Type};
use crate::typing::Dictionary;

impl Inference<'_> {
    pub(super) fn module(&mut self, module: &Module) {
        if let Some(written) = &module.defaults {
            self.defaults = written.iter().map(|it| self.checker.expand(it)).collect();
            for (span, whole) in written.iter().map(|it| it.span).zip(self.defaults.clone()) {
                let term = self.store.import(&whole, &Term);
                self.want(
                    vec![Constraint::new(Global::of(Builtin::Num), [term.into()])],
                    span,
                    Demand::Default,
                );
            }
        }
        for group in &module.functions {
            self.independently(|it| it.group(group));
        }
        for class in &module.classes {
            for function in &class.defaults {
                let (position, method) =
                    (function.method(), &class.class.methods[function.method()]);
                let place = class.signatures[position].1.span;
                self.independently(|it| {
                    it.declared(function, &method.scheme, place, Reason::Signature(place))
                });
            }
        }
        module.instances.iter().for_each(|it| self.instance(it));
        self.solve_the_rest();
        for (name, slot) in std::mem::take(&mut self.globals) {
            let scheme = match slot {
                Slot::Generic(body, context) => self.closed(body, &context),
                _ => Scheme::INVALID,
            };
            self.checker.world.own.values[name.text()]
                .scheme
                .get_or_init(|| scheme);
        }
    }

    /// A fault inside keeps quiet only what else is inside.
    fn independently(&mut self, inside: impl FnOnce(&mut Self)) {
        let mark = self.wanted.len();
        self.store.is_tainted = false;
        inside(self);
        if self.store.is_tainted {
            self.wanted.truncate(mark);
        }
    }

    /// With its variables numbered as they first occur.
    fn closed(&mut self, body: Term, context: &[Constraint]) -> Scheme {
        let mut numbers = FxHashMap::default();
        let mut renumber = |whole: &Type| {
            whole.map_variables(&mut |index| {
                let next = numbers.len() as u32;
                Type::Variable(*numbers.entry(index).or_insert(next))
            })
        };
        let body = renumber(&self.store.export(body));
        let mut close = |it: &Constraint| {
            Constraint::new(
                &it.class,
                self.store.refreshed(it).arguments.iter().map(&mut renumber),
            )
        };
        let context = context.iter().map(&mut close).collect();
        Scheme {
            variables: vec![None; numbers.len()],
            context,
            body,
        }
    }

    fn instance(&mut self, declaration: &InstanceDeclaration) {
        let InstanceDeclaration {
            node,
            instance,
            class,
            ..
        } = declaration;
        let (span, faults) = (instance.span, self.checker.faults.count());
        let (variables, context) = (instance.variables.clone(), instance.context.clone());
        let whole = Scheme {
            variables,
            context,
            body: Type::of(Builtin::Unit),
        };
        self.independently(|inference| {
            let (mark, outer) = (inference.wanted.len(), inference.given.len());
            let (variables, _, parameters) = inference.enter_signature(&whole);
            let values = Vec::from_iter(variables.into_iter().map(Type::from));
            let head = instance.head.substitute(&values);
            let superclasses = class
                .superclasses
                .iter()
                .map(|it| it.substitute(&head.arguments));
            inference.want_for(*node, superclasses.collect(), span, Demand::Superclass);
            inference.leave_signature(mark, outer, span);
            inference.dictionaries.parameters.insert(*node, parameters);
        });
        for function in &declaration.methods {
            let scheme = instance.scheme_of(&class.methods[function.method()]);
            self.independently(|it| it.declared(function, &scheme, span, Reason::Method(span)));
        }
        if declaration.written.is_none() {
            self.checker.faults.move_to(faults, span);
        }
    }

    pub(super) fn block(&mut self, block: &Block) {
        block.iter().for_each(|it| self.group(it));
    }

    fn set_slot(&mut self, function: &Function, slot: Slot) {
        match &function.target {
            Target::Local(id) => self.locals[id.0 as usize] = slot,
            Target::Global(value) if function.signature.is_none() => {
                _ = self.globals.insert(value.name.clone(), slot)
            }
            _ => {}
        }
    }

    /// Infers those without a signature together, and then checks the others.
    fn group(&mut self, group: &[Binding]) {
        let (mut declared, mut inferred, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        for binding in group {
            match binding {
                Binding::Function(function) => match &function.signature {
                    Some(signature) => declared.push((function, signature)),
                    None => inferred.push(function),
                },
                Binding::Pattern(pattern, _) => variables.extend(pattern.variables()),
                Binding::Free(id) => variables.push(*id),
            }
        }
        declared.iter().for_each(|&(function, signature)| {
            self.set_slot(function, Slot::Declared(signature.clone()))
        });
        let variables = Vec::from_iter(variables.into_iter().map(|it| self.declare_variable(it)));
        match inferred.is_empty() {
            true => group.iter().for_each(|it| self.variable_binding(it)),
            false => self.infer_together(group, &inferred, &variables),
        }
        for (function, signature) in declared {
            let place = signature.written.span;
            self.declared(function, &signature.scheme, place, Reason::Signature(place));
        }
    }

    fn declare_variable(&mut self, id: LocalId) -> Term {
        let term = match self.checker.numbering.local(id).signature.clone() {
            Some(signature) => self.instantiate(&signature.scheme).0,
            None => self.fresh(),
        };
        self.locals[id.0 as usize] = Slot::Plain(term);
        term
    }

    /// A variable is never generalised. If it were overloaded, it would be a function of dictionaries,
    /// and each use would choose anew; and a free variable could take values of several types.
    fn variable_binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Function(_) => {}
            Binding::Free(id) => {
                let (Slot::Plain(term), name) = (
                    &self.locals[id.0 as usize],
                    &self.checker.numbering.local(*id).name,
                ) else {
                    return;
                };
                self.want(
                    vec![Constraint::new(Global::of(Builtin::Data), [(*term).into()])],
                    name.span,
                    Demand::FreeVariable,
                );
            }
            Binding::Pattern(pattern, right) => {
                let whole = self.fresh();
                self.pattern(pattern, whole, Reason::None);
                let signature = match pattern.variables()[..] {
                    [only] if pattern.children().is_empty() => {
                        self.checker.numbering.local(only).signature.as_ref()
                    }
                    _ => None,
                };
                let reason = signature.map_or(Reason::Pattern(pattern.span), |it| {
                    Reason::Signature(it.written.span)
                });
                self.right_side(right, &mut Branches::new(whole, reason));
            }
        }
    }

    fn infer_together(&mut self, group: &[Binding], functions: &[&Function], variables: &[Term]) {
        let (mark, position) = (self.wanted.len(), self.recursive_uses.len());
        self.recursive_uses.push(Vec::new());
        self.level += 1;
        let mut types = Vec::new();
        for function in functions {
            let arity = function.rules.first().map_or(0, |it| it.patterns.len());
            let (parameters, result) = (
                Vec::from_iter((0..arity).map(|_| self.fresh())),
                self.fresh(),
            );
            let whole = if function.rules.is_empty() {
                INVALID
            } else {
                self.store.function(&parameters, result)
            };
            self.set_slot(function, Slot::Recursive(whole, position));
            types.push(whole);
        }
        functions
            .iter()
            .zip(&types)
            .for_each(|(it, &whole)| self.rules(it, whole, Reason::Definition(it.name.span)));
        group.iter().for_each(|it| self.variable_binding(it));
        self.level -= 1;
        for (function, whole) in functions.iter().zip(&mut types) {
            if self.store.is_too_large(*whole) {
                self.report(function.name.span, TypeProblem::TooLarge);
                *whole = INVALID;
            }
        }

        let (context, parameters) = self.generalise(mark, &types, variables);
        let uses = self.recursive_uses.pop().unwrap_or_default();
        if !parameters.is_empty() {
            self.dictionaries
                .arguments
                .extend(uses.into_iter().map(|it| (it, parameters.clone())));
            self.dictionaries
                .parameters
                .extend(functions.iter().map(|it| (it.node, parameters.clone())));
        }
        // What has been inferred around a fault may be wrong, and would make every use seem so.
        let is_doubtful = self.store.is_tainted && self.level == 0;
        for (function, whole) in functions.iter().zip(types) {
            self.set_slot(
                function,
                if is_doubtful {
                    Slot::Plain(INVALID)
                } else {
                    Slot::Generic(whole, context.clone())
                },
            );
        }
    }

    fn rules(&mut self, function: &Function, whole: Term, reason: Reason) {
        self.record(function.node, function.name.span, whole);
        let mut branches = None;
        for rule in &function.rules {
            let result = self.parameters(rule.span, &rule.patterns, whole, reason);
            self.right_side(
                &rule.right,
                branches.get_or_insert(Branches::new(result, reason)),
            );
        }
    }

    /// `place` is that of the context which gives its constraints.
    fn declared(&mut self, function: &Function, scheme: &Scheme, place: Span, reason: Reason) {
        let parameters = self
            .against(scheme, place, |it, body| it.rules(function, body, reason))
            .1;
        if !parameters.is_empty() {
            self.dictionaries
                .parameters
                .insert(function.node, parameters);
        }
    }

    /// Has `check` check something against a type, for all values of its variables. Returns those, and
    /// the dictionaries of its context.
    pub(super) fn against(
        &mut self,
        scheme: &Scheme,
        place: Span,
        check: impl FnOnce(&mut Self, Term),
    ) -> (Vec<Term>, Range<Dictionary>) {
        let (mark, outer) = (self.wanted.len(), self.given.len());
        let (variables, body, parameters) = self.enter_signature(scheme);
        check(self, body);
        self.leave_signature(mark, outer, place);
        (variables, parameters)
    }

    fn enter_signature(&mut self, scheme: &Scheme) -> (Vec<Term>, Term, Range<Dictionary>) {
        self.level += 1;
        let variables = self.rigid_variables(&scheme.variables);
        let (body, context) = self.specialise(scheme, &variables);
        (variables, body, self.give(context))
    }

    /// `mark` and `outer` are how many constraints were wanted and given before it was entered.
    fn leave_signature(&mut self, mark: usize, outer: usize, place: Span) {
        self.level -= 1;
        self.conclude(mark, place);
        self.given.truncate(outer);
    }
}
