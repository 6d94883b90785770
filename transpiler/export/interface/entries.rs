//! The text of an interface. It looks like Curry, with an arity after the name of each function:
//!
//! ```text
//! interface Stack where {
//! import Prelude;
//! data Stack a = Stack [a] | Empty {-# HIDING Stack #-};
//! size 1 :: Stack a -> Prelude.Int;
//! hiding data Prelude.Int;
//! instance Prelude.Eq a => Prelude.Eq (Stack a) { (==) 2 }
//! }
//! ```

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::interface::{
    Class, Constructor, Definition, Instance, Interface, TypeEntity, Value, ValueKind,
};
use sprite_check::show::{Position, Shower, letters};
use sprite_check::types::{Constraint, Global, Kind, Scheme, Type, is_operator};
use sprite_syntax::tree::{Associativity, DataKind, Fixity, Notation, Text};

use super::contents::{Contents, is_built_in};
use crate::order::variables_in_order;

pub fn write(module: &Interface, contents: &Contents) -> String {
    let listed = contents
        .entities
        .iter()
        .map(|it| &it.0)
        .chain(&contents.hidden);
    let own = listed.filter(|it| *it.name.module() == module.name);
    let writer = Writer {
        module: &module.name,
        own_types: own.map(|it| &**it.name.text()).collect(),
        qualifiers: RefCell::default(),
    };
    let mut entries = Vec::from_iter(
        module
            .exports
            .values
            .values()
            .filter_map(|it| writer.fixity(it)),
    );
    entries.extend(
        contents
            .entities
            .iter()
            .map(|(entity, members)| writer.exported(entity, members)),
    );
    entries.extend(contents.functions.iter().map(|it| writer.function(it)));
    entries.extend(contents.hidden.iter().map(|it| writer.hidden(it)));
    entries.extend(contents.instances.iter().map(|it| writer.instance(it)));
    let imports = writer
        .qualifiers
        .take()
        .into_iter()
        .map(|it| format!("import {it}"));
    let body = Vec::from_iter(imports.chain(entries)).join(";\n");
    // The parser of the package `curry-interface` takes no line end after the last brace.
    format!("interface {} where {{\n{body}\n}}", module.name)
}

struct Writer<'a> {
    module: &'a Text,
    /// No variable may have one of these names.
    own_types: FxHashSet<&'a str>,
    /// The modules that have been named so far.
    qualifiers: RefCell<BTreeSet<Text>>,
}

/// A name where no operator may stand.
fn prefix(text: &str) -> String {
    match is_operator(text) {
        true => format!("({text})"),
        false => text.into(),
    }
}

fn braced(items: Vec<String>) -> String {
    match items.is_empty() {
        true => " {\n}".into(),
        false => format!(" {{\n  {}\n}}", items.join(";\n  ")),
    }
}

fn hiding_pragma(entity: &TypeEntity, exported: &BTreeSet<Text>) -> String {
    let hidden = entity
        .member_names()
        .into_iter()
        .filter(|it| !exported.contains(*it));
    match Vec::from_iter(hidden.map(|it| prefix(it))) {
        none if none.is_empty() => String::new(),
        hidden => format!(" {{-# HIDING {} #-}}", hidden.join(", ")),
    }
}

