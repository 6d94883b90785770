//! Cases with nested patterns and guards, whose later alternatives are bound once and reached from
//! several places.
//!
//! ```text
//! case xs of [0] -> a; _ -> b        let rest = b in case xs of [] -> rest; y : ys -> if y == 0 …
//! ```

use super::{Definition, comparison, matching};
use crate::generator::{Generator, Scope};
use crate::term::{Form, Term};
use crate::types::Type;

const EXAMINED: [(u32, &str); 8] = [
    (4, "Shape"),
    (3, "Int"),
    (2, "Colour"),
    (2, "[] Int"),
    (1, "[] Shape"),
    (2, "Maybe Int"),
    (1, "Tree"),
    (1, "Float"),
];

impl Generator {
    pub(super) fn fall_through(&mut self) -> Definition {
        self.function_by_cases(true)
    }

    /// Rules that do not overlap, and leave some arguments without a value.
    pub(super) fn partial_function(&mut self) -> Definition {
        self.function_by_cases(false)
    }

    fn function_by_cases(&mut self, is_total: bool) -> Definition {
        let count = self.random.usize(1..3);
        let types = Vec::from_iter((0..count).map(|_| Type::parse(self.weighted(&EXAMINED))));
        let result = self.result_type(&types);
        self.define_recursion(&types, &result, false, |this, scope| {
            let subjects = &scope.variables;
            if !is_total {
                return this.decisions(subjects, 2, &Term::failure(&result), scope);
            }
            let last = match this.chance(50) {
                true => this.right_side(&result, scope),
                false => {
                    let [one, other] = [(); 2].map(|()| this.right_side(&result, scope));
                    Term::conditional(this.condition(scope), one, other)
                }
            };
            let (numbers, rest) = this.fresh(std::slice::from_ref(&result));
            let body = match &subjects[..] {
                // `case (x, y) of`
                [.., x, y] if this.chance(40) => {
                    let pair = Term::tuple(vec![x.clone(), y.clone()]);
                    let (pattern, fields) = this.constructor_pattern(&pair.type_of, 0);
                    matching(pair, pattern, this.decisions(&fields, 3, &rest[0], scope))
                }
                _ => this.decisions(subjects, 3, &rest[0], scope),
            };
            Term::around(Form::Let(numbers), vec![last], body)
        })
    }

    /// Examines up to `depth` of the subjects and of their fields, and else goes on with `rest`.
    fn decisions(&mut self, subjects: &[Term], depth: u32, rest: &Term, scope: &Scope) -> Term {
        let wanted = &rest.type_of;
        if depth == 0 || subjects.is_empty() {
            return self.alternative(rest, scope);
        }
        if depth > 1 && self.chance(20) {
            let later = self.decisions(subjects, 1, rest, scope);
            let (numbers, next) = self.fresh(std::slice::from_ref(wanted));
            let body = self.decisions(subjects, depth - 1, &next[0], scope);
            return Term::around(Form::Let(numbers), vec![later], body);
        }
        let mut others = subjects.to_vec();
        let subject = others.remove(self.random.usize(..others.len()));
        let count = subject.type_of.constructors().len();
        if count == 0 {
            let literal = self.literal(&subject.type_of).unwrap();
            let literal = Term::literal(literal, &subject.type_of);
            let test = comparison(self.one_of(&["==", "<", ">"]), subject, literal);
            return Term::conditional(
                test,
                self.decisions(&others, depth - 1, rest, scope),
                rest.clone(),
            );
        }
        let matched = self.random.usize(..count);
        let (mut patterns, mut parts) = (Vec::new(), vec![subject]);
        for position in (matched..count).chain(0..matched) {
            let (pattern, fields) = self.constructor_pattern(&parts[0].type_of, position);
            patterns.push(pattern);
            parts.push(match position == matched || self.chance(35) {
                true => {
                    let below = self.random.u32(..depth);
                    self.decisions(
                        &[&others[..], &fields].concat(),
                        below,
                        rest,
                        &scope.with(&fields),
                    )
                }
                false => rest.clone(),
            });
        }
        Term::new(Form::Case(patterns), parts, wanted)
    }

    /// Some alternatives do more with `rest` than return it, so that it is no place to jump to.
    fn alternative(&mut self, rest: &Term, scope: &Scope) -> Term {
        let wanted = &rest.type_of;
        let body = self.right_side(wanted, scope);
        match self.random.u32(..24) {
            0..7 => Term::conditional(self.condition(scope), body, rest.clone()),
            7 => Term::conditional(
                comparison("==", rest.clone(), body),
                rest.clone(),
                self.leaf(wanted, scope),
            ),
            8 => self.examine(rest.clone(), wanted, 3, scope),
            9 if self.features.choices => self.either(body, rest.clone()),
            10 if self.features.choices => self.either(rest.clone(), rest.clone()),
            _ => body,
        }
    }
}
