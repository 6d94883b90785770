//! The kinds of output, and the files that none may replace.

use std::path::{Path, PathBuf};

use sprite_backend::{emit, link};
use sprite_host::files;
use sprite_project::search::Language;
use sprite_source::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    ICurry,
    C,
    /// Its path is that of the make fragment among them.
    Units,
    Executable,
}

impl Output {
    pub fn of(path: &Path) -> Result<Output, Diagnostic> {
        match Language::of(path) {
            Ok(Language::ICurry) => Ok(Output::ICurry),
            Ok(_) => Err(named_as_input(path).with_note("-o writes .c, .icy or an executable")),
            _ if is_c(path) || path == Path::new("-") => Ok(Output::C),
            _ => Ok(Output::Executable),
        }
    }
}

pub fn is_c(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "c")
}

fn named_as_input(path: &Path) -> Diagnostic {
    let name = path.display();
    Diagnostic::error(format!("will not write {name}, which has an input's name"))
}

pub fn check_depfile(depfile: &Path, output: &Path) -> Result<(), Diagnostic> {
    if Language::of(depfile).is_ok() {
        return Err(named_as_input(depfile).with_note("a depfile usually ends in .d"));
    }
    if files::same_file(depfile, output) {
        return Err(Diagnostic::error("--depfile and -o name the same file"));
    }
    Ok(())
}

/// A C file with a user's external functions is an input even if this goal reaches none of them.
fn is_handwritten(path: &Path) -> bool {
    is_c(path)
        && path.is_file()
        && files::first_line(path).is_ok_and(|line| !emit::is_generated(&line))
        && files::read(path).is_ok_and(|c| link::defines_externals(&c.text))
}

pub fn spare_inputs(written: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    if inputs.iter().any(|input| files::same_file(input, written)) || is_handwritten(written) {
        let message = format!("writing {} would destroy an input", written.display());
        return Err(Diagnostic::error(message).with_note("choose another name"));
    }
    Ok(())
}

/// Refuses to replace a file of C that is not ours, where the user has not named it as an output.
pub fn spare_handwritten(path: &Path, advice: &str) -> Result<(), Diagnostic> {
    if !path.exists() || is_ours(path) {
        return Ok(());
    }
    let name = path.display();
    let message = format!("will not replace {name}, which sprite-cc did not write");
    Err(Diagnostic::error(message).with_note(advice))
}

pub fn is_ours(path: &Path) -> bool {
    path.is_file() && files::first_line(path).is_ok_and(|it| emit::is_generated(&it))
}
