//! Matches a pattern against an argument that is not known, and records the steps.
//!
//! A part of the pattern that cannot go on without a fork gets a matcher of its own. Parts that differ
//! only in their names share one, and so the narrowing of `xs ++ ys` closes into a loop.

use super::graph::{Cell, Graph, Label, Machine, Place, Stop};
use crate::ir::{Atom, Constant, ConstructorId, Pattern, Site, Variable, Variables};
use crate::optimise::catalogue::Catalogue;

const MOST_STEPS: usize = 4000;
const MOST_MATCHERS: usize = 24;
const MOST_CELLS: usize = 100;

/// What a variable of the pattern has come to stand for.
#[derive(PartialEq)]
pub enum Term {
    Atom(Atom),
    /// Nothing has bound it. One place is one variable.
    Free(Place),
    Constructor(ConstructorId, Vec<Term>),
}

/// The code of a matcher.
pub enum Step {
    Fail(Site),
    Done(Vec<Term>),
    Either(Box<[Step; 2]>, Site),
    /// A part of the argument must have this form.
    Expect(Variable, Pattern, Vec<Variable>, Box<Step>),
    /// A variable occurs twice in the pattern.
    Unify([Variable; 2], Box<Step>),
    Match(Call, Box<Step>),
}

pub struct Call {
    /// Its place among all the pattern's matchers.
    pub matcher: usize,
    pub arguments: Vec<Variable>,
    pub results: Vec<Variable>,
}

pub struct Matcher {
    /// What is matched, and then the parts of the argument that the pattern holds already.
    pub parameters: Vec<Variable>,
    pub variables: Variables,
    pub body: Step,
}

/// A part of a pattern, numbered in order from its root, and the variables in it that are wanted.
#[derive(Clone, PartialEq)]
struct Part<'e> {
    graph: Graph<'e>,
    outputs: Vec<Place>,
}

/// One path through a matcher.
#[derive(Clone)]
struct State<'e> {
    graph: Graph<'e>,
    /// Parts of the pattern with those of the argument, the next last.
    pairs: Vec<(Place, Variable)>,
}

struct Driver<'c, 'a, 'e> {
    machine: Machine<'c, 'a>,
    parts: Vec<Part<'e>>,
    /// Of the matcher that is being made.
    variables: Variables,
    outputs: Vec<Place>,
    unifies: bool,
    leaves_variables: bool,
}

/// The first matcher is that of the whole pattern. It does not fork, and none calls it.
pub fn drive<'a: 'e, 'e>(
    catalogue: &mut Catalogue<'a>,
    graph: Graph<'e>,
    root: Place,
    outputs: &[Place],
) -> Option<Vec<Matcher>> {
    let mut driver = Driver {
        machine: Machine {
            catalogue,
            steps_left: MOST_STEPS,
        },
        parts: vec![Part::of(&graph, &graph.reached(&[root]), outputs).0],
        variables: Variables::default(),
        outputs: Vec::new(),
        unifies: false,
        leaves_variables: false,
    };
    let mut matchers = Vec::new();
    while let Some(Part { graph, outputs }) = driver.parts.get(matchers.len()).cloned() {
        let inputs = graph
            .cells
            .iter()
            .filter(|it| matches!(it.label, Label::Matched(_)));
        (driver.variables, driver.outputs) = (Variables::default(), outputs);
        let parameters = driver.variables.several(1 + inputs.count());
        let pairs = vec![(0, parameters[0])];
        let body = driver.next(State { graph, pairs }, !matchers.is_empty())?;
        matchers.push(Matcher {
            parameters,
            variables: driver.variables,
            body,
        });
    }
    // A variable that one matcher has left free would have to be bound lazily by the next.
    (!(driver.unifies && driver.leaves_variables)).then_some(matchers)
}

impl<'e> Part<'e> {
    /// The part made of these cells. Also returns the variables that its own stand for, from the second.
    fn of(whole: &Graph<'e>, places: &[Place], outputs: &[Place]) -> (Self, Vec<Variable>) {
        let renumber = |old: &Place| places.iter().position(|&it| it == whole.follow(*old));
        let renumber_all = |old: &[Place]| Vec::from_iter(old.iter().filter_map(renumber));
        let (mut graph, mut inputs) = (Graph::default(), Vec::new());
        for Cell { label, fields } in places.iter().map(|&it| &whole.cells[it]) {
            let label = match *label {
                Label::Matched(variable) => {
                    inputs.push(variable);
                    Label::Matched(Variable(inputs.len() as u32))
                }
                other => other,
            };
            graph.add(label, renumber_all(fields));
        }
        let outputs = renumber_all(outputs);
        (Self { graph, outputs }, inputs)
    }
}

fn either(first: Step, second: Step, site: Site) -> Step {
    match (first, second) {
        (Step::Fail(_), only) | (only, Step::Fail(_)) => only,
        (first, second) => Step::Either(Box::new([first, second]), site),
    }
}

