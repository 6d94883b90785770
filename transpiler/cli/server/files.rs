//! The files that the client has open, and its names for the others.

use std::collections::HashMap;
use std::path::{self, Path, PathBuf};

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentContentChangeEvent as Change, Uri,
};
use sprite_host::file_url;
use sprite_host::files::{folder_of, real_path};
use sprite_project::Config;
use sprite_project::curry::CurryModule;
use sprite_project::search::Language;
use sprite_project::workspace::{View, Workspace};
use sprite_source::Diagnostic;

use super::lines::{BYTE_ORDER_MARK, Encoding, Lines, Places};

pub struct OpenFile {
    /// As the client reaches it. For a text that has no Curry file, one is made up.
    path: PathBuf,
    real: PathBuf,
    /// As the client has it, whatever its line ends.
    text: String,
    pub version: i32,
}

pub struct Files {
    pub workspace: Workspace,
    pub open: HashMap<Uri, OpenFile>,
    /// Those that the client works in.
    pub folders: Vec<PathBuf>,
    encoding: Encoding,
}

impl Files {
    pub fn new(config: Config, encoding: Encoding, folders: Vec<PathBuf>) -> Self {
        Self {
            workspace: Workspace::new(config),
            open: HashMap::new(),
            folders,
            encoding,
        }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) -> Uri {
        let item = params.text_document;
        self.forget(&item.uri);
        self.workspace.reread_packages();
        let path = self.path_for(&item.uri);
        let file = OpenFile {
            real: real_path(&path),
            path,
            text: item.text,
            version: item.version,
        };
        self.workspace.set_text(&file.real, &normalised(&file.text));
        self.open.insert(item.uri.clone(), file);
        item.uri
    }

    /// A made-up name is no module's, so nothing can import such a text.
    fn path_for(&self, uri: &Uri) -> PathBuf {
        let folder = match file_url::to_path(&uri.0) {
            Some(path) if Language::of(&path) == Ok(Language::Curry) => return path,
            Some(path) => folder_of(&path).to_owned(),
            None => (self.folders.first().cloned())
                .unwrap_or_else(|| path::absolute(".").unwrap_or_default()),
        };
        let mut paths = (1..).map(|number| folder.join(format!("Untitled-{number}.curry")));
        let is_free =
            |path: &PathBuf| !path.exists() && self.open.values().all(|it| it.path != *path);
        paths.find(is_free).expect("there is no end of them")
    }

    /// Gives the file, if it is open.
    pub fn change(&mut self, params: DidChangeTextDocumentParams) -> Option<Uri> {
        let uri = params.text_document.text_document_identifier.uri;
        let file = self.open.get_mut(&uri)?;
        file.version = params.text_document.version;
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => file.text = whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let lines = Lines::new(&file.text, self.encoding);
                    let [one, other] =
                        [part.range.start, part.range.end].map(|it| lines.offset(it));
                    file.text
                        .replace_range(one.min(other)..one.max(other), &part.text);
                }
            }
        }
        self.workspace.set_text(&file.real, &normalised(&file.text));
        Some(uri)
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.forget(&params.text_document.uri);
    }

    /// The file may be open under another name too.
    fn forget(&mut self, uri: &Uri) {
        let Some(OpenFile { real, .. }) = self.open.remove(uri) else {
            return;
        };
        match self.open_at(&real).map(|it| normalised(&it.1.text)) {
            Some(text) => self.workspace.set_text(&real, &text),
            None => self.workspace.close(&real),
        }
    }

    fn open_at(&self, real: &Path) -> Option<(&Uri, &OpenFile)> {
        self.open.iter().find(|it| it.1.real == real)
    }

    /// A file that is not open is read from disk.
    pub fn check(&self, uri: &Uri) -> Result<View, Diagnostic> {
        let on_disk = || file_url::to_path(&uri.0).filter(|it| it.is_file());
        let path = self
            .open
            .get(uri)
            .map(|it| it.path.clone())
            .or_else(on_disk);
        let path =
            path.ok_or_else(|| Diagnostic::error(format!("{uri} is neither open nor a file")))?;
        self.workspace.check(&path)
    }

    /// The client may reach its files through a symbolic link, and would take a real path for another file.
    pub fn uri(&self, real: &Path) -> Uri {
        if let Some((uri, _)) = self.open_at(real) {
            return uri.clone();
        }
        let beside_open = self
            .open
            .values()
            .flat_map(|it| it.path.ancestors().skip(1));
        let through = |folder: &Path| {
            let rest = real.strip_prefix(real_path(folder)).ok()?;
            Some((rest.iter().count(), folder.join(rest)))
        };
        let nearest = (self.folders.iter().map(PathBuf::as_path).chain(beside_open))
            .filter_map(through)
            .min();
        file_url::from_path(nearest.as_ref().map_or(real, |it| &it.1)).into()
    }

    pub fn places<'a>(&self, module: &'a CurryModule) -> Places<'a> {
        self.places_in(
            Path::new(&module.source.path),
            &module.source.text,
            &module.code,
        )
    }

    pub fn places_in<'a>(&self, real: &Path, source: &'a str, code: &'a str) -> Places<'a> {
        let has_mark = self
            .open_at(real)
            .is_some_and(|it| it.1.text.starts_with(BYTE_ORDER_MARK));
        Places::new(source, code, self.encoding, has_mark)
    }

    /// New text for a file, with the line ends that the file has.
    pub fn with_line_ends(&self, uri: &Uri, new: &str) -> String {
        match self
            .open
            .get(uri)
            .is_some_and(|it| it.text.contains("\r\n"))
        {
            true => new.replace('\n', "\r\n"),
            false => new.into(),
        }
    }
}

/// As a file would be decoded.
fn normalised(text: &str) -> String {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    text.replace("\r\n", "\n").replace('\r', "\n")
}
