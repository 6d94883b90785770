//! What can be wrong with a module whose text has been parsed. `wording/` has the words for it.

use sprite_source::Span;
use sprite_syntax::tree::{Fixity, Name, Text};

use crate::options::Extension;
use crate::types::{Constraint, Global, Kind, Type};

#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Debug, Default)]
pub struct Faults(pub Vec<Fault>);

impl Faults {
    pub fn report(&mut self, span: Span, problem: impl Into<Problem>) {
        let problem = problem.into();
        self.0.push(Fault { span, problem });
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Gives one place to all but the first `kept`, which lie in code that the user did not write.
    pub fn move_to(&mut self, kept: usize, span: Span) {
        self.0.truncate(kept + 1);
        self.0.iter_mut().skip(kept).for_each(|it| it.span = span);
    }
}

#[derive(Debug)]
pub enum Problem {
    Name(NameProblem),
    Declaration(DeclarationProblem),
    /// With the variables in its types that the user has named.
    Type(Box<TypeProblem>, Vec<(u32, Text)>),
}

impl From<NameProblem> for Problem {
    fn from(problem: NameProblem) -> Self {
        Self::Name(problem)
    }
}

impl From<DeclarationProblem> for Problem {
    fn from(problem: DeclarationProblem) -> Self {
        Self::Declaration(problem)
    }
}

/// What a name was expected to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Value,
    Constructor,
    Field,
    Type,
    Class,
    TypeOrClass,
    TypeVariable,
}

/// What may occur only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeatable {
    Definition,
    Signature,
    Fixity,
    Variable,
    Field,
    Export,
}

#[derive(Debug)]
pub enum NameProblem {
    Unknown {
        namespace: Namespace,
        name: Name,
        near: Vec<String>,
        exporters: Vec<Text>,
    },
    Ambiguous {
        name: Name,
        candidates: Vec<Global>,
    },
    /// It is in scope, as something else.
    WrongNamespace {
        namespace: Namespace,
        name: Name,
    },
    Twice {
        what: Repeatable,
        name: Text,
        first: Span,
    },
    /// A signature or a fixity whose name has no definition beside it.
    Undefined {
        what: Repeatable,
        name: Text,
        near: Vec<String>,
    },
    NotExported {
        module: Text,
        name: Text,
        near: Vec<String>,
    },
    NotImported(Text),
    NoMember {
        parent: Text,
        name: Text,
        is_class: bool,
    },
    /// A method that an instance defines, and that is not in scope.
    HiddenMethod {
        class: Text,
        name: Text,
    },
    SynonymWithMembers(Text),
    /// A constructor or a field in a list of imports or exports, outside its type.
    LoneMember {
        name: Text,
        parent: Text,
    },
    /// A type's or a class's name where a type variable is declared.
    NoTypeVariable(Text),
    /// A Prelude of the user's lacks what a construct of the language needs.
    NotInPrelude(&'static str),
    UnknownExtension(Text),
    UnknownOption(String),
}

#[derive(Debug)]
pub enum DeclarationProblem {
    /// `what` is a noun phrase.
    NeedsExtension {
        what: &'static str,
        extension: Extension,
    },
    /// In a module, a class or an instance.
    PatternBinding,
    /// Arguments of a rule that lack their parentheses, as in `f x:xs` and `f Just x`.
    BarePatterns(Vec<Span>),
    /// `x : xs +++ ys = ...`
    OperandsNeedParentheses(Text),
    /// `(f x) y` where a pattern is wanted.
    NoPattern,
    Arities {
        name: Text,
        first: Span,
        expected: usize,
        found: usize,
    },
    ExternalWithoutSignature(Text),
    ConstructorArity {
        name: Text,
        expected: usize,
        found: usize,
    },
    /// `place` is a noun phrase.
    MisplacedCall {
        name: Text,
        place: &'static str,
    },
    /// Of a local function or a field.
    LocalCall(Text),
    CyclicCall {
        name: Text,
        user: Text,
    },
    LazyInCall,
    NoSuchField {
        constructor: Text,
        label: Text,
    },
    NoCommonConstructor(Vec<Text>),
    /// Two operators whose fixities do not say how they nest. A minus sign has no name.
    Operators([(Option<Name>, Fixity); 2]),
    /// The operand of a section would take the operator inside it.
    Section([(Option<Name>, Fixity); 2]),
    TooLong,
    SeveralDefaults(Span),
    CyclicSynonyms(Vec<Text>),
    CyclicClasses(Vec<Text>),
    Kinds {
        expected: Kind,
        found: Kind,
    },
    InfiniteKind,
    PartialSynonym {
        name: Text,
        expected: usize,
        found: usize,
    },
    ClassArity {
        name: Text,
        expected: usize,
        found: usize,
    },
    /// A variable of a context that the type does not determine.
    Undetermined {
        variable: Text,
        is_of_class: bool,
    },
    ConstrainsClassVariable,
    /// A superclass with an argument that is no variable.
    ComplexSuperclass,
    WildcardInInstance,
    DataInstance,
    NotDerivable(Text),
    /// With what the type would have to be, as a noun phrase.
    WrongShape {
        class: Text,
        needed: &'static str,
    },
    PolymorphicVariable(Text),
    /// An `.icurry` file says what no front end would have accepted.
    DamagedInterface,
}

impl DeclarationProblem {
    pub fn extension(&self) -> Option<Extension> {
        match self {
            Self::NeedsExtension { extension, .. } => Some(*extension),
            _ => None,
        }
    }
}

/// Why a type was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Nothing was: any type would have done.
    None,
    /// `position` counts from 0.
    Argument {
        function: Span,
        position: usize,
    },
    /// The same inside a pattern.
    Field {
        pattern: Span,
        position: usize,
    },
    Signature(Span),
    Annotation(Span),
    /// It is a method's, and its class gives the type.
    Method(Span),
    /// The other rules and the uses of a function with this name, or of a variable.
    Definition(Span),
    /// With the first.
    Branches(Span),
    Elements(Span),
    Condition,
    Guard,
    /// A pattern matches this expression.
    Scrutinee(Span),
    /// An expression is matched by this pattern.
    Pattern(Span),
    Generator,
    /// With the first of its block.
    Statements(Span),
    Updated,
    FieldValue,
}

