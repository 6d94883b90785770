//! The graph of one branch of the search.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use sprite_backend::link::Function;
use sprite_formats::icurry::{Literal, Name, Statement, Variable};

use super::sets::{Need, Surroundings};
use super::{Doubt, Evaluator, Habit};

pub type Id = usize;
pub type Environment = BTreeMap<Variable, Id>;

pub static FALSE: LazyLock<Name> = LazyLock::new(|| Name::new("Prelude", "False"));
pub static TRUE: LazyLock<Name> = LazyLock::new(|| Name::new("Prelude", "True"));
pub static NIL: LazyLock<Name> = LazyLock::new(|| Name::new("Prelude", "[]"));
pub static CONS: LazyLock<Name> = LazyLock::new(|| Name::new("Prelude", ":"));

#[derive(Clone, Copy, Debug)]
pub enum Callee<'p> {
    Function(&'p Function),
    /// With its arity.
    Constructor(&'p Name, usize),
}

#[derive(Clone, Debug)]
pub enum Node<'p> {
    Literal(Literal),
    Constructor(&'p Name, Vec<Id>),
    Partial(Callee<'p>, Vec<Id>),
    Free,

    Forward(Id),
    /// With the number of set functions around the place where it failed.
    Failed(usize),

    Call(&'p Function, Vec<Id>),
    Apply(Id, Id),
    Choice(Id, Id),
    /// A call that has built its local variables, and has the statement left to do.
    Body(&'p Statement, Environment),
    /// The two sides of `&`, the one to try first at the front, and the result.
    Both([Id; 2], Id),
    /// The pairs of pattern and argument that are left, the next one last; and the arguments that
    /// variables of the pattern have taken.
    Match(Vec<(Id, Id)>, Vec<Id>),
    /// A set function's call, and the needs that it has had met with some effect.
    Set(Id, Id, Vec<Need>),
    /// The `[]` after the values of this set.
    EndOfSet(Id),
}

/// Why an evaluation returned early.
#[derive(Debug)]
pub enum Stop {
    Failed(usize),
    Suspended,
    /// The node stands for each of the others in a branch of its own.
    Fork(Id, Vec<Id>),
    Need(Need),
    Doubt(Doubt),
}

impl From<Doubt> for Stop {
    fn from(doubt: Doubt) -> Stop {
        Stop::Doubt(doubt)
    }
}

#[derive(Clone)]
pub struct Branch<'p> {
    pub evaluator: &'p Evaluator<'p>,
    pub habit: Habit,
    pub nodes: Vec<Node<'p>>,
    /// How many choices and bindings have been made.
    pub decisions: usize,
    /// The variables that this attempt has suspended on.
    pub awaited: Vec<Id>,
    /// The variables that strict unification has bound others to.
    pub aliased: Vec<Id>,
    /// The variables that have been bound in any way.
    bound: Vec<Id>,
    pub surroundings: Surroundings,
    recursion: usize,
}

impl<'p> Branch<'p> {
    pub fn new(evaluator: &'p Evaluator<'p>, habit: Habit) -> Self {
        Branch {
            evaluator,
            habit,
            nodes: Vec::new(),
            decisions: 0,
            awaited: Vec::new(),
            aliased: Vec::new(),
            bound: Vec::new(),
            surroundings: Surroundings::default(),
            recursion: 0,
        }
    }

    pub fn copy(&self) -> Result<Self, Doubt> {
        self.evaluator.spend(self.nodes.len() / 16)?;
        Ok(self.clone())
    }

    pub fn fork(&self, node: Id, alternative: Id) -> Result<Self, Doubt> {
        let mut branch = self.copy()?;
        branch.surroundings.forked = true;
        branch.decide(node, Node::Forward(alternative))?;
        Ok(branch)
    }

    /// Makes a choice, or binds a variable.
    pub fn decide(&mut self, node: Id, outcome: Node<'p>) -> Result<(), Doubt> {
        if matches!(self.nodes[node], Node::Free) {
            self.check_sets_finished()?;
            self.bound.push(node);
        }
        self.decisions += 1;
        self.nodes[node] = outcome;
        Ok(())
    }

    pub fn add(&mut self, node: Node<'p>) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn add_list(&mut self, elements: &[Id], end: Node<'p>) -> Id {
        let end = self.add(end);
        let prepend = |rest, &element| self.add(Node::Constructor(&CONS, vec![element, rest]));
        elements.iter().rev().fold(end, prepend)
    }

    /// The node that this one stands for.
    pub fn resolve(&self, mut node: Id) -> Id {
        while let Node::Forward(next) = self.nodes[node] {
            node = next;
        }
        node
    }

    /// Whether the way from the node to what it stands for goes through a bound variable.
    pub fn is_bound(&self, node: Id) -> bool {
        self.bound.contains(&node)
            || matches!(self.nodes[node], Node::Forward(next) if self.is_bound(next))
    }

    pub fn has_value(&self, node: Id) -> bool {
        use Node::{Constructor, Free, Literal, Partial};
        matches!(
            self.nodes[self.resolve(node)],
            Literal(_) | Constructor(..) | Partial(..) | Free
        )
    }

    pub fn is_free(&self, node: Id) -> bool {
        matches!(self.nodes[self.resolve(node)], Node::Free)
    }

    /// Empty unless the node is a constructor.
    pub fn fields(&self, node: Id) -> Vec<Id> {
        match &self.nodes[self.resolve(node)] {
            Node::Constructor(_, fields) => fields.clone(),
            _ => Vec::new(),
        }
    }

    pub fn failure(&self) -> Stop {
        Stop::Failed(self.surroundings.depth)
    }

    pub fn suspend(&mut self, variable: Id) -> Stop {
        self.awaited.push(variable);
        Stop::Suspended
    }

    /// Charges for one step, which may recurse.
    pub fn nested<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.evaluator.spend(1)?;
        if self.recursion > 1000 {
            return Err("runs long".into());
        }
        self.recursion += 1;
        let result = step(self);
        self.recursion -= 1;
        result
    }
}

pub fn boolean<'p>(truth: bool) -> Node<'p> {
    Node::Constructor(if truth { &TRUE } else { &FALSE }, Vec::new())
}
