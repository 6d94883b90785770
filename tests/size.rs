//! Very large modules compile and run. By default each shape is built at a modest size.
//! `make test-size` builds a tenth and the whole, and prints what they cost.

mod common;

use std::ops::Range;
use std::process::Command;

use common::{COMPILER, Folder, assert_mentions, run};

/// A module, as the parts of its FlatCurry, and the line that it prints.
#[derive(Default)]
struct Module {
    types: String,
    functions: Vec<String>,
    value: String,
}

fn function(name: &str, arity: usize, body: &str) -> String {
    let parameters = joined(1..=arity, ",", |index| index.to_string());
    format!(r#"Func ("M","{name}") {arity} Public (TVar 0) (Rule [{parameters}] ({body}))"#)
}

fn call(module: &str, name: &str, arguments: &str) -> String {
    format!(r#"Comb FuncCall ("{module}","{name}") [{arguments}]"#)
}

fn add(left: &str, right: &str) -> String {
    let plus = "_impl#+#Prelude.Num#Prelude.Int#";
    call("Prelude", plus, &format!("{left},{right}"))
}

fn number(value: usize) -> String {
    format!("Lit (Intc {value})")
}

/// A 1 that the optimiser cannot see through.
fn one() -> String {
    let arguments = call("System.Environment", "getArgs", "");
    let arguments = call("System.IO.Unsafe", "unsafePerformIO", &arguments);
    add(&number(1), &call("Prelude", "length", &arguments))
}

fn joined(
    range: impl Iterator<Item = usize>,
    separator: &str,
    item: impl Fn(usize) -> String,
) -> String {
    range.map(item).collect::<Vec<_>>().join(separator)
}

fn list(size: usize, element: impl Fn(usize) -> String) -> String {
    let cell = |index| format!(r#"Comb ConsCall ("Prelude",":") [{},"#, element(index));
    let cells = joined(0..size, "", cell);
    format!(
        r#"{cells}Comb ConsCall ("Prelude","[]") []{}"#,
        "]".repeat(size)
    )
}

fn shown_list(size: usize, element: impl Fn(usize) -> usize) -> String {
    let elements = joined(0..size, ",", |index| element(index).to_string());
    format!("[{elements}]")
}

/// `main` is `body` with a 1 in its first variable.
fn module(body: &str, value: String) -> Module {
    let main = function("main", 0, &call("M", "body", &one()));
    Module {
        functions: vec![main, function("body", 1, body)],
        value,
        ..Module::default()
    }
}

fn string(size: usize) -> Module {
    let letter = |index| char::from(b'a' + (index % 26) as u8);
    let text: String = (0..size).map(letter).collect();
    let body = list(size, |index| format!("Lit (Charc '{}')", letter(index)));
    module(&body, format!("{text:?}"))
}

fn constant_list(size: usize) -> Module {
    module(&list(size, number), shown_list(size, |index| index))
}

/// Only the last element is not constant, which is enough to keep every cell from being static.
fn list_ending_in_a_variable(size: usize) -> Module {
    let element = |index| match index + 1 == size {
        true => "Var 1".into(),
        false => number(index),
    };
    let value = shown_list(size, |index| if index + 1 == size { 1 } else { index });
    module(&list(size, element), value)
}

fn list_of_calls(size: usize) -> Module {
    let body = list(size, |index| add("Var 1", &number(index)));
    module(&body, shown_list(size, |index| index + 1))
}

/// Wide where a list is deep: no depth cuts it into pieces.
fn tree_of_calls(size: usize) -> Module {
    fn sum(range: Range<usize>) -> String {
        let middle = range.start.midpoint(range.end);
        match range.len() {
            1 => add("Var 1", &number(middle)),
            _ => add(&sum(range.start..middle), &sum(middle..range.end)),
        }
    }
    module(&sum(0..size), (size * (size + 1) / 2).to_string())
}

fn chain_of_functions(size: usize) -> Module {
    let mut chain = module(&call("M", "f0", "Var 1"), (size + 1).to_string());
    chain.functions.extend((0..size).map(|index| {
        let next = call("M", &format!("f{}", index + 1), "Var 1");
        function(&format!("f{index}"), 1, &add(&next, "Var 1"))
    }));
    let last = function(&format!("f{size}"), 1, "Var 1");
    chain.functions.push(last);
    chain
}

fn long_let(size: usize) -> Module {
    let binding = |index| format!("({},{})", index + 1, add(&format!("Var {index}"), "Var 1"));
    let body = format!(
        "Let [{}] (Var {})",
        joined(1..=size, ",", binding),
        size + 1
    );
    module(&body, (size + 1).to_string())
}

/// Too few bindings for their number to give them away.
fn let_of_lists(size: usize) -> Module {
    const COUNT: usize = 400;
    let length = size / COUNT;
    let binding = |index| {
        format!(
            "({},{})",
            index + 2,
            list(length, |place| add(
                "Var 1",
                &number(index * length + place)
            ))
        )
    };
    let all = call(
        "Prelude",
        "concat",
        &list(COUNT, |index| format!("Var {}", index + 2)),
    );
    let body = format!("Let [{}] ({all})", joined(0..COUNT, ",", binding));
    module(&body, shown_list(COUNT * length, |index| index + 1))
}

/// As a chain of guards is.
fn nested_cases(size: usize) -> Module {
    let opening = |index| {
        let test = call(
            "Prelude",
            "_impl#==#Prelude.Eq#Prelude.Int#",
            &format!("Var 1,{}", number(size - index)),
        );
        format!(
            r#"Case Rigid ({test}) [Branch (Pattern ("Prelude","True") []) ({}),
               Branch (Pattern ("Prelude","False") []) ("#,
            number(index)
        )
    };
    let body = joined(0..size, "", opening) + "Var 1" + &")]".repeat(size);
    module(&body, (size - 1).to_string())
}

/// Each function is in a list, so that none can be inlined away.
fn many_functions(size: usize) -> Module {
    let all = list(size, |index| {
        format!(r#"Comb (FuncPartCall 1) ("M","f{index}") []"#)
    });
    let apply = r#"Comb (FuncPartCall 1) ("M","applyTo") [Var 1]"#;
    let body = call("Prelude", "map", &format!("{apply},{all}"));
    let mut wide = module(&body, shown_list(size, |index| index + 1));
    let apply_to = function("applyTo", 2, &call("Prelude", "apply", "Var 2,Var 1"));
    wide.functions.push(apply_to);
    wide.functions.extend(
        (0..size).map(|index| function(&format!("f{index}"), 1, &add("Var 1", &number(index)))),
    );
    wide
}

/// Builds a constructor through a partial application, takes it apart, and builds it backwards with
/// the sum of its fields in front.
fn wide_constructor(size: usize) -> Module {
    let missing = size - 1;
    let partial = format!(r#"Comb (ConsPartCall {missing}) ("M","C") [Var 1]"#);
    let built = (1..size).fold(partial, |partial, index| {
        let field = add("Var 1", &number(index));
        call("Prelude", "apply", &format!("{partial},{field}"))
    });
    let shown = joined((1..size).rev(), " ", |field| field.to_string());
    let value = format!("C {} {shown}", size * (size + 1) / 2);
    let mut wide = module(&call("M", "turn", &built), value);
    let variable = |index| format!("Var {}", index + 2);
    let sum = (1..size).fold(variable(0), |sum, index| add(&sum, &variable(index)));
    let turned = joined((0..missing).rev(), ",", variable);
    let pattern = joined(2..size + 2, ",", |index| index.to_string());
    let turn = format!(
        r#"Case Flex (Var 1) [Branch (Pattern ("M","C") [{pattern}])
           (Comb ConsCall ("M","C") [{sum},{turned}])]"#
    );
    wide.functions.push(function("turn", 1, &turn));
    wide.types = format!(r#"Type ("M","T") Public [] [Cons ("M","C") {size} Public []]"#);
    wide
}

/// Runs a command, and returns the CPU time of it and its children, and the memory of the largest.
#[expect(clippy::zombie_processes, reason = "`wait4` waits for it")]
fn cost(command: &mut Command) -> String {
    let child = command.spawn().unwrap();
    let mut status = 0;
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert!(libc::wait4(child.id() as _, &mut status, 0, &mut usage) > 0);
        usage
    };
    assert_eq!(status, 0, "{command:?}");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let time = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    format!("{time:6.2} s {:5} MB", usage.ru_maxrss / 1024)
}

/// A folder with the module in `M.fcy`.
fn saved(module: &Module) -> Folder {
    let imports = r#"["Prelude","System.Environment","System.IO.Unsafe"]"#;
    let (types, functions) = (&module.types, module.functions.join(","));
    let flat = format!(r#"Prog "M" {imports} [{types}] [{functions}] []"#);
    Folder::with(&[("M.fcy", &flat)])
}

fn check(name: &str, shape: fn(usize) -> Module, size: usize, optimised: &str) {
    let module = shape(size);
    let folder = saved(&module);
    folder.sprite("M.fcy -o M.icy").output();
    for level in ["-O0", optimised] {
        let [to_c, in_all] = ["M.c", "M"].map(|output| {
            cost(
                folder
                    .command(COMPILER)
                    .args(["M.icy", level, "-o", output]),
            )
        });
        println!("{name:26} {size:6} {level}  to C {to_c}  with clang {in_all}");
        let printed = run(&mut folder.command(folder.path("M"))).output();
        assert!(printed.trim_end() == module.value, "{printed:.200}");
    }
}

#[test]
fn too_many_variables_at_once_are_refused_with_a_place() {
    let count = 2100;
    let variables = joined(2..count + 2, ",", |index| index.to_string());
    let all = list(count, |index| format!("Var {}", index + 2));
    let body =
        format!("Free [{variables}] (Case Rigid (Var 1) [Branch (LPattern (Intc 1)) ({all})])");
    let message = saved(&module(&body, String::new()))
        .sprite("M.fcy -O0 -o M.c")
        .error();
    assert_mentions(
        &message,
        &["more than 2047 variables", "M.fcy:1:", "`M.body`"],
    );
}

#[test]
fn many_free_variables_need_not_be_live_at_once() {
    let variables = joined(2..2602, ",", |index| index.to_string());
    let all = call(
        "Prelude",
        "length",
        &list(2600, |index| format!("Var {}", index + 2)),
    );
    let folder = saved(&module(
        &format!("Free [{variables}] ({all})"),
        String::new(),
    ));
    assert_eq!(folder.sprite("M.fcy -O1 --run").output(), "2600\n");
}

macro_rules! shapes {
    ($($shape:ident: $size:expr, quickly $quick:expr;)*) => {
        mod quick {
            $(#[test]
            fn $shape() {
                super::check(stringify!($shape), super::$shape, $quick, "-O1");
            })*
        }

        mod full {
            $(#[test]
            #[ignore = "slow: make test-size"]
            fn $shape() {
                for size in [$size / 10, $size] {
                    super::check(stringify!($shape), super::$shape, size, "-O3");
                }
            })*
        }
    };
}

shapes! {
    string: 100_000, quickly 10_000;
    constant_list: 100_000, quickly 10_000;
    list_ending_in_a_variable: 100_000, quickly 1000;
    list_of_calls: 100_000, quickly 1000;
    tree_of_calls: 100_000, quickly 3000;
    long_let: 100_000, quickly 1000;
    let_of_lists: 100_000, quickly 400;
    nested_cases: 10_000, quickly 250;
    chain_of_functions: 10_000, quickly 100;
    many_functions: 10_000, quickly 100;
    wide_constructor: 200, quickly 40;
}
