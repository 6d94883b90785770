//! The changes of a module's text that fixes make. Each keeps the layout, and a literate module's margin.

use sprite_source::Span;
use sprite_syntax::tree::{Declaration, DeclarationKind, Import};
use sprite_syntax::{Keyword, Kind, literate, width};

use super::Explainer;

/// A span, and the text for its place.
type Edit = (Span, String);

impl Explainer<'_> {
    /// What starts a new line at the column of the place.
    fn margin(&self, place: Span) -> String {
        let before = self.source.before_in_line(place);
        let track = if before.starts_with('>') { ">" } else { "" };
        // Where the two literate styles are mixed, a place lies one byte before its text.
        let start = place.range().start - before.len();
        let [text, code] =
            [&*self.source.text, self.code].map(|it| it.get(start..)?.lines().next());
        let shift = text
            .zip(code)
            .is_some_and(|it| literate::is_shifted(it.0, it.1));
        format!(
            "\n{track}{}",
            " ".repeat(width(before) + usize::from(shift) - track.len())
        )
    }

    fn line_before(&self, place: Span, text: &str) -> Edit {
        (place.at_start(), format!("{text}{}", self.margin(place)))
    }

    /// The end of the last line of the place, so after any comment there.
    fn end_of_line(&self, place: Span) -> Span {
        let rest = self
            .source
            .text
            .get(place.range().end..)
            .unwrap_or_default();
        let line = rest.split('\n').next().unwrap_or_default();
        let length = if line.trim_start().starts_with("--") {
            line.len()
        } else {
            0
        };
        Span::new(place.range().end + length, place.range().end + length)
    }

    /// With the parentheses around it, if it has any.
    pub(crate) fn with_parentheses(&self, inner: Span) -> Span {
        match (
            self.tokens_before(inner).last(),
            self.tokens_after(inner).first(),
        ) {
            (Some(left), Some(right))
                if (left.kind, right.kind) == (Kind::LeftParenthesis, Kind::RightParenthesis) =>
            {
                left.span.to(right.span)
            }
            _ => inner,
        }
    }

    pub(crate) fn add_pragma(&self, pragma: &str) -> Option<Edit> {
        let first = self.tokens_after(Span::default()).first()?.span;
        Some(self.line_before(self.with_comments_above(first), pragma))
    }

    /// The first of the comments that lie right above the place, or else the place.
    fn with_comments_above(&self, place: Span) -> Span {
        let above = self
            .parsed
            .comments
            .iter()
            .rev()
            .filter(|it| it.end <= place.start);
        above.fold(place, |below, &comment| {
            let gap = self
                .code
                .get(comment.range().end..below.range().start)
                .unwrap_or_default();
            let is_adjacent = gap.trim().is_empty() && gap.matches('\n').count() == 1;
            let is_alone = self
                .source
                .before_in_line(comment)
                .trim_matches([' ', '>'])
                .is_empty();
            if is_adjacent && is_alone {
                comment
            } else {
                below
            }
        })
    }

    pub(crate) fn add_import(&self, import: &str) -> Option<Edit> {
        let module = &self.parsed.tree;
        if let Some(last) = module.imports.iter().rfind(|it| it.span.end > 0) {
            return Some((self.end_of_line(last.span), self.margin(last.span) + import));
        }
        let first = self.with_comments_above(module.declarations.first()?.span);
        let margin = self.margin(first);
        Some((
            first.at_start(),
            format!("{import}{}{margin}", margin.trim_end_matches(' ')),
        ))
    }

    /// For an import that has a list of what it takes.
    pub(crate) fn add_to_import(&self, import: &Import, item: &str) -> Option<Edit> {
        let listed = import.items.as_ref().filter(|_| !import.is_hiding)?;
        let last = self.tokens_in(import.span).iter().nth_back(1)?;
        let comma = if listed.is_empty() { "" } else { ", " };
        Some((last.span.at_end(), format!("{comma}{item}")))
    }

    fn declaration_at(declarations: &[Declaration], place: Span) -> Option<&Declaration> {
        let found = declarations.iter().find(|it| it.span.holds(place))?;
        match &found.kind {
            DeclarationKind::Class(class) => Self::declaration_at(&class.body, place),
            DeclarationKind::Instance(instance) => Self::declaration_at(&instance.body, place),
            _ => Some(found),
        }
    }

    /// Adds a line above the declaration that holds the place.
    pub(crate) fn add_declaration(&self, place: Span, text: &str) -> Option<Edit> {
        let below = Self::declaration_at(&self.parsed.tree.declarations, place)?;
        Some(self.line_before(below.span, text))
    }

    /// Adds to the `where` of the outermost rule around the place.
    pub(crate) fn add_local(&self, place: Span, local: &str) -> Option<Edit> {
        let rule = Self::declaration_at(&self.parsed.tree.declarations, place)?;
        let DeclarationKind::Equation(_, right) = &rule.kind else {
            return None;
        };
        Some(match right.locals.first() {
            Some(first) => self.line_before(first.span, local),
            // One column in, so that it ends every block of the rule.
            None => (
                self.end_of_line(rule.span),
                format!("{} where {local}", self.margin(rule.span)),
            ),
        })
    }

    /// Gives the clause that the type declared there needs to derive these classes too, and the edit.
    pub(crate) fn add_deriving(&self, place: Span, classes: &[&str]) -> Option<(String, Edit)> {
        let whole = Self::declaration_at(&self.parsed.tree.declarations, place)?;
        let DeclarationKind::Data(data) = &whole.kind else {
            return None;
        };
        let mut all = Vec::from_iter(data.deriving.iter().map(|it| self.text(it.span)));
        for class in classes {
            all.extend(Some(class).filter(|it| !all.contains(it)));
        }
        let clause = format!("deriving ({})", all.join(", "));
        let keyword = self
            .tokens_in(whole.span)
            .iter()
            .find(|it| it.kind == Kind::Keyword(Keyword::Deriving));
        let edit = match keyword {
            Some(keyword) => (keyword.span.to(whole.span), clause.clone()),
            None => (whole.span.at_end(), format!(" {clause}")),
        };
        Some((clause, edit))
    }

    /// `place` is a signature's type, or an instance's head. Gives the whole of that with the constraints
    /// added to its context, and the edit.
    pub(crate) fn add_context(
        &self,
        place: Span,
        constraints: &[String],
    ) -> Option<(String, Edit)> {
        let is_start = |kind| matches!(kind, Kind::DoubleColon | Kind::Keyword(Keyword::Instance));
        let opener = self
            .tokens_before(place)
            .iter()
            .rfind(|it| is_start(it.kind))?;
        let tokens = self.tokens_in(opener.span.at_end().to(place));
        let (first, arrow) = (
            tokens.first()?.span,
            tokens.iter().position(|it| it.kind == Kind::DoubleArrow),
        );
        let body = tokens.get(arrow.map_or(0, |it| it + 1))?.span;
        let old = arrow.map_or("", |it| {
            self.text(first.to(tokens[it].span.at_start())).trim()
        });
        let old = old
            .strip_prefix('(')
            .and_then(|it| it.strip_suffix(')'))
            .unwrap_or(old)
            .trim();
        let all = [old]
            .into_iter()
            .filter(|it| !it.is_empty())
            .chain(constraints.iter().map(|it| &**it));
        let context = match Vec::from_iter(all)[..] {
            [only] => format!("{only} => "),
            ref several => format!("({}) => ", several.join(", ")),
        };
        let whole = format!("{context}{}", self.text(body.to(place)));
        Some((whole, (first.to(body.at_start()), context)))
    }
}
