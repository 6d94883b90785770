//! What a name stands for, written as Curry: its signature, or the declaration of a type.

use sprite_check::interface::Value;
use sprite_check::show::Shower;
use sprite_check::tree::{Binding, LocalId};
use sprite_check::types::{Type, is_operator, occurrences};
use sprite_source::Span;
use sprite_syntax::tree::{DeclarationKind, QualifiedType, Word};
use sprite_syntax::{Keyword, Kind, tokens};

use crate::Module;

/// Of a longer declaration only the start is shown.
const MOST_LINES: usize = 20;

fn signature(name: &str, shown: &str) -> String {
    match is_operator(name) {
        true => format!("({name}) :: {shown}"),
        false => format!("{name} :: {shown}"),
    }
}

/// The tokens at a place on one line, without the comments among them.
pub(crate) fn on_one_line(module: Module, span: Span) -> String {
    let (code, mut line, mut end) = (&module.code[span.range()], String::new(), 0);
    for token in tokens(code) {
        line.extend((token.span.start > end).then_some(' '));
        line += &code[token.span.range()];
        end = token.span.end;
    }
    line
}

/// `whole` is the place of the signature that ends in this type.
pub(crate) fn written_type(module: Module, whole: Span, written: &QualifiedType) -> String {
    let code = &module.code[whole.range()];
    let colons = tokens(code).find(|it| it.kind == Kind::DoubleColon);
    let start = colons.map_or(written.body.span.start, |it| whole.start + it.span.end);
    on_one_line(module, Span { start, ..whole }).trim().into()
}

/// Nothing, if a fault has spoilt it.
pub fn type_of(value: &Value) -> Option<String> {
    let scheme = value.scheme();
    (scheme.body != Type::Invalid).then(|| Shower::of_scheme(scheme).scheme(scheme))
}

/// A name of the top level of `home`. Its signature as it is written has the user's synonyms.
pub fn value(home: Option<Module>, name: &str, value: Option<&Value>) -> Option<String> {
    let written = home.and_then(|home| {
        (home.syntax.tree.declarations.iter()).find_map(|it| match &it.kind {
            DeclarationKind::Signature(words, written)
                if words.iter().any(|it| *it.text == *name) =>
            {
                Some(written_type(home, it.span, written))
            }
            _ => None,
        })
    });
    Some(signature(name, &written.or_else(|| type_of(value?))?))
}

/// The declaration of a type of `home`, or the head of a class.
pub fn type_or_class(home: Module, name: &str) -> Option<String> {
    let mut declarations = home.syntax.tree.declarations.iter();
    let whole = declarations.find(|it| it.type_name().is_some_and(|it| **it == *name))?;
    let code = &home.code[whole.span.range()];
    let body = tokens(code).find(|it| it.kind == Kind::Keyword(Keyword::Where));
    let head = &code[..body.map_or(code.len(), |it| it.span.range().start)];
    let mut lines = Vec::from_iter(head.trim_end().lines().map(str::trim_end));
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines.push("  ...");
    }
    Some(lines.join("\n"))
}

/// The checker's number for what is bound there. It has none in a rule that it refuses.
fn local_id(module: Module, binder: &Word) -> Option<LocalId> {
    let mut locals = module.checked.module.numbering.locals.iter();
    // Those of derived instances come last, and their places mean nothing.
    let position = locals.position(|it| it.name == *binder)?;
    Some(LocalId(position as u32))
}

pub fn is_local_function(module: Module, binder: &Word) -> bool {
    let numbering = &module.checked.module.numbering;
    local_id(module, binder).is_some_and(|it| numbering.local(it).arity.is_some())
}

/// The type of the function of the top level whose rules come last before a place.
fn type_around<'a>(module: Module<'a>, place: Span) -> Option<&'a Type> {
    let functions = module.checked.module.functions.iter().flatten();
    let rules = functions.flat_map(|binding| match binding {
        Binding::Function(it) => Vec::from_iter(it.rules.iter().map(|rule| (rule.span, it.node))),
        _ => Vec::new(),
    });
    let before = rules.filter(|it| it.0.start <= place.start);
    let (_, node) = before.max_by_key(|it| it.0.start)?;
    Some(module.checked.typing.of_node(node))
}

/// Its variables have the names that they have in the type of the function around it.
pub fn type_of_local(module: Module, binder: &Word) -> Option<String> {
    let (id, typing) = (local_id(module, binder)?, &module.checked.typing);
    if let Some(signature) = &module.checked.module.numbering.local(id).signature {
        return Some(Shower::of_scheme(&signature.scheme).scheme(&signature.scheme));
    }
    let (body, context) = (typing.of_local(id), typing.context_of_local(id));
    if *body == Type::Invalid || body.is_too_large() {
        return None;
    }
    let own = occurrences([body]);
    let shares_variables =
        |it: &&Type| !it.is_too_large() && occurrences([*it]).iter().any(|it| own.contains(it));
    let around = type_around(module, binder.span).filter(shares_variables);
    let types =
        (around.into_iter().chain([body])).chain(context.iter().flat_map(|it| &it.arguments));
    let shower = Shower::new(&Vec::from_iter(types), typing.variable_names());
    Some(shower.context(context) + &shower.show(body))
}

pub fn local(module: Module, binder: &Word) -> Option<String> {
    Some(signature(&binder.text, &type_of_local(module, binder)?))
}
