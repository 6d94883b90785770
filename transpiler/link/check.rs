//! Checks one function, and brings its body into the form that [`super`] describes.
//!
//! Scope follows the order of a block's assignments. Until the block assigns a variable, its number
//! means the enclosing block's variable: `--nolifting` writes `x3 = x4[0]; x4 = f x3`. If there is
//! no such variable, it is a hole of a recursive `let`.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Match, bare_variable};
use super::modules::{Modules, Symbol};
use super::unit::Unit;
use crate::abi::SP_MAX_FIELDS;
use crate::diagnostic::{Diagnostic, counted};
use crate::icurry::*;
use crate::scoped_map::ScopedMap;
use crate::source::Span;

const MAX_FIELDS: usize = SP_MAX_FIELDS as usize;

type Checked<T> = Result<T, Diagnostic>;

/// The functions and types that checked code names, each once, in order of first mention.
#[derive(Default)]
pub struct References<'a> {
    pub functions: Vec<Symbol<'a>>,
    pub types: Vec<Arc<DataType>>,
    seen: FxHashSet<(bool, Name)>,
}

impl<'a> References<'a> {
    pub fn add_function(&mut self, symbol: Symbol<'a>) {
        if self.seen.insert((true, symbol.name())) {
            self.functions.push(symbol);
        }
    }

    pub fn add_type(&mut self, data: &Arc<DataType>) -> Checked<()> {
        if self.seen.insert((false, data.name.clone())) {
            for Constructor { name, arity, .. } in &data.constructors {
                within_limit("constructor", name, *arity, "fields")?;
            }
            self.types.push(data.clone());
        }
        Ok(())
    }
}

