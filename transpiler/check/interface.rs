//! What a module defines and exports, as the modules that import it need to know it.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_source::Span;
use sprite_syntax::tree::{Associativity, DataKind, Fixity, Notation, Text};

use crate::types::{Constraint, Global, Kind, Scheme, Type, occurrences, tuple_size};

#[derive(Debug, Default)]
pub struct Interface {
    pub name: Text,
    /// Those that it imports itself, and the Prelude.
    pub imports: Vec<Arc<Interface>>,
    /// All its own, exported or not: an exported type or instance may lead to any.
    pub types: FxHashMap<Text, Arc<TypeEntity>>,
    pub values: FxHashMap<Text, Arc<Value>>,
    /// By class, and then in the order of their declarations.
    pub instances: FxHashMap<InstanceKey, Vec<Arc<Instance>>>,
    /// Whether it has an instance that neither the module of the class nor that of the type leads to.
    pub has_orphans: bool,
    pub exports: Exports,
}

/// A class, and the constructor of the first type unless that is a variable.
pub type InstanceKey = (Global, Option<Global>);

/// The members of an exported type or class are those of the values whose [`Value::parent`] it is.
#[derive(Debug, Default)]
pub struct Exports {
    pub types: BTreeMap<Text, Global>,
    pub values: BTreeMap<Text, Arc<Value>>,
    /// Whether a fault may have kept a name out.
    pub are_doubtful: bool,
}

impl Interface {
    pub fn add_type(&mut self, entity: TypeEntity) {
        self.types
            .insert(entity.name.text().clone(), Arc::new(entity));
    }

    /// It replaces one with the same head.
    pub fn add_instance(&mut self, instance: Arc<Instance>) {
        let key = instance.key();
        let is_own = |name: &Global| *name.module() == self.name;
        self.has_orphans |= !is_own(&key.0) && !key.1.as_ref().is_some_and(is_own);
        self.remove_instance(&instance.head);
        self.instances.entry(key).or_default().push(instance);
    }

    pub fn remove_instance(&mut self, head: &Constraint) {
        if let Some(similar) = self.instances.get_mut(&instance_key(head)) {
            similar.retain(|it| it.head != *head);
        }
    }
}

// ---- Types and classes ----

#[derive(Debug)]
pub struct TypeEntity {
    pub name: Global,
    pub span: Span,
    pub kind: Kind,
    pub definition: Definition,
}

#[derive(Debug, PartialEq)]
pub enum Definition {
    Data(Arc<DataType>),
    Synonym { parameters: Vec<Text>, body: Type },
    Class(Arc<Class>),
}

#[derive(Debug, PartialEq)]
pub struct DataType {
    pub name: Global,
    pub kind: DataKind,
    pub parameters: Vec<Text>,
    pub constructors: Vec<Constructor>,
}

#[derive(Debug, PartialEq)]
pub struct Constructor {
    pub name: Global,
    pub notation: Notation,
    /// One for each field, if it is a record.
    pub labels: Vec<Text>,
    pub fields: Vec<Type>,
}

#[derive(Debug, PartialEq)]
pub struct Class {
    pub name: Global,
    pub parameters: Vec<Text>,
    /// Sorted, as its dictionaries hold them.
    pub superclasses: Vec<Constraint>,
    /// The positions of the parameters that determine others, and of those others.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    pub methods: Vec<Method>,
}

#[derive(Debug, PartialEq)]
pub struct Method {
    pub name: Global,
    /// The class's parameters are its first variables, and the class its first constraint.
    pub scheme: Scheme,
    /// How many patterns the rules of its default have, if there is one.
    pub default_arity: Option<usize>,
}

#[derive(Debug)]
pub struct Instance {
    pub module: Text,
    pub span: Span,
    /// Numbered as they first occur in the head.
    pub variables: Vec<Option<Text>>,
    pub context: Vec<Constraint>,
    pub head: Constraint,
    /// The methods that it defines, each with the number of its patterns.
    pub methods: Vec<(Text, usize)>,
}

fn instance_key(head: &Constraint) -> InstanceKey {
    let first = head.arguments.first().and_then(Type::constructor);
    (head.class.clone(), first.cloned())
}

impl Instance {
    pub fn key(&self) -> InstanceKey {
        instance_key(&self.head)
    }

