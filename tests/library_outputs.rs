//! Each form of a library, and its files and options. `libraries/` has what a host can do with one.

mod common;

use std::fs;
use std::path::Path;

use common::{COMPILER, Folder, assert_mentions, checkout, run, runner, setting, words};

const COINS: &str = "module Coins where\ncoin :: Int -> Int\ncoin n = n ? scale n\n\
    scale :: Int -> Int\nscale external\n";

/// Its names are those of the runtime's statics, of generated code, of POSIX and of `windows.h`.
const EXTERNALS: &str = r#"#define _GNU_SOURCE
#include "sprite_external.h"
#include "parts/factor.h" /* a comment
   that goes on */
#include "parts/factor.h"
#define MEGABYTE 1
enum { ERROR, DELETE, STRICT };
typedef struct { int near, far; } Rectangle;
static int turns = MEGABYTE, running;
static int pause(int by) { return by + running + ERROR; }
int calls;
int64_t helper(int64_t n) { calls++; return n * pause(factor()) * turns; }
SP_FUNCTION(Coins_scale, 1) { return sp_from_int(helper(sp_to_int(args[0]))); }
"#;

const FACTOR_H: &str = "#pragma once\n#include \"number.h\"\nint64_t helper(int64_t n);\n\
    static inline int factor(void) { return NUMBER; }\n";

/// Takes the values of two libraries in turn.
const HOST: &str = r#"#include <stdio.h>
#include "one.h"
#include "two.h"
int helper = 1, calls = 2;
int main(void) {
  one_search_t *one = one_coin(1);
  two_search_t *two = two_coin(2);
  for (int64_t a, b; one_coin_next(one, &a) == ONE_VALUE && two_coin_next(two, &b) == TWO_VALUE;)
    printf("%d %d;", (int)a, (int)b);
  one_search_free(one);
  two_search_free(two);
  return 0;
}
"#;
const HOSTS_OUTPUT: &str = "1 2;10 20;";

fn with_coins() -> Folder {
    Folder::with(&[
        ("Coins.curry", COINS),
        ("Coins.c", EXTERNALS),
        ("parts/factor.h", FACTOR_H),
        ("parts/number.h", "#define NUMBER 10\n"),
        ("host.c", HOST),
    ])
}

fn with_plain_module() -> Folder {
    Folder::with(&[("M.curry", "main :: Int\nmain = 1\n")])
}

#[track_caller]
fn shell(folder: &Folder, line: &str) -> String {
    run(folder.command("sh").args(["-c", line])).output()
}

/// The names that a file defines for others, by `nm` with these options.
#[track_caller]
fn assert_exports_only(folder: &Folder, options: &str, prefix: &str) {
    let names = shell(
        folder,
        &format!("nm --defined-only --just-symbols {options}"),
    );
    let header = folder.read(&format!("{prefix}.h"));
    let declared = header
        .matches(&format!("\n{}_API ", prefix.to_uppercase()))
        .count();
    assert_eq!(names.lines().count(), declared, "{names}");
    assert!(names.lines().all(|it| header.contains(&format!("{it}("))));
}

/// `make test-cross` runs these for each of its targets.
mod on_the_target {
    use super::*;

    fn target() -> String {
        setting("TARGET").unwrap_or_default()
    }

    fn is_wasm() -> bool {
        target().starts_with("wasm")
    }

    fn is_board() -> bool {
        target().contains("-none-")
    }

    fn sprite(folder: &Folder, line: &str) -> common::Outcome {
        let flag = setting("TARGET").map(|it| format!("--target {it}"));
        folder.sprite(&format!("{line} -O0 {}", flag.unwrap_or_default()))
    }

    fn assert_host_runs(folder: &Folder, libraries: &str) {
        let target = target();
        let link = |compiler: &str| format!("{compiler} host.c -L. {libraries} -lm -o host");
        if is_wasm() {
            // Only sprite-cc knows how to link there. Its goal brings a third runtime.
            folder.write("Idle.curry", "main :: ()\nmain = ()\n");
            let line = format!("Idle.curry --host host.c --ldflags '{libraries}' -o host");
            sprite(folder, &line).output();
        } else if target.contains("mingw") {
            shell(folder, &link(&format!("{target}-gcc")));
        } else if target.is_empty() {
            shell(folder, &link("clang"));
        } else {
            let clang = format!("clang --target={target}");
            let with_lld = link(&format!("{clang} -fuse-ld=lld"));
            shell(
                folder,
                &format!("{with_lld} 2>/dev/null || {}", link(&clang)),
            );
        }
        let line = [runner(), vec![folder.path("host")]].concat();
        let mut host = folder.command(&line[0]);
        host.args(&line[1..]).env("LD_LIBRARY_PATH", ".");
        let outcome = run(host.env("QEMU_LD_PREFIX", format!("/usr/{target}")));
        assert_eq!(outcome.output(), HOSTS_OUTPUT);
    }

