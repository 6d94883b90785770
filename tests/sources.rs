//! Curry as other systems' users write it: conditional compilation, preprocessors, literate
//! sources, and what their front ends compiled.

mod common;

use std::fs;

use common::{COMPILER, Folder, assert_mentions, run, words};

fn value(folder: &Folder, arguments: &str) -> String {
    folder.sprite(&format!("{arguments} -O0 --run")).output()
}

#[test]
fn macros_choose_the_code_and_its_imports() {
    let module = "{-# LANGUAGE CPP #-}
#ifdef __PAKCS__
import Absent
#elif __SPRITE__ >= 1
import Ours
#endif
#if LEVEL > 2
main = ours + 3
#elif defined(LEVEL)
main = ours + 1
#else
main = ours
#endif
";
    let ours = "{-# LANGUAGE CPP #-}\n#ifndef __SPRITE__\nimport M\n#endif\nours :: Int\nours = 10";
    let folder = Folder::with(&[("M.curry", module), ("Ours.curry", ours)]);
    for (flags, expected) in [("", "10\n"), ("-DLEVEL", "11\n"), ("-D LEVEL=3", "13\n")] {
        assert_eq!(value(&folder, &format!("M.curry {flags}")), expected);
    }
}

#[test]
fn an_import_is_looked_for_from_the_top_of_the_hierarchy() {
    let folder = Folder::with(&[
        (
            "P/Main.curry",
            "module P.Main where\nimport Names\nimport P.Names\nmain = [far, near]",
        ),
        ("P/Names.curry", "module P.Names where\nnear = 'n'"),
        ("other/Names.curry", "far = 'f'"),
    ]);
    assert_eq!(value(&folder, "P/Main.curry -I other"), "\"fn\"\n");
}

#[test]
fn both_literate_styles_are_read() {
    let text =
        "Prose.\n\n> main = [bird, tex]\n> bird = 'b'\n\n\\begin{code}\n tex = 't'\n\\end{code}\n";
    let only_tex = "main = 'p'\n\\begin{code}\nmain = 't'\n\\end{code}\n";
    let folder = Folder::with(&[("Both.lcurry", text), ("Tex.lcurry", only_tex)]);
    assert_eq!(value(&folder, "Both.lcurry"), "\"bt\"\n");
    assert_eq!(value(&folder, "Tex.lcurry"), "'t'\n");
}

#[test]
fn a_preprocessor_may_add_imports_and_cannot_touch_the_source() {
    let module = "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=Added #-}\nIMPORT\nmain = added\n";
    let folder = Folder::with(&[("M.curry", module), ("Added.curry", "added = 'a'")]);
    let compile = |path: String| {
        let mut command = folder.command(COMPILER);
        command.env("HOME", folder.path("home")).env("PATH", path);
        run(command.args(words("M.curry -O0 --run")))
    };
    let missing = compile(folder.path("bin").display().to_string()).error();
    assert_mentions(&missing, &["M.curry:1:", "`sprite-cc --add currypp`"]);
    let script = r#"sed "s/IMPORT/import $4/" "$2" > "$3"; echo spoilt > "$1""#;
    folder.write_script("bin/currypp", script);
    let path = std::env::var("PATH").unwrap();
    let outcome = compile(format!("{}:{path}", folder.path("bin").display()));
    assert_eq!(outcome.output(), "'a'\n");
    assert_eq!(folder.read("M.curry"), module);
}

#[test]
fn a_default_rule_without_its_preprocessor_is_warned_of() {
    let rules = "g 'a' = 1\ng'default _ = 0\n";
    let folder = Folder::with(&[
        ("M.curry", &format!("{rules}main = g 'b'")),
        ("Called.curry", &format!("{rules}main = g'default 'b'")),
    ]);
    let outcome = folder.sprite("M.curry -o m.c");
    assert_eq!(outcome.status, Some(0));
    assert_mentions(&outcome.stderr, &["default rule", "M.curry:2:1"]);
    folder.sprite("Called.curry -o m.c").output();
    folder.write("L.lcurry", "> g'default _ = 'd'\n> main = 'm'");
    let outcome = folder.sprite("L.lcurry -o m.c");
    assert_mentions(&outcome.stderr, &["default rule", "L.lcurry:1:3"]);
}

