//! Curry to FlatCurry, through the public front end.
//!
//! The front end sees one module at a time: a decoded copy in a scratch folder, with the interfaces
//! of its imports. So it writes nothing beside the user's files, no path of theirs reaches it, and
//! its result is cached by content. The library's modules take the same way.

pub(crate) mod batch;
pub(crate) mod near_names;
pub(crate) mod preprocessor;
pub(crate) mod warnings;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use semver::Version;
use sprite_backend::ir::stable_hash;
use sprite_host::files;
use sprite_host::tool::{self, Tool};
use sprite_source::Diagnostic;
use sprite_syntax::pragmas;

use crate::curry::{CurryModule, outline};
use crate::session::Session;

const NAMES_ON_PATH: [&str; 3] = ["curry-frontend", "pakcs-frontend", "kics2-frontend"];
/// From the folder above the compiler's: where `make install` puts it, and where `make` does.
const OWN_PLACES: [&str; 2] = ["lib/sprite-cc/front-end", "../.tools/front-end"];
/// The front end reads and writes text in its locale's encoding.
const UTF8_LOCALE: &str = if cfg!(target_os = "macos") {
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
    /// The one that `CURRY_FRONTEND` names, or else the newest.
    pub fn find(session: &Session) -> Result<FrontEnd, Diagnostic> {
        if let Some(command) = env::var_os("CURRY_FRONTEND").filter(|value| !value.is_empty()) {
            let message = format!("cannot find the Curry front end {}", command.display());
            let missing =
                || with_advice(Diagnostic::error(message).with_note("CURRY_FRONTEND names it"));
            return Tool::find(&command).map(FrontEnd).ok_or_else(missing);
        }
        let compiler = env::current_exe()
            .and_then(fs::canonicalize)
            .unwrap_or_default();
        let own = compiler.ancestors().nth(2).and_then(|prefix| {
            let at = |place| Tool::at(&prefix.join(place).join("bin/curry-frontend"));
            OWN_PLACES.into_iter().find_map(at)
        });
        let on_path = NAMES_ON_PATH.into_iter().flat_map(Tool::all_on_path);
        let found = own.into_iter().chain(on_path).map(FrontEnd);
        let newer = |best: FrontEnd, other: FrontEnd| match other.version(session)
            > best.version(session)
        {
            true => other,
            false => best,
        };
        found.reduce(newer).ok_or_else(|| {
            let looked = format!("looked on PATH for {}", NAMES_ON_PATH.join(", "));
            let error =
                Diagnostic::error("Curry source needs the Curry front end, and there is none");
            with_advice(error.with_note(looked))
        })
    }

    /// `None` if it does not say.
    pub fn version(&self, session: &Session) -> Option<Version> {
        let ask = |folder: &Path| {
            let report = tool::run(self.0.command().arg("--numeric-version"))?;
            files::write(&folder.join("version"), report.text)
        };
        let entry = session
            .host
            .cache()
            .ok()?
            .entry("front-end", &self.0, ask)
            .ok()?;
        Version::parse(files::read(&entry.join("version")).ok()?.text.trim()).ok()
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
        let warn = session.config.reports_warnings && !module.in_library;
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
                return Err(with_advice(
                    Diagnostic::error(message).with_note("it was run as the Curry front end"),
                ));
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
    error.with_note(
        "get one with `pipx install curry-frontend` or `pip install curry-frontend`,\n\
         or set CURRY_FRONTEND to that of PAKCS or KiCS2; .icy and .fcy files need none",
    )
}

/// One error of the front end's.
pub struct Complaint {
    /// The line and the column, both from 1, of the first character and of the last.
    pub start: (usize, usize),
    pub end: (usize, usize),
    pub text: String,
}

/// The front end's errors about one file, out of the message that [`FrontEnd::translate`] gave.
pub fn complaints(error: &Diagnostic, path: &str) -> Vec<Complaint> {
    let position = |text: &str| {
        let (line, column) = text.split_once(':')?;
        Some((line.parse().ok()?, column.parse().ok()?))
    };
    // Such as `M.curry:2:1-2:8 Error:`.
    let heading = |line: &str| {
        let span = line
            .strip_prefix(path)?
            .strip_prefix(':')?
            .strip_suffix(" Error:")?;
        let (start, end) = span.split_once('-').unwrap_or((span, span));
        Some((position(start)?, position(end)?))
    };
    let mut complaints = Vec::new();
    let mut lines = error.message.lines();
    while let Some((start, end)) = lines.find_map(heading) {
        let text = lines
            .by_ref()
            .take_while(|line| line.starts_with(' ') && !is_quoted(line));
        let text: Vec<_> = text
            .map(|line| line.strip_prefix("    ").unwrap_or(line))
            .collect();
        complaints.push(Complaint {
            start,
            end,
            text: text.join("\n"),
        });
    }
    complaints
}

/// Whether the front end's own words in an error name a module.
pub fn mentions(error: &Diagnostic, module: &str) -> bool {
    let lines = error.message.lines().filter(|line| !is_quoted(line));
    let mut words =
        lines.flat_map(|line| line.split(|c| c != '.' && !outline::is_name_character(c)));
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
