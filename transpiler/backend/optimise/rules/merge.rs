//! Runs the two alternatives of a choice side by side, at compile time.
//!
//! A step moves above the choice if it can have no effect, or if both alternatives take it. Where one
//! alternative fails the other is all that is left, and where neither can go on the choice stays.

use super::path::Path;
use crate::ir::{
    Alternative, Atom, Branch, Constant, ConstructorId, Evaluation, Expression, Function,
    FunctionId, Join, Knowledge, Node, Pattern, Primitive, Routine, Site, Variable, Variables,
};
use crate::optimise::alternatives::either;
use crate::optimise::catalogue::Catalogue;
use crate::optimise::literals;

/// For one choice, on all paths together.
const MOST_STEPS: usize = 400;
/// How much larger than the two alternatives their merged code may be.
const MOST_GROWTH: usize = 12;

type Sides<'e> = [&'e Expression; 2];

enum Outcome {
    /// The choice is best left as it is.
    Unrelated,
    /// It stays, but what has been evaluated so far may refute an alternative.
    Guarded,
    /// The code, in which some path still has the choice.
    Shared(Expression),
    /// The code, in which none has.
    Exclusive(Expression),
}

impl Outcome {
    fn map(self, wrap: impl FnOnce(Expression) -> Expression) -> Self {
        match self {
            Self::Shared(code) => Self::Shared(wrap(code)),
            Self::Exclusive(code) => Self::Exclusive(wrap(code)),
            other => other,
        }
    }
}

pub struct Merger<'c, 'a> {
    pub catalogue: &'c mut Catalogue<'a>,
    pub current: (FunctionId, &'c Function),
    pub knowledge: Knowledge,
    pub path: Path,
    pub variables: Variables,
    pub steps_left: usize,
}

fn with<'e>(mut sides: Sides<'e>, side: usize, code: &'e Expression) -> Sides<'e> {
    sides[side] = code;
    sides
}

fn alias(alias: Variable, original: Variable, rest: Expression) -> Expression {
    let same = Node::thunk(Expression::Return(original.into()));
    Expression::Let(alias, same, Box::new(rest))
}

fn first_evaluation(code: &Expression) -> Option<(Variable, Evaluation, Site)> {
    match code {
        Expression::Force(variable, evaluation, _, site) => Some((*variable, *evaluation, *site)),
        Expression::Case(variable, ..) | Expression::Return(Atom::Variable(variable)) => {
            Some((*variable, Evaluation::Head, Site::NONE))
        }
        Expression::Join(join) => first_evaluation(&join.body),
        _ => None,
    }
}

/// Whether the code has no value unless it evaluates the variable. `labels` are the join points that
/// this holds for.
fn needs(code: &Expression, variable: Variable, labels: &mut Vec<Variable>) -> bool {
    match code {
        _ if code.starts_with(variable) => true,
        Expression::Let(.., rest)
        | Expression::Bind(.., rest)
        | Expression::Force(_, _, rest, _) => needs(rest, variable, labels),
        Expression::Case(..) | Expression::Choose(_) => {
            let mut all = true;
            code.children(|it| all = all && needs(it, variable, labels));
            all
        }
        Expression::Join(join) => {
            let is_needed_there = needs(&join.definition, variable, labels);
            labels.extend(is_needed_there.then_some(join.label));
            needs(&join.body, variable, labels)
        }
        Expression::Jump(label, _) => labels.contains(label),
        other => other.fails(),
    }
}

impl Merger<'_, '_> {
    pub fn merge(&mut self, alternatives: &[Alternative; 2]) -> Option<Expression> {
        self.steps_left = MOST_STEPS;
        let sides = alternatives.each_ref().map(|it| &it.code);
        // A search tree shows the failure of `x ? failed`.
        if sides.iter().any(|it| it.fails()) {
            return None;
        }
        match self.step(sides, alternatives[0].site) {
            Outcome::Shared(code) | Outcome::Exclusive(code) => Some(code),
            Outcome::Unrelated | Outcome::Guarded => None,
        }
    }

    fn known(&self, variable: Variable) -> Evaluation {
        self.knowledge.of(self.path.name(variable))
    }

    /// What `next` learns is forgotten afterwards.
    fn apart<T>(&mut self, next: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, length) = (self.knowledge.mark(), self.path.length());
        let outcome = next(self);
        self.knowledge.forget_since(mark);
        self.path.cut(length);
        outcome
    }

