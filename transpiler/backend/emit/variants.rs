//! Which variants each function is written in, and what they are called: what all units agree on.

use super::fork_sites::ForkSites;
use super::names::Namer;
use super::{floats, hazards, pauses, speculation};
use crate::ir::{Branch, Constant, Expression, Features, Function, FunctionId, Program, Reference};

/// A function up to this size is written out in each variant; a larger one's others call the direct
/// one. One that suspends calls of itself may be larger, since its step function is the busy one.
const LARGEST_COPIED: usize = 24;
const LARGEST_COPIED_PRODUCER: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variant {
    /// Takes its arguments in registers, with its demands met and floats unboxed.
    Direct,
    /// Takes its arguments as they come. Partial applications call this.
    Lazy,
    /// Takes a function node, and overwrites it with the result.
    Step,
    /// Takes the place of a function node: see [`runs`](super::runs).
    Ahead,
}

#[derive(Clone, Default)]
struct Entry {
    name: String,
    is_called: bool,
    is_suspended: bool,
    is_partial: bool,
    /// The parameters that its direct variant takes as doubles.
    unboxed: Vec<bool>,
    returns_double: bool,
    polls_on_entry: bool,
    run: Option<Function>,
    hazards: &'static str,
}

pub struct Variants<'a> {
    pub program: &'a Program,
    pub features: Features,
    pub fork_sites: ForkSites,
    pub is_quick: bool,
    entries: Vec<Entry>,
}

/// The calls of a function to itself that are its result, and so are a loop.
pub fn count_loops(id: FunctionId, expression: &Expression) -> usize {
    match expression {
        Expression::Let(_, _, rest)
        | Expression::LetRec(_, rest)
        | Expression::Bind(_, _, rest)
        | Expression::Force(_, _, rest, _) => count_loops(id, rest),
        Expression::Case(_, branches, _) => {
            branches.iter().map(|it| count_loops(id, &it.body)).sum()
        }
        Expression::Choose(alternatives) => count_loops(id, &alternatives[1].code),
        Expression::Join(join) => count_loops(id, &join.definition) + count_loops(id, &join.body),
        other => usize::from(matches!(other, Expression::Call(callee, _) if *callee == id)),
    }
}

impl<'a> Variants<'a> {
    pub fn new(program: &'a Program, is_quick: bool) -> Self {
        let features = Features::of(program);
        let mut entries = vec![Entry::default(); program.functions.len()];
        let mut calls = vec![0; entries.len()];
        entries[program.goal.0 as usize].is_suspended = true;
        for function in &program.functions {
            function.body.references(|reference| match reference {
                Reference::Call(callee) => calls[callee.0 as usize] += 1,
                Reference::Suspension(callee) => entries[callee.0 as usize].is_suspended = true,
                Reference::Partial(callee) => entries[callee.0 as usize].is_partial = true,
                Reference::Constant(_) => {}
            });
        }
        for constant in program.constants.iter() {
            if let Constant::Partial(function, _) = constant {
                entries[function.0 as usize].is_partial = true;
            }
        }
        let (mut namer, doubles) = (Namer::default(), floats::unboxed_results(program, features));
        let hazards = hazards::of_functions(program);
        for id in program.ids_by_origin() {
            let (entry, function) = (&mut entries[id.0 as usize], &program[id]);
            entry.name = namer.function(function);
            entry.hazards = hazards[id.0 as usize];
            entry.is_called = calls[id.0 as usize] > count_loops(id, &function.body);
            entry.unboxed = floats::unboxed_parameters(function, features);
            entry.returns_double = doubles.contains(&id);
            entry.polls_on_entry = pauses::polls_on_entry(function);
            if entry.is_suspended && !is_quick && !function.is_cold {
                entry.run = speculation::run(id, function);
            }
        }
        Self {
            program,
            features,
            fork_sites: ForkSites::new(program, features),
            is_quick,
            entries,
        }
    }

