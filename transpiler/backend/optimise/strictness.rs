//! Finds the parameters that a function evaluates first, and in which order.
//!
//! It is not enough that a parameter is needed on every path, as it is in Haskell: failure is not an
//! error here, so `f failed loop` must not be made to loop. A parameter counts only if nothing that
//! could fail, fork, wait or raise comes before it, other than the parameters already listed.
//!
//! In `tak a b c | a <= b = c | otherwise = tak (tak (a - 1) b c) ...` the order is a, b, c: either
//! `c` is returned, or the innermost call gets to it with only arithmetic between.
//!
//! That reasons about recursion as if it ended. If it does not, evaluating `c` early can turn the
//! loop into an error. That loses no value, unless the error ends other tasks too; so in a program
//! that searches, nothing is assumed of a recursive call but what has been shown, unless no argument
//! [can raise or fork](super::flow).

use rustc_hash::FxHashMap;

use super::catalogue::Catalogue;
use super::sharing::Sharing;
use super::summary::{Ending, Summary};
use crate::ir::{
    Atom, Demand, Evaluation, Expression, Function, FunctionId, Join, Node, Primitive, Site,
    Variable,
};

const MOST_STEPS: usize = 3000;
const MOST_ITERATIONS: usize = 6;

struct Analyser<'c, 'a, 'f> {
    catalogue: &'c Catalogue<'a>,
    id: FunctionId,
    function: &'f Function,
    assumed: Summary,
    meets_variables: bool,
    /// What the local variables on the current path stand for.
    locals: FxHashMap<Variable, Local<'f>>,
    /// The nodes built on the current path. A demand would be met before them, and may fork.
    built: Vec<&'f Node>,
    sharing: &'c Sharing<'c, 'a>,
    steps_left: usize,
}

