//! Makes an [`Interface`] of an `.icurry` file, so that a compiled module can be imported.
//!
//! Its contexts are in the order of its dictionaries, whichever front end wrote it. It also repeats
//! parts of the modules that it imports; those are taken from the modules themselves.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::{Builtin, MOVED};
use sprite_source::Span;
use sprite_syntax::interface::{self as written, Entry, Head};
use sprite_syntax::tree::{self as syntax, Fixity, Name, Text, TypeKind, Word};

use crate::fault::{DeclarationProblem, Fault, Faults};
use crate::interface::{
    Class, Constructor, DataType, Definition, Instance, Interface, Method, TypeEntity, Value,
    ValueKind,
};
use crate::types::{Constraint, Global, Kind, Scheme, Type, occurrences};
use crate::world::World;

struct Reader {
    world: World,
    /// The names of its own types and classes. Any other name without a module is a variable.
    own: FxHashSet<Text>,
    fixities: FxHashMap<Text, Fixity>,
    faults: Faults,
}

/// The variables of one entry, numbered as they are met.
struct Variables(Vec<Text>);

impl Variables {
    fn of(first: &[Word]) -> Self {
        Self(first.iter().map(|it| it.text.clone()).collect())
    }

    fn named(&mut self, text: &Text) -> Type {
        let position = self
            .0
            .iter()
            .position(|it| it == text)
            .unwrap_or(self.0.len());
        self.0
            .extend((position == self.0.len()).then(|| text.clone()));
        Type::Variable(position as u32)
    }
}

fn head_of(entry: &Entry) -> Option<&Head> {
    match entry {
        Entry::Data { head, .. } | Entry::Synonym(head, _) | Entry::Class { head, .. } => {
            Some(head)
        }
        _ => None,
    }
}

fn kind_of(kind: &written::Kind, result: &Kind) -> Kind {
    match kind {
        written::Kind::Arrow(from, to) => {
            Kind::function([kind_of(from, &Kind::Star)], kind_of(to, result))
        }
        _ => result.clone(),
    }
}

/// `imports` has the interfaces of the modules that it names. The faults are those of a damaged file.
pub fn read(
    file: &written::Interface,
    imports: Vec<Arc<Interface>>,
) -> Result<Interface, Vec<Fault>> {
    let heads = file.entries.iter().filter_map(|it| head_of(&it.1));
    let fixities = file.entries.iter().filter_map(|(_, entry)| match entry {
        Entry::Fixity(fixity, name) if name.qualifier.is_none() => {
            Some((name.text.clone(), *fixity))
        }
        _ => None,
    });
    let mut reader = Reader {
        world: World::new(&file.name.text, imports),
        own: heads
            .filter(|it| it.name.qualifier.is_none())
            .map(|it| it.name.text.clone())
            .collect(),
        fixities: fixities.collect(),
        faults: Faults::default(),
    };
    file.entries
        .iter()
        .for_each(|(span, entry)| reader.entry(*span, entry));
    reader.validate();
    if reader.faults.count() == 0 {
        Ok(reader.world.own)
    } else {
        Err(reader.faults.0)
    }
}

impl Reader {
    /// The modules in which to look for a qualified name. Another library may define in one what ours
    /// only exports from there.
    fn homes(&self, name: &Name) -> Vec<&Interface> {
        let Some(module) = name.qualifier.as_deref() else {
            return Vec::new();
        };
        let moved = MOVED.iter().filter(|it| it.0 == module).map(|it| it.1);
        [module]
            .into_iter()
            .chain(moved)
            .filter_map(|it| self.world.module(it))
            .collect()
    }

    fn type_name(&self, name: &Name) -> Global {
        let find = |module: &Interface| {
            module
                .types
                .get(&name.text)
                .map(|it| &it.name)
                .or(module.exports.types.get(&name.text))
                .cloned()
        };
        let module = name.qualifier.as_ref().unwrap_or(&self.world.own.name);
        self.homes(name)
            .into_iter()
            .find_map(find)
            .unwrap_or_else(|| Global::new(module, &name.text))
    }

