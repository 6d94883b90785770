//! A module: its pragmas, its header, its imports and its declarations.

use std::ops::Range;

use sprite_source::Span;

use super::blocks::{Block, Items};
use super::declarations::Place;
use super::{Attempt, Failed, Parser};
use crate::fault::{Problem, Slip};
use crate::lexer::{Keyword, Kind, Pragma};
use crate::pragmas;
use crate::tree::{
    Declaration, DeclarationKind, Export, Import, Item, Members, Module, Name, Word,
};

enum TopItem {
    Import(Import),
    InvalidImport,
    Declaration(Declaration),
}

impl<'a> Parser<'a> {
    pub(super) fn module(&mut self) -> Module {
        let option = |it: pragmas::Word| Word {
            text: it.text.into(),
            span: Span::new(it.place.start, it.place.end),
        };
        let options = pragmas::options(self.code)
            .into_iter()
            .map(option)
            .collect();
        let mut module = Module {
            options,
            ..Module::default()
        };
        while let Kind::Pragma(pragma @ (Pragma::Language | Pragma::Options)) = self.peek() {
            if pragma == Pragma::Options {
                self.advance();
                continue;
            }
            let names = |it: &mut Self| {
                it.separated(Kind::Comma, |it| it.identifier("the name of an extension"))
            };
            module
                .extensions
                .extend(self.pragma(names).unwrap_or_default());
        }
        if self.eat_keyword(Keyword::Module) && self.header(&mut module).is_err() {
            module.has_invalid_header = true;
            self.skip_header();
        }
        for item in self.top_items() {
            match item {
                TopItem::Import(import) => {
                    let is_valid =
                        |it: &Declaration| !matches!(it.kind, DeclarationKind::Invalid(_));
                    if module.declarations.iter().any(is_valid) {
                        self.report(import.span, Problem::LateImport);
                    }
                    module.imports.push(import);
                }
                TopItem::InvalidImport => module.has_invalid_header = true,
                TopItem::Declaration(declaration) => module.declarations.push(declaration),
            }
        }
        module
    }

    fn header(&mut self, module: &mut Module) -> Attempt<()> {
        module.name = Some(self.module_name()?);
        if self.peek() == Kind::LeftParenthesis {
            module.exports = Some(self.bracketed(Self::export)?);
        }
        self.expect(Kind::Keyword(Keyword::Where), "`where`")
    }

    /// To after its `where`, or else to the next line that starts at the margin.
    fn skip_header(&mut self) {
        while !self.eat_keyword(Keyword::Where) && self.peek() != Kind::EndOfFile {
            let token = self.token();
            if token.column == 1 && token.kind != Kind::RightParenthesis {
                break;
            }
            self.advance();
        }
    }

    /// No fault ends the module's block: what is left starts another.
    fn top_items(&mut self) -> Vec<TopItem> {
        let items = Items {
            block: Block::Module,
            starts: |_| true,
            read: Self::top_item,
            invalid: Self::invalid_top_item,
        };
        let mut found = Vec::new();
        if self.peek() == Kind::LeftBrace {
            found = self.block(&items).unwrap_or_default();
            if self.faults.is_empty() && self.peek() != Kind::EndOfFile {
                self.unexpected("the end of the module");
            }
            return found;
        }
        while self.peek() != Kind::EndOfFile {
            let first = self.token();
            found.extend(self.indented_block(&items));
            if self.peek() != Kind::EndOfFile {
                self.report(
                    self.token().span,
                    Problem::Slip(Slip::OutOfLine, first.span),
                );
            }
        }
        found
    }

    fn top_item(&mut self) -> Attempt<TopItem> {
        let item = match self.peek() {
            Kind::Keyword(Keyword::Import) => TopItem::Import(self.import()?),
            _ => TopItem::Declaration(self.declaration(Place::Module)?),
        };
        match self.peek() {
            Kind::NextItem | Kind::EndOfBlock | Kind::EndOfFile | Kind::Semicolon => Ok(item),
            Kind::RightBrace if self.blocks.last() == Some(&None) => Ok(item),
            _ => Err::<_, Failed>(self.unexpected("the end of the declaration")),
        }
    }

    fn invalid_top_item(&mut self, tokens: Range<usize>) -> TopItem {
        match self.tokens[tokens.start].kind {
            Kind::Keyword(Keyword::Import) => TopItem::InvalidImport,
            _ => TopItem::Declaration(self.invalid_declaration(tokens)),
        }
    }

    fn export(&mut self) -> Attempt<Export> {
        if self.eat_keyword(Keyword::Module) {
            return Ok(Export::Module(self.module_name()?));
        }
        let name = self.qualified_variable("a name to export")?;
        Ok(Export::Item(self.item_named(name)?))
    }

    pub(super) fn import(&mut self) -> Attempt<Import> {
        let start = self.advance().span;
        let is_qualified = self.eat_word("qualified");
        let module = self.module_name()?;
        let alias = self
            .eat_word("as")
            .then(|| self.module_name())
            .transpose()?;
        let is_hiding = self.eat_word("hiding");
        let item = |parser: &mut Self| {
            let name = parser.variable("a name to import")?;
            parser.item_named(name.into())
        };
        let items = match self.peek() {
            Kind::LeftParenthesis => Some(self.bracketed(item)?),
            _ if is_hiding => return Err(self.unexpected("names in parentheses")),
            _ => None,
        };
        let span = self.span_from(start);
        Ok(Import {
            span,
            module,
            is_qualified,
            alias,
            is_hiding,
            items,
        })
    }

    fn item_named(&mut self, name: Name) -> Attempt<Item> {
        let has_members =
            self.peek() == Kind::LeftParenthesis && name.text.starts_with(char::is_alphabetic);
        let members = match has_members {
            false => None,
            true if self
                .operator_in_parentheses(|it| it == Kind::DotDot)
                .is_some() =>
            {
                Some(Members::All)
            }
            true => {
                Some(Members::Listed(self.bracketed(|it| {
                    it.variable("a constructor, a field or a method")
                })?))
            }
        };
        Ok(Item { name, members })
    }
}
