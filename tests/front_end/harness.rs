//! Checks modules in this process.

use std::path::Path;

use sprite_check::options::Options;
use sprite_project::curry::{CheckedModule, CurryModule};
use sprite_source::{Diagnostic, Source};

/// It may import the library, and `others`.
pub fn check_beside(
    name: &str,
    text: &str,
    others: &[CheckedModule],
) -> Result<CheckedModule, Diagnostic> {
    check_file(&format!("{name}.curry"), text, others)
}

pub fn check_file(
    path: &str,
    text: &str,
    others: &[CheckedModule],
) -> Result<CheckedModule, Diagnostic> {
    let source = Source::new(path, text.to_owned());
    let module = CurryModule::of_file(Path::new(path), source, &Default::default())?;
    sprite_cc::embedded::sources().check(&module, others, &Options::default())
}

/// The module `M`. Modules that it imports may stand before it, each ended by a line `===`.
pub fn check(text: &str) -> Result<CheckedModule, Diagnostic> {
    let mut texts = Vec::from_iter(text.split("\n===\n"));
    let (last, mut others) = (texts.pop().unwrap(), Vec::new());
    for text in texts {
        let name = text.split("module ").nth(1).unwrap();
        let name = name.split(' ').next().unwrap();
        others.push(check_beside(name, text, &others).unwrap_or_else(|error| panic!("{error}")));
    }
    check_beside("M", last, &others)
}

/// Cases are divided by blank lines. Each is shown above what `outcome` makes of it.
pub fn each_case(cases: &str, outcome: impl Fn(&str) -> String) -> String {
    let shown = |text: &str| format!("{text}\n----\n{}\n", outcome(text).trim_end());
    Vec::from_iter(cases.trim().split("\n\n").map(shown)).join("\n\n")
}

pub fn refusals(cases: &str) -> String {
    each_case(cases, |text| match check(text) {
        Ok(_) => panic!("this is accepted:\n{text}"),
        Err(error) => error.render(false),
    })
}

#[track_caller]
pub fn assert_accepted(cases: &str) {
    for text in cases.trim().split("\n\n") {
        if let Err(error) = check(text).and_then(|it| it.input()) {
            panic!("{text}\n{}", error.render(false));
        }
    }
}

/// A test for each group of cases that must be refused.
macro_rules! refused {
    ($($name:ident: $cases:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!($crate::harness::refusals($cases));
            });
        }
    )*};
}
pub(crate) use refused;
