//! Finds the C that defines each external function. See `runtime-c/sprite_external.h`.

use std::cell::OnceCell;
use std::fmt::Write;
use std::sync::Arc;

use logos::Logos;
use rustc_hash::FxHashMap;

use super::modules::Symbol;
use super::{CSource, Definition, Files, Lookup};
use crate::diagnostic::{Diagnostic, counted};
use crate::embedded::File;
use crate::flatcurry::Type;
use crate::icurry::Name;
use crate::source::{Source, Span};

/// One `SP_FUNCTION(name, arity)` or `SP_ACTION(name, arity)`.
#[derive(Clone, Copy)]
struct Header {
    arity: usize,
    action: bool,
    span: Span,
}

/// By C name.
type Headers = FxHashMap<String, Header>;

pub struct Externals {
    runtime: &'static [File],
    runtime_headers: OnceCell<Headers>,
    /// The users' C files, in the order in which they were needed.
    sources: Vec<(Source, Headers)>,
    by_module: FxHashMap<Arc<str>, usize>,
    /// The Curry function that has taken each C name: `f'` and `f_27` have the same.
    owners: FxHashMap<String, Name>,
}

impl Externals {
    pub fn new(runtime: &'static [File]) -> Externals {
        Externals {
            runtime,
            runtime_headers: OnceCell::new(),
            sources: Vec::new(),
            by_module: FxHashMap::default(),
            owners: FxHashMap::default(),
        }
    }

    pub fn define(
        &mut self,
        symbol: Symbol,
        files: &mut dyn Files,
    ) -> Result<Definition, Diagnostic> {
        let (name, arity) = (symbol.name(), symbol.function().arity);
        let c_name = c_name(&name);
        if let Some(owner) = self.owners.insert(c_name.clone(), name.clone()) {
            return Err(name_taken(symbol, &format!("`{owner}`")));
        }
        let header = match (symbol.unit.in_library, self.in_runtime(&c_name)) {
            (true, None) => return Ok(Definition::Intrinsic),
            (true, Some(header)) if header.arity == arity => header,
            (true, Some(_)) => {
                let message =
                    format!("the library and the runtime differ on the arity of `{name}`");
                return Err(error_at(symbol, message));
            }
            (false, Some(_)) => return Err(name_taken(symbol, "a function of the runtime")),
            (false, None) => self.in_user_file(symbol, &c_name, files)?,
        };
        let action = header.action;
        Ok(Definition::Foreign { c_name, action })
    }

    fn in_runtime(&self, c_name: &str) -> Option<Header> {
        let c_files = self.runtime.iter().filter(|file| file.path.ends_with(".c"));
        let scan = || c_files.flat_map(|file| headers(file.text)).collect();
        self.runtime_headers.get_or_init(scan).get(c_name).copied()
    }

    fn in_user_file(
        &mut self,
        symbol: Symbol,
        c_name: &str,
        files: &mut dyn Files,
    ) -> Result<Header, Diagnostic> {
        let (name, arity) = (symbol.name(), symbol.function().arity);
        if symbol
            .unit
            .signature(&name)
            .is_some_and(Type::is_overloaded)
        {
            let message = format!("the external function `{name}` has a class constraint");
            let advice = "C cannot use a class's methods: give it a type with no constraint";
            return Err(error_at(symbol, message).with_note(advice));
        }
        let missing = |reason: String| {
            error_at(
                symbol,
                format!("the external function `{name}` has no definition in C"),
            )
            .with_note(reason)
            .with_note(template(symbol))
        };
        if !self.by_module.contains_key(&name.module) {
            let source = match files.c_file(&name.module)? {
                Lookup::Found(source) => source,
                Lookup::Missing(places) => {
                    return Err(missing(format!("there is no file {}", places.join(" or "))));
                }
            };
            let headers = headers(&source.text);
            self.by_module
                .insert(name.module.clone(), self.sources.len());
            self.sources.push((source, headers));
        }
        let (source, headers) = &self.sources[self.by_module[&name.module]];
        let Some(&header) = headers.get(c_name) else {
            return Err(missing(format!(
                "{} does not define `{c_name}`",
                source.path
            )));
        };
        let mismatch = match is_action(symbol) {
            _ if header.arity != arity => {
                format!(
                    "takes {} in Curry, but {} in C",
                    counted(arity, "argument"),
                    header.arity
                )
            }
            Some(true) if !header.action => "is an IO action, so it needs SP_ACTION".into(),
            Some(false) if header.action => "is no IO action, so it needs SP_FUNCTION".into(),
            _ => return Ok(header),
        };
        Err(
            Diagnostic::error(format!("the external function `{name}` {mismatch}"))
                .at(source, header.span)
                .with_note(template(symbol)),
        )
    }

