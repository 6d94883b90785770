//! Checks one function, and brings its body into the form that [`super`] describes.
//!
//! Scope follows the order of a block's assignments. Until the block assigns a variable, its number
//! means the enclosing block's variable: `--nolifting` writes `x3 = x4[0]; x4 = f x3`. If there is
//! no such variable, it is a hole of a recursive `let`.

mod graph;
mod statement;
mod symbols;

use std::collections::BTreeMap;

use graph::{Graph, bare_variable};
use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::icurry::{
    Assignment, Block, Body, Declaration, Expression, Function, Variable,
};
use sprite_formats::scoped_map::ScopedMap;
use sprite_source::{Diagnostic, Span};
pub use symbols::References;
use symbols::within_limit;

use super::modules::{Modules, Symbol};
use super::unit::Unit;

type Checked<T> = Result<T, Diagnostic>;

/// The function's checked body, or `None` if it is external.
pub fn check<'a>(
    modules: &'a Modules,
    symbol: Symbol<'a>,
    references: &mut References<'a>,
) -> Checked<Option<Block>> {
    let function = symbol.function();
    let mut checker = Checker {
        modules,
        unit: symbol.unit,
        function,
        references,
        graph: Graph::new(function.arity),
        visible: ScopedMap::default(),
        unassigned: FxHashMap::default(),
        open_holes: BTreeMap::new(),
    };
    within_limit("function", &function.name, function.arity, "arguments")
        .map_err(|error| checker.locate(error, function.span))?;
    match &function.body {
        Body::External(_) => Ok(None),
        Body::Block(block) => checker.block(block).map(Some),
    }
}

struct Checker<'a, 'r> {
    modules: &'a Modules,
    unit: &'a Unit,
    function: &'a Function,
    references: &'r mut References<'a>,
    graph: Graph,
    /// From a variable's number in the input to its number in the output.
    visible: ScopedMap<Variable, Variable>,
    /// The same, for the variables that the innermost block has yet to assign.
    unassigned: FxHashMap<Variable, Variable>,
    /// Stand-ins for variables that nothing assigns. Each is an error unless a patch replaces it.
    open_holes: BTreeMap<Variable, (Variable, Span)>,
}

impl Checker<'_, '_> {
    fn locate(&self, error: Diagnostic, span: Span) -> Diagnostic {
        self.unit.locate_in(error, &self.function.name, span)
    }

    fn error(&self, message: String, span: Span) -> Diagnostic {
        self.locate(Diagnostic::error(message), span)
    }

    fn block(&mut self, block: &Block) -> Checked<Block> {
        let mark = self.visible.mark();
        self.graph.open_block();
        let free = self.bindings(block)?;
        let mut checked = self.statement(&block.statement)?;
        checked.declarations.splice(0..0, free);
        checked.assignments.splice(0..0, self.graph.close_block());
        self.visible.restore(mark);
        Ok(checked)
    }

    /// Enters a block's declarations and assignments, and gives its free variables.
    fn bindings(&mut self, block: &Block) -> Checked<Vec<Declaration>> {
        let mut own = FxHashSet::default();
        let mut free = Vec::new();
        for declaration in block.declarations.iter().filter(|d| d.free) {
            let variable = self.declare(declaration.variable, declaration.span, &mut own)?;
            self.visible.insert(declaration.variable, variable);
            free.push(Declaration {
                variable,
                ..*declaration
            });
        }
        for assignment in block.assignments.iter().filter(|a| !a.patch) {
            let variable = self.declare(assignment.variable, assignment.span, &mut own)?;
            self.unassigned.insert(assignment.variable, variable);
        }
        for declaration in &block.declarations {
            if !own.contains(&declaration.variable) {
                self.visible.remove(declaration.variable);
            }
        }
        for assignment in &block.assignments {
            self.assignment(assignment)?;
        }
        self.require_no_holes()?;
        for variable in self.graph.bare_cycles() {
            let endless = self.identity_of(variable, self.function.span)?;
            self.graph.rewrite(variable, endless);
        }
        Ok(free)
    }

