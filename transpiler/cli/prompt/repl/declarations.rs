//! Enters declarations, and tells the user what became of them. Each function returns whether it has
//! succeeded.

use std::collections::VecDeque;

use super::{Failure, Repl};
use crate::prompt::changes::listed;
use crate::prompt::grouping::{Draft, Grouper, Step};
use crate::prompt::piece::{Piece, Role};
use crate::prompt::reader::Manner;
use crate::prompt::scope::{Refusal, Scope};

impl Repl {
    pub(super) fn take_run(&mut self, mut run: VecDeque<Piece>, manner: Manner) -> bool {
        run.iter().for_each(|it| self.echo(&it.text));
        let (annotation, mut succeeded) = (self.annotation.take(), true);
        // A rule right after `x :: Int` shows that to have been its signature.
        let only = run.front().filter(|_| manner == Manner::Typed).cloned();
        if let (Some(signature), Some(piece)) = (annotation, &only)
            && signature.annotated_name() == piece.rule().map(|it| it.function)
        {
            return self.declare(vec![signature, piece.clone()], Manner::Block);
        }
        while !run.is_empty() {
            let step = Grouper::new(&self.driver, &self.scope, &run, manner)
                .map(|it| it.next(&mut run, self.draft.as_ref()));
            succeeded &= match step {
                Ok(None) => break,
                Ok(Some(Step::Line(line))) => match only.clone() {
                    Some(piece) if piece.annotated_name().is_some() => self.take_annotation(piece),
                    _ => self.take_line(&line),
                },
                Ok(Some(Step::Enter(pieces))) => self.declare(pieces, manner),
                Ok(Some(Step::Revise(pieces, note))) => self.revise(pieces, note),
                Err(error) => return self.conclude(Err(error.into())),
            };
        }
        succeeded
    }

    /// `x :: Int` on a terminal, where there is an `x`. Whether rules will follow is not known.
    fn take_annotation(&mut self, piece: Piece) -> bool {
        if self.scope.type_of(&self.driver, &piece.text).is_err() {
            return self.declare(vec![piece], Manner::Typed);
        }
        let succeeded = self.take_line(&piece.text);
        self.annotation = Some(piece);
        succeeded
    }

    /// A script loses only the pieces that are at fault, as if each had been typed.
    fn declare(&mut self, mut pieces: Vec<Piece>, manner: Manner) -> bool {
        let may_wait = manner != Manner::Block || pieces.iter().all(Piece::is_announcement);
        let mut succeeded = true;
        while !pieces.is_empty() {
            let (before, mut scope) = (self.scope.clone(), self.scope.clone());
            let notes = match scope.declare(&self.driver, &pieces, may_wait) {
                Ok(notes) => notes,
                Err(Refusal { error, blamed }) => {
                    succeeded = self.conclude(Err(Failure::Error(*error)));
                    let is_lost = |index| {
                        manner == Manner::Block || blamed.is_empty() || blamed.contains(&index)
                    };
                    let kept = pieces.into_iter().enumerate().filter(|it| !is_lost(it.0));
                    pieces = kept.map(|it| it.1).collect();
                    continue;
                }
            };
            let outcome = self.enter(scope);
            if outcome.is_ok() {
                let own = self.notes_on(&pieces, &before, manner);
                own.iter().chain(&notes).for_each(|it| self.note(it));
                self.draft = Some(Draft::new(before, pieces));
            }
            return self.conclude(outcome) && succeeded;
        }
        succeeded
    }

    /// What the pieces may have been meant to do, and have not done.
    fn notes_on(&self, pieces: &[Piece], before: &Scope, manner: Manner) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(rule) = pieces[0].rule().filter(|it| !it.patterns.is_empty())
            && manner != Manner::Block
            && before.has_typed(rule.function)
            && !before.announced().contains(rule.function)
        {
            notes.push(format!(
                "this replaces the earlier `{}`; rules add up only if they are typed one right after the other",
                rule.function
            ));
        }
        let mut waiting = self.scope.announced();
        waiting.retain(|name| pieces.iter().any(|it| it.has(Role::Signature, name)));
        if !waiting.is_empty() {
            notes.push(format!(
                "this signature waits for the rules of {}",
                listed(&waiting)
            ));
        }
        notes
    }

    fn revise(&mut self, pieces: Vec<Piece>, note: Option<String>) -> bool {
        let Some(before) = self.draft.as_ref().map(|it| it.before().clone()) else {
            return false;
        };
        let mut scope = before.clone();
        let outcome = match scope.declare(&self.driver, &pieces, true) {
            Ok(_) => self.enter(scope),
            Err(refusal) => Err(Failure::Error(*refusal.error)),
        };
        if outcome.is_ok() {
            note.inspect(|it| self.note(it));
            self.draft = Some(Draft::new(before, pieces));
        }
        self.conclude(outcome)
    }
}
