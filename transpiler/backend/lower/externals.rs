//! Writes the bodies of external functions.
//!
//! An IO action is a function of the world that returns its result in a constructor, so that running
//! the action does not evaluate the result. Effects stay in order because no pass reorders, repeats
//! or drops an evaluation.

use crate::ir::{
    Arithmetic, Atom, Branch, ConstructorId, Evaluation, Expression, Foreign, Function, Node,
    Pattern, Primitive, Program, Role, Routine, Site, Variable, Variables, atoms,
};

fn routine(routine: Routine, operands: &[Variable]) -> Expression {
    Expression::Primitive(Primitive::Routine(routine), atoms(operands))
}

fn build(node: Node, variables: &mut Variables) -> Expression {
    let result = variables.fresh();
    Expression::lets(vec![(result, node)], Expression::Return(result.into()))
}

fn io_result(result: Variable, variables: &mut Variables) -> Expression {
    build(
        Node::Constructor(ConstructorId::IO_RESULT, vec![result.into()]),
        variables,
    )
}

/// Runs an action, and goes on with its result.
fn run(
    action: Variable,
    world: Atom,
    variables: &mut Variables,
    then: impl FnOnce(Variable) -> Expression,
) -> Expression {
    let (boxed, result) = (variables.fresh(), variables.fresh());
    let branch = Branch {
        pattern: Pattern::Constructor(ConstructorId::IO_RESULT),
        fields: vec![result],
        body: then(result),
    };
    Expression::bind(
        boxed,
        Expression::apply(action.into(), vec![world]),
        Expression::Case(boxed, vec![branch], Site::NONE),
    )
}

/// Waits until the effect may happen.
fn committed(
    how: Routine,
    world: Variable,
    variables: &mut Variables,
    effect: Expression,
) -> Expression {
    Expression::bind(variables.fresh(), routine(how, &[world]), effect)
}

/// Performs the effect, and has its value as the action's result.
fn effect(
    how: Routine,
    world: Variable,
    variables: &mut Variables,
    effect: Expression,
) -> Expression {
    let result = variables.fresh();
    let performed = Expression::bind(result, effect, io_result(result, variables));
    committed(how, world, variables, performed)
}

/// Normalises the operands from left to right.
fn normalised(
    how: Routine,
    site: Site,
    operands: &[Variable],
    variables: &mut Variables,
    then: impl FnOnce(&[Variable], &mut Variables) -> Expression,
) -> Expression {
    let normal = variables.several(operands.len());
    let body = then(&normal, variables);
    let pairs = operands.iter().zip(normal);
    pairs.rfold(body, |body, (&operand, normal)| {
        let normalised = Expression::bind(normal, routine(how, &[operand]), body);
        match how {
            // The routine would do this first. Here the optimiser can see it.
            Routine::NormaliseGround => Expression::wait(operand, site, normalised),
            _ => normalised,
        }
    })
}

/// A function that returns an action. `body` gets the function's arguments and the world.
fn action(
    program: &mut Program,
    name: &str,
    arity: usize,
    body: impl FnOnce(&[Variable], Variable, &mut Variables) -> Expression,
) -> Function {
    let runner = Function::build(
        format!("{name}.run").into(),
        arity + 1,
        |parameters, variables| body(&parameters[..arity], parameters[arity], variables),
    );
    let runner = program.add(Function {
        role: Role::Action,
        ..runner
    });
    Function::build(name.into(), arity, |parameters, variables| {
        match program.constants.partial(runner, &atoms(parameters)) {
            Some(constant) => Expression::Return(constant.into()),
            None => build(Node::Partial(runner, atoms(parameters)), variables),
        }
    })
}

/// The foreign actions that get their last argument, a lazy string, with only its first cell
/// evaluated.
const CELL_WRITERS: [&str; 2] = ["Prelude.prim_writeCells", "System.IO.prim_writeCells"];