    #[test]
    fn two_shared_libraries_serve_one_host() {
        let folder = with_coins();
        if is_wasm() || is_board() {
            let error = sprite(&folder, "Coins.curry -o libone.so").error();
            let refusal = if is_wasm() {
                "no shared libraries"
            } else {
                "microcontroller"
            };
            return assert_mentions(&error, &[refusal]);
        }
        let (names, linked) = match target().contains("mingw") {
            true => (["one.dll", "two.dll"], "one.lib -ltwo"),
            false => (["libone.so", "libtwo.so"], "-lone -ltwo"),
        };
        for name in names {
            sprite(&folder, &format!("Coins.curry -o {name}")).output();
        }
        assert_host_runs(&folder, linked);
    }

    #[test]
    fn an_archive_and_an_object_link_into_one_host() {
        let folder = with_coins();
        if is_board() {
            let error = sprite(&folder, "Coins.curry -o one.o").error();
            return assert_mentions(&error, &["no library for a microcontroller"]);
        }
        let first = if is_wasm() { "one.o" } else { "libone.a" };
        for name in [first, "two.o"] {
            sprite(&folder, &format!("Coins.curry -o {name}")).output();
        }
        assert_host_runs(&folder, &format!("{first} two.o"));
    }
}

#[test]
fn a_shared_library_has_its_name_and_exports_only_the_header_s() {
    let folder = with_coins();
    folder.write("extra.c", "int extra(void) { return 1; }\n");
    folder.write("a,b c/.keep", "");
    shell(&folder, "clang -fPIC -c extra.c");
    let line = "Coins.curry -O0 --ldflags extra.o -o 'a,b c/libone.so.1.2'";
    folder.sprite(line).output();
    shell(&folder, "mv a,b*/*one* .");
    assert_exports_only(&folder, "-D libone.so.1.2", "one");
    let dynamic = shell(&folder, "readelf -d libone.so.1.2");
    assert_mentions(&dynamic, &["soname: [libone.so.1.2]", "libm.so"]);

    let lacking = EXTERNALS.replace("int calls;", "extern int calls;");
    folder.write("Coins.c", lacking);
    let error = folder.sprite("Coins.curry -O0 -o libone.so").error();
    assert_mentions(&error, &["undefined", "calls"]);
}

#[test]
fn the_code_of_a_shared_library_reaches_the_runtime_s_variables_directly() {
    let folder = with_plain_module();
    folder.write(
        "M.curry",
        fs::read(checkout("examples/Queens.curry")).unwrap(),
    );
    let flags = "--ldflags=-Wl,--emit-relocs,--no-relax";
    folder
        .sprite(&format!("M.curry -q -o libm.so {flags}"))
        .output();
    let relocations = shell(&folder, "readelf -rW libm.so");
    for name in [" sp_heap ", " sp_poll ", " sp_view "] {
        let uses = Vec::from_iter(relocations.lines().filter(|it| it.contains(name)));
        assert!(
            !uses.is_empty() && !uses.iter().any(|it| it.contains("GOT")),
            "{name}"
        );
    }
}

#[test]
fn one_file_of_c_needs_nothing_else_and_draws_no_warning() {
    let (sources, folder) = (with_coins(), Folder::with(&[("host.c", HOST)]));
    for name in ["one", "two"] {
        let output = folder.path(format!("{name}.c"));
        let line = format!(
            "Coins.curry --export coin --depfile c.d -o {}",
            output.display()
        );
        sources.sprite(&line).output();
    }
    assert_mentions(&sources.read("c.d"), &["Coins.c", "parts/number.h"]);
    let strict = "-Wall -Wextra -Werror -c";
    shell(&folder, &format!("clang {strict} one.c"));
    shell(
        &folder,
        &format!("gcc {strict} -std=c11 -DSP_THREADS two.c"),
    );
    assert_exports_only(&folder, "-g one.o", "one");
    assert_exports_only(&folder, "-g two.o", "two");
    let output = shell(&folder, "gcc host.c one.o two.o -lm -o host && ./host");
    assert_eq!(output, HOSTS_OUTPUT);
}

