//! Describes the types of arguments to `Test.Prop.Arguments`, as one constant for each type:
//!
//! ```text
//! shape0 = Placed (Place 0 0 [1] [0]) (constructors "Prelude" [("[]", []), (":", [shape1, shape0])])
//! shape1 = Placed (Place 1 1 [] [0]) (regenerated (\_ -> M.genTree (valuesIn shape2)))
//! shape2 = ints
//! ```

use sprite_check::World;
use sprite_check::interface::Definition;
use sprite_check::matching::fits;
use sprite_check::types::{Global, Type};
use sprite_formats::builtins::Builtin;
use sprite_syntax::string_literal;
use sprite_syntax::tree::DataKind;

use super::code::{Code, Obstacle};
use super::families::{self, Alternatives, Place};

/// A type whose fields have ever larger types has no description.
const MOST_PARTS: usize = 100;

struct Shape {
    of: Type,
    definition: String,
    /// The shapes that the definition names.
    uses: Vec<usize>,
    alternatives: Alternatives,
    /// A newtype has the place of its field, and the library knows those of the primitive types.
    needs_place: bool,
    /// Whether `aValue` would do for it, if it does for those.
    is_plain: bool,
}

pub struct Shapes<'a> {
    /// Its own module is the tested one, where the user's generators are.
    world: &'a World,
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
    Type::of(Builtin::SearchTree).applied([of.clone()])
}

impl<'a> Shapes<'a> {
    pub fn new(world: &'a World) -> Self {
        Shapes {
            world,
            all: Vec::new(),
        }
    }

    /// The name of the shape of a type without variables, and whether `aValue` would do as well.
    pub fn of(&mut self, code: &mut Code, ground: &Type) -> Result<(String, bool), Obstacle> {
        let root = self.add_whole(code, ground)?;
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
        let types = Vec::from_iter(self.all.iter().map(|it| &it.alternatives));
        let line = |(index, (shape, place)): (_, (&Shape, Place))| {
            let Place {
                family,
                growing,
                ending,
            } = place;
            let definition = &shape.definition;
            match shape.needs_place {
                true => format!(
                    "shape{index} = Placed (Place {index} {family} {growing:?} {ending:?}) ({definition})\n"
                ),
                false => format!("shape{index} = {definition}\n"),
            }
        };
        let placed = self.all.iter().zip(families::places(&types));
        placed.enumerate().map(line).collect()
    }

    /// Leaves no part behind if it fails.
    fn add_whole(&mut self, code: &mut Code, ground: &Type) -> Result<usize, Obstacle> {
        let known = self.all.len();
        self.add(code, ground)
            .inspect_err(|_| self.all.truncate(known))
    }

    fn add(&mut self, code: &mut Code, ground: &Type) -> Result<usize, Obstacle> {
        if let Some(index) = self.all.iter().position(|it| it.of == *ground) {
            return Ok(index);
        }
        if leaves(ground).len() > MOST_PARTS {
            return Err(Obstacle::Untestable("a parameter's type has no end".into()));
        }
        let index = self.all.len();
        self.all.push(Shape {
            of: ground.clone(),
            definition: String::new(),
            uses: Vec::new(),
            alternatives: vec![Vec::new()],
            needs_place: true,
            is_plain: false,
        });
        self.all[index].definition = match (ground.as_function(), ground.spine()) {
            (Some((from, to)), _) => {
                let to = self.part(code, index, to)?;
                let is_comparable = !leaves(from).iter().any(|it| it.is(Builtin::Arrow));
                self.all[index].alternatives = vec![vec![to]];
                match is_comparable.then(|| self.add_whole(code, from)) {
                    Some(Ok(from)) => {
                        self.all[index].alternatives.push(vec![from, to, index]);
                        format!("tables shape{from} shape{to}")
                    }
                    _ => format!("constants shape{to}"),
                }
            }
            (None, (Type::Constructor(name), arguments)) => {
                let arguments = Vec::from_iter(arguments.into_iter().cloned());
                match self.generator(code, index, name, &arguments)? {
                    Some(definition) => definition,
                    None => self.data(code, index, name, &arguments)?,
                }
            }
            _ => Err(Obstacle::Untestable("a field is polymorphic".into()))?,
        };
        Ok(index)
    }

