//! Finds two rules that overlap in a way that their author may not expect.
//!
//! ```text
//! fac 0 = 1                          fac 0 = 1
//! fac n = n * fac (n - 1)            fac n | n > 0 = n * fac (n - 1)
//! ```
//!
//! The patterns overlap in both, but only on the left do both rules apply to `fac 0`. So an overlap
//! counts here if the later rule has no guard that can fail, as one that is meant for all other cases, or
//! if some numbers pass the guards of both.

use sprite_formats::builtins::PRELUDE;
use sprite_syntax::tree::Literal;

use super::Example;
use super::coverage::{Test, always_holds};
use crate::Typing;
use crate::tree::{Body, Call, Expression, ExpressionKind, LocalId, PatternKind, Rule};
use crate::types::Type;

/// For one function: comparisons of two patterns, and tests of two guards.
const MOST_STEPS: usize = 100_000;

/// The positions of the two, and arguments that both may apply to.
pub fn surprising_overlap(rules: &[Rule], typing: &Typing) -> Option<([usize; 2], Vec<Example>)> {
    let mut search = Search {
        steps_left: MOST_STEPS,
        typing,
    };
    let pairs = (1..rules.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    pairs
        .take(MOST_STEPS)
        .find_map(|pair| Some((pair, search.arguments(pair.map(|it| &rules[it]))?)))
}

struct Search<'a> {
    steps_left: usize,
    typing: &'a Typing,
}

/// Whether its patterns may fail in a way that their shape does not show.
fn has_opaque(rule: &Rule) -> bool {
    let mut found = false;
    rule.patterns
        .iter()
        .for_each(|it| it.each(&mut |part| found |= matches!(Test::of(part), Test::Opaque)));
    found
}

/// Its guards, unless one of them always holds.
fn guards(rule: &Rule) -> Option<Vec<&Expression>> {
    let Body::Guarded(all) = &rule.right.body else {
        return None;
    };
    Some(Vec::from_iter(all.iter().map(|it| &it.0)))
        .filter(|all| !all.iter().any(|it| always_holds(it)))
}

impl Search<'_> {
    fn arguments(&mut self, both @ [earlier, later]: [&Rule; 2]) -> Option<Vec<Example>> {
        let pairs = earlier.patterns.iter().zip(&later.patterns);
        let common = pairs.map(|(one, other)| self.common(Test::of(one), Test::of(other)));
        let mut common = common
            .collect::<Option<Vec<_>>>()
            .filter(|_| !has_opaque(later))?;
        if guards(earlier).is_none() && guards(later).is_none() {
            return Some(common);
        }
        match self.numbers(both, &common) {
            Some(numbers) => {
                for (position, number) in numbers {
                    common[position] = Example::Number(number.to_string());
                }
                Some(common)
            }
            None => {
                let fixed = fixed_numbers(&common);
                (guards(later).is_none() && applies(earlier, &fixed) != Some(false))
                    .then_some(common)
            }
        }
    }

    /// The most general value that passes both.
    fn common(&mut self, one: Test, other: Test) -> Option<Example> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let is_opaque = matches!(one, Test::Opaque);
        let ((head, fields), (other_head, other_fields)) = (one.split(), other.split());
        let (head, fields, other_fields) = match (head.key(), other_head.key()) {
            (None, Some(_)) if is_opaque => return None,
            (Some(one), Some(other)) if one != other => return None,
            (None, _) => (other_head, Vec::new(), other_fields),
            _ => (head, fields, other_fields),
        };
        let fields =
            (0..head.arity()).map(|it| self.common(at(&fields, it), at(&other_fields, it)));
        Some(head.example(fields.collect::<Option<_>>()?))
    }

    /// Numbers for some of the arguments that pass the guards of both. It tries those near the guards' own.
    fn numbers(&mut self, both: [&Rule; 2], common: &[Example]) -> Option<Vec<(usize, i64)>> {
        let (mut candidates, mut open) = (vec![0, 1], Vec::new());
        for rule in both {
            let mut pending = guards(rule).unwrap_or_default();
            while let Some(part) = pending.pop() {
                pending.extend(Call::of(part).arguments);
                if let Some(number) =
                    evaluate(part, &|_| None).filter(|_| Call::of(part).arguments.len() < 2)
                {
                    candidates.extend([number, number.saturating_sub(1), number.saturating_add(1)]);
                }
                if let ExpressionKind::Local(id) = part.kind {
                    let whole = self.typing.of_local(id);
                    let may_be_number = matches!(whole, Type::Variable(_))
                        || whole
                            .constructor()
                            .is_some_and(|it| matches!(&**it.text(), "Int" | "Float"));
                    open.extend(position_of(rule, id).filter(|it| {
                        may_be_number && matches!(common[*it], Example::Any) && !open.contains(it)
                    }));
                }
            }
        }
        let fixed = fixed_numbers(common);
        for mut choice in 0..candidates
            .len()
            .checked_pow(open.len() as u32)?
            .min(MOST_STEPS / 10)
        {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let mut numbers = fixed.clone();
            for &position in &open {
                numbers.push((position, candidates[choice % candidates.len()]));
                choice /= candidates.len();
            }
            if both.iter().all(|it| applies(it, &numbers) == Some(true)) {
                return Some(numbers);
            }
        }
        None
    }
}

