//! Which functions a library has, and at which types.

use std::collections::BTreeMap;
use std::sync::Arc;

use sprite_check::Checked;
use sprite_check::interface::{Value, ValueKind};
use sprite_check::types::{Constraint, Global, Scheme, Type};
use sprite_formats::builtins::Builtin;
use sprite_project::curry::CurryModule;
use sprite_project::curry::comments::{Subject, documentation};
use sprite_project::loader::Loader;
use sprite_source::{Diagnostic, Span, suggestion};
use sprite_syntax::tree::{Declaration, DeclarationKind, PatternKind, Text};

use super::types::{Form, Obstacle, TypeId, Types};
use crate::schemes::{self, is_of};

pub struct Export {
    pub name: Global,
    /// With its numeric types chosen, if it is overloaded.
    pub curry_type: Type,
    pub is_overloaded: bool,
    /// Each with the name that the function's rules give it, if they do.
    pub parameters: Vec<(Option<String>, TypeId)>,
    /// Of an action, what it returns.
    pub result: TypeId,
    pub comment: Option<String>,
}

impl Export {
    pub fn signature(&self) -> String {
        let (name, shown) = (self.name.text(), schemes::shown(&[], &self.curry_type));
        match sprite_check::types::is_operator(name) {
            true => format!("({name}) :: {shown}"),
            false => format!("{name} :: {shown}"),
        }
    }
}

pub struct Exports {
    pub module: String,
    pub comment: Option<String>,
    pub functions: Vec<Export>,
    /// Those that the module exports but that do not cross, each with the reason.
    pub left_out: Vec<(String, String)>,
    pub types: Types,
    /// Of the data types, and of their constructors.
    pub type_comments: BTreeMap<Global, String>,
    pub constructor_comments: BTreeMap<Global, String>,
}

impl Exports {
    /// The functions that are `named`, or else all that the module exports and that can cross.
    pub fn of(
        checked: &Checked,
        written: &CurryModule,
        loader: &Loader,
        named: &[String],
    ) -> Result<Exports, Diagnostic> {
        let source_of = |name: &Global| match *name.module() == checked.world.own.name {
            true => Some(written.clone()),
            false => loader.source_of(name.module()),
        };
        let (mut types, mut functions, mut refused) = (Types::default(), Vec::new(), Vec::new());
        for function in candidates(checked, written, named)? {
            match export(function, checked, source_of(&function.name), &mut types) {
                Ok(export) => functions.push(export),
                Err(obstacle) => refused.push((function.name.text(), obstacle)),
            }
        }
        if functions.is_empty() || !named.is_empty() && !refused.is_empty() {
            return Err(refusal(written, &refused));
        }
        let left_out = refused
            .into_iter()
            .map(|it| (it.0.to_string(), it.1.reason));
        let mut exports = Exports {
            module: written.name.to_string(),
            comment: documentation(written, Subject::Module),
            functions,
            left_out: left_out.collect(),
            types,
            type_comments: BTreeMap::new(),
            constructor_comments: BTreeMap::new(),
        };
        for id in exports.types.ids() {
            let source = exports.types.declared_name(id).and_then(source_of);
            let (Some(source), Form::Data(data, _)) = (source, &exports.types[id]) else {
                continue;
            };
            let of_type = documentation(&source, Subject::Type(data.name.text()));
            (exports.type_comments).extend(of_type.map(|it| (data.name.clone(), it)));
            for name in data.constructors.iter().map(|it| &it.name) {
                let comment = documentation(&source, Subject::Value(name.text()));
                (exports.constructor_comments).extend(comment.map(|it| (name.clone(), it)));
            }
        }
        Ok(exports)
    }
}

fn candidates<'a>(
    checked: &'a Checked,
    written: &CurryModule,
    named: &[String],
) -> Result<Vec<&'a Arc<Value>>, Diagnostic> {
    let own = &checked.world.own;
    if named.is_empty() {
        let exported = own.exports.values.values();
        let mut all =
            Vec::from_iter(exported.filter(|it| matches!(it.kind, ValueKind::Function(_))));
        all.sort_by_key(|it| (*it.name.module() != own.name, it.span.range().start));
        return Ok(all);
    }
    let mut found = Vec::<&Arc<Value>>::new();
    for name in named {
        let bare = name.trim_start_matches('(').trim_end_matches(')');
        let Some(function) = own.values.get(bare).or(own.exports.values.get(bare)) else {
            let message = format!(
                "the module `{}` has no function `{name}` to export",
                written.name
            );
            let mut error = Diagnostic::error(message);
            let mut known = Vec::from_iter(own.values.keys().map(|it| &**it));
            known.sort();
            error.notes.extend(suggestion(bare, known));
            error.notes.extend(
                name.contains(',')
                    .then(|| "write --export before each name".into()),
            );
            return Err(error);
        };
        found.extend(Some(function).filter(|new| found.iter().all(|it| it.name != new.name)));
    }
    Ok(found)
}

