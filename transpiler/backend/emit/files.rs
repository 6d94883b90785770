//! Puts the text of each unit together. The *root* is the goal's unit, and has what a program has once.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::names::{identifier, string_literal};
use super::numbering::Numbering;
use super::partition::Part;
use super::tables::Tables;
use super::variants::{Variant, Variants};
use super::{Files, Limit, SIGNATURE, Unit, function, hazards, parts};
use crate::abi;
use crate::ir::{Constructor, ConstructorId, FunctionId, Observation};
use crate::link::{CSource, ForeignCode};

/// Up to here, naming the table of symbols costs clang no time that can be measured.
const FEW_FUNCTIONS: usize = 300;

/// More than `sp_rewrite` passes.
const LEAST_OVERFLOW: usize = 16;

/// A unit whose functions are written, but which does not know its numbers yet.
pub struct Draft<'a> {
    part: &'a Part,
    tables: Tables<'a>,
    /// Each without its storage class.
    definitions: Vec<((FunctionId, Variant), String)>,
    entries: String,
    /// The goal's symbol, in the root.
    goal: Option<String>,
}

impl<'a> Draft<'a> {
    pub fn write(variants: &'a Variants, part: &'a Part) -> Result<Self, Limit> {
        let (mut tables, mut definitions) = (Tables::new(variants), Vec::new());
        let goal = variants.program.goal;
        let goal = part
            .functions
            .contains(&goal)
            .then(|| tables.function_symbol(goal));
        for &id in &part.functions {
            for variant in variants.of(id) {
                definitions.push(((id, variant), function::write(&mut tables, id, variant)?));
            }
        }
        let entries = tables.write_partial_entries();
        Ok(Self {
            part,
            tables,
            definitions,
            entries,
            goal,
        })
    }
}

pub struct Assembly<'a> {
    variants: &'a Variants<'a>,
    drafts: &'a [Draft<'a>],
    foreign: &'a ForeignCode,
    numbering: Numbering,
    /// The C functions that a unit names and another defines.
    exported: FxHashSet<(FunctionId, Variant)>,
}

fn constructor_info(id: u32, constructor: &Constructor) -> String {
    // A NUL would end the name.
    let c_string = |text: &str| string_literal(&text.replace('\0', "\\NUL"));
    let (name, module) = (c_string(&constructor.name), c_string(&constructor.module));
    let (arity, siblings) = (constructor.arity, &constructor.siblings);
    let (place, count) = (id - siblings.start, siblings.len());
    format!("SP_CONSTRUCTOR_INFO({name}, {module}, {arity}, {place}, {count})")
}

impl<'a> Assembly<'a> {
    pub fn new(
        variants: &'a Variants,
        drafts: &'a [Draft],
        foreign: &'a ForeignCode,
    ) -> Result<Self, Limit> {
        let counts = Vec::from_iter(
            drafts
                .iter()
                .map(|it| (&*it.part.name, it.tables.symbol_count)),
        );
        let numbering = Numbering::new(&variants.program.constructors, &counts)?;
        let mut exported = FxHashSet::default();
        for draft in drafts {
            let own = FxHashSet::from_iter(&draft.part.functions);
            exported.extend(
                draft
                    .tables
                    .named
                    .iter()
                    .filter(|(id, _)| !own.contains(id)),
            );
        }
        Ok(Self {
            variants,
            drafts,
            foreign,
            numbering,
            exported,
        })
    }

    fn is_whole(&self) -> bool {
        self.drafts.len() == 1
    }

    pub fn units(&self, files: Files) -> Vec<Unit> {
        // Compact code finds no copies of the inline functions that only externals use.
        let is_apart = !self.is_whole() || files == Files::Several && self.variants.is_quick;
        let holds_externals = !is_apart && !self.foreign.sources.is_empty();
        let mut units =
            Vec::from_iter((0..self.drafts.len()).map(|it| self.unit(it, holds_externals)));
        if is_apart && !self.foreign.sources.is_empty() {
            units.push(Unit {
                name: "externals".into(),
                text: self.heading("The externals of a program", false, true)
                    + &self.foreign_code(),
                is_cold: false,
                has_externals: true,
            });
        }
        units
    }

