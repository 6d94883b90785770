//! Takes a function through the back end, as far as is needed to tell whether it can make a choice.

use sprite_backend::choices::{self, Verdict};
use sprite_backend::link::Modules;
use sprite_check::options::Options;
use sprite_formats::icurry::Name;
use sprite_source::{Source, Span};

use super::{Document, View, Workspace};
use crate::curry::CurryModule;

impl Workspace {
    /// The name in FlatCurry of the local function that is defined there.
    pub fn lifted_name(&self, home: &Document, place: Span) -> Option<Name> {
        let flat = home.written.input().ok()?.flatcurry().ok()??;
        let function = flat.functions.iter().find(|it| it.span == place)?;
        Some(function.name.clone())
    }

    /// `home` defines the function. There is no verdict while it or an import has errors, or lacks the
    /// C of an external function.
    pub fn verdict(&self, view: &View, home: &Document, function: &Name) -> Option<Verdict> {
        let (library, module) = (self.session.config.library, &home.written.module);
        let mut loader = self.loader(&view.path).ok()?;
        // As the root, a module of the library would count as the user's.
        let root = match module.in_library {
            true => {
                let empty = CurryModule::plain("Main", Source::new("", ""));
                library
                    .check(&empty, &[], &Options::default())
                    .ok()?
                    .input()
            }
            false => loader.check(module).ok()?.input(),
        };
        let modules = Modules::load(root.ok()?, library.compiled, &mut loader).ok()?;
        choices::verdict(&modules.link_function(function, &mut loader).ok()?)
    }
}
