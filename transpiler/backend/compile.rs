//! The back end: from a linked program to C.

use sprite_formats::icurry::Name;

use crate::emit::Unit;
use crate::ir::{self, Form, Observation};
use crate::plan::{Files, Limit, Plan};
use crate::{emit, link, lower, optimise, plan, prepare};

/// The stages whose results can be shown.
pub const STAGES: &[&str] = &["core", "optimise", "prepare", "plan"];

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// For the quick level: code that is soon compiled, rather than code that is fast.
    pub is_quick: bool,
    pub observation: Option<Observation>,
}

/// The program passes a limit of the runtime, or the compiler has found a fault of its own.
#[derive(Debug)]
pub struct Error {
    pub message: String,
    /// The function of the linked program that does, if one does.
    pub function: Option<Name>,
}

impl Error {
    fn fault(stage: &str, fault: String) -> Self {
        Self {
            message: format!("a fault in sprite-cc, after the stage `{stage}`: {fault:.2000}"),
            function: None,
        }
    }

    /// What is made from a function has that function's name at the start of its own.
    fn past(limit: &Limit, linked: &link::Program) -> Self {
        let is_origin = |name: &&Name| {
            limit
                .function()
                .is_some_and(|it| it.starts_with(&name.to_string()))
        };
        let origins = linked.functions.iter().map(|it| &it.name).filter(is_origin);
        Self {
            message: limit.to_string(),
            function: origins.max_by_key(|it| it.name.len()).cloned(),
        }
    }
}

/// A malformed program would become C that goes wrong in silence, so the prepared one is always checked.
fn checked(program: ir::Program, form: Form, stage: &str) -> Result<ir::Program, Error> {
    if cfg!(debug_assertions) || form == Form::Prepared {
        ir::check(&program, form).map_err(|fault| Error::fault(stage, fault))?;
    }
    Ok(program)
}

/// Runs the stages that change the IR.
fn run_until(linked: &link::Program, options: &Options, last: &str) -> Result<ir::Program, Error> {
    let lowered = lower::lower(linked, options.observation).map_err(|name| Error {
        message: format!("the external function `{name}` is unknown"),
        function: None,
    })?;
    let mut program = checked(lowered, Form::Normal, "core")?;
    if last != "core" {
        program = checked(
            optimise::optimise(program, options.is_quick),
            Form::Normal,
            "optimise",
        )?;
    }
    if last != "core" && last != "optimise" {
        let prepared = prepare::prepare(program, options.is_quick);
        program = checked(prepared, Form::Prepared, "prepare")?;
    }
    Ok(program)
}

fn checked_plan<'a>(
    program: &'a ir::Program,
    linked: &link::Program,
    options: &Options,
    files: Files,
) -> Result<Plan<'a>, Error> {
    let has_externals = !linked.c.sources.is_empty();
    let plan = plan::plan(program, options.is_quick, has_externals, files);
    let plan = plan.map_err(|limit| Error::past(&limit, linked))?;
    plan::check(&plan).map_err(|fault| Error::fault("plan", fault))?;
    Ok(plan)
}

pub fn to_units(
    linked: &link::Program,
    options: &Options,
    files: Files,
) -> Result<Vec<Unit>, Error> {
    let program = run_until(linked, options, "prepare")?;
    let plan = checked_plan(&program, linked, options, files)?;
    Ok(emit::emit(&plan, &linked.c))
}

pub fn to_c(linked: &link::Program, options: &Options) -> Result<String, Error> {
    Ok(to_units(linked, options, Files::One)?.remove(0).text)
}

/// `stage` is one of [`STAGES`].
pub fn dump(linked: &link::Program, options: &Options, stage: &str) -> Result<String, Error> {
    let program = run_until(linked, options, stage)?;
    Ok(match stage {
        "plan" => checked_plan(&program, linked, options, Files::One)?.to_string(),
        _ => program.to_string(),
    })
}
