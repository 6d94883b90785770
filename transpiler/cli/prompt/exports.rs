//! What an interface holds, written as declarations. Types have no qualifiers and no synonyms but
//! `String`, and their variables are `a`, `b` and so on.

use sprite_check::interface::{
    Class, Constructor, DataType, Definition, Exports, Instance, TypeEntity, Value,
};
use sprite_check::show::{Position, letters};
use sprite_check::types::{Constraint, Global, Type, is_operator};
use sprite_syntax::tree::{Associativity, DataKind, Fixity, Notation};

use crate::schemes::{canonical, plain_shower};

/// Fixities, then types and classes, then functions, each by module and name. `types` are those that
/// it exports.
pub fn all(exports: &Exports, mut types: Vec<&TypeEntity>) -> String {
    types.sort_by_key(|it| &it.name);
    let exported = |name: &Global| {
        exports
            .values
            .get(name.text())
            .filter(|it| it.name == *name)
    };
    let members = types.iter().flat_map(|entity| {
        entity
            .member_names()
            .into_iter()
            .filter_map(|it| exported(&entity.name.sibling(it)))
    });
    let is_listed = |parent: &Global| exports.types.get(parent.text()) == Some(parent);
    let mut functions = Vec::from_iter(
        exports
            .values
            .values()
            .filter(|it| !it.parent().is_some_and(is_listed)),
    );
    functions.sort_by_key(|it| &it.name);

    let fixities = members
        .chain(functions.iter().copied())
        .filter(|it| it.fixity != Some(Fixity::DEFAULT))
        .map(|it| fixity(it));
    let types = types
        .iter()
        .map(|it| entity(it, &|member| exported(member).is_some()));
    fixities
        .chain(types)
        .chain(functions.iter().map(|it| signature(it)))
        .collect()
}

fn line(text: String) -> String {
    text.replace("[Char]", "String") + "\n"
}

/// A name as it stands before its arguments.
pub fn prefix(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else {
        name.into()
    }
}

/// Empty if it has none.
pub fn fixity(value: &Value) -> String {
    let Some(Fixity {
        associativity,
        precedence,
    }) = value.fixity
    else {
        return String::new();
    };
    let keyword = match associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::Neither => "infix",
    };
    let name = value.name.text();
    let quote = if is_operator(name) { "" } else { "`" };
    format!("{keyword} {precedence} {quote}{name}{quote}\n")
}

pub fn signature(value: &Value) -> String {
    signature_of(
        &value.name,
        &value.scheme().context,
        &value.scheme().body,
        0,
    )
}

fn signature_of(
    name: &Global,
    context: &[Constraint],
    body: &Type,
    class_variables: usize,
) -> String {
    let scheme = canonical(context, body, class_variables);
    let shown = plain_shower(scheme.variables.len()).scheme(&scheme);
    line(format!("{} :: {shown}", prefix(name.text())))
}

/// Only its head.
pub fn instance(instance: &Instance) -> String {
    let count = instance.variables.len();
    let (shower, context) = (
        plain_shower(count),
        canonical(&instance.context, &Type::Invalid, count).context,
    );
    line(format!(
        "instance {}{}",
        shower.context(&context),
        shower.constraint(&instance.head)
    ))
}

/// With those constructors or methods that are shown.
pub fn entity(entity: &TypeEntity, is_shown: &dyn Fn(&Global) -> bool) -> String {
    match &entity.definition {
        Definition::Data(declared) => data(declared, is_shown),
        Definition::Class(declared) => class(declared, is_shown),
        Definition::Synonym { parameters, body } => {
            let body = plain_shower(parameters.len()).show(body);
            line(format!(
                "type {} = {body}",
                head(&entity.name, parameters.len())
            ))
        }
    }
}

fn head(name: &Global, parameters: usize) -> String {
    letters()
        .take(parameters)
        .fold(name.text().to_string(), |all, it| all + " " + &it)
}

fn data(data: &DataType, is_shown: &dyn Fn(&Global) -> bool) -> String {
    let shown = data.constructors.iter().filter(|it| is_shown(&it.name));
    let shown = Vec::from_iter(shown.map(|it| constructor(it, data.parameters.len())));
    let is_newtype = data.kind == DataKind::Newtype && !shown.is_empty();
    let keyword = if is_newtype { "newtype" } else { "data" };
    let sign = if shown.is_empty() { "" } else { " = " };
    line(format!(
        "{keyword} {}{sign}{}",
        head(&data.name, data.parameters.len()),
        shown.join(" | ")
    ))
}

fn constructor(constructor: &Constructor, variables: usize) -> String {
    let (name, shower) = (constructor.name.text(), plain_shower(variables));
    let fields = |position| {
        constructor.fields.iter().map({
            let shower = &shower;
            move |it| shower.show_at(it, position)
        })
    };
    match constructor.notation {
        Notation::Record if constructor.labels.is_empty() => format!("{} {{}}", prefix(name)),
        Notation::Record => {
            let labelled = constructor.labels.iter().zip(fields(Position::Anywhere));
            let labelled =
                Vec::from_iter(labelled.map(|(label, it)| format!("{} :: {it}", prefix(label))));
            format!("{} {{ {} }}", prefix(name), labelled.join(", "))
        }
        Notation::Infix if is_operator(name) => {
            Vec::from_iter(fields(Position::BeforeArrow)).join(&format!(" {name} "))
        }
        _ => fields(Position::Argument).fold(prefix(name), |all, it| all + " " + &it),
    }
}

fn class(class: &Class, is_shown: &dyn Fn(&Global) -> bool) -> String {
    let count = class.parameters.len();
    let shower = plain_shower(count);
    let mut text = format!(
        "class {}{}",
        shower.context(&class.superclasses),
        head(&class.name, count)
    );
    let variables = |positions: &[usize]| {
        Vec::from_iter(positions.iter().filter_map(|&it| letters().nth(it))).join(" ")
    };
    for (index, (from, to)) in class.dependencies.iter().enumerate() {
        let separator = if index == 0 { " |" } else { "," };
        text += &format!("{separator} {} -> {}", variables(from), variables(to));
    }
    let methods = class
        .methods
        .iter()
        .filter(|it| is_shown(&it.name))
        .map(|it| {
            let own_context = it.scheme.context.get(1..).unwrap_or_default();
            format!(
                "  {}",
                signature_of(&it.name, own_context, &it.scheme.body, count)
            )
        });
    let methods = String::from_iter(methods);
    text + if methods.is_empty() { "\n" } else { " where\n" } + &methods
}
