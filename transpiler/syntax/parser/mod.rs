//! A top-down parser. Each function reads one construct, and is named after it.
//!
//! A function that finds a fault reports it and gives [`Failed`], up to the nearest item of a block.
//! That becomes an invalid node, and parsing goes on at the next (`blocks.rs`). At the end, `slips.rs`
//! guesses what was meant.

mod blocks;
mod declarations;
mod expressions;
mod interfaces;
mod modules;
mod names;
mod patterns;
mod slips;
pub mod typed;
mod types;

use std::ops::Range;

use rustc_hash::FxHashSet;
use sprite_source::Span;

use crate::fault::{Fault, Found, Problem};
use crate::interface::Interface;
use crate::lexer::{Keyword, Kind, Lexer, Token};
use crate::tree::{Literal, Module, Text};

/// How deeply expressions, patterns and types may lie inside one another. A list, a `do` block and a
/// row of operators are one level, however long.
pub const MAX_NESTING: usize = 10_000;

pub struct Parsed<T> {
    pub tree: T,
    /// In the order of the text.
    pub faults: Vec<Fault>,
    pub comments: Vec<Span>,
    /// The tabs outside comments and literals.
    pub tabs: Vec<Span>,
}

pub fn parse_module(code: &str) -> Parsed<Module> {
    parse(code, 0..code.len(), Parser::module)
}

/// There is a tree unless there are faults.
pub fn parse_interface(code: &str) -> Parsed<Option<Interface>> {
    parse(code, 0..code.len(), |parser| {
        parser.whole(Parser::interface)
    })
}

fn parse<'a, T>(
    code: &'a str,
    part: Range<usize>,
    read: impl FnOnce(&mut Parser<'a>) -> T,
) -> Parsed<T> {
    let (mut lexer, mut tokens) = (Lexer::new(code, part), Vec::<Token>::new());
    while tokens.last().is_none_or(|it| it.kind != Kind::EndOfFile) {
        tokens.push(lexer.next_token());
    }
    // An open comment has swallowed whatever is missing at the end.
    let is_cut_short = lexer
        .faults
        .last()
        .is_some_and(|it| it.problem == Problem::OpenComment);
    let mut parser = Parser {
        code,
        quiet_at: is_cut_short.then_some(tokens.len() - 1),
        tokens,
        literals: lexer.literals,
        texts: FxHashSet::default(),
        renamed: &[],
        position: 0,
        blocks: Vec::new(),
        item_start: None,
        items: Vec::new(),
        depth: 0,
        faults: lexer.faults,
    };
    let tree = read(&mut parser);
    parser.faults.sort_by_key(|it| it.span.start);
    parser.faults.dedup_by_key(|it| it.span.start);
    parser.guess_slips();
    Parsed {
        tree,
        faults: parser.faults,
        comments: lexer.comments,
        tabs: lexer.tabs,
    }
}

/// The fault has been reported.
struct Failed;

type Attempt<T> = Result<T, Failed>;

struct Parser<'a> {
    code: &'a str,
    tokens: Vec<Token>,
    literals: Vec<Literal>,
    /// One copy of each name.
    texts: FxHashSet<Text>,
    /// Unqualified names that are read as others.
    renamed: &'a [(Text, Text)],
    position: usize,
    /// The column of each open block, or `None` for one in braces.
    blocks: Vec<Option<u32>>,
    /// The position of the token with which the newest item began. Layout no longer applies to it.
    item_start: Option<usize>,
    /// The position at which each item has begun, with its kind of block.
    items: Vec<(usize, blocks::Block)>,
    /// The position to which the last recovery skipped. A fault there is only that one's echo.
    quiet_at: Option<usize>,
    depth: usize,
    faults: Vec<Fault>,
}

impl<'a> Parser<'a> {
    fn token(&self) -> Token {
        self.tokens[self.position]
    }

    /// The kind of the next token, as the layout rule leaves it. A `where` that lines up with the
    /// items of a block belongs to the last of them.
    fn peek(&self) -> Kind {
        let token = self.token();
        let is_subject = token.starts_line
            && token.kind != Kind::EndOfFile
            && self.item_start != Some(self.position);
        match self.blocks.last() {
            Some(&Some(column)) if is_subject && token.column < column => Kind::EndOfBlock,
            Some(&Some(column))
                if is_subject
                    && token.column == column
                    && token.kind != Kind::Keyword(Keyword::Where) =>
            {
                Kind::NextItem
            }
            _ => token.kind,
        }
    }

    /// The kind of a later token, whatever its layout.
    fn look_ahead(&self, distance: usize) -> Kind {
        let token = self.tokens.get(self.position + distance);
        token.map_or(Kind::EndOfFile, |it| it.kind)
    }

