//! The commands of the interactive loop.

use sprite_source::Diagnostic;
use sprite_syntax::{Keyword, Kind, tokens};

use super::definitions::is_definition;
use crate::options::is_command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Load,
    Reload,
    Add,
    Import,
    Let,
    Eval,
    Main,
    Type,
    Info,
    Source,
    Show,
    Browse,
    Modules,
    Set,
    Save,
    Edit,
    Cd,
    Shell,
    Help,
    Quit,
}

/// Each with its name, argument and help. An abbreviation means the first that it fits.
pub const COMMANDS: [(Command, &str, &str, &str); 20] = [
    (
        Command::Load,
        "load",
        "MODULE",
        "load a module, by its name or its file",
    ),
    (
        Command::Reload,
        "reload",
        "",
        "read the loaded module again",
    ),
    (
        Command::Add,
        "add",
        "MODULE...",
        "bring the exports of more modules into scope",
    ),
    (
        Command::Eval,
        "eval",
        "EXPR",
        "print the values of an expression; EXPR alone does too",
    ),
    (
        Command::Main,
        "main",
        "[WORD...]",
        "evaluate main, with these arguments",
    ),
    (
        Command::Type,
        "type",
        "EXPR",
        "print the type of an expression",
    ),
    (
        Command::Set,
        "set",
        "[OPTION...]",
        "change the settings, or show them and the options",
    ),
    (
        Command::Save,
        "save",
        "[EXPR]",
        "build an executable for an expression, or for main",
    ),
    (
        Command::Info,
        "info",
        "NAME",
        "show the comment and the type of a name, or a module's comment",
    ),
    (Command::Source, "source", "NAME", "show its definition"),
    (
        Command::Show,
        "show",
        "[MODULE]",
        "print a module's source, or the loaded one's and what was declared here",
    ),
    (
        Command::Browse,
        "browse",
        "[MODULE]",
        "list what a module exports",
    ),
    (Command::Browse, "interface", "[MODULE]", "the same"),
    (
        Command::Modules,
        "modules",
        "",
        "list the modules that are loaded or imported",
    ),
    (
        Command::Edit,
        "edit",
        "",
        "open the loaded module in EDITOR, then reload it",
    ),
    (Command::Cd, "cd", "DIR", "change the current folder"),
    (Command::Load, "compile", "MODULE", "the same as :load"),
    (Command::Shell, "!", "COMMAND", "run a shell command"),
    (Command::Help, "help", "", "show this list"),
    (Command::Quit, "quit", "", "leave; so does Ctrl-D"),
];

/// A line's command and its argument.
pub fn parse(line: &str) -> Result<(Command, &str), Diagnostic> {
    let Some(rest) = line.trim().strip_prefix(':') else {
        let line = line.trim();
        return Ok(match tokens(line).next() {
            Some(first) if first.kind == Kind::Keyword(Keyword::Import) => {
                (Command::Import, line[first.span.range().end..].trim())
            }
            Some(first) if is_definition(line) => (Command::Let, &line[first.span.range().start..]),
            _ => (Command::Eval, line),
        });
    };
    let length = match rest.starts_with(['!', '?']) {
        true => 1,
        false => rest
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len()),
    };
    let (word, argument) = rest.split_at(length);
    let word = if word == "?" {
        "help".into()
    } else {
        word.to_lowercase()
    };
    match COMMANDS
        .iter()
        .find(|(_, name, ..)| !word.is_empty() && name.starts_with(&word))
    {
        Some((command, ..)) => Ok((*command, argument.trim())),
        None if rest.starts_with(['{', '}']) => {
            let message = "`:{` and `:}` go around several lines, each on a line of its own";
            Err(Diagnostic::error(message))
        }
        None => Err(Diagnostic::error(format!("there is no command `:{word}`"))
            .with_note("`:help` lists the commands")),
    }
}

/// The commands among the words of a command line. A path or an argument that the shell has made one
/// word stays one.
pub fn lines(words: &[String]) -> Vec<String> {
    let line = |words: &[String]| {
        let takes_words = matches!(parse(&words[0]), Ok((Command::Set | Command::Main, _)));
        let quote = |word: &String| shlex::try_quote(word).map_or(word.clone(), Into::into);
        let spell = |word: &String| {
            if takes_words {
                quote(word)
            } else {
                word.clone()
            }
        };
        let all = [words[0].clone()]
            .into_iter()
            .chain(words[1..].iter().map(spell));
        Vec::from_iter(all).join(" ")
    };
    words
        .chunk_by(|_, next| !is_command(next))
        .map(line)
        .collect()
}

pub fn help() -> String {
    let line = |(_, name, argument, help): &(_, &str, &str, &str)| {
        format!("{:<21}{help}\n", format!(":{name} {argument}"))
    };
    COMMANDS.iter().map(line).collect::<String>()
        + "DECLARATION          define a function, a type, a class or an instance\n\
           :{  ...  :}          enter the lines between together, as in a file\n\
           let NAME = EXPR      define a name that has one value within an expression\n\
           import MODULE        as :add, and it may be qualified or list names\n\
           \nRules that are typed one right after the other make one function. Definitions\n\
           last until the next :load or :reload. An empty line ends an unfinished entry.\n\
           A command may be cut short, as in `:l Queens`. Ctrl-C ends an evaluation.\n\
           To see bindings, declare the variables: xs ++ ys =:= [1,2] where xs, ys free\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abbreviations() {
        for (line, command, argument) in [
            (":l M", Command::Load, "M"),
            (" :r", Command::Reload, ""),
            (":s +time", Command::Set, "+time"),
            (":sa", Command::Save, ""),
            (":e 1", Command::Eval, "1"),
            (":t(+)", Command::Type, "(+)"),
            (":!ls -l", Command::Shell, "ls -l"),
            (":?", Command::Help, ""),
            (":m a", Command::Main, "a"),
            (":sh", Command::Show, ""),
            (":c d", Command::Cd, "d"),
            (":compile M", Command::Load, "M"),
            (":so f", Command::Source, "f"),
            ("import Data.List (nub)", Command::Import, "Data.List (nub)"),
            ("let x = 1", Command::Let, "let x = 1"),
            ("let x = 1 in x", Command::Eval, "let x = 1 in x"),
            ("x:xs", Command::Eval, "x:xs"),
        ] {
            assert_eq!(parse(line), Ok((command, argument)));
        }
        assert!(parse(":").is_err() && parse(":loads").is_err());
    }
}
