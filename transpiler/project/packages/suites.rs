//! The modules that a package names: those of its executables and of its tests.

use std::path::PathBuf;

use sprite_source::Diagnostic;

use super::{Project, Suite};
use crate::search::{Language, SearchPath, modules_under};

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

    /// It lies in the suite's folder, or among the sources.
    pub fn find_test_module(&self, suite: &Suite, module: &str) -> Result<PathBuf, Diagnostic> {
        let own = vec![self.package.folder.join(&suite.folder)];
        self.find_module(module, [own, self.package.source_folders()].concat())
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
