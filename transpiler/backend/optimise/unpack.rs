//! Passes the fields of a record in its place: worker and wrapper (Gill and Hutton, 2009).
//!
//! ```text
//! walk v0 v1 =                            walk v0 v1 =
//!   force! v1                               force! v1
//!   case v1 of (,) v2 v3 ->     becomes     case v1 of (,) v2 v3 -> walk.fields v0 v2 v3
//!     ...
//!     let v5 = (,) v3 v4                  walk.fields v0 v2 v3 =
//!     walk v6 v5                            ...
//!                                           walk.fields v6 v3 v4
//! ```
//!
//! A *record* is a value of a type with one constructor. The function must demand it as a value, so
//! the wrapper's case evaluates nothing, narrows nothing and cannot fail. The fields stay as lazy as
//! they were. A record inside a record is unpacked by the next run of the pass.

use std::collections::BTreeMap;
use std::mem::take;

use rustc_hash::FxHashSet;

use crate::ir::{
    self, Atom, ConstructorId, Demand, Evaluation, Expression, Features, Function, FunctionId,
    Node, Part, Pattern, Program, Role, Variable, Variables,
};

/// Further arguments would only go from the heap to the stack, and into every continuation.
const MOST_PARAMETERS: usize = 14;

/// A function, and the number of one of its parameters.
type Place = (FunctionId, usize);

struct Candidate {
    constructor: ConstructorId,
    /// Where the function passes the record on as it is. It must be unpacked there too.
    passed_to: Vec<Place>,
}

/// The variables that the code binds to new constructors.
pub fn built_in(code: &Expression) -> FxHashSet<Variable> {
    let mut built = FxHashSet::default();
    code.walk(&mut |it| {
        if let Expression::Let(variable, Node::Constructor(..), _) = it {
            built.insert(*variable);
        }
    });
    built
}

fn returns_new_record(program: &Program, function: &Function) -> bool {
    function.body.any(|it| {
        matches!(it, Expression::Let(result, Node::Constructor(id, _), rest)
            if rest.returns(*result) && program.constructors.is_record(*id))
    })
}

/// The places that some call gives a record which has only just been made.
fn given_new_records(program: &Program) -> FxHashSet<Place> {
    let functions = program.functions.iter();
    let builders = Vec::from_iter(functions.map(|it| returns_new_record(program, it)));
    let mut places = FxHashSet::default();
    for function in program.functions.iter().filter(|it| !it.is_cold) {
        let mut new = built_in(&function.body);
        function.body.walk(&mut |expression| match expression {
            Expression::Bind(result, value, _) if let Expression::Call(callee, _) = **value => {
                new.extend(builders[callee.0 as usize].then_some(*result))
            }
            Expression::Call(callee, arguments) => {
                let is_new =
                    |&it: &usize| arguments[it].variable().is_some_and(|it| new.contains(&it));
                places.extend((0..arguments.len()).filter(is_new).map(|it| (*callee, it)));
            }
            _ => {}
        });
    }
    places
}

/// Looks for the uses of a parameter for which the worker would have to build the record again.
struct Uses {
    id: FunctionId,
    record: Variable,
    /// Whether it may be built again as the result, or anywhere on the way out of a loop.
    may_return: bool,
    is_loop: bool,
    passed_to: Vec<Place>,
    is_rebuilt: bool,
}

impl Uses {
    fn expression(&mut self, expression: &Expression) {
        let goes_on =
            |it: &Expression| it.calls(self.id) || it.any(|it| matches!(it, Expression::Jump(..)));
        match expression {
            Expression::Case(_, branches, _) if self.is_loop => {
                let rounds = Vec::from_iter(branches.iter().filter(|it| goes_on(&it.body)));
                return rounds.iter().for_each(|it| self.expression(&it.body));
            }
            Expression::Call(callee, arguments) => {
                let places = (0..arguments.len()).filter(|&it| arguments[it] == self.record.into());
                self.passed_to.extend(places.map(|it| (*callee, it)));
            }
            Expression::Return(_) if self.may_return => {}
            _ => expression.atoms(|&it| self.is_rebuilt |= it == self.record.into()),
        }
        expression.children(|child| self.expression(child));
    }
}

fn candidate(program: &Program, (id, index): Place, is_given_new: bool) -> Option<Candidate> {
    let function = &program[id];
    let (record, mut constructor) = (function.parameters[index], None);
    function.body.walk(&mut |it| {
        if let Expression::Case(scrutinee, branches, _) = it
            && *scrutinee == record
            && let Pattern::Constructor(matched) = branches[0].pattern
        {
            constructor = Some(matched);
        }
    });
    let constructor = constructor.filter(|&it| program.constructors.is_record(it))?;
    let mut uses = Uses {
        id,
        record,
        may_return: returns_new_record(program, function),
        is_loop: is_given_new && function.body.tail_calls(id) > 0,
        passed_to: Vec::new(),
        is_rebuilt: false,
    };
    uses.expression(&function.body);
    (!uses.is_rebuilt).then_some(Candidate {
        constructor,
        passed_to: uses.passed_to,
    })
}

