//! Renames across the user's modules. The edits are tried on a copy of the workspace first.

use lsp_server::ErrorCode;
use lsp_types::{PrepareRenameParams, PrepareRenameResult, RenameParams, WorkspaceEdit};
use sprite_ide::names::{Names, Target};
use sprite_ide::rename::{self, Edits, Refusal, Renaming};
use sprite_project::workspace::{Document, Workspace};
use sprite_source::Diagnostic;

use super::context::{Answer, Context, Failure, Pointed, User, module_of};

fn refused(pointed: &Pointed, why: &str) -> Failure {
    Failure::new(
        ErrorCode::RequestFailed,
        format!("cannot rename `{}`: {why}", pointed.text()),
    )
}

/// The module that defines the name, if that is the user's to change.
fn own_home(pointed: &Pointed) -> Answer<&Document> {
    let why = match (&pointed.occurrence.target, &pointed.home) {
        (Target::Module(_), _) => "a module is named after its file",
        (_, Some(home)) if home.is_own => return Ok(home),
        (_, Some(home)) if home.written.module.in_library => "it belongs to the standard library",
        (_, Some(_)) => "it belongs to a dependency",
        (_, None) => "its module has no source",
    };
    Err(refused(pointed, why))
}

pub fn prepare(
    context: Context,
    params: PrepareRenameParams,
) -> Answer<Option<PrepareRenameResult>> {
    let Some(pointed) = context.pointed(&params.text_document_position_params)? else {
        return Ok(None);
    };
    own_home(&pointed)?;
    let places = context.files.places(&pointed.view.root.written.module);
    Ok(Some(PrepareRenameResult::Range(
        places.range(pointed.occurrence.span),
    )))
}

pub fn rename(context: Context, params: RenameParams) -> Answer<Option<WorkspaceEdit>> {
    let Some(pointed) = context.pointed(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let (home, target) = (module_of(own_home(&pointed)?), &pointed.occurrence.target);
    let renaming = Renaming::new(home, target, pointed.text(), &params.new_name);
    let renaming = renaming.map_err(|why| refused(&pointed, &why))?;
    let refused_in = |user: &User, Refusal { reason, place }| {
        let source = &user.document.written.module.source;
        let file = user.path.file_name().unwrap_or_default().display();
        refused(
            &pointed,
            &format!("{reason} ({file}:{})", source.line_of(place)),
        )
    };
    // A module that has only the new name may come to see two things by it, and one that exports all of
    // the home to export two.
    let words = [
        pointed.text(),
        renaming.new_name(),
        &home.checked.world.own.name,
    ];
    let mut users = context.users(&pointed, &words);
    users.retain(|it| it.document.is_own);
    let (mut trial, mut changes) = (context.files.workspace.clone(), Vec::new());
    for user in &users {
        let text = &user.document.written.module.source.text;
        let edits = renaming.edits(module_of(&user.document), text, &user.names);
        let edits = edits.map_err(|it| refused_in(user, it))?;
        if !edits.is_empty() {
            trial.set_text(&user.path, &edited(context, &user.document, &edits));
            let uri = context.files.uri(&user.path);
            changes.push((
                uri.clone(),
                context.text_edits(&uri, &user.document, &edits),
            ));
        }
    }
    for user in &users {
        verify(&renaming, user, &trial)?.map_err(|it| refused_in(user, it))?;
    }
    Ok(Some(context.workspace_edit(changes)))
}

fn edited(context: Context, document: &Document, edits: &Edits) -> String {
    let module = &document.written.module;
    let places = context.files.places(module);
    let edits = edits
        .iter()
        .map(|(span, new)| (places.in_source(*span), new.clone()));
    rename::applied(&module.source.text, &Vec::from_iter(edits))
}

/// Each name must keep its meaning, and the module get no further error, such as one of its case mode.
fn verify(renaming: &Renaming, user: &User, trial: &Workspace) -> Answer<Result<(), Refusal>> {
    let after = trial.check(&user.path)?.root;
    let (old, new) = (user.document.written.errors(), after.written.errors());
    let is_new =
        |it: &&Diagnostic| new.len() > old.len() && old.iter().all(|old| old.message != it.message);
    let kept = renaming.verify(&user.names, &Names::of(module_of(&after)));
    Ok(kept.and_then(|()| match new.iter().find(is_new) {
        None => Ok(()),
        Some(error) => Err(Refusal {
            reason: format!("that would make an error: {}", error.message),
            place: error
                .location
                .as_ref()
                .map(|it| it.span)
                .unwrap_or_default(),
        }),
    }))
}
