//! The reference evaluator: plain graph rewriting, with the whole graph copied at each choice.
//!
//! All progress is written into the graph. So whatever stops an evaluation (a choice, a suspension,
//! a need for something outside a set function) is just an early return, after which evaluation
//! starts again from the root.
//!
//! Curry leaves some orders open. A program is evaluated under two opposite [`Habit`]s, and has no
//! verdict unless they agree. Nor has one that raises an error or runs long.

mod graph;
mod logic;
mod primitives;
mod print;
mod reduce;
mod sets;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};

use graph::{Branch, Id, Stop};
use sprite_backend::link;
use sprite_formats::icurry::{DataType, Name};

const STEPS: usize = 30_000;
const MOST_VALUES: usize = 100;

/// Why a program has no verdict.
pub type Doubt = &'static str;

/// Something that an evaluation did, which makes its program worth testing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Event {
    Choice,
    BigInteger,
    Narrowing,
    LiteralNarrowing,
    Unification,
    Resumption,
    FunctionalPattern,
    RepeatedVariable,
    Set,
    NestedSet,
    OuterEffect,
    OuterNarrowing,
    OuterFailure,
    /// Both alternatives of a choice forked before they had a value, as overlapping rules do on a
    /// choice in their argument. The compiler may evaluate that argument first.
    ForksInBothRules,
    Selection,
}

#[derive(Clone)]
pub struct Verdict {
    /// As a built program prints them, sorted.
    pub values: Vec<String>,
    /// The values as a depth-first search finds them, unless the compiler may change that order.
    pub order: Option<Vec<String>>,
    pub events: BTreeSet<Event>,
}

/// One way of settling all that the language leaves open.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Usual,
    Contrary,
}

pub struct Evaluator<'p> {
    functions: HashMap<&'p Name, &'p link::Function>,
    /// By the name of each constructor.
    types: HashMap<&'p Name, &'p DataType>,
    steps_left: Cell<usize>,
    events: RefCell<BTreeSet<Event>>,
}

/// How one branch of a search ended: with a normal form, or for a reason.
type Leaf<'p> = (Branch<'p>, Result<(), Stop>);

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p link::Program) -> Self {
        let constructors = |data: &'p DataType| {
            let all = data.constructors.iter();
            all.map(move |constructor| (&constructor.name, data))
        };
        Evaluator {
            functions: program.functions.iter().map(|f| (&f.name, f)).collect(),
            types: program.types.iter().flat_map(constructors).collect(),
            steps_left: Cell::new(0),
            events: RefCell::default(),
        }
    }

    /// Evaluates a function of no arguments.
    pub fn verdict(&self, goal: &Name) -> Result<Verdict, Doubt> {
        self.events.take();
        let usual = self.values_by(goal, Habit::Usual)?;
        let contrary = self.values_by(goal, Habit::Contrary)?;
        let sorted = |found: &[String]| {
            let mut values = found.to_vec();
            values.sort();
            values
        };
        let values = sorted(&usual);
        if values != sorted(&contrary) {
            return Err("depends on an order that is left open");
        }
        let events = self.events.take();
        let loose = [Event::Set, Event::Resumption, Event::ForksInBothRules];
        let is_ordered = usual == contrary && !loose.iter().any(|it| events.contains(it));
        let order = is_ordered.then_some(usual);
        Ok(Verdict {
            values,
            order,
            events,
        })
    }

    fn values_by(&self, goal: &Name, habit: Habit) -> Result<Vec<String>, Doubt> {
        self.steps_left.set(STEPS);
        let mut start = Branch::new(self, habit);
        let root = start.add(graph::Node::Call(self.functions[goal], Vec::new()));
        let mut values = Vec::new();
        for (branch, end) in search(start, root)? {
            if end.is_ok() {
                values.push(branch.print(root));
            }
        }
        if values.len() > MOST_VALUES {
            return Err("has many values");
        }
        Ok(values)
    }

    fn note(&self, event: Event) {
        self.events.borrow_mut().insert(event);
    }

    fn spend(&self, steps: usize) -> Result<(), Doubt> {
        let left = self.steps_left.get().checked_sub(steps);
        self.steps_left.set(left.ok_or("runs long")?);
        Ok(())
    }
}

/// Normalises `root` in every branch, from left to right.
fn search(start: Branch<'_>, root: Id) -> Result<Vec<Leaf<'_>>, Doubt> {
    let mut leaves = Vec::new();
    // Each branch with the node that it has just decided, and the number of that fork.
    let mut pending = vec![(start, None)];
    let (mut forks, mut forked_again) = (0, BTreeSet::new());
    while let Some((mut branch, decided)) = pending.pop() {
        branch.awaited.clear();
        match branch.normalise(root) {
            Err(Stop::Doubt(doubt)) => return Err(doubt),
            Err(Stop::Fork(node, alternatives)) => {
                if let Some((choice, fork)) = decided
                    && !branch.has_value(choice)
                    && !forked_again.insert(fork)
                {
                    branch.evaluator.note(Event::ForksInBothRules);
                }
                forks += 1;
                for &alternative in alternatives.iter().rev() {
                    pending.push((branch.fork(node, alternative)?, Some((node, forks))));
                }
            }
            Err(Stop::Need(need)) => leaves.push((branch, Err(Stop::Need(need)))),
            end => {
                branch.check_sets_finished()?;
                leaves.push((branch, end));
            }
        }
    }
    Ok(leaves)
}
