//! Building nodes.

use super::Variant;
use super::function::Writer;
use super::plans::planned;
use crate::abi;
use crate::ir::{Atom, Expression, FunctionId, Node, Role, Variable};

type Binding<'e> = (Variable, &'e Node);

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

    /// The collector may put a shared node in place of a selector's.
    pub fn stays_fresh(&self, function: FunctionId) -> bool {
        self.tables.variants.selected_field(function).is_none()
    }

    /// Tells the runtime which alternatives of a choice it alone refers to.
    fn freshness(&self, alternatives: &[Atom], group: &[Binding]) -> &'static str {
        let is_fresh = |atom: Atom| {
            group.iter().any(|&(variable, node)| {
                atom == variable.into()
                    && matches!(node, Node::Suspension { function, .. } if self.stays_fresh(*function))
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
                (None, Node::Choice(choice)) => {
                    let fresh = self.freshness(&choice.sides, group);
                    let site = self.tables.choice_symbol(choice.site);
                    format!("{name} = sp_new_choice_in({fresh}, {site});")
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

    pub fn allocate(&mut self, group: &[Binding]) {
        let named = group
            .iter()
            .map(|&(it, node)| (self.local(it).to_string(), node));
        self.place(&Vec::from_iter(named), group);
        for &(variable, node) in group {
            self.knowledge.learn_node(variable, node);
        }
    }

    /// The call that makes the node being rewritten into this one, if it has room for that.
    fn rewrite(&mut self, node: &Node) -> Option<String> {
        let (size, most) = (node.atoms().len(), abi::SP_MAX_REWRITE as usize);
        if self.variant != Variant::Step || size > self.room().min(most) {
            return None;
        }
        let symbol = self.value_symbol(node)?;
        let mut values = self.values(node.atoms());
        values.resize(most, "0".into());
        Some(format!(
            "sp_rewrite(self, outer, {symbol}, {size}, {})",
            values.join(", ")
        ))
    }

    /// Writes a row of `Let`s with one allocation. Returns what follows them, unless the last one has
    /// ended the function by rewriting its node.
    pub fn lets<'e>(
        &mut self,
        mut expression: &'e Expression,
        may_rewrite: bool,
    ) -> Option<&'e Expression> {
        let mut group = Vec::new();
        loop {
            match expression {
                Expression::Let(variable, node, body) => {
                    if may_rewrite
                        && body.returns(*variable)
                        && let Some(rewrite) = self.rewrite(node)
                    {
                        self.allocate(&group);
                        let result = self.or_pause(body, rewrite);
                        self.line(format_args!("return {result};"));
                        return None;
                    }
                    if let Node::Suspension { function, .. } = *node
                        && self.tables.program[function].role == Role::Constant
                    {
                        let (local, node) =
                            (self.local(*variable), self.tables.shared_node(function));
                        self.line(format_args!("{local} = {node};"));
                    } else if may_rewrite && let Some(call) = self.call_ahead(*variable, expression)
                    {
                        group.push((*variable, node));
                        self.allocate(&std::mem::take(&mut group));
                        self.line(call);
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
        self.move_hole(&group);
        Some(expression)
    }
}
