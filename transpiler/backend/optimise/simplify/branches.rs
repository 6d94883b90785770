//! What the simplifier does with cases and join points.

use super::{Binding, Context, Frame, Scope, Shape, Simplifier};
use crate::ir::{Atom, Branch, Constant, Evaluation, Expression, Join, Pattern, Site, Variable};
use crate::optimise::joins;

impl<'a: 'i, 'i> Simplifier<'_, 'a, 'i> {
    /// Gives `inside` a context that may be copied: what is more than a jump becomes a join point.
    fn with_small_context(
        &mut self,
        context: Context<'i>,
        inside: impl FnOnce(&mut Self, Context<'i>) -> Expression,
    ) -> Expression {
        let (arguments, context) = context.split_arguments();
        let Some((&Frame::Bind(variable, body, scope), rest)) = context.top() else {
            return inside(self, context.applying(arguments));
        };
        let (label, parameter) = (self.variables.fresh(), self.variables.fresh());
        self.knowledge.open_join(label, &[parameter]);
        let jumping = inside(
            self,
            Context::default()
                .push(Frame::Jump(label))
                .applying(arguments),
        );
        self.changed = true;
        if !self.knowledge.close_join(label) {
            return jumping;
        }
        self.bind(scope, variable, parameter.into());
        let definition = self.expression(body, scope, rest);
        Expression::Join(Box::new(Join {
            label,
            parameters: vec![parameter],
            definition,
            body: jumping,
        }))
    }

    /// The branch that the scrutinee is known to take, with its fields; or that it takes none.
    fn known_branch(
        &self,
        scrutinee: Atom,
        branches: &'i [Branch],
    ) -> Option<Option<(&'i Branch, Vec<Atom>)>> {
        let constants = &self.catalogue.program.constants;
        match (self.shape(scrutinee), scrutinee) {
            (Some(Shape::Constructor(constructor, fields)), _) => Some(
                branches
                    .iter()
                    .find(|it| it.pattern == Pattern::Constructor(constructor))
                    .map(|it| (it, fields)),
            ),
            (_, Atom::Constant(known)) => {
                let matches = |it: &&Branch| match it.pattern {
                    Pattern::Literal(literal) => constants[known].matches(&constants[literal]),
                    Pattern::Constructor(_) => false,
                };
                Some(branches.iter().find(matches).map(|it| (it, Vec::new())))
            }
            _ => None,
        }
    }

    pub(super) fn case(
        &mut self,
        scrutinee: Atom,
        branches: &'i [Branch],
        site: Site,
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        if let Some(known) = self.known_branch(scrutinee, branches) {
            self.changed = true;
            let Some((branch, fields)) = known else {
                return Expression::Fail(site);
            };
            self.bind_all(scope, &branch.fields, &fields);
            return self.expression(&branch.body, scope, context);
        }
        let scrutinee = scrutinee.variable().expect("a constant's branch is known");
        let write = |this: &mut Self, context: Context<'i>| {
            this.knowledge.learn(scrutinee, Evaluation::Value);
            let branches = branches
                .iter()
                .map(|branch| this.branch(scrutinee, branch, scope, context.clone()));
            Expression::Case(scrutinee, branches.collect(), site)
        };
        let succeeding = branches
            .iter()
            .filter(|it| !matches!(it.body, Expression::Fail(_)))
            .count();
        if succeeding > 1 {
            self.with_small_context(context, write)
        } else {
            write(self, context)
        }
    }

    fn branch(
        &mut self,
        scrutinee: Variable,
        branch: &'i Branch,
        scope: Scope,
        context: Context<'i>,
    ) -> Branch {
        let fields = self.bind_fresh(scope, &branch.fields);
        let constants = &mut self.catalogue.program.constants;
        let shape = match branch.pattern {
            Pattern::Constructor(id) if fields.is_empty() => {
                Some(Shape::Same(constants.nullary(id).into()))
            }
            Pattern::Constructor(id) => Some(Shape::Constructor(id, crate::ir::atoms(&fields))),
            // Both zeros match either.
            Pattern::Literal(literal) if matches!(constants[literal], Constant::Float(_)) => None,
            Pattern::Literal(literal) => Some(Shape::Same(literal.into())),
        };
        self.set_shape(scrutinee, shape);
        self.matched.push(scrutinee);
        let mark = self.knowledge.mark();
        let body = self.expression(&branch.body, scope, context);
        self.knowledge.forget_since(mark);
        self.matched.pop();
        self.set_shape(scrutinee, None);
        Branch {
            pattern: branch.pattern,
            fields,
            body,
        }
    }

    pub(super) fn join(
        &mut self,
        join: &'i Join,
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        if joins::is_entered_once(join) {
            self.changed = true;
            self.scopes[scope.0].0[join.label.index()] = Binding::Join(join, None);
            return self.expression(&join.body, scope, context);
        }
        self.with_small_context(context, |this, context| {
            let (label, parameters) = (
                this.variables.fresh(),
                this.variables.several(join.parameters.len()),
            );
            this.scopes[scope.0].0[join.label.index()] = Binding::Join(join, Some(label));
            this.knowledge.open_join(label, &parameters);
            let body = this.expression(&join.body, scope, context.clone());
            if !this.knowledge.close_join(label) {
                return body;
            }
            this.bind_all(scope, &join.parameters, &crate::ir::atoms(&parameters));
            let definition = this.expression(&join.definition, scope, context);
            Expression::Join(Box::new(Join {
                label,
                parameters,
                definition,
                body,
            }))
        })
    }

    /// A jump is the last thing in its join point's body, so its context is as good as the join point's.
    pub(super) fn jump(
        &mut self,
        label: Variable,
        arguments: Vec<Atom>,
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        let Binding::Join(join, label) = self.scopes[scope.0].0[label.index()] else {
            unreachable!("{label} is a label")
        };
        let is_known = |&atom: &Atom| atom.constant().is_some() || self.shape(atom).is_some();
        let is_resolved = arguments.first().is_some_and(is_known)
            && (joins::only_dispatches(join)
                || joins::feeds_small_call(join) && self.budget.spend(join.definition.size()));
        match label {
            Some(label) if !is_resolved && !joins::is_trivial(join) => {
                self.knowledge.jump(label, &arguments);
                Expression::Jump(label, arguments)
            }
            _ => {
                self.changed = true;
                self.bind_all(scope, &join.parameters, &arguments);
                self.expression(&join.definition, scope, context)
            }
        }
    }
}
