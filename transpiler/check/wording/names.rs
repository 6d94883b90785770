//! The words for what is wrong with a name.

use sprite_source::did_you_mean;

use super::{Quoter, Words, listed};
use crate::fault::{NameProblem, Namespace, Repeatable};
use crate::options::Extension;
use crate::scope::alike;

fn noun(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Value => "name",
        Namespace::Constructor => "constructor",
        Namespace::Field => "field",
        Namespace::Type => "type",
        Namespace::Class => "class",
        Namespace::TypeOrClass => "type or class",
        Namespace::TypeVariable => "type variable",
    }
}

pub fn words(problem: &NameProblem, source: Quoter) -> Words {
    match problem {
        NameProblem::Unknown {
            namespace,
            name,
            near,
            exporters,
        } => {
            let words = Words::new(format!("unknown {} `{name}`", noun(*namespace)));
            match exporters
                .first()
                .filter(|_| name.qualifier.is_none() && !near.iter().any(|it| it.contains('.')))
            {
                Some(module) => words.note(format!(
                    "`{module}` exports it, but its import leaves it out"
                )),
                None if *namespace == Namespace::TypeVariable && near.is_empty() => {
                    words.note("only the parameters of the declaration are in scope here")
                }
                None => words.notes(did_you_mean(near)),
            }
        }
        NameProblem::Ambiguous { name, candidates } => Words::new(format!("`{name}` is ambiguous"))
            .note(
                format!("{} are all in scope by that name", listed(candidates)).replace(
                    "are all",
                    if candidates.len() == 2 {
                        "are both"
                    } else {
                        "are all"
                    },
                ),
            )
            .note("qualify it, or hide all but one in the imports"),
        NameProblem::WrongNamespace { namespace, name } => Words::new(match namespace {
            Namespace::Type => format!("`{name}` is a class, and not a type"),
            Namespace::Class => format!("`{name}` is a type, and not a class"),
            other => format!("`{name}` is not a {}", noun(*other)),
        }),
        NameProblem::Twice { what, name, first } => {
            let message = match what {
                Repeatable::Definition => format!("`{name}` is defined twice"),
                Repeatable::Signature => format!("`{name}` has two signatures"),
                Repeatable::Fixity => format!("`{name}` has two fixities"),
                Repeatable::Variable => format!("the variable `{name}` is bound twice"),
                Repeatable::Field => format!("the field `{name}` is named twice"),
                Repeatable::Export => format!("two different things are exported as `{name}`"),
            };
            Words::new(message).note(format!("the first is in line {}", source.line(*first)))
        }
        NameProblem::Undefined { what, name, near } => {
            let what = if *what == Repeatable::Fixity {
                "fixity"
            } else {
                "signature"
            };
            Words::new(format!(
                "`{name}` has a {what}, but no definition beside that"
            ))
            .notes(did_you_mean(near))
        }
        NameProblem::NotExported { module, name, near } => {
            Words::new(format!("`{module}` does not export `{name}`")).notes(did_you_mean(near))
        }
        NameProblem::NotImported(module) => Words::new(format!(
            "the module `{module}` is exported, but not imported"
        ))
        .note("one that is imported with `as` goes by that name"),
        NameProblem::NoMember {
            parent,
            name,
            is_class: true,
        } => Words::new(format!("`{name}` is not a method of the class `{parent}`")),
        NameProblem::NoMember { parent, name, .. } => Words::new(format!(
            "`{name}` is not a constructor or a field of `{parent}`"
        )),
        NameProblem::HiddenMethod { class, name } => {
            Words::new(format!("the method `{name}` of `{class}` is not in scope")).note(format!(
                "import it with `{class} (..)`, if its module exports it"
            ))
        }
        NameProblem::SynonymWithMembers(name) => Words::new(format!(
            "`{name}` is a type synonym, and has no constructors or methods"
        )),
        NameProblem::LoneMember { name, parent } => {
            Words::new(format!("`{name}` must be listed with its type"))
                .note(format!("write `{parent} ({name})`"))
        }
        NameProblem::NoTypeVariable(name) => Words::new(format!(
            "`{name}` is a type or a class, and so cannot be a type variable"
        )),
        NameProblem::NotInPrelude(name) => Words::new(format!(
            "this needs `{name}`, which the Prelude does not define"
        )),
        NameProblem::UnknownExtension(name) => {
            let known = Extension::ALL.iter().map(|it| it.name());
            let near = did_you_mean(&alike(name, known.clone()));
            Words::new(format!("unknown language extension `{name}`"))
                .note(near.unwrap_or_else(|| format!("there are {}", listed(known))))
        }
        NameProblem::UnknownOption(option) => Words::new(format!(
            "`{option}` is not an option that a module can give the front end"
        )),
    }
}
