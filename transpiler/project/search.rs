//! Where imports are looked for.

use std::env;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_host::files::{listing, openable};
use sprite_source::Diagnostic;

/// Where the public tools put what they make, at times in a folder named after their version.
const TOOLS_FOLDER: &str = ".curry";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Curry,
    FlatCurry,
    ICurry,
}

impl Language {
    pub fn of(path: &Path) -> Result<Language, Diagnostic> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let mut languages = Language::Curry.first().into_iter();
        if let Some(language) = languages.find(|it| it.extensions().contains(&&*extension)) {
            return Ok(language);
        }
        let name = path.display();
        Err(match &*extension {
            "icurry" | "fint" => {
                let code = path.with_extension(if extension == "fint" { "fcy" } else { "icy" });
                Diagnostic::error(format!("{name} is a module's interface, and holds no code"))
                    .with_note(format!("give {}, or the Curry source", code.display()))
            }
            _ => Diagnostic::error(format!("cannot tell what kind of file {name} is"))
                .with_note("an input ends in .curry, .lcurry, .fcy or .icy"),
        })
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::Curry => &["curry", "lcurry"],
            Language::FlatCurry => &["fcy"],
            Language::ICurry => &["icy"],
        }
    }

    /// Every language, this one first. A compiled program's imports need no front end if they are
    /// there compiled, and a source's imports are never taken from stale output.
    fn first(self) -> [Language; 3] {
        match self {
            Language::Curry => [Language::Curry, Language::ICurry, Language::FlatCurry],
            Language::FlatCurry => [Language::FlatCurry, Language::ICurry, Language::Curry],
            Language::ICurry => [Language::ICurry, Language::FlatCurry, Language::Curry],
        }
    }
}

#[derive(Clone)]
pub struct SearchPath {
    folders: Vec<PathBuf>,
    preferred: Language,
    /// The places in which modules are looked for, if they have been listed, each with the
    /// [first words](first_word) of the names in it.
    listed: Option<FxHashMap<PathBuf, Vec<Listed>>>,
}

type Listed = (PathBuf, FxHashSet<String>);

/// Of the name of a module, or of a file or a folder that may hold it. Some systems ignore case.
fn first_word(name: &str) -> String {
    name.split('.').next().unwrap_or(name).to_lowercase()
}

impl SearchPath {
    /// The top of the root's hierarchy, each of `includes`, `CURRYPATH`, the project's folders, and
    /// last the root's own folder, where a sibling such as `A.Util` must not be taken for `Util`.
    pub fn new(
        beside: Beside,
        includes: &[PathBuf],
        project: Vec<PathBuf>,
        preferred: Language,
    ) -> SearchPath {
        let currypath = env::var_os("CURRYPATH").unwrap_or_default();
        let currypath = env::split_paths(&currypath).filter(|folder| folder != Path::new(""));
        let named = includes.iter().cloned().chain(currypath);
        let first = [beside.top].into_iter().chain(beside.sources);
        SearchPath::of_folders(
            first.chain(named).chain(project).chain([beside.own]),
            preferred,
        )
    }

