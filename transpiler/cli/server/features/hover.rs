//! The type of the name at the cursor, its comment, and whether it can make a choice.

use lsp_types::{Contents, Hover, HoverParams};
use sprite_ide::describe;
use sprite_ide::names::Target;

use super::choices;
use super::context::{Answer, Context, Pointed, comment, module_of};

pub fn hover(context: Context, params: HoverParams) -> Answer<Option<Hover>> {
    let Some(pointed) = context.pointed(&params.text_document_position_params)? else {
        return Ok(None);
    };
    let Some(code) = declaration(&pointed) else {
        return Ok(None);
    };
    let (root, target) = (
        &pointed.view.root.written.module,
        &pointed.occurrence.target,
    );
    let origin = target
        .module()
        .filter(|it| ***it != root.name && !matches!(target, Target::Module(_)));
    let paragraphs = [
        Some(if context.client.shows_markdown {
            format!("```curry\n{code}\n```")
        } else {
            code
        }),
        pointed.home.as_ref().and_then(|it| comment(it, target)),
        choices::paragraph(context, &pointed),
        origin.map(|it| format!("From `{it}`.")),
    ];
    let text = Vec::from_iter(paragraphs.into_iter().flatten()).join("\n\n");
    Ok(Some(Hover {
        contents: Contents::MarkupContent(context.markup(text)),
        range: Some(
            context
                .files
                .places(root)
                .range(pointed.occurrence.with_qualifier),
        ),
    }))
}

/// A name whose type a fault has spoilt stands alone, above its comment.
fn declaration(pointed: &Pointed) -> Option<String> {
    let (root, home) = (
        module_of(&pointed.view.root),
        pointed.home.as_ref().map(module_of),
    );
    match &pointed.occurrence.target {
        Target::Module(name) => Some(format!("module {name}")),
        Target::Local(binder) => describe::local(root, &pointed.names.binders[*binder].word),
        Target::TypeVariable(_) => None,
        Target::Type(name) => {
            let declared = home.and_then(|it| describe::type_or_class(it, name.text()));
            declared.or_else(|| Some(name.text().to_string()))
        }
        Target::Value(name) => {
            let value = home.unwrap_or(root).checked.world.value(name);
            describe::value(home, name.text(), value.map(|it| &**it))
                .or_else(|| Some(name.text().to_string()))
        }
    }
}