#[test]
fn a_front_end_on_the_path_is_left_alone() {
    let folder = Folder::with(&[("M.curry", "main = 'm'")]);
    folder.write_script("bin/kics2-frontend", "echo mock; exit 1");
    let mut command = folder.command(COMPILER);
    command
        .env_remove("CURRY_FRONTEND")
        .env("PATH", folder.path("bin"));
    run(command.args(words("M.curry -o m.c"))).output();
}

#[test]
fn an_old_module_gets_a_hint() {
    for (module, hint) in [
        ("AllSolutions", "`Control.Search.AllValues`"),
        ("Maybe", "`Data.Maybe`"),
        ("System.Directory", "`sprite-cc --add directory`"),
    ] {
        let folder = Folder::with(&[("M.curry", &format!("import {module}\nmain = ()"))]);
        assert_mentions(&folder.sprite("M.curry").error(), &[hint]);
    }
}

#[test]
fn c_is_found_on_the_search_path_and_all_that_it_lacks_is_listed() {
    let module =
        "module Deep.M where\none, two :: Int\none external\ntwo external\nmain = one + two";
    let folder = Folder::with(&[("src/Deep/M.curry", module)]);
    assert_mentions(
        &folder.sprite("src/Deep/M.curry -I c").error(),
        &["SP_FUNCTION(Deep_M_one, 0)", "SP_FUNCTION(Deep_M_two, 0)"],
    );
    let define = |two: &str| {
        let one = "SP_FUNCTION(Deep_M_one, 0) { return sp_from_int(1); }";
        let two = format!("SP_FUNCTION(Deep_M_two, 0) {{ return {two}; }}");
        folder.write(
            "c/Deep/M.c",
            format!("#include \"sprite_external.h\"\n{one}\n{two}\n"),
        );
    };
    define("sp_from_int(2)");
    assert_eq!(value(&folder, "src/Deep/M.curry -I c"), "3\n");
    for (wrong, message) in [
        ("SP_CONSTRUCT(Prelude_Jsut, sp_unit())", "Prelude_Just"),
        ("SP_CONSTRUCT(Prelude_Just)", "1 field"),
    ] {
        define(wrong);
        let refused = folder.sprite("src/Deep/M.curry -I c").error();
        assert_mentions(&refused, &["M.c:3:", message]);
    }
}

#[test]
fn flatcurry_may_use_the_names_of_other_libraries() {
    let call = |module: &str, name: &str, arguments: &str| {
        format!("Comb FuncCall ({module:?},{name:?}) [{arguments}]")
    };
    // KiCS2's unification takes no dictionary, and base's Text.Show defines its own functions.
    let unified = call("Prelude", "=:=", "Var 1,Lit (Charc 'k')");
    let shown = call("Text.Show", "showChar", "Var 1");
    let text = call(
        "Prelude",
        "apply",
        &format!(r#"{shown},Comb ConsCall ("Prelude","[]") []"#),
    );
    let body = call("Prelude", "&>", &format!("{unified},{text}"));
    let module = format!(
        r#"Prog "M" ["Prelude","Text.Show"] [] [Func ("M","main") 0 Public (TVar 0)
           (Rule [] (Free [1] ({body})))] []"#
    );
    assert_eq!(
        value(&Folder::with(&[("M.fcy", &module)]), "M.fcy"),
        "\"k\"\n"
    );
}

#[test]
fn an_interface_may_give_our_instances_other_arities() {
    let folder = Folder::with(&[
        (
            "Box.curry",
            "module Box where\ndata Box = Box Int deriving Show",
        ),
        ("M.curry", "import Box\nmain = show (Box 1)"),
    ]);
    let library = folder.sprite("--install-dir").output();
    let library = format!("{}/lib", library.trim_end());
    let mut front_end = folder.command(common::front_end());
    run(front_end.args(["-q", "--flat", "-i", &library, "-o", "made", "Box"])).output();
    let interface = folder.read("made/Box.icurry");
    let changed = interface
        .replace("showsPrec 2", "showsPrec 7")
        .replace("show 1", "show 7");
    assert_ne!(interface, changed);
    folder.write("Box.icurry", changed);
    folder.write("Box.fcy", folder.read("made/Box.fcy"));
    fs::remove_file(folder.path("Box.curry")).unwrap();
    assert_eq!(value(&folder, "M.curry"), "\"Box 1\"\n");
}
