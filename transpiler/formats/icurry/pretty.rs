//! ICurry for people to read.
//!
//! ```text
//! length/1 =
//!   x1 = root[0]
//!   case x1 of
//!     [] -> return 0
//!     (:) -> return (+) 1 (length x1[1])
//! ```
//!
//! A name is qualified unless it is the module's or the Prelude's. Each `_` is a missing argument.

use std::fmt::{self, Display, Formatter};

use super::ast::*;
use super::write::numbers;
use crate::builtins::PRELUDE;

/// Deeper lines are indented no further, which keeps the text linear in the program's size.
const DEEPEST_INDENT: usize = 40;

pub fn new_line(out: &mut Formatter, depth: usize) -> fmt::Result {
    write!(out, "\n{:1$}", "", 2 * depth.min(DEEPEST_INDENT))
}

/// Prints the declarations of one module.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub module: &'a str,
}

impl Display for Module {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let printer = Printer { module: &self.name };
        printer.header(out, &self.imports)?;
        for data in &self.types {
            let is_new = |constructor: &Constructor| self.newtypes.contains(&constructor.name);
            printer.data_type(out, data, data.constructors.iter().any(is_new))?;
        }
        for function in &self.functions {
            printer.heading(out, &function.name, function.arity)?;
            match &function.body {
                Body::External(_) => out.write_str(" external")?,
                Body::Block(block) => printer.block(out, block, 1)?,
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

impl Printer<'_> {
    pub fn header<T>(self, out: &mut Formatter, imports: &[(impl Display, T)]) -> fmt::Result {
        writeln!(out, "module {}", self.module)?;
        imports
            .iter()
            .try_for_each(|(name, _)| writeln!(out, "import {name}"))
    }

    pub fn name(self, name: &Name) -> String {
        let text = match &*name.module {
            module if module == self.module || module == PRELUDE => name.name.to_string(),
            _ => name.to_string(),
        };
        let is_operator = |c: char| c.is_ascii_punctuation() && !"_([".contains(c);
        if name.name.starts_with(is_operator) {
            return format!("({text})");
        }
        text
    }

    pub fn data_type(self, out: &mut Formatter, data: &DataType, newtype: bool) -> fmt::Result {
        let keyword = if newtype { "newtype" } else { "data" };
        write!(out, "\n{keyword} {}", self.name(&data.name))?;
        for (index, constructor) in data.constructors.iter().enumerate() {
            let separator = if index == 0 { '=' } else { '|' };
            write!(
                out,
                " {separator} {}/{}",
                self.name(&constructor.name),
                constructor.arity
            )?;
        }
        writeln!(out)
    }

    /// Starts a function, up to its `=`.
    pub fn heading(self, out: &mut Formatter, name: &Name, arity: usize) -> fmt::Result {
        write!(out, "\n{}/{arity} =", self.name(name))
    }

    /// Continues the line of the `=` or `->` that the block follows.
    pub fn block(self, out: &mut Formatter, block: &Block, depth: usize) -> fmt::Result {
        let mut is_one_line = block.assignments.is_empty();
        for declaration in block.declarations.iter().filter(|d| d.free) {
            is_one_line = false;
            new_line(out, depth)?;
            write!(out, "free {}", place(declaration.variable, &[]))?;
        }
        for assignment in &block.assignments {
            new_line(out, depth)?;
            let sign = if assignment.patch { ":=" } else { "=" };
            write!(
                out,
                "{} {sign} ",
                place(assignment.variable, &assignment.path)
            )?;
            self.expression(out, &assignment.value, false)?;
        }
        match block.statement {
            Statement::Exempt | Statement::Return(_) if is_one_line => out.write_str(" ")?,
            _ => new_line(out, depth)?,
        }
        self.statement(out, &block.statement, depth)
    }

    fn statement(self, out: &mut Formatter, statement: &Statement, depth: usize) -> fmt::Result {
        let (scrutinee, branches): (_, Vec<_>) = match statement {
            Statement::Exempt => return out.write_str("exempt"),
            Statement::Return(result) => {
                out.write_str("return ")?;
                return self.expression(out, result, false);
            }
            Statement::ConstructorCase(scrutinee, branches, _) => {
                let named = branches
                    .iter()
                    .map(|b| (self.name(&b.constructor), &b.block));
                (scrutinee, named.collect())
            }
            Statement::LiteralCase(scrutinee, branches, _) => {
                let named = branches.iter().map(|b| (b.literal.to_string(), &b.block));
                (scrutinee, named.collect())
            }
        };
        write!(out, "case {} of", place(*scrutinee, &[]))?;
        for (pattern, block) in branches {
            new_line(out, depth + 1)?;
            write!(out, "{pattern} ->")?;
            self.block(out, block, depth + 2)?;
        }
        Ok(())
    }

    fn expression(self, out: &mut Formatter, expression: &Expression, nested: bool) -> fmt::Result {
        match expression {
            Expression::Variable(variable, path, _) => place(*variable, path).fmt(out),
            Expression::Literal(value) => literal(out, value, nested),
            Expression::Call(call) => {
                let argument = |out: &mut Formatter, a: &_| self.expression(out, a, true);
                self.call(
                    out,
                    &call.name,
                    &call.arguments,
                    call.missing,
                    nested,
                    argument,
                )
            }
            Expression::Or(left, right) => parenthesised(out, nested, |out| {
                self.expression(out, left, true)?;
                out.write_str(" ? ")?;
                self.expression(out, right, true)
            }),
        }
    }

    pub fn call<T>(
        self,
        out: &mut Formatter,
        name: &Name,
        arguments: &[T],
        missing: usize,
        nested: bool,
        argument: impl Fn(&mut Formatter, &T) -> fmt::Result,
    ) -> fmt::Result {
        parenthesised(
            out,
            nested && (!arguments.is_empty() || missing > 0),
            |out| {
                out.write_str(&self.name(name))?;
                for each in arguments {
                    out.write_str(" ")?;
                    argument(out, each)?;
                }
                match missing {
                    0..=8 => out.write_str(&" _".repeat(missing)),
                    _ => write!(out, " _*{missing}"),
                }
            },
        )
    }
}

pub fn literal(out: &mut Formatter, literal: &Literal, nested: bool) -> fmt::Result {
    let text = literal.to_string();
    parenthesised(out, nested && text.starts_with('-'), |out| {
        out.write_str(&text)
    })
}

pub fn parenthesised(
    out: &mut Formatter,
    needed: bool,
    inside: impl FnOnce(&mut Formatter) -> fmt::Result,
) -> fmt::Result {
    out.write_str(if needed { "(" } else { "" })?;
    inside(out)?;
    out.write_str(if needed { ")" } else { "" })
}

fn place(variable: Variable, path: &[usize]) -> String {
    let path = if path.is_empty() {
        String::new()
    } else {
        numbers(path).to_string()
    };
    match variable {
        0 => format!("root{path}"),
        _ => format!("x{variable}{path}"),
    }
}
