//! The lock file: the version of each package that a project was installed with, and its checksum.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use sprite_host::files;
use sprite_source::Diagnostic;

use super::Version;
use super::manifest::from_json;

pub const FILE: &str = "package.lock";
/// A change of the text's form, or of what the checksum covers, needs the next.
const FORMAT: u32 = 1;

#[derive(Clone, Default, PartialEq, Deserialize)]
pub struct Lock {
    pub packages: BTreeMap<String, Locked>,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Locked {
    pub version: Version,
    /// In hexadecimal.
    pub sha256: String,
}

impl Lock {
    /// It is empty if the project has none.
    pub fn read(project: &Path) -> Result<Lock, Diagnostic> {
        #[derive(Deserialize)]
        struct Header {
            format: u32,
        }
        let path = project.join(FILE);
        if !path.exists() {
            return Ok(Lock::default());
        }
        let source = files::read(&path)?;
        let advise = |it: Diagnostic| {
            it.with_note(
                "mend it, or remove it and run `sprite-cc --install` to choose the versions anew",
            )
        };
        match from_json(&source, "the lock file").map_err(advise)? {
            Header { format: FORMAT } => from_json(&source, "the lock file").map_err(advise),
            Header { format } => Err(Diagnostic::error(format!(
                "{} has the format {format}, and this sprite-cc knows only {FORMAT}",
                path.display()
            ))
            .with_note("a newer sprite-cc has written it")),
        }
    }

    /// One line for each package, so that a change shows well and merges well.
    pub fn text(&self) -> String {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let line = |(name, it): (&String, &Locked)| {
            let (name, version, sha256) = (
                quoted(name),
                quoted(&it.version.to_string()),
                quoted(&it.sha256),
            );
            format!("\n    {name}: {{ \"version\": {version}, \"sha256\": {sha256} }}")
        };
        let lines = Vec::from_iter(self.packages.iter().map(line)).join(",");
        format!("{{\n  \"format\": {FORMAT},\n  \"packages\": {{{lines}\n  }}\n}}\n")
    }

    pub fn version(&self, name: &str) -> Option<&Version> {
        self.packages.get(name).map(|it| &it.version)
    }
}
