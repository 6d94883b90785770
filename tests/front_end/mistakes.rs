//! Beginners' mistakes, in `mistakes/`: each gives one message, and each fix that it offers mends it.

use sprite_check::warn::Wanted;
use sprite_source::{Diagnostic, Fix};

use crate::harness::{check, check_file, each_case};

/// The errors, or else the warnings that are shown unasked.
fn messages(text: &str) -> Vec<Diagnostic> {
    let library = sprite_cc::embedded::sources();
    match check(text) {
        Ok(checked) => checked.warnings(Wanted::Surprises, &|name, is_type| {
            library.exporters(name, is_type)
        }),
        Err(error) => error.into_each(),
    }
}

/// The edits are of the last module of the text.
fn fixed(text: &str, fix: &Fix) -> String {
    let start = text.rfind("\n===\n").map_or(0, |it| it + "\n===\n".len());
    let (mut text, mut edits) = (text.to_owned(), fix.edits.clone());
    edits.sort_by_key(|it| it.0.start);
    for (span, new) in edits.iter().rev() {
        text.replace_range(start + span.range().start..start + span.range().end, new);
    }
    text
}

fn explained(text: &str) -> String {
    let [message] = &messages(text)[..] else {
        panic!(
            "this does not give one message:\n{text}\n{}",
            Vec::from_iter(messages(text).iter().map(|it| it.render(false))).concat()
        );
    };
    let mut shown = message.render(false);
    for fix in &message.location.as_ref().unwrap().fixes {
        let after = fixed(text, fix);
        let is_left = messages(&after)
            .iter()
            .any(|it| it.message == message.message && it.location == message.location);
        assert!(!is_left, "{} does not mend\n{text}", fix.title);
        let changed = after
            .lines()
            .filter(|line| !text.lines().any(|it| it == *line));
        let verdict = if messages(&after).is_empty() {
            "mends all"
        } else {
            "leaves a message"
        };
        shown += &format!("fix: {} ({verdict})\n", fix.title);
        shown.extend(changed.map(|it| format!("  > {it}").trim_end().to_owned() + "\n"));
    }
    shown
}

macro_rules! explained {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let cases = include_str!(concat!("mistakes/", stringify!($name), ".txt"));
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(each_case(cases, explained));
            });
        }
    )*};
}

explained!(layout, grammar, names, types, classes, surprises);

#[test]
fn what_is_likely_to_be_meant_gets_no_warning() {
    for text in include_str!("mistakes/expected.txt").trim().split("\n\n") {
        assert_eq!(messages(text), [], "{text}");
    }
}

#[test]
fn a_fix_keeps_the_margin_of_a_literate_module() {
    let mut text = "Prose.\n\n> data T = T\n\nMore.\n\n> f xs | sort ys =:= xs = show T -- why\n> class C a b\n".to_owned();
    while let Err(error) = check_file("M.lcurry", &text, &[]) {
        text = fixed(&text, &error.location.as_ref().unwrap().fixes[0]);
    }
    insta::assert_snapshot!(text);
}
