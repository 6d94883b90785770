//! The comments that say what a module and its names are for.
//!
//! ```text
//! --- CurryDoc's style. It may describe members too:
//! --- @cons Leaf - a tree with nothing in it
//! data Tree = Leaf
//!           | Fork Tree Tree  -- after a constructor or a field
//!
//! -- | Haddock's style, also in braces. It may stand further above.
//!
//! size :: Tree -> Int
//! -- ^ Or below.
//!
//! -- Plain lines right above. In a literate module, the paragraph of prose above.
//! depth :: Tree -> Int
//! ```

use std::ops::Range;

use sprite_source::Span;
use sprite_syntax::tree::{Constructor, Data, Declaration, DeclarationKind, Notation};
use sprite_syntax::{Kind, tokens, width};

use super::CurryModule;

#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Module,
    /// A class too.
    Type(&'a str),
    /// A function, a constructor, a field or a method. An operator has no parentheses.
    Value(&'a str),
}

/// What the module says of itself or of a name that it declares, without the marks of comments and with
/// no line end after the last line. The module may have faults.
pub fn documentation(module: &CurryModule, subject: Subject) -> Option<String> {
    let (comments, declarations) = (Comments::of(module), &module.syntax().tree.declarations);
    match subject {
        Subject::Module => comments.of_module(),
        Subject::Type(name) => {
            let is_its = |it: &&Declaration| it.type_name().is_some_and(|it| **it == *name);
            comments.of_declaration(declarations.iter().find(is_its)?.span)
        }
        Subject::Value(name) => comments.of_function(declarations, name).or_else(|| {
            declarations.iter().find_map(|it| match &it.kind {
                DeclarationKind::Class(class) => comments.of_function(&class.body, name),
                DeclarationKind::Data(data) => {
                    comments.of_member(it.span, data, name).or_else(|| {
                        // What is said of a type holds for its only constructor.
                        let is_only =
                            matches!(&data.constructors[..], [only] if *only.name.text == *name);
                        is_only
                            .then(|| documentation(module, Subject::Type(&data.head.name.text)))?
                    })
                }
                _ => None,
            })
        }),
    }
}

/// The place of a declaration together with the comments above and after it.
pub fn with_comments(module: &CurryModule, span: Span) -> Span {
    let comments = Comments::of(module);
    let start = comments.above(span).map(|it| it.place.start);
    let end = comments.after(span).map(|it| it.place.end);
    Span::new(
        start.unwrap_or(span.range().start),
        end.unwrap_or(span.range().end),
    )
}

/// Comments on lines that follow one another.
struct Block {
    place: Range<usize>,
    /// Of each comment, without its marks.
    texts: Vec<String>,
    /// Haddock's `|` or `^`.
    pointer: Option<char>,
    follows_code: bool,
}

impl Block {
    fn text(&self) -> Option<String> {
        tidied(self.texts.iter().flat_map(|it| it.split('\n')))
    }
}

struct Comments<'a> {
    module: &'a CurryModule,
    blocks: Vec<Block>,
}

impl<'a> Comments<'a> {
    fn of(module: &'a CurryModule) -> Self {
        let (code, mut blocks) = (&*module.code, Vec::<Block>::new());
        for place in module.syntax().comments.iter().map(|it| it.range()) {
            let Some((pointer, text)) = code.get(place.clone()).and_then(unmarked) else {
                continue;
            };
            let before = line_before(code, place.start);
            let goes_on = |last: &&mut Block| {
                let gap = &code[last.place.end..place.start];
                let lines_up = || width(before) == width(line_before(code, last.place.start));
                pointer.is_none()
                    && gap.trim().is_empty()
                    && line_ends(gap) == 1
                    && (!last.follows_code || lines_up())
            };
            match blocks.last_mut().filter(goes_on) {
                Some(last) => {
                    last.place.end = place.end;
                    last.texts.push(text);
                }
                None => blocks.push(Block {
                    follows_code: !before.trim().is_empty(),
                    place,
                    texts: vec![text],
                    pointer,
                }),
            }
        }
        Comments { module, blocks }
    }

