//! Generate and test: variables that stand for one value of a generator each, and a guard on them.
//!
//! ```text
//! f n | a /= b && a + b > n = (a, c) where a = 1 ? 2 ? 3; b = anyOf [a .. n]; c = upTo b
//! ```

use super::{Definition, calculation, comparison, matching, provided};
use crate::generator::catalogue::method;
use crate::generator::{Generator, Scope};
use crate::term::{Form, LISTS, Term};
use crate::types::{BOOL, INT, OPAQUE};

impl Generator {
    /// With `knots`, values are also drawn from a cyclic list that holds choices.
    pub(super) fn generate_and_test(&mut self, knots: bool) -> Definition {
        let types = [
            (4, vec![INT]),
            (2, vec![INT, INT]),
            (3, vec![INT.list(), INT]),
        ];
        let types = self.weighted(&types);
        self.define(&types, |this, _, all| {
            let (mut scope, mut values) = (Scope::default().with(all), Vec::new());
            let (mut numbers, mut drawn) = (Vec::new(), Vec::new());
            let stream = knots.then(|| {
                let (number, stream) = this.fresh(&[OPAQUE]);
                values.push(this.cyclic_stream(&stream[0], &scope));
                numbers.extend(number);
                stream[0].clone()
            });
            for _ in 0..this.random.usize(1..4) {
                let value = match &stream {
                    Some(stream) if drawn.is_empty() || this.chance(50) => this.part_of(stream),
                    _ => this.generator(&scope),
                };
                let (number, variable) = this.fresh(std::slice::from_ref(&value.type_of));
                values.push(value);
                numbers.extend(number);
                scope = scope.with(&variable);
                drawn.extend(variable);
            }
            let body = this.test_of(&drawn, &scope);
            Term::around(Form::Let(numbers), values, body)
        })
    }

    /// The result has some of the variables, whether the test evaluated them or not.
    fn test_of(&mut self, drawn: &[Term], scope: &Scope) -> Term {
        let mut test = self.condition(scope);
        while self.chance(45) {
            let name = self.weighted(&[
                (8, "&&"),
                (2, "||"),
                (u32::from(self.features.variables), "&"),
            ]);
            test = Term::prelude(name, vec![self.condition(scope), test], &BOOL);
        }
        let mut fields = self.some_of(drawn, 70);
        if self.chance(35) {
            fields.push(self.small_term(&INT, scope));
        }
        self.random.shuffle(&mut fields);
        let result = Term::tuple(fields);
        match self.random.u32(..10) {
            0 => Term::tuple(vec![test, result]),
            1 => Term::tuple(vec![self.one_of(drawn), provided(test, result)]),
            2 => {
                let other = self.small_term(&result.type_of, scope);
                Term::conditional(test, result, other)
            }
            3 => self.guarded(test, result),
            _ => provided(test, result),
        }
    }

    /// A term with a few values, which may depend on those drawn before.
    fn generator(&mut self, scope: &Scope) -> Term {
        let list = INT.list();
        let source = match self.variable(&list, 1, scope) {
            Some(variable) if self.chance(70) => variable,
            _ if self.chance(50) => {
                let bounds = vec![
                    self.operand(&INT, scope),
                    Term::integer(self.random.i64(2..5)),
                ];
                Term::prelude(&method("Enum", "Int", "enumFromTo"), bounds, &list)
            }
            _ => Term::list(self.numbers(scope), &list),
        };
        match self.random.u32(..12) {
            0..2 => {
                let alternatives = self.numbers(scope);
                self.any_of(alternatives)
            }
            2 => {
                let die = self.define(&[], |this, _, _| {
                    let faces = this.numbers(&Scope::default());
                    this.any_of(faces)
                });
                self.offer(die.index, &INT);
                let [first, second] = [(); 2].map(|()| die.call(Vec::new()));
                if self.chance(30) {
                    calculation("+", first, second)
                } else {
                    first
                }
            }
            3..6 => Term::prelude("anyOf", vec![source], &INT),
            6..8 => self.countdown().call(vec![self.operand(&INT, scope)]),
            8..11 => self.walker().call(vec![source, self.operand(&INT, scope)]),
            _ => self.small_term(&INT, scope),
        }
    }

    fn numbers(&mut self, scope: &Scope) -> Vec<Term> {
        let count = self.random.i64(2..5);
        let number = |number| match self.chance(75) {
            true => Term::integer(number),
            false => self.leaf(&INT, scope),
        };
        (0..count).map(number).collect()
    }

