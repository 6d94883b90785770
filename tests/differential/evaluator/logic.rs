//! Narrowing, concurrent conjunction, unification and functional patterns.

use std::cell::Cell;
use std::collections::BTreeSet;

use sprite_formats::icurry::{Literal, Name};

use super::graph::{Branch, Id, Node, Stop, boolean};
use super::{Doubt, Event, Habit};

impl<'p> Branch<'p> {
    /// A constructor applied to fresh variables.
    fn skeleton(&mut self, name: &'p Name, arity: usize) -> Id {
        let fields = (0..arity).map(|_| self.add(Node::Free)).collect();
        self.add(Node::Constructor(name, fields))
    }

    /// Narrows to the given constructors, each with its arity, of the type that has `example`.
    pub fn narrow(&mut self, variable: Id, example: &Name, shapes: Vec<(&'p Name, usize)>) -> Stop {
        assert!(self.is_free(variable), "the program is well typed");
        if self.is_outer(variable) {
            return self.need_narrowing(variable, example);
        }
        if shapes.is_empty() {
            return self.failure();
        }
        self.evaluator.note(Event::Narrowing);
        let skeleton = |(name, arity)| self.skeleton(name, arity);
        Stop::Fork(variable, shapes.into_iter().map(skeleton).collect())
    }

    /// Narrows to every constructor of the type that has `example`.
    pub fn narrow_fully(&mut self, variable: Id, example: &Name) -> Stop {
        let constructors = self.evaluator.types[example].constructors.iter();
        let shapes = constructors.map(|constructor| (&constructor.name, constructor.arity));
        self.narrow(variable, example, shapes.collect())
    }

    pub fn narrow_to_literals(&mut self, variable: Id, literals: Vec<Literal>) -> Stop {
        assert!(self.is_free(variable), "the program is well typed");
        if self.is_outer(variable) {
            return "narrows an outer variable to literals".into();
        }
        self.evaluator.note(Event::LiteralNarrowing);
        let add = |literal| self.add(Node::Literal(literal));
        Stop::Fork(variable, literals.into_iter().map(add).collect())
    }

    /// When both sides can go on, the usual habit takes the left and the contrary one stays.
    pub fn both(&mut self, node: Id, sides: [Id; 2], result: Id) -> Result<Node<'p>, Stop> {
        let finished = self.concurrently(2, |branch, turn| {
            if branch.habit == Habit::Contrary {
                branch.nodes[node] = Node::Both([sides[turn], sides[1 - turn]], result);
            }
            branch.evaluate(sides[turn]).map(drop)
        });
        finished.map(|()| Node::Forward(result))
    }

