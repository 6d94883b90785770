//! Which functions return a record without building it in the heap.
//!
//! The direct variant of such a *lender* puts the fields into one static node, and returns that
//! (`runtime-c/eval/loans.h`). A caller that takes the record apart at once *borrows* it:
//!
//! ```text
//! v1 <- euclid v0                       euclid v0 = ...
//! case v1 of (,) v2 v3 -> ...             let v4 = (,) v2 v3        -- lent
//!                                         v4
//! ```
//!
//! Any other caller *keeps* it, by a copy. A lender may also return a node of the heap, as it does when
//! it is resumed, so both kinds of caller take either.

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::abi;
use crate::ir::{
    Atom, Constant, ConstructorId, Evaluation, Expression, Features, FunctionId, Knowledge, Node,
    Program, Role, Variable,
};

#[derive(Clone, PartialEq, Eq)]
pub struct Loan {
    pub constructor: ConstructorId,
    /// For each field, whether it is an evaluated float in every result. That is lent too, and a
    /// borrower reads it into a double.
    pub floats: Vec<bool>,
}

/// What a field of a result is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Double,
    Value,
    /// The same field of a result of that function.
    Borrowed(FunctionId),
    Unknown,
}

/// What one function returns, and what it does with the results of others.
#[derive(Default)]
struct Survey {
    records: Vec<(ConstructorId, Vec<Field>)>,
    tail_calls: Vec<FunctionId>,
    has_other_results: bool,
    /// A loop through a closure must stay one of tail calls, and keeping a result would end that.
    ends_in_application: bool,
    /// With whether each result is taken apart at once.
    calls: Vec<(FunctionId, bool)>,
}

struct Surveyor<'a> {
    program: &'a Program,
    returning_doubles: &'a FxHashSet<FunctionId>,
    knowledge: Knowledge,
    doubles: FxHashSet<Variable>,
    borrowed: FxHashMap<Variable, (FunctionId, usize)>,
    survey: Survey,
}

impl Surveyor<'_> {
    fn field(&self, index: usize, atom: Atom) -> Field {
        match atom.variable() {
            Some(it) if self.doubles.contains(&it) => Field::Double,
            _ if self.knowledge.of(atom) == Evaluation::Value => Field::Value,
            it => match it.and_then(|it| self.borrowed.get(&it)) {
                Some(&(lender, place)) if place == index => Field::Borrowed(lender),
                _ => Field::Unknown,
            },
        }
    }

    fn bind(&mut self, variable: Variable, value: &Expression, rest: &Expression) {
        self.knowledge.learn_result(variable, value);
        let Expression::Call(callee, _) = *value else {
            return self.doubles.extend(value.gives_float().then_some(variable));
        };
        self.doubles
            .extend(self.returning_doubles.contains(&callee).then_some(variable));
        let branch = rest.takes_apart(variable);
        self.survey.calls.push((callee, branch.is_some()));
        let fields = branch.iter().flat_map(|it| it.fields.iter().enumerate());
        self.borrowed
            .extend(fields.map(|(index, &it)| (it, (callee, index))));
    }

    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Let(result, Node::Constructor(id, atoms), rest)
                if rest.returns(*result) =>
            {
                let fields = atoms
                    .iter()
                    .enumerate()
                    .map(|(index, &it)| self.field(index, it));
                self.survey.records.push((*id, fields.collect()));
            }
            Expression::Let(_, _, rest) | Expression::LetRec(_, rest) => self.expression(rest),
            Expression::Bind(variable, value, rest) => {
                self.bind(*variable, value, rest);
                self.expression(rest);
            }
            Expression::Force(variable, evaluation, rest, _) => {
                self.knowledge.learn(*variable, *evaluation);
                self.expression(rest);
            }
            Expression::Case(_, branches, _) => {
                for branch in branches {
                    let mark = self.knowledge.mark();
                    self.expression(&branch.body);
                    self.knowledge.forget_since(mark);
                }
            }
            Expression::Join(join) => {
                self.knowledge.open_join(join.label, &join.parameters);
                self.expression(&join.body);
                self.knowledge.close_join(join.label);
                self.expression(&join.definition);
            }
            Expression::Jump(label, arguments) => self.knowledge.jump(*label, arguments),
            Expression::Call(callee, _) => self.survey.tail_calls.push(*callee),
            Expression::Apply(..) => self.survey.ends_in_application = true,
            Expression::Return(Atom::Constant(id))
                if matches!(self.program.constants[*id], Constant::Constructor(..)) => {}
            _ => self.survey.has_other_results |= !expression.fails() && !expression.raises(),
        }
    }
}

