//! FlatCurry for people to read, in the style of [`crate::icurry::pretty`].

use std::fmt::{self, Display, Formatter};

use super::ast::*;
use crate::icurry::pretty::{Printer, literal, new_line, parenthesised};

impl Display for Module {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let printer = Printer { module: &self.name };
        printer.header(out, &self.imports)?;
        for declared in &self.types {
            printer.data_type(out, &declared.data, declared.newtype)?;
        }
        for function in &self.functions {
            let name = printer.name(&function.name);
            write!(out, "\n{name} :: ")?;
            signature(out, printer, &function.signature, false)?;
            write!(out, "\n{name}")?;
            match &function.rule {
                Rule::External(_) => out.write_str(" external")?,
                Rule::Defined(parameters, body) => {
                    write!(out, "{} =", spaced(parameters))?;
                    right_side(out, printer, body, 1)?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

impl Display for Variable {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "x{}", self.number)
    }
}

fn spaced(variables: &[Variable]) -> String {
    variables.iter().map(|v| format!(" {v}")).collect()
}

fn signature(out: &mut Formatter, printer: Printer, shown: &Type, nested: bool) -> fmt::Result {
    match shown {
        Type::Variable(number) => write!(out, "t{number}"),
        Type::Function(from, to) => parenthesised(out, nested, |out| {
            signature(out, printer, from, matches!(**from, Type::Function(..)))?;
            out.write_str(" -> ")?;
            signature(out, printer, to, false)
        }),
        Type::Constructor(name, arguments) => {
            let argument = |out: &mut Formatter, a: &_| signature(out, printer, a, true);
            printer.call(out, name, arguments, 0, nested, argument)
        }
    }
}

/// Continues the line of an `=` or `->`, unless the expression takes several.
fn right_side(
    out: &mut Formatter,
    printer: Printer,
    body: &Expression,
    depth: usize,
) -> fmt::Result {
    match body {
        Expression::Let(..) | Expression::Free(..) | Expression::Case(_) => new_line(out, depth)?,
        _ => out.write_str(" ")?,
    }
    expression(out, printer, body, depth, false)
}

fn expression(
    out: &mut Formatter,
    printer: Printer,
    shown: &Expression,
    depth: usize,
    nested: bool,
) -> fmt::Result {
    let operand = |out: &mut Formatter, e: &_| expression(out, printer, e, depth, true);
    let inside = |out: &mut Formatter, body: &_| {
        new_line(out, depth)?;
        out.write_str("in")?;
        right_side(out, printer, body, depth)
    };
    match shown {
        Expression::Variable(variable) => variable.fmt(out),
        Expression::Literal(value) => literal(out, value, nested),
        Expression::Call(call) => printer.call(
            out,
            &call.name,
            &call.arguments,
            call.missing,
            nested,
            operand,
        ),
        Expression::Or(left, right) => parenthesised(out, nested, |out| {
            operand(out, left)?;
            out.write_str(" ? ")?;
            operand(out, right)
        }),
        Expression::Free(variables, body) => parenthesised(out, nested, |out| {
            write!(out, "let{} free", spaced(variables))?;
            inside(out, body)
        }),
        Expression::Let(bindings, body) => parenthesised(out, nested, |out| {
            out.write_str("let")?;
            for (variable, value) in bindings {
                new_line(out, depth + 1)?;
                write!(out, "{variable} =")?;
                right_side(out, printer, value, depth + 2)?;
            }
            inside(out, body)
        }),
        Expression::Case(case) => parenthesised(out, nested, |out| {
            out.write_str("case ")?;
            expression(out, printer, &case.scrutinee, depth + 1, false)?;
            out.write_str(" of")?;
            for branch in &case.branches {
                new_line(out, depth + 1)?;
                match &branch.pattern {
                    Pattern::Literal(value) => write!(out, "{value} ->")?,
                    Pattern::Constructor(name, fields) => {
                        write!(out, "{}{} ->", printer.name(name), spaced(fields))?
                    }
                }
                right_side(out, printer, &branch.body, depth + 2)?;
            }
            Ok(())
        }),
    }
}
