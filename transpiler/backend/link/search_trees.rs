//! Gives the search tree of `unknown` the values of its type, as in KiCS2.
//!
//! CurryCheck gets its test data so, and a tree of one variable would be of no use.

use sprite_formats::builtins::Builtin;
use sprite_formats::icurry::{Block, Expression, Name};

/// The package searchtree has the same functions in this module.
const PACKAGE_MODULE: &str = "Control.SearchTree";

fn builds_search_tree(function: &Name) -> bool {
    let is_it = |it: &Builtin| {
        *function.name == *it.unqualified()
            && [it.module(), PACKAGE_MODULE].contains(&&*function.module)
    };
    [Builtin::SomeSearchTree, Builtin::GetSearchTree]
        .iter()
        .any(is_it)
}

/// Returns whether it changed the block, which then calls [`Builtin::AnyValue`].
pub fn enumerate_unknowns(block: &mut Block) -> bool {
    let mut is_changed = false;
    block.calls_mut(&mut |call| {
        if builds_search_tree(&call.name)
            && let [Expression::Call(inner)] = &mut call.arguments[..]
            && inner.name == Builtin::Unknown
        {
            inner.name = Builtin::AnyValue.into();
            is_changed = true;
        }
    });
    is_changed
}
