//! What may be written at a place.
//!
//! The code around the cursor seldom parses, so the place is told by its tokens.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_check::interface::{Interface, Value, ValueKind};
use sprite_check::options::Extension;
use sprite_check::types::{Global, is_operator};
use sprite_source::Span;
use sprite_syntax::tree::Text;
use sprite_syntax::{Keyword as Reserved, Token, is_in_identifier, is_symbol, tokens, width};

use crate::names::{Names, Target};
use crate::{Kind, Module, describe, touches};

type TokenKind = sprite_syntax::Kind;

const KEYWORDS: &str = "case class data default deriving do else external fcase free if import in \
    infix infixl infixr instance let module newtype of then type where";

pub struct Item {
    pub label: String,
    pub kind: Kind,
    /// Its type.
    pub detail: Option<String>,
    /// A name of the top level, whose comment can be looked up.
    pub target: Option<Target>,
}

impl Item {
    fn plain(label: &str, kind: Kind) -> Self {
        Self {
            label: label.into(),
            kind,
            detail: None,
            target: None,
        }
    }

    fn of_value(value: &Value) -> Self {
        let kind = match value.kind {
            ValueKind::Function(_) => Kind::Function,
            ValueKind::Constructor(..) => Kind::Constructor,
            ValueKind::Field(_) => Kind::Field,
            ValueKind::Method(..) => Kind::Method,
        };
        Self {
            detail: describe::type_of(value),
            target: Some(Target::Value(value.name.clone())),
            ..Self::plain(value.name.text(), kind)
        }
    }

    fn of_type(name: &Global, is_class: bool) -> Self {
        Self {
            target: Some(Target::Type(name.clone())),
            ..Self::plain(name.text(), if is_class { Kind::Class } else { Kind::Type })
        }
    }
}

#[derive(Default)]
pub struct Completion {
    /// What has been typed of the name. An item takes its place.
    pub typed: Span,
    /// The likeliest first. The editor keeps those that fit what has been typed.
    pub items: Vec<Item>,
}

/// The modules that could be imported.
pub trait Importable {
    fn names(&self) -> Vec<String>;
    fn interface(&self, name: &str) -> Option<Arc<Interface>>;
}

pub fn complete(module: Module, offset: usize, importable: &dyn Importable) -> Completion {
    let cursor = Cursor::new(module, offset);
    let (start, items) = if let Some(pragma) = cursor.pragma() {
        let names_extensions = pragma.to_uppercase().contains("LANGUAGE");
        let extensions = Extension::ALL.iter().filter(|_| names_extensions);
        let items = extensions.map(|it| Item::plain(it.name(), Kind::Keyword));
        (cursor.start, items.collect())
    } else if cursor.is_in_text() {
        return Completion::default();
    } else if let Some(import) = cursor.in_import(importable) {
        import
    } else {
        (cursor.start, cursor.in_scope())
    };
    Completion {
        typed: Span::new(start, offset),
        items,
    }
}

struct Cursor<'a> {
    module: Module<'a>,
    tokens: Vec<Token>,
    offset: usize,
    /// Of the name that ends at the cursor, and of its qualifier. Either may be empty.
    start: usize,
    qualified_start: usize,
    /// How many tokens come before that name.
    before: usize,
}

impl<'a> Cursor<'a> {
    fn new(module: Module<'a>, offset: usize) -> Self {
        let above = &module.code[..offset];
        let word = above.trim_end_matches(is_in_identifier).len();
        let symbols = above.trim_end_matches(is_symbol).len();
        let follows_name = above[..symbols].ends_with(is_in_identifier);
        let is_qualified = follows_name && above[symbols..].starts_with('.');
        let start = word.min(symbols + usize::from(is_qualified));
        let mut qualified_start = start;
        while let Some(rest) = above[..qualified_start].strip_suffix('.')
            && rest.ends_with(is_in_identifier)
        {
            qualified_start = rest.trim_end_matches(is_in_identifier).len();
        }
        let tokens = Vec::from_iter(tokens(module.code));
        Self {
            before: tokens.partition_point(|it| it.span.range().start < qualified_start),
            module,
            tokens,
            offset,
            start,
            qualified_start,
        }
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.module.code[token.span.range()]
    }

    /// The token that has characters on both sides of the cursor.
    fn token_around(&self) -> Option<&Token> {
        let is_around =
            |it: &&Token| it.span.range().start < self.offset && self.offset < it.span.range().end;
        self.tokens.iter().find(is_around)
    }

