//! The words for what is wrong with the form of a declaration, a pattern or an expression.

use sprite_source::{Span, Words, counted};
use sprite_syntax::Kind;
use sprite_syntax::tree::{Associativity, Fixity, Name};

use super::{listed, with_extension};
use crate::explain::Explainer;
use crate::fault::DeclarationProblem;
use crate::resolve::MAX_DEPTH;

fn operator((name, fixity): &(Option<Name>, Fixity)) -> String {
    let keyword = match fixity.associativity {
        Associativity::Left => "infixl",
        Associativity::Right => "infixr",
        Associativity::Neither => "infix",
    };
    let name = name
        .as_ref()
        .map_or("a minus sign".into(), |it| format!("`{it}`"));
    format!("{name} ({keyword} {})", fixity.precedence)
}

fn cycle(names: &[sprite_syntax::tree::Text], one: &str, several: &str) -> String {
    match names {
        [only] => format!("the {one} `{only}` refers to itself"),
        _ => format!("the {several} {} refer to each other", listed(names)),
    }
}

/// Adds a note if the left side has a name such as `_x`, which counts as two patterns.
pub fn with_split_names(words: Words, left: Span, module: &Explainer) -> Words {
    let is_split = |pair: &&[sprite_syntax::Token]| {
        (pair[0].kind, pair[1].kind) == (Kind::Underscore, Kind::Identifier(0))
            && pair[0].span.end == pair[1].span.start
    };
    match module.tokens_in(left).windows(2).find(is_split) {
        Some(pair) => {
            let both = pair[0].span.to(pair[1].span);
            words
                .note(format!(
                    "a name cannot start with `_`, so {} is two patterns: write `_` alone",
                    module.quote(both)
                ))
                .replace(both, "_")
        }
        None => words,
    }
}

