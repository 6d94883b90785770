//! Copies a function, and on the way resolves whatever is known.
//!
//! As in GHC's simplifier (Peyton Jones and Marlow, "Secrets of the Glasgow Haskell Compiler
//! inliner", 2002), an expression is simplified in a *context* that says what happens to its result.
//! Pushing the context into an inlined body is what turns
//!
//! ```text
//! v1 <- not v0                    case v0
//! case v1                 into      True -> b
//!   True -> a; False -> b           False -> a
//! ```
//!
//! Thunks stay where they are: moving them is the job of [`super::sink`].

mod branches;
mod calls;
mod context;
mod nodes;

use context::{Context, Frame};

use super::budget::Budget;
use super::catalogue::Catalogue;
use super::{Effort, fold};
use crate::ir::{
    Atom, Constant, ConstructorId, Evaluation, Expression, Function, FunctionId, Join, Knowledge,
    Node, Primitive, Role, Routine, Site, Variable, Variables,
};

/// What a variable of the output is known to hold.
#[derive(Clone, PartialEq)]
enum Shape {
    Constructor(ConstructorId, Vec<Atom>),
    Partial(FunctionId, Vec<Atom>),
    /// Inside a branch: the constant that it matched.
    Same(Atom),
}

/// What a variable of the input has become.
#[derive(Clone, Copy)]
enum Binding<'i> {
    Unbound,
    Atom(Atom),
    /// A join point, and its label in the output unless every jump is replaced by its definition.
    Join(&'i Join, Option<Variable>),
}

/// The variables of one copy of one function's body: the function's own, or one being inlined.
#[derive(Clone, Copy)]
struct Scope(usize);

struct Simplifier<'c, 'a, 'i> {
    catalogue: &'c mut Catalogue<'a>,
    current: FunctionId,
    effort: Effort,
    budget: &'c mut Budget,
    changed: bool,
    knowledge: Knowledge,
    /// The functions whose bodies are being inlined around this point.
    inlining: Vec<FunctionId>,
    in_thunk: bool,
    /// Set in the methods of a dictionary that is being inlined, most of which are about to go;
    /// and in bulk data.
    leaves_calls: bool,
    is_cold: bool,
    variables: Variables,
    shapes: Vec<Option<Shape>>,
    /// The variables that the enclosing branches have matched.
    matched: Vec<Variable>,
    scopes: Vec<(Vec<Binding<'i>>, Role)>,
}

/// Also returns whether anything changed.
pub fn simplify(
    catalogue: &mut Catalogue,
    id: FunctionId,
    function: &Function,
    effort: Effort,
    budget: &mut Budget,
) -> (Function, bool) {
    let mut variables = Variables::default();
    let parameters = variables.several(function.arity());
    let mut simplifier = Simplifier {
        knowledge: Knowledge::new(catalogue.features),
        catalogue,
        current: id,
        effort,
        budget,
        changed: false,
        inlining: Vec::new(),
        in_thunk: false,
        leaves_calls: function.role == Role::Bulk,
        is_cold: function.is_cold,
        variables,
        shapes: Vec::new(),
        matched: Vec::new(),
        scopes: Vec::new(),
    };
    let scope = simplifier.open_scope(function, &crate::ir::atoms(&parameters), Role::Plain);
    let body = simplifier.expression(&function.body, scope, Context::default());
    let (name, demands) = (function.name.clone(), function.demands.clone());
    let variables = simplifier.variables;
    let function = Function {
        name,
        origin: function.origin,
        role: function.role,
        site: function.site,
        visibility: function.visibility,
        has_record: false,
        is_cold: function.is_cold,
        is_cold_if_large: function.is_cold_if_large,
        owns_choices: function.owns_choices,
        builtin: function.builtin,
        parameters,
        given: Vec::new(),
        demands,
        variables,
        body,
        quick_loop: None,
        run: None,
    };
    (function, simplifier.changed)
}

impl<'a: 'i, 'i> Simplifier<'_, 'a, 'i> {
    fn open_scope(&mut self, function: &Function, arguments: &[Atom], role: Role) -> Scope {
        self.scopes
            .push((vec![Binding::Unbound; function.variables.count()], role));
        let scope = Scope(self.scopes.len() - 1);
        self.bind_all(scope, &function.parameters, arguments);
        scope
    }

