//! Where the lines of the interactive loop come from: a line editor, or a script.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use sprite_host::{files, platform};
use sprite_syntax::is_in_identifier;

use super::command::{self, COMMANDS, Command};
use super::settings::OPTIONS;

const HISTORY_LINES: usize = 1000;

pub enum Lines {
    Terminal {
        editor: Box<Editor<Completion, FileHistory>>,
        history: PathBuf,
    },
    /// A terminal, without the editor.
    Plain,
    Script,
}

/// Why there is no line.
pub enum Stop {
    /// By Ctrl-C.
    Interrupted,
    End,
}

impl Lines {
    pub fn open(history: PathBuf, edits: bool) -> Lines {
        if !edits && io::stdin().is_terminal() {
            return Lines::Plain;
        }
        let editor = || -> rustyline::Result<_> {
            let config = Config::builder().max_history_size(HISTORY_LINES)?;
            let config = config
                .auto_add_history(true)
                .completion_type(CompletionType::List);
            let mut editor = Box::new(Editor::with_config(config.build())?);
            editor.set_helper(Some(Completion::default()));
            let _ = editor.load_history(&history);
            Ok(editor)
        };
        match io::stdin().is_terminal().then(editor) {
            Some(Ok(editor)) => Lines::Terminal { editor, history },
            _ => Lines::Script,
        }
    }

    pub fn is_terminal(&self) -> bool {
        !matches!(self, Lines::Script)
    }

    pub fn offer(&mut self, names: BTreeSet<String>, modules: BTreeSet<String>) {
        if let Lines::Terminal { editor, .. } = self {
            editor.set_helper(Some(Completion { names, modules }));
        }
    }

    /// What is pasted into the editor comes at once, and may be several lines.
    pub fn next(&mut self, prompt: &str) -> Result<String, Stop> {
        let Lines::Terminal { editor, history } = self else {
            if self.is_terminal() {
                let _ = files::print(prompt);
            }
            return read_line().ok_or(Stop::End);
        };
        // The editor clears its line, which may hold output with no line end. A full row of blanks
        // wraps to the next line only if it starts after such output.
        if let Some((columns, _)) = editor.dimensions() {
            let _ = files::print(" ".repeat(columns.into()) + "\r");
        }
        match editor.readline(prompt) {
            Ok(line) => {
                let _ = editor.append_history(history);
                Ok(line)
            }
            Err(ReadlineError::Interrupted) => Err(Stop::Interrupted),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(String::new())
            }
            Err(_) => Err(Stop::End),
        }
    }
}

/// Reads nothing ahead, since the next line may be an answer to an evaluation.
fn read_line() -> Option<String> {
    let input = platform::standard_input().ok()?;
    let mut bytes = Vec::new();
    let mut input = BufReader::with_capacity(1, input);
    let length = input.read_until(b'\n', &mut bytes).ok()?;
    (length > 0).then(|| sprite_source::decode(&bytes))
}

#[derive(Default)]
pub struct Completion {
    names: BTreeSet<String>,
    modules: BTreeSet<String>,
}

impl Completion {
    /// Where the last word of a line starts, and what it could become.
    fn words(&self, line: &str) -> (usize, Vec<String>) {
        let in_word = |c: char| !c.is_whitespace();
        let (in_word, known): (fn(char) -> bool, Vec<String>) = match command::parse(line) {
            _ if line.starts_with(':') && !line.contains(' ') => (
                in_word,
                COMMANDS
                    .iter()
                    .map(|(_, name, ..)| format!(":{name}"))
                    .collect(),
            ),
            Ok((
                Command::Load | Command::Add | Command::Import | Command::Browse | Command::Show,
                _,
            )) => (in_word, self.modules.iter().cloned().collect()),
            Ok((Command::Set, _)) => {
                let names = OPTIONS
                    .iter()
                    .filter_map(|(option, _)| option.split(' ').next());
                (
                    in_word,
                    names
                        .flat_map(|name| BTreeSet::from([name.into(), name.replace('+', "-")]))
                        .collect(),
                )
            }
            _ => (is_in_identifier, self.names.iter().cloned().collect()),
        };
        let start = line.trim_end_matches(in_word).len();
        (
            start,
            known
                .into_iter()
                .filter(|word| word.starts_with(&line[start..]))
                .collect(),
        )
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let own_line = line[..cursor].rsplit('\n').next().unwrap_or_default();
        // A tab at the margin indents, also in text that is pasted as if it were typed.
        let (start, words) = match own_line.trim() {
            "" => (cursor, vec!["\t".into()]),
            _ => self.words(&line[..cursor]),
        };
        let wants_path = match command::parse(&line[..start]) {
            Ok((Command::Cd | Command::Shell, _)) => true,
            Ok((Command::Load, _)) => words.is_empty(),
            _ => false,
        };
        if wants_path {
            return FilenameCompleter::new().complete_path(line, cursor);
        }
        let pair = |word: String| Pair {
            display: word.clone(),
            replacement: word,
        };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl rustyline::Helper for Completion {}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_completed_depends_on_the_command() {
        let completion = Completion {
            names: ["foldl", "foldr", "Left"].map(String::from).into(),
            modules: ["Data.List", "Lists"].map(String::from).into(),
        };
        for (line, start, words) in [
            (":s", 0, &[":set", ":save", ":source", ":show"][..]),
            (":a Data.L", 3, &["Data.List"]),
            (":l L", 3, &["Lists"]),
            (":set -f", 5, &["-first"]),
            (":t (fol", 4, &["foldl", "foldr"]),
            ("id.L", 3, &["Left"]),
        ] {
            let (found_start, found) = completion.words(line);
            assert_eq!(
                (found_start, found),
                (start, words.iter().map(|it| it.to_string()).collect())
            );
        }
    }
}
