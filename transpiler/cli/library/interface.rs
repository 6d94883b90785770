//! The C functions of a library, and its header.

use std::fmt::Write;

use sprite_backend::emit::SIGNATURE;

use super::c_text::{Function, Names, comment, declare, identifier, words};
use super::c_types::CTypes;
use super::exports::{Export, Exports};

/// What every library has, with `lib` and `LIB` for its prefix. The glue has the bodies.
const COMMON: &str = include_str!("common.h");

pub struct Interface<'a> {
    pub prefix: &'a str,
    pub types: CTypes<'a>,
    /// For each type, and then for each export.
    pub groups: Vec<Vec<Function>>,
}

/// Text of ours, with the library's prefix in place of `lib_` and `LIB_`.
pub fn with_prefix(text: &str, prefix: &str) -> String {
    let pieces = text
        .split("lib_")
        .map(|it| it.replace("LIB_", &format!("{}_", prefix.to_uppercase())));
    Vec::from_iter(pieces).join(&format!("{prefix}_"))
}

impl<'a> Interface<'a> {
    pub fn new(exports: &'a Exports, prefix: &'a str) -> Self {
        let common = with_prefix(COMMON, prefix);
        let code = words(&common).filter(|it| !it.ends_with("_f") && !it.ends_with("_f_next"));
        let mut names = Names::of(code);
        // The functions that the user has chosen get the plain names first.
        let calls = exports
            .functions
            .iter()
            .map(|it| identifier(it.name.text()));
        let calls = Vec::from_iter(calls.map(|it| names.fresh(format!("{prefix}_{it}"))));
        let types = CTypes::new(exports, prefix, &mut names);
        let mut interface = Interface {
            prefix,
            types,
            groups: Vec::new(),
        };
        for id in exports.types.ids() {
            interface
                .groups
                .push(interface.types.functions(id, &mut names));
        }
        for (index, (export, call)) in exports.functions.iter().zip(calls).enumerate() {
            let functions = interface.functions_of(export, index, &call, &mut names);
            interface.groups.push(functions);
        }
        interface
    }

    fn functions_of(
        &self,
        export: &Export,
        index: usize,
        call: &str,
        names: &mut Names,
    ) -> Vec<Function> {
        let (search, status) = (
            format!("{}_search_t *", self.prefix),
            format!("{}_status_t", self.prefix),
        );
        let (mut local, mut parameters, mut addresses) =
            (Names::default(), Vec::new(), String::new());
        for (place, (name, id)) in export.parameters.iter().enumerate() {
            // Another might hide a type or a function that the prototype or the body names.
            let is_plain = |it: &&String| it.starts_with(char::is_lowercase) && !it.contains('_');
            let name = name.as_ref().filter(is_plain).map(|it| identifier(it));
            let name = local.fresh(name.unwrap_or(format!("x{}", place + 1)));
            parameters.push(declare(self.types.name(*id), &name));
            addresses += &format!("&{name}, ");
        }
        let said = format!(
            "{}\n\n{}",
            export.signature(),
            export.comment.as_deref().unwrap_or_default()
        );
        let body = format!(
            "return ({search})sp_open_query({index}, (const void *[]){{{addresses}NULL}});"
        );
        let (handle, value) = (
            declare(&search, "search"),
            declare(self.types.name(export.result), "*value"),
        );
        let mut next = |suffix: &str, parameters: &[String], steps: &str| {
            let body = format!(
                "return ({status})sp_query_next((sp_query *)search, {index}, {steps}, value);"
            );
            Function::new(
                "",
                &status,
                &names.fresh(format!("{call}_{suffix}")),
                parameters,
                body,
            )
        };
        vec![
            Function::new(&said, &search, call, &parameters, body),
            next("next", &[handle.clone(), value.clone()], "UINT64_MAX"),
            next(
                "next_within",
                &[handle, "uint64_t steps".into(), value],
                "steps",
            ),
        ]
    }

    pub fn header(&self, exports: &Exports) -> String {
        let upper = self.prefix.to_uppercase();
        let module = exports.module.replace(['\\', '*'], " ");
        let mut c = format!("/* The library of the Curry module {module}, {SIGNATURE}. */\n");
        c.extend(
            exports
                .comment
                .as_ref()
                .map(|it| comment(it).replacen("/**", "/*", 1)),
        );
        let _ = write!(
            c,
            "#ifndef {upper}_CURRY_H\n#define {upper}_CURRY_H\n\n\
             #include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n\
             #ifndef {upper}_API\n#define {upper}_API\n#endif\n\n\
             #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n\
             {}\n/* ---- The module's types ---- */\n\n{}",
            with_prefix(COMMON, self.prefix),
            self.types.definitions()
        );
        for (place, group) in self.groups.iter().enumerate() {
            if place == self.types.all.len() {
                c += "\n/* ---- The module's functions ---- */\n";
            }
            c.extend((!group.is_empty()).then_some("\n"));
            for it in group {
                let _ = writeln!(c, "{}{upper}_API {};", it.comment, it.prototype);
            }
        }
        for (name, reason) in &exports.left_out {
            c += "\n";
            c += &comment(&format!("`{name}` is left out, since {reason}."))
                .replacen("/**", "/*", 1);
        }
        c + "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n"
    }
}
