//! Curry to FlatCurry, through an external front end, if the user has named one.
//!
//! The front end sees one module at a time: a decoded copy in a scratch folder, with the interfaces
//! of its imports. So it writes nothing beside the user's files, no path of theirs reaches it, and
//! its result is cached by content. The library's modules take the same way.

pub(crate) mod batch;
pub(crate) mod fitting;

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sprite_backend::ir::stable_hash;
use sprite_host::files;
use sprite_host::tool::{self, Tool};
use sprite_source::Diagnostic;
use sprite_syntax::{is_in_identifier, pragmas};

use crate::curry::CurryModule;
use crate::session::Session;

/// The front end reads and writes text in its locale's encoding.
pub const UTF8_LOCALE: &str = if cfg!(target_os = "macos") {
    "en_US.UTF-8"
} else {
    "C.UTF-8"
};

#[derive(Clone)]
pub struct Interface {
    pub path: PathBuf,
    /// Of its text. While that stays the same, no importer is translated again.
    hash: u64,
}

impl Interface {
    pub fn at(path: PathBuf) -> Result<Interface, Diagnostic> {
        let hash = stable_hash(&*files::read(&path)?.text);
        Ok(Interface { path, hash })
    }
}

/// By module name.
pub type Interfaces = BTreeMap<Arc<str>, Arc<Interface>>;

/// What the front end made of a module.
#[derive(Clone)]
pub struct Translation {
    pub flatcurry: PathBuf,
    pub interface: Arc<Interface>,
    /// Empty unless the user asked for them.
    pub warnings: String,
}

pub struct FrontEnd(pub Tool);

impl FrontEnd {
    /// The one that the configuration names.
    pub fn find(session: &Session) -> Result<Option<FrontEnd>, Diagnostic> {
        let command = session.config.front_end.as_deref();
        command.map(FrontEnd::named).transpose()
    }

    pub fn named(command: &OsStr) -> Result<FrontEnd, Diagnostic> {
        let message = format!("cannot find the Curry front end {}", command.display());
        Tool::find(command)
            .map(FrontEnd)
            .ok_or_else(|| with_advice(Diagnostic::error(message)))
    }

    /// `imports` has every module that this one imports, directly or not. `progress` follows
    /// the name of the stage.
    pub fn translate(
        &self,
        session: &Session,
        module: &CurryModule,
        imports: &Interfaces,
        progress: &str,
    ) -> Result<Translation, Diagnostic> {
        let stem_of = |name: &str| name.replace('.', "/");
        let interfaces = Vec::from_iter(imports.iter().map(|(name, it)| (name, it.hash)));
        let warn = session.config.warnings == sprite_check::warn::Wanted::All && !module.in_library;
        let stem = stem_of(&module.name);
        let copy = module.file_name();
        // Not as literate text, in which front end 2.0.0 refuses a hierarchical module.
        let code = &*module.code;
        let mut macros = Vec::new();
        if pragmas::has_conditionals(code) {
            macros.extend(session.config.macros.options());
        }
        let output = |folder: &Path, stem: &str, extension: &str| {
            folder.join(format!(".curry/{stem}.{extension}"))
        };

        let key = (&self.0, &copy, code, &interfaces, warn, &macros);
        let entry = session.host.cache()?.entry("module", key, |folder| {
            session.host.reporter.stage(&match module.in_library {
                true => format!("preparing the library's {}{progress}", module.name),
                false => format!("checking {}{progress}", module.name),
            });
            files::write(&folder.join(&copy), code)?;
            for (name, Interface { path, .. }) in imports.iter().map(|(name, it)| (name, &**it)) {
                let copy = output(folder, &stem_of(name), "icurry");
                files::write(&copy, &*files::read(path)?.text)?;
            }
            let mut command = self.0.command();
            command.args(["--flat", "--extended", "--no-verb"]);
            command
                .args((!warn).then_some("--no-warn"))
                .args(&macros)
                .arg(&copy);
            command
                .current_dir(folder)
                .env("LC_ALL", UTF8_LOCALE)
                .env_remove("CURRYPATH");
            session.host.reporter.command(&command);
            let report = tool::run(&mut command)?;
            if report.succeeded && !output(folder, &stem, "fcy").is_file() {
                let message = format!("{} wrote no FlatCurry", self.0.path.display());
                return Err(with_advice(Diagnostic::error(message)));
            }
            if !report.succeeded {
                let path = &module.source.path;
                let mut text = with_path(&report.text, &copy, path);
                for (name, interface) in imports {
                    let copy = format!(".curry/{}.icurry", stem_of(name));
                    text = with_path(&text, &copy, &interface.path.to_string_lossy());
                }
                return Err(Diagnostic::error(format!(
                    "the front end rejects {path}\n{text}"
                )));
            }
            for import in imports.keys().filter(|import| ***import != module.name) {
                let _ = fs::remove_file(output(folder, &stem_of(import), "icurry"));
            }
            files::write(&folder.join("warnings"), report.text)
        })?;
        let warnings = match warn {
            true => files::read(&entry.join("warnings"))?.text,
            false => "".into(),
        };
        Ok(Translation {
            flatcurry: output(&entry, &stem, "fcy"),
            interface: Interface::at(output(&entry, &stem, "icurry"))?.into(),
            warnings: with_path(&warnings, &copy, &module.source.path),
        })
    }
}

fn with_advice(error: Diagnostic) -> Diagnostic {
    error.with_note("CURRY_FRONTEND names it; without that, the compiler reads Curry itself")
}

/// Whether the front end's own words in an error name a module.
pub fn mentions(error: &Diagnostic, module: &str) -> bool {
    let lines = error.message.lines().filter(|line| !is_quoted(line));
    let mut words = lines.flat_map(|line| line.split(|c| c != '.' && !is_in_identifier(c)));
    words.any(|word| word == module)
}

/// Whether a line of a message shows the source, as ` 2 | f = x` does.
fn is_quoted(line: &str) -> bool {
    line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit())
        .starts_with('|')
}

/// The front end's words, about the user's file instead of our copy. Quoted source stays as it is.
fn with_path(text: &str, copy: &str, path: &str) -> String {
    let (copy, path) = (format!("{copy}:"), format!("{path}:"));
    let lines = text
        .trim_matches('\n')
        .lines()
        .map(|line| match is_quoted(line) {
            true => line.to_owned(),
            false => line.replace(&copy, &path),
        });
    lines.collect::<Vec<_>>().join("\n")
}
