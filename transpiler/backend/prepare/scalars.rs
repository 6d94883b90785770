//! Keeps the records of a quick loop in variables, field by field.
//!
//! A quick loop runs its thunks on the spot, and may give up wherever it likes. So it can take apart
//! even a lazy record, which [`optimise`](crate::optimise) must leave whole:
//!
//! ```text
//!                                            start v0 v1 = case v0 of (,) v7 v8 -> sums v7 v8 v1
//! sums v0 v1 = case v1 of : v2 v3 ->
//!   case v0 of (,) v4 v5 ->          into    round v4 v5 v1 = case v1 of : v2 v3 ->
//!     v6 <- %add v4 v2                         v6 <- %add v4 v2
//!     let v7 = (,) v5 v6                       sums v5 v6 v3
//!     sums v7 v3
//!                                            finish v4 v5 v1 = let v9 = (,) v4 v5; sums v9 v1
//! ```
//!
//! A record is built only where it is needed whole. The parameters of the loop and of its join points
//! start out whole, and the code is written again for as long as one is found to be given a new record.

use rustc_hash::FxHashMap;

use crate::ir::{
    self, Atom, Branch, Constant, ConstructorId, Expression, Function, FunctionId, Join, Node,
    Pattern, Program, QuickLoop, Site, Variable, Variables,
};

/// How deep records may lie in records, and how many variables they may all come to.
const DEEPEST: usize = 3;
const MOST_FIELDS: usize = 96;

/// How a parameter is passed.
#[derive(Clone, Default)]
enum Layout {
    #[default]
    Whole,
    Fields(ConstructorId, Vec<Layout>),
}

/// What is put before an expression.
enum Step {
    Build(Variable, Node),
    Match(Variable, ConstructorId, Vec<Variable>),
}

fn after(steps: Vec<Step>, last: Expression) -> Expression {
    steps.into_iter().rfold(last, |body, step| match step {
        Step::Build(variable, node) => Expression::Let(variable, node, body.into()),
        Step::Match(variable, id, fields) => Expression::on_record(variable, id, fields, body),
    })
}

struct Writer<'a> {
    program: &'a Program,
    variables: Variables,
    /// By parameter, of the loop and of its join points.
    layouts: FxHashMap<Variable, Layout>,
    fields_left: usize,
    /// The parameters of the loop, under `None`, and of each join point.
    parameters: FxHashMap<Option<Variable>, Vec<Variable>>,
    /// What the fields of a case on a known record stand for.
    aliases: FxHashMap<Variable, Atom>,
    /// The records that are not built.
    records: FxHashMap<Variable, (ConstructorId, Vec<Atom>)>,
    /// The copies of those that the current path has had to build.
    built: Vec<(Variable, Variable)>,
}

