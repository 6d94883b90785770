//! Names that need no declaration, names that have several spellings, and names that are misspelt.

use sprite_formats::icurry::{Constructor, DataType, Name};
use sprite_source::Span;

/// Modules of the library that export what others define. Code that was compiled against another
/// library, or an earlier one of ours, names those things as their own.
const MOVED: [(&str, &str); 5] = [
    ("Control.SetFunctions", "Control.Search.SetFunctions"),
    ("Control.AllValues", "Control.Search.AllValues"),
    ("Control.AllValues", "Control.Search.Unsafe"),
    ("Test.Prop.Types", "Test.Prop.Tree"),
    ("Text.Show", "Prelude"),
];

/// What the name of a *supplier* starts with: a module of the library that has the externals of a
/// package's module.
pub const SUPPLIERS: &str = "Sprite.Externals.";

pub fn supplied_by(supplier: &str) -> Option<&str> {
    supplier.strip_prefix(SUPPLIERS)
}

/// The type of `[]`, `:`, `()` or a tuple of any size, and the constructor's place in it.
pub fn built_in(constructor: &Name) -> Option<(DataType, usize)> {
    if &*constructor.module != "Prelude" {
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
        name: Name::new("Prelude", name),
        arity,
        span: Span::default(),
    };
    let data = DataType {
        name: Name::new("Prelude", constructors[0].0),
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

/// The function that a call means which has, with those that it lacks, two arguments. In the
/// Prelude of KiCS2 the unifications take no dictionary.
pub fn without_dictionary(name: &Name) -> Option<Name> {
    let meant = match (&*name.module, &*name.name) {
        ("Prelude", "=:=") => "constrEq",
        ("Prelude", "=:<=") => "prim_match",
        _ => return None,
    };
    Some(Name::new("Prelude", meant))
}

/// In the library, and in the package searchtree.
pub fn builds_search_tree(name: &Name) -> bool {
    ["Control.Search.SearchTree", "Control.SearchTree"].contains(&&*name.module)
        && ["someSearchTree", "getSearchTree"].contains(&&*name.name)
}

/// Whether the library serves this module of its own only if the user has none. It is a package's.
pub fn yields_to_user(module: &str) -> bool {
    ["Control.AllValues", "Control.Search.SearchTree.Generators"].contains(&module)
}

/// The name of an instance, a method's implementation or a superclass's selector as front end 2
/// spells it. Front end 3 adds the variables of the instance's type:
///
/// | front end 2                     | front end 3                        |
/// |---------------------------------|------------------------------------|
/// | `_inst#Prelude.Eq#Prelude.Int`  | `_inst#Prelude.Eq#Prelude.Int#`    |
/// | `_impl#==#Prelude.Eq#(,)`       | `_impl#==#Prelude.Eq#(,)#0##1##`   |
/// | `_super#Prelude.Ord#Prelude.Eq` | `_super#Prelude.Ord#Prelude.Eq#0#` |
pub fn instance_key(name: &str) -> Option<&str> {
    let mut key = match name.split_once('#')?.0 {
        "_inst" | "_impl" => name.strip_suffix('#').unwrap_or(name),
        "_super" => name,
        _ => return None,
    };
    while let Some((rest, number)) = key.strip_suffix('#').and_then(|key| key.rsplit_once('#'))
        && number.parse::<u32>().is_ok()
    {
        key = rest;
    }
    Some(key)
}

/// Whether the front end or the translation to ICurry made this function up.
pub fn is_generated(name: &str) -> bool {
    let is_operator = !name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    !is_operator
        && ["#", ".", "_CASE", "_COMPLEXCASE", "_LET"]
            .iter()
            .any(|mark| name.contains(mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_generations_have_one_key() {
        for (old, added) in [
            ("_inst#Prelude.Eq#Prelude.Int", "#"),
            ("_inst#Prelude.Eq#()", "#"),
            ("_inst#Prelude.Eq#(,)", "#0##1##"),
            ("_inst#Prelude.Functor#(->)", "#0##"),
            ("_impl#area#M.Shape#M.Tree2", "#0##"),
            ("_super#Prelude.Ord#Prelude.Eq", "#0#"),
        ] {
            assert_eq!(instance_key(old), Some(old));
            assert_eq!(instance_key(&format!("{old}{added}")), Some(old));
        }
        assert_eq!(instance_key("$##"), None);
    }

    #[test]
    fn instances_for_different_types_stay_apart() {
        assert_ne!(
            instance_key("_inst#M.Conv#Prelude.Int##[]#Prelude.Char##"),
            instance_key("_inst#M.Conv#Prelude.Int##[]#Prelude.Bool##"),
        );
    }
}