    fn advance(&mut self) -> Token {
        let token = self.token();
        self.position += usize::from(token.kind != Kind::EndOfFile);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.peek() == kind;
        self.position += usize::from(is_next);
        is_next
    }

    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.eat(Kind::Keyword(keyword))
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.code[token.span.range()]
    }

    /// From the start of that span to the end of the last token.
    fn span_from(&self, start: Span) -> Span {
        let end = self.tokens[self.position.saturating_sub(1)].span.end;
        Span {
            start: start.start,
            end: end.max(start.start),
        }
    }

    fn report(&mut self, span: Span, problem: Problem) -> Failed {
        self.faults.push(Fault { span, problem });
        Failed
    }

    fn is_at_margin(&self) -> bool {
        self.position > 0 && self.token().column == 1 && self.token().kind != Kind::EndOfFile
    }

    fn unexpected_after(&mut self, expected: &'static str, opener: Option<Span>) -> Failed {
        let found = match self.peek() {
            _ if self.quiet_at == Some(self.position) => return Failed,
            Kind::Invalid => return Failed,
            Kind::Pragma(_) => return self.report(self.token().span, Problem::LatePragma),
            Kind::NextItem | Kind::EndOfBlock => Found::EndOfItem,
            // No block is open in a module's header.
            _ if self.blocks.is_empty() && self.is_at_margin() => Found::EndOfItem,
            Kind::Keyword(_) => Found::Keyword,
            Kind::EndOfFile => Found::EndOfFile,
            _ => Found::Token,
        };
        // What comes next may lie far below, and has no part in the fault.
        let span = match found {
            Found::EndOfItem | Found::EndOfFile => {
                self.tokens[self.position.saturating_sub(1)].span
            }
            _ => self.token().span,
        };
        self.report(
            span,
            Problem::Unexpected {
                found,
                expected,
                opener,
            },
        )
    }

    fn unexpected(&mut self, expected: &'static str) -> Failed {
        self.unexpected_after(expected, None)
    }

    fn expect(&mut self, kind: Kind, expected: &'static str) -> Attempt<()> {
        match self.eat(kind) {
            true => Ok(()),
            false => Err(self.unexpected(expected)),
        }
    }

    /// The same for a token that closes or goes on with an earlier one.
    fn expect_after(&mut self, kind: Kind, expected: &'static str, opener: Span) -> Attempt<()> {
        match self.eat(kind) {
            true => Ok(()),
            false => Err(self.unexpected_after(expected, Some(opener))),
        }
    }

    fn close_parenthesis(&mut self, opener: Span) -> Attempt<()> {
        self.expect_after(Kind::RightParenthesis, "`)`", opener)
    }

    /// Every recursion of the parser goes through this.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        if self.depth == MAX_NESTING {
            return Err(self.report(self.token().span, Problem::TooDeep));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Goes back, and forgets the faults, if that gives nothing.
    fn try_to<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (position, blocks, faults) = (self.position, self.blocks.len(), self.faults.len());
        read(self).or_else(|| {
            self.position = position;
            self.blocks.truncate(blocks);
            self.faults.truncate(faults);
            None
        })
    }

    /// One or more.
    fn separated<T>(
        &mut self,
        separator: Kind,
        mut item: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Attempt<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number, for as long as the next token `starts` one.
    fn many<T>(
        &mut self,
        starts: fn(Kind) -> bool,
        mut item: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Attempt<Vec<T>> {
        let mut items = Vec::new();
        while starts(self.peek()) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number, with commas, in the brackets that come next. Layout is off inside braces.
    fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Attempt<T>) -> Attempt<Vec<T>> {
        let (opener, blocks) = (self.advance(), self.blocks.len());
        let (closer, expected) = match opener.kind {
            Kind::LeftParenthesis => (Kind::RightParenthesis, "`,` or `)`"),
            Kind::LeftBracket => (Kind::RightBracket, "`,` or `]`"),
            _ => {
                self.blocks.push(None);
                (Kind::RightBrace, "`,` or `}`")
            }
        };
        let items = match self.peek() == closer {
            true => Vec::new(),
            false => self.separated(Kind::Comma, item)?,
        };
        self.expect_after(closer, expected, opener.span)?;
        self.blocks.truncate(blocks);
        Ok(items)
    }

    /// Reads all the tokens, and gives nothing if there is any fault.
    fn whole<T>(&mut self, read: impl FnOnce(&mut Self) -> Attempt<T>) -> Option<T> {
        let tree = read(self).ok()?;
        if self.peek() != Kind::EndOfFile {
            self.unexpected("the end");
        }
        self.faults.is_empty().then_some(tree)
    }

    /// Reads the words of the pragma that comes next, after its name.
    fn pragma<T>(&mut self, read: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let inside = crate::lexer::inside_pragma(self.advance());
        let parsed = parse(self.code, inside, |parser| {
            parser.advance();
            parser.whole(read)
        });
        self.faults.extend(parsed.faults);
        parsed.tree.ok_or(Failed)
    }
}