impl<'a: 'e, 'e> Driver<'_, 'a, 'e> {
    /// Only the root of a matcher's part `may_fork`. So what follows a fork is never copied.
    fn next(&mut self, mut state: State<'e>, may_fork: bool) -> Option<Step> {
        let Some(&(pattern, argument)) = state.pairs.last() else {
            let outputs = self.outputs.clone();
            let terms = outputs.iter().map(|&it| self.term(&state.graph, it));
            return Some(Step::Done(terms.collect::<Option<_>>()?));
        };
        match state.graph.evaluate(pattern, &mut self.machine) {
            Ok(place) => {
                state.pairs.pop();
                self.compare(state, place, argument)
            }
            Err(Stop::GiveUp) => None,
            Err(Stop::Fail(site)) => Some(Step::Fail(site)),
            Err(_) if !may_fork => self.call(state),
            Err(Stop::Choose(place)) => {
                let Cell {
                    label: Label::Choice(site),
                    fields,
                } = state.graph.cells[place].clone()
                else {
                    unreachable!("the cell is a choice")
                };
                let [first, second] = [0, 1].map(|side| {
                    let mut state = state.clone();
                    state.graph.set(place, Label::Forward, vec![fields[side]]);
                    self.next(state, true)
                });
                Some(either(first?, second?, site))
            }
            Err(Stop::Narrow(place, branches, site)) => {
                let mut steps = Vec::new();
                for branch in branches {
                    let mut state = state.clone();
                    let fields = branch
                        .fields
                        .iter()
                        .map(|_| state.graph.add(Label::Free, Vec::new()))
                        .collect();
                    let label = match branch.pattern {
                        Pattern::Constructor(id) => Label::Constructor(id),
                        Pattern::Literal(id) => Label::Constant(id),
                    };
                    state.graph.set(place, label, fields);
                    steps.push(self.next(state, true)?);
                }
                steps
                    .into_iter()
                    .rev()
                    .reduce(|later, step| either(step, later, site))
            }
        }
    }

    /// Matches an evaluated part of the pattern.
    fn compare(&mut self, mut state: State<'e>, place: Place, argument: Variable) -> Option<Step> {
        let Cell { label, fields } = state.graph.cells[place].clone();
        let pattern = match label {
            Label::Free => {
                state.graph.set(place, Label::Matched(argument), Vec::new());
                return self.next(state, false);
            }
            Label::Matched(earlier) => {
                self.unifies = true;
                return Some(Step::Unify(
                    [earlier, argument],
                    Box::new(self.next(state, false)?),
                ));
            }
            Label::Constructor(id) => Pattern::Constructor(id),
            // A case takes the two zeros for one, and a match does not.
            Label::Constant(id)
                if !matches!(
                    self.machine.catalogue.program.constants[id],
                    Constant::Float(_)
                ) =>
            {
                Pattern::Literal(id)
            }
            _ => return None,
        };
        let parts = self.variables.several(fields.len());
        state
            .pairs
            .extend(fields.into_iter().zip(parts.iter().copied()).rev());
        Some(Step::Expect(
            argument,
            pattern,
            parts,
            Box::new(self.next(state, false)?),
        ))
    }

    /// Leaves the next pair to a matcher of its own.
    fn call(&mut self, mut state: State<'e>) -> Option<Step> {
        let (pattern, argument) = state.pairs.pop()?;
        let graph = &mut state.graph;
        let inside = graph.reached(&[pattern]);
        let later = state.pairs.iter().rev().map(|it| it.0);
        let mut shared = graph.reached(&Vec::from_iter(self.outputs.iter().copied().chain(later)));
        shared.retain(|it| inside.contains(it));
        let is_unevaluated = |it: &Place| {
            matches!(
                graph.cells[*it].label,
                Label::Thunk(_) | Label::Choice(_) | Label::Sequence | Label::Application
            )
        };
        if inside.len() > MOST_CELLS || shared.iter().any(is_unevaluated) {
            return None;
        }
        shared.retain(|&it| graph.cells[it].label == Label::Free);
        let (part, inputs) = Part::of(graph, &inside, &shared);
        let matcher = (1..self.parts.len())
            .find(|&it| self.parts[it] == part)
            .or_else(|| {
                self.parts.push(part);
                (self.parts.len() <= MOST_MATCHERS).then(|| self.parts.len() - 1)
            })?;
        let results = self.variables.several(shared.len());
        for (&place, &result) in shared.iter().zip(&results) {
            graph.set(place, Label::Matched(result), Vec::new());
        }
        let arguments = [argument].into_iter().chain(inputs).collect();
        Some(Step::Match(
            Call {
                matcher,
                arguments,
                results,
            },
            Box::new(self.next(state, false)?),
        ))
    }

    fn term(&mut self, graph: &Graph, place: Place) -> Option<Term> {
        self.machine.take_step()?;
        let place = graph.follow(place);
        let Cell { label, fields } = &graph.cells[place];
        Some(match *label {
            Label::Matched(variable) => Term::Atom(variable.into()),
            Label::Constant(id) => Term::Atom(id.into()),
            Label::Constructor(id) => Term::Constructor(
                id,
                fields
                    .iter()
                    .map(|&it| self.term(graph, it))
                    .collect::<Option<_>>()?,
            ),
            _ => {
                self.leaves_variables = true;
                Term::Free(place)
            }
        })
    }
}
