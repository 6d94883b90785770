//! The modules that a package names: those of its executables and of its tests.

use std::path::{Path, PathBuf};

use sprite_host::files;
use sprite_source::Diagnostic;

use super::{Project, Suite};
use crate::search::{Language, SearchPath};

impl Project {
    /// The file of a module that `package.json` names.
    pub fn find_module(&self, module: &str, folders: Vec<PathBuf>) -> Result<PathBuf, Diagnostic> {
        let search = SearchPath::of_folders(folders, Language::Curry);
        search.find(module).ok_or_else(|| {
            let file = self.package.file();
            Diagnostic::error(format!(
                "cannot find the module `{module}` that {} names",
                file.display()
            ))
            .with_note(format!("looked in {}", search.places().join(", ")))
        })
    }

    /// Without a test suite, `cypm` tests the exported modules, or else all.
    pub fn suites(&self) -> Vec<Suite> {
        let manifest = &self.package.manifest;
        if manifest.suites().next().is_some() {
            return manifest.suites().cloned().collect();
        }
        let mut modules = manifest.exported_modules.clone();
        if modules.is_empty() {
            modules.extend(
                self.package
                    .source_folders()
                    .iter()
                    .flat_map(|it| modules_under(it)),
            );
        }
        vec![Suite {
            modules,
            ..Suite::default()
        }]
    }
}

fn modules_under(folder: &Path) -> Vec<String> {
    let modules = |path: PathBuf| {
        let name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        match Language::of(&path) {
            _ if !name.starts_with(char::is_alphabetic) => Vec::new(),
            Ok(Language::Curry) => vec![name],
            _ if path.is_symlink() => Vec::new(),
            _ => modules_under(&path)
                .iter()
                .map(|inner| format!("{name}.{inner}"))
                .collect(),
        }
    };
    files::listing(folder)
        .into_iter()
        .flat_map(modules)
        .collect()
}
