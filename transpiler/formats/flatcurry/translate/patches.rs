//! Spells a recursive `let` as ICurry's assignments and patches.
//!
//! ```text
//! let xs = 1 : ys          xs := 1 : ys      -- ys is a hole here
//!     ys = 2 : xs    ==>   ys := 2 : xs
//!                          xs[1] := ys
//! ```

use std::mem;

use rustc_hash::FxHashSet;
use sprite_source::Span;

use crate::icurry::{Assignment, Expression, Variable};

/// A deeper hole gets a variable of its own above it. Otherwise the paths into a long list would
/// take quadratic space.
const LONGEST_PATH: usize = 32;

struct Hole {
    variable: Variable,
    reversed_path: Vec<usize>,
}

/// No value in `bindings` may be a bare variable of the group: it would have no node to patch.
pub fn recursive_let(
    bindings: Vec<Assignment>,
    fresh: &mut dyn FnMut() -> Variable,
) -> Vec<Assignment> {
    let mut group = Group {
        unassigned: bindings.iter().map(|binding| binding.variable).collect(),
        assignments: Vec::new(),
        patches: Vec::new(),
        fresh,
    };
    for mut binding in bindings {
        let holes = group.holes(&mut binding.value, binding.span);
        group.assign(binding, holes);
    }
    group.assignments.append(&mut group.patches);
    group.assignments
}

struct Group<'a> {
    unassigned: FxHashSet<Variable>,
    assignments: Vec<Assignment>,
    patches: Vec<Assignment>,
    fresh: &'a mut dyn FnMut() -> Variable,
}

impl Group<'_> {
    fn holes(&mut self, expression: &mut Expression, span: Span) -> Vec<Hole> {
        if let Expression::Variable(variable, ..) = *expression
            && self.unassigned.contains(&variable)
        {
            return vec![Hole {
                variable,
                reversed_path: Vec::new(),
            }];
        }
        let mut holes = Vec::new();
        let mut index = 0;
        while let Some(argument) = expression.argument_mut(index) {
            let mut inner = self.holes(argument, span);
            if inner.iter().any(|h| h.reversed_path.len() == LONGEST_PATH) {
                self.split_off(argument, mem::take(&mut inner), span);
            }
            for mut hole in inner {
                hole.reversed_path.push(index);
                holes.push(hole);
            }
            index += 1;
        }
        holes
    }

    fn split_off(&mut self, part: &mut Expression, holes: Vec<Hole>, span: Span) {
        let variable = (self.fresh)();
        let value = mem::replace(part, Expression::variable(variable, span));
        self.assign(Assignment::new(variable, value, span), holes);
    }

    fn assign(&mut self, assignment: Assignment, holes: Vec<Hole>) {
        let Assignment { variable, span, .. } = assignment;
        self.patches
            .extend(holes.into_iter().map(|hole| Assignment {
                variable,
                patch: true,
                path: hole.reversed_path.into_iter().rev().collect(),
                value: Expression::variable(hole.variable, span),
                span,
            }));
        self.unassigned.remove(&variable);
        self.assignments.push(assignment);
    }
}
