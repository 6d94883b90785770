//! Prints the building of nodes.

use rustc_hash::FxHashMap;

use super::{Printer, moves};
use crate::abi;
use crate::ir::Atom;
use crate::plan::Loan;
use crate::plan::code::{Cell, Group, Place};

pub fn fresh_flags(are_fresh: [bool; 2]) -> &'static str {
    match are_fresh {
        [true, true] => "SP_FRESH_LEFT | SP_FRESH_RIGHT",
        [true, false] => "SP_FRESH_LEFT",
        [false, true] => "SP_FRESH_RIGHT",
        [false, false] => "0",
    }
}

impl Printer<'_, '_> {
    fn symbol(&self, cell: &Cell) -> String {
        match cell {
            Cell::Constructor(id, _) => self.scope.constructor(*id).into(),
            Cell::Partial(id, held) => self.scope.partial(*id, held.len()),
            Cell::Suspension(id, _) => self.scope.function(*id),
            Cell::Choice { .. } => "SP_SYMBOL_CHOICE".into(),
            Cell::Free => "SP_SYMBOL_FREE".into(),
        }
    }

    pub(super) fn allocate<'c>(&mut self, cells: impl IntoIterator<Item = (Place, &'c Cell)>) {
        let cells = Vec::from_iter(
            cells
                .into_iter()
                .map(|(place, cell)| (self.place(place), cell)),
        );
        let (mut nodes, mut fields, mut variables, mut lines) = (0, 0, 0, Vec::new());
        let span = |nodes, fields, variables| match variables {
            0 => format!("{nodes}, {fields}"),
            _ => format!("{nodes}, {fields} + {variables} * SP_FREE_SIZE"),
        };
        for (name, cell) in &cells {
            let (before, size) = (span(nodes, fields, variables), cell.fields().len());
            let symbol = self.symbol(cell);
            lines.push(match **cell {
                Cell::Constructor(..) | Cell::Partial(..) => {
                    (nodes, fields) = (nodes + 1, fields + size);
                    format!("SP_DATA({name}, {before}, {symbol}, {size});")
                }
                Cell::Suspension(..) => {
                    (nodes, fields) = (nodes + 1, fields + size.max(abi::SP_MIN_ROOM as usize));
                    format!("SP_THUNK({name}, {before}, {symbol}, {size});")
                }
                Cell::Choice {
                    are_fresh, site, ..
                } => {
                    let (fresh, site) = (fresh_flags(are_fresh), self.scope.fork(site));
                    format!("{name} = sp_new_choice_in({fresh}, {site});")
                }
                Cell::Free => {
                    (nodes, variables) = (nodes + 1, variables + 1);
                    format!("SP_FREE({name}, {before});")
                }
            });
        }
        if nodes > 0 {
            self.line(format_args!(
                "SP_BLOCK({});",
                span(nodes, fields, variables)
            ));
        }
        lines.into_iter().for_each(|line| self.line(line));
        for (name, cell) in &cells {
            let mut values = Vec::from_iter(self.values(cell.fields()).into_iter().map(Some));
            if values.is_empty() && matches!(cell, Cell::Suspension(..)) {
                values.push(Some("SP_UNIT".into()));
            }
            if !values.is_empty() {
                self.line(moves("STORE", name, &values));
            }
        }
    }

    pub(super) fn allocate_all(&mut self, cells: &[(Place, Cell)]) {
        self.allocate(cells.iter().map(|(place, cell)| (*place, cell)));
    }

    /// The call that makes the node of a step function into this one.
    pub(super) fn rewrite(&mut self, cell: &Cell) -> String {
        let (symbol, mut values) = (self.symbol(cell), self.values(cell.fields()));
        let size = values.len();
        values.resize(abi::SP_MAX_REWRITE as usize, "0".into());
        format!(
            "sp_rewrite(self, outer, {symbol}, {size}, {})",
            values.join(", ")
        )
    }

    /// Puts the record into the loan, as `result`.
    pub(super) fn lend(&mut self, cell: &Cell, loan: &Loan) {
        let (symbol, size) = (self.symbol(cell), cell.fields().len());
        let values = Vec::from_iter(cell.fields().iter().enumerate().map(|(index, &atom)| {
            Some(match atom {
                Atom::Variable(it) if loan.floats[index] && self.is_double(it) => {
                    format!("sp_lend_float({index}, {it})")
                }
                _ => self.value(atom),
            })
        }));
        self.line(format_args!("result = sp_lend({symbol}, {size});"));
        self.line(moves("STORE", "result", &values));
    }

    pub(super) fn build_from_table(
        &mut self,
        Group {
            inputs,
            cells,
            outputs,
        }: &Group,
    ) {
        let bound = cells.iter().map(|(bound, _)| bound);
        let slots = FxHashMap::from_iter(inputs.iter().chain(bound).zip(0..));
        let row = |(_, cell): &(_, Cell)| {
            let (symbol, size) = (self.symbol(cell), cell.fields().len());
            let (head, last) = match cell {
                Cell::Constructor(..) | Cell::Partial(..) => {
                    (format!("SP_VALUE_HEAD({symbol}, {size})"), None)
                }
                Cell::Suspension(..) if size == 0 => {
                    (format!("SP_HEAD({symbol}, 1)"), Some("SP_UNIT".into()))
                }
                Cell::Suspension(..) | Cell::Free => (format!("SP_HEAD({symbol}, {size})"), None),
                Cell::Choice { site, .. } => {
                    let site = format!("SP_SMALL({})", self.scope.fork(*site));
                    (format!("SP_HEAD({symbol}, 3)"), Some(site))
                }
            };
            let fields = cell.fields().iter().map(|atom| match atom {
                Atom::Variable(variable) => format!("SP_SLOT({})", slots[variable]),
                Atom::Constant(constant) => self.data.constant(*constant),
            });
            Vec::from_iter([head].into_iter().chain(fields).chain(last)).join(", ")
        };
        let rows = cells.iter().map(row).collect();
        let table = self.data.table_of_nodes(rows);
        self.line(format_args!("block = sp_block({});", slots.len()));
        for (slot, &input) in inputs.iter().enumerate() {
            let value = self.value(input.into());
            self.line(format_args!("block[{slot}] = {value};"));
        }
        let (given, built) = (inputs.len(), cells.len());
        self.line(format_args!(
            "sp_build({table}, block, {given}, {built}, SP_HERE);"
        ));
        for output in outputs {
            let slot: usize = slots[output];
            self.line(format_args!("{} = block[{slot}];", self.local(*output)));
        }
    }
}
