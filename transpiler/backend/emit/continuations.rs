//! The slow path of a function: storing its frame at each point, and resuming from there.

use super::function::Writer;
use super::representations::Representation;
use super::{Limit, Variant};
use crate::abi;
use crate::ir::{Evaluation, Expression, Variable};

/// A place at which the function can be interrupted. It is left at `save_N` and resumed at `resume_N`.
pub struct Point {
    pub saved: Vec<Variable>,
    /// The variable for the result of the call that was interrupted, if it was a call.
    pub awaited: Option<Variable>,
}

impl Point {
    /// The call's pending result comes first.
    fn size(&self) -> usize {
        usize::from(self.awaited.is_some()) + self.saved.len()
    }
}

/// Where a force or a case goes if it is interrupted, and where to look at its variable again.
pub struct Stop {
    pub point: usize,
    pub again: String,
    /// Whether the point is an earlier one, so that `again` is a label of its own.
    is_shared: bool,
}

impl Writer<'_, '_> {
    /// Starts a point here, and returns its number.
    pub fn add_point(&mut self, at: &Expression, awaited: Option<Variable>) -> usize {
        let number = self.points.len();
        self.points.push(Point {
            saved: self.liveness.saved_at(at).to_vec(),
            awaited,
        });
        self.label(format_args!("resume_{number}"));
        self.can_stop = true;
        number
    }

    /// Whether storing the variable would keep no more from the collector than the live ones do.
    fn holds_nothing_else(&self, variable: Variable, live: &[Variable]) -> bool {
        let is_number = self.representations[variable.index()] != Representation::Any;
        let fields = self
            .matched
            .iter()
            .rfind(|(scrutinee, _)| *scrutinee == variable);
        live.binary_search(&variable).is_ok()
            || is_number && self.knowledge.of(variable) == Evaluation::Value
            || fields.is_some_and(|(_, fields)| {
                fields
                    .iter()
                    .all(|&field| self.holds_nothing_else(field, live))
            })
    }

    /// A run of forces and cases shares one point, since doing them again costs little. It ends at
    /// a force that evaluating `variable` may undo.
    pub fn add_stop(&mut self, at: &Expression, variable: Variable) -> Stop {
        if self.knowledge.fleeting().is_some_and(|it| it != variable) {
            self.anchor = None;
        }
        let live = self.liveness.saved_at(at);
        let is_enough = |&point: &usize| {
            self.points[point]
                .saved
                .iter()
                .all(|&it| self.holds_nothing_else(it, live))
        };
        if let Some(point) = self.anchor.filter(is_enough) {
            let again = self.fresh_label("again");
            self.can_stop = true;
            return Stop {
                point,
                again,
                is_shared: true,
            };
        }
        let point = self.add_point(at, None);
        self.anchor = Some(point);
        Stop {
            point,
            again: format!("resume_{point}"),
            is_shared: false,
        }
    }

    /// Comes straight after `add_stop`, if anything is to look again.
    pub fn label_again(&mut self, stop: &Stop) {
        if stop.is_shared {
            self.label(&stop.again);
        }
    }

