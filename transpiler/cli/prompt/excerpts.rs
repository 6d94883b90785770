//! Declarations as they stand in a module's source, with their comments.

use sprite_project::curry::CurryModule;
use sprite_project::curry::comments::{self, Subject};
use sprite_source::Span;
use sprite_syntax::tree::{Class, Declaration};
use sprite_syntax::{Keyword, Kind, tokens, width};

/// With its indentation and its comments, but for lines that are only a ruler.
pub fn as_written(module: &CurryModule, span: Span) -> String {
    let place = comments::with_comments(module, span).range();
    let indent = " ".repeat(width(&module.code[..place.start]));
    let text = indent + &module.code[place];
    let is_ruler =
        |line: &&str| line.trim().starts_with("----") && line.trim_matches([' ', '-']).is_empty();
    let lines = text.lines().filter(|it| !is_ruler(it));
    lines.flat_map(|it| [it, "\n"]).collect()
}

/// What the module says of the subject, as lines of comment.
pub fn documentation(module: &CurryModule, subject: Subject) -> String {
    let text = comments::documentation(module, subject).unwrap_or_default();
    let line = |it| format!("-- {it}").trim_end().to_owned() + "\n";
    text.lines().map(line).collect()
}

/// A class without its default rules. With a `method`, it has no other signature.
pub fn class(module: &CurryModule, span: Span, class: &Class, method: Option<&str>) -> String {
    let head = tokens(&module.code[span.range()])
        .take_while(|it| it.kind != Kind::Keyword(Keyword::Where));
    let end = span.start + head.last().map_or(0, |it| it.span.end);
    let mut text = as_written(module, Span { end, ..span })
        .trim_end()
        .to_owned();
    text += if class.body.is_empty() {
        "\n"
    } else {
        " where\n"
    };
    let is_wanted =
        |it: &&Declaration| it.is_signature() && method.is_none_or(|name| is_about(it, name));
    text.extend(
        class
            .body
            .iter()
            .filter(is_wanted)
            .map(|it| as_written(module, it.span)),
    );
    text
}

pub fn is_about(declaration: &Declaration, function: &str) -> bool {
    declaration.functions().iter().any(|it| ***it == *function)
}

#[cfg(test)]
mod tests {
    use sprite_source::Source;
    use sprite_syntax::tree::DeclarationKind;

    use super::*;

    #[test]
    fn a_class_keeps_its_comments_and_loses_its_rules() {
        let code = "------\n-- Of C.\nclass C a where\n  -- Of m.\n  m :: a\n    -> a -- same\n  \
                    m x = x\n  n :: a\n";
        let module = CurryModule::plain("M", Source::new("M.curry", code));
        let Declaration {
            span,
            kind: DeclarationKind::Class(declared),
        } = &module.syntax().tree.declarations[0]
        else {
            panic!("that is no class");
        };
        let expected = "-- Of C.\nclass C a where\n  -- Of m.\n  m :: a\n    -> a -- same\n";
        assert_eq!(class(&module, *span, declared, Some("m")), expected);
    }
}
