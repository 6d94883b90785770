//! What the checker knows of the graph that a function works on: which variables name the same
//! node, and which nodes have fields that a path may enter.
//!
//! It turns every path into a variable or into one field of a matched variable, and applies every
//! patch to the expression that built the node:
//!
//! ```text
//! x1 = Pair (f 1) x2              x1 = Pair x3 x1
//! x1[1] := x1             ==>     x3 = f 1
//! return x1[0]                    return x3
//! ```

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::icurry::{Assignment, Expression, Variable};
use sprite_formats::scoped_map::ScopedMap;
use sprite_source::{Span, counted};

/// Two expressions with the same `Node` are known to be one node of the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node(usize);

/// An enclosing case has found that `scrutinee` has this many fields.
#[derive(Clone, Copy)]
pub struct Match {
    pub scrutinee: Variable,
    pub arity: usize,
}

struct Binding {
    node: Node,
    /// `None` for a free variable, and before the assignment.
    value: Option<Expression>,
    /// The index of its block in `open_blocks`.
    block: usize,
    span: Span,
}

pub struct Graph {
    /// By variable.
    bindings: Vec<Binding>,
    /// The variables of each block being checked, the innermost last.
    open_blocks: Vec<Vec<Variable>>,
    pub matched: ScopedMap<Node, Match>,
    /// The variable whose value is the expression that built a node.
    built: FxHashMap<Node, Variable>,
    fields: FxHashMap<(Node, usize), Node>,
    nodes: usize,
}

const ROOT: Node = Node(0);

impl Graph {
    pub fn new(arity: usize) -> Graph {
        let mut matched = ScopedMap::default();
        matched.insert(
            ROOT,
            Match {
                scrutinee: 0,
                arity,
            },
        );
        let root = Binding {
            node: ROOT,
            value: None,
            block: 0,
            span: Span::default(),
        };
        Graph {
            bindings: vec![root],
            open_blocks: Vec::new(),
            matched,
            built: FxHashMap::default(),
            fields: FxHashMap::default(),
            nodes: 0,
        }
    }

    pub fn open_block(&mut self) {
        self.open_blocks.push(Vec::new());
    }

    pub fn close_block(&mut self) -> Vec<Assignment> {
        let variables = self.open_blocks.pop().expect("a block is open");
        let assignment = |variable: Variable| {
            let binding = &mut self.bindings[variable as usize];
            Some(Assignment::new(
                variable,
                binding.value.take()?,
                binding.span,
            ))
        };
        variables.into_iter().filter_map(assignment).collect()
    }

    /// A new variable of the innermost block.
    pub fn declare(&mut self, span: Span) -> Variable {
        self.declare_in(self.open_blocks.len() - 1, span)
    }

    fn declare_in(&mut self, block: usize, span: Span) -> Variable {
        let variable = self.bindings.len() as Variable;
        self.nodes += 1;
        self.bindings.push(Binding {
            node: Node(self.nodes),
            value: None,
            block,
            span,
        });
        self.open_blocks[block].push(variable);
        variable
    }

    pub fn node(&self, variable: Variable) -> Node {
        self.bindings[variable as usize].node
    }

    pub fn assign(&mut self, variable: Variable, value: Expression) {
        let node = match &value {
            Expression::Variable(other, path, _) => match path[..] {
                [index] => self.field(self.node(*other), index),
                _ => self.node(*other),
            },
            _ => {
                self.built.insert(self.node(variable), variable);
                self.node(variable)
            }
        };
        let binding = &mut self.bindings[variable as usize];
        (binding.node, binding.value) = (node, Some(value));
    }

    fn field(&mut self, node: Node, index: usize) -> Node {
        *self.fields.entry((node, index)).or_insert_with(|| {
            self.nodes += 1;
            Node(self.nodes)
        })
    }

