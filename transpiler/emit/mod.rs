//! Writes a prepared program as one C file.
//!
//! A function is written in up to three variants, each only if something uses it: see [`Variant`].
//! Each begins with a poll, and has a stored continuation for every point at which it evaluates;
//! `runtime-c/evaluate.h` describes that protocol.

mod cases;
mod continuations;
mod data;
mod function;
mod limit;
mod liveness;
mod locals;
mod names;
mod nodes;
mod operations;
mod plans;
mod prepare;
mod tables;

use std::fmt::Write;

pub use limit::Limit;
pub use prepare::prepare;
use tables::Tables;

use crate::abi;
use crate::ir::{Features, Function, Program};
use crate::link::{CSource, ForeignCode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Variant {
    /// Takes its arguments in registers, with its demands met and floats unboxed.
    Direct,
    /// Takes its arguments as they come. Partial applications call this.
    Lazy,
    /// Takes a function node, and overwrites it with the result.
    Step,
}

/// Up to here, naming the table of symbols costs clang no time that can be measured.
const FEW_FUNCTIONS: usize = 300;

/// Part of the first line of every file that is written.
const SIGNATURE: &str = "compiled by sprite-cc";

pub fn is_generated(c: &str) -> bool {
    c.lines().next().is_some_and(|it| it.contains(SIGNATURE))
}

pub fn emit(program: &Program, optimised: bool, foreign: &ForeignCode) -> Result<String, Limit> {
    let is_too_wide = |function: &&Function| function.arity() > abi::SP_MAX_FIELDS as usize;
    if let Some(wide) = program.functions.iter().find(is_too_wide) {
        return Err(Limit::Variables(wide.name.clone()));
    }
    let features = Features::assumed(program, optimised);
    let mut tables = Tables::new(program, features, optimised);
    let goal = tables.function_symbol(program.goal);
    let mut functions = String::new();
    while let Some((id, variant)) = tables.next_to_write() {
        functions += &function::write(&mut tables, id, variant)?;
    }
    functions += &tables.write_partial_entries();
    if tables.symbol_count() > abi::SP_MAX_SYMBOLS {
        return Err(Limit::Symbols);
    }

    let mut c = format!(
        "// The goal {goal_name}, {SIGNATURE}. Build it with the runtime that\n\
         // `sprite-cc --runtime DIR` writes: clang -O3 -flto -I DIR THIS.c DIR/*.c -lm\n\
         #define SP_SEARCHES {searches}\n\
         #define SP_VARIABLES {variables}\n\
         #define SP_FEW_FUNCTIONS {few}\n\
         {headers}\
         #include \"abi_check.h\"\n\
         #include \"sprite.h\"\n\n\
         _Static_assert(SP_ABI_VERSION == {version}, \
         \"this file and the runtime are of different versions\");\n\
         SP_BEGIN_GENERATED\n\n",
        goal_name = names::identifier(&program[program.goal].name),
        headers = String::from_iter(foreign.headers.iter().map(|it| format!("\n{}\n", it.text))),
        searches = u8::from(features.searches),
        variables = u8::from(features.free_variables),
        few = u8::from(program.functions.len() <= FEW_FUNCTIONS),
        version = abi::SP_ABI_VERSION,
    );
    c += &tables.write_declarations();
    c += &tables.data.text();
    c += &functions;
    c += &tables.write_infos();
    let _ = writeln!(
        c,
        "const sp_program_info sp_program = {{{goal}, {count}, SP_SEARCHES}};\n\n\
         #ifndef SP_EMBED\n\
         int main(int argc, char **argv) {{ return sp_main(argc, argv); }}\n\
         #endif\n\n\
         SP_END_GENERATED",
        count = tables.symbol_count(),
    );
    c += &tables.write_foreign_symbols(&foreign.constructors);
    if let Some(folder) = &foreign.install_dir {
        let _ = writeln!(
            c,
            "const char sp_install_dir[] = {};",
            names::string_literal(folder)
        );
    }
    for CSource { file_name, text } in &foreign.sources {
        let _ = writeln!(c, "\n#line 1 {}\n{text}", names::string_literal(file_name));
    }
    Ok(c)
}
