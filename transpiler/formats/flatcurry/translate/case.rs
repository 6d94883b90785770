//! Translates a case, and completes it.

use rustc_hash::FxHashSet;
use sprite_source::Span;

use super::{Lifting, Locals, Translated, Translator, flat};
use crate::icurry::{ConstructorBranch, Expression, LiteralBranch, Statement, Variable};

impl Translator<'_> {
    /// A case whose value is that of the function.
    pub(super) fn final_case(
        &mut self,
        case: &flat::Case,
        parameters: &[Variable],
        locals: &mut Locals,
    ) -> Translated<Statement> {
        let scrutinee = self.expression(&case.scrutinee)?;
        let on_parameter =
            matches!(&scrutinee, Expression::Variable(v, ..) if parameters.contains(v));
        if self.lifting == Lifting::EveryCase && !on_parameter {
            return Ok(Statement::Return(self.lift_case(case, scrutinee)?));
        }
        let scrutinee = self.name_value(scrutinee, case.span, locals);
        self.case(case, scrutinee)
    }

    pub(super) fn case(&mut self, case: &flat::Case, scrutinee: Variable) -> Translated<Statement> {
        let (mut constructors, mut literals) = (Vec::new(), Vec::new());
        for flat::Branch {
            pattern,
            body,
            span,
        } in &case.branches
        {
            match pattern {
                flat::Pattern::Literal(literal) => literals.push(LiteralBranch {
                    literal: literal.clone(),
                    block: self.block(body, &[])?,
                    span: *span,
                }),
                flat::Pattern::Constructor(name, fields) => {
                    let mark = self.scope.visible.mark();
                    let variables = self.bind_fresh(fields)?;
                    let block = self.block(body, &[])?;
                    self.scope.visible.restore(mark);
                    constructors.push(ConstructorBranch {
                        constructor: name.clone(),
                        arity: fields.len(),
                        block: self.with_fields(scrutinee, &variables, block),
                        span: *span,
                    });
                }
            }
            if !constructors.is_empty() && !literals.is_empty() {
                let message = "this case has branches for both constructors and literals";
                return Err(self.error(message.into(), *span));
            }
        }
        if !literals.is_empty() {
            return Ok(Statement::LiteralCase(scrutinee, literals, case.span));
        }
        self.complete(&mut constructors, case.span);
        Ok(Statement::ConstructorCase(
            scrutinee,
            constructors,
            case.span,
        ))
    }

    fn complete(&self, branches: &mut Vec<ConstructorBranch>, span: Span) {
        let find = |branch: &ConstructorBranch| self.declarations.constructor(&branch.constructor);
        let Some((data, _)) = branches.first().and_then(find) else {
            return;
        };
        let mut places = FxHashSet::default();
        for branch in branches.iter() {
            match find(branch) {
                Some((own, place)) if own.name == data.name => places.insert(place),
                _ => return,
            };
        }
        let absent = data.constructors.iter().enumerate();
        let absent = absent.filter(|(place, _)| !places.contains(place));
        branches.extend(absent.map(|(_, c)| ConstructorBranch::exempt(c, span)));
        if self.lifting == Lifting::EveryCase {
            branches.sort_by_cached_key(|branch| find(branch).map(|(_, place)| place));
        }
    }
}