#[test]
fn an_error_in_one_file_of_c_names_the_line_of_the_external() {
    let folder = with_coins();
    folder.write("Coins.c", format!("{EXTERNALS}int broken = unknown;\n"));
    let error = folder.sprite("Coins.curry -O0 -o one.o").error();
    assert_mentions(
        &error,
        &[&format!("Coins.c:{}:", EXTERNALS.lines().count() + 1)],
    );
}

/// The compiler then sees all of a machine's variables as static ones, and must still let them be swapped.
#[test]
fn optimised_static_libraries_keep_their_searches_apart() {
    let folder = Folder::new();
    let tests = checkout("tests/libraries");
    for (module, output) in [
        ("Puzzles", "libpuzzles.a --cc gcc"),
        ("Shapes", "libshapes.a"),
    ] {
        let mut compile = folder.command(COMPILER);
        compile.arg(tests.join(module).with_extension("curry"));
        compile.args(words(&format!("-q -O2 -o {output} -I")));
        run(compile.arg(checkout("tests/programs/packages"))).output();
    }
    shell(
        &folder,
        "gcc -shared -fuse-ld=lld -u puzzles_queens libpuzzles.a -o made.so",
    );
    for names in ["-g libpuzzles.a", "-D made.so"] {
        assert_exports_only(&folder, names, "puzzles");
    }
    let mut link = folder.command("clang");
    link.arg(tests.join("searches.c"));
    run(link.args(words(
        "-I. -L. -lpuzzles -lshapes -lm -pthread -fuse-ld=lld -o host",
    )))
    .output();
    assert_eq!(shell(&folder, "./host 1000"), "passed\n");
}

#[test]
fn c_is_a_program_unless_a_library_is_asked_for() {
    let folder = with_plain_module();
    assert_mentions(&folder.sprite("M.curry -o -").output(), &["int main("]);
    let printed = folder.sprite("M.curry --library -o -").output();
    assert!(printed.contains("m_main(") && !printed.contains("int main("));
    let dumped = folder.sprite("M.curry --library --dump core").output();
    assert_mentions(&dumped, &["M.main"]);
    assert_eq!(folder.listing(), ["M.curry"]);
    folder.sprite("M.curry --library -o libm.c").output();
    assert_eq!(folder.read("libm.c"), printed);
    assert_eq!(folder.listing(), ["M.curry", "libm.c", "m.h"]);
}

#[test]
fn any_name_gives_a_prefix() {
    let folder = Folder::with(&[("A/B'.curry", "module A.B' where\nend :: Int\nend = 1\n")]);
    folder.sprite("\"A/B'.curry\" --library -O0").output();
    assert_eq!(folder.listing(), ["A", "a_b'.h", "liba_b'.so"]);
    assert_mentions(&folder.read("a_b'.h"), &["*a_b__end("]);
    for (name, prefix) in [
        ("2048", "curry_2048"),
        ("sp", "curry_sp"),
        ("seek", "curry_seek"),
        ("größe", "gr__e"),
    ] {
        folder
            .sprite(&format!("\"A/B'.curry\" -O0 -o lib{name}.so"))
            .output();
        assert_mentions(
            &folder.read(&format!("{name}.h")),
            &[&format!("*{prefix}_end(")],
        );
    }
}

#[test]
fn the_path_in_the_cache_changes_with_all_that_goes_into_the_library() {
    let folder = with_coins();
    folder.write(
        "Clock.curry",
        "import Coins\ngettime :: Int\ngettime = coin 1\n",
    );
    let before = folder.listing();
    let cached = |flags| {
        folder
            .sprite(&format!("Clock.curry --in-cache -O0 {flags}"))
            .output()
    };
    let mut paths = vec![cached("")];
    assert!(Path::new(paths[0].strip_suffix('\n').unwrap()).is_file());
    assert_eq!(cached(""), paths[0]);
    for (file, old, new) in [
        ("Clock.curry", "coin 1", "coin 2"),
        ("Coins.curry", "n ?", "0 ?"),
        ("Coins.c", "n * pause", "n + pause"),
        ("parts/number.h", "10", "11"),
    ] {
        folder.write(file, folder.read(file).replace(old, new));
        paths.push(cached(""));
    }
    paths.extend(["-O1", "--ldflags=-s"].map(cached));
    paths.sort();
    paths.dedup();
    assert_eq!((paths.len(), folder.listing()), (7, before));
}

