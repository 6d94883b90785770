//! Functions, patterns and expressions.
//!
//! Variables are numbered as they are met, so the order in which the parts are written here matters.

use sprite_check::tree::{
    Binding, Block, Body, Construction, Expression, ExpressionKind, Function, LocalId, Pattern,
    PatternKind, RightSide, Rule, Statement, Target,
};
use sprite_formats::builtins::{Builtin, PRELUDE};
use sprite_formats::icurry::Name;
use sprite_syntax::tree::Literal;

use super::types::untyped;
use super::writer::{Binder, Signatures, Writer, unqualified};
use crate::term::{Term, term};

fn literal(literal: &Literal) -> Term {
    match literal {
        Literal::Int(value) => term!(CIntc, Term::integer(value)),
        Literal::Float(value) => term!(CFloatc, Term::float(*value)),
        Literal::Char(code) => term!(CCharc, Term::character(*code)),
        Literal::String(codes) => term!(CStringc, Term::string(codes)),
    }
}

fn call(function: impl Into<Name>, arguments: Vec<Term>) -> Term {
    applied(term!(CSymbol, &function.into()), arguments)
}

fn applied(function: Term, arguments: Vec<Term>) -> Term {
    arguments.into_iter().fold(function, |function, argument| {
        term!(CApply, function, argument)
    })
}

/// A list, as `construct` applies constructors.
fn cells(elements: Vec<Term>, construct: fn(Name, Vec<Term>) -> Term) -> Term {
    let cell = |tail, head| construct(Builtin::Cons.into(), vec![head, tail]);
    elements
        .into_iter()
        .rfold(construct(Builtin::List.into(), Vec::new()), cell)
}

