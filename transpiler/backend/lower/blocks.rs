//! Lowers the body of one ICurry function.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry;
use sprite_formats::icurry::{Assignment, Block, Call, Literal, Statement, SymbolKind};

use super::Arguments;
use super::pieces::{self, Extent};
use super::symbols::Symbols;
use crate::ir;
use crate::ir::{
    Atom, Branch, Choice, Constant, ConstantId, ConstructorId, Evaluation, Expression, Function,
    Node, Pattern, Role, Site, Variable, Variables,
};

type Bindings = Vec<(Variable, Node)>;

struct Lowerer<'a> {
    symbols: &'a mut Symbols,
    name: &'a str,
    site: Site,
    variables: Variables,
    parameters: Vec<Variable>,
    /// What each ICurry variable stands for, the innermost block's last.
    scope: FxHashMap<icurry::Variable, Vec<Atom>>,
    /// The fields of the variables that the enclosing cases have matched, the innermost case's last.
    matched: Vec<(icurry::Variable, Vec<Variable>)>,
    arguments: Arguments,
    /// Of this function or piece, of the current expression in it, and of all a block's expressions.
    in_function: Extent,
    in_piece: Extent,
    in_block: Extent,
}

pub fn lower(
    symbols: &mut Symbols,
    name: &str,
    site: Site,
    arity: usize,
    block: &Block,
) -> Function {
    Function::build(name.into(), arity, |parameters, variables| {
        let mut lowerer = Lowerer {
            symbols,
            name,
            site,
            variables: *variables,
            parameters: parameters.to_vec(),
            scope: FxHashMap::default(),
            matched: Vec::new(),
            arguments: Arguments::Late,
            in_function: Extent::default(),
            in_piece: Extent::default(),
            in_block: Extent::default(),
        };
        let body = lowerer.block(block);
        *variables = lowerer.variables;
        body
    })
}

fn is_access(assignment: &Assignment) -> bool {
    matches!(&assignment.value, icurry::Expression::Variable(_, path, _) if !path.is_empty())
}

/// Cuts a block's assignments into the shortest runs that refer to nothing after themselves, and
/// tells of each whether it is recursive.
fn groups<'a, 'b>(assignments: &'a [&'b Assignment]) -> Vec<(&'a [&'b Assignment], bool)> {
    let places: FxHashMap<_, _> = assignments
        .iter()
        .enumerate()
        .map(|(index, it)| (it.variable, index))
        .collect();
    let mut groups = Vec::new();
    let (mut start, mut furthest) = (0, None);
    for (index, assignment) in assignments.iter().enumerate() {
        assignment.value.walk(&mut |inner| {
            if let icurry::Expression::Variable(used, path, _) = inner
                && path.is_empty()
            {
                furthest = furthest.max(places.get(used).copied().filter(|&place| place >= index));
            }
        });
        if furthest <= Some(index) {
            groups.push((&assignments[start..=index], furthest.is_some()));
            (start, furthest) = (index + 1, None);
        }
    }
    groups
}

