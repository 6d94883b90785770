//! The layout of the committed library, which lets a compile parse only the functions it reaches.
//!
//! ```text
//! -- Generated from the module Data.Monoid by `make library`. Do not edit.
//! (IProg "Data.Monoid" ["Prelude"] [
//! {- newtype -} (IDataType ("Data.Monoid","All",0) [(("Data.Monoid","All",0),1)]),
//! ...
//! ] [
//! (IFunction ("Data.Monoid","getAll",0) 1 Public [] ...),
//! ...
//! ])
//! ```
//!
//! This is still one ICurry term. Newtypes are marked because users' FlatCurry names their
//! constructors. Every function has the index 0, so that adding one changes no other line.

use std::sync::Arc;

use sprite_source::{Source, Span};

use super::{Part, icurry_part, strings};
use crate::icurry::{DataType, Function, NEWTYPE_MARK, Name};

/// A library module, with its functions found but not parsed.
#[derive(Default)]
pub struct Outline {
    pub imports: Vec<Arc<str>>,
    pub types: Vec<DataType>,
    pub newtypes: Vec<Name>,
    pub functions: Vec<FunctionLine>,
}

pub struct FunctionLine {
    pub name: Arc<str>,
    pub public: bool,
    pub span: Span,
}

/// This and [`function`] panic on a damaged file: the library is part of the compiler.
pub fn outline(source: &Source) -> Outline {
    let mut outline = Outline::default();
    let mut start = 0;
    for line in source.text.split_inclusive('\n') {
        let term = line.trim_end_matches([',', '\r', '\n']);
        let span = Span::new(start, start + term.len());
        start += line.len();
        if term.starts_with("(IFunction") {
            outline.functions.push(function_line(term, span));
        } else if term.starts_with("(IProg") {
            outline.imports = strings(term).skip(1).collect();
        } else if term.starts_with("(IDataType") || term.starts_with(NEWTYPE_MARK) {
            let Part::Type(data) = part(source, span) else {
                panic!("{}: expected a type: {term}", source.path);
            };
            if term.starts_with(NEWTYPE_MARK) {
                outline.newtypes.push(data.constructors[0].name.clone());
            }
            outline.types.push(data);
        }
    }
    outline
}

pub fn function(source: &Source, line: Span) -> Function {
    let Part::Function(function) = part(source, line) else {
        panic!("{}: expected a function at {line:?}", source.path);
    };
    function
}

/// The line starts `(IFunction ("Module","name",0) arity Public`, and no Curry name holds a quote.
fn function_line(term: &str, span: Span) -> FunctionLine {
    let [_, _, _, written, rest] = term.splitn(5, '"').collect::<Vec<_>>()[..] else {
        panic!("a library function has no name: {term}");
    };
    let unescaped = written.contains('\\').then(|| strings(term).nth(1));
    FunctionLine {
        name: unescaped.flatten().unwrap_or_else(|| written.into()),
        public: rest.split(' ').nth(2) == Some("Public"),
        span,
    }
}

fn part(source: &Source, span: Span) -> Part {
    icurry_part(source, span).unwrap_or_else(|error| panic!("the library is damaged: {error}"))
}