    pub fn of_folders(all: impl IntoIterator<Item = PathBuf>, preferred: Language) -> SearchPath {
        let mut folders = Vec::new();
        for folder in all {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
        SearchPath {
            folders,
            preferred,
            listed: None,
        }
    }

    /// Makes finding many modules quick, for one who need not see the files that are made from now on.
    pub fn list_folders(&mut self) {
        let list = |place: PathBuf| {
            let names = listing(&place).into_iter();
            let words = names.filter_map(|it| Some(first_word(&it.file_name()?.to_string_lossy())));
            (place, words.collect())
        };
        let places = |folder: &PathBuf| with_tools_folders(folder).into_iter().map(list).collect();
        self.listed = Some(
            self.folders
                .iter()
                .map(|it| (it.clone(), places(it)))
                .collect(),
        );
    }

    fn places_for(&self, module: &str, folder: &Path) -> Vec<PathBuf> {
        let Some(listed) = &self.listed else {
            return with_tools_folders(folder);
        };
        let word = first_word(module);
        let places = listed[folder].iter().filter(|it| it.1.contains(&word));
        places.map(|it| it.0.clone()).collect()
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn find(&self, module: &str) -> Option<PathBuf> {
        let extensions = self.preferred.first().map(Language::extensions).concat();
        self.find_file(module, &extensions)
    }

    pub fn find_interface(&self, module: &str) -> Option<PathBuf> {
        self.find_file(module, &["icurry", "fint"])
    }

    fn find_file(&self, module: &str, extensions: &[&str]) -> Option<PathBuf> {
        self.files(module, extensions).next()
    }

    /// Every file of a module with one of the extensions, the preferred first.
    pub fn files(&self, module: &str, extensions: &[&str]) -> impl Iterator<Item = PathBuf> {
        // A name comes from an input file, and must not lead out of the search path.
        let is_name = !module.contains('/') && !module.split('.').any(str::is_empty);
        let mut stems = vec![module.replace('.', "/"), module.to_owned()];
        stems.dedup();
        let in_folder = move |folder: &PathBuf| {
            let places = self.places_for(module, folder);
            let mut paths = Vec::new();
            for extension in extensions {
                for place in &places {
                    paths.extend(
                        stems
                            .iter()
                            .map(|stem| place.join(format!("{stem}.{extension}"))),
                    );
                }
            }
            paths
        };
        let folders = self.folders.iter().filter(move |_| is_name);
        folders.flat_map(in_folder).filter(|path| path.is_file())
    }

    /// The folders, for a message.
    pub fn places(&self) -> Vec<String> {
        let places = self
            .folders
            .iter()
            .flat_map(|it| [it.clone(), it.join(TOOLS_FOLDER)]);
        places
            .map(|place| openable(&place).display().to_string())
            .collect()
    }

    /// The modules at the top of each folder.
    pub fn module_names(&self) -> Vec<String> {
        let places = self
            .folders
            .iter()
            .flat_map(|folder| with_tools_folders(folder));
        let files = places.flat_map(|place| listing(&place));
        let modules = files.filter(|file| Language::of(file).is_ok());
        modules
            .filter_map(|file| Some(file.file_stem()?.to_str()?.to_owned()))
            .collect()
    }
}

/// The folders that count as beside a module's file.
#[derive(Default)]
pub struct Beside {
    own: PathBuf,
    /// The top of its hierarchy: `src` for `A.B` in `src/A/B.curry`.
    pub top: PathBuf,
    /// The sources' folder, if the file lies among the tools' output.
    sources: Option<PathBuf>,
}

pub fn folders_beside(file: &Path, module: &str) -> Beside {
    let own = file.parent().unwrap_or(Path::new("")).to_owned();
    let top = module
        .rsplit('.')
        .skip(1)
        .try_fold(own.clone(), |folder, name| {
            let real = openable(&folder).canonicalize().ok()?;
            match folder.parent() {
                Some(parent) if folder.ends_with(name) => Some(parent.to_owned()),
                _ => real.ends_with(name).then(|| folder.join("..")),
            }
        });
    let top = top.unwrap_or(own.clone());
    let tools = top
        .ancestors()
        .take(2)
        .find(|folder| folder.ends_with(TOOLS_FOLDER));
    let sources = tools.and_then(Path::parent).map(Path::to_owned);
    Beside { own, top, sources }
}

/// The place of a module's file among the sources: `src/A/B.icy` for `src/.curry/pakcs/A/B.icy`.
pub fn among_sources(file: &Path, module: &str) -> Option<PathBuf> {
    let sources = folders_beside(file, module).sources?;
    let file_name = file.file_name()?;
    Some(
        sources
            .join(module.replace('.', "/"))
            .with_file_name(file_name),
    )
}

/// Whether a file is one that the public tools have made.
pub fn is_output_of_tools(file: &Path) -> bool {
    file.iter().any(|name| name == TOOLS_FOLDER)
}

/// `cypm` keeps what it installs in folders named `.cpm`, and puts those on `CURRYPATH`.
pub fn is_installed(file: &Path) -> bool {
    file.iter().any(|name| name == ".cpm")
}

fn with_tools_folders(folder: &Path) -> Vec<PathBuf> {
    let tools = folder.join(TOOLS_FOLDER);
    // A version's folder has a name such as `pakcs-3.10.0`, which no module's folder can have.
    let is_version = |path: &PathBuf| {
        path.file_name()
            .is_some_and(|name| name.as_encoded_bytes().contains(&b'-'))
    };
    let versions = listing(&tools)
        .into_iter()
        .rev()
        .filter(is_version)
        .filter(|it| it.is_dir());
    [folder.to_owned(), tools]
        .into_iter()
        .chain(versions)
        .collect()
}

/// The Curry modules in a folder and below it.
pub fn modules_under(folder: &Path) -> Vec<String> {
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
    listing(folder).into_iter().flat_map(modules).collect()
}