    fn step(&mut self, sides: Sides, site: Site) -> Outcome {
        if let Some(failing) = sides.iter().position(|it| it.fails()) {
            // What is known to be dead would count against the merged code.
            let left = sides[1 - failing];
            let pruned = matches!(left, Expression::Case(..))
                .then(|| self.apart(|this| this.silent_step(sides, 1 - failing, site)));
            return pruned
                .flatten()
                .unwrap_or_else(|| Outcome::Exclusive(left.clone()));
        }
        if self.steps_left == 0 {
            return Outcome::Unrelated;
        }
        self.steps_left -= 1;
        self.apart(|this| {
            let moved = (0..2)
                .find_map(|side| this.silent_step(sides, side, site))
                .or_else(|| this.common_force(sides, site))
                .or_else(|| this.common_call(sides, site))
                .or_else(|| (0..2).find_map(|side| this.join(sides, side, site)))
                .or_else(|| (0..2).find_map(|side| this.case(sides, side, site)))
                .or_else(|| (0..2).find_map(|side| this.jump(sides, side, site)));
            match moved {
                None | Some(Outcome::Unrelated) if sides.iter().any(|it| this.is_guarded(it)) => {
                    Outcome::Guarded
                }
                other => other.unwrap_or(Outcome::Unrelated),
            }
        })
    }

    /// The choice as it is, unless an alternative has lost a join point.
    fn choice(&self, sides: Sides, site: Site) -> Option<Expression> {
        let are_whole = !sides.iter().any(|it| self.path.is_left_by(it));
        are_whole.then(|| either(sides.map(Expression::clone), site))
    }

    /// Goes on after an evaluation, which is worth moving if it lets a guard be decided.
    fn step_after_evaluation(&mut self, sides: Sides, site: Site) -> Outcome {
        match self.step(sides, site) {
            Outcome::Guarded => {
                (self.choice(sides, site)).map_or(Outcome::Guarded, Outcome::Shared)
            }
            other => other,
        }
    }

    /// Whether the code may fail before it evaluates any other variable.
    fn is_guarded(&self, code: &Expression) -> bool {
        let is_ready = |variable: &Variable| self.known(*variable) >= Evaluation::Head;
        let can_fail = |branches: &[Branch]| {
            !self.catalogue.program.constructors.are_covered_by(branches)
                || branches.iter().any(|it| self.is_guarded(&it.body))
        };
        match code {
            Expression::Bind(result, value, rest) => match &**rest {
                Expression::Case(scrutinee, branches, _) if scrutinee == result => {
                    can_fail(branches)
                }
                _ => self.is_guarded(value) || value.is_arithmetic() && self.is_guarded(rest),
            },
            Expression::Case(scrutinee, branches, _) => is_ready(scrutinee) && can_fail(branches),
            Expression::Force(variable, _, rest, _) => is_ready(variable) && self.is_guarded(rest),
            Expression::Let(.., rest) => self.is_guarded(rest),
            Expression::Join(join) => self.is_guarded(&join.body),
            Expression::Choose(sides) => sides.iter().any(|it| self.is_guarded(&it.code)),
            Expression::Primitive(Primitive::Routine(Routine::Unify), operands) => {
                (operands.iter().filter_map(|it| it.variable())).all(|it| is_ready(&it))
            }
            other => other.fails(),
        }
    }

    /// A step of one alternative that the other cannot notice.
    fn silent_step(&mut self, sides: Sides, side: usize, site: Site) -> Option<Outcome> {
        let go_on = |this: &mut Self, rest| this.step(with(sides, side, rest), site);
        Some(match sides[side] {
            Expression::Let(_, Node::Free, _) if self.catalogue.features.copies_terms => {
                return None;
            }
            Expression::Let(variable, node, rest) => {
                let twin = self.path.note_node(*variable, node, side);
                self.knowledge.learn_node(*variable, node);
                go_on(self, rest).map(|rest| match twin {
                    Some(twin) => alias(*variable, twin, rest),
                    None => Expression::Let(*variable, node.clone(), Box::new(rest)),
                })
            }
            Expression::Bind(variable, value, rest) if value.is_arithmetic() => {
                let twin = self.path.note_arithmetic(*variable, value);
                self.knowledge.learn_result(*variable, value);
                go_on(self, rest).map(|rest| match twin {
                    Some(twin) => alias(*variable, twin, rest),
                    None => Expression::bind(*variable, (**value).clone(), rest),
                })
            }
            Expression::Force(variable, evaluation, rest, _)
                if self.known(*variable) >= *evaluation =>
            {
                go_on(self, rest)
            }
            Expression::Case(scrutinee, branches, case_site) => {
                let constants = &self.catalogue.program.constants;
                let (pattern, fields) = self.path.pattern_of(*scrutinee, constants)?;
                let matches = |it: &&Branch| match (pattern, it.pattern) {
                    (Pattern::Literal(known), Pattern::Literal(literal)) => {
                        constants[known].matches(&constants[literal])
                    }
                    _ => pattern == it.pattern,
                };
                let Some(branch) = branches.iter().find(matches) else {
                    return Some(self.step(with(sides, side, &Expression::Fail(*case_site)), site));
                };
                let pairs = Vec::from_iter(branch.fields.iter().copied().zip(fields));
                self.with_aliases(&pairs, with(sides, side, &branch.body), site)
            }
            _ => return None,
        })
    }