    /// The saved variables' places in the function's array, as a C string of bits.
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
        if self.uses_array {
            return format!("sp_save_array({symbol}, v, {})", self.mask(point));
        }
        let mut values = Vec::from_iter(point.awaited.map(|_| "SP_PENDING".to_string()));
        values.extend(
            point
                .saved
                .iter()
                .map(|&variable| self.value(variable.into())),
        );
        let direct = abi::SP_SAVE_ARGUMENTS as usize;
        for (index, value) in values.iter().skip(direct).enumerate() {
            self.line(format_args!("sp_overflow[{index}] = {value};"));
            self.tables.overflow = self.tables.overflow.max(index + 1);
        }
        if values.is_empty() {
            values.push("SP_UNIT".into());
        }
        values.truncate(direct);
        format!("SP_SAVE({symbol}, {})", values.join(", "))
    }

    fn write_save(&mut self, number: usize, point: &Point, symbol: &str) {
        self.label(format_args!("save_{number}"));
        let save = self.save_call(point, symbol);
        let leave = self.interruption(Some(&save));
        self.line(leave);
    }

    fn add_continuation(&mut self, number: usize, point: &Point, symbol: u32, resumer: &str) {
        let (name, size) = (self.tables.display_name(self.id), point.size());
        let kind = if point.awaited.is_some() {
            "RETURN"
        } else {
            "CONTINUATION"
        };
        let room = size.max(self.room());
        let hazards = self.tables.variants.hazards(self.id);
        let info = format!(
            "SP_POINT_INFO({kind}, {name}, {resumer}, {number}, {size}, {room}, {hazards})"
        );
        self.tables.add_info(symbol, info);
    }

    /// Whether a step function can be interrupted only before it has done anything but evaluate its
    /// fields. A new node of the same function is then its continuation.
    pub fn can_start_again(&self) -> bool {
        self.variant == Variant::Step
            && !self.uses_array
            && matches!(&self.points[..], [only] if only.saved == self.function.parameters)
    }

    pub fn write_new_start(&mut self) {
        let (point, symbol) = (self.points.remove(0), self.tables.function_symbol(self.id));
        self.write_save(0, &point, &symbol);
    }

    fn write_restore(&mut self, number: usize, point: &Point) {
        let mut statements = Vec::from_iter(point.awaited.map(|it| match self.is_unboxed(it) {
            true => format!("{it} = sp_float_of(SP_RETURNED);"),
            false => format!("{} = SP_RETURNED;", self.local(it)),
        }));
        if self.uses_array {
            statements.push(format!(
                "sp_restore_array(v, {}, {});",
                self.mask(point),
                point.saved.len()
            ));
        } else {
            let (mut values, mut floats) = (Vec::new(), Vec::new());
            for (index, &variable) in point.saved.iter().enumerate() {
                values.push((!self.is_unboxed(variable)).then(|| variable.to_string()));
                if self.is_unboxed(variable) {
                    floats.push(format!(
                        "{variable} = sp_float_of(SP_FIELD(SP_RESTORED, {index}));"
                    ));
                }
            }
            statements.push(self.moves("LOAD", "SP_RESTORED", &values));
            statements.extend(floats);
        }
        statements.push(format!("goto resume_{number};"));
        let label = if number == 0 {
            "default".into()
        } else {
            format!("case {number}")
        };
        self.line(format_args!("{label}: {}", statements.join(" ")));
    }

    /// Returns the function through which the runtime resumes a variant that takes arguments.
    pub fn write_continuations(&mut self, name: &str) -> Result<String, Limit> {
        let points = std::mem::take(&mut self.points);
        if points.len() > Limit::MOST_POINTS {
            return Err(Limit::Points(self.function.name.clone()));
        }
        if points
            .iter()
            .any(|point| point.size() > abi::SP_MAX_FIELDS as usize)
        {
            return Err(Limit::Variables(self.function.name.clone()));
        }
        let first = self.tables.add_symbols(points.len());
        let resumer = match self.variant {
            Variant::Step => name.to_string(),
            _ => format!("resumer_{first}"),
        };
        self.block("SP_POLLED()", |writer| {
            let numbered = points.iter().enumerate();
            numbered.for_each(|(number, point)| writer.write_restore(number, point));
        });
        for ((number, point), symbol) in points.iter().enumerate().zip(first..) {
            self.add_continuation(number, point, symbol, &resumer);
            self.write_save(number, point, &format!("FIRST + {symbol}"));
        }
        if self.variant == Variant::Step {
            return Ok(String::new());
        }
        let zeros = vec!["0"; self.function.arity()].join(", ");
        let call = match self.returns_double() {
            true => format!("sp_box_float({name}({zeros}))"),
            false => format!("{name}({zeros})"),
        };
        Ok(format!("SP_RESUMER({resumer}, {call})\n"))
    }
}
