//! Names that need no declaration, and names that have several spellings.

use sprite_formats::builtins::{Builtin, MOVED, PRELUDE, SUPPLIERS, YIELDING};
use sprite_formats::icurry::{Constructor, DataType, Name};
use sprite_source::Span;

pub fn supplied_by(supplier: &str) -> Option<&str> {
    supplier.strip_prefix(SUPPLIERS)
}

/// The type of `[]`, `:`, `()` or a tuple of any size, and the constructor's place in it.
pub fn built_in(constructor: &Name) -> Option<(DataType, usize)> {
    if &*constructor.module != PRELUDE {
        return None;
    }
    let list = [("[]", 0), (":", 2)];
    let (constructors, place) = match &*constructor.name {
        "[]" => (&list[..], 0),
        ":" => (&list[..], 1),
        "()" => (&[("()", 0)][..], 0),
        tuple => {
            let commas = tuple.strip_prefix('(')?.strip_suffix(')')?;
            commas.bytes().all(|byte| byte == b',').then_some(())?;
            (&[(tuple, commas.len() + 1)][..], 0)
        }
    };
    let declare = |&(name, arity)| Constructor {
        name: Name::new(PRELUDE, name),
        arity,
        span: Span::default(),
    };
    let data = DataType {
        name: Name::new(PRELUDE, constructors[0].0),
        constructors: constructors.iter().map(declare).collect(),
        span: Span::default(),
    };
    Some((data, place))
}

/// The names that something of a [`MOVED`] module may have here. An instance has the module's name
/// inside its own as well.
pub fn moved(name: &Name) -> impl Iterator<Item = Name> {
    let homes = MOVED.iter().filter(|(old, _)| *name.module == **old);
    homes.map(|(old, new)| Name::new(new, &name.name.replace(old, new)))
}

/// The function that a call of this one means, which has so many arguments with those that it lacks.
/// In the Prelude of KiCS2 the unifications take no dictionary.
pub fn in_other_prelude(name: &Name, arguments: usize) -> Option<Name> {
    match (name.builtin()?, arguments) {
        (Builtin::Unify, 2) => Some(Builtin::PrimUnify.into()),
        (Builtin::Match, 2) => Some(Builtin::PrimMatch.into()),
        _ => None,
    }
}

/// Whether the library serves this module of its own only if the user has none.
pub fn yields_to_user(module: &str) -> bool {
    YIELDING.contains(&module)
}
