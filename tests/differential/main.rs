//! Tests for miscompilation: generated programs must have the same values, each as often, from a
//! reference evaluator as from the compiler, at each level and under each search. See README.md.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/float_text.rs"]
mod float_text;

mod batch;
mod evaluator;
mod flatcurry;
mod generator;
mod known;
mod shrink;
mod term;
mod types;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use std::time::SystemTime;
use std::{env, fs, thread};

use batch::{Batch, Fault, Recipe};
use evaluator::{Doubt, Event, Verdict};
use generator::{Features, Idiom, generate};

/// The C compiler would take most of the time, so it optimises, or even inlines, only for some.
const PLAIN: &str = "-O0 --cflags '-O0 -Dalways_inline=unused'";
const OPTIMISED: &str = "-O1 --cflags '-O0 -Dalways_inline=unused'";
const RELEASED: &str = "-O3";

/// What the programs of a batch have: `c` for choices, `v` for free variables, `s` for sets, `k` for
/// knots and `p` for functional patterns; and the idiom that their goals call.
type Mixture = (&'static str, Option<Idiom>);

/// Batches take these in turn. Their number is odd, so each is built both with and without ICurry.
const MIXTURES: [Mixture; 31] = [
    ("k", None),
    ("c", Some(Idiom::Rules)),
    ("cp", Some(Idiom::Patterns)),
    ("ck", None),
    ("c", Some(Idiom::Generators)),
    ("cs", Some(Idiom::Sets)),
    ("cvkp", None),
    ("ck", Some(Idiom::Knots)),
    ("", Some(Idiom::Records)),
    ("cvskp", None),
    ("", Some(Idiom::FallThrough)),
    ("cv", Some(Idiom::Rules)),
    ("cs", None),
    ("cvp", Some(Idiom::Patterns)),
    ("cv", Some(Idiom::Generators)),
    ("vkp", None),
    ("cvsp", Some(Idiom::Sets)),
    ("cvskp", Some(Idiom::Knots)),
    ("sk", None),
    ("cv", Some(Idiom::Records)),
    ("cvs", Some(Idiom::FallThrough)),
    ("cv", None),
    ("cvskp", Some(Idiom::Rules)),
    ("cvskp", Some(Idiom::Patterns)),
    ("cvs", None),
    ("cvsp", Some(Idiom::Generators)),
    ("s", Some(Idiom::Sets)),
    ("c", None),
    ("vp", Some(Idiom::Patterns)),
    ("cvs", Some(Idiom::Sets)),
    ("cvsp", None),
];

#[test]
fn generated_programs_agree() {
    let check = |_, batch: &Batch| batch.check(&[PLAIN, OPTIMISED]);
    Campaign::new(MIXTURES.into(), 25).run(0..MIXTURES.len() as u64, 1, check);
}

#[test]
#[ignore = "runs long: make fuzz"]
fn many_generated_programs_agree() {
    const BATCH_SIZE: u64 = 200;
    let setting = |name| env::var(name).ok().filter(|text| !text.is_empty());
    let number = |name| setting(name).map(|text| text.parse::<u64>().expect(name));
    let first = number("SEED").unwrap_or(SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs());
    let batches = first..first + number("PROGRAMS").unwrap_or(20_000).div_ceil(BATCH_SIZE);
    let cores = thread::available_parallelism().map_or(1, |it| it.get() as u64);
    let chosen: Option<&str> = setting("LEVEL").map(|level| &*level.leak());
    let check = |seed, batch: &Batch| match (chosen, seed % 25) {
        (Some(level), _) => batch.check(&[level]),
        (None, 24) => batch
            .check(&[PLAIN, OPTIMISED])
            .and_then(|()| batch.part(0..20).check(&[RELEASED])),
        (None, _) => batch.check(&[PLAIN, OPTIMISED]),
    };
    let mixtures = setting("IDIOMS").map_or(MIXTURES.into(), |names| mixtures_of(&names));
    Campaign::new(mixtures, BATCH_SIZE as usize).run(
        batches,
        number("JOBS").unwrap_or(cores),
        check,
    );
}

/// The mixtures of `all` idioms, or of those in a list such as `rules,sets`.
fn mixtures_of(names: &str) -> Vec<Mixture> {
    let is_named = |idiom: Idiom| {
        let name = format!("{idiom:?}");
        names == "all" || names.split(',').any(|it| it.eq_ignore_ascii_case(&name))
    };
    let mixtures = Vec::from_iter(MIXTURES.into_iter().filter(|it| it.1.is_some_and(is_named)));
    assert!(!mixtures.is_empty(), "IDIOMS={names} names no idiom");
    mixtures
}

fn with_deep_stack(test: impl FnOnce() + Send) {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(256 << 20);
        builder.spawn_scoped(scope, test).unwrap();
    });
}

struct Campaign {
    mixtures: Vec<Mixture>,
    /// Of each batch.
    size: usize,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    /// How many generated programs were tested or dropped, by reason.
    fates: BTreeMap<(bool, &'static str), usize>,
    /// How many tested programs did each thing.
    events: BTreeMap<Event, usize>,
    agreed: usize,
    faults: usize,
}

impl Campaign {
    fn new(mixtures: Vec<Mixture>, size: usize) -> Campaign {
        let tally = Mutex::default();
        Campaign {
            mixtures,
            size,
            tally,
        }
    }

