//! Prints statements. The macros are those of `runtime-c/sprite.h`.

use std::collections::BTreeSet;

use super::Printer;
use super::nodes::fresh_flags;
use crate::ir::{Atom, ConstructorId, Primitive, Site, Variable};
use crate::plan::Variant;
use crate::plan::code::{
    Cell, Dispatch, Label, Need, Operation, Outcome, Pause, Place, Representation, Side, Statement,
    Tag, Unevaluated,
};
use crate::prepare::records::RECORD;

impl Printer<'_, '_> {
    pub(super) fn statements(&mut self, code: &[Statement]) {
        for statement in code {
            if let Some(last_line) = self.statement(statement) {
                self.line(last_line);
            }
        }
    }

    /// Leaves the statement's last line to the caller, if that is a plain one.
    fn statement(&mut self, statement: &Statement) -> Option<String> {
        match statement {
            Statement::Label(label) | Statement::Branch(label, _) => self.label(label),
            Statement::If(test, inside) => {
                let opening = format!("if ({})", self.test(test));
                self.block(opening, |printer| printer.statements(inside));
            }
            Statement::Dispatch(dispatch) => self.dispatch(dispatch),
            Statement::SwitchOnTag {
                tag,
                unevaluated,
                targets,
            } => self.switch_on_tag(*tag, unevaluated.as_deref(), targets),
            Statement::SwitchOnLiteral(scrutinee, targets) => {
                let opening = format!("switch ({})", self.value((*scrutinee).into()));
                self.block(opening, |printer| {
                    for &(literal, label) in targets {
                        let literal = printer.data.constant(literal);
                        printer.line(format_args!("case {literal}: goto {label};"));
                    }
                });
            }
            Statement::Load(node, fields) => self.load(&self.local(*node), fields),
            Statement::Assign(moves) => self.assign(moves),
            Statement::Allocate(cells) => self.allocate_all(cells),
            Statement::Build(group) => self.build_from_table(group),
            simple => return Some(self.simple_statement(simple)),
        }
        None
    }

    /// One line of C. The nodes that it needs are allocated on the lines before.
    fn simple_statement(&mut self, statement: &Statement) -> String {
        match *statement {
            Statement::LastLabel(label) => format!("{label}:;"),
            Statement::Goto(label) => format!("goto {label};"),
            Statement::When(ref test, ref then) => {
                format!("if ({}) {}", self.test(test), self.simple_statement(then))
            }
            Statement::Share(variable, function) => format!(
                "{} = {};",
                self.local(variable),
                self.data.shared_node(function)
            ),
            Statement::Compute(place, ref operation) => {
                let result = match (place, operation) {
                    (Place::Variable(it), _) if self.is_double(it) => self.operation(operation),
                    (Place::Variable(it), Operation::Call(function, arguments))
                        if self.frame.borrowed.contains(&it) =>
                    {
                        self.call(*function, arguments)
                    }
                    _ => self.boxed_operation(operation),
                };
                format!("{} = {result};", self.place(place))
            }
            Statement::Calculate(target, operation, ref operands) => {
                let is_boxed = operation.gives_float() && !self.is_double(target);
                let boxing = if is_boxed { "sp_new_float" } else { "" };
                let result = self.arithmetic(operation, operands);
                format!("{} = {boxing}({result});", self.local(target))
            }
            Statement::AssumeSmall(variable) => format!("SP_ASSUME_SMALL({variable});"),
            Statement::Force {
                variable,
                representation,
                point,
            } => {
                let kind = match representation {
                    Representation::Any => "VALUE",
                    Representation::Integer => "INTEGER",
                    Representation::Float | Representation::Unboxed => "EVALUATED",
                };
                format!("SP_FORCE({kind}, {}, {point});", self.local(variable))
            }
            Statement::EnterIfCall(it, point) => {
                format!("SP_ENTER_IF_CALL({}, {point});", self.local(it))
            }
            Statement::Need(ref need) => self.need(need),
            Statement::Try(variable) => format!("{0} = sp_try_early({0});", self.local(variable)),
            Statement::Check(it, point) => format!("SP_CHECK({}, {point});", self.local(it)),
            Statement::CallForDouble {
                target,
                function,
                ref arguments,
                point,
            } => {
                format!(
                    "SP_CALL_FLOAT({target}, {}, {point});",
                    self.call(function, arguments)
                )
            }
            Statement::OwnChoice => "sp_own_choice();".into(),
            Statement::Attend => format!("sp_attend({});", self.local(RECORD)),
            Statement::RunAhead {
                ref cells,
                ref inputs,
                tail,
                ref arguments,
            } => self.run_ahead(cells, inputs, tail, arguments),
            Statement::CountRounds => "SP_COUNT_ROUNDS();".into(),
            Statement::StartRun => "SP_RUN();".into(),
            Statement::Append(cell, hole) => format!("SP_APPEND({}, {hole});", self.local(cell)),
            Statement::EndRun(Some(last)) => format!("SP_END_RUN({});", self.value(last)),
            Statement::EndRun(None) => "SP_END_RUN(result);".into(),
            Statement::Return(ref operation, pause) => self.exit(operation, pause),
            Statement::Rewrite {
                ref cells,
                ref result,
                pause,
            } => {
                self.allocate_all(cells);
                let rewrite = match self.loan() {
                    Some(loan) => {
                        self.lend(result, loan);
                        "result".into()
                    }
                    None => self.rewrite(result),
                };
                format!("return {};", self.or_pause(rewrite, pause))
            }
            Statement::Choose {
                ref sides,
                are_fresh,
                site,
            } => {
                let ([left, right], fresh) = (self.sides(sides), fresh_flags(are_fresh));
                self.leave(&format!(
                    "sp_choose({left}, {right}, {fresh}, {})",
                    self.scope.fork(site)
                ))
            }
            Statement::KeepAlternative(ref cell, site) => {
                self.allocate([(Place::Right, cell)]);
                self.leave(&format!(
                    "sp_keep_alternative(result, right, {})",
                    self.scope.fork(site)
                ))
            }
            Statement::Fail(site) if site == Site::NONE => self.interruption(Some("sp_fail()")),
            Statement::Fail(site) => {
                self.interruption(Some(&format!("sp_fail_in({})", self.scope.site_name(site))))
            }
            Statement::GiveUp => self.interruption(None),
            _ => unreachable!("only a jump or an exit is guarded"),
        }
    }

