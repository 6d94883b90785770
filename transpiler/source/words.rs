//! A message about one source, as the front end puts it together.

use crate::{Diagnostic, Source, Span};

/// Its places are still spans. [`Words::error`] gives them their lines.
#[derive(Default)]
pub struct Words {
    message: String,
    /// If the fault is better shown elsewhere than where it was found.
    place: Option<Span>,
    label: String,
    related: Vec<(Span, String)>,
    notes: Vec<String>,
    fixes: Vec<(String, Vec<(Span, String)>)>,
}

impl Words {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            ..Self::default()
        }
    }

    pub fn at(mut self, place: Span) -> Self {
        self.place = Some(place);
        self
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn also(mut self, place: Span, label: impl Into<String>) -> Self {
        self.related.push((place, label.into()));
        self
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        self.notes([note.into()])
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// With no edits it is no fix.
    pub fn fix(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, String)>,
    ) -> Self {
        let edits = Vec::from_iter(edits);
        self.fixes
            .extend((!edits.is_empty()).then(|| (title.into(), edits)));
        self
    }

    /// Adds the notes and the fixes of other words.
    pub fn with(mut self, advice: Words) -> Self {
        self.fixes.extend(advice.fixes);
        self.notes(advice.notes)
    }

    /// Has each fix that only replaces `first` replace `again` too.
    pub fn replacing_too(mut self, first: Span, again: Span) -> Self {
        for (_, edits) in self.fixes.iter_mut().filter(|it| it.1[0].0 == first) {
            edits.push((again, edits[0].1.clone()));
        }
        self
    }

    pub fn without_fixes(mut self) -> Self {
        self.fixes.clear();
        self
    }

    /// The fix that puts this text in the place of that span.
    pub fn replace(self, place: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        let title = match text.trim() {
            "" => "Remove this".into(),
            quoted if quoted.starts_with('`') => format!("Write {quoted}"),
            plain => format!("Write `{plain}`"),
        };
        self.fix(title, [(place, text)])
    }

    /// `place` is where the fault was found. A related place that is empty lies in code that the
    /// user did not write, and is left out.
    pub fn error(self, source: &Source, place: Span) -> Diagnostic {
        let place = self.place.unwrap_or(place);
        let mut error = Diagnostic::error(self.message).at(source, place);
        error.notes = self.notes;
        for (span, label) in self.related {
            if span != place && !source.text_at(span).is_empty() {
                error = error.also_at(source, span, label);
            }
        }
        let add = |error: Diagnostic, (title, edits)| error.with_fix(title, edits);
        self.fixes
            .into_iter()
            .fold(error.with_label(self.label), add)
    }
}
