//! The standard library.

use sprite_backend::link;
use sprite_source::{File, Source};

use crate::curry::CurryModule;

#[derive(Clone, Copy)]
pub struct Library {
    /// `Data/List.curry` and so on.
    pub source: &'static [File],
    pub compiled: link::Library,
}

impl Library {
    pub fn module(self, name: &str) -> Option<CurryModule> {
        let path = format!("{}.curry", name.replace('.', "/"));
        let file = self.source.iter().find(|file| file.path == path)?;
        Some(CurryModule {
            in_library: true,
            ..CurryModule::plain(name, Source::new(format!("lib/{path}"), file.text))
        })
    }

    pub fn module_names(self) -> impl Iterator<Item = String> {
        let paths = self.source.iter().map(|file| file.path);
        paths.map(|path| path.trim_end_matches(".curry").replace('/', "."))
    }
}
