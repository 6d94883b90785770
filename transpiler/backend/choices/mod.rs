//! Tells a user whether a function can make a choice, and through which calls.
//!
//! The optimiser's proof of determinism comes first: if no code that the function [reaches] makes a
//! choice or a variable, it makes none. That proof errs on the safe side, which would mislead a reader:
//! it counts the choices inside a set function, and every method of a dictionary. So where it fails, a
//! search follows only what the caller can [meet](uses), and gives the shortest way to a choice.

mod uses;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::Name;
use sprite_formats::mangling;
use uses::{Call, Summaries, Use};

use crate::ir::{Expression, FunctionId, Node, Program, Role, reaches};
use crate::{link, lower};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It makes none, but for those in its arguments and in the dictionaries that it is given.
    Never,
    /// The same, though a search that it starts makes some.
    OnlyInSearch,
    /// It calls the first of `calls`, that the next, and so on. The cause lies in the last, or in the
    /// function itself if there is none.
    Can { calls: Vec<Name>, cause: Cause },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A call of `?`.
    Operator,
    OverlappingRules,
    /// A functional pattern has them too.
    FreeVariable,
}

/// Of the program's goal. There is none if an external function is unknown.
pub fn verdict(linked: &link::Program) -> Option<Verdict> {
    let program = lower::lower(linked, None).ok()?;
    let may_choose = reaches(&program, Expression::chooses);
    if !may_choose[program.goal.0 as usize] {
        return Some(Verdict::Never);
    }
    let search = Search {
        sources: (linked.functions.iter())
            .map(|it| (it.name.to_string(), it))
            .collect(),
        summaries: Summaries::of(&program),
        program: &program,
    };
    Some(search.verdict())
}

struct Search<'a> {
    program: &'a Program,
    /// By the names that they have in the IR.
    sources: FxHashMap<String, &'a link::Function>,
    summaries: Summaries,
}

impl Search<'_> {
    /// A part that lowering has cut out of a function may have none.
    fn source(&self, id: FunctionId) -> Option<&link::Function> {
        self.sources.get(&*self.program[id].name).copied()
    }

    /// The method that takes a callee out of the dictionary which holds it.
    fn selector(&self, caller: FunctionId, callee: FunctionId) -> Option<String> {
        let is_held = self.program[caller].role == Role::Dictionary;
        let name = &self.source(callee).filter(|_| is_held)?.name.name;
        let (method, class, _) = mangling::implementation(name)?;
        Some(Name::new(class.rsplit_once('.')?.0, method).to_string())
    }

    /// It goes breadth first. A method in a dictionary waits until some code selects it.
    fn verdict(&self) -> Verdict {
        let goal = (self.program.goal, Use::Applied);
        let mut callers = FxHashMap::<Call, Option<Call>>::default();
        let mut waiting = FxHashMap::<String, Vec<(Call, Option<Call>)>>::default();
        let (mut called, mut searches) = (FxHashSet::default(), false);
        let mut queue = VecDeque::from([(goal, None)]);
        while let Some((call, caller)) = queue.pop_front() {
            if callers.contains_key(&call) {
                continue;
            }
            callers.insert(call, caller);
            let (summary, name) = (&self.summaries[call], &*self.program[call.0].name);
            if let Some(node) = &summary.choice {
                let mut way = Vec::from_iter(std::iter::successors(Some(call), |it| callers[it]));
                way.reverse();
                return self.way_to_choice(&way, node);
            }
            searches |= summary.searches;
            called.insert(name);
            queue.extend(waiting.remove(name).into_iter().flatten());
            for &callee in &summary.calls {
                match self.selector(call.0, callee.0) {
                    Some(method) if !called.contains(&*method) => {
                        waiting
                            .entry(method)
                            .or_default()
                            .push((callee, Some(call)));
                    }
                    _ => queue.push_back((callee, Some(call))),
                }
            }
        }
        if searches {
            Verdict::OnlyInSearch
        } else {
            Verdict::Never
        }
    }

    /// `way` leads from the goal to the function that has the node.
    fn way_to_choice(&self, way: &[Call], node: &Node) -> Verdict {
        let sources = Vec::from_iter(way.iter().filter_map(|it| self.source(it.0)));
        // Lowering has made one kind of node of both kinds of choice.
        let mut has_operator = false;
        if let Some(block) = sources.last().and_then(|it| it.block()) {
            block.calls(&mut |it| has_operator |= it.name == Builtin::Choice);
        }
        let cause = match node {
            Node::Free => Cause::FreeVariable,
            _ if has_operator => Cause::Operator,
            _ => Cause::OverlappingRules,
        };
        let mut names = Vec::from_iter(sources.iter().map(|it| it.name.clone()));
        names.dedup();
        let is_dictionary = |it: &Name| mangling::class_of_instance(&it.name).is_some();
        let calls = names.into_iter().skip(1).filter(|it| !is_dictionary(it));
        Verdict::Can {
            calls: calls.collect(),
            cause,
        }
    }
}
