//! Each kind of bad ICurry, given to the command as the public tools write it: one long line.
//! `reading/` has the exact words of each message.

mod common;

use common::{COMPILER, Folder, assert_mentions, run};

fn function(name: &str, arity: usize, block: &str) -> String {
    format!(r#"(IFunction ("M","{name}",0) {arity} Public [] (IFuncBody {block}))"#)
}

fn returning(expression: &str) -> String {
    format!("(IBlock [] [] (IReturn ({expression})))")
}

/// A module of about half a megabyte, with these functions in its middle.
fn module(import: &str, functions: &str) -> String {
    let filler = |prefix: &str| {
        let one = |index| function(&format!("{prefix}{index}"), 0, &returning("ILit (IInt 1)"));
        (0..2500).map(one).collect::<Vec<_>>().join(",")
    };
    let (before, after) = (filler("before"), filler("after"));
    format!(r#"(IProg "M" ["{import}"] [] [{before},{functions},{after}])"#)
}

fn with_main(block: &str) -> String {
    module("Prelude", &function("main", 0, block))
}

#[track_caller]
fn assert_refused(module: &str, parts: &[&str]) {
    let folder = Folder::with(&[("M.icy", module), ("out.c", "old"), ("out", "old")]);
    for output in ["out.c", "out"] {
        let message = folder.sprite(&format!("M.icy -o {output}")).error();
        assert_mentions(&message, &["M.icy:1:"]);
        assert_mentions(&message, parts);
        assert!(message.len() < 1000, "{message:.2000}");
        assert_eq!(folder.read(output), "old");
    }
    assert_eq!(folder.listing(), ["M.icy", "out", "out.c"]);
}

#[test]
fn terms_that_are_cut_off_or_malformed() {
    let whole = with_main(&returning("ILit (IInt 1)"));
    assert_refused(&whole[..whole.find("after0").unwrap() - 17], &["end"]);
    assert_refused(&with_main(&returning("ILit IInt ]")), &["`M.main`"]);
}

#[test]
fn unknown_names() {
    for (expression, near) in [
        (r#"IFCall ("Prelude","revrese",0) []"#, "`reverse`"),
        (r#"ICCall ("Prelude","Nothign",0) []"#, "`Nothing`"),
    ] {
        let parts = ["unknown", "looked in", near, "`M.main`"];
        assert_refused(&with_main(&returning(expression)), &parts);
    }
    let main = function("main", 0, &returning("ILit (IInt 1)"));
    assert_refused(&module("Data.Lsit", &main), &["looked in", "`Data.List`"]);
    assert_refused(&module("M", &main), &["import cycle"]);
    assert_refused(
        &module("Prelude", &format!("{main},{main}")),
        &["main", "twice"],
    );
}

#[test]
fn blocks_that_make_no_sense() {
    let branch = |name| format!(r#"IConsBranch ("Prelude","{name}",0) 0 (IBlock [] [] IExempt)"#);
    let mixed = format!(
        r#"(IBlock [] [IVarAssign 1 (ICCall ("Prelude","True",1) [])] (ICaseCons 1 [{},{}]))"#,
        branch("True"),
        branch("Nothing")
    );
    for (block, cause) in [
        (
            returning(r#"ICCall ("Prelude","True",1) [ILit (IInt 1)]"#),
            "argument",
        ),
        (returning("IVar 7"), "variable 7"),
        (returning("IVarAccess 0 [3]"), "out of range"),
        (mixed, "type"),
    ] {
        assert_refused(&with_main(&block), &[cause, "`M.main`"]);
    }
}

#[test]
fn a_goal_that_takes_arguments() {
    let main = function("main", 1, &returning("ILit (IInt 1)"));
    assert_refused(
        &module("Prelude", &main),
        &["type signature", "would do", "before0"],
    );
}

#[test]
fn a_type_with_too_many_constructors() {
    let constructors = (0..=65_535).map(|index| format!(r#"(("M","C{index}",0),0)"#));
    let constructors = Vec::from_iter(constructors).join(",");
    let main = function("main", 0, &returning(r#"ICCall ("M","C0",0) []"#));
    assert_refused(
        &format!(r#"IProg "M" [] [IDataType ("M","T",0) [{constructors}]] [{main}]"#),
        &["`M.T` has 65536 constructors", "limit is 65535", "`M.main`"],
    );
}

/// Compiles a module under the limits that `ulimit` sets.
#[track_caller]
fn assert_too_large_for(limits: &str, module: &str) {
    let folder = Folder::with(&[("M.icy", module), ("out.c", "old")]);
    let line = format!("{limits}; exec \"$0\" M.icy -o out.c");
    let message = run(folder.command("sh").args(["-c", &line, COMPILER])).error();
    assert!(
        message.starts_with("error: the compiler ran out of memory"),
        "{message}"
    );
    assert_eq!(folder.read("out.c"), "old");
    assert_eq!(folder.listing(), ["M.icy", "out.c"]);
}

fn nested_choices(depth: usize) -> String {
    let choices = "IOr (ILit (IInt 1)) (".repeat(depth) + "ILit (IInt 1)" + &")".repeat(depth);
    with_main(&returning(&choices))
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn the_compiler_runs_out_of_memory() {
    assert_too_large_for("ulimit -v 60000", &nested_choices(400_000));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn the_compiler_runs_out_of_stack() {
    // Too little for a stack of its own, so it runs on the small one that it was started with.
    assert_too_large_for("ulimit -v 140000; ulimit -s 512", &nested_choices(20_000));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn the_compilers_stack_leaves_room_for_its_heap() {
    let folder = Folder::with(&[("M.icy", &with_main(&returning("ILit (IInt 1)")))]);
    let line = "ulimit -v 290000; exec \"$0\" M.icy -o out.c";
    run(folder.command("sh").args(["-c", line, COMPILER])).output();
}

#[test]
fn names_that_no_front_end_would_write_stay_text() {
    let names = [
        r#"a\"b"#, "a*/b", "a??/", r"a\NULb", r"a\nb", r"a\\", "a%sb",
    ];
    let declared = names
        .map(|name| format!(r#"(("M","{name}",0),0)"#))
        .join(",");
    let mut functions = Vec::new();
    let mut list = r#"ICCall ("Prelude","[]",0) []"#.to_owned();
    for name in names.iter().rev() {
        functions.push(function(
            name,
            0,
            &returning(&format!(r#"ICCall ("M","{name}",0) []"#)),
        ));
        list = format!(r#"ICCall ("Prelude",":",1) [IFCall ("M","{name}",0) [],{list}]"#);
    }
    functions.push(function("main", 0, &returning(&list)));
    let functions = functions.join(",");
    let module =
        format!(r#"IProg "M" ["Prelude"] [IDataType ("M","T",0) [{declared}]] [{functions}]"#);
    let printed = Folder::with(&[("M.icy", &module)])
        .sprite("M.icy -O0 --run")
        .output();
    assert_eq!(printed, "[a\"b,a*/b,a??/,a\\NULb,a\nb,a\\,a%sb]\n");
}
