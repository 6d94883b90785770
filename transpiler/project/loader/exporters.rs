//! Finds the modules that export a name, for the message that it is unknown.
//!
//! The user's modules and those of dependencies are only parsed: checking them all could take seconds,
//! and would run their preprocessors.

use std::cell::OnceCell;
use std::path::PathBuf;

use sprite_check::explain::Exporter;
use sprite_host::files;
use sprite_syntax::tree::{DeclarationKind, Export, Members, Module, Word};

use super::{Content, Loader, ModuleFile};
use crate::search::{self, Language};

pub struct Exporters<'a> {
    loader: &'a Loader<'a>,
    importer: &'a str,
    /// The name, the file and the text of each module that can be imported.
    files: OnceCell<Vec<(String, PathBuf, String)>>,
}

impl<'a> Exporters<'a> {
    pub fn new(loader: &'a Loader<'a>, importer: &'a str) -> Self {
        Self {
            loader,
            importer,
            files: OnceCell::new(),
        }
    }

    /// The project's own come first, and then the library's, and then those of dependencies.
    pub fn of(&self, name: &str, is_type: bool) -> Vec<Exporter> {
        let mentioning = self.files().iter().filter(|it| it.2.contains(name));
        let (mut own, mut of_dependencies) = (Vec::new(), Vec::new());
        for (module, path, _) in mentioning {
            let Ok(ModuleFile {
                content: Content::Curry(file),
                ..
            }) = ModuleFile::read(self.loader.session, path)
            else {
                continue;
            };
            let tree = &file.syntax().tree;
            let would_be_circle = tree
                .imports
                .iter()
                .any(|it| *it.module.text == *self.importer);
            if let Some(parent) =
                export(tree, name, is_type).filter(|_| file.name == *module && !would_be_circle)
            {
                let list = if self.loader.is_of_dependency(path) {
                    &mut of_dependencies
                } else {
                    &mut own
                };
                list.push(Exporter {
                    module: module.clone(),
                    parent,
                });
            }
        }
        [
            own,
            self.loader.session.config.library.exporters(name, is_type),
            of_dependencies,
        ]
        .concat()
    }

    fn files(&self) -> &[(String, PathBuf, String)] {
        self.files.get_or_init(|| {
            let Loader {
                session,
                search,
                project,
                ..
            } = self.loader;
            // The folder of a lone module may be a home folder, so nothing below it is looked at.
            let trees = project
                .iter()
                .flat_map(|it| it.load_path())
                .chain(session.config.include.clone());
            let mut names = search.module_names();
            names.extend(trees.flat_map(|it| search::modules_under(&it)));
            names.sort();
            names.dedup();
            names.retain(|it| it != self.importer && !session.config.library.has(it));
            let read = |name: String| {
                let path = search
                    .find(&name)
                    .filter(|it| matches!(Language::of(it), Ok(Language::Curry)))?;
                let text = files::read(&path).ok()?.text.into_owned();
                Some((name, path, text))
            };
            names.into_iter().filter_map(read).collect()
        })
    }
}

/// Whether the module exports a name that it declares or lists, and with which parent.
fn export(module: &Module, name: &str, is_type: bool) -> Option<Option<String>> {
    let is_it = |word: &Word| *word.text == *name;
    let declared = module.declarations.iter().find_map(|declaration| {
        let is_member = match &declaration.kind {
            _ if is_type => {
                return declaration
                    .type_name()
                    .filter(|it| ***it == *name)
                    .map(|_| None);
            }
            DeclarationKind::Data(data) => data
                .constructors
                .iter()
                .any(|it| is_it(&it.name) || it.fields.iter().flat_map(|it| &it.0).any(is_it)),
            DeclarationKind::Class(class) => class
                .body
                .iter()
                .flat_map(|it| it.functions())
                .any(|it| **it == *name),
            _ => {
                return declaration
                    .functions()
                    .iter()
                    .any(|it| ***it == *name)
                    .then_some(None);
            }
        };
        is_member.then(|| declaration.type_name().map(|it| it.to_string()))
    });
    let Some(exports) = &module.exports else {
        return declared;
    };
    let parent = declared.clone().flatten();
    exports.iter().find_map(|export| match export {
        Export::Module(whole) => declared
            .clone()
            .filter(|_| Some(whole).map(|it| &it.text) == module.name.as_ref().map(|it| &it.text)),
        Export::Item(item)
            if *item.name.text == *name && is_type == name.starts_with(char::is_uppercase) =>
        {
            Some(None)
        }
        Export::Item(item) => {
            let has_it = match item.members.as_ref().filter(|_| !is_type)? {
                Members::All => parent.as_deref() == Some(&*item.name.text),
                Members::Listed(words) => words.iter().any(is_it),
            };
            has_it.then(|| Some(item.name.text.to_string()))
        }
    })
}
