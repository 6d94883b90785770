//! Building nodes.

use super::Variant;
use super::function::{Representation, Writer};
use super::operations::attempted_name;
use super::plans::planned;
use crate::abi;
use crate::ir::{
    Arithmetic, Atom, Evaluation, Expression, Node, Pattern, Primitive, Role, Routine, Variable,
};

type Binding<'e> = (Variable, &'e Node);

/// Where an attempt puts its result, and where it goes on.
pub struct Attempt<'a> {
    /// A test has none.
    pub target: Option<Variable>,
    pub done: &'a str,
    pub given_up: &'a str,
    pub failed: &'a str,
}

/// For the alternatives of a choice that are function nodes which nothing else refers to.
pub fn fresh_flags(are_fresh: [bool; 2]) -> &'static str {
    match are_fresh {
        [true, true] => "SP_FRESH_LEFT | SP_FRESH_RIGHT",
        [true, false] => "SP_FRESH_LEFT",
        [false, true] => "SP_FRESH_RIGHT",
        [false, false] => "0",
    }
}

fn is_attempted(node: &Node) -> bool {
    matches!(
        node,
        Node::Suspension {
            attempt: Some(_),
            ..
        }
    )
}

impl Writer<'_, '_> {
    /// The symbol of a node that is a value.
    fn value_symbol(&mut self, node: &Node) -> Option<String> {
        match node {
            Node::Constructor(constructor, _) => Some(self.tables.constructor_symbol(*constructor)),
            Node::Partial(function, held) => {
                Some(self.tables.partial_symbol(*function, held.len()))
            }
            _ => None,
        }
    }

    /// The head of any node but a choice or a free variable.
    pub fn head(&mut self, node: &Node) -> Option<String> {
        let size = node.atoms().len();
        Some(match node {
            Node::Suspension { function, .. } => {
                let symbol = self.tables.function_symbol(*function);
                format!("SP_HEAD({symbol}, {})", size.max(1))
            }
            _ => format!("SP_VALUE_HEAD({}, {size})", self.value_symbol(node)?),
        })
    }

    /// The macro that places a node in a block, its symbol, and the fields that it takes up there.
    fn placement(&mut self, node: &Node) -> Option<(&'static str, String, usize)> {
        let size = node.atoms().len();
        Some(match node {
            Node::Suspension { function, .. } => {
                let symbol = self.tables.function_symbol(*function);
                ("SP_THUNK", symbol, size.max(abi::SP_MIN_ROOM as usize))
            }
            _ => ("SP_DATA", self.value_symbol(node)?, size),
        })
    }

