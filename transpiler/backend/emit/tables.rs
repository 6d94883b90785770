//! What one unit declares: its symbols with their info tables, and the functions that it names.
//! Everything is numbered in the order of its first use there, so other units have no part in it.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::Data;
use super::fork_sites::ForkSites;
use super::names::{Namer, string_literal, unqualified};
use super::variants::{Variant, Variants};
use crate::abi;
use crate::ir::{ConstructorId, Features, FunctionId, Program, Role, Site, Source};

/// A lambda's name holds those of all the lambdas around it.
const LONGEST_NAME: usize = 40;

struct Partial {
    function: FunctionId,
    first_symbol: u32,
    /// The fewest arguments that it is built with.
    fewest: usize,
}

pub struct Tables<'a> {
    pub variants: &'a Variants<'a>,
    pub program: &'a Program,
    pub features: Features,
    pub fork_sites: ForkSites,
    pub data: Data,
    /// With their C names.
    pub constructors: Vec<(ConstructorId, String)>,
    /// The C functions that it names, its own or not.
    pub named: Vec<(FunctionId, Variant)>,
    /// The constants of an enum, and the initialisers of its info tables. Both count from `FIRST`.
    pub symbols: String,
    pub infos: String,
    pub symbol_count: u32,
    /// The most values that it passes in `sp_overflow`.
    pub overflow: usize,
    namer: Namer,
    constructor_places: FxHashMap<ConstructorId, usize>,
    is_named: FxHashSet<(FunctionId, Variant)>,
    has_symbol: FxHashSet<FunctionId>,
    site_symbols: FxHashMap<Site, String>,
    partials: Vec<Partial>,
    partial_places: FxHashMap<FunctionId, usize>,
    foreign: BTreeMap<&'a str, usize>,
}

impl<'a> Tables<'a> {
    pub fn new(variants: &'a Variants<'a>) -> Self {
        Self {
            variants,
            program: variants.program,
            features: variants.features,
            fork_sites: variants.fork_sites,
            data: Data::default(),
            constructors: Vec::new(),
            named: Vec::new(),
            symbols: String::new(),
            infos: String::new(),
            symbol_count: 0,
            overflow: 0,
            namer: Namer::default(),
            constructor_places: FxHashMap::default(),
            is_named: FxHashSet::default(),
            has_symbol: FxHashSet::default(),
            site_symbols: FxHashMap::default(),
            partials: Vec::new(),
            partial_places: FxHashMap::default(),
            foreign: BTreeMap::new(),
        }
    }

    /// Returns the first of `count` new symbols, counted from the unit's first.
    pub fn add_symbols(&mut self, count: usize) -> u32 {
        self.symbol_count += count as u32;
        self.symbol_count - count as u32
    }

    fn add_named_symbols(&mut self, name: &str, count: usize) -> u32 {
        let first = self.add_symbols(count);
        let _ = writeln!(self.symbols, "  {name} = FIRST + {first},");
        first
    }

    pub fn add_info(&mut self, symbol: u32, info: String) {
        let _ = writeln!(self.infos, "  [AT + {symbol}] = {info},");
    }

    /// The function's name as a C string, without its module.
    pub fn display_name(&self, id: FunctionId) -> String {
        let name = unqualified(&self.program[id].name);
        string_literal(&format!("{name:.LONGEST_NAME$}"))
    }

    /// As a C string.
    pub fn site_name(&self, site: Site) -> String {
        string_literal(&self.program.sites[site].name)
    }

    /// The address of its `sp_site`.
    pub fn site(&mut self, site: Site) -> String {
        let Source {
            name, call, place, ..
        } = &self.program.sites[site];
        self.data
            .site(site, [name, call, place].map(|it| string_literal(it)))
    }

    /// The symbol by which a fork names its function, or 0 for none.
    pub fn site_symbol(&mut self, site: Option<Site>) -> String {
        let Some(site) = site.filter(|&it| self.program.sites[it].is_function()) else {
            return "0".into();
        };
        if !self.site_symbols.contains_key(&site) {
            let symbol = format!("S_{}", self.namer.name(&self.program.sites[site].name));
            let number = self.add_named_symbols(&symbol, 1);
            self.add_info(number, format!("SP_SITE_INFO({})", self.site_name(site)));
            self.site_symbols.insert(site, symbol);
        }
        self.site_symbols[&site].clone()
    }

    pub fn choice_symbol(&mut self, site: Site) -> String {
        self.site_symbol(self.fork_sites.of_choice(site))
    }

    pub fn function(&mut self, id: FunctionId, variant: Variant) -> String {
        if self.is_named.insert((id, variant)) {
            self.named.push((id, variant));
        }
        self.variants.c_name(id, variant)
    }

