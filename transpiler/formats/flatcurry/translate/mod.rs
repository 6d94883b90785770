//! FlatCurry to ICurry, after Antoy, Hanus, Jost and Libby, "ICurry" (arXiv 1908.11101).
//!
//! An ICurry expression only builds nodes, so a case or a `let` inside one becomes a function of the
//! variables that it reads:
//!
//! ```text
//! f x y = 1 : case g x of True -> y     ==>     f x y = 1 : f_CASE0 y (g x)
//!                                               f_CASE0 y z = case z of False -> exempt
//!                                                                       True  -> y
//! ```
//!
//! On the way a newtype's constructor and pattern become the identity, and each case gets all the
//! constructors of its type. Names that are unknown or misused are left for the checker.

mod case;
mod lift;
mod patches;
mod scope;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use scope::Scope;
use sprite_source::{Diagnostic, Span, counted};

use super::ast as flat;
use crate::icurry::{
    Assignment, Block, Body, DataType, Declaration, Expression, Function, Name, Statement,
    SymbolKind, Variable,
};

/// What the translation must know of the module and of those that it imports.
pub trait Declarations {
    /// A constructor's type, and its place there.
    fn constructor(&self, name: &Name) -> Option<(Arc<DataType>, usize)>;
    fn is_newtype(&self, constructor: &Name) -> bool;
    fn is_function(&self, name: &Name) -> bool;
    /// Makes `error` point at a place in one of the module's functions.
    fn locate(&self, error: Diagnostic, function: &Name, span: Span) -> Diagnostic;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lifting {
    /// A function has at most one case, on a parameter, as the public tool's default gives. Its
    /// branches are in the order of the constructors, since other tools find them by position.
    EveryCase,
    /// A case whose value is the function's stays where it is, as with `--nolifting`. Its branches
    /// keep the order of the rules, which is that of narrowing.
    OperandsOnly,
}

type Translated<T> = Result<T, Diagnostic>;

/// The module's functions, each followed by those lifted out of it.
pub fn translate(
    module: &flat::Module,
    declarations: &dyn Declarations,
    lifting: Lifting,
) -> Translated<Vec<Function>> {
    let mut functions = Vec::new();
    let mut lifted_names = FxHashSet::default();
    for function in &module.functions {
        let mut translator = Translator {
            declarations,
            lifting,
            function,
            scope: Scope::default(),
            lifted: Vec::new(),
            lifted_names: &mut lifted_names,
        };
        functions.push(translator.function()?);
        functions.extend(translator.lifted);
    }
    Ok(functions)
}

struct Translator<'a> {
    declarations: &'a dyn Declarations,
    lifting: Lifting,
    function: &'a flat::Function,
    scope: Scope,
    lifted: Vec<Function>,
    lifted_names: &'a mut FxHashSet<Name>,
}

/// A block that has no statement yet.
#[derive(Default)]
struct Locals {
    free: Vec<Declaration>,
    assignments: Vec<Assignment>,
}

