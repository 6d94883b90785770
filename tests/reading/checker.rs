//! The form in which the back end gets a block, and the blocks that are refused.

use crate::harness::{link_block, link_icurry};

/// A block that cases on the first argument, which is variable 1.
fn case(kind: &str, branches: &str) -> String {
    link_block(&format!(
        "(IBlock [] [IVarAssign 1 (IVarAccess 0 [0])] ({kind} 1 [\n      {branches}]))"
    ))
}

/// A block that returns variable 1.
fn assign(assignments: &str) -> String {
    link_block(&format!(
        "(IBlock [] [\n      {assignments}] (IReturn (IVar 1)))"
    ))
}

snapshots! {
    branches_keep_their_order_and_are_completed: case("ICaseCons",
        "IConsBranch @Prelude/Just 1 (IBlock [] [] (IReturn (IVarAccess 1 [0])))"
    ),
    a_case_without_branches_fails: case("ICaseLit", ""),
    a_shadowed_scrutinee_is_read_before_it_is_assigned: case("ICaseCons",
        "IConsBranch @Prelude/Just 1 (IBlock [IVarDecl 2,IVarDecl 1]
        [IVarAssign 2 (IVarAccess 1 [0]), IVarAssign 1 (IOr (IVar 2) (IVar 1))] (IReturn (IVar 1)))"
    ),
    long_paths_through_matched_nodes: case("ICaseCons",
        "IConsBranch @Prelude/Just 1 (IBlock [] [IVarAssign 2 (IVarAccess 0 [0,0])] (ICaseCons 2 [
        IConsBranch @Prelude/(,) 2 (IBlock [] [] (IReturn (IVarAccess 1 [0,1])))]))"
    ),
    a_path_into_a_built_node_shares_it: assign(
        "IVarAssign 2 (ICCall @Prelude/Just [IOr (ILit (IInt 0)) (ILit (IInt 1))]),
      IVarAssign 1 (ICCall @Prelude/(,) [IVar 2,IVarAccess 2 [0]])"
    ),
    patches_are_applied: assign(
        "IVarAssign 1 (IOr (ICCall @Prelude/Just [IVar 2]) (IVar 9)),
      IVarAssign 2 (ICCall @Prelude/Just [ILit (IInt 0)]),
      INodeAssign 1 [0,0] (IVar 2), INodeAssign 1 [1] (ILit (IInt 7)), INodeAssign 1 [0,0,0] (IVar 1)"
    ),
    a_cycle_of_bare_variables: assign(
        "IVarAssign 1 (IVar 2), IVarAssign 2 (IVar 3), IVarAssign 3 (IVar 2), IVarAssign 4 (IVar 4),
      INodeAssign 1 [] (IVar 2), INodeAssign 2 [] (IVar 3), INodeAssign 4 [] (IVar 4)"
    ),
    a_patched_alias_leaves_its_old_node_alone: case("ICaseLit",
        "ILitBranch (IInt 1) (IBlock [IFreeDecl 2] [] (ICaseLit 1 [
        ILitBranch (IInt 1) (IBlock [] [IVarAssign 3 (IVar 2), INodeAssign 3 [] (IOr (IVar 1) (IVar 1))] IExempt),
        ILitBranch (IInt 2) (IBlock [] [] (IReturn (IVarAccess 2 [0])))]))"
    ),
    a_newtype_left_in_icurry: case("ICaseCons",
        "IConsBranch @Prelude/Sum 1 (IBlock [IFreeDecl 2] [] (IReturn (ICCall @Prelude/(,,)\x20
        [ICCall @Prelude/Sum [IVarAccess 1 [0]], ICPCall @Prelude/Sum 1 [], IVar 2])))"
    ),
    never_assigned: link_block("(IBlock [IVarDecl 1] [] (IReturn (IOr (IVar 1) (IVar 1))))"),
    declared_again_and_never_assigned: case("ICaseLit",
        "ILitBranch (IInt 1) (IBlock [IVarDecl 1] [] (IReturn (IVar 1)))"
    ),
    assigned_only_in_another_branch: case("ICaseLit",
        "ILitBranch (IInt 1) (IBlock [IFreeDecl 2] [] IExempt),
      ILitBranch (IInt 2) (IBlock [] [] (ICaseLit 2 []))"
    ),
    a_hole_read_before_its_patch: assign(
        "IVarAssign 2 (ICCall @Prelude/Just [IVar 9]), IVarAssign 1 (IVarAccess 2 [0]),
      INodeAssign 2 [0] (IVar 2)"
    ),
    a_path_from_a_hole: assign("IVarAssign 1 (IVarAccess 1 [0])"),
    assigned_twice: assign("IVarAssign 1 (ILit (IInt 1)), IVarAssign 1 (ILit (IInt 2))"),
    the_root_as_a_value: assign("IVarAssign 1 (IVar 0)"),
    argument_out_of_range: assign("IVarAssign 1 (IVarAccess 0 [2])"),
    field_out_of_range: case("ICaseCons",
        "IConsBranch @Prelude/Just 1 (IBlock [] [] (IReturn (IVarAccess 1 [1])))"
    ),
    a_path_into_an_unmatched_node: assign("IVarAssign 1 (IVarAccess 0 [0,0])"),
    patch_out_of_range: assign("IVarAssign 1 (ICCall @Prelude/Just [IVar 1]), INodeAssign 1 [1] (IVar 1)"),
    patch_of_an_argument: assign("IVarAssign 1 (IVarAccess 0 [0]), INodeAssign 1 [0] (IVar 1)"),
    too_many_constructor_arguments: assign("IVarAssign 1 (ICPCall @Prelude/Just 1 [IVar 1])"),
    wrong_arity_in_a_branch: case("ICaseCons", "IConsBranch @Prelude/: 1 (IBlock [] [] IExempt)"),
    branches_of_different_types: case("ICaseCons",
        "IConsBranch @Prelude/True 0 (IBlock [] [] IExempt),
      IConsBranch @Prelude/Nothing 0 (IBlock [] [] IExempt)"
    ),
    two_branches_for_a_constructor: case("ICaseCons",
        "IConsBranch @Prelude/True 0 (IBlock [] [] IExempt),
      IConsBranch @Prelude/True 0 (IBlock [] [] IExempt)"
    ),
    literals_of_different_kinds: case("ICaseLit",
        "ILitBranch (IInt 97) (IBlock [] [] IExempt),\n      ILitBranch (IChar 'a') (IBlock [] [] IExempt)"
    ),
    two_branches_for_zero: case("ICaseLit",
        "ILitBranch (IFloat 0.0) (IBlock [] [] IExempt),\n      ILitBranch (IFloat (-0.0)) (IBlock [] [] IExempt)"
    ),
    too_many_arguments: assign("IVarAssign 1 (IFPCall @f 2048 [])"),
    too_many_fields: link_icurry(r#"(IProg "M" [] [IDataType @T [(@A ,0),(@B ,2048)]]
  [IFunction @main 0 Public [] (IFuncBody (IBlock [] [] (IReturn (ICCall @A []))))])"#),
}