    fn whole_type(&self, whole: &syntax::Type, variables: &mut Variables) -> Type {
        let (head, arguments): (_, Vec<&syntax::Type>) = match &whole.kind {
            TypeKind::Name(name) if let Some(entity) = TypeEntity::built_in(&name.text) => {
                return Type::Constructor(entity.name);
            }
            TypeKind::Name(name) if name.qualifier.is_none() && !self.own.contains(&name.text) => {
                return variables.named(&name.text);
            }
            TypeKind::Name(name) => return Type::Constructor(self.type_name(name)),
            TypeKind::Wildcard => return variables.named(&format!("_{}", whole.span.start).into()),
            TypeKind::Parenthesised(inner) => return self.whole_type(inner, variables),
            TypeKind::Apply(head, arguments) => {
                (self.whole_type(head, variables), arguments.iter().collect())
            }
            TypeKind::Function(from, to) => (Type::of(Builtin::Arrow), vec![from, to]),
            TypeKind::List(element) => (Type::of(Builtin::List), vec![element]),
            TypeKind::Tuple(parts) => (
                Type::Constructor(Global::tuple(parts.len())),
                parts.iter().collect(),
            ),
        };
        head.applied(
            arguments
                .into_iter()
                .map(|it| self.whole_type(it, variables)),
        )
    }

    fn context(
        &self,
        context: &[syntax::Constraint],
        variables: &mut Variables,
    ) -> Vec<Constraint> {
        let mut constraint = |it: &syntax::Constraint| {
            Constraint::new(
                &self.type_name(&it.class),
                it.arguments.iter().map(|it| self.whole_type(it, variables)),
            )
        };
        context.iter().map(&mut constraint).collect()
    }

    fn scheme(
        &self,
        signature: &syntax::QualifiedType,
        first: &[Word],
        class: Option<Constraint>,
    ) -> Scheme {
        let mut variables = Variables::of(first);
        let body = self.whole_type(&signature.body, &mut variables);
        let context = class
            .into_iter()
            .chain(self.context(&signature.context, &mut variables))
            .collect();
        Scheme {
            variables: vec![None; variables.0.len()],
            context,
            body,
        }
    }

    fn entry(&mut self, span: Span, entry: &Entry) {
        match entry {
            Entry::Fixity(..)
            | Entry::Instance {
                module: Some(_), ..
            } => {}
            Entry::Instance {
                context,
                head,
                methods,
                ..
            } => {
                let mut variables = Variables::of(&[]);
                let head = self
                    .context(std::slice::from_ref(head), &mut variables)
                    .remove(0);
                let context = self.context(context, &mut variables);
                let methods = methods
                    .iter()
                    .map(|(name, arity)| (name.text.clone(), *arity))
                    .collect();
                let (module, variables) =
                    (self.world.own.name.clone(), vec![None; variables.0.len()]);
                self.world.own.add_instance(Arc::new(Instance {
                    module,
                    span,
                    variables,
                    context,
                    head,
                    methods,
                }));
            }
            Entry::Function { name, .. } if name.qualifier.is_some() => {
                let find = |module: &Interface| {
                    module
                        .values
                        .get(&name.text)
                        .or(module.exports.values.get(&name.text))
                        .cloned()
                };
                let found = self.homes(name).into_iter().find_map(find);
                self.world
                    .own
                    .exports
                    .values
                    .extend(found.map(|it| (name.text.clone(), it)));
            }
            Entry::Function {
                name,
                class_variables,
                arity,
                signature,
            } => {
                // A method without its class is a function of that class's dictionary alone.
                let mut scheme = self.scheme(
                    signature,
                    class_variables.as_deref().unwrap_or_default(),
                    None,
                );
                let own = Vec::from_iter(Type::variables(
                    class_variables.as_ref().map_or(0, Vec::len),
                ));
                scheme
                    .context
                    .sort_by_key(|it| class_variables.is_some() && it.arguments != own);
                let value = Value::new(
                    Global::new(&self.world.own.name, &name.text),
                    ValueKind::Function(*arity),
                    scheme,
                );
                let value = self.define(value);
                self.world
                    .own
                    .exports
                    .values
                    .insert(name.text.clone(), value);
            }
            Entry::Data { head, hidden, .. } | Entry::Class { head, hidden, .. } => {
                self.entity(span, head, entry, hidden)
            }
            Entry::Synonym(head, _) => self.entity(span, head, entry, &[]),
        }
    }

    fn define(&mut self, value: Value) -> Arc<Value> {
        let value = Arc::new(Value {
            fixity: self.fixities.get(value.name.text()).copied(),
            ..value
        });
        self.world
            .own
            .values
            .insert(value.name.text().clone(), value.clone());
        value
    }

