//! Overlapping rules, whose guards exclude each other or nearly do.
//!
//! ```text
//! f x y | x >= y = x        f x y = (case x >= y of True -> x; False -> failed)
//! f x y | x <  y = y              ? (case x <  y of True -> y; False -> failed)
//! ```

use super::{Definition, calculation, comparison, matching, provided};
use crate::generator::{Generator, Scope};
use crate::term::{Form, Pattern, Term};
use crate::types::{BOOL, INT, Type};

/// The comparisons of neighbouring rules, with weights. The first four leave no gap and no overlap,
/// unless the operands are floats or the instance keeps no law.
const COMPARISONS: [(u32, &[&str]); 11] = [
    (4, &["<", ">="]),
    (4, &["<=", ">"]),
    (5, &["==", "/="]),
    (4, &["<", "==", ">"]),
    (1, &["<", ">"]),
    (2, &["<=", ">="]),
    (1, &["==", "<="]),
    (1, &["/=", "<"]),
    (1, &["<", "<"]),
    (1, &["<", "==", ">="]),
    (1, &["<", ">=", "/=", "=="]),
];

fn not(condition: Term) -> Term {
    Term::prelude("not", vec![condition], &BOOL)
}

fn mirrored(name: &str) -> &str {
    match name {
        "<" => ">",
        ">" => "<",
        "<=" => ">=",
        ">=" => "<=",
        symmetric => symmetric,
    }
}

impl Generator {
    pub(super) fn overlapping_rules(&mut self) -> Definition {
        let compared = [
            (12, "Int"),
            (3, "Char"),
            (4, "Float"),
            (2, "Colour"),
            (2, "Hand"),
            (1, "Shape"),
            (1, "Bool"),
            (1, "[] Int"),
            (1, "Maybe Float"),
        ];
        let compared = Type::parse(self.weighted(&compared));
        let mut types = vec![compared.clone(); self.random.usize(1..3)];
        if self.chance(35) {
            let predicate = Type::function(&types[..1], &BOOL);
            let other = self.type_where(&Scope::default(), Type::is_printable);
            types.insert(1, self.one_of(&[predicate, compared.list(), other]));
        }
        let result = self.result_type(&types);
        self.define_recursion(&types, &result, true, |this, scope| {
            this.rules(&result, scope)
        })
    }

    fn rules(&mut self, wanted: &Type, scope: &Scope) -> Term {
        let mut guards = self.guards(scope);
        if self.chance(40) {
            self.random.shuffle(&mut guards);
        }
        // Rules that the front end could not merge all start with a match of one variable.
        let matched = self.recent(&scope.variables).filter(|_| self.chance(25));
        let rule = |guard| {
            let own = self.recent(&scope.variables).filter(|_| self.chance(8));
            match own.or(matched.clone()) {
                Some(subject) => self.rule_on(subject, guard, wanted, scope),
                None => self.rule(guard, wanted, scope),
            }
        };
        let rules = guards.into_iter().map(rule).collect();
        self.any_of(rules)
    }

    /// A rule that evaluates or matches the subject first, and then may need no guard.
    fn rule_on(&mut self, subject: Term, guard: Term, wanted: &Type, scope: &Scope) -> Term {
        let count = subject.type_of.constructors().len();
        let (pattern, fields) = match subject.type_of.name {
            "Int" | "Char" if self.chance(60) => (
                Pattern::Literal(self.literal(&subject.type_of).unwrap()),
                Vec::new(),
            ),
            _ if count > 0 && self.chance(85) => {
                let position = self.random.usize(..count);
                self.constructor_pattern(&subject.type_of, position)
            }
            _ => {
                return Term::prelude(
                    "seq",
                    vec![subject, self.rule(guard, wanted, scope)],
                    wanted,
                );
            }
        };
        let body = match self.chance(50) {
            true => self.rule(guard, wanted, &scope.with(&fields)),
            false => self.right_side(wanted, &scope.with(&fields)),
        };
        matching(subject, pattern, body)
    }

