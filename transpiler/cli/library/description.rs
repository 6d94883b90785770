//! What a library says of itself, for bindings of other languages.
//!
//! It is one string in the library's file, and starts as `{"sprite-cc library":1,`. So a binding can
//! find it there, and with it the prefix of the functions to call. A type is its index in `types`.

use serde_json::{Value, json};
use sprite_formats::builtins::Builtin;

use super::exports::Exports;
use super::types::Form;
use crate::schemes::is_of;

/// Libraries that were built ahead hold this. A change of the JSON's meaning, of the `binding`
/// functions or of the words needs the next.
const FORMAT: u32 = 1;

/// A checked type has lost its synonyms, but a reader who knows no Curry does know this one.
fn with_strings(shown: &str) -> String {
    shown.replace("[Char]", "String")
}

pub fn json(exports: &Exports, prefix: &str) -> String {
    let types = exports.types.ids().map(|id| {
        let mut about = match &exports.types[id] {
            Form::Int => json!({"kind": "int"}),
            Form::Float => json!({"kind": "float"}),
            Form::Char => json!({"kind": "char"}),
            Form::Variable => json!({"kind": "variable"}),
            Form::String(item) => json!({"kind": "string", "item": item}),
            Form::List(item) => json!({"kind": "list", "item": item}),
            Form::Data(data, fields) => {
                let constructors = data.constructors.iter().zip(fields).map(|(it, fields)| {
                    json!({
                        "name": &**it.name.text(),
                        "comment": exports.constructor_comments.get(&it.name),
                        "labels": Vec::from_iter(it.labels.iter().map(|it| &**it)),
                        "fields": fields,
                    })
                });
                json!({
                    "kind": "data",
                    "module": &**data.name.module(),
                    "name": &**data.name.text(),
                    "comment": exports.type_comments.get(&data.name),
                    "constructors": Value::from_iter(constructors),
                })
            }
        };
        about["shown"] = with_strings(&exports.types.shown(id)).into();
        about
    });
    let functions = exports.functions.iter().map(|it| {
        let parameters = it
            .parameters
            .iter()
            .map(|(name, id)| json!({"name": name, "type": id}));
        json!({
            "name": &**it.name.text(),
            "signature": with_strings(&it.signature()),
            "comment": it.comment,
            "parameters": Value::from_iter(parameters),
            "result": it.result,
            "is_action": is_of(it.curry_type.split(usize::MAX).1, Builtin::Io),
        })
    });
    let left_out = exports
        .left_out
        .iter()
        .map(|(name, reason)| json!({"name": name, "reason": reason}));
    let rest = json!({
        "prefix": prefix,
        "module": exports.module,
        "comment": exports.comment,
        "functions": Value::from_iter(functions),
        "left_out": Value::from_iter(left_out),
        "types": Value::from_iter(types),
    });
    format!(
        "{{\"sprite-cc library\":{FORMAT},{}",
        &rest.to_string()[1..]
    )
}
