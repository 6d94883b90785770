//! What a module declares, as a tree.

use rustc_hash::FxHashMap;
use sprite_source::Span;
use sprite_syntax::tree::{Constructor, Declaration, DeclarationKind, Name, Word};

use crate::{Kind, Module, describe};

pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// Its type.
    pub detail: Option<String>,
    /// Of its name.
    pub place: Span,
    /// It holds `place`, and the members.
    pub extent: Span,
    pub members: Vec<Symbol>,
}

impl Symbol {
    fn new(word: &Word, kind: Kind, extent: Span) -> Self {
        Self {
            name: word.text.to_string(),
            kind,
            detail: None,
            place: word.span,
            extent,
            members: Vec::new(),
        }
    }
}

/// In the order of the text.
pub fn outline(module: Module) -> Vec<Symbol> {
    let mut symbols = symbols(module, &module.syntax.tree.declarations, Kind::Function);
    for symbol in symbols.iter_mut().filter(|it| it.kind == Kind::Function) {
        let value = module.checked.world.own.values.get(&*symbol.name);
        symbol.detail = (symbol.detail.take()).or_else(|| describe::type_of(value?));
    }
    symbols
}

/// A function is one symbol, from its signature to its last rule. It is of the kind `of_functions`.
fn symbols(module: Module, declarations: &[Declaration], of_functions: Kind) -> Vec<Symbol> {
    let (mut found, mut positions) = (Vec::<Symbol>::new(), FxHashMap::default());
    for declaration in declarations {
        found.extend(type_or_instance(module, declaration));
        let (words, detail) = functions(module, declaration);
        for word in words {
            let position = *positions.entry(word.text.clone()).or_insert(found.len());
            if position == found.len() {
                found.push(Symbol::new(&word, of_functions, declaration.span));
            }
            let symbol = &mut found[position];
            symbol.extent.end = declaration.span.end;
            symbol.detail = symbol.detail.take().or(detail.clone());
        }
    }
    found
}

/// The functions that it is a signature or a rule of, and the type if it is a signature.
fn functions(
    module: Module,
    Declaration { span, kind }: &Declaration,
) -> (Vec<Word>, Option<String>) {
    match kind {
        DeclarationKind::Signature(words, written) => (
            words.clone(),
            Some(describe::written_type(module, *span, written)),
        ),
        DeclarationKind::External(words) => (words.clone(), None),
        DeclarationKind::Equation(left, _) => {
            let own = &module.checked.world.own.values;
            let is_constructor = |it: &Name| {
                own.get(&it.text)
                    .is_some_and(|it| it.as_constructor().is_some())
            };
            match sprite_check::left_side(left, &is_constructor) {
                sprite_check::Left::Rule(word, _) => (vec![word], None),
                _ => Default::default(),
            }
        }
        _ => Default::default(),
    }
}

fn type_or_instance(module: Module, Declaration { span, kind }: &Declaration) -> Option<Symbol> {
    Some(match kind {
        DeclarationKind::Synonym(head, _) => Symbol::new(&head.name, Kind::Type, *span),
        DeclarationKind::Data(data) => Symbol {
            members: data.constructors.iter().map(constructor).collect(),
            ..Symbol::new(&data.head.name, Kind::Type, *span)
        },
        DeclarationKind::Class(class) => Symbol {
            members: symbols(module, &class.body, Kind::Method),
            ..Symbol::new(&class.head.name, Kind::Class, *span)
        },
        DeclarationKind::Instance(instance) => Symbol {
            name: format!(
                "instance {}",
                describe::on_one_line(module, instance.head.span)
            ),
            kind: Kind::Instance,
            detail: None,
            place: instance.head.span,
            extent: *span,
            members: symbols(module, &instance.body, Kind::Method),
        },
        _ => return None,
    })
}

fn constructor(Constructor { name, fields, .. }: &Constructor) -> Symbol {
    let both = |one: Span, other: Span| Span {
        start: one.start.min(other.start),
        end: one.end.max(other.end),
    };
    let labelled = fields.iter().filter_map(|(label, field)| {
        let label = label.as_ref()?;
        Some(Symbol::new(
            label,
            Kind::Field,
            both(label.span, field.span),
        ))
    });
    let extent = fields.iter().map(|it| it.1.span).fold(name.span, both);
    Symbol {
        members: labelled.collect(),
        ..Symbol::new(name, Kind::Constructor, extent)
    }
}
