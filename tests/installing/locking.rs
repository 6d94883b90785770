//! The lock file, and upgrades.

use std::fs;

use crate::common::{assert_mentions, checkout, run};
use crate::world::{World, file, manifest};

fn locked() -> World {
    let world = World::new(
        &["a 1.0.0: b ^1.0.0", "b 1.0.0", "c 1.0.0"],
        "a ^1.0.0; c ^1.0.0",
    );
    world.sprite("--install").output();
    ["a 1.1.0: b ^1.0.0", "a 2.0.0", "b 1.1.0", "c 1.1.0"]
        .iter()
        .for_each(|it| world.publish(it));
    world
}

/// The text is that of the first format, which every later release must read.
#[test]
fn the_format_and_the_checksum_stay_as_they_are() {
    let (world, stored) = (
        locked(),
        fs::read_to_string(checkout("tests/installing/format-1.lock")).unwrap(),
    );
    assert_eq!(world.read("app/package.lock"), stored);
    let recipe = "find * -type f | LC_ALL=C sort | xargs sha256sum | sha256sum";
    let sum = run(world
        .command("sh")
        .args(["-c", recipe])
        .current_dir(world.path("home/.cpm/packages/a-1.0.0")))
    .output();
    assert_mentions(&stored, &[&sum[..64]]);

    world.forget_downloads();
    let saved = format!("\u{FEFF}{}", stored.replace('\n', "\r\n"));
    world.write("app/package.lock", &saved);
    assert_eq!(world.sprite("--install").output(), "3 packages installed\n");
    assert_eq!(world.downloads(), ["a-1.0.0", "b-1.0.0", "c-1.0.0"]);
    assert_eq!(world.read("app/package.lock"), saved);
}

#[test]
fn only_an_upgrade_or_a_constraint_moves_a_version() {
    let world = locked();
    assert_eq!(
        world.sprite("--upgrade b").output(),
        "  b 1.0.0 -> 1.1.0\n3 packages installed\n"
    );
    world.publish("d 1.0.0: c ^1.0.0");
    world.publish("d 1.1.0: c >= 1.1.0");
    assert_mentions(
        &world.sprite("--add d").output(),
        &["\n+ d 1.0.0\nd 1.1.0 is newer, but does not fit in\n4 packages"],
    );
    assert_mentions(
        &world.sprite("--add c@1.1.0").output(),
        &["\n  c 1.0.0 -> 1.1.0\n4 packages"],
    );
    let all = "  a 1.0.0 -> 1.1.0\n  d 1.0.0 -> 1.1.0\na 2.0.0 is newer, but does not fit in\n4 packages installed\n";
    assert_eq!(world.sprite("--upgrade").output(), all);
    assert_eq!(world.used("a"), "1.1.0");
    assert_mentions(
        &world.sprite("--upgrade e").error(),
        &["does not depend on `e`"],
    );
}

#[test]
fn content_that_differs_is_refused() {
    let world = locked();
    let lock = world.read("app/package.lock");
    // What Curry's tools write there is no content.
    world.write("home/.cpm/packages/b-1.0.0/src/.curry/B.fcy", "");
    world.sprite("--install").output();
    world.write("home/.cpm/packages/b-1.0.0/src/B.curry", "changed");
    assert_mentions(
        &world.sprite("--install").error(),
        &["`b-1.0.0` on disk is not what package.lock", "remove "],
    );

    world.forget_downloads();
    world.publish_with(
        "b 1.0.0",
        &manifest("b 1.0.0", "", ""),
        &[file("src/Extra.curry", "")],
    );
    assert_mentions(
        &world.sprite("--install").error(),
        &["`b-1.0.0` at file:", "SHA-256"],
    );
    assert!(!world.downloads().contains(&"b-1.0.0".into()));
    assert_eq!(world.read("app/package.lock"), lock);
}

#[test]
fn a_locked_version_that_is_gone_is_not_replaced_in_silence() {
    let world = locked();
    world.forget_downloads();
    fs::remove_dir_all(world.path("listed/b/1.0.0")).unwrap();
    world.write_index();
    assert_mentions(
        &world.sprite("--install").error(),
        &["has `b` 1.0.0, which cannot be had", "--upgrade b"],
    );
    world.sprite("--upgrade b").output();
}

#[test]
fn a_build_keeps_to_the_lock_file_or_says_that_it_does_not() {
    let world = locked();
    let old = world.read("app/package.lock");
    world.sprite("--upgrade").output();
    world.write("app/package.lock", &old);
    assert_eq!(world.used("a"), "1.0.0");
    fs::remove_dir_all(world.path("home/.cpm/packages/a-1.0.0")).unwrap();
    assert_mentions(
        &world.sprite("--check").stderr,
        &["`a` 1.1.0 is used, but package.lock has 1.0.0", "--install"],
    );
}

#[test]
fn a_lock_file_that_cannot_be_read_is_left_alone() {
    let world = locked();
    for (text, message) in [
        ("{\n<<<<<<< HEAD\n", "package.lock:2:1"),
        ("", "cannot read the lock file"),
        (r#"{"format": 2, "packages": []}"#, "a newer sprite-cc"),
    ] {
        world.write("app/package.lock", text);
        assert_mentions(&world.sprite("--install").error(), &[message]);
        assert_eq!(world.read("app/package.lock"), text);
    }
}
