//! A registry, a home folder whose `.cpmrc` names only that, and a project.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;
use tar::EntryType;

use crate::common::{COMPILER, Folder, Outcome, files_under, run, words};

/// A name, a kind, and the content or the target of a link.
pub type Entry<'a> = (&'a str, EntryType, &'a [u8]);

/// Names are written as they are, whatever they hold.
pub fn tar_gz(entries: &[Entry]) -> Vec<u8> {
    let mut builder = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
    for &(name, kind, content) in entries {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        let is_link = matches!(kind, EntryType::Symlink | EntryType::Link);
        if is_link {
            header.set_link_name_literal(content).unwrap();
        }
        let content = if is_link { &[] } else { content };
        header.set_entry_type(kind);
        header.set_mode(0o644);
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, content).unwrap();
    }
    builder.into_inner().unwrap().finish().unwrap()
}

pub fn file<'a>(name: &'a str, text: &'a str) -> Entry<'a> {
    (name, EntryType::Regular, text.as_bytes())
}

/// `id` is `NAME VERSION`, and `needs` has `NAME CONSTRAINT` between semicolons.
pub fn manifest(id: &str, needs: &str, more: &str) -> String {
    let (name, version) = id.split_once(' ').unwrap();
    let needs = needs.split("; ").filter_map(|it| it.split_once(' '));
    let needs = Vec::from_iter(needs.map(|(name, constraint)| format!("{name:?}: {constraint:?}")))
        .join(", ");
    format!(
        r#"{{"name": "{name}", "version": "{version}", "author": "a", "synopsis": "s", "dependencies": {{{needs}}}{more}}}"#
    )
}

/// The file and the text of a package's one module, whose function gives its version.
pub fn module(id: &str) -> (String, String) {
    let (name, version) = id.split_once(' ').unwrap();
    let module = name.to_uppercase();
    (
        format!("src/{module}.curry"),
        format!("module {module} where\n{name} :: String\n{name} = {version:?}\n"),
    )
}

pub struct World(pub Folder);

impl std::ops::Deref for World {
    type Target = Folder;

    fn deref(&self) -> &Folder {
        &self.0
    }
}

impl World {
    /// Each package is `NAME VERSION`, and then `: ` and its needs. The project `app` needs those given.
    pub fn new(packages: &[&str], needs: &str) -> World {
        let world = World(Folder::new());
        packages.iter().for_each(|it| world.publish(it));
        world.use_registry(&world.url("registry"));
        world.needs(needs);
        world
    }

    pub fn url(&self, path: &str) -> String {
        format!("file://{}", self.path(path).display())
    }

    pub fn use_registry(&self, url: &str) {
        self.write(
            "home/.cpmrc",
            format!("PACKAGE_INDEX_URL={url}/INDEX.tar.gz\nPACKAGE_TARFILES_URL={url}\n"),
        );
    }

    pub fn needs(&self, needs: &str) {
        self.write("app/package.json", manifest("app 0.1.0", needs, ""));
    }

    pub fn publish(&self, package: &str) {
        let (id, needs) = package.split_once(": ").unwrap_or((package, ""));
        self.publish_with(id, &manifest(id, needs, ""), &[]);
    }

    pub fn publish_with(&self, id: &str, manifest: &str, more: &[Entry]) {
        let (path, code) = module(id);
        let entries = [
            &[file("./package.json", manifest), file(&path, &code)],
            more,
        ]
        .concat();
        self.write(
            format!("registry/{}.tar.gz", id.replace(' ', "-")),
            tar_gz(&entries),
        );
        self.list(id, manifest);
    }

    /// Puts it in the index alone.
    pub fn list(&self, id: &str, manifest: &str) {
        self.write(
            format!("listed/{}/package.json", id.replace(' ', "/")),
            manifest,
        );
        self.write_index();
    }

    pub fn write_index(&self) {
        let (top, files) = (
            self.path("listed"),
            files_under(&self.path("listed"), "json"),
        );
        let read = |it: &PathBuf| {
            (
                it.strip_prefix(&top).unwrap().display().to_string(),
                fs::read_to_string(it).unwrap(),
            )
        };
        let files = Vec::from_iter(files.iter().map(read));
        self.write(
            "registry/INDEX.tar.gz",
            tar_gz(&Vec::from_iter(files.iter().map(|it| file(&it.0, &it.1)))),
        );
    }

    /// As on another machine, which has only the project's own files.
    pub fn forget_downloads(&self) {
        for folder in ["home/.cpm", "app/.cpm"] {
            let _ = fs::remove_dir_all(self.path(folder));
        }
    }

    pub fn command_in(&self, place: &str, arguments: &str) -> Command {
        let mut command = self.command(COMPILER);
        for name in [
            "http_proxy",
            "https_proxy",
            "all_proxy",
            "no_proxy",
            "ssl_cert_file",
        ] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command
            .current_dir(self.path(place))
            .env("HOME", self.path("home"))
            .args(words(arguments));
        command
    }

    /// In the project.
    pub fn sprite(&self, arguments: &str) -> Outcome {
        run(&mut self.command_in("app", arguments))
    }

    /// The names in a folder, but for hidden ones.
    pub fn inside(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder))
            .into_iter()
            .flatten()
            .flatten();
        let mut names = Vec::from_iter(entries.map(|it| it.file_name().into_string().unwrap()));
        names.retain(|it| !it.starts_with('.'));
        names.sort();
        names
    }

    pub fn downloads(&self) -> Vec<String> {
        self.inside("home/.cpm/packages")
    }

    /// The version of a package that a build in the project gets.
    pub fn used(&self, name: &str) -> String {
        let module = name.to_uppercase();
        self.write(
            "app/src/Probe.curry",
            format!("import {module}\nmain = {name}\n"),
        );
        let dump = self.sprite("src/Probe.curry --dump link").output();
        let mut digits = dump
            .rsplit_once(&format!("{module}.{name}/0"))
            .unwrap()
            .1
            .to_owned();
        digits.retain(|it| it.is_ascii_digit() || it == '.');
        digits
    }
}
