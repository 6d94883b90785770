//! Where large code is cut into functions. The passes and clang take more than linear time in a
//! function's size, so they are given only small ones.

use sprite_formats::icurry::{Block, Expression, Statement};

/// How much has been lowered: the depth reached, and the nodes and branches made on the way.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub depth: usize,
    pub nodes: usize,
}

/// The most of an expression that one function holds.
pub const EXPRESSION: Extent = Extent {
    depth: 40,
    nodes: 200,
};
/// The most of a block's expressions that is optimised. What lies beyond is bulk.
pub const OPTIMISED: Extent = Extent {
    depth: 400,
    nodes: 2000,
};
/// The most nested cases, and the most nodes and branches, that one function holds.
pub const FUNCTION: Extent = Extent {
    depth: 100,
    nodes: 1000,
};
/// A block with more assignments and free variables is bulk.
pub const MOST_ASSIGNMENTS: usize = 500;
/// An expression with fewer calls and constructors is not worth cutting off.
const SMALLEST_PIECE: usize = 8;

impl Extent {
    pub fn passes(self, limit: Self) -> bool {
        self.depth >= limit.depth || self.nodes >= limit.nodes
    }
}

/// Counts down the calls and constructors of an expression. Returns whether it got to 0.
fn uses_up(expression: &Expression, left: &mut usize) -> bool {
    let parts = match expression {
        Expression::Call(call) => Vec::from_iter(&call.arguments),
        Expression::Or(first, second) => vec![&**first, second],
        _ => return false,
    };
    *left -= 1;
    *left == 0 || parts.into_iter().any(|part| uses_up(part, left))
}

pub fn is_large(expression: &Expression) -> bool {
    uses_up(expression, &mut { SMALLEST_PIECE })
}

pub fn is_large_block(block: &Block) -> bool {
    match &block.statement {
        Statement::Exempt => false,
        Statement::Return(result) => {
            is_large(result) || block.assignments.iter().any(|it| is_large(&it.value))
        }
        Statement::ConstructorCase(..) | Statement::LiteralCase(..) => true,
    }
}