    /// Gives each part a turn, again and again, until all are finished or none can go on.
    fn concurrently(
        &mut self,
        parts: usize,
        run: impl Fn(&mut Self, usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        loop {
            let (before, mut waiting) = (self.decisions, false);
            for part in 0..parts {
                match run(self, part) {
                    Err(Stop::Suspended) => waiting = true,
                    Err(Stop::Need(need)) => return Err(Stop::Need(need.among_threads(waiting))),
                    other => other?,
                }
            }
            if !waiting {
                return Ok(());
            }
            if self.decisions == before {
                return Err(Stop::Suspended);
            }
            self.evaluator.note(Event::Resumption);
        }
    }

    /// Doing this again after an early return is harmless, so it keeps no state.
    pub fn unify(&mut self, left: Id, right: Id) -> Result<(), Stop> {
        self.evaluate(left)?;
        let right = self.evaluate(right)?;
        let left = self.evaluate(left)?;
        if self.is_free(left) && self.is_free(right) {
            self.aliased.extend([left, right]);
        }
        match (self.is_free(left), self.is_free(right)) {
            (true, true) if left == right => Ok(()),
            (true, true) if self.is_outer(left) => self.bind(right, left),
            (true, _) => self.bind(left, right),
            (_, true) => self.bind(right, left),
            _ => {
                let pairs = self.corresponding_fields(left, right)?;
                let waiting = Cell::new(false);
                let unify_field = |branch: &mut Self, index: usize| {
                    let end = branch.nested(|branch| branch.unify(pairs[index].0, pairs[index].1));
                    waiting.set(waiting.get() || matches!(end, Err(Stop::Suspended)));
                    match end {
                        // Starting afresh after the fork forgets which of the two was running.
                        Err(Stop::Fork(..)) if waiting.get() => {
                            Err("may wake one field's equation from another's".into())
                        }
                        _ => end,
                    }
                };
                match self.habit {
                    Habit::Usual => (0..pairs.len()).try_for_each(|at| unify_field(self, at)),
                    Habit::Contrary => self.concurrently(pairs.len(), unify_field),
                }
            }
        }
    }

    fn corresponding_fields(&self, left: Id, right: Id) -> Result<Vec<(Id, Id)>, Stop> {
        match (&self.nodes[left], &self.nodes[right]) {
            (Node::Literal(one), Node::Literal(other)) if one == other => Ok(Vec::new()),
            (Node::Constructor(one, these), Node::Constructor(other, those)) if one == other => {
                Ok(these.iter().copied().zip(those.iter().copied()).collect())
            }
            _ => Err(self.failure()),
        }
    }

    fn bind(&mut self, variable: Id, term: Id) -> Result<(), Stop> {
        if self.is_outer(variable) && self.habit == Habit::Contrary {
            return self.bind_root(variable, term);
        }
        match self.normalise(term) {
            // Starting afresh would refute the equation, where the rest of the term may never end.
            Err(Stop::Fork(subject, _)) if subject == variable || !self.is_free(variable) => {
                return Err("narrows a variable within the term that it is to be bound to".into());
            }
            end => end?,
        };
        if !self.is_free(variable) || self.resolve(variable) != variable {
            return self.unify(variable, term);
        }
        if self.is_outer(variable) {
            return self.bind_root(variable, term);
        }
        if self.occurs(variable, term) {
            return Err(self.failure());
        }
        self.evaluator.note(Event::Unification);
        Ok(self.decide(variable, Node::Forward(term))?)
    }

    /// Gives a variable the outermost symbol of a term.
    fn bind_root(&mut self, variable: Id, term: Id) -> Result<(), Stop> {
        let root = match (&self.nodes[term], self.is_outer(variable)) {
            (&Node::Constructor(name, _), true) => return Err(self.need_narrowing(variable, name)),
            (_, true) => return Err("binds an outer variable to a literal or a variable".into()),
            (Node::Constructor(name, fields), false) => self.skeleton(name, fields.len()),
            (_, false) => term,
        };
        Ok(self.decide(variable, Node::Forward(root))?)
    }

    /// Whether the node is an evaluated part of the term, which may be cyclic.
    fn occurs(&self, node: Id, term: Id) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![term]);
        while let Some(next) = pending.pop() {
            if seen.insert(self.resolve(next)) {
                pending.extend(self.fields(next));
            }
        }
        seen.contains(&node)
    }

    /// Matches one pattern against its argument. A pattern that is part of an argument already
    /// taken has come from a variable met twice, and is unified.
    pub fn match_next(
        &mut self,
        mut pairs: Vec<(Id, Id)>,
        mut taken: Vec<Id>,
    ) -> Result<Node<'p>, Stop> {
        let Some((pattern, argument)) = pairs.pop() else {
            self.evaluator.note(Event::FunctionalPattern);
            return Ok(boolean(true));
        };
        let value = self.evaluate(pattern)?;
        if taken.iter().any(|&earlier| self.occurs(value, earlier)) {
            if matches!(self.nodes[pattern], Node::Free) {
                return Err("matches a pattern that shares a variable with its argument".into());
            }
            self.evaluator.note(Event::RepeatedVariable);
            self.unify(value, argument)?;
        } else if self.is_free(value) {
            self.bind_lazily(value, argument)?;
            taken.push(argument);
        } else {
            let argument = self.evaluate(argument)?;
            if self.is_free(argument) {
                self.bind_root(argument, value)?;
            }
            let fields = self.corresponding_fields(value, self.resolve(argument))?;
            pairs.extend(fields.into_iter().rev());
        }
        Ok(Node::Match(pairs, taken))
    }

    fn bind_lazily(&mut self, variable: Id, term: Id) -> Result<(), Doubt> {
        if self.is_outer(variable) {
            return Err("binds an outer variable lazily");
        }
        // A unification that is done again would now evaluate the term.
        if self.aliased.contains(&variable) {
            return Err("binds a unified variable lazily");
        }
        if self.resolve(term) == variable {
            return Ok(());
        }
        self.decide(variable, Node::Forward(term))
    }
}
