//! What `:set` changes.

use std::ffi::OsString;

use sprite_source::Diagnostic;
use sprite_toolchain::Level;

use crate::abi;
use crate::options::Options;
use crate::terminal::Terminal;

pub const OPTIONS: [(&str, &str); 19] = [
    ("fair", "search fairly: every value is found in the end"),
    ("dfs", "search depth first, in the order of PAKCS"),
    ("bfs", "search breadth first"),
    (
        "jobs N",
        "search with N processes; auto is one for each core",
    ),
    (
        "shard I/N",
        "do only that part of a search; -shard does all",
    ),
    (
        "+first",
        "stop after the first value; -first prints them all",
    ),
    ("+interactive", "ask before each further value"),
    ("+show", "print values by their Show instances"),
    (
        "+trace",
        "show the calls that led to a failure, an error or a suspension",
    ),
    ("+profile", "show what each function costs"),
    (
        "+time",
        "show how long each evaluation takes; -time does not",
    ),
    ("+stats", "show the runtime's statistics; -stats does not"),
    (
        "+optimise",
        "build slower, to run faster; -optimise does not",
    ),
    (
        "+warn",
        "show the warnings of the front end; -warn does not",
    ),
    ("+echo", "print each line of a script after its prompt"),
    ("v0", "say nothing but results and errors; v1 says more"),
    (
        "parser OPT...",
        "give the front end -Wall, -Wnone or -DNAME=NUMBER",
    ),
    ("path DIR:DIR", "also look for modules in these folders"),
    ("args WORD...", "give the program these arguments"),
];

pub struct Settings {
    /// `None` leaves it to the runtime and `SPRITE_RTS`.
    search: Option<String>,
    jobs: Option<String>,
    shard: Option<String>,
    first: bool,
    stats: bool,
    pub time: bool,
    pub interactive: bool,
    pub show: bool,
    pub echo: bool,
    pub level: Level,
    arguments: Vec<OsString>,
}

/// The words of a line, as a shell takes them.
pub fn split(text: &str) -> Result<Vec<String>, Diagnostic> {
    shlex::split(text).ok_or_else(|| Diagnostic::error("a quote is not closed"))
}

fn set_parser_option(option: &str, options: &mut Options) -> Result<(), Diagnostic> {
    match (option, option.strip_prefix("-D")) {
        ("-Wall" | "-Wnone", _) => options.warnings = option == "-Wall",
        (_, Some(definition)) => options.define.push(definition.into()),
        _ => {
            let error = Diagnostic::error(format!("cannot give the front end `{option}`"));
            return Err(error.with_note("put it in the module: {-# OPTIONS_FRONTEND ... #-}"));
        }
    }
    Ok(())
}

fn is_jobs(text: &str) -> bool {
    text == "auto" || number(text).is_some_and(|jobs| jobs <= abi::SP_MOST_JOBS)
}

fn is_shard(text: &str) -> bool {
    let (shard, shards) = text.split_once('/').unwrap_or_default();
    number(shard)
        .zip(number(shards))
        .is_some_and(|(shard, shards)| shard <= shards)
}

/// A positive one, as the runtime reads it.
fn number(text: &str) -> Option<u32> {
    text.parse()
        .ok()
        .filter(|&it| it > 0 && !text.starts_with('+'))
}

fn value_of(
    option: &str,
    wanted: &str,
    word: Option<String>,
    is_good: fn(&str) -> bool,
) -> Result<String, Diagnostic> {
    word.filter(|it| is_good(it))
        .ok_or_else(|| Diagnostic::error(format!("`{option}` needs {wanted}")))
}

impl Settings {
    pub fn new(level: Level, arguments: &[OsString]) -> Settings {
        let arguments = arguments.into();
        Settings {
            search: None,
            jobs: None,
            shard: None,
            first: false,
            stats: false,
            time: false,
            interactive: false,
            show: false,
            echo: false,
            level,
            arguments,
        }
    }

