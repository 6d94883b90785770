//! The program's symbols and their info tables. Asking for a symbol or a C function is what puts it
//! on the list of things to write.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Variant;
use super::data::Data;
use super::names::{Namer, string_literal};
use crate::abi;
use crate::icurry::Name;
use crate::ir::{
    ConstructorId, Evaluation, Expression, Features, Function, FunctionId, Primitive, Program,
    Reference, Role,
};

/// A function up to this size is written out in each variant; a larger one's others call the direct
/// one. One that suspends calls of itself may be larger, since its step function is the busy one.
const LARGEST_COPIED: usize = 24;
const LARGEST_COPIED_PRODUCER: usize = 120;

/// A lambda's name holds those of all the lambdas around it.
const LONGEST_NAME: usize = 80;

pub struct Tables<'a> {
    pub program: &'a Program,
    pub features: Features,
    pub optimised: bool,
    pub data: Data,
    function_names: Vec<String>,
    constructor_names: FxHashMap<ConstructorId, String>,
    called_directly: Vec<bool>,
    /// For each function, the parameters that its direct variant takes as doubles.
    unboxed: Vec<Vec<bool>>,
    requested: FxHashSet<(FunctionId, Variant)>,
    unwritten: VecDeque<(FunctionId, Variant)>,
    /// The fewest arguments that a partial application of each function is built with.
    partials: BTreeMap<FunctionId, usize>,
    foreign: BTreeMap<usize, String>,
    symbols: String,
    prototypes: String,
    infos: String,
    next_symbol: u32,
}

/// The calls of a function to itself that are its result, and so are a loop.
pub fn count_loops(id: FunctionId, expression: &Expression) -> usize {
    match expression {
        Expression::Let(_, _, rest)
        | Expression::LetRec(_, rest)
        | Expression::Bind(_, _, rest)
        | Expression::Force(_, _, rest) => count_loops(id, rest),
        Expression::Case(_, branches) => branches.iter().map(|it| count_loops(id, &it.body)).sum(),
        Expression::Join(join) => count_loops(id, &join.definition) + count_loops(id, &join.body),
        other => usize::from(matches!(other, Expression::Call(callee, _) if *callee == id)),
    }
}

fn find_direct_calls(program: &Program) -> Vec<bool> {
    let mut calls = vec![0; program.functions.len()];
    for function in &program.functions {
        function.body.references(|reference| {
            if let Reference::Call(callee) = reference {
                calls[callee.0 as usize] += 1;
            }
        });
    }
    program
        .ids()
        .zip(calls)
        .map(|(id, calls)| calls > count_loops(id, &program[id].body))
        .collect()
}

fn find_unboxed(function: &Function, features: Features) -> Vec<bool> {
    let mut unboxed = vec![false; function.arity()];
    for demand in &function.demands {
        let parameter = function.parameters[demand.parameter].into();
        let is_value = demand.evaluation == Evaluation::Value || !features.free_variables;
        unboxed[demand.parameter] |= is_value
            && function.body.any(|inner| {
                matches!(inner, Expression::Primitive(Primitive::Arithmetic(operation), operands)
                    if operation.takes_floats() && operands.contains(&parameter))
            });
    }
    unboxed
}

impl<'a> Tables<'a> {
    pub fn new(program: &'a Program, features: Features, optimised: bool) -> Self {
        let mut namer = Namer::default();
        let mut tables = Self {
            program,
            features,
            optimised,
            data: Data::default(),
            function_names: program
                .functions
                .iter()
                .map(|it| namer.name(&it.name))
                .collect(),
            constructor_names: FxHashMap::default(),
            called_directly: find_direct_calls(program),
            unboxed: program
                .functions
                .iter()
                .map(|it| find_unboxed(it, features))
                .collect(),
            requested: FxHashSet::default(),
            unwritten: VecDeque::new(),
            partials: BTreeMap::new(),
            foreign: BTreeMap::new(),
            symbols: String::new(),
            prototypes: String::new(),
            infos: String::new(),
            next_symbol: program.constructors.next_symbol(),
        };
        tables.add_constructors();
        tables
    }

