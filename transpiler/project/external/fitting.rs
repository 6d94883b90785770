//! Fits an interface (`.icurry`) that was made against another system's library to ours.
//!
//! An interface repeats the library's instances, and whatever it exports again, with the arity of
//! each function. An external front end refuses it if those are not the library's own. Arities are no
//! part of what a program means, since the linker fits every call.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sprite_source::{Diagnostic, Span};
use sprite_syntax::interface::{Entry, Interface};
use sprite_syntax::tree::Text;
use sprite_syntax::{Kind, Token, tokens};

/// The module that declares what the entry is about, if that is another one.
fn home(entry: &Entry) -> Option<&Text> {
    match entry {
        Entry::Instance { module, .. } => Some(&module.as_ref()?.text),
        Entry::Class { head, .. } => head.name.qualifier.as_ref(),
        Entry::Function { name, .. } => name.qualifier.as_ref(),
        _ => None,
    }
}

/// The entry's function or methods, each with the place of its name and its arity.
fn functions(entry: &Entry) -> Vec<(&Text, Span, Option<usize>)> {
    match entry {
        Entry::Function { name, arity, .. } => vec![(&name.text, name.span, Some(*arity))],
        Entry::Class { methods, .. } => methods
            .iter()
            .map(|it| (&it.name.text, it.name.span, it.arity))
            .collect(),
        _ => Vec::new(),
    }
}

fn arities(interface: Interface) -> FxHashMap<Text, Option<usize>> {
    let own = interface.entries.iter().filter(|it| home(&it.1).is_none());
    own.flat_map(|it| functions(&it.1))
        .map(|(name, _, arity)| (name.clone(), arity))
        .collect()
}

/// The first token from that offset on whose kind is wanted, and the token before it.
fn find(tokens: &[Token], offset: u32, is_wanted: fn(Kind) -> bool) -> [Token; 2] {
    let start = tokens.partition_point(|it| it.span.start < offset);
    let mut pairs = tokens[start - 1..].array_windows();
    *pairs
        .find(|[_, it]| is_wanted(it.kind))
        .expect("the parser has seen it")
}

/// Where the arity after a name stands, or would.
fn place_of_arity(tokens: &[Token], name: Span) -> Range<usize> {
    let [before, colons] = find(tokens, name.end, |it| it == Kind::DoubleColon);
    let first = if let Kind::Literal(_) = before.kind {
        before
    } else {
        colons
    };
    first.span.range().start..colons.span.range().start
}

/// With the separator before it, and the pragmas after it.
fn place_of_entry(tokens: &[Token], entry: Span) -> Option<Range<usize>> {
    let [separator, _] = find(tokens, entry.start, |_| true);
    let [last, _] = find(tokens, entry.end, |it| !matches!(it, Kind::Pragma(_)));
    (separator.kind == Kind::Semicolon)
        .then_some(separator.span.range().start..last.span.range().end)
}

/// `foreign` is the tree of the text. `library` gives our own interface of a module, if the library
/// has that.
pub fn fit(
    text: &str,
    foreign: &Interface,
    mut library: impl FnMut(&str) -> Result<Option<Interface>, Diagnostic>,
) -> Result<String, Diagnostic> {
    let tokens = Vec::from_iter(tokens(text));
    let (mut known, mut edits) = (FxHashMap::default(), Vec::new());
    for (span, entry) in &foreign.entries {
        let Some(module) = home(entry) else { continue };
        if !known.contains_key(module) {
            known.insert(module, library(module)?.map(arities));
        }
        let Some(ours) = &known[module] else { continue };
        // The front end has the library's instances from the library's own interfaces.
        if let Entry::Instance { .. } = entry {
            edits.extend(place_of_entry(&tokens, *span).map(|it| (it, String::new())));
        }
        for (name, span, _) in functions(entry) {
            if let Some(arity) = ours.get(name) {
                let arity = arity.map_or(String::new(), |it| format!("{it} "));
                edits.push((place_of_arity(&tokens, span), arity));
            }
        }
    }
    let (mut fitted, mut copied) = (String::new(), 0);
    for (place, replacement) in edits {
        fitted.extend([&text[copied..place.start], &replacement]);
        copied = place.end;
    }
    Ok(fitted + &text[copied..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_librarys_instances_go_and_its_arities_are_ours() {
        let parse = |text| sprite_syntax::parse_interface(text).tree.unwrap();
        let prelude =
            "interface Prelude where { (.) 3 :: a; class Eq a { (==) 2 :: a; (/=) :: a } }";
        let foreign =
            "interface M where { import Prelude; f 1 :: a; (Prelude..) 2 :: a; N.g 1 :: a;
            class Prelude.Eq a { (==) :: a; (/=) 2 :: a };
            instance Prelude.Eq Prelude.Int { } {-# MODULE Prelude #-} {-# ORIGIN \"P\" 1 1 1 1 #-};
            instance Prelude.Eq T { (==) 2 }; instance Prelude.Eq N.U { } {-# MODULE N #-};
            instance Prelude.Eq () { (==) 2 } {-# MODULE Prelude #-} }";
        let library = |module: &str| Ok((module == "Prelude").then(|| parse(prelude)));
        let fitted = fit(foreign, &parse(foreign), library).unwrap();
        assert_eq!(
            Vec::from_iter(fitted.split_whitespace()).join(" "),
            "interface M where { import Prelude; f 1 :: a; (Prelude..) 3 :: a; N.g 1 :: a; \
             class Prelude.Eq a { (==) 2 :: a; (/=) :: a }; \
             instance Prelude.Eq T { (==) 2 }; instance Prelude.Eq N.U { } {-# MODULE N #-} }"
        );
    }
}
