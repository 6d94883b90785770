//! Finds the choices that are needed where they are made, and what would refute their alternatives.
//!
//! ```text
//! let v1 = thunk f v0                         either f v0
//! let v2 = thunk (case v0 of [] -> g)   into  or (case v0 of [] -> g)
//! let v3 = choice v1 v2                         if (case v0 of [] -> True)
//! v3
//! ```
//!
//! So a rule that an evaluated argument refutes makes no choice, as with Prolog's indexing.

use std::mem::take;

use rustc_hash::FxHashMap;

use crate::ir::{
    Alternative, Atom, Branch, Choice, ConstructorId, Constructors, Evaluation, Expression,
    Features, Function, Node, Pattern, Primitive, Program, Routine, Site, Variable, Variables,
};

/// A test ends after this many steps.
const LARGEST_TEST: usize = 24;

struct Finder<'a> {
    constructors: &'a Constructors,
    truth: Atom,
    use_counts: Vec<u32>,
    /// The thunks that have been taken out, on the way to their choice.
    moved: FxHashMap<Variable, Expression>,
    variables: Variables,
    /// The test that each function starts with, as a function.
    starts: &'a [Option<Function>],
}

pub fn find(program: &mut Program) {
    if !Features::of(program).searches {
        return;
    }
    let truth = program.constants.nullary(ConstructorId::TRUE).into();
    let finder = |function: &Function, starts| Finder {
        constructors: &program.constructors,
        truth,
        use_counts: function.use_counts(),
        moved: FxHashMap::default(),
        variables: function.variables,
        starts,
    };
    let starts = Vec::from_iter(program.functions.iter().map(|it| finder(it, &[]).start(it)));
    for function in program.functions.iter_mut().filter(|it| !it.is_cold) {
        let mut finder = finder(function, &starts);
        finder.expression(&mut function.body);
        function.variables = finder.variables;
    }
}

