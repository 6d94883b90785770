//! Traversals of expressions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Atom, Branch, Expression, Function, FunctionId, Node, Primitive, Routine, Variable, Variables,
};

/// Defines a traversal once for shared and once for mutable references.
macro_rules! traversals {
    ($children:ident, $atoms:ident, $binders:ident, $nodes:ident, $body:ident $(, $mut:tt)?) => {
        impl Node {
            pub fn $atoms(&$($mut)? self) -> &$($mut)? [Atom] {
                match self {
                    Self::Constructor(_, atoms)
                    | Self::Partial(_, atoms)
                    | Self::Suspension { arguments: atoms, .. } => atoms,
                    Self::Choice(choice) => &$($mut)? choice.sides,
                    Self::Free | Self::Thunk(_) => &$($mut)? [],
                }
            }

            pub fn $body(&$($mut)? self) -> Option<&$($mut)? Expression> {
                match self {
                    Self::Thunk(body) | Self::Suspension { attempt: Some(body), .. } => Some(body),
                    _ => None,
                }
            }
        }

        impl Expression {
            /// The nodes that this expression itself allocates.
            pub fn $nodes<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Node)) {
                match self {
                    Self::Let(_, node, _) => visit(node),
                    Self::LetRec(bindings, _) => {
                        for (_, node) in bindings {
                            visit(node);
                        }
                    }
                    _ => {}
                }
            }

            /// The expressions directly inside, those of thunks included.
            pub fn $children<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Self)) {
                match self {
                    Self::Let(_, node, body) => {
                        node.$body().map(&mut visit);
                        visit(body);
                    }
                    Self::LetRec(bindings, body) => {
                        for (_, node) in bindings {
                            node.$body().map(&mut visit);
                        }
                        visit(body);
                    }
                    Self::Bind(_, value, body) => {
                        visit(value);
                        visit(body);
                    }
                    Self::Force(_, _, inner, _) | Self::Apply(inner, _) => visit(inner),
                    Self::Case(_, branches, _) => {
                        for branch in branches {
                            visit(&$($mut)? branch.body);
                        }
                    }
                    Self::Join(join) => {
                        let super::Join { definition, body, .. } = &$($mut)? **join;
                        visit(body);
                        visit(definition);
                    }
                    Self::Choose(alternatives) => {
                        for super::Alternative { code, test, .. } in &$($mut)? **alternatives {
                            if let Some(test) = test {
                                visit(test);
                            }
                            visit(code);
                        }
                    }
                    Self::Jump(..) | Self::Return(_) | Self::Call(..) | Self::Primitive(..) | Self::Fail(_) => {}
                }
            }

            /// The atoms that this expression itself holds, those of its nodes included.
            pub fn $atoms(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Atom)) {
                match self {
                    Self::Return(atom) => visit(atom),
                    Self::Jump(_, atoms)
                    | Self::Call(_, atoms)
                    | Self::Apply(_, atoms)
                    | Self::Primitive(_, atoms) => {
                        for atom in atoms {
                            visit(atom);
                        }
                    }
                    _ => self.$nodes(|node| {
                        for atom in node.$atoms() {
                            visit(atom);
                        }
                    }),
                }
            }

            /// The variables and the label that this expression itself binds.
            pub fn $binders(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Variable)) {
                match self {
                    Self::Let(variable, ..) | Self::Bind(variable, ..) => visit(variable),
                    Self::LetRec(bindings, _) => {
                        for (variable, _) in bindings {
                            visit(variable);
                        }
                    }
                    Self::Case(_, branches, _) => {
                        for branch in branches {
                            for field in &$($mut)? branch.fields {
                                visit(field);
                            }
                        }
                    }
                    Self::Join(join) => {
                        visit(&$($mut)? join.label);
                        for parameter in &$($mut)? join.parameters {
                            visit(parameter);
                        }
                    }
                    _ => {}
                }
            }
        }
    };
}

traversals!(children, atoms, binders, nodes, body);
traversals!(
    children_mut,
    atoms_mut,
    binders_mut,
    nodes_mut,
    body_mut,
    mut
);