#[test]
fn the_files_of_a_library_appear_together_and_replace_only_ours() {
    let folder = with_plain_module();
    folder.write("mine.h", "int mine;\n");
    fs::create_dir(folder.path("folder.h")).unwrap();
    let before = folder.listing();
    for (flags, complaint) in [
        ("-o libmine.so", "will not replace mine.h"),
        ("-o libfolder.so", "will not replace folder.h"),
        ("-o libm.so --depfile m.h", "m.h, which is an output"),
        ("-o libm.so --depfile none/m.d", "cannot write"),
        ("-o none/libm.so --depfile m.d", "cannot write"),
        ("-o libm.so --export none", "no function `none`"),
    ] {
        let error = folder.sprite(&format!("M.curry -O0 {flags}")).error();
        assert_mentions(&error, &[complaint]);
    }
    assert_eq!(
        (folder.listing(), &*folder.read("mine.h")),
        (before, "int mine;\n")
    );
    for _ in 0..2 {
        folder
            .sprite("M.curry -O0 -o libm.so --depfile m.d")
            .output();
    }
    assert_eq!(folder.read("m.d"), "libm.so: \\\n  M.curry\n");

    let folder = with_coins();
    let error = folder.sprite("Coins.curry --library -o Coins.c").error();
    assert_mentions(&error, &["would destroy an input"]);
}

#[test]
fn what_does_not_go_with_a_library_is_refused() {
    let folder = with_plain_module();
    for other in [
        "--run",
        "-e 1",
        "--test",
        "--repl",
        "--goal main",
        "--embed",
        "--host h.c",
        "--units u",
        "--trace",
        "--profile",
        "--check",
        "--lsp",
    ] {
        let error = folder.sprite(&format!("M.curry -o m.a {other}")).error();
        let refusal = format!(
            "-o m.a builds a library, which does not go with {}",
            words(other)[0]
        );
        assert_mentions(&error, &[&refusal]);
    }
    for (flags, complaint) in [
        (
            "--export main -o m.icy",
            "m.icy is not the name of a library",
        ),
        ("--library -o m", "m is not the name of a library"),
        ("--library -- 1", "arguments after `--`"),
        ("--library --dump none", "no stage `none`"),
        ("--in-cache -o libm.so", "only prints a path"),
        ("-o m.dll", "a .dll needs a --target"),
        ("-o libm.so --target x86_64-w64-mingw32", "ends in .dll"),
        ("-o libm.so --target arm64-apple-darwin", "ends in .dylib"),
        ("--in-cache --target wasm32-wasi", "no shared libraries"),
        ("-o libm.a --target wasm32-wasi", "-o NAME.o"),
    ] {
        assert_mentions(
            &folder.sprite(&format!("M.curry {flags}")).error(),
            &[complaint],
        );
    }
    assert_eq!(folder.listing(), ["M.curry"]);
}

#[test]
fn in_a_project_a_library_is_of_a_named_module() {
    let folder = Folder::new();
    folder.sprite("--new app -q");
    folder.write("app/src/Words.curry", "word :: String\nword = \"a\"\n");
    folder.write(
        "app/tools/Top.curry",
        "import Words\ntop :: String\ntop = word\n",
    );
    let in_project = |line| {
        run(folder
            .command(COMPILER)
            .current_dir(folder.path("app"))
            .args(words(line)))
    };
    assert_mentions(
        &in_project("-o libapp.so").error(),
        &["no input file", "name its file"],
    );
    in_project("tools/Top.curry -O0 -o libapp.so").output();
    assert_mentions(&folder.read("app/app.h"), &["app_top("]);
}

#[test]
fn the_rust_example_runs() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = common::command(env!("CARGO"));
    cargo
        .args(words(
            "run --example pay --quiet --locked --release --target-dir",
        ))
        .arg(target);
    cargo
        .current_dir(checkout("examples/rust"))
        .env("SPRITE_CC", COMPILER);
    let expected =
        "12 = 6 x 2\n12 = 2 x 5 + 1 x 2\n12 = 1 x 10 + 1 x 2\n3 of the many ways to pay 1000\n";
    assert_mentions(
        &run(&mut cargo).output(),
        &[expected, "refused: ", "no coin is worth 0"],
    );
}
