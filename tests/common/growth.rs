//! How a program's work grows with its input, by the counts of `--stats`. No test here reads a clock.

use std::time::Duration;

use super::{Folder, run_within, words};

/// A guard against a search that never ends.
const PATIENCE: Duration = Duration::from_secs(120);

/// What a run printed, and what it cost.
#[derive(Debug)]
pub struct Counts {
    pub output: String,
    pub steps: u64,
    pub allocation: u64,
    pub peak_heap: u64,
    pub longest_queue: u64,
}

/// A program that takes the name of a case and a size as its arguments, so that one build serves
/// many tests.
pub struct Cases(Folder);

impl Cases {
    pub fn build(source: &str, flags: &str) -> Self {
        let folder = Folder::with(&[("Cases.curry", source)]);
        let arguments = format!("Cases.curry -o cases {flags}");
        folder.sprite(&arguments).output();
        Self(folder)
    }

    /// Runs a case with these runtime options. It must succeed.
    #[track_caller]
    pub fn run(&self, case: &str, size: u64, options: &str) -> Counts {
        let arguments = format!("{case} {size} +RTS --stats --max-heap 2G {options}");
        let mut command = self.0.command(self.0.path("cases"));
        let outcome = run_within(command.args(words(&arguments)), "", PATIENCE);
        assert_eq!(outcome.status, Some(0), "{arguments}\n{outcome}");
        let count = |name: &str| {
            let rest = outcome.stderr.lines().find_map(|it| it.strip_prefix(name));
            let number = rest.and_then(|it| it.split_whitespace().next()?.parse().ok());
            number.unwrap_or_else(|| panic!("no count of {name} in\n{outcome}"))
        };
        Counts {
            steps: count("steps"),
            allocation: count("allocation"),
            peak_heap: count("peak heap"),
            longest_queue: count("longest queue"),
            output: outcome.stdout.trim_end().to_owned(),
        }
    }

    /// At ten times the size, a case may take at most `factor` times the steps and the allocation.
    /// `value` gives what it prints at a size.
    #[track_caller]
    pub fn assert_growth(
        &self,
        case: &str,
        size: u64,
        options: &str,
        factor: u64,
        value: impl Fn(u64) -> String,
    ) {
        let [small, large] = [size, 10 * size].map(|size| self.run(case, size, options));
        assert_eq!(
            [&small.output, &large.output],
            [&value(size), &value(10 * size)]
        );
        assert!(
            large.steps <= factor * small.steps && large.allocation <= factor * small.allocation,
            "{case} grew more than {factor} times from {size}:\n{small:?}\n{large:?}"
        );
    }

    /// The same with no options, and a factor that leaves room for a logarithm.
    #[track_caller]
    pub fn assert_linear(&self, case: &str, size: u64, value: impl Fn(u64) -> String) {
        self.assert_growth(case, size, "", 15, value);
    }
}
