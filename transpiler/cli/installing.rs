//! `--new`, `--add`, `--install` and `--upgrade`.

use std::path::Path;

use sprite_host::files;
use sprite_install::{Goal, Outcome, Upgrade};
use sprite_source::{Diagnostic, counted};

use crate::driver::Driver;
use crate::misuse;

pub fn run(driver: &Driver) -> Result<(), Diagnostic> {
    let options = driver.options();
    let input = options
        .input
        .as_ref()
        .map(|it| it.to_string_lossy().into_owned());
    let upgrade = match (options.upgrade, input) {
        (false, Some(stray)) => {
            let error = misuse(&format!(
                "`{stray}` has no place here: --new, --add and --install take no input"
            ));
            return Err(error.with_note(format!("to depend on a package, write `--add {stray}`")));
        }
        (false, None) => Upgrade::Nothing,
        (true, name) => name.map_or(Upgrade::All, Upgrade::Package),
    };
    let (folder, mut lines) = (options.new.as_deref().unwrap_or(Path::new(".")), Vec::new());
    if options.new.is_some() {
        sprite_install::create(folder)?;
        lines.push(format!(
            "made {}; there, `sprite-cc --run` runs it, and `sprite-cc --test` tests it",
            folder.display()
        ));
    }
    if options.install || options.upgrade || !options.add.is_empty() {
        let goal = Goal {
            additions: options.add.clone(),
            upgrade,
            is_offline: options.offline,
        };
        let outcome = sprite_install::install(folder, &goal, &*driver.terminal);
        driver.terminal.finish_stages();
        lines.extend(report(&outcome?));
    }
    match driver.terminal.is_quiet() {
        true => Ok(()),
        false => files::print(lines.join("\n") + "\n"),
    }
}

fn report(outcome: &Outcome) -> Vec<String> {
    let file = outcome.manifest.display();
    let mut lines = Vec::from_iter(outcome.is_home.then(|| {
        format!("there is no project here, so this is for all modules outside one: {file}")
    }));
    lines.extend(
        outcome
            .added
            .iter()
            .map(|(name, constraint)| format!("{file} now has \"{name}\": \"{constraint}\"")),
    );
    lines.extend(outcome.changes.iter().map(|change| match change {
        (name, Some(old), Some(new)) => format!("  {name} {old} -> {new}"),
        (name, None, Some(new)) => format!("+ {name} {new}"),
        (name, old, None) => format!("- {name} {}", old.clone().unwrap_or_default()),
    }));
    lines.extend(
        outcome
            .held_back
            .iter()
            .map(|(name, newest)| format!("{name} {newest} is newer, but does not fit in")),
    );
    lines.push(format!(
        "{} installed",
        counted(outcome.packages, "package")
    ));
    lines
}
