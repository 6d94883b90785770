//! The words for what is wrong with a type.

use sprite_formats::builtins::Builtin;
use sprite_source::{Span, counted};
use sprite_syntax::tree::Text;

use super::{Quoter, Words, how_to_enable, listed};
use crate::fault::{Clash, Demand, Reason, TypeProblem};
use crate::options::Extension;
use crate::show::Shower;
use crate::types::{Constraint, MAX_TYPE_SIZE, Type, is_operator};

const LONGEST_TYPE: usize = 400;

struct Writer<'a> {
    shower: Shower<'a>,
    /// Of the variables that are a signature's.
    names: &'a [(u32, Text)],
    source: Quoter<'a>,
    span: Span,
}

pub fn words(problem: &TypeProblem, names: &[(u32, Text)], span: Span, source: Quoter) -> Words {
    Writer {
        shower: Shower::new(&problem.types(), names),
        names,
        source,
        span,
    }
    .words(problem)
}

fn quoted(text: String) -> String {
    match text.char_indices().nth(LONGEST_TYPE) {
        Some((cut, _)) => format!("`{} ...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

fn ordinal(position: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth"];
    words
        .get(position)
        .map_or(format!("argument {}", position + 1), |it| {
            format!("the {it} argument")
        })
}

impl Writer<'_> {
    fn show(&self, whole: &Type) -> String {
        quoted(self.shower.show(whole))
    }

    fn constraint(&self, constraint: &Constraint) -> String {
        quoted(self.shower.constraint(constraint))
    }

    fn words(&self, problem: &TypeProblem) -> Words {
        match problem {
            TypeProblem::Mismatch {
                expected,
                found,
                reason,
                clash,
            } => self
                .mismatch(expected, found, clash)
                .notes(self.reason(*reason)),
            TypeProblem::TooManyArguments {
                function,
                takes: 0,
                given,
            } => Words::new(format!(
                "this applies a value of type {} to {}, but that is no function",
                self.show(function),
                counted(*given, "argument")
            )),
            TypeProblem::TooManyArguments {
                function,
                takes,
                given,
            } => Words::new(format!(
                "this gives {} to a function that takes {takes}",
                counted(*given, "argument")
            ))
            .note(format!("its type is {}", self.show(function))),
            TypeProblem::TooManyPatterns {
                expected,
                given,
                reason,
            } => Words::new(format!(
                "this takes {}, but its type is expected to be {}",
                counted(*given, "argument"),
                self.show(expected)
            ))
            .notes(self.reason(*reason)),
            TypeProblem::NoInstance {
                constraint,
                demand,
                is_derivable,
            } => self.no_instance(constraint, *demand, *is_derivable),
            TypeProblem::NotGiven {
                constraint,
                demand,
                signature,
            } => {
                let (constraint, line) =
                    (self.constraint(constraint), self.source.line(*signature));
                Words::new(format!(
                    "{} needs {constraint}, which the context does not give",
                    self.demand(*demand)
                ))
                .note(format!("add {constraint} to the context in line {line}"))
            }
            TypeProblem::Overlap {
                constraint,
                instances,
                is_certain,
            } => {
                let each = instances
                    .iter()
                    .map(|(head, module)| format!("{} in `{module}`", quoted(shown_alone(head))));
                let verb = if *is_certain { "fit" } else { "may fit" };
                Words::new(format!(
                    "several instances {verb} {}",
                    self.constraint(constraint)
                ))
                .notes(each)
                .notes(
                    (!is_certain).then(|| {
                        "which of them does depends on what its variables stand for".into()
                    }),
                )
            }
            TypeProblem::Ambiguous {
                constraints,
                demand,
            } => {
                let all = listed(constraints.iter().map(|it| self.shower.constraint(it)));
                Words::new(format!("the type of {} is ambiguous", self.demand(*demand)))
                    .note(format!("it needs {all}, and nothing says for which type"))
                    .note("add a signature or an annotation")
            }
            TypeProblem::FlexibleContext(constraint) => Words::new(format!(
                "the inferred context would have {}, which needs the extension `FlexibleContexts`",
                self.constraint(constraint)
            ))
            .note(how_to_enable(Extension::FlexibleContexts)),
            TypeProblem::DependencyClash([first, second]) => Words::new(format!(
                "{} and {} cannot both hold",
                self.constraint(first),
                self.constraint(second)
            ))
            .note("a functional dependency of the class forbids that"),
            TypeProblem::DuplicateInstance {
                head,
                other: (module, span),
                is_imported,
            } => {
                let place = if *is_imported {
                    format!("`{module}`")
                } else {
                    format!("line {}", self.source.line(*span))
                };
                Words::new(format!("there are two instances {}", self.constraint(head)))
                    .note(format!("the other is in {place}"))
            }
            TypeProblem::ConflictingInstance {
                heads: [own, other],
            } => Words::new(format!(
                "the instances {} and {} break a functional dependency",
                self.constraint(own),
                quoted(shown_alone(other))
            )),
            TypeProblem::UncoveredVariable { head, variable } => Words::new(format!(
                "the instance {} breaks a functional dependency",
                self.constraint(head)
            ))
            .note(format!(
                "{} is in a type that is to be determined, and not in those that determine it",
                self.show(variable)
            )),
            TypeProblem::EndlessInstance {
                constraint,
                head,
                variable,
            } => {
                let (constraint, head) = (self.constraint(constraint), self.constraint(head));
                Words::new(match variable {
                    Some(variable) => format!(
                        "{} occurs more often in {constraint} than in the instance's head {head}",
                        self.show(variable)
                    ),
                    None => format!("{constraint} is not smaller than the instance's head {head}"),
                })
                .note("so the search for an instance might never end")
            }
            TypeProblem::FieldTypes {
                label,
                types: [first, second],
            } => Words::new(format!(
                "the field `{label}` has the type {} here, and {} in another constructor",
                self.show(second),
                self.show(first)
            )),
            TypeProblem::TooLarge => Words::new("the type of this is too large").note(format!(
                "written out, a type may have {MAX_TYPE_SIZE} parts"
            )),
        }
    }

    fn is_rigid(&self, part: &Type) -> bool {
        matches!(part, Type::Variable(index) if self.names.iter().any(|it| it.0 == *index))
    }

    fn mismatch(&self, expected: &Type, found: &Type, clash: &Clash) -> Words {
        let words = Words::new(format!(
            "this has the type {}, but {} is expected",
            self.show(found),
            self.show(expected)
        ));
        match clash {
            Clash::Different(one, other) => match [one, other].into_iter().find(|it| self.is_rigid(it)) {
                Some(rigid) => words.note(format!("a signature promises that {} can be any type", self.show(rigid))),
                None if one == expected => words,
                None => words.note(format!("{} is not {}", self.show(other), self.show(one))),
            },
            Clash::Infinite(unknown, whole) => words.note(format!("{} would have to be {}, which holds it", self.show(unknown), self.show(whole))),
            Clash::Escape(rigid) => words.note(format!("a signature promises that {} can be any type, but this ties it to one from outside", self.show(rigid))),
            Clash::Number(other) => Words::new(format!("a number in a pattern is an `Int` or a `Float`, but here it would be of type {}", self.show(other))),
        }
    }

    fn no_instance(&self, constraint: &Constraint, demand: Demand, is_derivable: bool) -> Words {
        let (shown, first) = (self.constraint(constraint), constraint.arguments.first());
        let words = match (demand, first) {
            (Demand::Literal(reason), Some(first)) => Words::new(format!(
                "this is a number, but {} is expected",
                self.show(first)
            ))
            .note(format!("there is no instance {shown}"))
            .notes(self.reason(reason)),
            _ => Words::new(format!(
                "there is no instance {shown}, which {} needs",
                self.demand(demand)
            )),
        };
        match first.and_then(Type::constructor) {
            Some(name) if is_derivable => words.note(format!(
                "add `{}` to the `deriving` clause of `{}`",
                constraint.class.text(),
                name.text()
            )),
            Some(name) if *name == Builtin::Arrow && constraint.class != Builtin::Data => {
                words.note("a function may lack an argument")
            }
            Some(_) if constraint.class == Builtin::Data => {
                words.note("only a type that holds no function has one")
            }
            _ => words,
        }
    }

    /// A noun phrase.
    fn demand(&self, demand: Demand) -> String {
        match demand {
            Demand::Use => return self.source.quote(self.span),
            Demand::Literal(_) => "this number",
            Demand::Annotation => "this annotation",
            Demand::FreeVariable => "this free variable",
            Demand::RepeatedVariable => "this repeated variable",
            Demand::FunctionalPattern => "this functional pattern",
            Demand::Do => "this `do` block",
            Demand::FailingPattern => "a pattern that can fail in a `do` block",
            Demand::Superclass => "this instance, for a superclass,",
            Demand::Deriving => "the derived instance",
            Demand::Default => "a default type",
        }
        .into()
    }

    fn reason(&self, reason: Reason) -> Option<String> {
        let (quote, line) = (|it| self.source.quote(it), |it| self.source.line(it));
        Some(match reason {
            Reason::None => return None,
            Reason::Argument { function, position } => match self.source.text(function) {
                _ if function.start < self.span.start && self.span.end <= function.end => {
                    return None;
                }
                text if is_operator(
                    text.rsplit_once('.')
                        .filter(|it| !it.1.is_empty())
                        .map_or(text, |it| it.1),
                ) && !text.starts_with('(')
                    && position < 2 =>
                {
                    format!("it is an operand of {}", quote(function))
                }
                _ => format!("it is {} of {}", ordinal(position), quote(function)),
            },
            Reason::Field { pattern, .. } => {
                format!("it is a part of the pattern {}", quote(pattern))
            }
            Reason::Signature(span) => format!(
                "the signature in line {} says so: {}",
                line(span),
                quote(span)
            ),
            Reason::Annotation(span) => format!("the annotation {} says so", quote(span)),
            Reason::Method(span) => format!(
                "the class gives the method its type, for the instance {}",
                quote(span)
            ),
            Reason::Definition(name) => {
                format!("the other rules of {}, or its uses, say so", quote(name))
            }
            Reason::Branches(first) if first == self.span => return None,
            Reason::Branches(first) => format!(
                "all branches have the type of the first, {} in line {}",
                quote(first),
                line(first)
            ),
            Reason::Elements(first) => {
                format!("all elements have the type of the first, {}", quote(first))
            }
            Reason::Condition => "it is the condition of an `if`".into(),
            Reason::Guard => "it is a guard".into(),
            Reason::Scrutinee(span) => format!("it is matched against what {} gives", quote(span)),
            Reason::Pattern(span) => format!("it is bound to {}", quote(span)),
            Reason::Generator => "a list comprehension draws from lists".into(),
            Reason::Statements(_) => {
                "all statements of a `do` block are actions of one monad".into()
            }
            Reason::Updated => "the fields that are updated belong to that type".into(),
            Reason::FieldValue => "the field is declared so".into(),
        })
    }
}

/// The head of another instance, whose variables are its own.
fn shown_alone(head: &Constraint) -> String {
    Shower::new(&Vec::from_iter(&head.arguments), &[]).constraint(head)
}
