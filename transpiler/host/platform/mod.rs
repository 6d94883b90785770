//! What differs between the systems that the compiler runs on. No other module names one.
//!
//! | item of both files | job |
//! |---|---|
//! | `text_from_bytes` | the inverse of `OsStr::as_encoded_bytes` |
//! | `home`, `cache_home`, `private_temporary_folder` | the user's folders |
//! | `new_file`, `replace_permissions` | the permissions of an output |
//! | `open_folder` | for setting its time |
//! | `is_executable`, `executable_names`, `python_tool_environments` | finding a tool |
//! | `shell`, `editor`, `name_program`, `become_program` | starting one |
//! | `was_interrupted`, `was_killed` | how it ended |
//! | `standard_input` | as a file with no buffer |
//! | `exit_at_once`, `on_stack_overflow` | ending without memory |

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use system::*;
