//! The command `sprite-cc`: its options, the terminal, and what it does with the other parts.
//!
//! | module | job |
//! |---|---|
//! | `build/` | makes each kind of output |
//! | `check` | `--check` |
//! | `prompt/` | `-e` and `--repl` |
//! | `server/` | `--lsp` |
//! | `testing/` | `--test` |
//! | `library/` | `--export`: a library's interface for C and for Python |
//! | `library_files`, `library_outputs` | the forms of a library and the names of its files; writing them |
//! | `schemes` | the checker's types, as those three show them and give them defaults |
//! | `front_end/` | `--front-end`, which writes the files that Curry's tools read |
//! | `package` | what is done in a project, when there is no input |
//! | `installing` | `--new`, `--add`, `--install` and `--upgrade` |
//! | `embedded`, `abi` | what `build.rs` takes from `runtime-c/` and `lib/` |

pub mod abi;
mod build;
mod check;
mod driver;
pub mod embedded;
mod front_end;
mod installing;
mod library;
mod library_files;
mod library_outputs;
mod memory;
mod options;
mod package;
mod prompt;
mod schemes;
mod server;
mod terminal;
mod testing;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use build::output::{self, Output};
use build::pipeline::{self, Pipeline};
use build::units;
use driver::Driver;
use library_files::Form;
pub use memory::Allocator;
use options::{CommandLine, Options};
use prompt::Scope;
use sprite_export::Forms;
use sprite_host::{files, platform};
use sprite_project::packages::Project;
use sprite_project::search::Language;
use sprite_project::{identity, installation};
use sprite_source::Diagnostic;
use sprite_toolchain::{Level, runtime};
use testing::properties;
use testing::suite::Selection;

const NO_RULE: &str = "--depfile needs an output file for its rule; add -o";

pub fn main() -> ExitCode {
    memory::on_large_stack(run)
}