fn within_limit(kind: &str, name: &Name, count: usize, parts: &str) -> Checked<()> {
    if count <= MAX_FIELDS {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "the {kind} `{:.80}` has {count} {parts}, but the limit is {MAX_FIELDS}",
        name.to_string()
    )))
}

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

    /// The statement, in a block with whatever bindings it needs besides.
    fn statement(&mut self, statement: &Statement) -> Checked<Block> {
        let statement = match *statement {
            Statement::Exempt => Statement::Exempt,
            Statement::Return(ref result) => {
                let result = self.expression(result)?;
                self.require_no_holes()?;
                Statement::Return(result)
            }
            Statement::ConstructorCase(number, ref branches, span) => {
                let scrutinee = self.assigned(number, span)?;
                let Some((data, places)) = self.matched_type(branches)? else {
                    return Ok(Block::EXEMPT);
                };
                if self.modules.is_newtype(&branches[0].constructor) {
                    return self.newtype_case(number, scrutinee, &branches[0]);
                }
                let branches = self.constructor_branches(scrutinee, &data, &places, branches)?;
                Statement::ConstructorCase(scrutinee, branches, span)
            }
            Statement::LiteralCase(number, ref branches, span) => {
                let scrutinee = self.assigned(number, span)?;
                if branches.is_empty() {
                    return Ok(Block::EXEMPT);
                }
                Statement::LiteralCase(scrutinee, self.literal_branches(scrutinee, branches)?, span)
            }
        };
        Ok(Block {
            declarations: Vec::new(),
            assignments: Vec::new(),
            statement,
        })
    }

    /// The one type of a case's constructors and their places in it, unless there are none.
    fn matched_type(
        &mut self,
        branches: &[ConstructorBranch],
    ) -> Checked<Option<(Arc<DataType>, Vec<usize>)>> {
        let mut matched: Option<(Arc<DataType>, Vec<usize>)> = None;
        let mut seen = FxHashSet::default();
        for ConstructorBranch {
            constructor,
            arity,
            span,
            ..
        } in branches
        {
            let (data, place) = self.constructor(constructor, *arity, *span)?;
            let (first, places) = matched.get_or_insert_with(|| (data.clone(), Vec::new()));
            if data.name != first.name {
                let message = format!(
                    "this case has branches from different types: `{}` is a `{}`, \
                     but `{constructor}` is a `{}`",
                    branches[0].constructor, first.name, data.name
                );
                return Err(self.error(message, *span));
            }
            if !seen.insert(place) {
                return Err(self.error(
                    format!("this case has two branches for `{constructor}`"),
                    *span,
                ));
            }
            places.push(place);
        }
        Ok(matched)
    }

    fn constructor_branches(
        &mut self,
        scrutinee: Variable,
        data: &DataType,
        places: &[usize],
        branches: &[ConstructorBranch],
    ) -> Checked<Vec<ConstructorBranch>> {
        let exempt = |constructor| ConstructorBranch::exempt(constructor, branches[0].span);
        let mut complete: Vec<_> = data.constructors.iter().map(exempt).collect();
        for (&place, branch) in places.iter().zip(branches) {
            complete[place].block = self.branch(scrutinee, branch.arity, &branch.block)?;
            complete[place].span = branch.span;
        }
        Ok(complete)
    }

    /// For ICurry that still matches on a newtype. In the branch the variable stands for `id x`,
    /// whose field 0 is `x` itself.
    fn newtype_case(
        &mut self,
        number: Variable,
        scrutinee: Variable,
        branch: &ConstructorBranch,
    ) -> Checked<Block> {
        let wrapper = self.graph.declare(branch.span);
        let value = self.identity_of(scrutinee, branch.span)?;
        self.graph.assign(wrapper, value);
        self.visible.insert(number, wrapper);
        self.block(&branch.block)
    }

    fn literal_branches(
        &mut self,
        scrutinee: Variable,
        branches: &[LiteralBranch],
    ) -> Checked<Vec<LiteralBranch>> {
        let mut seen = FxHashSet::default();
        let mut checked = Vec::new();
        let first = &branches[0].literal;
        for LiteralBranch {
            literal,
            block,
            span,
        } in branches
        {
            if mem::discriminant(literal) != mem::discriminant(first) {
                let message = format!(
                    "this case has branches from different types: `{first}` and `{literal}`"
                );
                return Err(self.error(message, *span));
            }
            if !seen.insert(literal_key(literal)) {
                return Err(
                    self.error(format!("this case has two branches for `{literal}`"), *span)
                );
            }
            checked.push(LiteralBranch {
                literal: literal.clone(),
                block: self.branch(scrutinee, 0, block)?,
                span: *span,
            });
        }
        Ok(checked)
    }

    fn branch(&mut self, scrutinee: Variable, arity: usize, block: &Block) -> Checked<Block> {
        let mark = self.graph.matched.mark();
        let node = self.graph.node(scrutinee);
        self.graph.matched.insert(node, Match { scrutinee, arity });
        let block = self.block(block);
        self.graph.matched.restore(mark);
        block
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

    /// `call` with its name resolved and with `arguments`, which are checked, for its own.
    fn call(&mut self, call: &Call, mut arguments: Vec<Expression>) -> Checked<Expression> {
        let (count, span) = (arguments.len() + call.missing, call.span);
        let name = match call.kind {
            SymbolKind::Function => self.callee(&call.name, count, span)?,
            SymbolKind::Constructor => {
                let (data, place) = self.constructor(&call.name, count, span)?;
                if self.modules.is_newtype(&call.name) {
                    let unapplied = || self.expression(&Expression::identity(None, span));
                    return arguments.pop().map_or_else(unapplied, Ok);
                }
                data.constructors[place].name.clone()
            }
        };
        Ok(Expression::call(
            call.kind,
            name,
            call.missing,
            arguments,
            span,
        ))
    }

    fn identity_of(&mut self, variable: Variable, span: Span) -> Checked<Expression> {
        let name = self.callee(&Name::new("Prelude", "id"), 1, span)?;
        let arguments = vec![Expression::variable(variable, span)];
        Ok(Expression::call(
            SymbolKind::Function,
            name,
            0,
            arguments,
            span,
        ))
    }

    /// `count` includes the arguments that a partial call lacks. It need not be the arity, even
    /// within one module: the front end calls the methods of `Data` with other arities than theirs.
    fn callee(&mut self, name: &Name, count: usize, span: Span) -> Checked<Name> {
        let Some(symbol) = self.modules.function(name) else {
            return Err(self.locate(self.modules.unknown(SymbolKind::Function, name), span));
        };
        within_limit("call of", name, count, "arguments").map_err(|e| self.locate(e, span))?;
        self.references.add_function(symbol);
        Ok(symbol.name())
    }

    fn constructor(
        &mut self,
        name: &Name,
        count: usize,
        span: Span,
    ) -> Checked<(Arc<DataType>, usize)> {
        let Some((data, place)) = self.modules.constructor(name) else {
            return Err(self.locate(self.modules.unknown(SymbolKind::Constructor, name), span));
        };
        let arity = data.constructors[place].arity;
        if count != arity {
            let takes = counted(arity, "argument");
            return Err(self.error(
                format!("the constructor `{name}` takes {takes}, not {count}"),
                span,
            ));
        }
        if !self.modules.is_newtype(name) {
            let added = self.references.add_type(&data);
            added.map_err(|error| self.locate(error, span))?;
        }
        Ok((data, place))
    }
}

/// The same for two literals of one kind exactly when they match the same values.
fn literal_key(literal: &Literal) -> BigInt {
    match literal {
        Literal::Int(value) => value.clone(),
        Literal::Char(code) => (*code).into(),
        // Adding zero turns -0.0 into 0.0.
        Literal::Float(value) => (value + 0.0).to_bits().into(),
    }
}
