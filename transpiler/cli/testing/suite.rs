//! The `options` of a package's test suite, which are those of CurryCheck.

use std::ffi::OsString;

use sprite_formats::builtins::Builtin;
use sprite_source::Diagnostic;

/// Which claims of a module are tested, and at which type.
pub struct Selection {
    /// For a type variable that need not be a number.
    pub default_type: Builtin,
    /// Whether `f'spec` and `f'post` are.
    pub contracts: bool,
    pub determinism: bool,
    /// Whether a `PropIO` is, and a module that may use unsafe IO.
    pub effects: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Selection {
            // Three values find more faults than two.
            default_type: Builtin::Ordering,
            contracts: true,
            determinism: true,
            effects: true,
        }
    }
}

#[derive(Default)]
pub struct SuiteOptions {
    pub selection: Selection,
    /// For the test program.
    pub arguments: Vec<OsString>,
}

/// The options that change a verdict and take a value, with their short forms.
const WITH_VALUE: [(&str, &str); 4] = [
    ("--maxtests", "-m"),
    ("--maxfails", "-f"),
    ("--deftype", "-d"),
    ("--equivalence", "-e"),
];

impl SuiteOptions {
    /// From words such as `-m40 -e ground --deftype=Int`. Those that change no verdict are passed over.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut options = SuiteOptions::default();
        let mut words = text.split([' ', '\t', '=']).filter(|it| !it.is_empty());
        while let Some(word) = words.next() {
            let attached = |&(long, short): &(&'static str, &str)| match word == long {
                true => Some((long, "")),
                false => Some((long, word.strip_prefix(short)?)),
            };
            match WITH_VALUE.iter().find_map(attached) {
                Some((option, "")) => options.set(option, words.next().unwrap_or_default())?,
                Some((option, value)) => options.set(option, value)?,
                None => options.set(word, "")?,
            }
        }
        Ok(options)
    }

    fn set(&mut self, option: &str, value: &str) -> Result<(), Diagnostic> {
        let mut pass = |words: &[&str]| self.arguments.extend(words.iter().map(Into::into));
        match option {
            "--maxtests" => pass(&["--tests", value]),
            "--maxfails" => pass(&["--discards", value]),
            "--equivalence" if value.starts_with(['g', 'G']) => pass(&["--ground"]),
            "--deftype" => self.selection.default_type = default_type(value)?,
            "--nospec" => self.selection.contracts = false,
            "--nodet" => self.selection.determinism = false,
            "--noiotest" => self.selection.effects = false,
            _ => {}
        }
        Ok(())
    }
}

fn default_type(name: &str) -> Result<Builtin, Diagnostic> {
    let types = [
        Builtin::Bool,
        Builtin::Int,
        Builtin::Char,
        Builtin::Ordering,
    ];
    let found = types.into_iter().find(|it| it.unqualified() == name);
    found.ok_or_else(|| {
        Diagnostic::error(format!("a test suite's `--deftype` cannot be `{name}`"))
            .with_note("it takes Bool, Int, Char or Ordering")
    })
}
