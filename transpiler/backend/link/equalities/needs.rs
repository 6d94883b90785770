//! Finds the need on each expression of one function, and sends its calls to their versions.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::{
    Block, Call, ConstructorBranch, Expression, Name, Statement, SymbolKind, Variable,
};

use super::{EQ_NEEDS, Key, Versions, is_eq_dictionary};

/// Keeps a function that applies its own result from having versions without end.
const MOST_FURTHER: usize = 4;

/// An expression, once applied to `further` arguments, is `truth` or might as well have no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Need {
    pub truth: bool,
    pub further: usize,
}

impl Need {
    pub const fn of_comparison(truth: bool) -> Need {
        Need { truth, further: 2 }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let truth = if self.truth { "True" } else { "False" };
        write!(out, "{truth}{}", "'".repeat(self.further))
    }
}

/// What all the uses of an expression or a variable have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Use {
    #[default]
    Never,
    /// An *inherited* need is one that comes of the need on the function's own result.
    Needed {
        need: Need,
        is_inherited: bool,
    },
    Any,
}

impl Use {
    fn need(self) -> Option<Need> {
        match self {
            Use::Needed { need, .. } => Some(need),
            _ => None,
        }
    }

    fn is_inherited(self) -> bool {
        matches!(self, Use::Needed { is_inherited, .. } if is_inherited)
    }

    fn of(need: Option<Need>, is_inherited: bool) -> Use {
        need.map_or(Use::Any, |need| Use::Needed { need, is_inherited })
    }

    fn and(self, other: Use) -> Use {
        match (self, other) {
            (Use::Never, only) | (only, Use::Never) => only,
            _ if self.need() != other.need() => Use::Any,
            _ => Use::of(self.need(), self.is_inherited() || other.is_inherited()),
        }
    }

    /// The use of a function of that arity, of which this is the use with so many arguments.
    fn of_result(self, arity: usize, arguments: usize) -> Use {
        let need = self.need().and_then(|need| {
            let further = (need.further + arguments).checked_sub(arity)?;
            (further <= MOST_FURTHER).then_some(Need { further, ..need })
        });
        Use::of(need, self.is_inherited())
    }
}

pub struct Rewriter<'v, 'a> {
    versions: &'v mut Versions<'a>,
    parameters: Vec<Use>,
    variables: FxHashMap<Variable, Use>,
    /// The variables that a case has matched as dictionaries of `Eq`.
    dictionaries: FxHashSet<Variable>,
    is_end: bool,
    passes_to: Vec<Key>,
}

fn truth_of(constructor: &Name) -> Option<bool> {
    match constructor.builtin()? {
        Builtin::False => Some(false),
        Builtin::True => Some(true),
        _ => None,
    }
}

/// Whether the block does nothing but fail, or give the value that is as good as none.
fn is_futile(block: &Block, result: Use) -> bool {
    match &block.statement {
        Statement::Exempt => true,
        Statement::Return(Expression::Call(call)) => {
            let unwanted = result
                .need()
                .filter(|it| it.further == 0)
                .map(|it| !it.truth);
            call.name == Builtin::Failed || unwanted.is_some() && truth_of(&call.name) == unwanted
        }
        _ => false,
    }
}

/// The use of a scrutinee for which only one truth value can succeed.
fn use_by_branches(branches: &[ConstructorBranch], result: Use) -> Use {
    let sole_truth = |result| {
        let mut open = branches.iter().filter(|it| !is_futile(&it.block, result));
        let truth = truth_of(&open.next()?.constructor)?;
        open.next().is_none().then_some(Need { truth, further: 0 })
    };
    match sole_truth(Use::Any) {
        Some(need) => Use::of(Some(need), false),
        None => Use::of(sole_truth(result), result.is_inherited()),
    }
}

impl<'v, 'a> Rewriter<'v, 'a> {
    pub fn new(versions: &'v mut Versions<'a>, arity: usize) -> Self {
        Rewriter {
            versions,
            parameters: vec![Use::Never; arity],
            variables: FxHashMap::default(),
            dictionaries: FxHashSet::default(),
            is_end: false,
            passes_to: Vec::new(),
        }
    }

    /// Returns the last three fields of a [`super::Version`].
    pub fn function(mut self, body: &mut Block, need: Option<Need>) -> (Vec<Use>, bool, Vec<Key>) {
        self.block(body, Use::of(need, true));
        (self.parameters, self.is_end, self.passes_to)
    }

    fn note(&mut self, variable: Variable, used: Use) {
        let known = self.variables.entry(variable).or_default();
        *known = known.and(used);
    }

