//! Writes a module as an ICurry term, on one line, as the public tool does.

use std::fmt::{self, Display, Formatter};

use super::ast::*;

/// The index that ICurry adds to a function's or a constructor's name.
pub type Indices<'a> = &'a dyn Fn(SymbolKind, &Name) -> usize;

pub fn write(module: &Module, indices: Indices) -> String {
    let writer = Writer { indices };
    fmt::from_fn(|out| writer.module(out, module)).to_string()
}

struct Writer<'a> {
    indices: Indices<'a>,
}

impl Writer<'_> {
    fn module(&self, out: &mut Formatter, module: &Module) -> fmt::Result {
        write!(out, "(IProg {} ", quoted(&module.name))?;
        list(out, &module.imports, |out, (name, _)| quoted(name).fmt(out))?;
        out.write_str(" ")?;
        list(
            out,
            module.types.iter().enumerate(),
            |out, (index, data)| self.data_type(out, data, index),
        )?;
        out.write_str(" ")?;
        list(out, &module.functions, |out, f| self.function(out, f))?;
        out.write_str(")\n")
    }

    fn data_type(&self, out: &mut Formatter, data: &DataType, index: usize) -> fmt::Result {
        write!(out, "(IDataType {} ", indexed(&data.name, index))?;
        list(out, data.constructors.iter().enumerate(), |out, (i, c)| {
            write!(out, "({},{})", indexed(&c.name, i), c.arity)
        })?;
        out.write_str(")")
    }

    fn symbol<'n>(&self, kind: SymbolKind, name: &'n Name) -> impl Display + 'n {
        indexed(name, (self.indices)(kind, name))
    }

    fn function(&self, out: &mut Formatter, function: &Function) -> fmt::Result {
        let name = self.symbol(SymbolKind::Function, &function.name);
        let visibility = if function.public { "Public" } else { "Private" };
        let (arity, demanded) = (function.arity, numbers(&function.demanded));
        write!(out, "(IFunction {name} {arity} {visibility} {demanded} ")?;
        match &function.body {
            Body::External(name) => write!(out, "(IExternal {}", quoted(name))?,
            Body::Block(block) => {
                out.write_str("(IFuncBody ")?;
                self.block(out, block)?;
            }
        }
        out.write_str("))")
    }

    fn block(&self, out: &mut Formatter, block: &Block) -> fmt::Result {
        out.write_str("(IBlock ")?;
        list(out, &block.declarations, |out, declaration| {
            let kind = if declaration.free {
                "IFreeDecl"
            } else {
                "IVarDecl"
            };
            write!(out, "({kind} {})", declaration.variable)
        })?;
        out.write_str(" ")?;
        list(out, &block.assignments, |out, a| self.assignment(out, a))?;
        out.write_str(" ")?;
        self.statement(out, &block.statement)?;
        out.write_str(")")
    }

    fn assignment(&self, out: &mut Formatter, assignment: &Assignment) -> fmt::Result {
        let variable = assignment.variable;
        if assignment.patch {
            write!(
                out,
                "(INodeAssign {variable} {} ",
                numbers(&assignment.path)
            )?;
        } else {
            write!(out, "(IVarAssign {variable} ")?;
        }
        self.expression(out, &assignment.value)?;
        out.write_str(")")
    }

    fn statement(&self, out: &mut Formatter, statement: &Statement) -> fmt::Result {
        match statement {
            Statement::Exempt => return out.write_str("IExempt"),
            Statement::Return(result) => {
                out.write_str("(IReturn ")?;
                self.expression(out, result)?;
            }
            Statement::ConstructorCase(scrutinee, branches, _) => {
                write!(out, "(ICaseCons {scrutinee} ")?;
                list(out, branches, |out, branch| {
                    let name = self.symbol(SymbolKind::Constructor, &branch.constructor);
                    write!(out, "(IConsBranch {name} {} ", branch.arity)?;
                    self.block(out, &branch.block)?;
                    out.write_str(")")
                })?;
            }
            Statement::LiteralCase(scrutinee, branches, _) => {
                write!(out, "(ICaseLit {scrutinee} ")?;
                list(out, branches, |out, branch| {
                    write!(out, "(ILitBranch {} ", literal(&branch.literal))?;
                    self.block(out, &branch.block)?;
                    out.write_str(")")
                })?;
            }
        }
        out.write_str(")")
    }

    fn expression(&self, out: &mut Formatter, expression: &Expression) -> fmt::Result {
        match expression {
            Expression::Variable(v, path, _) if path.is_empty() => write!(out, "(IVar {v}")?,
            Expression::Variable(v, path, _) => write!(out, "(IVarAccess {v} {}", numbers(path))?,
            Expression::Literal(value) => write!(out, "(ILit {}", literal(value))?,
            Expression::Call(call) => {
                self.callee(out, call)?;
                list(out, &call.arguments, |out, a| self.expression(out, a))?;
            }
            Expression::Or(left, right) => {
                out.write_str("(IOr ")?;
                self.expression(out, left)?;
                out.write_str(" ")?;
                self.expression(out, right)?;
            }
        }
        out.write_str(")")
    }

    fn callee(&self, out: &mut Formatter, call: &Call) -> fmt::Result {
        let name = self.symbol(call.kind, &call.name);
        match (call.kind, call.missing) {
            (SymbolKind::Function, 0) => write!(out, "(IFCall {name} "),
            (SymbolKind::Constructor, 0) => write!(out, "(ICCall {name} "),
            (SymbolKind::Function, missing) => write!(out, "(IFPCall {name} {missing} "),
            (SymbolKind::Constructor, missing) => write!(out, "(ICPCall {name} {missing} "),
        }
    }
}