    /// The line ends between two places, if nothing else stands there but blanks and these signs.
    fn distance(&self, between: Range<usize>, signs: &str) -> Option<usize> {
        let gap = self.module.code.get(between)?;
        let is_allowed = |it: char| it.is_whitespace() || signs.contains(it);
        gap.chars().all(is_allowed).then(|| line_ends(gap))
    }

    fn above(&self, span: Span) -> Option<&Block> {
        let start = span.range().start;
        let block = self.blocks.iter().rfind(|it| it.place.end <= start)?;
        let distance = self.distance(block.place.end..start, "=|{,(")?;
        let is_its = match block.pointer {
            Some(pointer) => pointer == '|',
            None => distance <= 1 && !block.follows_code,
        };
        is_its.then_some(block)
    }

    fn after(&self, span: Span) -> Option<&Block> {
        let end = span.range().end;
        let block = self.blocks.iter().find(|it| it.place.start >= end)?;
        let distance = self.distance(end..block.place.start, "|},)")?;
        let is_its = block.pointer.map_or(distance == 0, |it| it == '^');
        is_its.then_some(block)
    }

    fn text_above(&self, span: Span) -> Option<String> {
        let comment = self.above(span).and_then(Block::text);
        comment.or_else(|| self.prose_above(span))
    }

    /// A comment after the last of several lines is about that line only.
    fn of_declaration(&self, span: Span) -> Option<String> {
        let is_one_line = !self.module.code.get(span.range())?.contains('\n');
        let is_its = |it: &&Block| is_one_line || self.starts_at_margin(it, span);
        self.text_above(span)
            .or_else(|| self.after(span).filter(is_its)?.text())
    }

    fn starts_at_margin(&self, block: &Block, of: Span) -> bool {
        let column = |at| width(line_before(&self.module.code, at));
        !block.follows_code && column(block.place.start) <= column(of.range().start)
    }

    fn of_function(&self, among: &[Declaration], name: &str) -> Option<String> {
        let is_its = |it: &&Declaration| it.functions().iter().any(|it| ***it == *name);
        let (signatures, rules): (Vec<_>, Vec<_>) = (among.iter().filter(is_its))
            .partition(|it| matches!(it.kind, DeclarationKind::Signature(..)));
        let of_signature = signatures
            .first()
            .and_then(|it| self.of_declaration(it.span));
        of_signature.or_else(|| match rules[..] {
            [only] if signatures.is_empty() => self.of_declaration(only.span),
            _ => self.text_above(rules.first()?.span),
        })
    }

    /// Of a constructor or a field. Several constructors may have the field.
    fn of_member(&self, declaration: Span, data: &Data, name: &str) -> Option<String> {
        let constructors = data.constructors.iter();
        let fields = constructors.clone().flat_map(|it| &it.fields);
        let fields = fields.filter_map(|(label, of)| Some((label.as_ref()?, of.span)));
        let fields = fields.map(|(label, of)| (label, spanning([label.span, of])));
        let constructors = constructors.map(|it| (&it.name, span_of(it)));
        let kinds = [
            ("@cons", Vec::from_iter(constructors)),
            ("@field", Vec::from_iter(fields)),
        ];
        kinds.iter().find_map(|(tag, members)| {
            let mut own = members.iter().filter(|it| *it.0.text == *name);
            own.find_map(|&(_, span)| {
                // In `A | B -- text`, the text is not about `B` alone. `x, y :: Int` is one declaration.
                let is_before = |other: Span| {
                    let gap = self.module.code.get(other.range().end..span.range().start);
                    gap.is_some_and(|it| !it.contains('\n'))
                };
                let is_alone = !members.iter().any(|it| is_before(it.1));
                let after = self
                    .after(span)
                    .filter(|it| is_alone || it.pointer.is_some());
                let comment = self.above(span).or(after).and_then(Block::text);
                comment.or_else(|| tagged(&self.text_above(declaration)?, tag, name))
            })
        })
    }

