//! What a C text declares at file scope.
//!
//! The text is read as it is written, for all targets at once, so its macros are not expanded and each
//! branch of an `#if` counts. A declaration that cannot be understood so is *obscure*.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_backend::foreign::ForeignKind;

use super::tokens::{Line, Token, text_at};

/// These take an argument in brackets, and say nothing of what is declared.
const ANNOTATIONS: &str =
    "__attribute__ __attribute __declspec __asm__ __asm asm _Alignas alignas _Pragma";
/// These are no type, and no name.
const SPECIFIERS: &str = "static extern typedef inline const volatile restrict _Noreturn noreturn \
    _Thread_local thread_local constexpr __thread __inline __inline__ __extension__";
const TYPES: &str = "void char short int long float double signed unsigned";
/// What has one of these cannot be static.
const PUBLIC: &str = "weak alias dllexport dllimport";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

pub fn starts_tag(word: &str) -> bool {
    matches!(word, "struct" | "union" | "enum")
}

/// What a macro does to a declaration, by any of its definitions.
#[derive(Clone, Copy, Default)]
struct Macro {
    has_parameters: bool,
    has_static: bool,
    /// It has what `static` does not go with.
    is_obscure: bool,
    is_pragma: bool,
    /// It stands for more than attributes and specifiers.
    is_substantial: bool,
}

#[derive(Clone, Default)]
pub struct Macros(FxHashMap<String, Macro>);

impl Macros {
    fn learn(&mut self, line: &Line) {
        let Some((parameters, body)) = line.definition() else {
            return;
        };
        let mut known = self.0.get(line.operand()).copied().unwrap_or_default();
        known.has_parameters |= parameters.is_some();
        known.is_pragma |= text_at(body, 0) == "_Pragma";
        known.is_substantial |= !parts(body).iter().all(|it| self.is_filler(it[0].text));
        for word in body.iter().map(|it| it.text) {
            let inner = self.0.get(word).copied().unwrap_or_default();
            known.has_static |= inner.has_static || word == "static";
            known.is_obscure |=
                inner.is_obscure || matches!(word, "extern" | "typedef") || is_among(PUBLIC, word);
        }
        self.0.insert(line.operand().into(), known);
    }

    fn is_filler(&self, word: &str) -> bool {
        let is_empty = |it: &Macro| !it.is_substantial && !it.has_parameters;
        is_among(SPECIFIERS, word) || self.0.get(word).is_some_and(is_empty)
    }

    fn has(&self, word: &str, property: impl Fn(&Macro) -> bool) -> bool {
        self.0.get(word).is_some_and(property)
    }

    pub fn is_defined(&self, word: &str) -> bool {
        self.0.contains_key(word)
    }
}

pub struct Name<'a> {
    pub text: &'a str,
    pub is_conditional: bool,
}

/// A declaration of functions or variables that is not static, so that other files may link with them.
pub struct Linked<'a> {
    /// None if a macro such as `SP_FUNCTION` makes the name.
    pub names: Vec<&'a str>,
    /// Where `static` would go: in place of its `extern`, or at its start.
    pub storage: Range<usize>,
}

#[derive(Default)]
pub struct Outline<'a> {
    /// The functions, variables, types, tags and constants that the text defines.
    pub defined: Vec<Name<'a>>,
    pub linked: Vec<Linked<'a>>,
    /// The words of the obscure declarations.
    pub obscure: FxHashSet<&'a str>,
}

fn nesting(token: &Token) -> isize {
    match token.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// How many tokens the first is with all that it brackets.
fn span(tokens: &[Token]) -> usize {
    let mut depth = 0;
    let closes = |it| {
        depth += nesting(it);
        depth <= 0
    };
    tokens
        .iter()
        .position(closes)
        .map_or(tokens.len(), |it| it + 1)
}

/// A token, or a pair of brackets with all between them.
type Part<'t, 'a> = &'t [Token<'a>];

/// Takes the next part that is no annotation.
fn next_part<'t, 'a>(rest: &mut &'t [Token<'a>]) -> Option<Part<'t, 'a>> {
    while is_among(ANNOTATIONS, rest.first()?.text) {
        *rest = &rest[1 + span(&rest[1..])..];
    }
    rest.split_off(..span(rest))
}

fn parts<'t, 'a>(mut tokens: &'t [Token<'a>]) -> Vec<Part<'t, 'a>> {
    std::iter::from_fn(|| next_part(&mut tokens)).collect()
}

fn inside<'t, 'a>(brackets: Part<'t, 'a>) -> Vec<Part<'t, 'a>> {
    parts(brackets.get(1..brackets.len() - 1).unwrap_or_default())
}

