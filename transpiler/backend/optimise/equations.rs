//! Compiles `=:=` against a term that is written out, as a Prolog compiler does a clause's head.
//!
//! A variable is *fresh* at its first occurrence. Nothing can hold it yet, so it needs neither a node
//! nor an occurs check, and is just a name for the other side. A constructor becomes a case on a
//! value. Against a variable the term is built, and only its other leaves get an occurs check:
//!
//! ```text
//! let v1 = free                   if %isvalue v0 then case v0
//! let v2 = S v1         into        S v3 -> if %isnormal v0 then (the rest, with v3 for v1)
//! %unify v0 v2                    else (as before, with %unifynew)
//! ```
//!
//! A side that is a call is evaluated in place, and then treated as any other.
//!
//! The equations between fields are concurrent, and evaluate both sides in full. The compiled ones
//! do neither, so they run only where all is in normal form already and that cannot be told.

use std::mem::take;

use crate::ir;
use crate::ir::{
    Atom, Constant, Constants, ConstructorId, Evaluation, Expression, Function, Join, Node,
    Pattern, Primitive, Routine, Site, Variable, Variables,
};

/// The most nodes before an equation that are looked at.
const LONGEST_RUN: usize = 24;

type Bindings = Vec<(Variable, Node)>;

enum Term {
    Fresh(Variable),
    /// A constant without fields.
    Atomic(Pattern),
    Constructor(ConstructorId, Vec<Term>),
    Other(Atom),
}

impl Term {
    fn leaves<'t>(&'t self, found: &mut Vec<&'t Term>) {
        match self {
            Self::Constructor(_, fields) => fields.iter().for_each(|it| it.leaves(found)),
            leaf => found.push(leaf),
        }
    }
}

/// The variables among the leaves that are not fresh.
fn others(leaves: &[&Term]) -> impl Iterator<Item = Variable> {
    leaves.iter().filter_map(|it| match it {
        Term::Other(atom) => atom.variable(),
        _ => None,
    })
}

struct Compiler<'a> {
    constants: &'a mut Constants,
    variables: Variables,
    use_counts: Vec<u32>,
    changed: bool,
}

/// Returns whether it changed the function, which must then be simplified.
pub fn compile(function: &mut Function, constants: &mut Constants) -> bool {
    let mut compiler = Compiler {
        constants,
        variables: function.variables,
        use_counts: function.use_counts(),
        changed: false,
    };
    compiler.expression(&mut function.body);
    function.variables = compiler.variables;
    compiler.changed
}

fn routine(routine: Routine, operands: &[Atom]) -> Expression {
    Expression::Primitive(Primitive::Routine(routine), operands.to_vec())
}

fn sides(expression: &Expression) -> Option<[Atom; 2]> {
    match expression {
        Expression::Bind(_, value, _) => sides(value),
        Expression::Primitive(Primitive::Routine(Routine::Unify), it) => Some([it[0], it[1]]),
        _ => None,
    }
}

fn node_of(run: &Bindings, atom: Atom) -> Option<&Node> {
    let found = run.iter().find(|(bound, _)| atom == (*bound).into());
    found.map(|(_, node)| node)
}

/// An equation starts by evaluating its sides, the left one first. Where that is said, a side that is
/// a call needs no thunk. Returns whether there was such a side.
fn force_calls(
    run: &Bindings,
    sides: [Atom; 2],
    is_compiled: bool,
    equation: &mut Expression,
) -> bool {
    let is_call = |side: &Atom| matches!(node_of(run, *side), Some(Node::Thunk(_)));
    let Some(last) = sides.iter().rposition(is_call) else {
        return false;
    };
    // The known side of a compiled equation needs no evaluation, and may have no node any more.
    let forced = sides[..=last]
        .iter()
        .filter(|it| !is_compiled || is_call(it));
    for side in forced.rev().filter_map(|it| it.variable()) {
        *equation = Expression::force(side, Evaluation::Head, take(equation));
    }
    true
}

