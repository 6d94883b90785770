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
use std::time::SystemTime;
use std::{env, fs, thread};

use batch::{Batch, Fault, Recipe};
use evaluator::{Doubt, Event, Verdict};
use generator::{Features, generate};

/// The C compiler would take most of the time, so it optimises, or even inlines, only for some.
const PLAIN: &str = "-O0 --cflags '-O0 -Dalways_inline=unused'";
const OPTIMISED: &str = "-O1 --cflags '-O0 -Dalways_inline=unused'";
const RELEASED: &str = "-O3";

/// Batches take these in turn: `c` for choices, `v` for free variables, `s` for sets, `k` for knots.
const MIXTURES: [&str; 11] = [
    "k", "ck", "cvk", "cvsk", "cs", "vk", "sk", "cv", "cvs", "c", "cvs",
];

#[test]
fn generated_programs_agree() {
    let batches = 0..MIXTURES.len() as u64;
    with_deep_stack(|| {
        Campaign::default().run(batches, 50, |_, batch| batch.check(&[PLAIN, OPTIMISED]))
    });
}

#[test]
#[ignore = "runs long: make fuzz"]
fn many_generated_programs_agree() {
    const BATCH_SIZE: u64 = 200;
    let setting = |name| env::var(name).ok().filter(|text| !text.is_empty());
    let number = |name| setting(name).map(|text| text.parse::<u64>().expect(name));
    let first = number("SEED").unwrap_or(SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs());
    let batches = first..first + number("PROGRAMS").unwrap_or(20_000).div_ceil(BATCH_SIZE);
    let chosen: Option<&str> = setting("LEVEL").map(|level| &*level.leak());
    let check = |seed, batch: &Batch| match (chosen, seed % 25) {
        (Some(level), _) => batch.check(&[level]),
        (None, 24) => batch
            .check(&[PLAIN, OPTIMISED])
            .and_then(|()| batch.part(0..20).check(&[RELEASED])),
        (None, _) => batch.check(&[PLAIN, OPTIMISED]),
    };
    with_deep_stack(|| Campaign::default().run(batches, BATCH_SIZE as usize, check));
}

fn with_deep_stack(test: impl FnOnce() + Send) {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(256 << 20);
        builder.spawn_scoped(scope, test).unwrap();
    });
}

#[derive(Default)]
struct Campaign {
    /// How many generated programs were tested or dropped, by reason.
    fates: BTreeMap<(bool, &'static str), usize>,
    /// How many tested programs did each thing.
    events: BTreeMap<Event, usize>,
    agreed: usize,
    faults: usize,
}

impl Campaign {
    fn run(
        mut self,
        seeds: Range<u64>,
        size: usize,
        check: impl Fn(u64, &Batch) -> Result<(), Box<Fault>>,
    ) {
        for seed in seeds {
            let batch = self.batch(seed, size);
            match check(seed, &batch) {
                Ok(()) => self.agreed += batch.programs.len(),
                Err(fault) => {
                    self.faults += 1;
                    report(seed, *fault);
                }
            }
            println!(
                "seed {seed}: {} programs agree, {} faults",
                self.agreed, self.faults
            );
        }
        for (&(kept, fate), count) in &self.fates {
            println!(
                "{count:7} {}: {fate}",
                if kept { "tested" } else { "dropped" }
            );
        }
        println!("among those tested: {:?}", self.events);
        assert_eq!(self.faults, 0, "the compiler and the evaluator disagree");
    }

    fn batch(&mut self, seed: u64, size: usize) -> Batch {
        let mixture = MIXTURES[(seed % MIXTURES.len() as u64) as usize];
        let features = Features {
            choices: mixture.contains('c'),
            variables: mixture.contains('v'),
            sets: mixture.contains('s'),
            knots: mixture.contains('k'),
        };
        let recipe = Recipe {
            features,
            through_icurry: seed % 2 == 1,
        };
        let mut random = fastrand::Rng::with_seed(seed);
        let mut batch = Batch::new(Vec::new(), recipe, |_| true);
        while batch.programs.len() < size {
            let missing = size - batch.programs.len();
            let candidates = (0..missing).map(|_| generate(random.u64(..), features));
            let more = Batch::new(candidates.collect(), recipe, |verdict| {
                self.keeps(verdict, features, random.u32(..100))
            });
            batch.programs.extend(more.programs);
            batch.values.extend(more.values);
        }
        batch
    }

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
        Event::Choice | Event::BigInteger => 5,
        Event::Narrowing | Event::Unification | Event::Set
            if features.variables && features.sets =>
        {
            10
        }
        Event::Narrowing | Event::Unification | Event::Set | Event::FunctionalPattern => 30,
        _ => 70,
    };
    let base = if features.is_nondeterministic() || features.sets {
        5
    } else {
        100
    };
    let interest = base + verdict.events.iter().map(worth).sum::<u32>();
    if verdict.values.is_empty() {
        interest / 5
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
