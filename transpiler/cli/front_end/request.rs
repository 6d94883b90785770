//! The command line of Curry's front end, as its tools write it.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use sprite_check::options::Options;
use sprite_export::{FlatCurry, Forms};
use sprite_project::installation::{OLDER_ABSTRACT_CURRY, OLDER_FLATCURRY};
use sprite_source::Diagnostic;
use sprite_syntax::conditionals::Macros;

use crate::options::{escape, unescape};

pub const HELP: &str = "\
Usage: sprite-frontend [OPTION]... MODULE...
   or: sprite-cc --front-end [OPTION]... MODULE...

Write what Curry's tools read of each module, and of all that it imports. A
module is given by its name or by its file. Each gets its interface (.icurry).

Outputs:
  --flat                FlatCurry (.fcy and .fint); the default
  --acy                 AbstractCurry (.acy)
  --uacy                AbstractCurry with only the types that are written (.uacy)
  --no-intf             leave out the .fint
  --flatcurry=4         FlatCurry for the package flatcurry up to version 4
  --abstract-curry=3    AbstractCurry for version 3 of the package abstract-curry
  -o, --outdir=DIR      write to DIR in each module's source folder; .curry by default
  --no-outdir           write beside the sources
  -f, --force           write a module's files even if they are up to date
  -O no-add-failed-case, -O no-remove-unused-imports
                        leave cases incomplete, or imports as they are

Inputs:
  -i, --import-dir=DIRS, -P, --lib-dir=DIRS
                        search these folders, after the current one
  -X EXTENSION, -c MODE, -W WARNING, --no-warn, --no-overlap-warn
                        as in the pragma OPTIONS_FRONTEND
  --cpp, -D NAME=NUMBER conditional compilation

  -q, --no-verb         do not name each module
  -h, --help, -V, --version, --numeric-version

An external front end gets the whole command if that asks for more, such as
--typed-flat, --html, --ast or a dump. It is CURRY_FRONTEND, or one on PATH.
";

/// The options that take a value, by their letter and their name.
const WITH_VALUE: [(&str, &str); 13] = [
    ("-i", "--import-dir"),
    ("-P", "--lib-dir"),
    ("-o", "--outdir"),
    ("-v", "--verbosity"),
    ("-c", "--case-mode"),
    ("-X", ""),
    ("-W", ""),
    ("-D", ""),
    ("-O", ""),
    ("-d", ""),
    ("", "--htmldir"),
    ("", "--pgmF"),
    ("", "--optF"),
];

/// Only an external front end obeys these.
const FOREIGN: [&str; 10] = [
    "--tokens",
    "--comments",
    "--parse-only",
    "--typed-flat",
    "--type-annotated-flat",
    "--html",
    "--ast",
    "--short-ast",
    "--origin-pragmas",
    "-F",
];

pub enum Question {
    Help,
    Version,
    NumericVersion,
}

#[derive(Default)]
pub struct Request {
    pub question: Option<Question>,
    /// Each is a module's name or its file.
    pub modules: Vec<OsString>,
    pub folders: Vec<PathBuf>,
    pub output_folder: PathBuf,
    pub wants_flat: bool,
    pub wants_typed_abstract: bool,
    pub wants_untyped_abstract: bool,
    pub omits_flat_interface: bool,
    pub forms: Forms,
    pub options: Options,
    pub macros: Macros,
    pub is_forced: bool,
    pub is_quiet: bool,
    completes_cases: Option<bool>,
    keeps_unused_imports: Option<bool>,
    /// The first option that only an external front end obeys.
    pub foreign: Option<String>,
}

pub fn misuse(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message.into()).with_note("`sprite-cc --front-end --help` lists the options")
}

/// An option as its letter, or as its name if it has none, and the value that is part of the word.
fn with_value(word: &str) -> Option<(&'static str, Option<&str>)> {
    WITH_VALUE.into_iter().find_map(|(letter, name)| {
        let short = word.strip_prefix(letter).filter(|_| !letter.is_empty());
        let long = word.strip_prefix(name).filter(|_| !name.is_empty());
        let value = match (short, long) {
            (Some(""), _) | (_, Some("")) => None,
            (Some(value), _) => Some(value),
            (_, tail) => Some(tail?.strip_prefix('=')?),
        };
        Some((if letter.is_empty() { name } else { letter }, value))
    })
}

