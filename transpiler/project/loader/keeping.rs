//! Carries what one loader has checked to the next, for the prompt.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_check::interface::Interface;

use super::{Content, Loader, ModuleFile};
use crate::curry::CheckedModule;

/// Modules as they were when something was checked against them, whatever has become of their files.
#[derive(Clone, Default)]
pub struct Kept {
    modules: FxHashMap<String, ModuleFile>,
    checked: FxHashMap<String, Arc<CheckedModule>>,
    interfaces: FxHashMap<String, Arc<Interface>>,
}

impl Loader<'_> {
    /// All that it knows, and one more module, which has no file.
    pub fn keep_with(mut self, checked: Arc<CheckedModule>) -> Kept {
        let module = &checked.module;
        let file = ModuleFile {
            path: (&module.source.path).into(),
            content: Content::Curry(module.clone()),
        };
        self.modules.insert(module.name.clone(), file);
        self.checked.insert(module.name.clone(), checked);
        Kept {
            modules: self.modules,
            checked: self.checked,
            interfaces: self.interfaces,
        }
    }

    pub fn resume(&mut self, kept: &Kept) {
        self.modules.extend(kept.modules.clone());
        self.checked.extend(kept.checked.clone());
        self.interfaces.extend(kept.interfaces.clone());
    }

    /// Whether a module of the user's has been [substituted](Loader::substitute) for the library's.
    pub(super) fn is_substituted(&self, name: &str) -> bool {
        let checked = self.checked.get(name);
        checked.is_some_and(|it| !it.module.in_library)
    }
}
