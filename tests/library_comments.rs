//! The comments of the library, which `:info` and an editor show.

mod common;

use common::{Folder, run};
use sprite_cc::embedded;
use sprite_project::curry::comments::{Subject, documentation};

/// What is said of the module and of each name that it both declares and exports.
fn comments(name: &str) -> Vec<(String, Option<String>)> {
    let checked = embedded::sources().checked(name).unwrap();
    let exports = &checked.interface().exports;
    let types = exports
        .types
        .values()
        .map(|it| (it, Subject::Type(it.text())));
    let values = exports.values.values();
    let values = values.map(|it| (&it.name, Subject::Value(it.name.text())));
    let own = types.chain(values).filter(|it| **it.0.module() == *name);
    let subjects = own.map(|it| it.1).chain([Subject::Module]);
    let comment = |it| (format!("{name} {it:?}"), documentation(&checked.module, it));
    subjects.map(comment).collect()
}

#[test]
fn every_export_has_a_comment() {
    let all = embedded::library().names.iter().flat_map(|it| comments(it));
    let lacking = Vec::from_iter(all.filter(|it| it.1.is_none()).map(|it| it.0));
    assert!(lacking.is_empty(), "no comment:\n{}", lacking.join("\n"));
}

/// "`take 1 [1, 2]` gives `[1]`" in a comment is an example.
fn examples(comment: &str) -> Vec<String> {
    let text = comment.replace('\n', " ");
    let parts = Vec::from_iter(text.split('`'));
    let examples = parts.windows(3).filter(|it| it[1] == " gives ");
    let equation = |it: &[&str]| format!("({}) == ({})", it[0], it[2]);
    examples.map(equation).collect()
}

#[test]
fn the_examples_in_comments_hold() {
    let (mut files, mut imports, mut checks) = (Vec::new(), String::new(), Vec::new());
    for (index, name) in embedded::library().names.iter().enumerate() {
        let found = comments(name).into_iter().filter_map(|it| it.1);
        let found = Vec::from_iter(found.flat_map(|it| examples(&it)));
        if !found.is_empty() {
            let pairs = Vec::from_iter(found.iter().map(|it| format!("({it:?}, {it})")));
            let code = format!("import {name}\nexamples = [{}]\n", pairs.join("\n  , "));
            files.push((format!("E{index}.curry"), code));
            imports += &format!("import qualified E{index}\n");
            checks.push(format!("E{index}.examples"));
        }
    }
    assert!(checks.len() > 10, "{checks:?}");
    let main = format!(
        "{imports}wrong = [text | (text, False) <- {}]",
        checks.join(" ++ ")
    );
    files.push(("Main.curry".into(), main));
    let folder = Folder::with(&Vec::from_iter(files.iter().map(|it| (&*it.0, &*it.1))));
    let mut command = folder.command(common::COMPILER);
    let outcome = run(command.args(["-q", "Main.curry", "-e", "wrong"]));
    assert_eq!(outcome.output(), "[]\n");
}
