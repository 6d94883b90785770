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

use outputs::Module;
use request::{HELP, Question, Request, misuse};
use sprite_export::Interfaces;
use sprite_host::{Host, files};
use sprite_project::{Config, Session, installation};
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
                installation::VERSION
            ));
        }
        None if request.modules.is_empty() => return Err(misuse("no module is named")),
        None => {}
    }
    let terminal = Arc::new(Terminal::default());
    terminal.set_quiet(request.foreign.is_some() || !request.options.warns);
    let config = Config {
        library: embedded::sources(),
        include: request.folders.clone(),
        macros: request.macros.clone(),
        uses_packages: false,
        reports_warnings: request.options.warns,
        front_end: None,
    };
    let session = Session {
        config,
        host: Host::new(terminal.clone()),
    };
    if let Some(option) = &request.foreign {
        return Err(external::hand_over(&session, &request, option, arguments));
    }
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
        let mut outputs = module.files(request)?;
        outputs.push((
            module.output("icurry"),
            interfaces.write(&module.checked.checked.world),
        ));
        let first = outputs[0].0.clone();
        if !(request.is_forced && module.is_named) {
            outputs.retain(|(path, text)| !is_up_to_date(path, text, &module.source));
        }
        if !request.is_quiet {
            let verb = if outputs.is_empty() {
                "Skipping"
            } else {
                "Compiling"
            };
            let (name, source) = (&module.checked.module.name, module.source.display());
            files::print(format!(
                "[{} of {}] {verb:9} {name:16} ( {source}, {} )\n",
                index + 1,
                modules.len(),
                first.display()
            ))?;
        }
        outputs
            .iter()
            .try_for_each(|(path, text)| files::write(path, text))?;
    }
    Ok(())
}

/// Tools take a file for stale if it is older than its source, whatever it holds.
fn is_up_to_date(output: &Path, text: &str, source: &Path) -> bool {
    let time = |path| fs::metadata(path).and_then(|it| it.modified()).ok();
    time(output) >= time(source) && fs::read(output).is_ok_and(|it| it == text.as_bytes())
}
