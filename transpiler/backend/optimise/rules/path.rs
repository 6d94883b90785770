//! What is known on one path through two alternatives that are run side by side.

use super::orderings::Comparison;
use crate::ir::{
    Arithmetic, Atom, Constants, ConstructorId, Expression, Function, Join, Node, Pattern,
    Primitive, Variable,
};

/// So many of the last facts are looked at.
const MEMORY: usize = 100;

enum Fact {
    /// The first variable is another name for the second.
    Same(Variable, Variable),
    Calculated(Variable, Arithmetic, Vec<Atom>),
    /// A node of the first alternative, by its [shape](Path::shape).
    Built(Variable, Shape),
    Matched(Variable, Pattern, Vec<Variable>),
    Holds(Comparison),
    /// A join point that has moved out of its alternative; with its parameters and definition, if that
    /// can fail.
    Label(Variable, Option<(Vec<Variable>, Expression)>),
}

/// Code whose own variables are numbered in order, and the others that it uses.
type Shape = (Expression, Vec<Variable>);

#[derive(Default)]
pub struct Path(Vec<Fact>);

impl Path {
    pub fn length(&self) -> usize {
        self.0.len()
    }

    pub fn cut(&mut self, length: usize) {
        self.0.truncate(length);
    }

    fn find<T>(&self, found: impl FnMut(&Fact) -> Option<T>) -> Option<T> {
        self.0.iter().rev().take(MEMORY).find_map(found)
    }

    /// The name by which both alternatives know the variable.
    pub fn name(&self, variable: Variable) -> Variable {
        let original = self.find(|fact| match *fact {
            Fact::Same(alias, original) if alias == variable => Some(original),
            _ => None,
        });
        original.unwrap_or(variable)
    }

    fn names(&self, atoms: &[Atom]) -> Vec<Atom> {
        let name = |atom: &Atom| atom.variable().map_or(*atom, |it| self.name(it).into());
        atoms.iter().map(name).collect()
    }

    /// Equal for code that differs only in its names.
    pub fn shape(&self, mut code: Expression) -> Shape {
        code.rename(&mut |old| self.name(old));
        let (function, used) = Function::extract("", code);
        (function.body, used)
    }

    pub fn note_alias(&mut self, alias: Variable, original: Variable) {
        self.0.push(Fact::Same(alias, self.name(original)));
    }

    /// Returns the variable that has the same result already, if any.
    pub fn note_arithmetic(&mut self, variable: Variable, value: &Expression) -> Option<Variable> {
        let Expression::Primitive(Primitive::Arithmetic(operation), operands) = value else {
            return None;
        };
        let operands = self.names(operands);
        let earlier = self.find(|fact| match fact {
            Fact::Calculated(result, done, on) if done == operation && *on == operands => {
                Some(*result)
            }
            _ => None,
        });
        self.0.push(match earlier {
            Some(earlier) => Fact::Same(variable, earlier),
            None => Fact::Calculated(variable, *operation, operands),
        });
        earlier
    }

    /// Returns the first alternative's node that can stand for this one of the second. That keeps
    /// call-time choice, since a task runs only one of them, and a node stands for only one other.
    pub fn note_node(&mut self, variable: Variable, node: &Node, side: usize) -> Option<Variable> {
        const LARGEST: usize = 20;
        if node.size() > LARGEST || matches!(node, Node::Free) {
            return None;
        }
        let alone = Expression::lets(vec![(variable, node.clone())], Expression::default());
        let shape = self.shape(alone);
        if side == 0 {
            self.0.push(Fact::Built(variable, shape));
            return None;
        }
        let is_taken =
            |node| (self.0.iter()).any(|it| matches!(*it, Fact::Same(_, it) if it == node));
        let twin = self.find(|fact| match fact {
            Fact::Built(twin, built) if *built == shape && !is_taken(*twin) => Some(*twin),
            _ => None,
        })?;
        self.note_alias(variable, twin);
        Some(twin)
    }

    pub fn note_join(&mut self, join: &Join) {
        let is_guard = !matches!(join.definition, Expression::Let(..))
            && join.definition.any(Expression::fails);
        let guard = is_guard.then(|| (join.parameters.clone(), join.definition.clone()));
        self.0.push(Fact::Label(join.label, guard));
    }

    pub fn guard_at(&self, label: Variable) -> Option<(Vec<Variable>, Expression)> {
        self.find(|fact| match fact {
            Fact::Label(it, guard) if *it == label => guard.clone(),
            _ => None,
        })
    }

    /// Whether the code jumps out of itself, and so cannot be a thunk.
    pub fn is_left_by(&self, code: &Expression) -> bool {
        let leaves = |it: &Fact| matches!(*it, Fact::Label(label, _) if code.count_uses(label) > 0);
        self.0.iter().any(leaves)
    }

    fn comparison(&self, result: Variable) -> Option<Comparison> {
        self.find(|fact| match fact {
            Fact::Calculated(it, operation, operands) if *it == result => {
                Comparison::of(*operation, operands)
            }
            _ => None,
        })
    }

    pub fn note_match(&mut self, scrutinee: Variable, pattern: Pattern, fields: &[Variable]) {
        let scrutinee = self.name(scrutinee);
        if let Some(comparison) = self.comparison(scrutinee) {
            self.0.push(Fact::Holds(match pattern {
                Pattern::Constructor(ConstructorId::TRUE) => comparison,
                _ => comparison.negated(),
            }));
        }
        self.0
            .push(Fact::Matched(scrutinee, pattern, fields.to_vec()));
    }

    /// The pattern that the variable is known to match, with its fields.
    pub fn pattern_of(
        &self,
        variable: Variable,
        constants: &Constants,
    ) -> Option<(Pattern, Vec<Variable>)> {
        let variable = self.name(variable);
        let matched = self.find(|fact| match fact {
            Fact::Matched(it, pattern, fields) if *it == variable => {
                Some((*pattern, fields.clone()))
            }
            _ => None,
        });
        matched.or_else(|| {
            let facts = Vec::from_iter(self.0.iter().filter_map(|fact| match fact {
                Fact::Holds(comparison) => Some(*comparison),
                _ => None,
            }));
            let truth = match self.comparison(variable)?.under(&facts, constants)? {
                true => ConstructorId::TRUE,
                false => ConstructorId::FALSE,
            };
            Some((Pattern::Constructor(truth), Vec::new()))
        })
    }
}
