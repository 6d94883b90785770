//! Describes the types of arguments to `Test.Prop.Arguments`, as one constant for each type:
//!
//! ```text
//! shape0 = constructors "Prelude" [("[]", []), (":", [shape1, shape0])]
//! shape1 = generated (M.genTree (valuesIn shape2))
//! ```

use std::rc::Rc;

use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::flatcurry::types::Scheme;
use sprite_formats::flatcurry::{Module, Type, types};
use sprite_formats::icurry::Name;
use sprite_formats::mangling;
use sprite_project::curry::outline::literal;

use super::code::{Code, Obstacle};
use super::unifier::Unifier;

/// A type whose fields have ever larger types has no description.
const MOST_PARTS: usize = 100;

struct Shape {
    of: Type,
    definition: String,
    /// The shapes that the definition names.
    uses: Vec<usize>,
    /// Whether `aValue` would do for it, if it does for those.
    is_plain: bool,
}

pub struct Shapes {
    /// Where the user's generators are.
    tested: Rc<Module>,
    all: Vec<Shape>,
}

/// The name that the user's generator for a type has.
fn generator_name(data: &str) -> String {
    let name = match data {
        "[]" => "List",
        "()" => "Unit",
        "(,)" => "Pair",
        "(,,)" => "Triple",
        _ if data.starts_with('(') => &format!("Tuple{}", data.len() - 1),
        _ => data,
    };
    format!("gen{name}")
}

fn search_tree(of: &Type) -> Type {
    types::builtin_type(Builtin::SearchTree, vec![of.clone()])
}

impl Shapes {
    pub fn new(tested: Rc<Module>) -> Shapes {
        Shapes {
            tested,
            all: Vec::new(),
        }
    }

    /// The name of the shape of a type without variables, and whether `aValue` would do as well.
    pub fn of(&mut self, code: &mut Code, ground: &Type) -> Result<(String, bool), Obstacle> {
        let known = self.all.len();
        let root = self
            .add(code, ground)
            .inspect_err(|_| self.all.truncate(known))?;
        let mut reached = vec![root];
        for next in 0.. {
            let Some(&index) = reached.get(next) else {
                break;
            };
            for used in &self.all[index].uses {
                reached.extend((!reached.contains(used)).then_some(used));
            }
        }
        let is_plain = reached.iter().all(|&it| self.all[it].is_plain);
        Ok((format!("shape{root}"), is_plain))
    }

    pub fn definitions(&self) -> String {
        let line = |(index, it): (_, &Shape)| format!("shape{index} = {}\n", it.definition);
        self.all.iter().enumerate().map(line).collect()
    }

    fn add(&mut self, code: &mut Code, ground: &Type) -> Result<usize, Obstacle> {
        if let Some(index) = self.all.iter().position(|it| it.of == *ground) {
            return Ok(index);
        }
        if types::parts(ground).len() > MOST_PARTS {
            return Err(Obstacle::Untestable("a parameter's type has no end".into()));
        }
        let index = self.all.len();
        self.all.push(Shape {
            of: ground.clone(),
            definition: String::new(),
            uses: Vec::new(),
            is_plain: false,
        });
        self.all[index].definition = match ground {
            Type::Function(from, to) => {
                let to = self.part(code, index, to)?;
                let is_function = |it: &&Type| matches!(it, Type::Function(..));
                let is_comparable = !types::parts(from).iter().any(is_function);
                match is_comparable.then(|| self.of(code, from)) {
                    Some(Ok((from, _))) => format!("tables {from} {to}"),
                    _ => format!("constants {to}"),
                }
            }
            Type::Constructor(name, arguments) => {
                match self.generator(code, index, name, arguments)? {
                    Some(definition) => definition,
                    None => self.data(code, index, name, arguments)?,
                }
            }
            Type::Variable(_) => Err(Obstacle::Untestable("a field is polymorphic".into()))?,
        };
        Ok(index)
    }

