//! Finds the functions that never meet a choice, a variable or an error, in a program that has them.
//!
//! What one function uses should not slow the others. In `main = (solve puzzle, tak 24 16 8)` no choice
//! of `solve` can flow into `tak`, which is then optimised as in a program without choices.
//!
//! A value is taken whole: it *carries* all that evaluating any part of it may meet, and the closures
//! in it. A call's result carries what its arguments do, and what the function's code reaches. A
//! parameter carries what any call gives it.

use std::ops::{BitOr, BitOrAssign};

use rustc_hash::FxHashSet;

use crate::ir::{
    Atom, Constant, Expression, FunctionId, GoalKind, Node, Primitive, Program, Reference, Routine,
    visit_functions,
};

/// What cannot happen in a function. By default anything can.
#[derive(Clone, Copy, Default)]
pub struct Avoided {
    pub forks: bool,
    pub variables: bool,
    /// Evaluating its arguments can only end, fail or loop.
    pub trouble_in_arguments: bool,
}

impl Avoided {
    pub fn by_both(self, other: Self) -> Self {
        Self {
            forks: self.forks && other.forks,
            variables: self.variables && other.variables,
            trouble_in_arguments: self.trouble_in_arguments && other.trouble_in_arguments,
        }
    }
}

/// Three flags, and a bit for each closure's function. Functions may share a bit.
#[derive(Clone, Copy, Default, PartialEq)]
struct Carried(u128);

const CHOICE: Carried = Carried(1);
const VARIABLE: Carried = Carried(2);
/// An error, or an effect.
const TROUBLE: Carried = Carried(4);
const FIRST_CLOSURE: u64 = 3;
/// A variable is narrowed, and may be bound to any call.
const FREE: Carried = Carried(CHOICE.0 | VARIABLE.0 | TROUBLE.0);
const ANYTHING: Carried = Carried(!0);

