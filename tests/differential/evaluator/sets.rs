//! Set functions and `allValues`.
//!
//! A set is searched in a copy of the graph, in which all that existed before is *outer*. A branch
//! that cannot go on without changing an outer node ends with a [`Need`]. The need is met in the
//! original graph, and the search starts afresh, until it has no needs.
//!
//! So a set is complete before its first value is used, while a built program finds values lazily
//! and in any order. The two may differ if a need that only some of the branches have made a choice
//! or a binding outside. Such a set is *unfinished* until its list has been read to the end, and a
//! program that binds a variable, needs one to be bound, or ends in the meantime has no verdict.

use std::collections::HashMap;
use std::sync::LazyLock;

use sprite_formats::icurry::Name;

use super::graph::{Branch, Id, Node, Stop};
use super::{Doubt, Event, Habit, Leaf, search};
use crate::term::SET_FUNCTIONS;

pub static SELECT: LazyLock<Name> = LazyLock::new(|| Name::new(SET_FUNCTIONS, "select"));

/// What a branch knows of the sets around it and within it.
#[derive(Clone, Default)]
pub struct Surroundings {
    /// How many sets are around.
    pub depth: usize,
    /// The nodes below this one are outer.
    boundary: Id,
    /// The needs that took a choice, a binding or a wait to meet.
    watched: Vec<Need>,
    /// Those of their nodes that this branch has read, and how often.
    read: Vec<Id>,
    readings: usize,
    pub forked: bool,
    /// Whether one of them was needed, or first read, after a fork.
    speculative: bool,
    pub unfinished: Vec<Id>,
}

