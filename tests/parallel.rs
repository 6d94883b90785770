//! `--jobs` and `--shard` as a user meets them. That the values agree on programs of all shapes is
//! for the differential test. No run here may leave a process.

mod common;

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use common::{Folder, Outcome, assert_mentions, run, words};

const SOURCE: &str = r#"
import Control.Search.AllValues
import Control.Search.SetFunctions
import Debug.Trace (trace)
import System.IO.Unsafe (unsafePerformIO)

-- An even tree of the numbers below 2^depth.
number :: Int -> Int
number depth = if depth == 0 then 0 else 2 * number (depth - 1) + (0 ? 1)

-- The identity, after some work that depends on its argument.
slowly :: Int -> Int
slowly n = length [n .. n + 2000] `seq` n

upTo :: Int -> Int
upTo depth = slowly (number depth)

finite, endless, silent, raising, greedy, none, stuck, single, reading, traced :: Int
finite = upTo 10
endless = upTo 60
silent | n == 0 = n where n = upTo 60
raising = length [1 ..] ? (let n = upTo 10 in if n == 900 then error "far inside" else n)
greedy = let n = upTo 10 in if n == 900 then head (reverse [n ..]) else n
none = (upTo 10 < 0) &> 0
stuck = upTo 10 + unknown
single = 7
reading = length (unsafePerformIO getLine) + upTo 10
traced = let n = upTo 10 in if n == 500 then trace "seen\n" n else n

beside :: Int
beside = length [1 ..] ? (length [2 ..] ? (let n = upTo 10 in n == 777 &> n) ? length [3 ..])

wide :: String
wide = let n = upTo 8 in concat (replicate 4000 (show n ++ " "))

kinds :: (Int, Float, Char, [Maybe Bool])
kinds = let n = upTo 10 in (2 ^ (n + 100), fromInt n / 7, chr (n + 900), [x, Nothing, x]) where x free

inSet, closures, lazily, outside, caught, effects :: IO ()
inSet = putStrLn "before" >> print (sortValues (set1 upTo 10) == [0 .. 1023]) >> putStrLn "after"
closures = getAllValues (let n = upTo 10 in n `seq` (+) n) >>= print . foldr ($) 0
lazily = do
  print (isEmpty (set0 beside))
  getLine >>= putStrLn
outside = getAllValues (length (sortValues (set1 (\extra -> upTo 10 + extra) (0 ? 1)))) >>= print
caught = (getAllValues raising >>= print . length) `catch` \problem -> print problem
effects = getAllValues traced >>= print . length

late :: Int
late = length (sortValues (set1 (\extra -> let n = upTo 10 in n == 1000 &> n + extra) (0 ? 1)))
"#;

/// Short slices make a search of a few milliseconds worth dividing.
const TWO_JOBS: &str = "+RTS --slice 2000 --jobs 2";

struct Program(Folder);

impl Program {
    fn built(flags: &str) -> Self {
        let folder = Folder::with(&[("Parallel.curry", SOURCE)]);
        let build = format!("Parallel.curry -O0 -o program {flags}");
        folder.sprite(&build).output();
        Self(folder)
    }

    fn of(goal: &str) -> Self {
        Self::built(&format!("--goal {goal}"))
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = self.0.command(self.0.path("program"));
        command.args(words(arguments)).process_group(0);
        command.env("SPRITE_RTS", "--max-heap 1G"); // an endless search that goes wrong must end
        command
    }

    /// The live processes of the executable.
    fn processes(&self) -> Vec<u32> {
        let program = self.0.path("program").canonicalize().unwrap();
        let runs_it =
            |id: &u32| fs::read_link(format!("/proc/{id}/exe")).is_ok_and(|it| it == program);
        let names = fs::read_dir("/proc").unwrap().flatten();
        let ids = names.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
        ids.filter(runs_it).collect()
    }

