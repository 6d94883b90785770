//! Calls, applications and primitives as C expressions.

use super::function::Writer;
use super::pauses::Pause;
use super::records::RECORD;
use super::{Variant, data};
use crate::abi;
use crate::ir::{
    Arithmetic, Atom, Constant, Evaluation, Expression, FunctionId, Observation, Primitive,
    Routine, Site, Variable,
};

/// How an operation can end, besides with a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Certain,
    MayGiveUp,
    MayBeResumed,
}

/// Whether the operation's C expression is a double.
pub fn gives_float(operation: &Expression) -> bool {
    matches!(operation, Expression::Primitive(Primitive::Arithmetic(it), _) if it.gives_float())
}

/// `b` is empty for an operation with one operand.
fn arithmetic_text(operation: Arithmetic, a: &str, b: &str) -> String {
    match operation {
        Arithmetic::Add => format!("sp_int_add({a}, {b})"),
        Arithmetic::Subtract => format!("sp_int_subtract({a}, {b})"),
        Arithmetic::Multiply => format!("sp_int_multiply({a}, {b})"),
        Arithmetic::Div => format!("sp_int_div({a}, {b})"),
        Arithmetic::Mod => format!("sp_int_mod({a}, {b})"),
        Arithmetic::Quot => format!("sp_int_quot({a}, {b})"),
        Arithmetic::Rem => format!("sp_int_rem({a}, {b})"),
        Arithmetic::Equal => format!("SP_BOOL(sp_int_equal({a}, {b}))"),
        Arithmetic::Less => format!("SP_BOOL(sp_int_less({a}, {b}))"),
        Arithmetic::AtMost => format!("SP_BOOL(sp_int_at_most({a}, {b}))"),
        Arithmetic::Ord => format!("SP_SMALL(sp_char_of({a}))"),
        Arithmetic::Chr => format!("SP_CHAR(sp_small_of({a}))"),
        Arithmetic::ToFloat => format!("sp_int_to_float({a})"),
        Arithmetic::FloatAdd => format!("{a} + {b}"),
        Arithmetic::FloatSubtract => format!("{a} - {b}"),
        Arithmetic::FloatMultiply => format!("{a} * {b}"),
        Arithmetic::FloatDivide => format!("{a} / {b}"),
        Arithmetic::FloatNegate => format!("-{a}"),
        Arithmetic::FloatSqrt => format!("__builtin_sqrt({a})"),
        Arithmetic::FloatEqual => format!("SP_BOOL({a} == {b})"),
        Arithmetic::FloatLess => format!("SP_BOOL({a} < {b})"),
        Arithmetic::FloatAtMost => format!("SP_BOOL({a} <= {b})"),
    }
}

fn routine_name(routine: Routine) -> &'static str {
    match routine {
        Routine::Normalise => "sp_normal_form",
        Routine::NormaliseGround => "sp_ground_normal_form",
        Routine::Unify | Routine::UnifyNew => "sp_unify",
        Routine::IsValue => "SP_TEST_VALUE",
        Routine::IsNormal => "SP_TEST_NORMAL",
        Routine::Match => "sp_match",
        Routine::Both => "sp_both",
        Routine::Spawn => "sp_spawn",
        Routine::Raise => "sp_raise",
        Routine::NoParse => "sp_fail_to_parse",
        Routine::Caller => "sp_caller",
        Routine::Catch => "sp_catch",
        Routine::Commit => "sp_commit",
        Routine::CommitToWait => "sp_commit_to_wait",
        Routine::SetValues => "sp_set_values",
        Routine::AllValues => "sp_all_values",
        Routine::SearchTree => "sp_search_tree",
        Routine::NewReference => "sp_new_reference",
        Routine::ReadReference => "sp_read_reference",
        Routine::WriteReference => "sp_write_reference",
        Routine::IsVariable => "sp_reflect_is_variable",
        Routine::IsGround => "sp_reflect_is_ground",
        Routine::Identical => "sp_reflect_identical",
        Routine::Compare => "sp_reflect_compare",
        Routine::Show => "sp_reflect_show",
        Routine::Construct => "sp_reflect_construct",
        Routine::Deconstruct => "sp_reflect_deconstruct",
    }
}

