//! Writes one variant of a function: its entry, its control flow and its continuations.

use std::fmt::{Display, Write};

use super::Variant;
use super::liveness::Liveness;
use super::tables::{Tables, count_loops};
use crate::abi;
use crate::ir::{
    self, Atom, Evaluation, Expression, Function, FunctionId, Knowledge, Primitive, Variable,
};

/// A place at which the function can be interrupted, and later resumed.
struct Point {
    saved: Vec<Variable>,
    /// The variable for the result of the call that was interrupted, if it was a call.
    awaited: Option<Variable>,
}

/// What the operations on a variable tell of its type.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Representation {
    #[default]
    Any,
    Integer,
    /// A float that is held as a C double, and boxed wherever a value is needed.
    Unboxed,
}

pub struct Writer<'a, 'p> {
    pub tables: &'a mut Tables<'p>,
    pub id: FunctionId,
    pub function: &'p Function,
    pub variant: Variant,
    pub knowledge: Knowledge,
    pub representations: Vec<Representation>,
    pub use_counts: Vec<u32>,
    /// Whether a tail call of the function itself is a jump.
    pub loops: bool,
    pub calls: bool,
    pub has_jump_table: bool,
    pub depth: usize,
    liveness: Liveness,
    joins: Vec<(Variable, Vec<Variable>)>,
    points: Vec<Point>,
    labels: usize,
    text: String,
}

