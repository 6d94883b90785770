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

use std::rc::Rc;

use super::Effort;
use super::budget::Budget;
use super::catalogue::Catalogue;
use super::{fold, joins};
use crate::ir::{
    Atom, Branch, Constant, ConstructorId, Evaluation, Expression, Function, FunctionId, Join,
    Knowledge, Node, Pattern, Primitive, Role, Routine, Variable, Variables,
};

/// The most nodes that are built at once in place of one thunk that would build them.
const MOST_FLOATED: usize = 6;

/// What a variable of the output is known to hold.
#[derive(Clone)]
pub enum Shape {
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
pub struct Scope(usize);

enum Frame<'i> {
    Bind(Variable, &'i Expression, Scope),
    Apply(Vec<Atom>),
    Jump(Variable),
}

/// The frames that a result passes through, the first first. With none, it is returned.
#[derive(Clone, Default)]
pub struct Context<'i>(Option<Rc<(Frame<'i>, Context<'i>)>>);

impl<'i> Context<'i> {
    fn push(self, frame: Frame<'i>) -> Self {
        Self(Some(Rc::new((frame, self))))
    }

    fn top(&self) -> Option<(&Frame<'i>, Self)> {
        self.0.as_deref().map(|(frame, rest)| (frame, rest.clone()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether the result goes straight into a case.
    pub fn scrutinises(&self) -> bool {
        matches!(self.top(), Some((Frame::Bind(bound, Expression::Case(scrutinee, _), _), _)) if bound == scrutinee)
    }

    /// The arguments that the result is applied to, and what happens then.
    pub fn split_arguments(mut self) -> (Vec<Atom>, Self) {
        let mut all = Vec::new();
        while let Some((Frame::Apply(arguments), rest)) = self.top() {
            all.extend(arguments);
            self = rest;
        }
        (all, self)
    }

    pub fn applying(self, arguments: Vec<Atom>) -> Self {
        if arguments.is_empty() {
            self
        } else {
            self.push(Frame::Apply(arguments))
        }
    }
}

pub struct Simplifier<'c, 'a, 'i> {
    pub catalogue: &'c mut Catalogue<'a>,
    pub current: FunctionId,
    pub effort: Effort,
    pub budget: &'c mut Budget,
    pub changed: bool,
    pub knowledge: Knowledge,
    /// The functions whose bodies are being inlined around this point.
    pub inlining: Vec<FunctionId>,
    pub in_thunk: bool,
    /// Set in the methods of a dictionary that is being inlined, most of which are about to go.
    pub leaves_calls: bool,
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
        knowledge: Knowledge::new(catalogue.features.free_variables),
        catalogue,
        current: id,
        effort,
        budget,
        changed: false,
        inlining: Vec::new(),
        in_thunk: false,
        leaves_calls: false,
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
        role: function.role,
        parameters,
        given: Vec::new(),
        demands,
        variables,
        body,
    };
    (function, simplifier.changed)
}

impl<'a: 'i, 'i> Simplifier<'_, 'a, 'i> {
    pub fn open_scope(&mut self, function: &Function, arguments: &[Atom], role: Role) -> Scope {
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

    pub fn shape(&self, atom: Atom) -> Option<Shape> {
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
    pub fn is_matched(&self, variable: Variable) -> bool {
        self.matched.contains(&variable)
    }

    /// Runs `inside`, and forgets what it learnt about evaluation.
    fn apart<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.knowledge.mark();
        let result = inside(self);
        self.knowledge.forget_since(mark);
        result
    }

    pub fn force(
        &mut self,
        atom: Atom,
        evaluation: Evaluation,
        then: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        match atom {
            Atom::Variable(variable) if self.knowledge.of(variable) < evaluation => {
                self.knowledge.learn(variable, evaluation);
                Expression::force(variable, evaluation, then(self))
            }
            _ => then(self),
        }
    }

    pub fn expression(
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
                    self.knowledge.learn(variable, node.evaluation());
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
            Expression::Force(variable, evaluation, body) => {
                let atom = self.atom((*variable).into(), scope);
                self.force(atom, *evaluation, |this| {
                    this.expression(body, scope, context)
                })
            }
            Expression::Case(variable, branches) => self.case(
                self.atom((*variable).into(), scope),
                branches,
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
            Expression::Fail => Expression::Fail,
        }
    }

    fn node(&mut self, node: &'i Node, scope: Scope) -> Node {
        let Node::Thunk(body) = node else {
            let mut node = node.clone();
            node.atoms_mut()
                .iter_mut()
                .for_each(|atom| *atom = self.operand(*atom, scope));
            return node;
        };
        let outside = (self.in_thunk, self.leaves_calls);
        self.in_thunk = true;
        self.leaves_calls |= self.scopes[scope.0].1 == Role::Dictionary;
        let body = self.apart(|this| this.expression(body, scope, Context::default()));
        (self.in_thunk, self.leaves_calls) = outside;
        Node::thunk(body)
    }

    fn binding(
        &mut self,
        variable: Variable,
        node: &'i Node,
        scope: Scope,
        then: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let node = self.node(node, scope);
        self.allocate(node, |this, atom| {
            this.bind(scope, variable, atom);
            then(this)
        })
    }

    /// A value that is at hand and equal to the node.
    fn existing(&mut self, node: &Node) -> Option<Atom> {
        let constants = &mut self.catalogue.program.constants;
        match node {
            Node::Partial(function, held) => constants.partial(*function, held).map(Atom::from),
            Node::Constructor(constructor, fields) => constants.constructor(*constructor, fields).map(Atom::from).or_else(|| {
                let is_equal = |it: &&Variable| {
                    matches!(&self.shapes[it.index()], Some(Shape::Constructor(other, those)) if other == constructor && those == fields)
                };
                self.matched.iter().rev().take(8).find(is_equal).map(|&it| it.into())
            }),
            _ => None,
        }
    }

    pub fn allocate(
        &mut self,
        mut node: Node,
        then: impl FnOnce(&mut Self, Atom) -> Expression,
    ) -> Expression {
        if let Node::Thunk(body) = &mut node {
            return self.thunk(std::mem::take(body), then);
        }
        if let Node::Partial(function, held) = &mut node {
            self.specialise_partial(function, held);
        }
        if let Some(atom) = self.existing(&node) {
            self.changed = true;
            return then(self, atom);
        }
        let variable = self.variables.fresh();
        self.knowledge.learn(variable, node.evaluation());
        let shape = match &node {
            Node::Constructor(constructor, fields) => {
                Some(Shape::Constructor(*constructor, fields.clone()))
            }
            Node::Partial(function, held) => Some(Shape::Partial(*function, held.clone())),
            _ => None,
        };
        self.set_shape(variable, shape);
        Expression::Let(variable, node, Box::new(then(self, variable.into())))
    }

    /// Does at once what in a thunk is no dearer than the thunk: cheap arithmetic at its start, and
    /// the whole of it if it only builds a value.
    fn thunk(
        &mut self,
        mut body: Expression,
        then: impl FnOnce(&mut Self, Atom) -> Expression,
    ) -> Expression {
        let mut floated = Vec::new();
        let floats_nodes = fold::only_builds(&body, MOST_FLOATED);
        let atom = loop {
            match body {
                Expression::Return(atom) => break atom,
                Expression::Let(variable, node, rest) if floats_nodes => {
                    self.knowledge.learn(variable, node.evaluation());
                    floated.push(Expression::Let(variable, node, Box::default()));
                    body = *rest;
                }
                Expression::Bind(variable, value, rest) if fold::is_cheap(&value) => {
                    self.knowledge.learn(variable, Evaluation::Value);
                    floated.push(Expression::Bind(variable, value, Box::default()));
                    body = *rest;
                }
                _ if fold::is_cheap(&body) => {
                    let variable = self.variables.fresh();
                    body = Expression::bind(variable, body, Expression::Return(variable.into()));
                }
                _ => {
                    let variable = self.variables.fresh();
                    self.changed |= !floated.is_empty();
                    let rest = Expression::Let(
                        variable,
                        Node::thunk(body),
                        Box::new(then(self, variable.into())),
                    );
                    return fold::chain(floated, rest);
                }
            }
        };
        self.changed = true;
        fold::chain(floated, then(self, atom))
    }

    /// Hands an atom to the context, which evaluates it.
    pub fn result(&mut self, atom: Atom, context: Context<'i>) -> Expression {
        match context.top() {
            None => Expression::Return(atom),
            Some((&Frame::Bind(variable, body, scope), rest)) => {
                self.force(atom, Evaluation::Head, |this| {
                    this.bind(scope, variable, atom);
                    this.expression(body, scope, rest)
                })
            }
            Some((&Frame::Jump(label), _)) => self.force(atom, Evaluation::Head, |this| {
                this.knowledge.jump(label, &[atom]);
                Expression::Jump(label, vec![atom])
            }),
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
    pub fn operation(&mut self, mut operation: Expression, context: Context<'i>) -> Expression {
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
        if primitive == Primitive::Routine(Routine::Raise) {
            operation
        } else {
            self.operation(operation, context)
        }
    }

    /// Gives `inside` a context that may be copied: what is more than a jump becomes a join point.
    fn with_small_context(
        &mut self,
        context: Context<'i>,
        inside: impl FnOnce(&mut Self, Context<'i>) -> Expression,
    ) -> Expression {
        let (arguments, context) = context.split_arguments();
        let Some((&Frame::Bind(variable, body, scope), rest)) = context.top() else {
            return inside(self, context.applying(arguments));
        };
        let (label, parameter) = (self.variables.fresh(), self.variables.fresh());
        self.knowledge.open_join(label, &[parameter]);
        let jumping = inside(
            self,
            Context::default()
                .push(Frame::Jump(label))
                .applying(arguments),
        );
        self.changed = true;
        if !self.knowledge.close_join(label) {
            return jumping;
        }
        self.bind(scope, variable, parameter.into());
        let definition = self.expression(body, scope, rest);
        Expression::Join(Box::new(Join {
            label,
            parameters: vec![parameter],
            definition,
            body: jumping,
        }))
    }

    /// The branch that the scrutinee is known to take, with its fields; or that it takes none.
    fn known_branch(
        &self,
        scrutinee: Atom,
        branches: &'i [Branch],
    ) -> Option<Option<(&'i Branch, Vec<Atom>)>> {
        let constants = &self.catalogue.program.constants;
        match (self.shape(scrutinee), scrutinee) {
            (Some(Shape::Constructor(constructor, fields)), _) => Some(
                branches
                    .iter()
                    .find(|it| it.pattern == Pattern::Constructor(constructor))
                    .map(|it| (it, fields)),
            ),
            (_, Atom::Constant(known)) => {
                let matches = |it: &&Branch| matches!(it.pattern, Pattern::Literal(literal) if constants[known].matches(&constants[literal]));
                Some(branches.iter().find(matches).map(|it| (it, Vec::new())))
            }
            _ => None,
        }
    }

    fn case(
        &mut self,
        scrutinee: Atom,
        branches: &'i [Branch],
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        if let Some(known) = self.known_branch(scrutinee, branches) {
            self.changed = true;
            let Some((branch, fields)) = known else {
                return Expression::Fail;
            };
            self.bind_all(scope, &branch.fields, &fields);
            return self.expression(&branch.body, scope, context);
        }
        let scrutinee = scrutinee.variable().expect("a constant's branch is known");
        let write = |this: &mut Self, context: Context<'i>| {
            this.knowledge.learn(scrutinee, Evaluation::Value);
            let branches = branches
                .iter()
                .map(|branch| this.branch(scrutinee, branch, scope, context.clone()));
            Expression::Case(scrutinee, branches.collect())
        };
        let succeeding = branches
            .iter()
            .filter(|it| !matches!(it.body, Expression::Fail))
            .count();
        if succeeding > 1 {
            self.with_small_context(context, write)
        } else {
            write(self, context)
        }
    }

    fn branch(
        &mut self,
        scrutinee: Variable,
        branch: &'i Branch,
        scope: Scope,
        context: Context<'i>,
    ) -> Branch {
        let fields = self.bind_fresh(scope, &branch.fields);
        let constants = &mut self.catalogue.program.constants;
        let shape = match branch.pattern {
            Pattern::Constructor(id) if fields.is_empty() => {
                Some(Shape::Same(constants.nullary(id).into()))
            }
            Pattern::Constructor(id) => Some(Shape::Constructor(id, crate::ir::atoms(&fields))),
            // Both zeros match either.
            Pattern::Literal(literal) if matches!(constants[literal], Constant::Float(_)) => None,
            Pattern::Literal(literal) => Some(Shape::Same(literal.into())),
        };
        self.set_shape(scrutinee, shape);
        self.matched.push(scrutinee);
        let body = self.apart(|this| this.expression(&branch.body, scope, context));
        self.matched.pop();
        self.set_shape(scrutinee, None);
        Branch {
            pattern: branch.pattern,
            fields,
            body,
        }
    }

    fn join(&mut self, join: &'i Join, scope: Scope, context: Context<'i>) -> Expression {
        if joins::is_entered_once(join) {
            self.changed = true;
            self.scopes[scope.0].0[join.label.index()] = Binding::Join(join, None);
            return self.expression(&join.body, scope, context);
        }
        self.with_small_context(context, |this, context| {
            let (label, parameters) = (
                this.variables.fresh(),
                this.variables.several(join.parameters.len()),
            );
            this.scopes[scope.0].0[join.label.index()] = Binding::Join(join, Some(label));
            this.knowledge.open_join(label, &parameters);
            let body = this.expression(&join.body, scope, context.clone());
            if !this.knowledge.close_join(label) {
                return body;
            }
            this.bind_all(scope, &join.parameters, &crate::ir::atoms(&parameters));
            let definition = this.expression(&join.definition, scope, context);
            Expression::Join(Box::new(Join {
                label,
                parameters,
                definition,
                body,
            }))
        })
    }

    /// A jump is the last thing in its join point's body, so its context is as good as the join point's.
    fn jump(
        &mut self,
        label: Variable,
        arguments: Vec<Atom>,
        scope: Scope,
        context: Context<'i>,
    ) -> Expression {
        let Binding::Join(join, label) = self.scopes[scope.0].0[label.index()] else {
            unreachable!("{label} is a label")
        };
        let is_known = |&atom: &Atom| atom.constant().is_some() || self.shape(atom).is_some();
        let is_resolved = arguments.first().is_some_and(is_known)
            && (joins::only_dispatches(join)
                || joins::feeds_small_call(join) && self.budget.spend(join.definition.size()));
        match label {
            Some(label) if !is_resolved && !joins::is_trivial(join) => {
                self.knowledge.jump(label, &arguments);
                Expression::Jump(label, arguments)
            }
            _ => {
                self.changed = true;
                self.bind_all(scope, &join.parameters, &arguments);
                self.expression(&join.definition, scope, context)
            }
        }
    }
}
