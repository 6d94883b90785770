//! Builds many programs into one executable, and compares its output with the evaluator's.

use std::ops::Range;
use std::sync::LazyLock;
use std::time::Duration;

use sprite_backend::link;
use sprite_backend::link::{Files, Format, Input, Lookup, Modules};
use sprite_source::{Diagnostic, Source};

use crate::common::{self, COMPILER, Folder};
use crate::evaluator::{Doubt, Evaluator, Event, Verdict};
use crate::flatcurry::{self, C_SOURCE};
use crate::generator::Features;
use crate::term::Program;
use crate::types::TYPES;

const TYPES_SOURCE: &str = include_str!("Types.curry");

/// The same module as the compiler's front end gives it, for the evaluator.
static TYPES_ICURRY: LazyLock<String> = LazyLock::new(|| {
    let folder = Folder::new();
    folder.write("Types.curry", TYPES_SOURCE);
    let outcome = common::run(
        folder
            .command(COMPILER)
            .args(["Types.curry", "-o", "Types.icy"]),
    );
    assert_eq!(outcome.status, Some(0), "{outcome}");
    std::fs::read_to_string(folder.path("Types.icy")).unwrap()
});

/// A guard against a hang: the evaluator has shown every program to be short.
const PATIENCE: Duration = Duration::from_secs(30);

const SEARCHES: [&str; 3] = ["fair", "dfs", "bfs"];

/// The default limits, and then ones that interrupt the program at as many places as can be.
const LIMITS: [&str; 5] = [
    "",
    "--slice 1 --nursery 1K",
    "--slice 7 --nursery 2K",
    "--nursery 1K --stack 1K",
    "--slice 5000 --nursery 8K",
];

/// With tiny slices, the shortest search is divided.
const JOBS: [&str; 4] = [
    "--jobs 2 --slice 1 --nursery 1K",
    "--jobs 5 --slice 7",
    "--jobs 2 --slice 40 --search dfs",
    "--jobs 5 --slice 3 --search bfs",
];

/// How many shards there are, and their other options.
const SHARDS: [(usize, &str); 4] = [
    (2, "--slice 1"),
    (3, "--slice 300 --search bfs"),
    (7, "--slice 20 --jobs 2"),
    (40, "--slice 2000"),
];

/// How a batch is made.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub features: Features,
    /// Whether the compiler first writes ICurry, with its cases lifted and its cycles patched.
    pub through_icurry: bool,
}

#[derive(Clone)]
pub struct Batch {
    pub recipe: Recipe,
    pub programs: Vec<Program>,
    pub verdicts: Vec<Verdict>,
}

pub struct Fault {
    /// Of one program, unless the fault shows only in company.
    pub batch: Batch,
    /// The compiler's options.
    pub level: &'static str,
    pub symptom: String,
}

impl Batch {
    /// Of the candidates that have a verdict, those that `keep` wants. It is shown every verdict.
    pub fn new(
        candidates: Vec<Program>,
        recipe: Recipe,
        mut keep: impl FnMut(&Result<Verdict, Doubt>) -> bool,
    ) -> Batch {
        let text = flatcurry::write(&candidates, recipe.features);
        let linked = link(&text, Format::FlatCurry, "main");
        let evaluator = Evaluator::new(&linked);
        let (mut programs, mut verdicts) = (Vec::new(), Vec::new());
        for (number, program) in candidates.into_iter().enumerate() {
            let verdict = evaluator.verdict(&flatcurry::goal_name(number));
            if let (true, Ok(found)) = (keep(&verdict), verdict) {
                programs.push(program);
                verdicts.push(found);
            }
        }
        Batch {
            recipe,
            programs,
            verdicts,
        }
    }