    fn assign(&mut self, moves: &[(Variable, Atom)]) {
        let (mut assignments, mut temporaries) = (Vec::new(), Vec::new());
        for (index, &(target, value)) in moves.iter().enumerate() {
            let (c_type, mut text) = match self.is_double(target) {
                true => ("double", self.double(value)),
                false => ("sp_value", self.value(value)),
            };
            if moves[..index]
                .iter()
                .any(|&(earlier, _)| value == earlier.into())
            {
                temporaries.push(format!("{c_type} next_{target} = {text};"));
                text = format!("next_{target}");
            }
            assignments.push(format!("{} = {text};", self.local(target)));
        }
        if temporaries.is_empty() {
            assignments.into_iter().for_each(|line| self.line(line));
        } else {
            let (temporaries, assignments) = (temporaries.join(" "), assignments.join(" "));
            self.line(format_args!("{{ {temporaries} {assignments} }}"));
        }
    }

    fn need(&mut self, need: &Need) -> String {
        let (
            call,
            Need {
                variable,
                point,
                again,
                ..
            },
        ) = (self.need_call(need), need);
        format!(
            "SP_NEED({}, {call}, {point}, {again});",
            self.local(*variable)
        )
    }

    /// Nothing but the table may lead to a label of the table, so each entry is a *hop* to the real
    /// code. Otherwise LLVM 14's jump threading may copy that code for the edge from the computed goto,
    /// and leave the table with the address of the original, which then starts with the wrong registers.
    fn dispatch(
        &mut self,
        Dispatch {
            tag,
            targets,
            unevaluated,
        }: &Dispatch,
    ) {
        let entries = String::from_iter(targets.iter().map(|label| format!(", &&to_{label}")));
        let reserved = match unevaluated {
            Unevaluated::Impossible => "SP_RESERVED_TAGS_OF_VALUE",
            _ => "SP_RESERVED_TAGS",
        };
        self.line(format_args!(
            "{{ static void *const table[] = {{{reserved}{entries}}};"
        ));
        self.line(format_args!("  goto *table[{}]; }}", self.tag(*tag)));
        if !matches!(unevaluated, Unevaluated::Impossible) {
            self.label("to_follow");
            self.line(format_args!("SP_FOLLOW({});", self.local(tag.scrutinee)));
        }
        match unevaluated {
            Unevaluated::Impossible => {}
            Unevaluated::Entered => {
                self.line("SP_HOP(enter);");
                self.hop("evaluate", "enter");
            }
            Unevaluated::Needed(need) => {
                self.label("need");
                let need = self.need(need);
                self.line(need);
                self.hop("evaluate", "need");
            }
        }
        let labels = targets.iter().chain([&Label::NO_MATCH]);
        for label in BTreeSet::from_iter(labels.map(Label::to_string)) {
            self.hop(&label, &label);
        }
    }

