//! Linux, macOS and the like.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, io, mem, ptr};

pub const NULL_DEVICE: &str = "/dev/null";

pub fn text_from_bytes(bytes: Vec<u8>) -> OsString {
    OsString::from_vec(bytes)
}

pub fn home() -> Option<PathBuf> {
    env::var_os("HOME")
        .filter(|it| !it.is_empty())
        .map(PathBuf::from)
}

pub fn cache_home() -> Option<PathBuf> {
    Some(home()?.join(".cache"))
}

/// A folder of this user's among the temporary files. Programs in it are run, so it must be one
/// that nobody else can write to.
pub fn private_temporary_folder() -> io::Result<PathBuf> {
    let user = tempfile::tempfile()?.metadata()?.uid();
    let root = env::temp_dir().join(format!("sprite-cc-{user}"));
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&root)?;
    let folder = fs::symlink_metadata(&root)?;
    if folder.is_dir() && folder.uid() == user && folder.mode() & 0o022 == 0 {
        Ok(root)
    } else {
        Err(io::Error::other(format!(
            "{} is not private",
            root.display()
        )))
    }
}

/// Subject to the umask.
pub fn new_file(builder: &mut tempfile::Builder, is_executable: bool) {
    builder.permissions(Permissions::from_mode(if is_executable {
        0o777
    } else {
        0o666
    }));
}

/// Gives a file an old one's permissions, without set-user-ID and the like. If it becomes an
/// executable, who may read it may run it.
pub fn replace_permissions(file: &File, old: &Metadata, is_executable: bool) -> io::Result<()> {
    let old = old.mode() & 0o777;
    let becomes_executable = is_executable && old & 0o111 == 0;
    let may_run = if becomes_executable {
        (old & 0o444) >> 2
    } else {
        0
    };
    file.set_permissions(Permissions::from_mode(old | may_run))
}

pub fn link_folder(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file() && file.mode() & 0o111 != 0
}

pub fn executable_names(path: &Path) -> Vec<PathBuf> {
    vec![path.into()]
}

pub fn shell(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]);
    command
}

pub fn editor(file: &Path) -> Command {
    let mut command = shell(r#"${VISUAL:-${EDITOR:-vi}} "$1""#);
    command.arg("sh").arg(file);
    command
}

pub fn name_program(command: &mut Command, name: impl AsRef<OsStr>) -> &mut Command {
    command.arg0(name)
}

/// The program takes this process's place, with its signals and its exit status.
pub fn become_program(command: &mut Command) -> io::Error {
    command.exec()
}

pub fn was_interrupted(status: ExitStatus) -> bool {
    status.signal() == Some(libc::SIGINT)
}

pub fn was_killed(status: ExitStatus) -> bool {
    status.signal().is_some()
}

pub fn standard_input() -> io::Result<File> {
    Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// With status 1. This neither allocates nor takes a lock.
pub fn exit_at_once(message: &str) -> ! {
    // SAFETY: the text outlives the call.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(1)
    }
}

/// The passes are all safe code, so a memory fault can only mean that the stack has run out. The
/// handler must do only what that of a signal may.
pub fn on_stack_overflow(handler: extern "C" fn(libc::c_int)) {
    // SAFETY: zeros are a valid `sigaction`.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler as libc::sighandler_t;
        // Rust gives each thread a second stack, for its own report of an overflow.
        action.sa_flags = libc::SA_ONSTACK;
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}