#[derive(Clone, Copy)]
enum Local<'f> {
    Evaluated(Evaluation),
    Thunk(&'f Expression),
    Alias(Atom),
    Join(&'f Join),
}

pub fn analyse(catalogue: &Catalogue, id: FunctionId, function: &Function) -> Summary {
    let sharing = Sharing::of(catalogue, id, function);
    let avoided = catalogue.traits(id).avoided;
    let under = |assumed: Summary| {
        let mut analyser = Analyser {
            catalogue,
            id,
            function,
            assumed,
            meets_variables: catalogue.features.free_variables && !avoided.variables,
            locals: FxHashMap::default(),
            built: Vec::new(),
            sharing: &sharing,
            steps_left: MOST_STEPS,
        };
        let mut demands = Vec::new();
        let ending = analyser.expression(&function.body, &mut demands);
        Summary { demands, ending }
    };
    if !catalogue.features.searches || avoided.trouble_in_arguments {
        let mut summary = Summary {
            demands: Vec::new(),
            ending: Ending::Recurs,
        };
        for _ in 0..MOST_ITERATIONS {
            let next = under(summary.clone());
            if next == summary && next.ending != Ending::Recurs {
                return next;
            }
            summary = next;
        }
    }
    under(under(Summary::default()))
}

impl<'f> Analyser<'_, '_, 'f> {
    /// Without free variables the two kinds of evaluation are one.
    fn strongest(&self, evaluation: Evaluation) -> Evaluation {
        if self.meets_variables {
            evaluation
        } else {
            Evaluation::Value
        }
    }

    /// Demands are met several times over, so one that the next could undo must be the last. See
    /// [`crate::ir::Knowledge`].
    fn is_closed(&self, demands: &[Demand]) -> bool {
        self.meets_variables
            && self.catalogue.features.lazy_bindings
            && demands
                .last()
                .is_some_and(|it| it.evaluation == Evaluation::Head)
    }

    fn would_lose_sharing(&self, parameter: Variable) -> bool {
        let stays = |node: &&Node| self.sharing.stays_before_force(node, parameter);
        self.built.iter().any(stays)
    }

    fn force(
        &mut self,
        atom: Atom,
        evaluation: Evaluation,
        site: Site,
        demands: &mut Vec<Demand>,
    ) -> Ending {
        let Atom::Variable(variable) = atom else {
            return Ending::Returns;
        };
        let evaluation = self.strongest(evaluation);
        if let Some(parameter) = self
            .function
            .parameters
            .iter()
            .position(|&it| it == variable)
        {
            let demand = Demand {
                parameter,
                evaluation,
                site,
            };
            match demands.iter().rposition(|it| it.parameter == parameter) {
                Some(index) if demands[index].evaluation >= evaluation => {}
                Some(index) if index + 1 == demands.len() => demands[index] = demand,
                _ if self.is_closed(demands) => return Ending::Unknown,
                None if self.would_lose_sharing(variable) => return Ending::Unknown,
                _ => demands.push(demand),
            }
            return Ending::Returns;
        }
        match self.locals.get(&variable).copied() {
            Some(Local::Evaluated(known)) if known >= evaluation => Ending::Returns,
            Some(Local::Alias(atom)) => self.force(atom, evaluation, site, demands),
            Some(Local::Thunk(body)) => match self.expression(body, demands) {
                Ending::Returns if self.result_of(body) < evaluation => Ending::Unknown,
                ending => ending,
            },
            _ => Ending::Unknown,
        }
    }

    fn result_of(&self, expression: &Expression) -> Evaluation {
        match expression {
            Expression::Let(_, _, rest)
            | Expression::Bind(_, _, rest)
            | Expression::Force(_, _, rest, _) => self.result_of(rest),
            Expression::Primitive(primitive, _) => primitive.result(),
            _ => self.strongest(Evaluation::Head),
        }
    }

    /// A case on what may be a free variable narrows it, which others can observe.
    fn is_value(&self, variable: Variable, demands: &[Demand]) -> bool {
        let is_demanded = |it: &Demand| {
            self.function.parameters[it.parameter] == variable && it.evaluation == Evaluation::Value
        };
        !self.meets_variables
            || matches!(
                self.locals.get(&variable),
                Some(Local::Evaluated(Evaluation::Value))
            )
            || demands.iter().any(is_demanded)
    }

    /// Adds what the expression demands to the list, and returns what comes after.
    fn expression(&mut self, expression: &'f Expression, demands: &mut Vec<Demand>) -> Ending {
        let Some(left) = self.steps_left.checked_sub(1) else {
            return Ending::Unknown;
        };
        self.steps_left = left;
        let (first, rest) = match expression {
            Expression::Let(variable, node, rest) => {
                let local = match node {
                    Node::Thunk(body) => Local::Thunk(body),
                    _ => Local::Evaluated(node.evaluation()),
                };
                self.locals.insert(*variable, local);
                self.built.push(node);
                (Ending::Returns, &**rest)
            }
            Expression::LetRec(_, rest) => (Ending::Returns, &**rest),
            Expression::Bind(variable, value, rest) => {
                self.locals
                    .insert(*variable, Local::Evaluated(self.result_of(value)));
                (self.expression(value, demands), &**rest)
            }
            Expression::Force(variable, evaluation, rest, site) => (
                self.force((*variable).into(), *evaluation, *site, demands),
                &**rest,
            ),
            Expression::Join(join) => {
                self.locals.insert(join.label, Local::Join(join));
                (Ending::Returns, &join.body)
            }
            Expression::Jump(label, arguments) => {
                let Some(&Local::Join(join)) = self.locals.get(label) else {
                    unreachable!("{label} is a label")
                };
                self.locals.extend(
                    join.parameters
                        .iter()
                        .zip(arguments)
                        .map(|(&it, &atom)| (it, Local::Alias(atom))),
                );
                (Ending::Returns, &join.definition)
            }
            Expression::Case(scrutinee, branches, _) => {
                let ending = self.force((*scrutinee).into(), Evaluation::Head, Site::NONE, demands);
                if ending != Ending::Returns {
                    return ending;
                }
                if !self.is_value(*scrutinee, demands)
                    || !self.catalogue.program.constructors.are_covered_by(branches)
                {
                    return Ending::Unknown;
                }
                let paths = branches.iter().map(|branch| {
                    let (mut demands, built) = (demands.clone(), self.built.len());
                    let ending = self.expression(&branch.body, &mut demands);
                    self.built.truncate(built);
                    Summary { demands, ending }
                });
                let met = paths.reduce(Summary::meet).expect("a case has a branch");
                *demands = met.demands;
                return met.ending;
            }
            Expression::Return(atom) => {
                return self.force(*atom, Evaluation::Head, Site::NONE, demands);
            }
            Expression::Call(callee, arguments) => return self.call(*callee, arguments, demands),
            Expression::Apply(function, _) => {
                let ending = self.expression(function, demands);
                return if ending == Ending::Recurs {
                    ending
                } else {
                    Ending::Unknown
                };
            }
            Expression::Primitive(Primitive::Arithmetic(_), _) => return Ending::Returns,
            Expression::Primitive(..) | Expression::Choose(_) | Expression::Fail(_) => {
                return Ending::Unknown;
            }
        };
        if first == Ending::Returns {
            self.expression(rest, demands)
        } else {
            first
        }
    }

    fn call(
        &mut self,
        callee: FunctionId,
        arguments: &[Atom],
        demands: &mut Vec<Demand>,
    ) -> Ending {
        let summary = if callee == self.id {
            &self.assumed
        } else {
            self.catalogue.summary(callee)
        }
        .clone();
        for demand in &summary.demands {
            let ending = self.force(
                arguments[demand.parameter],
                demand.evaluation,
                demand.site,
                demands,
            );
            if ending != Ending::Returns {
                return ending;
            }
        }
        summary.ending
    }
}