impl Writer<'_> {
    fn mention(&self, module: &Text) {
        self.qualifiers.borrow_mut().insert(module.clone());
    }

    fn name(&self, name: &Global) -> String {
        if name.module() == self.module || is_built_in(name) {
            return name.text().to_string();
        }
        self.mention(name.module());
        name.to_string()
    }

    /// Shows the types of one entry, whose variables get letters in this order.
    fn shower(&self, variables: impl IntoIterator<Item = u32>) -> Shower<'_> {
        let free = letters().filter(|it| !self.own_types.contains(&**it));
        Shower::naming(
            FxHashMap::from_iter(variables.into_iter().zip(free)),
            |it| self.name(it),
        )
    }

    /// Its first `known` variables are those of a class.
    fn signature(&self, known: usize, context: &[Constraint], body: &Type) -> String {
        let shower = self.shower(variables_in_order(known, context, body));
        shower.context(context) + &shower.show(body)
    }

    /// The first variables, each after a space.
    fn parameters(&self, count: usize) -> String {
        let shower = self.shower(0..count as u32);
        Type::variables(count)
            .map(|it| format!(" {}", shower.show(&it)))
            .collect()
    }

    fn fixity(&self, value: &Value) -> Option<String> {
        let fixity = value.fixity.filter(|it| *it != Fixity::DEFAULT)?;
        let keyword = match fixity.associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::Neither => "infix",
        };
        let mark = if is_operator(value.name.text()) {
            ""
        } else {
            "`"
        };
        Some(format!(
            "{keyword} {} {mark}{}{mark}",
            fixity.precedence,
            self.name(&value.name)
        ))
    }

    fn function(&self, value: &Value) -> String {
        let name = match self.name(&value.name) {
            operator if is_operator(value.name.text()) => format!("({operator})"),
            name => name,
        };
        let Scheme { context, body, .. } = value.scheme();
        match &value.kind {
            ValueKind::Method(class, _) => {
                let count = class.parameters.len();
                let signature = self.signature(count, context, body);
                format!(
                    "{name} {{-# METHOD{} #-}} 0 :: {signature}",
                    self.parameters(count)
                )
            }
            ValueKind::Function(arity) => {
                format!("{name} {arity} :: {}", self.signature(0, context, body))
            }
            _ => unreachable!("a constructor or a field is listed with its type"),
        }
    }

    /// The name and the parameters. The kind is given unless each parameter has the kind `*`.
    fn head(&self, entity: &TypeEntity) -> String {
        let (count, result) = match &entity.definition {
            Definition::Data(data) => (data.parameters.len(), Kind::Star),
            Definition::Synonym { parameters, .. } => (parameters.len(), Kind::Star),
            Definition::Class(class) => (class.parameters.len(), Kind::Constraint),
        };
        let (name, parameters) = (self.name(&entity.name), self.parameters(count));
        match entity.kind == Kind::simple(count, result) {
            true => format!("{name}{parameters}"),
            false => format!("({name} :: {}){parameters}", entity.kind),
        }
    }

    fn class_head(&self, entity: &TypeEntity, class: &Class) -> String {
        let shower = self.shower(0..class.parameters.len() as u32);
        let side = |positions: &[usize]| {
            Vec::from_iter(
                positions
                    .iter()
                    .map(|&it| shower.show(&Type::Variable(it as u32))),
            )
            .join(" ")
        };
        let dependencies = class
            .dependencies
            .iter()
            .map(|(from, to)| format!("{} -> {}", side(from), side(to)));
        let dependencies = Vec::from_iter(dependencies).join(", ");
        let bar = if dependencies.is_empty() { "" } else { " | " };
        format!(
            "class {}{}{bar}{dependencies}",
            shower.context(&class.superclasses),
            self.head(entity)
        )
    }

    fn hidden(&self, entity: &TypeEntity) -> String {
        match &entity.definition {
            Definition::Class(class) => format!("hiding {}", self.class_head(entity, class)),
            _ => format!("hiding data {}", self.head(entity)),
        }
    }

    fn exported(&self, entity: &TypeEntity, members: &BTreeSet<Text>) -> String {
        match &entity.definition {
            Definition::Synonym { parameters, body } => {
                format!(
                    "type {} = {}",
                    self.head(entity),
                    self.signature(parameters.len(), &[], body)
                )
            }
            Definition::Data(_) if members.is_empty() => format!("data {}", self.head(entity)),
            Definition::Data(data) => {
                let keyword = if data.kind == DataKind::Newtype {
                    "newtype"
                } else {
                    "data"
                };
                let shower = self.shower(0..data.parameters.len() as u32);
                let constructors =
                    Vec::from_iter(data.constructors.iter().map(|it| constructor(it, &shower)));
                let (head, pragma) = (self.head(entity), hiding_pragma(entity, members));
                format!("{keyword} {head} = {}{pragma}", constructors.join(" | "))
            }
            Definition::Class(class) => {
                let methods = class.methods.iter().map(|method| {
                    let arity = method
                        .default_arity
                        .map_or(String::new(), |it| format!(" {it}"));
                    let Scheme { context, body, .. } = &method.scheme;
                    let signature = self.signature(class.parameters.len(), &context[1..], body);
                    format!("{}{arity} :: {signature}", prefix(method.name.text()))
                });
                self.class_head(entity, class)
                    + &braced(methods.collect())
                    + &hiding_pragma(entity, members)
            }
        }
    }

    fn instance(&self, instance: &Instance) -> String {
        let shower = self.shower(0..instance.variables.len() as u32);
        let methods = instance
            .methods
            .iter()
            .map(|(name, arity)| format!("{} {arity}", prefix(name)));
        let (context, head) = (
            shower.context(&instance.context),
            shower.constraint(&instance.head),
        );
        let mut text = format!("instance {context}{head}{}", braced(methods.collect()));
        if instance.module != *self.module {
            self.mention(&instance.module);
            text += &format!(" {{-# MODULE {} #-}}", instance.module);
        }
        text
    }
}

fn constructor(constructor: &Constructor, shower: &Shower) -> String {
    let name = constructor.name.text();
    match &constructor.fields[..] {
        fields if constructor.notation == Notation::Record => {
            let labelled = constructor.labels.iter().zip(fields);
            let labelled = labelled
                .map(|(label, field)| format!("{} :: {}", prefix(label), shower.show(field)));
            format!(
                "{} {{ {} }}",
                prefix(name),
                Vec::from_iter(labelled).join(", ")
            )
        }
        [left, right] if is_operator(name) => {
            let [left, right] = [left, right].map(|it| shower.show_at(it, Position::BeforeArrow));
            format!("{left} {name} {right}")
        }
        fields => {
            let fields = fields
                .iter()
                .map(|it| format!(" {}", shower.show_at(it, Position::Argument)));
            prefix(name) + &String::from_iter(fields)
        }
    }
}
