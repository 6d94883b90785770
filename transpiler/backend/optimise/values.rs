//! Finds what is evaluated already wherever it is used, and so which thunks are sure to be cheap.
//!
//! ```text
//! main = walk 9 ((,) 0 1)
//! walk v0 v1 = ... case v1 of (,) v2 v3 -> let v4 = thunk force! v2; force! v3; %add v2 v3
//!                                          let v5 = (,) v3 v4
//!                                          ... walk v6 v5
//! ```
//!
//! The fields of `v1` are values in the first call. So `v4` is *cheap*: it evaluates nothing, cannot
//! fail and is soon done. If it is run at once, the fields are values in the next call too. That circle
//! is closed by assuming the best, and weakening it until all calls agree (Faxén, "Cheap Eagerness", 2000).

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::fold;
use super::traits::makes_choice;
use crate::ir::{
    Arithmetic, Atom, Constant, ConstantId, ConstructorId, Evaluation, Expression, Features,
    FunctionId, Knowledge, Node, Primitive, Program, Reference, Role, Variable,
};

/// How far records are followed into records, and how wide they may be.
const DEEPEST: usize = 3;
const WIDEST: usize = 16;
/// In operations, calls included. A thunk that a function passes to itself may be dearer, since the
/// alternative is a chain of them as long as the loop.
const DEAREST: usize = 56;
const DEAREST_ACCUMULATOR: usize = 200;
/// A function whose cost has risen so often is taken to be recursive.
const MOST_RISES: usize = 6;

/// What every result of an expression is, from the most that can be said to the least.
#[derive(Clone, PartialEq)]
enum Content {
    /// No result has been seen so far.
    Never,
    Record(ConstructorId, Rc<[Fact]>),
    /// No free variable.
    Bound,
    Any,
}

#[derive(Clone, PartialEq)]
struct Fact {
    is_value: bool,
    /// Of what it gives, when it is evaluated.
    content: Content,
}

impl Content {
    /// What holds of both, down to that depth.
    fn meet(&self, other: &Self, depth: usize) -> Self {
        match (self, other) {
            (Self::Never, Self::Never) => Self::Never,
            (Self::Never, only) | (only, Self::Never) => only.meet(only, depth),
            (Self::Any, _) | (_, Self::Any) => Self::Any,
            (Self::Record(id, left), Self::Record(other, right)) if id == other && depth > 0 => {
                let fields = left.iter().zip(right.iter());
                Self::Record(*id, fields.map(|(a, b)| a.meet(b, depth - 1)).collect())
            }
            _ => Self::Bound,
        }
    }

    fn field(&self, index: usize) -> Fact {
        match self {
            Self::Never => Fact::NEVER,
            Self::Record(_, fields) => fields.get(index).cloned().unwrap_or(Fact::UNKNOWN),
            Self::Bound | Self::Any => Fact::UNKNOWN,
        }
    }
}

impl Fact {
    const NEVER: Self = Self {
        is_value: true,
        content: Content::Never,
    };
    const UNKNOWN: Self = Self {
        is_value: false,
        content: Content::Any,
    };

    fn meet(&self, other: &Self, depth: usize) -> Self {
        Self {
            is_value: self.is_value && other.is_value,
            content: self.content.meet(&other.content, depth),
        }
    }
}

/// What running an expression gives, and the most operations that it takes.
#[derive(Clone, PartialEq)]
struct Run {
    content: Content,
    cost: usize,
}

/// The cost of what may evaluate, fail, wait or take long.
const UNBOUNDED: usize = usize::MAX;

impl Run {
    fn of(content: Content, cost: usize) -> Self {
        Self { content, cost }
    }

    fn meet(&self, other: &Self) -> Self {
        let content = self.content.meet(&other.content, DEEPEST);
        Self::of(content, self.cost.max(other.cost))
    }

    fn after(self, cost: usize) -> Self {
        Self::of(self.content, self.cost.saturating_add(cost))
    }
}

/// What has been found of one function. It holds if all cheap thunks of the program are run at once.
#[derive(Clone, Default)]
pub struct Findings {
    /// The parameters that are values in every call.
    pub evaluated: Vec<usize>,
    pub cheap: FxHashSet<Variable>,
    /// The results of calls that are sure to be records.
    pub records: Vec<(Variable, ConstructorId)>,
    /// If its own result is: the constructor, and that of each field which is an evaluated record.
    pub result: Option<(ConstructorId, Vec<Option<ConstructorId>>)>,
}

