//! Joins lines into commands, expressions and runs of declarations.
//!
//! A line goes on with the one above if it is indented further. Whether such a line will come is known
//! in a block. In a script it is found out by reading on, but only where that holds back no result, since
//! the writer may be waiting for one. On a terminal, a piece that could be complete is taken at once, and
//! is *resumed* if more of it follows.

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use sprite_source::Diagnostic;
use sprite_syntax::tree::Text;
use sprite_syntax::{Keyword, Kind, tokens, width};

use super::command;
use super::editor::{Lines, Stop};
use super::piece::{self, Piece, Role};

const BEGIN: &str = ":{";
const END: &str = ":}";

/// How lines arrive.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Typed,
    Script,
    /// Between `:{` and `:}`, or pasted at once.
    Block,
}

pub enum Input {
    /// A command, an expression, a `let` or an `import`.
    Line(String),
    /// One piece if it is typed, and otherwise all that follow one another.
    Declarations(Vec<Piece>, Manner),
}

/// What the reader must know of the session.
pub struct Situation<'a> {
    pub prompt: String,
    /// Whether an evaluation may want the next line for itself.
    pub shares_input: bool,
    /// The identifiers in scope.
    pub names: &'a BTreeSet<String>,
    /// The functions that have a signature and no rules yet.
    pub announced: Vec<Text>,
}

pub struct Reader {
    pub lines: Lines,
    /// Lines that have been read and not used.
    ahead: VecDeque<String>,
    /// The piece that ended the last run.
    held: Option<Piece>,
    is_in_block: bool,
    /// The text of the last piece.
    last: String,
}

impl Reader {
    pub fn new(lines: Lines) -> Reader {
        Reader {
            lines,
            ahead: VecDeque::new(),
            held: None,
            is_in_block: false,
            last: String::new(),
        }
    }

    /// Drops the rest of what was pasted.
    pub fn forget(&mut self) {
        *self = Reader::new(mem::replace(&mut self.lines, Lines::Script));
    }

    /// `None` at the end of the input.
    pub fn next(&mut self, situation: &Situation) -> Option<Result<Input, Diagnostic>> {
        loop {
            let first = self.held.take().or_else(|| self.piece(situation, &[]))?;
            match first.text.trim() {
                BEGIN => match self.read_block(situation) {
                    Ok(()) => self.is_in_block = true,
                    Err(Stop::Interrupted) => self.forget(),
                    Err(Stop::End) => {
                        self.forget();
                        let message = format!("the input ends before the `{END}` of a `{BEGIN}`");
                        return Some(Err(Diagnostic::error(message)));
                    }
                },
                END if self.is_in_block => self.is_in_block = false,
                text if !piece::is_declaration(text) => {
                    return Some(Ok(Input::Line(unindented(&first.text))));
                }
                _ => return Some(Ok(self.run_from(first, situation))),
            }
        }
    }

    fn manner(&self, situation: &Situation) -> Manner {
        match self.is_in_block {
            true => Manner::Block,
            false if self.lines.is_terminal() || situation.shares_input => Manner::Typed,
            false => Manner::Script,
        }
    }

    fn run_from(&mut self, first: Piece, situation: &Situation) -> Input {
        let (manner, mut run) = (self.manner(situation), vec![first]);
        while manner != Manner::Typed
            && let Some(next) = self.piece(situation, &run)
        {
            if !piece::is_declaration(&next.text) {
                self.held = Some(next);
                break;
            }
            run.push(next);
        }
        Input::Declarations(run, manner)
    }

    fn read_block(&mut self, situation: &Situation) -> Result<(), Stop> {
        let mut seen = 0;
        while !self.ahead.range(seen..).any(|it| it.trim() == END) {
            seen = self.ahead.len();
            let text = self.lines.next(&situation.further_prompt())?;
            self.ahead.extend(lines_of(&text));
        }
        Ok(())
    }

