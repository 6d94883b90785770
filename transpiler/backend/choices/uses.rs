//! What a function's caller can meet of its code: not what is never used, nor what a search encapsulates.
//!
//! ```text
//! a = allValues (f coin)     -- neither the choices of `f` nor that of `coin` come out
//! b = set1 f coin            -- `f` is called inside the set, but `coin` is evaluated outside
//! c = f coin                 -- both come out
//! ```
//!
//! So a value has one of three [uses](Use). They flow backwards, from a function's result to its nodes
//! and parameters, and on to the arguments of its callers.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{
    Atom, Expression, FunctionId, Node, Primitive, Program, Reference, Routine, visit_functions,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Use {
    /// Only a search evaluates it, if anything does.
    Hidden,
    /// It may be evaluated, but only a search calls the closures in it.
    Evaluated,
    Applied,
}

/// A function, with the use of its result.
pub type Call = (FunctionId, Use);

#[derive(Default)]
pub struct Summary {
    parameters: Vec<Use>,
    pub calls: Vec<Call>,
    /// A choice that it makes itself, or else a variable.
    pub choice: Option<Node>,
    /// Whether it starts a search.
    pub searches: bool,
}

pub struct Summaries(FxHashMap<Call, Summary>);

impl Index<Call> for Summaries {
    type Output = Summary;

    fn index(&self, call: Call) -> &Summary {
        &self.0[&call]
    }
}

impl Summaries {
    /// Of all that the goal leads to. Every parameter starts as hidden, and its use only grows.
    pub fn of(program: &Program) -> Self {
        let mut summaries = FxHashMap::<Call, Summary>::default();
        let mut callers = FxHashMap::<Call, FxHashSet<Call>>::default();
        let mut later = FxHashSet::from_iter([(program.goal, Use::Applied)]);
        while !later.is_empty() {
            for call in std::mem::take(&mut later) {
                let summary = Walk::summarise(program, &summaries, call);
                for &callee in &summary.calls {
                    let known = callers.entry(callee).or_default();
                    later.extend(known.is_empty().then_some(callee));
                    known.insert(call);
                }
                if summaries
                    .get(&call)
                    .is_none_or(|it| it.parameters != summary.parameters)
                {
                    later.extend(callers.get(&call).into_iter().flatten());
                }
                summaries.insert(call, summary);
            }
        }
        Self(summaries)
    }
}

struct Walk<'a> {
    program: &'a Program,
    known: &'a FxHashMap<Call, Summary>,
    variables: Vec<Use>,
    summary: Summary,
}

impl Walk<'_> {
    fn summarise(program: &Program, known: &FxHashMap<Call, Summary>, call: Call) -> Summary {
        let function = &program[call.0];
        let mut walk = Walk {
            program,
            known,
            variables: vec![Use::Hidden; function.variables.count()],
            summary: Summary::default(),
        };
        walk.expression(&function.body, call.1);
        let uses = function
            .parameters
            .iter()
            .map(|it| walk.variables[it.index()]);
        Summary {
            parameters: uses.collect(),
            ..walk.summary
        }
    }

    fn atom(&mut self, atom: Atom, usage: Use) {
        match atom {
            Atom::Variable(variable) => {
                let known = &mut self.variables[variable.index()];
                *known = usage.max(*known);
            }
            Atom::Constant(_) if usage == Use::Applied => {
                let (constant, seen) = (Expression::Return(atom), &mut FxHashSet::default());
                visit_functions(self.program, &constant, seen, |reference| {
                    if let Reference::Partial(function) = reference {
                        self.summary.calls.push((function, usage));
                    }
                });
            }
            Atom::Constant(_) => {}
        }
    }

    fn atoms(&mut self, atoms: &[Atom], usage: Use) {
        atoms.iter().for_each(|&it| self.atom(it, usage));
    }

    fn call(&mut self, call: Call, arguments: &[Atom]) {
        self.summary.calls.push(call);
        let uses = self.known.get(&call).map_or(&[][..], |it| &it.parameters);
        (arguments.iter().zip(uses)).for_each(|(&it, &usage)| self.atom(it, usage));
    }

    fn node(&mut self, node: &Node, usage: Use) {
        if usage == Use::Hidden {
            return;
        }
        if node.chooses() && !matches!(self.summary.choice, Some(Node::Choice(_))) {
            self.summary.choice = Some(node.clone());
        }
        match node {
            Node::Thunk(body) => self.expression(body, usage),
            Node::Partial(function, held) if usage == Use::Applied => {
                self.call((*function, usage), held);
            }
            _ => self.atoms(node.atoms(), usage),
        }
    }

    /// The expression is evaluated, and its result has that use.
    fn expression(&mut self, expression: &Expression, usage: Use) {
        match expression {
            Expression::Let(variable, node, rest) => {
                self.expression(rest, usage);
                self.node(node, self.variables[variable.index()]);
            }
            Expression::LetRec(bindings, rest) => {
                self.expression(rest, usage);
                bindings
                    .iter()
                    .for_each(|it| self.node(&it.1, Use::Applied));
            }
            Expression::Bind(variable, value, rest) => {
                self.expression(rest, usage);
                self.expression(value, self.variables[variable.index()].max(Use::Evaluated));
            }
            Expression::Force(variable, _, rest, _) => {
                self.atom((*variable).into(), Use::Evaluated);
                self.expression(rest, usage);
            }
            Expression::Case(scrutinee, branches, _) => {
                branches
                    .iter()
                    .for_each(|it| self.expression(&it.body, usage));
                let fields = branches.iter().flat_map(|it| &it.fields);
                let uses = fields.map(|it| self.variables[it.index()]);
                self.atom((*scrutinee).into(), uses.fold(Use::Evaluated, Use::max));
            }
            Expression::Return(atom) => self.atom(*atom, usage),
            Expression::Call(function, arguments) => self.call((*function, usage), arguments),
            Expression::Primitive(Primitive::Routine(routine), operands)
                if routine.starts_search() =>
            {
                self.summary.searches = true;
                if *routine == Routine::SetValues {
                    self.atoms(operands, Use::Evaluated);
                }
            }
            _ => {
                expression.atoms(|&it| self.atom(it, Use::Applied));
                expression.children(|it| self.expression(it, Use::Applied));
            }
        }
    }
}