/// The tokens outside directives, with balanced brackets: where the branches of an `#if` may each open
/// or close one, only the first counts. Between declarations, a `#` stands for each line of a conditional.
/// With each token comes whether it is conditional.
fn code<'a>(lines: &[Line<'a>]) -> (Vec<Token<'a>>, Vec<bool>) {
    let (mut tokens, mut are_conditional, mut depth) = (Vec::new(), Vec::new(), 0);
    // For each open conditional, the depth at its start, and how many were open when skipping began.
    let (mut open, mut skipping) = (Vec::new(), None);
    for line in lines {
        let mut taken = &line.tokens[..1];
        if line.opens_conditional() {
            open.push(depth);
            let is_never = line.operand() == "0"
                || line.directive() == Some("ifdef") && line.operand() == "__cplusplus";
            skipping = skipping.or(is_never.then_some(open.len()));
        } else if line.starts_other_branch() {
            let is_balanced = depth == 0 && open.last() == Some(&0);
            skipping = match skipping {
                Some(level) if level == open.len() && is_balanced => None,
                _ => skipping.or((!is_balanced).then_some(open.len())),
            };
        } else if line.directive() == Some("endif") {
            skipping = skipping.filter(|&level| level < open.len());
            open.pop();
        } else if line.directive().is_none() && skipping.is_none() {
            taken = &line.tokens;
        } else {
            continue;
        }
        if line.directive().is_none() || depth == 0 {
            depth += taken.iter().map(nesting).sum::<isize>();
            tokens.extend(taken);
            are_conditional.resize(tokens.len(), line.is_conditional);
        }
    }
    (tokens, are_conditional)
}

/// The name in a declarator such as `*name[2]` or `(*name)(int)`, and whether it is a function's.
/// The first of a declaration has the type too, but no specifier.
fn declarator<'a>(parts: &[Part<'_, 'a>], has_type: bool) -> Option<(&'a str, bool)> {
    let starts = |index: usize, wanted| parts.get(index).is_some_and(|it| it[0].text == wanted);
    let end = (0..parts.len()).find(|&it| starts(it, "(") || starts(it, "["));
    let end = end.unwrap_or(parts.len());
    if starts(end, "(") && text_at(parts[end], 1) == "*" {
        return declarator(&inside(parts[end]), false);
    }
    let name = parts[..end].last()?[0];
    // Anything else after the brackets would make them a macro's.
    let is_whole = (end + 1..parts.len()).all(|it| starts(it, "["));
    let is_name = name.is_word() && !is_among(TYPES, name.text) && (end > 1 || !has_type);
    (is_whole && is_name).then_some((name.text, starts(end, "(")))
}

struct Reader<'a, 'm> {
    macros: &'m Macros,
    outline: Outline<'a>,
    is_conditional: bool,
}

