//! The variables in scope while one FlatCurry function becomes several of ICurry.
//!
//! Each binding gets a number of its own, and keeps it in the functions lifted out of its scope.

use rustc_hash::FxHashSet;

use crate::icurry::Variable;
use crate::scoped_map::ScopedMap;

#[derive(Default)]
pub struct Scope {
    /// By their numbers in the FlatCurry.
    pub visible: ScopedMap<u32, Variable>,
    /// For variable `v`, at `v - 1`.
    variables: Vec<Usage>,
    /// For each lifted function being translated, innermost last, the outer variables that it reads.
    lifted: Vec<Captures>,
}

struct Usage {
    /// How many lifted functions enclose the binding.
    level: usize,
    read: bool,
}

#[derive(Default)]
struct Captures {
    in_order: Vec<Variable>,
    known: FxHashSet<Variable>,
}

impl Scope {
    pub fn fresh(&mut self) -> Variable {
        self.variables.push(Usage {
            level: self.lifted.len(),
            read: false,
        });
        self.variables.len() as Variable
    }

    /// Records that the current function reads a variable.
    pub fn read(&mut self, variable: Variable) {
        let usage = &mut self.variables[variable as usize - 1];
        usage.read = true;
        let is_outer = usage.level < self.lifted.len();
        if let Some(captures) = self.lifted.last_mut()
            && is_outer
            && captures.known.insert(variable)
        {
            captures.in_order.push(variable);
        }
    }

    pub fn is_read(&self, variable: Variable) -> bool {
        self.variables[variable as usize - 1].read
    }

    pub fn enter_lifted(&mut self) {
        self.lifted.push(Captures::default());
    }

    /// The variables that the lifted function needs, and that its caller therefore reads.
    pub fn leave_lifted(&mut self) -> Vec<Variable> {
        let captures = self.lifted.pop().expect("a lifted function was entered");
        for &variable in &captures.in_order {
            self.read(variable);
        }
        captures.in_order
    }
}