impl Node {
    pub fn count_uses(&self, variable: Variable) -> usize {
        let direct = self
            .atoms()
            .iter()
            .filter(|&&atom| atom == variable.into())
            .count();
        direct + self.body().map_or(0, |body| body.count_uses(variable))
    }

    pub fn size(&self) -> usize {
        1 + self.body().map_or(0, Expression::size)
    }
}

impl Expression {
    /// Visits this expression and all inside it, each before its children.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children(|child| child.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children_mut(|child| child.walk_mut(visit));
    }

    pub fn any(&self, mut holds: impl FnMut(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expression| found = found || holds(expression));
        found
    }

    /// The variables and the label that this expression itself uses.
    pub fn uses(&self, mut visit: impl FnMut(Variable)) {
        if let Self::Force(variable, ..) | Self::Case(variable, ..) | Self::Jump(variable, _) = self
        {
            visit(*variable);
        }
        self.atoms(|atom| atom.variable().into_iter().for_each(&mut visit));
    }

    /// Whether it calls the function anywhere, in its thunks too.
    pub fn calls(&self, function: FunctionId) -> bool {
        self.any(|inner| matches!(inner, Self::Call(callee, _) if *callee == function))
    }

    /// The variables that it passes to the function.
    pub fn passed_to(&self, function: FunctionId) -> FxHashSet<Variable> {
        let mut passed = FxHashSet::default();
        self.walk(&mut |expression| {
            if let Self::Call(callee, arguments) = expression
                && *callee == function
            {
                passed.extend(arguments.iter().filter_map(|it| it.variable()));
            }
        });
        passed
    }

    /// Whether it has a case on the variable, and no other use for it than forces and cases.
    pub fn only_matches(&self, variable: Variable) -> bool {
        let (mut is_matched, mut escapes) = (false, false);
        self.walk(&mut |expression| {
            is_matched |= matches!(expression, Self::Case(it, ..) if *it == variable);
            expression.atoms(|&atom| escapes |= atom == variable.into());
        });
        is_matched && !escapes
    }

    /// The one branch of the case on the variable that it starts with, unless that uses the variable too.
    pub fn takes_apart(&self, variable: Variable) -> Option<&Branch> {
        match self {
            Self::Force(forced, _, rest, _) if *forced == variable => rest.takes_apart(variable),
            Self::Case(scrutinee, branches, _) if *scrutinee == variable => match &branches[..] {
                [only] if only.body.count_uses(variable) == 0 => Some(only),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn is_arithmetic(&self) -> bool {
        matches!(self, Self::Primitive(Primitive::Arithmetic(_), _))
    }

    /// Whether it is arithmetic that gives a float.
    pub fn gives_float(&self) -> bool {
        matches!(self, Self::Primitive(Primitive::Arithmetic(it), _) if it.gives_float())
    }

    /// How many calls of the function are its result. In that function's body they are a loop.
    pub fn tail_calls(&self, function: FunctionId) -> usize {
        match self {
            Self::Let(_, _, rest)
            | Self::LetRec(_, rest)
            | Self::Bind(_, _, rest)
            | Self::Force(_, _, rest, _) => rest.tail_calls(function),
            Self::Case(_, branches, _) => {
                branches.iter().map(|it| it.body.tail_calls(function)).sum()
            }
            Self::Choose(alternatives) => alternatives[1].code.tail_calls(function),
            Self::Join(join) => {
                join.definition.tail_calls(function) + join.body.tail_calls(function)
            }
            other => usize::from(matches!(other, Self::Call(callee, _) if *callee == function)),
        }
    }

    /// Whether it runs straight into an error.
    pub fn raises(&self) -> bool {
        match self {
            Self::Let(_, _, rest) | Self::Bind(_, _, rest) | Self::Force(_, _, rest, _) => {
                rest.raises()
            }
            other => matches!(
                other,
                Self::Primitive(Primitive::Routine(Routine::Raise), _)
            ),
        }
    }

    /// Visits what it may end in, other than a jump or a failure. What `is_whole` holds for is visited
    /// as it is, and not looked into.
    pub fn endings(&mut self, is_whole: &dyn Fn(&Self) -> bool, visit: &mut dyn FnMut(&mut Self)) {
        match self {
            _ if is_whole(self) => visit(self),
            Self::Let(_, _, rest)
            | Self::LetRec(_, rest)
            | Self::Bind(_, _, rest)
            | Self::Force(_, _, rest, _) => rest.endings(is_whole, visit),
            Self::Case(..) | Self::Join(_) | Self::Choose(_) => {
                self.children_mut(|it| it.endings(is_whole, visit))
            }
            Self::Jump(..) | Self::Fail(_) => {}
            _ => visit(self),
        }
    }

    /// Whether it does nothing but evaluate the variable.
    pub fn returns(&self, variable: Variable) -> bool {
        matches!(self, Self::Return(atom) if *atom == variable.into())
    }

    /// If the variable is used only as an alternative of a choice that is built next, which may in turn
    /// be so used: the outermost of these, and what follows it. Only nodes and arithmetic come between.
    pub fn choice_with(
        &self,
        mut alternative: Variable,
        is_used_once: impl Fn(Variable) -> bool,
    ) -> Option<(Variable, &Self)> {
        const FURTHEST: usize = 16;
        let (mut rest, mut found, mut distance) = (self, None, 0);
        while distance < FURTHEST {
            distance += 1;
            rest = match rest {
                Self::Let(choice, Node::Choice(made), after)
                    if made.sides.contains(&alternative.into()) && is_used_once(alternative) =>
                {
                    (alternative, found, distance) = (*choice, Some((*choice, &**after)), 0);
                    after
                }
                Self::Let(_, _, after) => after,
                Self::Bind(_, value, after) if value.is_arithmetic() => after,
                _ => break,
            };
        }
        found
    }

    /// Whether it evaluates the variable before it does anything else.
    pub fn starts_with(&self, variable: Variable) -> bool {
        match self {
            Self::Force(forced, ..) | Self::Case(forced, ..) => *forced == variable,
            Self::Return(atom) => *atom == variable.into(),
            Self::Apply(first, _) | Self::Bind(_, first, _) => first.starts_with(variable),
            Self::Join(join) => join.body.starts_with(variable),
            _ => false,
        }
    }

    pub fn count_uses(&self, variable: Variable) -> usize {
        let mut count = 0;
        self.walk(&mut |expression| expression.uses(|used| count += usize::from(used == variable)));
        count
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// In the order of their first use.
    pub fn free_variables(&self) -> Vec<Variable> {
        let mut seen = FxHashSet::default();
        let mut free = Vec::new();
        self.walk(&mut |expression| {
            expression.binders(|&bound| _ = seen.insert(bound));
            expression.uses(|used| free.extend(seen.insert(used).then_some(used)));
        });
        free
    }

    /// Replaces every variable and label, where it is bound and where it is used.
    pub fn rename(&mut self, new_name: &mut impl FnMut(Variable) -> Variable) {
        self.walk_mut(&mut |expression| {
            if let Self::Force(variable, ..) | Self::Case(variable, ..) | Self::Jump(variable, _) =
                expression
            {
                *variable = new_name(*variable);
            }
            expression.binders_mut(|bound| *bound = new_name(*bound));
            expression.atoms_mut(|atom| {
                if let Atom::Variable(variable) = atom {
                    *variable = new_name(*variable);
                }
            });
        });
    }
}

impl Function {
    /// How often each variable is used, by its index.
    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.variables.count()];
        self.body
            .walk(&mut |expression| expression.uses(|used| counts[used.index()] += 1));
        counts
    }

    /// Makes a function of an expression. Also returns the variables to call it with.
    pub fn extract(name: &str, mut body: Expression) -> (Self, Vec<Variable>) {
        let free = body.free_variables();
        let mut variables = Variables::default();
        let parameters = variables.several(free.len());
        let mut names: FxHashMap<_, _> = free
            .iter()
            .copied()
            .zip(parameters.iter().copied())
            .collect();
        body.rename(&mut |old| *names.entry(old).or_insert_with(|| variables.fresh()));
        (
            Self {
                name: name.into(),
                parameters,
                variables,
                body,
                ..Self::default()
            },
            free,
        )
    }
}
