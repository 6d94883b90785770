//! Moves a test into the generator of its candidates, so that generate-and-test is a loop.
//!
//! A *generator* is a function that ends in a choice. Each of its values leaves the C stack, and comes
//! back through the scheduler to a stored frame. If the code after the call goes into the generator,
//! a candidate that fails is only a call that returns (`runtime-c/eval/choices.h`):
//!
//! ```text
//! from n = either n or from (n + 1)          from.tested n m = either (test n m)
//!                                     into                     or from.tested (n + 1) m
//! v1 <- from 1; (test v1 m)                  from.tested 1 m
//! ```
//!
//! That is pull-tabbing at compile time, so the values and their order stay. What the test does once
//! it has a candidate was done by each task for itself, and [still is](Function::owns_choices).

mod tables;
mod worth;

use std::mem::take;

use rustc_hash::FxHashMap;
use tables::{constants_of, is_table};
use worth::{copied_size, is_relation};

use super::alternatives::{gather, scatter};
use super::outline::{outline, take_as_values};
use crate::ir::{
    self, Expression, Features, Function, FunctionId, Origin, Part, Program, Role, Variable,
    Variables,
};

/// The most that is copied for one test: a generator, and those that it ends in.
const LARGEST_FAMILY: usize = 160;

struct Mover<'p> {
    program: &'p mut Program,
    features: Features,
    /// By function; those that are made here do.
    chooses: &'p [bool],
    /// How much more may be copied in all.
    room: usize,
    /// The generators that are being copied, one inside another.
    copying: Vec<FunctionId>,
    /// The function whose code is being moved, without its body, and how much has been made from it.
    parent: (Function, usize),
}

/// A test as a function, with its arguments where it stood.
struct Test {
    function: FunctionId,
    arguments: Vec<Variable>,
    /// Takes the candidate apart, and calls the function. A tuple need then not be built.
    call: Expression,
    candidate: Variable,
    /// What it takes with it from where it stood.
    carried: Vec<Variable>,
    /// The version of each generator that ends in this test.
    versions: FxHashMap<FunctionId, FunctionId>,
    /// How much more may be copied for it.
    room: usize,
}

impl Test {
    fn after(
        &self,
        candidate: Expression,
        carried: &[Variable],
        variables: &mut Variables,
    ) -> Expression {
        let mut names =
            FxHashMap::from_iter(self.carried.iter().copied().zip(carried.iter().copied()));
        let mut rename = |old| *names.entry(old).or_insert_with(|| variables.fresh());
        let mut call = self.call.clone();
        call.rename(&mut rename);
        Expression::bind(rename(self.candidate), candidate, call)
    }
}

/// What follows the cases of one branch that the code starts with, on these variables and their fields.
fn after_unpacking<'e>(code: &'e mut Expression, parts: &mut Vec<Variable>) -> &'e mut Expression {
    if !matches!(code, Expression::Case(whole, branches, _) if parts.contains(whole) && branches.len() == 1)
    {
        return code;
    }
    let Expression::Case(_, branches, _) = code else {
        unreachable!("it is a case")
    };
    parts.extend(&branches[0].fields);
    after_unpacking(&mut branches[0].body, parts)
}

/// Returns the functions that must be simplified.
pub fn move_tests(program: &mut Program, chooses: &[bool]) -> Vec<FunctionId> {
    let (order, originals) = (ir::callees_first(program), program.functions.len());
    let is_open = |it: &Function| !it.is_cold && !matches!(it.role, Role::Piece | Role::Bulk);
    let order = Vec::from_iter(
        order
            .into_iter()
            .filter(|&it| chooses[it.0 as usize] && is_open(&program[it])),
    );
    for &id in &order {
        if let Some(gathered) = gather(&program[id]) {
            program[id] = gathered;
        }
    }
    let mut mover = Mover {
        features: Features::of(program),
        room: 1000
            + program
                .functions
                .iter()
                .map(|it| it.body.size())
                .sum::<usize>()
                / 4,
        program,
        chooses,
        copying: Vec::new(),
        parent: Default::default(),
    };
    for &id in &order {
        mover.parent = (
            Function {
                body: Expression::default(),
                ..mover.program[id].clone()
            },
            0,
        );
        mover.function(id);
    }
    let changed = Vec::from_iter(order.into_iter().chain(program.ids().skip(originals)));
    changed.iter().for_each(|&id| scatter(&mut program[id]));
    changed
}

