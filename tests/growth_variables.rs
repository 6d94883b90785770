//! Binding, waking and posting cost what they touch. Each case prints its size.

mod common;

use common::growth::Cases;

/// The factor leaves room for a logarithm.
fn assert_all_linear(program: &Cases, size: u64, options: &str, cases: &str) {
    for case in cases.split_whitespace() {
        program.assert_growth(case, size, options, 15, |size| size.to_string());
    }
}

#[test]
fn the_occurs_check_of_a_new_variable_passes_over_open_terms() {
    let program = Cases::build(include_str!("growth/Binding.curry"), "-O0");
    program.assert_linear("openList", 1_000, |size| size.to_string());
    program.assert_growth("openTree", 1_000, "", 25, |size| size.to_string());
}

#[test]
fn waiting_sides_are_linear() {
    assert_all_linear(
        &Cases::build(include_str!("growth/Waking.curry"), "-O0"),
        2_000,
        "",
        "forwards backwards forks lastLast leftNested inSet one aliased chain fields equations
         ground gaveWay setWaits tasksWait setsWait handshakes",
    );
}

/// Depth first, since the fair search starts to share out its time between the two sizes. That may
/// cost it a constant factor, and no more.
#[test]
fn posted_models_are_linear() {
    const CASES: &str = "unconstrained sum sumInTurn folded runningSums count rising falling
        domainsLast slackChain star path pathInTurn pathInPairs pathBound aliased";
    let program = Cases::build(include_str!("growth/Posting.curry"), "-O0");
    assert_all_linear(&program, 1_000, "--search dfs", CASES);
    for case in CASES.split_whitespace() {
        let [fair, dfs] = ["", "--search dfs"].map(|order| program.run(case, 10_000, order));
        assert!(fair.steps <= 5 * dfs.steps, "{case}:\n{fair:?}\n{dfs:?}");
    }
}
