//! The files of a new project.

use std::path::{Path, PathBuf};
use std::{env, fs};

use sprite_host::files::{self, cannot};
use sprite_project::identity::BASE_VERSION;
use sprite_project::packages::resolve::BASE;
use sprite_project::packages::{is_name, manifest};
use sprite_source::Diagnostic;

use crate::staging;

const SOURCES: [(&str, &str); 3] = [
    ("src/Main.curry", include_str!("template/src/Main.curry")),
    (
        "src/Solver.curry",
        include_str!("template/src/Solver.curry"),
    ),
    (
        "test/TestSolver.curry",
        include_str!("template/test/TestSolver.curry"),
    ),
];

/// `more` has further members, each after a comma.
fn manifest(name: &str, synopsis: &str, more: &str) -> String {
    // `cypm` wants an author.
    let user = ["USER", "USERNAME"]
        .into_iter()
        .find_map(|it| env::var(it).ok())
        .unwrap_or_default();
    let author = Some(user.replace(|it: char| it.is_control() || "\"\\".contains(it), ""))
        .filter(|it| !it.is_empty());
    format!(
        r#"{{
  "name": "{name}",
  "version": "0.1.0",
  "author": "{}",
  "synopsis": "{synopsis}",
  "dependencies": {{
    "{BASE}": "^{BASE_VERSION}"
  }}{more}
}}
"#,
        author.as_deref().unwrap_or("unknown")
    )
}

/// The project has the name of its folder, which must be new or empty.
pub fn create(folder: &Path) -> Result<(), Diagnostic> {
    let real = files::real_path(folder);
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    // The executable has that name too, beside these folders.
    if !is_name(&name) || [BASE, "src", "test"].contains(&&*name) {
        return Err(
            Diagnostic::error(format!("`{name}` cannot be the name of a project")).with_note(
                "a name has letters, digits, `-` and `_`, and is none of `base`, `src` and `test`",
            ),
        );
    }
    let is_visible = |it: &PathBuf| !it.ends_with(".git");
    if real.is_file() || files::listing(&real).iter().any(is_visible) {
        return Err(
            Diagnostic::error(format!("{} exists already", folder.display()))
                .with_note("a project starts in a new or an empty folder"),
        );
    }
    let more = format!(
        r#",
  "executable": {{ "name": "{name}", "main": "Main" }},
  "testsuite": {{ "src-dir": "test", "modules": ["TestSolver"] }}"#
    );
    let (ignored, description) = (
        format!("/{name}\n.cpm/\n.curry/\n"),
        manifest(&name, "A program in Curry", &more),
    );
    // An empty folder may be somebody's current one, and so is filled where it is.
    let scratch = (!real.exists())
        .then(|| staging::folder_in(files::folder_of(&real)))
        .transpose()?;
    let top = scratch
        .as_ref()
        .map_or(real.clone(), |it| it.path().join("new"));
    for (path, text) in SOURCES
        .into_iter()
        .chain([(".gitignore", &*ignored), (manifest::FILE, &*description)])
    {
        files::write(&top.join(path), text)?;
    }
    scratch.map_or(Ok(()), |_kept| {
        fs::rename(&top, &real).map_err(cannot("create", folder))
    })
}

pub fn create_home_package(folder: &Path) -> Result<(), Diagnostic> {
    files::write(
        &folder.join(manifest::FILE),
        manifest("home", "The packages for modules outside any project", ""),
    )
}
