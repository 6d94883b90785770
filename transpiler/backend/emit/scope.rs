//! What the symbols and the functions that a unit declares are called in it.

use rustc_hash::FxHashMap;

use super::names::{Namer, Names, string_literal};
use crate::ir::{ConstructorId, FunctionId, Site};
use crate::plan::{Owner, Plan, Symbols, Variant};

pub struct Scope<'a> {
    pub plan: &'a Plan<'a>,
    pub names: &'a Names,
    pub symbols: &'a Symbols,
    constructors: FxHashMap<ConstructorId, String>,
    forks: FxHashMap<Site, String>,
}

impl<'a> Scope<'a> {
    pub fn new(plan: &'a Plan, names: &'a Names, symbols: &'a Symbols) -> Self {
        let (program, mut namer) = (plan.program, Namer::default());
        let constructor = |&id: &ConstructorId| {
            (
                id,
                format!("C_{}", namer.name(&program.constructors[id].name)),
            )
        };
        let constructors = symbols.constructors.iter().map(constructor).collect();
        let forks = symbols.owners.iter().filter_map(|owner| match *owner {
            Owner::Fork(site) => {
                Some((site, format!("S_{}", namer.name(&program.sites[site].name))))
            }
            _ => None,
        });
        Self {
            plan,
            names,
            symbols,
            constructors,
            forks: forks.collect(),
        }
    }

    pub fn constructor(&self, id: ConstructorId) -> &str {
        &self.constructors[&id]
    }

    pub fn function(&self, id: FunctionId) -> String {
        format!("F_{}", self.names.stem(id))
    }

    /// The symbol of the partial application that holds nothing.
    pub fn first_partial(&self, id: FunctionId) -> String {
        format!("P_{}", self.names.stem(id))
    }

    pub fn partial(&self, id: FunctionId, held: usize) -> String {
        format!("{} + {held}", self.first_partial(id))
    }

    /// The symbol by which a fork names its function, or 0 for none.
    pub fn fork(&self, site: Option<Site>) -> &str {
        site.and_then(|it| self.forks.get(&it)).map_or("0", |it| it)
    }

    /// As a C string.
    pub fn site_name(&self, site: Site) -> String {
        string_literal(&self.plan.program.sites[site].name)
    }

    /// The symbol of a procedure's point 0, counted from the unit's first.
    pub fn first_point(&self, id: FunctionId, variant: Variant) -> u32 {
        self.symbols.first(Owner::Points(id, variant))
    }

    /// The C function through which the runtime resumes a procedure.
    pub fn resumer(&self, id: FunctionId, variant: Variant) -> String {
        match variant {
            Variant::Step => self.names.procedure(id, variant),
            _ => format!("resumer_{}", self.first_point(id, variant)),
        }
    }

    pub fn result_type(&self, id: FunctionId, variant: Variant) -> &'static str {
        match self.plan.variants.returns_double(id, variant) {
            true => "sp_float_result",
            false => "sp_value",
        }
    }

    pub fn parameter_type(&self, id: FunctionId, variant: Variant, index: usize) -> &'static str {
        match self.plan.variants.takes_double(id, variant, index) {
            true => "double",
            false => "sp_value",
        }
    }
}
