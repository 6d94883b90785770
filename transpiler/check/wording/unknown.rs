//! The words for a name that is not in scope, and the guesses at what was meant.

use sprite_source::{Span, Words, did_you_mean};
use sprite_syntax::tree::{Name, Text};

use super::{as_prefix, listed, some_of};
use crate::explain::{Explainer, Exporter, Mistake, Part, Site, other_name};
use crate::fault::{NameProblem, Namespace, Problem};
use crate::interface::{Definition, ValueKind};
use crate::tree::{LocalId, Statement};

/// How many modules a message offers to import.
const MOST_EXPORTERS: usize = 3;

pub fn noun(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Value => "name",
        Namespace::Constructor => "constructor",
        Namespace::Field => "field",
        Namespace::Type => "type",
        Namespace::Class => "class",
        Namespace::TypeOrClass => "type or class",
        Namespace::TypeVariable => "type variable",
    }
}

/// `importers` are the imported modules that export it.
pub fn words(
    namespace: Namespace,
    name: &Name,
    near: &[String],
    importers: &[Text],
    mistake: &Mistake,
    module: &Explainer,
) -> Words {
    let site = module.site(name.span);
    if module.may_be_variable(mistake.fault, &site) {
        return with_near(variables(mistake, &site, module), name.span, near);
    }
    let is_capital = name.text.starts_with(char::is_uppercase);
    let what = if namespace == Namespace::Value && is_capital {
        "constructor"
    } else {
        noun(namespace)
    };
    let words = Words::new(format!("unknown {what} `{name}`"));
    let is_type = !matches!(
        namespace,
        Namespace::Value | Namespace::Constructor | Namespace::Field
    );
    if namespace == Namespace::TypeVariable && near.is_empty() {
        let declaration = module
            .parsed
            .tree
            .declarations
            .iter()
            .find(|it| it.span.holds(name.span));
        let owner = declaration
            .and_then(|it| it.type_name())
            .map_or("T", |it| it);
        return words.note(format!(
            "to be a parameter, it must follow the name of the type, there and wherever that is used: `{owner} {name}`"
        ));
    }
    if namespace == Namespace::TypeVariable {
        return with_near(words, name.span, near);
    }
    if let Some(qualifier) = name
        .qualifier
        .as_ref()
        .filter(|_| !module.is_qualifier(name))
    {
        return unknown_qualifier(words, qualifier, name, is_type, near, module);
    }
    let is_qualified_only = name.qualifier.is_none()
        && near
            .iter()
            .any(|it| it.ends_with(&format!(".{}", name.text)));
    match importers.first().filter(|_| !is_qualified_only) {
        Some(importer) => left_out(words, importer, name, is_type, module),
        None if is_qualified_only => with_near(
            words.note("its module is imported `qualified`"),
            name.span,
            near,
        ),
        None if !is_type && let Some(note) = as_type(name, module) => words.note(note),
        None if name.qualifier.is_some() => with_near(words, name.span, near),
        None => {
            let other = other_binding(&name.text, &site, module);
            let words = with_guesses(
                words,
                &name.text,
                name.span,
                is_type,
                if other.is_some() { &[] } else { near },
                module,
            );
            let may_be_free = namespace == Namespace::Value
                && !is_capital
                && !site.is_applied()
                && site.is_in_guard();
            let words = words.notes(may_be_free.then(|| {
                format!("if it is to be a free variable, declare it: `where {name} free`")
            }));
            other
                .into_iter()
                .fold(words, |words, it| words.also(it.0, it.1))
        }
    }
}

pub fn with_near(words: Words, place: Span, near: &[String]) -> Words {
    near.iter()
        .fold(words.notes(did_you_mean(near)), |words, it| {
            words.replace(place, it)
        })
}

