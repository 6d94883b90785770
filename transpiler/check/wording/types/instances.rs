//! The words for a class constraint that does not hold.

use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_source::{Span, Words};

use super::Writer;
use super::calls::is_number;
use super::conversions::{inside, is_string};
use super::mismatches::Found;
use crate::declare::is_derivable;
use crate::explain::Part;
use crate::fault::{Demand, Problem, TypeProblem};
use crate::tree::{Call, Expression};
use crate::types::{Constraint, Global, Type, occurrences};
use crate::wording::listed;

impl Writer<'_> {
    /// A noun phrase.
    fn demand(&self, demand: Demand) -> String {
        match demand {
            Demand::Use => return self.module.quote(self.span),
            Demand::Literal(_) => return format!("the number {}", self.module.quote(self.span)),
            Demand::FreeVariable => {
                return format!("the free variable {}", self.module.quote(self.span));
            }
            Demand::Annotation => "this annotation",
            Demand::RepeatedVariable => "this repeated variable",
            Demand::FunctionalPattern => "this functional pattern",
            Demand::Do => "this `do` block",
            Demand::FailingPattern => "a pattern that can fail in a `do` block",
            Demand::Superclass => {
                return format!("{}, for its superclass,", self.module.quote(self.span));
            }
            Demand::Deriving => return format!("deriving {}", self.module.quote(self.span)),
            Demand::Default => "a default type",
        }
        .into()
    }

    /// Those of the mistake's faults that one edit mends.
    fn lacking(&self) -> Vec<&Constraint> {
        let faults = [&self.mistake.fault]
            .into_iter()
            .chain(&self.mistake.repeats);
        let constraints = faults.filter_map(|it| match &it.problem {
            Problem::Type(problem, _) => match &**problem {
                TypeProblem::NoInstance { constraint, .. }
                | TypeProblem::NotGiven { constraint, .. } => Some(constraint),
                _ => None,
            },
            _ => None,
        });
        constraints.collect()
    }

    pub(super) fn no_instance(&self, constraint: &Constraint, demand: Demand) -> Words {
        let class = &constraint.class;
        let plain = || {
            Words::new(format!(
                "{} needs an instance {}, but there is none",
                self.demand(demand),
                self.constraint(constraint)
            ))
        };
        let [only] = &constraint.arguments[..] else {
            return plain();
        };
        if only.as_function().is_some()
            && let Some(words) = self.of_function(only, class, demand)
        {
            return words;
        }
        match (demand, only.constructor()) {
            (Demand::Literal(reason), _) => {
                let found = if *class == Builtin::Num { Found::Integer } else { Found::Fraction };
                self.mismatch(only, found, reason, None)
            }
            (_, Some(_)) if *class == Builtin::Data => plain().note("only a type that holds no function and no action has one, so that its values can be guessed and compared"),
            (Demand::Do, _) => plain().note("a `do` block is for actions; to name values, write `let ... in ...` or `where`"),
            (_, Some(_)) if inside(only, "IO").is_some() => plain().note("an action is not its result: in a `do` block, `x <- action` runs it and names the result"),
            (_, Some(name)) if **name.module() == *PRELUDE && let Some(words) = self.of_numbers(only, class) => words,
            (_, Some(name)) => self.with_declaration(plain(), name, constraint),
            _ => plain(),
        }
    }

    /// A function has no instance of most classes, so one that needs it has not been given all it takes.
    fn of_function(&self, whole: &Type, class: &Global, demand: Demand) -> Option<Words> {
        if let Some(call) = self
            .site
            .call()
            .filter(|it| is_number(it.head) && it.head.span == self.span)
        {
            return Some(self.too_many_arguments(Some(call), None, 0, call.arguments.len()));
        }
        let typing = &self.module.checked.typing;
        let fits = |it: &&Expression| {
            let own = typing.of_node(it.node);
            !it.span.holds(self.span)
                && Call::of(it).is_named()
                && own.split(usize::MAX).0.len() == whole.split(usize::MAX).0.len()
        };
        let around = self
            .site
            .outwards()
            .skip(1)
            .map_while(Part::expression)
            .take(2);
        // Arithmetic on a function gives a function.
        let mut suspects = Vec::from_iter(around.flat_map(|it| Call::of(it).arguments));
        suspects.reverse();
        let partial = loop {
            match Call::of(suspects.pop()?) {
                call if call.is_infix() => suspects.extend(call.arguments.iter().rev()),
                call if fits(&call.whole) => break call.whole,
                _ => {}
            }
        };
        let words = self.too_few_arguments(partial, typing.of_node(partial.node))?;
        let user = self.demand(demand);
        Some(match demand {
            Demand::Literal(_) => words.note(format!("it would have to be a number, like {user}")),
            _ => words.note(format!(
                "{user} needs an instance of `{}`, which no function has",
                class.text()
            )),
        })
    }

    /// Arithmetic on a type of the Prelude's that it is not for.
    fn of_numbers(&self, whole: &Type, class: &Global) -> Option<Words> {
        let (this, shown) = (self.module.quote(self.span), self.show(whole));
        let words = |what: &str| {
            Words::new(format!(
                "{this} works on {what}, but here it is used for {shown}"
            ))
        };
        let is_arithmetic = |it: &Expression| {
            is_number(it) || Call::of(it).is_infix() && Call::of(it).arguments.iter().all(is_number)
        };
        let has_other = self
            .site
            .call()
            .is_some_and(|it| !it.arguments.iter().all(is_arithmetic));
        Some(match (&**class.text(), self.module.text(self.span)) {
            ("Fractional", "/") if whole.is(Builtin::Int) => words("fractional numbers")
                .note("`div` divides integers, and drops the rest: x `div` y")
                .note("for a `Float`, convert both with `fromInt`: `fromInt x / fromInt y`")
                .replace(self.span, "`div`"),
            ("Fractional" | "Floating" | "RealFrac", _) if whole.is(Builtin::Int) => words(
                "fractional numbers",
            )
            .note("`fromInt` makes a `Float` of an `Int`, and `round` or `truncate` goes back"),
            ("Integral", _) if whole.is(Builtin::Float) => words("integers")
                .note("`round` or `truncate` makes an `Int` of a `Float`, and `fromInt` goes back"),
            ("Num", "+") if inside(whole, "[]").is_some() && has_other => words("numbers")
                .note("`++` joins strings and lists")
                .replace(self.span, "++"),
            ("Num" | "Fractional" | "Integral" | "Floating" | "Real" | "RealFrac", _) => {
                words("numbers").notes(is_string(whole).then(|| {
                    "`show` makes a string of a number, and `read` a number of a string".into()
                }))
            }
            _ => return None,
        })
    }

    /// Adds how to give the type the instance.
    fn with_declaration(&self, words: Words, name: &Global, constraint: &Constraint) -> Words {
        let (module, class) = (self.module, &constraint.class);
        let own = &module.checked.world.own;
        let declared = own.types.get(name.text()).filter(|it| it.name == *name);
        let mut classes = Vec::new();
        for each in self
            .lacking()
            .into_iter()
            .filter(|it| is_derivable(&it.class))
        {
            let implied = module
                .checked
                .world
                .implied(each)
                .into_iter()
                .map(|it| it.class);
            let lacks = |it: &Global| module.checked.world.instances(it, Some(name)).is_empty();
            classes.extend(implied.filter(lacks).chain([each.class.clone()]));
        }
        let classes = Vec::from_iter(classes.iter().map(|it| &**it.text()));
        let instance = format!("instance {} where ...", self.shower.constraint(constraint));
        match declared
            .filter(|_| is_derivable(class))
            .and_then(|it| Some((it.span, module.add_deriving(it.span, &classes)?)))
        {
            Some((place, (clause, edit))) => words
                .also(place, format!("`{}` is declared here", name.text()))
                .note(format!("end its declaration with `{clause}`"))
                .fix(format!("Write `{clause}`"), [edit]),
            None if *name == Builtin::Arrow => words.note("a function may lack an argument"),
            None if is_derivable(class) && **name.module() != *PRELUDE => words.note(format!(
                "add `deriving ({})` where `{}` declares `{}`, or write `{instance}`",
                class.text(),
                name.module(),
                name.text()
            )),
            None if declared.is_some() || *class.module() == own.name => {
                words.note(format!("declare one: `{instance}`"))
            }
            None => words,
        }
    }

    pub(super) fn not_given(
        &self,
        constraint: &Constraint,
        demand: Demand,
        signature: Span,
    ) -> Words {
        let mut all = Vec::<Constraint>::new();
        for each in self.lacking() {
            all.extend(Some(each.clone()).filter(|it| !all.contains(it)));
        }
        let is_instance = self
            .module
            .checked
            .module
            .instances
            .iter()
            .any(|it| it.instance.span == signature);
        let (what, start) = match is_instance {
            true => ("the instance's context".into(), "instance ".into()),
            false => (
                self.signature_at(signature),
                self.owner_of(signature)
                    .map_or(String::new(), |it| format!("{it} :: ")),
            ),
        };
        let words = Words::new(format!(
            "{} needs {}, which {what} does not give",
            self.demand(demand),
            self.constraint(constraint)
        ));
        let shown = Vec::from_iter(
            self.module
                .checked
                .world
                .minimal(all)
                .iter()
                .map(|it| self.shower.constraint(it)),
        );
        let words = words.also(signature, format!("this lacks {}", listed(&shown)));
        let why = (constraint.class == Builtin::Data).then(|| {
            "`Data` is the class of the types whose values can be guessed and unified".into()
        });
        // Each method of an instance has variables of its own, which only the class can constrain.
        let has_variables = |head: &str| {
            occurrences(&constraint.arguments).iter().all(|&it| {
                self.rigid_name(&Type::Variable(it)).is_some_and(|name| {
                    sprite_syntax::tokens(head).any(|it| head[it.span.range()] == **name)
                })
            })
        };
        match self
            .module
            .add_context(signature, &shown)
            .filter(|_| has_variables(self.module.text(signature)))
        {
            Some((whole, edit)) => words
                .note(format!(
                    "write `{start}{}`",
                    Vec::from_iter(whole.split_whitespace().take(60)).join(" ")
                ))
                .notes(why)
                .fix(format!("Add {} to the context", listed(&shown)), [edit]),
            None => words
                .note("the variable is a method's own, so only its signature in the class can constrain it")
                .notes(why),
        }
    }

    pub(super) fn ambiguous(&self, constraints: &[Constraint], demand: Demand) -> Words {
        let all = listed(constraints.iter().map(|it| self.shower.constraint(it)));
        let text = self.module.text(self.span);
        let advice = match demand {
            Demand::FreeVariable if text != "_" => {
                format!("give it a signature beside its declaration, such as `{text} :: Int`")
            }
            _ => "say which with an annotation, as in `(read s :: Int)` or `([] :: [Int])`".into(),
        };
        Words::new(format!(
            "it is not clear at which type {} is meant",
            self.demand(demand)
        ))
        .note(format!("it needs {all}, and nothing says for which type"))
        .note(advice)
    }
}
