//! The slow path: storing the frame at each point, and resuming from there.

use super::Printer;
use crate::abi;
use crate::plan::code::{Entry, Label, Point, Procedure};

impl Printer<'_, '_> {
    pub(super) fn continuations(&mut self) {
        let procedure = self.procedure;
        match &procedure.entry {
            Entry::Plain => {}
            Entry::Restarts(point) => self.save(0, point, &self.scope.function(procedure.function)),
            Entry::Polls { points, .. } => {
                self.block("SP_POLLED()", |printer| {
                    let numbered = points.iter().enumerate();
                    numbered.for_each(|(number, point)| printer.restore(number, point));
                });
                let first = self
                    .scope
                    .first_point(procedure.function, procedure.variant);
                for ((number, point), symbol) in points.iter().enumerate().zip(first..) {
                    self.save(number, point, &format!("FIRST + {symbol}"));
                }
            }
        }
    }

    /// The function through which the runtime resumes a variant that takes arguments.
    pub(super) fn resumer(&self) -> String {
        let Procedure {
            function, variant, ..
        } = *self.procedure;
        if self.is_step() || !matches!(self.procedure.entry, Entry::Polls { .. }) {
            return String::new();
        }
        let name = self.scope.names.procedure(function, variant);
        let zeros = vec!["0"; self.frame.parameters.len()].join(", ");
        let call = match self.returns_double() {
            true => format!("sp_box_float({name}({zeros}))"),
            false if self.loan().is_some() => format!("sp_keep_loan({name}({zeros}))"),
            false => format!("{name}({zeros})"),
        };
        format!(
            "SP_RESUMER({}, {call})\n",
            self.scope.resumer(function, variant)
        )
    }

    /// The saved variables' places in the frame's array, as a C string of bits.
    fn mask(&self, point: &Point) -> String {
        let mut bytes = Vec::new();
        for &variable in &point.saved {
            let place = self.element(variable);
            bytes.resize(place / 8 + 1, 0u8);
            bytes[place / 8] |= 1 << (place % 8);
        }
        let escapes: String = bytes.iter().map(|byte| format!("\\{byte:o}")).collect();
        format!("\"{escapes}\"")
    }

    fn save_call(&mut self, point: &Point, symbol: &str) -> String {
        if self.frame.is_array {
            return format!("sp_save_array({symbol}, v, {})", self.mask(point));
        }
        let mut values = Vec::from_iter(point.awaited.map(|_| "SP_PENDING".to_string()));
        values.extend(point.saved.iter().map(|&it| self.value(it.into())));
        let direct = abi::SP_SAVE_ARGUMENTS as usize;
        for (index, value) in values.iter().skip(direct).enumerate() {
            self.line(format_args!("sp_overflow[{index}] = {value};"));
        }
        if values.is_empty() {
            values.push("SP_UNIT".into());
        }
        values.truncate(direct);
        format!("SP_SAVE({symbol}, {})", values.join(", "))
    }

    fn save(&mut self, number: usize, point: &Point, symbol: &str) {
        self.label(format_args!("save_{number}"));
        let save = self.save_call(point, symbol);
        let leave = self.interruption(Some(&save));
        self.line(leave);
    }

    fn restore(&mut self, number: usize, point: &Point) {
        let mut statements = Vec::from_iter(point.awaited.map(|it| match self.is_double(it) {
            true => format!("{it} = sp_float_of(SP_RETURNED);"),
            false => format!("{} = SP_RETURNED;", self.local(it)),
        }));
        if self.frame.is_array {
            let (mask, count) = (self.mask(point), point.saved.len());
            statements.push(format!("sp_restore_array(v, {mask}, {count});"));
        } else {
            let fields = Vec::from_iter(point.saved.iter().copied().map(Some));
            statements.push(self.loads("SP_RESTORED", &fields));
        }
        let (statements, resume) = (statements.join(" "), Label::resume(number));
        match number {
            0 => self.line(format_args!("default: {statements} goto {resume};")),
            _ => self.line(format_args!("case {number}: {statements} goto {resume};")),
        }
    }
}
