//! Types as a user would write them.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::Builtin;
use sprite_syntax::tree::Text;

use crate::types::{Constraint, Global, Scheme, Type, occurrences};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Position {
    Anywhere,
    BeforeArrow,
    Argument,
}

/// Shows types that stand together, so that one name means one thing in all of them.
pub struct Shower<'a> {
    variables: FxHashMap<u32, String>,
    name: Box<dyn Fn(&Global) -> String + 'a>,
    writes_string: bool,
}

/// `a` to `z`, and then `a1` and so on.
pub fn letters() -> impl Iterator<Item = String> {
    let numbers = (0..).map(|it| {
        if it == 0 {
            String::new()
        } else {
            it.to_string()
        }
    });
    numbers.flat_map(|number| ('a'..='z').map(move |letter| format!("{letter}{number}")))
}

impl<'a> Shower<'a> {
    /// A variable keeps the name that the user gave it, and the others get letters. A type has its
    /// module only if another of the `types` has the same name.
    pub fn new(types: &[&Type], names: &[(u32, Text)]) -> Self {
        let (mut variables, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let all = occurrences(types.iter().copied());
        let names: FxHashMap<_, _> = names.iter().filter(|it| &*it.1 != "_").cloned().collect();
        for (variable, name) in all.iter().filter_map(|it| Some((it, names.get(it)?))) {
            variables.entry(*variable).or_insert_with(|| {
                let mut spellings = [name.to_string()]
                    .into_iter()
                    .chain((1..).map(|it| format!("{name}{it}")));
                spellings
                    .find(|it| taken.insert(it.clone()))
                    .expect("there is no end of them")
            });
        }
        let mut free = letters().filter(|it| !taken.contains(it));
        all.into_iter().for_each(|it| {
            _ = variables
                .entry(it)
                .or_insert_with(|| free.next().unwrap_or_default())
        });

        let (mut first_of, mut shared) = (FxHashMap::default(), FxHashSet::default());
        for whole in types {
            whole.each_leaf(&mut |leaf| {
                if let Type::Constructor(name) = leaf
                    && *first_of.entry(name.text()).or_insert(name) != name
                {
                    shared.insert(name.text().clone());
                }
            });
        }
        let name = move |it: &Global| {
            if shared.contains(it.text()) {
                it.to_string()
            } else {
                it.text().to_string()
            }
        };
        Self {
            variables,
            name: Box::new(name),
            writes_string: true,
        }
    }

    pub fn of_scheme(scheme: &Scheme) -> Self {
        let types = [&scheme.body]
            .into_iter()
            .chain(scheme.context.iter().flat_map(|it| &it.arguments));
        Self::new(&Vec::from_iter(types), &numbered(&scheme.variables))
    }

    /// For an interface, which has no synonyms: its first variables are `a`, `b` and so on.
    pub fn exact(variables: usize, name: impl Fn(&Global) -> String + 'a) -> Self {
        Self::naming((0..variables as u32).zip(letters()).collect(), name)
    }

    /// The same, with these names for the variables.
    pub fn naming(
        variables: FxHashMap<u32, String>,
        name: impl Fn(&Global) -> String + 'a,
    ) -> Self {
        Self {
            variables,
            name: Box::new(name),
            writes_string: false,
        }
    }

    pub fn show(&self, whole: &Type) -> String {
        self.show_at(whole, Position::Anywhere)
    }

    pub fn show_at(&self, whole: &Type, position: Position) -> String {
        let mut text = String::new();
        self.write(whole, position, &mut text);
        text
    }

    pub fn constraint(&self, constraint: &Constraint) -> String {
        let arguments = constraint
            .arguments
            .iter()
            .map(|it| format!(" {}", self.show_at(it, Position::Argument)));
        (self.name)(&constraint.class) + &String::from_iter(arguments)
    }

    /// With its `=>`, unless it is empty.
    pub fn context(&self, context: &[Constraint]) -> String {
        match &Vec::from_iter(context.iter().map(|it| self.constraint(it)))[..] {
            [] => String::new(),
            [only] => format!("{only} => "),
            several => format!("({}) => ", several.join(", ")),
        }
    }

    pub fn scheme(&self, scheme: &Scheme) -> String {
        self.context(&scheme.context) + &self.show(&scheme.body)
    }

    fn write(&self, whole: &Type, position: Position, out: &mut String) {
        let (head, arguments) = whole.spine();
        let mut row = |brackets: (&str, &str), separator: &str, parts: &[(&Type, Position)]| {
            *out += brackets.0;
            for (index, (part, position)) in parts.iter().enumerate() {
                *out += if index > 0 { separator } else { "" };
                self.write(part, *position, out);
            }
            *out += brackets.1;
        };
        let all = |position| Vec::from_iter(arguments.iter().map(|&it| (it, position)));
        let within = |least: Position| {
            if position >= least {
                ("(", ")")
            } else {
                ("", "")
            }
        };
        match (head, &arguments[..]) {
            (Type::Constructor(name), []) => *out += &(self.name)(name),
            (Type::Variable(index), []) => {
                _ = write!(out, "{}", self.variables.get(index).map_or("_", |it| it))
            }
            (Type::Invalid, _) => *out += "_",
            (_, [element])
                if head.is(Builtin::List) && element.is(Builtin::Char) && self.writes_string =>
            {
                *out += "String"
            }
            (_, [_]) if head.is(Builtin::List) => row(("[", "]"), "", &all(Position::Anywhere)),
            (_, [from, to]) if head.is(Builtin::Arrow) => {
                row(
                    within(Position::BeforeArrow),
                    " -> ",
                    &[(from, Position::BeforeArrow), (to, Position::Anywhere)],
                );
            }
            (Type::Constructor(name), _) if name.tuple_size() == Some(arguments.len()) => {
                row(("(", ")"), ", ", &all(Position::Anywhere))
            }
            _ => row(
                within(Position::Argument),
                " ",
                &[vec![(head, Position::Argument)], all(Position::Argument)].concat(),
            ),
        }
    }
}

/// The variables that have names, by their positions.
pub fn numbered(names: &[Option<Text>]) -> Vec<(u32, Text)> {
    (0..)
        .zip(names)
        .filter_map(|(position, name)| Some((position, name.clone()?)))
        .collect()
}
