//! From the core, once it is [lifted](crate::lift), to FlatCurry.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::types::Type;
use sprite_formats::builtins::Builtin;
use sprite_formats::flatcurry as flat;
use sprite_formats::icurry::{Literal, Name, SymbolKind};
use sprite_source::Span;

use crate::core::{Expression, Function, Head, Pattern, Variable, name_of};
use crate::lift::Lifted;

/// `number` gives each variable its own.
pub fn flat_type(whole: &Type, number: &mut impl FnMut(u32) -> u32) -> flat::Type {
    if let Some((from, to)) = whole.as_function() {
        return flat::Type::Function(
            Box::new(flat_type(from, number)),
            Box::new(flat_type(to, number)),
        );
    }
    let (head, arguments) = whole.spine();
    let first = match head {
        Type::Constructor(name) => {
            return flat::Type::Constructor(
                name.name().clone(),
                arguments.iter().map(|it| flat_type(it, number)).collect(),
            );
        }
        Type::Variable(index) => flat::Type::Variable(number(*index)),
        _ => flat::Type::Variable(number(u32::MAX)),
    };
    let apply = |head, argument| {
        flat::Type::Constructor(
            name_of(Builtin::TypeApplication),
            vec![head, flat_type(argument, number)],
        )
    };
    arguments.into_iter().fold(first, apply)
}

/// What the functions that come of one top-level function share.
pub struct Output<'a> {
    /// For each local function: its name, the variables that it is passed first, and its own arity.
    locals: Vec<Option<(Name, Vec<Variable>, usize)>>,
    type_of: &'a dyn Fn(Variable) -> Type,
    has_local_types: bool,
    /// Those whose functions or constructors are named.
    modules: &'a mut FxHashSet<Arc<str>>,
    /// Of the function at hand.
    numbers: FxHashMap<Variable, u32>,
    count: u32,
    typed: Vec<(u32, Variable)>,
    span: Span,
}

impl<'a> Output<'a> {
    pub fn new(
        type_of: &'a dyn Fn(Variable) -> Type,
        has_local_types: bool,
        modules: &'a mut FxHashSet<Arc<str>>,
    ) -> Self {
        let (locals, numbers, typed, span) = Default::default();
        Self {
            locals,
            type_of,
            has_local_types,
            modules,
            numbers,
            count: 0,
            typed,
            span,
        }
    }

    /// The function, and then its local ones.
    pub fn functions(
        mut self,
        outermost: Function,
        public: bool,
        locals: Vec<Option<Lifted>>,
        into: &mut Vec<flat::Function>,
    ) {
        let summary = |it: &Lifted| {
            (
                it.function.name.clone(),
                it.captured.clone(),
                it.function.parameters.len(),
            )
        };
        self.locals = locals.iter().map(|it| it.as_ref().map(summary)).collect();
        into.push(flat::Function {
            public,
            ..self.function(outermost, &[], true)
        });
        for Lifted { function, captured } in locals.into_iter().flatten() {
            into.push(self.function(function, &captured, self.has_local_types));
        }
    }

    fn function(
        &mut self,
        function: Function,
        captured: &[Variable],
        has_signature: bool,
    ) -> flat::Function {
        let Function {
            name,
            span,
            signature,
            parameters,
            body,
        } = function;
        (self.numbers, self.count, self.span) = (FxHashMap::default(), 0, span);
        let parameters =
            Vec::from_iter(captured.iter().chain(&parameters).map(|&it| self.bind(it)));
        let arity = parameters.len();
        let rule = match body {
            Some(body) => flat::Rule::Defined(parameters, Box::new(self.expression(body))),
            None => flat::Rule::External(name.to_string()),
        };
        let mut numbers = FxHashMap::default();
        let mut number = |index| {
            let next = numbers.len() as u32;
            *numbers.entry(index).or_insert(next)
        };
        let signature = match has_signature {
            true => flat_type(
                &Type::function(captured.iter().map(|&it| (self.type_of)(it)), signature),
                &mut number,
            ),
            false => flat::Type::Variable(0),
        };
        let local_types = self
            .typed
            .drain(..)
            .map(|(own, it)| (own, flat_type(&(self.type_of)(it), &mut number)))
            .collect();
        flat::Function {
            name,
            arity,
            public: false,
            signature,
            rule,
            local_types,
            span,
        }
    }

    fn bind(&mut self, variable: Variable) -> flat::Variable {
        self.count += 1;
        self.numbers.insert(variable, self.count);
        flat::Variable {
            number: self.count,
            span: self.span,
        }
    }

    fn bind_typed(&mut self, variable: Variable) -> flat::Variable {
        let bound = self.bind(variable);
        self.typed
            .extend(self.has_local_types.then_some((bound.number, variable)));
        bound
    }

    fn variable(&self, variable: Variable) -> flat::Expression {
        flat::Expression::Variable(flat::Variable {
            number: self.numbers[&variable],
            span: self.span,
        })
    }

    fn expressions(&mut self, expressions: Vec<Expression>) -> Vec<flat::Expression> {
        expressions
            .into_iter()
            .map(|it| self.expression(it))
            .collect()
    }