    fn add_constructors(&mut self) {
        let mut namer = Namer::default();
        for (id, constructor) in self.program.constructors.iter() {
            let count = constructor.siblings.len();
            let symbol = format!("C_{}", namer.name(&constructor.name));
            // A NUL would end the name.
            let c_string = |text: &str| string_literal(&text.replace('\0', "\\NUL"));
            let (name, module) = (c_string(&constructor.name), c_string(&constructor.module));
            let (arity, place) = (constructor.arity, id.0 - constructor.siblings.start);
            let _ = writeln!(self.symbols, "  {symbol} = {},", id.0);
            self.add_info(
                &symbol,
                format!("SP_CONSTRUCTOR_INFO({name}, {module}, {arity}, {place}, {count})"),
            );
            self.constructor_names.insert(id, symbol);
        }
    }

    pub fn add_info(&mut self, symbol: &str, info: String) {
        let _ = writeln!(self.infos, "  [{symbol}] = {info},");
    }

    /// Names the first of `count` new symbols.
    pub fn add_symbols(&mut self, name: &str, count: usize) {
        let _ = writeln!(self.symbols, "  {name} = {},", self.next_symbol);
        self.next_symbol += count as u32;
    }

    pub fn add_prototype(&mut self, signature: &str) {
        let _ = writeln!(self.prototypes, "{signature};");
    }

    pub fn symbol_count(&self) -> u32 {
        self.next_symbol
    }

    pub fn next_to_write(&mut self) -> Option<(FunctionId, Variant)> {
        self.unwritten.pop_front()
    }

    pub fn unboxed_parameters(&self, id: FunctionId) -> &[bool] {
        &self.unboxed[id.0 as usize]
    }

    /// Whether the variant has the function's body, rather than a call of the direct variant.
    pub fn has_own_body(&self, id: FunctionId, variant: Variant) -> bool {
        let body = &self.program[id].body;
        let mut is_producer = false;
        body.references(|reference| is_producer |= reference == Reference::Suspension(id));
        let largest = if is_producer && variant == Variant::Step {
            LARGEST_COPIED_PRODUCER
        } else {
            LARGEST_COPIED
        };
        variant == Variant::Direct
            || !self.called_directly[id.0 as usize]
            || self.optimised && body.size() <= largest
    }

    /// The function's name as a C string, without its module.
    pub fn display_name(&self, id: FunctionId) -> String {
        let mut name = &*self.program[id].name;
        while let Some((module, rest)) = name.split_once('.')
            && module.starts_with(char::is_uppercase)
            && !rest.is_empty()
        {
            name = rest;
        }
        string_literal(&format!("{name:.LONGEST_NAME$}"))
    }

    pub fn c_name(&self, id: FunctionId, variant: Variant) -> String {
        let prefix = match variant {
            Variant::Direct => "call",
            Variant::Lazy => "lazy",
            Variant::Step => "step",
        };
        format!("{prefix}_{}", self.function_names[id.0 as usize])
    }

    /// Returns the C function's name, and whether it is new.
    fn request(&mut self, id: FunctionId, variant: Variant) -> (String, bool) {
        let is_new = self.requested.insert((id, variant));
        if is_new {
            self.unwritten.push_back((id, variant));
        }
        (self.c_name(id, variant), is_new)
    }

    pub fn direct(&mut self, id: FunctionId) -> String {
        self.request(id, Variant::Direct).0
    }

    fn lazy(&mut self, id: FunctionId) -> String {
        let variant = if self.program[id].demands.is_empty() {
            Variant::Direct
        } else {
            Variant::Lazy
        };
        self.request(id, variant).0
    }

    pub fn constructor_symbol(&self, id: ConstructorId) -> String {
        self.constructor_names[&id].clone()
    }

