//! Expressions, statements, and the right sides of rules.

use std::ops;

use sprite_source::Span;

use super::blocks::{Block, Items};
use super::names::starts_operator;
use super::patterns::starts_pattern;
use super::{Attempt, Failed, Parser};
use crate::fault::Problem;
use crate::lexer::{Keyword, Kind};
use crate::tree::{
    Body, Case, Declaration, Expression, ExpressionKind, Name, Pattern, Range, RightSide, Statement,
};

fn starts_atom(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Identifier(_) | Literal(_) | Underscore | LeftParenthesis | LeftBracket
    )
}

fn starts_statement(kind: Kind) -> bool {
    use Keyword::{Case, Do, Fcase, If, Let};
    starts_pattern(kind)
        || matches!(
            kind,
            Kind::Backslash | Kind::Keyword(Let | Do | If | Case | Fcase)
        )
}

impl<'a> Parser<'a> {
    fn expression_from(&self, start: Span, kind: ExpressionKind) -> Expression {
        let span = self.span_from(start);
        Expression { span, kind }
    }

    /// `sign` is `=` or `->`.
    pub(super) fn right_side(&mut self, sign: Kind) -> Attempt<RightSide> {
        let (alone, or_guard) = match sign {
            Kind::Equals => ("`=`", "`=` or a guard"),
            _ => ("`->`", "`->` or a guard"),
        };
        let guarded = |parser: &mut Self| {
            parser.advance();
            let guard = parser.operators()?;
            parser.expect(sign, alone)?;
            Ok((guard, parser.expression()?))
        };
        let body = match self.many(|it| it == Kind::Bar, guarded)? {
            none if none.is_empty() => {
                self.expect(sign, or_guard)?;
                Body::Plain(self.expression()?)
            }
            guards => Body::Guarded(guards),
        };
        let locals = self.where_clause()?;
        Ok(RightSide { body, locals })
    }

    pub(super) fn where_clause(&mut self) -> Attempt<Vec<Declaration>> {
        match self.eat_keyword(Keyword::Where) {
            true => self.local_declarations(),
            false => Ok(Vec::new()),
        }
    }

    pub(super) fn expression(&mut self) -> Attempt<Expression> {
        let untyped = self.operators()?;
        self.annotated(untyped)
    }

    fn annotated(&mut self, untyped: Expression) -> Attempt<Expression> {
        if !self.eat(Kind::DoubleColon) {
            return Ok(untyped);
        }
        let annotation = Box::new(self.qualified_type()?);
        Ok(self.expression_from(
            untyped.span,
            ExpressionKind::Typed(Box::new(untyped), annotation),
        ))
    }

    /// An expression with no type annotation.
    fn operators(&mut self) -> Attempt<Expression> {
        Ok(self.row(false)?.0)
    }

    /// Operands with operators between them. One that `may_be_section` can end in an operator.
    fn row(&mut self, may_be_section: bool) -> Attempt<(Expression, Option<Name>)> {
        self.nested(|parser| {
            let (first, mut rest, mut last) = (parser.operand()?, Vec::new(), None);
            let mut span = first.span;
            while starts_operator(parser.peek()) {
                let operator = parser.operator()?;
                if may_be_section && parser.peek() == Kind::RightParenthesis {
                    last = Some(operator);
                    break;
                }
                rest.push((operator, parser.operand()?));
                span = parser.span_from(span);
            }
            if rest.is_empty() {
                return Ok((first, last));
            }
            let kind = ExpressionKind::Operators(Box::new(first), rest);
            Ok((Expression { span, kind }, last))
        })
    }

    fn operand(&mut self) -> Attempt<Expression> {
        let start = self.token().span;
        if !self.eat_word("-") {
            return self.unsigned_operand();
        }
        let kind = ExpressionKind::Negate(Box::new(self.unsigned_operand()?));
        Ok(self.expression_from(start, kind))
    }

