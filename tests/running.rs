//! Built programs in the situations that a program test cannot describe: output that cannot be
//! written, limits set from outside, files that they leave, and very long lines.

mod common;

use std::io::{BufRead, BufReader, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::LazyLock;

use common::{Folder, Outcome, assert_mentions, run};

const SOURCE: &str = r#"
import System.Environment (getArgs)
import System.IO.Unsafe (showAnyExpression, unsafePerformIO)

data Result = Number Int | Numbers [Int] | Left' Result () | Right' Result

from :: Int -> Int
from n = n ? from (n + 1)

-- Starts on a file 200 times in each round, and reads one of those strings to its end.
peek :: Int -> IO Int
peek n = do
  kept <- readFile "text"
  let start i = readFile "text" >>= \text -> (even i && null text) `seq` return text
  mapM_ (\_ -> mapM start [1 .. 200 :: Int] >>= \texts -> return $! length texts) [1 .. n]
  return (length kept)

main :: Result
main = case unsafePerformIO getArgs of
  ["endless"]  -> Number (from 0)
  ["few"]      -> Number ((1 ? failed) ? (2 ? unknown + 1))
  ["lines"]    -> unsafePerformIO (mapM_ print [1 :: Int ..] >> return (Number 0))
  ["sum", n]   -> Number (foldr (\x rest -> x - negate rest) 0 [1 .. read n])
  ["hoard"]    -> Number (1 ? head (reverse [1 ..]))
  ["circle"]   -> let { x = y ? failed; y = failed ? x } in Number x
  ["cyclic"]   -> let cyclic = Left' cyclic () in error (showAnyExpression cyclic)
  ["peek", n]  -> Number (unsafePerformIO (peek (read n)))
  ["list", n]  -> Numbers (replicate (read n) 0)
  ["left", n]  -> iterate (\inner -> Left' inner ()) (Number 0) !! read n
  ["right", n] -> iterate Right' (Number 0) !! read n
"#;

/// Built once, for all the tests.
static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("running");
    let folder = Folder::with(&[("Running.curry", SOURCE)]);
    let mut compile = folder.command(common::COMPILER);
    run(compile.args(["Running.curry", "-O1", "-o"]).arg(&program)).output();
    program
});

/// Runs a line of the shell, in which `program` is the program.
fn shell(folder: &Folder, line: &str) -> Outcome {
    let script = format!("program() {{ \"$0\" \"$@\"; }}; {line}");
    run(folder.command("sh").args(["-c", &script]).arg(&*PROGRAM))
}

