//! What we read of `package.json`.

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};

use super::{Constraint, Version};
use crate::identity;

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
    /// Only installing reads these two, so a build takes any value.
    #[serde(default)]
    compiler_compatibility: Value,
    #[serde(default)]
    source: Value,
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

/// Where a package can be had, if no folder of archives has it.
pub enum Home {
    /// With a tag or another name of a commit.
    Git {
        url: String,
        revision: String,
    },
    Archive(String),
}

/// Whether `cypm` allows it as a package's. Such a name is safe in a path, a URL and a command.
pub fn is_name(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphanumeric())
        && name
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || "-_".contains(it))
}

/// `what` is a noun phrase for the file.
pub fn from_json<T: DeserializeOwned>(source: &Source, what: &str) -> Result<T, Diagnostic> {
    // `cypm` allows raw control characters in strings. Outside those they are blanks anyway.
    let text = source.text.replace(|c: char| c < ' ', " ");
    serde_json::from_str(&text).map_err(|error| {
        let message = error.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        let start = text.floor_char_boundary(error.column().saturating_sub(1));
        let error = Diagnostic::error(format!("cannot read {what}: {message}"));
        error.at(source, Span::new(start, text.ceil_char_boundary(start + 1)))
    })
}

fn one_or_more<'de, D: serde::Deserializer<'de>, T: DeserializeOwned>(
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

    /// `NAME-VERSION`, unless that would not be the plain name of a file on every system.
    pub fn id(&self) -> Option<String> {
        let version = self.version.to_string();
        let is_plain = version
            .chars()
            .all(|it| it.is_ascii_graphic() && !r#"/\:*?"<>|"#.contains(it));
        (is_name(&self.name) && is_plain && !version.ends_with('.'))
            .then(|| format!("{}-{version}", self.name))
    }

    /// The compilers that it is for, if it says so and we are not among them.
    pub fn other_compilers(&self) -> Option<Vec<&str>> {
        let listed = self
            .compiler_compatibility
            .as_object()
            .filter(|it| !it.is_empty())?;
        let ours = listed
            .get(identity::NAME)
            .and_then(|it| Constraint::try_from(it.as_str()?.to_owned()).ok());
        let fits = ours
            .zip(identity::VERSION.parse().ok())
            .is_some_and(|it| it.0.allows(&it.1));
        (!fits).then(|| listed.keys().map(|it| &**it).collect())
    }

    pub fn home(&self) -> Option<Home> {
        let text = |key| self.source.get(key)?.as_str();
        if let Some(url) = text("http") {
            return Some(Home::Archive(url.into()));
        }
        let revision = match text("tag") {
            Some("$version") => format!("v{}", self.version),
            Some(tag) => tag.replace("$version$", &self.version.to_string()),
            None => text("ref").unwrap_or("HEAD").into(),
        };
        Some(Home::Git {
            url: text("git")?.into(),
            revision,
        })
    }

    /// `None` for the manifest of a package that is not Curry's.
    pub fn parse(source: &Source) -> Result<Option<Manifest>, Diagnostic> {
        const WHAT: &str = "the package's description";
        let keys: BTreeMap<String, Value> = from_json(source, WHAT)?;
        if !keys.contains_key("synopsis") && KEYS_OF_NPM.iter().any(|&key| keys.contains_key(key)) {
            return Ok(None);
        }
        from_json(source, WHAT).map(Some)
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

    /// That of the nearest `package.json` in a folder or above it.
    pub fn around(folder: &Path) -> Result<Option<Package>, Diagnostic> {
        let (Ok(folder), Ok(current)) = (files::canonical(folder), path::absolute(".")) else {
            return Ok(None);
        };
        for root in folder.ancestors().filter(|it| it.join(FILE).is_file()) {
            // Messages then name the project's files as the user would.
            if let Some(package) = Package::read(root.strip_prefix(&current).unwrap_or(root))? {
                return Ok(Some(package));
            }
        }
        Ok(None)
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
