//! Runs the sessions that the manual shows: in each `console` block, a line that starts with `$ ` is
//! a command, and the lines after it are all that it prints, or what is typed at its prompt. A block
//! marked `curry FILE` is an edit of that file.

mod common;

use std::path::Path;
use std::{env, fs};

use common::{COMPILER, Folder, checkout, files_under, releases, run, without_overlaps};
use libtest_mimic::{Arguments, Failed, Trial};

fn blocks(page: &str) -> impl Iterator<Item = &str> {
    let starts = page.split("```console").skip(1);
    starts.map(|rest| rest.split("```").next().unwrap())
}

/// Whether today's page runs all that a release's page does, on the same examples.
fn is_repeated_today(release: &Path, page: &Path) -> bool {
    let today =
        |old: &Path| fs::read_to_string(checkout("").join(old.strip_prefix(release).unwrap()));
    let (old, new) = (
        fs::read_to_string(page).unwrap(),
        today(page).unwrap_or_default(),
    );
    let mut differences = common::command("diff");
    differences
        .args([
            "-rq",
            "-x",
            "README.md",
            "-I",
            "^{-# OPTIONS_FRONTEND -Wno-overlapping #-}$",
        ])
        .arg(release.join("examples"))
        .arg(checkout("examples"));
    let is_addition =
        |line: &str| line.starts_with(&format!("Only in {}", checkout("examples").display()));
    blocks(&old).all(|block| blocks(&new).any(|it| it == block))
        && run(differences.env("LC_ALL", "C"))
            .stdout
            .lines()
            .all(is_addition)
}

/// Each paragraph of `text` replaces the one that starts with the same line, or else goes at the end.
fn edited(old: &str, text: &str) -> String {
    let mut paragraphs = Vec::from_iter(old.trim().split("\n\n").filter(|it| !it.is_empty()));
    for new in text.trim().split("\n\n") {
        let is_same = |it: &&mut &str| it.lines().next() == new.lines().next();
        match paragraphs.iter_mut().find(is_same) {
            Some(paragraph) => *paragraph = new,
            None => paragraphs.push(new),
        }
    }
    paragraphs.join("\n\n") + "\n"
}

/// What follows the prompt, in a line such as `Prelude> 1 + 1`.
fn typed(line: &str) -> Option<&str> {
    let (module, text) = line.split_once("> ")?;
    let is_name =
        module.starts_with(char::is_uppercase) && module.chars().all(char::is_alphanumeric);
    is_name.then_some(text)
}

fn check_command(
    folder: &Folder,
    line: &str,
    shown: &str,
    is_released: bool,
) -> Result<(), Failed> {
    let mut path = vec![Path::new(COMPILER).parent().unwrap().to_owned()];
    path.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let (mut script, mut expected) = (format!("exec 2>&1; {line}"), shown.to_owned());
    if line.starts_with("sprite-cc --repl") && shown.lines().any(|it| typed(it).is_some()) {
        let input = Vec::from_iter(shown.lines().filter_map(typed)).join("\n");
        script += &format!(" <<'TYPED'\n{input}\nTYPED");
        expected = Vec::from_iter(shown.lines().filter(|it| typed(it).is_none())).join("\n");
    }
    let mut shell = folder.command("sh");
    shell.env("PATH", env::join_paths(&path).unwrap());
    shell.env("PYTHONPATH", checkout("bindings/python"));
    shell.env_remove("SPRITE_CC");
    let outcome = run(shell.args(["-c", &script]));
    // A command that shows nothing can only be judged by its status.
    let fails_silently = expected.trim().is_empty() && outcome.status != Some(0);
    // A release's examples are from before that warning was shown unasked.
    let printed = match is_released {
        true => without_overlaps(&outcome.stdout),
        false => outcome.stdout.clone(),
    };
    if fails_silently || printed.trim_end() != expected.trim_end() {
        return Err(format!("$ {line}\nexpected\n{shown}\ngot {outcome}").into());
    }
    Ok(())
}

/// A page's commands run in one folder, which starts with a copy of `files`.
fn check(page: &str, files: &Path) -> Result<(), Failed> {
    let folder = Folder::new();
    run(folder.command("cp").arg("-R").arg(files).arg(".")).output();
    let is_released = files.starts_with(checkout("tests/released"));
    for block in page.split("```").skip(1).step_by(2) {
        let (mark, text) = block.split_once('\n').unwrap_or_default();
        if let Some(name) = mark.strip_prefix("curry ") {
            let old = fs::read_to_string(folder.path(name)).unwrap_or_default();
            folder.write(name, edited(&old, text));
        } else if mark == "console" {
            for step in block.split("\n$ ").skip(1) {
                let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                check_command(&folder, line, shown, is_released)?;
            }
        }
    }
    Ok(())
}

/// The index of the examples is their test, so each must be in one of its commands.
fn check_index() -> Result<(), Failed> {
    let index = fs::read_to_string(checkout("examples/README.md"))?;
    for entry in fs::read_dir(checkout("examples"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let runs_it =
            |line: &str| line.starts_with("$ ") && line.contains(&format!("examples/{name}"));
        if name != "README.md" && !name.starts_with('.') && !index.lines().any(runs_it) {
            return Err(format!("no command of examples/README.md runs {name}").into());
        }
    }
    Ok(())
}

fn main() {
    let mut trials = vec![Trial::test("every example is run", check_index)];
    let manual = files_under(&checkout("docs"), "md").into_iter();
    let manual = manual.chain(["README.md", "examples/README.md"].map(checkout));
    let mut pages = Vec::from_iter(manual.map(|path| (path, checkout("examples"))));
    for release in releases() {
        let with_files = |path| (path, release.join("."));
        let own = files_under(&release, "md").into_iter();
        pages.extend(
            own.filter(|it| !is_repeated_today(&release, it))
                .map(with_files),
        );
    }
    for (path, files) in pages {
        let page = fs::read_to_string(&path).unwrap_or_default();
        if page.contains("```console") {
            let name = path.strip_prefix(checkout("")).unwrap().to_string_lossy();
            trials.push(Trial::test(name, move || check(&page, &files)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