pub fn foreign(program: &mut Program, name: &str, foreign: Foreign) -> Function {
    let (arity, is_action, site) = (foreign.arity, foreign.is_action, foreign.site);
    let takes_cell = CELL_WRITERS.contains(&name);
    let commit = match foreign.only_writes() {
        true => Routine::Commit,
        false => Routine::CommitToWait,
    };
    let takes_variables = foreign.takes_variables;
    program.foreign.push(foreign);
    let primitive = Primitive::Foreign(program.foreign.len() - 1);
    let call = |operands: &[Variable]| Expression::Primitive(primitive, atoms(operands));
    if takes_cell {
        action(program, name, arity, |arguments, world, variables| {
            let (others, cell) = arguments.split_at(arity - 1);
            let write = normalised(
                Routine::NormaliseGround,
                site,
                others,
                variables,
                |normal, variables| {
                    effect(commit, world, variables, call(&[normal, cell].concat()))
                },
            );
            Expression::wait(cell[0], site, write)
        })
    } else if is_action {
        action(program, name, arity, |arguments, world, variables| {
            normalised(
                Routine::NormaliseGround,
                site,
                arguments,
                variables,
                |normal, variables| effect(commit, world, variables, call(normal)),
            )
        })
    } else if takes_variables {
        Function::build(name.into(), arity, |arguments, _| {
            let force = |body, &it| Expression::force(it, Evaluation::Head, body);
            arguments.iter().rfold(call(arguments), force)
        })
    } else {
        Function::build(name.into(), arity, |arguments, variables| {
            let how = Routine::NormaliseGround;
            normalised(how, site, arguments, variables, |normal, _| call(normal))
        })
    }
}

/// With the name by which users know it.
fn arithmetic(name: &str) -> Option<(Arithmetic, &'static str)> {
    use Arithmetic::*;
    Some(match name {
        "prim_intAdd" => (Add, "+"),
        "prim_intSub" => (Subtract, "-"),
        "prim_intMul" => (Multiply, "*"),
        "prim_intDiv" => (Div, "div"),
        "prim_intMod" => (Mod, "mod"),
        "prim_intQuot" => (Quot, "quot"),
        "prim_intRem" => (Rem, "rem"),
        "prim_intEq" => (Equal, "=="),
        "prim_intLt" => (Less, "< or >"),
        "prim_intLe" => (AtMost, "<= or >="),
        "prim_ord" => (Ord, "ord"),
        "prim_chr" => (Chr, "chr"),
        "prim_intToFloat" => (ToFloat, "fromInt"),
        "prim_floatAdd" => (FloatAdd, "+"),
        "prim_floatSub" => (FloatSubtract, "-"),
        "prim_floatMul" => (FloatMultiply, "*"),
        "prim_floatDiv" => (FloatDivide, "/"),
        "prim_floatNegate" => (FloatNegate, "negate"),
        "prim_floatSqrt" => (FloatSqrt, "sqrt"),
        "prim_floatEq" => (FloatEqual, "=="),
        "prim_floatLt" => (FloatLess, "< or >"),
        "prim_floatLe" => (FloatAtMost, "<= or >="),
        _ => return None,
    })
}

/// A routine, and how its operands are normalised before it is called.
fn runtime_routine(name: &str) -> Option<(Routine, Option<Routine>)> {
    use Routine::*;
    Some(match name {
        "normalForm" => (Normalise, None),
        "groundNormalForm" => (NormaliseGround, None),
        "constrEq" => (Unify, None),
        "prim_match" => (Match, None),
        "prim_both" => (Both, None),
        "spawnConstraint" => (Spawn, None),
        "prim_setValues" => (SetValues, None),
        "prim_allValues" => (AllValues, None),
        "someSearchTree" => (SearchTree, None),
        "prim_showExpression" => (Show, None),
        "prim_noParse" => (NoParse, None),
        "prim_raise" => (Raise, Some(NormaliseGround)),
        "prim_isGround" => (IsGround, Some(Normalise)),
        "prim_compareTerms" => (Compare, Some(Normalise)),
        "prim_showTerm" => (Show, Some(Normalise)),
        "prim_construct" => (Construct, None),
        _ => return None,
    })
}