/// The parameters to unpack: those that spare some call a record, and cost none.
fn choose(program: &Program) -> BTreeMap<Place, ConstructorId> {
    let (given_new, features) = (given_new_records(program), Features::of(program));
    let mut candidates = BTreeMap::new();
    for (id, function) in program.ids().zip(&program.functions) {
        if function.is_cold || function.role != Role::Plain {
            continue;
        }
        let mut arity = function.arity();
        for demand in &function.demands {
            let place = (id, demand.parameter);
            if (demand.evaluation == Evaluation::Value || !features.free_variables)
                && let Some(found) = candidate(program, place, given_new.contains(&place))
                && let wider = arity + program.constructors[found.constructor].arity - 1
                && wider <= MOST_PARAMETERS
            {
                arity = wider;
                candidates.insert(place, found);
            }
        }
    }
    loop {
        let places = FxHashSet::from_iter(candidates.keys().copied());
        candidates.retain(|_, it| it.passed_to.iter().all(|to| places.contains(to)));
        if candidates.len() == places.len() {
            break;
        }
    }
    let (mut chosen, mut later) = (BTreeMap::new(), Vec::from_iter(given_new));
    while let Some(place) = later.pop() {
        if let Some(found) = candidates.remove(&place) {
            chosen.insert(place, found.constructor);
            later.extend(found.passed_to);
        }
    }
    chosen
}

struct Split {
    worker: FunctionId,
    /// For each parameter that is unpacked, its constructor and the number of its fields.
    records: Vec<Option<(ConstructorId, usize)>>,
    /// The wrapper's.
    demands: Vec<Demand>,
}

impl Split {
    fn make_worker(&self, mut function: Function) -> Function {
        let (old, mut rebuilt) = (take(&mut function.parameters), Vec::new());
        for (&parameter, record) in old.iter().zip(&self.records) {
            let Some((constructor, arity)) = *record else {
                function.parameters.push(parameter);
                continue;
            };
            let fields = function.variables.several(arity);
            rebuilt.push((
                parameter,
                Node::Constructor(constructor, ir::atoms(&fields)),
            ));
            function.parameters.extend(fields);
        }
        let renumbered = |demand: &Demand| {
            let mut parameters = function.parameters.iter();
            Some(Demand {
                parameter: parameters.position(|&it| it == old[demand.parameter])?,
                ..*demand
            })
        };
        Function {
            name: format!("{}.fields", function.name.trim_end_matches(".fields")).into(),
            origin: function.origin.part(Part::Worker),
            demands: self.demands.iter().filter_map(renumbered).collect(),
            body: Expression::lets(rebuilt, function.body),
            ..function
        }
    }

    /// What the wrapper does with these arguments.
    fn call_worker(&self, arguments: &[Atom], variables: &mut Variables) -> Expression {
        let (mut passed, mut matched) = (Vec::new(), Vec::new());
        for (&argument, record) in arguments.iter().zip(&self.records) {
            let Some((constructor, arity)) = *record else {
                passed.push(argument);
                continue;
            };
            let fields = variables.several(arity);
            passed.extend(ir::atoms(&fields));
            matched.push((argument, constructor, fields));
        }
        let mut body = Expression::Call(self.worker, passed);
        for (argument, constructor, fields) in matched {
            let record = variables.fresh();
            let case = Expression::on_record(record, constructor, fields, body);
            body = Expression::bind(record, Expression::Return(argument), case);
        }
        Expression::after_demands(&self.demands, arguments, body)
    }

    fn has_fields_at_hand(&self, arguments: &[Atom], built: &FxHashSet<Variable>) -> bool {
        let records = arguments
            .iter()
            .zip(&self.records)
            .filter(|it| it.1.is_some());
        records
            .filter_map(|it| it.0.variable())
            .all(|it| built.contains(&it))
    }
}

/// Puts the wrappers in place of their calls.
struct Caller<'a> {
    splits: &'a BTreeMap<FunctionId, Split>,
    built: FxHashSet<Variable>,
    variables: &'a mut Variables,
    changed: bool,
}

impl Caller<'_> {
    /// A thunk that only calls needs no code of its own, so it keeps a call that would need a case.
    fn expression(&mut self, expression: &mut Expression, is_whole_thunk: bool) {
        match expression {
            Expression::Call(callee, arguments) => {
                if let Some(split) = self.splits.get(callee)
                    && (!is_whole_thunk || split.has_fields_at_hand(arguments, &self.built))
                {
                    *expression = split.call_worker(arguments, self.variables);
                    self.changed = true;
                }
            }
            Expression::Force(_, _, rest, _) => self.expression(rest, is_whole_thunk),
            Expression::Let(_, Node::Thunk(code), rest) => {
                self.expression(code, true);
                self.expression(rest, false);
            }
            _ => expression.children_mut(|child| self.expression(child, false)),
        }
    }
}

/// Returns the functions that it changed or made, which must then be simplified. The workers are the
/// last functions of the program, and may turn out to demand some of their fields.
pub fn unpack(program: &mut Program) -> Vec<FunctionId> {
    let (chosen, mut splits) = (choose(program), BTreeMap::new());
    for &(id, _) in chosen.keys() {
        if splits.contains_key(&id) {
            continue;
        }
        let with_arity = |&it: &ConstructorId| (it, program.constructors[it].arity);
        let records = (0..program[id].arity()).map(|it| chosen.get(&(id, it)).map(with_arity));
        let split = Split {
            worker: FunctionId(program.functions.len() as u32),
            records: records.collect(),
            demands: program[id].demands.clone(),
        };
        program.add(split.make_worker(program[id].clone()));
        program[id].body = Expression::Call(id, ir::atoms(&program[id].parameters));
        splits.insert(id, split);
    }
    let mut changed = Vec::from_iter(splits.values().map(|it| it.worker));
    for (id, function) in program.ids().zip(&mut program.functions) {
        if splits.is_empty() || function.is_cold || function.role == Role::Bulk {
            continue;
        }
        let mut caller = Caller {
            splits: &splits,
            built: built_in(&function.body),
            variables: &mut function.variables,
            changed: false,
        };
        caller.expression(&mut function.body, false);
        changed.extend(caller.changed.then_some(id));
    }
    changed
}
