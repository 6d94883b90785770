//! Dispatch on a value, by comparing or [by its tag](super::jump_tables).

use rustc_hash::FxHashMap;

use super::continuations::Stop;
use super::data::is_word;
use super::function::Writer;
use crate::ir::{
    Atom, Branch, Constant, ConstantId, ConstructorId, Evaluation, Expression, Pattern, Site,
    Variable,
};

/// The most branches that are found by comparing.
pub const MOST_COMPARED: usize = 4;
/// Deeper branches are written after their case, since C compilers limit nesting.
const DEEPEST_NESTED: usize = 12;
pub struct Case<'e> {
    pub scrutinee: Variable,
    pub branches: &'e [Branch],
    /// For evaluating the scrutinee, unless it is a value already.
    pub stop: Option<Stop>,
    pub site: Site,
    /// The primitive that waits for a free variable, unless that is narrowed.
    waits_in: Option<Site>,
    /// The labels of the branches, if the case has a table.
    pub labels: FxHashMap<ConstructorId, String>,
    /// The branches that have been jumped to, and are still to be written.
    deferred: Vec<(String, &'e Branch)>,
    /// The labels of those that only return a constant. A derived comparison has many alike.
    returns: FxHashMap<ConstantId, String>,
}

pub fn constructor_of(branch: &Branch) -> ConstructorId {
    match branch.pattern {
        Pattern::Constructor(constructor) => constructor,
        Pattern::Literal(_) => unreachable!("a case's patterns are of one kind"),
    }
}

impl Writer<'_, '_> {
    pub fn case(&mut self, at: &Expression, scrutinee: Variable, branches: &[Branch], site: Site) {
        let stop = (self.knowledge.of(scrutinee) < Evaluation::Value)
            .then(|| self.add_stop(at, scrutinee));
        stop.iter().for_each(|it| self.label_again(it));
        self.knowledge.learn(scrutinee, Evaluation::Value);
        let mut case = Case {
            scrutinee,
            branches,
            stop,
            site,
            waits_in: self.next_case_waits_in.take(),
            labels: FxHashMap::default(),
            deferred: Vec::new(),
            returns: FxHashMap::default(),
        };
        let is_narrow = branches.len() <= MOST_COMPARED;
        match branches[0].pattern {
            Pattern::Literal(_) => self.literal_case(&mut case),
            Pattern::Constructor(_) if self.is_unboxed(scrutinee) => self.fail(site),
            Pattern::Constructor(_) if self.has_table(at) => self.table_case(&mut case, is_narrow),
            Pattern::Constructor(_) if is_narrow => self.comparing_case(&mut case),
            Pattern::Constructor(_) => self.switching_case(&mut case),
        }
        for (label, branch) in case.deferred {
            self.label(label);
            self.write_branch(scrutinee, branch);
        }
    }

    /// The condition that a value matches. For a constructor with fields, it must be a node.
    pub fn matches(&mut self, scrutinee: Variable, branch: &Branch) -> String {
        match branch.pattern {
            Pattern::Constructor(constructor) => {
                let (symbol, value) = (
                    self.tables.constructor_symbol(constructor),
                    self.value(scrutinee.into()),
                );
                match branch.fields.len() {
                    0 => format!("{value} == SP_NULLARY({symbol})"),
                    size => format!("SP_HAS_HEAD({value}, {symbol}, {size})"),
                }
            }
            Pattern::Literal(literal) => match &self.tables.program.constants[literal] {
                Constant::Float(_) => format!(
                    "{} == {}",
                    self.double(scrutinee.into()),
                    self.double(literal.into())
                ),
                word if is_word(word) => format!(
                    "{} == {}",
                    self.value(scrutinee.into()),
                    self.value(literal.into())
                ),
                _ => format!(
                    "sp_same_atom({}, {})",
                    self.value(scrutinee.into()),
                    self.value(literal.into())
                ),
            },
        }
    }

    pub fn in_branch(
        &mut self,
        scrutinee: Variable,
        branch: &Branch,
        write: impl FnOnce(&mut Self),
    ) {
        if !branch.fields.is_empty() {
            self.load_fields(&self.local(scrutinee).to_string(), &branch.fields);
        }
        let (mark, anchor) = (self.knowledge.mark(), self.anchor);
        self.matched.push((scrutinee, branch.fields.clone()));
        write(self);
        self.matched.pop();
        self.anchor = anchor;
        self.knowledge.forget_since(mark);
    }

    fn write_branch(&mut self, scrutinee: Variable, branch: &Branch) {
        self.in_branch(scrutinee, branch, |writer| {
            writer.attend();
            writer.expression(&branch.body)
        });
    }

