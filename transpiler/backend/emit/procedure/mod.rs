//! Prints one C function: its heading, its variables and its exits.

mod continuations;
mod expressions;
mod nodes;
mod statements;

use std::fmt::{Display, Write};

use super::data::Data;
use super::scope::Scope;
use crate::ir::Variable;
use crate::plan::code::{Entry, Frame, Label, Place, Procedure};
use crate::plan::{Loan, Variant};
use crate::prepare::records::RECORD;

struct Printer<'a, 'p> {
    scope: &'p Scope<'p>,
    data: &'a mut Data<'p>,
    procedure: &'a Procedure,
    frame: &'a Frame,
    text: String,
    depth: usize,
    /// The shared exits of a step function that have been jumped to.
    uses_done: bool,
    uses_interrupted: bool,
}

/// Without its storage class. The constants that it uses are added to `data`.
pub fn print<'p>(scope: &'p Scope, data: &mut Data<'p>, procedure: &Procedure) -> String {
    let mut printer = Printer {
        scope,
        data,
        procedure,
        frame: &procedure.frame,
        text: String::new(),
        depth: 1,
        uses_done: false,
        uses_interrupted: false,
    };
    printer.heading();
    printer.declare_locals();
    printer.load_parameters();
    match procedure.entry {
        Entry::Plain => {}
        Entry::Restarts(_) => printer.line("SP_MIND_STACK();"),
        Entry::Polls { starts_loop, .. } => {
            if starts_loop {
                printer.label(Label::LOOP);
            }
            printer.line("SP_POLL_ON_ENTRY();");
        }
    }
    printer.statements(&procedure.body);
    printer.continuations();
    printer.shared_exits();
    let resumer = printer.resumer();
    printer.text + "}\n" + &resumer + "\n"
}

/// `SP_LOAD` or `SP_STORE` for the fields from 0 on. `None` leaves one out.
fn moves(verb: &str, node: &str, values: &[Option<String>]) -> String {
    const MOST_AT_ONCE: usize = 6;
    let (mut text, mut start) = (Vec::new(), 0);
    let runs = values.chunk_by(|first, second| first.is_some() == second.is_some());
    for run in runs.flat_map(|it| it.chunks(MOST_AT_ONCE)) {
        let names = Vec::from_iter(run.iter().flatten().map(String::as_str));
        if !names.is_empty() {
            let (count, names) = (names.len(), names.join(", "));
            text.push(format!("SP_{verb}{count}({node}, {start}, {names});"));
        }
        start += run.len();
    }
    text.join(" ")
}

