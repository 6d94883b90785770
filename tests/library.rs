//! The library's interface, and its behaviour where a test needs more than standard input.
//! The rest of its behaviour is tested in `programs/library/`.

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::OnceLock;

use common::{COMPILER, Folder, Outcome, checkout, run, run_with_input};
use sprite_formats::icurry::{Body, Expression, Module, Statement};
use sprite_formats::read;
use sprite_source::Source;

const STANDARD_NAMES: &str = include_str!("library/StandardNames.curry");

/// Each standard module, with the names of its import list in order.
fn standard_names() -> Vec<(&'static str, Vec<&'static str>)> {
    let list = |import: &'static str| {
        let mut words = import
            .split([' ', '\n', ',', '(', ')'])
            .filter(|it| !it.is_empty());
        (words.next().unwrap(), words.collect())
    };
    STANDARD_NAMES
        .split("import qualified")
        .skip(1)
        .map(list)
        .collect()
}

fn library_module(name: &str) -> Module {
    let folder = common::Folder::with(&[]);
    folder.sprite("--write-library written").output();
    let text = folder.read(&format!("written/{name}.icy"));
    read::icurry(&Source::new(name, text)).unwrap()
}

#[test]
fn every_standard_name_is_exported() {
    let folder = Folder::with(&[("StandardNames.curry", STANDARD_NAMES)]);
    folder.sprite("StandardNames.curry -o out.icy").output();
    assert!(folder.read("out.icy").contains("StandardNames"));
}

/// One more name would clash with a program's own.
#[test]
fn no_other_function_is_exported() {
    for (module, names) in standard_names() {
        for function in library_module(module).functions {
            let name = &*function.name.name;
            assert!(
                !function.public || name.starts_with('_') || names.contains(&name),
                "{module} exports {name}"
            );
        }
    }
}

/// Programs that other systems compiled take a method from a dictionary by its position.
#[test]
fn methods_are_in_the_standard_order() {
    let (_, names) = standard_names().swap_remove(0);
    let mut classes = BTreeSet::new();
    for function in library_module("Prelude").functions {
        if let Some(instance) = function.name.name.strip_prefix("_inst#Prelude.")
            && let Body::Block(block) = &function.body
            && let Statement::ConstructorCase(_, branches, _) = &block.statement
            && let Statement::Return(Expression::Call(dictionary)) = &branches[0].block.statement
        {
            let class = instance.split('#').next().unwrap();
            let suffix = format!("#Prelude.{instance}");
            let methods = dictionary.arguments.iter().filter_map(|field| match field {
                Expression::Call(call) => {
                    call.name.name.strip_prefix("_impl#")?.strip_suffix(&suffix)
                }
                _ => None,
            });
            let found: Vec<_> = [class].into_iter().chain(methods).collect();
            assert!(
                found.len() > 1 && names.windows(found.len()).any(|it| it == found),
                "{found:?}"
            );
            classes.insert(class.to_owned());
        }
    }
    assert_eq!(classes.len(), 19);
}

#[test]
fn the_distribution_has_the_compilers_version() {
    let source = fs::read_to_string(checkout("lib/Curry/Compiler/Distribution.curry")).unwrap();
    let numbers = env!("CARGO_PKG_VERSION").split('.');
    for (part, number) in ["Major", "Minor", "Revision"].into_iter().zip(numbers) {
        assert!(source.contains(&format!("curryCompiler{part}Version = {number}\n")));
    }
}

/// `library/Tool.curry`, built once.
fn tool() -> &'static str {
    const PATH: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/library-tool");
    static BUILT: OnceLock<()> = OnceLock::new();
    BUILT.get_or_init(|| {
        let source = checkout("tests/library/Tool.curry");
        run(common::command(COMPILER).arg(source).args(["-o", PATH])).output();
    });
    PATH
}

/// Runs a shell command, in which `$0` is the tool.
fn shell(folder: &Folder, line: &str) -> Outcome {
    run(folder.command("sh").args(["-c", line, tool()]))
}

