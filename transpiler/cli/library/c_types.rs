//! The C type of each type that crosses. It is plain data, which the host may also fill in and read
//! by itself.
//!
//! ```text
//! data Shape = Dot | Circle { radius :: Float }
//!
//! typedef enum { lib_Shape_Dot, lib_Shape_Circle } lib_Shape_tag;
//! struct lib_Shape { lib_Shape_tag tag; union { struct { double radius; } as_Circle; }; };
//! lib_Shape lib_Shape_make_Circle(double radius);
//! bool lib_Shape_read_Circle(lib_Shape shape, double *radius);
//! ```

use std::fmt::Write;

use sprite_check::interface::DataType;
use sprite_check::types::{Global, Type};
use sprite_formats::builtins::Builtin;

use super::c_text::{Function, Names, comment, declare, identifier};
use super::exports::Exports;
use super::types::{Form, TypeId, Types};

pub struct Field {
    pub of_type: TypeId,
    /// The way to it from the start of the struct, such as `as_Circle.radius`.
    pub member: String,
    pub is_indirect: bool,
    name: String,
}

pub struct Constructor {
    pub fields: Vec<Field>,
    /// The constant for it, if its type has tags.
    tag: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// One of C's own, a list or a string.
    Other,
    Bool,
    Enumeration,
    /// The fields of the only constructor.
    Record,
    /// A tag, and a union of the constructors that have fields.
    Tagged,
}

pub struct CType {
    pub name: String,
    pub layout: Layout,
    pub constructors: Vec<Constructor>,
    /// The C type of its tag.
    pub tag: String,
}

pub struct CTypes<'a> {
    exports: &'a Exports,
    pub all: Vec<CType>,
}

/// A type as a part of a name: `Maybe_List_Int`.
fn spelling(whole: &Type) -> String {
    let (head, arguments) = whole.spine();
    let head = match head.constructor() {
        None => "Pointer".into(),
        Some(name) if *name != Builtin::List => name_spelling(name),
        Some(_) if arguments.first().is_some_and(|it| it.is(Builtin::Char)) => {
            return "String".into();
        }
        Some(_) => "List".into(),
    };
    arguments
        .into_iter()
        .fold(head, |all, it| all + "_" + &spelling(it))
}

fn name_spelling(name: &Global) -> String {
    match name.tuple_size() {
        Some(0) => "Unit".into(),
        Some(size) => format!("Tuple{size}"),
        None => identifier(name.text()),
    }
}

/// The types that the struct of one would hold, were none of its fields a pointer.
fn parts(types: &Types, id: TypeId) -> impl Iterator<Item = TypeId> {
    let fields = match &types[id] {
        Form::Data(_, fields) => &fields[..],
        _ => &[],
    };
    fields.iter().flatten().copied()
}

/// A struct cannot hold itself. Every circle of types passes a declared one, so tuples and `Maybe` need
/// never be behind a pointer.
fn needs_pointer(types: &Types, field: TypeId, owner: TypeId) -> bool {
    let (mut pending, mut seen) = (vec![field], rustc_hash::FxHashSet::default());
    while let Some(id) = pending
        .pop()
        .filter(|_| types.declared_name(field).is_some())
    {
        if id == owner {
            return true;
        }
        pending.extend(parts(types, id).filter(|it| seen.insert(*it)));
    }
    false
}

impl<'a> CTypes<'a> {
    pub fn new(exports: &'a Exports, prefix: &str, names: &mut Names) -> Self {
        let types = &exports.types;
        let c_type = |id| {
            let mut own_name = || names.fresh(format!("{prefix}_{}", spelling(types.curry(id))));
            let (name, layout) = match &types[id] {
                Form::Int => ("int64_t".into(), Layout::Other),
                Form::Float => ("double".into(), Layout::Other),
                Form::Char => ("uint32_t".into(), Layout::Other),
                Form::Variable => ("void *".into(), Layout::Other),
                Form::String(_) | Form::List(_) => (own_name(), Layout::Other),
                Form::Data(data, _) if data.name == Builtin::Bool => ("bool".into(), Layout::Bool),
                Form::Data(..) if parts(types, id).next().is_none() => {
                    (own_name(), Layout::Enumeration)
                }
                Form::Data(_, fields) if fields.len() == 1 => (own_name(), Layout::Record),
                Form::Data(..) => (own_name(), Layout::Tagged),
            };
            let tag = match layout {
                Layout::Tagged => names.fresh(format!("{name}_tag")),
                _ => name.clone(),
            };
            let constructors = constructors(types, id, prefix, &name, layout, names);
            CType {
                name,
                layout,
                constructors,
                tag,
            }
        };
        CTypes {
            exports,
            all: types.ids().map(c_type).collect(),
        }
    }

