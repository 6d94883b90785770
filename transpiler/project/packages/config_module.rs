//! The module that tells a package about itself, for where `cypm` has not written it.

use std::path::{self, Path, PathBuf};

use sprite_source::Source;
use sprite_syntax::string_literal;

use super::Package;
use crate::curry::CurryModule;

pub fn generate(name: &str, package: &Package, load_path: &[PathBuf]) -> CurryModule {
    let absolute = |path: &Path| {
        let path = Path::new(".").join(path);
        path::absolute(&path).unwrap_or(path).display().to_string()
    };
    let list = |items: &[String]| {
        format!(
            "[{}]",
            Vec::from_iter(items.iter().map(|it| string_literal(it))).join(", ")
        )
    };
    let folders = Vec::from_iter(load_path.iter().map(|it| absolute(it)));
    let executables = package.manifest.executables();
    let executables =
        Vec::from_iter(executables.map(|it| absolute(&package.folder.join(&it.name))));
    let text = |text: &str| ("String", string_literal(text));
    let action = |signature, value: String| (signature, format!("return {value}"));
    let mut definitions = vec![
        (
            "packageVersion",
            text(&package.manifest.version.to_string()),
        ),
        (
            "packagePath",
            text(absolute(&package.folder).trim_end_matches('/')),
        ),
        ("getPackagePath", action("IO String", "packagePath".into())),
        ("packageLoadPath", text(&folders.join(":"))),
        ("getPackageLoadPath", action("IO [String]", list(&folders))),
    ];
    definitions.extend(match &executables[..] {
        [] | [_] => [
            ("packageExecutable", text(&executables.concat())),
            (
                "getPackageExecutable",
                action("IO String", "packageExecutable".into()),
            ),
        ],
        several => [
            ("packageExecutables", ("[String]", list(several))),
            (
                "getPackageExecutables",
                action("IO [String]", "packageExecutables".into()),
            ),
        ],
    });
    let mut code = format!("module {name} where\n");
    for (function, (signature, value)) in definitions {
        code += &format!("{function} :: {signature}\n{function} = {value}\n");
    }
    CurryModule::plain(
        name,
        Source::new(
            format!("<the configModule of {}>", package.file().display()),
            code,
        ),
    )
}
