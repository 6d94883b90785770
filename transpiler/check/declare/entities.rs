//! Declares a module's data types, synonyms and classes.
//!
//! They may all name each other, so each is first entered with nothing but its name. The steps then
//! replace it with ever more of the truth: its kind, what a synonym stands for, superclasses, and
//! lastly constructors and methods.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_syntax::tree::{self as syntax, Declaration, DeclarationKind, Text, TypeHead, Word};

use super::classes::DeclaredClass;
use super::kinds::{Kinds, STAR, Term};
use super::written::{Variables, names};
use crate::checker::Checker;
use crate::fault::{DeclarationProblem, NameProblem, Repeatable, TypeProblem};
use crate::groups::{cycles, groups};
use crate::interface::{Class, Constructor, DataType, Definition, TypeEntity};
use crate::tree::{TypeBody, TypeDeclaration, WrittenKind, WrittenType};
use crate::types::{Global, Kind, Type};

#[derive(Default)]
pub struct Entities<'a> {
    pub types: Vec<TypeDeclaration>,
    pub classes: Vec<DeclaredClass<'a>>,
    /// Each type and class, with the places where its members are declared.
    pub members: Vec<(Global, Vec<&'a Word>)>,
    /// The types and classes in groups that need each other, each after those that it needs.
    pub groups: Vec<Vec<Global>>,
}

struct Entry<'a> {
    head: &'a TypeHead,
    name: Global,
    kind: Kind,
    body: Body<'a>,
}

enum Body<'a> {
    Synonym(WrittenType),
    /// With the fields of each constructor.
    Data(&'a syntax::Data, Vec<Vec<WrittenType>>),
    Class(&'a syntax::Class, DeclaredClass<'a>),
}

impl Body<'_> {
    /// The types and classes that it names.
    fn mentions(&self) -> Vec<&Global> {
        let (types, constraints): (Vec<_>, Vec<_>) = match self {
            Self::Synonym(body) => (vec![body], Vec::new()),
            Self::Data(_, fields) => (fields.iter().flatten().collect(), Vec::new()),
            Self::Class(_, class) => {
                let schemes = class.signatures.iter().map(|it| &it.1);
                let context = schemes
                    .clone()
                    .flat_map(|it| &it.context)
                    .chain(&class.context);
                (schemes.map(|it| &it.body).collect(), context.collect())
            }
        };
        let mut found = Vec::from_iter(constraints.iter().map(|it| &it.class));
        for whole in types
            .into_iter()
            .chain(constraints.iter().flat_map(|it| &it.arguments))
        {
            whole.each_leaf(&mut |leaf| {
                if let WrittenKind::Constructor(name) = &leaf.kind {
                    found.push(name);
                }
            });
        }
        found
    }
}

fn texts(words: &[Word]) -> Vec<Text> {
    words.iter().map(|it| it.text.clone()).collect()
}

/// From each entry to those that it `needs`.
fn edges<'a>(
    entries: &'a [Entry],
    needs: impl Fn(&'a Body) -> Vec<&'a Global>,
) -> Vec<(usize, usize)> {
    let positions: FxHashMap<_, _> = entries.iter().map(|it| &it.name).zip(0..).collect();
    let mut found = Vec::new();
    for (from, entry) in entries.iter().enumerate() {
        found.extend(
            needs(&entry.body)
                .into_iter()
                .filter_map(|it| Some((from, *positions.get(it)?))),
        );
    }
    found
}

