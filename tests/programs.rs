//! Builds and runs every program under `tests/programs`, at `-O0` and at the default level.
//! `README.md` describes the files.

mod common;

use std::fs;
use std::path::Path;

use common::{
    COMPILER, Folder, Outcome, checkout, files_under, run, run_with_input, runner, setting, words,
};
use libtest_mimic::{Arguments, Completion, Failed, Trial};

/// One run of one goal, and what must come of it.
#[derive(Clone, Default)]
struct Case {
    goal: String,
    flags: Vec<String>,
    arguments: Vec<String>,
    environment: Vec<(String, String)>,
    stdin: String,
    /// Tags, each with its reason.
    skip: Vec<(String, String)>,
    only: Option<String>,
    ordered: bool,
    /// Whether the goal may share one program with its neighbours.
    together: bool,
    is_action: bool,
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
            "skip" => {
                let (tags, reason) = value.split_once(": ").expect("skip: TAGS: REASON");
                let tags = words(tags).into_iter();
                self.skip.extend(tags.map(|tag| (tag, reason.into())));
            }
            "only" => self.only = Some(value.into()),
            "order" => self.ordered = value == "exact",
            "build" => self.together = value == "together" && setting("APART").is_none(),
            "status" => self.status = value.parse().expect("status: NUMBER"),
            "stderr" => self.stderr.push(value.into()),
            _ => {}
        }
    }

    fn reason_to_skip(&self, tag: &str) -> Option<&str> {
        let found = self.skip.iter().find(|(it, _)| it == tag);
        found.map(|(_, reason)| &**reason)
    }

    fn shares_build_with(&self, other: &Self) -> bool {
        // The compiler may conclude from one branch of a goal that all of them are actions.
        let mixes = self.together && other.together && self.is_action == other.is_action;
        self.flags == other.flags && (self.goal == other.goal || mixes)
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
            _ if setting("OBSERVER").is_some() => true,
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
        case.is_action = text.lines().any(|line| line.starts_with(&signature));
        case.ordered |= case.is_action;
    }
    cases.sort_by_key(|case| case.together && case.is_action);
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

/// A module whose `main` is the goal of the case that `Selection.selected` numbers. It is FlatCurry,
/// where goals of different types can be branches of one case.
fn selector(source: &Path, cases: &[Case]) -> String {
    let module = source.file_stem().unwrap();
    let branch = |(index, case): (usize, &Case)| {
        let goal = &case.goal;
        format!("Branch (LPattern (Intc {index})) (Comb FuncCall ({module:?},{goal:?}) [])")
    };
    let branches: Vec<_> = cases.iter().enumerate().map(branch).collect();
    format!(
        r#"Prog "Together" ["Selection",{module:?}] [] [Func ("Together","main") 0 Public (TVar 0)
           (Rule [] (Case Rigid (Comb FuncCall ("Selection","selected") []) [{}]))] []"#,
        branches.join(",")
    )
}

/// Builds one program and runs each of its cases.
fn check(source: &Path, level: &str, cases: &[Case]) -> Result<(), Failed> {
    let folder = Folder::new();
    let program = folder.path("program");
    let mut compile = folder.command(COMPILER);
    if cases[0].together {
        folder.write("Together.fcy", selector(source, cases));
        compile.args(["Together.fcy", "-I"]);
        compile.arg(source.parent().unwrap());
    } else {
        compile.arg(source).args(["--goal", &cases[0].goal]);
    }
    compile.arg("-I").arg(checkout("tests/programs"));
    compile.arg(level).args(&cases[0].flags);
    compile.args(setting("OBSERVER"));
    for (name, option) in [("TARGET", "--target"), ("CFLAGS", "--cflags")] {
        compile.args(setting(name).iter().flat_map(|value| [option, value]));
    }
    let built = run(compile.arg("-o").arg(&program));
    if built.status != Some(0) {
        return Err(format!("does not compile: {built}").into());
    }
    let mut line = runner();
    line.push(program);
    let mut faults = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let scratch = Folder::new();
        let mut command = scratch.command(&line[0]);
        command.args(&line[1..]).args(&case.arguments);
        command.envs(setting("RTS").map(|options| ("SPRITE_RTS", options)));
        if case.together {
            command.env("SPRITE_TEST_GOAL", index.to_string());
        }
        let outcome = run_with_input(command.envs(case.environment.clone()), &case.stdin);
        if !case.accepts(&outcome) {
            let Case {
                goal,
                arguments,
                status,
                stdout,
                stderr,
                ..
            } = case;
            let wanted = format!("status {status}, stderr with {stderr:?} and\n{stdout:.4000}");
            faults.push(format!(
                "{goal} with {arguments:?}: expected {wanted}\ngot {outcome}"
            ));
        }
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(faults.join("\n\n").into())
    }
}

