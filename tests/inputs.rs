//! Finding modules, and reading files as people save them.

mod common;

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use common::{COMPILER, Folder, assert_mentions, icurry_module, run};

fn value(folder: &Folder, arguments: &str) -> String {
    folder
        .sprite(&format!("-O0 --run {arguments}"))
        .output()
        .trim()
        .into()
}

#[test]
fn imports_are_found_in_order() {
    let folder = Folder::with(&[("own/M.icy", &icurry_module("M", "A.B"))]);
    let places = [
        "own/A/B.icy",
        "own/.curry/A/B.icy",
        "own/.curry/pakcs-3.10.0/A/B.icy",
        "first/A.B.icy",
        "second/.curry/A/B.icy",
        "path/A/B.icy",
    ];
    let mut command = folder.command(COMPILER);
    command.args(["own/M.icy", "-Ifirst", "-Isecond", "--dump", "link"]);
    command.env("CURRYPATH", "absent::path");
    assert_mentions(
        &run(&mut command).error(),
        &["`A.B`", "own", "first", "second", "path"],
    );
    for (index, place) in places.iter().enumerate().rev() {
        let number = (7770 + index).to_string();
        folder.write(place, icurry_module("A.B", &number));
        assert_mentions(&run(&mut command).output(), &[&number]);
    }
}

#[test]
fn an_import_is_taken_in_the_form_of_the_input() {
    let folder = Folder::with(&[
        ("M.icy", &icurry_module("M", "N")),
        ("M.curry", "import qualified N\nmain = N.main"),
        (".curry/N.icy", &icurry_module("N", "1")),
        ("N.curry", "main :: Int\nmain = 2"),
    ]);
    assert_eq!(value(&folder, "M.icy"), "1");
    assert_eq!(value(&folder, "M.curry"), "2");
    fs::remove_file(folder.path(".curry/N.icy")).unwrap();
    assert_eq!(value(&folder, "M.icy"), "2");
}

#[test]
fn source_imports_a_compiled_module_through_its_interface() {
    let folder = Folder::with(&[
        ("M.curry", "import qualified N\nmain = N.main + 1"),
        (".curry/N.icy", &icurry_module("N", "1")),
    ]);
    assert_mentions(
        &folder.sprite("M.curry").error(),
        &["source of the module `N`", "N.icy"],
    );
    let interface =
        "interface N where {\nimport Prelude;\nmain 0 :: Prelude.Int;\nhiding data Prelude.Int\n}";
    folder.write(".curry/N.icurry", format!("\u{feff}{interface}"));
    assert_eq!(value(&folder, "M.curry"), "2");
    folder.sprite("M.curry -o m.c --depfile m.d").output();
    assert_mentions(&folder.read("m.d"), &[".curry/N.icurry"]);
}

