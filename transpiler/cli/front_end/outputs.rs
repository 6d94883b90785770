//! Which modules get files, where those lie, and what they hold.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use sprite_export::{AbstractCurry, Signatures};
use sprite_flatten::Types;
use sprite_project::Session;
use sprite_project::curry::CheckedModule;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_project::search::{self, Language};
use sprite_source::Diagnostic;

use super::request::Request;

/// A module whose source lies on the search path.
pub struct Module {
    pub checked: Arc<CheckedModule>,
    pub source: PathBuf,
    /// The path of its outputs, less their extensions.
    stem: PathBuf,
    /// Whether the command line names it.
    pub is_named: bool,
}

fn is_curry(path: &Path) -> bool {
    Language::of(path).is_ok_and(|it| it == Language::Curry)
}

/// The source of a module that the command line gives by its file, with or without the extension, or by
/// its name.
pub fn find(request: &Request, given: &OsStr) -> Result<PathBuf, Diagnostic> {
    let as_module = given.to_str().map(|it| PathBuf::from(it.replace('.', "/")));
    let stems = [Some(PathBuf::from(given)), as_module]
        .into_iter()
        .flatten();
    let folders = Vec::from_iter(
        [PathBuf::new()]
            .into_iter()
            .chain(request.folders.iter().cloned()),
    );
    let mut places = stems
        .flat_map(|stem| folders.iter().map(move |it| it.join(&stem)))
        .flat_map(|it| {
            [
                it.clone(),
                it.with_added_extension("curry"),
                it.with_added_extension("lcurry"),
            ]
        });
    places
        .find(|it| is_curry(it) && it.is_file())
        .ok_or_else(|| {
            let shown = folders
                .iter()
                .map(|it| sprite_host::files::openable(it).display().to_string());
            Diagnostic::error(format!(
                "cannot find the Curry source of `{}`",
                given.display()
            ))
            .with_note(format!("looked in {}", Vec::from_iter(shown).join(", ")))
        })
}

/// The module in that file and all that it imports, each after its own imports.
pub fn with_imports(
    session: &Session,
    request: &Request,
    path: &Path,
) -> Result<Vec<Module>, Diagnostic> {
    let Content::Curry(own) = ModuleFile::read(session, path)?.content else {
        unreachable!("only Curry is found")
    };
    let mut loader = Loader::new(session, None)?;
    loader.options = request.options.clone();
    loader.search_last(search::folders_beside(path, &own.name).top);
    let of_library = session.config.library.module(&own.name);
    let checked = loader.check(&of_library.filter(|it| it.code == own.code).unwrap_or(own))?;

    let mut walk = Walk {
        request,
        loader,
        seen: FxHashSet::default(),
        modules: Vec::new(),
    };
    walk.imports_of(&checked)?;
    walk.modules
        .push(Module::new(request, checked, path.into(), true));
    Ok(walk.modules)
}

struct Walk<'a> {
    request: &'a Request,
    loader: Loader<'a>,
    seen: FxHashSet<String>,
    modules: Vec<Module>,
}

impl Walk<'_> {
    /// A compiled module gets no files, and nor does one of the library's unless the tool can see its source.
    fn imports_of(&mut self, importer: &CheckedModule) -> Result<(), Diagnostic> {
        for (name, _) in importer.module.imports() {
            if self.seen.insert(name.clone())
                && let Some(checked) = self.loader.checked(&name)?
            {
                self.imports_of(&checked)?;
                let source = self.loader.path_of(&name).ok().filter(|it| is_curry(it));
                self.modules
                    .extend(source.map(|it| Module::new(self.request, checked, it, false)));
            }
        }
        Ok(())
    }
}

impl Module {
    /// `src/A/B.curry` has its outputs in `src/.curry/A/`.
    fn new(
        request: &Request,
        checked: Arc<CheckedModule>,
        source: PathBuf,
        is_named: bool,
    ) -> Self {
        let name = &checked.module.name;
        let top = search::folders_beside(&source, name).top;
        let mut stem = top
            .join(&request.output_folder)
            .join(name.replace('.', "/"));
        // A main module's file may have any name, and tools know it by that.
        if let Some(file) = source.file_stem().filter(|it| *it != name.as_str()) {
            stem.set_file_name(file);
        }
        Self {
            checked,
            source,
            stem,
            is_named,
        }
    }

    pub fn output(&self, extension: &str) -> PathBuf {
        self.stem.with_added_extension(extension)
    }

    /// Those that are asked for, each with its text. An import may do without one that its form cannot express.
    pub fn files(&self, request: &Request) -> Result<Vec<(PathBuf, String)>, Diagnostic> {
        let CheckedModule {
            module, checked, ..
        } = &*self.checked;
        let mut files = Vec::new();
        if request.wants_flat {
            let flat = sprite_flatten::flatten(checked, &module.source, Types::All)?;
            let [whole, outline] = request.flatcurry().write(checked, &flat);
            files.push((self.output("fcy"), whole));
            files.extend((!request.omits_flat_interface).then(|| (self.output("fint"), outline)));
        }
        let writer = AbstractCurry {
            checked,
            syntax: &module.syntax().tree,
            source: &module.source,
            code: &module.code,
        };
        for (is_wanted, extension, signatures) in [
            (request.wants_typed_abstract, "acy", Signatures::All),
            (request.wants_untyped_abstract, "uacy", Signatures::Written),
        ] {
            match is_wanted.then(|| writer.write(signatures, request.forms)) {
                Some(Ok(text)) => files.push((self.output(extension), text)),
                Some(Err(error)) if self.is_named => return Err(error),
                _ => {}
            }
        }
        Ok(files)
    }
}
