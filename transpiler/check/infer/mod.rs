//! Infers and checks types, and finds the dictionary for each class constraint.
//!
//! This is Hindley and Milner's inference, with classes as in Jones, "Typing Haskell in Haskell"
//! (1999). Each expression is checked against the type that is expected of it, which comes with its
//! [`Reason`]. A use of an overloaded name *wants* constraints. Those wait until the enclosing binding
//! has been checked, and are then
//!
//! - solved, by an instance or by what a signature *gives* (`solver.rs`),
//! - made the context of the binding's type, or defaulted (`generalise.rs`), or
//! - left to the surroundings, if they are about those.

mod bindings;
mod expressions;
mod generalise;
mod patterns;
mod solver;
mod store;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::Text;
use store::{INVALID, Shape, Store, Term};

use crate::checker::Checker;
use crate::fault::{Demand, Problem, Reason, TypeProblem};
use crate::tree::{LocalId, Module, Node, Signature};
use crate::types::{Constraint, Global, MAX_TYPE_SIZE, Scheme, Type, occurrences};
use crate::typing::{Dictionaries, Dictionary, Evidence, Typing};

struct Inference<'a> {
    checker: &'a mut Checker,
    store: Store,
    level: u32,
    /// The type of each node, and its place.
    nodes: Vec<(Term, Span)>,
    locals: Vec<Slot>,
    /// The module's functions that have no signature.
    globals: FxHashMap<Global, Slot>,
    dictionaries: Dictionaries,
    /// Innermost last. Their variables are terms.
    wanted: Vec<Wanted>,
    given: Vec<(Constraint, Dictionary)>,
    /// For each group of bindings that is being inferred, the uses of its functions within it.
    recursive_uses: Vec<Vec<Node>>,
    defaults: Vec<Type>,
}

/// What is known of a variable's or a function's type.
#[derive(Clone)]
enum Slot {
    /// Its binding has not been reached.
    Empty,
    Plain(Term),
    /// It is being inferred, in the group at this position of `recursive_uses`.
    Recursive(Term, usize),
    Generic(Term, Rc<[Constraint]>),
    Declared(Arc<Signature>),
}

struct Wanted {
    constraint: Constraint,
    dictionary: Dictionary,
    span: Span,
    demand: Demand,
}

pub fn infer(checker: &mut Checker, module: &Module) -> Typing {
    let mut inference = Inference {
        store: Store::new(),
        level: 0,
        nodes: vec![(INVALID, Span::default()); checker.numbering.nodes as usize],
        locals: vec![Slot::Empty; checker.numbering.locals.len()],
        globals: FxHashMap::default(),
        dictionaries: Dictionaries::default(),
        wanted: Vec::new(),
        given: Vec::new(),
        recursive_uses: Vec::new(),
        defaults: vec![Type::of(Builtin::Int), Type::of(Builtin::Float)],
        checker,
    };
    inference.module(module);
    inference.finish()
}

