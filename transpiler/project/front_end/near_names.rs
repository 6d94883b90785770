//! Hints on the names that the front end does not know, drawn from those that are in scope.

use sprite_host::files;

use super::{Complaint, Interfaces};
use crate::curry::CurryModule;
use crate::curry::declarations::{self, Declaration, Declared, Kind};
use crate::curry::outline::{self, Token};
use crate::curry::visible::{self, Visible};

const VALUES: &[Kind] = &[Kind::Function, Kind::Constructor];
const TYPES: &[Kind] = &[Kind::Type, Kind::Class];
const ANY: &[Kind] = &[Kind::Function, Kind::Constructor, Kind::Type, Kind::Class];

/// The front end's words before and after text that may hold an unknown name, and what may stand there.
const WORDINGS: &[(&str, &str, &[Kind])] = &[
    ("`", "' is undefined", VALUES),
    ("`", "' is not a (visible) method", &[Kind::Function]),
    ("`", "' is not a constructor or label", VALUES),
    ("Undefined data constructor `", "'", &[Kind::Constructor]),
    ("Undefined record label `", "'", &[Kind::Function]),
    ("Undefined name `", "' in export list", VALUES),
    ("Undefined type or class `", "' in export list", TYPES),
    ("Undefined type ", "", &[Kind::Type]),
    ("Undefined class ", "", &[Kind::Class]),
    // Curry takes the name of an unknown type for a variable, whatever its case.
    ("Unbound type variable ", "", &[Kind::Type]),
    ("Illegal instance type ", "", &[Kind::Type]),
    ("Type signature: ", "", TYPES),
];

const KEYWORDS: &[&str] = &[
    "case", "do", "else", "external", "fcase", "free", "if", "in", "instance", "let", "of", "then",
    "where",
];

/// Each name is compared with all that are in scope.
const MOST_NAMES: usize = 20;

/// A name that the front end has complained of.
struct Unknown<'a> {
    name: &'a str,
    kinds: &'static [Kind],
    /// The module that an import asks it of.
    asked_of: Option<&'a str>,
    line: usize,
}

/// Notes such as "for `lenght`, did you mean `length`?".
pub fn hints(complaints: &[Complaint], module: &CurryModule, imports: &Interfaces) -> Vec<String> {
    let unknown = Vec::from_iter(complaints.iter().flat_map(unknown_names));
    if unknown.is_empty() {
        return Vec::new();
    }
    let texts = imports
        .iter()
        .map(|(name, it)| (name, files::read(&it.path)));
    let interfaces =
        Vec::from_iter(texts.filter_map(|(name, it)| Some((name.to_string(), it.ok()?.text))));
    let exports = |module: &str| {
        let interface = interfaces.iter().find(|(name, _)| name == module);
        declarations::exports(interface.map_or("", |(_, text)| text))
    };
    let code = &module.code;
    let declarations = declarations::declarations(code);
    let scope = visible::names(&module.name, &declarations, &[], exports);

    let mut hints = Vec::new();
    for wanted in unknown.iter().take(MOST_NAMES) {
        let mut visible = match wanted.asked_of {
            Some(module) => {
                Vec::from_iter(exports(module).into_iter().map(|it| (None, it, module)))
            }
            None => scope.clone(),
        };
        if wanted.kinds == VALUES {
            let locals = variables_around(wanted.line, code, &declarations);
            let is_known = |local: &Declared| unknown.iter().all(|it| it.name != local.name);
            visible.extend(locals.filter(is_known).map(|local| (None, local, "")));
        }
        visible.retain(|(_, it, _)| {
            wanted.kinds.contains(&it.kind) && module.added_goal.as_deref() != Some(it.name)
        });
        let hint = sprite_source::did_you_mean(&near(wanted.name, &visible));
        let hint = hint.map(|hint| format!("for `{}`, {hint}", wanted.name));
        hints.extend(hint.filter(|hint| !hints.contains(hint)));
    }
    hints
}

fn unknown_names(complaint: &Complaint) -> Vec<Unknown<'_>> {
    let mut unknown = Vec::new();
    for line in complaint.text.lines() {
        let worded = WORDINGS.iter().find_map(|&(before, after, kinds)| {
            Some((
                line.strip_prefix(before)?.rsplit_once(after)?.0,
                kinds,
                None,
            ))
        });
        let imported = || {
            let (module, name) = line
                .strip_prefix("Module ")?
                .split_once(" does not export ")?;
            Some((name, ANY, Some(module)))
        };
        if let Some((text, kinds, asked_of)) = worded.or_else(imported) {
            let is_type = !kinds.iter().any(|kind| VALUES.contains(kind));
            let is_name = |word: &Token| word.is_name() || (word.is_operator() && !is_type);
            unknown.extend(outline::words(text).filter(is_name).map(|word| Unknown {
                name: word.text,
                kinds,
                asked_of,
                line: complaint.start.0,
            }));
        }
    }
    unknown
}

/// The variables that the declaration around a line mentions, since some of them are local.
fn variables_around<'a>(
    line: usize,
    code: &str,
    declarations: &[Declaration<'a>],
) -> impl Iterator<Item = Declared<'a>> {
    let line_end: usize = code.split_inclusive('\n').take(line).map(str::len).sum();
    let around = declarations.iter().rfind(|it| it.words[0].start < line_end);
    let words = around
        .into_iter()
        .flat_map(|it| &it.words)
        .map(|word| word.text);
    words
        .filter(|word| word.starts_with(char::is_lowercase) && !KEYWORDS.contains(word))
        .map(|name| Declared {
            name,
            kind: Kind::Function,
            owner: None,
        })
}

/// The name itself under other qualifiers, or else those near it under its own.
fn near(wanted: &str, visible: &[Visible]) -> Vec<String> {
    let (qualifier, bare) = outline::unqualify(wanted);
    let spell = |qualifier: Option<&str>, name: &str| match qualifier {
        Some(qualifier) => format!("{qualifier}.{name}"),
        None => name.to_owned(),
    };
    let namesakes = visible.iter().filter(|(_, it, _)| it.name == bare);
    let mut qualifiers = Vec::from_iter(namesakes.map(|(qualifier, ..)| *qualifier));
    if qualifiers.contains(&qualifier) {
        return Vec::new();
    }
    qualifiers.sort();
    if let Some(&other) = qualifiers.first() {
        return vec![spell(other, bare)];
    }
    // One character is near every other.
    if bare.chars().count() == 1 {
        return Vec::new();
    }
    let is_symbolic = |name: &str| name.starts_with(outline::is_symbol);
    let alike = visible
        .iter()
        .filter(|(its, it, _)| *its == qualifier && is_symbolic(it.name) == is_symbolic(bare));
    let nearest = sprite_source::nearest(bare, alike.map(|(_, it, _)| it.name));
    Vec::from_iter(nearest.into_iter().map(|name| spell(qualifier, name)))
}
