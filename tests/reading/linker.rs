//! Imports, names, goals and external functions.

use crate::harness::{link, link_goal, link_icurry};

/// A module with these imports and these further functions, whose `main` returns `result`.
fn module(imports: &str, result: &str, functions: &str) -> String {
    format!(
        "(IProg \"M\" [{imports}] [] [\n  \
         IFunction @main 0 Public [] (IFuncBody (IBlock [] [] (IReturn\n    ({result})))){functions}])"
    )
}

fn returning(result: &str) -> String {
    link_icurry(&module("\"Prelude\"", result, ""))
}

fn importing(import: &str, others: &[(&str, &str)]) -> String {
    let root = module(&format!("\"{import}\""), "ILit (IInt 1)", "");
    link(&[&[("M.icy", &*root)], others].concat())
}

fn with_externals(result: &str, c_file: &[(&str, &str)]) -> String {
    let externals = ",\n  IFunction @gcd' 2 Public [] (IExternal \"M.gcd'\"),\n  \
                     IFunction @gcd_27 0 Public [] (IExternal \"M.gcd_27\")";
    let root = module("", result, externals);
    link(&[&[("M.icy", &*root)], c_file].concat())
}

const GCD: &str = "IFPCall @gcd' 2 []";

const FROM_CURRY: [(&str, &str); 2] = [
    (
        "M.fcy",
        r#"Prog "M" ["Prelude"] []
  [Func @main 1 Public (FuncType (FuncType (TCons @Prelude/() []) (TCons @Prelude/_Dict#Num [TVar 0])) (TVar 0))
     (Rule [1] (Var 1)),
   Func @run 0 Public (TVar 0) (Rule [] (Comb FuncCall @now [])),
   Func @now 0 Public (TCons @Prelude/IO [TCons @Prelude/Int []]) (External "M.now"),
   Func @useSize 0 Public (TVar 0) (Rule [] (Comb (FuncPartCall 1) @size [])),
   Func @size 1 Public (FuncType (TCons @Prelude/_Dict#Show [TVar 0]) (TVar 0)) (External "M.size")] []"#,
    ),
    (
        "M.curry",
        "run = now\nmain = 1 + 2\nnow :: IO Int\nnow external\n\
                 useSize = size\nsize :: Show a => a -> Int\nsize external",
    ),
];

snapshots! {
    only_what_the_goal_reaches: link_icurry(&module("", r"IFCall @Prelude/\\\\ [ILit (IInt 1)]",
        ",\n  IFunction @unused 0 Public [] (IExternal \"M.unused\")"
    )),
    instances_of_either_generation: returning(
        "IOr (IFCall @Prelude/_inst#Prelude.Eq#[]#0## []) (IFCall @Prelude/_inst#Prelude.Ord#[] [])"
    ),
    the_old_name_of_set_functions: link_icurry(&module("\"Control.SetFunctions\"",
        "IFPCall @Control.SetFunctions/set0 1 []", ""
    )),
    the_library_wins_over_the_search_path: importing("Prelude", &[("Prelude.icy", "not even ICurry")]),
    intrinsic_and_foreign: returning("IOr (IFPCall @Prelude/apply 2 []) (IFPCall @Prelude/putChar 1 [])"),
    constructing_by_name_keeps_every_type: returning("IFPCall @Sprite.Terms/prim_findConstructor 3 []"),
    flatcurry_over_the_newtypes_of_icurry: link(&[
        ("M.fcy", r#"Prog "M" ["A"] [] [Func @main 0 Public (TVar 0) (Rule []
  (Comb ConsCall @A/New [Comb ConsCall @A/Box [Lit (Intc 1)]]))] []"#),
        ("A.icy", r#"(IProg "A" [] [IDataType @A/New [(@A/New ,1)], IDataType @A/Box [(@A/Box ,1)]]
  [IFunction @A/box 0 Public [] (IFuncBody (IBlock [] [] (IReturn (ICPCall @A/Box 1 []))))])"#),
    ]),
    unknown_function: returning("IFCall @Prelude/putchar []"),
    function_of_another_module: returning("IFCall @apply []"),
    unknown_constructor: returning("ICCall @Prelude/Nothign []"),
    constructor_called_as_a_function: returning("IFCall @Prelude/True []"),
    module_not_imported: returning("IFCall @Prelud/id []"),
    unknown_module: importing("Helper", &[("Helpers.icy", "(IProg \"Helpers\" [] [] [])")]),
    module_that_moved: importing("Unsafe", &[]),
    import_that_is_a_path: importing("../A", &[]),
    file_with_another_module: importing("A", &[("A.icy", "(IProg \"B\" [] [] [])")]),
    import_cycle: importing("A", &[
        ("A.icy", "(IProg \"A\" [\"B\"] [] [])"),
        ("B.fcy", "Prog \"B\" [\"Prelude\",\"A\"] [] [] []"),
    ]),
    function_defined_twice: link_icurry(&module("", "ILit (IInt 1)",
        ",\n  IFunction @main 0 Public [] (IExternal \"\")"
    )),
    type_defined_twice: link_icurry("(IProg \"M\" [] [IDataType @T [], IDataType @T []] [])"),
    constructor_defined_twice: link_icurry("(IProg \"M\" [] [IDataType @T [(@A ,0)], IDataType @U [(@A ,0)]] [])"),
    definition_for_another_module: link_icurry("(IProg \"M\" [] [IDataType @Prelude/Bool []] [])"),
    program_called_prelude: link_icurry("(IProg \"Prelude\" [] [] [])"),
    qualified_goal: link_goal("M.main", &[("M.icy", &module("", "ILit (IInt 1)", ""))]),
    missing_goal: link_goal("mian", &[("M.icy", &module("", "ILit (IInt 1)", ""))]),
    goal_with_arguments: link_icurry("(IProg \"M\" [] [] [IFunction @main 1 Public [] (IExternal \"\")])"),
    overloaded_goal: link(&FROM_CURRY),
    external_in_c: with_externals(GCD, &[("M.c", "SP_FUNCTION(M_gcd_27, 2) {}")]),
    external_without_a_file: link_goal("run", &FROM_CURRY),
    external_not_in_its_file: with_externals(GCD, &[("M.c", "/* SP_FUNCTION(M_gcd_27, 2) */")]),
    external_of_another_arity: with_externals(GCD, &[("M.c", "\nSP_FUNCTION(M_gcd_27, 3) {}")]),
    external_that_should_be_an_action: link_goal("run",
        &[FROM_CURRY[0], FROM_CURRY[1], ("M.c", "SP_FUNCTION(M_now, 0) {}")]
    ),
    external_with_a_class_constraint: link_goal("useSize", &FROM_CURRY),
    externals_with_one_c_name: with_externals(
        "IOr (IFPCall @gcd' 2 []) (IFCall @gcd_27 [])", &[("M.c", "SP_FUNCTION(M_gcd_27, 2) {}")]
    ),
}
