//! Keeps the layout of code whose names change in length.
//!
//! ```text
//! go x = do print x       becomes       report x = do print x
//!           print 1                                   print 1
//! ```
//!
//! The first item of a block has moved, so the block's other lines move with it.

use sprite_source::Span;
use sprite_syntax::{Keyword, Kind, Token, tokens, width};

use super::Edits;

struct Block {
    /// A line that starts further left is outside. This is the column of the keyword, if the first item
    /// is on its line, so that an `in` moves with its `let`.
    reach: u32,
    /// Of its items, before and after the edits.
    old_column: u32,
    new_column: u32,
}

fn opens_block(token: &Token) -> bool {
    use Keyword::{Do, Let, Of, Where};
    matches!(token.kind, Kind::Keyword(Do | Let | Of | Where))
}

/// Adds indentation to edits that each replace the end of a token. The error is a line that would fall
/// into a block which has moved left.
pub fn kept(code: &str, edits: Edits) -> Result<Edits, Span> {
    let mut renamed = edits.into_iter().peekable();
    let (mut edits, mut blocks) = (Edits::new(), Vec::<Block>::new());
    // The new text of the current line, and the offset in the old text that it has come to.
    let (mut line, mut copied) = (String::new(), 0);
    let mut opener = None::<Token>;
    for token in tokens(code) {
        let place = token.span.range();
        let gap = &code[copied..place.start];
        match gap.rsplit_once('\n') {
            Some((_, indentation)) => line = indentation.into(),
            None => line += gap,
        }
        if token.starts_line {
            let inside = blocks.iter().take_while(|it| it.reach <= token.column);
            let left = blocks.split_off(inside.count());
            let column = (blocks.last()).map_or(token.column, |it| {
                token.column + it.new_column - it.old_column
            });
            if left.iter().any(|it| it.new_column <= column) {
                return Err(token.span);
            }
            edits.extend((column != token.column).then(|| indent(&mut line, place.start, column)));
        }
        if let Some(opener) = opener.filter(|_| token.kind != Kind::LeftBrace) {
            blocks.push(Block {
                reach: if token.starts_line {
                    token.column
                } else {
                    opener.column
                },
                old_column: token.column,
                new_column: width(&line) as u32 + 1,
            });
        }
        match renamed.next_if(|it| it.0.end == token.span.end) {
            Some((span, new)) => {
                line += &code[place.start..span.range().start];
                line += &new;
                // Editors differ on the order of two edits that touch.
                match edits.last_mut().filter(|it| it.0.end == span.start) {
                    Some(last) => (last.0.end, last.1) = (span.end, format!("{}{new}", last.1)),
                    None => edits.push((span, new)),
                }
            }
            None => line += &code[place.clone()],
        }
        (copied, opener) = (place.end, Some(token).filter(opens_block));
    }
    Ok(edits)
}

/// Changes the blanks at the end of `line`, which ends at the offset `end`, so that the next token
/// has that column.
fn indent(line: &mut String, end: usize, column: u32) -> (Span, String) {
    let (wanted, length) = (column as usize - 1, line.len());
    while width(line) > wanted && line.ends_with([' ', '\t']) {
        line.pop();
    }
    let removed = Span::new(end - (length - line.len()), end);
    let blanks = " ".repeat(wanted.saturating_sub(width(line)));
    *line += &blanks;
    (removed, blanks)
}
