//! Lets a function that returns records inside a record return all their fields in one tuple.
//!
//! ```text
//! move v0 = ...                               move.flat v0 = ...
//!   let v3 = Vector v1 v2          becomes      let v5 = _Fields3 v1 v2 v0
//!   let v4 = Body v3 v0                         v5
//!   v4
//! ```
//!
//! A caller builds the records again, which its own cases then cancel. The tuple is one that the
//! function can [lend](crate::plan), so nothing is left in the heap. [`values`](super::values) has shown
//! that the inner records are evaluated in every result.

use std::collections::BTreeMap;
use std::mem::take;

use super::unpack::built_in;
use super::values::Findings;
use crate::abi;
use crate::ir::{
    self, Constructor, ConstructorId, Constructors, Expression, Function, FunctionId, Node, Origin,
    Part, Program, Role, Variable, Variables,
};

struct Flattening {
    worker: FunctionId,
    outer: ConstructorId,
    /// For each field that is a record, its constructor and the number of its fields.
    inner: Vec<Option<(ConstructorId, usize)>>,
    tuple: ConstructorId,
}

/// Variables for the parts of a result.
struct Parts {
    /// The inner records come first, and the outer one last.
    records: Vec<(Variable, ConstructorId, Vec<Variable>)>,
    /// The fields of the tuple.
    leaves: Vec<Variable>,
}

impl Flattening {
    fn parts(&self, whole: Variable, variables: &mut Variables) -> Parts {
        let fields = variables.several(self.inner.len());
        let (mut records, mut leaves) = (Vec::new(), Vec::new());
        for (&field, inner) in fields.iter().zip(&self.inner) {
            let Some((id, arity)) = *inner else {
                leaves.push(field);
                continue;
            };
            let own = variables.several(arity);
            leaves.extend(&own);
            records.push((field, id, own));
        }
        records.push((whole, self.outer, fields));
        Parts { records, leaves }
    }

    /// From code that gives the records to code that gives the tuple.
    fn flatten(&self, code: Expression, variables: &mut Variables) -> Expression {
        let (whole, tuple) = (variables.fresh(), variables.fresh());
        let Parts { records, leaves } = self.parts(whole, variables);
        let node = Node::Constructor(self.tuple, ir::atoms(&leaves));
        let mut body = Expression::Let(tuple, node, Expression::Return(tuple.into()).into());
        for (record, id, fields) in records {
            body = Expression::on_record(record, id, fields, body);
        }
        Expression::bind(whole, code, body)
    }

    /// Replaces a call of the function by one of its worker.
    fn redirect(&self, call: &mut Expression, variables: &mut Variables) {
        let Expression::Call(_, arguments) = take(call) else {
            unreachable!("it is a call")
        };
        let (whole, tuple) = (variables.fresh(), variables.fresh());
        let Parts { records, leaves } = self.parts(whole, variables);
        let node = |(record, id, fields): (_, _, Vec<_>)| {
            (record, Node::Constructor(id, ir::atoms(&fields)))
        };
        let built = Expression::lets(
            records.into_iter().map(node).collect(),
            Expression::Return(whole.into()),
        );
        let rest = Expression::on_record(tuple, self.tuple, leaves, built);
        *call = Expression::bind(tuple, Expression::Call(self.worker, arguments), rest);
    }

    fn make_worker(&self, id: FunctionId, mut function: Function) -> Function {
        function
            .body
            .endings(&|_| false, &mut |ending| match ending {
                Expression::Call(callee, _) if *callee == id => *callee = self.worker,
                _ if ending.raises() => {}
                _ => *ending = self.flatten(take(ending), &mut function.variables),
            });
        Function {
            name: format!("{}.flat", function.name).into(),
            origin: function.origin.part(Part::FlatResult),
            ..function
        }
    }
}