    /// Goes backwards, so that all uses of a variable are seen before its assignment.
    fn block(&mut self, block: &mut Block, result: Use) {
        if result.need().is_some() && is_futile(block, result) {
            return *block = Block::EXEMPT;
        }
        // That does not hold of the variables of a recursive `let`.
        let mut later = FxHashSet::from_iter(block.assignments.iter().map(|it| it.variable));
        for assignment in &block.assignments {
            assignment.value.walk(&mut |inner| match inner {
                Expression::Variable(used, ..) if later.contains(used) => {
                    self.note(*used, Use::Any)
                }
                _ => {}
            });
            later.remove(&assignment.variable);
        }
        self.statement(&mut block.statement, result);
        for assignment in block.assignments.iter_mut().rev() {
            let used = self.variables.get(&assignment.variable).copied();
            self.expression(&mut assignment.value, used.unwrap_or_default());
        }
    }

    fn statement(&mut self, statement: &mut Statement, result: Use) {
        match statement {
            Statement::Exempt => {}
            Statement::Return(expression) => self.expression(expression, result),
            Statement::LiteralCase(scrutinee, branches, _) => {
                self.note(*scrutinee, Use::Any);
                for branch in branches {
                    self.block(&mut branch.block, result);
                }
            }
            Statement::ConstructorCase(scrutinee, branches, _) => {
                self.note(*scrutinee, use_by_branches(branches, result));
                let used = self.variables[scrutinee];
                for branch in branches {
                    if is_eq_dictionary(&branch.constructor) {
                        self.dictionaries.insert(*scrutinee);
                        branch.arity += if self.versions.widens {
                            EQ_NEEDS.len()
                        } else {
                            0
                        };
                    }
                    self.block(&mut branch.block, result);
                }
                // Inside a branch its value is settled, whatever is done with it.
                self.variables.insert(*scrutinee, used);
            }
        }
    }

    fn expression(&mut self, expression: &mut Expression, used: Use) {
        match expression {
            Expression::Literal(_) => {}
            Expression::Or(left, right) => {
                self.expression(left, used);
                self.expression(right, used);
            }
            Expression::Variable(variable, path, _) => match (*variable, &mut path[..]) {
                (_, []) => self.note(*variable, used),
                (0, [index]) => self.parameters[*index] = self.parameters[*index].and(used),
                (_, [index]) if self.dictionaries.contains(variable) => self.method(index, used),
                _ => {}
            },
            Expression::Call(call) if call.kind == SymbolKind::Function => self.call(call, used),
            Expression::Call(call) => self.construction(call),
        }
    }

    fn method(&mut self, index: &mut usize, used: Use) {
        if used.need().is_some() && used.need() == EQ_NEEDS.get(*index).copied() {
            self.versions.wants_widening = true;
            if self.versions.widens {
                *index += EQ_NEEDS.len();
                self.is_end |= used.is_inherited();
            }
        }
    }

    fn construction(&mut self, call: &mut Call) {
        let is_widened = self.versions.widens && is_eq_dictionary(&call.name);
        let mut added = if is_widened {
            call.arguments.clone()
        } else {
            Vec::new()
        };
        for (method, need) in added.iter_mut().zip(EQ_NEEDS) {
            self.expression(method, Use::of(Some(need), false));
        }
        for field in &mut call.arguments {
            self.expression(field, Use::Any);
        }
        call.arguments.extend(added);
    }

    /// Makes `solve $ e` into `solve e`, which tells what is needed of `e`.
    fn merge_application(&self, call: &mut Call) {
        while (call.name == Builtin::Dollar || call.name == Builtin::Apply)
            && let [Expression::Call(inner), _] = &call.arguments[..]
            && inner.kind == SymbolKind::Function
            && inner.arguments.len()
                < self.versions.functions[self.versions.indices[&inner.name]].arity
        {
            let mut merged = (**inner).clone();
            merged.arguments.extend(call.arguments.pop());
            merged.missing = merged.missing.saturating_sub(1);
            *call = merged;
        }
    }

    fn call(&mut self, call: &mut Call, used: Use) {
        self.merge_application(call);
        let index = self.versions.indices[&call.name];
        let function = &self.versions.functions[index];
        let result = used.of_result(function.arity, call.arguments.len());
        let uses = if call.name == Builtin::Apply {
            vec![result.of_result(0, 1)]
        } else if call.name == Builtin::Seq {
            vec![Use::Any, result]
        } else if function.block().is_none() {
            Vec::new()
        } else {
            let key = (index, result.need());
            call.name = self.versions.name(key);
            self.passes_to.extend(result.is_inherited().then_some(key));
            let in_caller =
                |it: Use| Use::of(it.need(), it.is_inherited() && result.is_inherited());
            self.versions.make(key).into_iter().map(in_caller).collect()
        };
        for (index, argument) in call.arguments.iter_mut().enumerate() {
            self.expression(argument, uses.get(index).copied().unwrap_or(Use::Any));
        }
    }
}
