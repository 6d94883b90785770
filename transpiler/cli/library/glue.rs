//! The C that is pasted into a library's program: its header, the tables of `runtime-c/library/exported_types.h`,
//! and the bodies of the header's functions.

use std::collections::BTreeSet;
use std::fmt::Write;

use sprite_backend::emit::string_literal;
use sprite_backend::link;
use sprite_formats::icurry::Name;

use super::c_text::{is_reserved, words};
use super::c_types::{CType, Field, Layout};
use super::description;
use super::exports::Exports;
use super::interface::{Interface, with_prefix};
use super::types::{Form, TypeId};

/// With the constructors whose symbols it needs.
pub fn write(exports: &Exports, interface: &Interface) -> (String, Vec<Name>) {
    let (prefix, mut constructors) = (interface.prefix, Vec::new());
    let types = exports.types.ids();
    let types = String::from_iter(
        types.map(|id| type_row(exports, id, &interface.types.all[id], &mut constructors)),
    );
    let functions = exports.functions.iter().map(|it| {
        let parameters = String::from_iter(
            it.parameters
                .iter()
                .map(|it| format!("sp_types + {}, ", it.1)),
        );
        format!(
            "  {{{}, sp_types + {}, {}, (const sp_type *const[]){{{parameters}NULL}}}},\n",
            string_literal(it.name.text()),
            it.result,
            it.parameters.len()
        )
    });
    // A system header may have a macro with the name of a label or a parameter, such as `st_mtime`.
    let prototypes = interface.groups.iter().flatten().map(|it| &*it.prototype);
    let names = prototypes.flat_map(words);
    let names = BTreeSet::from_iter(
        names.filter(|it| !is_reserved(it) && !it.starts_with(&format!("{prefix}_"))),
    );
    let hide = |name| format!("#pragma push_macro(\"{name}\")\n#undef {name}\n");
    let hidden = String::from_iter(names.iter().map(hide));
    let mut c = format!(
        "#include <string.h>\n\n#include <queries.h>\n\n{hidden}\
         #define {upper}_API SP_EXPORTED\n{header}\n\
         static const sp_type sp_types[{type_count}] = {{\n{types}}};\n\n\
         static const sp_export sp_exports[] = {{\n{functions}}};\n\n\
         const sp_library_info sp_library = {{\"{prefix}\", {function_count}, sp_exports}};\n\n\
         static const char sp_description[] = {description};\n\n{common}",
        upper = prefix.to_uppercase(),
        header = interface.header(exports),
        type_count = exports.types.ids().len(),
        functions = String::from_iter(functions),
        function_count = exports.functions.len(),
        description = string_literal(&description::json(exports, prefix)),
        common = with_prefix(include_str!("common.c"), prefix),
    );
    for it in interface.groups.iter().flatten() {
        let _ = writeln!(c, "\n{} {{\n  {}\n}}", it.prototype, it.body);
    }
    c.extend(
        names
            .iter()
            .map(|it| format!("#pragma pop_macro(\"{it}\")\n")),
    );
    (c, constructors)
}

fn type_row(exports: &Exports, id: TypeId, c_type: &CType, constructors: &mut Vec<Name>) -> String {
    let (name, none) = (&c_type.name, "NULL, 0, 0, NULL".to_owned());
    let (kind, parts) = match &exports.types[id] {
        Form::Int => ("INT", none),
        Form::Float => ("FLOAT", none),
        Form::Char => ("CHAR", none),
        Form::Variable => ("POINTER", none),
        Form::String(item) => ("STRING", format!("sp_types + {item}, 0, 0, NULL")),
        Form::List(item) => ("LIST", format!("sp_types + {item}, 0, 0, NULL")),
        Form::Data(data, _) => {
            let mut rows = String::new();
            for (declared, it) in data.constructors.iter().zip(&c_type.constructors) {
                let field = |it: &Field| {
                    format!(
                        "{{sp_types + {}, offsetof({name}, {}), {}}}, ",
                        it.of_type, it.member, it.is_indirect
                    )
                };
                let fields = match String::from_iter(it.fields.iter().map(field)) {
                    none if none.is_empty() => "NULL".into(),
                    all => format!("(const sp_field_layout[]){{{all}}}"),
                };
                let symbol = link::Exports::symbol_variable(constructors.len());
                constructors.push(declared.name.name().clone());
                let _ = write!(rows, "\n    {{&{symbol}, {}, {fields}}},", it.fields.len());
            }
            let tag_bytes = match c_type.layout {
                Layout::Record => "0".into(),
                _ => format!("sizeof({})", c_type.tag),
            };
            let count = c_type.constructors.len();
            (
                "DATA",
                format!("NULL, {tag_bytes}, {count}, (const sp_constructor_layout[]){{{rows}}}"),
            )
        }
    };
    let shown = string_literal(&exports.types.shown(id));
    format!("  {{SP_TYPE_{kind}, {shown}, sizeof({name}), {parts}}},\n")
}
