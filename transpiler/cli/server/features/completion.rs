//! What may be written at the cursor. An item gets its comment only when the client shows it.

use std::sync::Arc;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionParams,
    CompletionResponse, Documentation, TextEdit,
};
use serde_json::json;
use sprite_check::interface::Interface;
use sprite_check::types::Global;
use sprite_ide::Kind;
use sprite_ide::completion::{self, Importable, Item};
use sprite_ide::names::Target;
use sprite_project::workspace::{View, Workspace};

use super::context::{Answer, Context, comment, module_of};

struct Around<'a>(&'a Workspace, &'a View);

impl Importable for Around<'_> {
    fn names(&self) -> Vec<String> {
        self.0.importable(self.1)
    }

    fn interface(&self, name: &str) -> Option<Arc<Interface>> {
        self.0.interface(self.1, name)
    }
}

pub fn complete(context: Context, params: CompletionParams) -> Answer<Option<CompletionResponse>> {
    let (files, place) = (context.files, params.text_document_position_params);
    let view = files.check(&place.text_document.uri)?;
    let places = files.places(&view.root.written.module);
    let around = Around(&files.workspace, &view);
    let found = completion::complete(
        module_of(&view.root),
        places.offset(place.position),
        &around,
    );
    let (range, uri) = (places.range(found.typed), &place.text_document.uri);
    let convert = |(rank, item): (usize, Item)| CompletionItem {
        kind: Some(kind_of(item.kind)),
        detail: item.detail,
        sort_text: Some(format!("{rank:05}")),
        text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit::new(
            range,
            item.label.clone(),
        ))),
        data: match &item.target {
            Some(Target::Value(name)) => Some(json!([uri, **name.module(), **name.text(), false])),
            Some(Target::Type(name)) => Some(json!([uri, **name.module(), **name.text(), true])),
            _ => None,
        },
        label: item.label,
        ..CompletionItem::default()
    };
    let items = found.items.into_iter().enumerate().map(convert);
    Ok(Some(CompletionResponse::CompletionItemList(
        items.collect(),
    )))
}

pub fn resolve(context: Context, mut item: CompletionItem) -> Answer<CompletionItem> {
    let data = serde_json::from_value::<(_, String, String, bool)>(json!(item.data));
    if let Ok((uri, module, text, is_type)) = data
        && let Some(home) = context.files.check(&uri)?.document(&module)
    {
        let name = Global::new(&module.into(), &text.into());
        let target = if is_type {
            Target::Type(name)
        } else {
            Target::Value(name)
        };
        item.documentation =
            comment(&home, &target).map(|it| Documentation::MarkupContent(context.markup(it)));
    }
    Ok(item)
}

fn kind_of(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Module => CompletionItemKind::Module,
        Kind::Type => CompletionItemKind::Struct,
        Kind::Class | Kind::Instance => CompletionItemKind::Interface,
        Kind::TypeVariable => CompletionItemKind::TypeParameter,
        Kind::Constructor => CompletionItemKind::Constructor,
        Kind::Field => CompletionItemKind::Field,
        Kind::Method => CompletionItemKind::Method,
        Kind::Function => CompletionItemKind::Function,
        Kind::Variable => CompletionItemKind::Variable,
        Kind::Keyword => CompletionItemKind::Keyword,
    }
}
