//! Windows.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata};
use std::os::windows::io::AsHandle;
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitStatus};
use std::sync::Arc;
use std::{env, io};

use signal_hook::consts::SIGINT;

pub const NULL_DEVICE: &str = "NUL";

/// A name with half of a surrogate pair does not survive this.
pub fn text_from_bytes(bytes: Vec<u8>) -> OsString {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

pub fn home() -> Option<PathBuf> {
    env::home_dir()
}

pub fn cache_home() -> Option<PathBuf> {
    env::var_os("LOCALAPPDATA").map(PathBuf::from)
}

/// Each user has a folder of temporary files.
pub fn private_temporary_folder() -> io::Result<PathBuf> {
    let root = env::temp_dir().join("sprite-cc");
    fs::create_dir_all(&root)?;
    Ok(root)
}

/// A file has the permissions of its folder, and its name tells whether it can be run.
pub fn new_file(_builder: &mut tempfile::Builder, _is_executable: bool) {}

pub fn replace_permissions(file: &File, old: &Metadata, _is_executable: bool) -> io::Result<()> {
    file.set_permissions(old.permissions())
}

pub fn link_folder(target: &Path, link: &Path) -> io::Result<()> {
    std::os::windows::fs::symlink_dir(target, link)
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file()
}

pub fn executable_names(path: &Path) -> Vec<PathBuf> {
    let endings = ["exe", "cmd", "bat"].map(|ending| path.with_added_extension(ending));
    endings.into_iter().chain([path.into()]).collect()
}

pub fn shell(line: &str) -> Command {
    let mut command = Command::new(env::var_os("ComSpec").unwrap_or("cmd".into()));
    command
        .args(["/d", "/s", "/c"])
        .raw_arg(format!("\"{line}\""));
    command
}

/// The name goes through a variable, so that the shell does not read it.
pub fn editor(file: &Path) -> Command {
    let editor = env::var("VISUAL").or_else(|_| env::var("EDITOR"));
    let mut command = shell(&format!(
        "{} \"%SPRITE_FILE%\"",
        editor.as_deref().unwrap_or("notepad")
    ));
    command.env("SPRITE_FILE", file);
    command
}

/// A program's name is always that of its file.
pub fn name_program(command: &mut Command, _name: impl AsRef<OsStr>) -> &mut Command {
    command
}

/// No process can take another's place, so this one waits, and leaves Ctrl-C to the program.
pub fn become_program(command: &mut Command) -> io::Error {
    let _ = signal_hook::flag::register(SIGINT, Arc::default());
    match command.status() {
        Ok(status) => process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}

pub fn was_interrupted(status: ExitStatus) -> bool {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    status.code().map(i32::cast_unsigned) == Some(STATUS_CONTROL_C_EXIT)
}

/// The status of an exception has its top bit set.
pub fn was_killed(status: ExitStatus) -> bool {
    status.code().is_none_or(i32::is_negative)
}

pub fn standard_input() -> io::Result<File> {
    Ok(io::stdin().as_handle().try_clone_to_owned()?.into())
}

/// With status 1. This does not allocate.
pub fn exit_at_once(message: &str) -> ! {
    const STANDARD_ERROR: libc::c_int = 2;
    // SAFETY: the text outlives the call.
    unsafe {
        libc::write(
            STANDARD_ERROR,
            message.as_ptr().cast(),
            message.len() as libc::c_uint,
        );
        libc::_exit(1)
    }
}

/// Rust's own report of an overflow is left in place.
pub fn on_stack_overflow(_handler: extern "C" fn(libc::c_int)) {}