    fn run(&self, arguments: &str) -> Outcome {
        let outcome = run(&mut self.command(arguments));
        assert_eq!(self.processes(), [], "after {arguments}");
        outcome
    }

    /// The output of a run whose search must have been divided.
    fn divided(&self, arguments: &str) -> Outcome {
        let outcome = self.run(&format!("{TWO_JOBS} --stats {arguments}"));
        assert_mentions(&outcome.stderr, &["\ndivided "]);
        outcome
    }

    fn start(&self, arguments: &str) -> Running<'_> {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(File::create(self.0.path("stderr")).unwrap());
        let mut child = command.spawn().unwrap();
        let output = child.stdout.take().map(BufReader::new);
        Running {
            program: self,
            child,
            output,
        }
    }
}

struct Running<'a> {
    program: &'a Program,
    child: Child,
    output: Option<BufReader<ChildStdout>>,
}

impl Running<'_> {
    fn workers(&self) -> Vec<u32> {
        let mut all = self.program.processes();
        all.retain(|id| *id != self.child.id());
        all
    }

    fn await_workers(&self, count: usize) {
        eventually("workers to start or end", || self.workers().len() == count);
    }

    fn end(&mut self) -> (ExitStatus, String) {
        eventually("the end", || self.child.try_wait().unwrap().is_some());
        self.await_workers(0);
        (self.child.wait().unwrap(), self.program.0.read("stderr"))
    }
}

/// A test that fails leaves no process either.
impl Drop for Running<'_> {
    fn drop(&mut self) {
        for id in self.program.processes() {
            signal("KILL", id.into());
        }
        self.child.wait().unwrap();
    }
}

/// The limit only guards against a hang.
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(
            start.elapsed() < Duration::from_secs(120),
            "waited for {what}"
        );
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A negative number stands for a process group.
fn signal(name: &str, id: i64) {
    run(common::command("sh").args(["-c", &format!("kill -s {name} -- {id}")]));
}

fn sorted(text: &str) -> Vec<&str> {
    let mut lines = Vec::from_iter(text.lines());
    lines.sort_unstable();
    lines
}

#[test]
fn workers_give_the_same_lines_whole() {
    for goal in ["finite", "wide", "kinds"] {
        let program = Program::of(goal);
        let alone = program.run("").output();
        for jobs in ["--jobs 2", "--jobs 5"] {
            assert!(
                sorted(&program.divided(jobs).stdout) == sorted(&alone),
                "{goal} {jobs}"
            );
        }
        assert!(sorted(&program.run("+RTS --jobs auto").output()) == sorted(&alone));
    }
}

#[test]
fn statistics_cover_all_workers() {
    let report = Program::of("finite").divided("").stderr;
    assert_mentions(&report, &["forks           1023\n", "1 search, among"]);
}

#[test]
fn the_search_stays_fair_with_more_loops_than_workers() {
    assert_eq!(Program::of("beside").divided("--first 1").stdout, "777\n");
}

#[test]
fn first_stops_every_worker() {
    let outcome = Program::of("endless").divided("--first 3000");
    assert_eq!(
        (outcome.status, outcome.stdout.lines().count()),
        (Some(0), 3000)
    );
}

#[test]
fn an_error_stops_every_worker_and_can_be_caught() {
    assert_mentions(&Program::of("raising").divided("").error(), &["far inside"]);
    assert_mentions(&Program::of("caught").divided("").stdout, &["far inside"]);
}

#[test]
fn a_search_without_a_value_ends_as_it_does_alone() {
    for goal in ["none", "stuck"] {
        let program = Program::of(goal);
        let (alone, divided) = (program.run(""), program.divided(""));
        assert_eq!((alone.status, divided.status), (Some(2), Some(2)));
        assert_mentions(&divided.stderr, &[&alone.stderr]);
    }
}