impl Lowerer<'_> {
    fn define(
        &mut self,
        variable: icurry::Variable,
        atom: Atom,
        defined: &mut Vec<icurry::Variable>,
    ) {
        self.scope.entry(variable).or_default().push(atom);
        defined.push(variable);
    }

    fn read(&self, variable: icurry::Variable, path: &[usize]) -> Atom {
        match *path {
            [] => *self.scope[&variable]
                .last()
                .expect("the checker saw it assigned"),
            [index] if variable == 0 => self.parameters[index].into(),
            [index] => {
                let matched = self
                    .matched
                    .iter()
                    .rfind(|(scrutinee, _)| *scrutinee == variable);
                matched.expect("the checker saw it matched").1[index].into()
            }
            _ => unreachable!("the checker leaves no longer path"),
        }
    }

    fn block(&mut self, block: &Block) -> Expression {
        let built = block.assignments.iter().filter(|it| !is_access(it));
        let free = block.declarations.iter().filter(|it| it.free);
        let is_bulk = built.count() + free.count() > pieces::MOST_ASSIGNMENTS;
        self.in_function.nodes += 1;
        self.in_function.depth += 1;
        let is_full = self.in_function.passes(pieces::FUNCTION) && pieces::is_large_block(block);
        let body = match is_bulk || is_full {
            true => self.piece(is_bulk, |lowerer| lowerer.block_in_place(block)),
            false => self.block_in_place(block),
        };
        self.in_function.depth -= 1;
        body
    }

    fn block_in_place(&mut self, block: &Block) -> Expression {
        self.in_block = Extent::default();
        let mut defined = Vec::new();
        let (accesses, others): (Vec<_>, Vec<_>) =
            block.assignments.iter().partition(|it| is_access(it));
        for assignment in accesses {
            let atom = self.atom(&assignment.value, &mut Vec::new());
            self.define(assignment.variable, atom, &mut defined);
        }
        let mut free = Vec::new();
        for declaration in block.declarations.iter().filter(|it| it.free) {
            let variable = self.allocate(Node::Free, &mut free);
            self.define(declaration.variable, variable, &mut defined);
        }
        let mut runs = vec![(free, false)];
        for (group, mut recursive) in groups(&others) {
            let mut bindings = Vec::new();
            if let [only] = group
                && self.is_local_constant(only)
            {
                let atom = self.local_constant(only, take(&mut recursive), &mut bindings);
                self.define(only.variable, atom, &mut defined);
            } else if recursive {
                self.recursive_group(group, &mut bindings, &mut defined);
            } else {
                let atom = self.atom(&group[0].value, &mut bindings);
                self.define(group[0].variable, atom, &mut defined);
            }
            match runs.last_mut() {
                Some((earlier, is_recursive)) if self.arguments == Arguments::AtOnce => {
                    earlier.extend(bindings);
                    *is_recursive |= recursive;
                }
                _ => runs.push((bindings, recursive)),
            }
        }
        let statement = self.statement(&block.statement);
        for variable in defined {
            self.scope.get_mut(&variable).and_then(Vec::pop);
        }
        runs.into_iter()
            .rfold(statement, |body, (bindings, recursive)| match recursive {
                true => Expression::LetRec(bindings, Box::new(body)),
                false => self.build(bindings, body),
            })
    }

    /// Whether the variable's value takes a call, and depends on no other variable.
    fn is_local_constant(&self, assignment: &Assignment) -> bool {
        let (mut calls, mut is_closed) = (false, true);
        assignment.value.walk(&mut |inner| match inner {
            icurry::Expression::Variable(used, ..) => is_closed &= *used == assignment.variable,
            _ => calls |= self.called(inner).is_some(),
        });
        calls && is_closed && self.arguments == Arguments::Late
    }

    /// Makes it a function of no arguments, which the optimiser may share like any other. The block
    /// still has one node for it.
    fn local_constant(
        &mut self,
        assignment: &Assignment,
        is_recursive: bool,
        bindings: &mut Bindings,
    ) -> Atom {
        let mut own = Vec::new();
        let body = if is_recursive {
            self.recursive_group(&[assignment], &mut own, &mut Vec::new());
            let value = self.read(assignment.variable, &[]);
            self.scope.get_mut(&assignment.variable).and_then(Vec::pop);
            Expression::LetRec(own, Box::new(Expression::Return(value)))
        } else {
            let value = self.atom(&assignment.value, &mut own);
            Expression::lets(own, Expression::Return(value))
        };
        let (function, _) = Function::extract(&format!("{}.local", self.name), body);
        let call = Expression::Call(self.symbols.program.add(function), Vec::new());
        self.allocate(Node::thunk(call), bindings)
    }

    fn recursive_group(
        &mut self,
        group: &[&Assignment],
        bindings: &mut Bindings,
        defined: &mut Vec<icurry::Variable>,
    ) {
        let variables = self.variables.several(group.len());
        for (assignment, &variable) in group.iter().zip(&variables) {
            self.define(assignment.variable, variable.into(), defined);
        }
        for (assignment, variable) in group.iter().zip(variables) {
            let before = bindings.len();
            let atom = self.atom(&assignment.value, bindings);
            match bindings[before..].last_mut() {
                Some((last, _)) if atom == (*last).into() => *last = variable,
                _ => bindings.push((variable, Node::thunk(Expression::Return(atom)))),
            }
        }
    }

    fn statement(&mut self, statement: &Statement) -> Expression {
        match statement {
            Statement::Exempt => Expression::Fail(self.site),
            Statement::Return(expression) => self.result(expression),
            Statement::ConstructorCase(variable, branches, _) => {
                let branches = branches
                    .iter()
                    .filter(|it| it.block.statement != Statement::Exempt)
                    .map(|branch| {
                        let pattern =
                            Pattern::Constructor(self.symbols.constructor(&branch.constructor));
                        let fields = self.variables.several(branch.arity);
                        self.matched.push((*variable, fields.clone()));
                        let body = self.block(&branch.block);
                        self.matched.pop();
                        Branch {
                            pattern,
                            fields,
                            body,
                        }
                    });
                let branches = branches.collect();
                self.case(self.read(*variable, &[]), branches)
            }
            Statement::LiteralCase(variable, branches, _) => {
                let branches = branches
                    .iter()
                    .filter(|it| it.block.statement != Statement::Exempt)
                    .map(|branch| {
                        let pattern = Pattern::Literal(self.literal(&branch.literal));
                        Branch {
                            pattern,
                            fields: Vec::new(),
                            body: self.block(&branch.block),
                        }
                    });
                let branches = branches.collect();
                self.case(self.read(*variable, &[]), branches)
            }
        }
    }

    fn case(&mut self, scrutinee: Atom, branches: Vec<Branch>) -> Expression {
        let is_complete = self.symbols.program.constructors.are_covered_by(&branches);
        let site = if is_complete {
            self.site.for_fork()
        } else {
            self.site
        };
        let case = |variable| match branches.is_empty() {
            true => Expression::force(variable, Evaluation::Head, Expression::Fail(site)),
            false => Expression::Case(variable, branches, site),
        };
        match scrutinee {
            Atom::Variable(variable) => case(variable),
            constant => {
                let variable = self.variables.fresh();
                Expression::bind(variable, Expression::Return(constant), case(variable))
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> ConstantId {
        self.symbols.program.constants.intern(match literal {
            Literal::Int(integer) => Constant::Int(integer.clone()),
            Literal::Char(code) => Constant::Char(*code),
            Literal::Float(number) => Constant::Float(number.to_bits()),
        })
    }

    fn allocate(&mut self, node: Node, bindings: &mut Bindings) -> Atom {
        let variable = self.variables.fresh();
        bindings.push((variable, node));
        self.in_function.nodes += 1;
        self.in_piece.nodes += 1;
        self.in_block.nodes += 1;
        variable.into()
    }

    /// Builds the nodes, of which each refers only to earlier ones, and goes on with `body`.
    fn build(&self, bindings: Bindings, body: Expression) -> Expression {
        if self.arguments == Arguments::AtOnce && bindings.len() >= ir::LARGE_GROUP {
            Expression::LetRec(bindings, Box::new(body))
        } else {
            Expression::lets(bindings, body)
        }
    }

    /// The function that an expression calls with all its arguments, if it does.
    fn called<'e>(&self, expression: &'e icurry::Expression) -> Option<&'e Call> {
        let icurry::Expression::Call(call) = expression else {
            return None;
        };
        let is_function = call.kind == SymbolKind::Function;
        (is_function && call.arguments.len() >= self.symbols.function(&call.name).1).then_some(call)
    }

    /// Evaluates the expression.
    fn result(&mut self, expression: &icurry::Expression) -> Expression {
        let mut bindings = Vec::new();
        let last = match self.called(expression) {
            Some(call) => self.call(call, &mut bindings),
            None => Expression::Return(self.node(expression, &mut bindings)),
        };
        self.build(bindings, last)
    }

    fn call(&mut self, call: &Call, bindings: &mut Bindings) -> Expression {
        let (function, arity) = self.symbols.function(&call.name);
        let mut arguments = self.atoms(&call.arguments, bindings);
        let further = arguments.split_off(arity);
        let call = self
            .in_place(&call.name, &arguments)
            .unwrap_or(Expression::Call(function, arguments));
        if further.is_empty() {
            call
        } else {
            Expression::Apply(Box::new(call), further)
        }
    }

    fn choice(&mut self, sides: [Atom; 2], bindings: &mut Bindings) -> Atom {
        let site = self.site.for_fork();
        self.allocate(Node::Choice(Choice { sides, site }), bindings)
    }

    /// Writes out a call of the Prelude whose failure or choice is that of the rule, as a guard's is.
    fn in_place(&mut self, callee: &icurry::Name, arguments: &[Atom]) -> Option<Expression> {
        if self.arguments == Arguments::AtOnce {
            return None;
        }
        let (guard, result) = match (callee.builtin()?, arguments) {
            (Builtin::Failed, []) => return Some(Expression::Fail(self.site)),
            (Builtin::Choice, &[left, right]) => {
                let mut bindings = Vec::new();
                let choice = self.choice([left, right], &mut bindings);
                return Some(Expression::lets(bindings, Expression::Return(choice)));
            }
            (Builtin::Cond | Builtin::Guard, &[guard, result]) => (guard, result),
            (Builtin::Solve, &[guard]) => {
                let truth = self.symbols.program.constants.nullary(ConstructorId::TRUE);
                (guard, truth.into())
            }
            _ => return None,
        };
        let holds = Branch {
            pattern: Pattern::Constructor(ConstructorId::TRUE),
            fields: Vec::new(),
            body: Expression::Return(result),
        };
        Some(self.case(guard, vec![holds]))
    }

    fn atoms(&mut self, expressions: &[icurry::Expression], bindings: &mut Bindings) -> Vec<Atom> {
        expressions
            .iter()
            .map(|expression| self.atom(expression, bindings))
            .collect()
    }

    /// Builds the expression without evaluating it.
    fn atom(&mut self, expression: &icurry::Expression, bindings: &mut Bindings) -> Atom {
        if self.arguments == Arguments::AtOnce {
            let Some(call) = self.called(expression) else {
                return self.node(expression, bindings);
            };
            let call = self.call(call, bindings);
            return self.allocate(Node::thunk(call), bindings);
        }
        if self.in_block.depth == 0 {
            self.in_piece = Extent::default();
        }
        self.in_piece.depth += 1;
        self.in_block.depth += 1;
        let is_bulk = self.in_block.passes(pieces::OPTIMISED);
        let is_full = is_bulk
            || self.in_piece.passes(pieces::EXPRESSION)
            || self.in_function.nodes >= pieces::FUNCTION.nodes;
        let atom = if is_full && pieces::is_large(expression) {
            match self.piece(is_bulk, |lowerer| lowerer.result(expression)) {
                Expression::Return(atom) => atom,
                call => self.allocate(Node::thunk(call), bindings),
            }
        } else if self.called(expression).is_some() {
            let body = self.result(expression);
            self.allocate(Node::thunk(body), bindings)
        } else {
            self.node(expression, bindings)
        };
        self.in_piece.depth -= 1;
        self.in_block.depth -= 1;
        atom
    }

    /// Makes a function of what `lower` gives, unless that is just an atom. Returns its call.
    fn piece(&mut self, is_bulk: bool, lower: impl FnOnce(&mut Self) -> Expression) -> Expression {
        let extents = (take(&mut self.in_function), take(&mut self.in_piece));
        let outside = self.arguments;
        if is_bulk {
            self.arguments = Arguments::AtOnce;
        }
        let body = lower(self);
        let role = match replace(&mut self.arguments, outside) {
            Arguments::AtOnce => Role::Bulk,
            Arguments::Late => Role::Piece,
        };
        (self.in_function, self.in_piece) = extents;
        if let Expression::Return(_) = body {
            return body;
        }
        let (piece, arguments) = Function::extract(self.name, body);
        let piece = self.symbols.program.add(Function { role, ..piece });
        Expression::Call(piece, ir::atoms(&arguments))
    }

    /// Builds an expression that is not a full call.
    fn node(&mut self, expression: &icurry::Expression, bindings: &mut Bindings) -> Atom {
        let call = match expression {
            icurry::Expression::Variable(variable, path, _) => return self.read(*variable, path),
            icurry::Expression::Literal(literal) => return self.literal(literal).into(),
            icurry::Expression::Or(left, right) => {
                let sides = [self.atom(left, bindings), self.atom(right, bindings)];
                return self.choice(sides, bindings);
            }
            icurry::Expression::Call(call) => call,
        };
        let arguments = self.atoms(&call.arguments, bindings);
        let function = match call.kind {
            SymbolKind::Function => self.symbols.function(&call.name).0,
            SymbolKind::Constructor => {
                let constructor = self.symbols.constructor(&call.name);
                if arguments.len() == self.symbols.program.constructors[constructor].arity {
                    return match self
                        .symbols
                        .program
                        .constants
                        .constructor(constructor, &arguments)
                    {
                        Some(constant) => constant.into(),
                        None => self.allocate(Node::Constructor(constructor, arguments), bindings),
                    };
                }
                self.symbols.builder(constructor)
            }
        };
        match self.symbols.program.constants.partial(function, &arguments) {
            Some(constant) => constant.into(),
            None => self.allocate(Node::Partial(function, arguments), bindings),
        }
    }
}