    /// Checks the batch of each seed, so many at once.
    fn run(
        self,
        seeds: Range<u64>,
        jobs: u64,
        check: impl Fn(u64, &Batch) -> Result<(), Box<Fault>> + Sync,
    ) {
        let seeds = Mutex::new(seeds);
        let work = || {
            for seed in std::iter::from_fn(|| seeds.lock().unwrap().next()) {
                let batch = self.batch(seed);
                let outcome = check(seed, &batch).map_err(|fault| report(seed, *fault));
                let mut tally = self.tally.lock().unwrap();
                match outcome {
                    Ok(()) => tally.agreed += batch.programs.len(),
                    Err(()) => tally.faults += 1,
                }
                println!(
                    "seed {seed}: {} programs agree, {} faults",
                    tally.agreed, tally.faults
                );
            }
        };
        thread::scope(|scope| {
            for _ in 0..jobs {
                scope.spawn(|| with_deep_stack(work));
            }
        });
        let tally = self.tally.into_inner().unwrap();
        for (&(kept, fate), count) in &tally.fates {
            println!(
                "{count:7} {}: {fate}",
                if kept { "tested" } else { "dropped" }
            );
        }
        println!("among those tested: {:?}", tally.events);
        assert_eq!(tally.faults, 0, "the compiler and the evaluator disagree");
    }

    fn batch(&self, seed: u64) -> Batch {
        let (letters, focus) = self.mixtures[(seed % self.mixtures.len() as u64) as usize];
        let features = Features {
            choices: letters.contains('c'),
            variables: letters.contains('v'),
            sets: letters.contains('s'),
            knots: letters.contains('k'),
            patterns: letters.contains('p'),
            focus,
        };
        let recipe = Recipe {
            features,
            through_icurry: seed % 2 == 1,
        };
        let mut random = fastrand::Rng::with_seed(seed);
        let mut batch = Batch::new(Vec::new(), recipe, |_| true);
        while batch.programs.len() < self.size {
            let missing = self.size - batch.programs.len();
            let candidates = (0..missing).map(|_| generate(random.u64(..), features));
            let more = Batch::new(candidates.collect(), recipe, |verdict| {
                self.tally
                    .lock()
                    .unwrap()
                    .keeps(verdict, features, random.u32(..100))
            });
            batch.programs.extend(more.programs);
            batch.verdicts.extend(more.verdicts);
        }
        batch
    }
}

impl Tally {
    /// Evaluating costs far less than compiling, so the programs that do least are thinned out.
    fn keeps(
        &mut self,
        verdict: &Result<Verdict, Doubt>,
        features: Features,
        percentile: u32,
    ) -> bool {
        let (fate, kept) = match verdict {
            Err(doubt) => (*doubt, false),
            Ok(verdict) if percentile >= interest(verdict, features) => ("does little", false),
            Ok(verdict) => {
                for &event in &verdict.events {
                    *self.events.entry(event).or_default() += 1;
                }
                let fates = ["has no value", "has one value", "has several values"];
                (fates[verdict.values.len().min(2)], true)
            }
        };
        *self.fates.entry((kept, fate)).or_default() += 1;
        kept
    }
}

/// The chance, in percent, that a program is tested.
fn interest(verdict: &Verdict, features: Features) -> u32 {
    let worth = |event: &Event| match event {
        Event::Choice if !features.variables && !features.sets => 60,
        Event::Choice | Event::BigInteger | Event::ForksInBothRules => 5,
        Event::Narrowing | Event::Unification | Event::Set
            if features.variables && features.sets =>
        {
            10
        }
        Event::Narrowing | Event::Unification | Event::Set | Event::FunctionalPattern => 30,
        _ => 70,
    };
    let base = match features.focus {
        Some(Idiom::Patterns) if !verdict.events.contains(&Event::FunctionalPattern) => 5,
        None if features.is_nondeterministic() || features.sets => 5,
        _ => 100,
    };
    let interest = base + verdict.events.iter().map(worth).sum::<u32>();
    if verdict.values.is_empty() {
        interest.min(150) / 5
    } else {
        interest
    }
}

/// Shrinks the fault, and leaves it in a folder with the commands that show it.
fn report(seed: u64, mut fault: Fault) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("faults/{seed}"));
    println!(
        "seed {seed}: a fault at `{}`, kept in {}",
        fault.level,
        folder.display()
    );
    if fault.batch.programs.len() == 1 {
        fault = shrink::shrink(fault);
    }
    let Fault {
        batch,
        level,
        symptom,
    } = fault;
    let steps = batch.steps(level).into_iter();
    let steps: String = steps.map(|step| format!("sprite-cc {step}\n")).collect();
    let account = format!("{steps}{symptom}\n--- program\n{}", batch.listing());
    println!("{account:.10000}");
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in batch.files().into_iter().chain([("report.txt", account)]) {
        fs::write(folder.join(name), text).unwrap();
    }
}