    /// Tells the runtime which alternatives of a choice it alone refers to.
    fn freshness(&self, alternatives: &[Atom], group: &[Binding]) -> &'static str {
        let is_fresh = |atom: Atom| {
            group.iter().any(|&(variable, node)| {
                atom == variable.into()
                    && matches!(node, Node::Suspension { .. })
                    && self.use_counts[variable.index()] == 1
            })
        };
        fresh_flags([0, 1].map(|side| is_fresh(alternatives[side])))
    }

    /// Builds nodes in the C variables that are named. All are made before any field is filled, so
    /// they may refer to each other. `group` has them all if they are the IR's variables.
    pub fn place(&mut self, named: &[(String, &Node)], group: &[Binding]) {
        let (mut nodes, mut fields, mut variables, mut lines) = (0, 0, 0, Vec::new());
        let span = |nodes, fields, variables| match variables {
            0 => format!("{nodes}, {fields}"),
            _ => format!("{nodes}, {fields} + {variables} * SP_FREE_SIZE"),
        };
        for (name, node) in named {
            let before = span(nodes, fields, variables);
            lines.push(match (self.placement(node), node) {
                (Some((place, symbol, room)), _) => {
                    (nodes, fields) = (nodes + 1, fields + room);
                    format!(
                        "{place}({name}, {before}, {symbol}, {});",
                        node.atoms().len()
                    )
                }
                (None, Node::Choice(alternatives)) => {
                    format!(
                        "{name} = sp_new_choice({});",
                        self.freshness(alternatives, group)
                    )
                }
                (None, _) => {
                    (nodes, variables) = (nodes + 1, variables + 1);
                    format!("SP_FREE({name}, {before});")
                }
            });
        }
        if nodes > 0 {
            self.line(format_args!(
                "SP_BLOCK({});",
                span(nodes, fields, variables)
            ));
        }
        lines.into_iter().for_each(|line| self.line(line));
        for (name, node) in named {
            let mut values = Vec::from_iter(self.values(node.atoms()).into_iter().map(Some));
            if values.is_empty() && matches!(node, Node::Suspension { .. }) {
                values.push(Some("SP_UNIT".into()));
            }
            if !values.is_empty() {
                self.line(self.moves("STORE", name, &values));
            }
        }
    }

    fn allocate(&mut self, group: &[Binding]) {
        let named = group
            .iter()
            .map(|&(it, node)| (self.local(it).to_string(), node));
        self.place(&Vec::from_iter(named), group);
        for &(variable, node) in group {
            self.knowledge.learn_node(variable, node);
        }
    }

    /// The statement that makes the node being rewritten into this one, if it has room for that.
    fn rewrite(&mut self, node: &Node) -> Option<String> {
        let (size, most) = (node.atoms().len(), abi::SP_MAX_REWRITE as usize);
        if self.variant != Variant::Step || size > self.room().min(most) {
            return None;
        }
        let symbol = self.value_symbol(node)?;
        let mut values = self.values(node.atoms());
        values.resize(most, "0".into());
        Some(format!(
            "return sp_rewrite(self, outer, {symbol}, {size}, {});",
            values.join(", ")
        ))
    }

    /// Writes a run of `Let`s with one allocation, and what follows them.
    pub fn bindings(&mut self, mut expression: &Expression) {
        let mut group = Vec::new();
        loop {
            match expression {
                Expression::Let(variable, node, body) => {
                    if body.returns(*variable)
                        && let Some(rewrite) = self.rewrite(node)
                    {
                        self.allocate(&group);
                        return self.line(rewrite);
                    }
                    if let Node::Suspension { function, .. } = *node
                        && self.tables.program[function].role == Role::Constant
                    {
                        let (local, node) =
                            (self.local(*variable), self.tables.shared_node(function));
                        self.line(format_args!("{local} = {node};"));
                    } else if is_attempted(node) {
                        self.allocate(&std::mem::take(&mut group));
                        self.attempt_or_allocate(*variable, node);
                    } else {
                        group.push((*variable, node));
                    }
                    expression = body;
                }
                Expression::LetRec(bindings, body) if planned(expression).is_some() => {
                    self.allocate(&std::mem::take(&mut group));
                    self.build_from_plan(bindings);
                    expression = body;
                }
                Expression::LetRec(bindings, body) => {
                    group.extend(bindings.iter().map(|(variable, node)| (*variable, node)));
                    expression = body;
                }
                _ => break,
            }
        }
        self.allocate(&group);
        self.expression(expression);
    }

    fn attempt_or_allocate(&mut self, target: Variable, node: &Node) {
        let (done, given_up) = (self.fresh_label("built"), self.fresh_label("suspend"));
        let mark = self.knowledge.mark();
        self.attempt(
            node.body().expect("it has an attempt"),
            &Attempt {
                target: Some(target),
                done: &done,
                given_up: &given_up,
                failed: &given_up,
            },
        );
        self.knowledge.forget_since(mark);
        self.label(given_up);
        self.allocate(&[(target, node)]);
        self.label(done);
    }

    fn attempt_force(&mut self, variable: Variable, attempt: &Attempt) {
        if self.knowledge.of(variable) < Evaluation::Value {
            let is_integer = self.representations[variable.index()] == Representation::Integer;
            let test = if is_integer {
                "sp_peek_small"
            } else {
                "sp_peek"
            };
            self.line(format_args!(
                "if (!{test}(&{})) goto {};",
                self.local(variable),
                attempt.given_up
            ));
            self.knowledge.learn(variable, Evaluation::Value);
        }
    }

    fn attempt_arithmetic(
        &mut self,
        target: Variable,
        operation: Arithmetic,
        operands: &[Atom],
        attempt: &Attempt,
    ) {
        let local = self.local(target);
        if let Some(name) = attempted_name(operation) {
            let (operands, given_up) = (self.values(operands).join(", "), attempt.given_up);
            self.line(format_args!(
                "if (!SP_BOTH_SMALL({operands}) || !{name}({operands}, &{local})) goto {given_up};"
            ));
        } else {
            let boxing = if operation.gives_float() && !self.is_unboxed(target) {
                "sp_new_float"
            } else {
                ""
            };
            let text = self.arithmetic(operation, operands);
            self.line(format_args!("{local} = {boxing}({text});"));
        }
        self.knowledge.learn(target, Evaluation::Value);
    }

    pub fn attempt(&mut self, expression: &Expression, attempt: &Attempt) {
        match expression {
            Expression::Let(variable, node, body) => {
                self.allocate(&[(*variable, node)]);
                self.attempt(body, attempt);
            }
            Expression::Force(variable, _, body) => {
                self.attempt_force(*variable, attempt);
                self.attempt(body, attempt);
            }
            Expression::Bind(variable, value, body) => {
                let Expression::Primitive(Primitive::Arithmetic(operation), operands) = &**value
                else {
                    unreachable!("an attempt only calculates")
                };
                self.attempt_arithmetic(*variable, *operation, operands, attempt);
                self.attempt(body, attempt);
            }
            Expression::Case(variable, branches) => {
                self.attempt_force(*variable, attempt);
                for branch in branches {
                    let mut test = self.matches(*variable, branch);
                    if matches!(branch.pattern, Pattern::Constructor(_))
                        && !branch.fields.is_empty()
                    {
                        test = format!("SP_IS_NODE({}) && {test}", self.local(*variable));
                    }
                    self.block(format!("if ({test})"), |writer| {
                        writer.in_branch(*variable, branch, |writer| {
                            writer.attempt(&branch.body, attempt)
                        });
                    });
                }
                self.line(format_args!("goto {};", attempt.failed));
            }
            Expression::Primitive(Primitive::Arithmetic(operation), operands) => {
                let target = attempt.target.expect("a test only returns True");
                self.attempt_arithmetic(target, *operation, operands, attempt);
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Primitive(Primitive::Routine(Routine::Unify), sides) => {
                let (sides, Attempt { failed, done, .. }) =
                    (self.values(sides).join(", "), attempt);
                self.line(format_args!("if (sp_clash({sides})) goto {failed};"));
                self.line(format_args!("goto {done};"));
            }
            Expression::Return(atom) => {
                self.assign(attempt.target.as_slice(), &[*atom]);
                self.line(format_args!("goto {};", attempt.done));
            }
            Expression::Choose(alternatives) => {
                let [first, second] =
                    [0, 1].map(|it| alternatives[it].test.as_ref().expect("it can fail"));
                let (failed, mark) = (&self.fresh_label("refuted"), self.knowledge.mark());
                self.attempt(first, &Attempt { failed, ..*attempt });
                self.knowledge.forget_since(mark);
                self.label(failed);
                self.attempt(second, attempt);
            }
            _ => self.line(format_args!("goto {};", attempt.failed)),
        }
    }
}