    /// The first before its code, unless that is the first declaration's.
    fn of_module(&self) -> Option<String> {
        let mut code = tokens(&self.module.code).filter(|it| !matches!(it.kind, Kind::Pragma(_)));
        let first = code.next().map(|it| it.span);
        let declarations = &self.module.syntax().tree.declarations;
        let declaration = first.filter(|it| declarations.iter().any(|d| d.span.start == it.start));
        let taken = declaration.and_then(|it| self.above(it));
        let end = taken.map(|it| it.place.start);
        let end = end
            .or(first.map(|it| it.range().start))
            .unwrap_or(usize::MAX);
        let mut before = self.blocks.iter().take_while(|it| it.place.end <= end);
        let pointed = before.clone().find(|it| it.pointer.is_some());
        (pointed.and_then(Block::text))
            .or_else(|| before.find_map(Block::text))
            .or_else(|| self.prose_above(first.filter(|_| declaration.is_none())?))
    }

    /// The paragraph that ends above a literate module's code.
    fn prose_above(&self, span: Span) -> Option<String> {
        let CurryModule { source, code, .. } = self.module;
        let is_literate = source.path.to_lowercase().ends_with(".lcurry");
        let before = code.get(..span.range().start).filter(|_| is_literate)?;
        let mut lines = Vec::from_iter(source.text.split('\n').zip(before.split('\n')));
        lines.pop().filter(|(_, code)| code.trim().is_empty())?;
        let is_mark = |line: &str| ["", ">", "\\begin{code}", "\\end{code}"].contains(&line.trim());
        let paragraph = (lines.iter().rev())
            .skip_while(|(line, _)| is_mark(line))
            .take_while(|(line, code)| code.trim().is_empty() && !is_mark(line));
        let paragraph = Vec::from_iter(paragraph.map(|it| it.0));
        tidied(paragraph.into_iter().rev())
    }
}

fn line_ends(text: &str) -> usize {
    text.matches('\n').count()
}

fn line_before(code: &str, offset: usize) -> &str {
    code[..offset].rsplit('\n').next().unwrap_or_default()
}

fn spanning(parts: impl IntoIterator<Item = Span>) -> Span {
    let join = |all: Span, it: Span| Span {
        start: all.start.min(it.start),
        end: all.end.max(it.end),
    };
    parts.into_iter().reduce(join).unwrap_or_default()
}

/// The comments among a record's fields are those of the fields.
fn span_of(constructor: &Constructor) -> Span {
    let fields = constructor.fields.iter().map(|it| it.1.span);
    let fields = fields.filter(|_| constructor.notation != Notation::Record);
    spanning(fields.chain([constructor.name.span]))
}

/// A comment's pointer and its text. A ruler has no text, and a pragma is no comment.
fn unmarked(comment: &str) -> Option<(Option<char>, String)> {
    if comment.starts_with("{-#") {
        return None;
    }
    let inside = comment.strip_prefix("{-");
    let text = inside.map_or(comment, |it| it.strip_suffix("-}").unwrap_or(it));
    let text = text.trim_start_matches('-');
    let is_ruler = text.trim().len() > 3 && text.chars().all(|it| "-=* ".contains(it));
    let text = if is_ruler { "" } else { text };
    let start = text.strip_prefix(' ').unwrap_or(text);
    // `-- || b` is code that was turned off.
    let points = |it: &char| "|^".contains(*it) && !start[1..].starts_with(['|', '^', '>']);
    let pointer = start.chars().next().filter(points);
    let text = pointer.map_or(text, |_| &start[1..]);
    let text = match text.split_once('\n') {
        Some((first, rest)) => {
            let rest = tidied(rest.lines()).unwrap_or_default();
            format!("{}\n{rest}", first.trim())
        }
        None => text.into(),
    };
    Some((pointer, text))
}

/// Without blank lines at the ends and the indentation that all share.
fn tidied<'a>(lines: impl Iterator<Item = &'a str>) -> Option<String> {
    let lines = Vec::from_iter(lines.map(str::trim_end));
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let filled = lines.iter().filter(|it| !it.is_empty());
    let shared = filled.map(indentation).min()?;
    let lines = Vec::from_iter(lines.iter().map(|it| it.get(shared..).unwrap_or_default()));
    Some(lines.join("\n").trim_matches('\n').into())
}

