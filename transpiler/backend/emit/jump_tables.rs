//! Dispatch by computed goto, through a table of all tags, as in the paper.
//!
//! A case with few branches tests for them first, which is quicker, and leaves the table all that is
//! not a value yet. A C compiler takes every computed goto of a function to reach every label of all
//! its tables. So a function has one table: its further cases compare, or use `switch` if they are wide.
//!
//! Nothing but the table may lead to a label of the table, so each entry is a *hop* to the real code.
//! Otherwise LLVM 14's jump threading may copy that code for the edge from the computed goto, and leave
//! the table with the address of the original, which then starts with the wrong registers.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cases::{Case, MOST_COMPARED, constructor_of};
use super::function::Writer;
use crate::ir::{Branch, ConstructorId, Constructors, Expression, Pattern, Variable};

/// The table for a type of more constructors than this has a branch for at least one in so many.
const SMALL_TYPE: usize = 64;
const SPARSEST_TABLE: usize = 16;

/// The case that gets the function's table: the first wide one, or else the first on data with fields.
/// One on a variable that is `evaluated` already has less use for it than any other.
pub fn find_table_case<'e>(
    body: &'e Expression,
    mut evaluated: Vec<Variable>,
    constructors: &Constructors,
) -> Option<&'e Expression> {
    let (mut later, mut narrow) = (vec![body], Vec::new());
    while let Some(expression) = later.pop() {
        match expression {
            Expression::Bind(result, _, rest) => {
                evaluated.push(*result);
                later.push(rest);
            }
            Expression::Let(_, _, rest)
            | Expression::LetRec(_, rest)
            | Expression::Force(_, _, rest, _) => later.push(rest),
            Expression::Join(join) => later.extend([&join.definition, &join.body]),
            Expression::Case(scrutinee, branches, _) => {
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
                if siblings.any(|it| constructors[ConstructorId(it)].arity > 0) {
                    narrow.push((*scrutinee, expression));
                }
            }
            _ => {}
        }
    }
    let evaluated = FxHashSet::from_iter(evaluated);
    let evaluating = narrow.iter().find(|it| !evaluated.contains(&it.0));
    Some(evaluating.or(narrow.first())?.1)
}

impl Writer<'_, '_> {
    pub fn has_table(&self, case: &Expression) -> bool {
        self.table_case.is_some_and(|it| std::ptr::eq(it, case))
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

    pub fn table_case(&mut self, case: &mut Case, is_narrow: bool) {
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
        self.dispatch(case);
    }

    /// The computed goto, and all that only it leads to.
    fn dispatch(&mut self, case: &Case) {
        let (siblings, tag) = self.tag(case);
        let targets = Vec::from_iter(siblings.map(|it| {
            let label = case.labels.get(&ConstructorId(it));
            label.map_or("no_match", String::as_str)
        }));
        let entries = String::from_iter(targets.iter().map(|label| format!(", &&to_{label}")));
        let reserved = if case.stop.is_some() {
            "SP_RESERVED_TAGS"
        } else {
            "SP_RESERVED_TAGS_OF_VALUE"
        };
        self.label("dispatch");
        self.line(format_args!(
            "{{ static void *const table[] = {{{reserved}{entries}}};"
        ));
        self.line(format_args!("  goto *table[{tag}]; }}"));
        if let Some(stop) = &case.stop {
            let scrutinee = self.local(case.scrutinee);
            self.label("to_follow");
            self.line(format_args!("SP_FOLLOW({scrutinee});"));
            // A second call would make the frames of a deep recursion larger.
            if self.tables.features.free_variables {
                let call = self.need_call(case);
                self.label("need");
                self.line(format_args!(
                    "SP_NEED({scrutinee}, {call}, {}, dispatch);",
                    stop.point
                ));
                self.hop("evaluate", "need");
            } else {
                self.line("SP_HOP(enter);");
                self.hop("evaluate", "enter");
            }
        }
        for label in BTreeSet::from_iter(targets.into_iter().chain(["no_match"])) {
            self.hop(label, label);
        }
        self.label("no_match");
        self.fail(case.site);
    }

    fn hop(&mut self, name: &str, target: &str) {
        self.label(format_args!("to_{name}"));
        self.line(format_args!("SP_HOP({target});"));
    }

    pub fn switching_case(&mut self, case: &mut Case) {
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
        self.fail(case.site);
    }
}
