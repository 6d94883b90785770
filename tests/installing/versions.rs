//! Which versions are chosen, and what a conflict says.

use crate::common::assert_mentions;
use crate::world::{World, manifest, module};

#[test]
fn the_newest_that_fit_together_are_chosen() {
    let packages = [
        "a 1.0.0: c ^1.0.0",
        "a 1.1.0: c ^2.0.0",
        "a 1.2.0-rc1",
        "a 1.3.0: base >= 9.0.0",
        "b 1.0.0: c < 2.0.0",
        "c 1.0.0",
        "c 1.5.0",
        "c 2.0.0",
    ];
    let world = World::new(&packages, "a ^1.0.0; b ^1.0.0");
    world.sprite("--install").output();
    assert_eq!(world.downloads(), ["a-1.0.0", "b-1.0.0", "c-1.5.0"]);
}

#[test]
fn a_version_may_have_leading_zeros_and_any_suffix() {
    let world = World::new(&[], "a >= 2024.01.0; b >= 1.0.0-a#1");
    world.publish_with("a 2024.3.0", &manifest("a 2024.03.0", "", ""), &[]);
    world.publish("b 1.0.0-b%20#1");
    world.sprite("--install").output();
    assert_eq!(world.downloads(), ["a-2024.3.0", "b-1.0.0-b%20#1"]);
}

#[test]
fn a_conflict_shows_its_chain() {
    let packages = [
        "a 1.0.0: b ^1.0.0",
        "a 1.1.0: b ^1.0.0",
        "b 1.0.0: c < 2.0.0",
        "c 1.0.0",
        "c 2.0.0",
        "d 1.0.0",
    ];
    let message = World::new(&packages, "a ^1.0.0; c >= 2.0.0; d 1.0.0")
        .sprite("--install")
        .error();
    let expected = "\
error: no choice of versions meets all of these constraints
 = `app` needs `a` ^1.0.0
 = `app` needs `c` >= 2.0.0
 = `a` 1.0.0, 1.1.0 needs `b` ^1.0.0
 = `b` 1.0.0 needs `c` < 2.0.0
";
    assert_eq!(message, expected);
    let message = World::new(&["a 1.0.0: base >= 9.0.0"], "a 1.0.0")
        .sprite("--install")
        .error();
    assert_mentions(
        &message,
        &["`a` 1.0.0 needs `base` >= 9.0.0, but this compiler has `base` 3.4.0"],
    );
}

/// Plain backtracking would try 8 to the 12th choices.
#[test]
fn a_conflict_behind_many_free_choices_is_found() {
    let world = World::new(&["y 1.0.0: z 1.0.0", "z 1.0.0", "z 2.0.0"], "");
    let mut needs = "y 1.0.0; z 2.0.0".to_owned();
    for name in 'a'..='l' {
        needs += &format!("; {name} ^1.0.0");
        for minor in 0..8 {
            world.write(
                format!("listed/{name}/1.{minor}.0/package.json"),
                manifest(&format!("{name} 1.{minor}.0"), "", ""),
            );
        }
    }
    world.write_index();
    world.needs(&needs);
    assert_eq!(world.sprite("--install").error().lines().count(), 4);
}

fn put(world: &World, place: &str, id: &str, needs: &str) {
    let (folder, (path, code)) = (format!("{place}/{}", id.replace(' ', "-")), module(id));
    world.write(format!("{folder}/package.json"), manifest(id, needs, ""));
    world.write(format!("{folder}/{path}"), code);
}

#[test]
fn a_build_shows_a_conflict_among_what_is_installed() {
    let world = World::new(&[], "a 1.0.0; c >= 2.0.0");
    for (id, needs) in [
        ("a 1.0.0", "b ^1.0.0"),
        ("b 1.0.0", "c < 2.0.0"),
        ("c 2.0.0", ""),
    ] {
        put(&world, "home/.cpm/packages", id, needs);
    }
    let chain = [
        "`b` 1.0.0 needs `c` < 2.0.0, but its version 2.0.0 is used",
        "`app` needs `a` 1.0.0",
        "`a` 1.0.0 needs `b` ^1.0.0",
        "`app` needs `c` >= 2.0.0",
    ];
    world.write("app/src/M.curry", "import B\nmain = b");
    assert_mentions(&world.sprite("--check").error(), &chain);
    let with_input = world.sprite("--check src/M.curry");
    assert_eq!(with_input.status, Some(0));
    assert_mentions(&with_input.stderr, &chain);
    world.write("app/src/M.curry", "main = 1");
    world.sprite("--check src/M.curry").output();
}

#[test]
fn a_build_takes_a_package_for_another_base_only_if_it_must() {
    let world = World::new(&[], "a >= 1.0.0");
    put(&world, "home/.cpm/packages", "a 2.0.0", "base >= 9.0.0");
    assert_eq!(world.used("a"), "2.0.0");
    put(&world, "home/.cpm/packages", "a 1.0.0", "base ^3.0.0");
    assert_eq!(world.used("a"), "1.0.0");
}

#[cfg(unix)]
#[test]
fn a_linked_folder_comes_first_and_stays() {
    let world = World::new(&["a 1.0.0", "a 1.1.0"], "a ^1.0.0");
    world.sprite("--install").output();
    let lock = world.read("app/package.lock");
    put(&world, "work", "a 1.0.0", "");
    std::os::unix::fs::symlink(
        world.path("work/a-1.0.0"),
        world.path("app/.cpm/package_cache/a-1.0.0"),
    )
    .unwrap();
    world.sprite("--install").output();
    world.write(
        "work/a-1.0.0/src/A.curry",
        "module A where\na :: String\na = \"7.7.7\"",
    );
    assert_eq!(world.used("a"), "7.7.7");
    assert_eq!(world.read("app/package.lock"), lock);
}

#[test]
fn without_a_lock_file_the_versions_of_cypm_are_kept() {
    let world = World::new(&["a 1.0.0"], "a ^1.0.0");
    world.sprite("--install").output();
    std::fs::remove_file(world.path("app/package.lock")).unwrap();
    world.publish("a 1.1.0");
    put(&world, "home/.cpm/packages", "a 1.1.0", "");
    assert_mentions(&world.sprite("--install").output(), &["+ a 1.0.0"]);
}
