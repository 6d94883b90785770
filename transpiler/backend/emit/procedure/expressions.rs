//! Prints operations and tests as C expressions.

use super::Printer;
use crate::abi;
use crate::emit::data;
use crate::ir::{
    Arithmetic, Atom, Constant, FunctionId, Observation, Pattern, Primitive, Routine, Site,
    Variable,
};
use crate::plan::Variant;
use crate::plan::code::{IfFree, Narrowing, Need, Operation, Tag, Test};
use crate::prepare::records::RECORD;

/// What the runtime's functions for an operation that [can be big](Arithmetic::can_be_big) end in.
fn integer_name(operation: Arithmetic) -> &'static str {
    match operation {
        Arithmetic::Add => "add",
        Arithmetic::Subtract => "subtract",
        Arithmetic::Multiply => "multiply",
        Arithmetic::Div => "div",
        Arithmetic::Mod => "mod",
        Arithmetic::Quot => "quot",
        Arithmetic::Rem => "rem",
        _ => unreachable!("the result is never big"),
    }
}

/// `b` is empty for an operation with one operand.
fn arithmetic_text(operation: Arithmetic, a: &str, b: &str) -> String {
    use Arithmetic::*;
    match operation {
        Add | Subtract | Multiply | Div | Mod | Quot | Rem => {
            format!("sp_int_{}({a}, {b})", integer_name(operation))
        }
        Equal => format!("SP_BOOL(sp_int_equal({a}, {b}))"),
        Less => format!("SP_BOOL(sp_int_less({a}, {b}))"),
        AtMost => format!("SP_BOOL(sp_int_at_most({a}, {b}))"),
        Ord => format!("SP_SMALL(sp_char_of({a}))"),
        Chr => format!("SP_CHAR(sp_small_of({a}))"),
        ToFloat => format!("sp_int_to_float({a})"),
        FloatAdd => format!("{a} + {b}"),
        FloatSubtract => format!("{a} - {b}"),
        FloatMultiply => format!("{a} * {b}"),
        FloatDivide => format!("{a} / {b}"),
        FloatNegate => format!("-{a}"),
        FloatSqrt => format!("__builtin_sqrt({a})"),
        FloatEqual => format!("SP_BOOL({a} == {b})"),
        FloatLess => format!("SP_BOOL({a} < {b})"),
        FloatAtMost => format!("SP_BOOL({a} <= {b})"),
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

impl Printer<'_, '_> {
    pub(super) fn value(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Variable(it) if self.is_double(it) => format!("sp_new_float({it})"),
            Atom::Variable(variable) => self.local(variable),
            Atom::Constant(constant) => self.data.constant(constant),
        }
    }

    pub(super) fn values(&mut self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    fn list(&mut self, atoms: &[Atom]) -> String {
        self.values(atoms).join(", ")
    }

    pub(super) fn double(&mut self, atom: Atom) -> String {
        match atom {
            Atom::Variable(variable) if self.is_double(variable) => variable.to_string(),
            Atom::Constant(id)
                if let Constant::Float(bits) = self.scope.plan.program.constants[id] =>
            {
                data::double(bits)
            }
            _ => format!("sp_float_of({})", self.value(atom)),
        }
    }

    fn double_if(&mut self, is_double: bool, atom: Atom) -> String {
        match is_double {
            true => self.double(atom),
            false => self.value(atom),
        }
    }

    /// A double if the operation gives a float, otherwise a value.
    pub(super) fn arithmetic(&mut self, operation: Arithmetic, operands: &[Atom]) -> String {
        let mut texts = [String::new(), String::new()];
        for (text, &operand) in texts.iter_mut().zip(operands) {
            *text = self.double_if(operation.takes_floats(), operand);
        }
        arithmetic_text(operation, &texts[0], &texts[1])
    }

    /// On integers, with a pause in the path for big ones.
    pub(super) fn pausing_arithmetic(
        &mut self,
        operation: Arithmetic,
        operands: &[Atom],
    ) -> String {
        format!(
            "sp_last_{}({})",
            integer_name(operation),
            self.list(operands)
        )
    }

    /// With whatever result the direct variant has.
    pub(super) fn call(&mut self, function: FunctionId, arguments: &[Atom]) -> String {
        let doubles = &self.scope.plan.variants[function].takes_double;
        let arguments = arguments.iter().zip(doubles);
        let arguments =
            Vec::from_iter(arguments.map(|(&it, &is_double)| self.double_if(is_double, it)));
        let name = self.scope.names.procedure(function, Variant::Direct);
        format!("{name}({})", arguments.join(", "))
    }

    fn enter(&mut self, site: Site, arguments: &[Atom]) -> String {
        let (record, site) = (self.local(RECORD), self.data.site(site));
        if self.scope.plan.program.observation == Some(Observation::Profile) {
            return format!("{record} = sp_profile_call({site}, {record})");
        }
        let values = match arguments {
            [] => "NULL".into(),
            _ => format!("(const sp_value[]){{{}}}", self.list(arguments)),
        };
        let count = arguments.len();
        format!("{record} = sp_trace_call({site}, {record}, {count}, {values})")
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Atom]) -> String {
        match primitive {
            Primitive::Arithmetic(operation) => self.arithmetic(operation, operands),
            Primitive::Routine(Routine::UnifyNew) => {
                let (sides, leaves) = (self.list(&operands[..2]), self.values(&operands[2..]));
                let other = self.value(operands[0]);
                let tests = Vec::from_iter(
                    leaves
                        .iter()
                        .map(|it| format!("sp_is_apart({it}, {other})")),
                );
                match tests.join(" && ") {
                    test if test.is_empty() => format!("sp_unify_apart({sides})"),
                    test => format!("({test} ? sp_unify_apart({sides}) : sp_unify({sides}))"),
                }
            }
            Primitive::Routine(it) => format!("{}({})", routine_name(it), self.list(operands)),
            Primitive::Enter(site) => self.enter(site, operands),
            Primitive::Foreign(index) => {
                let c_name = &self.scope.plan.program.foreign[index].c_name;
                format!("foreign_{c_name}({})", self.list(operands))
            }
        }
    }

    /// A value, or a double if it is arithmetic that gives a float.
    pub(super) fn operation(&mut self, operation: &Operation) -> String {
        match *operation {
            Operation::Value(atom) => self.value(atom),
            Operation::Evaluate(atom) => format!("sp_evaluate({})", self.value(atom)),
            Operation::Call(function, ref arguments) => match self.call(function, arguments) {
                call if self.scope.plan.variants[function].returns_double => {
                    format!("sp_box_float({call})")
                }
                call if self.scope.plan.variants[function].loan.is_some() => {
                    format!("sp_keep_loan({call})")
                }
                call => call,
            },
            Operation::Apply(function, ref arguments) => {
                let mut values = self.values(arguments);
                values.resize(abi::SP_MAX_APPLY as usize, "0".into());
                let (function, count) = (self.value(function), arguments.len());
                format!("sp_apply({function}, {count}, {})", values.join(", "))
            }
            Operation::Primitive(primitive, ref operands) => self.primitive(primitive, operands),
            Operation::Unit => "SP_UNIT".into(),
        }
    }

    /// Always a value.
    pub(super) fn boxed_operation(&mut self, operation: &Operation) -> String {
        let text = self.operation(operation);
        match operation {
            Operation::Primitive(Primitive::Arithmetic(it), _) if it.gives_float() => {
                format!("sp_new_float({text})")
            }
            _ => text,
        }
    }

    pub(super) fn tag(&self, Tag { scrutinee, first }: Tag) -> String {
        let count = self.scope.plan.program.constructors[first].siblings.len();
        let (scrutinee, first) = (self.local(scrutinee), self.scope.constructor(first));
        format!("sp_tag({scrutinee}, {first}, {count})")
    }

    /// A constructor with fields is given as if it had none.
    fn pattern(&mut self, pattern: Pattern) -> String {
        match pattern {
            Pattern::Constructor(id) => format!("SP_NULLARY({})", self.scope.constructor(id)),
            Pattern::Literal(literal) => self.data.constant(literal),
        }
    }

    pub(super) fn need_call(&mut self, need: &Need) -> String {
        let variable = self.local(need.variable);
        let (narrowing, site) = match &need.if_free {
            IfFree::Impossible => return format!("sp_force({variable})"),
            IfFree::Wait(site) => {
                return format!("sp_await({variable}, {})", self.scope.site_name(*site));
            }
            IfFree::Narrow(narrowing, site) => (narrowing, *site),
        };
        let call = match *narrowing {
            Narrowing::Atom(only) => format!("sp_need_atom({variable}, {})", self.pattern(only)),
            Narrowing::Only(only) => format!("sp_need_only({variable}, {})", self.pattern(only)),
            Narrowing::Type(first) => format!(
                "sp_need({variable}, SP_SMALL({}))",
                self.scope.constructor(first)
            ),
            Narrowing::OneOf(ref patterns) => {
                let values = patterns.iter().map(|&it| self.pattern(it)).collect();
                format!("sp_need({variable}, {})", self.data.alternatives(values))
            }
        };
        match site {
            None => call,
            _ => format!(
                "sp_name_narrowing({call}, {variable}, {})",
                self.scope.fork(site)
            ),
        }
    }

    fn matches(&mut self, scrutinee: Variable, pattern: Pattern) -> String {
        let (program, scrutinee) = (self.scope.plan.program, scrutinee.into());
        match pattern {
            Pattern::Constructor(id) => {
                let (value, symbol) = (self.value(scrutinee), self.scope.constructor(id));
                match program.constructors[id].arity {
                    0 => format!("{value} == SP_NULLARY({symbol})"),
                    size => format!("SP_HAS_HEAD({value}, {symbol}, {size})"),
                }
            }
            Pattern::Literal(id) => match &program.constants[id] {
                Constant::Float(_) => {
                    format!("{} == {}", self.double(scrutinee), self.double(id.into()))
                }
                word if word.is_word() => {
                    format!("{} == {}", self.value(scrutinee), self.value(id.into()))
                }
                _ => format!("sp_same_atom({})", self.list(&[scrutinee, id.into()])),
            },
        }
    }

    pub(super) fn test(&mut self, test: &Test) -> String {
        match *test {
            Test::IsNode(it) => format!("SP_IS_NODE({})", self.local(it)),
            Test::IsUnevaluatedNode(it) => format!("!SP_IS_EVALUATED({})", self.local(it)),
            Test::IsValue(it) => format!("SP_IS_VALUE({})", self.local(it)),
            Test::IsUnevaluated {
                variable,
                is_integer,
            } => {
                let kind = if is_integer { "INTEGER" } else { "VALUE" };
                format!("!SP_IS_{kind}({})", self.local(variable))
            }
            Test::Matches(it, pattern) => self.matches(it, pattern),
            Test::IsNodeAndMatches(it, pattern) => format!(
                "SP_IS_NODE({}) && {}",
                self.local(it),
                self.matches(it, pattern)
            ),
            Test::LikelyMatches(it, pattern) => format!("SP_LIKELY({})", self.matches(it, pattern)),
            Test::GaveUp(it) => format!("SP_UNLIKELY(!{})", self.local(it)),
            Test::PollSeldom => "SP_POLL_SELDOM()".into(),
            Test::Poll => "SP_POLL()".into(),
            Test::MayRefute { in_generator } => format!(
                "sp_may_refute{}({})",
                if in_generator { "_candidate" } else { "" },
                u8::from(self.scope.plan.features.encapsulates)
            ),
            Test::MayTry => "sp_try()".into(),
            Test::MustRetry => "sp_retry(result)".into(),
            Test::CannotPeek {
                variable,
                is_integer,
            } => {
                let kind = if is_integer { "_small" } else { "" };
                format!("!sp_peek{kind}(&{})", self.local(variable))
            }
            Test::IsBig(atom) => format!("SP_UNLIKELY(!sp_is_small({}))", self.value(atom)),
            Test::AnyIsBig(ref operands) => format!("!SP_BOTH_SMALL({})", self.list(operands)),
            Test::Overflows(target, operation, ref operands) => {
                // These give up on a negative operand, so the two ways of rounding agree.
                let name = integer_name(match operation {
                    Arithmetic::Div => Arithmetic::Quot,
                    Arithmetic::Mod => Arithmetic::Rem,
                    other => other,
                });
                let (target, operands) = (self.local(target), self.list(operands));
                format!("!SP_BOTH_SMALL({operands}) || !sp_try_{name}({operands}, &{target})")
            }
            Test::Clash(ref sides) => format!("sp_clash({})", self.list(sides)),
            Test::RunIsFull => "!rounds--".into(),
        }
    }
}
