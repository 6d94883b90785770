//! `bin/sprite-frontend`: the files that Curry's tools read, and the front end's command line.

mod common;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, SystemTime};

use common::{COMPILER, Folder, Outcome, assert_mentions, checkout, files_under, run, words};

/// Has most of what the formats can say, and nothing that front end 2.0.0 refuses.
const SHAPES: &str = r#"module Shapes (Shape (Dot, (:+:)), Sized (..), Box (..), Wrap, total, main) where
import Data.Char
infixr 5 :+:
data Shape = Dot | Shape :+: Shape | Hidden Int deriving Show
data Box a = Box { content :: a, label :: String }
newtype Wrap f = Wrap (f Int)
data Never
type Pair a = (a, a)
class Sized a where
  size :: a -> Int
  sizes :: Functor f => f a -> f Int
  sizes = fmap size
instance Sized Shape where
  size Dot = 1
  size (a :+: b) = size a + size b
total :: (Sized a, Show a) => [a] -> Int
total xs = let n = length (show xs) in n + foldr (+) 0 (sizes xs)
twice :: a -> Pair a
twice x = (x, x)
half n | n =:= x ++ x = x where x free
count box@Box { label = l } = [c | c <- l, c /= '\DEL'] ++ label box { label = "λ1" }
main = (total [Dot :+: Dot], half "abab", count (Box 0.25 "a"), map (`div` 2) [-4, 6 .. 7], twice ())
"#;

const FRONT_END_2: &str = ".tools/front-end/bin/curry-frontend";

const VALUE: &str = "(15,\"ab\",\"a\\955\\&1\",[-2,3],((),()))\n";

fn shapes() -> Folder {
    Folder::with(&[("Shapes.curry", SHAPES)])
}

/// With no external front end in reach.
fn front_end(folder: &Folder, arguments: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    command
        .env_remove("CURRY_FRONTEND")
        .env("PATH", folder.path("bin"));
    run(command.arg("--front-end").args(words(arguments)))
}

fn export(folder: &Folder, arguments: &str) {
    assert_eq!(
        front_end(folder, &format!("-q --no-warn {arguments}")).output(),
        ""
    );
}

fn install_dir(folder: &Folder) -> String {
    folder.sprite("--install-dir").output().trim_end().into()
}

fn script(folder: &Folder, path: &str, commands: &str) {
    folder.write(path, format!("#!/bin/sh\n{commands}\n"));
    fs::set_permissions(folder.path(path), fs::Permissions::from_mode(0o755)).unwrap();
}

// ---- FlatCurry ----

#[test]
fn flatcurry_of_either_form_gives_the_values_of_its_source() {
    let folder = shapes();
    for form in ["", "--flatcurry=4"] {
        export(&folder, &format!("{form} -o made Shapes"));
        assert_eq!(folder.sprite("made/Shapes.fcy -O0 --run").output(), VALUE);
    }
}

#[test]
fn flatcurry_has_visibility_kinds_and_quantifiers() {
    let folder = shapes();
    export(&folder, "--flat Shapes");
    let heads = [
        r#"Prog "Shapes" ["Prelude"] "#,
        r#"Cons ("Shapes","Dot") 0 Public []"#,
        r#"Cons ("Shapes","Hidden") 1 Private "#,
        r#"TypeNew ("Shapes","Wrap") Public [(0,KArrow KStar KStar)] (NewCons ("Shapes","Wrap") Private "#,
        r#"Type ("Shapes","Never") Private [] [Cons ("Shapes","_Constr#Never") 1 Private "#,
        r#"Func ("Shapes","twice") 1 Private (ForallType [(0,KStar)] (FuncType (TVar 0) "#,
        r#"("Shapes","_Dict#Sized") [TVar 0])) (ForallType [(1,KArrow KStar KStar)] "#,
    ];
    let (whole, outline) = (
        folder.read(".curry/Shapes.fcy"),
        folder.read(".curry/Shapes.fint"),
    );
    assert_mentions(&whole, &heads);
    assert_mentions(&outline, &heads);
    assert_eq!(
        outline.matches("(Rule [] (Var 0))").count(),
        whole.matches("Func (\"").count()
    );
}

