//! The words for what is wrong with a name.

use sprite_source::{Words, did_you_mean};
use sprite_syntax::tree::Import;

use super::unknown::{self, noun, with_guesses, with_near};
use super::warnings::stray_method;
use super::{as_prefix, listed, some_of};
use crate::explain::{Explainer, Mistake};
use crate::fault::{NameProblem, Namespace, Repeatable};
use crate::options::Extension;
use crate::scope::alike;
use crate::warn::stray_methods;

pub fn words(problem: &NameProblem, mistake: &Mistake, module: &Explainer) -> Words {
    let span = mistake.fault.span;
    match problem {
        NameProblem::Unknown {
            namespace,
            name,
            near,
            exporters,
        } => unknown::words(*namespace, name, near, exporters, mistake, module),
        NameProblem::Ambiguous { name, candidates } => {
            let owners = candidates.iter().map(|it| it.module());
            let words = Words::new(format!(
                "`{name}` is ambiguous: {} each have one",
                listed(owners)
            ));
            let is_source = |it: &&Import| {
                !it.is_qualified && candidates.iter().any(|one| *one.module() == it.module.text)
            };
            let imports = Vec::from_iter(module.parsed.tree.imports.iter().filter(is_source));
            let hiding = imports.last().map(|it| {
                format!(
                    ", or leave it out: `import {} hiding ({})`",
                    it.module.text,
                    as_prefix(&name.text)
                )
            });
            let words = imports.iter().fold(words, |words, it| {
                words.also(it.span, "one comes from here")
            });
            let spellings = Vec::from_iter(candidates.iter().filter_map(|it| module.qualified(it)));
            let example = spellings
                .last()
                .map_or(String::new(), |it| format!(", as in `{it}`"));
            let words = words.note(format!(
                "say which is meant{example}{}",
                hiding.unwrap_or_default()
            ));
            spellings
                .iter()
                .fold(words, |words, it| words.replace(span, it))
        }
        NameProblem::WrongNamespace { namespace, name } => match namespace {
            Namespace::Type => Words::new(format!("`{name}` is a class, and not a type"))
                .note(format!("for any type of that class, write a variable, and start the signature with `{name} a =>`")),
            Namespace::Class => Words::new(format!("`{name}` is a type, and not a class"))
                .note("only classes stand before `=>`; write the type itself where it is meant"),
            other => Words::new(format!("`{name}` is not a {}", noun(*other))),
        },
        NameProblem::Twice { name, .. } if let Some((_, instance)) = stray_methods(module.checked, &module.parsed.tree).find(|it| it.0.span == span) => {
            stray_method(name, instance)
        }
        NameProblem::Twice { what, name, first } => {
            let message = match what {
                Repeatable::Definition => format!("`{name}` is defined twice"),
                Repeatable::Signature => format!("`{name}` has two signatures"),
                Repeatable::Fixity => format!("`{name}` has two fixities"),
                Repeatable::Variable => format!("the variable `{name}` is bound twice"),
                Repeatable::Field => format!("the field `{name}` is named twice"),
                Repeatable::Export => format!("two different things are exported as `{name}`"),
            };
            let advice = match what {
                _ if module.site(span).function().is_none() => None,
                Repeatable::Definition => Some(
                    "a name has one meaning in a block, and a variable never changes: give this another name",
                ),
                Repeatable::Variable => Some(
                    "only the left side of a rule may repeat a variable; here, compare two with `==`",
                ),
                _ => None,
            };
            Words::new(message)
                .also(*first, "the first is here")
                .notes(advice.map(Into::into))
        }
        NameProblem::Undefined { what, name, near } => {
            let what = if *what == Repeatable::Fixity {
                "fixity"
            } else {
                "signature"
            };
            let words = Words::new(format!(
                "`{name}` has a {what}, but no definition beside that"
            ));
            let own = &module.checked.world.own.values;
            match near.first().and_then(|it| own.get(&**it)) {
                Some(other) => words
                    .also(other.span, format!("this defines `{}`", other.name.text()))
                    .note("spell the two alike")
                    .replace(span, as_prefix(other.name.text())),
                None if own.contains_key("!") => words.note("a rule with a `!` before a pattern defines the operator `!`; to evaluate an argument first, use `$!`"),
                None if near.is_empty() => words.note(format!("its rules start with its name: `{} ... = ...`", as_prefix(name))),
                None => with_near(words, span, near),
            }
        }
        NameProblem::NotExported {
            module: imported,
            name,
            near,
        } => {
            let words = Words::new(format!("`{imported}` does not export `{name}`"));
            let known = module.checked.world.module(imported);
            match known
                .is_some_and(|it| it.values.contains_key(name) || it.types.contains_key(name))
            {
                true => words.note("it defines that, but its list of exports leaves it out"),
                false if near.is_empty() => with_guesses(
                    words,
                    name,
                    span,
                    name.starts_with(char::is_uppercase),
                    &[],
                    module,
                )
                .without_fixes(),
                false => with_near(words, span, near),
            }
        }
        NameProblem::NotImported(module) => Words::new(format!(
            "the module `{module}` is exported, but not imported"
        ))
        .note("one that is imported with `as` goes by that name"),
        NameProblem::NoMember {
            parent,
            name,
            is_class,
        } => {
            let words = Words::new(match is_class {
                true => format!("`{name}` is not a method of the class `{parent}`"),
                false => format!("`{name}` is not a constructor or a field of `{parent}`"),
            });
            let found = module.checked.scope.types.meanings(&None, parent).first();
            let entity = found.and_then(|it| module.checked.world.entity(it));
            let members = Vec::from_iter(
                entity
                    .iter()
                    .flat_map(|it| it.member_names())
                    .map(|it| &**it),
            );
            match alike(name, members.iter().copied()) {
                _ if members.is_empty() || members.contains(&&**name) => words,
                near if near.is_empty() => words.note(format!("it has {}", some_of(&members))),
                near => with_near(words, span, &near),
            }
        }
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
                .replace(span, format!("{parent} ({name})"))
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
                .note(near.unwrap_or_else(|| format!("Curry has only {}", listed(known))))
        }
        NameProblem::UnknownOption(option) => Words::new(format!(
            "`{option}` is not an option that a module can give the front end"
        )),
    }
}
