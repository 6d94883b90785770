//! The modules around one: those that it could import, and those that could import it.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use sprite_host::files;
use sprite_syntax::is_in_identifier;

use super::{View, Workspace};
use crate::search::Language;

/// A loose file may lie in a home folder. The search of a folder ends after this many names in it.
const MOST_NAMES: usize = 50_000;

/// The Curry sources under a folder, nearest first, but for those in folders that `enters` refuses.
fn sources_under(top: &Path, enters: fn(&str) -> bool) -> Vec<PathBuf> {
    let (mut found, mut folders, mut names) = (Vec::new(), VecDeque::from([top.to_owned()]), 0);
    while let Some(folder) = folders.pop_front().filter(|_| names < MOST_NAMES) {
        for path in files::listing(&folder) {
            names += 1;
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if Language::of(&path) == Ok(Language::Curry) {
                found.extend(path.is_file().then_some(path));
            } else if enters(&name) && path.symlink_metadata().is_ok_and(|it| it.is_dir()) {
                folders.push_back(path);
            }
        }
    }
    found
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(is_in_identifier)
}

fn module_at(top: &Path, file: &Path) -> Option<String> {
    let stem = file.strip_prefix(top).ok()?.with_extension("");
    let parts: Vec<_> = stem.iter().map(|it| it.to_str()).collect::<Option<_>>()?;
    parts
        .iter()
        .all(|it| is_identifier(it))
        .then(|| parts.join("."))
}

impl Workspace {
    /// In order. Folders in lower case are left out: they are seldom part of a module's name.
    pub fn importable(&self, view: &View) -> Vec<String> {
        let library = self.session.config.library.public_modules();
        let mut names = BTreeSet::from_iter(library.into_iter().map(String::from));
        let loader = self.loader(&view.path);
        for top in loader.iter().flat_map(|it| it.folders()) {
            let sources = sources_under(top, |it| it.starts_with(char::is_uppercase));
            names.extend(sources.iter().filter_map(|it| module_at(top, it)));
        }
        names.into_iter().collect()
    }

    /// The files that have one of the words, among those that are open, those of the projects of
    /// `views`, and those under `folders`.
    pub fn files_with(&self, words: &[&str], views: &[&View], folders: &[PathBuf]) -> Vec<PathBuf> {
        let loaders = views.iter().filter_map(|it| self.loader(&it.path).ok());
        let tops = loaders
            .flat_map(|it| it.own_folders())
            .chain(folders.iter().cloned());
        let tops = BTreeSet::from_iter(tops.map(|it| files::real_path(files::openable(&it))));
        let sources = tops
            .iter()
            .flat_map(|it| sources_under(it, |name| !name.starts_with('.')));
        let mut all = BTreeSet::from_iter(sources.map(|it| files::real_path(&it)));
        all.extend(self.memory.texts.keys().cloned());
        let imports = views.iter().flat_map(|it| it.imports.values());
        all.extend(
            imports
                .filter(|it| it.is_own)
                .filter_map(|it| it.path.clone()),
        );
        let has_word = |path: &PathBuf| {
            self.source(path)
                .is_ok_and(|source| words.iter().any(|it| source.text.contains(it)))
        };
        all.into_iter().filter(has_word).collect()
    }
}
