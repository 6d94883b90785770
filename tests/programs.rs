//! Builds and runs every program under `tests/programs`, at `-O0` and optimised. `README.md`
//! describes the files.

mod common;

use std::path::{Path, PathBuf};
use std::{env, fs};

use common::{COMPILER, Folder, Outcome, checkout, files_under, run, run_with_input, words};
use libtest_mimic::{Arguments, Failed, Trial};

/// One run of one goal, and what must come of it.
#[derive(Clone, Default)]
struct Case {
    goal: String,
    flags: Vec<String>,
    arguments: Vec<String>,
    environment: Vec<(String, String)>,
    stdin: String,
    skip: Vec<String>,
    ordered: bool,
    status: i32,
    stdout: String,
    stderr: Vec<String>,
}

impl Case {
    fn set(&mut self, key: &str, value: &str) {
        match key {
            "flags" => self.flags.extend(words(value)),
            "args" => self.arguments.extend(words(value)),
            "env" => {
                let (name, value) = value.split_once('=').expect("env: NAME=VALUE");
                self.environment.push((name.into(), value.into()));
            }
            "stdin" => self.stdin += &format!("{value}\n"),
            "skip" => self.skip.extend(words(value)),
            "order" => self.ordered = value == "exact",
            "status" => self.status = value.parse().expect("status: NUMBER"),
            "stderr" => self.stderr.push(value.into()),
            _ => {}
        }
    }

    fn accepts(&self, outcome: &Outcome) -> bool {
        let lines = |text: &str| {
            let mut lines: Vec<String> = text.split_inclusive('\n').map(Into::into).collect();
            if !self.ordered {
                lines.sort();
            }
            lines
        };
        let stderr_fits = match self.stderr.as_slice() {
            [] => self.status != 0 || outcome.stderr.is_empty(),
            parts => parts.iter().all(|part| outcome.stderr.contains(part)),
        };
        outcome.status == Some(self.status)
            && lines(&outcome.stdout) == lines(&self.stdout)
            && stderr_fits
    }
}

fn read_cases(source: &Path) -> Vec<Case> {
    let text = String::from_utf8_lossy(&fs::read(source).unwrap()).into_owned();
    let expected = fs::read_to_string(source.with_extension("out")).unwrap();
    let mut defaults = Case::default();
    let mut cases: Vec<Case> = Vec::new();
    let settings = text
        .lines()
        .filter_map(|line| line.strip_prefix("-- ")?.split_once(':'));
    for (key, value) in settings {
        let value = value.strip_prefix(' ').unwrap_or(value);
        if key == "goal" {
            cases.push(Case {
                goal: value.into(),
                ..defaults.clone()
            });
        } else {
            cases.last_mut().unwrap_or(&mut defaults).set(key, value);
        }
    }
    if cases.is_empty() {
        cases.push(Case {
            goal: "main".into(),
            stdout: expected,
            ..defaults
        });
    } else {
        share_out(&expected, &mut cases, source);
    }
    for case in &mut cases {
        let signature = format!("{} :: IO", case.goal);
        case.ordered |= text.lines().any(|line| line.starts_with(&signature));
    }
    cases
}

/// Gives each case the lines under its `== goal` heading.
fn share_out(expected: &str, cases: &mut [Case], source: &Path) {
    let mut started = 0;
    for line in expected.split_inclusive('\n') {
        if cases
            .get(started)
            .is_some_and(|next| line.trim_end() == format!("== {}", next.goal))
        {
            started += 1;
        } else {
            assert!(
                started > 0,
                "{}: output before the first heading",
                source.display()
            );
            cases[started - 1].stdout += line;
        }
    }
    if let Some(case) = cases.get(started) {
        panic!(
            "{}: no heading `== {}` in its place",
            source.display(),
            case.goal
        );
    }
}

fn setting(name: &str) -> Option<String> {
    env::var(format!("SPRITE_TEST_{name}"))
        .ok()
        .filter(|value| !value.is_empty())
}

/// The words that start a program, before its own path.
fn runner() -> Vec<PathBuf> {
    match (setting("RUNNER"), setting("TARGET")) {
        (Some(runner), _) => words(&runner).into_iter().map(Into::into).collect(),
        (None, Some(target)) => vec![checkout("scripts/run-on"), target.into()],
        (None, None) => Vec::new(),
    }
}

/// Builds a goal once and runs each of its cases.
fn check(source: &Path, level: &str, cases: &[Case]) -> Result<(), Failed> {
    let folder = Folder::new();
    let program = folder.path("program");
    let mut compile = folder.command(COMPILER);
    compile
        .arg(source)
        .args([level, "--goal", &cases[0].goal])
        .args(&cases[0].flags);
    for (name, option) in [("TARGET", "--target"), ("CFLAGS", "--cflags")] {
        compile.args(setting(name).iter().flat_map(|value| [option, value]));
    }
    let built = run(compile.arg("-o").arg(&program));
    if built.status != Some(0) {
        return Err(format!("does not compile: {built}").into());
    }
    let mut line = runner();
    line.push(program);
    for case in cases {
        let scratch = Folder::new();
        let mut command = scratch.command(&line[0]);
        command.args(&line[1..]).args(&case.arguments);
        command.envs(setting("RTS").map(|options| ("SPRITE_RTS", options)));
        let outcome = run_with_input(command.envs(case.environment.clone()), &case.stdin);
        if !case.accepts(&outcome) {
            let Case {
                arguments,
                status,
                stdout,
                stderr,
                ..
            } = case;
            let wanted = format!("status {status}, stderr with {stderr:?} and\n{stdout:.4000}");
            return Err(format!("with {arguments:?}, expected {wanted}\ngot {outcome}").into());
        }
    }
    Ok(())
}

fn main() {
    let root = checkout("tests/programs");
    let levels = words(&setting("LEVELS").unwrap_or("-O0 -O3".into()));
    let every = setting("EVERY").map_or(1, |every| every.parse().expect("a number"));
    let mut tags = words(&setting("SKIP").unwrap_or_default());
    if let Some(target) = setting("TARGET") {
        tags.extend(["cross".into(), target.split('-').next().unwrap().into()]);
    }

    let mut goals = Vec::new();
    for source in files_under(&root, "curry") {
        if source.with_extension("out").exists() {
            let mut cases = read_cases(&source);
            cases.retain(|case| !case.skip.iter().any(|tag| tags.contains(tag)));
            let builds = cases.chunk_by(|a, b| a.goal == b.goal && a.flags == b.flags);
            goals.extend(builds.map(|cases| (source.clone(), cases.to_vec())));
        }
    }
    let mut trials = Vec::new();
    for (source, cases) in goals.into_iter().step_by(every) {
        let file = source.strip_prefix(&root).unwrap().with_extension("");
        for level in levels.clone() {
            let name = format!("{} {} {level}", file.display(), cases[0].goal);
            let (source, cases) = (source.clone(), cases.clone());
            trials.push(Trial::test(name, move || check(&source, &level, &cases)));
        }
    }
    let mut arguments = Arguments::from_args();
    arguments.filter = arguments.filter.or(setting("FILTER"));
    libtest_mimic::run(&arguments, trials).exit();
}