fn export(
    function: &Value,
    checked: &Checked,
    source: Option<CurryModule>,
    types: &mut Types,
) -> Result<Export, Obstacle> {
    let (curry_type, name) = (
        without_classes(function.scheme(), checked)?,
        function.name.text(),
    );
    let (mut wanted, result) = curry_type.split(usize::MAX);
    wanted.push(match is_of(result, Builtin::Io) {
        true => result.spine().1[0],
        false => result,
    });
    let mut ids = types.add(&wanted, checked)?;
    let result = ids.pop().expect("the result was added");
    let name_at = |place| {
        source
            .as_ref()
            .and_then(|it| parameter_name(it, name, place))
    };
    Ok(Export {
        name: function.name.clone(),
        is_overloaded: !function.scheme().context.is_empty(),
        parameters: ids
            .into_iter()
            .enumerate()
            .map(|(at, id)| (name_at(at), id))
            .collect(),
        result,
        comment: source
            .as_ref()
            .and_then(|it| documentation(it, Subject::Value(name))),
        curry_type,
    })
}

/// A number is an `Int` or a `Float`, as in a goal. For any other class, a default would be a guess.
fn without_classes(scheme: &Scheme, checked: &Checked) -> Result<Type, Obstacle> {
    let defaulted = |it: &Type| schemes::defaulted(&scheme.context, it, None);
    let is_met = |constraint: &&Constraint| match &constraint.arguments[..] {
        [variable @ Type::Variable(_)] => {
            let chosen = defaulted(variable);
            (chosen.is(Builtin::Int) || chosen.is(Builtin::Float))
                && !(checked
                    .world
                    .instances(&constraint.class, chosen.constructor()))
                .is_empty()
        }
        _ => false,
    };
    match scheme.context.iter().find(|it| !is_met(it)) {
        None => Ok(defaulted(&scheme.body)),
        Some(constraint) => Err(Obstacle {
            reason: format!(
                "it works for any type of the class `{}`",
                constraint.class.text()
            ),
            advice:
                "give it a signature with no class, or export a function that has one and calls it"
                    .into(),
        }),
    }
}

/// The first variable that a rule has in that place.
fn parameter_name(module: &CurryModule, function: &str, place: usize) -> Option<String> {
    let name_in = |declaration: &Declaration| {
        let DeclarationKind::Equation(left, _) = &declaration.kind else {
            return None;
        };
        let patterns = match &left.kind {
            PatternKind::Apply(name, patterns) if *name.text == *function => patterns,
            _ => return None,
        };
        match &patterns.get(place)?.kind {
            PatternKind::Apply(name, fields) if fields.is_empty() => Some(name.text.to_string()),
            _ => None,
        }
    };
    let mut names = module.syntax().tree.declarations.iter().filter_map(name_in);
    names.find(|it| it.starts_with(char::is_lowercase))
}

/// That of a function's signature, or else of its first rule.
fn place_of(module: &CurryModule, function: &str) -> Option<Span> {
    let is_signature = |it: &&Declaration| matches!(&it.kind, DeclarationKind::Signature(names, _) if names.iter().any(|it| *it.text == *function));
    let defines = |it: &&Declaration| it.functions().iter().any(|it| ***it == *function);
    let all = || module.syntax().tree.declarations.iter();
    all()
        .find(is_signature)
        .or(all().find(defines))
        .map(|it| it.span)
}

fn refusal(module: &CurryModule, refused: &[(&Text, Obstacle)]) -> Diagnostic {
    let mut errors = refused.iter().map(|(name, Obstacle { reason, advice })| {
        let error = Diagnostic::error(format!("cannot export `{name}`, since {reason}"));
        match place_of(module, name) {
            Some(span) => error.at(&module.source, span),
            None => error,
        }
        .with_note(advice)
    });
    let Some(mut first) = errors.next() else {
        return Diagnostic::error(format!("the module `{}` exports no function", module.name))
            .with_note(
                "a library needs one; --export can name one that the module keeps to itself",
            );
    };
    first.further.extend(errors);
    first
}