impl<'p> Printer<'_, 'p> {
    fn line(&mut self, text: impl Display) {
        let _ = writeln!(self.text, "{:width$}{text}", "", width = 2 * self.depth);
    }

    fn label(&mut self, name: impl Display) {
        let width = 2 * self.depth - 2;
        let _ = writeln!(self.text, "{:width$}{name}:", "");
    }

    fn block(&mut self, opening: impl Display, inside: impl FnOnce(&mut Self)) {
        self.line(format_args!("{opening} {{"));
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.line("}");
    }

    fn is_step(&self) -> bool {
        self.procedure.variant == Variant::Step
    }

    fn returns_double(&self) -> bool {
        let Procedure {
            function, variant, ..
        } = *self.procedure;
        self.scope.plan.variants.returns_double(function, variant)
    }

    fn loan(&self) -> Option<&'p Loan> {
        (self.scope.plan.variants).loan(self.procedure.function, self.procedure.variant)
    }

    fn is_double(&self, variable: Variable) -> bool {
        self.frame.doubles.contains(&variable)
    }

    /// The variable's place in the frame's array.
    fn element(&self, variable: Variable) -> usize {
        let place = self.frame.locals.binary_search(&variable);
        place.expect("the plan was checked")
    }

    fn local(&self, variable: Variable) -> String {
        match self.frame.is_array {
            true => format!("v[{}]", self.element(variable)),
            false => variable.to_string(),
        }
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Variable(variable) => self.local(variable),
            Place::Result => "result".into(),
            Place::Left => "left".into(),
            Place::Right => "right".into(),
        }
    }

    fn heading(&mut self) {
        let (
            scope,
            &Procedure {
                function, variant, ..
            },
        ) = (self.scope, self.procedure);
        let prefix = if self.frame.is_array { "given_" } else { "" };
        let declared = self.frame.locals[..self.frame.parameters.len()]
            .iter()
            .enumerate();
        let declared = declared.map(|(index, it)| {
            format!(
                "{} {prefix}{it}",
                scope.parameter_type(function, variant, index)
            )
        });
        let parameters = match variant {
            Variant::Step => "sp_node *self".into(),
            _ if self.frame.parameters.is_empty() => "void".into(),
            _ => Vec::from_iter(declared).join(", "),
        };
        let apart = if variant == Variant::Ahead {
            "SP_APART "
        } else {
            ""
        };
        let (result, name) = (
            scope.result_type(function, variant),
            scope.names.procedure(function, variant),
        );
        let _ = writeln!(self.text, "{apart}{result} {name}({parameters}) {{");
    }

    fn declare_locals(&mut self) {
        let Frame {
            locals, parameters, ..
        } = self.frame;
        let (start, declared) = match self.is_step() {
            true => ("SP_STEP()", 0),
            false => ("SP_LOCALS()", parameters.len()),
        };
        let alternatives = if self.frame.has_alternatives {
            ", left, right"
        } else {
            ""
        };
        if self.frame.is_array {
            return self.line(format_args!("{start}{alternatives}, v[{}];", locals.len()));
        }
        let (doubles, values): (Vec<Variable>, Vec<Variable>) = locals[declared..]
            .iter()
            .partition(|&&it| self.is_double(it));
        let list = |variables: &[Variable]| {
            String::from_iter(variables.iter().map(|it| format!(", {it}")))
        };
        self.line(format_args!("{start}{alternatives}{};", list(&values)));
        if !doubles.is_empty() {
            self.line(format_args!("double{};", &list(&doubles)[1..]));
        }
    }

    fn loads(&self, node: &str, fields: &[Option<Variable>]) -> String {
        let boxed = |field: &Option<_>| {
            field
                .filter(|&it| !self.is_double(it))
                .map(|it| self.local(it))
        };
        let mut text = moves("LOAD", node, &Vec::from_iter(fields.iter().map(boxed)));
        for (index, field) in fields.iter().enumerate() {
            if let Some(double) = field.filter(|&it| self.is_double(it)) {
                let _ = write!(text, " {double} = sp_float_of(SP_FIELD({node}, {index}));");
            }
        }
        text.trim_start().into()
    }

    fn load(&mut self, node: &str, fields: &[Option<Variable>]) {
        let loads = self.loads(node, fields);
        if !loads.is_empty() {
            self.line(loads);
        }
    }

    fn load_parameters(&mut self) {
        if self.is_step() {
            return self.load("self", &self.frame.parameters);
        }
        let Procedure {
            function, variant, ..
        } = *self.procedure;
        for (index, &parameter) in self.frame.parameters.iter().enumerate() {
            if let Some(used) = parameter.filter(|_| self.frame.is_array) {
                let source = match self
                    .scope
                    .plan
                    .variants
                    .takes_double(function, variant, index)
                {
                    true => format!("sp_new_float(given_{used})"),
                    false => format!("given_{used}"),
                };
                self.line(format_args!("{} = {source};", self.local(used)));
            }
        }
    }

    /// The statement that ends the function with this result. If it returns a double, that is 0.
    fn leave(&mut self, result: &str) -> String {
        self.uses_done = true;
        match self.is_step() {
            true => format!("SP_DONE({result});"),
            false if self.returns_double() => format!("return sp_no_float({result});"),
            false => format!("return {result};"),
        }
    }

    /// In an observed program, lets the runtime see the call if this result gives up.
    fn unwinding(&self, result: &str) -> String {
        match self.frame.has_record {
            true => format!("sp_unwind({}, {result})", self.local(RECORD)),
            false => result.into(),
        }
    }

    /// The statement that ends it with SP_INTERRUPTED, after a call that gives that, if any.
    fn interruption(&mut self, call: Option<&str>) -> String {
        self.uses_interrupted = true;
        let observed = (self.frame.has_record).then(|| self.unwinding(call.unwrap_or("0")));
        let call = observed.as_deref().or(call);
        match (self.is_step(), call) {
            (true, None) => "goto interrupted;".into(),
            (true, Some(call)) => format!("{{ {call}; goto interrupted; }}"),
            _ if self.returns_double() => format!("return sp_no_float({});", call.unwrap_or("0")),
            _ => format!("return {};", call.unwrap_or("SP_INTERRUPTED")),
        }
    }

    fn shared_exits(&mut self) {
        if self.is_step() && self.uses_done {
            self.text += "done: return sp_update(self, outer, result);\n";
        }
        if self.is_step() && self.uses_interrupted {
            self.text += "interrupted: return sp_update_slowly(self, outer, 0);\n";
        }
    }
}