    fn pragma(&self) -> Option<&'a str> {
        let token = self.token_around()?;
        matches!(token.kind, TokenKind::Pragma(_)).then(|| self.text(token))
    }

    /// Whether it is in a comment, a number or a string, which may be open.
    fn is_in_text(&self) -> bool {
        let last = self.offset.saturating_sub(1);
        let is_literal = |it: &Token| matches!(it.kind, TokenKind::Literal(_) | TokenKind::Invalid);
        let literals = self.tokens.iter().filter(|it| is_literal(it));
        let mut places =
            (literals.map(|it| it.span)).chain(self.module.syntax.comments.iter().copied());
        let is_after_comment = self.module.code[..self.offset].ends_with("-}");
        !is_after_comment && places.any(|it| it.range().contains(&last))
    }

    /// The positions of the tokens of the declaration that the cursor is in, at the top level.
    fn declaration(&self) -> std::ops::Range<usize> {
        let line_starts = self.tokens.iter().filter(|it| it.starts_line);
        let margin = line_starts.map(|it| it.column).min().unwrap_or(1);
        let starts = |it: &Token| it.starts_line && it.column == margin;
        let first = match width(&self.module.code[..self.qualified_start]) < margin as usize {
            true => self.before,
            false => self.tokens[..self.before]
                .iter()
                .rposition(starts)
                .unwrap_or(0),
        };
        let later = self.tokens.iter().skip(first + 1).position(starts);
        first..later.map_or(self.tokens.len(), |it| first + 1 + it)
    }

    /// With the start of what an item replaces, which for a module is its whole name.
    fn in_import(&self, importable: &dyn Importable) -> Option<(usize, Vec<Item>)> {
        let written = self.tokens[self.declaration().start..self.before].iter();
        let words = Vec::from_iter(written.map(|it| self.text(it)));
        let keywords =
            |words: &[&str]| Vec::from_iter(words.iter().map(|it| Item::plain(it, Kind::Keyword)));
        let rest = words.strip_prefix(&["import"])?;
        let items = match rest.strip_prefix(&["qualified"]).unwrap_or(rest) {
            [] => {
                let mut names = importable.names();
                names.retain(|it| **it != *self.module.checked.world.own.name);
                let mut items =
                    Vec::from_iter(names.iter().map(|it| Item::plain(it, Kind::Module)));
                items.extend(
                    keywords(&["qualified"])
                        .into_iter()
                        .filter(|_| rest.is_empty()),
                );
                return Some((self.qualified_start, items));
            }
            [name, later @ ..] if later.contains(&"(") => importable
                .interface(name)
                .map_or(Vec::new(), |it| exports(&it)),
            [_] => keywords(&["as", "hiding"]),
            [_, "as", _] => keywords(&["hiding"]),
            _ => Vec::new(),
        };
        Some((self.start, items))
    }

    fn in_scope(&self) -> Vec<Item> {
        let (code, names) = (self.module.code, Names::of(self.module));
        let qualifier = code[self.qualified_start..self.start].strip_suffix('.');
        let is_type = self.is_in_type(&names);
        let mut items = Vec::new();
        if qualifier.is_none() {
            items.extend(self.locals(&names, is_type));
        }
        let qualifier = qualifier.map(Text::from);
        items.extend(self.of_top_level(&qualifier, is_type));
        items.extend(self.qualifiers(&code[self.qualified_start..self.start]));
        if qualifier.is_none() {
            items.extend(KEYWORDS.split(' ').map(|it| Item::plain(it, Kind::Keyword)));
        }
        let wants_operator = code[self.start..self.offset].starts_with(is_symbol);
        let mut seen = FxHashSet::default();
        items.retain(|it| {
            let is_of_types = matches!(it.kind, Kind::Type | Kind::Class | Kind::Module);
            is_operator(&it.label) == wants_operator && seen.insert((it.label.clone(), is_of_types))
        });
        items
    }

    fn is_in_type(&self, names: &Names) -> bool {
        if names.types.iter().any(|it| touches(*it, self.offset)) {
            return true;
        }
        // A type that is unfinished: only what a type may hold stands after a `::` on its line.
        for token in self.tokens[self.declaration().start..self.before]
            .iter()
            .rev()
        {
            use sprite_syntax::Kind::*;
            let is_on_line = !self.module.code[token.span.range().end..self.offset].contains('\n');
            match token.kind {
                DoubleColon | Keyword(Reserved::Deriving) => return is_on_line,
                Identifier(_) | RightArrow | DoubleArrow | LeftParenthesis | LeftBracket => {}
                Comma | RightParenthesis | RightBracket if self.has_syntax_fault() => {}
                _ => break,
            }
        }
        false
    }

    /// Whether the declaration that the cursor is in has one. It may show only at the next token.
    fn has_syntax_fault(&self) -> bool {
        let declaration = self.declaration();
        let start_of = |position| self.tokens.get(position).map(|it: &Token| it.span.start);
        let place = start_of(declaration.start).unwrap_or(0)
            ..=start_of(declaration.end).unwrap_or(u32::MAX);
        (self.module.syntax.faults.iter()).any(|it| place.contains(&it.span.start))
    }

    fn locals(&self, names: &Names, is_type: bool) -> Vec<Item> {
        let declaration = self.declaration();
        // In blank space, the cursor goes on with the code before it.
        let last = self.tokens[declaration.start..self.before].last();
        let place = match last {
            Some(last) if self.start == self.offset => last.span.range().end,
            _ => self.offset,
        };
        let is_typed = |span: Span| span.range().start == self.start;
        let visible = names.visible_at(place).map(|it| it.1);
        let visible = visible.filter(|it| it.is_of_type == is_type && !is_typed(it.word.span));
        let kind = if is_type {
            Kind::TypeVariable
        } else {
            Kind::Variable
        };
        let mut items = Vec::from_iter(visible.map(|it| Item {
            detail: describe::type_of_local(self.module, &it.word),
            ..Item::plain(&it.word.text, kind)
        }));
        // What does not parse binds nothing. Any name in it that is otherwise unknown may be a variable.
        if self.has_syntax_fault() {
            let known = FxHashSet::from_iter(names.occurrences.iter().map(|it| it.span.start));
            let is_unknown = |it: &&Token| {
                it.kind == TokenKind::Identifier(0)
                    && !known.contains(&it.span.start)
                    && !is_typed(it.span)
            };
            let unknown = self.tokens[declaration].iter().filter(is_unknown);
            items.extend(unknown.map(|it| Item::plain(self.text(it), kind)));
        }
        items
    }

    /// The values, unless a type is wanted, and then the types. The module's own come first.
    fn of_top_level(&self, qualifier: &Option<Text>, is_type: bool) -> Vec<Item> {
        let checked = self.module.checked;
        let (values, types) = (&checked.scope.values, &checked.scope.types);
        let order = |it: &Global| (*it.module() != checked.world.own.name, it.text().clone());
        let names = values.names(qualifier).filter(|_| !is_type);
        let mut values = Vec::from_iter(names.flat_map(|it| values.meanings(qualifier, it)));
        let mut types = Vec::from_iter(
            types
                .names(qualifier)
                .flat_map(|it| types.meanings(qualifier, it)),
        );
        values.sort_by_cached_key(|it| order(&it.name));
        types.sort_by_cached_key(|it| order(it));
        let mut items = Vec::from_iter(values.into_iter().map(|it| Item::of_value(it)));
        // The scope lacks a function that has a signature, but no rule that parses.
        let declarations = self.module.syntax.tree.declarations.iter();
        let signatures =
            declarations.filter(|it| it.is_signature() && qualifier.is_none() && !is_type);
        items.extend(
            signatures
                .flat_map(|it| it.functions())
                .map(|it| Item::plain(it, Kind::Function)),
        );
        items.extend(
            types
                .into_iter()
                .map(|it| Item::of_type(it, checked.world.class(it).is_some())),
        );
        items
    }

    /// What may follow `typed` in a qualifier.
    fn qualifiers(&self, typed: &str) -> Vec<Item> {
        let scope = &self.module.checked.scope;
        let all = scope.values.qualifiers().chain(scope.types.qualifiers());
        let mut rests = Vec::from_iter(all.flatten().filter_map(|it| it.strip_prefix(typed)));
        rests.sort_unstable();
        rests
            .into_iter()
            .map(|it| Item::plain(it, Kind::Module))
            .collect()
    }
}

fn exports(module: &Interface) -> Vec<Item> {
    let values = module.exports.values.values();
    let classes = FxHashSet::from_iter(values.clone().filter_map(|it| match &it.kind {
        ValueKind::Method(class, _) => Some(&class.name),
        _ => None,
    }));
    let types = module.exports.types.values();
    let types = types.map(|it| Item::of_type(it, classes.contains(it)));
    let with_parentheses = |mut item: Item| {
        if is_operator(&item.label) {
            item.label = format!("({})", item.label);
        }
        item
    };
    let values = values.map(|it| with_parentheses(Item::of_value(it)));
    values.chain(types).collect()
}
