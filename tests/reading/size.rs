//! Large inputs, and the limits on them.

use sprite_backend::link::Program;
use sprite_formats::read;
use sprite_formats::read::MAX_NESTING;
use sprite_source::Source;

use crate::harness::Project;

/// The stages recurse on the nesting of their input, as the driver's stack allows.
fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(1 << 30);
    thread.spawn(test).unwrap().join().unwrap();
}

/// Translates a module, writes it, and links what was written.
fn through_icurry(types: &str, main: &str, functions: &str) -> (String, Program) {
    let flat = format!(
        "Prog \"M\" [] [{types}] [Func @main 0 Public (TVar 0) (Rule [] ({main})){functions}] []"
    );
    let modules = Project::new(&[("M.fcy", &flat)])
        .load_with_small_library()
        .unwrap();
    let icurry = modules.write().unwrap();
    let mut project = Project::new(&[("M.icy", &icurry)]);
    let program = project
        .load_with_small_library()
        .unwrap()
        .link("main", &mut project)
        .unwrap();
    (icurry, program)
}

fn list(element: &str, length: usize) -> String {
    let cells = format!("Comb ConsCall @Prelude/: [{element},").repeat(length);
    format!("{cells}Comb ConsCall @Prelude/[] []{}", "]".repeat(length))
}

#[test]
fn a_list_of_100_000_elements() {
    on_a_large_stack(|| {
        let (_, program) = through_icurry("", &list("Lit (Charc 'x')", 100_000), "");
        assert_eq!(program.to_string().matches("'x'").count(), 100_000);
    });
}

#[test]
fn the_patches_of_a_long_cyclic_list_take_linear_space() {
    on_a_large_stack(|| {
        let size = |length| {
            let cyclic = format!("Let [(1,{})] (Var 1)", list("Var 1", length));
            through_icurry("", &cyclic, "").0.len()
        };
        assert!(size(5000) < 11 * size(500));
    });
}

#[test]
fn a_module_of_10_000_functions() {
    let function = |index: usize| {
        let next = (index + 1) % 10_000;
        format!(",Func @f{index} 0 Public (TVar 0) (Rule [] (Comb FuncCall @f{next} []))")
    };
    let functions: String = (0..10_000).map(function).collect();
    let (_, program) = through_icurry("", "Comb FuncCall @f0 []", &functions);
    assert_eq!(program.functions.len(), 10_001);
}

#[test]
fn a_constructor_of_the_most_fields() {
    let fields = ["Lit (Intc 1)"; 2047].join(",");
    let declaration = "Type @T Public [] [Cons @C 2047 Public []]";
    let (_, program) = through_icurry(declaration, &format!("Comb ConsCall @C [{fields}]"), "");
    assert_eq!(program.types[0].constructors[0].arity, 2047);
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let nested = |depth| {
        let term = format!(
            "{}IProg \"M\" [] [] []{}",
            "(".repeat(depth),
            ")".repeat(depth)
        );
        read::icurry(&Source::new("M.icy", term))
    };
    assert!(nested(MAX_NESTING).is_ok());
    assert_eq!(
        nested(MAX_NESTING + 1).unwrap_err().message,
        "this term is nested too deeply: the limit is 500000 levels, \
         and each element of a list or string is one"
    );
}