impl Request {
    pub fn parse(arguments: &[OsString]) -> Result<Self, Diagnostic> {
        let mut request = Self {
            output_folder: ".curry".into(),
            ..Self::default()
        };
        let words = Vec::from_iter(arguments.iter().map(|it| escape(it)));
        let mut words = words.iter().map(String::as_str);
        while let Some(word) = words.next() {
            if word == "--" {
                request.modules.extend(words.by_ref().map(unescape));
            } else if !word.starts_with('-') {
                request.modules.push(unescape(word));
            } else if let Some((option, value)) = with_value(word) {
                let value = value.or_else(|| words.next());
                let value = value.ok_or_else(|| misuse(format!("`{word}` needs a value")))?;
                if !request.set(option, value) {
                    return Err(misuse(format!("`{value}` is no value for `{option}`")));
                }
            } else if !request.switch(word) {
                return Err(misuse(format!("there is no option `{word}`")));
            }
        }
        request.wants_flat |= !request.wants_typed_abstract && !request.wants_untyped_abstract;
        Ok(request)
    }

    pub fn flatcurry(&self) -> FlatCurry {
        let mut style = FlatCurry::new(self.forms);
        style.completes_cases = self.completes_cases.unwrap_or(style.completes_cases);
        style.keeps_unused_imports = self
            .keeps_unused_imports
            .unwrap_or(style.keeps_unused_imports);
        style
    }

    /// Returns whether there is such an option.
    fn switch(&mut self, option: &str) -> bool {
        match option {
            "-h" | "-?" | "--help" => self.question = Some(Question::Help),
            "-V" | "--version" => self.question = Some(Question::Version),
            "--numeric-version" => self.question = Some(Question::NumericVersion),
            "--flat" => self.wants_flat = true,
            "--acy" => self.wants_typed_abstract = true,
            "--uacy" => self.wants_untyped_abstract = true,
            "--no-intf" => self.omits_flat_interface = true,
            OLDER_FLATCURRY => self.forms.has_untyped_variables = true,
            OLDER_ABSTRACT_CURRY => self.forms.has_unary_classes = true,
            "--no-outdir" | "--no-subdir" => self.output_folder = PathBuf::new(),
            "-f" | "--force" => self.is_forced = true,
            "-q" | "--no-verb" => self.is_quiet = true,
            "--cpp" => self.macros.apply_everywhere(),
            _ if FOREIGN.contains(&option) => _ = self.foreign.get_or_insert(option.into()),
            _ => return self.options.take(option, &mut [].into_iter()),
        }
        true
    }

    /// Returns whether the option can have that value.
    fn set(&mut self, option: &str, value: &str) -> bool {
        match (option, value) {
            ("-i" | "-P", _) => self.folders.extend(env::split_paths(&unescape(value))),
            ("-o", _) => self.output_folder = unescape(value).into(),
            ("-v", "0" | "1") => self.is_quiet = value == "0",
            ("-D", _) => self.macros.define(value),
            ("-X", "CPP") => self.macros.apply_everywhere(),
            ("-O", "add-failed-case") => self.completes_cases = Some(true),
            ("-O", "no-add-failed-case") => self.completes_cases = Some(false),
            ("-O", "remove-unused-imports") => self.keeps_unused_imports = Some(false),
            ("-O", "no-remove-unused-imports") => self.keeps_unused_imports = Some(true),
            ("-O", "no-desugar-newtypes" | "inline-dictionaries") | ("-d", "dump-none") => {}
            ("-O", "desugar-newtypes" | "no-inline-dictionaries") | ("-d", _) => {
                self.foreign.get_or_insert(format!("{option}{value}"));
            }
            ("-O" | "-v", _) => return false,
            // They say how to do what only `--html` or `-F` asks for.
            ("--htmldir" | "--pgmF" | "--optF", _) => {}
            _ => return self.options.take(option, &mut [value].into_iter()),
        }
        true
    }
}
