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

/// The part of a report that is about one property.
fn entry<'a>(report: &'a str, name: &str) -> &'a str {
    let start = report.find(&format!(": {name}: ")).expect(name) + 2;
    let rest = &report[start..];
    let mut ends = rest.match_indices('\n').map(|it| it.0 + 1);
    &rest[..ends.find(|&it| !rest[it..].starts_with(' ')).unwrap()]
}

#[test]
fn far_faults_are_found_and_shrunk_whatever_the_seed() {
    let source = include_str!("properties/Far.curry");
    let folder = Folder::with(&[("Far.curry", source)]);
    let report = |options: &str| {
        let outcome = folder.sprite(&format!(
            "--test Far.curry {options} --tests 50 --random 1000"
        ));
        assert_eq!((outcome.status, &*outcome.stderr), (Some(1), ""));
        outcome.stdout
    };
    let reports = ["--", "--seed 7 --", "-- --seed -1"].map(report);
    // A comment `-- name: a ; b` gives the least arguments.
    let cases = source
        .lines()
        .filter_map(|it| it.strip_prefix("-- ")?.split_once(": "));
    let cases = Vec::from_iter(cases);
    for report in &reports {
        assert_mentions(report, &[&format!("0 passed, {} failed", cases.len())]);
        for (name, least) in &cases {
            let lines = entry(report, name).lines();
            let found = Vec::from_iter(lines.filter_map(|it| it.strip_prefix("  argument: ")));
            assert_eq!(found.join(" ; "), *least, "{name}");
        }
    }
    assert_ne!(reports[0], reports[1]);
    assert_eq!(report("-O1 -- --seed=7"), reports[1]);
    let alone = report("-- --seed 7 short");
    assert_eq!(entry(&alone, "short"), entry(&reports[1], "short"));
    assert_mentions(&alone, &["repeat:   with --seed 7;"]);
}

#[test]
fn the_defaults_find_a_far_fault_and_random_tests_can_be_turned_off() {
    let source =
        "import Test.Prop\nsmall n = always (n < (1000 :: Int))\nfine b = always (b || not b)";
    let folder = Folder::with(&[("M.curry", source)]);
    assert_mentions(
        &folder.sprite("--test M.curry").stdout,
        &[
            "small: FAILED on test 10",
            "argument: 1000\n",
            "fine: passed all 2 tests\n",
        ],
    );
    let enumerated = folder.sprite("--test M.curry -- --random 0").output();
    assert_eq!(entry(&enumerated, "small"), "small: passed 1000 tests\n");
    for (line, message) in [
        ("--test M.curry -- --seed x", "--seed needs a whole number"),
        ("--test M.curry -- --random -1", "--random needs"),
        ("M.curry --seed 1", "--seed is for tests"),
    ] {
        assert_mentions(&folder.sprite(line).error(), &[message]);
    }
}

#[test]
fn a_random_test_that_takes_too_long_is_given_up() {
    let folder = Folder::with(&[("Costly.curry", include_str!("properties/Costly.curry"))]);
    for options in ["-O0 --", "-O1 -- +RTS --search dfs -RTS"] {
        let limits = "--tests 20 --random 100 --ground +RTS --max-heap 500M";
        let report = folder
            .sprite(&format!("--test Costly.curry {options} {limits}"))
            .output();
        for name in [
            "calls",
            "searches",
            "counts",
            "power",
            "spins",
            "catches",
            "generates",
            "full'spec",
        ] {
            assert_mentions(entry(&report, name), &["passed 20 tests", "gave up: "]);
        }
        assert_eq!(
            entry(&report, "cheap"),
            "cheap: passed 20 tests\n  random:   passed 100 tests with --seed 0\n"
        );
    }
    let strict = folder.sprite("--test Costly.curry -- --tests 20 --steps 100 cheap");
    assert_mentions(&strict.output(), &["gave up: "]);
}

#[test]
fn what_is_hardly_tested_or_not_at_all_has_a_warning() {
    let source = "import Test.Prop
rare n = n `mod` 20 == (0 :: Int) ==> always True
beyond n = n > (9000 :: Int) ==> always True
never b = b && not b ==> always False
often n = even (n :: Int) ==> always True
prop_bool b = b || not b
";
    let folder = Folder::with(&[("M.curry", source)]);
    let report = folder.sprite("--test M.curry -- --quiet").output();
    for name in ["rare", "beyond", "never"] {
        assert_mentions(
            entry(&report, name),
            &["passed", "warning:  the condition discarded"],
        );
    }
    assert_mentions(
        &report,
        &[
            "M.curry:6: prop_bool: warning: not tested",
            "`always",
            "\n4 properties: 4 passed, 0 failed\n",
        ],
    );
    assert!(!report.contains("often"), "{report}");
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
        // Steps, and so the tests that are given up, depend on the level.
        let lines = outcome.stdout.split_inclusive('\n');
        let report = String::from_iter(lines.filter(|it| !it.starts_with("  gave up:")));
        assert_eq!(report, include_str!("properties/Contracts.out"));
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