    /// Several lines that come at once are a block, unless they are the rest of a piece.
    fn line(&mut self, prompt: &str, starts_piece: bool) -> Result<String, Stop> {
        if self.ahead.is_empty() {
            self.ahead.extend(lines_of(&self.lines.next(prompt)?));
            let is_marked = self.ahead.iter().any(|it| it.trim() == BEGIN);
            if self.ahead.len() > 1 && starts_piece && !is_marked {
                self.ahead.push_front(BEGIN.into());
                self.ahead.push_back(END.into());
            }
        }
        Ok(self.ahead.pop_front().unwrap_or_default())
    }

    /// `run` has the declarations right before it, which have not been entered yet.
    fn piece(&mut self, situation: &Situation, run: &[Piece]) -> Option<Piece> {
        let manner = self.manner(situation);
        let (mut comment, mut is_apart) = (String::new(), false);
        loop {
            let line = match self.line(&situation.prompt, true) {
                Ok(line) => line,
                Err(Stop::Interrupted) => String::new(),
                Err(Stop::End) => return None,
            };
            is_apart |= manner == Manner::Typed && line.trim().is_empty();
            let is_resumed = manner != Manner::Block && resumes(&self.last, &line);
            let first = match is_resumed {
                true => joined(&self.last, &line, manner),
                false => line,
            };
            let Some(text) = self.completed(first, situation, run) else {
                continue;
            };
            if is_blank(&text) && !piece::ends_in_comment(&text) {
                if !(comment.is_empty() && text.trim().is_empty()) {
                    comment += &(text + "\n");
                }
                continue;
            }
            self.last = text.clone();
            let mut piece = Piece::new(text);
            (piece.comment, piece.is_apart, piece.is_resumed) = (comment, is_apart, is_resumed);
            return Some(piece);
        }
    }

    /// With the lines that go on with it. Ctrl-C leaves nothing.
    fn completed(
        &mut self,
        mut text: String,
        situation: &Situation,
        run: &[Piece],
    ) -> Option<String> {
        let manner = self.manner(situation);
        // Blank lines and comments, which belong to the text only if more of it follows.
        let mut gap = Vec::<String>::new();
        while !gap.is_empty() || situation.awaits_more(&text, manner, run) {
            let line = match self.line(&situation.further_prompt(), false) {
                Ok(line) => line,
                Err(Stop::Interrupted) => return None,
                Err(Stop::End) => break,
            };
            let is_marker = self.is_in_block && line.trim() == END;
            let comment = Vec::from_iter(gap.iter().map(|it| &**it)).join("\n");
            if !is_marker && piece::ends_in_comment(&text) {
                text += &format!("\n{line}");
            } else if manner == Manner::Typed && line.trim().is_empty() {
                break;
            } else if !is_marker && (is_blank(&line) || piece::ends_in_comment(&comment)) {
                gap.push(line);
            } else if goes_on(&text, &line, manner) {
                text.extend(gap.drain(..).map(|it| format!("\n{it}")));
                text = joined(&text, &line, manner);
            } else {
                gap.push(line);
                break;
            }
        }
        for line in gap.into_iter().rev() {
            self.ahead.push_front(line);
        }
        Some(text)
    }
}

impl Situation<'_> {
    fn further_prompt(&self) -> String {
        format!("{}| ", self.prompt.trim_end_matches(['>', ' ']))
    }

    /// Whether to read the next line before the text is used.
    fn awaits_more(&self, text: &str, manner: Manner, run: &[Piece]) -> bool {
        if text.trim_start().starts_with(':') {
            return false;
        }
        if is_blank(text) {
            return piece::ends_in_comment(text);
        }
        let last_line = text.rsplit('\n').next().unwrap_or_default();
        let is_plain = match manner {
            Manner::Block => true,
            Manner::Typed => indentation(last_line) > indentation(text),
            Manner::Script => {
                text.contains('\n')
                    || piece::is_declaration(text)
                    || is_silent(text)
                    || self.lacks_names(text, run)
            }
        };
        is_plain || piece::is_unfinished(text) || self.starts_announced_rule(text, run)
    }

    /// As `fac n` does after the signature of `fac`, if the guards have lines of their own.
    fn starts_announced_rule(&self, text: &str, run: &[Piece]) -> bool {
        let completed = Piece::new(format!("{text}\n{}= ()", " ".repeat(indentation(text) + 1)));
        completed.rule().is_some_and(|rule| {
            let is_signed = |it: &Piece| it.has(Role::Signature, rule.function);
            let is_variable = |it: &str| {
                it.starts_with(|first: char| first.is_lowercase() || first == '_')
                    && *it != **rule.function
                    && !self.names.contains(it)
            };
            run.last().is_some_and(is_signed)
                || self.announced.contains(rule.function) && piece::words(text).any(is_variable)
        })
    }

    /// Whether it can be no expression without a `where` or guards on further lines.
    fn lacks_names(&self, text: &str, run: &[Piece]) -> bool {
        let binds = |it| {
            matches!(
                it,
                Kind::Keyword(_) | Kind::Backslash | Kind::Bar | Kind::DoubleColon
            )
        };
        let is_unknown = |name: &str| {
            !self.names.contains(name) && !run.iter().any(|it| it.has(Role::Value, &name.into()))
        };
        let mut names = tokens(text).filter(|it| it.kind == Kind::Identifier(0));
        !tokens(text).any(|it| binds(it.kind)) && names.any(|it| is_unknown(&text[it.span.range()]))
    }
}

