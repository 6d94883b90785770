//! The interactive loop. Each evaluation is a program of its own, so none can harm the session.

mod declarations;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;
use std::{env, path};

use signal_hook::consts::SIGINT;
use sprite_check::types::is_operator;
use sprite_formats::builtins::PRELUDE;
use sprite_host::files::cannot;
use sprite_host::{files, platform};
use sprite_project::loader::{Content, ModuleFile};
use sprite_source::Diagnostic;
use sprite_syntax::tokens;
use sprite_toolchain::Level;

use super::browser::Browser;
use super::command::{self, Command};
use super::editor::Lines;
use super::grouping::Draft;
use super::piece::{self, Piece};
use super::reader::{Input, Reader, Situation};
use super::scope::{Added, Scope};
use super::settings::{self, Settings};
use crate::build::output::Output;
use crate::driver::Driver;
use crate::terminal;

struct Repl {
    driver: Driver,
    scope: Scope,
    settings: Settings,
    reader: Reader,
    /// The identifiers in scope.
    names: BTreeSet<String>,
    draft: Option<Draft>,
    /// `x :: Int`, if that was typed last and has been evaluated. It may be meant for a new `x`.
    annotation: Option<Piece>,
    /// Whether an evaluation may read standard input, which it may not while that holds a script,
    /// unless it is to ask before each value.
    keeps_input: bool,
    /// What `:reload` reads: the last file that was asked for, even if it had errors.
    file: Option<PathBuf>,
    interrupted: Arc<AtomicBool>,
}

/// `commands` are the words of the command line that come first. The first of those commands that
/// fails ends the loop with its status. A script's status is that of its last command.
pub fn repl(
    driver: Driver,
    arguments: &[OsString],
    commands: &[String],
) -> Result<ExitCode, Diagnostic> {
    let mut repl = Repl {
        scope: Scope::default(),
        settings: Settings::new(driver.options().level().unwrap_or(Level::O0), arguments),
        reader: Reader::new(Lines::Script),
        names: BTreeSet::new(),
        draft: None,
        annotation: None,
        keeps_input: true,
        file: driver.options().input.clone(),
        interrupted: Arc::default(),
        driver,
    };
    if !commands.is_empty()
        && let Some(status) = repl.obey(commands)
    {
        return Ok(status);
    }
    let history = repl.driver.session.host.cache()?.lasting_file("history");
    repl.reader.lines = Lines::open(history, !repl.driver.options().noreadline);
    let is_terminal = repl.reader.lines.is_terminal();
    repl.keeps_input = is_terminal;
    if is_terminal {
        // With a handler here, Ctrl-C ends only the child that is running.
        let _ = signal_hook::flag::register(SIGINT, repl.interrupted.clone());
    }
    if is_terminal && !repl.driver.terminal.is_quiet() {
        let version = env!("CARGO_PKG_VERSION");
        files::print(format!(
            "sprite-cc {version}. Type an expression, a declaration, or :help.\n"
        ))?;
    }
    let started = repl.reload();
    let mut succeeded = repl.conclude(started);
    while let Some(input) = repl.read() {
        repl.interrupted.store(false, Ordering::Relaxed);
        succeeded = match input {
            Ok(Input::Line(line)) => {
                repl.echo(&line);
                if matches!(command::parse(&line), Ok((Command::Quit, _))) {
                    break;
                }
                repl.take_line(&line)
            }
            Ok(Input::Declarations(run, manner)) => repl.take_run(run.into(), manner),
            Err(error) => repl.conclude(Err(error.into())),
        };
        if repl.interrupted.load(Ordering::Relaxed) {
            repl.reader.forget();
        }
    }
    Ok(ExitCode::from(u8::from(!succeeded && !is_terminal)))
}

/// Why a command did not succeed.
enum Failure {
    Error(Diagnostic),
    /// A program that was run has said so itself, and ended with this status.
    Reported(u8),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure::Error(error)
    }
}