    pub fn into_sources(self) -> Vec<CSource> {
        let c_source = |(Source { path, text }, _)| CSource {
            file_name: path
                .rsplit(std::path::is_separator)
                .next()
                .unwrap_or_default()
                .into(),
            text: text.into_owned(),
        };
        self.sources.into_iter().map(c_source).collect()
    }
}

fn error_at(symbol: Symbol, message: String) -> Diagnostic {
    let function = symbol.function();
    symbol
        .unit
        .error(message, function.span, &function.name.name)
}

fn name_taken(symbol: Symbol, owner: &str) -> Diagnostic {
    let (name, c_name) = (symbol.name(), c_name(&symbol.name()));
    let message = format!("the external function `{name}` has the same C name as {owner}");
    error_at(symbol, message).with_note(format!("both are `{c_name}`: rename one of them"))
}

/// `None` where the type is unknown, or where it may be a newtype around an action.
fn is_action(symbol: Symbol) -> Option<bool> {
    match symbol.unit.signature(&symbol.name())?.result() {
        Type::Constructor(name, _) if &*name.module == "Prelude" => Some(&*name.name == "IO"),
        _ => None,
    }
}

fn template(symbol: Symbol) -> String {
    let (c_name, arity) = (c_name(&symbol.name()), symbol.function().arity);
    let (keyword, remark) = match is_action(symbol) {
        Some(true) => ("SP_ACTION", ""),
        Some(false) => ("SP_FUNCTION", ""),
        None => ("SP_FUNCTION", " (with SP_ACTION if it is an IO action)"),
    };
    format!(
        "write it in the C file beside the module{remark}:\n  \
         #include \"sprite_external.h\"\n  {keyword}({c_name}, {arity}) {{ return ...; }}"
    )
}

fn c_name(name: &Name) -> String {
    let mut c_name = String::new();
    for byte in format!("{}_{}", name.module.replace('.', "_"), name.name).bytes() {
        if byte.is_ascii_alphanumeric() || byte == b'_' {
            c_name.push(byte.into());
        } else {
            write!(c_name, "_{byte:02x}").expect("a string takes any text");
        }
    }
    c_name
}

/// Enough of C to pass over comments and literals.
#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\n\r]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum CToken {
    #[regex(r"[A-Za-z0-9_]+")]
    Word,
    #[regex(r#""([^"\\\n]|\\(.|\n))*""#)]
    #[regex(r"'([^'\\\n]|\\.)+'")]
    Literal,
}

pub fn defines_externals(c_text: &str) -> bool {
    !headers(c_text).is_empty()
}

fn headers(c_text: &str) -> Headers {
    let mut headers = Headers::default();
    if !c_text.contains("SP_FUNCTION") && !c_text.contains("SP_ACTION") {
        return headers;
    }
    let tokens: Vec<_> = CToken::lexer(c_text)
        .spanned()
        .map(|(_, place)| place)
        .collect();
    for places in tokens.windows(6) {
        let text = |index: usize| &c_text[places[index].clone()];
        if let keyword @ ("SP_FUNCTION" | "SP_ACTION") = text(0)
            && [text(1), text(3), text(5)] == ["(", ",", ")"]
            && let Ok(arity) = text(4).parse()
        {
            let header = Header {
                arity,
                action: keyword == "SP_ACTION",
                span: Span::new(places[0].start, places[5].end),
            };
            headers.insert(text(2).into(), header);
        }
    }
    headers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn c_names() {
        assert_eq!(
            c_name(&Name::new("Data.Maths", "gcd'")),
            "Data_Maths_gcd_27"
        );
        assert_eq!(c_name(&Name::new("M", "<.ä_")), "M__3c_2e_c3_a4_");
    }

    #[test]
    fn comments_and_literals_define_nothing() {
        let found = headers(
            r#"/* SP_FUNCTION(M_a, 1) **/ // SP_FUNCTION(M_b, 1)
               char quote = '"', *text = "\"SP_FUNCTION(M_c, 1) /*"; int half = 1 / 2; // größe
               SP_ACTION ( M_d , /* arity */
                 2 ) { return sp_unit(); }"#,
        );
        let found: Vec<_> = found
            .iter()
            .map(|(name, h)| (&**name, h.arity, h.action))
            .collect();
        assert_eq!(found, [("M_d", 2, true)]);
    }
}
