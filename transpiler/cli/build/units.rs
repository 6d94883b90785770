//! A program's units written out as files, for users' own builds.

use std::fs;
use std::path::Path;

use sprite_backend::emit::Unit;
use sprite_host::files;
use sprite_host::files::cannot;
use sprite_source::Diagnostic;
use sprite_toolchain::Level;

use super::output::{is_c, is_ours, spare_handwritten};

/// The make fragment among them.
pub const FRAGMENT: &str = "units.mk";

/// Touches only the files that change, and removes the units that are no more. Returns the fragment.
pub fn write(folder: &Path, units: &[Unit], level: Level) -> Result<String, Diagnostic> {
    let path = |unit: &Unit| folder.join(&unit.name).with_extension("c");
    for unit in units {
        spare_handwritten(&path(unit), "give --units a folder of its own")?;
    }
    for unit in units {
        files::write_if_changed(&path(unit), &unit.text)?;
    }
    let listed = files::read(&folder.join(FRAGMENT))
        .map(|it| it.text)
        .unwrap_or_default();
    for old in files::listing(folder)
        .into_iter()
        .filter(|it| is_c(it) && is_ours(it))
    {
        let was_listed = listed
            .split([' ', ',', ')'])
            .any(|word| old.file_name() == Some(word.as_ref()));
        if was_listed && units.iter().all(|unit| path(unit) != old) {
            fs::remove_file(&old).map_err(cannot("remove", &old))?;
            let _ = fs::remove_file(old.with_extension("o"));
        }
    }
    let list = |units: Vec<&Unit>, extension: &str| {
        Vec::from_iter(units.iter().map(|it| format!("{}.{extension}", it.name))).join(" ")
    };
    let (is_quick, all) = (level == Level::O0, units.iter());
    let compact = all.clone().filter(|it| is_quick || it.is_cold);
    Ok(include_str!("units.mk")
        .replace("@UNITS@", &list(all.collect(), "c"))
        .replace("@COMPACT@", &list(compact.collect(), "o")))
}