    fn entry(&self, id: FunctionId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    /// The variant that a partial application calls.
    pub fn applied(&self, id: FunctionId) -> Variant {
        match self.program[id].demands.is_empty() && !self.entry(id).returns_double {
            true => Variant::Direct,
            false => Variant::Lazy,
        }
    }

    pub fn of(&self, id: FunctionId) -> impl Iterator<Item = Variant> + use<> {
        let entry = self.entry(id);
        let applied = entry.is_partial.then(|| self.applied(id));
        [
            (entry.is_called || applied == Some(Variant::Direct)).then_some(Variant::Direct),
            applied.filter(|&it| it == Variant::Lazy),
            entry.is_suspended.then_some(Variant::Step),
            entry.run.as_ref().map(|_| Variant::Ahead),
        ]
        .into_iter()
        .flatten()
    }

    pub fn hazards(&self, id: FunctionId) -> &str {
        self.entry(id).hazards
    }

    pub fn polls_on_entry(&self, id: FunctionId) -> bool {
        self.entry(id).polls_on_entry
    }

    /// The code of the ahead variant.
    pub fn run(&self, id: FunctionId) -> Option<&Function> {
        self.entry(id).run.as_ref()
    }

    /// Whether the function's code should be small rather than fast.
    pub fn is_compact(&self, id: FunctionId) -> bool {
        self.is_quick || self.program[id].is_cold
    }

    /// Whether the variant has the function's body, rather than a call of the direct variant.
    pub fn has_own_body(&self, id: FunctionId, variant: Variant) -> bool {
        let body = &self.program[id].body;
        let is_copied = || {
            let mut is_producer = false;
            body.references(|reference| is_producer |= reference == Reference::Suspension(id));
            match is_producer && variant == Variant::Step {
                true => body.size() <= LARGEST_COPIED_PRODUCER,
                false => body.size() <= LARGEST_COPIED && !self.is_compact(id),
            }
        };
        variant == Variant::Direct || self.of(id).all(|it| it != Variant::Direct) || is_copied()
    }

    pub fn unboxed_parameters(&self, id: FunctionId) -> &[bool] {
        &self.entry(id).unboxed
    }

    /// Whether the variant's result is an `sp_float_result`.
    pub fn returns_double(&self, id: FunctionId, variant: Variant) -> bool {
        variant == Variant::Direct && self.entry(id).returns_double
    }

    pub fn calls_for_double(&self, operation: &Expression) -> bool {
        matches!(*operation, Expression::Call(callee, _) if self.entry(callee).returns_double)
    }

    pub fn result_type(&self, id: FunctionId, variant: Variant) -> &'static str {
        match self.returns_double(id, variant) {
            true => "sp_float_result",
            false => "sp_value",
        }
    }

    /// The place of the field that the function returns, if it does nothing else, and its argument's
    /// type has one constructor. The collector may put that field in place of a node of the function.
    pub fn selected_field(&self, id: FunctionId) -> Option<usize> {
        let mut body = &self.program[id].body;
        let [argument] = self.program[id].parameters[..] else {
            return None;
        };
        while let Expression::Force(_, _, rest, _) = body {
            body = rest;
        }
        match body {
            Expression::Case(scrutinee, branches, _)
                if *scrutinee == argument
                    && branches.len() == 1
                    && self.program.constructors.are_covered_by(branches) =>
            {
                let Branch { fields, body, .. } = &branches[0];
                fields.iter().position(|&it| body.returns(it))
            }
            _ => None,
        }
    }

    /// What the C names of its variants and its symbols are made from.
    pub fn stem(&self, id: FunctionId) -> &str {
        &self.entry(id).name
    }

    pub fn c_name(&self, id: FunctionId, variant: Variant) -> String {
        let prefix = match variant {
            Variant::Direct => "call",
            Variant::Lazy => "lazy",
            Variant::Step => "step",
            Variant::Ahead => "ahead",
        };
        format!("{prefix}_{}", self.stem(id))
    }

    /// Without its storage class.
    pub fn prototype(&self, id: FunctionId, variant: Variant) -> String {
        let c_type = |&is_unboxed: &bool| match is_unboxed && variant == Variant::Direct {
            true => "double",
            false => "sp_value",
        };
        let types = Vec::from_iter(self.unboxed_parameters(id).iter().map(c_type));
        let (name, result) = (self.c_name(id, variant), self.result_type(id, variant));
        match variant {
            Variant::Step => format!("sp_step {name}"),
            _ if types.is_empty() => format!("{result} {name}(void)"),
            _ => format!("{result} {name}({})", types.join(", ")),
        }
    }
}
