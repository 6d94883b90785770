//! Dispatch by computed goto, through a table of all tags, as in the paper.
//!
//! A case with few branches tests for them first, which is quicker, and leaves the table all that is
//! not a value yet.

use rustc_hash::FxHashMap;

use super::Selector;
use super::cases::{Case, constructor_of};
use super::points::Stop;
use crate::ir::{Branch, ConstructorId};
use crate::plan::code::{Dispatch, Label, Statement, Test, Unevaluated};
use crate::plan::facts::MOST_COMPARED;

type Labels = FxHashMap<ConstructorId, Label>;

impl Selector<'_> {
    pub(super) fn table_case(&mut self, case: &mut Case) {
        if let Some(stop) = case.stop {
            self.push(Statement::EnterIfCall(case.scrutinee, stop.point));
        }
        let labels = match case.branches {
            few if few.len() <= MOST_COMPARED => self.test_first(case),
            many => (many.iter())
                .map(|it| (constructor_of(it), self.defer(case, it)))
                .collect(),
        };
        let tag = self.tag(case);
        let siblings = self.context.program.constructors[tag.first]
            .siblings
            .clone();
        let target = |it| *labels.get(&ConstructorId(it)).unwrap_or(&Label::NO_MATCH);
        let unevaluated = match case.stop {
            None => Unevaluated::Impossible,
            // A second call would make the frames of a deep recursion larger.
            Some(_) if !self.context.features.free_variables => Unevaluated::Entered,
            Some(Stop { point, .. }) => {
                let again = Label::DISPATCH;
                Unevaluated::Needed(self.need(case, Stop { point, again }))
            }
        };
        let targets = siblings.map(target).collect();
        self.push(Statement::Label(Label::DISPATCH));
        self.push(Statement::Dispatch(Dispatch {
            tag,
            targets,
            unevaluated,
        }));
        self.push(Statement::Label(Label::NO_MATCH));
        self.push(Statement::Fail(case.site));
    }

    /// What has been evaluated before meets the table only by failing every test.
    fn test_first(&mut self, case: &mut Case) -> Labels {
        let constructors = &self.context.program.constructors;
        let is_sure = case.stop.is_some() && constructors.are_covered_by(case.branches);
        let otherwise = match case.stop {
            Some(_) => Label::NO_MATCH,
            None => Label::DISPATCH,
        };
        let ((nullary, nodes), mut labels) = (case.nullary_and_nodes(), Labels::default());
        if !nodes.is_empty() {
            self.block(Test::IsNode(case.scrutinee), |selector| {
                selector.quick_tests(case, &nodes, is_sure, &mut labels);
                if !is_sure {
                    selector.push(Statement::Goto(otherwise));
                }
            });
        }
        self.quick_tests(case, &nullary, is_sure, &mut labels);
        if case.stop.is_some() && (!is_sure || nullary.is_empty()) {
            self.push(Statement::Goto(otherwise));
        }
        labels
    }

    /// The table leads to these branches too. If one of them must match, the last is not tested.
    fn quick_tests<'e>(
        &mut self,
        case: &mut Case<'e>,
        branches: &[&'e Branch],
        one_must_match: bool,
        labels: &mut Labels,
    ) {
        for (index, &branch) in branches.iter().enumerate() {
            let (label, scrutinee) = (self.fresh_label("branch"), case.scrutinee);
            labels.insert(constructor_of(branch), label);
            let mut select = |selector: &mut Self| {
                selector.push(Statement::Branch(label, constructor_of(branch)));
                selector.take_branch(case, branch);
            };
            match index + 1 == branches.len() {
                true if one_must_match => select(self),
                true => self.block(Test::LikelyMatches(scrutinee, branch.pattern), select),
                false => self.block(Test::Matches(scrutinee, branch.pattern), select),
            }
        }
    }
}