    pub fn name(&self, id: TypeId) -> &str {
        &self.all[id].name
    }

    fn pointer_to_constant(&self, id: TypeId) -> String {
        match self.name(id) {
            pointer if pointer.ends_with('*') => format!("{pointer}const *"),
            name => format!("const {name} *"),
        }
    }

    fn field_type(&self, field: &Field) -> String {
        match field.is_indirect {
            true => self.pointer_to_constant(field.of_type),
            false => self.name(field.of_type).into(),
        }
    }

    fn comment(&self, id: TypeId) -> String {
        let types = &self.exports.types;
        let said = match &types[id] {
            Form::String(_) => Some("UTF-8. One from a search also has a NUL after its end."),
            Form::Data(data, _) => self.exports.type_comments.get(&data.name).map(|it| &**it),
            _ => None,
        };
        comment(&format!(
            "{}\n\n{}",
            types.shown(id),
            said.unwrap_or_default()
        ))
    }

    /// The definitions of all, each after those that it needs.
    pub fn definitions(&self) -> String {
        let (mut c, types) = (String::new(), &self.exports.types);
        let is_struct = |id: &TypeId| {
            matches!(self.all[*id].layout, Layout::Record | Layout::Tagged)
                || matches!(types[*id], Form::String(_) | Form::List(_))
        };
        for id in types.ids().filter(is_struct) {
            let _ = writeln!(c, "typedef struct {0} {0};", self.name(id));
        }
        for (id, it) in self.all.iter().enumerate() {
            c += &match it.layout {
                Layout::Enumeration => format!("\n{}", self.comment(id)),
                Layout::Tagged => "\n".into(),
                _ => continue,
            };
            let tags =
                String::from_iter(it.constructors.iter().map(|it| format!("  {},\n", it.tag)));
            let _ = writeln!(c, "typedef enum {{\n{tags}}} {};", it.tag);
        }
        let mut is_done = Vec::from_iter(types.ids().map(|id| !is_struct(&id)));
        let mut pending = Vec::from_iter(types.ids().rev());
        while let Some(&id) = pending.last() {
            let fields = self.all[id].constructors.iter().flat_map(|it| &it.fields);
            let mut held = fields.filter(|it| !it.is_indirect).map(|it| it.of_type);
            match held.find(|it| !is_done[*it]) {
                Some(first) => pending.push(first),
                None if std::mem::replace(&mut is_done[id], true) => _ = pending.pop(),
                None => {
                    let (name, members) = (self.name(id), self.members(id));
                    let _ = writeln!(c, "\n{}struct {name} {{\n{members}}};", self.comment(id));
                }
            }
        }
        c
    }

    fn items(&self, id: TypeId) -> Option<String> {
        match self.exports.types[id] {
            Form::String(_) => Some("const char *bytes".into()),
            Form::List(item) => Some(declare(&self.pointer_to_constant(item), "items")),
            _ => None,
        }
    }

    fn members(&self, id: TypeId) -> String {
        let lines = |constructor: &Constructor, indent: &str| {
            let line =
                |it: &Field| format!("{indent}{};\n", declare(&self.field_type(it), &it.name));
            String::from_iter(constructor.fields.iter().map(line))
        };
        let it = &self.all[id];
        if let Some(items) = self.items(id) {
            return format!("  {items};\n  size_t length;\n");
        } else if it.layout == Layout::Record {
            return lines(&it.constructors[0], "  ");
        }
        let variants = it.constructors.iter().filter_map(|constructor| {
            let (member, _) = constructor.fields.first()?.member.split_once('.')?;
            Some(format!(
                "    struct {{\n{}    }} {member};\n",
                lines(constructor, "      ")
            ))
        });
        format!(
            "  {} tag;\n  union {{\n{}  }};\n",
            it.tag,
            String::from_iter(variants)
        )
    }

