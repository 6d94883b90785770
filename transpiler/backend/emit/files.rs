//! Puts the text of each file together.

use std::fmt::Write;

use super::data::Data;
use super::names::{Names, identifier, string_literal};
use super::scope::Scope;
use super::tables::{self, constructor_info};
use super::{SIGNATURE, procedure};
use crate::abi;
use crate::ir::{ConstructorId, GoalKind, Observation};
use crate::link::{CSource, ForeignCode};
use crate::plan::{Plan, RuntimePart, Unit, Variant};

/// `headers` are those that the file's externals need.
fn heading(plan: &Plan, what: &str, is_compact: bool, headers: &[CSource]) -> String {
    format!(
        "// {what}, {SIGNATURE}. Build it with the runtime that\n\
         // `sprite-cc --runtime DIR` writes: clang -O3 -flto -I DIR {these} DIR/*.c -lm\n\
         #define SP_SEARCHES {searches}\n\
         #define SP_COUNTS_STEPS {counts}\n\
         #define SP_VARIABLES {variables}\n\
         #define SP_FEW_FUNCTIONS {few}\n\
         #define SP_COMPACT {compact}\n\
         {headers}\
         #include \"abi_check.h\"\n\
         #include \"reflect.h\"\n\
         #include \"sprite.h\"\n\n\
         _Static_assert(SP_ABI_VERSION == {version}, \
         \"this file and the runtime are of different versions\");\n",
        these = if plan.is_one_unit() {
            "THIS.c"
        } else {
            "UNITS/*.c"
        },
        headers = String::from_iter(headers.iter().map(|it| format!("\n{}\n", it.text))),
        searches = u8::from(plan.searches),
        counts = u8::from(plan.counts_steps),
        variables = u8::from(plan.features.free_variables),
        few = u8::from(plan.has_few_functions),
        compact = u8::from(is_compact),
        version = abi::SP_ABI_VERSION,
    )
}

pub fn externals(plan: &Plan, foreign: &ForeignCode) -> String {
    heading(plan, "The externals of a program", false, &foreign.headers)
        + &foreign_code(plan, foreign)
}

pub fn unit(plan: &Plan, names: &Names, index: usize, foreign: &ForeignCode) -> String {
    let (unit, first) = (&plan.units[index], plan.numbering.units[index]);
    let (scope, program) = (&Scope::new(plan, names, &unit.symbols), plan.program);
    let (what, at) = match plan.is_one_unit() {
        true => (
            format!("The goal {}", identifier(&program[program.goal].name)),
            first,
        ),
        false => ("A unit of a program".into(), 0),
    };
    let headers = if unit.holds_externals {
        &foreign.headers[..]
    } else {
        &[]
    };
    let mut c = heading(plan, &what, unit.is_compact, headers);
    let constants = tables::symbol_constants(scope);
    let _ = writeln!(
        c,
        "SP_BEGIN_GENERATED\n\nenum {{\n  FIRST = {first},\n  AT = {at},\n{constants}}};\n"
    );
    // Were only those functions public that other units name, an edit of those would change this one.
    let storage = if plan.is_one_unit() { "static " } else { "" };
    for &(id, variant) in &unit.symbols.procedures {
        // Only the tables name a step function, and they come last.
        if variant != Variant::Step || !plan.is_one_unit() {
            let _ = writeln!(c, "{storage}{};", tables::prototype(scope, id, variant));
        }
    }
    let (mut data, mut definitions) = (Data::new(scope), String::new());
    for it in &unit.procedures {
        definitions += storage;
        definitions += &procedure::print(scope, &mut data, it);
    }
    c.extend([
        tables::foreign_wrappers(scope),
        data.into_text(),
        definitions,
        tables::partial_entries(scope),
    ]);
    let infos = tables::infos(scope, &unit.procedures);
    match plan.is_one_unit() {
        true => write_whole_table(plan, &infos, &mut c),
        false => write_own_range(unit, &infos, &mut c),
    }
    if unit.is_root {
        write_root(plan, &scope.function(program.goal), &mut c);
    }
    c += "SP_END_GENERATED\n";
    if unit.holds_externals {
        c += &foreign_code(plan, foreign);
    }
    c
}

fn write_whole_table(plan: &Plan, infos: &str, c: &mut String) {
    *c += "const sp_info sp_symbol_table[] = {\n  SP_RUNTIME_INFOS,\n";
    let (constructors, count) = (&plan.program.constructors, plan.numbering.count);
    for (id, constructor) in constructors.iter() {
        let symbol = plan.numbering.constructor(constructors, id);
        let _ = writeln!(c, "  [{symbol}] = {},", constructor_info(id, constructor));
    }
    let _ = writeln!(
        c,
        "{infos}}};\n\n\
         static const sp_range *const ranges[] = {{SP_RANGE(0, {count}, sp_symbol_table)}};"
    );
}

