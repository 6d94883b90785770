//! Dispatch on a value.
//!
//! A case goes by computed goto through a table of all tags, as in the paper. One with few branches
//! tests for them first, which is quicker, and leaves the table all that is not a value yet.
//!
//! A C compiler takes every computed goto of a function to reach every label of all its tables. So a
//! function has one table: its further cases compare, or use `switch` if they are wide.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::continuations::Stop;
use super::data::is_word;
use super::function::Writer;
use crate::ir::{
    Atom, Branch, Constant, ConstantId, ConstructorId, Constructors, Evaluation, Expression,
    Pattern, Variable,
};

/// The most branches that are found by comparing.
const MOST_COMPARED: usize = 4;
/// Deeper branches are written after their case, since C compilers limit nesting.
const DEEPEST_NESTED: usize = 12;
/// The table for a type of more constructors than this has a branch for at least one in so many.
const SMALL_TYPE: usize = 64;
const SPARSEST_TABLE: usize = 16;

struct Case<'e> {
    scrutinee: Variable,
    branches: &'e [Branch],
    /// For evaluating the scrutinee, unless it is a value already.
    stop: Option<Stop>,
    /// Whether a free variable is waited for, and not narrowed.
    is_rigid: bool,
    /// The labels of the branches, if the case has a table.
    labels: FxHashMap<ConstructorId, String>,
    /// The branches that have been jumped to, and are still to be written.
    deferred: Vec<(String, &'e Branch)>,
    /// The labels of those that only return a constant. A derived comparison has many alike.
    returns: FxHashMap<ConstantId, String>,
}

fn constructor_of(branch: &Branch) -> ConstructorId {
    match branch.pattern {
        Pattern::Constructor(constructor) => constructor,
        Pattern::Literal(_) => unreachable!("a case's patterns are of one kind"),
    }
}

/// The case that gets the function's table: the first wide one, or else the first on data with fields.
pub fn find_table_case<'e>(
    body: &'e Expression,
    constructors: &Constructors,
) -> Option<&'e Expression> {
    let (mut later, mut narrow) = (vec![body], None);
    while let Some(expression) = later.pop() {
        match expression {
            Expression::Let(_, _, rest)
            | Expression::LetRec(_, rest)
            | Expression::Bind(_, _, rest)
            | Expression::Force(_, _, rest) => later.push(rest),
            Expression::Join(join) => later.extend([&join.definition, &join.body]),
            Expression::Case(_, branches) => {
                later.extend(branches.iter().rev().map(|it| &it.body));
                let Pattern::Constructor(first) = branches[0].pattern else {
                    continue;
                };
                let mut siblings = constructors[first].siblings.clone();
                if siblings.len() > SMALL_TYPE.max(SPARSEST_TABLE * branches.len()) {
                    continue;
                }
                if branches.len() > MOST_COMPARED {
                    return Some(expression);
                }
                if narrow.is_none() && siblings.any(|it| constructors[ConstructorId(it)].arity > 0)
                {
                    narrow = Some(expression);
                }
            }
            _ => {}
        }
    }
    narrow
}

impl Writer<'_, '_> {
    pub fn has_table(&self, case: &Expression) -> bool {
        self.table_case.is_some_and(|it| std::ptr::eq(it, case))
    }

    pub fn case(&mut self, at: &Expression, scrutinee: Variable, branches: &[Branch]) {
        let stop = (self.knowledge.of(scrutinee) < Evaluation::Value)
            .then(|| self.add_stop(at, scrutinee));
        stop.iter().for_each(|it| self.label_again(it));
        self.knowledge.learn(scrutinee, Evaluation::Value);
        let mut case = Case {
            scrutinee,
            branches,
            stop,
            is_rigid: std::mem::take(&mut self.next_case_is_rigid),
            labels: FxHashMap::default(),
            deferred: Vec::new(),
            returns: FxHashMap::default(),
        };
        let is_narrow = branches.len() <= MOST_COMPARED;
        match branches[0].pattern {
            Pattern::Literal(_) => self.literal_case(&mut case),
            Pattern::Constructor(_) if self.is_unboxed(scrutinee) => self.fail(),
            Pattern::Constructor(_) if self.has_table(at) => self.table_case(&mut case, is_narrow),
            Pattern::Constructor(_) if is_narrow => self.comparing_case(&mut case),
            Pattern::Constructor(_) => self.switching_case(&mut case),
        }
        for (label, branch) in case.deferred {
            self.label(label);
            self.in_branch(scrutinee, branch, |writer| writer.expression(&branch.body));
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

    fn defer<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) -> String {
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

    fn take_branch<'e>(&mut self, case: &mut Case<'e>, branch: &'e Branch) {
        if self.depth > DEEPEST_NESTED {
            let label = self.defer(case, branch);
            self.line(format_args!("goto {label};"));
        } else {
            self.in_branch(case.scrutinee, branch, |writer| {
                writer.expression(&branch.body)
            });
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
    fn need_call(&mut self, case: &Case) -> String {
        let scrutinee = self.local(case.scrutinee);
        match case.branches {
            _ if case.is_rigid || !self.tables.features.free_variables => {
                format!("sp_need({scrutinee}, 0)")
            }
            [only] if only.fields.is_empty() => {
                format!("sp_need_atom({scrutinee}, {})", self.pattern(only))
            }
            [only] => format!("sp_need_only({scrutinee}, {})", self.pattern(only)),
            branches => format!("sp_need({scrutinee}, {})", self.alternatives(branches)),
        }
    }

    fn need_scrutinee(&mut self, case: &Case, stop: &Stop) {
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
                        let failure = writer.failure();
                        writer.line(format_args!("if (SP_IS_VALUE({scrutinee})) {failure}"));
                    }
                    writer.need_scrutinee(case, stop);
                }
                None if !nodes_covered => writer.fail(),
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
            self.fail();
        }
    }

