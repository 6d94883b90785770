//! The declarations and tables of one unit.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::names::{display_name, string_literal};
use super::scope::Scope;
use crate::abi;
use crate::ir::{Constructor, ConstructorId, FunctionId, Role};
use crate::plan::code::Procedure;
use crate::plan::{Hazards, Owner, Variant};

/// The constants of the unit's enum, after `FIRST` and `AT`.
pub fn symbol_constants(scope: &Scope) -> String {
    let (plan, mut c) = (scope.plan, String::new());
    for &id in &scope.symbols.constructors {
        let symbol = plan.numbering.constructor(&plan.program.constructors, id);
        let _ = writeln!(c, "  {} = {symbol},", scope.constructor(id));
    }
    for &owner in &scope.symbols.owners {
        let name = match owner {
            Owner::Function(id) => scope.function(id),
            Owner::Partials(id) => scope.first_partial(id),
            Owner::Fork(site) => scope.fork(Some(site)).into(),
            Owner::Points(..) => continue,
        };
        let _ = writeln!(c, "  {name} = FIRST + {},", scope.symbols.first(owner));
    }
    c
}

/// Without its storage class.
pub fn prototype(scope: &Scope, id: FunctionId, variant: Variant) -> String {
    let parameters = 0..scope.plan.program[id].arity();
    let types = Vec::from_iter(parameters.map(|it| scope.parameter_type(id, variant, it)));
    let (name, result) = (
        scope.names.procedure(id, variant),
        scope.result_type(id, variant),
    );
    match variant {
        Variant::Step => format!("sp_step {name}"),
        _ if types.is_empty() => format!("{result} {name}(void)"),
        _ => format!("{result} {name}({})", types.join(", ")),
    }
}

/// For each external, a function that takes its arguments one by one.
pub fn foreign_wrappers(scope: &Scope) -> String {
    let mut text = String::new();
    for &index in scope.symbols.foreign.values() {
        let foreign = &scope.plan.program.foreign[index];
        let list =
            |item: fn(usize) -> String| Vec::from_iter((0..foreign.arity).map(item)).join(", ");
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
            site = scope.site_name(foreign.site),
        );
    }
    text
}

/// A partial application that the unit may build or come to.
struct Partial {
    function: FunctionId,
    symbol: u32,
    held: usize,
    missing: usize,
}

impl Partial {
    fn all<'a>(scope: &'a Scope) -> impl Iterator<Item = Partial> + 'a {
        let functions = scope
            .symbols
            .owners
            .iter()
            .filter_map(|owner| match *owner {
                Owner::Partials(function) => Some((function, scope.symbols.first(*owner))),
                _ => None,
            });
        functions.flat_map(|(function, first)| {
            let arity = scope.plan.program[function].arity();
            (scope.symbols.fewest_held(function)..arity).map(move |held| Partial {
                function,
                symbol: first + held as u32,
                held,
                missing: arity - held,
            })
        })
    }

    /// The C function that calls it, if one application can give all that it lacks.
    fn entry(&self) -> Option<String> {
        (self.missing <= abi::SP_MAX_APPLY as usize).then(|| format!("enter_{}", self.symbol))
    }
}

pub fn partial_entries(scope: &Scope) -> String {
    let mut text = String::new();
    for partial in Partial::all(scope) {
        let Some(entry) = partial.entry() else {
            continue;
        };
        let fields = (0..partial.held).map(|index| format!("held[{index}]"));
        let given = ["a", "b", "c"][..partial.missing]
            .iter()
            .map(|it| it.to_string());
        let arguments = Vec::from_iter(fields.chain(given)).join(", ");
        let id = partial.function;
        let callee = scope.names.procedure(id, scope.plan.variants[id].applied);
        let _ = writeln!(text, "SP_ENTRY({entry}, {callee}({arguments}))");
    }
    text
}

/// The initialisers of the unit's info tables.
pub fn infos(scope: &Scope, procedures: &[Procedure]) -> String {
    let (plan, mut c) = (scope.plan, String::new());
    let procedures =
        FxHashMap::from_iter(procedures.iter().map(|it| ((it.function, it.variant), it)));
    let mut add = |symbol: u32, info: String| _ = writeln!(c, "  [AT + {symbol}] = {info},");
    let describe = |id| {
        (
            display_name(&plan.program[id]),
            hazards(plan.variants[id].hazards),
        )
    };
    for &owner in &scope.symbols.owners {
        let first = scope.symbols.first(owner);
        match owner {
            Owner::Function(id) => {
                let ((name, hazards), arity) = (describe(id), plan.program[id].arity());
                let step = scope.names.procedure(id, Variant::Step);
                let info = match plan.variants[id].selected_field {
                    Some(place) => format!("SP_SELECTOR_INFO({name}, {step}, {place})"),
                    None => format!("SP_FUNCTION_INFO({name}, {step}, {arity}, {hazards})"),
                };
                add(first, info);
            }
            Owner::Fork(site) => add(first, format!("SP_SITE_INFO({})", scope.site_name(site))),
            Owner::Points(id, variant) => {
                let (procedure, resumer) = (procedures[&(id, variant)], scope.resumer(id, variant));
                let (name, hazards) = describe(id);
                for (point, number) in procedure.entry.points().iter().zip(0..) {
                    let kind = point.awaited.map_or("CONTINUATION", |_| "RETURN");
                    let (size, room) = (point.size(), point.size().max(procedure.frame.room));
                    let fields = format!("{name}, {resumer}, {number}, {size}, {room}, {hazards}");
                    add(first + number, format!("SP_POINT_INFO({kind}, {fields})"));
                }
            }
            Owner::Partials(_) => {}
        }
    }
    for partial @ Partial {
        function,
        symbol,
        held,
        missing,
    } in Partial::all(scope)
    {
        let is_action = plan.program[function].role == Role::Action && missing == 1;
        let kind = if is_action { "ACTION" } else { "PARTIAL" };
        let ((name, hazards), entry) = (describe(function), partial.entry());
        let entry = entry.as_deref().unwrap_or("NULL");
        add(
            symbol,
            format!("SP_PARTIAL_INFO({kind}, {name}, {entry}, {held}, {missing}, {hazards})"),
        );
    }
    c
}

fn hazards(hazards: Hazards) -> &'static str {
    match (hazards.varies, hazards.acts) {
        (false, false) => "0",
        (true, false) => "SP_VARIES",
        (false, true) => "SP_ACTS",
        (true, true) => "SP_VARIES | SP_ACTS",
    }
}

pub fn constructor_info(id: ConstructorId, constructor: &Constructor) -> String {
    // A NUL would end the name.
    let c_string = |text: &str| string_literal(&text.replace('\0', "\\NUL"));
    let (name, module) = (c_string(&constructor.name), c_string(&constructor.module));
    let (arity, siblings) = (constructor.arity, &constructor.siblings);
    let (place, count) = (id.0 - siblings.start, siblings.len());
    format!("SP_CONSTRUCTOR_INFO({name}, {module}, {arity}, {place}, {count})")
}
