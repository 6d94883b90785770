//! Runs a preprocessor for an editor, where opening a file must not run what the file names.
//!
//! Only `currypp` is run. It starts a front end on the module and its imports, and that would run any
//! preprocessor which those name, perhaps through a shell. So `currypp` sees only copies of their code,
//! with no conditionals left, and only if all that they ask for is `currypp` with plain words.

use std::env;

use sprite_host::tool::Tool;
use sprite_host::{Host, files};
use sprite_source::Diagnostic;
use sprite_syntax::pragmas;

use super::CurryModule;
use super::preprocessor::{self, CURRYPP, Request};

/// How the options `--pgmF` and `--optF` start. Other front ends take them abbreviated.
const OPTION_STARTS: [&str; 2] = ["--pg", "--op"];

fn not_run(why: String) -> Diagnostic {
    Diagnostic::warning(why).with_note("the module is checked as it is written")
}

/// The error is a warning.
pub fn permit(request: &Request) -> Result<(), Diagnostic> {
    match request.program {
        CURRYPP => Ok(()),
        other => Err(not_run(format!(
            "an editor runs no preprocessor but `{CURRYPP}`, and so not `{other}`"
        ))),
    }
}

fn is_harmless(option: &str) -> bool {
    let is_plain = |word: &str| {
        word.chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '-')
    };
    match option.split_once('=') {
        Some(("--pgmF", program)) => program == CURRYPP,
        Some(("--optF", word)) => is_plain(word),
        _ => false,
    }
}

/// Another front end may read as a pragma what we do not, so the whole text counts.
fn asks_only_for_currypp(code: &str) -> bool {
    let harmless = pragmas::options(code)
        .into_iter()
        .filter(|it| is_harmless(it.text));
    let mentions = OPTION_STARTS.iter().map(|it| code.matches(it).count());
    let has_options = code.to_uppercase().contains("OPTIONS");
    !has_options || mentions.sum::<usize>() == harmless.count()
}

/// The module must ask for `currypp`. `imports` are all that it needs, but for the library.
pub fn run(
    host: &Host,
    module: &CurryModule,
    imports: &[&CurryModule],
) -> Result<CurryModule, Diagnostic> {
    let mut all = [module].into_iter().chain(imports.iter().copied());
    if let Some(other) = all.find(|it| !asks_only_for_currypp(&it.code)) {
        let name = &other.name;
        return Err(not_run(format!(
            "an editor does not run `{CURRYPP}` here: `{name}` names another program, or passes more than plain words"
        )));
    }
    // The current folder is often the project's.
    let path = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&path).any(|it| it.is_relative() && Tool::at(&it.join(CURRYPP)).is_some()) {
        return Err(not_run(format!(
            "an editor does not run a `{CURRYPP}` from a relative folder of PATH"
        )));
    }
    let copies = Vec::from_iter(imports.iter().map(|it| (it.file_name(), &*it.code)));
    let folder = host.cache()?.entry("imports", &copies, |folder| {
        (copies.iter()).try_for_each(|(name, code)| files::write(&folder.join(name), code))
    })?;
    match preprocessor::run(host, module, &[folder]) {
        Ok(output) => Ok(output.unwrap_or_else(|| module.clone())),
        // Only the lack of the program has a place.
        Err(error) => Err(Diagnostic {
            is_warning: error.location.is_some(),
            ..error
        }),
    }
}

/// Whether an error lies in the code of another language, which `currypp` takes between ``` `` ``` and `''`.
pub fn is_about_foreign_code(error: &Diagnostic, code: &str) -> bool {
    let Some(place) = error.location.as_ref().map(|it| it.span.range().start) else {
        return false;
    };
    code.match_indices("``").any(|(start, _)| {
        let length = code[start..].find("''");
        length.is_some_and(|it| (start..start + it + 2).contains(&place))
    })
}

/// An error in the output, whose places are not the user's.
pub fn in_output(error: Diagnostic) -> Diagnostic {
    Diagnostic::error(format!(
        "in what `{CURRYPP}` makes of this module:\n{error}"
    ))
}
