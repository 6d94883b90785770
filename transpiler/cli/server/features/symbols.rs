//! What a file declares: as a tree, or as a list for a client that takes none.

use lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location,
    SymbolInformation, SymbolKind, Uri,
};
use sprite_ide::Kind;
use sprite_ide::outline::{Symbol, outline};

use super::context::{Answer, Context, module_of};
use crate::server::lines::Places;

pub fn symbols(
    context: Context,
    params: DocumentSymbolParams,
) -> Answer<Option<DocumentSymbolResponse>> {
    let uri = params.text_document.uri;
    let root = context.files.check(&uri)?.root;
    let places = context.files.places(&root.written.module);
    let tree = nested(outline(module_of(&root)), &places);
    Ok(Some(match context.client.nests_symbols {
        true => DocumentSymbolResponse::DocumentSymbolList(tree),
        false => DocumentSymbolResponse::SymbolInformationList(flat(&tree, None, &uri)),
    }))
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn nested(symbols: Vec<Symbol>, places: &Places) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind_of(symbol.kind),
        tags: None,
        deprecated: None,
        range: places.range(symbol.extent),
        selection_range: places.range(symbol.place),
        children: Some(nested(symbol.members, places)).filter(|it| !it.is_empty()),
    };
    symbols.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn flat(
    symbols: &[DocumentSymbol],
    container: Option<&String>,
    uri: &Uri,
) -> Vec<SymbolInformation> {
    let mut all = Vec::new();
    for symbol in symbols {
        all.push(SymbolInformation {
            deprecated: None,
            location: Location::new(uri.clone(), symbol.range),
            base_symbol_information: BaseSymbolInformation {
                name: symbol.name.clone(),
                kind: symbol.kind,
                tags: None,
                container_name: container.cloned(),
            },
        });
        all.extend(flat(
            symbol.children.as_deref().unwrap_or_default(),
            Some(&symbol.name),
            uri,
        ));
    }
    all
}

fn kind_of(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Type => SymbolKind::Struct,
        Kind::Class => SymbolKind::Interface,
        Kind::Instance => SymbolKind::Object,
        Kind::Constructor => SymbolKind::Constructor,
        Kind::Field => SymbolKind::Field,
        Kind::Method => SymbolKind::Method,
        _ => SymbolKind::Function,
    }
}