    fn expression(&mut self, expression: Expression) -> flat::Expression {
        match expression {
            Expression::Variable(variable) => self.variable(variable),
            Expression::Literal(literal) => flat::Expression::Literal(literal),
            Expression::String(text) => list(
                text.iter()
                    .map(|&it| flat::Expression::Literal(Literal::Char(it))),
                self.span,
            ),
            Expression::List(elements) => list(self.expressions(elements).into_iter(), self.span),
            Expression::Apply(head, arguments, span) => self.application(head, arguments, span),
            Expression::Alias(aliases, body) => {
                for (name, variable) in aliases {
                    self.numbers.insert(name, self.numbers[&variable]);
                }
                self.expression(*body)
            }
            Expression::Let(..) => {
                let (mut all, mut rest) = (Vec::new(), expression);
                while let Expression::Let(bindings, body) = rest {
                    let variables = Vec::from_iter(bindings.iter().map(|it| self.bind_typed(it.0)));
                    all.extend(
                        variables
                            .into_iter()
                            .zip(bindings)
                            .map(|(variable, it)| (variable, self.expression(it.1))),
                    );
                    rest = *body;
                }
                flat::Expression::Let(all, Box::new(self.expression(rest)))
            }
            Expression::Free(..) => {
                let (mut all, mut rest) = (Vec::new(), expression);
                while let Expression::Free(variable, body) = rest {
                    all.push(self.bind_typed(variable));
                    rest = *body;
                }
                flat::Expression::Free(all, Box::new(self.expression(rest)))
            }
            Expression::Choice(sides) => {
                let either = |left, right| flat::Expression::Or(Box::new(left), Box::new(right));
                self.expressions(sides)
                    .into_iter()
                    .reduce(either)
                    .expect("a choice has sides")
            }
            Expression::Case(case) => {
                let (scrutinee, span) = (self.expression(case.scrutinee), case.span);
                let branches = case.branches.into_iter().map(|(pattern, body)| {
                    let pattern = match pattern {
                        Pattern::Literal(literal) => flat::Pattern::Literal(literal),
                        Pattern::Constructor(name, fields) => {
                            self.numbers.reserve(fields.len());
                            let fields = fields.into_iter().map(|it| self.bind(it)).collect();
                            flat::Pattern::Constructor(self.named(name), fields)
                        }
                    };
                    flat::Branch {
                        pattern,
                        body: self.expression(body),
                        span,
                    }
                });
                flat::Expression::Case(Box::new(flat::Case {
                    is_flexible: case.is_flexible,
                    scrutinee,
                    branches: branches.collect(),
                    span,
                }))
            }
        }
    }

    fn named(&mut self, name: Name) -> Name {
        if !self.modules.contains(&name.module) {
            self.modules.insert(name.module.clone());
        }
        name
    }

    /// What a function gets beyond its arity goes through `apply`.
    fn application(
        &mut self,
        head: Head,
        arguments: Vec<Expression>,
        span: Span,
    ) -> flat::Expression {
        let (kind, name, arity, mut all) = match head {
            Head::Function(name, arity) => {
                (SymbolKind::Function, self.named(name), arity, Vec::new())
            }
            Head::Constructor(name, arity) => {
                (SymbolKind::Constructor, self.named(name), arity, Vec::new())
            }
            Head::Local(position) => {
                let (name, captured, arity) = self.locals[position].as_ref().expect("it is used");
                (
                    SymbolKind::Function,
                    name.clone(),
                    captured.len() + arity,
                    captured.iter().map(|&it| self.variable(it)).collect(),
                )
            }
            Head::Computed(function) => {
                return applied(
                    self.expression(*function),
                    self.expressions(arguments),
                    span,
                );
            }
        };
        all.extend(arguments.into_iter().map(|it| self.expression(it)));
        let more = all.split_off(arity.min(all.len()));
        applied(call(kind, name, arity - all.len(), all, span), more, span)
    }
}

fn call(
    kind: SymbolKind,
    name: Name,
    missing: usize,
    arguments: Vec<flat::Expression>,
    span: Span,
) -> flat::Expression {
    flat::Expression::Call(Box::new(flat::Call {
        kind,
        name,
        missing,
        arguments,
        span,
    }))
}

fn applied(
    function: flat::Expression,
    arguments: Vec<flat::Expression>,
    span: Span,
) -> flat::Expression {
    let apply = |function, argument| {
        call(
            SymbolKind::Function,
            name_of(Builtin::Apply),
            0,
            vec![function, argument],
            span,
        )
    };
    arguments.into_iter().fold(function, apply)
}

fn list(
    elements: impl DoubleEndedIterator<Item = flat::Expression>,
    span: Span,
) -> flat::Expression {
    let cell = |builtin, fields| call(SymbolKind::Constructor, name_of(builtin), 0, fields, span);
    elements.rfold(cell(Builtin::List, Vec::new()), |tail, head| {
        cell(Builtin::Cons, vec![head, tail])
    })
}
