//! Renames in one module, and tells whether that has kept its meaning.
//!
//! A new name may clash with another, hide it or be hidden by it, or turn a variable into a constructor.
//! No list of such cases is kept. The edited module is checked instead, and each of its names must stand
//! for what it did before.

mod layout;

use rustc_hash::FxHashMap;
use sprite_check::types::is_operator;
use sprite_source::Span;
use sprite_syntax::{Kind, Token, tokens};

use crate::Module;
use crate::names::{Names, Occurrence, Role, Target};

/// `currypp` and the tests of contracts find `f'default` and the like by the name of `f`.
const COMPANIONS: [&str; 4] = ["'default", "'pre", "'post", "'spec"];

/// Why a name cannot be changed.
pub struct Refusal {
    pub reason: String,
    pub place: Span,
}

/// Places in a module's code, in order, each with its new text.
pub type Edits = Vec<(Span, String)>;

pub struct Renaming {
    old: String,
    new: String,
    names: FxHashMap<Target, String>,
}

impl Renaming {
    /// `home` defines the target, whose name is `old`. A new operator may have parentheses.
    pub fn new(home: Module, target: &Target, old: &str, new: &str) -> Result<Self, String> {
        let new = new.trim();
        let inside = new.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        let new = inside.unwrap_or(new);
        let (kind, noun) = match is_operator(old) {
            true => (Kind::Operator(0), "an operator"),
            false => (Kind::Identifier(0), "an identifier"),
        };
        let first = tokens(new).next();
        if !first.is_some_and(|it| it.kind == kind && it.span.range() == (0..new.len())) {
            return Err(format!("`{new}` is not {noun}, as `{old}` is"));
        }
        let mut names = FxHashMap::from_iter([(target.clone(), new.into())]);
        for suffix in COMPANIONS
            .iter()
            .filter(|_| matches!(target, Target::Value(_)))
        {
            if let Some(value) = home
                .checked
                .world
                .own
                .values
                .get(&*format!("{old}{suffix}"))
            {
                names.insert(Target::Value(value.name.clone()), format!("{new}{suffix}"));
            }
        }
        let (old, new) = (old.into(), new.into());
        Ok(Self { old, new, names })
    }

    pub fn new_name(&self) -> &str {
        &self.new
    }

    /// The new names, and the indentation that keeps the layout. `source` is the module's whole text.
    pub fn edits(&self, module: Module, source: &str, names: &Names) -> Result<Edits, Refusal> {
        let is_local = self.names.keys().all(|it| it.module().is_none());
        if let Some(place) = self
            .in_branch_that_is_off(module.code, source)
            .filter(|_| !is_local)
        {
            let reason = format!(
                "`{}` may be meant in a branch of `#if` that is off",
                self.old
            );
            return Err(Refusal { reason, place });
        }
        let mut edits = Edits::new();
        for Occurrence {
            span, target, role, ..
        } in &names.occurrences
        {
            let Some(new) = self.names.get(target) else {
                continue;
            };
            if *role == Role::Guess {
                let reason = format!(
                    "`{}` may be meant in code that has a syntax error",
                    self.old
                );
                return Err(Refusal {
                    reason,
                    place: *span,
                });
            }
            edits.push((*span, new.clone()));
        }
        layout::kept(module.code, edits).map_err(|place| Refusal {
            reason: format!("`{}` would change which block this line is in", self.new),
            place,
        })
    }

    fn in_branch_that_is_off(&self, code: &str, source: &str) -> Option<Span> {
        let (mut depth, mut start) = (0_usize, 0);
        for line in source.split_inclusive('\n') {
            let place = Span::new(start, start + line.len());
            start += line.len();
            let is_off = code
                .get(place.range())
                .is_some_and(|it| it.trim().is_empty());
            let is_old = |it: Token| match it.kind {
                Kind::Identifier(own) | Kind::Operator(own) => {
                    line[it.span.range()][own as usize..] == self.old
                }
                _ => false,
            };
            match line.trim_start_matches('>').trim_start() {
                _ if !is_off => {}
                rest if rest.starts_with("#if") => depth += 1,
                rest if rest.starts_with("#endif") => depth = depth.saturating_sub(1),
                _ if depth > 0 && tokens(line).any(is_old) => return Some(place),
                _ => {}
            }
        }
        None
    }

    /// Compares the names of a module before and after the edits. The place is one of those before.
    pub fn verify(&self, before: &Names, after: &Names) -> Result<(), Refusal> {
        let expected = |target: &Target| match (target, self.names.get(target)) {
            (Target::Value(name), Some(new)) => Target::Value(name.sibling(&new.as_str().into())),
            (Target::Type(name), Some(new)) => Target::Type(name.sibling(&new.as_str().into())),
            _ => target.clone(),
        };
        let (before, after) = (&before.occurrences, &after.occurrences);
        let is_kept = |(old, new): &(&Occurrence, &Occurrence)| {
            (expected(&old.target), old.role) == (new.target.clone(), new.role)
        };
        let kept = before.iter().zip(after).take_while(is_kept).count();
        if kept == before.len() && kept == after.len() {
            return Ok(());
        }
        // An ambiguous name shows as a further occurrence at the place of the last.
        let is_ambiguous = kept > 0
            && after
                .get(kept)
                .is_some_and(|it| it.span == after[kept - 1].span);
        let changed = before
            .get(kept - usize::from(is_ambiguous))
            .or(before.last());
        Err(Refusal {
            reason: format!("it would clash with another `{}`", self.new),
            place: changed.map_or(Span::default(), |it| it.span),
        })
    }
}

/// The text with edits that are in order, and do not overlap.
pub fn applied(text: &str, edits: &[(Span, String)]) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (span, new) in edits {
        result += &text[copied..span.range().start];
        result += new;
        copied = span.range().end;
    }
    result + &text[copied..]
}