/// What asks for a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Use,
    /// A number, with why its type was expected.
    Literal(Reason),
    Annotation,
    FreeVariable,
    RepeatedVariable,
    FunctionalPattern,
    Do,
    FailingPattern,
    Superclass,
    Deriving,
    Default,
}

#[derive(Debug)]
pub enum TypeProblem {
    Mismatch {
        expected: Type,
        found: Type,
        reason: Reason,
        clash: Clash,
    },
    /// With the type of what is applied, and the number of arguments that that takes.
    TooManyArguments {
        function: Type,
        takes: usize,
        given: usize,
    },
    /// A rule or a lambda has more patterns than its type has parameters.
    TooManyPatterns {
        expected: Type,
        given: usize,
        reason: Reason,
    },
    NoInstance {
        constraint: Constraint,
        demand: Demand,
        is_derivable: bool,
    },
    /// It is about variables of the signature at that place, whose context lacks it.
    NotGiven {
        constraint: Constraint,
        demand: Demand,
        signature: Span,
    },
    /// With the head of each instance, and its module.
    Overlap {
        constraint: Constraint,
        instances: Vec<(Constraint, Text)>,
        is_certain: bool,
    },
    Ambiguous {
        constraints: Vec<Constraint>,
        demand: Demand,
    },
    /// An inferred context would need `FlexibleContexts`.
    FlexibleContext(Constraint),
    /// Two constraints agree on what determines a type, and not on that type.
    DependencyClash([Constraint; 2]),
    /// With the module of the other instance, and its place there.
    DuplicateInstance {
        head: Constraint,
        other: (Text, Span),
        is_imported: bool,
    },
    /// The same for one that breaks a functional dependency.
    ConflictingInstance {
        heads: [Constraint; 2],
    },
    UncoveredVariable {
        head: Constraint,
        variable: Type,
    },
    /// A constraint of an instance is not smaller than its head, or has a variable more often.
    EndlessInstance {
        constraint: Constraint,
        head: Constraint,
        variable: Option<Type>,
    },
    FieldTypes {
        label: Text,
        types: [Type; 2],
    },
    TooLarge,
}

/// Where two types part.
#[derive(Debug)]
pub enum Clash {
    Different(Type, Type),
    /// The first is an unknown that occurs in the second.
    Infinite(Type, Type),
    /// A signature's variable would become the type of something outside it.
    Escape(Type),
    /// A number in a pattern is an `Int` or a `Float`, and not this.
    Number(Type),
}

impl TypeProblem {
    /// Those that its message shows together.
    pub fn types(&self) -> Vec<&Type> {
        let (types, constraints): (Vec<_>, Vec<&Constraint>) = match self {
            Self::Mismatch {
                expected,
                found,
                clash,
                ..
            } => match clash {
                Clash::Different(one, other) | Clash::Infinite(one, other) => {
                    (vec![found, expected, one, other], Vec::new())
                }
                Clash::Escape(part) | Clash::Number(part) => {
                    (vec![found, expected, part], Vec::new())
                }
            },
            Self::TooManyArguments { function: only, .. }
            | Self::TooManyPatterns { expected: only, .. } => (vec![only], Vec::new()),
            Self::FieldTypes { types, .. } => (types.iter().collect(), Vec::new()),
            Self::NoInstance { constraint, .. }
            | Self::NotGiven { constraint, .. }
            | Self::Overlap { constraint, .. }
            | Self::FlexibleContext(constraint)
            | Self::DuplicateInstance {
                head: constraint, ..
            }
            | Self::ConflictingInstance {
                heads: [constraint, _],
            }
            | Self::UncoveredVariable {
                head: constraint, ..
            } => (Vec::new(), vec![constraint]),
            Self::Ambiguous { constraints, .. } => (Vec::new(), constraints.iter().collect()),
            Self::DependencyClash(both) => (Vec::new(), both.iter().collect()),
            Self::EndlessInstance {
                constraint, head, ..
            } => (Vec::new(), vec![head, constraint]),
            Self::TooLarge => Default::default(),
        };
        types
            .into_iter()
            .chain(constraints.into_iter().flat_map(|it| &it.arguments))
            .collect()
    }
}