    fn part(&mut self, code: &mut Code, whole: usize, part: &Type) -> Result<String, Obstacle> {
        let index = self.add(code, part)?;
        self.all[whole].uses.push(index);
        Ok(format!("shape{index}"))
    }

    /// `genT` takes a search tree for each argument of `T`, or none if it is for these arguments.
    fn generator(
        &mut self,
        code: &mut Code,
        index: usize,
        data: &Name,
        arguments: &[Type],
    ) -> Result<Option<String>, Obstacle> {
        let name = Name::new(&self.tested.name, &generator_name(&data.name));
        let Some(signature) = code.signature(&name)? else {
            return Ok(None);
        };
        let own = Scheme::of(&signature).body;
        let arguments = if own.parameters().is_empty() {
            &[]
        } else {
            arguments
        };
        let trees = Vec::from_iter(arguments.iter().map(search_tree));
        let wanted = Type::function(trees.iter().collect(), search_tree(&self.all[index].of));
        if !Unifier::default().unify(&own, &wanted) {
            return Ok(None);
        }
        let mut call = code.function(&name, signature.is_overloaded().then_some(&wanted));
        for argument in arguments {
            call += &format!(" (valuesIn {})", self.part(code, index, argument)?);
        }
        Ok(Some(format!("generated ({call})")))
    }

    fn data(
        &mut self,
        code: &mut Code,
        index: usize,
        data: &Name,
        arguments: &[Type],
    ) -> Result<String, Obstacle> {
        let module = code.module(&data.module)?;
        self.all[index].is_plain = has_data_instance(&module, data);
        let declared = module.types.iter().find(|it| it.data.name == *data);
        let constructors: Vec<(&str, Vec<Type>)> = match (data.builtin(), &*data.name, declared) {
            (Some(Builtin::Int), ..) => return Ok("ints".into()),
            (Some(Builtin::Char), ..) => return Ok("chars".into()),
            (Some(Builtin::Float), ..) => return Ok("floats".into()),
            (Some(Builtin::List), ..) => {
                let cell = [arguments, &[self.all[index].of.clone()]].concat();
                vec![("[]", Vec::new()), (":", cell)]
            }
            (_, tuple, _) if *data.module == *PRELUDE && tuple.starts_with('(') => {
                vec![(tuple, arguments.into())]
            }
            (.., Some(declared)) if !declared.fields.is_empty() => {
                let argument = |variable| {
                    let place = declared.parameters.iter().position(|&it| it == variable);
                    let argument = place.and_then(|it| arguments.get(it)).cloned();
                    argument.unwrap_or(Type::Variable(variable))
                };
                let filled = |fields: &Vec<Type>| {
                    Vec::from_iter(fields.iter().map(|it| types::substitute(it, &argument)))
                };
                // Nothing of a newtype is left at run time.
                if declared.newtype {
                    return self.part(code, index, &filled(&declared.fields[0])[0]);
                }
                let names = declared.data.constructors.iter().map(|it| &*it.name.name);
                names.zip(declared.fields.iter().map(filled)).collect()
            }
            (_, name, _) => {
                let reason = format!("{name} has no constructors, and there is no gen{name}");
                return Err(Obstacle::Untestable(reason));
            }
        };
        let mut alternatives = Vec::new();
        for (name, fields) in constructors {
            let fields = fields.iter().map(|it| self.part(code, index, it));
            let fields = fields.collect::<Result<Vec<_>, _>>()?.join(", ");
            alternatives.push(format!("({}, [{fields}])", literal(name)));
        }
        let (owner, alternatives) = (literal(&data.module), alternatives.join(", "));
        Ok(format!("constructors {owner} [{alternatives}]"))
    }
}

/// The front end derives one beside each type that can have one.
fn has_data_instance(module: &Module, data: &Name) -> bool {
    module.functions.iter().any(|function| {
        mangling::class_of_instance(&function.name.name).and_then(Builtin::of_qualified)
            == Some(Builtin::Data)
            && matches!(function.signature.result(), Type::Constructor(_, arguments)
                if matches!(&arguments[..], [Type::Constructor(name, _)] if name == data))
    })
}
