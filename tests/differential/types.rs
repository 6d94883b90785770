//! The types of generated programs, and their constructors.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::sync::LazyLock;

use sprite_formats::icurry::Name;

/// The module that holds the generated programs.
pub const MODULE: &str = "Batch";
/// The module of `Types.curry`.
pub const TYPES: &str = "Types";

/// A name that starts in lower case is a parameter. `->`, `[]` and `(,)` are names like any other.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub name: &'static str,
    pub arguments: Vec<Type>,
}

const fn simple(name: &'static str) -> Type {
    let arguments = Vec::new();
    Type { name, arguments }
}

pub const INT: Type = simple("Int");
pub const BOOL: Type = simple("Bool");
pub const UNIT: Type = simple("()");
pub const METHODS: Type = simple("Methods");
/// Of a term whose form matters: the shrinker neither replaces it nor moves it.
pub const OPAQUE: Type = simple("Opaque");

pub type Substitution = BTreeMap<&'static str, Type>;

impl Type {
    pub fn new(name: &'static str, arguments: &[&Type]) -> Type {
        let arguments = arguments.iter().map(|&one| one.clone()).collect();
        Type { name, arguments }
    }

    /// Reads Curry's syntax, written with blanks between all tokens and `[] a` for a list.
    pub fn parse(text: &'static str) -> Type {
        parse_function(&mut text.split_whitespace().peekable())
    }

    pub fn list(&self) -> Type {
        Type::new("[]", &[self])
    }

    pub fn function(parameters: &[Type], result: &Type) -> Type {
        let arrow = |result, parameter| Type::new("->", &[parameter, &result]);
        parameters.iter().rev().fold(result.clone(), arrow)
    }

    /// The parameters and the result of a function of `count` arguments, if it takes so many.
    pub fn split(&self, count: usize) -> Option<(Vec<Type>, &Type)> {
        let (mut parameters, mut rest) = (Vec::new(), self);
        for _ in 0..count {
            let ("->", [parameter, result]) = (rest.name, &rest.arguments[..]) else {
                return None;
            };
            parameters.push(parameter.clone());
            rest = result;
        }
        Some((parameters, rest))
    }

    pub fn arity(&self) -> usize {
        self.split(1).map_or(0, |(_, result)| 1 + result.arity())
    }

    fn is_parameter(&self) -> bool {
        self.name.starts_with(char::is_lowercase)
    }

    pub fn mentions(&self, names: &[&str]) -> bool {
        names.contains(&self.name) || self.arguments.iter().any(|one| one.mentions(names))
    }

    pub fn is_printable(&self) -> bool {
        !self.mentions(&["->", "Methods", "Values"])
    }

    /// Floats are left out because their equality is not an identity.
    pub fn is_unifiable(&self) -> bool {
        self.is_printable() && !self.mentions(&["Float", "Body", "Scene"])
    }

    /// Extends the substitution so that it turns this type into `target`, if it can.
    pub fn matches(&self, target: &Type, substitution: &mut Substitution) -> bool {
        if self.is_parameter() {
            return substitution.entry(self.name).or_insert(target.clone()) == target;
        }
        let mut pairs = self.arguments.iter().zip(&target.arguments);
        self.name == target.name && pairs.all(|(one, other)| one.matches(other, substitution))
    }

    pub fn instantiate(&self, parameter: &mut impl FnMut(&'static str) -> Type) -> Type {
        if self.is_parameter() {
            return parameter(self.name);
        }
        let arguments = self.arguments.iter().map(|one| one.instantiate(parameter));
        Type {
            name: self.name,
            arguments: arguments.collect(),
        }
    }

    /// With the types of their fields. The first has no field of this type.
    pub fn constructors(&self) -> Vec<(Name, Vec<Type>)> {
        let instantiate = |(name, signature): &(Name, Type)| {
            let (fields, result) = signature.split(signature.arity())?;
            let mut substitution = Substitution::new();
            result.matches(self, &mut substitution).then(|| {
                let field = |one: &Type| one.instantiate(&mut |name| substitution[name].clone());
                (name.clone(), fields.iter().map(field).collect())
            })
        };
        CONSTRUCTORS.iter().filter_map(instantiate).collect()
    }
}

type Tokens = Peekable<std::str::SplitWhitespace<'static>>;

fn parse_function(tokens: &mut Tokens) -> Type {
    let mut head = parse_atom(tokens);
    while let Some(&token) = tokens.peek().filter(|&&token| token != ")") {
        if token == "->" {
            tokens.next();
            return Type::function(&[head], &parse_function(tokens));
        }
        head.arguments.push(parse_atom(tokens));
    }
    head
}

fn parse_atom(tokens: &mut Tokens) -> Type {
    match tokens.next().unwrap() {
        "(" => (parse_function(tokens), tokens.next()).0,
        name => simple(name),
    }
}

static CONSTRUCTORS: LazyLock<Vec<(Name, Type)>> = LazyLock::new(|| {
    let library = [
        ("()", "()"),
        ("False", "Bool"),
        ("True", "Bool"),
        ("[]", "[] a"),
        (":", "a -> [] a -> [] a"),
        ("(,)", "a -> b -> (,) a b"),
        ("(,,)", "a -> b -> c -> (,,) a b c"),
        ("Nothing", "Maybe a"),
        ("Just", "a -> Maybe a"),
    ];
    let own = [
        ("Red", "Colour"),
        ("Green", "Colour"),
        ("Blue", "Colour"),
        ("Dot", "Shape"),
        ("Line", "Int -> Shape"),
        ("Box", "Colour -> Int -> Bool -> Shape"),
        ("Leaf", "Tree"),
        ("Node", "Tree -> Int -> Tree -> Tree"),
        ("Body", "Float -> Float -> Int -> Body"),
        ("Scene", "Body -> Bool -> Float -> Scene"),
        ("Rock", "Hand"),
        ("Paper", "Hand"),
        ("Scissors", "Hand"),
    ];
    // Laid out as the front end lays out a class.
    let methods = (
        "_Dict#Methods",
        "( Int -> Int -> Int ) -> Int -> ( Int -> Bool ) -> Methods",
    );
    let declare = |module, (name, signature)| (Name::new(module, name), Type::parse(signature));
    let library = library.map(|one| declare("Prelude", one));
    let own = own.map(|one| declare(TYPES, one));
    library
        .into_iter()
        .chain(own)
        .chain([declare(MODULE, methods)])
        .collect()
});
