//! Records that a loop passes on or a function returns take no room in the heap, nor do their floats.

mod common;

use common::growth::Cases;

#[test]
fn records_and_falling_through_allocate_nothing() {
    let cases = Cases::build(include_str!("growth/Records.curry"), "-O1");
    for case in ["fly", "halves", "totals", "skip"] {
        let counts = cases.run(case, 1_000_000, "");
        assert_eq!(counts.output, "True", "{case}");
        assert!(counts.allocation < 100_000, "{case}: {counts:?}");
    }
}
