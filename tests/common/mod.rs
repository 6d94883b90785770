//! Running the compiler, and what it builds, as a user does.

// Each test binary uses its own part of this module.
#![allow(dead_code)]

pub mod growth;

use std::fs;
use std::io::{Read, Seek, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// A guard against a hang, far above what any test needs.
const PATIENCE: Duration = Duration::from_secs(600);

pub const COMPILER: &str = env!("CARGO_BIN_EXE_sprite-cc");

/// A path in the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A command whose environment has the tests' own cache and none of the user's settings.
pub fn command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    command.env("SPRITE_CACHE", scratch.join("cache"));
    command.env("XDG_DATA_HOME", scratch.join("data"));
    command.envs(setting("CC").map(|compiler| ("CC", compiler)));
    command.env_remove("SPRITE_INSTALL_DIR");
    command.env_remove("CURRYPATH").env_remove("SPRITE_RTS");
    command
}

/// The files with an extension under a folder, in order.
pub fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension() == Some(extension.as_ref()) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// The file of this version that `make dist` has written, by the end of its name.
pub fn distributed(ending: &str) -> PathBuf {
    let version = concat!("-", env!("CARGO_PKG_VERSION"), "-");
    let files = fs::read_dir(checkout("target/dist"))
        .into_iter()
        .flatten()
        .flatten();
    let is_wanted = |name: &str| name.contains(version) && name.ends_with(ending);
    let mut files = files.filter(|it| is_wanted(&it.file_name().to_string_lossy()));
    files
        .next()
        .unwrap_or_else(|| panic!("target/dist has no *{ending}"))
        .path()
}

/// A folder for each release, with what must keep working.
pub fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(checkout("tests/released")).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

#[derive(Debug)]
pub struct Outcome {
    /// `None` after a signal.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The output of a run that must have succeeded with no word on standard error, but that rules overlap.
    #[track_caller]
    pub fn output(self) -> String {
        assert!(
            self.status == Some(0) && without_overlaps(&self.stderr).is_empty(),
            "{self}"
        );
        self.stdout
    }

    /// The message of a run that must have ended with status 1.
    #[track_caller]
    pub fn error(self) -> String {
        assert_eq!(self.status, Some(1), "{self}");
        self.stderr
    }
}

/// Leaves out the warnings that rules overlap, as those of many tests do on purpose.
pub fn without_overlaps(text: &str) -> String {
    const END: &str = "-Wno-overlapping #-}` turns this warning off\n";
    let is_overlap = |it: &str| {
        it.lines()
            .next()
            .is_some_and(|it| it.contains(" overlap, so "))
    };
    let mut starts = text.match_indices("warning: the ").map(|it| it.0);
    match starts.find(|&it| is_overlap(&text[it..])) {
        Some(start) => {
            let (before, after) = (&text[..start], text[start..].split_once(END).unwrap().1);
            let before = if before == "\n" { "" } else { before };
            before.to_owned() + &without_overlaps(after)
        }
        None => text.into(),
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(out, "status {:?}", self.status)?;
        write!(out, "--- stdout\n{:.4000}", self.stdout)?;
        write!(out, "--- stderr\n{:.4000}", self.stderr)
    }
}

pub fn run(command: &mut Command) -> Outcome {
    run_with_input(command, "")
}

pub fn run_with_input(command: &mut Command, input: &str) -> Outcome {
    run_within(command, input, PATIENCE)
}

pub fn run_within(command: &mut Command, input: &str, patience: Duration) -> Outcome {
    let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input.as_bytes()).unwrap();
    stdin.rewind().unwrap();
    command.stdin(stdin);
    command.stdout(stdout.try_clone().unwrap());
    command.stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait().unwrap() {
            break status.code();
        }
        if start.elapsed() > patience {
            child.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(5));
    };
    let [stdout, stderr] = [stdout, stderr].map(|mut file| {
        let mut bytes = Vec::new();
        file.rewind().unwrap();
        file.read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    Outcome {
        status,
        stdout,
        stderr,
    }
}

/// An empty folder to work in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        for (path, text) in files {
            folder.write(path, text);
        }
        folder
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// A program for `sh`.
    pub fn write_script(&self, path: &str, script: &str) {
        self.write(path, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.path(path), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// The names in the folder, in order.
    pub fn listing(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut names: Vec<_> = entries.flatten().map(name).collect();
        names.sort();
        names
    }

    /// A command that starts in this folder.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = command(program);
        command.current_dir(self.0.path());
        command
    }

    /// Runs the compiler here with arguments written as in a shell.
    pub fn sprite(&self, arguments: &str) -> Outcome {
        run(self.command(COMPILER).args(words(arguments)))
    }
}

pub fn words(text: &str) -> Vec<String> {
    shlex::split(text).expect("quotes are balanced")
}

/// One of the variables that `README.md` lists.
pub fn setting(name: &str) -> Option<String> {
    std::env::var(format!("SPRITE_TEST_{name}"))
        .ok()
        .filter(|value| !value.is_empty())
}

/// The words that start a program, before its own path.
pub fn runner() -> Vec<PathBuf> {
    match (setting("RUNNER"), setting("TARGET")) {
        (Some(runner), _) => words(&runner).into_iter().map(Into::into).collect(),
        (None, Some(target)) => vec![checkout("scripts/run-on"), target.into()],
        (None, None) => Vec::new(),
    }
}

/// An external front end: by default the 2.0.0 that `scripts/setup test` installs.
pub fn front_end() -> PathBuf {
    let installed = || checkout(".tools/front-end/bin/curry-frontend");
    std::env::var_os("CURRY_FRONTEND").map_or_else(installed, PathBuf::from)
}

/// An ICurry module whose `main` is `value`: a number, or the `main` of the module of that name.
pub fn icurry_module(name: &str, value: &str) -> String {
    let (imports, value) = match value.parse::<u32>() {
        Ok(number) => (String::new(), format!("ILit (IInt {number})")),
        Err(_) => (
            format!(",{value:?}"),
            format!("IFCall ({value:?},\"main\",0) []"),
        ),
    };
    let body = format!("(IFuncBody (IBlock [] [] (IReturn ({value}))))");
    let main = format!("(IFunction ({name:?},\"main\",0) 0 Public [] {body})");
    format!("(IProg {name:?} [\"Prelude\"{imports}] [] [{main}])")
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}