fn list<T>(
    out: &mut Formatter,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    out.write_str("[")?;
    for (index, item) in items.into_iter().enumerate() {
        out.write_str(if index == 0 { "" } else { "," })?;
        write(out, item)?;
    }
    out.write_str("]")
}

pub(super) fn numbers(numbers: &[usize]) -> impl Display {
    fmt::from_fn(move |out| list(out, numbers, |out, number| number.fmt(out)))
}

fn indexed(name: &Name, index: usize) -> impl Display {
    let (module, name) = (quoted(&name.module), quoted(&name.name));
    fmt::from_fn(move |out| write!(out, "({module},{name},{index})"))
}

fn literal(literal: &Literal) -> String {
    let kind = match literal {
        Literal::Int(_) => "IInt",
        Literal::Char(_) => "IChar",
        Literal::Float(_) => "IFloat",
    };
    match literal.to_string() {
        negative if negative.starts_with('-') => format!("({kind} ({negative}))"),
        value => format!("({kind} {value})"),
    }
}

/// As in Curry source.
impl Display for Literal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Literal::Int(ref value) => write!(out, "{value}"),
            Literal::Char(code) => write!(out, "'{}'", escaped(code, '\'')),
            Literal::Float(f64::INFINITY) => out.write_str("Infinity"),
            Literal::Float(f64::NEG_INFINITY) => out.write_str("-Infinity"),
            Literal::Float(value) => match format!("{value:?}") {
                // Curry's `read` wants a fraction before an exponent.
                text if !text.contains('.') => out.write_str(&text.replace('e', ".0e")),
                text => out.write_str(&text),
            },
        }
    }
}

/// Only ASCII is written, so that a reader's locale does not matter.
fn escaped(code: u32, quote: char) -> String {
    match char::from_u32(code) {
        Some(c) if c == quote || c == '\\' => format!("\\{c}"),
        Some(c @ ' '..='~') => c.into(),
        Some('\n') => "\\n".into(),
        Some('\t') => "\\t".into(),
        _ => format!("\\{code:02}"),
    }
}

fn quoted(text: &str) -> impl Display {
    fmt::from_fn(move |out| {
        if text
            .bytes()
            .all(|b| b.is_ascii_graphic() && b != b'"' && b != b'\\')
        {
            return write!(out, "\"{text}\"");
        }
        out.write_str("\"")?;
        let mut after_number = false;
        for c in text.chars() {
            // Not every reader knows `\&`, so a digit that follows a number is a number too.
            let written = match c {
                '0'..='9' if after_number => format!("\\{}", u32::from(c)),
                _ => escaped(c.into(), '"'),
            };
            after_number = written.len() > 2;
            out.write_str(&written)?;
        }
        out.write_str("\"")
    })
}
