//! Traversals of a procedure's code.

use super::code::{
    Cell, IfFree, Label, Narrowing, Need, Operation, Place, Side, Statement, Tag, Test, Unevaluated,
};
use crate::ir::{Atom, ConstructorId, FunctionId, Pattern, Primitive, Site, Variable};

/// Something that code refers to, and that must be declared or defined elsewhere.
#[derive(Clone, Copy)]
pub enum Mention {
    Atom(Atom),
    Constructor(ConstructorId),
    /// With the number of arguments that it holds.
    Partial(FunctionId, usize),
    Suspension(FunctionId),
    Call(FunctionId),
    /// The procedure's own function, in its ahead variant.
    Run,
    Foreign(usize),
    Fork(Site),
    Target(Label),
    Point(usize),
}

/// Visits each statement before those inside it.
pub fn walk<'a>(code: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in code {
        visit(statement);
        match statement {
            Statement::If(_, inside) => walk(inside, visit),
            Statement::When(_, inside) => visit(inside),
            _ => {}
        }
    }
}

/// The order of the visits is that of a unit's declarations.
pub fn mentions(code: &[Statement], visit: impl FnMut(Mention)) {
    let mut visitor = Visitor(visit);
    walk(code, &mut |statement| visitor.statement(statement));
}

struct Visitor<F>(F);

impl<F: FnMut(Mention)> Visitor<F> {
    fn visit(&mut self, mention: Mention) {
        (self.0)(mention);
    }

    fn variable(&mut self, variable: Variable) {
        self.visit(Mention::Atom(variable.into()));
    }

    fn atoms(&mut self, atoms: &[Atom]) {
        atoms.iter().for_each(|&it| self.visit(Mention::Atom(it)));
    }

    fn place(&mut self, place: Place) {
        if let Place::Variable(variable) = place {
            self.variable(variable);
        }
    }

    fn fork(&mut self, site: Option<Site>) {
        site.into_iter()
            .for_each(|it| self.visit(Mention::Fork(it)));
    }

    fn pattern(&mut self, pattern: Pattern) {
        self.visit(match pattern {
            Pattern::Constructor(id) => Mention::Constructor(id),
            Pattern::Literal(literal) => Mention::Atom(literal.into()),
        });
    }

    fn tag(&mut self, tag: Tag) {
        self.variable(tag.scrutinee);
        self.visit(Mention::Constructor(tag.first));
    }

    fn head(&mut self, cell: &Cell) {
        match *cell {
            Cell::Constructor(id, _) => self.visit(Mention::Constructor(id)),
            Cell::Partial(id, ref held) => self.visit(Mention::Partial(id, held.len())),
            Cell::Suspension(id, _) => self.visit(Mention::Suspension(id)),
            Cell::Choice { site, .. } => self.fork(site),
            Cell::Free => {}
        }
    }