    fn entity(&mut self, span: Span, head: &Head, entry: &Entry, hidden: &[Word]) {
        let name = self.type_name(&head.name);
        if head.name.qualifier.is_none() {
            let result = if let Entry::Class { .. } = entry {
                Kind::Constraint
            } else {
                Kind::Star
            };
            let kind = head
                .kind
                .as_ref()
                .map_or(Kind::simple(head.parameters.len(), result.clone()), |it| {
                    kind_of(it, &result)
                });
            let entity = TypeEntity {
                name: name.clone(),
                span,
                kind,
                definition: self.definition(&name, head, entry),
            };
            entity
                .members()
                .into_iter()
                .for_each(|it| _ = self.define(it));
            self.world.own.add_type(entity);
        }
        let Some(entity) = self.world.entity(&name).filter(|_| !head.is_hidden) else {
            return;
        };
        let is_abstract =
            matches!(entry, Entry::Data { constructors, .. } if constructors.is_empty());
        let shown = entity
            .member_names()
            .into_iter()
            .filter(|text| !is_abstract && hidden.iter().all(|it| it.text != **text));
        let members = Vec::from_iter(
            shown.filter_map(|it| Some((it.clone(), self.world.value(&name.sibling(it))?.clone()))),
        );
        self.world.own.exports.values.extend(members);
        self.world
            .own
            .exports
            .types
            .insert(head.name.text.clone(), name);
    }

    fn definition(&mut self, name: &Global, head: &Head, entry: &Entry) -> Definition {
        let mut variables = Variables::of(&head.parameters);
        let parameters = variables.0.clone();
        let definition = match entry {
            Entry::Class {
                context,
                dependencies,
                methods,
                ..
            } => {
                let mut superclasses = self.context(context, &mut variables);
                superclasses.sort();
                let mut positions = |words: &[Word]| {
                    Vec::from_iter(
                        words
                            .iter()
                            .flat_map(|it| occurrences([&variables.named(&it.text)]))
                            .map(|it| it as usize),
                    )
                };
                let dependencies = dependencies
                    .iter()
                    .map(|it| (positions(&it.from), positions(&it.to)))
                    .collect();
                let implicit = Constraint::new(name, Type::variables(parameters.len()));
                let method = |it: &written::Method| Method {
                    name: name.sibling(&it.name.text),
                    scheme: self.scheme(&it.signature, &head.parameters, Some(implicit.clone())),
                    default_arity: it.arity,
                };
                let methods = methods.iter().map(method).collect();
                Definition::Class(Arc::new(Class {
                    name: name.clone(),
                    parameters,
                    superclasses,
                    dependencies,
                    methods,
                }))
            }
            Entry::Data {
                kind, constructors, ..
            } => {
                let constructor = |it: &syntax::Constructor| Constructor {
                    name: name.sibling(&it.name.text),
                    notation: it.notation,
                    labels: it
                        .fields
                        .iter()
                        .filter_map(|it| Some(it.0.as_ref()?.text.clone()))
                        .collect(),
                    fields: it
                        .fields
                        .iter()
                        .map(|it| self.whole_type(&it.1, &mut variables))
                        .collect(),
                };
                let constructors = constructors.iter().map(constructor).collect();
                Definition::Data(Arc::new(DataType {
                    name: name.clone(),
                    kind: *kind,
                    parameters,
                    constructors,
                }))
            }
            Entry::Synonym(_, body) => Definition::Synonym {
                parameters,
                body: self.whole_type(body, &mut variables),
            },
            _ => unreachable!("only those have heads"),
        };
        if variables.0.len() > head.parameters.len() {
            self.faults
                .report(head.name.span, DeclarationProblem::DamagedInterface);
        }
        definition
    }

    /// Checks what the checker relies on, and would have checked in source: that each class has as many
    /// arguments as parameters, that no class is its own superclass, and that instances end.
    fn validate(&mut self) {
        let (world, own) = (&self.world, &self.world.own);
        let is_whole = |it: &Constraint| {
            world
                .class(&it.class)
                .is_none_or(|class| class.parameters.len() == it.arguments.len())
        };
        let mut damaged = Vec::new();
        for entity in own.types.values() {
            let Definition::Class(class) = &entity.definition else {
                continue;
            };
            let is_simple = |it: &Constraint| {
                is_whole(it)
                    && it
                        .arguments
                        .iter()
                        .all(|it| matches!(it, Type::Variable(_)))
            };
            let is_sound = class.superclasses.iter().all(is_simple)
                && entity.kind.parameters().len() == class.parameters.len();
            damaged.extend((!is_sound).then_some(entity.span));
        }
        damaged.extend(
            own.values
                .values()
                .filter(|it| !it.scheme().context.iter().all(is_whole))
                .map(|it| it.span),
        );
        for instance in own.instances.values().flatten() {
            let is_sound = instance
                .context
                .iter()
                .chain([&instance.head])
                .all(is_whole)
                && instance.endless_constraints().is_empty();
            damaged.extend((!is_sound).then_some(instance.span));
        }
        let first = damaged.into_iter().min_by_key(|it| it.start);
        first
            .into_iter()
            .for_each(|it| self.faults.report(it, DeclarationProblem::DamagedInterface));
    }
}
