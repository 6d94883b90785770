//! Makes a function of a case or a `let` that stands where ICurry allows only an expression.

use super::{Locals, Translated, Translator, flat};
use crate::icurry::{Block, Expression, Function, Name, Statement, SymbolKind, Variable};
use crate::mangling::{self, Lifted};

impl Translator<'_> {
    pub(super) fn lift_case(
        &mut self,
        case: &flat::Case,
        scrutinee: Expression,
    ) -> Translated<Expression> {
        self.scope.enter_lifted();
        let (variable, operand) = match scrutinee {
            Expression::Variable(variable, ..) => (variable, None),
            operand => (self.scope.fresh(), Some(operand)),
        };
        self.scope.read(variable);
        let block = Locals::default().finish(self.case(case, variable)?);
        Ok(self.call_lifted(
            Lifted::Case,
            block,
            operand.map(|operand| (variable, operand)),
        ))
    }

    pub(super) fn lift_bindings(&mut self, binder: &flat::Expression) -> Translated<Expression> {
        self.scope.enter_lifted();
        let block = self.block(binder, &[])?;
        // Unwrapping a newtype that a variable holds binds nothing.
        match block.statement {
            Statement::Return(result) if block.declarations.is_empty() => {
                self.scope.leave_lifted();
                Ok(result)
            }
            _ => Ok(self.call_lifted(Lifted::Let, block, None)),
        }
    }

    /// Ends a lifted function. It takes the variables that it reads, and then `operand`.
    fn call_lifted(
        &mut self,
        kind: Lifted,
        block: Block,
        operand: Option<(Variable, Expression)>,
    ) -> Expression {
        let span = self.function.span;
        let captured = self.scope.leave_lifted().into_iter();
        let passed = captured.map(|variable| (variable, Expression::variable(variable, span)));
        let (parameters, arguments): (Vec<_>, Vec<_>) = passed.chain(operand).unzip();
        let (body, demanded) = self.body(&parameters, block);
        let name = self.lifted_name(kind);
        self.lifted.push(Function {
            name: name.clone(),
            arity: parameters.len(),
            public: false,
            demanded,
            body,
            span,
        });
        Expression::call(SymbolKind::Function, name, 0, arguments, span)
    }

    /// A user may well have a function called `f_CASE0`.
    fn lifted_name(&mut self, kind: Lifted) -> Name {
        let Name { module, name } = &self.function.name;
        let mut text = mangling::lifted(name, kind, self.lifted.len());
        loop {
            let name = Name {
                module: module.clone(),
                name: text.as_str().into(),
            };
            if !self.declarations.is_function(&name) && self.lifted_names.insert(name.clone()) {
                return name;
            }
            text.push('\'');
        }
    }
}