    /// Those that make and read the values of a type. None of them takes or copies memory.
    pub fn functions(&self, id: TypeId, names: &mut Names) -> Vec<Function> {
        let CType {
            name,
            layout,
            constructors,
            ..
        } = &self.all[id];
        let mut named = |suffix: &str| names.fresh(format!("{name}_{suffix}"));
        let data = match &self.exports.types[id] {
            Form::String(_) => {
                let body = format!("return ({name}){{text, text ? strlen(text) : 1}};");
                let parameters = ["const char *text".into()];
                return vec![Function::new("", name, &named("make"), &parameters, body)];
            }
            Form::List(_) => {
                let parameters =
                    Vec::from_iter(self.items(id).into_iter().chain(["size_t length".into()]));
                let body = format!("return ({name}){{items, length}};");
                return vec![Function::new("", name, &named("make"), &parameters, body)];
            }
            Form::Data(data, _) if matches!(layout, Layout::Record | Layout::Tagged) => data,
            _ => return Vec::new(),
        };
        let mut functions = Vec::new();
        for (declared, Constructor { fields, tag }) in data.constructors.iter().zip(constructors) {
            let (suffix, sets_tag, tests_tag) = match layout {
                Layout::Tagged => (
                    format!("_{}", identifier(declared.name.text())),
                    format!(".tag = {tag}, "),
                    format!("if (sp_it.tag != {tag}) return false;\n  "),
                ),
                _ => Default::default(),
            };
            let each = |text: &dyn Fn(&Field) -> String| Vec::from_iter(fields.iter().map(text));
            let said = self.exports.constructor_comments.get(&declared.name);
            functions.push(Function::new(
                said.filter(|_| *layout == Layout::Tagged)
                    .map_or("", |it| it),
                name,
                &named(&format!("make{suffix}")),
                &each(&|it| declare(&self.field_type(it), &it.name)),
                format!(
                    "return ({name}){{{sets_tag}{}}};",
                    each(&|it| format!(".{} = {}", it.member, it.name)).join(", ")
                ),
            ));
            let places = each(&|it| declare(&self.field_type(it), &format!("*{}", it.name)));
            let copies = each(&|it| format!("if ({0}) *{0} = sp_it.{1};\n  ", it.name, it.member));
            let whole = Names::of(fields.iter().map(|it| &it.name)).fresh("value".into());
            functions.push(Function::new(
                "",
                "bool",
                &named(&format!("read{suffix}")),
                &[vec![declare(name, &whole)], places].concat(),
                format!("{tests_tag}{}return true;", copies.concat())
                    .replace("sp_it.", &format!("{whole}.")),
            ));
        }
        functions
    }
}

fn constructors(
    types: &Types,
    id: TypeId,
    prefix: &str,
    name: &str,
    layout: Layout,
    names: &mut Names,
) -> Vec<Constructor> {
    let Form::Data(data, fields) = &types[id] else {
        return Vec::new();
    };
    let DataType { constructors, .. } = &**data;
    let mut members = Names::default();
    let constructor =
        |(declared, fields): (&sprite_check::interface::Constructor, &Vec<TypeId>)| {
            let (spelt, mut labels) = (name_spelling(&declared.name), Names::default());
            let variant = match layout {
                Layout::Tagged => members.fresh(format!("as_{spelt}")) + ".",
                _ => String::new(),
            };
            let field = |(place, &of_type): (usize, &TypeId)| {
                let label = declared.labels.get(place).map(|it| identifier(it));
                // It must not hide a type or a tag in the functions that take it as a parameter.
                let label = label.map(|it| {
                    if it.starts_with(&format!("{prefix}_")) {
                        format!("_{it}")
                    } else {
                        it
                    }
                });
                let name = labels.fresh(label.unwrap_or(format!("_{}", place + 1)));
                Field {
                    of_type,
                    member: format!("{variant}{name}"),
                    is_indirect: needs_pointer(types, of_type, id),
                    name,
                }
            };
            Constructor {
                fields: fields.iter().enumerate().map(field).collect(),
                tag: match layout {
                    Layout::Enumeration | Layout::Tagged => names.fresh(format!("{name}_{spelt}")),
                    _ => String::new(),
                },
            }
        };
    constructors.iter().zip(fields).map(constructor).collect()
}