impl Checker {
    pub fn declare_entities<'a>(&mut self, declarations: &'a [Declaration]) -> Entities<'a> {
        let named = Vec::from_iter(
            declarations
                .iter()
                .filter_map(|it| Some((self.enter_name(it)?, it))),
        );
        let mut entries = Vec::from_iter(named.into_iter().map(|(head, it)| self.entry(head, it)));
        let order = groups(entries.len(), &edges(&entries, |it| it.mentions()));
        let synonyms = self.without_cycles(&mut entries);
        for group in &order {
            self.infer_kinds(&mut entries, group);
        }
        for position in synonyms {
            if let entry @ Entry {
                body: Body::Synonym(written),
                ..
            } = &entries[position]
            {
                let (parameters, body) = (texts(&entry.head.parameters), self.expand(written));
                self.define(entry, Definition::Synonym { parameters, body });
            }
        }
        for entry in &entries {
            if let Body::Class(_, declared) = &entry.body {
                let class = self.class_without_methods(declared);
                self.define(entry, Definition::Class(class.into()));
            }
        }
        let named = |group: &Vec<usize>| group.iter().map(|&it| entries[it].name.clone()).collect();
        let mut entities = Entities {
            groups: order.iter().map(named).collect(),
            ..Entities::default()
        };
        entries
            .into_iter()
            .for_each(|it| self.complete(it, &mut entities));
        entities
    }

    /// Gives nothing for a declaration of another kind, or of a name that is taken.
    fn enter_name<'a>(&mut self, declaration: &'a Declaration) -> Option<&'a TypeHead> {
        let head = match &declaration.kind {
            DeclarationKind::Data(syntax::Data { head, .. })
            | DeclarationKind::Class(syntax::Class { head, .. })
            | DeclarationKind::Synonym(head, _) => head,
            DeclarationKind::Invalid(names) => {
                self.scope.doubtful.extend(texts(names));
                return None;
            }
            _ => return None,
        };
        let (Word { text, span }, parameters) = (&head.name, texts(&head.parameters));
        if let Some(first) = self.world.own.types.get(text).map(|it| it.span) {
            self.report(
                *span,
                NameProblem::Twice {
                    what: Repeatable::Definition,
                    name: text.clone(),
                    first,
                },
            );
            self.scope.doubtful.extend(
                member_words(declaration)
                    .into_iter()
                    .map(|it| it.text.clone()),
            );
            return None;
        }
        let name = self.own(text);
        let definition = match declaration.kind {
            DeclarationKind::Class(_) => {
                let (superclasses, dependencies, methods) = Default::default();
                Definition::Class(Arc::new(Class {
                    name: name.clone(),
                    parameters,
                    superclasses,
                    dependencies,
                    methods,
                }))
            }
            _ => Definition::Synonym {
                parameters,
                body: Type::Invalid,
            },
        };
        self.scope.types.define(&name);
        self.world.own.add_type(TypeEntity {
            name,
            span: *span,
            kind: Kind::Any,
            definition,
        });
        Some(head)
    }

    fn entry<'a>(&mut self, head: &'a TypeHead, declaration: &'a Declaration) -> Entry<'a> {
        self.check_parameters(&head.parameters);
        let mut variables = Variables::closed(&head.parameters);
        let body = match &declaration.kind {
            DeclarationKind::Class(class) => Body::Class(class, self.written_class(class)),
            DeclarationKind::Synonym(_, body) => {
                Body::Synonym(self.written_type(body, &mut variables))
            }
            DeclarationKind::Data(data) => {
                let mut fields = |it: &syntax::Constructor| {
                    it.fields
                        .iter()
                        .map(|it| self.written_type(&it.1, &mut variables))
                        .collect()
                };
                Body::Data(data, data.constructors.iter().map(&mut fields).collect())
            }
            _ => unreachable!("only those have heads"),
        };
        Entry {
            head,
            name: self.own(&head.name.text),
            kind: Kind::Any,
            body,
        }
    }

    fn define(&mut self, entry: &Entry, definition: Definition) {
        let (name, kind) = (entry.name.clone(), entry.kind.clone());
        self.world.own.add_type(TypeEntity {
            name,
            span: entry.head.name.span,
            kind,
            definition,
        });
    }

    /// Reports and breaks the cycles among synonyms and among superclasses. Returns an order in which
    /// to expand the synonyms.
    fn without_cycles(&mut self, entries: &mut [Entry]) -> Vec<usize> {
        let needs = edges(entries, |body| match body {
            Body::Synonym(_) => body.mentions(),
            Body::Class(_, class) => class.context.iter().map(|it| &it.class).collect(),
            Body::Data(..) => Vec::new(),
        });
        for cycle in cycles(entries.len(), &needs) {
            let (first, names) = (
                &entries[cycle[0]],
                cycle
                    .iter()
                    .map(|&it| entries[it].name.text().clone())
                    .collect(),
            );
            self.report(
                first.head.name.span,
                match first.body {
                    Body::Class(..) => DeclarationProblem::CyclicClasses(names),
                    _ => DeclarationProblem::CyclicSynonyms(names),
                },
            );
            cycle
                .into_iter()
                .for_each(|position| match &mut entries[position].body {
                    Body::Synonym(body) => body.kind = WrittenKind::Invalid,
                    Body::Class(_, class) => class.context.clear(),
                    Body::Data(..) => {}
                });
        }
        groups(entries.len(), &needs).concat()
    }

    fn infer_kinds(&mut self, entries: &mut [Entry], group: &[usize]) {
        let mut kinds = Kinds::new(self);
        let mut shapes = Vec::new();
        for entry in group.iter().map(|&it| &entries[it]) {
            let parameters = kinds.several(entry.head.parameters.len());
            let result = match entry.body {
                Body::Synonym(_) => kinds.fresh(),
                Body::Data(..) => STAR,
                Body::Class(..) => Term::Known(Kind::Constraint),
            };
            kinds.declared.insert(
                entry.name.clone(),
                Term::function(&parameters, result.clone()),
            );
            shapes.push((parameters, result));
        }
        for (&position, (parameters, result)) in group.iter().zip(&shapes) {
            match &mut entries[position].body {
                Body::Synonym(body) => kinds.check(body, result, parameters),
                Body::Data(_, fields) => fields
                    .iter_mut()
                    .flatten()
                    .for_each(|it| kinds.check(it, &STAR, parameters)),
                Body::Class(_, class) => {
                    class
                        .context
                        .iter_mut()
                        .for_each(|it| kinds.check_constraint(it, parameters));
                    class
                        .signatures
                        .iter_mut()
                        .for_each(|it| kinds.check_scheme(&mut it.1, parameters));
                }
            }
        }
        for &position in group {
            entries[position].kind = kinds.finished(&kinds.declared[&entries[position].name]);
        }
        for entry in group.iter().map(|&it| &entries[it]) {
            let definition = match &entry.body {
                Body::Data(data, _) => Definition::Data(self.data_type(entry, data, Vec::new())),
                Body::Class(_, class) => {
                    Definition::Class(self.class_without_methods(class).into())
                }
                Body::Synonym(_) => Definition::Synonym {
                    parameters: texts(&entry.head.parameters),
                    body: Type::Invalid,
                },
            };
            self.define(entry, definition);
        }
    }

    fn data_type(
        &self,
        entry: &Entry,
        data: &syntax::Data,
        constructors: Vec<Constructor>,
    ) -> Arc<DataType> {
        let (name, parameters) = (entry.name.clone(), texts(&entry.head.parameters));
        Arc::new(DataType {
            name,
            kind: data.kind,
            parameters,
            constructors,
        })
    }

    fn complete<'a>(&mut self, entry: Entry<'a>, entities: &mut Entities<'a>) {
        let (definition, members) = match &entry.body {
            Body::Synonym(_) => (None, Vec::new()),
            Body::Class(class, declared) => (
                Some(Definition::Class(self.class_with_methods(declared))),
                method_words(class),
            ),
            Body::Data(data, fields) => {
                let constructors = self.constructors(data, fields);
                (
                    Some(Definition::Data(self.data_type(&entry, data, constructors))),
                    data_words(data),
                )
            }
        };
        definition
            .into_iter()
            .for_each(|it| self.define(&entry, it));
        entities.members.push((entry.name, members));
        let body = match entry.body {
            Body::Class(_, declared) => return entities.classes.push(declared),
            Body::Synonym(body) => TypeBody::Synonym(body),
            Body::Data(data, fields) => {
                let deriving = data
                    .deriving
                    .iter()
                    .filter_map(|it| Some((it.span, self.class_name(it)?)));
                TypeBody::Data {
                    fields,
                    deriving: deriving.collect(),
                }
            }
        };
        let TypeHead { name, parameters } = entry.head.clone();
        entities.types.push(TypeDeclaration {
            name,
            parameters,
            body,
        });
    }

    fn constructors(
        &mut self,
        data: &syntax::Data,
        fields: &[Vec<WrittenType>],
    ) -> Vec<Constructor> {
        // Each label's last place, with the position of that constructor, and its type.
        let mut seen = FxHashMap::<&Text, (usize, &Word, Type)>::default();
        let mut found = Vec::new();
        for (position, (constructor, written)) in data.constructors.iter().zip(fields).enumerate() {
            let fields = Vec::from_iter(written.iter().map(|it| self.expand(it)));
            let labels = Vec::from_iter(constructor.fields.iter().filter_map(|it| it.0.as_ref()));
            for (&label, field) in labels.iter().zip(&fields) {
                let name = label.text.clone();
                match seen.insert(&label.text, (position, label, field.clone())) {
                    Some((earlier, first, _)) if earlier == position => {
                        self.report(
                            label.span,
                            NameProblem::Twice {
                                what: Repeatable::Field,
                                name,
                                first: first.span,
                            },
                        );
                    }
                    Some((_, _, other))
                        if other != *field && other.is_valid() && field.is_valid() =>
                    {
                        let problem = TypeProblem::FieldTypes {
                            label: name,
                            types: [other, field.clone()],
                        };
                        self.report_types(label.span, problem, &names(&data.head.parameters));
                    }
                    _ => {}
                }
            }
            let (name, labels) = (
                self.own(&constructor.name.text),
                labels.iter().map(|it| it.text.clone()).collect(),
            );
            found.push(Constructor {
                name,
                notation: constructor.notation,
                labels,
                fields,
            });
        }
        found
    }
}

/// In the order of [`TypeEntity::members`].
fn data_words(data: &syntax::Data) -> Vec<&Word> {
    let mut seen = rustc_hash::FxHashSet::default();
    let labels = data
        .constructors
        .iter()
        .flat_map(|it| &it.fields)
        .filter_map(|it| it.0.as_ref());
    let constructors = data.constructors.iter().map(|it| &it.name);
    constructors
        .chain(labels.filter(|it| seen.insert(&it.text)))
        .collect()
}

/// The same for a class.
fn method_words(class: &syntax::Class) -> Vec<&Word> {
    let mut seen = rustc_hash::FxHashSet::default();
    let words = class
        .body
        .iter()
        .flat_map(|declaration| match &declaration.kind {
            DeclarationKind::Signature(names, _) => &names[..],
            _ => &[],
        });
    words.filter(|it| seen.insert(&it.text)).collect()
}

fn member_words(declaration: &Declaration) -> Vec<&Word> {
    match &declaration.kind {
        DeclarationKind::Data(data) => data_words(data),
        DeclarationKind::Class(class) => method_words(class),
        _ => Vec::new(),
    }
}