impl<'a> Reader<'a, '_> {
    fn define(&mut self, text: &'a str) {
        let is_conditional = self.is_conditional;
        self.outline.defined.push(Name {
            text,
            is_conditional,
        });
    }

    /// Reads one declaration, or passes over what stands between two.
    fn read(&mut self, rest: &mut &[Token<'a>]) {
        let (all, first) = (*rest, rest[0]);
        let is_call = text_at(all, 1) == "(" && self.macros.has(first.text, |it| it.has_parameters);
        if ForeignKind::of_macro(first.text).is_some() {
            let (names, storage) = (Vec::new(), first.start..first.start);
            self.outline.linked.push(Linked { names, storage });
        }
        if is_call || first.text == "_Pragma" {
            *rest = &all[1 + span(&all[1..])..];
            return;
        }
        if !first.is_word()
            || first.text == "__extension__"
            || self.macros.has(first.text, |it| it.is_pragma)
        {
            *rest = &all[span(all)..];
            return;
        }
        let (mut head, mut body) = (Vec::<Part>::new(), 0);
        while let Some(part) = next_part(rest).filter(|it| it[0].text != ";") {
            let follows_parameters = head
                .iter()
                .rfind(|it| it[0].text != "#")
                .is_some_and(|it| it[0].text == "(");
            if part[0].text == "{" && follows_parameters && head.iter().all(|it| it[0].text != "=")
            {
                body = part.len();
                break;
            }
            head.push(part);
        }
        self.declaration(&all[..all.len() - rest.len() - body], &head, body > 0);
    }

    /// Notes the tags and constants that these parts define, and leaves each such type as one part.
    fn without_tags<'t>(&mut self, mut rest: &[Part<'t, 'a>]) -> Vec<Part<'t, 'a>> {
        let mut kept = Vec::new();
        while let Some(&part) = rest.split_off_first() {
            kept.push(part);
            if !starts_tag(part[0].text) {
                continue;
            }
            let mut take = |wanted: fn(&Token) -> bool| {
                let is_next = rest.first().is_some_and(|it| wanted(&it[0]));
                is_next.then(|| rest.split_off_first()).flatten()
            };
            let (tag, body) = (take(|it| it.is_word()), take(|it| it.text == "{"));
            let Some(members) = body.map(|it| inside(it)) else {
                continue;
            };
            tag.inspect(|it| self.define(it[0].text));
            if part[0].text == "enum" {
                let constants = members
                    .split(|it| it[0].text == ",")
                    .filter_map(<[_]>::first);
                constants.for_each(|it| self.define(it[0].text));
            } else {
                self.without_tags(&members);
            }
        }
        kept
    }

    fn declaration(&mut self, tokens: &[Token<'a>], head: &[Part<'_, 'a>], has_body: bool) {
        let macros = self.macros;
        let mut parts = self.without_tags(head);
        let find = |wanted| head.iter().map(|it| it[0]).find(|it| it.text == wanted);
        let has =
            |property: fn(&Macro) -> bool| head.iter().any(|it| macros.has(it[0].text, property));
        let is_own = find("static").or(find("typedef")).is_some() || has(|it| it.has_static);
        let is_extern = find("extern");
        let is_obscure = find("#").is_some() || has(|it| it.is_obscure);

        // A macro with its arguments is a type.
        parts.dedup_by(|next, it| {
            next[0].text == "(" && macros.has(it[0].text, |it| it.has_parameters)
        });
        parts.retain(|it| !macros.is_filler(it[0].text));
        let (mut names, mut is_understood) = (Vec::new(), true);
        for (index, item) in parts.split(|it| it[0].text == ",").enumerate() {
            let end = item.iter().position(|it| it[0].text == "=");
            let found = declarator(&item[..end.unwrap_or(item.len())], index == 0);
            match found.filter(|it| !macros.is_defined(it.0)) {
                Some((name, is_function)) => {
                    if is_own || has_body || end.is_some() || !is_function && is_extern.is_none() {
                        self.define(name);
                    }
                    names.push(name);
                }
                None => is_understood = false,
            }
        }
        let is_only_type = parts.len() == 1;
        if is_only_type || is_own && find("#").is_none() {
            return;
        }
        let is_public = tokens
            .windows(2)
            .any(|it| matches!(it[0].text, "(" | ",") && is_among(PUBLIC, it[1].text));
        if is_obscure || is_public || !is_understood {
            self.outline.obscure.extend(tokens.iter().map(|it| it.text));
        } else {
            let storage = is_extern.map_or(tokens[0].start..tokens[0].start, |it| it.range());
            self.outline.linked.push(Linked { names, storage });
        }
    }
}

impl<'a> Outline<'a> {
    /// `macros` are those of the texts before this one, and get its own.
    pub fn of(lines: &[Line<'a>], macros: &mut Macros) -> Outline<'a> {
        lines.iter().for_each(|it| macros.learn(it));
        let (tokens, are_conditional) = code(lines);
        let mut reader = Reader {
            macros,
            outline: Outline::default(),
            is_conditional: false,
        };
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            reader.is_conditional = are_conditional[tokens.len() - rest.len()];
            reader.read(&mut rest);
        }
        reader.outline
    }

    /// The edits that make static the externals of Curry's, and each declaration of wanted names.
    pub fn static_edits(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<(Range<usize>, String)> {
        // A name is static in all its declarations or in none, and so are those declared with it.
        let mut spared = self.obscure.clone();
        let is_changed = |it: &Linked, spared: &FxHashSet<&str>| {
            (it.names.iter()).all(|name| is_wanted(name) && !spared.contains(name))
        };
        loop {
            let kept = self.linked.iter().filter(|it| !is_changed(it, &spared));
            let more = Vec::from_iter(
                kept.flat_map(|it| &it.names)
                    .filter(|it| !spared.contains(*it)),
            );
            if more.is_empty() {
                break;
            }
            spared.extend(more);
        }
        let changed = self.linked.iter().filter(|it| is_changed(it, &spared));
        let word = |it: &Linked| {
            if it.storage.is_empty() {
                "static "
            } else {
                "static"
            }
        };
        changed
            .map(|it| (it.storage.clone(), word(it).into()))
            .collect()
    }
}