    fn hop(&mut self, name: &str, target: &str) {
        self.label(format_args!("to_{name}"));
        self.line(format_args!("SP_HOP({target});"));
    }

    fn switch_on_tag(
        &mut self,
        tag: Tag,
        unevaluated: Option<&Need>,
        targets: &[(ConstructorId, Label)],
    ) {
        self.block(format!("switch ({})", self.tag(tag)), |printer| {
            if let Some(need) = unevaluated {
                printer.line("SP_UNEVALUATED:");
                let need = printer.need(need);
                printer.line(need);
            }
            let place = |ConstructorId(id)| id - tag.first.0;
            for run in
                targets.chunk_by(|one, next| one.1 == next.1 && place(one.0) + 1 == place(next.0))
            {
                let ((first, label), (last, _)) = (run[0], run[run.len() - 1]);
                let (first, last) = (place(first), place(last));
                printer.line(format_args!("SP_CASES({first}, {last}): goto {label};"));
            }
        });
    }

    fn run_ahead(
        &mut self,
        cells: &[(Place, Cell)],
        inputs: &[Variable],
        tail: Variable,
        arguments: &[Atom],
    ) -> String {
        let name = self
            .scope
            .names
            .procedure(self.procedure.function, Variant::Ahead);
        let call = format!(
            "{} = {name}({});",
            self.local(tail),
            self.values(arguments).join(", ")
        );
        self.allocate_all(cells);
        let tests = Vec::from_iter(
            inputs
                .iter()
                .map(|&it| format!("sp_peek(&{})", self.local(it))),
        );
        match tests.is_empty() {
            true => call,
            false => format!("if ({}) {call}", tests.join(" && ")),
        }
    }

    /// Builds those that are calls, and returns a C expression for each.
    fn sides(&mut self, [left, right]: &[Side; 2]) -> [String; 2] {
        let mut cells = Vec::new();
        let texts = [(Place::Left, left), (Place::Right, right)].map(|(place, side)| match side {
            Side::Atom(atom) => self.value(*atom),
            Side::Built(cell) => {
                cells.push((place, cell));
                self.place(place)
            }
        });
        self.allocate(cells);
        texts
    }

    fn or_pause(&self, result: String, pause: Option<Pause>) -> String {
        let kind = match self.loan() {
            Some(_) => "_loan",
            None if self.returns_double() => "_float",
            None => "",
        };
        match pause {
            Some(Pause::AfterWork) => format!("sp_or_pause{kind}({result})"),
            Some(Pause::AtTailCall) => format!("SP_TAIL_CALL(sp_or_pause{kind}, {result})"),
            Some(Pause::IfBig) | None => result,
        }
    }

    /// The operation as a double, if it is sure to give one.
    fn double_result(&mut self, operation: &Operation) -> Option<String> {
        match *operation {
            Operation::Value(Atom::Variable(it)) if self.is_double(it) => Some(it.to_string()),
            Operation::Primitive(Primitive::Arithmetic(it), _) if it.gives_float() => {
                Some(self.operation(operation))
            }
            _ => None,
        }
    }

    fn exit(&mut self, operation: &Operation, pause: Option<Pause>) -> String {
        let may_give_up = operation.outcome() == Outcome::MayGiveUp;
        if self.returns_double() && !may_give_up {
            let result = match *operation {
                Operation::Call(function, ref arguments) => self.call(function, arguments),
                Operation::Value(it) | Operation::Evaluate(it) => {
                    format!("sp_float({})", self.double(it))
                }
                _ => format!("sp_float({})", self.operation(operation)),
            };
            return format!("return {};", self.or_pause(result, pause));
        }
        if self.is_step()
            && let Some(number) = self.double_result(operation)
        {
            let rewrite = format!("sp_rewrite_float(self, outer, {number})");
            return format!("return {};", self.or_pause(rewrite, pause));
        }
        let variants = &self.scope.plan.variants;
        let result = match (operation, pause) {
            (Operation::Call(function, arguments), _)
                if variants[*function].loan.as_ref() == self.loan() && self.loan().is_some() =>
            {
                self.call(*function, arguments)
            }
            (Operation::Primitive(Primitive::Arithmetic(it), operands), Some(Pause::IfBig)) => {
                self.pausing_arithmetic(*it, operands)
            }
            _ => self.boxed_operation(operation),
        };
        let result = self.or_pause(result, pause);
        match may_give_up {
            true if self.is_step()
                && matches!(operation, Operation::Primitive(Primitive::Foreign(_), _)) =>
            {
                format!(
                    "return sp_update_or_rewrite(self, outer, {});",
                    self.unwinding(&result)
                )
            }
            true => self.leave(&self.unwinding(&result)),
            false => self.leave(&result),
        }
    }
}