fn skip_for(reason: &str) -> impl FnOnce() -> Result<Completion, Failed> + Send + use<> {
    let reason = reason.to_owned();
    move || Ok(Completion::ignored_with(reason))
}

fn main() {
    let root = checkout("tests/programs");
    // Both levels have the same optimiser, and clang takes most of the time at the second.
    let levels = |goal: usize, cases: &[Case]| {
        let needs_default = cases.iter().any(|it| it.reason_to_skip("-O0").is_some());
        let usual = if needs_default || goal.is_multiple_of(4) {
            "-O0 -O3"
        } else {
            "-O0"
        };
        words(&setting("LEVELS").unwrap_or(usual.into()))
    };
    let every = setting("EVERY").map_or(1, |every| every.parse().expect("a number"));
    let mut tags = words(&setting("SKIP").unwrap_or_default());
    if let Some(target) = setting("TARGET") {
        let system = match &target {
            it if it.ends_with("mingw32") => "windows",
            it if it.contains("-none-") => "board",
            it => it.split('-').next().unwrap(),
        };
        tags.push(system.into());
        tags.extend((system != "windows").then(|| "emulated".into()));
    }

    let name_of = |source: &Path| {
        let file = source.strip_prefix(&root).unwrap().with_extension("");
        file.display().to_string()
    };
    let (mut goals, mut skipped) = (Vec::new(), Vec::new());
    for source in files_under(&root, "curry") {
        if source.with_extension("out").exists() {
            let mut cases = read_cases(&source);
            cases.retain(|case| case.only.iter().all(|tag| tags.contains(tag)));
            cases.retain(|case| {
                let reason = tags.iter().find_map(|tag| case.reason_to_skip(tag));
                let name = format!("{} {}", name_of(&source), case.goal);
                skipped.extend(reason.map(|it| Trial::ignorable_test(name, skip_for(it))));
                reason.is_none()
            });
            // An observed program keeps more alive.
            let is_limited = |case: &Case| case.arguments.iter().any(|it| it == "--max-heap");
            cases.retain(|case| setting("OBSERVER").is_none() || !is_limited(case));
            let builds = cases.chunk_by(Case::shares_build_with);
            goals.extend(builds.map(|cases| (source.clone(), cases.to_vec())));
        }
    }
    let mut trials = Vec::new();
    for (index, (source, cases)) in goals.into_iter().step_by(every).enumerate() {
        for level in levels(index, &cases) {
            let name = format!("{} {} {level}", name_of(&source), cases[0].goal);
            let (source, mut cases) = (source.clone(), cases.clone());
            cases.retain(|case| case.reason_to_skip(&level).is_none());
            if !cases.is_empty() {
                trials.push(Trial::test(name, move || check(&source, &level, &cases)));
            }
        }
    }
    if every == 1 {
        trials.append(&mut skipped);
    }
    let mut arguments = Arguments::from_args();
    arguments.filter = arguments.filter.or(setting("FILTER"));
    libtest_mimic::run(&arguments, trials).exit();
}
