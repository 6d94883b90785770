//! The invariants of a plan. Breaking one is a fault of the compiler.

use rustc_hash::FxHashSet;

use super::Plan;
use super::code::{Entry, Label, Procedure, Statement};
use super::mentions::{Mention, mentions, walk};
use super::variants::Variant;
use crate::ir::Atom;

pub fn check(plan: &Plan) -> Result<(), String> {
    let mut procedures = plan.units.iter().flat_map(|it| &it.procedures);
    procedures.try_for_each(|procedure| match first_fault(plan, procedure) {
        Some(fault) => Err(format!(
            "{fault}, in\n{}",
            plan.display_procedure(procedure)
        )),
        None => Ok(()),
    })
}

/// Whether control never goes on to what follows.
fn leaves(statement: &Statement) -> bool {
    use Statement::*;
    matches!(
        statement,
        Goto(_)
            | Need(_)
            | EndRun(_)
            | Return(..)
            | Rewrite { .. }
            | Choose { .. }
            | KeepAlternative(..)
            | Fail(_)
            | GiveUp
    )
}

fn first_fault(plan: &Plan, procedure: &Procedure) -> Option<String> {
    let Procedure {
        function,
        frame,
        entry,
        body,
        ..
    } = procedure;
    let mut faults = Vec::new();
    let mut labels = FxHashSet::default();
    if let Entry::Polls { starts_loop, .. } = *entry {
        labels.extend([Label::POLLED, Label::resume(0)]);
        labels.extend(starts_loop.then_some(Label::LOOP));
    }
    walk(body, &mut |statement| {
        if let Statement::Label(label) | Statement::LastLabel(label) | Statement::Branch(label, _) =
            statement
            && !labels.insert(*label)
        {
            faults.push(format!("{label} is placed twice"));
        }
    });
    let points = entry.points();
    let unplaced = (1..points.len()).filter(|&it| !labels.contains(&Label::resume(it)));
    faults.extend(unplaced.map(|it| format!("point {it} has no label")));

    let lacks = |id, variant| !plan.variants[id].variants.contains(&variant);
    let mut require = |mention| {
        faults.push(match mention {
            Mention::Atom(Atom::Variable(it)) if frame.locals.binary_search(&it).is_err() => {
                format!("{it} has no place")
            }
            Mention::Target(label) if !labels.contains(&label) => format!("{label} is not placed"),
            Mention::Point(number) if number >= points.len() => {
                format!("there is no point {number}")
            }
            Mention::Call(id) if lacks(id, Variant::Direct) => "a callee is missing".into(),
            Mention::Suspension(id) if lacks(id, Variant::Step) => {
                "a step function is missing".into()
            }
            Mention::Run if lacks(*function, Variant::Ahead) => "the run is missing".into(),
            _ => return,
        })
    };
    mentions(body, &mut require);
    for point in points {
        let stored = point.saved.iter().chain(&point.awaited);
        stored.for_each(|&it| require(Mention::Atom(it.into())));
    }
    faults.extend((!body.last().is_some_and(leaves)).then(|| "the code runs off its end".into()));
    faults.into_iter().next()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Expression, Function, FunctionId, Program, Site, Variable};
    use crate::plan::code::Operation;
    use crate::plan::{Files, plan};

    /// Of a program whose one function has these statements.
    fn fault(body: Vec<Statement>) -> Option<String> {
        let program = Program {
            goal: FunctionId(0),
            functions: vec![Function::build("M.main".into(), 0, |_, _| {
                Expression::default()
            })],
            constructors: Default::default(),
            constants: Default::default(),
            foreign: Vec::new(),
            has_unsafe_io: false,
            sites: Default::default(),
            observation: None,
            is_embedded: false,
        };
        let mut plan = plan(&program, false, false, Files::One).unwrap();
        plan.units[0].procedures[0].body = body;
        check(&plan).err()
    }

    #[test]
    fn each_kind_of_fault_is_found() {
        let (label, fail) = (Label::only("here"), || Statement::Fail(Site::NONE));
        assert_eq!(
            fault(vec![
                Statement::Goto(label),
                Statement::Label(label),
                fail()
            ]),
            None
        );
        let call = Operation::Call(FunctionId(0), Vec::new());
        for (body, words) in [
            (vec![Statement::Goto(label)], "here is not placed"),
            (
                vec![Statement::Label(label), Statement::Label(label), fail()],
                "here is placed twice",
            ),
            (vec![Statement::Try(Variable(3)), fail()], "v3 has no place"),
            (vec![Statement::Return(call, None)], "a callee is missing"),
            (vec![Statement::Label(label)], "the code runs off its end"),
        ] {
            assert!(
                fault(body).is_some_and(|it| it.starts_with(words)),
                "{words}"
            );
        }
    }
}
