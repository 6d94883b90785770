//! Fits an interface (`.icurry`) that was made against another system's library to ours.
//!
//! An interface repeats the library's instances, and whatever it exports again, with the arity of
//! each function. The front end refuses it if those are not the library's own. Arities are no part
//! of what a program means, since the linker fits every call.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sprite_source::Diagnostic;

use super::declarations::{self, Declaration};
use super::outline::{self, Body};

/// Each name that has a signature, with the place of its arity. That is empty if it has none.
fn arities<'a>(declaration: &Declaration<'a>) -> Vec<(&'a str, Range<usize>)> {
    let words = &declaration.words;
    let signature = |colons: usize| {
        let mut before = words[..colons].iter().rev().peekable();
        let arity = before.next_if(|word| word.text.parse::<usize>().is_ok());
        let place = arity.map_or(words[colons].start..words[colons].start, |it| {
            it.span().range()
        });
        Some((before.find(|word| word.text != ")")?.text, place))
    };
    let is_typed = |&index: &usize| words[index].text == "::";
    match words[0].text {
        "data" | "newtype" | "type" | "hiding" | "instance" => Vec::new(),
        _ => (0..words.len())
            .filter(is_typed)
            .filter_map(signature)
            .collect(),
    }
}

/// The module that declares what the declaration is about, if that is another one.
fn home<'a>(declaration: &Declaration<'a>, text: &'a str) -> Option<&'a str> {
    match declaration.words[0].text {
        "instance" => {
            let after = text[declaration.words.last()?.end()..].trim_start();
            after.strip_prefix("{-# MODULE")?.split_whitespace().next()
        }
        "class" => outline::unqualify(declaration.subject()?).0,
        _ => outline::unqualify(arities(declaration).first()?.0).0,
    }
}

/// `library` gives our own interface of a module, if the library has that.
pub fn fit(
    text: &str,
    mut library: impl FnMut(&str) -> Result<Option<String>, Diagnostic>,
) -> Result<String, Diagnostic> {
    let mut known = FxHashMap::<&str, Option<FxHashMap<String, String>>>::default();
    let body = Body::of(text);
    let (mut kept, mut start, mut is_changed) = (Vec::new(), body.start, false);
    for declaration in declarations::declarations(text) {
        let after = declaration.words[declaration.words.len() - 1].end();
        let separator = outline::tokens(&text[after..]).next();
        let end = separator.map_or(text.len(), |it| after + it.start);
        let mut whole = text[start..end].to_owned();
        let offset = std::mem::replace(&mut start, separator.map_or(end, |it| after + it.end()));
        if let Some(module) = home(&declaration, text) {
            if !known.contains_key(module) {
                known.insert(module, library(module)?.map(|it| arities_by_name(&it)));
            }
            if let Some(ours) = &known[module] {
                is_changed = true;
                // The front end has the library's instances from the library's own interfaces.
                if declaration.words[0].text == "instance" {
                    continue;
                }
                for (name, place) in arities(&declaration).into_iter().rev() {
                    if let Some(arity) = ours.get(outline::unqualify(name).1) {
                        whole.replace_range(
                            place.start - offset..place.end - offset,
                            &format!("{arity} "),
                        );
                    }
                }
            }
        }
        kept.push(whole);
    }
    Ok(match is_changed && body.has_braces {
        true => format!(
            "{}{}{}",
            &text[..body.start],
            kept.join(";"),
            &text[body.end..]
        ),
        false => text.into(),
    })
}

fn arities_by_name(interface: &str) -> FxHashMap<String, String> {
    let declarations = declarations::declarations(interface);
    let all = declarations.iter().flat_map(arities);
    all.map(|(name, place)| (name.into(), interface[place].into()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_librarys_instances_go_and_its_arities_are_ours() {
        let prelude =
            "interface Prelude where { (.) 3 :: a; class Eq a { (==) 2 :: a; (/=) :: a } }";
        let foreign =
            "interface M where { import Prelude; f 1 :: a; (Prelude..) 2 :: a; N.g 1 :: a;
            class Prelude.Eq a { (==) :: a; (/=) 2 :: a };
            instance Prelude.Eq T { (==) 2 }; instance Prelude.Eq N.U { } {-# MODULE N #-};
            instance Prelude.Eq () { (==) 2 } {-# MODULE Prelude #-} }";
        let library = |module: &str| Ok((module == "Prelude").then(|| prelude.to_owned()));
        let fitted = fit(foreign, library).unwrap();
        assert_eq!(
            Vec::from_iter(fitted.split_whitespace()).join(" "),
            "interface M where { import Prelude; f 1 :: a; (Prelude..) 3 :: a; N.g 1 :: a; \
             class Prelude.Eq a { (==) 2 :: a; (/=) :: a }; \
             instance Prelude.Eq T { (==) 2 }; instance Prelude.Eq N.U { } {-# MODULE N #-}}"
        );
    }
}