#[track_caller]
fn assert_one_line(message: &str, parts: &[&str]) {
    assert_eq!(message.lines().count(), 1, "{message}");
    assert_mentions(message, parts);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_ends_the_program() {
    for goal in ["endless", "lines", "sum 1"] {
        let message = shell(&Folder::new(), &format!("program {goal} >/dev/full")).error();
        assert_one_line(&message, &["No space left"]);
    }
}

#[test]
fn a_closed_pipe_ends_the_program() {
    for (goal, first) in [("endless", "Number "), ("lines", "1")] {
        let mut command = common::command(&*PROGRAM);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.arg(goal).spawn().unwrap();
        let pipe = BufReader::new(child.stdout.take().unwrap());
        assert!(pipe.lines().next().unwrap().unwrap().starts_with(first));
        let end = child.wait_with_output().unwrap();
        assert_eq!(end.status.code(), Some(1));
        assert_one_line(&String::from_utf8_lossy(&end.stderr), &["Broken pipe"]);
    }
}

#[test]
fn output_that_does_not_block_loses_nothing() {
    const LENGTH: usize = 400_000;
    let (mut near, far) = UnixStream::pair().unwrap();
    far.set_nonblocking(true).unwrap();
    let mut child = (common::command(&*PROGRAM).args(["list", &LENGTH.to_string()]))
        .stdout(OwnedFd::from(far))
        .spawn()
        .unwrap();
    // A byte at a time, so that the program is the faster one.
    let (mut received, mut byte) = (0, [0]);
    while near.read(&mut byte).unwrap() > 0 {
        received += 1;
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(received, "Numbers []".len() + 2 * LENGTH);
}

#[test]
fn closed_output_is_an_error() {
    let message = shell(&Folder::new(), "program sum 1 >&-").error();
    assert_one_line(&message, &["standard output"]);
}

#[test]
fn deep_recursion_fits_any_stack() {
    for (kilobytes, size) in [(8192, 10_000_000_u64), (128, 1_000_000)] {
        let line = format!("ulimit -s {kilobytes}; program sum {size}");
        let sum = size * (size + 1) / 2;
        assert_eq!(
            shell(&Folder::new(), &line).output(),
            format!("Number {sum}\n")
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_keeps_earlier_values() {
    let outcome = shell(&Folder::new(), "ulimit -v 100000; program hoard");
    assert_eq!(outcome.stdout, "Number 1\n");
    assert_one_line(&outcome.error(), &["out of memory"]);
}

#[test]
#[cfg(target_os = "linux")]
fn no_limit_on_memory_leaves_the_stack_without_room() {
    for kilobytes in (4000..12_000).step_by(500) {
        let line = format!("ulimit -v {kilobytes}; program sum 10000000");
        let outcome = shell(&Folder::new(), &line);
        // Under the lowest limits, the system cannot even load the program.
        if outcome.status != Some(127) {
            assert_one_line(&outcome.error(), &["out of memory"]);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn files_that_are_not_read_to_their_ends_are_let_go() {
    let folder = Folder::with(&[("text", &"x".repeat(50_000))]);
    let outcome = shell(&folder, "ulimit -v 100000; program peek 100");
    assert_eq!(outcome.output(), "Number 50000\n");
}

/// The collector meets the circle only if it runs at the right step.
#[test]
fn a_circle_of_choices_is_collected() {
    for nursery in (256..4096).step_by(32) {
        let line = format!("program circle +RTS --slice 1 --nursery {nursery}");
        let outcome = shell(&Folder::new(), &line);
        assert_eq!(outcome.status, Some(2), "{outcome}");
    }
}

#[test]
fn a_cyclic_value_is_shown_in_part() {
    let message = shell(&Folder::new(), "ulimit -v 200000; program cyclic").error();
    assert_one_line(&message, &["Left' ", "..."]);
}

#[test]
fn structures_ten_million_deep_are_printed() {
    const DEPTH: usize = 10_000_000;
    let nested = |before: &str, after: &str| {
        format!("{}Number 0{}\n", before.repeat(DEPTH), after.repeat(DEPTH))
    };
    for (goal, expected) in [
        ("list", format!("Numbers [0{}]\n", ",0".repeat(DEPTH - 1))),
        ("left", nested("Left' (", ") ()")),
        ("right", nested("Right' (", ")")),
    ] {
        let printed = shell(&Folder::new(), &format!("program {goal} {DEPTH}")).output();
        assert!(printed == expected, "{goal}: {printed:.200}");
    }
}

#[test]
fn the_order_of_values_repeats() {
    let values = || shell(&Folder::new(), "program endless +RTS --first 999 --slice 9").output();
    assert_eq!(values(), values());
}

#[test]
fn statistics_count_the_search() {
    let report = shell(&Folder::new(), "program few +RTS --stats").stderr;
    let count = |name: &str| -> f64 {
        let line = report.lines().find_map(|line| line.strip_prefix(name));
        let number = line.and_then(|line| line.split_whitespace().next()?.parse().ok());
        number.unwrap_or_else(|| panic!("no {name} in:\n{report}"))
    };
    // `1 ? failed` makes no choice.
    assert_eq!([count("choices"), count("forks")], [2.0, 2.0]);
    for name in ["steps", "pull-tabs", "longest queue", "allocation"] {
        assert!(count(name) > 0.0, "{name}");
    }
    assert!(count("collections") >= 0.0 && count("time") >= 0.0);
}

#[test]
fn the_search_tree_has_every_fork_and_leaf() {
    let folder = Folder::new();
    let outcome = shell(&folder, "program few +RTS --search-tree tree.dot");
    assert_eq!(outcome.status, Some(0), "{outcome}");
    let tree = folder.read("tree.dot");
    assert_mentions(&tree, &["Number 1", "Number 2", "fail", "suspended"]);
    assert_eq!(tree.matches("->").count(), 6, "{tree}");
}

#[test]
fn the_search_tree_is_bounded_and_complete_however_the_program_ends() {
    for line in [
        "program endless +RTS --first 5000",
        "program hoard +RTS --max-heap 4M",
    ] {
        let folder = Folder::new();
        shell(&folder, &format!("{line} --search-tree tree.dot"));
        let tree = folder.read("tree.dot");
        assert!(
            tree.starts_with("digraph") && tree.ends_with("}\n"),
            "{line}"
        );
        assert!(tree.lines().count() < 1000, "{line}");
    }
}

#[test]
fn help_names_every_option() {
    let help = shell(&Folder::new(), "program +RTS --help").output();
    assert_mentions(&help, &["--first", "--search ", "--max-heap", "--stats"]);
    assert_mentions(&help, &["--search-tree", "SPRITE_RTS", "Examples"]);
}

#[test]
fn an_option_without_a_value_refuses_one() {
    for option in ["--stats", "--help"] {
        let message = shell(&Folder::new(), &format!("program +RTS {option}=1")).error();
        assert_one_line(&message, &[option, "takes no value"]);
    }
}

#[test]
fn an_ill_typed_program_ends_with_a_message() {
    let (one, half) = ("ILit (IInt 1)", "ILit (IFloat 0.5)");
    for (kind, left, right) in [
        ("Int", r#"ICCall ("Prelude","True",1) []"#, one),
        ("Int", half, one),
        ("Float", one, one),
    ] {
        let sum = format!(
            r#"IFCall ("Prelude","_impl#+#Prelude.Num#Prelude.{kind}#",0) [{left},{right}]"#
        );
        let folder = Folder::with(&[(
            "M.icy",
            &common::icurry_module("M", "0").replace("ILit (IInt 0)", &sum),
        )]);
        assert_mentions(&folder.sprite("M.icy -O0 --run").error(), &["ill-typed"]);
    }
}