#[test]
fn a_closed_pipe_stops_every_worker() {
    let program = Program::of("endless");
    let mut running = program.start(TWO_JOBS);
    let lines = running.output.take().unwrap().lines();
    assert_eq!(lines.take(3000).count(), 3000);
    running.end();
}

#[test]
fn no_worker_outlives_the_first_process() {
    let program = Program::of("silent");
    for (name, number, whom) in [
        ("INT", 2, -1),
        ("INT", 2, 1),
        ("TERM", 15, 1),
        ("KILL", 9, 1),
    ] {
        let mut running = program.start(TWO_JOBS);
        running.await_workers(2);
        signal(name, whom * i64::from(running.child.id()));
        assert_eq!(running.end().0.signal(), Some(number));
    }
}

#[test]
fn a_killed_worker_is_an_error() {
    let program = Program::of("silent");
    for victim in [0, 2] {
        let mut running = program.start("+RTS --jobs 3");
        running.await_workers(3);
        signal("KILL", running.workers()[victim].into());
        let (status, message) = running.end();
        assert_eq!(status.code(), Some(1));
        assert_mentions(&message, &["a worker was killed", "incomplete"]);
    }
}

#[test]
fn a_worker_out_of_memory_is_an_error() {
    let program = Program::of("greedy");
    let limited = program.run(&format!("{TWO_JOBS} --max-heap 64M"));
    assert_mentions(&limited.error(), &["--max-heap"]);
    let line = format!("ulimit -v 300000 && ./program {TWO_JOBS}");
    let starved = run(program.0.command("sh").args(["-c", &line]));
    assert_mentions(&starved.error(), &["out of memory"]);
    assert_eq!(program.processes(), []);
}

#[test]
fn a_set_is_divided_and_effects_happen_once() {
    assert_eq!(
        Program::of("inSet").divided("").stdout,
        "before\nTrue\nafter\n"
    );
    assert_eq!(Program::of("closures").divided("").stdout, "523776\n");
}

#[test]
fn labelling_is_divided() {
    let code =
        "import CLP.FD\nmain = let xs = take 7 (domain 1 7) in solveFD [] xs (allDifferent xs)";
    let program = Program(Folder::with(&[("Orders.curry", code)]));
    program.0.sprite("Orders.curry -O0 -o program").output();
    let (alone, divided) = (program.run("").stdout, program.divided("").stdout);
    assert_eq!(sorted(&alone).len(), 5040);
    assert_eq!(sorted(&alone), sorted(&divided));
}