impl Writer<'_> {
    pub(super) fn function(&mut self, function: &Function) -> Term {
        let (text, span) = (&function.name.text, function.name.span);
        let signature = match (self.signatures, &function.signature, &function.target) {
            (Signatures::Written, Some(signature), _) => self.written_scheme(&signature.written),
            (Signatures::Written, None, _) => untyped(),
            (Signatures::All, _, Target::Global(value)) => self.scheme(value.scheme(), span),
            (Signatures::All, Some(signature), _) => self.scheme(&signature.scheme, span),
            (Signatures::All, None, _) => self.local_type(function),
        };
        match function.target {
            Target::Global(_) => self.declare(
                self.own(text),
                self.visibility(text),
                signature,
                Some(function),
            ),
            _ => self.declare(unqualified(text), term!(Private), signature, Some(function)),
        }
    }

    /// A method of a class may have no `definition`.
    pub(super) fn declare(
        &mut self,
        name: Term,
        visibility: Term,
        signature: Term,
        definition: Option<&Function>,
    ) -> Term {
        let arity = definition.map_or(0, |function| match function.rules.first() {
            Some(rule) => rule.patterns.len(),
            None => self
                .checked
                .typing
                .of_node(function.node)
                .split(usize::MAX)
                .0
                .len(),
        });
        let rules = definition.iter().flat_map(|it| &it.rules).map(|rule| {
            self.scoped(|it| {
                term!(
                    CRule,
                    it.patterns(&rule.patterns),
                    it.right_side(&rule.right)
                )
            })
        });
        term!(CFunc, name, arity, visibility, signature, Term::list(rules))
    }

    fn right_side(&mut self, right: &RightSide) -> Term {
        self.scoped(|it| {
            let bindings = it.enter(&right.locals);
            match &right.body {
                Body::Plain(body) => term!(CSimpleRhs, it.expression(body), it.bindings(&bindings)),
                Body::Guarded(guards) => {
                    let guards = guards.iter().map(|(guard, result)| {
                        Term::pair(it.expression(guard), it.expression(result))
                    });
                    term!(CGuardedRhs, Term::list(guards), it.bindings(&bindings))
                }
            }
        })
    }

    // ---- Local declarations ----

    /// Numbers the variables of a block, and gives its bindings in the order of the text.
    fn enter<'b>(&mut self, block: &'b Block) -> Vec<&'b Binding> {
        let mut bindings = Vec::from_iter(block.iter().flatten());
        bindings.sort_by_key(|binding| match binding {
            Binding::Function(function) => function.name.span.start,
            Binding::Pattern(pattern, _) => pattern.span.start,
            Binding::Free(id) => self.checked.module.numbering.local(*id).name.span.start,
        });
        for binding in &bindings {
            match binding {
                Binding::Function(_) => {}
                Binding::Pattern(pattern, _) => _ = self.pattern(pattern),
                Binding::Free(id) => _ = self.variable(Binder::Named(*id)),
            }
        }
        bindings
    }

    fn bindings(&mut self, bindings: &[&Binding]) -> Term {
        let (mut all, mut free) = (Vec::new(), Vec::new());
        for binding in bindings {
            match binding {
                Binding::Function(function) => all.push(term!(CLocalFunc, self.function(function))),
                Binding::Pattern(pattern, right) => all.push(term!(
                    CLocalPat,
                    self.pattern(pattern),
                    self.right_side(right)
                )),
                Binding::Free(id) => {
                    free.push(self.variable(Binder::Named(*id)));
                    if !self.precedes_comma(*id) {
                        all.push(term!(CLocalVars, std::mem::take(&mut free)));
                    }
                }
            }
        }
        all.into()
    }

    /// Whether another variable follows in the same declaration, as after `x` in `x, y free`.
    fn precedes_comma(&self, id: LocalId) -> bool {
        let end = self.checked.module.numbering.local(id).name.span.end;
        self.code[end as usize..].trim_start().starts_with(',')
    }

    fn block(&mut self, block: &Block) -> Term {
        let bindings = self.enter(block);
        self.bindings(&bindings)
    }

    // ---- Patterns ----

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<Term> {
        patterns.iter().map(|it| self.pattern(it)).collect()
    }

    fn pattern_variable(&mut self, pattern: &Pattern) -> Term {
        self.variable(match pattern.kind {
            PatternKind::Variable(id) | PatternKind::Repeated(id) => Binder::Named(id),
            _ => Binder::Wildcard(pattern.node),
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> Term {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Repeated(_) => {
                term!(CPVar, self.pattern_variable(pattern))
            }
            PatternKind::Literal(value) => term!(CPLit, literal(value)),
            PatternKind::Constructor(construction) => {
                let name = construction.constructor.name.name();
                match construction.named {
                    Some(_) => term!(
                        CPRecord,
                        name,
                        self.named_fields(construction, Self::pattern)
                    ),
                    None => term!(CPComb, name, self.patterns(&construction.fields)),
                }
            }
            PatternKind::List(elements) => cells(self.patterns(elements), |name, fields| {
                term!(CPComb, &name, fields)
            }),
            PatternKind::As(both) => term!(
                CPAs,
                self.pattern_variable(&both[0]),
                self.pattern(&both[1])
            ),
            PatternKind::Lazy(inner) => term!(CPLazy, self.pattern(inner)),
            PatternKind::Call(function, arguments) => {
                term!(CPFuncComb, function.name.name(), self.patterns(arguments))
            }
            PatternKind::Invalid(_) => unreachable!("the module has no fault"),
        }
    }

    fn named_fields<T>(
        &mut self,
        record: &Construction<T>,
        write: fn(&mut Self, &T) -> Term,
    ) -> Term {
        let (_, constructor) = record
            .constructor
            .as_constructor()
            .expect("a record has a constructor");
        Term::list(record.named.iter().flatten().map(|&position| {
            let label = constructor.name.sibling(&constructor.labels[position]);
            Term::pair(label.name(), write(self, &record.fields[position]))
        }))
    }

    // ---- Expressions ----

    fn expressions(&mut self, expressions: &[Expression]) -> Vec<Term> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    fn expression(&mut self, expression: &Expression) -> Term {
        match &expression.kind {
            ExpressionKind::Literal(value) => term!(CLit, literal(value)),
            ExpressionKind::Local(id) => match self.checked.module.numbering.local(*id) {
                local if local.arity.is_some() => term!(CSymbol, unqualified(&local.name.text)),
                _ => term!(CVar, self.variable(Binder::Named(*id))),
            },
            // The checker has made `unknown` of it.
            ExpressionKind::Global(_) if self.code.get(expression.span.range()) == Some("_") => {
                term!(CSymbol, unqualified("_"))
            }
            ExpressionKind::Global(value) => term!(CSymbol, value.name.name()),
            ExpressionKind::Apply(function, arguments) => {
                applied(self.expression(function), self.expressions(arguments))
            }
            ExpressionKind::RightSection(parts) => {
                call(Builtin::Flip, self.expressions(&parts[..]))
            }
            ExpressionKind::If(parts) => call(
                Name::new(PRELUDE, "ifThenElse"),
                self.expressions(&parts[..]),
            ),
            ExpressionKind::List(elements) => cells(self.expressions(elements), call),
            ExpressionKind::Typed(inner, signature) => term!(
                CTyped,
                self.expression(inner),
                self.written_scheme(&signature.written)
            ),
            ExpressionKind::Record(record) => {
                term!(
                    CRecConstr,
                    record.constructor.name.name(),
                    self.named_fields(record, Self::expression)
                )
            }
            ExpressionKind::Update(update) => {
                let record = self.expression(&update.record);
                let fields = update
                    .fields
                    .iter()
                    .map(|(label, value)| Term::pair(label.name.name(), self.expression(value)));
                term!(CRecUpdate, record, Term::list(fields))
            }
            ExpressionKind::Comprehension(element, qualifiers) => self.scoped(|it| {
                let qualifiers = it.statements(qualifiers);
                term!(CListComp, it.expression(element), qualifiers)
            }),
            ExpressionKind::Lambda(patterns, body) => {
                self.scoped(|it| term!(CLambda, it.patterns(patterns), it.expression(body)))
            }
            ExpressionKind::Let(block, body) => {
                self.scoped(|it| term!(CLetDecl, it.block(block), it.expression(body)))
            }
            ExpressionKind::Do(statements, last) => self.scoped(|it| {
                let mut statements = it.statements(statements);
                statements.push(term!(CSExpr, it.expression(last)));
                term!(CDoExpr, statements)
            }),
            ExpressionKind::Case(case) => {
                let kind = if case.is_flexible {
                    term!(CFlex)
                } else {
                    term!(CRigid)
                };
                let scrutinee = self.expression(&case.scrutinee);
                term!(
                    CCase,
                    kind,
                    scrutinee,
                    Term::list(case.alternatives.iter().map(|it| self.alternative(it)))
                )
            }
            ExpressionKind::Invalid(_) => unreachable!("the module has no fault"),
        }
    }

    fn alternative(&mut self, rule: &Rule) -> Term {
        self.scoped(|it| Term::pair(it.pattern(&rule.patterns[0]), it.right_side(&rule.right)))
    }

    fn statements(&mut self, statements: &[Statement]) -> Vec<Term> {
        let statement = |statement: &Statement| match statement {
            Statement::Expression(expression) => term!(CSExpr, self.expression(expression)),
            Statement::Let(block) => term!(CSLet, self.block(block)),
            Statement::Bind(pattern, value) => {
                let value = self.expression(value);
                term!(CSPat, self.pattern(pattern), value)
            }
        };
        statements.iter().map(statement).collect()
    }
}