impl Surroundings {
    pub fn note_reading(&mut self, node: Id) {
        if let Some(need) = self.watched.iter().find(|need| need.node == node) {
            self.readings += 1;
            self.speculative |= need.after_fork;
            if !self.read.contains(&node) {
                self.read.push(node);
                self.speculative |= self.forked;
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Need {
    node: Id,
    kind: NeedKind,
    /// Whether another side of a conjunction might go on without it.
    among_threads: bool,
    /// Whether another side was suspended. Starting afresh forgets which of them was running.
    beside_waiting: bool,
    /// Whether other branches of its set might do without it.
    after_fork: bool,
}

#[derive(Clone, Debug)]
enum NeedKind {
    Value,
    /// To every constructor of the type that has this one.
    Narrowing(Name),
    Binding,
}

impl Need {
    fn new(node: Id, kind: NeedKind) -> Need {
        Need {
            node,
            kind,
            among_threads: false,
            beside_waiting: false,
            after_fork: false,
        }
    }

    pub fn among_threads(mut self, waiting: bool) -> Need {
        self.beside_waiting |= waiting;
        self.among_threads = true;
        self
    }
}

impl<'p> Branch<'p> {
    pub fn is_outer(&self, node: Id) -> bool {
        node < self.surroundings.boundary
    }

    pub fn need_value(&self, node: Id) -> Stop {
        Stop::Need(Need::new(node, NeedKind::Value))
    }

    pub fn need_narrowing(&self, variable: Id, example: &Name) -> Stop {
        Stop::Need(Need::new(variable, NeedKind::Narrowing(example.clone())))
    }

    pub fn check_sets_finished(&self) -> Result<(), Doubt> {
        match self.surroundings.unfinished[..] {
            [] => Ok(()),
            _ => Err("depends on how much of a set is searched"),
        }
    }

    /// Any element of a set may be its first, so `select` has a verdict only if all are the same.
    pub fn check_selection(&mut self, set: Id) -> Result<(), Stop> {
        let set = self.evaluate(set)?;
        let mut list = self.evaluate(self.fields(set)[0])?;
        let mut texts = Vec::new();
        while let [element, rest] = self.fields(list)[..] {
            texts.push(self.print(element));
            list = rest;
        }
        // Different variables are printed alike.
        if texts
            .iter()
            .skip(1)
            .any(|it| *it != texts[0] || it.contains('_'))
        {
            return Err("selects one of several values".into());
        }
        self.evaluator.note(Event::Selection);
        Ok(())
    }

    /// Returns the root of the search with its leaves.
    fn search_inside(
        &self,
        goal: Node<'p>,
        boundary: Id,
        watched: &[Need],
    ) -> Result<(Id, Vec<Leaf<'p>>), Doubt> {
        self.evaluator.note(match self.surroundings.depth {
            0 => Event::Set,
            _ => Event::NestedSet,
        });
        let mut inner = self.copy()?;
        inner.surroundings = Surroundings {
            depth: self.surroundings.depth + 1,
            boundary,
            watched: [&self.surroundings.watched, watched].concat(),
            ..Surroundings::default()
        };
        let root = inner.add(goal);
        let mut leaves = search(inner, root)?;
        if self.habit == Habit::Contrary {
            leaves.reverse();
        }
        Ok((root, leaves))
    }

    /// The argument shares nothing with the rest of the graph, so nothing is outer.
    pub fn all_values(&mut self, argument: Id) -> Result<Node<'p>, Stop> {
        let (root, leaves) = self.search_inside(Node::Forward(argument), 0, &[])?;
        assert!(needs(&leaves)?.is_empty());
        let values = self.import_values(root, &leaves);
        Ok(Node::Forward(self.add_list(&values, Node::EndOfSet(root))))
    }

    pub fn set(
        &mut self,
        node: Id,
        function: Id,
        argument: Id,
        mut watched: Vec<Need>,
    ) -> Result<Node<'p>, Stop> {
        let goal = Node::Apply(function, argument);
        let (root, leaves) = self.search_inside(goal, self.nodes.len(), &watched)?;
        for (leaf, _) in &leaves {
            for &read in &leaf.surroundings.read {
                self.surroundings.note_reading(read);
            }
        }

        let needs = needs(&leaves)?;
        for need in &needs {
            let effects = |branch: &Self| branch.decisions + branch.surroundings.readings;
            let before = effects(self);
            let met = self.meet(need);
            if effects(self) > before || matches!(met, Err(Stop::Fork(..) | Stop::Suspended)) {
                if need.beside_waiting {
                    return Err("may wake one side of a conjunction from outside its set".into());
                }
                self.evaluator.note(Event::OuterEffect);
                watched.push(need.clone());
            }
            self.nodes[node] = Node::Set(function, argument, watched.clone());
            match met {
                Ok(()) => return Ok(self.nodes[node].clone()),
                Err(Stop::Failed(_)) => {
                    self.evaluator.note(Event::OuterFailure);
                    return Ok(self.nodes[node].clone());
                }
                Err(Stop::Suspended) if need.among_threads => {
                    return Err("waits outside a set for one side of a conjunction".into());
                }
                Err(Stop::Suspended) => {}
                // The same branch, and the same sides of a conjunction, wait while the next set out
                // is left too.
                Err(Stop::Need(mut further)) => {
                    further.after_fork |= need.after_fork;
                    further.among_threads |= need.among_threads;
                    further.beside_waiting |= need.beside_waiting;
                    return Err(Stop::Need(further));
                }
                Err(stop) => return Err(stop),
            }
        }

        let values = self.import_values(root, &leaves);
        let speculative = leaves.iter().any(|leaf| leaf.0.surroundings.speculative);
        if !values.is_empty() && (speculative || !needs.is_empty()) {
            self.surroundings.unfinished.push(node);
        }
        if !needs.is_empty() {
            return Err(Stop::Suspended);
        }
        if values.is_empty() {
            self.fail_with_arguments(&leaves)?;
        }
        Ok(Node::Forward(self.add_list(&values, Node::EndOfSet(node))))
    }

    fn meet(&mut self, need: &Need) -> Result<(), Stop> {
        match &need.kind {
            NeedKind::Value => self.evaluate(need.node).map(drop),
            NeedKind::Binding => self.evaluate_rigidly(need.node).map(drop),
            NeedKind::Narrowing(example) if self.is_free(need.node) => {
                self.evaluator.note(Event::OuterNarrowing);
                Err(self.narrow_fully(self.resolve(need.node), example))
            }
            NeedKind::Narrowing(_) => Ok(()),
        }
    }

    /// A set with no values is a failure if it met an outer one.
    fn fail_with_arguments(&self, leaves: &[Leaf]) -> Result<(), Stop> {
        let mut depths = leaves.iter().filter_map(|(_, end)| match *end {
            Err(Stop::Failed(depth)) if depth <= self.surroundings.depth => Some(depth),
            _ => None,
        });
        match depths.next() {
            None => Ok(()),
            Some(first) if depths.all(|depth| depth == first) => Err(Stop::Failed(first)),
            Some(_) => Err("fails with the arguments of two sets".into()),
        }
    }

    fn import_values(&mut self, root: Id, leaves: &[Leaf<'p>]) -> Vec<Id> {
        let found = leaves.iter().filter(|(_, end)| end.is_ok());
        let import = |(leaf, _): &Leaf<'p>| self.import(leaf, root, &mut HashMap::new());
        found.map(import).collect()
    }

    /// Copies a normal form out of an inner branch. Its inner variables become fresh ones.
    fn import(&mut self, inner: &Branch<'p>, node: Id, copies: &mut HashMap<Id, Id>) -> Id {
        let node = inner.resolve(node);
        if inner.is_outer(node) {
            return node;
        }
        if let Some(&copy) = copies.get(&node) {
            return copy;
        }
        let mut copy = inner.nodes[node].clone();
        if let Node::Constructor(_, fields) = &mut copy {
            for field in fields {
                *field = self.import(inner, *field, copies);
            }
        }
        let copy = self.add(copy);
        copies.insert(node, copy);
        copy
    }
}

fn needs(leaves: &[Leaf]) -> Result<Vec<Need>, Doubt> {
    let mut needs = Vec::new();
    for (leaf, end) in leaves {
        match end {
            Err(Stop::Need(need)) => needs.push(Need {
                after_fork: need.after_fork || leaf.surroundings.forked,
                ..need.clone()
            }),
            Err(Stop::Suspended) => {
                let awaited = leaf.awaited.iter().map(|&node| leaf.resolve(node));
                let outer = awaited.filter(|&node| leaf.is_outer(node) && leaf.is_free(node));
                let before = needs.len();
                needs.extend(outer.map(|node| Need::new(node, NeedKind::Binding)));
                if needs.len() == before {
                    return Err("suspends for ever inside a set");
                }
            }
            _ => {}
        }
    }
    Ok(needs)
}
