//! What the compiler, and code from either front end, assume about the library's names.

use sprite_backend::link::Form;
use sprite_cc::embedded;
use sprite_formats::builtins::{self, Builtin, Kind};
use sprite_formats::flatcurry::Rule;
use sprite_formats::mangling;

#[test]
fn the_library_has_every_builtin() {
    for of_module in Builtin::ALL.chunk_by(|one, next| one.module() == next.module()) {
        let module = (embedded::library().module)(of_module[0].module());
        let module = module.flatcurry().unwrap().unwrap();
        for &builtin in of_module {
            let mut types = module.types.iter().map(|it| &it.data);
            let function = module.functions.iter().find(|it| it.name == builtin);
            let is_there = match builtin.kind() {
                Kind::Syntax => continue,
                Kind::Type => types.any(|it| it.name == builtin),
                Kind::Constructor => types
                    .flat_map(|it| &it.constructors)
                    .any(|it| it.name == builtin),
                Kind::Class => {
                    types.any(|it| *it.name.name == mangling::dictionary(builtin.unqualified()))
                }
                Kind::Function => function.is_some(),
                Kind::Intrinsic => function.is_some_and(|it| matches!(it.rule, Rule::External(_))),
            };
            assert!(
                is_there,
                "the library has no {:?} {builtin}",
                builtin.kind()
            );
        }
    }
}

#[test]
fn the_library_has_every_module_that_the_compiler_names() {
    let moved = builtins::MOVED.into_iter().flat_map(<[&str; 2]>::from);
    let single = [
        builtins::PRELUDE,
        builtins::COLD,
        builtins::HARNESS,
        builtins::PROMPT,
    ];
    for name in moved.chain(single).chain(builtins::YIELDING) {
        assert!(embedded::sources().has(name), "{name}");
    }
    let mut names = embedded::library().names.iter();
    assert!(names.any(|it| it.starts_with(builtins::SUPPLIERS)));
}

/// Front end 2 passes dictionaries sorted, and front end 3 as they are written. Code that either has
/// made calls the library with no adapter between.
#[test]
fn every_context_of_the_library_is_written_sorted() {
    let mut several = 0;
    for &name in embedded::library().names {
        let module = embedded::sources().checked(name).unwrap();
        let Form::Curry(_, orders) = module.input().unwrap().form else {
            panic!("{name} is no Curry")
        };
        assert!(orders.is_empty(), "{name} has {orders:?}");
        let values = module.interface().values.values();
        several += values.filter(|it| it.scheme().context.len() > 1).count();
    }
    assert!(several > 10, "only {several} contexts were found");
}
