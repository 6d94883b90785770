//! What a text that was typed is, as far as its syntax tells.

use std::sync::Arc;

use sprite_syntax::tree::{
    Body, Declaration, DeclarationKind, Module, Pattern, PatternKind, Text, Word,
};
use sprite_syntax::{Fault, Found, Keyword, Kind, Problem, tokens, typed};

/// A line with those that go on with it.
#[derive(Clone, Default)]
pub struct Piece {
    /// The lines of comment above it.
    pub comment: String,
    pub text: String,
    /// Whether an empty line was typed before it, on a terminal.
    pub is_apart: bool,
    /// Whether it starts with the text of the piece before, and takes its place.
    pub is_resumed: bool,
    /// If it is a part of a module, with no fault of syntax.
    tree: Option<Arc<Module>>,
    claims: Vec<(Role, Text)>,
}

/// What a declaration says about a name. A module can say each once.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Type,
    Signature,
    Fixity,
    /// Its name is its head, without variables and parentheses.
    Instance,
}

/// A piece that is one rule.
pub struct Rule<'a> {
    pub function: &'a Text,
    pub patterns: Vec<&'a Pattern>,
    pub has_guards: bool,
}

impl Piece {
    pub fn new(text: String) -> Piece {
        let tree = typed::module(&text, 0..text.len()).tree.map(Arc::new);
        let declarations = tree.iter().flat_map(|it| &it.declarations);
        Piece {
            claims: declarations.flat_map(|it| claims(it, &text)).collect(),
            text,
            tree,
            ..Piece::default()
        }
    }

    pub fn declarations(&self) -> &[Declaration] {
        self.tree.as_ref().map_or(&[], |it| &it.declarations)
    }

    pub fn claims(&self) -> Vec<(Role, Text)> {
        self.claims.clone()
    }

    pub fn has(&self, role: Role, name: &Text) -> bool {
        self.claims.iter().any(|it| it.0 == role && it.1 == *name)
    }

    /// Whether it only says something about names that it does not define.
    pub fn is_announcement(&self) -> bool {
        let announces = |it: &(Role, _)| matches!(it.0, Role::Signature | Role::Fixity);
        !self.claims.is_empty() && self.claims.iter().all(announces)
    }

    /// The name in `x :: Int`, which is both a signature and an expression.
    pub fn annotated_name(&self) -> Option<&Text> {
        match self.declarations() {
            [only] if let DeclarationKind::Signature(names, _) = &only.kind => {
                (names.len() == 1).then(|| &names[0].text)
            }
            _ => None,
        }
    }

    pub fn rule(&self) -> Option<Rule<'_>> {
        let [only] = self.declarations() else {
            return None;
        };
        let DeclarationKind::Equation(left, right) = &only.kind else {
            return None;
        };
        Some(Rule {
            function: only.functions().pop()?,
            patterns: arguments(left),
            has_guards: matches!(right.body, Body::Guarded(_)),
        })
    }

    pub fn constructors(&self) -> impl Iterator<Item = &Text> {
        let all = self.declarations().iter().flat_map(|it| match &it.kind {
            DeclarationKind::Data(data) => &data.constructors[..],
            _ => &[],
        });
        all.map(|it| &it.name.text)
    }

    /// It as a `let`, if it binds only patterns and free variables. No module can do that.
    pub fn as_definition(&self, is_constructor: &dyn Fn(&Text) -> bool) -> Option<String> {
        let text = format!("let {}", self.text.replace('\n', "\n    "));
        let is_local = |it: &Declaration| match (&it.kind, &it.functions()[..]) {
            (DeclarationKind::Equation(..), [head]) => {
                head.starts_with(['(', '[']) || ***head == *":" || is_constructor(head)
            }
            (kind, _) => matches!(
                kind,
                DeclarationKind::Equation(..) | DeclarationKind::Free(_)
            ),
        };
        let declarations = typed::definition(&text, 0..text.len()).tree?;
        (!declarations.is_empty() && declarations.iter().all(is_local)).then_some(text)
    }
}