#[test]
fn a_filter_answers_before_its_input_ends() {
    let mut command = common::command(tool());
    let command = command
        .arg("shout")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    // The second write completes a character that the first began.
    for (bytes, answer) in [(&b"one\n\xE2\x82"[..], "ONE"), (b"\xACx\n", "€X")] {
        input.write_all(bytes).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn any_bytes_are_copied_unchanged() {
    let leads = 0x7F..=0xFF;
    let pairs = leads.flat_map(|lead| (0x7F..=0xC0).flat_map(move |next| [lead, next, 0x80, 0xBF]));
    let bytes: Vec<u8> = pairs.chain([0, b'\r', b'\n', 0xF0, 0x9F]).collect();
    let folder = Folder::new();
    folder.write("in", &bytes);
    shell(&folder, "\"$0\" copy in out").output();
    assert!(fs::read(folder.path("out")).unwrap() == bytes);
}

#[test]
fn a_long_input_streams_through_a_small_heap() {
    let folder = Folder::new();
    folder.write("in", "a line of text\n".repeat(1_000_000));
    shell(&folder, "\"$0\" copy in out +RTS --max-heap 32M").output();
    let line = "\"$0\" shout +RTS --max-heap 32M <out | wc -l";
    assert_eq!(shell(&folder, line).output().trim(), "1000000");
}

#[test]
fn standard_input_survives_writing_to_its_file() {
    let text = "0123456789".repeat(10_000);
    let folder = Folder::with(&[("file", &text)]);
    shell(&folder, "\"$0\" save file <file").output();
    assert!(folder.read("file") == text);
}

#[test]
fn unfinished_strings_do_not_use_up_the_open_files() {
    let folder = Folder::with(&[("file", &"x".repeat(100_000))]);
    let outcome = shell(&folder, "ulimit -n 16; \"$0\" peek file");
    assert_eq!(outcome.output(), "x".repeat(100));
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::with(&[
        ("small", &"x".repeat(2000)),
        ("large", &"x".repeat(100_000)),
    ]);
    for (line, message) in [
        ("\"$0\" copy small out", "cannot write to out: "),
        ("\"$0\" copy large out", "cannot write to out: "),
        ("\"$0\" unclosed out", "cannot write to out: "),
        (
            "\"$0\" shout <small >out",
            "cannot write to standard output: ",
        ),
        (
            "\"$0\" shout <small >&-",
            "cannot write to standard output: ",
        ),
        ("\"$0\" copy . out", "cannot read .: "),
    ] {
        let error = shell(&folder, &format!("ulimit -f 1; {line}")).error();
        assert!(
            error.contains(message) && error.lines().count() == 1,
            "{line}: {error}"
        );
    }
}

#[test]
fn a_closed_pipe_can_be_caught() {
    for command in ["yes", "cycle"] {
        let line = format!("{{ \"$0\" {command}; echo $? >&2; }} | head -n 1");
        let outcome = shell(&Folder::new(), &line);
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("y\n", "caught\n0\n"));
    }
}

#[test]
fn an_endless_string_is_written_in_constant_space() {
    let line = "\"$0\" endless +RTS --max-heap 32M | head -n 3000000 | tail -n 1";
    assert_eq!(shell(&Folder::new(), line).output(), "3000000\n");
}

#[test]
fn a_terminal_gets_each_line_at_once() {
    let folder = Folder::new();
    shell(&folder, "mkfifo pipe").output();
    let mut command = folder.command(tool());
    command.args(["stall", "pipe"]);
    let mut terminal = rexpect::session::spawn_command(command, Some(600_000)).unwrap();
    // The program is held up at the pipe, and nothing there flushes its output.
    terminal.exp_string("one\r\ntwo\r\n").unwrap();
    folder.write("pipe", "four");
    terminal.exp_string("threefour").unwrap();
}

#[test]
fn the_two_output_streams_keep_their_order() {
    assert_eq!(shell(&Folder::new(), "\"$0\" mix 2>&1").output(), "aabbccd");
}

#[test]
fn waiting_for_input_times_out() {
    let mut command = common::command(tool());
    let command = command
        .arg("ready")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let _open_and_silent = child.stdin.take();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"(False,-1)\n");
}

#[test]
fn iso_c_alone_serves_files_and_the_environment() {
    let folder = Folder::new();
    let source = checkout("tests/programs/library/Files.curry");
    let flags = ["-O0", "-DSP_PLAIN_OS", "-o", "program"];
    run(folder.command(COMPILER).arg(&source).args(flags)).output();
    let mut program = folder.command(folder.path("program"));
    program
        .args(["one", "two words", ""])
        .env("SPRITE_GREETING", "grüß dich");
    let outcome = run_with_input(&mut program, "first\ngröße\nrest\n");
    assert_eq!(
        outcome.stdout,
        fs::read_to_string(source.with_extension("out")).unwrap()
    );
}

/// Stored ICurry may call any of them.
#[test]
fn every_name_of_every_release_still_links() {
    for release in common::releases() {
        let (mut imports, mut functions) = (Vec::new(), Vec::new());
        let names = std::fs::read_to_string(release.join("library.txt")).unwrap();
        for (first, second) in names.lines().skip(1).filter_map(|it| it.split_once(' ')) {
            if first == "module" && second.len() > 2 {
                imports.push(format!("{second:?}"));
                continue;
            }
            let name = format!("({},\"{first}\",0)", imports.last().unwrap());
            let call = match second.split_at(1) {
                (kind, "0") => format!("I{kind}Call {name} []"),
                (kind, arity) => format!("I{kind}PCall {name} {arity} []"),
            };
            let body = format!("(IFuncBody (IBlock [] [] (IReturn ({call}))))");
            let index = functions.len();
            functions.push(format!(
                "IFunction (\"M\",\"f{index}\",0) 0 Public [] {body}"
            ));
        }
        assert!(functions.len() > 100);
        let (imports, functions) = (imports.join(","), functions.join(",\n"));
        let folder = Folder::new();
        folder.write("M.icy", format!("IProg \"M\" [{imports}] [] [{functions}]"));
        folder.sprite("M.icy -o Checked.icy").output();
    }
}
