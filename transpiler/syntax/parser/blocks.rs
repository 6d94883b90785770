//! The layout rule, and recovery from a fault.
//!
//! A block without braces has the column of its first token. A line that starts there begins the next
//! item, and one that starts further left ends the block. It also ends at any token that cannot go on
//! with it, as `in` does in `let x = 1 in x`: the parser then simply returns.

use std::ops::Range;

use super::{Attempt, Failed, Parser};
use crate::lexer::Kind;

/// What the items of a block are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    /// Outside all blocks, as in a module's header.
    None,
    Module,
    Declarations,
    Statements,
    Alternatives,
}

/// How to read the items of one kind of block.
pub struct Items<'a, T> {
    pub block: Block,
    pub starts: fn(Kind) -> bool,
    pub read: fn(&mut Parser<'a>) -> Attempt<T>,
    /// What stands for the tokens at these positions, which are no item.
    pub invalid: fn(&mut Parser<'a>, Range<usize>) -> T,
}

impl<'a> Parser<'a> {
    /// It is empty if no item comes next.
    pub(super) fn block<T>(&mut self, items: &Items<'a, T>) -> Attempt<Vec<T>> {
        self.nested(|parser| match parser.peek() {
            Kind::LeftBrace => parser.block_in_braces(items),
            first if (items.starts)(first) => Ok(parser.indented_block(items)),
            _ => Ok(Vec::new()),
        })
    }

    fn block_in_braces<T>(&mut self, items: &Items<'a, T>) -> Attempt<Vec<T>> {
        let opener = self.advance().span;
        self.blocks.push(None);
        let mut found = Vec::new();
        while self.peek() != Kind::RightBrace || !found.is_empty() {
            found.push(self.item(items));
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.expect_after(Kind::RightBrace, "`;` or `}`", opener)?;
        self.blocks.pop();
        Ok(found)
    }

    pub(super) fn indented_block<T>(&mut self, items: &Items<'a, T>) -> Vec<T> {
        self.blocks.push(Some(self.token().column));
        self.item_start = Some(self.position);
        let mut found = vec![self.item(items)];
        loop {
            if self.peek() == Kind::NextItem {
                self.item_start = Some(self.position);
            } else if !self.eat(Kind::Semicolon) {
                break;
            }
            found.push(self.item(items));
        }
        self.blocks.pop();
        found
    }

    /// Skipping starts again from the item's first token. An open brace has turned layout off, so
    /// the fault may have shown only in a later item.
    fn item<T>(&mut self, items: &Items<'a, T>) -> T {
        let (start, item_start, blocks) = (self.position, self.item_start, self.blocks.len());
        self.items.push((start, items.block));
        (items.read)(self).unwrap_or_else(|Failed| {
            (self.position, self.item_start) = (start, item_start);
            self.blocks.truncate(blocks);
            self.skip_item();
            (items.invalid)(self, start..self.position)
        })
    }

    pub(super) fn skip_item(&mut self) {
        let (is_in_braces, mut depth) = (self.blocks.last() == Some(&None), 0_usize);
        loop {
            match self.peek() {
                Kind::NextItem | Kind::EndOfBlock | Kind::EndOfFile => break,
                Kind::Semicolon | Kind::RightBrace if is_in_braces && depth == 0 => break,
                Kind::LeftBrace => depth += 1,
                Kind::RightBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.advance();
        }
        self.quiet_at = Some(self.position);
    }
}