    fn rule(&mut self, guard: Term, wanted: &Type, scope: &Scope) -> Term {
        let body = self.right_side(wanted, scope);
        match self.random.u32(..20) {
            0 => {
                let (next, other) = (self.condition(scope), self.right_side(wanted, scope));
                Term::conditional(guard, body, provided(next, other))
            }
            1 => self.guarded(guard, body),
            2 => {
                let (numbers, local) = self.fresh(std::slice::from_ref(wanted));
                Term::around(
                    Form::Let(numbers),
                    vec![body],
                    provided(guard, local[0].clone()),
                )
            }
            _ => provided(guard, body),
        }
    }

    /// The guards of two or more rules.
    fn guards(&mut self, scope: &Scope) -> Vec<Term> {
        let mut guards = match self.chance(65) {
            true => self.comparisons(scope),
            false => self.opposites(scope),
        };
        match self.random.u32(..16) {
            0 => guards.push(Term::prelude("otherwise", Vec::new(), &BOOL)),
            1 => guards.push(self.condition(scope)),
            // `c && d` and `c && not d`, in place of `c`.
            2 | 3 => {
                let (common, name) = (guards.remove(0), self.weighted(&[(4, "&&"), (1, "||")]));
                for further in self.opposites(scope) {
                    let mut sides = vec![self.renamed(&common), further];
                    if self.chance(15) {
                        sides.reverse();
                    }
                    guards.push(Term::prelude(name, sides, &BOOL));
                }
            }
            _ => {}
        }
        guards
    }

    /// Each rule has its own copy of the operands, and so of any choice in them.
    fn comparisons(&mut self, scope: &Scope) -> Vec<Term> {
        let names = self.weighted(&COMPARISONS);
        let mut operands = self.operands(scope);
        let is_number = operands[0].type_of == INT;
        let bound = Some(self.random.i64(0..3)).filter(|_| is_number && self.chance(35));
        let guard = |&name: &&str| {
            if let Some(bound) = bound {
                operands[1] = Term::integer(bound + self.weighted(&[(4, 0), (1, 1), (1, -1)]));
            }
            let [left, right] = [0, 1].map(|side| self.renamed(&operands[side]));
            match self.random.u32(..24) {
                0..3 => comparison(mirrored(name), right, left),
                3 => comparison(name, right, left),
                4 => not(comparison(mirrored(name), left, right)),
                5 => comparison(name, left, self.operand(&right.type_of, scope)),
                6 if is_number => comparison(name, calculation("+", left, Term::integer(1)), right),
                _ => comparison(name, left, right),
            }
        };
        names.iter().map(guard).collect()
    }

    /// `p x` and `not (p x)`, which both hold if `p` makes a choice.
    fn opposites(&mut self, scope: &Scope) -> Vec<Term> {
        let [operand, _] = self.operands(scope);
        let predicate = Type::function(std::slice::from_ref(&operand.type_of), &BOOL);
        let test = match self.variable(&predicate, 1, scope) {
            Some(parameter) => parameter.apply(operand),
            None if self.chance(35) => self.condition(scope),
            None if operand.type_of == INT && self.chance(25) => {
                let test = |name| {
                    Term::prelude(
                        name,
                        vec![Term::instance("Integral", &INT), operand.clone()],
                        &BOOL,
                    )
                };
                return vec![test("even"), self.renamed(&test("odd"))];
            }
            None => {
                let own = self.define(&predicate.arguments[..1], |this, _, all| {
                    let scope = Scope::default().with(all);
                    let count = this.weighted(&[(2, 1), (1, 2)]);
                    let tests = (0..count).map(|_| this.condition(&scope)).collect();
                    this.any_of(tests)
                });
                own.call(vec![operand])
            }
        };
        let again = self.renamed(&test);
        vec![test, if self.chance(90) { not(again) } else { again }]
    }
}
