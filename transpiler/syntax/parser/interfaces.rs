//! The interfaces of front ends 2 and 3. They are written with braces, and with pragmas for what Curry
//! cannot say.

use super::{Attempt, Parser};
use crate::interface::{self, Entry, Head, Interface, Method};
use crate::lexer::{Keyword, Kind, Pragma};
use crate::tree::{DataKind, Literal, Word};

impl Parser<'_> {
    pub(super) fn interface(&mut self) -> Attempt<Interface> {
        if !self.eat_word("interface") {
            return Err(self.unexpected("`interface`"));
        }
        let name = self.module_name()?;
        self.expect(Kind::Keyword(Keyword::Where), "`where`")?;
        let (mut imports, mut entries) = (Vec::new(), Vec::new());
        self.in_braces(|parser| {
            let start = parser.token().span;
            match parser.eat_keyword(Keyword::Import) {
                true => imports.push(parser.module_name()?),
                false => {
                    let entry = parser.entry()?;
                    entries.push((parser.span_from(start), entry));
                }
            }
            parser.eat(Kind::Pragma(Pragma::Origin));
            Ok(())
        })?;
        self.eat(Kind::Pragma(Pragma::Origin));
        Ok(Interface {
            name,
            imports,
            entries,
        })
    }

    fn in_braces<T>(&mut self, item: impl FnMut(&mut Self) -> Attempt<T>) -> Attempt<Vec<T>> {
        self.expect(Kind::LeftBrace, "`{`")?;
        let items = match self.peek() {
            Kind::RightBrace => Vec::new(),
            _ => self.separated(Kind::Semicolon, item)?,
        };
        self.expect(Kind::RightBrace, "`;` or `}`")?;
        Ok(items)
    }

    fn entry(&mut self) -> Attempt<Entry> {
        let is_hidden = matches!(self.look_ahead(1), Kind::Keyword(_)) && self.eat_word("hiding");
        let Kind::Keyword(keyword) = self.peek() else {
            return self.function_entry();
        };
        if let Keyword::Infix | Keyword::Infixl | Keyword::Infixr = keyword {
            return Ok(Entry::Fixity(self.fixity()?, self.operator()?));
        }
        let data = |parser: &mut Self, kind| {
            Ok(Entry::Data {
                kind,
                head: parser.head(is_hidden)?,
                constructors: parser.constructors()?,
                hidden: parser.hidden_names()?,
            })
        };
        if self.eat_keyword(Keyword::Data) {
            data(self, DataKind::Data)
        } else if self.eat_keyword(Keyword::Newtype) {
            data(self, DataKind::Newtype)
        } else if self.eat_keyword(Keyword::Type) {
            let head = self.head(is_hidden)?;
            self.expect(Kind::Equals, "`=`")?;
            Ok(Entry::Synonym(head, self.full_type()?))
        } else if self.eat_keyword(Keyword::Class) {
            self.class_entry(is_hidden)
        } else if self.eat_keyword(Keyword::Instance) {
            self.instance_entry()
        } else {
            Err(self.unexpected("a declaration"))
        }
    }

    /// Reads that pragma, if it comes next.
    fn optional_pragma<T>(
        &mut self,
        pragma: Pragma,
        read: fn(&mut Self) -> Attempt<T>,
    ) -> Attempt<Option<T>> {
        (self.peek() == Kind::Pragma(pragma))
            .then(|| self.pragma(read))
            .transpose()
    }

    fn hidden_names(&mut self) -> Attempt<Vec<Word>> {
        let names = |parser: &mut Self| match parser.peek() {
            Kind::EndOfFile => Ok(Vec::new()),
            _ => parser.separated(Kind::Comma, |it| it.variable("a name")),
        };
        Ok(self
            .optional_pragma(Pragma::Hiding, names)?
            .unwrap_or_default())
    }

    fn arity(&mut self) -> Option<usize> {
        self.try_to(|parser| {
            match matches!(parser.peek(), Kind::Literal(_)).then(|| parser.take_literal())? {
                Literal::Int(number) => usize::try_from(number).ok(),
                _ => None,
            }
        })
    }

    fn function_entry(&mut self) -> Attempt<Entry> {
        let name = self.qualified_variable("a declaration")?;
        let class_variables = self.optional_pragma(Pragma::Method, Self::type_variables)?;
        let arity = self.arity().unwrap_or(0);
        self.expect(Kind::DoubleColon, "`::`")?;
        let signature = self.qualified_type()?;
        Ok(Entry::Function {
            name,
            class_variables,
            arity,
            signature,
        })
    }

    /// `T a`, or `(T :: (* -> *) -> *) a`.
    fn head(&mut self, is_hidden: bool) -> Attempt<Head> {
        let opener = self.token().span;
        let has_kind = self.eat(Kind::LeftParenthesis);
        let name = self.qualified_identifier("the name of a type or a class")?;
        let mut kind = None;
        if has_kind {
            self.expect(Kind::DoubleColon, "`::`")?;
            kind = Some(self.kind()?);
            self.close_parenthesis(opener)?;
        }
        let parameters = self.type_variables()?;
        Ok(Head {
            name,
            kind,
            parameters,
            is_hidden,
        })
    }

    fn kind(&mut self) -> Attempt<interface::Kind> {
        self.nested(|parser| {
            let opener = parser.token().span;
            let first = if parser.eat_word("*") {
                interface::Kind::Star
            } else if parser.eat_word("Constraint") {
                interface::Kind::Constraint
            } else {
                parser.expect(Kind::LeftParenthesis, "a kind")?;
                let inner = parser.kind()?;
                parser.close_parenthesis(opener)?;
                inner
            };
            Ok(match parser.eat(Kind::RightArrow) {
                true => interface::Kind::Arrow(Box::new(first), Box::new(parser.kind()?)),
                false => first,
            })
        })
    }

    fn class_entry(&mut self, is_hidden: bool) -> Attempt<Entry> {
        let (context, head) = (self.optional_context()?, self.head(is_hidden)?);
        let dependencies = self.dependencies()?;
        let method = |parser: &mut Self| {
            let (name, arity) = (parser.variable("a method")?, parser.arity());
            parser.expect(Kind::DoubleColon, "`::`")?;
            let signature = parser.qualified_type()?;
            Ok(Method {
                name,
                arity,
                signature,
            })
        };
        let methods = if is_hidden {
            Vec::new()
        } else {
            self.in_braces(method)?
        };
        let hidden = self.hidden_names()?;
        Ok(Entry::Class {
            context,
            head,
            dependencies,
            methods,
            hidden,
        })
    }

    fn instance_entry(&mut self) -> Attempt<Entry> {
        Ok(Entry::Instance {
            context: self.optional_context()?,
            head: self.class_head()?,
            methods: self
                .in_braces(|it| Ok((it.variable("a method")?, it.arity().unwrap_or(0))))?,
            module: self.optional_pragma(Pragma::Module, Self::module_name)?,
        })
    }
}
