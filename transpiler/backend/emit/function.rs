//! Writes one variant of a function: its entry, its control flow and its exits.

use std::fmt::{Display, Write};

use super::continuations::{Point, Stop};
use super::jump_tables::find_table_case;
use super::liveness::Liveness;
use super::locals::find_locals;
use super::pauses::Pauses;
use super::plans::{discount_inner_uses, planned};
use super::records::RECORD;
use super::representations::{Representation, Survey};
use super::speculation::quick_loop;
use super::tables::Tables;
use super::variants::count_loops;
use super::{Limit, Variant};
use crate::ir::{
    Atom, Evaluation, Expression, Function, FunctionId, Join, Knowledge, Role, Site, Variable,
};
use crate::{abi, ir};

/// Storing n variables at each of n points takes quadratic code. A function that would store more
/// than this many in all, and this many at once, keeps its variables in an array instead.
const MOST_SAVED: usize = 1500;
const MOST_LIVE: usize = 24;

/// The ways out of a step function that its body has used. They share their code.
#[derive(Default)]
pub struct Exits {
    pub done: bool,
    pub interrupted: bool,
}

pub struct Writer<'a, 'p> {
    pub tables: &'a mut Tables<'p>,
    pub id: FunctionId,
    pub function: &'p Function,
    pub variant: Variant,
    pub knowledge: Knowledge,
    pub representations: Vec<Representation>,
    pub use_counts: Vec<u32>,
    /// The variables that have a place in the C function, in order.
    pub locals: Vec<Variable>,
    /// Whether a tail call of the function itself is a jump.
    pub loops: bool,
    /// Whether it calls a function directly, and whether it may run other code in any other way.
    pub calls: bool,
    pub evaluates: bool,
    pub can_stop: bool,
    /// Expressions are told apart by their addresses.
    pub table_case: Option<*const Expression>,
    /// The primitive that waits, if the case that comes next stands for a force to a value as well.
    pub next_case_waits_in: Option<Site>,
    pub uses_array: bool,
    /// Whether it builds the alternatives of a choice, in variables of their own.
    pub has_alternatives: bool,
    pub exits: Exits,
    pub depth: usize,
    pub points: Vec<Point>,
    /// The last point, if nothing since has had an effect: the code from there can be run again.
    pub anchor: Option<usize>,
    /// The variables that the enclosing branches have matched, with their fields.
    pub matched: Vec<(Variable, Vec<Variable>)>,
    pub liveness: Liveness,
    pub pauses: Pauses,
    joins: Vec<(Variable, Vec<Variable>)>,
    labels: usize,
    text: String,
}

pub fn write(tables: &mut Tables, id: FunctionId, variant: Variant) -> Result<String, Limit> {
    let run = tables
        .variants
        .run(id)
        .filter(|_| variant == Variant::Ahead);
    let function = run.unwrap_or(&tables.program[id]);
    let parameters = ir::atoms(&function.parameters);
    let has_own_body = run.is_some() || tables.variants.has_own_body(id, variant);
    let rest = if has_own_body {
        function.body.clone()
    } else {
        Expression::Call(id, parameters.clone())
    };
    let body = Expression::after_demands(&function.demands, &parameters, rest);
    let liveness = Liveness::of(&body, function.has_record.then_some(RECORD));
    let met = function
        .demands
        .iter()
        .filter(|_| variant == Variant::Direct);
    let evaluated = met.map(|it| function.parameters[it.parameter]).collect();
    let uses_array = liveness.sizes().sum::<usize>() > MOST_SAVED
        && liveness.sizes().any(|size| size > MOST_LIVE);
    let loops = has_own_body && run.is_none() && count_loops(id, &body) > 0;
    let is_fast = loops && !uses_array && !tables.variants.is_compact(id);
    let quick = is_fast.then(|| quick_loop(id, function)).flatten();
    let variables = quick.as_ref().unwrap_or(function).variables.count();
    let mut writer = Writer {
        uses_array,
        knowledge: Knowledge::on_entry(function, tables.features),
        representations: vec![Representation::Any; variables],
        use_counts: vec![0; variables],
        locals: Vec::new(),
        loops,
        calls: false,
        evaluates: false,
        table_case: find_table_case(&body, evaluated, &tables.program.constructors)
            .map(std::ptr::from_ref),
        next_case_waits_in: None,
        exits: Exits::default(),
        has_alternatives: false,
        depth: 1,
        liveness,
        pauses: Pauses::of(&body, tables.variants),
        joins: Vec::new(),
        points: Vec::new(),
        anchor: None,
        matched: Vec::new(),
        can_stop: false,
        labels: 0,
        text: String::new(),
        tables,
        id,
        function,
        variant,
    };
    writer.survey(&body, quick.as_ref());
    match run {
        Some(run) => writer.run(run),
        None => writer.body(&body, quick.as_ref()),
    }
    writer.finish(has_own_body)
}

