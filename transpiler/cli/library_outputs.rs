//! Writes a library in any of its forms, and its header.

use std::path::{Path, PathBuf};

use sprite_backend::emit::Unit;
use sprite_host::files::{self, Kind};
use sprite_project::loader::ModuleFile;
use sprite_source::Diagnostic;
use sprite_toolchain::{Level, Product, SharedFormat, archive};

use crate::build::output;
use crate::build::pipeline::Pipeline;
use crate::driver::Driver;
use crate::library::{self, Library};
use crate::library_files::{self, Form};

/// What every library in the cache is called. A module's name might not fit a file's, and with a
/// function's it might spell a name that C has, such as `clock_gettime`.
const IN_CACHE: &str = "curry";

pub fn build(driver: &Driver, file: &ModuleFile, level: Level) -> Result<(), Diagnostic> {
    let (options, module) = (driver.options(), file.name());
    if options.in_cache {
        return print_cached(driver, file, level);
    }
    let target = options.target();
    let usual = || library_files::usual_file(&library_files::name_of_module(&module), &target);
    let path = options.output.clone().unwrap_or_else(usual);
    let name = library_files::name(&path, &module);
    let prefix = library::prefix(&name);
    let Library {
        mut pipeline,
        header,
    } = library::of_file(driver, file, &prefix, level)?;
    if let Some(stage) = &options.dump {
        pipeline.print_dump(stage)?;
        if options.output.is_none() {
            return Ok(());
        }
    }

    let header_path = library_files::header(&path, &name);
    if let Some(header_path) = &header_path {
        let advice = "the header is named after the library: choose another name or folder with -o";
        output::spare_handwritten(header_path, advice)?;
    }
    let alone = |bytes| vec![(path.clone(), bytes, Kind::Text)];
    let mut outputs = match Form::checked(&path, &target)? {
        Form::Shared(format) => shared(&mut pipeline, format, prefix, &path)?,
        Form::C => alone(pipeline.amalgamation(&prefix)?.into()),
        Form::Object => alone(object(&mut pipeline, &prefix)?),
        Form::Archive => {
            let object = object(&mut pipeline, &prefix)?;
            alone(archive::write(&target, format!("{prefix}.o"), &object)?)
        }
    };
    outputs.extend(header_path.map(|it| (it, header.into(), Kind::Text)));
    if let Some(depfile) = &options.depfile {
        output::check_depfile(depfile, &path)?;
        if outputs.iter().any(|it| files::same_file(&it.0, depfile)) {
            let message = format!("--depfile names {}, which is an output", depfile.display());
            return Err(Diagnostic::error(message));
        }
    }
    pipeline.write(&outputs, options.depfile.as_deref())
}

fn print_cached(driver: &Driver, file: &ModuleFile, level: Level) -> Result<(), Diagnostic> {
    let (target, prefix) = (driver.options().target(), library::prefix(IN_CACHE));
    library_files::shared_format(&target)?;
    let mut pipeline = library::of_file(driver, file, &prefix, level)?.pipeline;
    let name = library_files::usual_file(IN_CACHE, &target);
    let built = pipeline.in_cache(Product::SharedLibrary { prefix }, &name)?;
    driver.terminal.finish_stages();
    files::print([built.as_os_str().as_encoded_bytes(), b"\n"].concat())
}

fn object(pipeline: &mut Pipeline, prefix: &str) -> Result<Vec<u8>, Diagnostic> {
    let unit = Unit {
        name: "library".into(),
        text: pipeline.amalgamation(prefix)?,
        is_cold: false,
        has_externals: true,
    };
    let name = Path::new("library.o");
    let folder = pipeline.build(&[unit], Product::Object, name)?;
    files::read_bytes(&folder.path().join(name))
}

/// The library, and then its import library if it has one.
fn shared(
    pipeline: &mut Pipeline,
    format: SharedFormat,
    prefix: String,
    path: &Path,
) -> Result<Vec<(PathBuf, Vec<u8>, Kind)>, Diagnostic> {
    let units = pipeline.units()?;
    let name = Path::new(path.file_name().unwrap_or_default());
    let folder = pipeline.build(&units, Product::SharedLibrary { prefix }, name)?;
    let imports = format.import_library(path).map(|it| (it, Kind::Text));
    let built = [(path.into(), Kind::Executable)].into_iter().chain(imports);
    let read = |(path, kind): (PathBuf, Kind)| {
        let bytes = files::read_bytes(&folder.path().join(path.file_name().unwrap_or_default()))?;
        Ok((path, bytes, kind))
    };
    built.map(read).collect()
}