    fn bind(&mut self, scope: Scope, variable: Variable, atom: Atom) {
        self.scopes[scope.0].0[variable.index()] = Binding::Atom(atom);
    }

    fn bind_all(&mut self, scope: Scope, variables: &[Variable], atoms: &[Atom]) {
        variables
            .iter()
            .zip(atoms)
            .for_each(|(&variable, &atom)| self.bind(scope, variable, atom));
    }

    fn bind_fresh(&mut self, scope: Scope, variables: &[Variable]) -> Vec<Variable> {
        let fresh = self.variables.several(variables.len());
        self.bind_all(scope, variables, &crate::ir::atoms(&fresh));
        fresh
    }

    fn atom(&self, atom: Atom, scope: Scope) -> Atom {
        let Atom::Variable(variable) = atom else {
            return atom;
        };
        let Binding::Atom(atom) = self.scopes[scope.0].0[variable.index()] else {
            unreachable!("{variable} is in scope")
        };
        match atom.variable().and_then(|it| self.shapes.get(it.index())) {
            Some(Some(Shape::Same(constant))) => *constant,
            _ => atom,
        }
    }

    fn operand(&mut self, atom: Atom, scope: Scope) -> Atom {
        self.specialise_constant(self.atom(atom, scope))
    }

    fn atoms(&mut self, atoms: &[Atom], scope: Scope) -> Vec<Atom> {
        atoms
            .iter()
            .map(|&atom| self.operand(atom, scope))
            .collect()
    }

    fn set_shape(&mut self, variable: Variable, shape: Option<Shape>) {
        if self.shapes.len() <= variable.index() {
            self.shapes.resize(variable.index() + 1, None);
        }
        self.shapes[variable.index()] = shape;
    }

    fn shape(&self, atom: Atom) -> Option<Shape> {
        let atoms = |fields: &[_]| fields.iter().copied().map(Atom::Constant).collect();
        match atom {
            Atom::Variable(variable) => match self.shapes.get(variable.index())?.as_ref()? {
                Shape::Same(constant) => self.shape(*constant),
                shape => Some(shape.clone()),
            },
            Atom::Constant(id) => match &self.catalogue.program.constants[id] {
                Constant::Constructor(constructor, fields) => {
                    Some(Shape::Constructor(*constructor, atoms(fields)))
                }
                Constant::Partial(function, held) => Some(Shape::Partial(*function, atoms(held))),
                _ => None,
            },
        }
    }

    /// Whether the variable's shape is known from a case on it.
    fn is_matched(&self, variable: Variable) -> bool {
        self.matched.contains(&variable)
    }

    fn force(
        &mut self,
        atom: Atom,
        evaluation: Evaluation,
        site: Site,
        then: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        match atom {
            Atom::Variable(variable) if self.knowledge.of(variable) < evaluation => {
                self.knowledge.learn(variable, evaluation);
                match then(self) {
                    further @ Expression::Force(next, Evaluation::Value, ..)
                        if next == variable =>
                    {
                        further
                    }
                    rest => Expression::Force(variable, evaluation, rest.into(), site),
                }
            }
            _ => then(self),
        }
    }

