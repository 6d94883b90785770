//! How to get from the type that was found to the one that is expected, in the common cases.

use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_source::{Words, counted};
use sprite_syntax::Kind;
use sprite_syntax::tree::Literal;

use super::Writer;
use super::mismatches::{Found, ordinal};
use crate::explain::Part;
use crate::fault::Reason;
use crate::matching::Unifier;
use crate::tree::{Call, Expression, ExpressionKind, PatternKind, Statement};
use crate::types::{Global, Type};

/// What the Prelude's type of that name is applied to.
pub fn inside<'a>(whole: &'a Type, name: &str) -> Option<&'a Type> {
    let is_named = |it: &Global| **it.text() == *name && **it.module() == *PRELUDE;
    match whole.spine() {
        (Type::Constructor(head), arguments) if is_named(head) => arguments.first().copied(),
        _ => None,
    }
}

pub fn is_string(whole: &Type) -> bool {
    inside(whole, "[]").is_some_and(|it| it.is(Builtin::Char))
}

impl Found<'_> {
    fn fits(self, whole: &Type) -> bool {
        match self {
            Self::Type(found) => Unifier::default().unify(found, whole),
            _ if matches!(whole, Type::Variable(_)) => true,
            Self::Integer => whole.is(Builtin::Int) || whole.is(Builtin::Float),
            Self::Fraction => whole.is(Builtin::Float),
        }
    }
}

