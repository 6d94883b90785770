//! What can be wrong with the text of a module. `wording/` has the words for it.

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
    /// A string or a character between typographic quotes.
    CurlyQuotes,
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
    /// What an unexpected token is likely to come from, with another place that tells.
    Slip(Slip, Span),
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
    /// The layout rule ends the item. For this and the next, the fault lies at the last token before.
    EndOfItem,
    EndOfFile,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    /// A line that should go on with an item starts another.
    UnderIndented,
    /// One that should start an item goes on with the last.
    OverIndented,
    /// One that should start an item ends the block.
    OutOfLine,
    MissingWhere,
    EqualsInDo,
    ArrowOutsideDo,
    EqualsInCondition,
    NoArrow,
    NoEquals,
    SingleColon,
    DoubleColonInPattern,
    EqualsBeforeGuard,
    TypeForData,
    CommaInData,
    /// `deriving Eq, Show`
    BareDeriving,
    NoConstructor,
    WhereInData,
    LetAtTop,
    Free,
    KeywordAsName,
    CapitalKeyword,
    /// `[n..]`, which has the operator `.` of a module `n`.
    OpenRange,
    TrailingComma,
    Semicolon,
    Unopened,
    /// An expression at the top level.
    NoDeclaration,
    ForeignComment,
    Prolog,
    /// `[x|xs]` as a pattern.
    PrologList,
    /// `for` or `if` in a list comprehension.
    PythonComprehension,
    Elif,
    Forall,
    LambdaCase,
    /// `import M qualified`
    LateQualified,
}
