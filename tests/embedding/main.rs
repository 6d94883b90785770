//! Goals that a C program runs, here or on the target of `SPRITE_TEST_TARGET`.

#[path = "../common/mod.rs"]
mod common;

use common::{COMPILER, Folder, Outcome, assert_mentions, checkout, run, runner, setting, words};
use libtest_mimic::{Arguments, Completion, Trial};

fn run_with_host(folder: &Folder, flags: &str) -> Outcome {
    let mut compile = folder.command(COMPILER);
    compile.args(words(flags)).args(["-o", "program"]);
    for (name, option) in [("TARGET", "--target"), ("CFLAGS", "--cflags")] {
        compile.args(setting(name).iter().flat_map(|value| [option, value]));
    }
    run(&mut compile).output();
    let line = [runner(), vec![folder.path("program")]].concat();
    run(folder.command(&line[0]).args(&line[1..]))
}

fn run_jobs(host: &str, flags: &str) -> String {
    let folder = Folder::new();
    for name in ["Jobs.curry", "check.h", host] {
        folder.write(
            name,
            std::fs::read(checkout("tests/embedding").join(name)).unwrap(),
        );
    }
    run_with_host(
        &folder,
        &format!("Jobs.curry --goal job --host {host} {flags}"),
    )
    .output()
}

fn a_host_gives_arguments_pauses_and_survives_a_lack_of_memory() {
    let levels = setting("LEVELS").filter(|_| setting("EVERY").is_none());
    let level = words(&levels.unwrap_or("-O0".into())).pop().unwrap();
    assert_eq!(run_jobs("host.c", &level).trim_end(), "passed");
}

fn an_optimised_loop_without_choices_can_be_paused() {
    let host = r#"#include "sprite_embed.h"
        #include <stdlib.h>
        int main(void) {
          sp_value value;
          sp_start(0, NULL);
          sp_give(sp_from_float(0.5));
          sp_give(sp_from_int(1000000));
          int pauses = 0;
          while (sp_next_within(1000, &value) == SP_PAUSED) pauses++;
          char *shown = sp_show(value);
          printf("%s %d\n", shown, pauses > 500 && pauses < 4000);
          free(shown);
        }"#;
    let goal = "main :: Float -> Int -> IO (Float, Int)\n\
                main x n = return (x, count 0 n)\n  \
                where count s k = if k == 0 then s else count ((s + k) `mod` 7) (k - 1)\n";
    let folder = Folder::with(&[("host.c", host), ("Count.curry", goal)]);
    let outcome = run_with_host(&folder, "Count.curry --host host.c -O1");
    assert_eq!(outcome.output().trim_end(), "(0.5,1) 1");
}

fn threads_search_at_once_and_share_nothing() {
    // The stress build brings other sanitizers, which find what a thread leaves behind. Other
    // targets have none.
    let instead = setting("CFLAGS").or(setting("TARGET"));
    let sanitizer = instead.map_or("--cflags=-fsanitize=thread", |_| "");
    let flags = format!("-O0 -DSP_THREADS --cflags=-pthread {sanitizer}");
    assert_eq!(run_jobs("threads.c", &flags).trim_end(), "passed");
}

fn misuse_fails_with_a_message() {
    let goal = "main :: Int -> Int\nmain n = if n < 0 then inside else anyOf [n .. n + 3]\n\
                inside :: Int\ninside external\n";
    let external = "SP_FUNCTION(Count_inside, 0) { return sp_from_int(!sp_start(0, NULL)); }";
    let folder = Folder::with(&[("Count.curry", goal), ("Count.c", external)]);
    for name in ["check.h", "misuse.c"] {
        folder.write(
            name,
            std::fs::read(checkout("tests/embedding").join(name)).unwrap(),
        );
    }
    let outcome = run_with_host(
        &folder,
        "Count.curry --host misuse.c -O0 --ldflags=-pthread",
    );
    assert_eq!(outcome.output().trim_end(), "passed");
}

fn only_an_embedded_goal_has_parameters_and_no_main() {
    let folder = Folder::with(&[("Twice.curry", "main :: Int -> Int\nmain n = 2 * n\n")]);
    assert_mentions(
        &folder.sprite("Twice.curry -o -").error(),
        &["takes 1 argument"],
    );
    let c = folder.sprite("Twice.curry --embed -o -").output();
    assert!(c.contains("sp_program") && !c.contains("int main("));
    for (flags, words) in [
        ("--embed", "leaves out `main`"),
        ("--embed --run", "leaves out `main`"),
        ("--host host.c -o out.c", "builds an executable"),
        ("--host host.c", "cannot read host.c"),
    ] {
        assert_mentions(
            &folder.sprite(&format!("Twice.curry {flags}")).error(),
            &[words],
        );
    }
}

fn reason_to_skip_threads() -> Option<&'static str> {
    let target = setting("TARGET")?;
    if target.starts_with("wasm") || target.contains("-none-") {
        return Some("the target has no threads");
    }
    setting("EVERY").map(|_| "a sample leaves out what needs a runtime of its own")
}

fn main() {
    macro_rules! trial {
        ($test:ident, $reason_to_skip:expr) => {
            Trial::ignorable_test(stringify!($test), || match $reason_to_skip {
                Some(reason) => Ok(Completion::ignored_with(reason)),
                None => {
                    $test();
                    Ok(Completion::Completed)
                }
            })
        };
    }
    let trials = vec![
        trial!(
            a_host_gives_arguments_pauses_and_survives_a_lack_of_memory,
            None::<&str>
        ),
        trial!(
            an_optimised_loop_without_choices_can_be_paused,
            None::<&str>
        ),
        trial!(
            threads_search_at_once_and_share_nothing,
            reason_to_skip_threads()
        ),
        trial!(misuse_fails_with_a_message, reason_to_skip_threads()),
        trial!(
            only_an_embedded_goal_has_parameters_and_no_main,
            None::<&str>
        ),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