impl Rule<'_> {
    /// Whether its patterns are different variables, so that they match everything.
    pub fn is_general(&self, is_constructor: &dyn Fn(&Text) -> bool) -> bool {
        let mut seen = Vec::new();
        self.patterns.iter().all(|it| match &it.kind {
            PatternKind::Apply(name, arguments) if arguments.is_empty() => {
                let is_new = !seen.contains(&&name.text);
                seen.push(&name.text);
                is_new && name.text.starts_with(char::is_lowercase) && !is_constructor(&name.text)
            }
            _ => false,
        })
    }
}

fn arguments(left: &Pattern) -> Vec<&Pattern> {
    match &left.kind {
        PatternKind::Apply(_, patterns) => patterns.iter().collect(),
        PatternKind::Curried(inner, more) => arguments(inner).into_iter().chain(more).collect(),
        PatternKind::Operators(first, rest) => {
            let rest = rest.iter().map(|it| &it.1);
            [&**first].into_iter().chain(rest).collect()
        }
        _ => Vec::new(),
    }
}

pub fn claims(declaration: &Declaration, code: &str) -> Vec<(Role, Text)> {
    let texts = |words: &[Word]| Vec::from_iter(words.iter().map(|it| it.text.clone()));
    let functions = |it: &Declaration| Vec::from_iter(it.functions().into_iter().cloned());
    let (role, names) = match &declaration.kind {
        DeclarationKind::Signature(names, _) => (Role::Signature, texts(names)),
        DeclarationKind::Fixity(_, names) => (Role::Fixity, texts(names)),
        DeclarationKind::Instance(instance) => {
            let mut head = Vec::from_iter(words(&code[instance.head.span.range()]));
            head.retain(|it| !it.starts_with(char::is_lowercase) && !["(", ")"].contains(it));
            (Role::Instance, vec![head.join(" ").into()])
        }
        DeclarationKind::Class(class) => {
            (Role::Value, class.body.iter().flat_map(functions).collect())
        }
        DeclarationKind::Data(data) => {
            let members = data.constructors.iter().flat_map(|it| {
                let labels = it.fields.iter().filter_map(|it| it.0.as_ref());
                labels.chain([&it.name])
            });
            (Role::Value, members.map(|it| it.text.clone()).collect())
        }
        _ => (Role::Value, functions(declaration)),
    };
    let own = declaration.type_name().map(|it| (Role::Type, it.clone()));
    let members = names.into_iter().map(|it| (role, it));
    let derived = match &declaration.kind {
        DeclarationKind::Data(data) => Vec::from_iter(data.deriving.iter().map(|class| {
            (
                Role::Instance,
                format!("{class} {}", data.head.name.text).into(),
            )
        })),
        _ => Vec::new(),
    };
    own.into_iter().chain(members).chain(derived).collect()
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).map(|it| &text[it.span.range()])
}

pub fn is_expression(text: &str) -> bool {
    typed::goal(text, 0..text.len()).tree.is_some()
}

/// Whether it is meant as a part of a module, even if it is faulty. A lone `import` is a command.
pub fn is_declaration(text: &str) -> bool {
    use Keyword::*;
    let mut kinds = tokens(text).map(|it| it.kind).peekable();
    match kinds.peek() {
        None | Some(Kind::Colon) => return false,
        Some(Kind::Keyword(Import)) => return kinds.any(|it| it == Kind::Semicolon),
        Some(Kind::Pragma(_)) => return true,
        Some(Kind::Keyword(first)) => {
            let types = [Class, Data, Default, Instance, Newtype, Type];
            let others = [External, Infix, Infixl, Infixr, Module];
            return types.contains(first) || others.contains(first);
        }
        Some(_) if Piece::new(text.into()).tree.is_some() => return true,
        Some(_) => {}
    }
    let mut depth = 0;
    for kind in kinds {
        depth += nesting(kind);
        match kind {
            Kind::Equals | Kind::Bar | Kind::Keyword(Free) if depth == 0 => return true,
            Kind::Keyword(_) => break,
            _ => {}
        }
    }
    false
}

