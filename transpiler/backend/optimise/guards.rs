//! Lets a predicate fail where its caller would, on False.
//!
//! A guard `p x && q x` is False if `p x` is, and the rule then fails. If `p` makes choices, each of
//! its branches that gives False has its frames stored and resumed only for that. So a call whose
//! result must be True goes to a version of the function that fails in place of returning False.
//! The caller still looks at the result, so a version need not catch every False.

use rustc_hash::FxHashMap;

use crate::ir::{
    Atom, Branch, ConstructorId, Expression, Function, FunctionId, Node, Part, Pattern, Program,
    Variable,
};

struct Versions<'a> {
    program: &'a mut Program,
    falsity: Atom,
    /// The functions that can give False from a search, each with its version if it has one yet.
    wanted: FxHashMap<FunctionId, Option<FunctionId>>,
}

/// Visits what an expression may end in, through the alternatives of a choice that it returns.
fn endings(expression: &mut Expression, visit: &mut dyn FnMut(&mut Expression)) {
    let is_alternative = |it: &Expression| {
        matches!(it, Expression::Let(variable, Node::Thunk(_), rest)
            if is_returned_alternative(*variable, rest))
    };
    expression.endings(&is_alternative, &mut |ending| match ending {
        Expression::Let(..) => ending.children_mut(|it| endings(it, visit)),
        _ => visit(ending),
    });
}

fn is_returned_alternative(variable: Variable, rest: &Expression) -> bool {
    let choice = rest.choice_with(variable, |it| rest.count_uses(it) == 1);
    choice.is_some_and(|(choice, after)| after.returns(choice))
}

/// Whether the expression begins with a case that fails unless the variable is True.
pub fn needs_true(variable: Variable, expression: &Expression) -> bool {
    let is_true = |it: &Branch| it.pattern == Pattern::Constructor(ConstructorId::TRUE);
    matches!(expression, Expression::Case(scrutinee, branches, _) if *scrutinee == variable
        && branches.iter().any(is_true)
        && branches.iter().all(|it| is_true(it) || it.body.fails()))
}

/// `chooses` tells whether a function can make a choice or a variable.
pub fn fail_early(program: &mut Program, chooses: &[bool]) {
    let falsity = program.constants.nullary(ConstructorId::FALSE).into();
    let (mut callers, mut found) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for id in program.ids().filter(|it| chooses[it.0 as usize]) {
        endings(&mut program[id].body, &mut |ending| match *ending {
            Expression::Return(atom) if atom == falsity => found.push(id),
            Expression::Call(callee, _) => callers.entry(callee).or_default().push(id),
            _ => {}
        });
    }
    let mut wanted = FxHashMap::default();
    while let Some(id) = found.pop() {
        if !program[id].is_cold && wanted.insert(id, None).is_none() {
            found.extend(callers.remove(&id).into_iter().flatten());
        }
    }
    let (mut versions, mut done) = (
        Versions {
            program,
            falsity,
            wanted,
        },
        0,
    );
    let originals = versions.program.functions.len();
    while done < versions.program.functions.len() {
        versions.rewrite(done, done >= originals);
        done += 1;
    }
}

impl Versions<'_> {
    fn redirect(&mut self, call: &mut Expression) {
        let Expression::Call(callee, _) = call else {
            return;
        };
        let Some(version) = self.wanted.get_mut(callee) else {
            return;
        };
        *callee = *version.get_or_insert_with(|| {
            let original = self.program[*callee].clone();
            self.program.add(Function {
                name: format!("{}.holds", original.name).into(),
                origin: original.origin.part(Part::Guard),
                ..original
            })
        });
    }

    fn rewrite(&mut self, index: usize, is_version: bool) {
        let mut body = self.program.functions[index].body.clone();
        let site = self.program.functions[index].site;
        if is_version {
            endings(&mut body, &mut |ending| match *ending {
                Expression::Return(atom) if atom == self.falsity => {
                    *ending = Expression::Fail(site)
                }
                _ => self.redirect(ending),
            });
        }
        body.walk_mut(&mut |expression| {
            if let Expression::Bind(result, call, rest) = expression
                && needs_true(*result, rest)
            {
                self.redirect(call);
            }
        });
        self.program.functions[index].body = body;
    }
}
