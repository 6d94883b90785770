//! Local bindings.

use std::rc::Rc;

use sprite_check::tree::{self, Binding, Block, PatternKind, Target};
use sprite_formats::mangling::Local;

use super::Desugarer;
use super::alternatives::Alternative;
use super::patterns::Left;
use crate::core::{Expression, Head, Variable};

impl Desugarer<'_> {
    /// What `inside` makes, in the scope of the bindings.
    pub(super) fn within(
        &mut self,
        block: &Block,
        inside: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let groups = Vec::from_iter(block.iter().map(|it| self.group(it)));
        let around = |body, (group, bindings): (&Vec<Binding>, Vec<_>)| match group[..] {
            [Binding::Free(id)] => Expression::Free(id.0, Box::new(body)),
            _ if bindings.is_empty() => body,
            _ => Expression::Let(bindings, Box::new(body)),
        };
        block.iter().zip(groups).rfold(inside(self), around)
    }

    /// The bindings of its variables. Its functions go to `locals`.
    fn group(&mut self, group: &[Binding]) -> Vec<(Variable, Expression)> {
        let mut functions = Vec::new();
        for binding in group {
            if let Binding::Function(
                function @ tree::Function {
                    target: Target::Local(id),
                    name,
                    ..
                },
            ) = binding
            {
                let (position, lifted) = self.reserve_local(Local::Function(&name.text));
                self.replacements.insert(
                    *id,
                    Expression::Apply(Head::Local(position), Vec::new(), self.place(name.span)),
                );
                functions.push((position, lifted, function));
            }
        }
        for (position, name, function) in functions {
            self.locals[position] = Some(self.function(name, function));
        }
        let mut bindings = Vec::new();
        for binding in group {
            let Binding::Pattern(pattern, right) = binding else {
                continue;
            };
            let value = self.right_side(right, self.place(pattern.span), |_, body| body);
            match pattern.kind {
                PatternKind::Variable(id) if value.is_atom() && !self.mentioned.contains(&id) => {
                    _ = self.replacements.insert(id, value)
                }
                PatternKind::Variable(id) => bindings.push((id.0, value)),
                _ => {
                    let whole = self.fresh(self.type_at(pattern.node).clone());
                    bindings.push((whole, value));
                    self.select_variables(pattern, whole, &mut bindings, &mut Left::default());
                }
            }
        }
        bindings
    }

    /// Binds each variable of a pattern to a call that matches `whole` when the variable is needed.
    /// What else the pattern leaves to do is added to `left`.
    pub(super) fn select_variables<'p>(
        &mut self,
        pattern: &'p tree::Pattern,
        whole: Variable,
        bindings: &mut Vec<(Variable, Expression)>,
        left: &mut Left<'p>,
    ) {
        let span = self.place(pattern.span);
        let (variables, lazy) = (left.variables.len(), left.lazy.len());
        let shape = Rc::new([self.shape(pattern, left)]);
        for variable in left.variables.split_off(variables) {
            let (column, of) = (
                self.fresh(self.type_at(pattern.node).clone()),
                self.type_of(variable).clone(),
            );
            let alternative = Alternative::new(
                shape.clone(),
                vec![variable],
                Expression::Variable(variable),
            );
            let body = self.matching(&[column], vec![alternative], true, &of, span);
            let name = self
                .checked
                .module
                .numbering
                .locals
                .get(variable as usize)
                .map_or("", |it| &it.name.text);
            let selector = self.anonymous(Local::Selector(name), vec![column], body, &of, span);
            bindings.push((
                variable,
                selector.applied(vec![Expression::Variable(whole)], span),
            ));
        }
        for (variable, inner) in left.lazy.split_off(lazy) {
            self.select_variables(inner, variable, bindings, left);
        }
    }
}