/// What follows `@cons NAME -`, up to the next tag or paragraph.
fn tagged(comment: &str, tag: &str, name: &str) -> Option<String> {
    let mut lines = comment.lines().map(str::trim);
    let first = lines.find_map(|line| {
        let mut parts = line.strip_prefix(tag)?.trim_start().splitn(2, [' ', '\t']);
        let is_named = parts.next()?.trim_matches(['(', ')']) == name;
        is_named.then(|| {
            parts
                .next()
                .unwrap_or_default()
                .trim_start_matches([' ', '-'])
        })
    })?;
    let more = lines.take_while(|it| !it.is_empty() && !it.starts_with('@'));
    tidied([first].into_iter().chain(more))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use sprite_source::Source;

    use super::Subject::{Module, Type, Value};
    use super::*;

    /// An empty text stands for none.
    fn check(path: &str, text: &'static str, expected: &[(Subject, &str)]) {
        let source = Source::new(path, text);
        let module = CurryModule::of_file(Path::new(path), source, &Default::default()).unwrap();
        for &(subject, comment) in expected {
            let found = documentation(&module, subject).unwrap_or_default();
            assert_eq!(found, comment, "{subject:?}");
        }
    }

    #[test]
    fn each_style_above_a_function() {
        let code = "------\n--- Of M.\n---\n--- @author Me\n------\n{-# LANGUAGE CPP #-}\n\n\
                    module M where\n\
                    -- A heading\n\na = 1\n\
                    --- Of b.\n---\n---     b == 1\nb :: Int\nb = 1 -- no\n\
                    -- no\n-- | Of c.\n\nc = 1\n\
                    {- | Of +++,\n     größer. -}\nx +++ _ = x\n\
                    d, e :: Int\n-- ^ Of both.\ne = 1\n\
                    f :: Int -- ^ no\n  -> Int -- ^ no\n-- Of f.\nf 0 = 1\n\
                    g 0 = 1 -- no\ng 1 = 2\n\
                    h = 1 -- Of h.\ni = (\n";
        let expected = [
            (Module, "Of M.\n\n@author Me"),
            (Value("a"), ""),
            (Value("b"), "Of b.\n\n    b == 1"),
            (Value("c"), "Of c."),
            (Value("+++"), "Of +++,\ngrößer."),
            (Value("d"), "Of both."),
            (Value("e"), "Of both."),
            (Value("f"), "Of f."),
            (Value("g"), ""),
            (Value("h"), "Of h."),
            (Value("i"), ""),
            (Type("b"), ""),
        ];
        check("M.curry", code, &expected);
    }

    #[test]
    fn members_of_types_and_classes() {
        let code = "--- Of T.\n--- @cons T - one\n---   more\n--- @cons U - two\n\
                    data T = T | U | V -- no\n\
                    data S = A Int -- Of A,\n               -- still.\n  -- Of B.\n  | B\n  \
                    | Int :+ Int\n    -- ^ Of :+.\n\
                    data R = R -- Of R.\n  { x, y :: Int, -- Of both.\n    -- | Of z.\n    z :: Int }\n\
                    -- Of C.\nclass C a where\n  -- Of m.\n  m :: a\n  n :: a -- Of n.\n  o :: a\n";
        let expected = [
            (Module, ""),
            (Type("T"), "Of T.\n@cons T - one\n  more\n@cons U - two"),
            (Value("T"), "one\nmore"),
            (Value("U"), "two"),
            (Value("V"), ""),
            (Type("S"), ""),
            (Value("A"), "Of A,\nstill."),
            (Value("B"), "Of B."),
            (Value(":+"), "Of :+."),
            (Value("R"), "Of R."),
            (Value("x"), "Of both."),
            (Value("y"), "Of both."),
            (Value("z"), "Of z."),
            (Type("C"), "Of C."),
            (Value("m"), "Of m."),
            (Value("n"), "Of n."),
            (Value("o"), ""),
        ];
        check("M.curry", code, &expected);
    }

    #[test]
    fn prose_of_a_literate_module() {
        let text = "Of M.\n\n> module M where\n\nA heading\n\nOf a,\nnaïvely:\n\n> a = 1\n> b = 2\n\n\
                    No.\n\n> -- Of c.\n> c = 3\n";
        let expected = [
            (Module, "Of M."),
            (Value("a"), "Of a,\nnaïvely:"),
            (Value("b"), ""),
            (Value("c"), "Of c."),
        ];
        check("M.lcurry", text, &expected);
    }
}