impl Finder<'_> {
    fn start(&self, function: &Function) -> Option<Function> {
        let body = self.test(&function.body, &mut Vec::new(), &mut { LARGEST_TEST })?;
        Some(Function {
            parameters: function.parameters.clone(),
            variables: function.variables,
            body,
            ..Function::default()
        })
    }

    /// The test of the function that the code calls, if that is all it does.
    fn test_of_call(&mut self, code: &Expression) -> Option<Expression> {
        match code {
            Expression::Force(variable, _, rest, _) => Some(Expression::force(
                *variable,
                Evaluation::Value,
                self.test_of_call(rest)?,
            )),
            Expression::Call(callee, arguments) => {
                let start = self.starts[callee.0 as usize].as_ref()?;
                let mut names = FxHashMap::default();
                for (parameter, argument) in start.parameters.iter().zip(arguments) {
                    match argument.variable() {
                        Some(variable) => _ = names.insert(*parameter, variable),
                        None if start.body.count_uses(*parameter) > 0 => return None,
                        None => {}
                    }
                }
                let mut test = start.body.clone();
                test.rename(&mut |old| *names.entry(old).or_insert_with(|| self.variables.fresh()));
                Some(test)
            }
            _ => None,
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Let(variable, node @ (Node::Thunk(_) | Node::Choice(_)), rest)
                if self.is_needed_alternative(*variable, rest) =>
            {
                let code = match node {
                    Node::Choice(choice) => self.choose(*choice),
                    _ => {
                        let mut body = take(node.body_mut().expect("it is a thunk"));
                        self.expression(&mut body);
                        body
                    }
                };
                self.moved.insert(*variable, code);
                *expression = take(rest);
                self.expression(expression);
            }
            Expression::Let(choice, Node::Choice(made), rest) if rest.starts_with(*choice) => {
                let choose = self.choose(*made);
                self.expression(rest);
                *expression = match rest.returns(*choice) {
                    true => choose,
                    false => Expression::bind(*choice, choose, take(rest)),
                };
            }
            _ => expression.children_mut(|child| self.expression(child)),
        }
    }

    /// Whether nothing but a needed choice, and the choices on the way to it, holds the variable.
    fn is_needed_alternative(&self, variable: Variable, rest: &Expression) -> bool {
        rest.choice_with(variable, |it| self.use_counts[it.index()] == 1)
            .is_some_and(|(choice, after)| after.starts_with(choice))
    }

    fn choose(&mut self, Choice { sides, site }: Choice) -> Expression {
        let [mut first, second] = sides.map(|it| self.alternative(it, site));
        // A second alternative that is a call is mostly the next round of a loop, which tests anyway.
        first.test = first.test.or_else(|| self.test_of_call(&first.code));
        Expression::Choose(Box::new([first, second]))
    }

    fn alternative(&mut self, side: Atom, site: Site) -> Alternative {
        let moved = side.variable().and_then(|it| self.moved.remove(&it));
        let code = moved.unwrap_or(Expression::Return(side));
        let test = self.test(&code, &mut Vec::new(), &mut { LARGEST_TEST });
        Alternative { code, test, site }
    }

    /// The start of the code, if that can fail. The nodes in `unbuilt` are no part of the test.
    fn test(
        &self,
        code: &Expression,
        unbuilt: &mut Vec<Variable>,
        budget: &mut usize,
    ) -> Option<Expression> {
        *budget = budget.checked_sub(1)?;
        let mut needs_node = false;
        let nothing = Expression::default();
        let operation = match code {
            Expression::Let(..) => &nothing,
            Expression::Bind(_, value, _) => value,
            _ => code,
        };
        operation.uses(|used| needs_node |= unbuilt.contains(&used));
        match code {
            _ if needs_node => None,
            Expression::Fail(_) => Some(code.clone()),
            _ if let Expression::Primitive(Primitive::Routine(Routine::Unify), sides) =
                operation =>
            {
                let variables = sides.iter().filter_map(|it| it.variable());
                let force = |rest, side| Expression::force(side, Evaluation::Value, rest);
                Some(variables.rfold(operation.clone(), force))
            }
            Expression::Let(variable, _, rest) => {
                unbuilt.push(*variable);
                self.test(rest, unbuilt, budget)
            }
            Expression::Join(join) => self.test(&join.body, unbuilt, budget),
            Expression::Force(variable, _, rest, _) => {
                let rest = self.test(rest, unbuilt, budget)?;
                Some(Expression::force(*variable, Evaluation::Value, rest))
            }
            Expression::Bind(variable, value, rest) => match (&**value, &**rest) {
                _ if value.is_arithmetic() => {
                    let rest = self.test(rest, unbuilt, budget)?;
                    Some(Expression::bind(*variable, (**value).clone(), rest))
                }
                // In a test, a force asks just the same.
                (
                    Expression::Primitive(Primitive::Routine(Routine::IsValue), operands),
                    Expression::Case(tested, branches, _),
                ) if tested == variable => {
                    let holds = Pattern::Constructor(ConstructorId::TRUE);
                    let branch = branches.iter().find(|it| it.pattern == holds)?;
                    let rest = self.test(&branch.body, unbuilt, budget)?;
                    Some(Expression::force(
                        operands[0].variable()?,
                        Evaluation::Value,
                        rest,
                    ))
                }
                _ => None,
            },
            Expression::Case(scrutinee, branches, site) => {
                *budget = budget.checked_sub(branches.len() - 1)?;
                let mut can_fail = !self.constructors.are_covered_by(branches);
                let branches = Vec::from_iter(branches.iter().map(|branch| {
                    let test = self.test(&branch.body, unbuilt, budget);
                    can_fail |= test.is_some();
                    Branch {
                        pattern: branch.pattern,
                        fields: branch.fields.clone(),
                        body: test.unwrap_or(Expression::Return(self.truth)),
                    }
                }));
                can_fail.then_some(Expression::Case(*scrutinee, branches, *site))
            }
            Expression::Choose(alternatives) => {
                let mut refutable = |index: usize| {
                    let test = Some(self.test(&alternatives[index].code, unbuilt, budget)?);
                    let code = Expression::Return(self.truth);
                    let site = alternatives[index].site;
                    Some(Alternative { code, test, site })
                };
                Some(Expression::Choose(Box::new([refutable(0)?, refutable(1)?])))
            }
            _ => None,
        }
    }
}
