//! Declarations: those of a module, of a class, of an instance, and local ones.

use std::ops::Range;

use super::blocks::{Block, Items};
use super::names::starts_operator;
use super::patterns::starts_pattern;
use super::types::starts_type;
use super::{Attempt, Parser};
use crate::fault::Problem;
use crate::lexer::{Keyword, Kind};
use crate::tree::{
    Associativity, Class, Constructor, Data, DataKind, Declaration, DeclarationKind, Dependency,
    Fixity, Instance, Literal, Name, Notation, Type, TypeHead, TypeKind, Word,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Module,
    Class,
    Instance,
    Local,
}

impl Place {
    /// What the declaration is and where, if it cannot stand here.
    fn refuses(self, kind: &DeclarationKind) -> Option<Problem> {
        use DeclarationKind as Kind;
        let (what, places): (_, &[Place]) = match kind {
            Kind::Equation(..) | Kind::Invalid(_) => return None,
            Kind::Signature(..) => (
                "a type signature",
                &[Self::Module, Self::Class, Self::Local],
            ),
            Kind::Fixity(..) => ("a fixity declaration", &[Self::Module, Self::Local]),
            Kind::External(_) => ("an external function", &[Self::Module, Self::Local]),
            Kind::Free(_) => ("a free variable", &[Self::Local]),
            Kind::Data(_) | Kind::Synonym(..) => ("a type declaration", &[Self::Module]),
            Kind::Class(_) => ("a class", &[Self::Module]),
            Kind::Instance(_) => ("an instance", &[Self::Module]),
            Kind::Default(_) => ("a `default` declaration", &[Self::Module]),
        };
        let place = match self {
            Self::Module => "at the top level",
            Self::Class => "in a class",
            Self::Instance => "in an instance",
            Self::Local => "in a `let` or a `where`",
        };
        (!places.contains(&self)).then_some(Problem::Misplaced { what, place })
    }
}

fn starts_declaration(kind: Kind) -> bool {
    use Keyword::*;
    starts_pattern(kind)
        || matches!(
            kind,
            Kind::Keyword(Infix | Infixl | Infixr | Data | Newtype | Type | Class | Instance)
        )
}

fn is_identifier(kind: Kind) -> bool {
    kind == Kind::Identifier(0)
}

impl<'a> Parser<'a> {
    pub(super) fn local_declarations(&mut self) -> Attempt<Vec<Declaration>> {
        self.declarations(|it| it.declaration(Place::Local))
    }

    fn declarations(
        &mut self,
        read: fn(&mut Self) -> Attempt<Declaration>,
    ) -> Attempt<Vec<Declaration>> {
        self.block(&Items {
            block: Block::Declarations,
            starts: starts_declaration,
            read,
            invalid: Self::invalid_declaration,
        })
    }

    /// Any name in that of a type or a class may be one that it declares.
    pub(super) fn invalid_declaration(&mut self, tokens: Range<usize>) -> Declaration {
        let first = self.tokens[tokens.start];
        let ends: &[Kind] = match first.kind {
            Kind::Keyword(_) => &[],
            _ => &[Kind::Equals, Kind::Bar, Kind::DoubleColon],
        };
        Declaration {
            span: self.span_from(first.span),
            kind: DeclarationKind::Invalid(self.words_among(tokens, ends)),
        }
    }