fn tuple_of(arity: usize, constructors: &mut Constructors) -> ConstructorId {
    // No Curry program can name this module.
    const MODULE: &str = "_Results";
    let name = format!("_Fields{arity}");
    let known = constructors
        .iter()
        .find(|(_, it)| &*it.module == MODULE && *it.name == name);
    known.map(|it| it.0).unwrap_or_else(|| {
        let symbol = constructors.next_symbol();
        constructors.push(Constructor {
            module: MODULE.into(),
            origin: Origin::of_source(MODULE, &name, false, false),
            name: name.into(),
            arity,
            siblings: symbol..symbol + 1,
        })
    })
}

/// For each field of the result, whether the function builds it anew somewhere. There is no answer if it
/// ends in a call of another function, which would no longer be a tail call.
fn new_fields(id: FunctionId, function: &mut Function, arity: usize) -> Option<Vec<bool>> {
    let (built, mut are_new, mut calls_on) = (built_in(&function.body), vec![false; arity], false);
    let is_new =
        |it: &Expression| matches!(it, Expression::Let(result, _, rest) if rest.returns(*result));
    function.body.endings(&is_new, &mut |ending| match ending {
        Expression::Let(_, Node::Constructor(_, fields), _) => {
            for (is_new, field) in are_new.iter_mut().zip(fields) {
                *is_new |= field.variable().is_some_and(|it| built.contains(&it));
            }
        }
        Expression::Call(callee, _) => calls_on |= *callee != id,
        _ => {}
    });
    (!calls_on).then_some(are_new)
}

/// By function: whether some caller waits for its result, and each that does only matches it.
fn find_matched(program: &Program, findings: &[Findings]) -> BTreeMap<FunctionId, bool> {
    let mut matched = BTreeMap::new();
    for function in &program.functions {
        function.body.walk(&mut |expression| {
            if let Expression::Bind(result, value, rest) = expression
                && let Expression::Call(callee, _) = **value
                && findings[callee.0 as usize].result.is_some()
            {
                *matched.entry(callee).or_insert(true) &=
                    !function.is_cold && rest.only_matches(*result);
            }
        });
    }
    matched
}

/// Returns the functions that it changed or made, which must then be simplified.
pub fn flatten_results(program: &mut Program, findings: &[Findings]) -> Vec<FunctionId> {
    let (mut flattenings, mut changed) = (BTreeMap::new(), Vec::new());
    for (id, _) in find_matched(program, findings)
        .into_iter()
        .filter(|it| it.1)
    {
        let (outer, fields) = findings[id.0 as usize]
            .result
            .clone()
            .expect("it was looked at");
        let may_change = program[id].role == Role::Plain && !program[id].is_cold;
        let Some(are_new) = new_fields(id, &mut program[id], fields.len()).filter(|_| may_change)
        else {
            continue;
        };
        let inner = Vec::from_iter(fields.into_iter().zip(are_new).map(|(record, is_new)| {
            record
                .filter(|_| is_new)
                .map(|it| (it, program.constructors[it].arity))
        }));
        let arity: usize = inner.iter().map(|it| it.map_or(1, |it| it.1)).sum();
        if inner.iter().all(Option::is_none) || arity > abi::SP_MAX_LOAN as usize {
            continue;
        }
        let flattening = Flattening {
            worker: FunctionId(program.functions.len() as u32),
            outer,
            inner,
            tuple: tuple_of(arity, &mut program.constructors),
        };
        program.add(flattening.make_worker(id, program[id].clone()));
        let wrapper = &mut program[id];
        let arguments = ir::atoms(&wrapper.parameters);
        let mut call = Expression::Call(id, arguments.clone());
        flattening.redirect(&mut call, &mut wrapper.variables);
        wrapper.body = Expression::after_demands(&wrapper.demands, &arguments, call);
        changed.extend([id, flattening.worker]);
        flattenings.insert(id, flattening);
    }
    for (id, function) in program.ids().zip(&mut program.functions) {
        function.body.walk_mut(&mut |expression| {
            if let Expression::Bind(_, value, _) = expression
                && let Expression::Call(callee, _) = **value
                && let Some(flattening) = flattenings.get(&callee)
            {
                flattening.redirect(value, &mut function.variables);
                changed.push(id);
            }
        });
    }
    changed
}
