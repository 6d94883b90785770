//! Posting and solving a finite-domain model cost what its size leads one to expect.

mod common;

use std::sync::LazyLock;

use common::growth::Cases;

static CASES: LazyLock<Cases> =
    LazyLock::new(|| Cases::build(include_str!("growth/Solving.curry"), "-O0"));

/// Each case prints the sum of its first solution, which `value` gives for a size.
#[track_caller]
fn assert_linear(cases: &[&str], value: fn(u64) -> u64) {
    for case in cases {
        CASES.assert_linear(case, 1000, |size| value(size).to_string());
    }
}

#[test]
fn selection_does_not_scan_the_variables() {
    let cases = [
        "free",
        "freeFirstFail",
        "freeBusiest",
        "freeMax",
        "freeRandom",
        "unlabelled",
    ];
    assert_linear(&cases, |_| 0);
    assert_linear(&["freeMin"], |size| 9 * size);
    assert_linear(&["path"], |size| size / 2);
}

#[test]
fn the_spaces_of_a_deep_search_share_their_pages() {
    let counts = CASES.run("freeSearch", 100_000, "");
    assert_eq!(counts.output, "0");
    assert!(counts.peak_heap < 400 << 20, "{counts:?}");
}

#[test]
fn a_step_does_not_add_up_a_whole_sum() {
    assert_linear(&["sum"], |size| 5 * size);
    assert_linear(&["sumTight"], |_| 5);
    assert_linear(&["sumUnequal", "weighted"], |_| 1);
    assert_linear(&["sumNamed", "cheapest"], |size| size);
}

#[test]
fn a_step_does_not_count_a_whole_list() {
    assert_linear(&["count"], |size| 7 * size / 2);
    assert_linear(&["countUnknown"], |size| 3 * size / 2 + 3);
}

#[test]
fn a_chain_is_linear_however_it_is_stated() {
    let cases = [
        "chain",
        "chainReversed",
        "chainFalling",
        "chainShuffled",
        "chainEqual",
        "chainSummed",
        "chainOpen",
        "chainCheapest",
    ];
    assert_linear(&cases, |size| size * (size + 1) / 2);
}

#[test]
fn a_hole_does_not_move_the_others() {
    assert_linear(&["holes"], |size| size + 1);
}

/// Each value makes a hole in all other variables, so the square is the least that this can cost.
#[test]
fn all_different_is_quadratic_on_wide_domains() {
    CASES.assert_growth("different", 40, "", 200, |size| size.to_string());
}

#[test]
fn models_with_products_are_linear() {
    assert_linear(&["squares"], |size| 9 * size - 1);
    assert_linear(&["products"], |size| 3 * size / 2);
    assert_linear(&["product"], |size| size - 1);
}

#[test]
fn the_factors_of_a_number_are_sought_among_its_divisors() {
    let counts = CASES.run("grocery", 3000, "");
    assert_eq!(counts.output, "2");
    assert!(counts.steps < 3_000_000, "{counts:?}");
}

/// The domains have the square of the size for their width.
#[test]
fn enumeration_skips_what_propagation_rules_out() {
    assert_linear(&["enum"], |size| size + 1);
    assert_linear(&["enumCheapest"], |size| size);
}

/// The bounds of x < y < x meet after a number of rounds that is half the size, all of them in C.
#[test]
fn propagation_is_charged_by_its_length() {
    let counts = CASES.run("bouncing", 1_000_000, "");
    assert_eq!(counts.output, "0");
    assert!(counts.steps > 1_000_000, "{counts:?}");
}