impl Mover<'_> {
    fn function(&mut self, id: FunctionId) {
        let mut body = self.program[id].body.clone();
        body.walk_mut(&mut |expression| self.expression(expression));
        self.program[id].body = body;
    }

    fn next_part(&mut self) -> Part {
        self.parent.1 += 1;
        Part::Test(self.parent.1)
    }

    fn next_origin(&mut self) -> Origin {
        let part = self.next_part();
        self.parent.0.origin.part(part)
    }

    fn outline(&mut self, code: Expression, suffix: &str) -> (FunctionId, Vec<Variable>) {
        let part = self.next_part();
        let (function, arguments) = outline(
            self.program,
            code,
            &self.parent.0,
            (suffix, part),
            self.features,
        );
        (self.program.add(function), arguments)
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            // A test cannot jump out of its generator, so the join point becomes a function.
            Expression::Join(join) => {
                let label = join.label;
                if !self.stands_in_the_way(join) {
                    return;
                }
                let (function, used) = self.outline(take(&mut join.definition), "rest");
                self.function(function);
                let parameters = take(&mut join.parameters);
                *expression = take(&mut join.body);
                expression.walk_mut(&mut |jump| {
                    if let Expression::Jump(target, given) = jump
                        && *target == label
                    {
                        let argument =
                            |it: &Variable| match parameters.iter().position(|own| own == it) {
                                Some(place) => given[place],
                                None => (*it).into(),
                            };
                        *jump = Expression::Call(function, used.iter().map(argument).collect());
                    }
                });
                self.expression(expression);
            }
            Expression::Bind(candidate, value, rest) if self.gains(*candidate, value, rest) => {
                *expression = self.move_test(*candidate, take(value), take(rest));
            }
            _ => {}
        }
    }

    fn move_test(
        &mut self,
        candidate: Variable,
        value: Expression,
        mut call: Expression,
    ) -> Expression {
        let copies_others = !is_relation(candidate, &call);
        let rest = after_unpacking(&mut call, &mut vec![candidate]);
        let (function, arguments) = self.outline(take(rest), "test");
        *rest = Expression::Call(function, ir::atoms(&arguments));
        self.function(function);
        let mut carried = call.free_variables();
        carried.retain(|&it| it != candidate);
        let mut test = Test {
            function,
            arguments,
            call,
            candidate,
            carried,
            versions: FxHashMap::default(),
            room: if copies_others { LARGEST_FAMILY } else { 0 },
        };
        let (generator, mut arguments) = match value {
            Expression::Call(generator, arguments) => (generator, arguments),
            choice => {
                let (generator, arguments) = self.outline(choice, "choice");
                (generator, ir::atoms(&arguments))
            }
        };
        arguments.extend(ir::atoms(&test.carried));
        Expression::Call(self.version(generator, &mut test), arguments)
    }

    /// The generator with the test at each of its ends. It takes what the test carries after its own
    /// arguments.
    fn version(&mut self, generator: FunctionId, test: &mut Test) -> FunctionId {
        let mut function = self.program[generator].clone();
        let size = copied_size(&function.body);
        (test.room, self.room) = (
            test.room.saturating_sub(size),
            self.room.saturating_sub(size),
        );
        let id = self.program.add(Function::default());
        test.versions.insert(generator, id);

        let (own, carried) = (
            function.arity(),
            function.variables.several(test.carried.len()),
        );
        function.parameters.extend(&carried);
        let variables = &mut function.variables;
        self.copying.push(generator);
        function.body.endings(&is_table, &mut |ending| {
            if let Some(constants) = constants_of(ending) {
                *ending = self.read_from_list(&constants, ending);
            }
            match ending {
                Expression::Call(callee, arguments)
                    if let Some(version) = self.next_version(*callee, test) =>
                {
                    *callee = version;
                    arguments.extend(ir::atoms(&carried));
                }
                _ => *ending = test.after(take(ending), &carried, variables),
            }
        });
        let demanded = Vec::from_iter(
            self.program[test.function]
                .demands
                .iter()
                .map(|it| test.arguments[it.parameter]),
        );
        let values = test
            .carried
            .iter()
            .enumerate()
            .filter(|(_, it)| demanded.contains(it));
        take_as_values(&mut function, values.map(|(index, _)| own + index));
        self.program[id] = Function {
            name: format!("{}.tested", function.name).into(),
            origin: self.next_origin(),
            owns_choices: true,
            ..function
        };
        // What followed a call in the generator may have become a test.
        if test.room > 0 {
            self.function(id);
        }
        self.copying.pop();
        id
    }

    fn next_version(&mut self, callee: FunctionId, test: &mut Test) -> Option<FunctionId> {
        test.versions.get(&callee).copied().or_else(|| {
            let fits = copied_size(&self.program[callee].body) <= test.room;
            (fits && self.is_generator(&Expression::Call(callee, Vec::new())))
                .then(|| self.version(callee, test))
        })
    }
}
