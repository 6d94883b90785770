//! What the compiler, and code from either front end, assume about the library's names.

mod common;

use common::{COMPILER, Folder, own_front_end, run};
use sprite_cc::embedded::{self, LIBRARY_SOURCE};
use sprite_formats::builtins::{self, Builtin, Kind};
use sprite_formats::icurry::{Body, Module};
use sprite_formats::{mangling, read};
use sprite_project::curry::outline;
use sprite_source::Source;

fn library_module(name: &str) -> Module {
    let text = embedded::library_module(name).unwrap_or_else(|| panic!("there is no {name}"));
    read::icurry(&Source::new(name, text)).unwrap()
}

#[test]
fn the_library_has_every_builtin() {
    for of_module in Builtin::ALL.chunk_by(|one, next| one.module() == next.module()) {
        let module = library_module(of_module[0].module());
        for &builtin in of_module {
            let mut types = module.types.iter();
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
                Kind::Intrinsic => function.is_some_and(|it| matches!(it.body, Body::External(_))),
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
        assert!(embedded::library_module(name).is_some(), "{name}");
    }
    let mut names = embedded::library().module_names();
    assert!(names.any(|it| it.starts_with(builtins::SUPPLIERS)));
}

/// The contexts of signatures and instances that have several constraints. Each constraint is the
/// place at which its variable first occurs in the type, and its class.
fn contexts(code: &str) -> Vec<Vec<(usize, &str)>> {
    let words = Vec::from_iter(outline::words(code).map(|it| it.text));
    let mut found = Vec::new();
    for (end, _) in words.iter().enumerate().filter(|it| *it.1 == "=>") {
        let start = words[..end]
            .iter()
            .rposition(|it| ["::", "instance", "class"].contains(it));
        let start = start.expect("a context follows one of these");
        // Both front ends sort a class's superclasses.
        if words[start] != "class" && words[start..end].contains(&",") {
            let place = |variable| words[end..].iter().position(|&it| it == variable).unwrap();
            let constraints = words[start + 2..end - 1].split(|&it| it == ",");
            found.push(Vec::from_iter(constraints.map(|it| (place(it[1]), it[0]))));
        }
    }
    found
}

/// Front end 2 passes dictionaries sorted, and front end 3 as they are written. The library's ICurry
/// is made by one of them, and called from code that either has made.
#[test]
fn every_context_of_the_library_is_written_sorted() {
    let mut count = 0;
    for file in LIBRARY_SOURCE.files {
        for context in contexts(file.text) {
            assert!(context.is_sorted(), "{} has {context:?}", file.path);
            count += 1;
        }
    }
    assert!(count > 40, "only {count} contexts were found");
}

/// This ties the test above to what the front end does.
#[test]
fn front_end_2_sorts_by_variable_and_then_by_class() {
    let code = "f :: (Eq a, Show b, Eq b) => b -> a -> Bool\nf _ _ = True\nmain :: Bool\nmain = f 'x' ()\n";
    let mut context = contexts(code).remove(0);
    assert!(!context.is_sorted());
    context.sort();
    assert_eq!(context, [(1, "Eq"), (1, "Show"), (3, "Eq")]);

    let folder = Folder::with(&[("M.curry", code)]);
    let mut command = folder.command(COMPILER);
    command.env("CURRY_FRONTEND", own_front_end());
    let icurry = run(command.args(["M.curry", "--dump", "icurry"])).output();
    let passed =
        ["Eq#Prelude.Char", "Show#Prelude.Char", "Eq#()"].map(|it| icurry.find(it).unwrap());
    assert!(passed.is_sorted(), "{icurry}");
}