#[derive(Clone)]
struct Entry {
    /// `None` until a call is seen.
    parameters: Option<Vec<Fact>>,
    run: Run,
    rises: usize,
    callers: BTreeSet<FunctionId>,
    is_queued: bool,
    findings: Findings,
}

struct Analysis<'a> {
    program: &'a Program,
    features: Features,
    entries: Vec<Entry>,
    queue: VecDeque<FunctionId>,
}

/// By function.
pub fn find(program: &Program) -> Vec<Findings> {
    let unseen = Entry {
        parameters: None,
        run: Run::of(Content::Never, 0),
        rises: 0,
        callers: BTreeSet::new(),
        is_queued: false,
        findings: Findings::default(),
    };
    let mut analysis = Analysis {
        program,
        features: Features::of(program),
        entries: vec![unseen; program.functions.len()],
        queue: VecDeque::new(),
    };
    // Not all calls of these can be seen.
    let mut roots = BTreeSet::from([program.goal]);
    roots.extend(program.constants.iter().filter_map(|it| match it {
        Constant::Partial(id, _) => Some(id),
        _ => None,
    }));
    for function in &program.functions {
        function.body.references(|it| {
            if let Reference::Partial(id) = it {
                roots.insert(id);
            }
        });
    }
    for id in roots {
        analysis.pass(id, &vec![Fact::UNKNOWN; program[id].arity()]);
    }
    while let Some(id) = analysis.queue.pop_front() {
        analysis.function(id);
    }
    analysis.entries.into_iter().map(|it| it.findings).collect()
}

impl Analysis<'_> {
    fn entry(&mut self, id: FunctionId) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }

    fn enqueue(&mut self, id: FunctionId) {
        if !std::mem::replace(&mut self.entry(id).is_queued, true) {
            self.queue.push_back(id);
        }
    }

    fn pass(&mut self, id: FunctionId, arguments: &[Fact]) {
        let known = &mut self.entry(id).parameters;
        let pairs = known.as_deref().unwrap_or(arguments).iter().zip(arguments);
        let met = Some(pairs.map(|(a, b)| a.meet(b, DEEPEST)).collect());
        if std::mem::replace(known, met) != *known {
            self.enqueue(id);
        }
    }

    fn function(&mut self, id: FunctionId) {
        let (function, features) = (&self.program[id], self.features);
        self.entry(id).is_queued = false;
        let parameters = self.entry(id).parameters.clone().expect("it is called");
        // The thunks of a choice's alternatives must stay as `prepare` looks for them.
        let may_change = !function.is_cold
            && !matches!(function.role, Role::Piece | Role::Bulk)
            && !makes_choice(&function.body);
        let mut walk = Walk {
            analysis: self,
            id,
            may_change,
            accumulators: function.body.passed_to(id),
            knowledge: Knowledge::new(features),
            contents: vec![Content::Never; function.variables.count()],
            joins: Vec::new(),
            findings: Findings::default(),
        };
        for (index, (&parameter, fact)) in function.parameters.iter().zip(parameters).enumerate() {
            walk.findings
                .evaluated
                .extend(fact.is_value.then_some(index));
            walk.bind(parameter, fact);
        }
        let (found, findings) = (walk.expression(&function.body), walk.findings);
        let entry = self.entry(id);
        entry.findings = findings;
        let mut run = entry.run.meet(&found);
        if let Content::Record(outer, fields) = &run.content {
            let inner = |field: &Fact| match field.content {
                Content::Record(id, _) if field.is_value => Some(id),
                _ => None,
            };
            entry.findings.result = Some((*outer, fields.iter().map(inner).collect()));
        }
        entry.rises += usize::from(run.cost > entry.run.cost);
        if entry.rises > MOST_RISES || run.cost > DEAREST_ACCUMULATOR {
            run.cost = UNBOUNDED;
        }
        if std::mem::replace(&mut entry.run, run) != entry.run {
            for caller in entry.callers.clone() {
                self.enqueue(caller);
            }
        }
    }
}

