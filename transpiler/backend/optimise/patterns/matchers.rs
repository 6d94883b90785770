//! Makes functions of matchers. Each returns its results unevaluated, in nested pairs.
//!
//! In `xs ++ ys`, each round adds a cell to `xs`. Building that on the way back from the recursion
//! would make every value cost the length of `xs`. So the loop only counts its rounds, and `xs` is a
//! lazy *replay* of so many on the argument, as `take` would be.

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;

use super::drive::{Call, Matcher, Step, Term};
use super::graph::Place;
use crate::ir::{
    self, Arithmetic, Atom, Constant, ConstructorId, Evaluation, Expression, Function, FunctionId,
    Node, Part, Pattern, Primitive, Routine, Site, Variable, Variables,
};
use crate::optimise::alternatives::{either, scatter};
use crate::optimise::catalogue::Catalogue;
use crate::optimise::traits::{Traits, makes_choice};

/// The one way on which a matcher comes to call itself, if it does no more than take the argument
/// apart before, and build its results after.
struct Round<'m> {
    expected: Vec<(Variable, Pattern, &'m [Variable])>,
    call: &'m Call,
    terms: &'m [Term],
}

struct Writer<'c, 'a> {
    catalogue: &'c mut Catalogue<'a>,
    /// The matchers come first among the new functions.
    first: FunctionId,
    functions: Vec<(&'static str, Function)>,
    variables: Variables,
    /// In a loop that counts: the matcher, the loop's function and its counter.
    counting: Option<(usize, FunctionId, Variable)>,
    site: Site,
}

/// Returns the function of the first matcher.
pub fn define(catalogue: &mut Catalogue, parent: FunctionId, matchers: &[Matcher]) -> FunctionId {
    let mut writer = Writer {
        first: catalogue.next_id(),
        functions: vec![("match", Function::default()); matchers.len()],
        variables: Variables::default(),
        counting: None,
        site: catalogue.program.sites.named(&Builtin::Match.to_string()),
        catalogue,
    };
    for (index, matcher) in matchers.iter().enumerate() {
        writer.functions[index].1 = writer.matcher(index, matcher);
    }
    let Writer {
        first, functions, ..
    } = writer;
    let (parent, made) = (
        catalogue.source(parent),
        catalogue.take_parts(parent, functions.len()),
    );
    let chooses = functions.iter().any(|it| makes_choice(&it.1.body));
    for (index, (suffix, function)) in functions.iter().enumerate() {
        let id = FunctionId(first.0 + index as u32);
        let mut calls = usize::from(index == 0);
        for (_, caller) in &functions {
            caller.body.walk(&mut |it| {
                calls += usize::from(matches!(*it, Expression::Call(callee, _) if callee == id))
            });
        }
        let traits = Traits {
            source_size: function.body.size(),
            calls,
            is_recursive: calls > 1,
            chooses: chooses && *suffix != "replay",
            ..Traits::default()
        };
        let function = Function {
            name: format!("{}.{suffix}", parent.name).into(),
            origin: parent.origin.part(Part::Pattern(made + index)),
            site: parent.site,
            ..function.clone()
        };
        catalogue.add(function, traits);
    }
    first
}

/// Calls a matcher, and names its results in `rest`.
pub fn receive(
    call: Expression,
    results: &[Variable],
    mut rest: Expression,
    variables: &mut Variables,
) -> Expression {
    let mut names = results.to_vec();
    if let [_] = names[..] {
        names.push(variables.fresh());
    }
    let mut whole = names.pop().unwrap_or_else(|| variables.fresh());
    while let Some(name) = names.pop() {
        let pair = variables.fresh();
        rest = Expression::on_record(pair, ConstructorId::PAIR, vec![name, whole], rest);
        whole = pair;
    }
    Expression::bind(whole, call, rest)
}

fn are_passed_on(terms: &[Term], results: &[Variable]) -> bool {
    terms.len() == results.len()
        && terms
            .iter()
            .zip(results)
            .all(|(term, &it)| *term == Term::Atom(it.into()))
}

/// Whether the term is made of nothing but these variables.
fn is_made_of(term: &Term, known: &[Variable]) -> bool {
    match term {
        Term::Atom(atom) => atom.variable().is_none_or(|it| known.contains(&it)),
        Term::Free(_) => false,
        Term::Constructor(_, fields) => fields.iter().all(|it| is_made_of(it, known)),
    }
}

/// Adds each call of the matcher, with its round if it has one. `way` leads to the step.
fn find_rounds<'m>(
    step: &'m Step,
    matcher: usize,
    mut way: Option<Vec<(Variable, Pattern, &'m [Variable])>>,
    found: &mut Vec<Option<Round<'m>>>,
) {
    match step {
        Step::Fail(_) | Step::Done(_) => {}
        Step::Either(steps, _) => steps
            .iter()
            .for_each(|it| find_rounds(it, matcher, way.clone(), found)),
        Step::Expect(part, pattern, fields, rest) => {
            way.iter_mut()
                .for_each(|it| it.push((*part, *pattern, fields)));
            find_rounds(rest, matcher, way, found);
        }
        Step::Unify(_, rest) => find_rounds(rest, matcher, way, found),
        Step::Match(call, rest) => {
            if call.matcher == matcher {
                found.push(match (way, &**rest) {
                    (Some(expected), Step::Done(terms)) => Some(Round {
                        expected,
                        call,
                        terms,
                    }),
                    _ => None,
                });
            }
            find_rounds(rest, matcher, None, found);
        }
    }
}

impl<'m> Round<'m> {
    /// The matcher's round, if a replay can do what it builds.
    fn of(index: usize, matcher: &'m Matcher) -> Option<Self> {
        let mut found = Vec::new();
        find_rounds(&matcher.body, index, Some(Vec::new()), &mut found);
        let round = found.pop().filter(|_| found.is_empty())??;
        let parts = Vec::from_iter(round.expected.iter().flat_map(|it| it.2).copied());
        let mut outputs = round.terms.iter().zip(&round.call.results);
        let can_replay =
            outputs.all(|(term, &own)| is_made_of(term, &[&parts[..], &[own]].concat()));
        (can_replay && !are_passed_on(round.terms, &round.call.results)).then_some(round)
    }
}

impl Writer<'_, '_> {
    fn id(&self, index: usize) -> FunctionId {
        FunctionId(self.first.0 + index as u32)
    }