impl Writer<'_, '_> {
    pub fn line(&mut self, text: impl Display) {
        let _ = writeln!(self.text, "{:width$}{text}", "", width = 2 * self.depth);
    }

    pub fn label(&mut self, name: impl Display) {
        let _ = writeln!(
            self.text,
            "{:width$}{name}:",
            "",
            width = 2 * self.depth - 2
        );
    }

    pub fn fresh_label(&mut self, kind: &str) -> String {
        self.labels += 1;
        format!("{kind}_{}", self.labels)
    }

    pub fn block(&mut self, opening: impl Display, inside: impl FnOnce(&mut Self)) {
        self.line(format_args!("{opening} {{"));
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.line("}");
    }

    pub fn is_unboxed(&self, variable: Variable) -> bool {
        self.representations[variable.index()] == Representation::Unboxed && !self.uses_array
    }

    fn survey(&mut self, body: &Expression, quick: Option<&Function>) {
        for code in quick.map(|it| &it.body).into_iter().chain([body]) {
            code.walk(&mut |expression| {
                expression.uses(|used| self.use_counts[used.index()] += 1);
                if let Some(group) = planned(expression) {
                    discount_inner_uses(group, &mut self.use_counts);
                }
            });
        }
        if self.function.has_record {
            self.use_counts[RECORD.index()] += 1;
        }
        if self.variant == Variant::Direct {
            let unboxed = self.tables.variants.unboxed_parameters(self.id);
            for (parameter, _) in self
                .function
                .parameters
                .iter()
                .zip(unboxed)
                .filter(|it| *it.1)
            {
                self.representations[parameter.index()] = Representation::Unboxed;
            }
        }
        let mut survey = Survey {
            found: &mut self.representations,
            variants: self.tables.variants,
        };
        survey.expression(body);
        self.locals = find_locals(self.function, body, &self.use_counts);
        if let Some(quick) = quick {
            survey.quick_loop(quick);
            self.locals
                .extend(find_locals(quick, &quick.body, &self.use_counts));
        }
    }

    /// A loop goes back to after the demands, since its call has met them.
    fn body(&mut self, mut body: &Expression, quick: Option<&Function>) {
        self.points.push(Point {
            saved: self.liveness.on_entry.clone(),
            awaited: None,
        });
        self.anchor = Some(0);
        self.attend();
        for _ in &self.function.demands {
            let Expression::Force(variable, evaluation, rest, site) = body else {
                unreachable!("the demands come first")
            };
            if self.variant == Variant::Direct {
                self.knowledge.learn(*variable, *evaluation);
            }
            self.force(body, *variable, *evaluation, *site);
            body = rest;
        }
        if self.loops && self.variant != Variant::Direct {
            self.label("loop");
        }
        quick.into_iter().for_each(|it| self.quick_loop(it));
        self.expression(body);
    }

    /// Whether the case with the table is next to evaluate anything, and can do the force's work.
    fn leads_to_table(&self, mut expression: &Expression, variable: Variable) -> bool {
        while let Expression::Force(forced, _, rest, _) = expression {
            if *forced != variable && self.knowledge.of(*forced) < Evaluation::Value {
                return false;
            }
            expression = rest;
        }
        matches!(expression, Expression::Case(scrutinee, ..) if *scrutinee == variable)
            && self.has_table(expression)
    }

    fn force(&mut self, at: &Expression, variable: Variable, evaluation: Evaluation, site: Site) {
        if self.knowledge.of(variable) >= evaluation {
            return;
        }
        if self.leads_to_table(at, variable) {
            if evaluation == Evaluation::Value {
                self.next_case_waits_in.get_or_insert(site);
            }
            return;
        }
        let stop = self.add_stop(at, variable);
        let test = match self.representations[variable.index()] {
            Representation::Integer => "INTEGER",
            _ => "VALUE",
        };
        let local = self.local(variable);
        if evaluation == Evaluation::Value && self.tables.features.free_variables {
            self.label_again(&stop);
            self.block(format!("if (!SP_IS_{test}({local}))"), |writer| {
                writer.need(variable, &writer.await_call(variable, site), &stop)
            });
        } else {
            self.line(format_args!("SP_FORCE({test}, {local}, {});", stop.point));
        }
        self.knowledge.learn(variable, evaluation);
        self.attend();
    }