/// The last need not have its line end.
fn lines_of(text: &str) -> impl Iterator<Item = String> {
    let whole = text.strip_suffix('\n').unwrap_or(text);
    whole.split('\n').map(String::from)
}

/// It may have comments.
fn is_blank(text: &str) -> bool {
    tokens(text).next().is_none()
}

/// Of the first line.
fn indentation(text: &str) -> usize {
    width(&text[..text.len() - text.trim_start_matches([' ', '\t']).len()])
}

fn unindented(text: &str) -> String {
    let margin = &text[..text.len() - text.trim_start().len()];
    let lines = text
        .split('\n')
        .map(|it| it.strip_prefix(margin).unwrap_or(it));
    Vec::from_iter(lines).join("\n")
}

/// Whether it is an `import`, or a `let` without its `in`.
fn is_silent(text: &str) -> bool {
    use command::Command::{Import, Let};
    matches!(command::parse(text), Ok((Import | Let, _)))
}

/// `: rest` may be the middle of a list.
fn is_command(line: &str) -> bool {
    let line = line.trim();
    [BEGIN, END].contains(&line) || line.starts_with(':') && command::parse(line).is_ok()
}

fn goes_on(text: &str, line: &str, manner: Manner) -> bool {
    if is_command(line) {
        return false;
    }
    if indentation(line) <= indentation(text) {
        let is_new = manner == Manner::Script || piece::is_declaration(line);
        return !line.trim_start().starts_with(':')
            && (piece::starts_in_the_middle(line) || !is_new && piece::is_unfinished(text));
    }
    // An expression after a whole `let` or `import` is one, wherever it starts.
    let is_whole = manner == Manner::Script && !text.contains('\n') && is_silent(text);
    let lists_names = tokens(text).next().map(|it| it.kind) == Some(Kind::Keyword(Keyword::Import))
        && matches!(piece::words(line).next(), Some("(" | "as" | "hiding"));
    !is_whole || lists_names || piece::is_unfinished(text) || !piece::is_expression(line)
}

/// Whether a line goes on with a text that has been taken as complete. One blank before an expression
/// is more likely a slip.
fn resumes(text: &str, line: &str) -> bool {
    let is_indented = || indentation(line) > indentation(text) + 1 && piece::is_declaration(text);
    let is_middle = || {
        let is_clause = matches!(piece::words(line).next(), Some("where" | "deriving" | "|"));
        is_clause || indentation(line) > indentation(text) && piece::starts_in_the_middle(line)
    };
    let is_code = |it: &str| !is_blank(it) && !is_command(it);
    is_code(line)
        && is_code(text)
        && !text.trim_start().starts_with(':')
        && (is_indented() || is_middle())
}

/// The prompt is the margin of a line that is typed, so the rest of a declaration need not be indented.
fn joined(text: &str, line: &str, manner: Manner) -> String {
    let is_at_margin = manner == Manner::Typed && indentation(line) <= indentation(text);
    let margin = match is_at_margin && piece::is_declaration(&format!("{text}\n{line}")) {
        true => indentation(text) + 2,
        false => 0,
    };
    format!("{text}\n{}{line}", " ".repeat(margin))
}