    fn expression(
        &mut self,
        expression: &'i Expression,
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        match expression {
            Expression::Let(variable, node, body) => self.binding(*variable, node, scope, |this| {
                this.expression(body, scope, context)
            }),
            Expression::LetRec(bindings, body) => {
                let variables: Vec<_> = bindings.iter().map(|(variable, _)| *variable).collect();
                let variables = self.bind_fresh(scope, &variables);
                let nodes: Vec<_> = bindings
                    .iter()
                    .map(|(_, node)| self.node(node, scope))
                    .collect();
                for (&variable, node) in variables.iter().zip(&nodes) {
                    self.knowledge.learn_node(variable, node);
                }
                let body = self.expression(body, scope, context);
                Expression::LetRec(variables.into_iter().zip(nodes).collect(), Box::new(body))
            }
            Expression::Bind(variable, value, body) => {
                let context = match **body {
                    Expression::Return(result) if result == (*variable).into() => context,
                    _ => context.push(Frame::Bind(*variable, body, scope)),
                };
                self.expression(value, scope, context)
            }
            Expression::Force(variable, evaluation, body, site) => {
                let atom = self.atom((*variable).into(), scope);
                self.force(atom, *evaluation, *site, |this| {
                    this.expression(body, scope, context)
                })
            }
            Expression::Case(variable, branches, site) => self.case(
                self.atom((*variable).into(), scope),
                branches,
                *site,
                scope,
                context,
            ),
            Expression::Join(join) => self.join(join, scope, context),
            Expression::Jump(label, arguments) => {
                let arguments = self.atoms(arguments, scope);
                self.jump(*label, arguments, scope, context)
            }
            Expression::Return(atom) => {
                let atom = self.operand(*atom, scope);
                self.result(atom, context)
            }
            Expression::Call(function, arguments) => {
                let arguments = self.atoms(arguments, scope);
                self.call(*function, arguments, context)
            }
            Expression::Apply(function, arguments) => {
                let context = context.applying(self.atoms(arguments, scope));
                self.expression(function, scope, context)
            }
            Expression::Primitive(primitive, operands) => {
                let operands = self.atoms(operands, scope);
                self.primitive(*primitive, operands, context)
            }
            Expression::Choose(_) => unreachable!("the program is not prepared yet"),
            Expression::Fail(site) => Expression::Fail(*site),
        }
    }

    /// Hands an atom to the context, which evaluates it.
    fn result(&mut self, atom: Atom, context: Context<'i>) -> Expression {
        match context.top() {
            None => Expression::Return(atom),
            Some((&Frame::Bind(variable, body, scope), rest)) => {
                self.force(atom, Evaluation::Head, Site::NONE, |this| {
                    this.bind(scope, variable, atom);
                    this.expression(body, scope, rest)
                })
            }
            Some((&Frame::Jump(label), _)) => {
                self.force(atom, Evaluation::Head, Site::NONE, |this| {
                    this.knowledge.jump(label, &[atom]);
                    Expression::Jump(label, vec![atom])
                })
            }
            Some((Frame::Apply(_), _)) => match self.shape(atom) {
                Some(Shape::Partial(function, held)) => {
                    self.changed = true;
                    self.apply(function, held, context)
                }
                _ => self.operation(Expression::Return(atom), context),
            },
        }
    }

    fn apply(
        &mut self,
        function: FunctionId,
        mut arguments: Vec<Atom>,
        context: Context<'i>,
    ) -> Expression {
        let (more, context) = context.split_arguments();
        arguments.extend(more);
        let arity = self.catalogue.source(function).arity();
        if arguments.len() < arity {
            return self.allocate(Node::Partial(function, arguments), |this, atom| {
                this.result(atom, context)
            });
        }
        let further = arguments.split_off(arity);
        self.call(function, arguments, context.applying(further))
    }

    /// Leaves an operation in the output, and hands its result to the context.
    fn operation(&mut self, mut operation: Expression, context: Context<'i>) -> Expression {
        let (arguments, context) = context.split_arguments();
        if !arguments.is_empty() {
            operation = Expression::Apply(Box::new(operation), arguments);
        }
        if context.is_empty() {
            return operation;
        }
        let variable = self.variables.fresh();
        self.knowledge.learn_result(variable, &operation);
        Expression::bind(variable, operation, self.result(variable.into(), context))
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        operands: Vec<Atom>,
        context: Context<'i>,
    ) -> Expression {
        if let Some(atom) = fold::fold(self.catalogue, primitive, &operands) {
            self.changed = true;
            return self.result(atom, context);
        }
        let operation = Expression::Primitive(primitive, operands);
        match primitive {
            Primitive::Routine(Routine::Raise) => operation,
            Primitive::Routine(Routine::Unify | Routine::UnifyNew | Routine::Match)
                if !context.is_empty() =>
            {
                self.equation(operation, context)
            }
            _ => self.operation(operation, context),
        }
    }

    /// An equation that has a result is True.
    fn equation(&mut self, equation: Expression, context: Context<'i>) -> Expression {
        let truth = self
            .catalogue
            .program
            .constants
            .nullary(ConstructorId::TRUE);
        let variable = self.variables.fresh();
        self.knowledge.learn_result(variable, &equation);
        match self.result(truth.into(), context) {
            Expression::Return(atom) if atom == truth.into() => equation,
            rest => Expression::bind(variable, equation, rest),
        }
    }
}
