//! Hands a command over to an external front end.

use std::env;
use std::ffi::OsString;

use sprite_host::tool::Tool;
use sprite_host::{files, platform};
use sprite_project::external::{FrontEnd, UTF8_LOCALE};
use sprite_project::installation::{OLDER_ABSTRACT_CURRY, OLDER_FLATCURRY};
use sprite_source::Diagnostic;

const NAMES_ON_PATH: [&str; 3] = ["curry-frontend", "pakcs-frontend", "kics2-frontend"];

/// Is set for the external front end, in case that is this command under another name.
const HANDED_OVER: &str = "SPRITE_HANDED_OVER";

/// The front end takes this process's place, so this returns only an error.
pub fn hand_over(option: &str, arguments: &[OsString]) -> Diagnostic {
    let named = env::var_os("CURRY_FRONTEND").filter(|it| !it.is_empty());
    let found = match &named {
        Some(command) => FrontEnd::named(command).map(|it| Some(it.0)),
        None => Ok(NAMES_ON_PATH.into_iter().find_map(Tool::find)),
    };
    let tool = match found {
        Ok(Some(tool)) if env::var_os(HANDED_OVER).is_none() => tool,
        Ok(_) => {
            return Diagnostic::error(format!("`{option}` needs an external front end"))
                .with_note("this one writes .fcy, .fint, .icurry, .acy and .uacy")
                .with_note(format!(
                    "name one in CURRY_FRONTEND, or put one of these on PATH: {}",
                    NAMES_ON_PATH.join(", ")
                ));
        }
        Err(error) => return error,
    };
    let mut command = tool.command();
    command.args(
        arguments
            .iter()
            .filter(|it| *it != OLDER_FLATCURRY && *it != OLDER_ABSTRACT_CURRY),
    );
    command.env("LC_ALL", UTF8_LOCALE).env(HANDED_OVER, "1");
    files::cannot("run", &tool.path)(platform::become_program(&mut command))
}
