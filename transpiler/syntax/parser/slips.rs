//! Guesses what was meant where the parser met a token that it did not expect.
//!
//! ```text
//! main = do
//!   name = getLine       the parser expected the end of the declaration, and found `=`
//! ```
//!
//! The newest item there is a statement, so this is [`Slip::EqualsInDo`]. A guess looks only at the
//! tokens of that item, once parsing is over, and never changes the tree.

use sprite_source::Span;

use super::Parser;
use super::blocks::Block;
use crate::fault::{Fault, Found, Problem, Slip};
use crate::lexer::{Keyword, Kind, Token};

/// How many tokens of an item are looked at, on each side of the fault.
const REACH: usize = 300;

/// Whether no item can start with it, so that it must be meant to go on with the one before.
fn goes_on(kind: Kind) -> bool {
    use Kind::*;

    use crate::lexer::Keyword::{Deriving, Else, In, Of, Then};
    matches!(
        kind,
        Keyword(Then | Else | In | Of | Deriving)
            | Operator(_)
            | Backquote
            | Colon
            | DoubleColon
            | DoubleArrow
            | RightArrow
            | Equals
            | Bar
            | Comma
    )
}

fn is_closer(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, RightParenthesis | RightBracket | RightBrace)
}

/// What lies around a fault.
struct Scene<'a> {
    code: &'a str,
    /// The tokens of the newest item: those before the unexpected one, and those from it on.
    before: &'a [Token],
    after: &'a [Token],
    first: Token,
    previous: Token,
    token: Token,
    block: Block,
    /// Whether the layout rule or the end of the file stopped the item short.
    is_cut_short: bool,
    expected: &'static str,
    opener: Option<Span>,
}

impl Parser<'_> {
    /// The faults are in the order of the text.
    pub(super) fn guess_slips(&mut self) {
        self.items.sort_by_key(|it| it.0);
        let (mut kept, mut last) = (Vec::new(), None::<(Slip, u32)>);
        for mut fault in std::mem::take(&mut self.faults) {
            let guess = self.scene(&fault).and_then(|scene| {
                let end = scene.after.last().unwrap_or(&scene.previous).span.end;
                Some((scene.guess()?, scene.first.span.start, end))
            });
            if let Some(((slip, span, other), start, end)) = guess {
                // Items in a row that have all strayed from their block, or have one slip, are one mistake.
                let is_stray = |it| matches!(it, Slip::UnderIndented | Slip::NoDeclaration);
                let is_echo = last.is_some_and(|(first, until)| {
                    let is_alike = slip == first
                        || is_stray(first) && (is_stray(slip) || slip == Slip::ArrowOutsideDo);
                    is_alike && start <= self.start_after(until)
                });
                let first = last.filter(|_| is_echo).map_or(slip, |it| it.0);
                last = Some((first, end.max(span.end)));
                if is_echo {
                    continue;
                }
                fault = Fault {
                    span,
                    problem: Problem::Slip(slip, other),
                };
            }
            kept.push(fault);
        }
        kept.sort_by_key(|it| it.span.start);
        self.faults = kept;
    }

    /// Where the first token from that offset on starts.
    fn start_after(&self, offset: u32) -> u32 {
        let next = self.tokens.partition_point(|it| it.span.start < offset);
        self.tokens.get(next).map_or(offset, |it| it.span.start)
    }

    fn scene(&self, fault: &Fault) -> Option<Scene<'_>> {
        let Problem::Unexpected {
            found,
            expected,
            opener,
        } = fault.problem
        else {
            return None;
        };
        let is_cut_short = matches!(found, Found::EndOfItem | Found::EndOfFile);
        let marked = self
            .tokens
            .partition_point(|it| it.span.start < fault.span.start);
        let position = marked + usize::from(is_cut_short);
        let newest = self
            .items
            .partition_point(|it| it.0 <= marked)
            .checked_sub(1);
        let (start, block) = newest.map_or((0, Block::None), |it| self.items[it]);
        let (first, token) = (self.tokens[start], *self.tokens.get(position)?);
        let rest = &self.tokens[position..self.tokens.len() - 1];
        let is_inside = |(index, it): &(usize, &Token)| {
            *index == 0 || !it.starts_line || it.column > first.column.min(token.column)
        };
        let length = rest
            .iter()
            .take(REACH)
            .enumerate()
            .take_while(is_inside)
            .count();
        Some(Scene {
            code: self.code,
            before: &self.tokens[start.max(position.saturating_sub(REACH))..position],
            after: &rest[..if is_cut_short { 0 } else { length }],
            first,
            previous: self.tokens[position.saturating_sub(1)],
            token,
            block,
            is_cut_short,
            expected,
            opener,
        })
    }
}

/// With its place, and the other that its message speaks of.
type Guess = (Slip, Span, Span);