    /// The files of the batch, by name.
    pub fn files(&self) -> [(&'static str, String); 3] {
        let text = flatcurry::write(&self.programs, self.recipe.features);
        [
            ("Batch.fcy", text),
            ("Batch.c", C_SOURCE.into()),
            ("Types.curry", TYPES_SOURCE.into()),
        ]
    }

    /// For people to read.
    pub fn listing(&self) -> String {
        let text = flatcurry::write(&self.programs, self.recipe.features);
        load(&text, Format::FlatCurry).dump_flatcurry().unwrap()
    }

    /// The compiler's arguments, run after run, that make `batch` from the files.
    pub fn steps(&self, level: &str) -> Vec<String> {
        if self.recipe.through_icurry {
            vec![
                "Batch.fcy -o Batch.icy".into(),
                format!("Batch.icy {level} -o batch"),
            ]
        } else {
            vec![format!("Batch.fcy {level} -o batch")]
        }
    }

    pub fn part(&self, range: Range<usize>) -> Batch {
        Batch {
            recipe: self.recipe,
            programs: self.programs[range.clone()].to_vec(),
            verdicts: self.verdicts[range].to_vec(),
        }
    }

    pub fn check(&self, levels: &[&'static str]) -> Result<(), Box<Fault>> {
        for &level in levels {
            if let Err(failure) = self.test(level) {
                return Err(Box::new(self.isolate(level, failure)));
            }
        }
        Ok(())
    }

    /// Looks for a part of the batch that fails too.
    fn isolate(&self, level: &'static str, failure: Failure) -> Fault {
        let count = self.programs.len();
        let suspect = failure.suspect.map(|number| number..number + 1);
        let parts = suspect.into_iter().chain([0..count / 2, count / 2..count]);
        for range in parts.filter(|_| count > 1) {
            if let Err(fault) = self.part(range).check(&[level]) {
                return *fault;
            }
        }
        Fault {
            batch: self.clone(),
            level,
            symptom: failure.symptom,
        }
    }

    fn test(&self, level: &str) -> Result<(), Failure> {
        if self.programs.is_empty() {
            return Ok(());
        }
        let folder = Folder::new();
        for (name, text) in self.files() {
            folder.write(name, text);
        }
        for step in self.steps(level) {
            let outcome = common::run(folder.command(COMPILER).args(common::words(&step)));
            if outcome.status != Some(0) {
                return Err(Failure::new(format!("the compiler ended with {outcome}")));
            }
        }
        for (options, shards, selection) in self.runs() {
            let run = |selection: &[usize]| self.run(&folder, &options, shards, selection);
            if let Err(mut failure) = run(&selection) {
                failure.suspect = selection.into_iter().find(|&one| run(&[one]).is_err());
                return Err(failure);
            }
        }
        Ok(())
    }

    /// The runtime's options, the number of shards or 0, and the programs selected, for each run.
    fn runs(&self) -> Vec<(String, usize, Vec<usize>)> {
        // In a list of results, a program with no value would hide all the others.
        let alternatives = self.recipe.features.is_nondeterministic();
        let (together, apart): (Vec<usize>, Vec<usize>) = (0..self.programs.len())
            .partition(|&one| alternatives || !self.verdicts[one].values.is_empty());
        let options =
            LIMITS.map(|limits| SEARCHES.map(|order| format!("--search {order} {limits}")));
        let options = options.as_flattened().iter().cloned();
        let joint = options.clone().map(|options| (options, together.clone()));
        let single = options.cycle().zip(apart.into_iter().map(|one| vec![one]));
        let single =
            single.flat_map(|run| [(format!("--search fair {}", LIMITS[1]), run.1.clone()), run]);
        let mut runs = Vec::from_iter(
            joint
                .chain(single)
                .map(|(options, some)| (options, 0, some)),
        );
        let divided = JOBS.map(|options| (0, options)).into_iter().chain(SHARDS);
        runs.extend(divided.map(|(shards, options)| (options.into(), shards, together.clone())));
        // The workers of a batch divide no set, so programs with sets are also run by themselves.
        if self.recipe.features.sets {
            let alone = JOBS.iter().cycle().zip(0..self.programs.len());
            runs.extend(alone.map(|(&options, one)| (options.into(), 0, vec![one])));
        }
        runs
    }

    /// The lines of output, sorted.
    fn expected(&self, selection: &[usize]) -> Vec<String> {
        let pairs = |&number: &usize| {
            let values = self.verdicts[number].values.iter();
            values.map(move |value| format!("({number},{value})"))
        };
        let mut pairs: Vec<String> = selection.iter().flat_map(pairs).collect();
        if self.recipe.features.is_nondeterministic() {
            pairs.sort();
            pairs
        } else if pairs.len() == selection.len() {
            vec![format!("[{}]", pairs.join(","))]
        } else {
            Vec::new()
        }
    }

    /// The lines of a program that has a fixed order of values, if the output has another.
    fn disorder(&self, lines: &[String], selection: &[usize]) -> Option<String> {
        selection.iter().find_map(|&number| {
            let Verdict { order, events, .. } = &self.verdicts[number];
            // ICurry has the branches of a case, and so narrows, in the order of their type.
            let is_rearranged = self.recipe.through_icurry && events.contains(&Event::Narrowing);
            let order = order.as_ref().filter(|it| it.len() > 1 && !is_rearranged)?;
            let expected = Vec::from_iter(order.iter().map(|value| format!("({number},{value})")));
            let start = format!("({number},");
            let found = lines.iter().filter(|line| line.starts_with(&start));
            found.ne(&expected).then(|| expected.join("\n"))
        })
    }

    fn run(
        &self,
        folder: &Folder,
        options: &str,
        shards: usize,
        selection: &[usize],
    ) -> Result<(), Failure> {
        let expected = self.expected(selection);
        let numbers: Vec<String> = selection.iter().map(usize::to_string).collect();
        let numbers = numbers.join(" ");
        let guards = format!("--max-heap 256M --first {}", 2 * expected.len() + 10);
        let status = if expected.is_empty() && shards == 0 {
            2
        } else {
            0
        };
        let (mut lines, mut commands, mut outcomes) = (Vec::new(), String::new(), String::new());
        let mut has_status = true;
        for shard in 1..=shards.max(1) {
            let part = match shards {
                0 => String::new(),
                // A shard does not depend on the room that it has.
                _ => format!(" --shard {shard}/{shards} --nursery {shard}K --stack {shard}K"),
            };
            let arguments = format!("+RTS {options} {guards}{part} -RTS");
            let mut command = folder.command(folder.path("batch"));
            command
                .env("PROGRAMS", &numbers)
                .args(common::words(&arguments));
            let outcome = common::run_within(&mut command, "", PATIENCE);
            has_status &= outcome.status == Some(status);
            lines.extend(outcome.stdout.lines().map(String::from));
            commands += &format!("PROGRAMS='{numbers}' ./batch {arguments}\n");
            outcomes += &outcome.to_string();
        }
        let is_depth_first = options.starts_with("--search dfs") && shards == 0;
        let disorder = self.disorder(&lines, selection).filter(|_| is_depth_first);
        lines.sort();
        if lines == expected && has_status {
            let symptom = |order| {
                format!("{commands}should give the order\n{order}\nbut ended with {outcomes}")
            };
            return disorder.map_or(Ok(()), |it| Err(Failure::new(symptom(it))));
        }
        Err(Failure::new(format!(
            "{commands}should end with status {status} and the values\n{:.4000}\nbut ended with {outcomes}",
            expected.join("\n")
        )))
    }
}

struct Failure {
    symptom: String,
    /// A program that also fails when it is the only one selected.
    suspect: Option<usize>,
}

impl Failure {
    fn new(symptom: String) -> Failure {
        let suspect = None;
        Failure { symptom, suspect }
    }
}

/// A module that imports only the library and the types, with the externals of a batch.
struct BatchFiles;

impl Files for BatchFiles {
    fn module(&mut self, name: &str) -> Result<Lookup<Input>, Diagnostic> {
        if name != TYPES {
            return Ok(Lookup::Missing(Vec::new()));
        }
        let source = Source::new("Types.icy", TYPES_ICURRY.clone());
        Ok(Lookup::Found(Input::compiled(source, Format::ICurry)))
    }

    fn c_file(&mut self, _module: &str) -> Result<Lookup<Source>, Diagnostic> {
        Ok(Lookup::Found(Source::new("Batch.c", C_SOURCE)))
    }
}

fn accepted<T>(result: Result<T, Diagnostic>) -> T {
    result.unwrap_or_else(|diagnostic| panic!("{}", diagnostic.render(false)))
}

fn load(text: &str, format: Format) -> Modules {
    let input = Input::compiled(Source::new("generated", text.to_owned()), format);
    accepted(Modules::load(
        input,
        sprite_cc::embedded::library(),
        &mut BatchFiles,
    ))
}

pub fn link(text: &str, format: Format, goal: &str) -> link::Program {
    accepted(load(text, format).link(goal, &mut BatchFiles))
}
