//! Checks statements: a case has one type, and gets a branch for each constructor of it.

use std::mem;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use sprite_formats::icurry::{
    Block, ConstructorBranch, DataType, Literal, LiteralBranch, Statement, Variable,
};

use super::graph::Match;
use super::{Checked, Checker};

impl Checker<'_, '_> {
    /// The statement, in a block with whatever bindings it needs besides.
    pub(super) fn statement(&mut self, statement: &Statement) -> Checked<Block> {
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
        let mut absent: Vec<_> = data.constructors.iter().map(Some).collect();
        let mut complete = Vec::with_capacity(absent.len());
        for (&place, branch) in places.iter().zip(branches) {
            let constructor = absent[place].take().expect("it has one branch");
            complete.push(ConstructorBranch {
                block: self.branch(scrutinee, branch.arity, &branch.block)?,
                ..ConstructorBranch::exempt(constructor, branch.span)
            });
        }
        let exempt = |constructor| ConstructorBranch::exempt(constructor, branches[0].span);
        complete.extend(absent.into_iter().flatten().map(exempt));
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