pub fn words(problem: &DeclarationProblem, span: Span, module: &Explainer) -> Words {
    use DeclarationProblem::*;
    match problem {
        NeedsExtension { what, extension } => {
            let words = Words::new(format!("{what} needs the extension `{}`", extension.name()));
            with_extension(words, *extension, module)
        }
        PatternBinding => Words::new("a pattern can be bound only in a `let` or a `where`")
            .note("here an equation defines a function, and starts with its name"),
        BarePatterns(patterns) => {
            let first = module.text(patterns[0]);
            let edits = patterns
                .iter()
                .flat_map(|it| [(it.at_start(), "(".into()), (it.at_end(), ")".into())]);
            Words::new(format!(
                "the pattern {} needs parentheses",
                module.quote(patterns[0])
            ))
            .note(format!(
                "an argument of several parts is written `({first:.60})`"
            ))
            .fix("Add parentheses", edits)
        }
        OperandsNeedParentheses(name) => Words::new(format!(
            "in a rule of `{name}`, an operand with an operator of its own needs parentheses"
        )),
        NoPattern => Words::new("a pattern in parentheses cannot be applied"),
        Arities {
            name,
            first,
            expected,
            found,
        } => {
            let words = Words::new(format!(
                "the rules of `{name}` take different numbers of arguments"
            ))
            .label(format!("this takes {found}"))
            .also(*first, format!("this takes {expected}"))
            .note("each rule needs a pattern for every argument, if only `_`");
            with_split_names(words, if found > expected { span } else { *first }, module)
        }
        ExternalWithoutSignature(name) => {
            Words::new(format!("the external function `{name}` needs a signature"))
        }
        ConstructorArity {
            name,
            expected,
            found,
        } => {
            let words = Words::new(format!(
                "the constructor `{name}` has {}, but this pattern gives it {found}",
                counted(*expected, "field")
            ));
            let declared = module.checked.world.own.values.get(name).map(|it| it.span);
            let example = format!("({name}{})", " _".repeat(*expected.min(&20)));
            words
                .also(declared.unwrap_or_default(), "it is declared here")
                .note(format!(
                    "give each field a pattern, if only `_`: `{example}`"
                ))
        }
        MisplacedCall { name, place } => Words::new(format!(
            "`{name}` is a function, and a functional pattern cannot stand in {place}"
        ))
        .note("only the left side of a rule can have one"),
        LocalCall(name) => Words::new(format!("`{name}` cannot be called in a functional pattern"))
            .note("only a top-level function can"),
        CyclicCall { name, user } if name == user => Words::new(format!(
            "`{name}` is used in a functional pattern of its own"
        )),
        CyclicCall { name, user } => Words::new(format!(
            "`{name}` is used in a functional pattern of `{user}`, but depends on `{user}`"
        )),
        LazyInCall => Words::new("a lazy pattern cannot stand in a functional pattern"),
        NoSuchField { constructor, label } => Words::new(format!(
            "the constructor `{constructor}` has no field `{label}`"
        )),
        NoCommonConstructor(labels) if labels.is_empty() => {
            Words::new("an update needs at least one field")
        }
        NoCommonConstructor(labels) => Words::new(format!(
            "no constructor has all of the fields {}",
            listed(labels)
        )),
        Operators([first, second]) => {
            let words = Words::new(format!(
                "{} cannot follow {} without parentheses",
                operator(second),
                operator(first)
            ));
            match second {
                (None, _) => words.note("a negative operand is written `(-1)`"),
                (_, fixity) if fixity.precedence == 4 => {
                    words.note("to chain comparisons, write `a < b && b < c`")
                }
                _ => words,
            }
        }
        Section([outer, inner]) => Words::new(format!(
            "the operand of this section of {} needs parentheses",
            operator(outer)
        ))
        .note(format!(
            "it has {}, which does not bind more tightly",
            operator(inner)
        )),
        TooLong => Words::new(format!("this is more than {MAX_DEPTH} levels deep")).note(
            "each element of a list or a string, each statement and each operator is a level",
        ),
        SeveralDefaults(first) => Words::new("a module can have only one `default` declaration")
            .also(*first, "the first is here"),
        CyclicSynonyms(names) => Words::new(cycle(names, "type synonym", "type synonyms"))
            .note("a recursive type needs `data` or `newtype`"),
        CyclicClasses(names) => {
            Words::new(cycle(names, "class", "classes") + " through superclasses")
        }
        Kinds { expected, found } => {
            let (wanted, has) = (expected.parameters().len(), found.parameters().len());
            let this = module.quote(span);
            let message = match has.cmp(&wanted) {
                std::cmp::Ordering::Greater if wanted == 0 => {
                    format!("the type {this} lacks {}", counted(has, "argument"))
                }
                std::cmp::Ordering::Less => format!(
                    "the type {this} takes {}, but here it needs to take {wanted}",
                    counted(has, "argument")
                ),
                _ => format!("the type {this} has the wrong kind"),
            };
            let advice = match has.cmp(&wanted) {
                std::cmp::Ordering::Greater if wanted == 0 => {
                    let example = format!("({}{})", module.text(span), " a".repeat(has));
                    format!("give it what it holds, as in `{example:.60}`")
                }
                std::cmp::Ordering::Less if has == 0 => {
                    "if several types follow one another, a `->` may be missing".into()
                }
                _ => format!("its kind is `{found}`, where `{expected}` is expected"),
            };
            Words::new(message).note(advice)
        }
        InfiniteKind => Words::new("the kind of this type would be infinite"),
        PartialSynonym {
            name,
            expected,
            found,
        } => Words::new(format!(
            "the type synonym `{name}` needs {}, but has {found}",
            counted(*expected, "argument")
        ))
        .note("a synonym cannot be applied partially"),
        ClassArity {
            name,
            expected,
            found,
        } => Words::new(format!(
            "the class `{name}` takes {}, but has {found}",
            counted(*expected, "type")
        )),
        Undetermined {
            variable,
            is_of_class: true,
        } => Words::new(format!(
            "the type of this method does not determine the class's variable `{variable}`"
        ))
        .note("so no use of it could tell which instance is meant"),
        Undetermined { variable, .. } => Words::new(format!(
            "`{variable}` is in the context, but the type does not determine it"
        ))
        .note("so no use could tell which instance is meant"),
        ConstrainsClassVariable => {
            Words::new("a method cannot constrain only the variables of its class")
                .note("make that a superclass")
        }
        ComplexSuperclass => {
            Words::new("a superclass can be applied only to the variables of the class")
        }
        WildcardInInstance => {
            Words::new("`_` cannot stand in an instance").note("name the variable")
        }
        DataInstance => Words::new("an instance of `Data` can be neither written nor asked for")
            .note("every type that holds no function has one already"),
        NotDerivable(class) => Words::new(format!("`{class}` cannot be derived"))
            .note("only `Eq`, `Ord`, `Enum`, `Bounded`, `Show` and `Read` can"),
        WrongShape { class, needed } => {
            Words::new(format!("`{class}` can be derived only for {needed}"))
        }
        DamagedInterface => {
            Words::new("this interface is damaged").note("compile its module again")
        }
        PolymorphicVariable(name) => Words::new(format!(
            "the variable `{name}` cannot have a polymorphic type"
        ))
        .note("a local variable has one type, and the type variables of a signature are always new")
        .note("leave the signature out, or give it no type variable"),
    }
}