pub fn write(tables: &mut Tables, id: FunctionId, variant: Variant) -> Result<String, String> {
    let function = &tables.program[id];
    let parameters = ir::atoms(&function.parameters);
    let has_own_body = tables.has_own_body(id, variant);
    let rest = if has_own_body {
        function.body.clone()
    } else {
        Expression::Call(id, parameters.clone())
    };
    let body = Expression::after_demands(&function.demands, &parameters, rest);
    let mut writer = Writer {
        knowledge: Knowledge::on_entry(function, tables.features.free_variables),
        representations: vec![Representation::Any; function.variables.count()],
        use_counts: vec![0; function.variables.count()],
        loops: has_own_body && count_loops(id, &body) > 0,
        calls: false,
        has_jump_table: false,
        depth: 1,
        liveness: Liveness::of(&body),
        joins: Vec::new(),
        points: Vec::new(),
        labels: 0,
        text: String::new(),
        tables,
        id,
        function,
        variant,
    };
    writer.survey(&body);
    writer.body(&body);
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
        self.representations[variable.index()] == Representation::Unboxed
    }

    fn survey(&mut self, body: &Expression) {
        body.walk(&mut |expression| {
            expression.uses(|used| self.use_counts[used.index()] += 1);
            match expression {
                Expression::Bind(variable, value, _) => {
                    if matches!(**value, Expression::Primitive(Primitive::Arithmetic(it), _) if it.gives_float()) {
                        self.representations[variable.index()] = Representation::Unboxed;
                    }
                }
                Expression::Primitive(Primitive::Arithmetic(operation), operands)
                    if !operation.takes_floats() && *operation != ir::Arithmetic::Ord =>
                {
                    for variable in operands.iter().filter_map(|it| it.variable()) {
                        if !self.is_unboxed(variable) {
                            self.representations[variable.index()] = Representation::Integer;
                        }
                    }
                }
                _ => {}
            }
        });
        if self.variant == Variant::Direct {
            for (parameter, &unboxed) in self
                .function
                .parameters
                .iter()
                .zip(self.tables.unboxed_parameters(self.id))
            {
                if unboxed {
                    self.representations[parameter.index()] = Representation::Unboxed;
                }
            }
        }
    }

    /// Returns the point's number. It is left at `save_N` and resumed at `resume_N`.
    pub fn add_point(&mut self, at: &Expression, awaited: Option<Variable>) -> usize {
        self.points.push(Point {
            saved: self.liveness.saved_at(at).to_vec(),
            awaited,
        });
        self.points.len() - 1
    }

    /// A loop goes back to after the demands, since its call has met them.
    fn body(&mut self, mut body: &Expression) {
        self.points.push(Point {
            saved: self.liveness.on_entry.clone(),
            awaited: None,
        });
        for _ in &self.function.demands {
            let Expression::Force(variable, evaluation, rest) = body else {
                unreachable!("the demands come first")
            };
            if self.variant == Variant::Direct {
                self.knowledge.learn(*variable, *evaluation);
            }
            self.force(body, *variable, *evaluation);
            body = rest;
        }
        if self.loops && self.variant != Variant::Direct {
            self.label("loop");
        }
        self.expression(body);
    }

    fn force(&mut self, at: &Expression, variable: Variable, evaluation: Evaluation) {
        if self.knowledge.of(variable) >= evaluation {
            return;
        }
        let point = self.add_point(at, None);
        self.label(format_args!("resume_{point}"));
        let test = match self.representations[variable.index()] {
            Representation::Integer => "SP_IS_INTEGER",
            _ => "sp_is_value",
        };
        self.block(format!("if (!{test}({variable}))"), |writer| {
            if evaluation == Evaluation::Value && writer.tables.features.free_variables {
                writer.need(variable, "0", point);
            } else {
                writer.line(format_args!(
                    "if (SP_UNLIKELY(!(result = sp_enter({variable})))) goto save_{point};"
                ));
                writer.line(format_args!("{variable} = result;"));
            }
        });
        self.knowledge.learn(variable, evaluation);
    }

    /// Takes a node towards a value, and looks at it again.
    pub fn need(&mut self, variable: Variable, alternatives: &str, point: usize) {
        self.line(format_args!(
            "if (SP_UNLIKELY(!(result = sp_need({variable}, {alternatives})))) goto save_{point};"
        ));
        self.line(format_args!("{variable} = result;"));
        self.line(format_args!("goto resume_{point};"));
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
            assignments.push(format!("{target} = {text};"));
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

    pub fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Let(..) | Expression::LetRec(..) => self.bindings(expression),
            Expression::Bind(variable, value, body) => {
                self.bind(expression, *variable, value);
                self.knowledge.learn_result(*variable, value);
                self.expression(body);
            }
            Expression::Force(variable, evaluation, body) => {
                self.force(expression, *variable, *evaluation);
                self.expression(body);
            }
            Expression::Case(variable, branches) => self.case(expression, *variable, branches),
            Expression::Join(join) => {
                self.joins.push((join.label, join.parameters.clone()));
                self.knowledge.open_join(join.label, &join.parameters);
                self.expression(&join.body);
                self.knowledge.close_join(join.label);
                self.joins.pop();
                self.label(format_args!("join_{}", join.label.0));
                self.expression(&join.definition);
            }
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
            operation => self.tail(operation),
        }
    }

    /// The statement that ends the function with this C expression's result.
    pub fn leave(&self, result: &str) -> String {
        match self.variant {
            Variant::Step => format!("return sp_update(self, outer, {result});"),
            _ => format!("return {result};"),
        }
    }

    /// The same, for a result that is always SP_INTERRUPTED.
    pub fn leave_interrupted(&self, result: &str) -> String {
        match self.variant {
            Variant::Step => format!("return sp_update_slowly(self, outer, {result});"),
            _ => format!("return {result};"),
        }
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

    fn write_save(
        &mut self,
        number: usize,
        point: &Point,
        symbols: &str,
        resumer: &str,
    ) -> Result<(), String> {
        let mut values: Vec<_> = point
            .awaited
            .map(|_| "sp_interruption.pending".to_string())
            .into_iter()
            .collect();
        values.extend(
            point
                .saved
                .iter()
                .map(|&variable| self.value(variable.into())),
        );
        if values.len() > abi::SP_MAX_FIELDS as usize {
            return Err(format!(
                "`{}` needs more than {} variables at once",
                self.function.name,
                abi::SP_MAX_FIELDS
            ));
        }
        let (symbol, size) = (format!("{symbols} + {number}"), values.len().max(1));
        let (name, room) = (self.tables.display_name(self.id), size.max(self.room()));
        self.tables.add_info(
            &symbol,
            format!("SP_CONTINUATION_INFO({name}, {resumer}, {number}, {size}, {room})"),
        );

        let direct = abi::SP_SAVE_ARGUMENTS as usize;
        self.label(format_args!("save_{number}"));
        for (index, value) in values.iter().skip(direct).enumerate() {
            self.line(format_args!("sp_overflow[{index}] = {value};"));
        }
        if values.is_empty() {
            values.push("SP_UNIT".into());
        }
        values.resize(direct, "0".into());
        self.line(self.leave_interrupted(&format!("sp_save({symbol}, {})", values.join(", "))));
        Ok(())
    }

    fn write_restore(&mut self, number: usize, point: &Point) {
        self.label(if number == 0 {
            "  default".into()
        } else {
            format!("  case {number}")
        });
        self.depth += 1;
        for (index, &variable) in (usize::from(point.awaited.is_some())..).zip(&point.saved) {
            let saved = format!("sp_restored[{index}]");
            let saved = if self.is_unboxed(variable) {
                format!("sp_float_of({saved})")
            } else {
                saved
            };
            self.line(format_args!("{variable} = {saved};"));
        }
        if let Some(awaited) = point.awaited {
            self.line(format_args!("{awaited} = sp_evaluate(sp_restored[0]);"));
        }
        self.line(format_args!("goto resume_{number};"));
        self.depth -= 1;
    }

    /// Returns the function through which the runtime resumes a variant that takes arguments.
    fn write_continuations(&mut self, name: &str) -> Result<String, String> {
        let points = std::mem::take(&mut self.points);
        if points.len() > usize::from(u16::MAX) {
            return Err(format!(
                "`{}` evaluates in more than {} places",
                self.function.name,
                u16::MAX
            ));
        }
        let symbols = format!("K_{name}");
        let resumer = if self.variant == Variant::Step {
            name.to_string()
        } else {
            format!("resume_{name}")
        };
        self.tables.add_symbols(&symbols, points.len());
        self.text.push('\n');
        self.label("polled");
        self.line("if (!sp_resuming) goto save_0;");
        self.line("switch (sp_resumption()) {");
        points
            .iter()
            .enumerate()
            .for_each(|(number, point)| self.write_restore(number, point));
        self.line("}");
        points
            .iter()
            .enumerate()
            .try_for_each(|(number, point)| self.write_save(number, point, &symbols, &resumer))?;
        if self.variant == Variant::Step {
            return Ok(String::new());
        }
        let signature = format!("static sp_value {resumer}(sp_node *self)");
        let zeros = vec!["0"; self.function.arity()].join(", ");
        Ok(format!(
            "{signature} {{\n  uint32_t outer = sp_open_node(self);\n  return sp_close_node(self, outer, {name}({zeros}));\n}}\n\n"
        ))
    }

    fn declare(&self, variable: Variable) -> String {
        format!(
            "{} {variable}",
            if self.is_unboxed(variable) {
                "double"
            } else {
                "sp_value"
            }
        )
    }

    fn write_locals(&mut self) {
        let is_local =
            |index: &usize| self.variant == Variant::Step || *index >= self.function.arity();
        let locals = (0..self.function.variables.count())
            .filter(is_local)
            .map(|index| Variable(index as u32));
        let (doubles, values): (Vec<_>, Vec<_>) =
            locals.partition(|&variable| self.is_unboxed(variable));
        self.line("sp_value result, *block;");
        for (c_type, variables) in [("sp_value", values), ("double", doubles)] {
            for row in variables.chunks(16) {
                let names: Vec<_> = row.iter().map(Variable::to_string).collect();
                self.line(format_args!("{c_type} {};", names.join(", ")));
            }
        }
    }

    /// A function polls if it can be resumed or can recur. One that only calls the direct variant
    /// leaves it to that.
    fn finish(mut self, has_own_body: bool) -> Result<String, String> {
        let name = self.tables.c_name(self.id, self.variant);
        let polls = self.points.len() > 1 || self.loops || self.calls && has_own_body;
        let resumer = if polls {
            self.write_continuations(&name)?
        } else {
            String::new()
        };
        let body = std::mem::take(&mut self.text);

        let parameters: Vec<_> = self
            .function
            .parameters
            .iter()
            .map(|&it| self.declare(it))
            .collect();
        let parameters = match self.variant {
            Variant::Step => "sp_node *self".into(),
            _ if parameters.is_empty() => "void".into(),
            _ => parameters.join(", "),
        };
        let signature = format!("static sp_value {name}({parameters})");
        self.tables.add_prototype(&signature);
        self.write_locals();
        if self.variant == Variant::Step {
            self.line("uint32_t outer = sp_begin(self);");
            for (index, parameter) in self.function.parameters.iter().enumerate() {
                if self.use_counts[parameter.index()] > 0 {
                    self.line(format_args!("{parameter} = self->field[{index}];"));
                }
            }
        } else if self.loops && self.variant == Variant::Direct {
            self.label("loop");
        }
        if polls {
            self.line("if (SP_POLL()) goto polled;");
            self.label("resume_0");
        }
        Ok(format!(
            "{signature} {{\n{}{body}}}\n\n{resumer}",
            self.text
        ))
    }
}
