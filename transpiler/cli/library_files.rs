//! The files of a library, and what their names say: `-o dir/libsolver.so.1` is a shared library
//! called `solver`, whose header is `dir/solver.h`.

use std::path::{Path, PathBuf};

use sprite_source::Diagnostic;
use sprite_toolchain::{SharedFormat, Target};

const STANDARD_OUTPUT: &str = "-";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Shared(SharedFormat),
    Archive,
    Object,
    /// One file that needs no other.
    C,
}

/// Without the numbers in `libsolver.so.1.2`, or in the stem of `libsolver.1.2.dylib`.
fn without_version(mut name: &str) -> &str {
    while let Some((rest, last)) = name.rsplit_once('.')
        && !last.is_empty()
        && last.bytes().all(|it| it.is_ascii_digit())
    {
        name = rest;
    }
    name
}

/// The form that a file's name asks for, and the name without its ending.
fn split(path: &Path) -> Option<(Form, String)> {
    let name = path.file_name()?.to_string_lossy();
    if let Some(stem) = without_version(&name).strip_suffix(".so") {
        return Some((Form::Shared(SharedFormat::Elf), stem.into()));
    }
    let (stem, extension) = name.rsplit_once('.')?;
    let (form, stem) = match extension {
        "dylib" => (Form::Shared(SharedFormat::MachO), without_version(stem)),
        "dll" => (Form::Shared(SharedFormat::Dll), stem),
        "a" => (Form::Archive, stem),
        "o" => (Form::Object, stem),
        "c" => (Form::C, stem),
        _ => return None,
    };
    Some((form, stem.into()))
}

impl Form {
    pub fn of(path: &Path) -> Option<Form> {
        let is_printed = path == Path::new(STANDARD_OUTPUT);
        is_printed.then_some(Form::C).or(split(path).map(|it| it.0))
    }

    /// The form of an output, if the target has it.
    pub fn checked(path: &Path, target: &Target) -> Result<Form, Diagnostic> {
        let name = path.display();
        let form = Form::of(path).ok_or_else(|| {
            Diagnostic::error(format!("{name} is not the name of a library"))
                .with_note("that ends in .so, .dylib, .dll, .a, .o or .c")
        })?;
        if form == Form::Archive && target.is_wasm() {
            let error = Diagnostic::error("sprite-cc writes no archive for WebAssembly");
            return Err(error.with_note("-o NAME.o writes the object, which links as well"));
        }
        let Form::Shared(asked) = form else {
            return Ok(form);
        };
        let (own, system) = (shared_format(target)?, system(target));
        if asked == own {
            return Ok(form);
        }
        let example = match asked {
            SharedFormat::Elf => "x86_64-linux-gnu",
            SharedFormat::MachO => "arm64-apple-darwin",
            SharedFormat::Dll => "x86_64-w64-mingw32",
        };
        let (asked, own) = (asked.extension(), own.extension());
        let message = format!("a shared library for {system} ends in .{own}, but {name} does not");
        Err(Diagnostic::error(message)
            .with_note(format!("a .{asked} needs a --target such as {example}")))
    }
}

fn system(target: &Target) -> &str {
    target.0.as_deref().unwrap_or("this machine")
}

pub fn shared_format(target: &Target) -> Result<SharedFormat, Diagnostic> {
    SharedFormat::of(target).ok_or_else(|| {
        Diagnostic::error(format!("{} has no shared libraries", system(target)))
            .with_note("-o NAME.o writes an object, and -o NAME.c the library as one file of C")
    })
}

/// What the library of a module is called, if no file name says so.
pub fn name_of_module(module: &str) -> String {
    module.to_lowercase().replace('.', "_")
}

/// The target's usual file name for a library, which is a shared one wherever that can be.
pub fn usual_file(name: &str, target: &Target) -> PathBuf {
    PathBuf::from(match SharedFormat::of(target) {
        Some(SharedFormat::Dll) => format!("{name}.dll"),
        Some(format) => format!("lib{name}.{}", format.extension()),
        None => format!("{name}.o"),
    })
}

/// What the library in a file is called. It keeps a `lib` that belongs to its module's name.
pub fn name(path: &Path, module: &str) -> String {
    let (own, stem) = (
        name_of_module(module),
        split(path).unwrap_or((Form::C, "".into())).1,
    );
    match stem.strip_prefix("lib") {
        _ if stem.is_empty() => own,
        Some(rest) if !rest.is_empty() && stem.to_lowercase() != own => rest.into(),
        _ => stem,
    }
}

/// Printed C has no header beside it.
pub fn header(path: &Path, name: &str) -> Option<PathBuf> {
    (path != Path::new(STANDARD_OUTPUT)).then(|| path.with_file_name(format!("{name}.h")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_gives_the_form_and_the_name() {
        let [elf, mach_o, dll] = [SharedFormat::Elf, SharedFormat::MachO, SharedFormat::Dll]
            .map(|it| Some(Form::Shared(it)));
        for (path, form, called) in [
            ("a.b/libsolver.so", elf, "solver"),
            ("libsolver.so.1.20", elf, "solver"),
            ("libsolver.1.dylib", mach_o, "solver"),
            ("Solver.dll", dll, "Solver"),
            ("libmy.solver.a", Some(Form::Archive), "my.solver"),
            ("lib.o", Some(Form::Object), "lib"),
            ("library_shelf.c", Some(Form::C), "library_shelf"),
            ("liblibrary_shelf.c", Some(Form::C), "library_shelf"),
            ("-", Some(Form::C), "library_shelf"),
            (".so", elf, "library_shelf"),
        ] {
            let path = Path::new(path);
            assert_eq!(
                (Form::of(path), &*name(path, "Library.Shelf")),
                (form, called)
            );
        }
        for program in ["a.out", "so", "solver.1", "solver.so.x", "solver.a.1"] {
            assert_eq!(Form::of(Path::new(program)), None);
        }
    }
}
