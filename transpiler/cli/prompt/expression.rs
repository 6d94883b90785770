//! A typed expression as the body of a function, inside the definitions that it needs:
//!
//! ```text
//! let twice x = x ++ x
//! twice xs =:= "aa" where xs free
//!
//! it = let twice x = x ++ x in let xs free in Bindings ["xs"] (xs, ()) (twice xs =:= "aa")
//! ```
//!
//! Each node that is added has the span of the expression, so that no message quotes one.

use sprite_formats::builtins::PROMPT;
use sprite_source::{Diagnostic, Span};
use sprite_syntax::tree::{
    self, Body, Declaration, DeclarationKind, ExpressionKind, Literal, Name, Pattern, PatternKind,
    RightSide, Text, Word,
};
use sprite_syntax::typed::{self, Goal};
use sprite_syntax::{Keyword, Kind, tokens};

use super::definitions::Definition;
use super::extension::Extension;
use super::piece::ends_in_comment;

#[derive(Clone)]
pub struct Expression {
    /// The declarations of each `let` around the body, the outermost first. The last is its `where`.
    blocks: Vec<Vec<Declaration>>,
    body: tree::Expression,
    /// Those of a `where` that declares nothing else.
    free_variables: Vec<Word>,
    /// A function of `Sprite.Prompt` to apply to the whole.
    pub wrapper: Option<&'static str>,
}

impl Expression {
    pub fn parse(
        extension: &mut Extension,
        definitions: &[&Definition],
        text: &str,
    ) -> Result<Expression, Diagnostic> {
        if tokens(text).next().is_none() && !ends_in_comment(text) {
            return Err(Diagnostic::error("the expression is empty"));
        }
        let parsed = extension.parse(text.trim_end(), typed::goal);
        let Goal { body, locals } = parsed.map_err(|mut error| {
            error.notes.extend(advice(text).map(String::from));
            error
        })?;
        let variables = |it: &Declaration| match &it.kind {
            DeclarationKind::Free(names) => Some(names.clone()),
            _ => None,
        };
        let free_variables: Option<Vec<_>> = locals.iter().map(variables).collect();
        Ok(Expression {
            free_variables: free_variables.unwrap_or_default().concat(),
            ..Expression::inside(extension, definitions, locals, body)?
        })
    }

    /// One that uses all the `names` of the declarations, so that none of their types is ambiguous.
    pub fn trial(
        extension: &mut Extension,
        definitions: &[&Definition],
        declarations: Vec<Declaration>,
        names: &[Word],
    ) -> Result<Expression, Diagnostic> {
        let span = extension.nowhere();
        Expression::inside(
            extension,
            definitions,
            declarations,
            nested_pairs(names, span),
        )
    }

    /// One that is only a name which the `definitions` define.
    pub fn of_name(
        extension: &mut Extension,
        definitions: &[&Definition],
        text: &str,
    ) -> Result<Expression, Diagnostic> {
        let span = extension.nowhere();
        let body = node(span, ExpressionKind::Name(name(None, text, span)));
        Expression::inside(extension, definitions, Vec::new(), body)
    }

    /// The fixity that the innermost `let` with one gives to `name`, as that of `function`.
    pub fn fixity(&self, name: &str, function: &Text) -> Option<Declaration> {
        let (span, text) = (self.body.span, function.clone());
        let fixity = self
            .blocks
            .iter()
            .flatten()
            .rev()
            .find_map(|it| match &it.kind {
                DeclarationKind::Fixity(fixity, names)
                    if names.iter().any(|it| *it.text == *name) =>
                {
                    Some(*fixity)
                }
                _ => None,
            })?;
        let kind = DeclarationKind::Fixity(fixity, vec![Word { text, span }]);
        Some(Declaration { span, kind })
    }

