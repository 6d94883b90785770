//! What the answers share.

use std::path::PathBuf;

use lsp_server::ErrorCode;
use lsp_types::{
    DocumentChange, Edit, MarkupContent, MarkupKind, OptionalVersionedTextDocumentIdentifier,
    TextDocumentEdit, TextDocumentIdentifier, TextDocumentPositionParams, TextEdit, Uri,
    WorkspaceEdit,
};
use sprite_ide::Module;
use sprite_ide::names::{Names, Occurrence, Target};
use sprite_project::curry::comments::{self, Subject};
use sprite_project::workspace::{Document, View};
use sprite_source::{Diagnostic, Span};

use crate::server::client::Client;
use crate::server::files::Files;

pub struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message }
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::new(ErrorCode::RequestFailed, error.message)
    }
}

pub type Answer<T> = Result<T, Failure>;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub client: &'a Client,
    pub files: &'a Files,
}

pub fn module_of(document: &Document) -> Module<'_> {
    let written = &document.written;
    Module {
        code: &written.module.code,
        syntax: written.module.syntax(),
        checked: &written.checked,
    }
}

/// The name at the cursor.
pub struct Pointed {
    pub view: View,
    /// Of the root.
    pub names: Names,
    pub occurrence: Occurrence,
    /// The module that defines it, unless that has no source.
    pub home: Option<Document>,
}

impl Pointed {
    pub fn text(&self) -> &str {
        &self.view.root.written.module.code[self.occurrence.span.range()]
    }
}

/// A module that may use a name.
pub struct User {
    pub path: PathBuf,
    pub document: Document,
    pub names: Names,
}

/// The comment of a name in the module that defines it.
pub fn comment(home: &Document, target: &Target) -> Option<String> {
    let subject = match target {
        Target::Module(_) => Subject::Module,
        Target::Type(name) => Subject::Type(name.text()),
        Target::Value(name) => Subject::Value(name.text()),
        Target::Local(_) | Target::TypeVariable(_) => return None,
    };
    comments::documentation(&home.written.module, subject)
}

impl Context<'_> {
    pub fn pointed(self, place: &TextDocumentPositionParams) -> Answer<Option<Pointed>> {
        let view = self.files.check(&place.text_document.uri)?;
        let offset = self
            .files
            .places(&view.root.written.module)
            .offset(place.position);
        let names = Names::of(module_of(&view.root));
        Ok(names.at(offset).cloned().map(|occurrence| Pointed {
            home: match occurrence.target.module() {
                Some(name) => view.document(name),
                None => Some(view.root.clone()),
            },
            view,
            names,
            occurrence,
        }))
    }

    /// The modules, open or not, whose text has one of the words and that can see the name pointed at.
    /// Another folder may have another module of the same name as its home.
    pub fn users(self, pointed: &Pointed, words: &[&str]) -> Vec<User> {
        let (workspace, root) = (&self.files.workspace, &pointed.view.root);
        let user = |document: Document| {
            Some(User {
                path: workspace.file_of(&document)?,
                names: Names::of(module_of(&document)),
                document,
            })
        };
        let Some(module) = pointed.occurrence.target.module() else {
            return Vec::from_iter(user(root.clone()));
        };
        let home = pointed.home.as_ref().and_then(|it| it.path.as_ref());
        let of_home = pointed
            .home
            .iter()
            .filter(|it| it.is_own)
            .filter_map(|it| workspace.check(it.path.as_ref()?).ok());
        let of_home = Vec::from_iter(of_home);
        let views = Vec::from_iter(
            of_home
                .iter()
                .chain([&pointed.view].into_iter().filter(|it| it.root.is_own)),
        );
        let paths = workspace.files_with(words, &views, &self.files.folders);
        let sees_home = |view: &View| {
            view.root.written.checked.world.module(module).is_some()
                && view.document(module).and_then(|it| it.path).as_ref() == home
        };
        let checked = paths.iter().filter_map(|it| workspace.check(it).ok());
        let mut documents = Vec::from_iter(checked.filter(sees_home).map(|it| it.root));
        for always in [Some(root), pointed.home.as_ref()].into_iter().flatten() {
            let path = &always.written.module.source.path;
            if documents
                .iter()
                .all(|it| it.written.module.source.path != *path)
            {
                documents.push(always.clone());
            }
        }
        documents.into_iter().filter_map(user).collect()
    }

    pub fn markup(self, value: String) -> MarkupContent {
        let kind = if self.client.shows_markdown {
            MarkupKind::Markdown
        } else {
            MarkupKind::PlainText
        };
        MarkupContent { kind, value }
    }

    /// `edits` are of the document's code.
    pub fn text_edits(
        self,
        uri: &Uri,
        document: &Document,
        edits: &[(Span, String)],
    ) -> Vec<TextEdit> {
        let places = self.files.places(&document.written.module);
        let edit = |(span, new): &(Span, String)| {
            TextEdit::new(places.range(*span), self.files.with_line_ends(uri, new))
        };
        edits.iter().map(edit).collect()
    }

    pub fn workspace_edit(self, changes: Vec<(Uri, Vec<TextEdit>)>) -> WorkspaceEdit {
        let versioned = |(uri, edits): (Uri, Vec<TextEdit>)| {
            DocumentChange::TextDocumentEdit(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier {
                    version: self.files.open.get(&uri).map(|it| it.version),
                    text_document_identifier: TextDocumentIdentifier { uri },
                },
                edits: edits.into_iter().map(Edit::TextEdit).collect(),
            })
        };
        let mut edit = WorkspaceEdit::default();
        match self.client.takes_versions {
            true => edit.document_changes = Some(changes.into_iter().map(versioned).collect()),
            false => edit.changes = Some(changes.into_iter().collect()),
        }
        edit
    }
}
