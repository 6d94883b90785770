//! Writes the bodies of external functions.
//!
//! An IO action is a function of the world that returns its result in a constructor, so that running
//! the action does not evaluate the result. Effects stay in order because no pass reorders, repeats
//! or drops an evaluation.

use sprite_formats::builtins::{Builtin, PRELUDE};

use crate::abi;
use crate::foreign::ForeignKind;
use crate::ir::{
    Arithmetic, Atom, Branch, Constant, ConstructorId, Evaluation, Expression, Foreign, Function,
    Node, Pattern, Primitive, Program, Role, Routine, Site, Variable, Variables, atoms,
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

pub fn foreign(program: &mut Program, name: &str, foreign: Foreign) -> Function {
    let Foreign {
        arity, kind, site, ..
    } = foreign;
    let commit = match kind.only_writes() {
        true => Routine::Commit,
        false => Routine::CommitToWait,
    };
    program.foreign.push(foreign);
    let primitive = Primitive::Foreign(program.foreign.len() - 1);
    let call = |operands: &[Variable]| Expression::Primitive(primitive, atoms(operands));
    if kind == ForeignKind::CellOutput {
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
    } else if kind.is_action() {
        action(program, name, arity, |arguments, world, variables| {
            normalised(
                Routine::NormaliseGround,
                site,
                arguments,
                variables,
                |normal, variables| effect(commit, world, variables, call(normal)),
            )
        })
    } else if kind.takes_variables() {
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
fn arithmetic(builtin: Builtin) -> Option<(Arithmetic, &'static str)> {
    use Arithmetic::*;
    Some(match builtin {
        Builtin::IntAdd => (Add, "+"),
        Builtin::IntSubtract => (Subtract, "-"),
        Builtin::IntMultiply => (Multiply, "*"),
        Builtin::IntDiv => (Div, "div"),
        Builtin::IntMod => (Mod, "mod"),
        Builtin::IntQuot => (Quot, "quot"),
        Builtin::IntRem => (Rem, "rem"),
        Builtin::IntEqual => (Equal, "=="),
        Builtin::IntLess => (Less, "< or >"),
        Builtin::IntAtMost => (AtMost, "<= or >="),
        Builtin::CharToCode => (Ord, "ord"),
        Builtin::CodeToChar => (Chr, "chr"),
        Builtin::IntToFloat => (ToFloat, "fromInt"),
        Builtin::FloatAdd => (FloatAdd, "+"),
        Builtin::FloatSubtract => (FloatSubtract, "-"),
        Builtin::FloatMultiply => (FloatMultiply, "*"),
        Builtin::FloatDivide => (FloatDivide, "/"),
        Builtin::FloatNegate => (FloatNegate, "negate"),
        Builtin::FloatSqrt => (FloatSqrt, "sqrt"),
        Builtin::FloatEqual => (FloatEqual, "=="),
        Builtin::FloatLess => (FloatLess, "< or >"),
        Builtin::FloatAtMost => (FloatAtMost, "<= or >="),
        _ => return None,
    })
}

/// A routine, and how its operands are normalised before it is called.
fn runtime_routine(builtin: Builtin) -> Option<(Routine, Option<Routine>)> {
    use Routine::*;
    Some(match builtin {
        Builtin::NormalForm => (Normalise, None),
        Builtin::GroundNormalForm => (NormaliseGround, None),
        Builtin::PrimUnify => (Unify, None),
        Builtin::PrimMatch => (Match, None),
        Builtin::Both => (Both, None),
        Builtin::Spawn => (Spawn, None),
        Builtin::AllValuesForSets | Builtin::AllValues => (AllValues, None),
        Builtin::SomeSearchTree => (SearchTree, None),
        Builtin::ShowExpression => (Show, None),
        Builtin::NoParse => (NoParse, None),
        Builtin::Raise => (Raise, Some(NormaliseGround)),
        Builtin::IsGround => (IsGround, Some(Normalise)),
        Builtin::CompareTerms => (Compare, Some(Normalise)),
        Builtin::ShowTerm => (Show, Some(Normalise)),
        Builtin::Construct => (Construct, None),
        _ => return None,
    })
}

fn pure_body(
    builtin: Builtin,
    site: Site,
    arguments: &[Variable],
    program: &mut Program,
    variables: &mut Variables,
) -> Option<Expression> {
    if let Some((operation, known_as)) = arithmetic(builtin) {
        let site = program.sites.named(&format!("{PRELUDE}.{known_as}"));
        let result = Expression::Primitive(Primitive::Arithmetic(operation), atoms(arguments));
        return Some(
            arguments
                .iter()
                .rfold(result, |body, &it| Expression::wait(it, site, body)),
        );
    }
    if let Some((called, normalisation)) = runtime_routine(builtin) {
        return Some(match normalisation {
            Some(how) => normalised(how, site, arguments, variables, |normal, _| {
                routine(called, normal)
            }),
            None => routine(called, arguments),
        });
    }
    let result = |variable: Variable| Expression::Return(variable.into());
    Some(match (builtin, arguments) {
        (Builtin::Failed, []) => Expression::Fail(site),
        (Builtin::Apply, &[function, argument]) => {
            Expression::apply(function.into(), vec![argument.into()])
        }
        (Builtin::Seq, &[first, second]) => {
            Expression::force(first, Evaluation::Head, result(second))
        }
        (Builtin::EnsureNotFree, &[value]) => Expression::wait(value, site, result(value)),
        (Builtin::SetValues, &[function, argument]) => {
            let wanted = program
                .constants
                .intern(Constant::Int(abi::SP_WANTS_ALL.into()));
            let operands = vec![function.into(), argument.into(), wanted.into()];
            Expression::Primitive(Primitive::Routine(Routine::SetValues), operands)
        }
        (Builtin::Coerce, &[value]) => result(value),
        (
            Builtin::IsVariable
            | Builtin::IsVariableInSearch
            | Builtin::IsVariableInTree
            | Builtin::UnsafeIsVariable,
            &[value],
        ) => Expression::force(
            value,
            Evaluation::Head,
            routine(Routine::IsVariable, arguments),
        ),
        (Builtin::Deconstruct, &[value]) => Expression::force(
            value,
            Evaluation::Head,
            routine(Routine::Deconstruct, arguments),
        ),
        (Builtin::AreIdentical, &[left, right]) => Expression::force(
            left,
            Evaluation::Head,
            Expression::force(
                right,
                Evaluation::Head,
                routine(Routine::Identical, arguments),
            ),
        ),
        (Builtin::UnsafePerformIo, &[performed]) => {
            program.has_unsafe_io = true;
            // The runtime's SP_UNSAFE_WORLD.
            let world = program.constants.nullary(ConstructorId::TRUE);
            run(performed, world.into(), variables, result)
        }
        _ => return None,
    })
}

fn action_body(
    builtin: Builtin,
    site: Site,
    arguments: &[Variable],
    world: Variable,
    variables: &mut Variables,
) -> Option<Expression> {
    Some(match (builtin, arguments) {
        (Builtin::ReturnIo, &[result]) => io_result(result, variables),
        (Builtin::BindIo, &[first, next]) => run(first, world.into(), variables, |result| {
            Expression::apply(next.into(), atoms(&[result, world]))
        }),
        (Builtin::ThenIo, &[first, next]) => run(first, world.into(), variables, |_| {
            Expression::apply(next.into(), atoms(&[world]))
        }),
        (Builtin::Catch, &[body, handler]) => committed(
            Routine::Commit,
            world,
            variables,
            routine(Routine::Catch, &[body, handler, world]),
        ),
        (Builtin::NewReference, [_]) => effect(
            Routine::Commit,
            world,
            variables,
            routine(Routine::NewReference, arguments),
        ),
        (Builtin::ReadReference, &[reference]) => {
            let read = committed(
                Routine::Commit,
                world,
                variables,
                routine(Routine::ReadReference, arguments),
            );
            Expression::wait(reference, site, read)
        }
        (Builtin::WriteReference, &[reference, _]) => {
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

pub fn intrinsic(
    program: &mut Program,
    builtin: Builtin,
    site: Site,
    arity: usize,
) -> Option<Function> {
    use Builtin::{BindIo, Catch, NewReference, ReadReference, ReturnIo, ThenIo, WriteReference};
    let (name, mut known) = (builtin.to_string(), true);
    let mut or_unknown = |body: Option<Expression>| {
        known = body.is_some();
        body.unwrap_or_default()
    };
    let function = match builtin {
        ReturnIo | BindIo | ThenIo | Catch | NewReference | ReadReference | WriteReference => {
            action(program, &name, arity, |arguments, world, variables| {
                or_unknown(action_body(builtin, site, arguments, world, variables))
            })
        }
        _ => Function::build(name.into(), arity, |arguments, variables| {
            or_unknown(pure_body(builtin, site, arguments, program, variables))
        }),
    };
    known.then_some(function)
}