/// Adds the imports that would bring the name, or else Curry's name for it, or else the `near` ones.
pub fn with_guesses(
    words: Words,
    name: &Text,
    place: Span,
    is_type: bool,
    near: &[String],
    module: &Explainer,
) -> Words {
    let (exporters, checked) = (module.exporters(name, is_type), module.checked);
    let is_users = |it: &&String| {
        let own = &checked.world.own;
        own.values.contains_key(&***it)
            || own.types.contains_key(&***it)
            || checked
                .module
                .numbering
                .locals
                .iter()
                .any(|local| *local.name.text == ***it)
    };
    let own_near = Vec::from_iter(near.iter().filter(is_users).cloned());
    let other = other_name(name, is_type);
    if exporters.is_empty() && other.is_none()
        || near.iter().any(|it| it.eq_ignore_ascii_case(name))
    {
        return with_near(words, place, near);
    }
    let mut words = with_near(words, place, &own_near);
    if let Some(other) = other {
        words = words.note(other.note);
        words = other
            .replacement
            .into_iter()
            .fold(words, |words, it| words.replace(place, it));
    }
    for (position, exporter) in exporters.iter().take(MOST_EXPORTERS).enumerate() {
        let import = format!("import {} ({})", exporter.module, item(exporter, name));
        let note = match position {
            0 => format!("`{}` has it: add `{import}`", exporter.module),
            _ => format!("or add `{import}`"),
        };
        words = words
            .note(note)
            .fix(format!("Add `{import}`"), module.add_import(&import));
    }
    words
}

/// As a list of imports has it.
fn item(exporter: &Exporter, name: &str) -> String {
    exporter
        .parent
        .as_ref()
        .map_or(as_prefix(name), |it| format!("{it} (..)"))
}

fn left_out(
    words: Words,
    importer: &Text,
    name: &Name,
    is_type: bool,
    module: &Explainer,
) -> Words {
    let exports = module.checked.world.module(importer).map(|it| &it.exports);
    let value = exports
        .and_then(|it| it.values.get(&name.text))
        .filter(|_| !is_type);
    let parent = value
        .and_then(|it| it.parent())
        .map(|it| it.text().to_string());
    let item = item(
        &Exporter {
            module: importer.to_string(),
            parent,
        },
        &name.text,
    );
    let words = words.note(format!(
        "`{importer}` exports it, but its import leaves it out"
    ));
    match module
        .parsed
        .tree
        .imports
        .iter()
        .find(|it| it.module.text == *importer)
    {
        Some(import) if import.is_hiding => words.also(import.span, "this hides it"),
        Some(import) if let Some(edit) = module.add_to_import(import, &item) => words
            .also(import.span, format!("add `{item}` to this list"))
            .fix(format!("Import `{item}` too"), [edit]),
        _ => words,
    }
}

fn unknown_qualifier(
    words: Words,
    qualifier: &Text,
    name: &Name,
    is_type: bool,
    near: &[String],
    module: &Explainer,
) -> Words {
    let text = &name.text;
    if !qualifier.starts_with(char::is_uppercase) {
        let meanings = module.checked.scope.values.meanings(&None, text);
        let (advice, meant) = match meanings.first().map(|it| &it.kind) {
            Some(ValueKind::Field(_)) => (
                "a field is a function of its record",
                format!("({text} {qualifier})"),
            ),
            _ if is_data(qualifier, name.span, module) => (
                "a function stands before its argument",
                format!("({text} {qualifier})"),
            ),
            _ => (
                "a composition needs them",
                format!("{} . {text}", qualifier.replace('.', " . ")),
            ),
        };
        return words
            .note(format!(
                "with no blanks around its dot, that is read as `{text}` of a module `{qualifier}`"
            ))
            .note(format!("{advice}: write `{meant}`"))
            .replace(name.span, meant);
    }
    let words = words.note(format!("no module is imported as `{qualifier}`"));
    let exporters = module.exporters(text, is_type);
    let is_alike = |it: &&Exporter| {
        it.module
            .rsplit('.')
            .next()
            .is_some_and(|last| last.starts_with(&**qualifier))
    };
    let import = match exporters.iter().find(|it| *it.module == **qualifier) {
        Some(_) => format!("import qualified {qualifier}"),
        None => match exporters
            .iter()
            .find(is_alike)
            .or(exporters.first().filter(|_| near.is_empty()))
        {
            Some(exporter) => format!("import qualified {} as {qualifier}", exporter.module),
            None => return with_near(words, name.span, near),
        },
    };
    words
        .note(format!("add `{import}`"))
        .fix(format!("Add `{import}`"), module.add_import(&import))
}

