//! What one unit declares: its symbols, and the constructors and functions that it names.
//! All are in the order of their first use there, so other units have no part in it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Entry, Procedure};
use super::mentions::{Mention, mentions};
use super::variants::{Variant, Variants};
use crate::ir::{Atom, Constant, ConstantId, ConstructorId, FunctionId, Program, Site};

/// What has a run of a unit's symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    /// One, for its nodes.
    Function(FunctionId),
    /// One for each number of arguments that its partial applications can hold.
    Partials(FunctionId),
    /// One, by which a fork names the function that made it.
    Fork(Site),
    /// One for each point of that procedure.
    Points(FunctionId, Variant),
}

#[derive(Default)]
pub struct Symbols {
    /// In the order of their symbols.
    pub owners: Vec<Owner>,
    pub count: u32,
    pub constructors: Vec<ConstructorId>,
    /// The C functions that it names, its own or not.
    pub procedures: Vec<(FunctionId, Variant)>,
    /// The indices of the externals that it calls, by their C names.
    pub foreign: BTreeMap<String, usize>,
    first: FxHashMap<Owner, u32>,
    fewest_held: FxHashMap<FunctionId, usize>,
}

impl Symbols {
    /// `goal` is given for the unit that has it.
    pub fn of(
        procedures: &[Procedure],
        goal: Option<FunctionId>,
        program: &Program,
        variants: &Variants,
    ) -> Self {
        let mut collector = Collector {
            program,
            symbols: Self::default(),
            constants: FxHashSet::default(),
            constructors: FxHashSet::default(),
            procedures: FxHashSet::default(),
        };
        goal.into_iter().for_each(|it| collector.suspension(it));
        procedures.iter().for_each(|it| collector.code(it));
        for owner in collector.symbols.owners.clone() {
            if let Owner::Partials(id) = owner {
                collector.procedure(id, variants[id].applied);
            }
        }
        collector.symbols
    }

    /// Counted from the unit's first.
    pub fn first(&self, owner: Owner) -> u32 {
        self.first[&owner]
    }

    /// The fewest arguments that the unit builds a partial application of the function with.
    pub fn fewest_held(&self, function: FunctionId) -> usize {
        self.fewest_held[&function]
    }

    fn add(&mut self, owner: Owner, count: usize) {
        self.first.entry(owner).or_insert_with(|| {
            self.owners.push(owner);
            self.count += count as u32;
            self.count - count as u32
        });
    }
}

struct Collector<'a> {
    program: &'a Program,
    symbols: Symbols,
    constants: FxHashSet<ConstantId>,
    constructors: FxHashSet<ConstructorId>,
    procedures: FxHashSet<(FunctionId, Variant)>,
}

impl Collector<'_> {
    fn code(&mut self, procedure: &Procedure) {
        let own = procedure.function;
        mentions(&procedure.body, |mention| match mention {
            Mention::Atom(Atom::Constant(id)) => self.constant(id),
            Mention::Constructor(id) => self.constructor(id),
            Mention::Partial(id, held) => self.partial(id, held),
            Mention::Suspension(id) => self.suspension(id),
            Mention::Call(id) => self.procedure(id, Variant::Direct),
            Mention::Run => self.procedure(own, Variant::Ahead),
            Mention::Foreign(index) => {
                let c_name = self.program.foreign[index].c_name.clone();
                self.symbols.foreign.insert(c_name, index);
            }
            Mention::Fork(site) if self.program.sites[site].is_function() => {
                self.symbols.add(Owner::Fork(site), 1)
            }
            Mention::Fork(_) | Mention::Atom(_) | Mention::Target(_) | Mention::Point(_) => {}
        });
        match &procedure.entry {
            Entry::Plain => {}
            Entry::Restarts(_) => self.suspension(own),
            Entry::Polls { points, .. } => {
                (self.symbols).add(Owner::Points(own, procedure.variant), points.len())
            }
        }
    }

    fn procedure(&mut self, id: FunctionId, variant: Variant) {
        if self.procedures.insert((id, variant)) {
            self.symbols.procedures.push((id, variant));
        }
    }

    fn constructor(&mut self, id: ConstructorId) {
        if self.constructors.insert(id) {
            self.symbols.constructors.push(id);
        }
    }

    fn suspension(&mut self, id: FunctionId) {
        self.procedure(id, Variant::Step);
        self.symbols.add(Owner::Function(id), 1);
    }

    fn partial(&mut self, id: FunctionId, held: usize) {
        (self.symbols).add(Owner::Partials(id), self.program[id].arity());
        let fewest = self.symbols.fewest_held.entry(id).or_insert(held);
        *fewest = held.min(*fewest);
    }

    fn constant(&mut self, id: ConstantId) {
        let mut later = vec![id];
        while let Some(id) = later.pop() {
            if !self.constants.insert(id) {
                continue;
            }
            let constant = &self.program.constants[id];
            match constant {
                Constant::Constructor(constructor, _) => self.constructor(*constructor),
                Constant::Partial(function, held) => self.partial(*function, held.len()),
                Constant::Int(_) | Constant::Char(_) | Constant::Float(_) => {}
            }
            later.extend(constant.fields().iter().rev());
        }
    }
}
