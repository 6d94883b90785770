//! The tokens of Curry.

use sprite_source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// From 1, in characters, with a tab stop after every eighth.
    pub column: u32,
    /// Whether only blanks and comments stand between it and the last line end outside a comment.
    pub starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Each has the length of its qualifier and dot, or 0.
    Identifier(u32),
    Operator(u32),
    /// With its place in the lexer's list.
    Literal(u32),
    Keyword(Keyword),
    /// A whole pragma whose name we know. Any other is a comment.
    Pragma(Pragma),

    LeftParenthesis,
    RightParenthesis,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Semicolon,
    Backquote,
    Underscore,
    At,
    Colon,
    DoubleColon,
    DoubleArrow,
    DotDot,
    Equals,
    Backslash,
    Bar,
    LeftArrow,
    RightArrow,
    Tilde,

    /// The lexer has reported it.
    Invalid,
    EndOfFile,
    /// The parser sees these two in place of a token that the layout rule applies to.
    NextItem,
    EndOfBlock,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Case,
    Class,
    Data,
    Default,
    Deriving,
    Do,
    Else,
    External,
    Fcase,
    Free,
    If,
    Import,
    In,
    Infix,
    Infixl,
    Infixr,
    Instance,
    Let,
    Module,
    Newtype,
    Of,
    Then,
    Type,
    Where,
}

impl Keyword {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "case" => Self::Case,
            "class" => Self::Class,
            "data" => Self::Data,
            "default" => Self::Default,
            "deriving" => Self::Deriving,
            "do" => Self::Do,
            "else" => Self::Else,
            "external" => Self::External,
            "fcase" => Self::Fcase,
            "free" => Self::Free,
            "if" => Self::If,
            "import" => Self::Import,
            "in" => Self::In,
            "infix" => Self::Infix,
            "infixl" => Self::Infixl,
            "infixr" => Self::Infixr,
            "instance" => Self::Instance,
            "let" => Self::Let,
            "module" => Self::Module,
            "newtype" => Self::Newtype,
            "of" => Self::Of,
            "then" => Self::Then,
            "type" => Self::Type,
            "where" => Self::Where,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pragma {
    Language,
    /// For any tool: `OPTIONS_FRONTEND`, `OPTIONS_KICS2`.
    Options,
    /// These are in interfaces.
    Hiding,
    Method,
    Module,
    Origin,
}

impl Pragma {
    pub fn named(word: &str) -> Option<Self> {
        Some(match &*word.to_lowercase() {
            "language" => Self::Language,
            "options" => Self::Options,
            "hiding" => Self::Hiding,
            "method" => Self::Method,
            "module" => Self::Module,
            "origin" => Self::Origin,
            _ => return None,
        })
    }
}

impl Kind {
    pub fn of_punctuation(character: char) -> Option<Self> {
        Some(match character {
            '(' => Self::LeftParenthesis,
            ')' => Self::RightParenthesis,
            '[' => Self::LeftBracket,
            ']' => Self::RightBracket,
            '{' => Self::LeftBrace,
            '}' => Self::RightBrace,
            ',' => Self::Comma,
            ';' => Self::Semicolon,
            '`' => Self::Backquote,
            '_' => Self::Underscore,
            _ => return None,
        })
    }

    pub fn of_reserved_operator(symbols: &str) -> Option<Self> {
        Some(match symbols {
            "@" => Self::At,
            ":" => Self::Colon,
            "::" => Self::DoubleColon,
            "=>" => Self::DoubleArrow,
            ".." => Self::DotDot,
            "=" => Self::Equals,
            "\\" => Self::Backslash,
            "|" => Self::Bar,
            "<-" => Self::LeftArrow,
            "->" => Self::RightArrow,
            "~" => Self::Tilde,
            _ => return None,
        })
    }
}