    fn number(&mut self, number: u8) -> Atom {
        self.catalogue
            .program
            .constants
            .intern(Constant::Int(number.into()))
            .into()
    }

    fn calculate(
        &mut self,
        result: Variable,
        operation: Arithmetic,
        (left, right): (Variable, u8),
        rest: Expression,
    ) -> Expression {
        let value = Expression::Primitive(
            Primitive::Arithmetic(operation),
            vec![left.into(), self.number(right)],
        );
        Expression::force(
            left,
            Evaluation::Value,
            Expression::bind(result, value, rest),
        )
    }

    fn function(&self, parameters: Vec<Variable>, body: Expression) -> Function {
        let mut function = Function {
            parameters,
            variables: self.variables,
            body,
            ..Function::default()
        };
        scatter(&mut function);
        function
    }

    fn matcher(&mut self, index: usize, matcher: &Matcher) -> Function {
        self.variables = matcher.variables;
        let body = match Round::of(index, matcher) {
            Some(round) => self.count_and_replay(index, matcher, &round),
            None => self.step(&matcher.body),
        };
        self.function(matcher.parameters.clone(), body)
    }

    fn count_and_replay(&mut self, index: usize, matcher: &Matcher, round: &Round) -> Expression {
        let (counter, looping) = (self.variables.fresh(), self.id(self.functions.len()));
        self.counting = Some((index, looping, counter));
        let body = Expression::force(counter, Evaluation::Value, self.step(&matcher.body));
        self.counting = None;
        self.functions.push((
            "rounds",
            self.function([&matcher.parameters[..], &[counter]].concat(), body),
        ));

        let (argument, at_end) = (
            matcher.parameters[0],
            self.variables.several(round.terms.len()),
        );
        let (mut nodes, mut terms) = (Vec::new(), Vec::new());
        for (output, &last) in at_end.iter().enumerate() {
            let mut whole = last;
            if round.terms[output] != Term::Atom(round.call.results[output].into()) {
                let replay = self.replay(argument, round, output);
                whole = self.variables.fresh();
                nodes.push((
                    whole,
                    Node::thunk(Expression::Call(
                        replay,
                        ir::atoms(&[counter, argument, last]),
                    )),
                ));
            }
            terms.push(Term::Atom(whole.into()));
        }
        let arguments = [ir::atoms(&matcher.parameters), vec![self.number(0)]].concat();
        let rest = Expression::lets(nodes, self.give(&terms));
        receive(
            Expression::Call(looping, arguments),
            &[&[counter], &at_end[..]].concat(),
            rest,
            &mut self.variables,
        )
    }

