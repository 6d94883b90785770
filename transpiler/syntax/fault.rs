//! What can be wrong with the text of a module. `wording.rs` has the words for it.

use sprite_source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    BadDirective,
    StrayDirective,
    OpenConditional,
    IllegalCharacter(char),
    OpenComment,
    OpenString,
    BadCharacterLiteral,
    BadEscape,
    EscapeOutOfRange,
    BadGap,
    Unexpected {
        found: Found,
        /// A noun phrase, or a token in backquotes.
        expected: &'static str,
        /// What the missing token would have closed or gone on with.
        opener: Option<Span>,
    },
    TooDeep,
    /// A pragma for the whole module, after the module has begun.
    LatePragma,
    LateImport,
    /// A declaration of a kind that cannot stand there. Both are noun phrases.
    Misplaced {
        what: &'static str,
        place: &'static str,
    },
    NoConstraint,
    NoClassHead,
    NoConstructor,
    NewtypeShape,
    /// A `do` block ends in a `<-` or a `let`.
    UnfinishedDo,
    PrecedenceOutOfRange,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    Token,
    Keyword,
    /// A token that lines up with the items of the block that it is in, and so starts the next.
    NextItem,
    /// One that stands left of them, and so ends the block.
    EndOfBlock,
    EndOfFile,
}
