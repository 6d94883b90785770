//! The C variables of a function: what they are called, and how they are declared.

use std::fmt::{self, Display, Formatter};

use super::Variant;
use super::function::Writer;
use super::plans::planned;
use crate::ir::{Expression, Function, Variable};

/// Where a variable is kept.
#[derive(Clone, Copy)]
pub enum Local {
    Named(Variable),
    /// In the array of a function that has too many live at once to store them one by one.
    Element(usize),
}

impl Display for Local {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Named(variable) => variable.fmt(out),
            Self::Element(index) => write!(out, "v[{index}]"),
        }
    }
}

/// The variables that need a place, in order: all but unused fields, and those that only a plan knows.
pub fn find_locals(function: &Function, body: &Expression, use_counts: &[u32]) -> Vec<Variable> {
    let mut locals = function.parameters.clone();
    body.walk(&mut |expression| match expression {
        Expression::Join(join) => locals.extend(&join.parameters),
        _ => expression.binders(|&bound| {
            let is_assigned =
                planned(expression).is_none() && !matches!(expression, Expression::Case(..));
            if is_assigned || use_counts[bound.index()] > 0 {
                locals.push(bound);
            }
        }),
    });
    locals.sort();
    locals.dedup();
    locals
}

impl Writer<'_, '_> {
    /// The variable's place in the function's array.
    pub fn element(&self, variable: Variable) -> usize {
        let place = self.locals.binary_search(&variable);
        place.expect("the variable is bound")
    }

    pub fn local(&self, variable: Variable) -> Local {
        match self.uses_array {
            true => Local::Element(self.element(variable)),
            false => Local::Named(variable),
        }
    }

    pub fn parameter_list(&self) -> String {
        let unboxed = self.tables.variants.unboxed_parameters(self.id);
        let prefix = if self.uses_array { "given_" } else { "" };
        let declare = |(parameter, &unboxed)| match unboxed && self.variant == Variant::Direct {
            true => format!("double {prefix}{parameter}"),
            false => format!("sp_value {prefix}{parameter}"),
        };
        let parameters = self.function.parameters.iter().zip(unboxed).map(declare);
        match self.variant {
            Variant::Step => "sp_node *self".into(),
            _ if self.function.arity() == 0 => "void".into(),
            _ => parameters.collect::<Vec<_>>().join(", "),
        }
    }

    pub fn declare_locals(&mut self) {
        // The parameters are numbered first.
        let (start, declared) = match self.variant {
            Variant::Step => ("SP_STEP()", 0),
            _ => ("SP_LOCALS()", self.function.arity()),
        };
        let start = match self.has_alternatives {
            true => format!("{start}, left, right"),
            false => start.into(),
        };
        if self.uses_array {
            let count = self.locals.len();
            return self.line(format_args!("{start}, v[{count}];"));
        }
        let (doubles, values): (Vec<Variable>, Vec<Variable>) = self.locals[declared..]
            .iter()
            .partition(|&&variable| self.is_unboxed(variable));
        let list = |variables: &[Variable]| {
            String::from_iter(variables.iter().map(|it| format!(", {it}")))
        };
        self.line(format_args!("{start}{};", list(&values)));
        if !doubles.is_empty() {
            self.line(format_args!("double{};", &list(&doubles)[1..]));
        }
    }

    /// Gives the variables that are used the fields of a node, in order.
    pub fn load_fields(&mut self, node: &str, variables: &[Variable]) {
        let used =
            |&it: &Variable| (self.use_counts[it.index()] > 0).then(|| self.local(it).to_string());
        let values = Vec::from_iter(variables.iter().map(used));
        if values.iter().any(Option::is_some) {
            self.line(self.moves("LOAD", node, &values));
        }
    }

    pub fn load_parameters(&mut self) {
        if self.variant == Variant::Step {
            return self.load_fields("self", &self.function.parameters);
        }
        for (index, &parameter) in self.function.parameters.iter().enumerate() {
            let is_double = self.variant == Variant::Direct
                && self.tables.variants.unboxed_parameters(self.id)[index];
            let source = match is_double {
                _ if self.use_counts[parameter.index()] == 0 || !self.uses_array => continue,
                true => format!("sp_new_float(given_{parameter})"),
                false => format!("given_{parameter}"),
            };
            let local = self.local(parameter);
            self.line(format_args!("{local} = {source};"));
        }
    }
}