    /// The call that takes a node towards a value, and waits if it is a free variable.
    pub fn await_call(&self, variable: Variable, site: Site) -> String {
        format!(
            "sp_await({}, {})",
            self.local(variable),
            self.tables.site_name(site)
        )
    }

    /// In an observed program, follows whatever may have run another function's code.
    pub fn attend(&mut self) {
        if self.function.has_record {
            self.line(format_args!("sp_attend({});", self.local(RECORD)));
        }
    }

    /// In an observed program, lets the runtime see the call if this result gives up.
    pub fn unwinding(&self, result: &str) -> String {
        match self.function.has_record {
            true => format!("sp_unwind({}, {result})", self.local(RECORD)),
            false => result.into(),
        }
    }

    /// Takes a node towards a value, and looks at it again.
    pub fn need(&mut self, variable: Variable, call: &str, stop: &Stop) {
        let (Stop { point, again, .. }, local) = (stop, self.local(variable));
        self.line(format_args!("SP_NEED({local}, {call}, {point}, {again});"));
    }

    /// Writes `SP_LOAD` or `SP_STORE` for the places from 0 on. `None` leaves one out.
    pub fn moves(&self, verb: &str, fields: &str, values: &[Option<String>]) -> String {
        const MOST_AT_ONCE: usize = 6;
        let (mut text, mut start) = (Vec::new(), 0);
        let runs = values.chunk_by(|first, second| first.is_some() == second.is_some());
        for run in runs.flat_map(|it| it.chunks(MOST_AT_ONCE)) {
            let names = Vec::from_iter(run.iter().flatten().map(String::as_str));
            if !names.is_empty() {
                let (count, names) = (names.len(), names.join(", "));
                text.push(format!("SP_{verb}{count}({fields}, {start}, {names});"));
            }
            start += run.len();
        }
        text.join(" ")
    }

    /// Assigns all at once, since the values may mention the targets.
    pub fn assign(&mut self, targets: &[Variable], values: &[Atom]) {
        let moves: Vec<_> = targets
            .iter()
            .zip(values)
            .filter(|&(&target, &value)| value != target.into())
            .collect();
        let mut assignments = Vec::new();
        let mut temporaries = Vec::new();
        for (index, &(&target, &value)) in moves.iter().enumerate() {
            let (c_type, mut text) = if self.is_unboxed(target) {
                ("double", self.double(value))
            } else {
                ("sp_value", self.value(value))
            };
            if moves[..index]
                .iter()
                .any(|&(&earlier, _)| value == earlier.into())
            {
                temporaries.push(format!("{c_type} next_{target} = {text};"));
                text = format!("next_{target}");
            }
            assignments.push(format!("{} = {text};", self.local(target)));
        }
        if temporaries.is_empty() {
            assignments.into_iter().for_each(|line| self.line(line));
        } else {
            self.line(format_args!(
                "{{ {} {} }}",
                temporaries.join(" "),
                assignments.join(" ")
            ));
        }
    }

    /// `write` is called for the body, and then for the definition.
    pub fn join(&mut self, join: &Join, mut write: impl FnMut(&mut Self, &Expression)) {
        self.joins.push((join.label, join.parameters.clone()));
        self.knowledge.open_join(join.label, &join.parameters);
        write(self, &join.body);
        self.knowledge.close_join(join.label);
        self.joins.pop();
        self.label(format_args!("join_{}", join.label.0));
        write(self, &join.definition);
    }