fn pure_body(
    name: &str,
    site: Site,
    arguments: &[Variable],
    program: &mut Program,
    variables: &mut Variables,
) -> Option<Expression> {
    if let Some((operation, known_as)) = arithmetic(name) {
        let site = program.sites.named(&format!("Prelude.{known_as}"));
        let result = Expression::Primitive(Primitive::Arithmetic(operation), atoms(arguments));
        return Some(
            arguments
                .iter()
                .rfold(result, |body, &it| Expression::wait(it, site, body)),
        );
    }
    if let Some((called, normalisation)) = runtime_routine(name) {
        return Some(match normalisation {
            Some(how) => normalised(how, site, arguments, variables, |normal, _| {
                routine(called, normal)
            }),
            None => routine(called, arguments),
        });
    }
    let result = |variable: Variable| Expression::Return(variable.into());
    Some(match (name, arguments) {
        ("failed", []) => Expression::Fail(site),
        ("apply", &[function, argument]) => {
            Expression::apply(function.into(), vec![argument.into()])
        }
        ("seq", &[first, second]) => Expression::force(first, Evaluation::Head, result(second)),
        ("ensureNotFree", &[value]) => Expression::wait(value, site, result(value)),
        ("prim_coerce", &[value]) => result(value),
        ("prim_isVar", &[value]) => Expression::force(
            value,
            Evaluation::Head,
            routine(Routine::IsVariable, arguments),
        ),
        ("prim_deconstruct", &[value]) => Expression::force(
            value,
            Evaluation::Head,
            routine(Routine::Deconstruct, arguments),
        ),
        ("prim_identicalVar", &[left, right]) => Expression::force(
            left,
            Evaluation::Head,
            Expression::force(
                right,
                Evaluation::Head,
                routine(Routine::Identical, arguments),
            ),
        ),
        ("unsafePerformIO", &[performed]) => {
            program.has_unsafe_io = true;
            // The runtime's SP_UNSAFE_WORLD.
            let world = program.constants.nullary(ConstructorId::TRUE);
            run(performed, world.into(), variables, result)
        }
        _ => return None,
    })
}

fn action_body(
    name: &str,
    site: Site,
    arguments: &[Variable],
    world: Variable,
    variables: &mut Variables,
) -> Option<Expression> {
    Some(match (name, arguments) {
        ("returnIO", &[result]) => io_result(result, variables),
        ("bindIO", &[first, next]) => run(first, world.into(), variables, |result| {
            Expression::apply(next.into(), atoms(&[result, world]))
        }),
        ("thenIO", &[first, next]) => run(first, world.into(), variables, |_| {
            Expression::apply(next.into(), atoms(&[world]))
        }),
        ("catch", &[body, handler]) => committed(
            Routine::Commit,
            world,
            variables,
            routine(Routine::Catch, &[body, handler, world]),
        ),
        ("newIORef", [_]) => effect(
            Routine::Commit,
            world,
            variables,
            routine(Routine::NewReference, arguments),
        ),
        ("readIORef", &[reference]) => {
            let read = committed(
                Routine::Commit,
                world,
                variables,
                routine(Routine::ReadReference, arguments),
            );
            Expression::wait(reference, site, read)
        }
        ("writeIORef", &[reference, _]) => {
            let write = effect(
                Routine::Commit,
                world,
                variables,
                routine(Routine::WriteReference, arguments),
            );
            Expression::wait(reference, site, write)
        }
        _ => return None,
    })
}

pub fn intrinsic(program: &mut Program, name: &str, site: Site, arity: usize) -> Option<Function> {
    let unqualified = name.rsplit('.').next()?;
    let mut known = true;
    let mut or_unknown = |body: Option<Expression>| {
        known = body.is_some();
        body.unwrap_or_default()
    };
    let is_action = matches!(unqualified, "returnIO" | "bindIO" | "thenIO" | "catch")
        || unqualified.ends_with("IORef");
    let function = if is_action {
        action(program, name, arity, |arguments, world, variables| {
            or_unknown(action_body(unqualified, site, arguments, world, variables))
        })
    } else {
        Function::build(name.into(), arity, |arguments, variables| {
            or_unknown(pure_body(unqualified, site, arguments, program, variables))
        })
    };
    known.then_some(function)
}