#[test]
fn the_workers_of_a_set_end_when_it_is_dropped() {
    let program = Program::of("lazily");
    let mut running = program.start(&format!("{TWO_JOBS} --stats"));
    let mut lines = running.output.take().unwrap().lines();
    assert_eq!(lines.next().unwrap().unwrap(), "False");
    running.await_workers(0);
    let mut input = running.child.stdin.take().unwrap();
    std::io::Write::write_all(&mut input, b"still here\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "still here");
    assert_mentions(&running.end().1, &["\ndivided "]);
}

#[test]
fn a_choice_in_an_argument_stays_outside_its_set() {
    assert_eq!(Program::of("outside").divided("").stdout, "[1024,1024]\n");
    let program = Program::of("late");
    let outcome = program.run(&format!("{TWO_JOBS} --stats"));
    assert_eq!(outcome.stdout, "1\n1\n");
    assert_mentions(
        &outcome.stderr,
        &["undivided", "a choice, a variable or a set from outside"],
    );
}

#[test]
fn a_search_with_an_effect_is_not_divided() {
    for (goal, lines) in [("effects", 1), ("traced", 1024)] {
        let outcome = Program::of(goal).run(&format!("{TWO_JOBS} --stats"));
        assert_eq!(outcome.stdout.lines().count(), lines);
        assert_eq!(outcome.stderr.matches("seen\n").count(), 1);
        assert_mentions(&outcome.stderr, &["undivided", "unsafe IO"]);
        assert!(!outcome.stderr.contains("\ndivided"), "{outcome}");
    }
}

#[test]
fn a_target_without_processes_says_so() {
    let outcome = Program::built("--goal finite -DSP_PLAIN_OS").run(TWO_JOBS);
    assert_eq!(
        (outcome.status, outcome.stdout.lines().count()),
        (Some(0), 1024)
    );
    assert_mentions(&outcome.stderr, &["this target has no processes"]);
}

#[test]
fn shards_give_each_value_once() {
    let program = Program::of("finite");
    let whole = program.run("").output();
    for (count, more) in [(1, ""), (3, "--jobs 2"), (100, "")] {
        let shard = |index| {
            program
                .run(&format!("+RTS --shard {index}/{count} {more}"))
                .output()
        };
        let shards = Vec::from_iter((1..=count).map(shard));
        assert_eq!(sorted(&shards.concat()), sorted(&whole));
        assert!(shards.iter().all(|it| it.lines().count() <= 2048 / count));
    }
}

#[test]
fn a_shard_can_be_run_again_with_other_limits() {
    let program = Program::of("finite");
    let shard = |limits: &str| program.run(&format!("+RTS --shard 2/7 {limits}")).output();
    assert_eq!(
        sorted(&shard("--nursery 8K --stack 2K --max-heap 1G")),
        sorted(&shard(""))
    );
}

#[test]
fn a_shard_without_a_value_succeeds() {
    for (goal, values) in [("single", "7\n"), ("none", "")] {
        let program = Program::of(goal);
        let shard = |index| program.run(&format!("+RTS --shard {index}/3")).output();
        assert_eq!(String::from_iter((1..=3).map(shard)), values);
    }
}

#[test]
fn a_goal_that_acts_or_reads_has_no_shards() {
    for (goal, reason) in [("inSet", "is an action"), ("reading", "may read input")] {
        let outcome = Program::of(goal).run("+RTS --shard 1/2");
        assert_eq!(outcome.stdout, "");
        assert_mentions(&outcome.error(), &["--shard cannot divide", reason]);
    }
}

#[test]
fn bad_numbers_are_refused() {
    let program = Program::of("single");
    for option in [
        "--jobs 0",
        "--jobs x",
        "--jobs 100000",
        "--shard 0/2",
        "--shard 3/2",
        "--shard 2",
        "--shard 1/2/3",
    ] {
        let name = option.split(' ').next().unwrap();
        assert_mentions(&program.run(&format!("+RTS {option}")).error(), &[name]);
    }
}

#[test]
fn a_shard_takes_its_place_from_the_scheduler() {
    let program = Program::of("finite");
    let under = |variables: &str| {
        let mut command = program.command("+RTS --shard auto");
        let pairs = variables
            .split_whitespace()
            .filter_map(|it| it.split_once('='));
        run(command.env_clear().envs(pairs))
    };
    let array = |id: u32, count: u32| {
        let names = ["ID", "MIN", "MAX", "STEP", "COUNT"]
            .into_iter()
            .zip([id, 10, 16, 2, count]);
        String::from_iter(names.map(|(name, value)| format!("SLURM_ARRAY_TASK_{name}={value} ")))
    };
    for (variables, place) in [
        (
            "OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=3".into(),
            "1/3",
        ),
        ("PMI_RANK=2 PMI_SIZE=3".into(), "3/3"),
        ("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=5".into(), "2/5"),
        (array(14, 4) + "SLURM_PROCID=0 SLURM_NTASKS=8", "3/4"),
        (
            array(14, 4) + "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2",
            "6/8",
        ),
    ] {
        let given = program.run(&format!("+RTS --shard {place}")).output();
        assert_eq!(under(&variables).output(), given, "{variables}");
    }
    assert_mentions(&under("").error(), &["no Slurm array, srun or mpirun"]);
    assert_mentions(&under(&array(14, 3)).error(), &["without gaps"]);
}