    pub fn defer<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) -> String {
        let mut new_label = || {
            let label = self.fresh_label("branch");
            case.deferred.push((label.clone(), branch));
            label
        };
        match branch.body {
            Expression::Return(Atom::Constant(result)) => {
                case.returns.entry(result).or_insert_with(new_label).clone()
            }
            _ => new_label(),
        }
    }

    pub fn take_branch<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) {
        if self.depth > DEEPEST_NESTED {
            let label = self.defer(case, branch);
            self.line(format_args!("goto {label};"));
        } else {
            self.write_branch(case.scrutinee, branch);
        }
    }

    /// Tries the branches in turn. If one of them must match, the last is not tested.
    fn compare<'e>(&mut self, case: &mut Case<'e>, branches: &[&'e Branch], one_must_match: bool) {
        for (index, branch) in branches.iter().enumerate() {
            if one_must_match && index + 1 == branches.len() {
                self.take_branch(case, branch);
            } else {
                let test = self.matches(case.scrutinee, branch);
                self.block(format!("if ({test})"), |writer| {
                    writer.take_branch(case, branch)
                });
            }
        }
    }

    /// A constructor with fields is given as if it had none.
    fn pattern(&mut self, branch: &Branch) -> String {
        match branch.pattern {
            Pattern::Constructor(id) => {
                format!("SP_NULLARY({})", self.tables.constructor_symbol(id))
            }
            Pattern::Literal(literal) => self.tables.constant(literal),
        }
    }

    /// What a free variable is narrowed to, in the order of the branches.
    fn alternatives(&mut self, branches: &[Branch]) -> String {
        if self.tables.program.constructors.are_covered_by(branches)
            && branches.is_sorted_by_key(constructor_of)
        {
            return format!(
                "SP_SMALL({})",
                self.tables.constructor_symbol(constructor_of(&branches[0]))
            );
        }
        let values = branches.iter().map(|it| self.pattern(it)).collect();
        self.tables.data.alternatives(values)
    }

    /// The call that takes the scrutinee towards a value.
    pub fn need_call(&mut self, case: &Case) -> String {
        let scrutinee = self.local(case.scrutinee);
        let call = match case.branches {
            _ if !self.tables.features.free_variables => format!("sp_force({scrutinee})"),
            _ if let Some(site) = case.waits_in => return self.await_call(case.scrutinee, site),
            [only] if only.fields.is_empty() => {
                format!("sp_need_atom({scrutinee}, {})", self.pattern(only))
            }
            [only] => format!("sp_need_only({scrutinee}, {})", self.pattern(only)),
            branches => format!("sp_need({scrutinee}, {})", self.alternatives(branches)),
        };
        match self.tables.fork_sites.of_case(case.branches, case.site) {
            None => call,
            site => {
                let site = self.tables.site_symbol(site);
                format!("sp_name_narrowing({call}, {scrutinee}, {site})")
            }
        }
    }

    pub fn need_scrutinee(&mut self, case: &Case, stop: &Stop) {
        let call = self.need_call(case);
        self.need(case.scrutinee, &call, stop);
    }

    fn comparing_case(&mut self, case: &mut Case) {
        let constructors = &self.tables.program.constructors;
        let siblings = constructors[constructor_of(&case.branches[0])]
            .siblings
            .clone();
        let all_nodes = siblings
            .clone()
            .filter(|&it| constructors[ConstructorId(it)].arity > 0)
            .count();
        let (nullary, nodes): (Vec<_>, Vec<_>) =
            case.branches.iter().partition(|it| it.fields.is_empty());
        let (nodes_covered, scrutinee) = (nodes.len() == all_nodes, self.local(case.scrutinee));
        let nullary_covered = !nullary.is_empty() && nullary.len() == siblings.len() - all_nodes;
        let write_nodes = |writer: &mut Self, case: &mut Case<'_>| {
            let nodes: Vec<_> = case
                .branches
                .iter()
                .filter(|it| !it.fields.is_empty())
                .collect();
            writer.compare(case, &nodes, nodes_covered && case.stop.is_none());
            match &case.stop {
                Some(stop) => {
                    if !nodes_covered {
                        let failure = writer.failure(case.site);
                        writer.line(format_args!("if (SP_IS_VALUE({scrutinee})) {failure}"));
                    }
                    writer.need_scrutinee(case, stop);
                }
                None if !nodes_covered => writer.fail(case.site),
                None => {}
            }
        };
        if all_nodes > 0 || case.stop.is_some() {
            self.block(format!("if (SP_IS_NODE({scrutinee}))"), |writer| {
                write_nodes(writer, case)
            });
        }
        self.compare(case, &nullary, nullary_covered);
        if !nullary_covered {
            self.fail(case.site);
        }
    }

    fn literal_case(&mut self, case: &mut Case) {
        let scrutinee = case.scrutinee;
        if let Some(stop) = &case.stop {
            let local = self.local(scrutinee);
            self.block(format!("if (!SP_IS_VALUE({local}))"), |writer| {
                writer.need_scrutinee(case, stop)
            });
        }
        let mut compared = Vec::new();
        let mut labelled = Vec::new();
        for branch in case.branches {
            match branch.pattern {
                Pattern::Literal(literal)
                    if case.branches.len() > MOST_COMPARED
                        && is_word(&self.tables.program.constants[literal]) =>
                {
                    labelled.push((self.tables.constant(literal), self.defer(case, branch)));
                }
                _ => compared.push(branch),
            }
        }
        if !labelled.is_empty() {
            let value = self.value(scrutinee.into());
            self.block(format!("switch ({value})"), |writer| {
                labelled.iter().for_each(|(literal, label)| {
                    writer.line(format_args!("case {literal}: goto {label};"))
                });
            });
        }
        self.compare(case, &compared, false);
        self.fail(case.site);
    }
}