    /// The variable and the path of at most one index that lead to the same node as these do.
    pub fn follow(
        &mut self,
        start: Variable,
        path: &[usize],
    ) -> Result<(Variable, Option<usize>), String> {
        let (mut node, mut found) = (self.node(start), (start, None));
        for &index in path {
            if let Some(Match { scrutinee, arity }) = self.matched.get(node) {
                if index >= arity {
                    return Err(match node {
                        ROOT => format!("the function has {}", counted(arity, "argument")),
                        _ => format!("the matched value has {}", counted(arity, "field")),
                    });
                }
                (node, found) = (self.field(node, index), (scrutinee, Some(index)));
            } else if let Some(&owner) = self.built.get(&node) {
                let variable = self.name_argument(owner, index)?;
                (node, found) = (self.node(variable), (variable, None));
            } else {
                return Err("it enters a node that no enclosing case has matched".into());
            }
        }
        Ok(found)
    }

    /// Gives an argument of a built node a variable of its own, so that it is shared, not copied.
    fn name_argument(&mut self, owner: Variable, index: usize) -> Result<Variable, String> {
        let Binding { block, span, .. } = self.bindings[owner as usize];
        let variable = self.bindings.len() as Variable;
        let argument = argument(self.value_mut(owner), index)?;
        if let Some(named) = bare_variable(argument) {
            return Ok(named);
        }
        let value = mem::replace(argument, Expression::variable(variable, span));
        self.declare_in(block, span);
        self.assign(variable, value);
        Ok(variable)
    }

    fn value_mut(&mut self, built: Variable) -> &mut Expression {
        let value = self.bindings[built as usize].value.as_mut();
        value.expect("a built node's variable is assigned and in scope")
    }

    /// Puts `value` at a path from `start`, and gives what stood there.
    pub fn patch(
        &mut self,
        start: Variable,
        path: &[usize],
        value: Expression,
    ) -> Result<Expression, String> {
        let foreign = || "only a node that the same block has built can be patched".to_owned();
        let innermost = self.open_blocks.len() - 1;
        let mut steps = path.iter().peekable();
        if steps.peek().is_none() {
            let binding = &mut self.bindings[start as usize];
            let is_hole = |old: &mut _| binding.block == innermost && bare_variable(old).is_some();
            let hole = binding.value.take_if(is_hole).ok_or("it names no hole")?;
            // The node that it had belongs to the variable that it stood for.
            self.nodes += 1;
            binding.node = Node(self.nodes);
            self.assign(start, value);
            return Ok(hole);
        }
        let mut variable = start;
        loop {
            let owner = self.built.get(&self.node(variable)).copied();
            let owner = owner.filter(|&owner| self.bindings[owner as usize].block == innermost);
            let mut place = self.value_mut(owner.ok_or_else(foreign)?);
            variable = loop {
                let index = steps.next().expect("the last step returns");
                place = argument(place, *index)?;
                if steps.peek().is_none() {
                    return Ok(mem::replace(place, value));
                }
                if let Some(next) = bare_variable(place) {
                    break next;
                }
            };
        }
    }

    /// One variable of each cycle such as `x = y; y = x` in the innermost block.
    pub fn bare_cycles(&self) -> Vec<Variable> {
        let innermost = self.open_blocks.len() - 1;
        let next = |&variable: &Variable| {
            let binding = &self.bindings[variable as usize];
            bare_variable(
                binding
                    .value
                    .as_ref()
                    .filter(|_| binding.block == innermost)?,
            )
        };
        let mut seen = FxHashSet::default();
        let mut cycles = Vec::new();
        for &start in &self.open_blocks[innermost] {
            let chain = std::iter::successors(Some(start), next);
            let walked: Vec<_> = chain
                .take_while(|&variable| seen.insert(variable))
                .collect();
            cycles.extend(
                walked
                    .last()
                    .and_then(next)
                    .filter(|end| walked.contains(end)),
            );
        }
        cycles
    }

    /// Changes the expression of a variable, but not its value.
    pub fn rewrite(&mut self, variable: Variable, value: Expression) {
        self.bindings[variable as usize].value = Some(value);
    }
}

pub fn bare_variable(expression: &Expression) -> Option<Variable> {
    match expression {
        Expression::Variable(variable, path, _) if path.is_empty() => Some(*variable),
        _ => None,
    }
}

fn argument(node: &mut Expression, index: usize) -> Result<&mut Expression, String> {
    let argument = node.argument_mut(index);
    argument.ok_or_else(|| format!("the node built there has no argument {index}"))
}
