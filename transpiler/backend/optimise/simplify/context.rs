//! What happens to the result of the expression being simplified.

use std::rc::Rc;

use super::Scope;
use crate::ir::{Atom, Expression, Variable};

pub(super) enum Frame<'i> {
    Bind(Variable, &'i Expression, Scope),
    Apply(Vec<Atom>),
    Jump(Variable),
}

/// The frames that a result passes through, the first first. With none, it is returned.
#[derive(Clone, Default)]
pub(super) struct Context<'i>(Option<Rc<(Frame<'i>, Context<'i>)>>);

impl<'i> Context<'i> {
    pub fn push(self, frame: Frame<'i>) -> Self {
        Self(Some(Rc::new((frame, self))))
    }

    pub fn top(&self) -> Option<(&Frame<'i>, Self)> {
        self.0.as_deref().map(|(frame, rest)| (frame, rest.clone()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether the result goes straight into a case.
    pub fn scrutinises(&self) -> bool {
        let Some((Frame::Bind(bound, body, _), _)) = self.top() else {
            return false;
        };
        matches!(body, Expression::Case(scrutinee, ..) if bound == scrutinee)
    }

    pub fn scrutinises_later(&self) -> bool {
        let Some((Frame::Bind(bound, body, _), _)) = self.top() else {
            return false;
        };
        body.any(|it| matches!(it, Expression::Case(scrutinee, ..) if bound == scrutinee))
    }

    /// The arguments that the result is applied to, and what happens then.
    pub fn split_arguments(mut self) -> (Vec<Atom>, Self) {
        let mut all = Vec::new();
        while let Some((Frame::Apply(arguments), rest)) = self.top() {
            all.extend(arguments);
            self = rest;
        }
        (all, self)
    }

    pub fn applying(self, arguments: Vec<Atom>) -> Self {
        if arguments.is_empty() {
            self
        } else {
            self.push(Frame::Apply(arguments))
        }
    }
}
