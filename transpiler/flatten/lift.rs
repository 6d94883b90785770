//! Prepares the local functions of a top-level one to stand alone, after Johnsson, "Lambda lifting"
//! (1985). It drops the bindings that nothing uses, and finds the variables that each function must be
//! passed: those that it uses, and those that the functions it calls must be passed, unless it binds them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expression, Function, Head, LocalFunction, Pattern, Variable};

/// A local function that is used.
pub struct Lifted {
    pub function: Function,
    /// Sorted.
    pub captured: Vec<Variable>,
}

#[derive(Default)]
struct Facts {
    uses: Vec<Variable>,
    binds: FxHashSet<Variable>,
    calls: Vec<LocalFunction>,
}

struct Walker {
    /// One is taken out when it is first reached.
    waiting: Vec<Option<Function>>,
    reached: Vec<Option<(Function, Facts)>>,
    /// How often each variable is used. All uses of one lie inside its binding, so they have been seen
    /// when that has been walked.
    uses: FxHashMap<Variable, usize>,
}

/// Gives each of the `locals` at its position, unless nothing uses it.
pub fn lift(outermost: &mut Function, locals: Vec<Option<Function>>) -> Vec<Option<Lifted>> {
    let reached = locals.iter().map(|_| None).collect();
    let mut walker = Walker {
        waiting: locals,
        reached,
        uses: FxHashMap::default(),
    };
    walker.function(outermost);
    let reached = walker.reached;

    let mut callers = vec![Vec::new(); reached.len()];
    let mut pending = Vec::new();
    for (position, (_, facts)) in reached
        .iter()
        .enumerate()
        .filter_map(|(position, it)| Some((position, it.as_ref()?)))
    {
        FxHashSet::from_iter(&facts.calls)
            .into_iter()
            .for_each(|&it| callers[it].push(position));
        pending.extend(facts.uses.iter().map(|&it| (position, it)));
    }
    let mut captured = vec![FxHashSet::default(); reached.len()];
    while let Some((position, variable)) = pending.pop() {
        if reached[position]
            .as_ref()
            .is_some_and(|it| !it.1.binds.contains(&variable))
            && captured[position].insert(variable)
        {
            pending.extend(callers[position].iter().map(|&it| (it, variable)));
        }
    }
    let finish = |(reached, captured): (Option<(Function, Facts)>, FxHashSet<Variable>)| {
        let mut captured = Vec::from_iter(captured);
        captured.sort_unstable();
        Some(Lifted {
            function: reached?.0,
            captured,
        })
    };
    reached.into_iter().zip(captured).map(finish).collect()
}

impl Walker {
    fn function(&mut self, function: &mut Function) -> Facts {
        let mut facts = Facts::default();
        facts.binds.extend(&function.parameters);
        function
            .body
            .iter_mut()
            .for_each(|it| self.walk(it, &mut facts));
        facts
    }

    fn use_variable(&mut self, variable: Variable, facts: &mut Facts) {
        *self.uses.entry(variable).or_default() += 1;
        facts.uses.push(variable);
    }

    fn walk(&mut self, expression: &mut Expression, facts: &mut Facts) {
        match expression {
            Expression::Variable(variable) => return self.use_variable(*variable, facts),
            Expression::Let(bindings, body) => {
                self.walk(body, facts);
                self.keep_used(bindings, facts);
                self.inline_scrutinee(bindings, body);
            }
            Expression::Alias(aliases, body) => {
                self.walk(body, facts);
                aliases.retain(|it| self.uses.contains_key(&it.0));
                for &(name, variable) in &*aliases {
                    facts.binds.insert(name);
                    self.use_variable(variable, facts);
                }
            }
            Expression::Free(variable, body) => {
                self.walk(body, facts);
                facts.binds.insert(*variable);
            }
            _ => {
                self.note(expression, facts);
                return expression
                    .children()
                    .into_iter()
                    .for_each(|it| self.walk(it, facts));
            }
        }
        let (is_needed, body) = match expression {
            Expression::Let(bindings, body) => (!bindings.is_empty(), body),
            Expression::Alias(aliases, body) => (!aliases.is_empty(), body),
            Expression::Free(variable, body) => (self.uses.contains_key(variable), body),
            _ => return,
        };
        if !is_needed {
            *expression = std::mem::replace(body, Expression::List(Vec::new()));
        }
    }

    /// What a call or a case does itself.
    fn note(&mut self, expression: &Expression, facts: &mut Facts) {
        match expression {
            Expression::Apply(Head::Local(position), ..) => {
                facts.calls.push(*position);
                if let Some(mut function) = self.waiting[*position].take() {
                    let own = self.function(&mut function);
                    self.reached[*position] = Some((function, own));
                }
            }
            Expression::Case(case) => case.branches.iter().for_each(|(pattern, _)| {
                if let Pattern::Constructor(_, fields) = pattern {
                    facts.binds.extend(fields);
                }
            }),
            _ => {}
        }
    }

    fn keep_used(&mut self, bindings: &mut Vec<(Variable, Expression)>, facts: &mut Facts) {
        let (mut is_used, mut is_changed) = (vec![false; bindings.len()], true);
        while std::mem::take(&mut is_changed) {
            for ((variable, value), is_used) in bindings.iter_mut().zip(&mut is_used).rev() {
                if !*is_used && self.uses.contains_key(variable) {
                    (*is_used, is_changed) = (true, true);
                    facts.binds.insert(*variable);
                    self.walk(value, facts);
                }
            }
        }
        let mut is_used = is_used.into_iter();
        bindings.retain(|_| is_used.next() == Some(true));
    }

    /// `let x = e in case x of ...` is `case e of ...` if that is the only use of `x`.
    fn inline_scrutinee(
        &self,
        bindings: &mut Vec<(Variable, Expression)>,
        mut body: &mut Expression,
    ) {
        let [(variable, _)] = bindings[..] else {
            return;
        };
        if let Expression::Let(_, inner) = body {
            body = inner;
        }
        if let Expression::Case(case) = body
            && matches!(case.scrutinee, Expression::Variable(it) if it == variable)
            && self.uses[&variable] == 1
        {
            case.scrutinee = bindings.remove(0).1;
        }
    }
}