impl Writer<'_> {
    fn resolve(&self, atom: Atom) -> Atom {
        let alias = atom.variable().and_then(|it| self.aliases.get(&it));
        alias.copied().unwrap_or(atom)
    }

    /// The constructor and the fields, if they are known.
    fn known(&self, atom: Atom) -> Option<(ConstructorId, Vec<Atom>)> {
        match atom {
            Atom::Variable(variable) => self.records.get(&variable).cloned(),
            Atom::Constant(id) => match &self.program.constants[id] {
                Constant::Constructor(id, fields) => {
                    Some((*id, fields.iter().map(|&it| it.into()).collect()))
                }
                _ => None,
            },
        }
    }

    fn whole(&mut self, atom: Atom, steps: &mut Vec<Step>) -> Atom {
        let Some((record, (id, fields))) = atom.variable().zip(self.known(atom)) else {
            return atom;
        };
        if let Some(&(_, copy)) = self.built.iter().find(|it| it.0 == record) {
            return copy.into();
        }
        let fields = fields.iter().map(|&it| self.whole(it, steps)).collect();
        let copy = self.variables.fresh();
        steps.push(Step::Build(copy, Node::Constructor(id, fields)));
        self.built.push((record, copy));
        copy.into()
    }

    fn all_whole(&mut self, atoms: &mut [Atom], steps: &mut Vec<Step>) {
        for atom in atoms {
            *atom = self.whole(self.resolve(*atom), steps);
        }
    }

    /// Makes room in the layout for the records of this argument.
    fn widen(&mut self, layout: &mut Layout, argument: Atom, depth: usize) {
        let Some((_, (id, fields))) = argument.variable().zip(self.known(argument)) else {
            return;
        };
        if matches!(layout, Layout::Whole) && depth < DEEPEST && fields.len() <= self.fields_left {
            self.fields_left -= fields.len();
            *layout = Layout::Fields(id, vec![Layout::Whole; fields.len()]);
        }
        if let Layout::Fields(_, inner) = layout {
            for (layout, field) in inner.iter_mut().zip(fields) {
                self.widen(layout, field, depth + 1);
            }
        }
    }

    /// Adds the atoms that stand for the argument in that layout.
    fn spread(
        &mut self,
        argument: Atom,
        layout: &Layout,
        steps: &mut Vec<Step>,
        atoms: &mut Vec<Atom>,
    ) -> Option<()> {
        let Layout::Fields(id, inner) = layout else {
            atoms.push(self.whole(argument, steps));
            return Some(());
        };
        let fields = match self.known(argument) {
            // Only an ill-typed program has another constructor here.
            Some((known, fields)) => (known == *id).then_some(fields)?,
            None => {
                let fields = self.variables.several(inner.len());
                steps.push(Step::Match(argument.variable()?, *id, fields.clone()));
                ir::atoms(&fields)
            }
        };
        let mut pairs = fields.into_iter().zip(inner);
        pairs.try_for_each(|(field, layout)| self.spread(field, layout, steps, atoms))
    }

    /// For a jump to the label, or else for the next round.
    fn pass(
        &mut self,
        label: Option<Variable>,
        arguments: &[Atom],
        make: impl FnOnce(Vec<Atom>) -> Expression,
    ) -> Expression {
        let (mut steps, mut atoms) = (Vec::new(), Vec::new());
        for (parameter, &argument) in self.parameters[&label].clone().into_iter().zip(arguments) {
            let (argument, mut layout) = (self.resolve(argument), self.layout(parameter));
            self.widen(&mut layout, argument, 0);
            let spread = self.spread(argument, &layout, &mut steps, &mut atoms);
            self.layouts.insert(parameter, layout);
            if spread.is_none() {
                return Expression::default();
            }
        }
        after(steps, make(atoms))
    }

    fn layout(&self, parameter: Variable) -> Layout {
        self.layouts.get(&parameter).cloned().unwrap_or_default()
    }

    /// Adds the variables that take the parameter's place.
    fn receive(&mut self, parameter: Variable, layout: &Layout, variables: &mut Vec<Variable>) {
        let Layout::Fields(id, inner) = layout else {
            return variables.push(parameter);
        };
        let fields = self.variables.several(inner.len());
        self.records.insert(parameter, (*id, ir::atoms(&fields)));
        for (field, layout) in fields.into_iter().zip(inner) {
            self.receive(field, layout, variables);
        }
    }

    fn receive_all(&mut self, parameters: &[Variable]) -> Vec<Variable> {
        let mut variables = Vec::new();
        for &parameter in parameters {
            self.receive(parameter, &self.layout(parameter), &mut variables);
        }
        variables
    }

    /// For code that only some paths take.
    fn path(&mut self, expression: &Expression) -> Expression {
        let built = self.built.len();
        let written = self.expression(expression);
        self.built.truncate(built);
        written
    }

    fn case(&mut self, scrutinee: Atom, branches: &[Branch]) -> Expression {
        let constants = &self.program.constants;
        let (taken, fields) = match (self.known(scrutinee), scrutinee) {
            (Some((id, fields)), _) => (
                branches
                    .iter()
                    .find(|it| it.pattern == Pattern::Constructor(id)),
                fields,
            ),
            (None, Atom::Constant(known)) => {
                let matches = |it: &&Branch| matches!(it.pattern, Pattern::Literal(it) if constants[known].matches(&constants[it]));
                (branches.iter().find(matches), Vec::new())
            }
            (None, Atom::Variable(variable)) => {
                let written = branches.iter().map(|branch| Branch {
                    pattern: branch.pattern,
                    fields: branch.fields.clone(),
                    body: self.path(&branch.body),
                });
                return Expression::Case(variable, written.collect(), Site::NONE);
            }
        };
        taken.map_or_else(Expression::default, |branch| {
            self.aliases
                .extend(branch.fields.iter().copied().zip(fields));
            self.expression(&branch.body)
        })
    }

    fn join(&mut self, join: &Join) -> Expression {
        self.parameters
            .insert(Some(join.label), join.parameters.clone());
        let body = self.path(&join.body);
        if body.count_uses(join.label) == 0 {
            return body;
        }
        Expression::Join(Box::new(Join {
            label: join.label,
            parameters: self.receive_all(&join.parameters),
            definition: self.expression(&join.definition),
            body,
        }))
    }

    fn expression(&mut self, expression: &Expression) -> Expression {
        let mut steps = Vec::new();
        let written = match expression {
            Expression::Let(variable, Node::Constructor(id, fields), rest)
                if self.program.constructors.is_record(*id) =>
            {
                let fields = fields.iter().map(|&it| self.resolve(it)).collect();
                self.records.insert(*variable, (*id, fields));
                self.expression(rest)
            }
            Expression::Let(variable, node, rest) => {
                let mut node = node.clone();
                self.all_whole(node.atoms_mut(), &mut steps);
                Expression::Let(*variable, node, self.expression(rest).into())
            }
            Expression::Bind(variable, value, rest) => {
                Expression::bind(*variable, self.expression(value), self.expression(rest))
            }
            Expression::Force(variable, evaluation, rest, _) => {
                match self.resolve((*variable).into()) {
                    Atom::Variable(it) if !self.records.contains_key(&it) => {
                        Expression::force(it, *evaluation, self.expression(rest))
                    }
                    _ => self.expression(rest),
                }
            }
            Expression::Case(scrutinee, branches, _) => {
                self.case(self.resolve((*scrutinee).into()), branches)
            }
            Expression::Join(join) => self.join(join),
            Expression::Jump(label, arguments) => {
                self.pass(Some(*label), arguments, |it| Expression::Jump(*label, it))
            }
            Expression::Call(id, arguments) => {
                self.pass(None, arguments, |it| Expression::Call(*id, it))
            }
            other => {
                let mut copy = other.clone();
                copy.atoms_mut(|atom| self.all_whole(std::slice::from_mut(atom), &mut steps));
                copy
            }
        };
        after(steps, written)
    }
}

