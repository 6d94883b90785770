//! FlatCurry to ICurry, and the writer.

use crate::harness::{dump, flat_function, write};

fn translate(body: &str) -> String {
    dump("M.fcy", &flat_function(body))
}

const NESTED_CASES: &str = "Case Flex (Var 1) [Branch (Pattern @Prelude/Just [3])
    (Case Rigid (Comb FuncCall @Prelude/id [Var 3]) [Branch (LPattern (Intc (-1))) (Var 2)])]";

const DECLARATIONS: &str = r#"Prog "M" ["Prelude"]
  [Type @T Public [] [Cons @A 0 Public [], Cons @B 2 Public []],
   TypeNew @N Public [] (NewCons @N Public (TVar 0))]
  [Func @private 0 Private (TVar 0) (External "M.private"),
   Func @gr\246\&1\"\\ 0 Public (TVar 0) (Rule [] (Comb (ConsPartCall 1) @B [Comb FuncCall @private []])),
   Func @imported 0 Public (TVar 0) (Rule [] (Comb ConsCall @Prelude/Just [Comb (FuncPartCall 2) @Prelude/\\\\ []])),
   Func @literals 0 Public (TVar 0) (Rule [] (Or (Lit (Floatc 1.0e-10)) (Lit (Charc '\NUL'))))] []"#;

snapshots! {
    a_case_is_completed_in_declaration_order: translate(
        "Case Flex (Var 1) [Branch (Pattern @Prelude/: [3,4]) (Var 4)]"
    ),
    a_final_case_stays_nested: translate(NESTED_CASES),
    the_public_layout_has_one_case_a_function: write("M.fcy", &flat_function(NESTED_CASES)),
    operands_are_lifted: translate(
        "Or (Let [(3,Comb FuncCall @f [Var 1,Var 1])] (Comb ConsCall @Prelude/(,) [Var 3,
      Case Flex (Or (Var 3) (Var 2)) [Branch (Pattern @Prelude/True []) (Var 2)]]))
    (Free [3] (Var 3))"
    ),
    a_lifted_name_avoids_the_users: dump("M.fcy", r#"Prog "M" [] []
  [Func @f 0 Public (TVar 0) (Rule [] (Or (Free [1] (Var 1)) (Comb FuncCall @f_LET0 []))),
   Func @f_LET0 0 Public (TVar 0) (Rule [] (Lit (Intc 1)))] []"#),
    an_inner_binding_hides_an_outer_one: translate(
        "Let [(3,Var 1)] (Let [(1,Or (Var 3) (Var 1))] (Or (Free [3] (Var 3)) (Var 3)))"
    ),
    holes_in_nested_calls_and_choices: translate(
        "Let [(3,Comb FuncCall @f [Var 3,Or (Var 1) (Comb ConsCall @Prelude/Just [Var 4])]),
        (4,Case Flex (Var 3) [Branch (Pattern @Prelude/True []) (Var 4)])] (Var 3)"
    ),
    a_variable_bound_to_itself: translate("Let [(3,Var 3)] (Var 3)"),
    variables_bound_to_each_other: translate("Let [(3,Var 4),(4,Var 3)] (Var 3)"),
    a_library_newtype_is_the_identity: translate(
        "Case Flex (Comb FuncCall @f [Comb (ConsPartCall 1) @Prelude/Sum [],Var 1])
    [Branch (Pattern @Prelude/Sum [3]) (Comb ConsCall @Prelude/Sum [Or (Var 3)
      (Case Flex (Var 2) [Branch (Pattern @Prelude/Sum [4]) (Var 4)])])]"
    ),
    public_indices_and_escapes: write("M.fcy", DECLARATIONS),
    unbound_variable: translate("Or (Free [3] (Var 3)) (Var 3)"),
    variable_bound_twice: translate("Free [3,3] (Var 3)"),
    constructors_beside_literals: translate(
        "Case Flex (Var 1) [Branch (Pattern @Prelude/True []) (Var 1),\n    Branch (LPattern (Intc 1)) (Var 2)]"
    ),
    patterns_of_different_types: translate(
        "Case Flex (Var 1) [Branch (Pattern @Prelude/True []) (Var 1),\n    Branch (Pattern @Prelude/Nothing []) (Var 2)]"
    ),
    parameters_unlike_the_arity: dump(
        "M.fcy", "Prog \"M\" [] [] [Func @f 2 Public (TVar 0) (Rule [1] (Var 1))] []"
    ),
}
