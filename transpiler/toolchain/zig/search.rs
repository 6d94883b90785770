//! Finds zig. The wheel's extra `cc` installs it as the Python package `ziglang`, which is not on PATH.
//!
//! We look where Python's installers put packages, starting from where they have put us. Asking
//! Python would be slower, and nothing says which Python it was.

use std::env;
use std::path::{Path, PathBuf};

use sprite_host::tool::Tool;
use sprite_host::{files, platform};

/// The script of `ziglang` that starts its zig.
pub const SCRIPT: &str = "python-zig";

pub fn find() -> Option<Tool> {
    // pipx and uv put a link on PATH, which leads to the environment.
    let beside = |program: &Path| in_environment_of(files::folder_of(&files::real_path(program)));
    let own = env::current_exe().ok().and_then(|it| beside(&it));
    own.or_else(|| {
        let environments = platform::python_tool_environments("sprite-cc");
        (environments.iter()).find_map(|it| in_environment_of(&it.join("Scripts")))
    })
    .or_else(|| Tool::find("zig"))
    .or_else(|| Tool::find(SCRIPT).map(|script| beside(&script.path).unwrap_or(script)))
}

/// The zig of the environment whose programs are in the folder `scripts`.
fn in_environment_of(scripts: &Path) -> Option<Tool> {
    let mut folders = package_folders(scripts.parent()?);
    // Several versions of Python share a user's folder. The one that has our wheel comes first.
    folders.sort_by_key(|it| !it.join("sprite_cc").is_dir());
    (folders.iter()).find_map(|it| Tool::at(&it.join("ziglang").join("zig")))
}

fn package_folders(prefix: &Path) -> Vec<PathBuf> {
    // Such as lib/python3.12, lib/pypy3.11, and macOS's lib/python.
    let mut parents = ["lib", "lib64"]
        .map(|it| files::listing(&prefix.join(it)))
        .concat();
    parents
        .retain(|it| (it.file_name()).is_some_and(|it| it.as_encoded_bytes().starts_with(b"py")));
    // An environment on Windows, and a user's folder there.
    parents.extend([prefix.join("Lib"), prefix.into()]);
    let packages = |parent: &PathBuf| ["site-packages", "dist-packages"].map(|it| parent.join(it));
    // `pip install --target` puts the packages in the prefix itself.
    parents
        .iter()
        .flat_map(packages)
        .chain([prefix.into()])
        .collect()
}
