//! `--test`, as a user runs it.

mod common;

use common::{Folder, assert_mentions};

const SMALL: &str = "\
module Small () where
import Test.Prop
twice :: [a] -> Prop
twice xs = length (xs ++ xs) -=- 2 * length xs
wrong = 'a' -=- 'b'
";

#[test]
fn every_kind_of_verdict() {
    let folder = Folder::with(&[("Verdicts.curry", include_str!("properties/Verdicts.curry"))]);
    for level in ["-O0", "-O3"] {
        let outcome = folder.sprite(&format!("--test Verdicts.curry {level} -- --tests 100"));
        assert_eq!((outcome.status, &*outcome.stderr), (Some(1), ""));
        assert_eq!(outcome.stdout, include_str!("properties/Verdicts.out"));
    }
    assert_eq!(folder.listing(), ["Verdicts.curry"]);
}

#[test]
fn arguments_pick_properties_and_the_limit() {
    let folder = Folder::with(&[("Small.curry", SMALL)]);
    let test = |arguments: &str| folder.sprite(&format!("--test Small.curry -- {arguments}"));
    let summary = "1 property: 1 passed, 0 failed\n";
    assert_eq!(
        test("twice").output(),
        format!("Small.curry:3: twice: passed 1000 tests\n{summary}")
    );
    assert!(test("--tests 7 twice").output().contains("passed 7 tests"));
    assert_eq!(test("--quiet twice").output(), summary);
    assert!(
        test("--quiet")
            .stdout
            .starts_with("Small.curry:5: wrong: FAILED\n")
    );
    assert!(
        test("thrice")
            .error()
            .contains("there is no property thrice")
    );
    assert!(
        test("--tests many")
            .error()
            .contains("needs a positive number")
    );
}

#[test]
fn a_literate_module_with_imported_types_and_an_odd_path() {
    let tested =
        "Prose.\n\n> import Test.Prop\n> import Hidden\n>\n> größe t = size t `is` (< 2)\n";
    let hidden = "module Hidden (size) where\ndata T = A | B T\n\
                  size :: T -> Int\nsize A = 0\nsize (B t) = 1 + size t\n";
    let folder = Folder::with(&[
        ("ä \"1/Main.lcurry", tested),
        ("ä \"1/Hidden.curry", hidden),
    ]);
    let outcome = folder.sprite("--test 'ä \"1/Main.lcurry'");
    let expected = "ä \"1/Main.lcurry:6: größe: FAILED on test 3\n  argument: B (B A)\n";
    assert!(outcome.stdout.starts_with(expected), "{outcome}");
}

#[test]
fn contracts_equivalences_generators_and_functions() {
    let folder = Folder::with(&[(
        "Contracts.curry",
        include_str!("properties/Contracts.curry"),
    )]);
    for level in ["-O0", "-O1"] {
        let outcome = folder.sprite(&format!("--test Contracts.curry {level} -- --tests 200"));
        assert_eq!((outcome.status, &*outcome.stderr), (Some(1), ""));
        assert_eq!(outcome.stdout, include_str!("properties/Contracts.out"));
    }
    let test = |arguments| folder.sprite(&format!("--test Contracts.curry -- {arguments}"));
    assert_mentions(&test("--ground lazier").output(), &["lazier: passed"]);
    assert_mentions(
        &test("--discards 99999 --tests 3 rare").output(),
        &["rare: passed"],
    );
}

#[test]
fn a_contract_must_fit_its_function() {
    for (code, parts) in [
        ("f'pre _ = True", ["M.curry:1:1", "has no `f`"]),
        (
            "f x = [x]\nf'spec x = x",
            ["M.curry:2:1", "must fit a -> [a]"],
        ),
        (
            "f = not\nf'post x = x",
            ["M.curry:2:1", "Bool -> Bool -> Bool"],
        ),
        (
            "f = not\nf'spec = not\nf'pre = 'x'",
            ["M.curry:3:1", "`f'pre` has the type Char"],
        ),
    ] {
        let folder = Folder::with(&[("M.curry", code)]);
        assert_mentions(&folder.sprite("--test M.curry").error(), &parts);
    }
}

#[test]
fn a_module_with_nothing_to_test_passes_and_says_so() {
    let outcome = Folder::with(&[("Empty.curry", "x = 'x'\n")]).sprite("--test Empty.curry");
    assert_mentions(&outcome.stderr, &["nothing to test"]);
    assert_eq!(
        (outcome.status, &*outcome.stdout),
        (Some(0), "0 properties: 0 passed, 0 failed\n")
    );
}

#[test]
fn mistakes_are_refused() {
    let folder = Folder::with(&[("M.curry", "module M (missing) where\n"), ("M.icy", "")]);
    for (line, message) in [
        ("--test", "no input file"),
        ("--test M.curry", "missing"),
        ("--test M.icy", "needs the Curry source"),
        ("--test M.curry -e 1", "does not go with"),
    ] {
        let error = folder.sprite(line).error();
        assert!(error.contains(message), "{line}: {error}");
    }
}

#[test]
fn a_file_need_not_be_named_as_a_module() {
    let folder = Folder::with(&[("01-lists.curry", "import Test.Prop\np = always True")]);
    assert_mentions(
        &folder.sprite("--test 01-lists.curry").output(),
        &["p: passed"],
    );
}
