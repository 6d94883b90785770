//! A plan as text, for `--dump` and for tests. `@2` is the point to which a statement goes if it is
//! interrupted.

use std::fmt::{self, Display, Formatter};

use super::Plan;
use super::code::{
    Cell, Entry, IfFree, Narrowing, Need, Operation, Pause, Place, Procedure, Side, Statement,
    Test, Unevaluated,
};
use crate::ir::{self, Pattern, Variable, spaced};

impl Display for Plan<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut printer = Printer(ir::Printer::new(self.program));
        printer.0.line(
            0,
            format!("goal {:?}, parts {:?}", self.goal_kind, self.runtime_parts),
        );
        for (unit, first) in self.units.iter().zip(&self.numbering.units) {
            let (name, count) = (&unit.name, unit.symbols.count);
            printer
                .0
                .line(0, format!("unit {name}, {count} symbols from {first}"));
            for procedure in &unit.procedures {
                printer.0.line(0, "");
                printer.procedure(self, procedure);
            }
        }
        out.write_str(&printer.0.text)
    }
}

impl Plan<'_> {
    pub(super) fn display_procedure(&self, procedure: &Procedure) -> String {
        let mut printer = Printer(ir::Printer::new(self.program));
        printer.procedure(self, procedure);
        printer.0.text
    }
}

struct Printer<'a>(ir::Printer<'a>);

fn optional(variables: &[Option<Variable>]) -> String {
    spaced(
        variables
            .iter()
            .map(|it| it.map_or("_".into(), |it| it.to_string())),
    )
}

fn place(place: Place) -> String {
    match place {
        Place::Variable(variable) => variable.to_string(),
        Place::Result => "result".into(),
        Place::Left => "left".into(),
        Place::Right => "right".into(),
    }
}

fn paused(pause: Option<Pause>) -> &'static str {
    match pause {
        None => "",
        Some(Pause::IfBig) => ", or pause if big",
        Some(Pause::AfterWork | Pause::AtTailCall) => ", or pause",
    }
}

