//! Large programs compile, and what passes a limit gets a message.

use crate::common::{Folder, Outcome, assert_mentions};

fn compile(text: &str) -> Outcome {
    Folder::with(&[("M.curry", text)]).sprite("M.curry -o M.icy")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|it| line(it) + "\n").collect()
}

#[test]
fn nesting() {
    for (start, open, core, close) in [
        ("f = ", "(", "'a'", ")"),
        ("f = ", "Just (", "'a'", ")"),
        ("f = ", "\\_ -> ", "'a'", ""),
        ("f = ", "let x = 'x' in ", "x", ""),
        ("f = ", "if True then 'a' else ", "'b'", ""),
        ("f = ", "do { ", "getLine", " }"),
        ("f = 'f' where g ", "[", "_", "]"),
        ("type T = ", "[", "Int", "]"),
    ] {
        let end = if start.contains("where") {
            " = 'g'"
        } else {
            ""
        };
        let nested = |n| format!("{start}{}{core}{}{end}", open.repeat(n), close.repeat(n));
        compile(&nested(1000)).output();
        assert_mentions(
            &compile(&nested(200_000)).error(),
            &["nested", "M.curry:1:"],
        );
    }
}

#[test]
fn rows_are_not_nesting() {
    let count = 20_000;
    for text in [
        format!("f = do\n{}", lines(count, |it| format!("  print {it}"))),
        format!(
            "f :: [Int]\nf = [0\n{} ]",
            lines(count, |it| format!(" , {it}"))
        ),
        format!("f :: Int\nf = 0\n{}", lines(count, |it| format!(" + {it}"))),
        format!(
            "f :: Int -> Int\n{}",
            lines(count, |it| format!("f {it} = {it}"))
        ),
        format!("f = {:?}", "text".repeat(count)),
    ] {
        compile(&text).output();
    }
}

#[test]
fn a_type_that_doubles() {
    let text = lines(40, |it| format!("f{} x = f{it} (f{it} x)", it + 1));
    let message = compile(&format!("f0 x = (x, x)\n{text}")).error();
    assert_mentions(&message, &["too large"]);
    let text = lines(60, |it| format!("type T{} = (T{it}, T{it})", it + 1));
    let message = compile(&format!("type T0 = Int\n{text}f :: T60\nf = failed")).error();
    assert_mentions(&message, &["too large"]);
}

#[test]
fn of_very_many_errors_the_rest_are_counted() {
    let message = compile(&lines(1000, |it| format!("f{it} = absent"))).error();
    assert_eq!(message.matches("`absent`").count(), 100);
    assert_mentions(&message, &["900 more"]);
}
