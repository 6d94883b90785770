//! A program among other processes: the signals and the input that it shares with its children, and
//! lock files. It is built on the stand-ins of `programs/packages`.
#![cfg(target_os = "linux")]

mod common;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use common::{Folder, checkout, run};

const SOURCE: &str = r#"
import System.Environment (getArgs)
import System.IO
import System.IOExts
import System.Process

-- The command lets another process run between reading and writing. Only the end of the lock
-- flushes what is written.
count :: IO ()
count = exclusiveIO "lock" $ do
  known <- readFile "count" >>= \text -> return $! length (lines text)
  _ <- system "true"
  openFile "count" AppendMode >>= (`hPrint` (known + 1))

main :: IO ()
main = getArgs >>= \arguments -> case arguments of
  ["count"]           -> mapM_ (const count) [1 .. 10 :: Int]
  ["system", command] -> system command >>= print
  ["locked", command] -> exclusiveIO "lock" (system command) >>= print
  ["later", command]  -> system "true" >> evalCmd "sh" ["-c", command] "" >>= print
  ["input", command]  -> getContents >>= \text -> system command >> print (length text)
"#;

/// Built once, for all the tests.
static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("children");
    let folder = Folder::with(&[("Children.curry", SOURCE)]);
    let mut compile = folder.command(common::COMPILER);
    compile.arg("-I").arg(checkout("tests/programs/packages"));
    run(compile.args(["Children.curry", "-O0", "-o"]).arg(&program)).output();
    program
});

/// The output of a line of bash, in which `$0` is the program. Tests that were started in the
/// background would pass on that they ignore interrupts.
fn bash(folder: &Folder, line: &str) -> String {
    let mut command = folder.command("env");
    command.args(["--default-signal", "bash", "-c", line]);
    run(command.arg(&*PROGRAM)).output()
}

/// The command stands in for the terminal, which signals both.
#[test]
fn the_program_outlives_the_keys_that_a_command_handles() {
    for name in ["INT", "QUIT"] {
        let line = format!(r#""$0" system 'trap "exit 7" {name}; kill -{name} $PPID $$; exit 1'"#);
        assert_eq!(bash(&Folder::new(), &line), "7\n");
    }
}

#[test]
fn an_interrupt_ends_a_command_and_afterwards_the_program() {
    let folder = Folder::new();
    assert_eq!(
        bash(&folder, r#""$0" system 'kill -INT $PPID $$'"#),
        "130\n"
    );
    assert_eq!(
        bash(&folder, r#""$0" later 'kill -INT $PPID'; echo $?"#),
        "130\n"
    );
}

#[test]
fn a_command_ignores_the_interrupts_that_the_program_does() {
    let line = r#"trap '' INT; "$0" system 'kill -INT $PPID $$; exit 3'"#;
    assert_eq!(bash(&Folder::new(), line), "3\n");
}

#[test]
fn a_command_has_a_status_though_the_caller_ignores_children() {
    let line = r#"trap '' CHLD; exec "$0" system 'exit 3'"#;
    assert_eq!(bash(&Folder::new(), line), "3\n");
}

#[test]
fn a_command_takes_nothing_from_the_contents_of_standard_input() {
    for line in [
        r#""$0" input 'cat > /dev/null; echo new > text' < text"#,
        r#"cat text | "$0" input 'cat > /dev/null'"#,
    ] {
        let folder = Folder::with(&[("text", &"x".repeat(100_000))]);
        assert_eq!(bash(&folder, line), "100000\n");
    }
}

#[test]
fn a_lock_has_one_holder_at_a_time() {
    let folder = Folder::with(&[("count", "")]);
    bash(
        &folder,
        r#"for each in 1 2 3 4; do "$0" count & done; wait"#,
    );
    let expected = String::from_iter((1..=40).map(|number| format!("{number}\n")));
    assert_eq!(folder.read("count"), expected);
    assert_eq!(folder.listing(), ["count"]);
}

#[test]
fn a_killed_program_holds_no_lock() {
    let line = r#"{ "$0" locked 'kill -9 $PPID'; } 2> /dev/null; ls; "$0" locked true; ls"#;
    assert_eq!(bash(&Folder::new(), line), "lock\n0\n");
}

#[test]
fn a_lock_of_lockfile_create_counts_until_it_is_stale() {
    let folder = Folder::with(&[("lock", "0\n")]);
    let line = r#""$0" locked 'cat note' & sleep 0.2; echo released > note; rm lock; wait"#;
    assert_eq!(bash(&folder, line), "released\n0\n");
    let line = r#"echo 0 > lock; touch -t 200001010000 lock; "$0" locked true"#;
    assert_eq!(bash(&folder, line), "0\n");
}
