//! Turns a module's faults and findings into messages, one for each mistake.
//!
//! Checking records only what went wrong, and why a type was expected. What a message says beyond
//! that is looked up here, afterwards, so that it costs a correct module nothing.
//!
//! | file | job |
//! |---|---|
//! | `site.rs` | what lies around a place in the tree |
//! | `echoes.rs` | which faults come from one mistake |
//! | `other_languages.rs` | what Curry has for the names of other languages |
//! | `edits.rs` | the changes of the text that fixes make |
//!
//! `wording/` puts the words to it.

mod echoes;
mod edits;
mod other_languages;
mod site;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

pub use echoes::Mistake;
pub(crate) use other_languages::other_name;
use rustc_hash::FxHashMap;
pub(crate) use site::{Part, Site};
use sprite_source::{Source, Span};
use sprite_syntax::tree::{self as syntax, Text};
use sprite_syntax::{Parsed, Token};

use crate::Checked;
use crate::interface::Value;
use crate::tree::{Binding, Expression, ExpressionKind, Function, Signature};
use crate::types::{Global, Type};

/// For how many names other modules are searched.
const MOST_SEARCHES: usize = 100;

/// A module that could be imported for a name.
#[derive(Clone, Debug, PartialEq)]
pub struct Exporter {
    pub module: String,
    /// The type or the class, if the name is a constructor, a field or a method.
    pub parent: Option<String>,
}

/// Gives the modules that export a name, the likeliest first. The flag says whether it is a type or a
/// class.
pub type Exporters<'a> = &'a dyn Fn(&str, bool) -> Vec<Exporter>;

/// A name, and whether it is a type's or a class's.
type Sought = (Text, bool);

pub struct Explainer<'a> {
    pub(crate) checked: &'a Checked,
    pub(crate) parsed: &'a Parsed<syntax::Module>,
    pub(crate) source: &'a Source,
    /// The source, with blanks for what is no code.
    code: &'a str,
    tokens: OnceCell<Vec<Token>>,
    search: Exporters<'a>,
    found: RefCell<FxHashMap<Sought, Rc<[Exporter]>>>,
}

impl<'a> Explainer<'a> {
    pub fn new(
        checked: &'a Checked,
        parsed: &'a Parsed<syntax::Module>,
        source: &'a Source,
        code: &'a str,
        search: Exporters<'a>,
    ) -> Self {
        Self {
            checked,
            parsed,
            source,
            code,
            tokens: OnceCell::new(),
            search,
            found: RefCell::default(),
        }
    }

    pub(crate) fn site(&self, span: Span) -> Site<'a> {
        Site::of(&self.checked.module, span)
    }

    pub(crate) fn quote(&self, span: Span) -> String {
        self.source.quote(span)
    }

    pub(crate) fn text(&self, span: Span) -> &'a str {
        self.source.text_at(span)
    }

    /// The shortest qualified name that stands for only that, if any does.
    pub(crate) fn qualified(&self, name: &Global) -> Option<String> {
        let (scope, text) = (&self.checked.scope, name.text());
        let means = |it: &&Option<Text>| {
            matches!(scope.values.meanings(it, text), [only] if only.name == *name)
                || scope.types.meanings(it, text) == std::slice::from_ref(name)
        };
        let qualifiers = scope.values.qualifiers().filter(means).flatten();
        qualifiers
            .min_by_key(|it| (it.len(), *it))
            .map(|it| format!("{it}.{text}"))
    }

    pub(crate) fn exporters(&self, name: &Text, is_type: bool) -> Rc<[Exporter]> {
        let mut found = self.found.borrow_mut();
        let may_search = found.len() < MOST_SEARCHES;
        let search = || may_search.then(|| (self.search)(name, is_type).into());
        let entry = found.entry((name.clone(), is_type));
        entry
            .or_insert_with(|| search().unwrap_or_default())
            .clone()
    }

    /// Those that start within the span.
    pub(crate) fn tokens_in(&self, span: Span) -> &[Token] {
        let all = self
            .tokens
            .get_or_init(|| sprite_syntax::tokens(self.code).collect());
        let before = |offset: u32| all.partition_point(|it| it.span.start < offset);
        &all[before(span.start)..before(span.end.max(span.start))]
    }

    pub(crate) fn tokens_before(&self, span: Span) -> &[Token] {
        self.tokens_in(Span {
            start: 0,
            end: span.start,
        })
    }

    pub(crate) fn tokens_after(&self, span: Span) -> &[Token] {
        self.tokens_in(Span {
            start: span.end,
            end: u32::MAX,
        })
    }

    pub(crate) fn starts_line(&self, span: Span) -> bool {
        self.tokens_in(span)
            .first()
            .is_some_and(|it| it.starts_line)
    }

    /// That of a name is as it is declared, and not as it is used there.
    pub(crate) fn type_of(&self, expression: &Expression) -> &'a Type {
        let typing = &self.checked.typing;
        match &expression.kind {
            ExpressionKind::Local(id) => {
                match &self.checked.module.numbering.local(*id).signature {
                    Some(signature) => &signature.scheme.body,
                    None => typing.of_local(*id),
                }
            }
            ExpressionKind::Global(value) => match self.checked.world.value(&value.name) {
                Some(known) if known.scheme().body != Type::Invalid => &known.scheme().body,
                _ => typing.of_node(expression.node),
            },
            _ => typing.of_node(expression.node),
        }
    }

    /// That of the function or the variable which the expression names, if this module has it.
    pub(crate) fn signature_of(&self, expression: &Expression) -> Option<&'a Arc<Signature>> {
        let module = &self.checked.module;
        match &expression.kind {
            ExpressionKind::Local(id) => module.numbering.local(*id).signature.as_ref(),
            ExpressionKind::Global(value) => self.function_of(value)?.signature.as_ref(),
            _ => None,
        }
    }

    fn function_of(&self, value: &Value) -> Option<&'a Function> {
        let is_own = *value.name.module() == self.checked.world.own.name;
        let mut bindings = self
            .checked
            .module
            .functions
            .iter()
            .flatten()
            .filter(|_| is_own);
        bindings.find_map(|binding| match binding {
            Binding::Function(it) if it.name.text == *value.name.text() => Some(it),
            _ => None,
        })
    }
}