fn nesting(kind: Kind) -> i32 {
    match kind {
        Kind::LeftParenthesis | Kind::LeftBracket | Kind::LeftBrace => 1,
        Kind::RightParenthesis | Kind::RightBracket | Kind::RightBrace => -1,
        _ => 0,
    }
}

fn faults(text: &str) -> Vec<Fault> {
    let whole = 0..text.len();
    match tokens(text).next().map(|it| it.kind) {
        Some(Kind::Keyword(Keyword::Let))
            if typed::definition(text, whole.clone()).tree.is_some() =>
        {
            Vec::new()
        }
        Some(Kind::Keyword(Keyword::Import)) => typed::module(text, whole).faults,
        _ if is_declaration(text) => typed::module(text, whole).faults,
        _ => typed::goal(text, whole).faults,
    }
}

pub fn ends_in_comment(text: &str) -> bool {
    let is_open = |it: &Fault| it.problem == Problem::OpenComment;
    text.contains("{-") && faults(text).iter().any(is_open)
}

/// Whether it plainly stops in the middle.
pub fn is_unfinished(text: &str) -> bool {
    use Keyword::*;
    let kinds = Vec::from_iter(tokens(text).map(|it| it.kind));
    let opens_block = match kinds[..] {
        [Kind::Keyword(Module), ..] => false,
        [.., last] => matches!(last, Kind::Keyword(Where | Do | Of | Let)),
        [] => false,
    };
    let is_open = kinds.iter().copied().map(nesting).sum::<i32>() > 0;
    let lacks_end = |it: &Fault| match it.problem {
        Problem::Unexpected { found, .. } => found == Found::EndOfFile,
        _ => it.problem == Problem::UnfinishedDo,
    };
    // A string that is not closed may have swallowed the rest.
    let is_broken = kinds.contains(&Kind::Invalid);
    ends_in_comment(text)
        || !is_broken && (opens_block || is_open || faults(text).first().is_some_and(lacks_end))
}

/// Whether a line starts as only the middle of something can: with `|`, `where` or an operator.
pub fn starts_in_the_middle(line: &str) -> bool {
    use Keyword::*;
    match tokens(line).next().map(|it| it.kind) {
        Some(Kind::Keyword(first)) => matches!(first, Deriving | Else | In | Of | Then | Where),
        Some(Kind::Operator(_)) => words(line).next() != Some("-"),
        Some(
            Kind::Identifier(_)
            | Kind::Literal(_)
            | Kind::Pragma(_)
            | Kind::LeftParenthesis
            | Kind::LeftBracket
            | Kind::Backslash
            | Kind::Underscore
            | Kind::Tilde
            | Kind::Invalid,
        )
        | None => false,
        Some(_) => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faulty_declaration_is_told_from_a_faulty_expression() {
        for text in [
            "x = 5",
            "f x | x = (",
            "data",
            "x free",
            "f, g :: Int",
            "x :: Int",
        ] {
            assert!(is_declaration(text), "{text}");
        }
        for text in [
            "x == 5",
            "f (x = 5",
            "r { a = 1 }",
            "x where x = ",
            "f $ let y = 1",
            "[x | x",
        ] {
            assert!(!is_declaration(text), "{text}");
        }
    }

    #[test]
    fn what_is_unfinished() {
        let unfinished = [
            "f x =",
            "f x | x > 0",
            "1 +",
            "[1,",
            "if a then b",
            "main = do",
            "do x <- getLine",
            "class C a where",
            "data T = A |",
            "f :: Int ->",
            "let x =",
            "1 {- and",
            "case x of",
        ];
        for text in unfinished {
            assert!(is_unfinished(text), "{text}");
        }
        for text in [
            "f x",
            "data T",
            "let x = 1",
            "1 + )",
            "f (\"a",
            "import M",
            "module M where",
        ] {
            assert!(!is_unfinished(text), "{text}");
        }
    }
}
