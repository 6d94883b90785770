//! The words for a function that is given too many arguments, or too few.

use sprite_source::{Span, Words, counted};
use sprite_syntax::tree::Literal;
use sprite_syntax::{about_tabs, aligned};

use super::Writer;
use crate::explain::{Explainer, Part};
use crate::interface::ValueKind;
use crate::tree::{Call, Expression, ExpressionKind, Statement};
use crate::types::Type;

pub fn is_number(expression: &Expression) -> bool {
    matches!(
        expression.kind,
        ExpressionKind::Literal(Literal::Int(_) | Literal::Float(_))
    )
}

/// A line that was meant to stand alone has become further arguments of the one above.
pub fn stray_line(line: Span, module: &Explainer) -> Words {
    let site = module.site(line);
    let start = match site.around_phrase() {
        Some(Part::Statement(Statement::Bind(pattern, _))) => {
            Some(module.with_parentheses(pattern.span))
        }
        _ => site.phrase_span(),
    };
    let start = start.unwrap_or_default();
    let words = Words::new("this line is indented so that it goes on with the one above")
        .at(line)
        .also(start, "it is read as further arguments of this")
        .notes(about_tabs(module.source, [line, start]));
    let is_do = |it: &Expression| matches!(it.kind, ExpressionKind::Do(..));
    match site.around_phrase() {
        Some(around) if matches!(around, Part::Statement(_)) || around.expression().is_some_and(is_do) => words
            .note("indent all the statements of a `do` block alike")
            .fix("Mend the indentation", aligned(module.source, line, start)),
        _ if site.outwards().any(|it| it.expression().is_some_and(is_do)) => {
            words.note("if it is to be the next statement, indent it as far as the others; to run several in one place, give them a `do` of their own")
        }
        _ => words.note("to run one action after another, put `do` before them and indent them alike"),
    }
}

impl Writer<'_> {
    fn arity(&self, function: &Expression) -> usize {
        self.module.type_of(function).split(usize::MAX).0.len()
    }

    /// `function` is the type of what is applied, if that is no number.
    pub(super) fn too_many_arguments(
        &self,
        call: Option<Call>,
        function: Option<&Type>,
        takes: usize,
        given: usize,
    ) -> Words {
        let (module, given_text) = (self.module, counted(given, "argument"));
        let head = call.map_or("this".into(), |it| module.quote(it.head.span));
        let words = match (function, takes) {
            (None, _) => Words::new(format!(
                "{head} is a number, and no function, but it is given {given_text}"
            )),
            (Some(whole), 0) => Words::new(format!(
                "{head} has the type {}, and is no function, but it is given {given_text}",
                self.show(whole)
            )),
            (Some(whole), _) => Words::new(format!(
                "{head} takes {}, but is given {given}",
                counted(takes, "argument")
            ))
            .note(
                call.and_then(|it| self.type_note(it.head))
                    .unwrap_or_else(|| format!("its type is {}", self.show(whole))),
            ),
        };
        let Some(call) = call.filter(|it| !it.is_infix()) else {
            return words;
        };
        let words = self.with_signature(words.at(call.whole.span), call.head, None);
        let arguments = call.arguments;
        let is_function = |it: &Expression| {
            Call::of(it).arguments.is_empty() && Call::of(it).is_named() && self.arity(it) > 0
        };
        let parameters = module.type_of(call.head).split(takes).0;
        let is_misplaced = |&at: &usize| {
            is_function(&arguments[at])
                && parameters
                    .get(at)
                    .is_none_or(|it| it.as_function().is_none())
        };
        if let Some(inner) = (0..takes.min(given)).find(is_misplaced) {
            let last = module.with_parentheses(arguments[inner + given - takes].span);
            return self.with_parentheses_around(
                words,
                arguments[inner].span.to(last),
                call.whole.span,
            );
        }
        let (next, text) = (&arguments[takes], module.text(arguments[takes].span));
        match module
            .site(call.whole.span)
            .parent()
            .and_then(Part::expression)
            .map(|it| &it.kind)
        {
            _ if let Some((_, sign)) =
                [("and", "&&"), ("or", "||")].iter().find(|it| it.0 == text) =>
            {
                words
                    .note(format!(
                        "between two conditions, write `{sign}` for `{text}`"
                    ))
                    .replace(next.span, *sign)
            }
            _ if given > takes + 1 && is_function(next) && self.arity(next) == 2 => words
                .note(format!(
                    "between its arguments, a function needs backquotes: `{text}`"
                ))
                .replace(next.span, format!("`{text}`")),
            Some(ExpressionKind::List(_)) => {
                words.note("the elements of a list are separated by commas")
            }
            _ if takes == 0 => words.note(format!(
                "an operator or a comma may be missing before {}",
                module.quote(module.with_parentheses(next.span))
            )),
            _ => words.also(next.span, "this is one too many"),
        }
    }

    /// Offers to put a part of `whole` in parentheses.
    pub(super) fn with_parentheses_around(&self, words: Words, part: Span, whole: Span) -> Words {
        let text = |span| self.module.text(span);
        let meant = format!(
            "{}({}){}",
            text(whole.to(part.at_start())),
            text(part),
            text(part.at_end().to(whole))
        );
        let note = match meant.len() > 60 || meant.contains('\n') {
            true => format!("put {} in parentheses", self.module.quote(part)),
            false => format!("did you mean `{meant}`?"),
        };
        words.note(note).fix(
            "Add parentheses",
            [(part.at_start(), "(".into()), (part.at_end(), ")".into())],
        )
    }

    /// The start of a message on a named function that stands where a value must.
    pub(super) fn too_few_arguments(&self, partial: &Expression, whole: &Type) -> Option<Words> {
        let (call, module) = (Call::of(partial), self.module);
        let (lacking, given) = (whole.split(usize::MAX).0.len(), call.arguments.len());
        if !call.is_named() || call.is_infix() || lacking == 0 {
            return None;
        }
        let how_many = if lacking == 1 {
            "an argument".into()
        } else {
            counted(lacking, "argument")
        };
        let words = Words::new(format!("{} lacks {how_many}", module.quote(partial.span)))
            .at(partial.span)
            .label(format!(
                "so it is still a function, of the type {}",
                self.show(whole)
            ));
        let words = self.with_signature(words, call.head, None);
        let outer = module.site(partial.span).call();
        Some(
            match outer.filter(|it| it.is_infix() && module.text(it.head.span) == "-") {
                // `f -1` subtracts.
                Some(Call {
                    whole,
                    head,
                    arguments: [left, right],
                }) if left.span == partial.span && head.span.end == right.span.start => {
                    self.with_parentheses_around(words, head.span.to(right.span), whole.span)
                }
                _ if given == 0
                    && matches!(&partial.kind, ExpressionKind::Global(it) if matches!(it.kind, ValueKind::Field(_))) =>
                {
                    words.note(format!(
                        "a field is a function of its record: write `{} record`",
                        module.text(partial.span)
                    ))
                }
                _ if given == 0 => words,
                _ => words.note(format!(
                    "{} takes {}, and is given {given}",
                    module.quote(call.head.span),
                    counted(given + lacking, "argument")
                )),
            },
        )
    }
}
