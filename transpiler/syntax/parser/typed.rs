//! What is typed at a prompt. Each function reads one part of the code, and gives a tree unless there
//! are faults.

use std::ops::Range;

use super::{Attempt, Parsed, Parser, parse};
use crate::lexer::{Keyword, Kind};
use crate::tree::{Declaration, Expression, Import, Module, Text};

const WHERE: Kind = Kind::Keyword(Keyword::Where);

/// An expression, with the declarations after its `where`.
#[derive(Clone, Debug)]
pub struct Goal {
    pub body: Expression,
    pub locals: Vec<Declaration>,
}

pub fn goal(code: &str, part: Range<usize>) -> Parsed<Option<Goal>> {
    parse(code, part, |parser| parser.whole(Parser::goal))
}

/// A `let` without its `in`.
pub fn definition(code: &str, part: Range<usize>) -> Parsed<Option<Vec<Declaration>>> {
    renamed_definition(code, part, &[])
}

/// The same, with the second name of each pair wherever the first is written.
pub fn renamed_definition<'a>(
    code: &'a str,
    part: Range<usize>,
    renamed: &'a [(Text, Text)],
) -> Parsed<Option<Vec<Declaration>>> {
    parse(code, part, |parser| {
        parser.renamed = renamed;
        parser.whole(|it| {
            it.expect(Kind::Keyword(Keyword::Let), "`let`")?;
            it.local_declarations()
        })
    })
}

/// Any of what a module holds, in a module's order.
pub fn module(code: &str, part: Range<usize>) -> Parsed<Option<Module>> {
    parse(code, part, |parser| parser.whole(|it| Ok(it.module())))
}

pub fn import(code: &str, part: Range<usize>) -> Parsed<Option<Import>> {
    parse(code, part, |parser| {
        parser.whole(|it| match it.peek() {
            Kind::Keyword(Keyword::Import) => it.import(),
            _ => Err(it.unexpected("`import`")),
        })
    })
}

impl Parser<'_> {
    /// A last `where x, y free` is for the whole expression, even after an alternative of a `case`,
    /// which would otherwise take it. So that keyword passes for another while the expression is read.
    fn goal(&mut self) -> Attempt<Goal> {
        let clause = self.last_free_clause();
        if let Some(keyword) = clause {
            self.tokens[keyword].kind = Kind::Keyword(Keyword::Module);
        }
        let body = self.expression()?;
        if let Some(keyword) = clause {
            self.tokens[keyword].kind = WHERE;
        }
        let locals = self.where_clause()?;
        Ok(Goal { body, locals })
    }

    /// The position of the last `where`, if only free variables are declared after it.
    fn last_free_clause(&self) -> Option<usize> {
        const FREE: Kind = Kind::Keyword(Keyword::Free);
        let keyword = self.tokens.iter().rposition(|it| it.kind == WHERE)?;
        let [before @ .., last, _end] = &self.tokens[keyword + 1..] else {
            return None;
        };
        let allowed = [Kind::Identifier(0), Kind::Comma, Kind::Semicolon, FREE];
        (last.kind == FREE && before.iter().all(|it| allowed.contains(&it.kind))).then_some(keyword)
    }
}