impl Writer<'_> {
    /// Offers to apply a function to the place.
    fn with_applied(&self, words: Words, note: &str, function: &str) -> Words {
        let (module, span) = (self.module, self.span);
        let is_atom = self.site.expression().is_some_and(|it| {
            matches!(
                it.kind,
                ExpressionKind::Literal(_)
                    | ExpressionKind::Local(_)
                    | ExpressionKind::Global(_)
                    | ExpressionKind::List(_)
            )
        });
        let is_argument = self
            .site
            .call()
            .is_some_and(|it| !it.is_infix() && it.is_named())
            && module.with_parentheses(span) == span;
        let [inner, outer] =
            [!is_atom, is_argument].map(|it| if it { ("(", ")") } else { ("", "") });
        let (before, after) = (
            format!("{}{function} {}", outer.0, inner.0),
            format!("{}{}", inner.1, outer.1),
        );
        let text = Some(module.text(span)).filter(|it| it.len() <= 40 && !it.contains('\n'));
        words
            .note(format!(
                "{note}: `{before}{}{after}`",
                text.unwrap_or("...")
            ))
            .fix(
                format!("Apply `{function}`"),
                [(span.at_start(), before), (span.at_end(), after)],
            )
    }

    /// Notes and fixes to add to a message, if there are any to give.
    pub(super) fn advice(&self, expected: &Type, found: Found, reason: Reason) -> Option<Words> {
        if self.site.is_on_left() {
            return self.pattern_advice(expected);
        }
        self.call_advice(expected, found, reason)
            .or_else(|| self.action_advice(expected, found))
            .or_else(|| self.value_advice(expected, found))
    }

    fn call_advice(&self, expected: &Type, found: Found, reason: Reason) -> Option<Words> {
        let words = Words::default();
        let module = self.module;
        let call = match reason {
            Reason::Argument { function, position } => {
                self.call_of(function).map(|it| (it, position))
            }
            _ => None,
        };
        let Some((call, position)) = call else {
            let takes = expected.split(usize::MAX).0.len();
            let is_short = takes > 0
                && matches!(reason, Reason::Signature(_))
                && found.fits(expected.split(takes).1);
            return is_short
                .then(|| words.note(format!("the rule may lack {}", counted(takes, "parameter"))));
        };
        let parameters = module.type_of(call.head).split(usize::MAX).0;
        let has_echo = |other: usize| {
            self.mistake
                .echoes
                .iter()
                .any(|it| call.arguments[other].span.holds(it.span))
        };
        let tuple = self
            .site
            .expression()
            .map(Call::of)
            .filter(|it| !it.is_named() && module.text(self.span).starts_with('('));
        let is_list = matches!(found, Found::Type(whole) if inside(whole, "[]").is_some());
        match (module.text(call.head.span), position) {
            _ if let Some(tuple) = tuple.filter(|it| {
                it.arguments.len() > 1 && parameters.len() >= it.arguments.len() && !call.is_infix()
            }) =>
            {
                let apart = |it: &Expression| match Call::of(it).arguments {
                    [] => module.text(it.span).to_string(),
                    _ => format!("({})", module.text(it.span)),
                };
                let meant = Vec::from_iter(tuple.arguments.iter().map(apart)).join(" ");
                let note = format!(
                    "arguments are separated by blanks, with no parentheses around them all: `{} {meant:.60}`",
                    module.text(call.head.span)
                );
                Some(words.note(note).fix(
                    "Separate the arguments by blanks",
                    [(
                        self.span,
                        format!(
                            "{}{meant}",
                            if call.head.span.end == self.span.start {
                                " "
                            } else {
                                ""
                            }
                        ),
                    )],
                ))
            }
            (":", 1) if !is_list && call.is_infix() => {
                let (list, element) = (module.text(call.arguments[0].span), module.text(self.span));
                let edits = [
                    (call.head.span, "++".into()),
                    (self.span, format!("[{element}]")),
                ];
                Some(words
                    .note(format!("`:` puts an element before a list; to add one at the end, write `{list:.30} ++ [{element:.30}]`"))
                    .fix("Add it at the end with `++`", edits))
            }
            (":", _)
                if module
                    .checked
                    .typing
                    .of_node(call.arguments[0].node)
                    .constructor()
                    .is_some_and(|it| *it == Builtin::List) =>
            {
                Some(
                    words
                        .note("`:` puts one element before a list; `++` joins two lists")
                        .replace(call.head.span, "++"),
                )
            }
            (".", 1) if expected.as_function().is_some() => Some(
                words
                    .note("`.` composes two functions; to apply one to a value, write `$`")
                    .replace(call.head.span, "$"),
            ),
            _ if call.is_infix() => None,
            (outer, _)
                if let Some(inner) = self.site.expression().map(Call::of).filter(|it| {
                    it.is_named()
                        && !it.is_infix()
                        && !it.arguments.is_empty()
                        && expected.as_function().is_some()
                }) =>
            {
                let words = words.note(format!(
                    "it is the result of {} here, where the function itself is needed",
                    module.quote(inner.head.span)
                ));
                let whole = module.with_parentheses(self.span);
                Some(
                    match call.arguments.len() == position + 1
                        && parameters.len() == position + 1 + inner.arguments.len()
                    {
                        true => words
                            .note(format!(
                                "give the function and its arguments apart: `{outer} {:.60}`",
                                module.text(self.span)
                            ))
                            .replace(whole, module.text(self.span)),
                        false => words,
                    },
                )
            }
            _ => {
                let fits = |&other: &usize| {
                    other != position
                        && has_echo(other)
                        && parameters.get(other).is_some_and(|it| found.fits(it))
                };
                let other = (0..call.arguments.len()).find(fits);
                other.map(|it| {
                    words.note({
                        format!("it would fit as the {}: are the two swapped?", ordinal(it))
                    })
                })
            }
        }
    }

    fn action_advice(&self, expected: &Type, found: Found) -> Option<Words> {
        let words = Words::default();
        let module = self.module;
        let is_action = matches!(found, Found::Type(whole) if inside(whole, "IO").is_some());
        match (inside(expected, "IO"), self.site.parent()) {
            (Some(_), _) if is_action => {
                let is_unit = inside(expected, "IO").is_some_and(|it| it.is(Builtin::Unit));
                is_unit.then(|| words.note("to drop an action's result, follow it by `return ()`"))
            }
            (None, _) if is_action => {
                let note = "an action is not its result: in a `do` block, `x <- action` runs it and names the result";
                let is_pure = self.site.function().and_then(|it| it.0.signature.as_ref()).is_some_and(|it| inside(it.scheme.body.split(usize::MAX).1, "IO").is_none());
                Some(words.note(note).notes(is_pure.then(|| "a function that runs an action must have `IO` in the type of its result".into())))
            }
            (Some(_), Some(Part::Statement(Statement::Bind(pattern, _)))) => {
                let arrow = module.tokens_before(module.with_parentheses(self.span)).last().filter(|it| it.kind == Kind::LeftArrow);
                let start = module.with_parentheses(pattern.span).at_start();
                let edits = arrow.into_iter().flat_map(|it| [(start, "let ".into()), (it.span, "=".into())]);
                Some(words.note("`<-` runs an action; to name any other value, write `let x = ...`").fix("Use `let`", edits))
            }
            (Some(result), _) if result.is(Builtin::Unit) || matches!(result, Type::Variable(_)) => Some(match found {
                Found::Type(whole) if whole.is(Builtin::Unit) => self.with_applied(words, "`return` makes an action of a value", "return"),
                Found::Type(whole) if is_string(whole) => self.with_applied(words, "to write it out, use", "putStrLn"),
                Found::Type(whole) if inside(whole, "[]").and_then(|it| inside(it, "IO")).is_some() => {
                    words.note("`mapM_` runs an action for each element, where `map` only makes a list of them")
                }
                _ => self.with_applied(words, "to write it out, use", "print"),
            }),
            (Some(result), _) if found.fits(result) => Some(self.with_applied(words, "`return` makes an action of a value", "return")),
            _ => None,
        }
    }

    fn value_advice(&self, expected: &Type, found: Found) -> Option<Words> {
        let words = Words::default();
        let text = self.module.text(self.span);
        let is = |builtin| matches!(found, Found::Type(whole) if whole.is(builtin));
        let within = |name| match found {
            Found::Type(whole) => inside(whole, name),
            _ => None,
        };
        let is_text = within("[]").is_some_and(|it| it.is(Builtin::Char));
        let is_number = is(Builtin::Int) || is(Builtin::Float) || !matches!(found, Found::Type(_));
        let quoted = text
            .get(1..text.len().saturating_sub(1))
            .unwrap_or_default();
        let holds_expected =
            |inner: &Type| expected.constructor().is_some() && Found::Type(inner).fits(expected);
        let call = self.site.expression().map(Call::of).filter(Call::is_named);
        let head = call.map_or("", |it| self.module.text(it.head.span));
        let is_named =
            |whole: &Type, name: &str| whole.constructor().is_some_and(|it| **it.text() == *name);
        Some(match self.site.expression().map(|it| &it.kind) {
            _ if let ("return" | "pure", Some([only])) = (head, call.map(|it| it.arguments)) && inside(expected, "IO").is_none() => {
                let value = self.module.text(self.module.with_parentheses(only.span));
                words.note(format!("`{head}` does not end a function: it makes an action. Write just `{value:.40}`")).replace(self.span, value)
            }
            _ if head == "?" && inside(expected, "[]").is_some_and(|it| found.fits(it)) => {
                words.note("`?` makes no list: each of its alternatives is one value. A list is written `[a, b]`, and a set function collects all values")
            }
            _ if is(Builtin::Bool) && is_named(expected, "Prop") => self
                .with_applied(words, "`always` makes a property of a condition", "always")
                .notes((head == "==").then(|| "or compare the two sides with `-=-`, which shows both if they differ".into())),
            _ if expected.is(Builtin::Bool) && within("[]").is_some() && matches!(self.site.parent(), Some(Part::Statement(_))) => {
                words.note("`[x | xs]` is a list comprehension; an element is put before a list by `x : xs`")
            }
            Some(ExpressionKind::Literal(Literal::String(codes))) if codes.len() == 1 && expected.is(Builtin::Char) => {
                words.note(format!("a character has single quotes: '{quoted}'")).replace(self.span, format!("'{quoted}'"))
            }
            Some(ExpressionKind::Literal(Literal::Char(_))) if is_string(expected) => {
                words.note(format!("a string has double quotes: \"{quoted}\"")).replace(self.span, format!("\"{}\"", quoted.replace('"', "\\\"")))
            }
            Some(ExpressionKind::Literal(Literal::String(_))) if expected.is(Builtin::Int) || expected.is(Builtin::Float) => {
                match quoted.starts_with(|it: char| it.is_ascii_digit()) && quoted.parse::<f64>().is_ok() {
                    true => words.note(format!("a number has no quotes: {quoted}")).replace(self.span, quoted),
                    false => words,
                }
            }
            _ if is(Builtin::Int) && expected.is(Builtin::Float) => self.with_applied(words, "no number is converted unasked; `fromInt` does it", "fromInt"),
            _ if expected.is(Builtin::Int) && matches!(found, Found::Fraction) => {
                words.note("to calculate with fractions, make a `Float` of the `Int` with `fromInt`, and go back with `round`")
            }
            _ if expected.is(Builtin::Int) && is(Builtin::Float) => self
                .with_applied(words, "`round` or `truncate` makes an `Int` of it", "round")
                .note("or make the other number a `Float`, with `fromInt`"),
            _ if is_text && (expected.is(Builtin::Int) || expected.is(Builtin::Float)) => self.with_applied(words, "`read` gets a number from its text", "read"),
            _ if is(Builtin::Char) && expected.is(Builtin::Int) => words.note("`ord` gives the code of a character, and `digitToInt` of `Data.Char` the value of a digit"),
            _ if is_number && expected.is(Builtin::Bool) => words.note("a number is no truth value: compare it, as in `n /= 0`"),
            _ if within("Maybe").is_some_and(holds_expected) => words.note("it may be `Nothing`: take it apart with `case`, or give a default with `maybe`"),
            _ if inside(expected, "Maybe").is_some_and(|it| found.fits(it)) => self.with_applied(words, "`Just` makes a `Maybe` of a value", "Just"),
            _ if matches!(found, Found::Type(whole) if is_named(whole, "Values")) => {
                words.note("a set function gives a set; `sortValues` makes a list of it, and `selectValue` takes one value")
            }
            _ if within("[]").is_none() && inside(expected, "[]").is_some_and(|it| found.fits(it)) => words
                .note(format!("the list of just that element is `[{text:.40}]`"))
                .fix("Make a list of it", [(self.span.at_start(), "[".into()), (self.span.at_end(), "]".into())]),
            _ if is_string(expected) && (is_number || matches!(found, Found::Type(whole) if whole.constructor().is_some_and(|it| *it != Builtin::Arrow))) => {
                self.with_applied(words, "`show` makes a string of a value", "show")
            }
            _ if within("[]").is_some_and(holds_expected) => words.note("this is a whole list, where one element is needed"),
            _ => return None,
        })
    }

    fn pattern_advice(&self, expected: &Type) -> Option<Words> {
        let words = Words::default();
        let patterns = self.site.outwards().filter_map(|part| match part {
            Part::Pattern(pattern) => Some(pattern),
            _ => None,
        });
        let is_tuple = |name: &Global| name.tuple_size().is_some_and(|it| it > 1);
        for (height, pattern) in patterns.take(2).enumerate() {
            let text = self.module.text(pattern.span);
            let inner = text
                .get(1..text.len().saturating_sub(1))
                .unwrap_or_default();
            return Some(match &pattern.kind {
                PatternKind::List(only) if only.len() == 1 && only[0].children().len() == 2 && inner.contains(':') => words
                    .note(format!("`[{inner:.40}]` is a list of one list; a list's head and tail are written `({inner:.40})`"))
                    .replace(pattern.span, format!("({inner})")),
                PatternKind::Literal(Literal::String(_)) if expected.is(Builtin::Char) => words.note("a character has single quotes"),
                PatternKind::Constructor(it) if height == 0 && is_tuple(&it.constructor.name) && !expected.constructor().is_some_and(is_tuple) => {
                    words.note("parameters are separated by blanks, as in `f x y`; `(x, y)` is one parameter, a pair")
                }
                _ => continue,
            });
        }
        None
    }
}