impl Printer<'_> {
    fn procedure(&mut self, plan: &Plan, procedure: &Procedure) {
        let Procedure {
            function,
            variant,
            frame,
            entry,
            body,
        } = procedure;
        let (name, parameters) = (self.0.name(*function), optional(&frame.parameters));
        let heading = format!(
            "{} {name}{parameters} =",
            format!("{variant:?}").to_lowercase()
        );
        self.0.line(0, heading);
        let doubles = spaced(frame.locals.iter().filter(|it| frame.doubles.contains(it)));
        let borrowed = spaced(frame.locals.iter().filter(|it| frame.borrowed.contains(it)));
        let hazards = plan.variants[*function].hazards;
        for (holds, remark) in [
            (hazards.varies, "varies"),
            (hazards.acts, "acts"),
            (
                plan.variants.returns_double(*function, *variant),
                "returns a double",
            ),
            (
                plan.variants.loan(*function, *variant).is_some(),
                "lends its result",
            ),
            (!borrowed.is_empty(), &format!("borrows{borrowed}")),
            (!doubles.is_empty(), &format!("doubles{doubles}")),
            (frame.is_array, "keeps its variables in an array"),
            (matches!(entry, Entry::Restarts(_)), "restarts"),
            (matches!(entry, Entry::Polls { .. }), "polls"),
        ] {
            if holds {
                self.0.line(1, format!("-- {remark}"));
            }
        }
        for (number, point) in entry.points().iter().enumerate() {
            let awaited = point
                .awaited
                .map_or(String::new(), |it| format!(" awaits {it},"));
            self.0.line(
                1,
                format!(
                    "-- @{number}{awaited} saves [{}]",
                    spaced(&point.saved).trim()
                ),
            );
        }
        self.block(1, body);
    }

    fn block(&mut self, depth: usize, code: &[Statement]) {
        for statement in code {
            let text = self.statement(statement);
            self.0.line(depth, text);
            if let Statement::If(_, inside) = statement {
                self.block(depth + 1, inside);
            }
        }
    }

    fn cell(&self, cell: &Cell) -> String {
        let fields = self.0.atoms(cell.fields());
        match *cell {
            Cell::Constructor(id, _) => self.0.pattern(Pattern::Constructor(id)) + &fields,
            Cell::Partial(id, _) => format!("<{}{fields}>", self.0.name(id)),
            Cell::Suspension(id, _) => format!("suspend {}{fields}", self.0.name(id)),
            Cell::Choice { .. } => format!("choice{fields}"),
            Cell::Free => "free".into(),
        }
    }

    /// With `then` after the cells, if it is not empty.
    fn allocation(&self, cells: &[(Place, Cell)], then: String) -> String {
        let bindings =
            (cells.iter()).map(|(it, cell)| format!("let {} = {}", place(*it), self.cell(cell)));
        Vec::from_iter(bindings.chain((!then.is_empty()).then_some(then))).join("; ")
    }

    fn need(
        &self,
        Need {
            variable,
            if_free,
            point,
            again,
        }: &Need,
    ) -> String {
        let patterns = |all: &[Pattern]| spaced(all.iter().map(|&it| self.0.pattern(it)));
        let how = match if_free {
            IfFree::Impossible => String::new(),
            IfFree::Wait(_) => ", waiting".into(),
            IfFree::Narrow(Narrowing::Type(_), _) => ", narrowing".into(),
            IfFree::Narrow(Narrowing::OneOf(all), _) => format!(", narrowing to{}", patterns(all)),
            IfFree::Narrow(Narrowing::Atom(it) | Narrowing::Only(it), _) => {
                format!(", narrowing to{}", patterns(&[*it]))
            }
        };
        format!("need {variable} @{point}{how}; goto {again}")
    }

    fn operation(&self, operation: &Operation) -> String {
        let Self(names) = self;
        match operation {
            Operation::Value(atom) => names.atom(*atom),
            Operation::Evaluate(atom) => format!("evaluate {}", names.atom(*atom)),
            Operation::Call(id, arguments) => {
                format!("{}{}", names.name(*id), names.atoms(arguments))
            }
            Operation::Apply(function, arguments) => {
                format!("apply {}{}", names.atom(*function), names.atoms(arguments))
            }
            Operation::Primitive(primitive, operands) => names.primitive(*primitive, operands),
            Operation::Unit => "()".into(),
        }
    }

    fn test(&self, test: &Test) -> String {
        let Self(names) = self;
        match test {
            Test::IsNode(it) => format!("{it} is a node"),
            Test::IsUnevaluatedNode(it) => format!("the node {it} is unevaluated"),
            Test::IsValue(it) => format!("{it} is a value"),
            Test::IsUnevaluated { variable, .. } => format!("{variable} is no value"),
            Test::Matches(it, pattern)
            | Test::IsNodeAndMatches(it, pattern)
            | Test::LikelyMatches(it, pattern) => {
                format!("{it} is {}", names.pattern(*pattern))
            }
            Test::GaveUp(it) => format!("{it} gave up"),
            Test::PollSeldom => "a seldom poll fires".into(),
            Test::Poll => "the poll fires".into(),
            Test::MayRefute { .. } => "may refute".into(),
            Test::MayTry => "may try".into(),
            Test::MustRetry => "result failed".into(),
            Test::CannotPeek { variable, .. } => format!("cannot peek at {variable}"),
            Test::IsBig(atom) => format!("big {}", names.atom(*atom)),
            Test::AnyIsBig(atoms) => format!("big{}", names.atoms(atoms)),
            Test::Overflows(target, operation, operands) => {
                format!(
                    "big ({target} <- {})",
                    names.primitive(ir::Primitive::Arithmetic(*operation), operands)
                )
            }
            Test::Clash(sides) => format!("clash{}", names.atoms(sides)),
            Test::RunIsFull => "the run is full".into(),
        }
    }

    /// Without the block of an `If`.
    fn statement(&self, statement: &Statement) -> String {
        let Self(names) = self;
        let otherwise = |need: &Need| format!(", or {}", self.need(need));
        match statement {
            Statement::Label(it) | Statement::LastLabel(it) | Statement::Branch(it, _) => {
                format!("{it}:")
            }
            Statement::Goto(label) => format!("goto {label}"),
            Statement::If(test, _) => format!("if {}", self.test(test)),
            Statement::When(test, then) => {
                format!("if {}: {}", self.test(test), self.statement(then))
            }
            Statement::Dispatch(it) => {
                let rest = match &it.unevaluated {
                    Unevaluated::Impossible => String::new(),
                    Unevaluated::Entered => ", or enter".into(),
                    Unevaluated::Needed(need) => otherwise(need),
                };
                format!(
                    "dispatch {} to{}{rest}",
                    it.tag.scrutinee,
                    spaced(&it.targets)
                )
            }
            Statement::SwitchOnTag {
                tag,
                unevaluated,
                targets,
            } => {
                let rest = unevaluated.as_deref().map_or(String::new(), otherwise);
                let targets = (targets.iter())
                    .map(|&(id, it)| format!("({} {it})", names.pattern(Pattern::Constructor(id))));
                format!("switch {} to{}{rest}", tag.scrutinee, spaced(targets))
            }
            Statement::SwitchOnLiteral(scrutinee, targets) => {
                let targets =
                    (targets.iter()).map(|&(id, it)| format!("({} {it})", names.atom(id.into())));
                format!("switch {scrutinee} to{}", spaced(targets))
            }
            Statement::Load(node, fields) => format!("load{} from {node}", optional(fields)),
            Statement::Assign(moves) => {
                let moves = moves
                    .iter()
                    .map(|&(it, value)| format!("{it} = {}", names.atom(value)));
                Vec::from_iter(moves).join(", ")
            }
            Statement::Allocate(cells) => self.allocation(cells, String::new()),
            Statement::Build(group) => {
                let (count, inputs) = (group.cells.len(), spaced(&group.inputs));
                format!(
                    "build {count} nodes from [{}], giving{}",
                    inputs.trim(),
                    spaced(&group.outputs)
                )
            }
            Statement::Share(it, function) => {
                format!("let {it} = shared {}", names.name(*function))
            }
            Statement::Compute(it, operation) => {
                format!("{} <- {}", place(*it), self.operation(operation))
            }
            Statement::Calculate(it, operation, operands) => {
                format!(
                    "{it} <- {}",
                    names.primitive(ir::Primitive::Arithmetic(*operation), operands)
                )
            }
            Statement::AssumeSmall(it) => format!("assume {it} small"),
            Statement::Force {
                variable, point, ..
            } => format!("force {variable} @{point}"),
            Statement::EnterIfCall(it, point) => format!("enter {it} if a call @{point}"),
            Statement::Need(need) => self.need(need),
            Statement::Try(it) => format!("try {it}"),
            Statement::Check(it, point) => format!("check {it} @{point}"),
            Statement::CallForDouble {
                target,
                function,
                arguments,
                point,
            } => {
                format!(
                    "{target} <- {}{} @{point}",
                    names.name(*function),
                    names.atoms(arguments)
                )
            }
            Statement::OwnChoice => "own the choice".into(),
            Statement::Attend => "attend".into(),
            Statement::RunAhead {
                cells,
                inputs,
                tail,
                ..
            } => self.allocation(
                cells,
                format!("run {tail} ahead, peeking at [{}]", spaced(inputs).trim()),
            ),
            Statement::CountRounds => "count rounds".into(),
            Statement::StartRun => "start the run".into(),
            Statement::Append(cell, hole) => format!("append {cell}, with the hole at {hole}"),
            Statement::EndRun(last) => format!(
                "end the run with {}",
                last.map_or(place(Place::Result), |it| names.atom(it))
            ),
            Statement::Return(operation, pause) => {
                format!("return {}{}", self.operation(operation), paused(*pause))
            }
            Statement::Rewrite {
                cells,
                result,
                pause,
            } => self.allocation(
                cells,
                format!("rewrite to {}{}", self.cell(result), paused(*pause)),
            ),
            Statement::Choose { sides, .. } => {
                let sides = sides.iter().map(|side| match side {
                    Side::Atom(atom) => names.atom(*atom),
                    Side::Built(cell) => format!("({})", self.cell(cell)),
                });
                format!("choose{}", spaced(sides))
            }
            Statement::KeepAlternative(cell, _) => format!("choose result ({})", self.cell(cell)),
            Statement::Fail(_) => "fail".into(),
            Statement::GiveUp => "give up".into(),
        }
    }
}