    /// A force that one alternative does next. It is enough that the other has no value without it,
    /// unless the order matters: one evaluation may bind what another waits for, or have an effect.
    fn common_force(&mut self, sides: Sides, site: Site) -> Option<Outcome> {
        let is_order_free =
            !self.catalogue.features.free_variables && !self.catalogue.program.has_unsafe_io;
        let firsts = sides.map(first_evaluation);
        let (variable, evaluation, force_site) = (0..2).find_map(|side| {
            let (own, evaluation, force_site) = firsts[side]?;
            let variable = self.path.name(own);
            let evaluation = match firsts[1 - side] {
                Some((other, as_far, _)) if self.path.name(other) == variable => {
                    evaluation.min(as_far)
                }
                _ if is_order_free && needs(sides[1 - side], variable, &mut Vec::new()) => {
                    evaluation
                }
                _ => return None,
            };
            (self.known(variable) < evaluation).then_some((variable, evaluation, force_site))
        })?;
        self.knowledge.learn(variable, evaluation);
        let rest = self.step_after_evaluation(sides, site);
        Some(rest.map(|it| Expression::Force(variable, evaluation, Box::new(it), force_site)))
    }

    /// The same call in both, as in the guards `p x` and `not (p x)`.
    fn common_call(&mut self, sides: Sides, site: Site) -> Option<Outcome> {
        let [
            Expression::Bind(result, call, first),
            Expression::Bind(twin, other, second),
        ] = sides
        else {
            return None;
        };
        let chooses = match **call {
            Expression::Call(callee, _) => self.catalogue.traits(callee).chooses,
            Expression::Apply(..) => true,
            _ => return None,
        };
        if self.path.shape((**call).clone()) != self.path.shape((**other).clone()) {
            return None;
        }
        self.knowledge.learn_result(*result, call);
        self.path.note_alias(*twin, *result);
        Some(match self.step_after_evaluation([first, second], site) {
            // The order of the values would change, and the choice would stay.
            Outcome::Shared(_) if chooses => Outcome::Guarded,
            rest => rest
                .map(|it| Expression::bind(*result, (**call).clone(), alias(*twin, *result, it))),
        })
    }

    fn join(&mut self, sides: Sides, side: usize, site: Site) -> Option<Outcome> {
        let Expression::Join(join) = sides[side] else {
            return None;
        };
        self.path.note_join(join);
        Some(self.step(with(sides, side, &join.body), site).map(|body| {
            Expression::Join(Box::new(Join {
                label: join.label,
                parameters: join.parameters.clone(),
                definition: join.definition.clone(),
                body,
            }))
        }))
    }

    /// Goes on in a copy of a join point that has more of a guard.
    fn jump(&mut self, sides: Sides, side: usize, site: Site) -> Option<Outcome> {
        let Expression::Jump(label, arguments) = sides[side] else {
            return None;
        };
        let (parameters, definition) = self.path.guard_at(*label)?;
        let given: Option<Vec<_>> = arguments.iter().map(|it| it.variable()).collect();
        let pairs = Vec::from_iter(parameters.into_iter().zip(given?));
        Some(self.with_aliases(&pairs, with(sides, side, &definition), site))
    }

    /// Goes on with the first of each pair as a name for the second.
    fn with_aliases(
        &mut self,
        pairs: &[(Variable, Variable)],
        sides: Sides,
        site: Site,
    ) -> Outcome {
        for &(own, known) in pairs {
            self.path.note_alias(own, known);
        }
        let bind = |rest, &(own, known): &(Variable, Variable)| alias(own, known, rest);
        self.step(sides, site)
            .map(|rest| pairs.iter().fold(rest, bind))
    }

    /// The patterns that the code lets through, if it begins with a case on the variable. The case may
    /// be in a function that it calls.
    fn patterns(&self, code: &Expression, variable: Variable) -> Option<Vec<Pattern>> {
        let (mut code, mut subject) = (code, None);
        if let Expression::Call(callee, arguments) = code {
            let function = match self.current {
                (id, function) if id == *callee => function,
                _ => self.catalogue.finished(*callee)?,
            };
            let is_it = |it: &Atom| {
                it.variable()
                    .is_some_and(|it| self.path.name(it) == variable)
            };
            subject = Some(function.parameters[arguments.iter().position(is_it)?]);
            code = &function.body;
            while let Expression::Force(forced, Evaluation::Head, rest, _) = code
                && subject == Some(*forced)
            {
                code = rest;
            }
            if let Expression::Force(forced, _, rest, _) = code
                && subject == Some(*forced)
                && self.known(variable) == Evaluation::Value
            {
                code = rest;
            }
        }
        match code {
            Expression::Case(scrutinee, branches, _)
                if subject.map_or(self.path.name(*scrutinee) == variable, |it| {
                    it == *scrutinee
                }) =>
            {
                Some(branches.iter().map(|it| it.pattern).collect())
            }
            _ => None,
        }
    }