    fn heading(&self, what: &str, is_compact: bool, has_externals: bool) -> String {
        let (features, program) = (self.variants.features, self.variants.program);
        let headers = self.foreign.headers.iter().filter(|_| has_externals);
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
            these = if self.is_whole() {
                "THIS.c"
            } else {
                "UNITS/*.c"
            },
            headers = String::from_iter(headers.map(|it| format!("\n{}\n", it.text))),
            // At the quick level steps are always counted, for `--stats`.
            searches = u8::from(features.searches || self.variants.is_quick),
            counts = u8::from(features.counts_steps() || self.variants.is_quick),
            variables = u8::from(features.free_variables),
            few = u8::from(self.is_whole() && program.functions.len() <= FEW_FUNCTIONS),
            compact = u8::from(is_compact),
            version = abi::SP_ABI_VERSION,
        )
    }

    fn unit(&self, index: usize, has_externals: bool) -> Unit {
        let (program, draft) = (self.variants.program, &self.drafts[index]);
        let Draft { part, tables, .. } = draft;
        let what = match self.is_whole() {
            true => format!("The goal {}", identifier(&program[program.goal].name)),
            false => "A unit of a program".into(),
        };
        let is_compact = (self.variants.is_quick || part.is_cold) && !has_externals;
        let mut c = self.heading(&what, is_compact, has_externals);
        let first = self.numbering.units[index];
        let at = if self.is_whole() { first } else { 0 };
        let _ = writeln!(
            c,
            "SP_BEGIN_GENERATED\n\nenum {{\n  FIRST = {first},\n  AT = {at},"
        );
        for (id, name) in &tables.constructors {
            let symbol = self.numbering.constructor(&program.constructors, *id);
            let _ = writeln!(c, "  {name} = {symbol},");
        }
        c.extend([&tables.symbols, "};\n\n"]);
        let storage = |function| {
            if self.exported.contains(function) {
                ""
            } else {
                "static "
            }
        };
        // The tables come last, and nothing else names a step function of the unit's own.
        for function @ &(id, variant) in &tables.named {
            if variant != Variant::Step || self.exported.contains(function) {
                let prototype = self.variants.prototype(id, variant);
                let _ = writeln!(c, "{}{prototype};", storage(function));
            }
        }
        c.extend([tables.write_foreign_wrappers(), tables.data.text()]);
        for (function, text) in &draft.definitions {
            c.extend([storage(function), text]);
        }
        c += &draft.entries;
        match self.is_whole() {
            true => self.write_whole_table(&mut c),
            false => Self::write_own_range(draft, &mut c),
        }
        if let Some(goal) = &draft.goal {
            self.write_root(goal, &mut c);
        }
        c += "SP_END_GENERATED\n";
        if has_externals {
            c += &self.foreign_code();
        }
        Unit {
            name: part.name.clone(),
            text: c,
            is_cold: part.is_cold,
            has_externals,
        }
    }

    fn write_whole_table(&self, c: &mut String) {
        *c += "const sp_info sp_symbol_table[] = {\n  SP_RUNTIME_INFOS,\n";
        let constructors = &self.variants.program.constructors;
        for (id, constructor) in constructors.iter() {
            let symbol = self.numbering.constructor(constructors, id);
            let _ = writeln!(c, "  [{symbol}] = {},", constructor_info(id.0, constructor));
        }
        let (infos, count) = (&self.drafts[0].tables.infos, self.numbering.count);
        let _ = writeln!(
            c,
            "{infos}}};\n\n\
             static const sp_range *const ranges[] = {{SP_RANGE(0, {count}, sp_symbol_table)}};"
        );
    }

    fn write_own_range(Draft { part, tables, .. }: &Draft, c: &mut String) {
        let (name, count, infos) = (&part.name, tables.symbol_count, &tables.infos);
        let _ = match count {
            0 => writeln!(c, "const sp_range range_{name} = {{FIRST, 0, NULL}};"),
            _ => writeln!(
                c,
                "static const sp_info infos[{count}] = {{\n{infos}}};\n\
                 const sp_range range_{name} = {{FIRST, {count}, infos}};"
            ),
        };
    }

    /// The runtime's own symbols, each type's and each unit's.
    fn write_ranges(&self, c: &mut String) {
        let constructors = &self.variants.program.constructors;
        let mut types =
            Vec::from_iter(self.numbering.types.iter().map(|(&id, &first)| (first, id)));
        types.sort();
        let mut next = abi::SP_SYMBOL_FALSE as usize;
        let mut ranges = format!("  SP_RANGE(0, {next}, shared_infos),\n");
        *c += "\nstatic const sp_info shared_infos[] = {\n  SP_RUNTIME_INFOS,\n";
        for (first, id) in types {
            let siblings = constructors[ConstructorId(id)].siblings.clone();
            let _ = writeln!(
                ranges,
                "  SP_RANGE({first}, {}, shared_infos + {next}),",
                siblings.len()
            );
            next += siblings.len();
            for id in siblings {
                let constructor = &constructors[ConstructorId(id)];
                let _ = writeln!(c, "  {},", constructor_info(id, constructor));
            }
        }
        *c += "};\n";
        for Draft { part, .. } in self.drafts {
            let _ = writeln!(c, "extern const sp_range range_{};", part.name);
            let _ = writeln!(ranges, "  &range_{},", part.name);
        }
        let _ = writeln!(c, "static const sp_range *const ranges[] = {{\n{ranges}}};");
    }

    /// The `users` of the program's info. They are kept out of the library's units, which would
    /// otherwise change with the user's code.
    fn users_of_library(&self) -> String {
        let users = self.variants.fork_sites.users(self.variants.program);
        let pairs = users.iter().map(|(function, users)| {
            format!(
                "    {}, {},\n",
                string_literal(function),
                string_literal(users)
            )
        });
        match users.is_empty() {
            true => "NULL".into(),
            false => format!(
                "(const char *const[]){{\n{}    NULL}}",
                String::from_iter(pairs)
            ),
        }
    }

    fn write_root(&self, goal: &str, c: &mut String) {
        if !self.is_whole() {
            self.write_ranges(c);
        }
        // Rounded up, so that an edit of another unit seldom changes this one.
        let overflows = self.drafts.iter().map(|it| it.tables.overflow);
        let overflow = overflows
            .fold(LEAST_OVERFLOW, usize::max)
            .next_power_of_two();
        let _ = writeln!(
            c,
            "SP_PER_THREAD sp_value sp_overflow[{overflow}];\n\
             const sp_program_info sp_program = {{\n  \
             {goal}, {kind}, {count}, SP_COUNTS_STEPS, {lazily},\n  {parts},\n  \
             ranges, sizeof ranges / sizeof *ranges, {observer}, {users}}};\n",
            observer = match self.variants.program.observation {
                Some(Observation::Trace) => "&sp_tracer",
                Some(Observation::Profile) => "&sp_profiler",
                None => "NULL",
            },
            users = self.users_of_library(),
            kind = hazards::of_goal(self.variants.program),
            parts = parts::of(self.variants.program, self.variants.features),
            count = self.numbering.count,
            lazily = self.variants.features.lazy_bindings,
        );
        if !self.variants.program.is_embedded {
            *c += "#ifndef SP_EMBED\n\
                   int main(int argc, char **argv) { return sp_main(argc, argv); }\n\
                   #endif\n\n";
        }
    }

    /// With the symbols of the constructors that it builds. See `SP_CONSTRUCT`.
    fn foreign_code(&self) -> String {
        let (mut c, constructors) = (String::new(), &self.variants.program.constructors);
        for (c_name, name) in &self.foreign.constructors {
            let symbol = name.as_ref().map_or(abi::SP_SYMBOL_FORWARD, |name| {
                let mut all = constructors.iter();
                let found = all.find(|(_, it)| it.module == name.module && it.name == name.name);
                self.numbering
                    .constructor(constructors, found.expect("the linker added its type").0)
            });
            let _ = writeln!(c, "const uint32_t sp_symbol_of_{c_name} = {symbol};");
        }
        if let Some(folder) = &self.foreign.install_dir {
            let _ = writeln!(
                c,
                "const char sp_install_dir[] = {};",
                string_literal(folder)
            );
        }
        c += "\n#include <math.h>\n\n#include \"sprite_embed.h\"\n";
        for CSource { file_name, text } in &self.foreign.sources {
            let _ = writeln!(c, "\n#line 1 {}\n{text}", string_literal(file_name));
        }
        c
    }
}