impl Carried {
    fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Carried {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Carried {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

struct Analysis<'p> {
    program: &'p Program,
    /// By function: what its code reaches, whether it is a closure's, and what its parameters carry.
    reached: Vec<Carried>,
    is_closure: Vec<bool>,
    parameters: Vec<Vec<Carried>>,
    constants: Vec<Carried>,
    /// By a closure's bit, what it is applied to.
    applied: [Carried; u128::BITS as usize],
    /// By variable of the function that is being looked at. A label has what its jumps pass.
    variables: Vec<Carried>,
    later: FxHashSet<FunctionId>,
}

/// It depends on the function alone, so that an edit elsewhere changes no verdict.
fn bit_of(program: &Program, id: FunctionId) -> usize {
    (FIRST_CLOSURE + program[id].origin.identity % (u64::from(u128::BITS) - FIRST_CLOSURE)) as usize
}

/// What the expression itself brings into its result.
fn source(program: &Program, expression: &Expression) -> Carried {
    let mut made = Carried::default();
    expression.nodes(|node| match node {
        Node::Choice(_) => made |= CHOICE,
        Node::Free => made |= FREE,
        _ => {}
    });
    made | match *expression {
        Expression::Primitive(Primitive::Foreign(index), _) => {
            match program.foreign[index].kind.takes_variables() {
                true => ANYTHING,
                false => TROUBLE,
            }
        }
        Expression::Primitive(Primitive::Routine(routine), _) => match routine {
            Routine::ReadReference => ANYTHING,
            Routine::Normalise
            | Routine::NormaliseGround
            | Routine::IsValue
            | Routine::IsNormal => Carried::default(),
            _ => TROUBLE,
        },
        _ => Carried::default(),
    }
}

/// For each function, what its code and all that this refers to may bring in.
fn reached(program: &Program, is_closure: &mut [bool]) -> Vec<Carried> {
    let mut users = vec![Vec::new(); program.functions.len()];
    let mut reached = vec![Carried::default(); users.len()];
    for id in program.ids() {
        let own = &mut reached[id.0 as usize];
        program[id].body.walk(&mut |it| *own |= source(program, it));
        visit_functions(
            program,
            &program[id].body,
            &mut FxHashSet::default(),
            |reference| {
                if let Reference::Partial(function) = reference {
                    *own |= Carried(1 << bit_of(program, function));
                    is_closure[function.0 as usize] = true;
                }
                if let Reference::Call(callee) | Reference::Partial(callee) = reference {
                    users[callee.0 as usize].push(id.0 as usize);
                }
            },
        );
    }
    let mut later = Vec::from_iter(0..users.len());
    while let Some(callee) = later.pop() {
        for &user in &users[callee] {
            let more = reached[user] | reached[callee];
            if std::mem::replace(&mut reached[user], more) != more {
                later.push(user);
            }
        }
    }
    reached
}

/// For each function.
pub fn analyse(program: &Program) -> Vec<Avoided> {
    let mut is_closure = vec![false; program.functions.len()];
    let mut analysis = Analysis {
        program,
        reached: reached(program, &mut is_closure),
        is_closure,
        parameters: program
            .functions
            .iter()
            .map(|it| vec![Carried::default(); it.arity()])
            .collect(),
        constants: Vec::new(),
        applied: [Carried::default(); _],
        variables: Vec::new(),
        later: program.ids().collect(),
    };
    for constant in program.constants.iter() {
        let held = constant
            .fields()
            .iter()
            .map(|it| analysis.constants[it.0 as usize]);
        let mut carried = held.fold(Carried::default(), BitOr::bitor);
        if let Constant::Partial(function, _) = *constant {
            analysis.apply(Carried(1 << bit_of(program, function)), carried);
            carried |= analysis.closure(function);
        }
        analysis.constants.push(carried);
    }
    // A host may apply what the goal gives, and an attribute's hook gets what a variable is bound to.
    if program.is_embedded || program.foreign.iter().any(|it| it.kind.takes_variables()) {
        analysis.apply(ANYTHING, ANYTHING);
    }
    // A goal that is a function is compiled for any arguments.
    if let Expression::Return(goal @ Atom::Constant(_)) = program[program.goal].body
        && GoalKind::of(program) == GoalKind::Pure
    {
        analysis.apply(analysis.atom(goal), ANYTHING);
    }
    analysis.settle();
    program.ids().map(|id| analysis.verdict(id)).collect()
}

impl Analysis<'_> {
    fn settle(&mut self) {
        while !self.later.is_empty() {
            let applied = self.applied;
            for id in std::mem::take(&mut self.later) {
                let function = &self.program[id];
                self.variables = vec![Carried::default(); function.variables.count()];
                for (index, parameter) in function.parameters.iter().enumerate() {
                    self.variables[parameter.index()] =
                        self.parameters[id.0 as usize][index] | self.applied_to(id);
                }
                self.expression(&function.body);
            }
            let has_more = |&id: &FunctionId| {
                let bit = bit_of(self.program, id);
                self.is_closure[id.0 as usize] && self.applied[bit] != applied[bit]
            };
            let woken = Vec::from_iter(self.program.ids().filter(has_more));
            self.later.extend(woken);
        }
    }

    fn applied_to(&self, id: FunctionId) -> Carried {
        match self.is_closure[id.0 as usize] {
            true => self.applied[bit_of(self.program, id)],
            false => Carried::default(),
        }
    }

    fn verdict(&self, id: FunctionId) -> Avoided {
        let given = self.parameters[id.0 as usize]
            .iter()
            .fold(self.applied_to(id), |all, &it| all | it);
        let met = given | self.reached[id.0 as usize];
        Avoided {
            forks: !met.has(CHOICE),
            variables: !met.has(VARIABLE),
            trouble_in_arguments: !given.has(CHOICE | TROUBLE),
        }
    }

    fn closure(&self, function: FunctionId) -> Carried {
        Carried(1 << bit_of(self.program, function)) | self.reached[function.0 as usize]
    }

    fn atom(&self, atom: Atom) -> Carried {
        match atom {
            Atom::Variable(variable) => self.variables[variable.index()],
            Atom::Constant(id) => self.constants[id.0 as usize],
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> Carried {
        atoms
            .iter()
            .fold(Carried::default(), |all, &it| all | self.atom(it))
    }

    fn apply(&mut self, closures: Carried, arguments: Carried) {
        // Without the class `Data`, a variable may be bound to any closure.
        let closures = if closures.has(VARIABLE) {
            ANYTHING
        } else {
            closures
        };
        for bit in (0..self.applied.len()).filter(|it| closures.has(Carried(1 << it))) {
            self.applied[bit] |= arguments;
        }
    }

    fn pass(&mut self, function: FunctionId, arguments: &[Atom]) {
        for (index, &argument) in arguments.iter().enumerate() {
            let more = self.parameters[function.0 as usize][index] | self.atom(argument);
            if std::mem::replace(&mut self.parameters[function.0 as usize][index], more) != more {
                self.later.insert(function);
            }
        }
    }

    fn node(&mut self, node: &Node) -> Carried {
        self.atoms(node.atoms())
            | match node {
                Node::Thunk(body) => self.expression(body),
                Node::Partial(function, held) => {
                    self.pass(*function, held);
                    self.closure(*function)
                }
                Node::Choice(_) => CHOICE,
                Node::Free => FREE,
                _ => Carried::default(),
            }
    }

    /// What a thunk of the expression would carry.
    fn expression(&mut self, expression: &Expression) -> Carried {
        match expression {
            Expression::Let(variable, node, rest) => {
                self.variables[variable.index()] = self.node(node);
                self.expression(rest)
            }
            // Each node may hold each other.
            Expression::LetRec(bindings, rest) => {
                let all = bindings
                    .iter()
                    .fold(Carried::default(), |all, it| all | self.node(&it.1));
                bindings
                    .iter()
                    .for_each(|it| self.variables[it.0.index()] = all);
                bindings.iter().for_each(|it| _ = self.node(&it.1));
                self.expression(rest)
            }
            Expression::Bind(variable, value, rest) => {
                let carried = self.expression(value);
                self.variables[variable.index()] = carried;
                carried | self.expression(rest)
            }
            Expression::Force(variable, _, rest, _) => {
                self.variables[variable.index()] | self.expression(rest)
            }
            Expression::Case(scrutinee, branches, _) => {
                let whole = self.variables[scrutinee.index()];
                branches.iter().fold(whole, |all, branch| {
                    branch
                        .fields
                        .iter()
                        .for_each(|it| self.variables[it.index()] = whole);
                    all | self.expression(&branch.body)
                })
            }
            Expression::Join(join) => {
                let before = self.expression(&join.body);
                for parameter in &join.parameters {
                    self.variables[parameter.index()] = self.variables[join.label.index()];
                }
                before | self.expression(&join.definition)
            }
            Expression::Jump(label, arguments) => {
                let passed = self.atoms(arguments);
                self.variables[label.index()] |= passed;
                Carried::default()
            }
            Expression::Return(atom) => self.atom(*atom),
            Expression::Call(function, arguments) => {
                self.pass(*function, arguments);
                self.atoms(arguments) | self.reached[function.0 as usize]
            }
            // A closure may return an argument, which is then applied to the further ones.
            Expression::Apply(function, arguments) => {
                let function = self.expression(function);
                let all = function | self.atoms(arguments);
                self.apply(
                    function | self.atoms(&arguments[..arguments.len() - 1]),
                    all,
                );
                all
            }
            Expression::Primitive(Primitive::Arithmetic(_), _) | Expression::Fail(_) => {
                Carried::default()
            }
            Expression::Primitive(primitive, operands) => {
                let all = self.atoms(operands) | source(self.program, expression);
                if matches!(
                    primitive,
                    Primitive::Routine(Routine::SetValues | Routine::Catch)
                ) {
                    self.apply(all, all);
                }
                all
            }
            Expression::Choose(_) => unreachable!("the program is not prepared yet"),
        }
    }
}
