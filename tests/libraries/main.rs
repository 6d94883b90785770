//! Libraries as a C program uses them, and what the compiler says of their types.

#[path = "../common/mod.rs"]
mod common;

use common::{COMPILER, Folder, assert_mentions, checkout, run, words};

/// A folder with the sources here, and with the libraries of these modules.
fn with_libraries(modules: &[&str], flags: &str) -> Folder {
    let folder = Folder::new();
    for name in [
        "Puzzles.curry",
        "Puzzles.c",
        "Shapes.curry",
        "check.h",
        "searches.c",
        "types.c",
    ] {
        folder.write(
            name,
            std::fs::read(checkout("tests/libraries").join(name)).unwrap(),
        );
    }
    for module in modules {
        let line = format!(
            "{module}.curry -q -o lib{}.so {flags}",
            module.to_lowercase()
        );
        let mut compile = folder.command(COMPILER);
        run(compile
            .args(words(&line))
            .arg("-I")
            .arg(checkout("tests/programs/packages")))
        .output();
    }
    folder
}

fn assert_passes(folder: &Folder, flags: &str, arguments: &[&str]) {
    let line = format!("-Wall -Wextra -Werror -g -pthread -L. -Wl,-rpath,$ORIGIN -o host {flags}");
    run(folder.command("clang").args(words(&line))).output();
    assert_eq!(
        run(folder.command(folder.path("host")).args(arguments)).output(),
        "passed\n"
    );
}

fn sanitized(sanitizers: &str, flags: &str) -> (Folder, String) {
    let sanitize = format!("-fsanitize={sanitizers} -fno-sanitize-recover=all");
    let folder = with_libraries(
        &["Puzzles", "Shapes"],
        &format!("-O0 --cflags='{sanitize}' {flags}"),
    );
    assert_passes(
        &folder,
        &format!("{sanitize} searches.c -lpuzzles -lshapes"),
        &[],
    );
    (folder, sanitize)
}

#[test]
fn searches_and_their_values_keep_to_their_own_memory() {
    let (folder, sanitize) = sanitized("address", "");
    assert_passes(&folder, &format!("{sanitize} types.c -lshapes"), &[]);
}

#[test]
fn searches_that_take_turns_do_not_race() {
    sanitized("thread", "");
}

#[test]
fn searches_that_run_at_once_do_not_race() {
    sanitized("thread", "-DSP_THREADS");
}

#[test]
fn optimised_searches_give_the_same_and_leave_the_memory_level() {
    let folder = with_libraries(&["Puzzles", "Shapes"], "");
    assert_passes(&folder, "searches.c -lpuzzles -lshapes", &["100000"]);
    assert_passes(&folder, "types.c -lshapes", &[]);
}

#[test]
fn the_header_has_each_type_and_comment_and_is_c_plus_plus_too() {
    let folder = with_libraries(&["Shapes"], "-O0");
    let header = folder.read("shapes.h");
    let (_, own) = header.split_once("The module's types").unwrap();
    insta::assert_snapshot!(own);
    for language in ["c -std=c11", "c++"] {
        let line = format!("-Wall -Wextra -Werror -fsyntax-only -x {language} shapes.h");
        run(folder.command("clang").args(words(&line))).output();
    }
}

/// The names of the functions that a header declares for the module's.
fn functions_of(folder: &Folder, flags: &str) -> Vec<String> {
    folder
        .sprite(&format!("M.curry -q -O0 -o libm.so {flags}"))
        .output();
    let header = folder.read("m.h");
    let calls = header
        .lines()
        .filter_map(|it| it.strip_prefix("M_API m_search_t *m_"));
    calls
        .skip(1)
        .map(|it| it.split('(').next().unwrap().into())
        .collect()
}

#[test]
fn a_library_has_the_named_functions_or_else_the_exported_ones_that_cross() {
    let folder = Folder::with(&[
        (
            "Other.curry",
            "module Other where\ndata T = T { t :: Int }\nborrowed :: T\nborrowed = T 1\n",
        ),
        (
            "M.curry",
            "module M (b, a, higher, module Other) where\nimport Other\nb = 'b'\na = hidden\n\
             hidden = True\nhigher f = f ()\n",
        ),
    ]);
    assert_eq!(functions_of(&folder, ""), ["b", "a", "borrowed"]);
    assert_mentions(
        &folder.read("m.h"),
        &["`higher` is left out, since it has the function type"],
    );
    assert_eq!(
        functions_of(&folder, "--export hidden --export t --export hidden"),
        ["hidden", "t"]
    );
    let error = folder.sprite("M.curry --export hiden -o libm.so").error();
    assert_mentions(&error, &["no function `hiden`", "`hidden`"]);
}

#[test]
fn names_that_clash_in_c_are_kept_apart() {
    let source = "module M where\n\
        data Int' = EOF { for :: Int, for_ :: Int, value :: Int } | Int :+: Int | Ü\n\
        data List_Int = List_Int { math_errhandling :: [Int], m_List_Int :: [Int], defined :: Int }\n\
        f :: Int' -> List_Int -> Int -> Int -> Int\n\
        f errno m_f x4 _ = own\nown :: Int\nown external\n\
        f_next = 'a'\nf' = 'b'\nf_27 = 'c'\nsearch_free = 'd'\nbinding_call = 'e'\n";
    let external = "#define search 1\nSP_FUNCTION(M_own, 0) { return sp_from_int(search); }\n";
    let folder = Folder::with(&[("M.curry", source), ("M.c", external)]);
    let expected = [
        "f",
        "own",
        "f_next",
        "f_27",
        "f_27_",
        "search_free_",
        "binding_call_",
    ];
    assert_eq!(functions_of(&folder, ""), expected);
    folder.write(
        "user.c",
        "#include <errno.h>\n#include <stdio.h>\n#include \"m.h\"\n",
    );
    run(folder
        .command("clang")
        .args(words("-Wall -Werror -fsyntax-only user.c")))
    .output();
}

#[test]
fn a_type_that_cannot_cross_is_an_error_at_its_signature() {
    let source = "module M where\n\
        import Data.IORef\n\
        import Sealed\n\
        data Rule = Rule String (Int -> Bool)\n\
        data Nest a = Nest a (Nest (a, a))\n\
        rules :: [Maybe Rule]\nrules = []\n\
        nest :: Nest Int\nnest = failed\n\
        cell :: IO (IORef Int)\ncell = newIORef 1\n\
        run :: IO () -> Int\nrun _ = 1\n\
        member :: Eq a => a -> [a] -> Bool\nmember = elem\n\
        lifted :: f Int -> f Int\nlifted x = x\n\
        unsigned = Just sealed\n";
    let sealed = "module Sealed (Sealed, sealed) where\ndata Sealed = Sealed\nsealed = Sealed\n";
    let folder = Folder::with(&[("M.curry", source), ("Sealed.curry", sealed)]);
    let all = folder.sprite("M.curry -o libm.so").error();
    insta::assert_snapshot!(all);
    assert_eq!(folder.listing(), ["M.curry", "Sealed.curry"]);

    folder.write("M.curry", format!("{source}fine = True\n"));
    let error = folder
        .sprite("M.curry --export fine --export run -o libm.so")
        .error();
    assert_mentions(&error, &["cannot export `run`", "M.curry:12:1"]);
    folder.sprite("M.curry -o M.icy").output();
    assert_mentions(
        &folder.sprite("M.icy -o libm.so").error(),
        &["needs the Curry source"],
    );
}