    fn declare(
        &mut self,
        number: Variable,
        span: Span,
        own: &mut FxHashSet<Variable>,
    ) -> Checked<Variable> {
        if number == 0 {
            return Err(self.root_misused(span));
        }
        if !own.insert(number) {
            return Err(self.error(
                format!("variable {number} is bound twice in one block"),
                span,
            ));
        }
        Ok(self.graph.declare(span))
    }

    fn assignment(&mut self, assignment: &Assignment) -> Checked<()> {
        let Assignment {
            variable: number,
            span,
            ..
        } = *assignment;
        let value = self.expression(&assignment.value)?;
        if !assignment.patch {
            let variable = self.unassigned.remove(&number).expect("it was declared");
            self.graph.assign(variable, value);
            self.visible.insert(number, variable);
            return Ok(());
        }
        let variable = self.assigned(number, span)?;
        let replaced = self.graph.patch(variable, &assignment.path, value);
        let replaced =
            replaced.map_err(|why| self.bad_path(number, &assignment.path, why, span))?;
        if let Some(hole) = bare_variable(&replaced) {
            self.open_holes.remove(&hole);
        }
        Ok(())
    }

    /// A variable that must have its value by now.
    fn assigned(&self, number: Variable, span: Span) -> Checked<Variable> {
        match self.visible.get(number) {
            Some(variable) => Ok(variable),
            None if number == 0 => Err(self.root_misused(span)),
            None if self.unassigned.contains_key(&number) => Err(self.error(
                format!("variable {number} is used before it is assigned"),
                span,
            )),
            None => Err(self.never_assigned(number, span)),
        }
    }

    fn require_no_holes(&self) -> Checked<()> {
        match self.open_holes.first_key_value() {
            Some((_, &(number, span))) => Err(self.never_assigned(number, span)),
            None => Ok(()),
        }
    }

    fn never_assigned(&self, number: Variable, span: Span) -> Diagnostic {
        self.error(format!("variable {number} is never assigned"), span)
            .with_note(
                "the icurry tool drops the bindings of a `let` under a type annotation:\n\
             compile the Curry source (.curry) or its FlatCurry (.fcy) instead",
            )
    }

    fn root_misused(&self, span: Span) -> Diagnostic {
        let message = "variable 0 is the call being rewritten: only its arguments can be read";
        self.error(message.into(), span)
    }

    fn bad_path(&self, number: Variable, path: &[usize], why: String, span: Span) -> Diagnostic {
        let path = format!("{path:?}").replace(' ', "");
        self.error(
            format!("the path {path:.40} from variable {number} is out of range: {why}"),
            span,
        )
    }

    fn expression(&mut self, expression: &Expression) -> Checked<Expression> {
        match expression {
            Expression::Variable(number, path, span) => self.variable(*number, path, *span),
            Expression::Literal(_) => Ok(expression.clone()),
            Expression::Call(call) => {
                let mut arguments = Vec::with_capacity(call.arguments.len());
                for argument in &call.arguments {
                    arguments.push(self.expression(argument)?);
                }
                self.call(call, arguments)
            }
            Expression::Or(left, right) => {
                let left = Box::new(self.expression(left)?);
                Ok(Expression::Or(left, Box::new(self.expression(right)?)))
            }
        }
    }

    fn variable(&mut self, number: Variable, path: &[usize], span: Span) -> Checked<Expression> {
        let start = match (number, path) {
            (0, [_, ..]) => 0,
            (1.., []) if self.visible.get(number).is_none() => {
                return Ok(Expression::variable(self.hole(number, span), span));
            }
            _ => self.assigned(number, span)?,
        };
        let found = self.graph.follow(start, path);
        let (variable, index) = found.map_err(|why| self.bad_path(number, path, why, span))?;
        if let Some(&(number, span)) = self.open_holes.get(&variable) {
            return Err(self.never_assigned(number, span));
        }
        Ok(Expression::Variable(variable, Vec::from_iter(index), span))
    }

    fn hole(&mut self, number: Variable, span: Span) -> Variable {
        self.unassigned.get(&number).copied().unwrap_or_else(|| {
            let stand_in = self.graph.declare(span);
            self.open_holes.insert(stand_in, (number, span));
            stand_in
        })
    }
}
