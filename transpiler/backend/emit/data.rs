//! Constants as tagged words and static nodes, the same text for every target.

use std::collections::BTreeSet;
use std::fmt::Write;

use num_bigint::{BigInt, Sign};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::string_literal;
use super::scope::Scope;
use crate::ir::{Constant, ConstantId, ConstructorId, FunctionId, Site, Source};

/// The static data of one unit, named in the order of its first use.
pub struct Data<'a> {
    scope: &'a Scope<'a>,
    /// The number of each constant that has been met.
    numbers: FxHashMap<ConstantId, usize>,
    sites: FxHashMap<Site, usize>,
    shared: FxHashSet<FunctionId>,
    sizes: BTreeSet<usize>,
    definitions: String,
    records: usize,
}

impl<'a> Data<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self {
            scope,
            numbers: FxHashMap::default(),
            sites: FxHashMap::default(),
            shared: FxHashSet::default(),
            sizes: BTreeSet::new(),
            definitions: String::new(),
            records: 0,
        }
    }

    fn define_node(&mut self, name: &str, header: &str, fields: &[String]) {
        let size = fields.len().max(1);
        self.sizes.insert(size);
        let fields = if fields.is_empty() {
            "0".into()
        } else {
            fields.join(", ")
        };
        let _ = writeln!(
            self.definitions,
            "static node{size} {name} = {{{header}, {{{fields}}}}};"
        );
    }

    fn define_big(&mut self, name: &str, integer: &BigInt) {
        let (sign, pieces) = integer.to_u64_digits();
        let (count, bits) = (pieces.len(), integer.bits());
        let negative = u8::from(sign == Sign::Minus);
        let pieces = pieces.iter().map(|piece| format!("SP_PIECE({piece:#x})"));
        let pieces = Vec::from_iter(pieces).join(", ");
        let _ = writeln!(
            self.definitions,
            "static SP_STATIC_BIG({count}) {name} = \
             {{SP_STATIC(SP_SYMBOL_BIG, 0), SP_LIMBS_FOR({bits}), {negative}, {{{pieces}}}}};"
        );
    }

    /// The one node of a shared constant's code.
    pub fn shared_node(&mut self, id: FunctionId) -> String {
        let name = format!("shared_{}", self.scope.names.stem(id));
        if self.shared.insert(id) {
            let _ = writeln!(self.definitions, "static SP_PER_THREAD sp_constant {name};");
        }
        format!("sp_constant_node(&{name}, {})", self.scope.function(id))
    }

    /// The address of its `sp_site`.
    pub fn site(&mut self, site: Site) -> String {
        let count = self.sites.len();
        let number = *self.sites.entry(site).or_insert(count);
        if number == count {
            let Source {
                name, call, place, ..
            } = &self.scope.plan.program.sites[site];
            let texts = [name, call, place].map(|it| string_literal(it)).join(", ");
            let _ = writeln!(
                self.definitions,
                "static const sp_site site_{number} = {{{texts}}};"
            );
        }
        format!("&site_{number}")
    }

    /// What a free variable is narrowed to, as `runtime-c/eval/variables.h` lays it out.
    pub fn alternatives(&mut self, mut values: Vec<String>) -> String {
        self.records += 1;
        let name = format!("alternatives_{}", self.records);
        values.insert(0, format!("SP_SMALL({})", values.len()));
        self.define_node(&name, "SP_STATIC(SP_SYMBOL_RECORD, 0)", &values);
        format!("(sp_value)&{name}")
    }

    /// Defines a table for `sp_build` from the words of its nodes, and returns its name.
    pub fn table_of_nodes(&mut self, rows: Vec<String>) -> String {
        self.records += 1;
        let (name, rows) = (format!("plan_{}", self.records), rows.join(",\n  "));
        let _ = writeln!(
            self.definitions,
            "static const sp_value {name}[] = {{\n  {rows},\n}};"
        );
        name
    }

    pub fn into_text(self) -> String {
        let types = self
            .sizes
            .iter()
            .map(|size| format!("typedef SP_STATIC_NODE({size}) node{size};\n"));
        types.collect::<String>() + &self.definitions + "\n"
    }

    /// A constant expression of type `sp_value`.
    pub fn constant(&mut self, id: ConstantId) -> String {
        let constant = &self.scope.plan.program.constants[id];
        let count = self.numbers.len();
        let number = *self.numbers.entry(id).or_insert(count);
        let (name, is_new) = (format!("k{number}"), number == count);
        let symbol = match constant {
            Constant::Int(integer) if constant.is_word() => return format!("SP_SMALL({integer})"),
            Constant::Char(code) => {
                let plain = char::from_u32(*code)
                    .filter(|it| it.is_ascii_alphanumeric() || " ,.:()[]".contains(*it));
                return plain.map_or(format!("SP_CHAR({code})"), |it| format!("SP_CHAR('{it}')"));
            }
            Constant::Constructor(constructor, fields) if fields.is_empty() => {
                return format!("SP_NULLARY({})", self.scope.constructor(*constructor));
            }
            Constant::Int(integer) => {
                if is_new {
                    self.define_big(&name, integer);
                }
                if constant.fits(63) {
                    return format!("SP_WIDE({integer}, {name})");
                }
                None
            }
            _ if !is_new => None,
            Constant::Float(bits) => {
                let (header, number) = ("SP_STATIC(SP_SYMBOL_FLOAT, 0)", double(*bits));
                let _ = writeln!(
                    self.definitions,
                    "static SP_STATIC_FLOAT {name} = {{{header}, {number}}};"
                );
                None
            }
            Constant::Constructor(constructor, _) => {
                Some(self.scope.constructor(*constructor).into())
            }
            Constant::Partial(function, held) => Some(self.scope.partial(*function, held.len())),
        };
        if let Constant::Constructor(ConstructorId::CONS, fields) = constant
            && is_new
        {
            let (head, tail) = (self.constant(fields[0]), self.constant(fields[1]));
            let _ = writeln!(self.definitions, "SP_CELL({name}, {head}, {tail});");
        } else if let Some(symbol) = symbol {
            let fields: Vec<_> = constant
                .fields()
                .iter()
                .map(|&field| self.constant(field))
                .collect();
            self.define_node(
                &name,
                &format!("SP_STATIC({symbol}, {})", fields.len()),
                &fields,
            );
        }
        format!("(sp_value)&{name}")
    }
}

pub fn double(bits: u64) -> String {
    let number = f64::from_bits(bits);
    match number {
        _ if number.is_nan() => "__builtin_nan(\"\")".into(),
        f64::INFINITY => "__builtin_inf()".into(),
        f64::NEG_INFINITY => "(-__builtin_inf())".into(),
        _ if number.is_sign_negative() => format!("({number:?})"),
        _ => format!("{number:?}"),
    }
}