impl Repl {
    /// Returns the exit status, unless the loop is to go on.
    fn obey(&mut self, words: &[String]) -> Option<ExitCode> {
        let mut outcome = if self.file.is_some() {
            self.reload()
        } else {
            Ok(())
        };
        let mut lines = command::lines(words).into_iter();
        while outcome.is_ok() {
            outcome = match command::parse(&lines.next()?) {
                Ok((Command::Quit, _)) => return Some(ExitCode::SUCCESS),
                Ok((command, argument)) => self.perform(command, argument),
                Err(error) => Err(error.into()),
            };
        }
        let status = if let Err(Failure::Reported(status)) = outcome {
            status
        } else {
            1
        };
        self.conclude(outcome);
        Some(status.into())
    }

    fn prompt(&self) -> String {
        let base = if self.scope.loaded.is_some() {
            ""
        } else {
            "Prelude "
        };
        format!("{base}{}", self.scope.module_names().join(" "))
            .trim_end()
            .to_owned()
            + "> "
    }

    fn read(&mut self) -> Option<Result<Input, Diagnostic>> {
        let situation = Situation {
            prompt: self.prompt(),
            shares_input: self.settings.interactive,
            names: &self.names,
            announced: self.scope.announced(),
        };
        self.reader.next(&situation)
    }

    fn echo(&self, text: &str) {
        if self.settings.echo && !self.reader.lines.is_terminal() {
            let _ = files::print(format!("{}{text}\n", self.prompt()));
        }
    }

    fn note(&self, text: &str) {
        if !self.driver.terminal.is_quiet() {
            self.driver.terminal.finish_stages();
            terminal::say(&format!("note: {text}\n"));
        }
    }

    /// Returns whether it has succeeded.
    fn take_line(&mut self, line: &str) -> bool {
        let parsed = command::parse(line).map_err(Failure::from);
        let mut outcome = parsed.and_then(|(command, argument)| self.perform(command, argument));
        if let Err(Failure::Error(error)) = &mut outcome {
            let mut lacking = self.scope.announced();
            lacking.retain(|name| piece::words(line).any(|it| *it == **name));
            let note = |name| format!("`{name}` has a signature, but no rules yet");
            error.notes.extend(lacking.iter().map(note));
        }
        // A line that was refused may be a mistyped rule.
        if !matches!(outcome, Err(Failure::Error(_))) {
            (self.draft, self.annotation) = (None, None);
        }
        self.conclude(outcome)
    }

    fn conclude(&self, outcome: Result<(), Failure>) -> bool {
        self.driver.terminal.finish_stages();
        if self.interrupted.load(Ordering::Relaxed) {
            terminal::say("\nInterrupted.\n");
        } else if let Err(Failure::Error(error)) = &outcome {
            terminal::report(error);
        }
        outcome.is_ok()
    }

    fn perform(&mut self, command: Command, argument: &str) -> Result<(), Failure> {
        match command {
            Command::Load
            | Command::Add
            | Command::Import
            | Command::Info
            | Command::Source
            | Command::Cd
            | Command::Shell
                if argument.is_empty() =>
            {
                let error = Diagnostic::error("this command needs an argument");
                Err(error.with_note("`:help` lists the commands"))?
            }
            Command::Load => self.load(argument)?,
            Command::Reload => self.reload()?,
            Command::Add => self.add(self.scope.clone(), argument)?,
            Command::Import => self.import(argument)?,
            Command::Let => self.define(argument)?,
            Command::Eval => self.evaluate(argument, None)?,
            Command::Main => {
                let words = Vec::from_iter(settings::split(argument)?.into_iter().map(Into::into));
                self.evaluate("main", (!words.is_empty()).then_some(words))?
            }
            Command::Type
            | Command::Info
            | Command::Source
            | Command::Show
            | Command::Browse
            | Command::Modules => {
                let answer = self.answer(command, argument)?;
                self.driver.terminal.finish_stages();
                files::print(answer)?
            }
            Command::Set if argument.is_empty() => {
                files::print(self.settings.describe(self.driver.options()))?
            }
            Command::Set => {
                let terminal = self.driver.terminal.clone();
                self.driver
                    .change_options(|options| self.settings.set(argument, options, &terminal))?
            }
            Command::Save => self.save(if argument.is_empty() {
                "main"
            } else {
                argument
            })?,
            Command::Edit => self.edit()?,
            Command::Cd => self.change_folder(Path::new(argument))?,
            Command::Shell => self.run(&mut platform::shell(argument))?,
            Command::Help => files::print(command::help())?,
            Command::Quit => {}
        }
        Ok(())
    }