fn run() -> ExitCode {
    let arguments = Vec::from_iter(env::args_os().skip(1));
    if let Some((_, rest)) = arguments
        .split_first()
        .filter(|it| it.0 == installation::FRONT_END)
    {
        let outcome = front_end::run(rest).inspect_err(terminal::report);
        return outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let parsed = CommandLine::parse(arguments);
    let has_input = matches!(&parsed, Ok(line) if line.options.input.is_some());
    let outcome = match parsed {
        Ok(line) => obey(line),
        Err(help) if help.status.is_ok() => files::print(help.output).map(|()| ExitCode::SUCCESS),
        Err(mistake) => Err(misuse(mistake.output.trim_end())),
    };
    outcome.unwrap_or_else(|mut error| {
        if !has_input {
            error
                .notes
                .extend(env::args_os().find_map(input_taken_for_option));
        }
        terminal::report(&error);
        ExitCode::FAILURE
    })
}

fn misuse(message: &str) -> Diagnostic {
    Diagnostic::error(message).with_note("`sprite-cc --help` lists the options")
}

/// A note on an argument that names an input file, but starts as an option does.
fn input_taken_for_option(argument: OsString) -> Option<String> {
    let path = Path::new(&argument);
    let is_input = path.is_file() && Language::of(path).is_ok();
    (is_input && argument.as_encoded_bytes().starts_with(b"-"))
        .then(|| format!("to compile the file {0}, write `./{0}`", path.display()))
}

/// The answers to the options that only ask something, in the order of the questions.
fn answers(driver: &Driver, flags: &[String]) -> Result<Vec<String>, Diagnostic> {
    let options = driver.options();
    let mut answers = Vec::new();
    for flag in flags {
        answers.push(match flag.as_str() {
            "--version" | "-V" if options.version => format!("sprite-cc {}", identity::VERSION),
            "--compiler-name" if options.compiler_name => identity::NAME.into(),
            "--numeric-version" if options.numeric_version => identity::VERSION.into(),
            "--base-version" if options.base_version => identity::BASE_VERSION.into(),
            "--install-dir" if options.install_dir => {
                installation::prepare(&driver.session, Forms::default())?
                    .display()
                    .to_string()
            }
            "--dump" if options.dump.as_deref() == Some("list") => pipeline::stages().join("\n"),
            _ => continue,
        });
    }
    Ok(answers)
}

fn obey(line: CommandLine) -> Result<ExitCode, Diagnostic> {
    let (driver, arguments) = (Driver::new(line.options), &line.arguments);
    let options = driver.options();
    let answers = answers(&driver, &line.flags)?;
    if !answers.is_empty() {
        files::print(answers.join("\n") + "\n")?;
    } else if options.library {
        check_library(options, arguments)?;
        perform(&driver, arguments)?;
    } else if options.lsp || options.stdio {
        if options.input.is_some() || options.repl || builds(options) {
            return Err(misuse(
                "--lsp takes no input and builds nothing: the editor opens the files",
            ));
        }
        return Ok(server::serve(
            driver.session.config.clone(),
            options.verbose,
        ));
    } else if let Some(folder) = &options.write_library {
        pipeline::write_library(&driver, folder)?;
    } else if options.installs() {
        let builds = options.output.is_some()
            || options.units.is_some()
            || options.runs()
            || options.dump.is_some();
        if builds
            || options.repl
            || options.check
            || options.nocypm
            || options.runtime.is_some()
            || !arguments.is_empty()
        {
            return Err(misuse(
                "--new, --add, --install and --upgrade build nothing: run each as a command of its own",
            ));
        }
        installing::run(&driver)?;
    } else if options.check {
        if builds(options) || options.repl || options.runtime.is_some() || !arguments.is_empty() {
            return Err(misuse(
                "--check builds and runs nothing: it does not go with -o, -e, --run, --test, --repl, --dump or --runtime",
            ));
        }
        return check::run(&driver, options.input.as_deref());
    } else if lacks_input(options) {
        let project = Project::around(Path::new("."), &driver.session.config)?;
        let project = project.ok_or_else(|| misuse("no input file"))?;
        if options.test {
            check(options, arguments)?;
            return package::test(&project, &driver, arguments);
        }
        for options in package::builds(&project, options)? {
            check(&options, arguments)?;
            perform(&Driver::new(options), arguments)?;
        }
    } else {
        check(options, arguments)?;
        if options.repl {
            return prompt::repl(driver, arguments, &line.commands);
        }
        perform(&driver, arguments)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn builds(options: &Options) -> bool {
    output(options).is_some() || options.runs() || options.dump.is_some()
}

fn lacks_input(options: &Options) -> bool {
    let needs_none = options.repl || (options.runtime.is_some() && !builds(options));
    options.input.is_none() && options.eval.is_none() && !needs_none
}

fn perform(driver: &Driver, arguments: &[OsString]) -> Result<(), Diagnostic> {
    let options = driver.options();
    if let Some(folder) = &options.runtime {
        runtime::write(&embedded::RUNTIME, folder)?;
    }

    let scope = Scope::of_file(driver, options.input.as_deref())?;
    let is_quick = (options.eval.is_some() || options.test) && output(options).is_none();
    let level = options
        .level()
        .unwrap_or(if is_quick { Level::O0 } else { Level::O3 });
    let mut pipeline = match (&options.eval, &scope.loaded) {
        (Some(expression), _) => scope.pipeline(driver, expression, level, false)?,
        (None, Some(file)) if options.library => {
            return library_outputs::build(driver, file, level);
        }
        (None, Some(file)) if options.test => {
            properties::pipeline(driver, file, &Selection::default(), level)?
        }
        (None, Some(file)) => {
            let goal = options.goal.as_deref().unwrap_or("main");
            Pipeline::of_file(driver, file, goal, level)?
        }
        (None, None) => return Ok(()),
    };

    if let Some(stage) = &options.dump {
        pipeline.print_dump(stage)?;
    }
    let output = output(options);
    if let Some(path) = &output {
        pipeline.write_as(
            output_kind(options, path)?,
            path,
            options.depfile.as_deref(),
        )?;
    }
    if options.runs() {
        let program = match output {
            Some(path) => Path::new(".").join(path),
            None => pipeline.executable_in_cache()?,
        };
        driver.terminal.finish_stages();
        let name = scope
            .loaded
            .as_ref()
            .map_or("sprite-cc".into(), |file| file.name());
        let mut command = Command::new(&program);
        let error =
            platform::become_program(platform::name_program(&mut command, name).args(arguments));
        return Err(files::cannot("run", &program)(error));
    }
    // The process ends soon, and freeing these trees would take a sixth of the front end's time.
    std::mem::forget(pipeline);
    Ok(())
}

/// The file to write. With nothing else to do, an executable named after the input.
fn output(options: &Options) -> Option<PathBuf> {
    let by_default = !options.runs() && !options.repl && !options.check && options.dump.is_none();
    let named_after_input = options.input.as_ref().and_then(|input| input.file_stem());
    let path = options
        .output
        .clone()
        .or(options.units.as_ref().map(|it| it.join(units::FRAGMENT)))
        .or(named_after_input.filter(|_| by_default).map(PathBuf::from))?;
    Some(match output_kind(options, &path) {
        Ok(Output::Executable) => options.target().executable(&path),
        _ => path,
    })
}

fn output_kind(options: &Options, path: &Path) -> Result<Output, Diagnostic> {
    match options.units {
        Some(_) => Ok(Output::Units),
        None => Output::of(path),
    }
}

/// Refuses options that make no sense together, before any work is done.
fn check(options: &Options, arguments: &[OsString]) -> Result<(), Diagnostic> {
    let path = output(options);
    if let (Some(depfile), Some(path)) = (&options.depfile, &path) {
        output::check_depfile(depfile, path)?;
    }
    let output = path
        .as_deref()
        .map(|it| output_kind(options, it))
        .transpose()?;
    let needs_main = output == Some(Output::Executable) && !options.target().is_wasm();
    let mistake = if options.repl
        && (builds(options) || options.goal.is_some() || options.runtime.is_some())
    {
        "--repl does not go with -o, -e, --run, --test, --goal, --dump or --runtime"
    } else if options.test
        && (options.eval.is_some() || options.goal.as_deref().is_some_and(|it| it != "main"))
    {
        "--test does not go with -e or --goal; name properties after `--` to run only those"
    } else if options.seed.is_some() && !(options.test && options.runs()) {
        "--seed is for tests that --test runs; a test program takes it as an argument"
    } else if options.embed && (options.repl || options.test) {
        "--embed and --host do not go with --repl or --test"
    } else if options.host.is_some() && output.is_some_and(|it| it != Output::Executable) {
        "--host builds an executable, but the output is text; --embed writes the C for a host"
    } else if options.embed && options.host.is_none() && (options.runs() || needs_main) {
        "--embed leaves out `main`: write C with -o FILE.c, or name a C file that has one with --host"
    } else if options.trace && options.profile {
        "--trace and --profile each need a build of their own"
    } else if options.observation().is_some() && output == Some(Output::ICurry) {
        "--trace and --profile change the C, but -o asks for ICurry"
    } else if options.units.is_some() && (options.output.is_some() || options.run) {
        "--units does not go with -o or --run"
    } else if options.eval.is_some() && options.goal.is_some() {
        "-e and --goal both say what to evaluate"
    } else if !options.runs() && !options.repl && !arguments.is_empty() {
        "the arguments after `--` are for a program, but none is run; add --run"
    } else if options.run && output.is_some_and(|output| output != Output::Executable) {
        "--run needs an executable, but -o asks for text"
    } else if options.depfile.is_some() && output.is_none() {
        NO_RULE
    } else {
        return check_stage(options);
    };
    Err(misuse(mistake))
}

fn check_stage(options: &Options) -> Result<(), Diagnostic> {
    let stages = pipeline::stages();
    match options.dump.as_deref().filter(|it| !stages.contains(it)) {
        Some(stage) => Err(misuse(&format!(
            "there is no stage `{stage}` to dump; the stages are {}",
            stages.join(", ")
        ))),
        None => Ok(()),
    }
}

/// The same for a library, which has no goal and is not run.
fn check_library(options: &Options, arguments: &[OsString]) -> Result<(), Diagnostic> {
    let for_programs = [
        ("--run", options.run),
        ("-e", options.eval.is_some()),
        ("--test", options.test),
        ("--seed", options.seed.is_some()),
        ("--repl", options.repl && options.input.is_some()),
        ("--goal", options.goal.is_some()),
        ("--host", options.host.is_some()),
        ("--embed", options.embed),
        ("--units", options.units.is_some()),
        ("--trace", options.trace),
        ("--profile", options.profile),
        ("--check", options.check),
        ("--lsp", options.lsp || options.stdio),
        ("--new, --add, --install or --upgrade", options.installs()),
        ("arguments after `--`", !arguments.is_empty()),
    ];
    let asks = match &options.output {
        _ if options.in_cache => "--in-cache".into(),
        _ if !options.export.is_empty() => "--export".into(),
        Some(path) if Form::of(path).is_some_and(|it| it != Form::C) => {
            format!("-o {}", path.display())
        }
        _ => "--library".into(),
    };
    let (is_named, dumps) = (options.output.is_some(), options.dump.is_some());
    let mistake = if let Some((other, _)) = for_programs.iter().find(|it| it.1) {
        format!("{asks} builds a library, which does not go with {other}")
    } else if options.input.is_none() {
        format!("no input file: {asks} builds the library of one module, so name its file")
    } else if options.in_cache && (is_named || dumps || options.depfile.is_some()) {
        "--in-cache only prints a path: it does not go with -o, --depfile or --dump".into()
    } else if options.depfile.is_some() && dumps && !is_named {
        NO_RULE.into()
    } else {
        if let Some(path) = &options.output {
            Form::checked(path, &options.target())?;
        }
        return check_stage(options);
    };
    Err(misuse(&mistake))
}