fn case(
    scrutinee: Variable,
    pattern: Pattern,
    fields: Vec<Variable>,
    body: Expression,
) -> Expression {
    Expression::expect(scrutinee, pattern, fields, body, Site::UNIFY)
}

fn join(
    label: Variable,
    parameters: Vec<Variable>,
    definition: Expression,
    body: Expression,
) -> Expression {
    Expression::Join(Box::new(Join {
        label,
        parameters,
        definition,
        body,
    }))
}

impl Compiler<'_> {
    fn expression(&mut self, expression: &mut Expression) {
        let mut run = expression.take_lets();
        for body in run.iter_mut().filter_map(|(_, node)| node.body_mut()) {
            self.expression(body);
        }
        match expression {
            Expression::Bind(_, _, rest) => self.expression(rest),
            _ => expression.children_mut(|child| self.expression(child)),
        }
        let mut near = run.split_off(run.len().saturating_sub(LONGEST_RUN));
        if let Some([left, right]) = sides(expression) {
            let is_compiled = self.equation(&mut near, right, left, expression)
                || self.equation(&mut near, left, right, expression);
            self.changed |=
                is_compiled | force_calls(&near, [left, right], is_compiled, expression);
        }
        run.append(&mut near);
        *expression = Expression::lets(run, take(expression));
    }

    /// What an atom is, given the nodes that are built just before the equation between the sides.
    fn term(&self, atom: Atom, run: &Bindings, sides: [Atom; 2], own: &mut Vec<Variable>) -> Term {
        let variable = match atom {
            Atom::Variable(variable) => variable,
            Atom::Constant(id) => {
                return match &self.constants[id] {
                    Constant::Int(_) | Constant::Char(_) => Term::Atomic(Pattern::Literal(id)),
                    Constant::Constructor(constructor, fields) if fields.is_empty() => {
                        Term::Atomic(Pattern::Constructor(*constructor))
                    }
                    _ => Term::Other(atom),
                };
            }
        };
        let in_nodes = run.iter().map(|(_, node)| node.count_uses(variable));
        let occurrences = in_nodes.sum::<usize>() + sides.iter().filter(|&&it| it == atom).count();
        match node_of(run, atom) {
            Some(Node::Free) if occurrences == 1 => {
                own.push(variable);
                Term::Fresh(variable)
            }
            Some(Node::Constructor(id, fields)) if self.use_counts[variable.index()] == 1 => {
                own.push(variable);
                let fields = fields.iter().map(|&it| self.term(it, run, sides, own));
                Term::Constructor(*id, fields.collect())
            }
            _ => Term::Other(atom),
        }
    }

    /// Takes what follows out of an equation, which is then True.
    fn take_rest(&mut self, equation: &mut Expression) -> Expression {
        let truth = Expression::Return(self.constants.nullary(ConstructorId::TRUE).into());
        match equation {
            Expression::Bind(result, _, rest) => {
                Expression::lets(vec![(*result, Node::thunk(truth))], take(rest))
            }
            _ => truth,
        }
    }

    /// Compiles the equation against the side `known`, if that pays, and takes its nodes from the run.
    fn equation(
        &mut self,
        run: &mut Bindings,
        known: Atom,
        other: Atom,
        equation: &mut Expression,
    ) -> bool {
        let (mut own, mut leaves) = (Vec::new(), Vec::new());
        let term = self.term(known, run, [known, other], &mut own);
        term.leaves(&mut leaves);
        let has_fresh = leaves.iter().any(|it| matches!(it, Term::Fresh(_)));
        let is_built = node_of(run, other).is_some_and(|it| !matches!(it, Node::Thunk(_)));
        let operands = [other, known]
            .into_iter()
            .chain(others(&leaves).map(Atom::from));
        let general = routine(Routine::UnifyNew, &Vec::from_iter(operands));
        let mut take_own = || Bindings::from_iter(run.extract_if(.., |(it, _)| own.contains(it)));
        *equation = match (&term, other.variable().filter(|_| !is_built)) {
            (&Term::Fresh(fresh), _) => {
                take_own();
                Expression::bind(
                    fresh,
                    routine(Routine::Normalise, &[other]),
                    self.take_rest(equation),
                )
            }
            (&Term::Atomic(pattern), Some(scrutinee)) => {
                case(scrutinee, pattern, Vec::new(), self.take_rest(equation))
            }
            (Term::Constructor(id, fields), Some(scrutinee)) if has_fresh => {
                let rest = self.take_rest(equation);
                let parts = Parts {
                    nodes: take_own(),
                    general,
                    rest,
                };
                self.match_or_bind(scrutinee, *id, fields, &leaves, parts)
            }
            (Term::Constructor(..), Some(_)) => {
                Expression::bind(self.variables.fresh(), general, self.take_rest(equation))
            }
            _ => return false,
        };
        true
    }

    fn guarded(
        &mut self,
        test: Routine,
        atom: Atom,
        otherwise: Variable,
        body: Expression,
    ) -> Expression {
        let (holds, fallback) = (
            self.variables.fresh(),
            Expression::Jump(otherwise, Vec::new()),
        );
        Expression::bind(
            holds,
            routine(test, &[atom]),
            Expression::on_truth(holds, [body, fallback]),
        )
    }

    /// The equations between the terms and the fields, and then `rest`. A fresh variable names its field.
    fn fields(&mut self, terms: &[Term], rest: Expression) -> (Vec<Variable>, Expression) {
        let (mut names, mut body) = (Vec::new(), rest);
        for term in terms.iter().rev() {
            let name = match term {
                Term::Fresh(fresh) => *fresh,
                _ => self.variables.fresh(),
            };
            body = match term {
                Term::Fresh(_) => body,
                Term::Atomic(pattern) => case(name, *pattern, Vec::new(), body),
                Term::Constructor(id, inner) => {
                    let (fields, body) = self.fields(inner, body);
                    case(name, Pattern::Constructor(*id), fields, body)
                }
                Term::Other(atom) => {
                    let equation = routine(Routine::Unify, &[name.into(), *atom]);
                    Expression::bind(self.variables.fresh(), equation, body)
                }
            };
            names.insert(0, name);
        }
        (names, body)
    }

    fn match_or_bind(
        &mut self,
        scrutinee: Variable,
        id: ConstructorId,
        terms: &[Term],
        leaves: &[&Term],
        parts: Parts,
    ) -> Expression {
        let fresh = Vec::from_iter(leaves.iter().filter_map(|it| match it {
            Term::Fresh(variable) => Some(*variable),
            _ => None,
        }));
        let (done, fallback) = (self.variables.fresh(), self.variables.fresh());
        let finish = Expression::Jump(done, ir::atoms(&fresh));

        let (fields, mut body) = self.fields(terms, finish.clone());
        for normal in others(leaves).chain([scrutinee]) {
            body = self.guarded(Routine::IsNormal, normal.into(), fallback, body);
        }
        let mut compiled = case(scrutinee, Pattern::Constructor(id), fields, body);
        // The general case binds a variable: it evaluates the term first, and keeps new variables loose.
        compiled = self.guarded(Routine::IsValue, scrutinee.into(), fallback, compiled);
        let general = Expression::bind(self.variables.fresh(), parts.general, finish);
        let mut general = Expression::lets(parts.nodes, general);
        for copy in [&mut compiled, &mut general] {
            let names = self.variables.several(fresh.len());
            copy.rename(&mut |old| {
                fresh
                    .iter()
                    .position(|&it| it == old)
                    .map_or(old, |it| names[it])
            });
        }
        join(
            done,
            fresh,
            parts.rest,
            join(fallback, Vec::new(), general, compiled),
        )
    }
}

/// An equation as it was written.
struct Parts {
    /// Those of its known side.
    nodes: Bindings,
    general: Expression,
    rest: Expression,
}