    pub(super) fn declaration(&mut self, place: Place) -> Attempt<Declaration> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Keyword(Keyword::Infix | Keyword::Infixl | Keyword::Infixr) => {
                DeclarationKind::Fixity(
                    self.fixity()?,
                    self.separated(Kind::Comma, Self::own_operator)?,
                )
            }
            Kind::Keyword(Keyword::Data | Keyword::Newtype | Keyword::External) => {
                DeclarationKind::Data(self.data()?)
            }
            Kind::Keyword(Keyword::Type) => {
                self.advance();
                let head = self.type_head("the name of a type")?;
                self.expect(Kind::Equals, "`=`")?;
                DeclarationKind::Synonym(head, self.full_type()?)
            }
            Kind::Keyword(Keyword::Class) => DeclarationKind::Class(self.class()?),
            Kind::Keyword(Keyword::Instance) => DeclarationKind::Instance(self.instance()?),
            Kind::Keyword(Keyword::Default) => {
                self.advance();
                match self.peek() {
                    Kind::LeftParenthesis => {
                        DeclarationKind::Default(self.bracketed(Self::full_type)?)
                    }
                    _ => return Err(self.unexpected("types in parentheses")),
                }
            }
            Kind::Keyword(Keyword::Import) => return Err(self.report(start, Problem::LateImport)),
            first if starts_pattern(first) => self.value_declaration()?,
            _ => return Err(self.unexpected("a declaration")),
        };
        let span = self.span_from(start);
        match place.refuses(&kind) {
            Some(problem) => Err(self.report(span, problem)),
            None => Ok(Declaration { span, kind }),
        }
    }

    fn value_declaration(&mut self) -> Attempt<DeclarationKind> {
        let is_list = {
            let distance = if self.peek() == Kind::LeftParenthesis {
                3
            } else {
                1
            };
            let is_variable = is_identifier(self.peek())
                || self.look_ahead(1) == Kind::Operator(0)
                    && self.look_ahead(2) == Kind::RightParenthesis;
            let ends = [
                Kind::Comma,
                Kind::DoubleColon,
                Kind::Keyword(Keyword::Free),
                Kind::Keyword(Keyword::External),
            ];
            is_variable && ends.contains(&self.look_ahead(distance))
        };
        if !is_list {
            return Ok(DeclarationKind::Equation(
                self.pattern()?,
                self.right_side(Kind::Equals)?,
            ));
        }
        let names = self.separated(Kind::Comma, |it| it.variable("a name"))?;
        if self.eat_keyword(Keyword::Free) {
            Ok(DeclarationKind::Free(names))
        } else if self.eat_keyword(Keyword::External) {
            Ok(DeclarationKind::External(names))
        } else {
            self.expect(Kind::DoubleColon, "`::` or `free`")?;
            Ok(DeclarationKind::Signature(names, self.qualified_type()?))
        }
    }

    /// The keyword, and the precedence if there is one.
    pub(super) fn fixity(&mut self) -> Attempt<Fixity> {
        let associativity = match self.advance().kind {
            Kind::Keyword(Keyword::Infixl) => Associativity::Left,
            Kind::Keyword(Keyword::Infixr) => Associativity::Right,
            _ => Associativity::Neither,
        };
        let span = self.token().span;
        let precedence = match matches!(self.peek(), Kind::Literal(_)).then(|| self.take_literal())
        {
            None => Fixity::DEFAULT.precedence,
            Some(Literal::Int(number)) if let Ok(small @ 0..=9) = u8::try_from(&number) => small,
            Some(_) => return Err(self.report(span, Problem::PrecedenceOutOfRange)),
        };
        Ok(Fixity {
            associativity,
            precedence,
        })
    }

    fn type_head(&mut self, expected: &'static str) -> Attempt<TypeHead> {
        let name = self.identifier(expected)?;
        let parameters = self.many(
            |it| is_identifier(it) || it == Kind::Underscore,
            |it| Ok(it.take_word()),
        )?;
        Ok(TypeHead { name, parameters })
    }

    pub(super) fn type_variables(&mut self) -> Attempt<Vec<Word>> {
        self.many(is_identifier, |it| Ok(it.take_word()))
    }

    fn data(&mut self) -> Attempt<Data> {
        let keyword = self.advance();
        let kind = match keyword.kind {
            Kind::Keyword(Keyword::Newtype) => DataKind::Newtype,
            Kind::Keyword(Keyword::External) => {
                self.expect(Kind::Keyword(Keyword::Data), "`data`")?;
                DataKind::External
            }
            _ => DataKind::Data,
        };
        let head = self.type_head("the name of a type")?;
        let (mut constructors, mut deriving) = (Vec::new(), Vec::new());
        if kind != DataKind::External {
            constructors = self.constructors()?;
            deriving = self.deriving()?;
        }
        if kind == DataKind::Newtype
            && !matches!(&constructors[..], [only] if only.fields.len() == 1)
        {
            return Err(self.report(self.span_from(keyword.span), Problem::NewtypeShape));
        }
        Ok(Data {
            kind,
            head,
            constructors,
            deriving,
        })
    }

    /// With the `=` before them, if there are any.
    pub(super) fn constructors(&mut self) -> Attempt<Vec<Constructor>> {
        match self.eat(Kind::Equals) {
            true => self.separated(Kind::Bar, Self::constructor),
            false => Ok(Vec::new()),
        }
    }

    fn constructor(&mut self) -> Attempt<Constructor> {
        let unlabelled = |name, notation, fields: Vec<Type>| Constructor {
            name,
            notation,
            fields: fields.into_iter().map(|it| (None, it)).collect(),
        };
        let operator = self.operator_in_parentheses(|it| it == Kind::Operator(0));
        let (name, fields) = match operator.and_then(|it| it.as_word()) {
            Some(name) => (name, self.many(starts_type, Self::atomic_type)?),
            None if !starts_type(self.peek()) => return Err(self.unexpected("a constructor")),
            None => {
                let left = self.applied_type()?;
                if starts_operator(self.peek()) {
                    let (name, right) = (self.own_operator()?, self.applied_type()?);
                    return Ok(unlabelled(name, Notation::Infix, vec![left, right]));
                }
                let (head, fields) = match left.kind {
                    TypeKind::Apply(head, fields) => (head.kind, fields),
                    other => (other, Vec::new()),
                };
                match head {
                    TypeKind::Name(name) if let Some(name) = name.as_word() => (name, fields),
                    _ => return Err(self.report(left.span, Problem::NoConstructor)),
                }
            }
        };
        if !fields.is_empty() || self.peek() != Kind::LeftBrace {
            // `(:+) a b` is shown as `a :+ b`.
            let is_infix = fields.len() == 2 && !name.text.starts_with(char::is_alphabetic);
            let notation = if is_infix {
                Notation::Infix
            } else {
                Notation::Prefix
            };
            return Ok(unlabelled(name, notation, fields));
        }
        let groups = self.bracketed(|parser| {
            let labels = parser.separated(Kind::Comma, |it| it.variable("the name of a field"))?;
            parser.expect(Kind::DoubleColon, "`::`")?;
            let of_all = parser.full_type()?;
            Ok(labels.into_iter().map(move |it| (Some(it), of_all.clone())))
        })?;
        Ok(Constructor {
            name,
            notation: Notation::Record,
            fields: groups.into_iter().flatten().collect(),
        })
    }

    fn deriving(&mut self) -> Attempt<Vec<Name>> {
        let class = |it: &mut Self| it.qualified_identifier("the name of a class");
        match self.eat_keyword(Keyword::Deriving) {
            false => Ok(Vec::new()),
            true if self.peek() == Kind::LeftParenthesis => self.bracketed(class),
            true => Ok(vec![class(self)?]),
        }
    }

    fn class(&mut self) -> Attempt<Class> {
        self.advance();
        let context = self.optional_context()?;
        let head = TypeHead {
            name: self.identifier("the name of a class")?,
            parameters: self.type_variables()?,
        };
        let dependencies = self.dependencies()?;
        let body = match self.eat_keyword(Keyword::Where) {
            true => self.declarations(|it| it.declaration(Place::Class))?,
            false => Vec::new(),
        };
        Ok(Class {
            context,
            head,
            dependencies,
            body,
        })
    }

    /// With the `|` before them, if there are any.
    pub(super) fn dependencies(&mut self) -> Attempt<Vec<Dependency>> {
        if !self.eat(Kind::Bar) {
            return Ok(Vec::new());
        }
        self.separated(Kind::Comma, |parser| {
            let (start, from) = (parser.token().span, parser.type_variables()?);
            parser.expect(Kind::RightArrow, "`->`")?;
            let (to, span) = (parser.type_variables()?, parser.span_from(start));
            Ok(Dependency { span, from, to })
        })
    }

    fn instance(&mut self) -> Attempt<Instance> {
        self.advance();
        let (context, head) = (self.optional_context()?, self.class_head()?);
        let body = match self.eat_keyword(Keyword::Where) {
            true => self.declarations(|it| it.declaration(Place::Instance))?,
            false => Vec::new(),
        };
        Ok(Instance {
            context,
            head,
            body,
        })
    }
}