    pub fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Let(..) | Expression::LetRec(..) => {
                self.anchor = None;
                if let Some(rest) = self.lets(expression, true) {
                    self.expression(rest);
                }
            }
            Expression::Bind(variable, value, body) => {
                self.bind(expression, *variable, value);
                self.knowledge.learn_result(*variable, value);
                self.expression(body);
            }
            Expression::Force(variable, Evaluation::Unknown, body, _) => {
                let local = self.local(*variable);
                self.line(format_args!("{local} = sp_try_early({local});"));
                self.attend();
                self.evaluates = true;
                self.expression(body);
            }
            Expression::Force(variable, evaluation, body, site) => {
                self.force(expression, *variable, *evaluation, *site);
                self.expression(body);
            }
            Expression::Case(variable, branches, site) => {
                self.case(expression, *variable, branches, *site)
            }
            Expression::Join(join) => self.join(join, |writer, part| {
                if std::ptr::eq(part, &join.definition) {
                    writer.anchor = None;
                }
                writer.expression(part);
            }),
            Expression::Jump(label, arguments) => {
                let join = self
                    .joins
                    .iter()
                    .rfind(|(open, _)| open == label)
                    .expect("the join point is open");
                self.assign(&join.1.clone(), arguments);
                self.knowledge.jump(*label, arguments);
                self.line(format_args!("goto join_{};", label.0));
            }
            Expression::Choose(alternatives) => self.choose(alternatives),
            operation => self.tail(operation),
        }
    }

    pub fn returns_double(&self) -> bool {
        self.tables.variants.returns_double(self.id, self.variant)
    }

    /// Ends the function with this C expression's result. If it returns a double, that is 0.
    pub fn leave(&mut self, result: &str) {
        self.exits.done = true;
        match self.variant {
            Variant::Step => self.line(format_args!("SP_DONE({result});")),
            _ if self.returns_double() => self.line(format_args!("return sp_no_float({result});")),
            _ => self.line(format_args!("return {result};")),
        }
    }

    /// The statement that ends it with SP_INTERRUPTED, after a call that gives that, if any.
    pub fn interruption(&mut self, call: Option<&str>) -> String {
        self.exits.interrupted = true;
        let observed = self
            .function
            .has_record
            .then(|| self.unwinding(call.unwrap_or("0")));
        let call = observed.as_deref().or(call);
        match (self.variant, call) {
            (Variant::Step, None) => "goto interrupted;".into(),
            (Variant::Step, Some(call)) => format!("{{ {call}; goto interrupted; }}"),
            _ if self.returns_double() => format!("return sp_no_float({});", call.unwrap_or("0")),
            _ => format!("return {};", call.unwrap_or("SP_INTERRUPTED")),
        }
    }

    /// The statement that ends it with a failure.
    pub fn failure(&mut self, site: Site) -> String {
        let call = match site == Site::NONE {
            true => "sp_fail()".into(),
            false => format!("sp_fail_in({})", self.tables.site_name(site)),
        };
        self.interruption(Some(&call))
    }

    pub fn fail(&mut self, site: Site) {
        let failure = self.failure(site);
        self.line(failure);
    }

    /// The fields that the node being rewritten has room for.
    pub fn room(&self) -> usize {
        let arity = if self.variant == Variant::Step {
            self.function.arity()
        } else {
            0
        };
        arity.max(abi::SP_MIN_ROOM as usize)
    }

    fn write_exits(&mut self) {
        if self.variant != Variant::Step {
            return;
        }
        for (is_used, exit) in [
            (
                self.exits.done,
                "done: return sp_update(self, outer, result);",
            ),
            (
                self.exits.interrupted,
                "interrupted: return sp_update_slowly(self, outer, 0);",
            ),
        ] {
            if is_used {
                self.text.extend([exit, "\n"]);
            }
        }
    }

    /// A function polls if it can be resumed or can recur. No recursion goes through thunks alone, nor
    /// through variants that only call the direct one: those just see to the stack, if they evaluate.
    fn finish(mut self, has_own_body: bool) -> Result<String, Limit> {
        let name = self.tables.variants.c_name(self.id, self.variant);
        let can_recur = has_own_body && self.function.role != Role::Thunk;
        let (entry, resumer) = match self.can_stop || self.evaluates {
            false if !(self.loops || self.calls && can_recur) => (None, String::new()),
            true if !can_recur && self.can_start_again() => {
                self.write_new_start();
                (Some("SP_MIND_STACK();"), String::new())
            }
            _ => (
                Some("SP_POLL_ON_ENTRY();"),
                self.write_continuations(&name)?,
            ),
        };
        self.write_exits();
        let body = std::mem::take(&mut self.text);

        self.declare_locals();
        self.load_parameters();
        if self.loops && self.variant == Variant::Direct {
            self.label("loop");
        }
        entry.into_iter().for_each(|line| self.line(line));
        let result = self.tables.variants.result_type(self.id, self.variant);
        let (parameters, start) = (self.parameter_list(), &self.text);
        let apart = if self.variant == Variant::Ahead {
            "SP_APART "
        } else {
            ""
        };
        Ok(format!(
            "{apart}{result} {name}({parameters}) {{\n{start}{body}}}\n{resumer}\n"
        ))
    }
}