#[test]
fn only_the_newer_flatcurry_types_variables_and_completes_cases() {
    let source = "import Data.Char\nf :: Maybe Bool -> [Bool]\nf (Just x) = let y = not x; z free in [y, y, z]";
    let folder = Folder::with(&[("M.curry", source)]);
    let failing =
        r#"Branch (Pattern ("Prelude","Nothing") []) (Comb FuncCall ("Prelude","failed") [])"#;
    export(&folder, "M");
    let typed = [
        r#"Let [(3,TCons ("Prelude","Bool") [],Comb"#,
        r#"Free [(4,TCons ("Prelude","Bool") [])]"#,
        failing,
    ];
    assert_mentions(&folder.read(".curry/M.fcy"), &typed);

    export(&folder, "--flatcurry=4 M");
    let older = folder.read(".curry/M.fcy");
    assert_mentions(
        &older,
        &["Let [(3,Comb", "Free [4]", r#"["Data.Char","Prelude"]"#],
    );
    assert!(!older.contains(failing), "{older}");
}

// ---- AbstractCurry ----

#[test]
fn abstract_curry_has_inferred_types_or_only_the_written_ones() {
    let source = "type N = Int\nf :: N -> N\nf x = if g _ then x else 1 where g y = y";
    let folder = Folder::with(&[("M.curry", source)]);
    export(&folder, "--acy --uacy M");
    let rule = r#"[CRule [CPVar (0,"x")] (CSimpleRhs (CApply (CApply (CApply (CSymbol ("Prelude","ifThenElse")) (CApply (CSymbol ("","g")) (CSymbol ("","_"))))"#;
    assert_mentions(
        &folder.read(".curry/M.acy"),
        &[
            "{- AbstractCurry 3.0 -}\nCurryProg \"M\"",
            r#"(CFuncType (CTCons ("Prelude","Int")) (CTCons ("Prelude","Int")))"#,
            r#"CFunc ("","g") 1 Private (CQualType (CContext []) (CFuncType (CTVar (0,"a")) (CTVar (0,"a"))))"#,
            rule,
        ],
    );
    assert_mentions(
        &folder.read(".curry/M.uacy"),
        &[
            r#"(CFuncType (CTCons ("M","N")) (CTCons ("M","N")))"#,
            r#"CFunc ("","g") 1 Private (CQualType (CContext []) (CTCons ("Prelude","untyped")))"#,
            rule,
        ],
    );
    assert!(!folder.path(".curry/M.fcy").exists());
}

#[test]
fn the_older_abstract_curry_is_that_of_front_end_2() {
    let folder = shapes();
    for module in ["Prelude", "Data/Char"] {
        let path = format!("lib/{module}.curry");
        folder.write(&path, fs::read(checkout(&path)).unwrap());
    }
    export(&folder, "--abstract-curry=3 --acy --uacy -o ours Shapes");
    let mut external = folder.command(checkout(FRONT_END_2));
    let arguments = words("-q -e --no-warn --acy --uacy -i lib -o theirs Shapes");
    run(external.env("LC_ALL", "C.UTF-8").args(arguments)).output();
    for file in ["Shapes.acy", "Shapes.uacy"] {
        let [ours, theirs] = ["ours", "theirs"].map(|it| folder.read(&format!("{it}/{file}")));
        assert_eq!(ours.trim_end(), theirs.trim_end());
    }
}

#[test]
fn only_the_newer_abstract_curry_has_classes_of_several_parameters() {
    let class =
        "{-# LANGUAGE FunctionalDependencies #-}\nclass Holds c e | c -> e where first :: c -> e";
    let folder = Folder::with(&[
        ("Holds.curry", class),
        ("M.curry", "import Holds\nx = True"),
    ]);
    let error = front_end(&folder, "-q --abstract-curry=3 --acy Holds").error();
    assert_mentions(&error, &["`Holds`", "Holds.curry:2", "abstract-curry 4"]);
    export(&folder, "--abstract-curry=3 --acy M");
    export(&folder, "--acy Holds");
    assert_mentions(
        &folder.read(".curry/Holds.acy"),
        &[r#"[(0,"c"),(1,"e")] [([(0,"c")],[(1,"e")])]"#],
    );
}

// ---- Interfaces ----

#[test]
fn an_interface_lists_the_exports_and_what_they_need() {
    let folder = shapes();
    export(&folder, "Shapes");
    let interface = folder.read(".curry/Shapes.icurry");
    assert!(interface.ends_with('}'));
    assert_mentions(
        &interface,
        &[
            "import Prelude;",
            "infixr 5 :+:;",
            "data Shape = Dot | Shape :+: Shape | Hidden Prelude.Int {-# HIDING Hidden #-};",
            "data (Wrap :: (* -> *) -> *) a;",
            "total 1 :: (Sized a, Prelude.Show a) => [a] -> Prelude.Int;",
            "hiding class (Prelude.Functor :: (* -> *) -> Constraint) a;",
            "instance Sized Shape {\n  size 1\n}",
            "instance Prelude.Functor [] {\n  fmap 2\n} {-# MODULE Prelude #-}",
        ],
    );
    assert!(
        !interface.contains("Never") && !interface.contains("twice"),
        "{interface}"
    );
}

#[test]
fn a_module_can_be_imported_by_its_files_alone() {
    let folder = shapes();
    export(&folder, "Shapes");
    fs::remove_file(folder.path("Shapes.curry")).unwrap();
    let source = "import Shapes hiding (main)\ninstance Sized Bool where size _ = 100\n\
                  main = (total [True], size (Dot :+: Dot :+: Dot), content (Box 'c' []))";
    folder.write("M.curry", source);
    assert_eq!(folder.sprite("M.curry -O0 --run").output(), "(106,3,'c')\n");
}

#[test]
fn the_interface_of_each_module_of_the_library_can_be_read() {
    let folder = Folder::new();
    let mut imports = String::from("module All where\n");
    for source in files_under(&checkout("lib"), "curry") {
        let path = source.strip_prefix(checkout("lib")).unwrap();
        folder.write(path, fs::read(&source).unwrap());
        imports += &format!("import {} ()\n", path.with_extension("").display()).replace('/', ".");
    }
    folder.write("All.curry", &imports);
    export(&folder, "--flat --acy --uacy All");
    let library = sprite_cc::embedded::sources();
    for name in library.compiled.names {
        let text = folder.read(&format!(".curry/{}.icurry", name.replace('.', "/")));
        let (written, checked) = (
            sprite_syntax::parse_interface(&text).tree,
            library.checked(name).unwrap(),
        );
        let read =
            sprite_check::foreign::read(&written.expect(name), checked.interface().imports.clone());
        let (read, original) = (read.expect(name).exports, &checked.interface().exports);
        assert_eq!(read.types, original.types, "{name}");
        assert!(read.values.keys().eq(original.values.keys()), "{name}");
    }
    assert_mentions(
        &folder.read(".curry/Prelude.fint"),
        &[
            r#"Cons ("Prelude",":") 2 Public"#,
            r#"Cons ("Prelude","(,,)") 3"#,
        ],
    );
}

// ---- Which files are written ----

#[test]
fn imports_get_their_files_beside_their_sources() {
    let folder = Folder::with(&[
        ("app/Main.curry", "import Deep.Part\nmain = part"),
        (
            "parts/Deep/Part.lcurry",
            "> module Deep.Part where\n> import Data.Maybe\n> part = fromJust (Just 'p')",
        ),
    ]);
    let mut command = folder.command(COMPILER);
    let home = run(command
        .env("SPRITE_INSTALL_DIR", "home")
        .arg("--install-dir"))
    .output();
    let mut command = folder.command(format!("{}/bin/sprite-frontend", home.trim_end()));
    let as_tools_do = "-iapp -iparts -ihome/lib --flat -o .curry/sprite-0.1.0 --no-verb --no-warn \
                       --no-overlap-warn --extended -D__SPRITE__=1 Main";
    assert_eq!(run(command.args(words(as_tools_do))).output(), "");
    for (top, module) in [
        ("app", "Main"),
        ("parts", "Deep/Part"),
        ("home/lib", "Data/Maybe"),
        ("home/lib", "Prelude"),
    ] {
        for extension in ["fcy", "fint", "icurry"] {
            let path = folder.path(format!("{top}/.curry/sprite-0.1.0/{module}.{extension}"));
            assert!(path.is_file(), "{}", path.display());
        }
    }
}

#[test]
fn a_file_is_written_again_only_if_it_is_out_of_date() {
    let folder = Folder::with(&[("M.curry", "import N\nm = n"), ("N.curry", "n = True")]);
    let compiled = |arguments: &str| {
        let report = front_end(&folder, &format!("--no-warn {arguments}")).output();
        let lines = report.lines().filter_map(|it| it.split_once("Compiling "));
        String::from_iter(lines.map(|it| &it.1[..1]))
    };
    assert_eq!(compiled("M"), "NM");
    assert_eq!(compiled("M"), "");
    assert_eq!(compiled("-f M"), "M");

    let output = fs::File::options()
        .write(true)
        .open(folder.path(".curry/N.fcy"))
        .unwrap();
    output
        .set_modified(SystemTime::now() - Duration::from_secs(60))
        .unwrap();
    assert_eq!(compiled("M"), "N");

    folder.write("N.curry", "n = 'n'");
    assert_eq!(compiled("M"), "NM");
    assert_mentions(&folder.read(".curry/M.icurry"), &["m 0 :: Prelude.Char"]);
}

#[test]
fn options_reach_every_module() {
    let folder = Folder::with(&[
        ("M.curry", "import N\nm = n"),
        (
            "N.curry",
            "class Both a b\n#ifdef WIDE\nn = 'w'\n#else\nn = ()\n#endif",
        ),
    ]);
    assert_mentions(
        &front_end(&folder, "-q --cpp M").error(),
        &["MultiParamTypeClasses"],
    );
    export(
        &folder,
        "--cpp -D WIDE=1 -XMultiParamTypeClasses --no-outdir --no-intf M.curry",
    );
    assert_mentions(&folder.read("M.icurry"), &["m 0 :: Prelude.Char"]);
    assert!(folder.path("N.fcy").is_file() && !folder.path("N.fint").exists());
}

#[test]
fn mistakes_are_named() {
    let folder = Folder::with(&[("Bad.curry", "x :: Int\nx = True")]);
    for (arguments, parts) in [
        ("", &["no module"][..]),
        ("--fast Bad", &["`--fast`"]),
        ("Bad -i", &["`-i` needs a value"]),
        ("-XMagic Bad", &["`Magic`"]),
        ("-i elsewhere Absent", &["`Absent`", "elsewhere"]),
        ("Bad", &["Bad.curry:2"]),
    ] {
        assert_mentions(&front_end(&folder, arguments).error(), parts);
    }
    assert_eq!(folder.listing(), ["Bad.curry"]);
    assert_mentions(&front_end(&folder, "--help").output(), &["--acy"]);
}

// ---- installDir ----

const IN_EITHER_FORM: &str = "f :: Eq a => a -> Bool\nf x = x == y where y = id x";

/// Whether its FlatCurry and its AbstractCurry, as the module `M`, have been written in the newer forms.
fn newer_forms(folder: &Folder) -> (bool, bool) {
    (
        folder.read(".curry/M.fcy").contains("Let [(3,TVar 0,"),
        folder
            .read(".curry/M.acy")
            .contains(r#"(("Prelude","Eq"),[CTVar"#),
    )
}

#[test]
fn a_program_gets_the_forms_that_its_own_types_can_read() {
    let main = "import Curry.Compiler.Distribution\nimport FlatCurry.Types\nimport AbstractCurry.Types\n\
                main = putStr installDir";
    let folder = Folder::with(&[("Tool.curry", main), ("M.curry", IN_EITHER_FORM)]);
    for (has_types, has_lists) in [(true, true), (false, true), (true, false), (false, false)] {
        let variable = if has_types { "(Int, ())" } else { "Int" };
        let dependencies = if has_lists { "[()]" } else { "" };
        folder.write(
            "FlatCurry/Types.curry",
            format!("module FlatCurry.Types where\ndata Expr = Free [{variable}] Expr"),
        );
        folder.write(
            "AbstractCurry/Types.curry",
            format!("module AbstractCurry.Types where\ndata Class = CClass () () () () {dependencies} ()"),
        );
        let home = folder.sprite("Tool.curry -O0 --run").output();
        assert_eq!(home == install_dir(&folder), has_types && has_lists);
        let mut command = folder.command(format!("{home}/bin/sprite-frontend"));
        run(command.args(words("-q --no-warn --flat --acy M"))).output();
        assert_eq!(newer_forms(&folder), (has_types, has_lists));
    }
}

#[test]
fn the_programs_of_an_earlier_release_keep_their_forms() {
    let folder = Folder::with(&[("M.curry", IN_EITHER_FORM)]);
    let compiler = fs::canonicalize(COMPILER).unwrap();
    let compiler = shlex::try_quote(compiler.to_str().unwrap()).unwrap();
    for (name, version, compiler) in [
        ("2", "2.0.0", &*compiler),
        ("3", "3.1.0", &compiler),
        ("other", "2.0.0", "/opt/sprite-cc"),
    ] {
        let external = format!("LC_ALL=C.UTF-8 exec sh -c 'echo {version}' \"$@\"");
        script(
            &folder,
            &format!("sprite-{name}/bin/sprite-frontend"),
            &external,
        );
        script(
            &folder,
            &format!("sprite-{name}/bin/curry"),
            &format!("exec {compiler} --repl \"$@\""),
        );
    }
    let forms_of = |home: &str| {
        let mut command = folder.command(format!("{home}/bin/sprite-frontend"));
        assert_eq!(
            run(command.args(words("-q --no-warn --flat --acy M"))).output(),
            ""
        );
        newer_forms(&folder)
    };
    for _ in 0..2 {
        let mut command = folder.command(COMPILER);
        let home = run(command
            .env("SPRITE_INSTALL_DIR", "sprite-2")
            .arg("--install-dir"))
        .output();
        assert_eq!(forms_of(home.trim_end()), (true, true));
        assert_eq!(forms_of("./sprite-2"), (false, false));
        assert_eq!(forms_of("./sprite-3"), (true, true));
    }
    let untouched = run(&mut folder.command("./sprite-other/bin/sprite-frontend"));
    assert_eq!(untouched.output(), "2.0.0\n");
}

// ---- An external front end ----

#[test]
fn an_external_front_end_does_not_take_our_files_for_its_own() {
    let source =
        "{-# LANGUAGE NoImplicitPrelude #-}\nf :: a -> a\nf x = let y = f x in g y y\ng x _ = x";
    let folder = Folder::with(&[("M.curry", source)]);
    export(&folder, "M");
    assert_mentions(&folder.read(".curry/M.fcy"), &["Let [(2,TVar 0,Comb"]);
    run(folder
        .command(checkout(FRONT_END_2))
        .args(words("-q --no-warn --flat M")))
    .output();
    assert_mentions(&folder.read(".curry/M.fcy"), &["Let [(2,Comb"]);
}

#[test]
fn another_output_needs_an_external_front_end() {
    let folder = Folder::with(&[("M.curry", "m = ()")]);
    let error = front_end(&folder, "--typed-flat M").error();
    assert_mentions(
        &error,
        &[
            "`--typed-flat` needs an external front end",
            "CURRY_FRONTEND",
        ],
    );

    let mut command = folder.command(COMPILER);
    command.env(
        "CURRY_FRONTEND",
        format!("{}/bin/sprite-frontend", install_dir(&folder)),
    );
    let error = run(command.args(words("--front-end --html M"))).error();
    assert_mentions(&error, &["`--html` needs an external front end"]);
}

#[test]
fn an_external_front_end_gets_the_whole_command() {
    let folder = Folder::with(&[("M.curry", "m = ()")]);
    script(&folder, "bin/pakcs-frontend", "echo on the path: \"$@\"");
    script(&folder, "named", "echo named: \"$@\"; exit 3");
    let said = front_end(&folder, "--flatcurry=4 --flat --ast -i. M").output();
    assert_eq!(said, "on the path: --flat --ast -i. M\n");

    let mut command = folder.command(COMPILER);
    let outcome = run(command
        .env("CURRY_FRONTEND", "./named")
        .args(words("--front-end --tokens M")));
    assert_eq!(
        (outcome.status, &*outcome.stdout),
        (Some(3), "named: --tokens M\n")
    );
}