    fn unsigned_operand(&mut self) -> Attempt<Expression> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Backslash => self.lambda()?,
            Kind::Keyword(Keyword::Let) => {
                self.advance();
                let declarations = self.local_declarations()?;
                self.let_body(start, declarations)?
            }
            Kind::Keyword(Keyword::If) => self.conditional()?,
            Kind::Keyword(Keyword::Case | Keyword::Fcase) => self.case()?,
            Kind::Keyword(Keyword::Do) => self.do_block()?,
            _ => {
                let head = self.atom_with_fields()?;
                match self.many(starts_atom, Self::atom_with_fields)? {
                    none if none.is_empty() => return Ok(head),
                    arguments => ExpressionKind::Apply(Box::new(head), arguments),
                }
            }
        };
        Ok(self.expression_from(start, kind))
    }

    fn lambda(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance().span;
        let patterns = self.atomic_patterns()?;
        if patterns.is_empty() {
            return Err(self.unexpected("a pattern"));
        }
        self.expect_after(Kind::RightArrow, "`->`", opener)?;
        Ok(ExpressionKind::Lambda(
            patterns,
            Box::new(self.expression()?),
        ))
    }

    fn let_body(
        &mut self,
        opener: Span,
        declarations: Vec<Declaration>,
    ) -> Attempt<ExpressionKind> {
        self.expect_after(Kind::Keyword(Keyword::In), "`in`", opener)?;
        Ok(ExpressionKind::Let(
            declarations,
            Box::new(self.expression()?),
        ))
    }

    fn conditional(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance().span;
        let condition = self.expression()?;
        self.expect_after(Kind::Keyword(Keyword::Then), "`then`", opener)?;
        let consequence = self.expression()?;
        self.expect_after(Kind::Keyword(Keyword::Else), "`else`", opener)?;
        Ok(ExpressionKind::If(Box::new([
            condition,
            consequence,
            self.expression()?,
        ])))
    }

    fn case(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance();
        let scrutinee = self.expression()?;
        self.expect_after(Kind::Keyword(Keyword::Of), "`of`", opener.span)?;
        let read = |it: &mut Self| Ok(Some((it.pattern()?, it.right_side(Kind::RightArrow)?)));
        let alternatives: Vec<Option<(Pattern, RightSide)>> = self.block(&Items {
            block: Block::Alternatives,
            starts: starts_pattern,
            read,
            invalid: |_, _| None,
        })?;
        if alternatives.is_empty() {
            return Err(self.unexpected_after("an alternative", Some(opener.span)));
        }
        // What a case without one of its alternatives lacks or returns would mislead.
        Ok(match alternatives.into_iter().collect() {
            None => ExpressionKind::Invalid,
            Some(alternatives) => ExpressionKind::Case(Box::new(Case {
                is_flexible: opener.kind == Kind::Keyword(Keyword::Fcase),
                scrutinee,
                alternatives,
            })),
        })
    }

    fn do_block(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance().span;
        let mut statements = self.block(&Items {
            block: Block::Statements,
            starts: starts_statement,
            read: Self::statement,
            invalid: Self::invalid_statement,
        })?;
        let last = match statements.pop() {
            Some(Statement::Expression(last)) => last,
            None => return Err(self.unexpected_after("a statement", Some(opener))),
            Some(other) => {
                // A fault that comes next may have cut the block short.
                let is_at_end = self.token().starts_line
                    || matches!(self.peek(), Kind::EndOfFile | Kind::RightParenthesis);
                match other {
                    Statement::Invalid(_) => {}
                    _ if is_at_end => _ = self.report(opener, Problem::UnfinishedDo),
                    _ => return Err(self.unexpected("the next statement")),
                }
                statements.push(other);
                self.expression_from(opener, ExpressionKind::Invalid)
            }
        };
        Ok(ExpressionKind::Do(statements, Box::new(last)))
    }

    fn invalid_statement(&mut self, tokens: ops::Range<usize>) -> Statement {
        Statement::Invalid(self.words_among(tokens, &[Kind::LeftArrow]))
    }

    fn statement(&mut self) -> Attempt<Statement> {
        let start = self.token().span;
        if self.eat_keyword(Keyword::Let) {
            let declarations = self.local_declarations()?;
            if self.peek() != Kind::Keyword(Keyword::In) {
                return Ok(Statement::Let(declarations));
            }
            let kind = self.let_body(start, declarations)?;
            return Ok(Statement::Expression(self.expression_from(start, kind)));
        }
        // A pattern holds no expression, so no token is read more than twice for one statement.
        let bound = self.try_to(|parser| {
            let pattern = parser.pattern().ok()?;
            parser.eat(Kind::LeftArrow).then_some(pattern)
        });
        let value = self.expression()?;
        Ok(match bound {
            Some(pattern) => Statement::Bind(pattern, value),
            None => Statement::Expression(value),
        })
    }

    fn atom_with_fields(&mut self) -> Attempt<Expression> {
        let (mut record, depth) = (self.atom()?, self.depth);
        // Each update lies one level above the last.
        let updated = loop {
            if self.peek() != Kind::LeftBrace {
                break Ok(record);
            }
            match self.nested(|parser| parser.fields(Self::operators)) {
                Ok(fields) => {
                    record = self.expression_from(
                        record.span,
                        ExpressionKind::Record(Box::new(record), fields),
                    )
                }
                Err(Failed) => break Err(Failed),
            }
            self.depth += 1;
        };
        self.depth = depth;
        updated
    }

    fn atom(&mut self) -> Attempt<Expression> {
        let start = self.token().span;
        let kind = match self.peek() {
            Kind::Identifier(_) => ExpressionKind::Name(self.take_name()),
            Kind::Literal(_) => ExpressionKind::Literal(self.take_literal()),
            Kind::Underscore => {
                self.advance();
                ExpressionKind::Wildcard
            }
            Kind::LeftParenthesis if let Some(name) = self.name_in_parentheses() => {
                ExpressionKind::Name(name)
            }
            Kind::LeftParenthesis => self.in_parentheses()?,
            Kind::LeftBracket => self.in_brackets()?,
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.expression_from(start, kind))
    }

    fn in_parentheses(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance().span;
        let kind = if starts_operator(self.peek()) && !self.is_next("-") {
            ExpressionKind::RightSection(self.operator()?, Box::new(self.operators()?))
        } else {
            match self.row(true)? {
                (operand, Some(operator)) => {
                    ExpressionKind::LeftSection(Box::new(operand), operator)
                }
                (first, None) => match self
                    .annotated(first)
                    .and_then(|it| self.elements_after(it))?
                {
                    mut only if only.len() == 1 => {
                        ExpressionKind::Parenthesised(Box::new(only.remove(0)))
                    }
                    parts => ExpressionKind::Tuple(parts),
                },
            }
        };
        self.close_parenthesis(opener)?;
        Ok(kind)
    }

    fn elements_after(&mut self, first: Expression) -> Attempt<Vec<Expression>> {
        let mut elements = vec![first];
        while self.eat(Kind::Comma) {
            elements.push(self.expression()?);
        }
        Ok(elements)
    }

    fn in_brackets(&mut self) -> Attempt<ExpressionKind> {
        let opener = self.advance().span;
        let mut elements = match self.peek() {
            Kind::RightBracket => Vec::new(),
            _ => self.expression().and_then(|it| self.elements_after(it))?,
        };
        let kind = match (elements.len(), self.peek()) {
            (1, Kind::Bar) => {
                self.advance();
                let qualifiers = self.nested(|it| it.separated(Kind::Comma, Self::statement))?;
                ExpressionKind::Comprehension(Box::new(elements.remove(0)), qualifiers)
            }
            (1 | 2, Kind::DotDot) => {
                self.advance();
                let to = (self.peek() != Kind::RightBracket).then(|| self.expression());
                let (from, then, to) = (elements.remove(0), elements.pop(), to.transpose()?);
                ExpressionKind::Range(Box::new(Range { from, then, to }))
            }
            _ => ExpressionKind::List(elements),
        };
        self.expect_after(Kind::RightBracket, "`]`", opener)?;
        Ok(kind)
    }
}
