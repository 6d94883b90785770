//! The types that cross between a library and its host.
//!
//! Each use of a type with parameters is a type of its own here, so `Maybe Int` and `Maybe Bool` are
//! two. A type variable with no class stands for any value of the host's, which Curry can only pass on.

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_check::Checked;
use sprite_check::interface::{DataType, Definition};
use sprite_check::types::{Global, Type};
use sprite_formats::builtins::{Builtin, PRELUDE};

use crate::schemes;

/// A type such as `data Nest a = Nest a (Nest [a])` holds ever larger ones. One of more names than this
/// is taken for such.
const LARGEST: usize = 100;
const MOST_TYPES: usize = 10_000;

pub type TypeId = usize;

pub enum Form {
    Int,
    Float,
    Char,
    Variable,
    /// With the type of its items.
    String(TypeId),
    List(TypeId),
    /// With the types of each constructor's fields.
    Data(Arc<DataType>, Vec<Vec<TypeId>>),
}

/// Why a type does not cross, as a clause, and what would help.
pub struct Obstacle {
    pub reason: String,
    pub advice: String,
}

#[derive(Default)]
pub struct Types {
    ids: FxHashMap<Type, TypeId>,
    curry: Vec<Type>,
    forms: Vec<Form>,
}

impl Index<TypeId> for Types {
    type Output = Form;

    fn index(&self, id: TypeId) -> &Form {
        &self.forms[id]
    }
}

impl Types {
    pub fn ids(&self) -> std::ops::Range<TypeId> {
        0..self.forms.len()
    }

    pub fn curry(&self, id: TypeId) -> &Type {
        &self.curry[id]
    }

    pub fn shown(&self, id: TypeId) -> String {
        schemes::shown(&[], &self.curry[id])
    }

    /// Adds these with all that they hold, or else nothing.
    pub fn add(&mut self, wanted: &[&Type], module: &Checked) -> Result<Vec<TypeId>, Obstacle> {
        let before = self.curry.len();
        let alike = |it: &&Type| it.map_variables(&mut |_| Type::Variable(0));
        let ids = Vec::from_iter(wanted.iter().map(alike).map(|it| self.id_of(it)));
        // For each new type, the first one that holds it.
        let mut holders = FxHashMap::default();
        while let Some(next) = self.curry.get(self.forms.len()).cloned() {
            let (id, known) = (self.forms.len(), self.curry.len());
            match self.form_of(&next, module) {
                Ok(form) => self.forms.push(form),
                Err(mut obstacle) => {
                    let around = std::iter::successors(holders.get(&id), |&it| holders.get(it));
                    let mut declared = around.filter_map(|it| self.declared_name(*it));
                    if let Some(holder) = declared.next() {
                        obstacle.reason += &format!(", in a field of `{}`", holder.text());
                    }
                    self.forms.truncate(before);
                    self.curry
                        .drain(before..)
                        .for_each(|it| _ = self.ids.remove(&it));
                    return Err(obstacle);
                }
            }
            holders.extend((known..self.curry.len()).map(|held| (held, id)));
        }
        Ok(ids)
    }

    /// That of a data type that is not the Prelude's.
    pub fn declared_name(&self, id: TypeId) -> Option<&Global> {
        let Form::Data(data, _) = &self.forms[id] else {
            return None;
        };
        Some(&data.name).filter(|it| **it.module() != *PRELUDE)
    }

    fn id_of(&mut self, wanted: Type) -> TypeId {
        *self.ids.entry(wanted).or_insert_with_key(|new| {
            self.curry.push(new.clone());
            self.curry.len() - 1
        })
    }

    fn form_of(&mut self, whole: &Type, module: &Checked) -> Result<Form, Obstacle> {
        let refuse = |reason: String, advice: &str| {
            let advice = advice.into();
            Err(Obstacle { reason, advice })
        };
        let (name, arguments) = match whole.spine() {
            (Type::Constructor(name), arguments) => (name, arguments),
            (_, arguments) if arguments.is_empty() => return Ok(Form::Variable),
            _ => {
                let reason = "it has a type variable that takes arguments".into();
                return refuse(reason, "export a function that uses it at one type");
            }
        };
        let mut size = 0;
        whole.each_leaf(&mut |_| size += 1);
        let shown = || schemes::shown(&[], whole);
        let data = match module.world.entity(name).as_ref().map(|it| &it.definition) {
            _ if *name == Builtin::Int => return Ok(Form::Int),
            _ if *name == Builtin::Float => return Ok(Form::Float),
            _ if *name == Builtin::Char => return Ok(Form::Char),
            _ if size > LARGEST || self.curry.len() > MOST_TYPES => {
                let reason = "it holds ever larger types".into();
                return refuse(
                    reason,
                    "a type may hold itself only with the same parameters",
                );
            }
            _ if *name == Builtin::List => {
                let item = self.id_of(arguments[0].clone());
                let is_string = arguments[0].is(Builtin::Char);
                return Ok(if is_string {
                    Form::String(item)
                } else {
                    Form::List(item)
                });
            }
            _ if *name == Builtin::Arrow => {
                let reason = format!("it has the function type `{}`", shown());
                return refuse(
                    reason,
                    "only data crosses; export a function that supplies this one",
                );
            }
            _ if *name == Builtin::Io => {
                let reason = format!("it has the action `{}` as a value", shown());
                return refuse(
                    reason,
                    "only the whole result of a function may be an action",
                );
            }
            Some(Definition::Data(data)) if is_open(data, module) => data.clone(),
            _ => {
                let reason = format!("it has the abstract type `{}`", name.text());
                return refuse(
                    reason,
                    "convert it to a list, or to a type whose constructors are known",
                );
            }
        };
        let arguments = Vec::from_iter(arguments.into_iter().cloned());
        let constructors = data.constructors.iter().map(|constructor| {
            let fields = constructor.fields.iter();
            Vec::from_iter(fields.map(|it| self.id_of(it.substitute(&arguments))))
        });
        let fields = constructors.collect();
        Ok(Form::Data(data, fields))
    }
}

/// Another module that hides a type's constructors may rely on nobody else making its values.
fn is_open(data: &DataType, module: &Checked) -> bool {
    let owner = data.name.module();
    let is_exported = |name: &Global| {
        let exports = module.world.module(owner).map(|it| &it.exports.values);
        exports.is_some_and(|it| it.contains_key(name.text()))
    };
    !data.constructors.is_empty()
        && (*owner == module.world.own.name
            || data.name.tuple_size().is_some()
            || data.constructors.iter().all(|it| is_exported(&it.name)))
}
