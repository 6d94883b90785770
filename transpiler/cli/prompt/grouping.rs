//! Decides which pieces are one entry.
//!
//! All rules of a function that match apply, so a rule may be one more or a replacement. It is one more if
//! it comes right after a rule of its function: the last entry is then made again, with both. But after
//! `f x = x + 1`, the rule `f x = x + 2` is far more likely a correction. So an earlier rule with only
//! variables and no guard gives way to the next with only variables, unless the function has a signature.
//!
//! A script is read in the same way, but its declarations are checked together for as long as none
//! defines a name again, so that they may come in any order. A block is one entry, as a file is.

use std::collections::VecDeque;

use sprite_source::{Diagnostic, counted};
use sprite_syntax::tree::Text;

use super::piece::{self, Piece, Role};
use super::reader::Manner;
use super::scope::Scope;
use crate::driver::Driver;

/// The last entry, while nothing else has been done.
pub struct Draft {
    before: Scope,
    pieces: Vec<Piece>,
}

/// What to do with the first pieces of a run.
pub enum Step {
    /// To do as if this had been typed.
    Line(String),
    Enter(Vec<Piece>),
    /// To make the draft again with these pieces, and what to say then.
    Revise(Vec<Piece>, Option<String>),
}

/// What a piece is to those right before it.
enum Relation {
    None,
    Extends,
    /// With the position of the one whose place it takes.
    Corrects(usize),
}

pub struct Grouper<'a> {
    scope: &'a Scope,
    manner: Manner,
    constructors: Vec<Text>,
    values: Vec<Text>,
}

