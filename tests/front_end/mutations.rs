//! We and an external front end agree on accepting or refusing small changes to well-typed programs.
//!
//! `SPRITE_TEST_MUTATIONS` says how many to try, and `CURRY_FRONTEND` with which front end.

use std::fs;

use fastrand::Rng;

use crate::common::{Folder, checkout, files_under, front_end, run, setting};
use crate::harness::check;

/// The text as names, numbers, operators, blanks and single characters, but for its comment lines.
fn pieces(text: &str) -> Vec<String> {
    let class = |it: char| match it {
        _ if it.is_alphanumeric() || "_'".contains(it) => 1,
        _ if "~!@#$%^&*+-=<>?./|\\:".contains(it) => 2,
        ' ' => 3,
        _ => 0,
    };
    let code = text.lines().filter(|it| !it.starts_with("--"));
    let characters = Vec::from_iter(code.flat_map(|it| it.chars().chain(['\n'])));
    characters
        .chunk_by(|&one, &next| class(one) != 0 && class(one) == class(next))
        .map(String::from_iter)
        .collect()
}

fn mutate(original: &[String], random: &mut Rng) -> String {
    let is_name: fn(&str) -> bool = |it| it.starts_with(char::is_alphabetic);
    let is_token: fn(&str) -> bool = |it| !it.trim().is_empty();
    let kind = random.usize(..8);
    let mut choose = |suits: fn(&str) -> bool| {
        let places = Vec::from_iter((0..original.len()).filter(|&it| suits(&original[it])));
        random.choice(places).unwrap()
    };
    let (name, other, token) = (choose(is_name), choose(is_name), choose(is_token));
    let (line, mut all) = (choose(|it| it == "\n"), original.to_vec());
    let next = |place: usize, suits: fn(&str) -> bool| {
        (place + 1..original.len()).find(|&it| suits(&original[it]))
    };
    match kind {
        0 => all[name] = original[other].clone(),
        1 => all.swap(name, next(name, is_name).unwrap_or(other)),
        2 => all[next(name, is_name).unwrap_or(other)] = original[name].clone(),
        3 => all[name].clear(),
        4 => all[token].clear(),
        5 => all[line].push(' '),
        6 => all[name] = format!("{0} {0}", original[name]),
        _ => drop(all.drain(line..next(line, |it| it == "\n").unwrap_or(line))),
    }
    all.concat()
}

/// What the external front end says, if it refuses.
fn refusal(folder: &Folder, text: &str) -> Option<String> {
    folder.write("M.curry", text);
    let mut command = folder.command(front_end());
    command.args(["--extended", "--flat", "-Wnone", "-q", "-f", "-i", "lib"]);
    let outcome = run(command.arg("M.curry"));
    (outcome.status != Some(0)).then_some(outcome.stderr)
}

/// The short programs of the project that both accept, as modules without a header.
fn originals(folder: &Folder) -> Vec<Vec<String>> {
    let paths = ["examples", "bench", "tests/programs"]
        .into_iter()
        .flat_map(|it| files_under(&checkout(it), "curry"));
    let texts = paths.map(|it| pieces(&fs::read_to_string(it).unwrap_or_default()));
    let suits = |pieces: &Vec<String>| {
        let text = pieces.concat();
        (100..3000).contains(&text.len())
            && !pieces.iter().any(|it| it == "module")
            && check(&text).is_ok()
            && refusal(folder, &text).is_none()
    };
    texts.filter(suits).collect()
}

#[test]
fn both_front_ends_accept_the_same() {
    let folder = Folder::new();
    run(folder.command("cp").arg("-R").arg(checkout("lib")).arg(".")).output();
    let originals = originals(&folder);
    assert!(originals.len() > 40, "only {} programs", originals.len());
    let count = setting("MUTATIONS").map_or(300, |it| it.parse().unwrap());
    let (mut accepted, mut disputes) = (0, Vec::new());
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let text = mutate(random.choice(&originals).unwrap(), &mut random);
        let ours = check(&text).and_then(|it| it.input()).err();
        match (ours, refusal(&folder, &text)) {
            (None, None) => accepted += 1,
            (Some(_), Some(_)) => {}
            (Some(ours), None) => disputes.push(format!("{text}\nonly we refuse:\n{ours}")),
            (None, Some(theirs)) => disputes.push(format!("{text}\nonly it refuses:\n{theirs}")),
        }
    }
    println!(
        "of {count}, both accept {accepted}, and {} are disputed",
        disputes.len()
    );
    assert!(disputes.is_empty(), "{}", disputes.join("\n========\n"));
    assert!(accepted > count / 20 && accepted < count / 2);
}
