//! The fixes of the diagnostics at a place.

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse};

use super::context::{Answer, Context};
use crate::server::diagnostics::Converter;

/// A cursor anywhere on the lines of a diagnostic gets its fixes.
pub fn actions(
    context: Context,
    params: CodeActionParams,
) -> Answer<Option<Vec<CodeActionResponse>>> {
    let (uri, lines) = (params.text_document.uri, params.range);
    if params
        .context
        .only
        .is_some_and(|it| !it.contains(&CodeActionKind::QuickFix))
    {
        return Ok(Some(Vec::new()));
    }
    let view = context.files.check(&uri)?;
    let converter = Converter::new(context.files, &view.root.written.module);
    let mut actions = Vec::<CodeAction>::new();
    for diagnostic in view.diagnostics() {
        let shown = converter.convert(&diagnostic);
        if shown.range.end.line < lines.start.line || lines.end.line < shown.range.start.line {
            continue;
        }
        for (rank, fix) in diagnostic
            .location
            .iter()
            .flat_map(|it| &it.fixes)
            .enumerate()
        {
            let edits = context.text_edits(&uri, &view.root, &fix.edits);
            let edit = Some(context.workspace_edit(vec![(uri.clone(), edits)]));
            // One import mends every use of a name.
            match actions.iter_mut().find(|it| it.edit == edit) {
                Some(same) => same.diagnostics.get_or_insert_default().push(shown.clone()),
                None => actions.push(CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QuickFix),
                    diagnostics: Some(vec![shown.clone()]),
                    is_preferred: Some(rank == 0),
                    edit,
                    ..CodeAction::default()
                }),
            }
        }
    }
    Ok(Some(
        actions
            .into_iter()
            .map(CodeActionResponse::CodeAction)
            .collect(),
    ))
}
