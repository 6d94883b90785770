//! Dispatch on a value: by comparing, by a `switch`, or [through the table](super::jump_table).

use rustc_hash::FxHashMap;

use super::Selector;
use super::points::Stop;
use crate::ir::{
    Atom, Branch, ConstantId, ConstructorId, Evaluation, Expression, Pattern, Site, Variable,
};
use crate::plan::code::{IfFree, Label, Narrowing, Need, Statement, Tag, Test};
use crate::plan::facts::MOST_COMPARED;

/// Branches inside more blocks than this come after their case, since C compilers limit nesting.
const DEEPEST_NESTED: usize = 11;

pub struct Case<'e> {
    pub scrutinee: Variable,
    pub branches: &'e [Branch],
    /// For evaluating the scrutinee, unless it is a value already.
    pub stop: Option<Stop>,
    pub site: Site,
    /// The primitive that waits for a free variable, unless that is narrowed.
    waits_in: Option<Site>,
    /// The branches that have been jumped to, and are still to come.
    deferred: Vec<(Label, &'e Branch)>,
    /// The labels of those that only return a constant. A derived comparison has many alike.
    returns: FxHashMap<ConstantId, Label>,
}

impl<'e> Case<'e> {
    /// Those without fields, and those with.
    pub fn nullary_and_nodes(&self) -> (Vec<&'e Branch>, Vec<&'e Branch>) {
        self.branches.iter().partition(|it| it.fields.is_empty())
    }
}

pub fn constructor_of(branch: &Branch) -> ConstructorId {
    match branch.pattern {
        Pattern::Constructor(constructor) => constructor,
        Pattern::Literal(_) => unreachable!("a case's patterns are of one kind"),
    }
}