    pub fn function_symbol(&mut self, id: FunctionId) -> String {
        let symbol = format!("F_{}", self.function_names[id.0 as usize]);
        if let (step, true) = self.request(id, Variant::Step) {
            let (name, arity) = (self.display_name(id), self.program[id].arity());
            self.add_symbols(&symbol, 1);
            self.add_info(
                &symbol,
                format!("SP_FUNCTION_INFO({name}, {step}, {arity})"),
            );
        }
        symbol
    }

    pub fn partial_symbol(&mut self, id: FunctionId, held: usize) -> String {
        let first = format!("P_{}", self.function_names[id.0 as usize]);
        if !self.partials.contains_key(&id) {
            self.add_symbols(&first, self.program[id].arity());
            self.lazy(id);
        }
        let fewest = self.partials.entry(id).or_insert(held);
        *fewest = held.min(*fewest);
        format!("{first} + {held}")
    }

    pub fn foreign(&mut self, index: usize) -> String {
        let c_name = &self.program.foreign[index].c_name;
        self.foreign
            .entry(index)
            .or_insert_with(|| format!("foreign_{c_name}"))
            .clone()
    }

    /// Comes last, when every partial application has been seen.
    pub fn write_partial_entries(&mut self) -> String {
        let mut text = String::new();
        for (id, fewest) in self.partials.clone() {
            let function = &self.program[id];
            for held in fewest..function.arity() {
                let missing = function.arity() - held;
                let mut entry = "NULL".to_string();
                if missing <= abi::SP_MAX_APPLY as usize {
                    entry = format!("enter{held}_{}", self.function_names[id.0 as usize]);
                    let fields = (0..held).map(|index| format!("self->field[{index}]"));
                    let arguments: Vec<_> = fields
                        .chain(["a", "b", "c"][..missing].iter().map(|it| it.to_string()))
                        .collect();
                    let _ = writeln!(
                        text,
                        "static sp_value {entry}(sp_node *self, sp_value a, sp_value b, sp_value c) \
                         {{\n  return {}({});\n}}\n",
                        self.lazy(id),
                        arguments.join(", "),
                    );
                }
                let kind = if function.role == Role::Action && missing == 1 {
                    "SP_KIND_ACTION"
                } else {
                    "SP_KIND_PARTIAL"
                };
                let (symbol, name) = (self.partial_symbol(id, held), self.display_name(id));
                self.add_info(
                    &symbol,
                    format!("SP_PARTIAL_INFO({kind}, {name}, {entry}, {held}, {missing})"),
                );
            }
        }
        text
    }

    pub fn write_declarations(&self) -> String {
        let mut text = format!("enum {{\n{}}};\n\n{}\n", self.symbols, self.prototypes);
        for (&index, wrapper) in &self.foreign {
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
                "sp_value {c_name}(const sp_value *args);\n\
                 SP_OUT_OF_LINE sp_value {wrapper}({parameters}) {{\n{before}  return {c_name}({arguments});\n}}\n",
                before = if foreign.may_print {
                    "  sp_handles_share_stdout();\n"
                } else {
                    ""
                },
                c_name = format_args!("sp_external_{}", foreign.c_name),
            );
        }
        text
    }

    /// The symbols of the constructors that C builds. See `SP_CONSTRUCT`.
    pub fn write_foreign_symbols(&self, wanted: &BTreeMap<String, Option<Name>>) -> String {
        let symbol = |name: &Name| {
            let mut all = self.program.constructors.iter();
            let found = all.find(|(_, it)| it.module == name.module && it.name == name.name);
            self.constructor_symbol(found.expect("the linker added its type").0)
        };
        let definition = |(c_name, name): (&String, &Option<Name>)| {
            let symbol = name.as_ref().map_or("SP_SYMBOL_FORWARD".into(), symbol);
            format!("const uint32_t sp_symbol_of_{c_name} = {symbol};\n")
        };
        wanted.iter().map(definition).collect()
    }

    pub fn write_infos(&self) -> String {
        format!(
            "const sp_info sp_symbol_table[] = {{\n  SP_RUNTIME_INFOS,\n{}}};\n\n",
            self.infos
        )
    }
}