fn write_own_range(Unit { name, symbols, .. }: &Unit, infos: &str, c: &mut String) {
    let _ = match symbols.count {
        0 => writeln!(c, "const sp_range range_{name} = {{FIRST, 0, NULL}};"),
        count => writeln!(
            c,
            "static const sp_info infos[{count}] = {{\n{infos}}};\n\
             const sp_range range_{name} = {{FIRST, {count}, infos}};"
        ),
    };
}

/// The runtime's own symbols, each type's and each unit's.
fn write_ranges(plan: &Plan, c: &mut String) {
    let constructors = &plan.program.constructors;
    let mut types = Vec::from_iter(plan.numbering.types.iter().map(|(&id, &first)| (first, id)));
    types.sort();
    let mut next = abi::SP_SYMBOL_FALSE as usize;
    let mut ranges = format!("  SP_RANGE(0, {next}, shared_infos),\n");
    *c += "\nstatic const sp_info shared_infos[] = {\n  SP_RUNTIME_INFOS,\n";
    for (first, id) in types {
        let siblings = constructors[ConstructorId(id)].siblings.clone();
        let count = siblings.len();
        let _ = writeln!(
            ranges,
            "  SP_RANGE({first}, {count}, shared_infos + {next}),"
        );
        next += count;
        for id in siblings.map(ConstructorId) {
            let _ = writeln!(c, "  {},", constructor_info(id, &constructors[id]));
        }
    }
    *c += "};\n";
    for Unit { name, .. } in &plan.units {
        let _ = writeln!(c, "extern const sp_range range_{name};");
        let _ = writeln!(ranges, "  &range_{name},");
    }
    let _ = writeln!(c, "static const sp_range *const ranges[] = {{\n{ranges}}};");
}

fn users_of_library(plan: &Plan) -> String {
    if plan.users.is_empty() {
        return "NULL".into();
    }
    let pairs = plan.users.iter().map(|(function, users)| {
        let (function, users) = (
            string_literal(function),
            string_literal(&users.join(" or ")),
        );
        format!("    {function}, {users},\n")
    });
    format!(
        "(const char *const[]){{\n{}    NULL}}",
        String::from_iter(pairs)
    )
}

fn write_root(plan: &Plan, goal: &str, c: &mut String) {
    if !plan.is_one_unit() {
        write_ranges(plan, c);
    }
    let parts = plan.runtime_parts.iter().map(|part| match part {
        RuntimePart::Logic => " | SP_PART_LOGIC",
        RuntimePart::Forks => " | SP_PART_FORKS",
        RuntimePart::Sets => " | SP_PART_SETS",
        RuntimePart::Catch => " | SP_PART_CATCH",
        RuntimePart::Floats => " | SP_PART_FLOATS",
    });
    let _ = writeln!(
        c,
        "SP_PER_THREAD sp_value sp_overflow[{overflow}];\n\
         const sp_program_info sp_program = {{\n  \
         {goal}, {kind}, {count}, SP_COUNTS_STEPS, {lazily},\n  SP_HOSTS_PARTS{parts},\n  \
         ranges, sizeof ranges / sizeof *ranges, {observer}, {users}}};\n",
        overflow = plan.overflow,
        kind = match plan.goal_kind {
            GoalKind::Pure => "SP_GOAL_PURE",
            GoalKind::Action => "SP_GOAL_ACTION",
            GoalKind::Writes => "SP_GOAL_WRITES",
            GoalKind::Reads => "SP_GOAL_READS",
        },
        count = plan.numbering.count,
        lazily = plan.features.lazy_bindings,
        parts = String::from_iter(parts),
        observer = match plan.program.observation {
            Some(Observation::Trace) => "&sp_tracer",
            Some(Observation::Profile) => "&sp_profiler",
            None => "NULL",
        },
        users = users_of_library(plan),
    );
    if !plan.program.is_embedded {
        *c += "#ifndef SP_EMBED\n\
               int main(int argc, char **argv) { return sp_main(argc, argv); }\n\
               #endif\n\n";
    }
}

/// With the symbols of the constructors that it builds. See `SP_CONSTRUCT`.
fn foreign_code(plan: &Plan, foreign: &ForeignCode) -> String {
    let (mut c, constructors) = (String::new(), &plan.program.constructors);
    for (c_name, name) in &foreign.constructors {
        let symbol = name.as_ref().map_or(abi::SP_SYMBOL_FORWARD, |name| {
            let mut all = constructors.iter();
            let found = all.find(|(_, it)| it.module == name.module && it.name == name.name);
            let (id, _) = found.expect("the linker added its type");
            plan.numbering.constructor(constructors, id)
        });
        let _ = writeln!(c, "const uint32_t sp_symbol_of_{c_name} = {symbol};");
    }
    if let Some(folder) = &foreign.install_dir {
        let _ = writeln!(
            c,
            "const char sp_install_dir[] = {};",
            string_literal(folder)
        );
    }
    c += "\n#include <math.h>\n\n#include \"sprite_embed.h\"\n";
    for CSource { file_name, text } in &foreign.sources {
        let _ = writeln!(c, "\n#line 1 {}\n{text}", string_literal(file_name));
    }
    c
}