impl Translator<'_> {
    fn error(&self, message: String, span: Span) -> Diagnostic {
        let error = Diagnostic::error(message);
        self.declarations.locate(error, &self.function.name, span)
    }

    fn function(&mut self) -> Translated<Function> {
        let source = self.function;
        let (body, demanded) = match &source.rule {
            flat::Rule::External(name) => (Body::External(name.clone()), Vec::new()),
            flat::Rule::Defined(parameters, _) if parameters.len() != source.arity => {
                let (arity, found) = (source.arity, counted(parameters.len(), "parameter"));
                let message = format!("the function has arity {arity}, but its rule has {found}");
                return Err(self.error(message, source.span));
            }
            flat::Rule::Defined(parameters, body) => {
                let parameters = self.bind_fresh(parameters)?;
                let block = self.block(body, &parameters)?;
                self.body(&parameters, block)
            }
        };
        Ok(Function {
            name: source.name.clone(),
            arity: source.arity,
            public: source.public,
            demanded,
            body,
            span: source.span,
        })
    }

    /// A function's body, and which of its parameters that demands.
    fn body(&self, parameters: &[Variable], block: Block) -> (Body, Vec<usize>) {
        let demanded = match block.statement {
            Statement::ConstructorCase(scrutinee, ..) | Statement::LiteralCase(scrutinee, ..) => {
                parameters.iter().position(|&p| p == scrutinee)
            }
            Statement::Exempt | Statement::Return(_) => None,
        };
        let block = self.with_fields(0, parameters, block);
        (Body::Block(block), Vec::from_iter(demanded))
    }

    /// Starts a block by taking from `node` those of its fields that are read.
    fn with_fields(&self, node: Variable, fields: &[Variable], mut block: Block) -> Block {
        let span = self.function.span;
        let read = fields.iter().enumerate();
        let read = read.filter(|&(_, &field)| self.scope.is_read(field));
        let taken: Vec<_> = read
            .map(|(index, &field)| {
                Assignment::new(field, Expression::Variable(node, vec![index], span), span)
            })
            .collect();
        block.declarations.splice(0..0, taken.iter().map(declare));
        block.assignments.splice(0..0, taken);
        block
    }

    /// `parameters` is empty unless this is the outermost block of a function.
    fn block(&mut self, body: &flat::Expression, parameters: &[Variable]) -> Translated<Block> {
        let mark = self.scope.visible.mark();
        let mut locals = Locals::default();
        let statement = match self.bind_locals(body, &mut locals)? {
            flat::Expression::Case(case) => self.final_case(case, parameters, &mut locals)?,
            result => Statement::Return(self.expression(result)?),
        };
        self.scope.visible.restore(mark);
        Ok(locals.finish(statement))
    }

    /// Moves the bindings around an expression into `locals`, and gives what is inside them.
    fn bind_locals<'e>(
        &mut self,
        mut expression: &'e flat::Expression,
        locals: &mut Locals,
    ) -> Translated<&'e flat::Expression> {
        loop {
            expression = match self.unwrapped(expression) {
                flat::Expression::Let(bindings, body) => {
                    self.bind_let(bindings, locals)?;
                    body
                }
                flat::Expression::Free(variables, body) => {
                    let bound = self.bind_fresh(variables)?.into_iter().zip(variables);
                    locals
                        .free
                        .extend(bound.map(|(variable, source)| Declaration {
                            variable,
                            free: true,
                            span: source.span,
                        }));
                    body
                }
                whole @ flat::Expression::Case(case) => match self.newtype_match(case) {
                    Some((field, body)) => {
                        let value = self.expression(&case.scrutinee)?;
                        let variable = self.name_value(value, case.span, locals);
                        self.scope.visible.insert(field.number, variable);
                        body
                    }
                    None => return Ok(whole),
                },
                inside => return Ok(inside),
            };
        }
    }

    /// An expression without the newtype constructors around it.
    fn unwrapped<'e>(&self, mut expression: &'e flat::Expression) -> &'e flat::Expression {
        while let flat::Expression::Call(call) = expression
            && let ([argument], 0) = (&call.arguments[..], call.missing)
            && self.is_newtype_call(call)
        {
            expression = argument;
        }
        expression
    }

    fn is_newtype_call(&self, call: &flat::Call) -> bool {
        call.kind == SymbolKind::Constructor && self.declarations.is_newtype(&call.name)
    }

    /// The variable and the body, if this case only unwraps a newtype.
    fn newtype_match<'e>(
        &self,
        case: &'e flat::Case,
    ) -> Option<(flat::Variable, &'e flat::Expression)> {
        if let [branch] = &case.branches[..]
            && let flat::Pattern::Constructor(name, fields) = &branch.pattern
            && let [field] = fields[..]
            && self.declarations.is_newtype(name)
        {
            return Some((field, &branch.body));
        }
        None
    }

    fn bind_fresh(&mut self, variables: &[flat::Variable]) -> Translated<Vec<Variable>> {
        self.scope.visible.reserve(variables.len());
        // Numbers mostly rise, and then none is there twice.
        let is_rising = variables.is_sorted_by(|one, next| one.number < next.number);
        let mut seen = FxHashSet::default();
        let bind = |source: &flat::Variable| {
            if !is_rising && !seen.insert(source.number) {
                let message = format!("variable {} is bound twice", source.number);
                return Err(self.error(message, source.span));
            }
            let variable = self.scope.fresh();
            self.scope.visible.insert(source.number, variable);
            Ok(variable)
        };
        variables.iter().map(bind).collect()
    }

    fn bind_let(
        &mut self,
        bindings: &[(flat::Variable, flat::Expression)],
        locals: &mut Locals,
    ) -> Translated<()> {
        let sources: Vec<_> = bindings.iter().map(|(source, _)| *source).collect();
        let variables = self.bind_fresh(&sources)?;
        let mut group = Vec::new();
        for (&variable, (source, value)) in variables.iter().zip(bindings) {
            let mut value = self.expression(value)?;
            // In `let x = y; y = ...` or `let x = x` a hole needs a node to be a field of.
            // The group's variables are numbered consecutively.
            if let Expression::Variable(other, ..) = value
                && (variable..=variables[variables.len() - 1]).contains(&other)
            {
                value = Expression::identity(Some(value), source.span);
            }
            group.push(Assignment::new(variable, value, source.span));
        }
        let assignments = patches::recursive_let(group, &mut || self.scope.fresh());
        locals.assignments.extend(assignments);
        Ok(())
    }

    /// A variable that holds `value`.
    fn name_value(&mut self, value: Expression, span: Span, locals: &mut Locals) -> Variable {
        if let Expression::Variable(variable, ..) = value {
            return variable;
        }
        let variable = self.scope.fresh();
        let assignment = Assignment::new(variable, value, span);
        locals.assignments.push(assignment);
        variable
    }

    fn expression(&mut self, expression: &flat::Expression) -> Translated<Expression> {
        match self.unwrapped(expression) {
            flat::Expression::Variable(variable) => self.variable(*variable),
            flat::Expression::Literal(literal) => Ok(Expression::Literal(literal.clone())),
            flat::Expression::Call(call) => self.call(call),
            flat::Expression::Or(left, right) => self.choice(left, right),
            flat::Expression::Case(case) if self.newtype_match(case).is_none() => {
                let scrutinee = self.expression(&case.scrutinee)?;
                self.lift_case(case, scrutinee)
            }
            binder => self.lift_bindings(binder),
        }
    }

    fn variable(&mut self, source: flat::Variable) -> Translated<Expression> {
        let Some(variable) = self.scope.visible.get(source.number) else {
            let message = format!("variable {} is never bound", source.number);
            return Err(self.error(message, source.span));
        };
        self.scope.read(variable);
        Ok(Expression::variable(variable, source.span))
    }

    fn call(&mut self, call: &flat::Call) -> Translated<Expression> {
        if call.arguments.is_empty() && call.missing == 1 && self.is_newtype_call(call) {
            return Ok(Expression::identity(None, call.span));
        }
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments {
            arguments.push(self.expression(argument)?);
        }
        let name = call.name.clone();
        Ok(Expression::call(
            call.kind,
            name,
            call.missing,
            arguments,
            call.span,
        ))
    }

    fn choice(
        &mut self,
        left: &flat::Expression,
        right: &flat::Expression,
    ) -> Translated<Expression> {
        let left = Box::new(self.expression(left)?);
        Ok(Expression::Or(left, Box::new(self.expression(right)?)))
    }
}

impl Locals {
    fn finish(self, statement: Statement) -> Block {
        let assigned = self.assignments.iter().filter(|a| !a.patch);
        Block {
            declarations: assigned.map(declare).chain(self.free).collect(),
            assignments: self.assignments,
            statement,
        }
    }
}

fn declare(assignment: &Assignment) -> Declaration {
    Declaration {
        variable: assignment.variable,
        free: false,
        span: assignment.span,
    }
}