/// The record that each function may lend: one that it builds, or that a tail call of its does.
fn constructors(program: &Program, surveys: &[Survey]) -> Vec<Option<ConstructorId>> {
    let (mut callers, mut later) = (vec![Vec::new(); surveys.len()], Vec::new());
    let fits = |&it: &ConstructorId| {
        program.constructors.is_record(it)
            && program.constructors[it].arity <= abi::SP_MAX_LOAN as usize
    };
    for (index, (function, survey)) in program.functions.iter().zip(surveys).enumerate() {
        if !function.is_cold && function.role == Role::Plain && !survey.ends_in_application {
            later.extend(
                survey
                    .records
                    .first()
                    .map(|it| it.0)
                    .filter(fits)
                    .map(|it| (index, it)),
            );
            survey
                .tail_calls
                .iter()
                .for_each(|it| callers[it.0 as usize].push(index));
        }
    }
    let mut found = vec![None; surveys.len()];
    while let Some((index, constructor)) = later.pop() {
        found[index].get_or_insert(constructor);
        later.extend(callers[index].drain(..).map(|it| (it, constructor)));
    }
    found
}

/// Functions that end in calls of one another. All of them lend, or none.
struct Group {
    borrowers: usize,
    keepers: usize,
    /// For each field, whether some result calculates it, and whether all have evaluated it.
    fields: Vec<(bool, bool)>,
}

/// By function. The last two arguments tell which parameters and results are unboxed floats.
pub fn find(
    program: &Program,
    features: Features,
    taking_doubles: &[Vec<bool>],
    returning_doubles: &FxHashSet<FunctionId>,
) -> Vec<Option<Loan>> {
    let surveys = Vec::from_iter(program.functions.iter().zip(taking_doubles).map(
        |(function, doubles)| {
            let parameters = function.parameters.iter().zip(doubles);
            let mut surveyor = Surveyor {
                program,
                returning_doubles,
                knowledge: Knowledge::on_entry(function, features),
                doubles: parameters.filter(|it| *it.1).map(|it| *it.0).collect(),
                borrowed: FxHashMap::default(),
                survey: Survey::default(),
            };
            surveyor.expression(&function.body);
            surveyor.survey
        },
    ));
    let (constructors, mut sets) = (
        constructors(program, &surveys),
        UnionFind::new(surveys.len()),
    );
    for (index, survey) in surveys.iter().enumerate() {
        for callee in survey.tail_calls.iter().map(|it| it.0 as usize) {
            if constructors[index].is_some() && constructors[callee] == constructors[index] {
                sets.union(index, callee);
            }
        }
    }
    let leaders = sets.into_labeling();
    let leader = |id: FunctionId| leaders[id.0 as usize];
    let mut groups = Vec::from_iter(constructors.iter().map(|it| Group {
        borrowers: 0,
        keepers: 0,
        fields: vec![(false, true); it.map_or(0, |it| program.constructors[it].arity)],
    }));
    for (id, survey) in program.ids().zip(&surveys) {
        let outside = Vec::from_iter(
            survey
                .tail_calls
                .iter()
                .filter(|&&it| leader(it) != leader(id)),
        );
        for (callee, is_borrowed) in survey
            .calls
            .iter()
            .copied()
            .chain(outside.iter().map(|&&it| (it, false)))
        {
            let group = &mut groups[leader(callee)];
            *if is_borrowed {
                &mut group.borrowers
            } else {
                &mut group.keepers
            } += 1;
        }
        for (index, (is_double, is_value)) in groups[leader(id)].fields.iter_mut().enumerate() {
            *is_value &= outside.is_empty() && !survey.has_other_results;
            for (_, fields) in &survey.records {
                match fields.get(index) {
                    Some(Field::Double) => *is_double = true,
                    Some(Field::Value) => {}
                    Some(&Field::Borrowed(lender)) if leader(lender) == leader(id) => {}
                    _ => *is_value = false,
                }
            }
        }
    }
    // An observer may run between a call and its case.
    let lends = |it: &&Group| it.borrowers >= it.keepers.max(1) && program.observation.is_none();
    let loan = |id: FunctionId| {
        let group = Some(&groups[leader(id)]).filter(lends)?;
        Some(Loan {
            constructor: constructors[id.0 as usize]?,
            floats: group.fields.iter().map(|it| it.0 && it.1).collect(),
        })
    };
    program.ids().map(loan).collect()
}