impl<'a> Grouper<'a> {
    pub fn new(
        driver: &Driver,
        scope: &'a Scope,
        run: &VecDeque<Piece>,
        manner: Manner,
    ) -> Result<Grouper<'a>, Diagnostic> {
        let mut constructors = Vec::from_iter(run.iter().flat_map(Piece::constructors).cloned());
        let mut values = Vec::from_iter(scope.definitions.names().map(Text::from));
        for part in scope.parts(&mut scope.loader(driver)?)? {
            let table = &part.checked.scope.values;
            for name in table.names(&None) {
                let mut meanings = table.meanings(&None, name).iter();
                let is_constructor = meanings.any(|it| it.as_constructor().is_some());
                constructors.extend(is_constructor.then(|| name.clone()));
                values.push(name.clone());
            }
        }
        Ok(Grouper {
            scope,
            manner,
            constructors,
            values,
        })
    }

    /// Takes at least one piece, unless there is none.
    pub fn next(&self, run: &mut VecDeque<Piece>, draft: Option<&Draft>) -> Option<Step> {
        let first = run.pop_front()?;
        if let Some(line) = self.as_line(&first, &[], run.iter()) {
            return Some(Step::Line(line));
        }
        if let Some(draft) = draft.filter(|_| self.manner != Manner::Block)
            && let Some(step) = self.revision(draft, &first)
        {
            return Some(step);
        }
        let mut entry = vec![first];
        while let Some(next) = run.front()
            && self.as_line(next, &entry, run.iter().skip(1)).is_none()
            && (self.manner == Manner::Block || self.belongs(&entry, next))
        {
            entry.extend(run.pop_front());
        }
        Some(Step::Enter(entry))
    }

    /// `x :: Int` is an expression if there is an `x`, and no rule for a new one is in sight.
    fn as_line<'p>(
        &self,
        piece: &Piece,
        before: &[Piece],
        after: impl Iterator<Item = &'p Piece>,
    ) -> Option<String> {
        let Some(name) = piece.annotated_name() else {
            return piece.as_definition(&|it| self.constructors.contains(it));
        };
        let defines = |it: &Piece| it.has(Role::Value, name);
        let mut after = after.take_while(|it| !it.has(Role::Signature, name));
        let is_expression = match before.iter().any(defines) {
            true => self.manner != Manner::Block,
            false => self.values.contains(name),
        };
        (is_expression && !after.any(defines)).then(|| piece.text.clone())
    }

    fn revision(&self, draft: &Draft, next: &Piece) -> Option<Step> {
        let (mut pieces, last) = (draft.pieces.clone(), draft.pieces.len() - 1);
        if next.is_resumed && next.text.starts_with(&format!("{}\n", pieces[last].text)) {
            let comment = std::mem::take(&mut pieces[last].comment);
            pieces[last] = next.clone();
            pieces[last].comment = comment;
            return Some(Step::Revise(pieces, None));
        }
        let note = match self.relation(&pieces, next, &draft.before) {
            Relation::None => return None,
            Relation::Extends => {
                pieces.push(next.clone());
                let is_typed = self.manner == Manner::Typed;
                next.rule().filter(|_| is_typed).map(|rule| {
                    let rules = pieces.iter().flat_map(Piece::claims);
                    let rules = rules.filter(|it| *it == (Role::Value, rule.function.clone()));
                    let rules = counted(rules.count(), "rule");
                    format!(
                        "`{}` now has {rules}, and each that matches applies",
                        rule.function
                    )
                })
            }
            Relation::Corrects(position) => {
                let old = std::mem::replace(&mut pieces[position], next.clone());
                let start = old.text.trim().lines().next().unwrap_or_default();
                (old.text != next.text).then(|| {
                    format!("this replaces the rule `{start}`; to keep both, enter them between `:{{` and `:}}`")
                })
            }
        };
        Some(Step::Revise(pieces, note))
    }

    /// `before` is the scope into which the `earlier` pieces go.
    fn relation(&self, earlier: &[Piece], next: &Piece, before: &Scope) -> Relation {
        let has = |role, name: &Text| earlier.iter().any(|it| it.has(role, name));
        let claims = next.claims();
        let is_late_fixity = |(role, name): &(Role, Text)| {
            *role == Role::Fixity && has(Role::Value, name) && !has(Role::Fixity, name)
        };
        if !claims.is_empty() && claims.iter().all(is_late_fixity) {
            return Relation::Extends;
        }
        let (Some(rule), Some(last)) = (next.rule(), earlier.last()) else {
            return Relation::None;
        };
        let ends_in_rule = last
            .declarations()
            .last()
            .is_some_and(|it| it.functions() == [rule.function] && !last.is_announcement());
        if next.is_apart || !ends_in_rule {
            return Relation::None;
        }
        if has(Role::Signature, rule.function) || before.announced().contains(rule.function) {
            return Relation::Extends;
        }
        let is_constructor = |it: &Text| self.constructors.contains(it);
        let mut relation = Relation::Extends;
        for (position, piece) in earlier.iter().enumerate() {
            let Some(old) = piece.rule().filter(|it| it.function == rule.function) else {
                continue;
            };
            if old.patterns.len() != rule.patterns.len() {
                return Relation::None;
            }
            let are_general = old.is_general(&is_constructor) && rule.is_general(&is_constructor);
            if are_general && !old.has_guards || piece.text == next.text {
                relation = Relation::Corrects(position);
            }
        }
        relation
    }

    /// Whether a piece of a script means the same when it is checked together with those before it.
    fn belongs(&self, earlier: &[Piece], next: &Piece) -> bool {
        let is_again = |(role, name): &(Role, Text)| {
            let is_claimed = |it: &Piece| {
                it.has(*role, name) || *role == Role::Signature && it.has(Role::Value, name)
            };
            let mentions = |it: &Piece| {
                !it.is_announcement() && piece::words(&it.text).any(|word| *word == **name)
            };
            earlier.iter().any(is_claimed)
                || self.scope.has_typed(name) && earlier.iter().any(mentions)
        };
        match self.relation(earlier, next, self.scope) {
            Relation::None => !next.claims().iter().any(is_again),
            Relation::Extends => true,
            Relation::Corrects(_) => false,
        }
    }
}

impl Draft {
    /// There is at least one piece.
    pub fn new(before: Scope, pieces: Vec<Piece>) -> Draft {
        Draft { before, pieces }
    }

    pub fn before(&self) -> &Scope {
        &self.before
    }
}