    /// Applying instances always ends under Paterson's conditions: each constraint is smaller than the
    /// head, and has no variable more often. These break them, each with such a variable if it has one.
    pub fn endless_constraints(&self) -> Vec<(&Constraint, Option<Type>)> {
        let measure = |constraint: &Constraint| {
            let (mut size, mut counts) = (0, FxHashMap::<u32, usize>::default());
            constraint
                .arguments
                .iter()
                .for_each(|it| it.each_leaf(&mut |_| size += 1));
            occurrences(&constraint.arguments)
                .into_iter()
                .for_each(|it| *counts.entry(it).or_default() += 1);
            (size, counts)
        };
        let (most, allowed) = measure(&self.head);
        let fault = |constraint| {
            let (size, counts) = measure(constraint);
            let too_often = counts
                .iter()
                .filter(|it| allowed.get(it.0).is_none_or(|most| it.1 > most));
            let variable = too_often.map(|it| Type::Variable(*it.0)).min();
            (variable.is_some() || size >= most).then_some((constraint, variable))
        };
        self.context.iter().filter_map(fault).collect()
    }

    pub fn arity_of(&self, method: &Method) -> Option<usize> {
        let defined = self.methods.iter().find(|it| it.0 == *method.name.text());
        defined.map(|it| it.1)
    }

    /// The type of a method here. The instance's variables and context come before the method's own.
    pub fn scheme_of(&self, method: &Method) -> Scheme {
        let (general, first) = (&method.scheme, self.variables.len());
        let own = &general.variables[self.head.arguments.len().min(general.variables.len())..];
        let renumbered = Type::variables(first + own.len()).skip(first);
        let values = Vec::from_iter(self.head.arguments.iter().cloned().chain(renumbered));
        let context = general
            .context
            .iter()
            .skip(1)
            .map(|it| it.substitute(&values));
        Scheme {
            variables: [&self.variables[..], own].concat(),
            context: self.context.iter().cloned().chain(context).collect(),
            body: general.body.substitute(&values),
        }
    }
}

impl DataType {
    /// Applied to its parameters.
    pub fn generic(&self) -> Type {
        Type::generic(&self.name, self.parameters.len())
    }

    /// Each once, with the type of its field.
    pub fn labels(&self) -> Vec<(&Text, &Type)> {
        let mut seen = rustc_hash::FxHashSet::default();
        let all = self
            .constructors
            .iter()
            .flat_map(|it| it.labels.iter().zip(&it.fields));
        all.filter(|it| seen.insert(it.0)).collect()
    }
}

impl TypeEntity {
    /// Its constructors and fields, or its methods. They have no place or fixity yet.
    pub fn members(&self) -> Vec<Value> {
        match &self.definition {
            Definition::Synonym { .. } => Vec::new(),
            Definition::Class(class) => {
                let value = |(index, it): (usize, &Method)| {
                    Value::new(
                        it.name.clone(),
                        ValueKind::Method(class.clone(), index),
                        it.scheme.clone(),
                    )
                };
                class.methods.iter().enumerate().map(value).collect()
            }
            Definition::Data(data) => {
                let variables = Vec::from_iter(data.parameters.iter().cloned().map(Some));
                let scheme = |body| Scheme {
                    variables: variables.clone(),
                    context: Vec::new(),
                    body,
                };
                let constructors = data.constructors.iter().enumerate().map(|(index, it)| {
                    let body = Type::function(it.fields.iter().cloned(), data.generic());
                    Value::new(
                        it.name.clone(),
                        ValueKind::Constructor(data.clone(), index),
                        scheme(body),
                    )
                });
                let fields = data.labels().into_iter().map(|(label, field)| {
                    let body = Type::function([data.generic()], field.clone());
                    Value::new(
                        data.name.sibling(label),
                        ValueKind::Field(data.clone()),
                        scheme(body),
                    )
                });
                constructors.chain(fields).collect()
            }
        }
    }

    pub fn member_names(&self) -> Vec<&Text> {
        match &self.definition {
            Definition::Synonym { .. } => Vec::new(),
            Definition::Class(class) => class.methods.iter().map(|it| it.name.text()).collect(),
            Definition::Data(data) => {
                let constructors = data.constructors.iter().map(|it| it.name.text());
                constructors
                    .chain(data.labels().into_iter().map(|it| it.0))
                    .collect()
            }
        }
    }