    fn cells<'a>(&mut self, cells: impl Iterator<Item = &'a Cell> + Clone) {
        cells.clone().for_each(|it| self.head(it));
        cells.for_each(|it| self.atoms(it.fields()));
    }

    fn allocation(&mut self, cells: &[(Place, Cell)]) {
        cells.iter().for_each(|it| self.place(it.0));
        self.cells(cells.iter().map(|it| &it.1));
    }

    fn need(&mut self, need: &Need) {
        self.variable(need.variable);
        self.visit(Mention::Point(need.point));
        self.visit(Mention::Target(need.again));
        if let IfFree::Narrow(narrowing, site) = &need.if_free {
            match narrowing {
                Narrowing::Atom(only) | Narrowing::Only(only) => self.pattern(*only),
                Narrowing::Type(first) => self.visit(Mention::Constructor(*first)),
                Narrowing::OneOf(patterns) => patterns.iter().for_each(|&it| self.pattern(it)),
            }
            self.fork(*site);
        }
    }

    fn operation(&mut self, operation: &Operation) {
        match operation {
            Operation::Value(atom) | Operation::Evaluate(atom) => self.atoms(&[*atom]),
            Operation::Call(function, arguments) => {
                self.atoms(arguments);
                self.visit(Mention::Call(*function));
            }
            Operation::Apply(function, arguments) => {
                self.atoms(arguments);
                self.atoms(&[*function]);
            }
            Operation::Primitive(primitive, operands) => {
                if let Primitive::Foreign(index) = *primitive {
                    self.visit(Mention::Foreign(index));
                }
                self.atoms(operands);
            }
            Operation::Unit => {}
        }
    }

    fn test(&mut self, test: &Test) {
        match test {
            Test::IsNode(variable)
            | Test::IsValue(variable)
            | Test::IsUnevaluatedNode(variable)
            | Test::GaveUp(variable)
            | Test::IsUnevaluated { variable, .. }
            | Test::CannotPeek { variable, .. } => self.variable(*variable),
            Test::Matches(variable, pattern)
            | Test::IsNodeAndMatches(variable, pattern)
            | Test::LikelyMatches(variable, pattern) => {
                self.variable(*variable);
                self.pattern(*pattern);
            }
            Test::IsBig(atom) => self.atoms(&[*atom]),
            Test::AnyIsBig(atoms) | Test::Clash(atoms) => self.atoms(atoms),
            Test::Overflows(target, _, operands) => {
                self.variable(*target);
                self.atoms(operands);
            }
            Test::Poll
            | Test::PollSeldom
            | Test::MayRefute { .. }
            | Test::MayTry
            | Test::MustRetry
            | Test::RunIsFull => {}
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Branch(_, constructor) => self.visit(Mention::Constructor(*constructor)),
            Statement::Goto(label) => self.visit(Mention::Target(*label)),
            Statement::If(test, _) | Statement::When(test, _) => self.test(test),
            Statement::Dispatch(dispatch) => {
                self.tag(dispatch.tag);
                if let Unevaluated::Needed(need) = &dispatch.unevaluated {
                    self.need(need);
                }
                (dispatch.targets.iter()).for_each(|&it| self.visit(Mention::Target(it)));
            }
            Statement::SwitchOnTag {
                tag,
                unevaluated,
                targets,
            } => {
                self.tag(*tag);
                unevaluated.iter().for_each(|it| self.need(it));
                (targets.iter()).for_each(|it| self.visit(Mention::Target(it.1)));
            }
            Statement::SwitchOnLiteral(scrutinee, targets) => {
                self.variable(*scrutinee);
                (targets.iter()).for_each(|it| self.visit(Mention::Target(it.1)));
            }
            Statement::Load(node, fields) => {
                self.variable(*node);
                fields.iter().flatten().for_each(|&it| self.variable(it));
            }
            Statement::Assign(moves) => {
                (moves.iter()).for_each(|&(target, value)| self.atoms(&[target.into(), value]));
            }
            Statement::Allocate(cells) => self.allocation(cells),
            Statement::Build(group) => {
                (group.inputs.iter().chain(&group.outputs)).for_each(|&it| self.variable(it));
                for (_, cell) in &group.cells {
                    self.head(cell);
                    let constants = cell.fields().iter().filter(|it| it.constant().is_some());
                    constants.for_each(|&it| self.visit(Mention::Atom(it)));
                }
            }
            Statement::Share(variable, function) => {
                self.variable(*variable);
                self.visit(Mention::Suspension(*function));
            }
            Statement::Compute(place, operation) => {
                self.place(*place);
                self.operation(operation);
            }
            Statement::Calculate(target, _, operands) => {
                self.variable(*target);
                self.atoms(operands);
            }
            Statement::AssumeSmall(variable)
            | Statement::Try(variable)
            | Statement::Append(variable, _) => self.variable(*variable),
            Statement::Force {
                variable, point, ..
            }
            | Statement::EnterIfCall(variable, point)
            | Statement::Check(variable, point) => {
                self.variable(*variable);
                self.visit(Mention::Point(*point));
            }
            Statement::Need(need) => self.need(need),
            Statement::CallForDouble {
                target,
                function,
                arguments,
                point,
            } => {
                self.variable(*target);
                self.atoms(arguments);
                self.visit(Mention::Call(*function));
                self.visit(Mention::Point(*point));
            }
            Statement::RunAhead {
                cells, arguments, ..
            } => {
                self.visit(Mention::Run);
                self.atoms(arguments);
                self.allocation(cells);
            }
            Statement::EndRun(last) => self.atoms(last.as_slice()),
            Statement::Return(operation, _) => self.operation(operation),
            Statement::Rewrite { cells, result, .. } => {
                self.cells([result].into_iter());
                self.allocation(cells);
            }
            Statement::Choose { sides, site, .. } => {
                self.fork(*site);
                let mut cells = Vec::new();
                for side in &**sides {
                    match side {
                        Side::Atom(atom) => self.atoms(&[*atom]),
                        Side::Built(cell) => cells.push(cell),
                    }
                }
                self.cells(cells.into_iter());
            }
            Statement::KeepAlternative(cell, site) => {
                self.fork(*site);
                self.cells([cell].into_iter());
            }
            Statement::Label(_)
            | Statement::LastLabel(_)
            | Statement::Attend
            | Statement::CountRounds
            | Statement::OwnChoice
            | Statement::StartRun
            | Statement::Fail(_)
            | Statement::GiveUp => {}
        }
    }
}
