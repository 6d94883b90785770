//! What a build does again: after an edit, for another program, and when the cache is damaged.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use common::{COMPILER, Folder, files_under, run, words};

const SCHEDULE: &str = "import CLP.FD
main :: IO ()
main = putStrLn (\"starts: \" ++ show (map (\\t -> t * 60 + 5) (solveFDOne [] [x, y] (x + 3 <=# y))))
  where [x, y] = take 2 (domain 0 9)
";

/// The text of each unit of a program, by its name.
fn units(source: &str) -> BTreeMap<String, String> {
    let folder = Folder::with(&[("Main.curry", source)]);
    folder.sprite("Main.curry --units units").output();
    let files = files_under(&folder.path("units"), "c").into_iter();
    let name = |path: &Path| path.file_stem().unwrap().to_string_lossy().into_owned();
    files
        .map(|path| (name(&path), fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn an_edit_leaves_the_units_of_the_library_and_of_its_c() {
    let before = units(SCHEDULE);
    for kind in ["library", "cold_library", "specialised", "externals"] {
        assert!(before.keys().any(|it| it.starts_with(kind)), "{kind}");
    }
    for (old, new, expected) in [
        ("starts", "begins", "own_1"),
        ("0 9", "1 99", "own_1"),
        ("x + 3 <=# y", "y + y <=# x + 4", "own_1"),
        ("* 60", "* 24", "specialised_1"),
    ] {
        let mut changed = units(&SCHEDULE.replace(old, new));
        changed.retain(|name, text| before.get(name) != Some(text));
        assert_eq!(Vec::from_iter(changed.keys()), [expected], "for {new}");
    }
}

#[test]
fn an_edit_in_a_long_function_leaves_most_of_its_thunks() {
    let line = |it| format!("  ++ [show (n * {it} + length xs, take {it} xs) ++ \"line {it}.\"]\n");
    let lines = String::from_iter((2..150).map(line));
    let source =
        format!("main = map report [1, 2]\nreport n = let xs = [1 .. n :: Int] in []\n{lines}");
    let (before, after) = (units(&source), units(&source.replace("line 70.", "other")));
    let changed = after.iter().filter(|it| before.get(it.0) != Some(it.1));
    let changed: usize = changed.map(|it| it.1.len()).sum();
    let all: usize = after.values().map(String::len).sum();
    assert!(0 < changed && changed < all / 3, "{changed} of {all} bytes");
}

/// The names of the files that clang has compiled, in what `-v` has shown.
fn compiled(commands: &str) -> Vec<String> {
    let source = |line| {
        let words = words(line);
        let path = words.get(1 + words.iter().position(|it| it == "-c")?)?;
        Some(Path::new(path).file_name()?.to_str()?.to_owned())
    };
    let mut names = Vec::from_iter(commands.lines().filter_map(source));
    names.sort();
    names
}

#[test]
fn the_users_c_is_compiled_again_only_if_it_or_a_header_has_changed() {
    let folder = Folder::with(&[
        ("M.curry", "main :: Int\nmain external"),
        (
            "M.c",
            "#include \"value.h\"\nSP_FUNCTION(M_main, 0) { return sp_from_int(VALUE); }\n",
        ),
    ]);
    let build = |value: u32| {
        // The folder's name keeps what earlier runs of this test left in the cache from serving.
        let place = folder.path("");
        let header = format!("#define VALUE {value}\nconst char place[] = {place:?};\n");
        folder.write("value.h", header);
        let outcome = folder.sprite("M.curry --run -v");
        assert_eq!(outcome.stdout, format!("{value}\n"), "{outcome}");
        compiled(&outcome.stderr)
    };
    build(1);
    assert!(build(1).is_empty());
    assert_eq!(build(2), ["externals.c"]);
}

type Damage = fn(Vec<u8>) -> Vec<u8>;

const EMPTIED: Damage = |_| Vec::new();
const TRUNCATED: Damage = |bytes| bytes[..bytes.len() / 2].into();
const GARBLED: Damage = |mut bytes| {
    let middle = bytes.len() / 2;
    bytes
        .iter_mut()
        .skip(middle)
        .take(1)
        .for_each(|it| *it ^= 1);
    bytes
};

/// One test, since each cache of its own costs a build of the runtime.
#[test]
fn the_cache_spares_all_that_it_holds_whole_and_nothing_that_is_damaged() {
    let folder = Folder::with(&[
        ("A.curry", "main = reverse \"live\""),
        ("B.curry", "main = 'b'"),
    ]);
    let sprite = |arguments: &str| {
        let mut command = folder.command(COMPILER);
        command.env("SPRITE_CACHE", folder.path("cache"));
        let outcome = run(command.args(words(arguments)).arg("-v"));
        assert_eq!(outcome.status, Some(0), "{outcome}");
        outcome
    };
    let damage = |kind: &str, file: &str, damage: Damage| {
        let entries = fs::read_dir(folder.path("cache/entries")).unwrap();
        let of_kind = |it: &fs::DirEntry| it.file_name().to_string_lossy().starts_with(kind);
        for entry in entries.flatten().filter(of_kind) {
            let path = entry.path().join(file);
            fs::write(&path, damage(fs::read(&path).unwrap())).unwrap();
        }
    };
    let build = || {
        let commands = sprite("A.curry -o a").stderr;
        assert_eq!(run(&mut folder.command("./a")).output(), "\"evil\"\n");
        compiled(&commands)
    };
    let everything = build();
    assert!(build().is_empty());

    // Another program, at any level, needs no more of clang than its own code.
    for level in ["-O0", "-O3"] {
        let commands = sprite(&format!("B.curry {level} -o b")).stderr;
        assert_eq!(compiled(&commands), ["program.c"]);
        assert!(!commands.contains("-flto"), "{commands}");
    }

    sprite("A.curry --run");
    for way in [EMPTIED, TRUNCATED, GARBLED] {
        for file in ["unit.o", "contents"] {
            damage("unit", file, way);
            assert_eq!(build(), ["program.c"]);
        }
        damage("linking", "linker", way);
        assert!(build().contains(&"trial.c".into()));
        damage("program", "program", way);
        assert_eq!(sprite("A.curry --run").stdout, "\"evil\"\n");
    }
    damage("runtime", "merged.o", GARBLED);
    damage("linking", "flags", GARBLED);
    damage("unit", "unit.o", TRUNCATED);
    assert_eq!(build(), everything);
}