    fn answer(&self, question: Command, argument: &str) -> Result<String, Diagnostic> {
        let browser = || Browser::new(&self.driver, &self.scope);
        let name = argument.trim_matches(['(', ')']).to_owned();
        match (question, self.scope.definitions.of(&name)) {
            (Command::Show, _) => self.show(argument),
            (Command::Browse, _) => browser()?.exports(argument),
            (Command::Modules, _) => Ok(browser()?.modules()),
            (Command::Source, Some(definition)) => Ok(format!("{}\n", definition.text)),
            (Command::Source, None) => browser()?.source(argument),
            (Command::Info, None) => browser()?.info(argument),
            (Command::Info, Some(_)) if is_operator(&name) => {
                self.answer(Command::Type, &format!("({name})"))
            }
            _ => {
                let shown = self.scope.type_of(&self.driver, argument)?;
                Ok(format!("{argument} :: {shown}\n"))
            }
        }
    }

    /// With no module, the loaded one and then the entries.
    fn show(&self, module: &str) -> Result<String, Diagnostic> {
        let source = |file: &ModuleFile| match &file.content {
            Content::Curry(module) => Ok(module.source.text.trim_end().to_owned() + "\n"),
            Content::Compiled(..) => {
                let message = format!("the source of `{}` is not at hand", file.name());
                Err(Diagnostic::error(message))
            }
        };
        let (library, added) = (
            self.driver.session.config.library,
            self.scope.module_names(),
        );
        match (module, &self.scope.loaded, &self.scope.entries) {
            ("", None, None) => self.show(added.first().map_or(PRELUDE, |it| it)),
            ("", loaded, _) => {
                let loaded = loaded.as_ref().map(source).transpose()?;
                Ok(
                    loaded.unwrap_or_default()
                        + &Browser::new(&self.driver, &self.scope)?.entries(),
                )
            }
            _ if let Some(found) = library.module(module) => Ok(found.source.text.into()),
            _ => source(&ModuleFile::read(
                &self.driver.session,
                &self.path_of(module)?,
            )?),
        }
    }

    fn define(&mut self, text: &str) -> Result<(), Failure> {
        let mut scope = self.scope.clone();
        scope.define(&self.driver, text)?;
        self.enter(scope)
    }

    fn import(&mut self, clause: &str) -> Result<(), Failure> {
        if tokens(clause).count() == 1 {
            return self.add(self.scope.clone(), clause);
        }
        let mut scope = self.scope.clone();
        scope.import(&self.driver, clause)?;
        self.enter(scope)
    }

    fn load(&mut self, argument: &str) -> Result<(), Failure> {
        if self
            .driver
            .session
            .config
            .library
            .module(argument)
            .is_some()
        {
            self.file = None;
            return self.add(self.scope.with_file(&self.driver, None)?, argument);
        }
        self.file = Some(self.path_of(argument)?);
        self.enter(self.scope.with_file(&self.driver, self.file.as_deref())?)
    }

    /// Of a module that is named, or given by its file.
    fn path_of(&self, argument: &str) -> Result<PathBuf, Diagnostic> {
        // Completion escapes the blanks in a path, and people do not.
        let unquoted = shlex::split(argument).filter(|words| words.len() == 1);
        let name = unquoted.map_or(argument.into(), |words| words.concat());
        let endings = [".curry", ".lcurry", ""].into_iter();
        let path = endings
            .map(|ending| PathBuf::from(format!("{name}{ending}")))
            .find(|it| it.is_file());
        path.map_or_else(|| self.scope.loader(&self.driver)?.path_of(&name), Ok)
    }

    fn reload(&mut self) -> Result<(), Failure> {
        let mut scope = self.scope.with_file(&self.driver, self.file.as_deref())?;
        scope.added = self.scope.added.clone();
        self.enter(scope)
    }

