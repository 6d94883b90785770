//! Waking and posting cost what they touch. Each case prints its size.

mod common;

use common::growth::Cases;

/// The factor leaves room for a logarithm.
fn assert_all_linear(source: &str, size: u64, options: &str, cases: &str) {
    let program = Cases::build(source, "-O0");
    for case in cases.split_whitespace() {
        program.assert_growth(case, size, options, 15, |size| size.to_string());
    }
}

#[test]
fn waiting_sides_are_linear() {
    assert_all_linear(
        include_str!("growth/Waking.curry"),
        2_000,
        "",
        "forwards backwards forks lastLast leftNested inSet one aliased chain fields equations
         ground gaveWay setWaits tasksWait setsWait handshakes",
    );
}

#[test]
fn posted_models_are_linear() {
    assert_all_linear(
        include_str!("growth/Posting.curry"),
        1_000,
        "",
        "unconstrained sum sumInTurn folded runningSums count rising falling domainsLast slackChain
         star path pathInTurn pathInPairs pathBound aliased",
    );
}