#[test]
fn an_interface_tells_data_from_newtypes_in_icurry() {
    // A match evaluates the choice only if `P` is a true constructor, and the call only works if `N` is none.
    let main = "import T\nmain :: Int\nmain = case P succ ? P pred of P _ -> case n of N f -> f 1";
    let types = "data P = P (Int -> Int)\nnewtype N = N (Int -> Int)";
    let folder = Folder::with(&[
        ("M.curry", main),
        ("T.curry", &format!("{types}\nn = N succ")),
    ]);
    folder.sprite("T.curry -o T.icy").output();
    fs::remove_file(folder.path("T.curry")).unwrap();
    let types = types.replace("Int", "Prelude.Int").replace('\n', ";\n");
    folder.write(
        "T.icurry",
        format!("interface T where {{\nimport Prelude;\n{types};\nn 0 :: N;\nhiding data Prelude.Int\n}}"),
    );
    assert_eq!(value(&folder, "M.curry"), "2\n2");

    fs::remove_file(folder.path("T.icurry")).unwrap();
    let wrap = |name| format!(r#"Comb ConsCall ("T","{name}") [Lit (Intc 1)]"#);
    let both = format!("Or ({}) ({})", wrap("P"), wrap("N"));
    let main = format!(r#"Func ("M","main") 0 Public (TVar 0) (Rule [] ({both}))"#);
    folder.write("M.fcy", format!(r#"Prog "M" ["T"] [] [{main}] []"#));
    folder.write(
        "T.fint",
        r#"Prog "T" [] [Type ("T","P") Public [] [Cons ("T","P") 1 Public [TVar 0]],
           TypeNew ("T","N") Public [] (NewCons ("T","N") Public (TVar 0))] [] []"#,
    );
    assert_eq!(value(&folder, "M.fcy -- +RTS --search dfs"), "P 1\n1");
    folder.sprite("M.fcy -o m.c --depfile m.d").output();
    assert_mentions(&folder.read("m.d"), &["T.fint"]);
}

#[test]
fn a_comment_before_a_term_does_not_name_its_module() {
    let module = format!("-- uses \"N\"\n{}", icurry_module("M", "N"));
    let folder = Folder::with(&[("M.icy", &module), ("N.icy", &icurry_module("N", "1"))]);
    assert_eq!(value(&folder, "M.icy"), "1");
}

#[test]
fn an_import_that_is_switched_off_hides_no_error() {
    let module = "{-# LANGUAGE CPP #-}\n#ifdef ABSENT\nimport Absent\n#endif\nmain = tru";
    let message = Folder::with(&[("M.curry", module)])
        .sprite("M.curry")
        .error();
    assert_mentions(&message, &["M.curry:5:8", "tru"]);
}

#[test]
fn the_library_serves_its_modules_whatever_lies_beside_the_input() {
    let folder = Folder::with(&[
        ("M.curry", "import Data.List\nmain = nub \"aab\""),
        ("Data/List.curry", "nonsense"),
    ]);
    // A folder with a Prelude is a whole library, and one warning will do for that.
    for warning in [
        "`Data.List` hides Data/List.curry",
        "`Prelude` hides Prelude.icy",
    ] {
        let outcome = folder.sprite("M.curry -O0 --run");
        assert_eq!(outcome.stdout, "\"ab\"\n");
        assert_mentions(&outcome.stderr, &[warning]);
        folder.write("Prelude.icy", "nonsense");
    }
}

#[test]
fn modules_of_every_shape() {
    let folder = Folder::with(&[
        (
            "é a:b/A/Top.curry",
            "module A.Top where\nimport A.Prose\nimport plain\nmain = [one, two]",
        ),
        (
            "é a:b/A/Prose.lcurry",
            "import nothing\n\n> module A.Prose where\n> one = 'a'\n",
        ),
        ("é a:b/plain.curry", "two = 'b'"),
        (
            "é a:b/other name.curry",
            "module Named where\nimport plain\nmain = two",
        ),
        (
            "é a:b/1st try.v2.curry",
            "f (_ ++ [x]) = x\nmain = f \"abc\"",
        ),
    ]);
    assert_eq!(value(&folder, "'é a:b/A/Top.curry'"), "\"ab\"");
    assert_eq!(value(&folder, "'é a:b/other name.curry'"), "'b'");
    assert_eq!(value(&folder, "'é a:b/1st try.v2.curry'"), "'c'");
    let mut inside = folder.command(COMPILER);
    inside
        .current_dir(folder.path("é a:b/A"))
        .args(["Top.curry", "-O0", "--run"]);
    assert_eq!(run(&mut inside).output(), "\"ab\"\n");
    assert_eq!(fs::read_dir(folder.path("é a:b")).unwrap().count(), 4);
}

#[test]
fn a_change_to_an_import_is_seen() {
    let folder = Folder::with(&[
        ("M.curry", "import N\nmain = show x"),
        ("N.curry", "x = 'a'"),
    ]);
    assert_eq!(value(&folder, "M.curry"), "\"'a'\"");
    folder.write("N.curry", "x = True");
    assert_eq!(value(&folder, "M.curry"), "\"True\"");
}

#[test]
fn files_as_people_save_them_give_the_same_c() {
    let curry = "module M where\n-- größe\nmain :: String\nmain = \"é\"\n";
    let folder = Folder::with(&[("M.curry", curry)]);
    folder.sprite("M.curry -o M.icy").output();
    let icurry = folder.read("M.icy").replace(" (", "\n (");
    let flatcurry = "Prog \"M\" [\"Prelude\"] []\n [Func (\"M\",\"main\") 0 Public\n (TCons (\"Prelude\",\"Char\") []) (Rule [] (Lit (Charc 'é')))] []\n";
    for (extension, text) in [("curry", curry), ("icy", &icurry), ("fcy", flatcurry)] {
        let utf16 = |order: fn(u16) -> [u8; 2]| {
            format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect()
        };
        let forms: [Vec<u8>; 6] = [
            text.into(),
            format!("\u{FEFF}{text}").into(),
            text.replace('\n', "\r\n").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.chars().map(|character| character as u8).collect(),
        ];
        let path = OsStr::from_bytes(b"gr\xF6\xDFe \xC3\xA9/M").to_owned();
        let path = std::path::Path::new(&path).with_extension(extension);
        let outputs = forms.map(|bytes| {
            folder.write(&path, bytes);
            run(folder
                .command(COMPILER)
                .arg(&path)
                .arg("-o-")
                .env("LC_ALL", "C"))
            .output()
        });
        assert!(outputs.iter().all(|c| *c == outputs[0]), "{extension}");
    }
}

/// The hints in the errors about a module, as "WRITTEN: MEANT".
fn hints(module: &str) -> Vec<String> {
    let imported = "module N (Shape(Circle), area, volume) where\n\
                    data Shape = Circle | Square\narea = 'a'\nvolume = 'v'\nprivate = 'p'";
    let literate = format!("Prose\n\n> {}\n", module.replace('\n', "\n> "));
    let folder = Folder::with(&[("M.lcurry", &literate), ("N.curry", imported)]);
    let message = folder.sprite("M.lcurry").error();
    let hint = |error: &str| {
        let meant = error.split_once("did you mean `")?.1.split('`').next()?;
        let written = error.lines().next()?.split('`').nth_back(1)?;
        Some(format!("{written}: {meant}"))
    };
    let message = message.replace("warning: ", "error: ");
    message.split("error: ").filter_map(hint).collect()
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    assert_eq!(
        hints(
            "import N\ndata T = Leaf { size :: Int }\nf count = (lenght, Circel, Laef, szie, cuont, 1 >>== 2)"
        ),
        [
            "lenght: length",
            "Circel: Circle",
            "Laef: Leaf",
            "szie: size",
            "cuont: count",
            ">>==: >>="
        ]
    );
    assert_eq!(
        hints("import N\ndata T = T Shpae\nclass Shwo a => C a"),
        ["Shpae: Shape", "Shwo: Show"]
    );
    assert_eq!(hints("f :: Mabye Int\nf = Just 1"), ["Mabye: Maybe"]);
    assert_eq!(hints("import N (aera)"), ["aera: area"]);
}

#[test]
fn near_names_are_only_those_in_scope() {
    let uses = "f other = 1\ng = (aera, volmue, Circel, Squaer, privaet, ohter, Q.aera)";
    for (import, expected) in [
        ("N (area)", &["aera: area"][..]),
        ("N (Shape(..))", &["Circel: Circle"]),
        ("N hiding (area, Shape(..))", &["volmue: volume"]),
        ("qualified N as Q", &["Q.aera: Q.area"]),
    ] {
        assert_eq!(hints(&format!("import {import}\n{uses}")), expected);
    }
    assert_eq!(hints("import qualified N as Q\nf = area"), ["area: Q.area"]);
}

#[test]
fn warnings_are_shown_on_request_each_time() {
    let folder = Folder::with(&[("src/M.curry", "main = True")]);
    folder.sprite("src/M.curry -o m.c").output();
    for _ in 0..2 {
        let outcome = folder.sprite("src/M.curry -o m.c -Wall");
        assert_mentions(&outcome.stderr, &["src/M.curry:1:1", "no type signature"]);
    }
}

#[test]
fn bad_imports_of_source() {
    let folder = Folder::with(&[
        ("Misspelt.curry", "\nimport Data.Lists"),
        ("A.curry", "import B"),
        ("B.curry", "import A"),
        ("Renamed.curry", "import C"),
        ("C.curry", "module D where"),
        ("Old.curry", "import List"),
        ("Prose.lcurry", "main = True"),
    ]);
    assert_mentions(&folder.sprite("Old.curry").error(), &["`Data.List`"]);
    assert_mentions(
        &folder.sprite("Prose.lcurry").error(),
        &["no line starts with `>`"],
    );
    let message = folder.sprite("Misspelt.curry -I more").error();
    assert_mentions(
        &message,
        &["Misspelt.curry:2:8", "more", "did you mean `Data.List`?"],
    );
    assert_mentions(
        &folder.sprite("A.curry").error(),
        &["cycle: A imports B imports A", "B.curry:1:8"],
    );
    assert_mentions(
        &folder.sprite("Renamed.curry").error(),
        &["`C`", "`D`", "C.curry:1:8"],
    );
}

#[test]
fn an_import_that_is_only_an_interface() {
    let folder = Folder::with(&[
        ("M.curry", "import N"),
        ("M.icy", &icurry_module("M", "N")),
        (".curry/N.icurry", "interface N where {}"),
    ]);
    for input in ["M.curry", "M.icy"] {
        let parts = ["unknown module `N`", ".curry/N.icurry is its interface"];
        assert_mentions(&folder.sprite(input).error(), &parts);
    }
}

#[test]
fn a_literal_in_c_keeps_its_bytes() {
    let folder = Folder::with(&[("M.curry", "main :: Int\nmain external")]);
    let c = b"// gr\xF6\xDFe\nSP_FUNCTION(M_main, 0) {\n\
              return sp_from_int(1000 * sizeof \"\xE91\xC3\xA9\" + (unsigned char)'\xE9'); }";
    folder.write("M.c", c);
    assert_eq!(value(&folder, "M.curry"), "5233");
}

#[test]
fn a_huge_name_makes_no_huge_message() {
    let folder = Folder::with(&[("M.icy", &icurry_module("M", &"N".repeat(100_000)))]);
    let message = folder.sprite("M.icy").error();
    assert!(
        message.len() < 1000 && message.contains("unknown module `NNN"),
        "{message:.2000}"
    );
}
