//! The words for a type that is not the expected one: what was found, what was expected, and why.

use sprite_formats::builtins::Builtin;
use sprite_source::{Span, Words, counted};

use super::Writer;
use super::calls::is_number;
use crate::explain::Part;
use crate::fault::{Clash, Reason};
use crate::show::Shower;
use crate::tree::{Call, Expression, ExpressionKind, WrittenKind, WrittenType};
use crate::types::{Type, occurrences};
use crate::wording::as_prefix;

/// A number has no one type.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Type(&'a Type),
    Integer,
    Fraction,
}

pub fn ordinal(position: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth"];
    let late = || format!("argument {}", position + 1);
    words
        .get(position)
        .map_or_else(late, |it| format!("{it} argument"))
}

/// The parameter at that position, and what is left after those before it. A synonym may hide them.
fn parts(whole: &WrittenType, position: usize) -> (Option<Span>, Span) {
    let is_arrow = |head: &WrittenType| matches!(&head.kind, WrittenKind::Constructor(it) if *it == Builtin::Arrow);
    match (whole.spine(), position) {
        ((head, [parameter, _]), 0) if is_arrow(head) => (Some(parameter.span), whole.span),
        ((head, [_, rest]), _) if is_arrow(head) => parts(rest, position - 1),
        _ => (None, whole.span),
    }
}

