//! The kinds of the variables in a FlatCurry type, which its quantifiers state.
//!
//! The checker keeps kinds only for declared types and classes. Those of variables follow from where
//! they stand: `m` has the kind `* -> *` in `m Int`, and in `_Dict#Monad m`.

use std::collections::BTreeMap;

use sprite_check::World;
use sprite_check::types::{Global, Kind};
use sprite_formats::builtins::Builtin;
use sprite_formats::flatcurry::Type;
use sprite_formats::icurry::Name;
use sprite_formats::mangling;

pub type Kinds = BTreeMap<u32, Kind>;

/// Those of the parameters of a type. A dictionary's are those of its class.
pub fn of_parameters(world: &World, name: &Name) -> Vec<Kind> {
    let text = mangling::class_of_dictionary(&name.name).map_or(name.name.clone(), Into::into);
    let entity = world.entity(&Global::new(&name.module, &text));
    entity.map_or(Vec::new(), |it| {
        it.kind.parameters().into_iter().cloned().collect()
    })
}

pub fn of_variables(world: &World, whole: &Type) -> Kinds {
    let mut inference = Inference {
        world,
        found: Kinds::new(),
    };
    inference.expect(whole, Kind::Star);
    // In `t m`, the kind of `t` needs that of `m`, which may have been found only further right.
    if inference.found.values().any(|it| *it != Kind::Star) {
        inference.expect(whole, Kind::Star);
    }
    inference.found
}

struct Inference<'a> {
    world: &'a World,
    found: Kinds,
}

impl Inference<'_> {
    fn expect(&mut self, part: &Type, kind: Kind) {
        match part {
            Type::Variable(number) => _ = self.found.insert(*number, kind),
            Type::Function(from, to) => {
                self.expect(from, Kind::Star);
                self.expect(to, Kind::Star);
            }
            Type::Constructor(name, arguments)
                if *name == Builtin::TypeApplication
                    && let [head, argument] = &arguments[..] =>
            {
                let of_argument = self.so_far(argument);
                self.expect(head, Kind::function([of_argument.clone()], kind));
                self.expect(argument, of_argument);
            }
            Type::Constructor(_, arguments) if arguments.is_empty() => {}
            Type::Constructor(name, arguments) => {
                let mut kinds = of_parameters(self.world, name).into_iter();
                for argument in arguments {
                    self.expect(argument, kinds.next().unwrap_or(Kind::Star));
                }
            }
        }
    }

    fn so_far(&self, part: &Type) -> Kind {
        match part {
            Type::Variable(number) => self.found.get(number).cloned().unwrap_or(Kind::Star),
            Type::Function(..) => Kind::Star,
            Type::Constructor(name, arguments) => {
                let missing = of_parameters(self.world, name)
                    .into_iter()
                    .skip(arguments.len());
                Kind::function(missing, Kind::Star)
            }
        }
    }
}