    /// Moves one alternative's case above the choice. The other alternative goes into each branch, so
    /// that is done only where little of it is left there.
    fn case(&mut self, sides: Sides, side: usize, site: Site) -> Option<Outcome> {
        let Expression::Case(scrutinee, branches, case_site) = sides[side] else {
            return None;
        };
        let variable = self.path.name(*scrutinee);
        let is_value = self.known(variable) == Evaluation::Value;
        let of_other = self.patterns(sides[1 - side], variable);
        let mut patterns = Vec::from_iter(branches.iter().map(|it| it.pattern));
        let is_float = |it: &Pattern| matches!(*it, Pattern::Literal(id) if matches!(self.catalogue.program.constants[id], Constant::Float(_)));
        match (&of_other, patterns[0]) {
            // Two floats can match the same value.
            (Some(others), first) if !is_float(&first) => {
                let new = Vec::from_iter(others.iter().filter(|it| !patterns.contains(it)));
                let at = if side == 0 { patterns.len() } else { 0 };
                patterns.splice(at..at, new.into_iter().copied());
            }
            _ if !is_value => return None,
            (_, Pattern::Constructor(any)) => {
                let siblings = self.catalogue.program.constructors[any].siblings.clone();
                let all = siblings.map(|it| Pattern::Constructor(ConstructorId(it)));
                let missing = Vec::from_iter(all.filter(|it| !patterns.contains(it)));
                patterns.extend(missing);
            }
            _ if !literals::are_few(branches) => return None,
            (_, Pattern::Literal(_)) => {
                let (refuted, constants) = (
                    Expression::Fail(*case_site),
                    &mut self.catalogue.program.constants,
                );
                let comparisons = literals::as_comparisons(
                    variable,
                    branches,
                    refuted,
                    constants,
                    &mut self.variables,
                );
                return Some(self.step(with(sides, side, &comparisons), site));
            }
        }
        // With several patterns, narrowing would give the rules' values in another order.
        let may_stay = of_other.is_some() && (is_value || patterns.len() == 1);
        let (mut merged, mut is_exclusive, mut gains) = (Vec::new(), true, false);
        for pattern in patterns {
            let fields = self.variables.several(match pattern {
                Pattern::Constructor(id) => self.catalogue.program.constructors[id].arity,
                Pattern::Literal(_) => 0,
            });
            let is_let_through = of_other.as_ref().is_none_or(|it| it.contains(&pattern));
            let refuted = Expression::Fail(*case_site);
            let left = with(
                sides,
                1 - side,
                if is_let_through {
                    sides[1 - side]
                } else {
                    &refuted
                },
            );
            let outcome = self.apart(|this| {
                this.knowledge.learn(variable, Evaluation::Value);
                this.path.note_match(variable, pattern, &fields);
                this.step(left, site)
            });
            is_exclusive &= matches!(outcome, Outcome::Exclusive(_));
            gains |= !matches!(outcome, Outcome::Unrelated);
            let body = match outcome {
                Outcome::Exclusive(code) => code,
                _ if !may_stay => return None,
                Outcome::Shared(code) => code,
                Outcome::Guarded | Outcome::Unrelated => {
                    self.narrowed_choice(sides, pattern, site)?
                }
            };
            merged.push(Branch {
                pattern,
                fields,
                body,
            });
        }
        let code = Expression::Case(variable, merged, *case_site);
        let is_small = weight(&code) <= weight(sides[0]) + weight(sides[1]) + MOST_GROWTH;
        (gains && is_small).then_some(match is_exclusive {
            true => Outcome::Exclusive(code),
            false => Outcome::Shared(code),
        })
    }

    /// The choice, without the branches that the pattern rules out. The simplifier does the rest.
    fn narrowed_choice(&self, sides: Sides, pattern: Pattern, site: Site) -> Option<Expression> {
        let mut choice = self.choice(sides, site)?;
        choice.children_mut(|side| {
            if let Expression::Case(_, branches, _) = side
                && branches.iter().any(|it| it.pattern == pattern)
            {
                branches.retain(|it| it.pattern == pattern);
            }
        });
        Some(choice)
    }
}

/// The size of the code, without the aliases that the simplifier will remove.
fn weight(code: &Expression) -> usize {
    let mut aliases = 0;
    code.walk(&mut |it| {
        let is_alias = |node: &Node| matches!(node.body(), Some(Expression::Return(_)));
        aliases += usize::from(matches!(it, Expression::Let(_, node, _) if is_alias(node)));
    });
    code.size() - 2 * aliases
}