impl Scene<'_> {
    fn text(&self, token: Token) -> &str {
        &self.code[token.span.range()]
    }

    fn tokens(&self) -> impl Iterator<Item = Token> {
        self.before.iter().chain(self.after).copied()
    }

    fn last_before(&self, kind: Kind) -> Option<Token> {
        self.before.iter().copied().rfind(|it| it.kind == kind)
    }

    fn starts_with(&self, keyword: Keyword) -> bool {
        self.first.kind == Kind::Keyword(keyword)
    }

    fn here(&self, slip: Slip) -> Option<Guess> {
        Some((slip, self.token.span, self.first.span))
    }

    fn at(&self, token: Token, slip: Slip) -> Option<Guess> {
        Some((slip, token.span, self.first.span))
    }

    fn guess(&self) -> Option<Guess> {
        (self.other_language())
            .or_else(|| self.layout())
            .or_else(|| self.wrong_token())
            .or_else(|| self.no_declaration())
    }

    fn other_language(&self) -> Option<Guess> {
        let named = |text| self.tokens().find(|&it| self.text(it) == text);
        let is_comment = |&it: &Token| {
            let marks = ["#", "//", "/*", "%"];
            it.starts_line && marks.iter().any(|mark| self.text(it).starts_with(mark))
        };
        let in_small_letters = self.text(self.first).to_lowercase();
        let is_top = self.block == Block::Module;
        if let Some(mark) = Some(self.first).filter(is_comment) {
            self.at(mark, Slip::ForeignComment)
        } else if let Some(neck) = named(":-").filter(|_| is_top) {
            self.at(neck, Slip::Prolog)
        } else if is_top && self.is_cut_short && self.text(self.previous) == "." {
            self.at(self.previous, Slip::Prolog)
        } else if let Some(word) = named("elif").or(named("elsif")) {
            self.at(word, Slip::Elif)
        } else if self.token.kind == Kind::Bar && self.expected == "`,` or `]`" {
            let close = self.after.iter().find(|it| it.kind == Kind::RightBracket)?;
            Some((
                Slip::PrologList,
                self.token.span,
                self.opener?.to(close.span),
            ))
        } else if let Some(word) =
            named("for").filter(|_| self.text(self.token) == "in" && self.expected == "`]`")
        {
            self.at(word, Slip::PythonComprehension)
        } else if let Some(word) = self.condition_in_comprehension() {
            self.at(word, Slip::PythonComprehension)
        } else if let Some(word) = named("forall") {
            self.at(word, Slip::Forall)
        } else if self.previous.kind == Kind::Backslash && self.text(self.token) == "case" {
            self.here(Slip::LambdaCase)
        } else if self.starts_with(Keyword::Import) && self.text(self.token) == "qualified" {
            self.here(Slip::LateQualified)
        } else if is_top
            && self.first.kind == Kind::Identifier(0)
            && Keyword::named(&in_small_letters).is_some()
        {
            self.at(self.first, Slip::CapitalKeyword)
        } else {
            None
        }
    }

    /// An `if` after a generator, with no `then`.
    fn condition_in_comprehension(&self) -> Option<Token> {
        let keyword = match self.expected {
            "`then`" => self.last_before(Kind::Keyword(Keyword::If))?,
            _ => Some(self.token).filter(|it| it.kind == Kind::Keyword(Keyword::If))?,
        };
        let (bar, arrow) = (
            self.last_before(Kind::Bar)?,
            self.last_before(Kind::LeftArrow)?,
        );
        let is_closed =
            |it: Token| it.kind == Kind::RightBracket && it.span.start > keyword.span.start;
        let has_then = self
            .after
            .iter()
            .any(|it| it.kind == Kind::Keyword(Keyword::Then));
        (bar.span.start < arrow.span.start && self.tokens().any(is_closed) && !has_then)
            .then_some(keyword)
    }

    fn layout(&self) -> Option<Guess> {
        use Keyword::{Class, Do, Instance, Of, Where};
        let (token, first) = (self.token, self.first);
        let is_new_item = self.is_cut_short || self.before.is_empty();
        if token.starts_line && is_new_item && token.kind != Kind::EndOfFile {
            let opens_block = matches!(self.previous.kind, Kind::Keyword(Do | Of));
            let closes = is_closer(token.kind) && self.opener.is_some();
            let is_body = self.is_cut_short
                && (opens_block || self.previous.kind == Kind::Equals)
                && !self.is_declaration_line();
            let above = if self.is_cut_short {
                first
            } else {
                self.previous
            };
            return (goes_on(token.kind) || closes || is_body).then_some((
                Slip::UnderIndented,
                token.span,
                above.span,
            ));
        }
        if self.is_cut_short || self.block == Block::None {
            return None;
        }
        // After a `let`, such a line may also be the body, with no `in`.
        let may_be_item = self.expected != "`in`" || self.is_declaration_line();
        if token.starts_line && token.column < first.column && !is_closer(token.kind) {
            return self
                .here(Slip::OutOfLine)
                .filter(|_| may_be_item && !goes_on(token.kind));
        }
        let line = self
            .before
            .iter()
            .rposition(|it| it.starts_line)
            .filter(|&it| it > 0)?;
        let (start, above) = (self.before[line], self.before[line - 1]);
        let starts_item = !goes_on(start.kind) && !matches!(start.kind, Kind::Keyword(_));
        let ends_head = match self.block {
            Block::Statements => token.kind == Kind::LeftArrow,
            Block::Alternatives => token.kind == Kind::RightArrow,
            _ => matches!(token.kind, Kind::Equals | Kind::DoubleColon | Kind::Bar),
        };
        let lacks_where = (self.starts_with(Class) || self.starts_with(Instance))
            && self.last_before(Kind::Keyword(Where)).is_none();
        if lacks_where {
            Some((Slip::MissingWhere, first.span, above.span))
        } else {
            let is_inside = self.opener.is_some() && self.expected != "`in`";
            self.at(start, Slip::OverIndented)
                .filter(|_| starts_item && ends_head && !is_inside && !goes_on(above.kind))
        }
    }

    /// Whether the unexpected token's line has a `=` or a `::`.
    fn is_declaration_line(&self) -> bool {
        let line = self.code[self.token.span.range().start..].lines().next();
        let mut tokens = crate::tokens(line.unwrap_or_default());
        tokens.any(|it| matches!(it.kind, Kind::Equals | Kind::DoubleColon))
    }

    fn wrong_token(&self) -> Option<Guess> {
        use Keyword::*;
        let (token, previous) = (self.token, self.previous);
        let is_data = self.starts_with(Data) || self.starts_with(Newtype);
        let wants = |sign| self.expected.starts_with(sign);
        let has_equals = self.tokens().any(|it| it.kind == Kind::Equals);
        if let [name, colon, ..] = self.before
            && (name.kind, colon.kind) == (Kind::Identifier(0), Kind::Colon)
            && matches!(self.block, Block::Module | Block::Declarations)
            && !has_equals
        {
            return self.at(*colon, Slip::SingleColon);
        }
        if self.is_cut_short {
            return self
                .at(previous, Slip::Semicolon)
                .filter(|_| previous.kind == Kind::Semicolon);
        }
        let slip = match token.kind {
            Kind::Equals | Kind::DoubleColon
                if self.before.len() == 1 && matches!(previous.kind, Kind::Keyword(_)) =>
            {
                return self.at(previous, Slip::KeywordAsName);
            }
            Kind::Equals | Kind::DoubleArrow if wants("`->`") => Slip::NoArrow,
            Kind::Equals if self.opener.is_some() && !wants("`in`") => Slip::EqualsInCondition,
            Kind::Equals if self.block == Block::Statements => Slip::EqualsInDo,
            Kind::Equals => {
                let (bar, sign) = (
                    self.last_before(Kind::Bar)?,
                    self.last_before(Kind::Equals)?,
                );
                let is_in_guard = bar.span.start < sign.span.start && !is_data;
                return self
                    .at(sign, Slip::EqualsInCondition)
                    .filter(|_| is_in_guard);
            }
            Kind::RightArrow if wants("`=`") && self.block != Block::Alternatives => Slip::NoEquals,
            Kind::LeftArrow if self.block != Block::Statements => {
                let sign = self.last_before(Kind::Equals).map(|it| it.span);
                return Some((Slip::ArrowOutsideDo, token.span, sign.unwrap_or_default()));
            }
            Kind::DoubleColon
                if wants("`,` or `)`") && self.last_before(Kind::Equals).is_none() =>
            {
                Slip::DoubleColonInPattern
            }
            Kind::Colon if is_data && wants("`::`") => Slip::SingleColon,
            Kind::Bar if previous.kind == Kind::Equals && !is_data => {
                return self.at(previous, Slip::EqualsBeforeGuard);
            }
            Kind::Bar if self.starts_with(Type) => return self.at(self.first, Slip::TypeForData),
            Kind::Comma if is_data && self.opener.is_none() => {
                match self.last_before(Kind::Keyword(Deriving)) {
                    Some(_) => Slip::BareDeriving,
                    None => Slip::CommaInData,
                }
            }
            Kind::Operator(1..) if self.text(token).ends_with("..") => Slip::OpenRange,
            Kind::LeftBrace if is_data && previous.kind == Kind::Equals => Slip::NoConstructor,
            Kind::Keyword(Where) if is_data => Slip::WhereInData,
            Kind::Keyword(Let) if self.before.is_empty() => Slip::LetAtTop,
            Kind::Keyword(Free) => Slip::Free,
            Kind::Keyword(Class | Data | Default | External | Instance | Module | Type)
                if !token.starts_line =>
            {
                Slip::KeywordAsName
            }
            closer if is_closer(closer) && previous.kind == Kind::Comma => {
                return self.at(previous, Slip::TrailingComma);
            }
            closer if is_closer(closer) && self.expected.starts_with("the end") => Slip::Unopened,
            _ => return None,
        };
        self.here(slip)
    }

    fn no_declaration(&self) -> Option<Guess> {
        let defines = |it: Token| {
            matches!(
                it.kind,
                Kind::Equals | Kind::DoubleColon | Kind::Bar | Kind::Invalid
            )
        };
        let is_bare = self.block == Block::Module
            && !matches!(self.first.kind, Kind::Keyword(_))
            && !self.tokens().any(defines);
        let whole = Span {
            start: self.first.span.start,
            end: self.tokens().last()?.span.end,
        };
        is_bare.then_some((Slip::NoDeclaration, whole, whole))
    }
}
