//! The SHA-256 of a package's content, which is the same whether it came as an archive or from git, and
//! whether we or `cypm` unpacked it.
//!
//! It is that of a listing with a line `SUM  PATH` for each file, as `sha256sum` writes them, in the byte
//! order of the paths. Lock files hold it, so it must not change.

use std::fs;
use std::path::{Path, PathBuf};

use ring::digest::{SHA256, digest};
use sprite_host::files::{self, cannot};
use sprite_project::packages::lock;
use sprite_source::Diagnostic;

/// Work in a package's folder makes the first three, and `cypm` removes the others from a clone.
const NO_CONTENT: [&str; 5] = [".curry", ".cpm", lock::FILE, ".git", ".gitignore"];

/// The files of a package, each by its path from the top with `/`, in order. A link within the package
/// counts as what it leads to, and any other as nothing.
pub fn content(top: &Path) -> Result<Vec<(Vec<u8>, PathBuf)>, Diagnostic> {
    let real_top = top.canonicalize().map_err(cannot("read", top))?;
    let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), vec![real_top.clone()])]);
    // Each folder comes with those around it, so that a circle of links ends.
    while let Some((prefix, folders)) = pending.pop() {
        for path in files::listing(&folders[folders.len() - 1]) {
            let name = path.file_name().unwrap_or_default();
            let real = path
                .canonicalize()
                .ok()
                .filter(|it| it.starts_with(&real_top));
            let Some(real) = real.filter(|it| {
                !folders.iter().any(|around| around.starts_with(it))
                    && !NO_CONTENT.iter().any(|it| name == *it)
            }) else {
                continue;
            };
            let shown = [&prefix, name.as_encoded_bytes()].concat();
            if real.is_dir() {
                pending.push((
                    [&shown, &b"/"[..]].concat(),
                    [folders.clone(), vec![real]].concat(),
                ));
            } else if real.is_file() {
                found.push((shown, real));
            }
        }
    }
    found.sort();
    Ok(found)
}

pub fn of_package(top: &Path) -> Result<String, Diagnostic> {
    let mut listing = Vec::new();
    for (name, file) in content(top)? {
        let bytes = fs::read(&file).map_err(cannot("read", &file))?;
        listing.extend([sha256(&bytes).as_bytes(), b"  ", &name, b"\n"].concat());
    }
    Ok(sha256(&listing))
}

fn sha256(bytes: &[u8]) -> String {
    digest(&SHA256, bytes)
        .as_ref()
        .iter()
        .map(|it| format!("{it:02x}"))
        .collect()
}