    /// Like `upTo n | n > 0 = n ? upTo (n - 1)`.
    fn countdown(&mut self) -> Definition {
        self.define(&[INT], |this, index, all| {
            let scope = Scope::default().with(all);
            let less = calculation("-", all[0].clone(), Term::integer(1));
            let mut rest = Term::new(Form::Own(index), vec![less], &INT);
            if this.chance(25) {
                rest = calculation("+", rest, this.leaf(&INT, &scope));
            }
            let mut sides = vec![this.operand(&INT, &scope), rest];
            this.random.shuffle(&mut sides);
            let more = comparison(">", all[0].clone(), Term::integer(0));
            match this.random.u32(..3) {
                0 => provided(more, this.any_of(sides)),
                1 => Term::conditional(more, this.any_of(sides), all[0].clone()),
                _ => {
                    let rule = |side| provided(more.clone(), side);
                    this.any_of(sides.into_iter().map(rule).collect())
                }
            }
        })
    }

    /// Like `member`, `someOf` or `insert`: a function of a list and a number.
    fn walker(&mut self) -> Definition {
        let list = INT.list();
        let result = self.one_of(&[INT, list.clone()]);
        self.define(&[list.clone(), INT], |this, index, all| {
            let [(end, _), (cell, fields)] = [0, 1].map(|at| this.constructor_pattern(&list, at));
            let scope = Scope::default().with(&all[1..]).with(&fields);
            let cons = |first: &Term, rest| Term::construct(":", vec![first.clone(), rest], &list);
            let recursion =
                |number| Term::new(Form::Own(index), vec![fields[1].clone(), number], &result);
            let skip = recursion(all[1].clone());
            let options = match result == INT {
                true => vec![
                    fields[0].clone(),
                    this.operand(&INT, &scope),
                    calculation("+", fields[0].clone(), skip.clone()),
                    recursion(this.operand(&INT, &scope)),
                ],
                false => vec![
                    fields[1].clone(),
                    cons(&all[1], all[0].clone()),
                    skip.clone(),
                ],
            };
            let keep = if result == INT {
                skip
            } else {
                cons(&fields[0], skip)
            };
            let mut sides = vec![this.one_of(&options), keep];
            if this.chance(20) {
                sides[0] = provided(this.condition(&scope), sides[0].clone());
            }
            this.random.shuffle(&mut sides);
            let step = this.any_of(sides);
            let base = this.small_term(&result, &Scope::default().with(&all[1..]));
            match this.random.u32(..4) {
                0 => matching(all[0].clone(), cell, step),
                1 => this.either(base, matching(all[0].clone(), cell, step)),
                _ => Term::new(
                    Form::Case(vec![end, cell]),
                    vec![all[0].clone(), base, step],
                    &result,
                ),
            }
        })
    }

    /// The value of `stream`: an endless list in which choices need earlier elements.
    fn cyclic_stream(&mut self, stream: &Term, scope: &Scope) -> Term {
        let first = self.number_generator(scope);
        let rest = match self.random.u32(..6) {
            0 => {
                let elements = Term::list(vec![first, self.number_generator(scope)], &INT.list());
                return Term::call(LISTS, "cycle", vec![elements], &OPAQUE);
            }
            1 => {
                let own = Term::prelude("head", vec![stream.clone()], &INT);
                let other = self.number_generator(scope);
                Term::construct(":", vec![self.either(own, other), stream.clone()], &OPAQUE)
            }
            2 => {
                let longer = Term::construct(
                    ":",
                    vec![self.number_generator(scope), stream.clone()],
                    &OPAQUE,
                );
                self.either(stream.clone(), longer)
            }
            _ => {
                let step = self.define(&[INT], |this, _, all| {
                    let scope = Scope::default().with(all);
                    let next = this.number_generator(&scope);
                    if this.chance(30) {
                        provided(this.condition(&scope), next)
                    } else {
                        next
                    }
                });
                Term::prelude("map", vec![step.call(Vec::new()), stream.clone()], &OPAQUE)
            }
        };
        Term::construct(":", vec![first, rest], &OPAQUE)
    }

    fn number_generator(&mut self, scope: &Scope) -> Term {
        std::iter::repeat_with(|| self.generator(scope))
            .find(|it| it.type_of == INT)
            .unwrap()
    }

    fn part_of(&mut self, stream: &Term) -> Term {
        let (count, list) = (Term::integer(self.random.i64(1..4)), INT.list());
        if self.chance(60) {
            return Term::prelude("!!", vec![stream.clone(), count], &INT);
        }
        let prefix = Term::prelude("take", vec![count, stream.clone()], &list);
        if self.chance(50) {
            prefix
        } else {
            Term::prelude("anyOf", vec![prefix], &INT)
        }
    }
}