impl Writer<'_> {
    pub(super) fn mismatch(
        &self,
        expected: &Type,
        found: Found,
        reason: Reason,
        clash: Option<&Clash>,
    ) -> Words {
        // The type of a number in a pattern is still open.
        let int = Type::of(Builtin::Int);
        let (expected, found) = match (clash, expected, found) {
            (Some(Clash::Number(other)), _, Found::Type(Type::Variable(_)))
                if other == expected =>
            {
                (expected, Found::Integer)
            }
            (Some(Clash::Number(_)), Type::Variable(_), _) => (&int, found),
            _ => (expected, found),
        };
        let this = self.module.quote(self.span);
        let has = match (found, self.site.is_on_left()) {
            (Found::Type(whole), true) => {
                format!("the pattern {this} matches {}", self.show(whole))
            }
            (Found::Type(whole), false) => format!("{this} has the type {}", self.show(whole)),
            (Found::Integer, _) => format!("{this} is a number"),
            (Found::Fraction, _) => format!("{this} is a fraction"),
        };
        if let Some(words) = self.beside_function(expected, reason) {
            return words;
        }
        let reason = self.beside_number(found).unwrap_or(reason);
        let wants = self.expectation(expected, reason);
        let lacking = match (found, self.site.expression()) {
            (Found::Type(whole), Some(partial))
                if expected.as_function().is_none()
                    && matches!(clash, Some(Clash::Different(..))) =>
            {
                // Arithmetic on a function gives a function.
                let operands = Some(Call::of(partial))
                    .filter(Call::is_infix)
                    .into_iter()
                    .flat_map(|it| it.arguments);
                let mut suspects = [partial].into_iter().chain(operands.filter(|it| {
                    self.module
                        .checked
                        .typing
                        .of_node(it.node)
                        .as_function()
                        .is_some()
                }));
                match self.module.text(Call::of(partial).head.span) {
                    "." | "$" => None,
                    _ => suspects.find_map(|it| self.too_few_arguments(it, whole)),
                }
            }
            _ => None,
        };
        if let Some(words) = lacking {
            return self.with_reason(words.note(wants), reason);
        }
        let words = self.with_reason(Words::new(format!("{has}, but {wants}")), reason);
        match (self.advice(expected, found, reason), clash) {
            (Some(advice), _) => words.with(advice),
            (None, Some(clash)) => self.with_clash(words, expected, clash),
            (None, None) => words,
        }
    }

    /// In `size + 1` it is the other operand that is wrong, though it has set the type.
    fn beside_function(&self, expected: &Type, reason: Reason) -> Option<Words> {
        let Reason::Argument {
            function,
            position: 1,
        } = reason
        else {
            return None;
        };
        let call = self
            .call_of(function)
            .filter(|it| it.is_infix() && expected.as_function().is_some())?;
        let [left @ Type::Variable(_), right] = self.module.type_of(call.head).split(2).0[..]
        else {
            return None;
        };
        self.too_few_arguments(&call.arguments[0], expected)
            .filter(|_| left == right)
    }

    /// A number takes its type from the other elements or the other branch, even from later ones.
    fn beside_number(&self, found: Found) -> Option<Reason> {
        let other = |all: &[Expression]| all.iter().find(|it| !is_number(it)).map(|it| it.span);
        match &self.site.parent()?.expression()?.kind {
            _ if matches!(found, Found::Type(_)) => None,
            ExpressionKind::List(elements) => other(elements).map(Reason::Elements),
            ExpressionKind::If(parts) if parts[0].span != self.span => {
                other(&parts[1..]).map(Reason::Branches)
            }
            _ => None,
        }
    }

    /// The application around the place whose head is there.
    pub(super) fn call_of(&self, head: Span) -> Option<Call<'_>> {
        let calls = self
            .site
            .outwards()
            .filter_map(Part::expression)
            .map(Call::of);
        calls.filter(Call::is_named).find(|it| it.head.span == head)
    }

    /// The innermost function around the place.
    fn function_name(&self) -> Option<&str> {
        self.site.outwards().find_map(|part| match part {
            Part::Function(function) => Some(&*function.name.text),
            _ => None,
        })
    }

    /// The name of the function around the place that has that signature.
    pub(super) fn owner_of(&self, signature: Span) -> Option<String> {
        let top = self.site.function().map(|it| Part::Function(it.0));
        self.site.outwards().chain(top).find_map(|part| match part {
            Part::Function(it) if it.signature.as_ref()?.written.span == signature => {
                Some(as_prefix(&it.name.text))
            }
            _ => None,
        })
    }

    /// A noun phrase.
    pub(super) fn signature_at(&self, place: Span) -> String {
        self.owner_of(place).map_or("the signature".into(), |it| {
            format!("the signature of `{it}`")
        })
    }

    /// A clause that can follow "but".
    pub(super) fn expectation(&self, expected: &Type, reason: Reason) -> String {
        let (shown, quote) = (self.show(expected), |it| self.module.quote(it));
        // The reason is handed down to the elements of a list, and to the parts of a lambda.
        let is_whole = |it: &Expression| {
            matches!(
                it.kind,
                ExpressionKind::List(_)
                    | ExpressionKind::Lambda(..)
                    | ExpressionKind::Comprehension(..)
            )
        };
        let is_inside = self
            .site
            .parent()
            .and_then(Part::expression)
            .is_some_and(is_whole);
        match reason {
            Reason::Argument { function, position } if let Some(call) = self.call_of(function) => {
                match (call.is_infix(), position) {
                    _ if call
                        .arguments
                        .get(position)
                        .is_none_or(|it| it.span != self.span) =>
                    {
                        format!("{} needs {shown} here", quote(function))
                    }
                    (true, 0) => format!("{} needs {shown} on its left", quote(function)),
                    (true, _) => format!("{} needs {shown} on its right", quote(function)),
                    _ => format!(
                        "{} needs {shown} as its {}",
                        quote(function),
                        ordinal(position)
                    ),
                }
            }
            Reason::Argument { function, .. } if !function.holds(self.span) => {
                format!("{} needs {shown}", quote(function))
            }
            Reason::Field { pattern, .. } => {
                format!("this part of {} has the type {shown}", quote(pattern))
            }
            Reason::Signature(place) if is_inside => {
                format!("{} asks for {shown} here", self.signature_at(place))
            }
            Reason::Signature(place) => format!("{} says {shown}", self.signature_at(place)),
            Reason::Annotation(_) => format!("the annotation says {shown}"),
            Reason::Method(_) => match self.function_name() {
                Some(name) => format!("the class's type for `{name}` asks for {shown}"),
                None => format!("the class asks for {shown}"),
            },
            Reason::Definition(name) => {
                format!("the other rules and uses of {} have {shown}", quote(name))
            }
            Reason::Branches(first) if first != self.span => {
                format!("another branch has the type {shown}")
            }
            Reason::Elements(_) => format!("another element of the list has the type {shown}"),
            Reason::Condition => format!("the condition of an `if` must be a {shown}"),
            Reason::Guard => format!("a guard must be a {shown}"),
            Reason::Scrutinee(_) => format!("it is matched against {shown}"),
            Reason::Pattern(pattern) => format!("{} has the type {shown}", quote(pattern)),
            Reason::Generator => "`<-` in a list comprehension needs a list".into(),
            Reason::Statements(_) if expected.constructor().is_none() => {
                "a statement must be an action".into()
            }
            Reason::Statements(_) => {
                format!("a statement here must be an action of the type {shown}")
            }
            Reason::Updated => format!("the fields that are updated belong to {shown}"),
            Reason::FieldValue => format!("the field has the type {shown}"),
            _ => format!("{shown} is expected"),
        }
    }

    /// Points to the place that the expectation comes from.
    pub(super) fn with_reason(&self, words: Words, reason: Reason) -> Words {
        match reason {
            Reason::Argument { function, position } if let Some(call) = self.call_of(function) => {
                self.with_callee(words, call, position)
            }
            Reason::Signature(whole) => words.also(
                self.part_of_signature(whole).unwrap_or(whole),
                "expected because of this",
            ),
            Reason::Annotation(place)
            | Reason::Method(place)
            | Reason::Scrutinee(place)
            | Reason::Pattern(place) => words.also(place, "expected because of this"),
            Reason::Definition(name) => words.note(format!(
                "a signature for {} would show which of them is wrong",
                self.module.quote(name)
            )),
            Reason::Branches(other) if other != self.span => words
                .also(other, "expected because of this")
                .note("all branches must have one type"),
            Reason::Elements(other) => words
                .also(other, "expected because of this")
                .note("all elements of a list must have one type; those of a tuple need not"),
            _ => words,
        }
    }

    /// The parameter or the result that the place is for.
    fn part_of_signature(&self, whole: Span) -> Option<Span> {
        self.site.path.windows(2).find_map(|pair| {
            let [Part::Function(function), Part::Rule(rule)] = pair else {
                return None;
            };
            let written = &function
                .signature
                .as_ref()
                .filter(|it| it.written.span == whole)?
                .written
                .body;
            match rule.patterns.iter().position(|it| it.span.holds(self.span)) {
                Some(position) => parts(written, position).0,
                None if rule.span == self.span => None,
                None => Some(parts(written, rule.patterns.len()).1),
            }
        })
    }

    /// Points to the signature of a function of this module, or to one parameter there.
    pub(super) fn with_signature(
        &self,
        words: Words,
        function: &Expression,
        position: Option<usize>,
    ) -> Words {
        let Some(written) = self.module.signature_of(function).map(|it| &it.written) else {
            return words;
        };
        match position.and_then(|it| parts(&written.body, it).0) {
            Some(parameter) => words.also(parameter, "expected because of this"),
            None => words.also(
                written.span,
                format!("the type of {}", self.module.quote(function.span)),
            ),
        }
    }

    /// For a function of the top level.
    pub(super) fn type_note(&self, function: &Expression) -> Option<String> {
        let ExpressionKind::Global(value) = &function.kind else {
            return None;
        };
        let scheme = Some(value.scheme()).filter(|it| it.body.is_valid())?;
        let shown = Shower::of_scheme(scheme).scheme(scheme);
        Some(format!(
            "{} has the type `{shown:.400}`",
            self.module.quote(function.span)
        ))
    }

    fn with_callee(&self, words: Words, call: Call, position: usize) -> Words {
        let (module, head) = (self.module, call.head);
        let words = match module.signature_of(head) {
            Some(_) => self.with_signature(words, head, Some(position)),
            _ => words.notes(self.type_note(head)),
        };
        // Another argument may have fixed a variable of this parameter.
        let parameters = module.type_of(head).split(call.arguments.len()).0;
        let own = occurrences(parameters.get(position).copied());
        let fixes = |(index, (argument, parameter)): (usize, (&Expression, &Type))| {
            let found = module.checked.typing.of_node(argument.node);
            let is_known = found.is_valid() && occurrences([found]).is_empty();
            let shares = occurrences([parameter]).iter().any(|it| own.contains(it));
            (index != position && shares && is_known && !is_number(argument))
                .then_some((argument.span, found))
        };
        match call
            .arguments
            .iter()
            .zip(parameters)
            .enumerate()
            .find_map(fixes)
        {
            Some((other, found)) => {
                words.also(other, format!("this has the type {}", self.show(found)))
            }
            None => words,
        }
    }

    fn with_clash(&self, words: Words, expected: &Type, clash: &Clash) -> Words {
        match clash {
            Clash::Different(one, other) => match [one, other].map(|it| self.rigid_name(it)) {
                [Some(first), Some(second)] if first == second => words.note(format!(
                    "each signature has its own `{first}`, a local one too; leave the local signature out"
                )),
                [Some(_), Some(_)] => words.note(format!("the signature lets {} and {} be different types", self.show(other), self.show(one))),
                [Some(name), _] | [_, Some(name)] => words.note(format!(
                    "`{name}` in a signature stands for any type that a caller picks, so it cannot be just one"
                )),
                _ if one == expected => words,
                _ => words.note(format!("{} is not {}", self.show(other), self.show(one))),
            },
            Clash::Infinite(unknown, whole) => words.note(format!("{} would have to be {}, and so hold itself", self.show(unknown), self.show(whole))),
            Clash::Escape(rigid) => words
                .note(format!("a local signature promises that {} can be any type, but this ties it to one from outside", self.show(rigid)))
                .note("leave that signature out"),
            Clash::Number(_) => words.note("a number in a pattern is an `Int` or a `Float`; for any other type, write a guard with `==`"),
        }
    }

    pub(super) fn too_many_patterns(&self, expected: &Type, given: usize, reason: Reason) -> Words {
        let (takes, what) = (
            expected.split(usize::MAX).0.len(),
            if self.site.is_on_left() {
                "rule"
            } else {
                "lambda"
            },
        );
        let message = format!(
            "this {what} takes {}, but {}",
            counted(given, "argument"),
            self.expectation(expected, reason)
        );
        let words = self.with_reason(Words::new(message), reason);
        let words = words.note(format!(
            "that type has {}: each is followed by a `->`",
            counted(takes, "parameter")
        ));
        crate::wording::declarations::with_split_names(words, self.span, self.module)
    }
}
