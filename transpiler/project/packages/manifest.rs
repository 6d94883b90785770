//! What we read of `package.json`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use semver::Version;
use serde::Deserialize;
use serde_json::Value;
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};

use super::constraint::Constraint;

pub const FILE: &str = "package.json";

/// JavaScript's packages have a file of that name too. These keys are theirs alone.
const KEYS_OF_NPM: [&str; 8] = [
    "main",
    "scripts",
    "devDependencies",
    "private",
    "type",
    "workspaces",
    "bin",
    "engines",
];

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Manifest {
    pub name: String,
    pub version: Version,
    #[serde(default)]
    pub dependencies: BTreeMap<String, Constraint>,
    #[serde(default)]
    source_dirs: Vec<PathBuf>,
    #[serde(default)]
    pub exported_modules: Vec<String>,
    pub config_module: Option<String>,
    #[serde(default, deserialize_with = "one_or_more")]
    executable: Vec<Executable>,
    #[serde(default, deserialize_with = "one_or_more")]
    executables: Vec<Executable>,
    #[serde(default, deserialize_with = "one_or_more")]
    testsuite: Vec<Suite>,
    #[serde(default, deserialize_with = "one_or_more")]
    testsuites: Vec<Suite>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Executable {
    pub name: String,
    /// `Main` by default.
    pub main: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Suite {
    #[serde(rename = "src-dir")]
    pub folder: PathBuf,
    #[serde(default)]
    pub modules: Vec<String>,
    /// For CurryCheck.
    #[serde(default)]
    pub options: String,
    pub script: Option<String>,
}

fn one_or_more<'de, D: serde::Deserializer<'de>, T: serde::de::DeserializeOwned>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let items = match Value::deserialize(deserializer)? {
        items @ Value::Array(_) => items,
        one => Value::Array(vec![one]),
    };
    serde_json::from_value(items).map_err(serde::de::Error::custom)
}

impl Manifest {
    pub fn executables(&self) -> impl Iterator<Item = &Executable> {
        self.executable.iter().chain(&self.executables)
    }

    pub fn suites(&self) -> impl Iterator<Item = &Suite> {
        self.testsuite.iter().chain(&self.testsuites)
    }

    /// `None` for the manifest of a package that is not Curry's.
    fn parse(source: &Source) -> Result<Option<Manifest>, Diagnostic> {
        // `cypm` allows raw control characters in strings. Outside those they are blanks anyway.
        let text = source.text.replace(|c: char| c < ' ', " ");
        let refuse = |error: serde_json::Error| {
            let message = error.to_string();
            let message = message.split(" at line ").next().unwrap_or_default();
            let start = text.floor_char_boundary(error.column().saturating_sub(1));
            let error =
                Diagnostic::error(format!("cannot read the package's description: {message}"));
            error.at(source, Span::new(start, text.ceil_char_boundary(start + 1)))
        };
        let keys: BTreeMap<String, Value> = serde_json::from_str(&text).map_err(refuse)?;
        if !keys.contains_key("synopsis") && KEYS_OF_NPM.iter().any(|&key| keys.contains_key(key)) {
            return Ok(None);
        }
        serde_json::from_str(&text).map(Some).map_err(refuse)
    }
}

#[derive(Clone, Debug)]
pub struct Package {
    /// Empty for the current one.
    pub folder: PathBuf,
    pub manifest: Manifest,
}

impl Package {
    pub fn read(folder: &Path) -> Result<Option<Package>, Diagnostic> {
        let manifest = Manifest::parse(&files::read(&folder.join(FILE))?)?;
        Ok(manifest.map(|manifest| Package {
            folder: folder.into(),
            manifest,
        }))
    }

    pub fn file(&self) -> PathBuf {
        self.folder.join(FILE)
    }

    pub fn source_folders(&self) -> Vec<PathBuf> {
        match &self.manifest.source_dirs[..] {
            [] => vec![self.folder.join("src")],
            folders => folders.iter().map(|it| self.folder.join(it)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(rest: &str) -> Result<Option<Manifest>, Diagnostic> {
        let text = format!("{{\"name\": \"p\", \"version\": \"1.0.0\",\n{rest}}}");
        Manifest::parse(&Source::new(FILE, text))
    }

    #[test]
    fn one_or_several_and_raw_control_characters() {
        let rest = "\"description\": \"a\n\tb\", \"executable\": {\"name\": \"x\"},
            \"executables\": [{\"name\": \"y\"}], \"testsuite\": [{\"src-dir\": \"t\"}]";
        let manifest = parse(rest).unwrap().unwrap();
        assert_eq!(
            Vec::from_iter(manifest.executables().map(|it| &it.name)),
            ["x", "y"]
        );
        assert_eq!(manifest.suites().count(), 1);
    }

    #[test]
    fn a_mistake_has_its_place() {
        let error = parse("\"é\": 1,\n\"dependencies\": {\"q\": \">= one\"}").unwrap_err();
        assert!(error.message.contains("`>= one`"), "{error}");
        assert_eq!(error.location.unwrap().line, 3);
    }

    #[test]
    fn a_package_of_npm_is_none_of_ours() {
        assert!(
            parse("\"scripts\": {}, \"dependencies\": {\"q\": \"*\"}")
                .unwrap()
                .is_none()
        );
    }
}