/// `round` is speculative code for the body of the function, with variables of its own.
pub fn replace_records(program: &Program, id: FunctionId, round: &Function) -> QuickLoop {
    let mut writer = Writer {
        program,
        variables: round.variables,
        layouts: FxHashMap::default(),
        fields_left: MOST_FIELDS,
        parameters: FxHashMap::from_iter([(None, round.parameters.clone())]),
        aliases: FxHashMap::default(),
        records: FxHashMap::default(),
        built: Vec::new(),
    };
    let (parameters, body) = loop {
        let fields_left = writer.fields_left;
        writer.variables = round.variables;
        writer.aliases.clear();
        writer.records.clear();
        let written = (
            writer.receive_all(&round.parameters),
            writer.path(&round.body),
        );
        if writer.fields_left == fields_left {
            break written;
        }
    };
    let own = &program[id].parameters;
    let start = writer.pass(None, &ir::atoms(own), |it| Expression::Call(id, it));
    // A parameter that no round changes is still where it was.
    let current = (0..own.len()).map(|index| {
        let same = round.parameters[index].into();
        match round
            .body
            .any(|it| matches!(it, Expression::Call(_, given) if given[index] != same))
        {
            true => same,
            false => own[index].into(),
        }
    });
    let (mut arguments, mut steps) = (Vec::from_iter(current), Vec::new());
    writer.all_whole(&mut arguments, &mut steps);
    let code = |parameters, body| Function {
        parameters,
        variables: writer.variables,
        body,
        ..Function::default()
    };
    QuickLoop {
        start: code(own.clone(), start),
        finish: code(
            [&own[..], &parameters].concat(),
            after(steps, Expression::Call(id, arguments)),
        ),
        round: code(parameters, body),
    }
}