/// Whether the nearest variable of that name is known to be no function.
fn is_data(name: &Text, place: Span, module: &Explainer) -> bool {
    let checked = module.checked;
    let locals = checked
        .module
        .numbering
        .locals
        .iter()
        .zip(0..)
        .filter(|it| it.0.name.text == *name);
    let whole = match locals.min_by_key(|it| it.0.name.span.start.abs_diff(place.start)) {
        Some((_, id)) => Some(checked.typing.of_local(LocalId(id))),
        None => checked
            .scope
            .values
            .meanings(&None, name)
            .first()
            .map(|it| &it.scheme().body),
    };
    whole.is_some_and(|it| it.constructor().is_some() && it.as_function().is_none())
}

/// The note on a type's name that stands for a value.
fn as_type(name: &Name, module: &Explainer) -> Option<String> {
    let found = module
        .checked
        .scope
        .types
        .meanings(&name.qualifier, &name.text)
        .first()?;
    let entity = module.checked.world.entity(found)?;
    Some(match &entity.definition {
        Definition::Data(data) if !data.constructors.is_empty() => {
            let names = data.constructors.iter().map(|it| &it.name);
            let visible = names.filter(|it| module.checked.scope.values.visible(it).is_some());
            match Vec::from_iter(visible.map(|it| it.text().clone())) {
                none if none.is_empty() => format!(
                    "`{name}` is a type, whose constructors are not in scope: they are exported and imported as `{name} (..)`"
                ),
                names => format!(
                    "`{name}` is a type; its values are made with {}",
                    some_of(&names)
                ),
            }
        }
        Definition::Class(_) => format!("`{name}` is a class, and no value"),
        _ => format!("`{name}` is a type, and no value"),
    })
}

/// All the variables of one rule that nothing binds.
fn variables(mistake: &Mistake, site: &Site, module: &Explainer) -> Words {
    let mut names = Vec::<Text>::new();
    for fault in [&mistake.fault].into_iter().chain(&mistake.repeats) {
        if let Problem::Name(NameProblem::Unknown { name, .. }) = &fault.problem {
            names.extend(Some(name.text.clone()).filter(|it| !names.contains(it)));
        }
    }
    let (noun, which) = match names.len() {
        1 => ("name", "it is to be a free variable, declare it"),
        _ => ("names", "they are to be free variables, declare them"),
    };
    let words = Words::new(format!("unknown {noun} {}", listed(&names)));
    let mut bound = Vec::new();
    for part in site.outwards() {
        if let Part::Rule(rule) = part {
            let ids = rule.patterns.iter().flat_map(|it| it.variables());
            bound.extend(ids.map(|it| module.checked.module.numbering.local(it).name.text.clone()));
        }
    }
    let declaration = format!("{} free", names.join(", "));
    let words = match other_binding(&names[0], site, module) {
        Some((place, label)) if !site.is_in_guard() => return words.also(place, label),
        Some((place, label)) => words.also(place, label),
        None => words,
    };
    words
        .notes(
            (!bound.is_empty()).then(|| format!("the patterns here bind only {}", some_of(&bound))),
        )
        .note(format!("if {which}: `where {declaration}`"))
        .fix(
            format!("Declare `{declaration}`"),
            module.add_local(mistake.fault.span, &declaration),
        )
}

/// Where the same function binds the name, out of reach, with a label for that.
fn other_binding(name: &Text, site: &Site, module: &Explainer) -> Option<(Span, String)> {
    let (function, rule) = site.function()?;
    let declarations = &module.parsed.tree.declarations;
    let last = function.rules.last().map_or(rule.span, |it| it.span);
    let end = declarations
        .iter()
        .find(|it| it.span.holds(last))
        .map_or(last, |it| it.span);
    let whole = function.name.span.to(end);
    let locals = module
        .checked
        .module
        .numbering
        .locals
        .iter()
        .map(|it| &it.name);
    let alike = locals.filter(|it| it.text == *name && whole.holds(it.span));
    let other = alike
        .min_by_key(|it| it.span.start.abs_diff(rule.span.start))?
        .span;
    let owner = function
        .rules
        .iter()
        .rfind(|it| it.span.start <= other.start);
    let label = match owner.is_some_and(|it| it.span == rule.span) {
        true if other.start > site.span.start
            && matches!(
                module.site(other).around_phrase(),
                Some(Part::Statement(Statement::Bind(..)))
            ) =>
        {
            format!("this binds `{name}` only for what follows it, so it must come first")
        }
        true => format!("this `{name}` is not in scope there"),
        false => format!("this `{name}` belongs to its own rule only"),
    };
    Some((other, label))
}