    /// `[]`, `(->)`, `()` or a tuple, which no module declares.
    pub fn built_in(text: &str) -> Option<Self> {
        let constructor = |name: &Global, notation, fields| Constructor {
            name: name.clone(),
            notation,
            labels: Vec::new(),
            fields,
        };
        let (name, parameters, constructors) = match text {
            "(->)" => (Global::of(Builtin::Arrow).clone(), 2, Vec::new()),
            "[]" => {
                let (list, element) = (Global::of(Builtin::List), Type::Variable(0));
                let fields = vec![element.clone(), Type::list(element)];
                let cons = constructor(Global::of(Builtin::Cons), Notation::Infix, fields);
                (
                    list.clone(),
                    1,
                    vec![constructor(list, Notation::Prefix, Vec::new()), cons],
                )
            }
            _ => {
                let size = tuple_size(text)?;
                let name = Global::tuple(size);
                let only = constructor(&name, Notation::Prefix, Type::variables(size).collect());
                (name, size, vec![only])
            }
        };
        let data = DataType {
            name: name.clone(),
            kind: DataKind::Data,
            parameters: vec!["_".into(); parameters],
            constructors,
        };
        Some(Self {
            name,
            span: Span::default(),
            kind: Kind::simple(parameters, Kind::Star),
            definition: Definition::Data(Arc::new(data)),
        })
    }
}

// ---- Values ----

#[derive(Debug)]
pub struct Value {
    pub name: Global,
    pub span: Span,
    pub fixity: Option<Fixity>,
    pub kind: ValueKind,
    /// Empty only while the type of a function without a signature is being inferred.
    pub(crate) scheme: OnceLock<Scheme>,
}

#[derive(Debug, PartialEq)]
pub enum ValueKind {
    /// With the number of its patterns.
    Function(usize),
    /// With its position among those of the type.
    Constructor(Arc<DataType>, usize),
    Field(Arc<DataType>),
    /// With its position among those of the class.
    Method(Arc<Class>, usize),
}

impl Value {
    pub fn new(name: Global, kind: ValueKind, scheme: Scheme) -> Self {
        Self {
            name,
            span: Span::default(),
            fixity: None,
            kind,
            scheme: scheme.into(),
        }
    }

    pub fn scheme(&self) -> &Scheme {
        static INVALID: Scheme = Scheme::INVALID;
        self.scheme.get().unwrap_or(&INVALID)
    }

    /// The type or class that it is a member of.
    pub fn parent(&self) -> Option<&Global> {
        match &self.kind {
            ValueKind::Function(_) => None,
            ValueKind::Constructor(data, _) | ValueKind::Field(data) => Some(&data.name),
            ValueKind::Method(class, _) => Some(&class.name),
        }
    }

    pub fn as_constructor(&self) -> Option<(&Arc<DataType>, &Constructor)> {
        match &self.kind {
            ValueKind::Constructor(data, index) => Some((data, &data.constructors[*index])),
            _ => None,
        }
    }

    /// `[]`, `:`, `()` or the constructor of a tuple.
    pub fn built_in(text: &str) -> Option<Arc<Self>> {
        const CONS: Fixity = Fixity {
            associativity: Associativity::Right,
            precedence: 5,
        };
        let of_type = |text: &str| {
            let members = TypeEntity::built_in(text).map_or(Vec::new(), |it| it.members());
            let with_fixity = |it: Self| Self {
                fixity: (it.name == Builtin::Cons).then_some(CONS),
                ..it
            };
            members.into_iter().map(with_fixity).map(Arc::new)
        };
        static COMMON: OnceLock<Vec<Arc<Value>>> = OnceLock::new();
        let common = COMMON.get_or_init(|| {
            ["[]", "()", "(,)", "(,,)"]
                .into_iter()
                .flat_map(of_type)
                .collect()
        });
        let found = common.iter().find(|it| &**it.name.text() == text).cloned();
        found.or_else(|| of_type(text).next())
    }

    pub fn tuple(size: usize) -> Arc<Self> {
        Self::built_in(Global::tuple(size).text()).expect("there are tuples of every size")
    }
}