    pub fn constructor_symbol(&mut self, id: ConstructorId) -> String {
        let place = *self.constructor_places.entry(id).or_insert_with(|| {
            let name = self.namer.name(&self.program.constructors[id].name);
            self.constructors.push((id, format!("C_{name}")));
            self.constructors.len() - 1
        });
        self.constructors[place].1.clone()
    }

    pub fn function_symbol(&mut self, id: FunctionId) -> String {
        let symbol = format!("F_{}", self.variants.stem(id));
        if self.has_symbol.insert(id) {
            let step = self.function(id, Variant::Step);
            let (name, arity) = (self.display_name(id), self.program[id].arity());
            let number = self.add_named_symbols(&symbol, 1);
            let hazards = self.variants.hazards(id);
            let info = match self.variants.selected_field(id) {
                Some(place) => format!("SP_SELECTOR_INFO({name}, {step}, {place})"),
                None => format!("SP_FUNCTION_INFO({name}, {step}, {arity}, {hazards})"),
            };
            self.add_info(number, info);
        }
        symbol
    }

    /// The C expression for the one node of a shared constant's code.
    pub fn shared_node(&mut self, id: FunctionId) -> String {
        let name = format!("shared_{}", self.variants.stem(id));
        if !self.has_symbol.contains(&id) {
            self.data.define_constant(&name);
        }
        format!("sp_constant_node(&{name}, {})", self.function_symbol(id))
    }

    pub fn partial_symbol(&mut self, id: FunctionId, held: usize) -> String {
        let first = format!("P_{}", self.variants.stem(id));
        if let Some(&place) = self.partial_places.get(&id) {
            self.partials[place].fewest = self.partials[place].fewest.min(held);
        } else {
            let first_symbol = self.add_named_symbols(&first, self.program[id].arity());
            self.partial_places.insert(id, self.partials.len());
            self.partials.push(Partial {
                function: id,
                first_symbol,
                fewest: held,
            });
        }
        format!("{first} + {held}")
    }

    pub fn foreign(&mut self, index: usize) -> String {
        let c_name = &self.program.foreign[index].c_name;
        self.foreign.insert(c_name, index);
        format!("foreign_{c_name}")
    }

    /// Comes last, when every partial application has been seen.
    pub fn write_partial_entries(&mut self) -> String {
        let mut text = String::new();
        for Partial {
            function: id,
            first_symbol,
            fewest,
        } in std::mem::take(&mut self.partials)
        {
            let function = &self.program[id];
            for held in fewest..function.arity() {
                let (symbol, missing) = (first_symbol + held as u32, function.arity() - held);
                let mut entry = "NULL".to_string();
                if missing <= abi::SP_MAX_APPLY as usize {
                    entry = format!("enter_{symbol}");
                    let fields = (0..held).map(|index| format!("held[{index}]"));
                    let given = ["a", "b", "c"][..missing].iter().map(|it| it.to_string());
                    let arguments = Vec::from_iter(fields.chain(given)).join(", ");
                    let callee = self.function(id, self.variants.applied(id));
                    let _ = writeln!(text, "SP_ENTRY({entry}, {callee}({arguments}))");
                }
                let kind = match function.role == Role::Action && missing == 1 {
                    true => "ACTION",
                    false => "PARTIAL",
                };
                let (name, hazards) = (self.display_name(id), self.variants.hazards(id));
                let info = format!(
                    "SP_PARTIAL_INFO({kind}, {name}, {entry}, {held}, {missing}, {hazards})"
                );
                self.add_info(symbol, info);
            }
        }
        text
    }

    pub fn write_foreign_wrappers(&self) -> String {
        let mut text = String::new();
        for &index in self.foreign.values() {
            let foreign = &self.program.foreign[index];
            let list = |item: fn(usize) -> String| {
                (0..foreign.arity).map(item).collect::<Vec<_>>().join(", ")
            };
            let (parameters, arguments) = match foreign.arity {
                0 => ("void".to_string(), "NULL".to_string()),
                _ => (
                    list(|it| format!("sp_value a{it}")),
                    format!("(const sp_value[]){{{}}}", list(|it| format!("a{it}"))),
                ),
            };
            let _ = writeln!(
                text,
                "sp_value sp_external_{c_name}(const sp_value *args);\n\
                 SP_OUT_OF_LINE sp_value foreign_{c_name}({parameters}) {{\n\
                 {before}  return sp_name_failure(sp_external_{c_name}({arguments}), {site});\n}}\n",
                before = if foreign.is_users {
                    "  sp_share_stdout();\n"
                } else {
                    ""
                },
                c_name = foreign.c_name,
                site = self.site_name(foreign.site),
            );
        }
        text
    }
}
