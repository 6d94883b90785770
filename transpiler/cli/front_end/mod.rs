//! `sprite-cc --front-end`, which is `bin/sprite-frontend` to Curry's tools.
//!
//! It keeps no record of what it has written. Each call makes every text anew, and compares it with the
//! file. So a file is never left in the form for another tool, or as other options made it.

mod external;
mod outputs;
mod request;

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use outputs::Module;
use request::{HELP, Question, Request, misuse};
use sprite_check::warn::Wanted;
use sprite_export::Interfaces;
use sprite_host::{Host, files};
use sprite_project::{Config, Session, identity};
use sprite_source::Diagnostic;

use crate::embedded;
use crate::terminal::Terminal;

/// That of the front end whose language and formats these are.
const COMPATIBLE_VERSION: &str = "3.1.0";

pub fn run(arguments: &[OsString]) -> Result<(), Diagnostic> {
    let request = Request::parse(arguments)?;
    match request.question {
        Some(Question::Help) => return files::print(HELP),
        Some(Question::NumericVersion) => return files::print(format!("{COMPATIBLE_VERSION}\n")),
        Some(Question::Version) => {
            return files::print(format!(
                "sprite-cc {}, as Curry front end {COMPATIBLE_VERSION}\n",
                identity::VERSION
            ));
        }
        None if request.modules.is_empty() => return Err(misuse("no module is named")),
        None => {}
    }
    if let Some(option) = &request.foreign {
        return Err(external::hand_over(option, arguments));
    }
    let terminal = Arc::new(Terminal::default());
    terminal.set_quiet(!request.options.warns);
    let config = Config {
        library: embedded::sources(),
        include: request.folders.clone(),
        macros: request.macros.clone(),
        uses_packages: false,
        warnings: if request.options.warns {
            Wanted::All
        } else {
            Wanted::None
        },
        front_end: None,
    };
    let session = Session {
        config,
        host: Host::new(terminal.clone()),
    };
    for given in &request.modules {
        let modules = outputs::with_imports(&session, &request, &outputs::find(&request, given)?);
        terminal.finish_stages();
        write_all(&request, &modules?)?;
    }
    Ok(())
}

fn write_all(request: &Request, modules: &[Module]) -> Result<(), Diagnostic> {
    let mut interfaces = Interfaces::default();
    for (index, module) in modules.iter().enumerate() {
        let (interface, edited) = (module.output("icurry"), time_of(&module.source));
        let mut outputs = module.files(request)?;
        outputs.push((
            interface.clone(),
            interfaces.write(&module.checked.checked.world),
        ));
        let first = outputs[0].0.clone();
        if !(request.is_forced && module.is_named) {
            // Tools take the other files for stale if they are older than the source, whatever they hold.
            outputs.retain(|(path, text)| {
                (*path != interface && time_of(path) < edited)
                    || !fs::read(path).is_ok_and(|it| it == text.as_bytes())
            });
        }
        if !request.is_quiet {
            let verb = if outputs.is_empty() {
                "Skipping"
            } else {
                "Compiling"
            };
            let (name, source) = (&module.checked.module.name, module.source.display());
            let (number, total, first) = (index + 1, modules.len(), first.display());
            files::print(format!(
                "[{number} of {total}] {verb:9} {name:16} ( {source}, {first} )\n"
            ))?;
        }
        for (path, text) in outputs {
            files::write(&path, text)?;
            if path == interface {
                backdate(&path, edited);
            }
        }
    }
    Ok(())
}

fn time_of(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|it| it.modified()).ok()
}

/// Makes an interface older than its source. An external front end that works in the same folder then
/// translates the module itself, and does not take our files, which may be in another form, for its own.
fn backdate(interface: &Path, edited: Option<SystemTime>) {
    // Some file systems count time in steps of two seconds.
    if let Some(before) = edited.and_then(|it| it.checked_sub(Duration::from_secs(2)))
        && let Ok(file) = fs::File::options().write(true).open(interface)
    {
        let _ = file.set_modified(before);
    }
}
