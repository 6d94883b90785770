//! The files of one commit, by the command `git`.
//!
//! They are never checked out, so no hook and no filter runs. They go through an archive, and so are
//! unpacked with the same care as any other.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use sprite_host::Reporter;
use sprite_host::tool::Tool;

use super::Failure::{self, Lasting};

/// Git can bound a silence only over HTTP. So a whole command may take this many times as long.
const PATIENCES: u32 = 20;
/// A repository may ask for its archives to differ from its files.
const AS_THEY_ARE: &str =
    "* -export-ignore -export-subst -filter -ident -text -eol -working-tree-encoding\n";

pub fn archive(
    reporter: &dyn Reporter,
    url: &str,
    revision: &str,
    scratch: &Path,
    output: &Path,
) -> Result<(), Failure> {
    let git = Tool::find("git")
        .ok_or_else(|| Lasting("it needs the command `git`, which is not on PATH".into()))?;
    let (repository, patience) = (scratch.join("repository"), super::patience());
    let run = |arguments: &dyn Fn(&mut Command) -> &mut Command| {
        let mut command = git.command();
        // `ext::` would run a command. The others would make it work on the user's own repository.
        command
            .env("GIT_ALLOW_PROTOCOL", "https:http:ssh:git:file")
            .env("GIT_TERMINAL_PROMPT", "0");
        for name in [
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_OBJECT_DIRECTORY",
        ] {
            command.env_remove(name);
        }
        command.env("GIT_HTTP_LOW_SPEED_LIMIT", "1").env(
            "GIT_HTTP_LOW_SPEED_TIME",
            patience.as_secs().max(1).to_string(),
        );
        reporter.command(arguments(&mut command));
        run_within(
            &mut command,
            patience.saturating_mul(PATIENCES),
            &scratch.join("said"),
        )
    };
    let _ = fs::remove_dir_all(&repository);
    run(&|it| {
        it.args(["clone", "--quiet", "--bare", "--template=", "--", url])
            .arg(&repository)
    })?;
    fs::create_dir_all(repository.join("info"))?;
    fs::write(repository.join("info/attributes"), AS_THEY_ARE)?;
    if revision.starts_with('-') {
        return Err(Lasting(format!("`{revision}` is no name of a commit")));
    }
    run(&|it| {
        it.arg("--git-dir")
            .arg(&repository)
            .args(["archive", "--format=tar", "--output"])
            .arg(output)
            .arg(revision)
    })
}

/// `log` is a file for what it says.
fn run_within(command: &mut Command, most: Duration, log: &Path) -> Result<(), Failure> {
    let (mut child, start) = (
        command
            .stdout(Stdio::null())
            .stderr(File::create(log)?)
            .spawn()?,
        Instant::now(),
    );
    let status = loop {
        match child.try_wait()? {
            Some(status) => break status,
            None if start.elapsed() < most => sleep(Duration::from_millis(10)),
            None => {
                child.kill().and_then(|()| child.wait())?;
                return Err(Lasting(format!("git has timed out after {most:?}")));
            }
        }
    };
    let said = String::from_utf8_lossy(&fs::read(log)?).into_owned();
    let cause = said
        .lines()
        .find_map(|it| it.strip_prefix("fatal: "))
        .or(said.lines().next());
    match status.success() {
        true => Ok(()),
        false => Err(Lasting(format!("git says: {}", cause.unwrap_or("nothing")))),
    }
}