/// Through the body of one function.
struct Walk<'w, 'a> {
    analysis: &'w mut Analysis<'a>,
    id: FunctionId,
    may_change: bool,
    accumulators: FxHashSet<Variable>,
    knowledge: Knowledge,
    /// By variable.
    contents: Vec<Content>,
    /// The open join points, with their parameters.
    joins: Vec<(Variable, Vec<Variable>)>,
    findings: Findings,
}

/// Whether the integer only goes, perhaps by way of further sums and products, into results that are
/// small however large it is. A product then cannot grow from one round of a loop to the next.
fn is_absorbed(integer: Variable, scope: &Expression, depth: usize) -> bool {
    let absorbs = |it: &Expression| match it {
        Expression::Primitive(Primitive::Arithmetic(operation), operands) => match operation {
            Arithmetic::Mod | Arithmetic::Rem => operands[1].constant().is_some(),
            _ => !operation.can_be_big(),
        },
        _ => false,
    };
    let mut absorbed = 0;
    scope.walk(&mut |expression| match expression {
        Expression::Bind(next, value, rest) if value.is_arithmetic() && !absorbs(value) => {
            let uses = value.count_uses(integer);
            if uses > 0 && depth > 0 && is_absorbed(*next, rest, depth - 1) {
                absorbed += uses;
            }
        }
        _ if absorbs(expression) => absorbed += expression.count_uses(integer),
        _ => {}
    });
    absorbed == scope.count_uses(integer)
}

impl Walk<'_, '_> {
    fn bind(&mut self, variable: Variable, fact: Fact) {
        self.contents[variable.index()] = fact.content;
        if fact.is_value {
            self.knowledge.learn(variable, Evaluation::Value);
        }
    }

    fn built(&self, id: ConstructorId, fields: impl ExactSizeIterator<Item = Fact>) -> Content {
        let is_record = self.analysis.program.constructors.is_record(id);
        match is_record && fields.len() <= WIDEST {
            true => Content::Record(id, fields.collect()),
            false => Content::Bound,
        }
    }

    fn constant(&self, id: ConstantId, depth: usize) -> Fact {
        let content = match &self.analysis.program.constants[id] {
            Constant::Constructor(id, fields) if depth > 0 => {
                self.built(*id, fields.iter().map(|&it| self.constant(it, depth - 1)))
            }
            _ => Content::Bound,
        };
        let is_value = true;
        Fact { is_value, content }
    }

    fn fact(&self, atom: Atom) -> Fact {
        match atom {
            Atom::Constant(id) => self.constant(id, DEEPEST),
            Atom::Variable(variable) => Fact {
                is_value: self.knowledge.of(variable) == Evaluation::Value,
                content: self.contents[variable.index()].clone(),
            },
        }
    }

    /// Returns the cost.
    fn force(&mut self, variable: Variable, evaluation: Evaluation) -> usize {
        let Fact { is_value, content } = self.fact(variable.into());
        match content {
            Content::Any => self.knowledge.learn(variable, evaluation),
            _ => self.knowledge.learn(variable, Evaluation::Value),
        }
        if is_value { 0 } else { UNBOUNDED }
    }

    /// Of code that is run at another time.
    fn apart(&mut self, code: &Expression) -> Run {
        let mark = self.knowledge.enter_thunk();
        let run = self.expression(code);
        self.knowledge.forget_since(mark);
        run
    }

    /// Returns the cost of the `Let`.
    fn node(&mut self, variable: Variable, node: &Node) -> usize {
        let (is_value, content, cost) = match node {
            Node::Constructor(id, fields) => {
                let fields = fields.iter().map(|&it| self.fact(it));
                (true, self.built(*id, fields), 1)
            }
            Node::Partial(..) => (true, Content::Bound, 1),
            Node::Thunk(code) => {
                let Run { content, cost } = self.apart(code);
                let most = match self.accumulators.contains(&variable) {
                    true => DEAREST_ACCUMULATOR,
                    false => DEAREST,
                };
                let is_cheap = self.may_change && cost <= most;
                self.findings.cheap.extend(is_cheap.then_some(variable));
                (is_cheap, content, if is_cheap { cost } else { 1 })
            }
            _ => (false, Content::Any, UNBOUNDED),
        };
        self.bind(variable, Fact { is_value, content });
        cost
    }