fn at<'a>(tests: &[Test<'a>], position: usize) -> Test<'a> {
    tests.get(position).copied().unwrap_or(Test::Nothing)
}

fn fixed_numbers(arguments: &[Example]) -> Vec<(usize, i64)> {
    let number = |(position, it): (usize, &Example)| match it {
        Example::Number(text) => Some((position, text.parse().ok()?)),
        _ => None,
    };
    arguments.iter().enumerate().filter_map(number).collect()
}

fn position_of(rule: &Rule, id: LocalId) -> Option<usize> {
    rule.patterns
        .iter()
        .position(|it| matches!(it.kind, PatternKind::Variable(own) if own == id))
}

/// Whether a guard holds for these arguments, if that can be told.
fn applies(rule: &Rule, numbers: &[(usize, i64)]) -> Option<bool> {
    let value_of = |id| {
        Some(
            numbers
                .iter()
                .find(|it| Some(it.0) == position_of(rule, id))?
                .1,
        )
    };
    for guard in guards(rule).unwrap_or_default() {
        if evaluate(guard, &value_of)? != 0 {
            return Some(true);
        }
    }
    Some(guards(rule).is_none())
}

/// Arithmetic and comparisons on integers. A truth value is 0 or 1.
fn evaluate(expression: &Expression, value_of: &dyn Fn(LocalId) -> Option<i64>) -> Option<i64> {
    let call = Call::of(expression);
    let name = match (&call.head.kind, call.arguments) {
        (ExpressionKind::Literal(Literal::Int(number)), []) => return number.try_into().ok(),
        (ExpressionKind::Local(id), []) => return value_of(*id),
        (ExpressionKind::Global(value), _) if **value.name.module() == *PRELUDE => {
            value.name.text()
        }
        _ => return None,
    };
    let operands = call.arguments.iter().map(|it| evaluate(it, value_of));
    let holds = match (&**name, &operands.collect::<Option<Vec<_>>>()?[..]) {
        ("negate", &[only]) => return only.checked_neg(),
        ("+", &[left, right]) => return left.checked_add(right),
        ("-", &[left, right]) => return left.checked_sub(right),
        ("*", &[left, right]) => return left.checked_mul(right),
        ("mod", &[left, right]) if right > 0 => return Some(left.rem_euclid(right)),
        ("not", &[only]) => only == 0,
        ("even", &[only]) => only % 2 == 0,
        ("odd", &[only]) => only % 2 != 0,
        ("&&", &[left, right]) => left != 0 && right != 0,
        ("||", &[left, right]) => left != 0 || right != 0,
        ("==", &[left, right]) => left == right,
        ("/=", &[left, right]) => left != right,
        ("<", &[left, right]) => left < right,
        ("<=", &[left, right]) => left <= right,
        (">", &[left, right]) => left > right,
        (">=", &[left, right]) => left >= right,
        _ => return None,
    };
    Some(holds.into())
}