impl Inference<'_> {
    fn fresh(&mut self) -> Term {
        self.store.add(Shape::Unknown { level: self.level })
    }

    fn record(&mut self, node: Node, span: Span, term: Term) {
        self.nodes[node.0 as usize] = (term, span);
    }

    fn report(&mut self, span: Span, problem: TypeProblem) {
        self.store.is_tainted = true;
        let name = |index| Some((index, self.store.names.get(&Term(index))?.clone()));
        let names = occurrences(problem.types())
            .into_iter()
            .filter_map(name)
            .collect();
        self.checker
            .report(span, Problem::Type(Box::new(problem), names));
    }

    fn expect(&mut self, span: Span, found: Term, expected: Term, reason: Reason) {
        if let Err(clash) = self.store.unify(expected, found) {
            let (expected, found) = (self.store.export(expected), self.store.export(found));
            self.report(
                span,
                TypeProblem::Mismatch {
                    expected,
                    found,
                    reason,
                    clash,
                },
            );
        }
    }

    /// The parameter and the result, unless it cannot be a function.
    fn split_function(&mut self, whole: Term) -> Option<(Term, Term)> {
        self.store.as_function(whole).or_else(|| {
            if self.store.find(whole).0 == INVALID {
                return Some((INVALID, INVALID));
            }
            let (parameter, result) = (self.fresh(), self.fresh());
            let function = self.store.function(&[parameter], result);
            self.store
                .unify(whole, function)
                .ok()
                .map(|()| (parameter, result))
        })
    }

    fn new_dictionaries(
        &mut self,
        evidence: impl IntoIterator<Item = Evidence>,
    ) -> Range<Dictionary> {
        let all = &mut self.dictionaries.evidence;
        let start = all.len() as Dictionary;
        all.extend(evidence);
        start..all.len() as Dictionary
    }

    fn want(
        &mut self,
        constraints: Vec<Constraint>,
        span: Span,
        demand: Demand,
    ) -> Range<Dictionary> {
        let dictionaries = self.new_dictionaries(constraints.iter().map(|_| Evidence::Missing));
        let wanted = |(constraint, dictionary)| Wanted {
            constraint,
            dictionary,
            span,
            demand,
        };
        self.wanted.extend(
            constraints
                .into_iter()
                .zip(dictionaries.clone())
                .map(wanted),
        );
        dictionaries
    }

    /// Adds to the node's arguments. All of one node's are wanted in a row.
    fn want_for(&mut self, node: Node, constraints: Vec<Constraint>, span: Span, demand: Demand) {
        if !constraints.is_empty() {
            let new = self.want(constraints, span, demand);
            self.dictionaries
                .arguments
                .entry(node)
                .or_insert(new.clone())
                .end = new.end;
        }
    }

    fn want_class(&mut self, node: Node, class: Builtin, of: Term, span: Span, demand: Demand) {
        self.want_for(
            node,
            vec![Constraint::new(Global::of(class), [of.into()])],
            span,
            demand,
        );
    }

    /// With these terms for its variables.
    fn specialise(&mut self, scheme: &Scheme, terms: &[Term]) -> (Term, Vec<Constraint>) {
        let body = self
            .store
            .import(&scheme.body, &|index| terms[index as usize]);
        if scheme.context.is_empty() || body == INVALID {
            return (body, Vec::new());
        }
        let values = Vec::from_iter(terms.iter().map(|&it| it.into()));
        (
            body,
            scheme
                .context
                .iter()
                .map(|it| it.substitute(&values))
                .collect(),
        )
    }

    fn instantiate(&mut self, scheme: &Scheme) -> (Term, Vec<Constraint>) {
        let terms = Vec::from_iter(scheme.variables.iter().map(|_| self.fresh()));
        self.specialise(scheme, &terms)
    }

    fn rigid_variables(&mut self, names: &[Option<Text>]) -> Vec<Term> {
        let rigid = |name: &Option<Text>| {
            let term = self.store.add(Shape::Rigid { level: self.level });
            self.store
                .names
                .insert(term, name.clone().unwrap_or_else(|| "_".into()));
            term
        };
        names.iter().map(rigid).collect()
    }

    fn finish(mut self) -> Typing {
        let mut dictionaries = std::mem::take(&mut self.dictionaries);
        for evidence in &mut dictionaries.evidence {
            if let Evidence::Parameter(constraint) = evidence {
                *constraint = self.store.refreshed(constraint);
            }
        }
        let mut contexts = FxHashMap::default();
        for (id, slot) in (0..).map(LocalId).zip(&self.locals) {
            if let Slot::Generic(_, context) = slot
                && !context.is_empty()
            {
                contexts.insert(
                    id,
                    context.iter().map(|it| self.store.refreshed(it)).collect(),
                );
            }
        }
        let names = self.store.names.iter();
        let variable_names = names.map(|it| (it.0.0, it.1.clone())).collect();
        let (mut export, mut too_large) = (self.store.exporter(), None);
        let mut of_node = |&(term, span): &(Term, Span)| {
            let (whole, size) = export(term);
            too_large = too_large.or((size > MAX_TYPE_SIZE).then_some(span));
            whole
        };
        let nodes = self.nodes.iter().map(&mut of_node).collect();
        let of_local = |slot: &Slot| match slot {
            Slot::Plain(term) | Slot::Generic(term, _) => export(*term).0,
            _ => Type::Invalid,
        };
        let locals = self.locals.iter().map(of_local).collect();
        if let Some(span) = too_large.filter(|_| self.checker.faults.count() == 0) {
            self.checker.report_types(span, TypeProblem::TooLarge, &[]);
        }
        Typing {
            nodes,
            locals,
            dictionaries,
            contexts,
            variable_names,
        }
    }
}