    fn call(&mut self, callee: FunctionId, arguments: &[Atom]) -> Run {
        let arguments = Vec::from_iter(arguments.iter().map(|&it| self.fact(it)));
        self.analysis.pass(callee, &arguments);
        // A shared constant is a node, which the call evaluates. An observer would see a needless call.
        let program = self.analysis.program;
        let is_unbounded = callee == self.id
            || program[callee].role == Role::Constant
            || program.observation.is_some();
        let entry = self.analysis.entry(callee);
        entry.callers.insert(self.id);
        let cost = if is_unbounded { UNBOUNDED } else { 1 };
        entry.run.clone().after(cost)
    }

    fn expression(&mut self, expression: &Expression) -> Run {
        let (cost, rest) = match expression {
            Expression::Let(variable, node, rest) => (self.node(*variable, node), rest),
            Expression::LetRec(bindings, rest) => {
                for (variable, _) in bindings {
                    self.bind(*variable, Fact::UNKNOWN);
                }
                for code in bindings.iter().filter_map(|(_, node)| node.body()) {
                    self.apart(code);
                }
                (UNBOUNDED, rest)
            }
            Expression::Bind(variable, value, rest) => {
                let mut run = self.expression(value);
                match (&**value, &run.content) {
                    (Expression::Call(..), Content::Record(id, _)) if self.may_change => {
                        self.findings.records.push((*variable, *id))
                    }
                    (Expression::Primitive(Primitive::Arithmetic(Arithmetic::Multiply), _), _)
                        if is_absorbed(*variable, rest, DEEPEST) =>
                    {
                        run.cost = 1
                    }
                    _ => {}
                }
                self.contents[variable.index()] = run.content;
                self.force(*variable, Evaluation::Head);
                (run.cost, rest)
            }
            Expression::Force(variable, evaluation, rest, _) => {
                (self.force(*variable, *evaluation), rest)
            }
            other => return self.ending(other),
        };
        self.expression(rest).after(cost)
    }

    fn ending(&mut self, expression: &Expression) -> Run {
        match expression {
            Expression::Case(scrutinee, branches, _) => {
                let cost = self.force(*scrutinee, Evaluation::Value);
                let is_total = self.analysis.program.constructors.are_covered_by(branches);
                let mut run = Run::of(Content::Never, if is_total { 0 } else { UNBOUNDED });
                let content = self.contents[scrutinee.index()].clone();
                for branch in branches {
                    let mark = self.knowledge.mark();
                    for (index, &field) in branch.fields.iter().enumerate() {
                        self.bind(field, content.field(index));
                    }
                    run = run.meet(&self.expression(&branch.body));
                    self.knowledge.forget_since(mark);
                }
                run.after(cost)
            }
            Expression::Join(join) => {
                self.knowledge.open_join(join.label, &join.parameters);
                self.joins.push((join.label, join.parameters.clone()));
                let body = self.expression(&join.body);
                self.joins.pop();
                self.knowledge.close_join(join.label);
                let definition = self.expression(&join.definition);
                let cost = body.cost.saturating_add(definition.cost);
                Run::of(body.meet(&definition).content, cost)
            }
            Expression::Jump(label, arguments) => {
                let open = self.joins.iter().rfind(|it| it.0 == *label);
                for (parameter, &argument) in open.expect("it is open").1.iter().zip(arguments) {
                    let (given, index) = (self.fact(argument).content, parameter.index());
                    self.contents[index] = self.contents[index].meet(&given, DEEPEST);
                }
                self.knowledge.jump(*label, arguments);
                Run::of(Content::Never, 0)
            }
            Expression::Return(atom) => {
                let Fact { is_value, content } = self.fact(*atom);
                Run::of(content, if is_value { 0 } else { UNBOUNDED })
            }
            Expression::Call(callee, arguments) => self.call(*callee, arguments),
            _ if fold::is_cheap(expression) => Run::of(Content::Bound, 1),
            _ if expression.is_arithmetic() => Run::of(Content::Bound, UNBOUNDED),
            _ if expression.fails() || expression.raises() => Run::of(Content::Never, UNBOUNDED),
            Expression::Apply(function, _) => {
                self.expression(function);
                Run::of(Content::Any, UNBOUNDED)
            }
            _ => Run::of(Content::Any, UNBOUNDED),
        }
    }
}