    fn add(&mut self, mut scope: Scope, names: &str) -> Result<(), Failure> {
        for name in names.split([' ', ',']).filter(|name| !name.is_empty()) {
            let name = name.trim_end_matches(".curry");
            let is_loaded = scope
                .loaded
                .as_ref()
                .is_some_and(|file| file.name() == name);
            let whole = Added::whole(name);
            if name != PRELUDE && !is_loaded && !scope.added.contains(&whole) {
                scope.added.push(whole);
            }
        }
        self.enter(scope)
    }

    /// A scope with an error is not entered, so that the old one stays usable.
    fn enter(&mut self, scope: Scope) -> Result<(), Failure> {
        let names = scope.names(&self.driver)?;
        let modules = scope.loader(&self.driver)?.module_names();
        let lines = &mut self.reader.lines;
        lines.offer(names.clone(), modules.into_iter().collect());
        if self.scope.entries.is_some() && scope.entries.is_none() {
            self.note("the declarations that were typed here are gone");
        }
        (self.scope, self.names) = (scope, names);
        Ok(())
    }

    fn evaluate(&self, text: &str, arguments: Option<Vec<OsString>>) -> Result<(), Failure> {
        let Settings { level, show, .. } = self.settings;
        let mut pipeline = self.scope.pipeline(&self.driver, text, level, show)?;
        let mut program = process::Command::new(pipeline.executable_in_cache()?);
        platform::name_program(&mut program, "sprite-cc")
            .args(self.settings.program_arguments(arguments));
        let start = Instant::now();
        let outcome = self.run(&mut program);
        if self.settings.time {
            terminal::say(&format!(
                "Elapsed time: {:.3} s\n",
                start.elapsed().as_secs_f64()
            ));
        }
        outcome
    }

    fn save(&self, text: &str) -> Result<(), Failure> {
        // `cypm` looks for the whole of a name such as `App.Main`.
        let name = |file: &ModuleFile| match file.name() {
            name if name.contains('.') && !name.contains('/') => Some(name.into()),
            _ => file.path.file_stem().map(PathBuf::from),
        };
        let path = self
            .scope
            .loaded
            .as_ref()
            .and_then(name)
            .unwrap_or("main".into());
        let path = self.driver.options().target().executable(&path);
        let level = self.driver.options().level().unwrap_or(Level::O3);
        let mut pipeline = self
            .scope
            .pipeline(&self.driver, text, level, self.settings.show)?;
        pipeline.write_as(Output::Executable, &path, None)?;
        if !self.driver.terminal.is_quiet() {
            files::print(format!("Saved the executable {}\n", path.display()))?;
        }
        Ok(())
    }

    fn edit(&mut self) -> Result<(), Failure> {
        let file = self
            .file
            .as_ref()
            .ok_or_else(|| Diagnostic::error("no module is loaded"))?;
        self.run(&mut platform::editor(file))?;
        self.reload()
    }

    fn change_folder(&mut self, folder: &Path) -> Result<(), Diagnostic> {
        self.driver.change_options(|options| {
            let loaded = self.scope.loaded.iter_mut().map(|file| &mut file.path);
            for path in loaded.chain(&mut self.file).chain(&mut options.include) {
                *path = path::absolute(&path).map_err(cannot("find", folder))?;
            }
            Ok::<_, Diagnostic>(())
        })?;
        env::set_current_dir(folder).map_err(cannot("go to", folder))
    }

    fn run(&self, child: &mut process::Command) -> Result<(), Failure> {
        self.driver.terminal.finish_stages();
        if self.interrupted.load(Ordering::Relaxed) {
            return Err(Failure::Reported(1));
        }
        if !self.keeps_input && !self.settings.interactive {
            child.stdin(Stdio::null());
        }
        let status = child
            .status()
            .map_err(cannot("run", child.get_program().as_ref()))?;
        if platform::was_interrupted(status) {
            // Our own handler may not have run yet.
            self.interrupted.store(true, Ordering::Relaxed);
            Err(Failure::Reported(1))
        } else if platform::was_killed(status) {
            Err(Diagnostic::error(format!("the program ended with {status}")).into())
        } else if status.success() {
            Ok(())
        } else {
            Err(Failure::Reported(
                status.code().map_or(1, |code| code as u8),
            ))
        }
    }
}
