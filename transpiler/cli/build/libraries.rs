//! Writes a library and its header.

use std::path::{Path, PathBuf};

use sprite_host::files;
use sprite_project::loader::ModuleFile;
use sprite_source::Diagnostic;
use sprite_toolchain::Level;

use super::output::Output;
use crate::driver::Driver;
use crate::library::{self, Library};

pub fn build(driver: &Driver, file: &ModuleFile, level: Level) -> Result<(), Diagnostic> {
    let options = driver.options();
    let by_default = || PathBuf::from(format!("lib{}.so", file.name().to_lowercase()));
    let path = options.output.clone().unwrap_or_else(by_default);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.strip_prefix("lib").unwrap_or(&stem);
    let prefix = library::prefix(name)?;
    let Library {
        mut pipeline,
        header,
    } = library::of_file(driver, file, &prefix, level)?;
    if options.in_cache {
        let built = pipeline.executable_in_cache()?;
        driver.terminal.finish_stages();
        return files::print(format!("{}\n", built.display()));
    }
    pipeline.write_as(Output::of(&path)?, &path, options.depfile.as_deref())?;
    files::write(
        &path.with_file_name(Path::new(&format!("{name}.h"))),
        header,
    )
}