    /// A function that builds one result from the number of rounds, the argument, and what the result
    /// was in the last round.
    fn replay(&mut self, argument: Variable, round: &Round, output: usize) -> FunctionId {
        let id = self.id(self.functions.len());
        let [rounds, last, fewer, is_last] = [(); 4].map(|()| self.variables.fresh());
        let again = Expression::Call(id, ir::atoms(&[fewer, round.call.arguments[0], last]));
        let mut nodes = vec![(round.call.results[output], Node::thunk(again))];
        let built = self.build(&round.terms[output], &mut nodes, &mut FxHashMap::default());
        let mut body = self.calculate(
            fewer,
            Arithmetic::Subtract,
            (rounds, 1),
            Expression::lets(nodes, Expression::Return(built)),
        );
        for &(part, pattern, fields) in round.expected.iter().rev() {
            body = Expression::expect(part, pattern, fields.to_vec(), body, self.site);
        }
        let body = Expression::on_truth(is_last, [Expression::Return(last.into()), body]);
        let body = self.calculate(is_last, Arithmetic::Equal, (rounds, 0), body);
        self.functions
            .push(("replay", self.function(vec![rounds, argument, last], body)));
        id
    }

    fn build(
        &mut self,
        term: &Term,
        nodes: &mut Vec<(Variable, Node)>,
        free: &mut FxHashMap<Place, Variable>,
    ) -> Atom {
        let variable = self.variables.fresh();
        let node = match term {
            Term::Atom(atom) => return *atom,
            Term::Free(place) if let Some(&known) = free.get(place) => return known.into(),
            Term::Free(place) => {
                free.insert(*place, variable);
                Node::Free
            }
            Term::Constructor(id, fields) => Node::Constructor(
                *id,
                fields
                    .iter()
                    .map(|it| self.build(it, nodes, free))
                    .collect(),
            ),
        };
        nodes.push((variable, node));
        variable.into()
    }

    /// Returns the results as [`receive`] takes them.
    fn give(&mut self, terms: &[Term]) -> Expression {
        let (mut nodes, mut free) = (Vec::new(), FxHashMap::default());
        let mut results = Vec::from_iter(self.counting.map(|it| Atom::from(it.2)));
        results.extend(terms.iter().map(|it| self.build(it, &mut nodes, &mut free)));
        if results.len() < 2 {
            results.push(
                self.catalogue
                    .program
                    .constants
                    .nullary(ConstructorId::UNIT)
                    .into(),
            );
        }
        let whole = results.into_iter().rev().reduce(|others, result| {
            let pair = self.variables.fresh();
            nodes.push((
                pair,
                Node::Constructor(ConstructorId::PAIR, vec![result, others]),
            ));
            pair.into()
        });
        Expression::lets(nodes, Expression::Return(whole.expect("there is a result")))
    }

    fn step(&mut self, step: &Step) -> Expression {
        match step {
            Step::Fail(site) => Expression::Fail(*site),
            Step::Done(terms) => self.give(terms),
            Step::Either(steps, site) => {
                either(steps.each_ref().map(|it| self.step(it)), site.for_pattern())
            }
            Step::Expect(part, pattern, fields, rest) => {
                Expression::expect(*part, *pattern, fields.clone(), self.step(rest), self.site)
            }
            Step::Unify(sides, rest) => {
                let equation =
                    Expression::Primitive(Primitive::Routine(Routine::Unify), ir::atoms(sides));
                Expression::bind(self.variables.fresh(), equation, self.step(rest))
            }
            Step::Match(
                Call {
                    matcher,
                    arguments,
                    results,
                },
                rest,
            ) => {
                let mut arguments = ir::atoms(arguments);
                match (self.counting, &**rest) {
                    (Some((own, looping, counter)), _) if own == *matcher => {
                        let more = self.variables.fresh();
                        arguments.push(more.into());
                        self.calculate(
                            more,
                            Arithmetic::Add,
                            (counter, 1),
                            Expression::Call(looping, arguments),
                        )
                    }
                    (None, Step::Done(terms)) if are_passed_on(terms, results) => {
                        Expression::Call(self.id(*matcher), arguments)
                    }
                    _ => {
                        let (call, rest) = (
                            Expression::Call(self.id(*matcher), arguments),
                            self.step(rest),
                        );
                        receive(call, results, rest, &mut self.variables)
                    }
                }
            }
        }
    }
}
