//! Programs of many modules: the size of their C, their units, and building them again.

mod common;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::{COMPILER, Folder, assert_mentions, checkout, run, words};
use rexpect::session::spawn_command;

const MODULES: usize = 12;

fn part(index: usize) -> String {
    let constructors = String::from_iter((0..8).map(|it| format!(" | B{index}x{it} Int T{index}")));
    format!(
        "module P{index} (report{index}) where
import Data.List
data T{index} = A{index} String{constructors} deriving (Eq, Ord, Show)
class Sized a where size :: a -> Int
instance Sized T{index} where size tree = length (show tree)
report{index} :: Int -> (Int, Int)
report{index} n = (size (maximum trees), length (nub trees) + {index})
  where trees = [B{index}x3 n (A{index} \"a\"), B{index}x5 1 (A{index} \"\")]
"
    )
}

fn program() -> Folder {
    let folder = Folder::new();
    let mut main = String::from("import System.Environment\n");
    for index in 0..MODULES {
        folder.write(format!("P{index}.curry"), part(index));
        main += &format!("import P{index}\n");
    }
    let reports = Vec::from_iter((0..MODULES).map(|it| format!("report{it}"))).join(", ");
    main += &format!("main = getArgs >>= \\args -> print (map ($ length args) [{reports}])\n");
    folder.write("Main.curry", main);
    folder
}

fn edit(folder: &Folder, file: &str, old: &str, new: &str) {
    let text = folder.read(file);
    assert!(text.contains(old));
    folder.write(file, text.replace(old, new));
}

fn units_compiled_in(commands: &str) -> usize {
    let is_compilation = |line: &&str| line.contains(" -c ") && line.ends_with("/unit.o");
    commands.lines().filter(is_compilation).count()
}

fn entries(cache: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(cache.join("entries")).unwrap();
    entries.map(|it| it.unwrap().path()).collect()
}

#[test]
fn an_incremental_build_equals_a_clean_one_and_does_little() {
    let folder = program();
    folder.write(
        "Small.curry",
        "import Data.List\nimport System.Environment\nmain = ()",
    );
    let build = |cache: &str, arguments: &str| {
        let mut command = folder.command(COMPILER);
        let built = run(command
            .env("SPRITE_CACHE", folder.path(cache))
            .args(words(arguments)));
        assert_eq!(built.status, Some(0), "{built}");
        units_compiled_in(&built.stderr)
    };
    // A clean cache has the library and the runtime, and nothing of the program.
    build("clean", "Small.curry -O0");
    run(folder.command("cp").args(["-R", "clean", "kept"])).output();
    let lasting = entries(&folder.path("clean"));
    let units = build("kept", "Main.curry -O0 -v -o incremental");
    assert!(units >= 6, "{units} units");
    let mut output = run(&mut folder.command("./incremental")).output();

    folder.write("Extra.curry", "extra :: Int\nextra = 1000");
    for (what, changes) in [
        ("a body", vec![("(nub trees) + 3", "(nub trees) * 50")]),
        (
            "a type",
            vec![
                ("B3x0 Int", "New | B3x0 Int"),
                ("[B3x3", "[B3x7 n New, B3x3"),
            ],
        ),
        (
            "an instance",
            vec![("length (show tree)", "length (words (show tree))")],
        ),
        (
            "an import",
            vec![
                ("import Data.List", "import Data.List\nimport Extra"),
                ("* 50", "* extra"),
            ],
        ),
    ] {
        changes
            .iter()
            .for_each(|(old, new)| edit(&folder, "P3.curry", old, new));
        let compiled = build("kept", "Main.curry -O0 -v -o incremental");
        assert!((1..=3).contains(&compiled), "{compiled} units for {what}");

        let of_program = entries(&folder.path("clean"))
            .into_iter()
            .filter(|it| !lasting.contains(it));
        of_program.for_each(|it| fs::remove_dir_all(it).unwrap());
        assert!(build("clean", "Main.curry -O0 -v -o whole") > compiled);
        let [incremental, whole] =
            ["incremental", "whole"].map(|it| fs::read(folder.path(it)).unwrap());
        assert!(incremental == whole, "the executables differ after {what}");
        let before = std::mem::replace(&mut output, run(&mut folder.command("./whole")).output());
        assert_ne!(output, before, "{what} has changed nothing");
    }
    assert_mentions(&output, &["[(14,2),(14,3),(14,4),(3,3000),(14,6),"]);
}

#[test]
fn units_at_the_default_level_follow_an_edit() {
    let folder = program();
    assert_mentions(
        &folder.sprite("Main.curry --run").output(),
        &["(14,4),(14,5),(14,6)"],
    );
    edit(&folder, "P3.curry", "(nub trees) + 3", "(nub trees) * 50");
    let outcome = folder.sprite("Main.curry --run -v");
    assert_mentions(&outcome.stdout, &["(14,4),(14,100),(14,6)"]);
    assert!(units_compiled_in(&outcome.stderr) <= 2, "{outcome}");
}

#[test]
fn the_manuals_makefile_builds_from_units() {
    let folder = program();
    let manual = fs::read_to_string(checkout("docs/command-line.md")).unwrap();
    let makefile = manual
        .split("```make\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    folder.write(
        "Makefile",
        makefile.replace("sprite-cc", &format!("'{COMPILER}'")),
    );
    folder.write("units/mine.c", "int mine;");
    let make = || {
        let mut command = folder.command("make");
        command
            .env_remove("MAKEFLAGS")
            .args(["-j2", "CFLAGS=-O0 -fno-lto"]);
        let built = run(&mut command);
        assert_eq!(built.status, Some(0), "{built}");
        (
            built.stdout.matches(" -c units/").count(),
            run(&mut folder.command("./prog")).output(),
        )
    };
    let (units, output) = make();
    assert!(units >= 6 && output.contains("(14,5)"), "{units}: {output}");
    edit(&folder, "P3.curry", "(nub trees) + 3", "(nub trees) * 50");
    let (units, output) = make();
    assert!(
        units <= 2 && output.contains("(14,100)"),
        "{units}: {output}"
    );
    folder.write("Main.curry", "main = 'm'");
    assert_eq!(make(), (1, "'m'\n".into()));
    let left = common::files_under(&folder.path("units"), "c");
    assert_eq!(
        left,
        ["mine.c", "program.c"].map(|it| folder.path("units").join(it))
    );
}

/// A compiler whose C compiler does what the file `before` says before it compiles a unit.
fn with_hook(folder: &Folder, before: &str) -> Command {
    let script = "#!/bin/sh\ncase \"$*\" in *-c*/unit.o) . ./before;; esac\nexec clang \"$@\"\n";
    if !folder.path("cc").exists() {
        folder.write("cc", script);
        fs::set_permissions(folder.path("cc"), fs::Permissions::from_mode(0o755)).unwrap();
    }
    folder.write("before", before);
    let mut command = folder.command(COMPILER);
    command.args(words("Main.curry -O0 --cc ./cc -o main"));
    command
}

#[test]
fn an_interrupted_build_leaves_a_cache_to_trust_and_a_long_one_shows_its_progress() {
    let folder = program();
    let half_an_object = "for last; do :; done; echo half > \"$last\"";
    for victims in ["-INT $$", "-TERM $$", "-KILL $PPID $$"] {
        let outcome = run(&mut with_hook(
            &folder,
            &format!("{half_an_object}; kill {victims}"),
        ));
        assert!(
            outcome.status != Some(0) && !folder.path("main").exists(),
            "{outcome}"
        );
    }
    let mut command = with_hook(&folder, "sleep 0.5");
    command.env("TERM", "xterm");
    let shown = spawn_command(command, Some(600_000))
        .unwrap()
        .exp_eof()
        .unwrap();
    assert_mentions(&shown, &["compiling the C, unit 3 of "]);
    assert_mentions(&run(&mut folder.command("./main")).output(), &["(14,5)"]);
}

#[test]
fn an_external_front_end_runs_side_by_side_and_shows_its_progress() {
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() < 2) {
        return;
    }
    let folder = Folder::with(&[
        ("Main.curry", "import A\nimport B\nmain = [a, b]"),
        ("A.curry", "a = 'a'"),
        ("B.curry", "b = 'b'"),
    ]);
    // Each of the two waits until the other has started.
    let script = format!(
        "#!/bin/sh\nmet={met:?}\ncase \"$*\" in *\\ [AB].curry)\n  for last; do :; done; touch \"$met/$last\"\n  \
         until [ -e \"$met/A.curry\" -a -e \"$met/B.curry\" ]; do sleep 0.05; done; sleep 0.5;;\nesac\n\
         exec {front_end:?} \"$@\"\n",
        met = folder.path("met"),
        front_end = common::front_end(),
    );
    folder.write("met/.keep", "");
    folder.write("front-end", script);
    fs::set_permissions(folder.path("front-end"), fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = folder.command(COMPILER);
    command
        .env("CURRY_FRONTEND", folder.path("front-end"))
        .env("TERM", "xterm");
    command.args(words("Main.curry -o main.c"));
    let shown = spawn_command(command, Some(600_000))
        .unwrap()
        .exp_eof()
        .unwrap();
    assert_mentions(&shown, &[", module ", " of 3"]);
    assert!(folder.path("main.c").exists());
}

/// The body of a module, by a number that it grows with.
type Family = fn(usize) -> String;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

const CONTINUATIONS: [(&str, Family); 3] = [
    ("a continuation", |size| {
        let rules = lines(size, |it| {
            format!("go ({it} : xs) k = go xs (\\n -> k (n * {it} + 1))")
        });
        format!("go :: [Int] -> (Int -> Int) -> Int\ngo [] k = k 0\n{rules}main xs = go xs negate")
    }),
    ("continuations in a circle of functions", |size| {
        let function = |it| {
            let next = (it + 1) % size;
            format!(
                "f{it} :: [Bool] -> (Int -> Int) -> Int\nf{it} [] k = k {it}\n\
                 f{it} (x : xs) k = if x then f{next} xs (k . (+ {it})) else f0 xs (negate . k)"
            )
        };
        lines(size, function) + "main xs = f0 xs abs"
    }),
    ("a continuation that is a result's argument", |size| {
        let rules = lines(size, |it| {
            format!("go ({it} : xs) = \\k -> go xs (\\n -> k (n + {it}))")
        });
        format!(
            "go :: [Int] -> (Int -> Int) -> Int\ngo [] = \\k -> k 0\n{rules}main xs = go xs negate"
        )
    }),
];

/// These would have 2^size versions or copies. Each is of use, so the optimiser makes as many as it may.
const DOUBLING: [(&str, Family); 4] = [
    ("calls that double at each level", |size| {
        let level = |it| format!("f{} x = f{it} (f{it} x)", it + 1);
        format!(
            "f0 :: Int -> Int\nf0 x = x * x + 1\n{}main = f{size}",
            lines(size, level)
        )
    }),
    ("actions that double at each level", |size| {
        let level = |it| format!("f{} x = f{it} x >> f{it} (x + 1)", it + 1);
        format!(
            "f0 :: Int -> IO ()\nf0 = print\n{}main = f{size}",
            lines(size, level)
        )
    }),
    ("closures that double at each level", |size| {
        let level = |it| {
            let next = it + 1;
            format!("f{next} g xs = f{it} (g . succ) xs ++ f{it} (pred . g) (reverse xs)")
        };
        format!(
            "f0 :: (Int -> Int) -> [Int] -> [Int]\nf0 g = map g\n{}main xs = f{size} abs xs",
            lines(size, level)
        )
    }),
    ("instances that double at each level", |size| {
        let level = |it| {
            let next = it + 1;
            format!("f{next} :: Show a => a -> String\nf{next} x = f{it} [x] ++ f{it} (Just x)")
        };
        format!(
            "f0 :: Show a => a -> String\nf0 = show\n{}main x = f{size} (x :: Int)",
            lines(size, level)
        )
    }),
];

#[test]
fn the_c_of_higher_order_programs_is_bounded_by_their_size() {
    // What any program may have, and what each byte of its source may add.
    let bounds = [
        (&CONTINUATIONS[..], 20_000, 50),
        (&DOUBLING, 2_000_000, 500),
    ];
    for (families, allowance, for_each_byte) in bounds {
        for ((name, family), size) in families.iter().flat_map(|it| [(it, 15), (it, 150)]) {
            let source = family(size).replace("\nmain ", "\nmain = goal\ngoal ");
            let c = Folder::with(&[("M.curry", &source)])
                .sprite("M.curry -o -")
                .output();
            let most = allowance + for_each_byte * source.len();
            assert!(c.len() <= most, "{name}, {size}: {} bytes of C", c.len());
        }
    }
}