    fn inside(
        extension: &mut Extension,
        definitions: &[&Definition],
        locals: Vec<Declaration>,
        body: tree::Expression,
    ) -> Result<Expression, Diagnostic> {
        let outer = definitions.iter().map(|it| {
            extension.parse(&it.text, |code, part| {
                typed::renamed_definition(code, part, &it.aliases)
            })
        });
        let blocks = outer.chain([Ok(locals)]).collect::<Result<_, _>>()?;
        Ok(Expression {
            blocks,
            body,
            free_variables: Vec::new(),
            wrapper: None,
        })
    }

    pub fn has_free_variables(&self) -> bool {
        !self.free_variables.is_empty()
    }

    /// Makes its value a pair, with the free variables first. They may then be overloaded, as they may
    /// be once they are shown.
    pub fn pair_with_bindings(&mut self) {
        let span = self.body.span;
        let parts = vec![nested_pairs(&self.free_variables, span), self.body.clone()];
        self.body = node(span, ExpressionKind::Tuple(parts));
    }

    /// Makes its value one that the runtime prints with the bindings of the free variables.
    pub fn show_bindings(&mut self) {
        let span = self.body.span;
        let string = |it: &Word| {
            node(
                span,
                ExpressionKind::Literal(Literal::String(it.text.chars().map(u32::from).collect())),
            )
        };
        let names = node(
            span,
            ExpressionKind::List(self.free_variables.iter().map(string).collect()),
        );
        let values = nested_pairs(&self.free_variables, span);
        self.body = call_of_prompt("Bindings", vec![names, values, self.body.clone()], span);
    }

    /// The rule that gives a function of this name the expression's value.
    pub fn into_rule(self, function: &str) -> Declaration {
        let span = self.body.span;
        let around = |inner, block| node(span, ExpressionKind::Let(block, Box::new(inner)));
        let mut whole = self.blocks.into_iter().rfold(self.body, around);
        if let Some(wrapper) = self.wrapper {
            whole = call_of_prompt(wrapper, vec![whole], span);
        }
        let left = Pattern {
            span,
            kind: PatternKind::Apply(name(None, function, span), Vec::new()),
        };
        let right = RightSide {
            body: Body::Plain(whole),
            locals: Vec::new(),
        };
        Declaration {
            span,
            kind: DeclarationKind::Equation(left, right),
        }
    }
}

/// About a text that is no expression.
fn advice(text: &str) -> Option<&'static str> {
    let kinds = Vec::from_iter(tokens(text).map(|it| it.kind));
    if kinds.contains(&Kind::Keyword(Keyword::Import)) {
        Some(
            "an expression cannot import a module: import it in the input, or use `:add MODULE` in --repl",
        )
    } else if kinds.get(1) == Some(&Kind::LeftArrow) {
        Some(
            "each evaluation is a program of its own, so its result cannot be kept: write `do x <- ...; ...`",
        )
    } else {
        None
    }
}

fn node(span: Span, kind: ExpressionKind) -> tree::Expression {
    tree::Expression { span, kind }
}

fn name(qualifier: Option<&str>, text: &str, span: Span) -> Name {
    Name {
        qualifier: qualifier.map(Into::into),
        text: text.into(),
        span,
    }
}

fn call_of_prompt(
    function: &str,
    arguments: Vec<tree::Expression>,
    span: Span,
) -> tree::Expression {
    let function = node(
        span,
        ExpressionKind::Name(name(Some(PROMPT), function, span)),
    );
    node(span, ExpressionKind::Apply(Box::new(function), arguments))
}

/// `(x, (y, ()))`
fn nested_pairs(variables: &[Word], span: Span) -> tree::Expression {
    let pair = |rest, it: &Word| {
        let variable = node(it.span, ExpressionKind::Name(it.clone().into()));
        node(span, ExpressionKind::Tuple(vec![variable, rest]))
    };
    variables.iter().rfold(
        node(span, ExpressionKind::Name(name(None, "()", span))),
        pair,
    )
}