    fn part(&mut self, code: &mut Code, whole: usize, part: &Type) -> Result<usize, Obstacle> {
        let index = self.add(code, part)?;
        self.all[whole].uses.push(index);
        Ok(index)
    }

    /// `genT` takes a search tree for each argument of `T`, or none if it is for these arguments.
    fn generator(
        &mut self,
        code: &mut Code,
        index: usize,
        data: &Global,
        arguments: &[Type],
    ) -> Result<Option<String>, Obstacle> {
        let Some(generator) = self.world.own.values.get(&*generator_name(data.text())) else {
            return Ok(None);
        };
        let scheme = generator.scheme();
        let arguments = if scheme.body.as_function().is_some() {
            arguments
        } else {
            &[]
        };
        let wanted = Type::function(
            arguments.iter().map(search_tree),
            search_tree(&self.all[index].of),
        );
        if !fits(
            &scheme.body,
            &wanted,
            &mut vec![None; scheme.variables.len()],
        ) {
            return Ok(None);
        }
        let mut call = code.function(
            &generator.name,
            (!scheme.context.is_empty()).then_some(&wanted),
        );
        for argument in arguments {
            call += &format!(" (valuesIn shape{})", self.part(code, index, argument)?);
        }
        Ok(Some(format!("regenerated (\\_ -> {call})")))
    }

    fn data(
        &mut self,
        code: &mut Code,
        index: usize,
        data: &Global,
        arguments: &[Type],
    ) -> Result<String, Obstacle> {
        self.all[index].is_plain = !self
            .world
            .instances_at(Global::of(Builtin::Data), Some(data))
            .is_empty();
        self.all[index].needs_place = false;
        let entity = self.world.entity(data);
        let declared = match (
            data.name().builtin(),
            entity.as_ref().map(|it| &it.definition),
        ) {
            (Some(Builtin::Int), _) => return Ok("ints".into()),
            (Some(Builtin::Char), _) => return Ok("chars".into()),
            (Some(Builtin::Float), _) => return Ok("floats".into()),
            // Only a damaged interface gives a type the wrong number of arguments.
            (_, Some(Definition::Data(declared)))
                if !declared.constructors.is_empty()
                    && declared.parameters.len() == arguments.len() =>
            {
                declared
            }
            _ => {
                let name = data.text();
                let reason = format!("{name} has no constructors, and there is no gen{name}");
                return Err(Obstacle::Untestable(reason));
            }
        };
        let (mut alternatives, mut texts) = (Vec::new(), Vec::new());
        for constructor in &declared.constructors {
            let fields = constructor
                .fields
                .iter()
                .map(|it| self.part(code, index, &it.substitute(arguments)));
            let fields = fields.collect::<Result<Vec<_>, _>>()?;
            let names = Vec::from_iter(fields.iter().map(|it| format!("shape{it}"))).join(", ");
            // Nothing of a newtype is left at run time.
            if declared.kind == DataKind::Newtype {
                self.all[index].alternatives = vec![fields];
                return Ok(names);
            }
            alternatives.push(fields);
            texts.push(format!(
                "({}, [{names}])",
                string_literal(constructor.name.text())
            ));
        }
        self.all[index].alternatives = alternatives;
        self.all[index].needs_place = true;
        let (owner, texts) = (string_literal(data.module()), texts.join(", "));
        Ok(format!("constructors {owner} [{texts}]"))
    }
}

fn leaves(whole: &Type) -> Vec<&Type> {
    let mut found = Vec::new();
    whole.each_leaf(&mut |it| found.push(it));
    found
}
