//! Passes a *call record* through an observed program: what the runtime keeps of a call, and of the
//! call in whose text that stands (`runtime-c/eval/calls.h`).
//!
//! ```text
//! f v0 =                          f v0 =
//!   let v1 = thunk g v0    into     v1 <- %caller
//!   h v1                            f' v1 v0
//!
//!                                 f' r v0 =
//!                                   %enter f
//!                                   let v1 = thunk g' r v0
//!                                   h' r v1
//! ```
//!
//! `%enter` puts a new record in place of the function's own. That is the only assignment in the IR,
//! so this comes after all that moves code. The old function is left for partial applications.

use std::mem::take;

use crate::ir;
use crate::ir::{
    Atom, ConstructorId, Demand, Expression, Function, FunctionId, Observation, Part, Primitive,
    Program, Role, Routine, Variable, Visibility,
};

/// In a function that has a record.
pub const RECORD: Variable = Variable(0);

/// Code that only takes a field has nothing to show, and the collector may do it instead.
pub fn only_selects(code: &Expression) -> bool {
    !code.any(|it| match *it {
        Expression::Force(.., site) | Expression::Case(.., site) => site != ir::Site::NONE,
        _ => !matches!(it, Expression::Return(_)),
    })
}

/// As [`Function::extract`], with the record as the first parameter.
pub fn extract(name: &str, code: Expression) -> (Function, Vec<Variable>) {
    let using_record = Expression::force(RECORD, ir::Evaluation::Unknown, code);
    let (mut function, arguments) = Function::extract(name, using_record);
    if let Expression::Force(_, _, code, _) = take(&mut function.body) {
        function.body = *code;
    }
    function.has_record = true;
    (function, arguments)
}

/// A version of the library's `map` with the user's lambda in it counts as its caller.
fn is_profiled(function: &Function, program: &Program) -> bool {
    function.visibility != Visibility::Hidden
        && (program.sites[function.site].is_users || !function.origin.is_users)
}

/// An equation that is a function's result would leave no frame to tell whose it is.
fn keep_frames_of_equations(function: &mut Function) {
    function.body.endings(&|_| false, &mut |ending| {
        use Routine::{Match, Unify, UnifyNew};
        if let Expression::Primitive(Primitive::Routine(Unify | UnifyNew | Match), _) = ending {
            let result = function.variables.fresh();
            *ending = Expression::bind(result, take(ending), Expression::Return(result.into()));
        }
    });
}

fn enter_after_demands(function: &mut Function) {
    let mut body = &mut function.body;
    while let Expression::Force(_, _, rest, _) = body {
        body = rest;
    }
    let enter = Expression::Primitive(Primitive::Enter(function.site), Vec::new());
    *body = Expression::bind(function.variables.fresh(), enter, take(body));
}

fn with_record(mut function: Function, workers: &[Option<FunctionId>]) -> Function {
    let shifted = |old: Variable| Variable(old.0 + 1);
    function.variables.fresh();
    function.body.rename(&mut { shifted });
    function.body.walk_mut(&mut |expression| {
        if let Expression::Call(callee, arguments) = expression
            && let Some(worker) = workers[callee.0 as usize]
        {
            *callee = worker;
            arguments.insert(0, RECORD.into());
        }
    });
    let next = |it: &Demand| Demand {
        parameter: it.parameter + 1,
        ..*it
    };
    let own = function.parameters.iter().copied().map(shifted);
    Function {
        origin: function.origin.part(Part::Record),
        role: match function.role {
            Role::Action | Role::Constant => Role::Plain,
            other => other,
        },
        has_record: true,
        parameters: [RECORD].into_iter().chain(own).collect(),
        demands: function.demands.iter().map(next).collect(),
        ..function
    }
}

/// `caller` is the record to start from, or else the running code's.
fn wrapper(original: &Function, worker: FunctionId, caller: Option<Atom>) -> Function {
    let built = Function::build(
        original.name.clone(),
        original.arity(),
        |parameters, variables| {
            let call =
                |record| Expression::Call(worker, [vec![record], ir::atoms(parameters)].concat());
            caller.map(call).unwrap_or_else(|| {
                let (record, find) = (variables.fresh(), Primitive::Routine(Routine::Caller));
                Expression::bind(
                    record,
                    Expression::Primitive(find, Vec::new()),
                    call(record.into()),
                )
            })
        },
    );
    Function {
        origin: original.origin,
        role: original.role,
        is_cold: original.is_cold,
        ..built
    }
}

pub fn pass_records(program: &mut Program, observation: Observation) {
    let observed = Vec::from_iter(program.ids().filter(|&it| {
        !only_selects(&program[it].body) || program[it].visibility == Visibility::Kept
    }));
    let first = program.functions.len() as u32;
    // A shared constant is no one caller's, and must not keep the arguments of the first.
    let mut workers = vec![None; program.functions.len()];
    for (&id, worker) in observed.iter().zip(first..) {
        workers[id.0 as usize] = (program[id].role != Role::Constant).then_some(FunctionId(worker));
    }
    let nobody = program.constants.nullary(ConstructorId::UNIT).into();
    for id in observed {
        let mut function = take(&mut program[id]);
        match observation {
            Observation::Trace => keep_frames_of_equations(&mut function),
            Observation::Profile if is_profiled(&function, program) => {
                enter_after_demands(&mut function)
            }
            Observation::Profile => {}
        }
        let caller = (function.role == Role::Constant).then_some(nobody);
        program[id] = wrapper(
            &function,
            FunctionId(program.functions.len() as u32),
            caller,
        );
        program.add(with_record(function, &workers));
    }
}
