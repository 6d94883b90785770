//! What only one target has. `make test-cross` names the target, and the other tests are left out.

mod common;

use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use common::{Folder, assert_mentions, checkout, command, run, setting};
use libtest_mimic::{Arguments, Trial};
use nix::sys::termios::{InputFlags, tcgetattr};
use rexpect::session::PtySession;

const WINDOWS: &str = "x86_64-w64-mingw32";
const WASI: &str = "wasm32-wasi";
const BOARD: &str = "thumbv7em-none-eabi";
const SMALL_BOARD: &str = "--target thumbv7em-none-eabi \
    --ldflags=-Wl,--defsym=__ram_size=64K,--defsym=__flash_size=128K";

fn start(target: &str, program: PathBuf) -> Command {
    let mut command = command(checkout("scripts/run-on"));
    command.arg(target).arg(program);
    command
}

/// WASI leaves it to the program to keep a current folder.
fn the_current_folder_is_named_without_links() {
    let source = r#"
import System.Directory
main :: IO ()
main = getCurrentDirectory >>= \start -> mapM_ (visit start) ["link", "link/..", "loop", "none/.."]
  where visit start path = do
          setCurrentDirectory start
          (setCurrentDirectory path >> getCurrentDirectory >>= putStrLn . drop (length start))
            <|> putStrLn "refused"
"#;
    let folder = Folder::with(&[("Visit.curry", source), ("a/b/file", "")]);
    for (target, link) in [("a/b", "link"), ("loop", "loop")] {
        symlink(target, folder.path(link)).unwrap();
    }
    let mut compile = folder.command(common::COMPILER);
    compile.args(["Visit.curry", "-O0", "--target", WASI, "-o", "visit", "-I"]);
    run(compile.arg(checkout("tests/programs/packages"))).output();
    let output = run(start(WASI, folder.path("visit")).current_dir(folder.path(""))).output();
    assert_eq!(output, "/a/b\n/a\nrefused\nrefused\n");
}

fn with_queens() -> Folder {
    let folder = Folder::new();
    for file in ["Queens.curry", "firmware/main.c"] {
        folder.write(
            file,
            std::fs::read(checkout("examples").join(file)).unwrap(),
        );
    }
    folder
}

fn a_search_fits_a_small_board_or_says_that_it_does_not() {
    let folder = with_queens();
    folder
        .sprite(&format!(
            "Queens.curry -e 'queens 9' {SMALL_BOARD} -o queens"
        ))
        .output();
    let solutions = run(&mut start(BOARD, folder.path("queens"))).output();
    assert_eq!(solutions.lines().count(), 352);
    // Nothing of unification, sets, `catch` or floats is in it.
    let symbols = run(command("arm-none-eabi-nm").arg(folder.path("queens"))).output();
    assert_mentions(&symbols, &["sp_run_frames"]);
    for name in [
        "solve_fields",
        "sp_copy_graph",
        "sp_trim_first_log",
        "set_power",
    ] {
        assert!(!symbols.contains(name), "{name}");
    }

    folder
        .sprite(&format!(
            "Queens.curry -e 'queens 5000' {SMALL_BOARD} -o large"
        ))
        .output();
    let message = run(&mut start(BOARD, folder.path("large"))).error();
    assert_mentions(&message, &["large: out of memory"]);
}

fn firmware_goes_on_after_its_heap_was_full() {
    let folder = with_queens();
    let flags = format!("Queens.curry --goal queens --host firmware/main.c {SMALL_BOARD}");
    folder.sprite(&flags).output();
    let output = run(&mut start(BOARD, folder.path("Queens"))).output();
    let start = "3 queens: no solution\n5000 queens: out of memory\n8 queens: ";
    let board = output
        .strip_prefix(start)
        .expect(&output)
        .trim_end()
        .replace(' ', ",");
    let solutions = folder.sprite("Queens.curry -e 'queens 8'").output();
    assert_mentions(&solutions, &[&format!("[{board}]\n")]);
}

const ECHO: &str = r#"
import System.Environment
main :: IO ()
main = do
  name <- getProgName
  [path, text] <- getArgs
  writeFile path (name ++ text)
  putStr "größe? "
  line <- getLine
  putStrLn (show (map ord line) ++ " 日本")
"#;

/// Wine makes the terminal raw when a program first reads, which is after it has written its prompt.
/// Until then the terminal would turn Enter into a line feed, which ends no line in Wine's console.
fn wait_until_raw(terminal: &PtySession) {
    let device = terminal.process().get_file_handle().unwrap();
    let deadline = Instant::now() + Duration::from_secs(60);
    while tcgetattr(&device)
        .unwrap()
        .input_flags
        .contains(InputFlags::ICRNL)
    {
        assert!(Instant::now() < deadline, "the program does not read");
        sleep(Duration::from_millis(10));
    }
}

fn names_arguments_and_the_console_are_unicode() {
    let folder = Folder::with(&[("Echo.curry", ECHO)]);
    folder
        .sprite(&format!("Echo.curry -O0 --target {WINDOWS} -o αβ"))
        .output();
    let mut program = start(WINDOWS, folder.path("αβ.exe"));
    program
        .args(["файл 😀", "\"→\" \\ 😀"])
        .current_dir(folder.path(""));
    let mut terminal = rexpect::session::spawn_command(program, Some(60_000)).unwrap();
    // The terminal is read byte by byte, and Wine writes control sequences for spaces.
    let as_read = |text: &str| String::from_iter(text.bytes().map(char::from));
    terminal.exp_string(&as_read("größe?")).unwrap();
    wait_until_raw(&terminal);
    terminal
        .send("é→\r")
        .and_then(|_| terminal.flush())
        .unwrap();
    terminal.exp_string("[233,8594]").unwrap();
    terminal.exp_string(&as_read("日本")).unwrap();
    terminal.exp_eof().unwrap();
    assert_eq!(folder.read("файл 😀"), "αβ\"→\" \\ 😀");
}

fn a_faulty_external_is_reported(target: &str) {
    let c = "SP_FUNCTION(Crash_main, 0) { return *(volatile sp_value *)-16; }";
    let folder = Folder::with(&[
        ("Crash.curry", "main :: Int\nmain external\n"),
        ("Crash.c", c),
    ]);
    folder
        .sprite(&format!("Crash.curry -O0 --target {target}"))
        .output();
    assert_mentions(
        &run(&mut start(target, folder.path("Crash"))).error(),
        &["Crash: crashed"],
    );
}

macro_rules! trials {
    ($($test:ident),*) => { [$(Trial::test(stringify!($test), || { $test(); Ok(()) })),*] };
}

fn main() {
    let target = setting("TARGET").unwrap_or_default();
    let mut trials = match target.as_str() {
        BOARD => Vec::from(trials![
            a_search_fits_a_small_board_or_says_that_it_does_not,
            firmware_goes_on_after_its_heap_was_full
        ]),
        WINDOWS => Vec::from(trials![names_arguments_and_the_console_are_unicode]),
        WASI => Vec::from(trials![the_current_folder_is_named_without_links]),
        _ => Vec::new(),
    };
    if [BOARD, WINDOWS].contains(&&*target) {
        trials.push(Trial::test("a_faulty_external_is_reported", move || {
            a_faulty_external_is_reported(&target);
            Ok(())
        }));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
