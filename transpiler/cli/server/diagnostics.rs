//! Publishes the errors and warnings of each open file, and the errors of the user's modules that those
//! import.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use lsp_server::Notification;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, LspNotificationMethod,
    PublishDiagnosticsParams, Range, Uri,
};
use sprite_project::curry::CurryModule;
use sprite_source::{Diagnostic, Location};

use super::files::Files;
use super::lines::Places;
use super::transport;

/// What checking one open file has found, by the file that it is about.
pub type Found = HashMap<Uri, Vec<lsp_types::Diagnostic>>;

pub fn find(files: &Files, uri: &Uri) -> Found {
    let view = match files.check(uri) {
        Ok(view) => view,
        Err(error) => return of_whole_file(uri, error.message),
    };
    let convert_all = |module: &CurryModule, all: &[Diagnostic]| {
        let converter = Converter::new(files, module);
        Vec::from_iter(all.iter().map(|it| converter.convert(it)))
    };
    let mut found = Found::new();
    for import in view.imports.values().filter(|it| !it.problems.is_empty()) {
        if let Some(path) = &import.path {
            found.insert(
                files.uri(path),
                convert_all(&import.written.module, &import.problems),
            );
        }
    }
    found.insert(
        uri.clone(),
        convert_all(&view.root.written.module, &view.diagnostics()),
    );
    found
}

pub fn of_whole_file(uri: &Uri, message: String) -> Found {
    Found::from([(uri.clone(), vec![plain(Range::default(), false, message)])])
}

fn plain(range: Range, is_warning: bool, message: String) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        range,
        severity: Some(if is_warning {
            DiagnosticSeverity::Warning
        } else {
            DiagnosticSeverity::Error
        }),
        source: Some("sprite-cc".into()),
        message: message.into(),
        ..Default::default()
    }
}

/// For the diagnostics of one module.
pub struct Converter<'a> {
    files: &'a Files,
    path: &'a str,
    pub places: Places<'a>,
}

impl<'a> Converter<'a> {
    pub fn new(files: &'a Files, module: &'a CurryModule) -> Self {
        let (path, places) = (&module.source.path, files.places(module));
        Self {
            files,
            path,
            places,
        }
    }

    /// One about another file, such as `package.json`, stands at the start of the module and points there.
    pub fn convert(&self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let place = diagnostic.location.as_deref();
        let (own, elsewhere) = (
            place.filter(|it| it.path == self.path),
            place.filter(|it| it.path != self.path),
        );
        let label = own.map(|it| &it.label).filter(|it| !it.is_empty());
        let lines = [&diagnostic.message]
            .into_iter()
            .chain(label)
            .chain(&diagnostic.notes);
        let message = Vec::from_iter(lines.map(String::as_str)).join("\n");
        let related = elsewhere.into_iter().chain(&diagnostic.related);
        let related = Vec::from_iter(related.filter_map(|it| self.related(it)));
        let range = own.map_or(Range::default(), |it| self.places.range(it.span));
        lsp_types::Diagnostic {
            related_information: Some(related).filter(|it| !it.is_empty()),
            ..plain(range, diagnostic.is_warning, message)
        }
    }

    fn related(&self, place: &Location) -> Option<DiagnosticRelatedInformation> {
        let real = sprite_host::files::real_path(Path::new(&place.path));
        let range = if place.path == self.path {
            self.places.range(place.span)
        } else {
            let text = self.files.workspace.source(&real).ok()?.text;
            self.files.places_in(&real, &text, &text).range(place.span)
        };
        let label = Some(place.label.as_str()).filter(|it| !it.is_empty());
        Some(DiagnosticRelatedInformation {
            location: lsp_types::Location::new(self.files.uri(&real), range),
            message: label.unwrap_or("here").into(),
        })
    }
}

#[derive(Default)]
pub struct Publisher {
    /// The open files that may have other diagnostics by now. The last is checked first.
    stale: Vec<Uri>,
    /// The client waits to hear of these, even if nothing has changed.
    edited: HashSet<Uri>,
    /// By the open file that was checked.
    found: HashMap<Uri, Found>,
    /// What the client shows. A file that has nothing is left out.
    shown: Found,
}

impl Publisher {
    /// Any open file may import what has changed.
    pub fn invalidate(&mut self, files: &Files, edited: Option<Uri>) {
        self.edited.extend(edited.clone());
        self.edited.retain(|it| files.open.contains_key(it));
        self.stale = files.open.keys().cloned().collect();
        self.stale
            .sort_by_key(|it| (Some(it) == edited.as_ref(), self.edited.contains(it)));
        let closed = self
            .found
            .extract_if(|uri, _| !files.open.contains_key(uri));
        let affected = Vec::from_iter(closed.flat_map(|it| it.1.into_keys()));
        affected
            .into_iter()
            .for_each(|it| self.show(files, it, false));
    }

    pub fn is_stale(&self, uri: &Uri) -> bool {
        self.stale.contains(uri)
    }

    pub fn is_edited(&self, uri: &Uri) -> bool {
        self.edited.contains(uri)
    }

    pub fn next_stale(&self) -> Option<Uri> {
        self.stale.last().cloned()
    }

    /// `found` is what checking the open file `checked` has given.
    pub fn publish(&mut self, files: &Files, checked: &Uri, found: Found) {
        self.stale.retain(|it| it != checked);
        let mut affected = HashSet::<Uri>::from_iter(found.keys().cloned());
        affected.extend(
            self.found
                .insert(checked.clone(), found)
                .into_iter()
                .flat_map(Found::into_keys),
        );
        for uri in affected
            .into_iter()
            .filter(|it| !files.open.contains_key(it))
        {
            self.show(files, uri, false);
        }
        let is_awaited = self.edited.remove(checked);
        self.show(files, checked.clone(), is_awaited);
    }

    /// An open file shows what its own check has found, and any other what an importer's has.
    fn show(&mut self, files: &Files, uri: Uri, is_awaited: bool) {
        let version = files.open.get(&uri).map(|it| it.version);
        let mut checks = self
            .found
            .iter()
            .filter(|it| version.is_none() || *it.0 == uri);
        let diagnostics = checks
            .find_map(|it| it.1.get(&uri))
            .cloned()
            .unwrap_or_default();
        let old = match diagnostics.is_empty() {
            true => self.shown.remove(&uri),
            false => self.shown.insert(uri.clone(), diagnostics.clone()),
        };
        if is_awaited || old.unwrap_or_default() != diagnostics {
            let method = LspNotificationMethod::TextDocumentPublishDiagnostics
                .as_str()
                .into();
            transport::send(Notification::new(
                method,
                PublishDiagnosticsParams {
                    uri,
                    version,
                    diagnostics,
                },
            ));
        }
    }
}