    /// The constructors of the case's type, and the index into a table that has them all.
    fn tag(&mut self, case: &Case) -> (Range<u32>, String) {
        let siblings = self.tables.program.constructors[constructor_of(&case.branches[0])]
            .siblings
            .clone();
        let first = self
            .tables
            .constructor_symbol(ConstructorId(siblings.start));
        let tag = format!(
            "sp_tag({}, {first}, {})",
            self.local(case.scrutinee),
            siblings.len()
        );
        (siblings, tag)
    }

    /// Tests for branches ahead of the table, which leads to them too. If one of them must match, the
    /// last is not tested.
    fn quick_tests<'e>(
        &mut self,
        case: &mut Case<'e>,
        branches: &[&'e Branch],
        one_must_match: bool,
    ) {
        for (index, &branch) in branches.iter().enumerate() {
            let test = self.matches(case.scrutinee, branch);
            let opening = match index + 1 == branches.len() {
                true if one_must_match => String::new(),
                true => format!("if (SP_LIKELY({test}))"),
                false => format!("if ({test})"),
            };
            let label = self.fresh_label("branch");
            case.labels.insert(constructor_of(branch), label.clone());
            let write = |writer: &mut Self| {
                writer.label(label);
                writer.take_branch(case, branch);
            };
            match opening.is_empty() {
                true => write(self),
                false => self.block(opening, write),
            }
        }
    }

    fn table_case(&mut self, case: &mut Case, is_narrow: bool) {
        let scrutinee = self.local(case.scrutinee);
        if let Some(stop) = &case.stop {
            self.line(format_args!(
                "SP_ENTER_IF_CALL({scrutinee}, {});",
                stop.point
            ));
        }
        if is_narrow {
            // What has been evaluated before meets the table only by failing every test.
            let constructors = &self.tables.program.constructors;
            let is_sure = case.stop.is_some() && constructors.are_covered_by(case.branches);
            let otherwise = if case.stop.is_some() {
                "goto no_match;"
            } else {
                "goto dispatch;"
            };
            let (nullary, nodes): (Vec<_>, Vec<_>) =
                case.branches.iter().partition(|it| it.fields.is_empty());
            if !nodes.is_empty() {
                self.block(format!("if (SP_IS_NODE({scrutinee}))"), |writer| {
                    writer.quick_tests(case, &nodes, is_sure);
                    if !is_sure {
                        writer.line(otherwise);
                    }
                });
            }
            self.quick_tests(case, &nullary, is_sure);
            if case.stop.is_some() && (!is_sure || nullary.is_empty()) {
                self.line(otherwise);
            }
        } else {
            for branch in case.branches {
                let label = self.defer(case, branch);
                case.labels.insert(constructor_of(branch), label);
            }
        }
        let mut hops = Vec::new();
        for branch in case
            .branches
            .iter()
            .filter(|it| is_narrow && !it.fields.is_empty())
        {
            let hop = self.fresh_label("tag");
            let label = case.labels.insert(constructor_of(branch), hop.clone());
            hops.push((hop, label.expect("it has been tested for")));
        }
        self.label("dispatch");
        let (siblings, tag) = self.tag(case);
        let targets = siblings.map(|it| {
            case.labels
                .get(&ConstructorId(it))
                .map_or("no_match", String::as_str)
        });
        let entries = String::from_iter(targets.map(|label| format!(", &&{label}")));
        let reserved = if case.stop.is_some() {
            "SP_RESERVED_TAGS"
        } else {
            "SP_RESERVED_TAGS_OF_VALUE"
        };
        self.line(format_args!(
            "{{ static void *const table[] = {{{reserved}{entries}}};"
        ));
        self.line(format_args!("  goto *table[{tag}]; }}"));
        if let Some(stop) = &case.stop {
            self.label("follow");
            self.line(format_args!("SP_FOLLOW({scrutinee});"));
            self.label("evaluate");
            // A second call would make the frames of a deep recursion larger.
            if self.tables.features.free_variables {
                let call = self.need_call(case);
                self.line(format_args!(
                    "SP_NEED({scrutinee}, {call}, {}, dispatch);",
                    stop.point
                ));
            } else {
                self.line("SP_HOP(enter);");
            }
        }
        for (hop, label) in hops {
            self.label(hop);
            self.line(format_args!("SP_HOP({label});"));
        }
        self.label("no_match");
        self.fail();
    }

    fn switching_case(&mut self, case: &mut Case) {
        let (siblings, tag) = self.tag(case);
        let branches = case.branches.iter();
        let targets = Vec::from_iter(
            branches.map(|it| (constructor_of(it).0 - siblings.start, self.defer(case, it))),
        );
        self.block(format!("switch ({tag})"), |writer| {
            if let Some(stop) = &case.stop {
                writer.line("SP_UNEVALUATED:");
                writer.need_scrutinee(case, stop);
            }
            let is_run = |a: &(u32, String), b: &(u32, String)| a.1 == b.1 && a.0 + 1 == b.0;
            for run in targets.chunk_by(is_run) {
                let ((first, label), (last, _)) = (&run[0], &run[run.len() - 1]);
                writer.line(format_args!("SP_CASES({first}, {last}): goto {label};"));
            }
        });
        self.fail();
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
        self.fail();
    }
}