impl Writer<'_, '_> {
    pub fn value(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Variable(variable) if self.is_unboxed(variable) => {
                format!("sp_new_float({variable})")
            }
            Atom::Variable(variable) => self.local(variable).to_string(),
            Atom::Constant(constant) => self.tables.constant(constant),
        }
    }

    pub fn values(&mut self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    pub fn double(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Variable(variable) if self.is_unboxed(variable) => variable.to_string(),
            Atom::Constant(id) if let Constant::Float(bits) = self.tables.program.constants[id] => {
                data::double(bits)
            }
            _ => format!("sp_float_of({})", self.value(atom)),
        }
    }

    /// A double if the operation gives a float, otherwise a value.
    pub fn arithmetic(&mut self, operation: Arithmetic, operands: &[Atom]) -> String {
        let mut texts = [String::new(), String::new()];
        for (text, &operand) in texts.iter_mut().zip(operands) {
            *text = match operation.takes_floats() {
                true => self.double(operand),
                false => self.value(operand),
            };
        }
        arithmetic_text(operation, &texts[0], &texts[1])
    }

    fn call(&mut self, function: FunctionId, arguments: &[Atom]) -> String {
        self.calls = true;
        let unboxed = self.tables.variants.unboxed_parameters(function);
        let arguments = arguments.iter().zip(unboxed);
        let arguments: Vec<_> = arguments
            .map(|(&atom, &unboxed)| {
                if unboxed {
                    self.double(atom)
                } else {
                    self.value(atom)
                }
            })
            .collect();
        format!(
            "{}({})",
            self.tables.function(function, Variant::Direct),
            arguments.join(", ")
        )
    }

    fn enter(&mut self, site: Site, arguments: &[Atom]) -> String {
        // The code from an earlier point would enter again.
        self.anchor = None;
        let (record, site) = (self.local(RECORD), self.tables.site(site));
        if self.tables.program.observation == Some(Observation::Profile) {
            return format!("{record} = sp_profile_call({site}, {record})");
        }
        let values = match self.values(arguments).join(", ") {
            none if none.is_empty() => "NULL".into(),
            values => format!("(const sp_value[]){{{values}}}"),
        };
        let count = arguments.len();
        format!("{record} = sp_trace_call({site}, {record}, {count}, {values})")
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Atom]) -> (String, Outcome) {
        let (name, outcome) = match primitive {
            Primitive::Arithmetic(operation) => {
                return (self.arithmetic(operation, operands), Outcome::Certain);
            }
            Primitive::Routine(Routine::Commit | Routine::CommitToWait)
                if !self.tables.features.searches =>
            {
                return ("SP_UNIT".into(), Outcome::Certain);
            }
            Primitive::Routine(Routine::UnifyNew) => {
                let values = self.values(operands);
                let (sides, leaves) = (values[..2].join(", "), &values[2..]);
                let tests = Vec::from_iter(leaves.iter().map(|it| format!("sp_is_ground({it})")));
                let text = match tests.join(" && ") {
                    test if test.is_empty() => format!("sp_unify_apart({sides})"),
                    test => format!("({test} ? sp_unify_apart({sides}) : sp_unify({sides}))"),
                };
                return (text, Outcome::MayBeResumed);
            }
            Primitive::Routine(routine) => {
                let outcome = if routine.can_be_resumed() {
                    Outcome::MayBeResumed
                } else if routine.is_test() || routine == Routine::Caller {
                    Outcome::Certain
                } else {
                    Outcome::MayGiveUp
                };
                (routine_name(routine).into(), outcome)
            }
            Primitive::Enter(site) => return (self.enter(site, operands), Outcome::Certain),
            Primitive::Foreign(index) => (self.tables.foreign(index), Outcome::MayGiveUp),
        };
        (
            format!("{name}({})", self.values(operands).join(", ")),
            outcome,
        )
    }

    pub fn operation(&mut self, operation: &Expression) -> (String, Outcome) {
        let (text, outcome) = match operation {
            Expression::Return(atom) if self.knowledge.of(*atom) == Evaluation::Value => {
                (self.value(*atom), Outcome::Certain)
            }
            Expression::Return(atom) => (
                format!("sp_evaluate({})", self.value(*atom)),
                Outcome::MayBeResumed,
            ),
            Expression::Call(function, arguments) => {
                let mut call = self.call(*function, arguments);
                if self.tables.variants.calls_for_double(operation) {
                    call = format!("sp_box_float({call})");
                }
                (call, Outcome::MayBeResumed)
            }
            Expression::Apply(function, arguments) => {
                let Expression::Return(function) = **function else {
                    unreachable!("the program is prepared")
                };
                let mut values = self.values(arguments);
                values.resize(abi::SP_MAX_APPLY as usize, "0".into());
                let (function, count) = (self.value(function), arguments.len());
                (
                    format!("sp_apply({function}, {count}, {})", values.join(", ")),
                    Outcome::MayBeResumed,
                )
            }
            Expression::Primitive(primitive, operands) => self.primitive(*primitive, operands),
            _ => unreachable!("an operation was expected"),
        };
        let is_call = matches!(operation, Expression::Call(..));
        self.evaluates |= outcome == Outcome::MayBeResumed && !is_call;
        (text, outcome)
    }

    pub fn bind(&mut self, at: &Expression, variable: Variable, operation: &Expression) {
        if let Expression::Call(function, arguments) = operation
            && self.is_unboxed(variable)
        {
            let (call, point) = (self.call(*function, arguments), self.points.len());
            self.line(format_args!("SP_CALL_FLOAT({variable}, {call}, {point});"));
            self.anchor = None;
            self.add_point(at, Some(variable));
            self.attend();
            return self.knowledge.learn(variable, Evaluation::Value);
        }
        let (mut text, outcome) = self.operation(operation);
        if gives_float(operation) && !self.is_unboxed(variable) {
            text = format!("sp_new_float({text})");
        }
        let local = self.local(variable);
        self.line(format_args!("{local} = {text};"));
        if outcome != Outcome::Certain {
            self.anchor = None;
        }
        match outcome {
            Outcome::Certain => {}
            Outcome::MayGiveUp => {
                let leave = self.interruption(None);
                self.line(format_args!("if (SP_UNLIKELY(!{local})) {leave}"));
            }
            Outcome::MayBeResumed => {
                self.line(format_args!("SP_CHECK({local}, {});", self.points.len()));
                self.add_point(at, Some(variable));
                self.attend();
            }
        }
    }

    /// The C expression for an exit's result, with the [pause](super::pauses) that it may need.
    pub fn or_pause(&self, exit: &Expression, result: String) -> String {
        let is_tail_call = self.variant != Variant::Step
            && match exit {
                Expression::Return(atom) => self.knowledge.of(*atom) < Evaluation::Value,
                Expression::Primitive(Primitive::Routine(routine), _) => routine.can_be_resumed(),
                other => matches!(other, Expression::Call(..) | Expression::Apply(..)),
            };
        let kind = if self.returns_double() { "_float" } else { "" };
        match self.pauses.at(exit) {
            None => result,
            // `sp_last_add` is `sp_int_add` with the pause in its slow path.
            Some(Pause::IfBig) => result.replacen("sp_int_", "sp_last_", 1),
            Some(_) if is_tail_call => format!("SP_TAIL_CALL(sp_or_pause{kind}, {result})"),
            Some(_) => format!("sp_or_pause{kind}({result})"),
        }
    }

    pub fn tail(&mut self, operation: &Expression) {
        match operation {
            Expression::Fail(site) => self.fail(*site),
            Expression::Call(function, arguments) if *function == self.id && self.loops => {
                self.assign(&self.function.parameters, arguments);
                if self.variant != Variant::Direct {
                    self.line("if (SP_POLL()) goto polled;");
                }
                self.line("goto loop;");
            }
            _ if self.returns_double() && !operation.raises() => {
                let result = match operation {
                    Expression::Call(function, arguments) => self.call(*function, arguments),
                    Expression::Return(atom) => format!("sp_float({})", self.double(*atom)),
                    _ => format!("sp_float({})", self.operation(operation).0),
                };
                let result = self.or_pause(operation, result);
                self.line(format_args!("return {result};"));
            }
            _ if gives_float(operation) => {
                let (number, _) = self.operation(operation);
                self.leave(&self.or_pause(operation, format!("sp_new_float({number})")));
            }
            _ => {
                let (text, outcome) = self.operation(operation);
                let text = self.or_pause(operation, text);
                match outcome {
                    Outcome::MayGiveUp => self.leave(&self.unwinding(&text)),
                    _ => self.leave(&text),
                }
            }
        }
    }
}
