//! Where the name at the cursor is defined, and where it is used.

use lsp_types::{
    Definition, DefinitionParams, DefinitionResponse, DocumentHighlight, DocumentHighlightKind,
    DocumentHighlightParams, Location, ReferenceParams,
};
use sprite_ide::names::{Names, Occurrence, Role, Target};

use super::context::{Answer, Context, Pointed, module_of};

pub fn definition(
    context: Context,
    params: DefinitionParams,
) -> Answer<Option<DefinitionResponse>> {
    let pointed = context.pointed(&params.text_document_position_params)?;
    let location = pointed.and_then(|it| place_of_definition(context, &it));
    Ok(location.map(|it| DefinitionResponse::Definition(Definition::Location(it))))
}

fn place_of_definition(context: Context, pointed: &Pointed) -> Option<Location> {
    let (files, home, target) = (
        context.files,
        pointed.home.as_ref()?,
        &pointed.occurrence.target,
    );
    let span = Names::of(module_of(home)).definition(target);
    // A module need have no header.
    let span = span.or(matches!(target, Target::Module(_)).then(Default::default))?;
    let uri = files.uri(&files.workspace.file_of(home)?);
    Some(Location::new(
        uri,
        files.places(&home.written.module).range(span),
    ))
}

/// A function's signature and further rules count as its declaration.
pub fn references(context: Context, params: ReferenceParams) -> Answer<Option<Vec<Location>>> {
    let Some(pointed) = context.pointed(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let (target, mut found) = (&pointed.occurrence.target, Vec::new());
    let word = match target {
        Target::Module(name) => name,
        _ => pointed.text(),
    };
    for user in context.users(&pointed, &[word]) {
        let (uri, places) = (
            context.files.uri(&user.path),
            context.files.places(&user.document.written.module),
        );
        // The library's own uses of its names would bury the user's.
        let is_searched = user.document.is_own || user.document.path == pointed.view.root.path;
        let is_wanted = |it: &&Occurrence| match it.role {
            Role::Definition | Role::Declaration => params.context.include_declaration,
            Role::Use | Role::Guess => is_searched,
        };
        let occurrences = user.names.of_target(target).filter(is_wanted);
        found.extend(occurrences.map(|it| Location::new(uri.clone(), places.range(it.span))));
    }
    Ok(Some(found))
}

pub fn highlights(
    context: Context,
    params: DocumentHighlightParams,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    Ok(context
        .pointed(&params.text_document_position_params)?
        .map(|pointed| {
            let places = context.files.places(&pointed.view.root.written.module);
            let highlight = |it: &Occurrence| DocumentHighlight {
                range: places.range(it.span),
                kind: Some(if it.role < Role::Use {
                    DocumentHighlightKind::Write
                } else {
                    DocumentHighlightKind::Read
                }),
            };
            pointed
                .names
                .of_target(&pointed.occurrence.target)
                .map(highlight)
                .collect()
        }))
}