    pub fn set(
        &mut self,
        text: &str,
        options: &mut Options,
        terminal: &Terminal,
    ) -> Result<(), Diagnostic> {
        let mut words = split(text)?.into_iter();
        while let Some(word) = words.next() {
            let on = !word.starts_with('-');
            match word.trim_start_matches(['+', '-']) {
                "search" if words.len() > 0 => {}
                order @ ("fair" | "dfs" | "bfs") if on => self.search = Some(order.into()),
                "jobs" => {
                    let wanted = format!("auto, or a number from 1 to {}", abi::SP_MOST_JOBS);
                    self.jobs = Some(value_of("jobs", &wanted, words.next(), is_jobs)?);
                }
                "shard" if on => {
                    let wanted = "I/N with I from 1 to N";
                    self.shard = Some(value_of("shard", wanted, words.next(), is_shard)?);
                }
                "shard" => self.shard = None,
                "first" => self.first = on,
                "interactive" => self.interactive = on,
                "show" => self.show = on,
                "echo" => self.echo = on,
                "verbose" => terminal.set_quiet(false),
                // Scripts for PAKCS ask for what always holds here: whole values, and declared variables.
                "free" if !on => {}
                "printdepth" => {
                    value_of("printdepth", "a number", words.next(), |it| {
                        it.parse::<u32>().is_ok()
                    })?;
                }
                // A build has one observer.
                "trace" => (options.trace, options.profile) = (on, options.profile && !on),
                "profile" => (options.profile, options.trace) = (on, options.trace && !on),
                "time" => self.time = on,
                "stats" => self.stats = on,
                "warn" => options.warnings = on,
                "optimise" | "optimize" => self.level = if on { Level::O3 } else { Level::O0 },
                level @ ("v0" | "v1" | "v2" | "v3" | "v4") => terminal.set_quiet(level == "v0"),
                "parser" => words
                    .by_ref()
                    .try_for_each(|it| set_parser_option(&it, options))?,
                "path" => {
                    let folders = words.next();
                    options.include = folders.iter().flat_map(std::env::split_paths).collect();
                }
                "args" => self.arguments = words.by_ref().map(Into::into).collect(),
                _ => {
                    let error = Diagnostic::error(format!("there is no option `{word}`"));
                    return Err(error.with_note("`:set` lists the options"));
                }
            }
        }
        Ok(())
    }

    pub fn describe(&self, options: &Options) -> String {
        let mut text = OPTIONS
            .map(|(name, help)| format!("{name:<14}{help}\n"))
            .concat();
        text += &format!("\nNow: {}", self.search.as_deref().unwrap_or("fair"));
        for (name, on) in [
            ("first", self.first),
            ("interactive", self.interactive),
            ("show", self.show),
            ("trace", options.trace),
            ("profile", options.profile),
            ("echo", self.echo),
            ("time", self.time),
            ("stats", self.stats),
            ("optimise", self.level != Level::O0),
            ("warn", options.warnings),
        ] {
            text += &format!(" {}{name}", if on { '+' } else { '-' });
        }
        let path = std::env::join_paths(&options.include).unwrap_or_default();
        let [jobs, shard] =
            [&self.jobs, &self.shard].map(|it| it.clone().unwrap_or_default().into());
        let arguments = self.arguments.join(" ".as_ref());
        for (name, value) in [
            ("jobs", jobs),
            ("shard", shard),
            ("path", path),
            ("args", arguments),
        ] {
            if !value.is_empty() {
                text += &format!(" {name} {}", value.display());
            }
        }
        text + "\n"
    }

    /// The command line of an evaluation, with `own` arguments in place of those that were set.
    pub fn program_arguments(&self, own: Option<Vec<OsString>>) -> Vec<OsString> {
        let mut words = vec!["+RTS"];
        words.extend(self.search.iter().flat_map(|order| ["--search", order]));
        words.extend(self.jobs.iter().flat_map(|jobs| ["--jobs", jobs]));
        words.extend(self.shard.iter().flat_map(|shard| ["--shard", shard]));
        words.extend(self.first.then_some(["--first", "1"]).iter().flatten());
        words.extend(self.stats.then_some("--stats"));
        words.extend(self.interactive.then_some("--interactive"));
        words.push("-RTS");
        words
            .into_iter()
            .map(Into::into)
            .chain(own.unwrap_or_else(|| self.arguments.clone()))
            .collect()
    }
}
