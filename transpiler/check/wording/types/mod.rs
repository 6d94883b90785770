//! The words for what is wrong with a type.

mod calls;
mod conversions;
mod instances;
mod mismatches;

pub use calls::stray_line;
use mismatches::Found;
use sprite_source::{Span, Words};
use sprite_syntax::tree::Text;

use super::with_extension;
use crate::explain::{Explainer, Mistake, Site};
use crate::fault::{Problem, TypeProblem};
use crate::options::Extension;
use crate::show::Shower;
use crate::tree::Call;
use crate::types::{Constraint, MAX_TYPE_SIZE, Type};

const LONGEST_TYPE: usize = 400;

/// The other files of this folder have more of its methods.
struct Writer<'a> {
    shower: Shower<'a>,
    /// Of the variables that are a signature's.
    names: Vec<(u32, Text)>,
    module: &'a Explainer<'a>,
    mistake: &'a Mistake<'a>,
    span: Span,
    site: Site<'a>,
}

pub fn words<'a>(
    problem: &TypeProblem,
    names: &[(u32, Text)],
    mistake: &'a Mistake<'a>,
    module: &'a Explainer<'a>,
) -> Words {
    let (mut types, mut names) = (problem.types(), names.to_vec());
    // A context that is offered has the constraints of the repeats too.
    for repeat in &mistake.repeats {
        if let Problem::Type(other, more) = &repeat.problem
            && let TypeProblem::NotGiven { .. } = **other
        {
            types.extend(other.types());
            names.extend_from_slice(more);
        }
    }
    let span = mistake.fault.span;
    // What is applied to a type is most often a monad.
    let applied = types.iter().filter_map(|it| match it.spine() {
        (Type::Variable(index), arguments) if !arguments.is_empty() => {
            Some((*index, Text::from("m")))
        }
        _ => None,
    });
    let shown = Vec::from_iter(
        applied
            .take(usize::from(names.iter().all(|it| &*it.1 != "m")))
            .chain(names.iter().cloned()),
    );
    let (shower, site) = (Shower::new(&types, &shown), module.site(span));
    Writer {
        shower,
        names,
        module,
        mistake,
        span,
        site,
    }
    .words(problem)
}

fn quoted(text: String) -> String {
    match text.char_indices().nth(LONGEST_TYPE) {
        Some((cut, _)) => format!("`{} ...`", &text[..cut]),
        None => format!("`{text}`"),
    }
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
            } => self.mismatch(expected, Found::Type(found), *reason, Some(clash)),
            TypeProblem::TooManyArguments {
                function,
                takes,
                given,
            } => {
                let call = self
                    .site
                    .expression()
                    .map(Call::of)
                    .filter(|it| it.arguments.len() == *given);
                self.too_many_arguments(call, Some(function), *takes, *given)
            }
            TypeProblem::TooManyPatterns {
                expected,
                given,
                reason,
            } => self.too_many_patterns(expected, *given, *reason),
            TypeProblem::NoInstance {
                constraint, demand, ..
            } => self.no_instance(constraint, *demand),
            TypeProblem::NotGiven {
                constraint,
                demand,
                signature,
            } => self.not_given(constraint, *demand, *signature),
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
            } => self.ambiguous(constraints, *demand),
            TypeProblem::FlexibleContext(constraint) => {
                let words = Words::new(format!(
                    "the inferred context would have {}, which needs the extension `FlexibleContexts`",
                    self.constraint(constraint)
                ));
                with_extension(words, Extension::FlexibleContexts, self.module)
            }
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
                let words =
                    Words::new(format!("there are two instances {}", self.constraint(head)));
                match is_imported {
                    true => words.note(format!("the other is in `{module}`")),
                    false => words.also(*span, "the other is here"),
                }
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

    /// If it is a variable of a signature.
    fn rigid_name(&self, part: &Type) -> Option<&Text> {
        let found = self.names.iter().find(|it| *part == Type::Variable(it.0));
        found.map(|it| &it.1)
    }
}

/// The head of another instance, whose variables are its own.
fn shown_alone(head: &Constraint) -> String {
    Shower::new(&Vec::from_iter(&head.arguments), &[]).constraint(head)
}