impl Selector<'_> {
    pub(super) fn case(
        &mut self,
        at: &Expression,
        scrutinee: Variable,
        branches: &[Branch],
        site: Site,
    ) {
        let is_value = self.knowledge.of(scrutinee) == Evaluation::Value;
        let mut case = Case {
            scrutinee,
            branches,
            stop: (!is_value).then(|| self.stop(at, scrutinee, true)),
            site,
            waits_in: self.next_case_waits_in.take(),
            deferred: Vec::new(),
            returns: FxHashMap::default(),
        };
        self.knowledge.learn(scrutinee, Evaluation::Value);
        match branches[0].pattern {
            Pattern::Literal(_) => self.literal_case(&mut case),
            Pattern::Constructor(_) if self.facts.is_double(scrutinee) => {
                self.push(Statement::Fail(site))
            }
            Pattern::Constructor(_) if self.facts.has_table(at) => self.table_case(&mut case),
            Pattern::Constructor(id) if self.context.program.constructors.is_record(id) => {
                self.record_case(&mut case)
            }
            Pattern::Constructor(_) if branches.len() <= MOST_COMPARED => {
                self.comparing_case(&mut case)
            }
            Pattern::Constructor(_) => self.switching_case(&mut case),
        }
        for (label, branch) in case.deferred {
            self.push(Statement::Label(label));
            self.branch(scrutinee, branch);
        }
    }

    pub(super) fn in_branch(
        &mut self,
        scrutinee: Variable,
        branch: &Branch,
        select: impl FnOnce(&mut Self),
    ) {
        let fields = self.facts.used(&branch.fields);
        if fields.iter().any(Option::is_some) {
            self.push(Statement::Load(scrutinee, fields));
        }
        let mark = self.knowledge.mark();
        self.points.enter_branch(scrutinee, &branch.fields);
        if let Some(floats) = self.facts.borrowed.get(&scrutinee) {
            // The loan is over, so no later interruption may come back to this case.
            self.points.note_effect();
            floats
                .iter()
                .for_each(|&it| self.knowledge.learn(it, Evaluation::Value));
        }
        select(self);
        self.points.leave_branch();
        self.knowledge.forget_since(mark);
    }

    fn branch(&mut self, scrutinee: Variable, branch: &Branch) {
        self.in_branch(scrutinee, branch, |selector| {
            selector.attend();
            selector.expression(&branch.body)
        });
    }

    /// Returns the label that the branch will have after the case.
    pub(super) fn defer<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) -> Label {
        let mut new_label = || {
            let label = self.fresh_label("branch");
            case.deferred.push((label, branch));
            label
        };
        match branch.body {
            Expression::Return(Atom::Constant(result)) => {
                *case.returns.entry(result).or_insert_with(new_label)
            }
            _ => new_label(),
        }
    }

    pub(super) fn take_branch<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) {
        if self.output.depth > DEEPEST_NESTED {
            let label = self.defer(case, branch);
            self.push(Statement::Goto(label));
        } else {
            self.branch(case.scrutinee, branch);
        }
    }

    /// Tries the branches in turn. If one of them must match, the last is not tested.
    fn compare<'e>(&mut self, case: &mut Case<'e>, branches: &[&'e Branch], one_must_match: bool) {
        for (index, branch) in branches.iter().enumerate() {
            if one_must_match && index + 1 == branches.len() {
                self.take_branch(case, branch);
            } else {
                let test = Test::Matches(case.scrutinee, branch.pattern);
                self.block(test, |selector| selector.take_branch(case, branch));
            }
        }
    }

    /// In the order of the branches.
    fn narrowing(&self, branches: &[Branch]) -> Narrowing {
        let constructors = &self.context.program.constructors;
        match branches {
            [only] if only.fields.is_empty() => Narrowing::Atom(only.pattern),
            [only] => Narrowing::Only(only.pattern),
            _ if constructors.are_covered_by(branches)
                && branches.is_sorted_by_key(constructor_of) =>
            {
                Narrowing::Type(constructor_of(&branches[0]))
            }
            _ => Narrowing::OneOf(branches.iter().map(|it| it.pattern).collect()),
        }
    }

    /// Takes the scrutinee towards a value.
    pub(super) fn need(&self, case: &Case, Stop { point, again }: Stop) -> Box<Need> {
        let if_free = match case.waits_in {
            _ if !self.context.features.free_variables => IfFree::Impossible,
            Some(site) => IfFree::Wait(site),
            None => {
                let site = self.context.fork_sites.of_case(case.branches, case.site);
                IfFree::Narrow(self.narrowing(case.branches), site)
            }
        };
        let variable = case.scrutinee;
        Box::new(Need {
            variable,
            if_free,
            point,
            again,
        })
    }

    pub(super) fn tag(&self, case: &Case) -> Tag {
        let any = &self.context.program.constructors[constructor_of(&case.branches[0])];
        Tag {
            scrutinee: case.scrutinee,
            first: ConstructorId(any.siblings.start),
        }
    }

    /// A record is always a node, and has most often been evaluated.
    fn record_case(&mut self, case: &mut Case) {
        let only = &case.branches[0];
        if let Some(stop) = case.stop {
            self.block(Test::IsUnevaluatedNode(case.scrutinee), |selector| {
                selector.push(Statement::Need(selector.need(case, stop)))
            });
        }
        self.take_branch(case, only);
    }

    fn comparing_case(&mut self, case: &mut Case) {
        let constructors = &self.context.program.constructors;
        let siblings = &constructors[constructor_of(&case.branches[0])].siblings;
        let with_fields = siblings
            .clone()
            .filter(|&it| constructors[ConstructorId(it)].arity > 0);
        let (all_nodes, (nullary, nodes)) = (with_fields.count(), case.nullary_and_nodes());
        let nodes_covered = nodes.len() == all_nodes;
        let nullary_covered = !nullary.is_empty() && nullary.len() == siblings.len() - all_nodes;
        if all_nodes > 0 || case.stop.is_some() {
            self.block(Test::IsNode(case.scrutinee), |selector| {
                selector.compare(case, &nodes, nodes_covered && case.stop.is_none());
                match case.stop {
                    Some(stop) => {
                        if !nodes_covered {
                            selector
                                .when(Test::IsValue(case.scrutinee), Statement::Fail(case.site));
                        }
                        selector.push(Statement::Need(selector.need(case, stop)));
                    }
                    None if !nodes_covered => selector.push(Statement::Fail(case.site)),
                    None => {}
                }
            });
        }
        self.compare(case, &nullary, nullary_covered);
        if !nullary_covered {
            self.push(Statement::Fail(case.site));
        }
    }

    fn switching_case(&mut self, case: &mut Case) {
        let branches = case.branches.iter();
        let targets = Vec::from_iter(branches.map(|it| (constructor_of(it), self.defer(case, it))));
        self.push(Statement::SwitchOnTag {
            tag: self.tag(case),
            unevaluated: case.stop.map(|stop| self.need(case, stop)),
            targets,
        });
        self.push(Statement::Fail(case.site));
    }

    fn literal_case(&mut self, case: &mut Case) {
        let variable = case.scrutinee;
        if let Some(stop) = case.stop {
            let is_integer = false;
            self.block(
                Test::IsUnevaluated {
                    variable,
                    is_integer,
                },
                |selector| selector.push(Statement::Need(selector.need(case, stop))),
            );
        }
        let (mut compared, mut targets) = (Vec::new(), Vec::new());
        for branch in case.branches {
            match branch.pattern {
                Pattern::Literal(literal)
                    if case.branches.len() > MOST_COMPARED
                        && self.context.program.constants[literal].is_word() =>
                {
                    targets.push((literal, self.defer(case, branch)));
                }
                _ => compared.push(branch),
            }
        }
        if !targets.is_empty() {
            self.push(Statement::SwitchOnLiteral(variable, targets));
        }
        self.compare(case, &compared, false);
        self.push(Statement::Fail(case.site));
    }
}
