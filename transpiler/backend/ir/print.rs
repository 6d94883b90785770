//! The core IR as text, for `--dump` and for tests.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{
    Atom, Constant, ConstantId, Evaluation, Expression, Function, FunctionId, Node, Pattern,
    Primitive, Program, Role, Variable,
};
use crate::abi;

impl Display for Variable {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "v{}", self.0)
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut printer = Printer::new(self);
        for id in self.ids() {
            let name = printer.names[id.0 as usize].clone();
            printer.function(&name, &self[id]);
            printer.text.push('\n');
        }
        out.write_str(printer.text.trim_end())?;
        out.write_str("\n")
    }
}

impl Program {
    pub fn display_function(&self, function: &Function) -> String {
        let mut printer = Printer::new(self);
        printer.function(&function.name, function);
        printer.text
    }
}

pub struct Printer<'a> {
    program: &'a Program,
    /// Functions that share a name are numbered from the second on.
    names: Vec<String>,
    pub text: String,
}

fn sign(evaluation: Evaluation) -> &'static str {
    if evaluation == Evaluation::Value {
        "!"
    } else {
        ""
    }
}

pub fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!(" {item}")).collect()
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut counts = FxHashMap::<&str, usize>::default();
        let names = program.functions.iter().map(|function| {
            let count = counts.entry(&function.name).or_default();
            *count += 1;
            if *count == 1 {
                function.name.to_string()
            } else {
                format!("{}@{count}", function.name)
            }
        });
        Self {
            program,
            names: names.collect(),
            text: String::new(),
        }
    }

    pub fn line(&mut self, depth: usize, text: impl Display) {
        self.text += &format!("{:width$}{text}\n", "", width = 2 * depth.min(60));
    }

    pub fn name(&self, function: FunctionId) -> &str {
        &self.names[function.0 as usize]
    }

    fn function(&mut self, name: &str, function: &Function) {
        let parameters = function
            .parameters
            .iter()
            .enumerate()
            .map(|(index, parameter)| {
                let given = function
                    .given
                    .get(index)
                    .is_some_and(|&given| given > Evaluation::Unknown);
                format!("{}{parameter}", if given { "!" } else { "" })
            });
        let role = if function.role == Role::Constant {
            "shared "
        } else {
            ""
        };
        self.line(0, format!("{role}{name}{} =", spaced(parameters)));
        self.expression(1, &function.body);
        let quick = function.quick_loop.as_deref();
        let unpacking = quick.filter(|it| matches!(it.start.body, Expression::Case(..)));
        for (kind, code) in [
            ("start", unpacking.map(|it| &it.start)),
            ("quick loop", quick.map(|it| &it.round)),
            ("finish", unpacking.map(|it| &it.finish)),
            ("run", function.run.as_deref()),
        ] {
            if let Some(code) = code {
                self.line(1, format!("with the {kind}{} =", spaced(&code.parameters)));
                self.expression(2, &code.body);
            }
        }
    }

    fn string(&self, mut list: ConstantId) -> Option<String> {
        let mut text = String::new();
        while let Constant::Constructor(constructor, fields) = &self.program.constants[list] {
            match (
                constructor.0,
                fields.first().map(|&head| &self.program.constants[head]),
            ) {
                (abi::SP_SYMBOL_NIL, _) if !text.is_empty() => return Some(format!("{text:?}")),
                (abi::SP_SYMBOL_CONS, Some(&Constant::Char(code))) => {
                    text.push(char::from_u32(code)?)
                }
                _ => break,
            }
            list = fields[1];
        }
        None
    }

    /// Constants share their parts, so only so much of one is shown.
    fn constant(&self, id: ConstantId, budget: &mut usize) -> String {
        let Some(left) = budget.checked_sub(1) else {
            return "...".into();
        };
        *budget = left;
        let constant = &self.program.constants[id];
        let mut fields = || {
            spaced(
                constant
                    .fields()
                    .iter()
                    .map(|&field| self.constant(field, budget)),
            )
        };
        match constant {
            Constant::Int(integer) => integer.to_string(),
            Constant::Char(code) => {
                char::from_u32(*code).map_or(format!("'\\{code}'"), |it| format!("{it:?}"))
            }
            Constant::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
            Constant::Constructor(constructor, arguments) => {
                let name = &self.program.constructors[*constructor].name;
                match self.string(id) {
                    Some(string) => string,
                    None if arguments.is_empty() => name.to_string(),
                    None => format!("({name}{})", fields()),
                }
            }
            Constant::Partial(function, _) => format!("<{}{}>", self.name(*function), fields()),
        }
    }

    pub fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Variable(variable) => variable.to_string(),
            Atom::Constant(constant) => self.constant(constant, &mut 100),
        }
    }

    pub fn atoms(&self, atoms: &[Atom]) -> String {
        spaced(atoms.iter().map(|&atom| self.atom(atom)))
    }

    pub fn pattern(&self, pattern: Pattern) -> String {
        match pattern {
            Pattern::Constructor(id) => self.program.constructors[id].name.to_string(),
            Pattern::Literal(literal) => self.atom(literal.into()),
        }
    }

    pub fn primitive(&self, primitive: Primitive, operands: &[Atom]) -> String {
        let name = match primitive {
            Primitive::Arithmetic(operation) => format!("{operation:?}").to_lowercase(),
            Primitive::Routine(routine) => format!("{routine:?}").to_lowercase(),
            Primitive::Foreign(index) => self.program.foreign[index].c_name.clone(),
            Primitive::Enter(_) => "enter".into(),
        };
        format!("%{name}{}", self.atoms(operands))
    }

    /// The expression on one line, if it is a single operation.
    fn operation(&self, expression: &Expression) -> Option<String> {
        Some(match expression {
            Expression::Jump(label, arguments) => {
                format!("jump j{}{}", label.0, self.atoms(arguments))
            }
            Expression::Return(atom) => self.atom(*atom),
            Expression::Call(function, arguments) => {
                format!("{}{}", self.name(*function), self.atoms(arguments))
            }
            Expression::Apply(function, arguments) => {
                format!(
                    "apply ({}){}",
                    self.operation(function)?,
                    self.atoms(arguments)
                )
            }
            Expression::Primitive(primitive, operands) => self.primitive(*primitive, operands),
            Expression::Fail(_) => "fail".into(),
            _ => return None,
        })
    }

    fn nested(&mut self, depth: usize, opening: String, expression: &Expression) {
        if let Some(operation) = self.operation(expression) {
            self.line(depth, format!("{opening} {operation}"));
        } else {
            self.line(depth, opening);
            self.expression(depth + 1, expression);
        }
    }

    fn binding(&mut self, depth: usize, keyword: &str, variable: Variable, node: &Node) {
        let arguments = self.atoms(node.atoms());
        let text = match node {
            Node::Constructor(id, _) => {
                format!("{}{arguments}", self.program.constructors[*id].name)
            }
            Node::Partial(function, _) => format!("<{}{arguments}>", self.name(*function)),
            Node::Choice(_) => format!("choice{arguments}"),
            Node::Free => "free".into(),
            Node::Thunk(_) => "thunk".into(),
            Node::Suspension {
                function, attempt, ..
            } => {
                let unless = if attempt.is_some() { " unless" } else { "" };
                format!("suspend {}{arguments}{unless}", self.name(*function))
            }
        };
        let text = format!("{keyword} {variable} = {text}");
        match node.body() {
            Some(body) => self.nested(depth, text, body),
            None => self.line(depth, text),
        }
    }

    fn expression(&mut self, depth: usize, expression: &Expression) {
        match expression {
            Expression::Let(variable, node, body) => {
                self.binding(depth, "let", *variable, node);
                self.expression(depth, body);
            }
            Expression::LetRec(bindings, body) => {
                for (index, (variable, node)) in bindings.iter().enumerate() {
                    self.binding(
                        depth,
                        if index == 0 { "rec" } else { "and" },
                        *variable,
                        node,
                    );
                }
                self.expression(depth, body);
            }
            Expression::Bind(variable, value, body) => {
                self.nested(depth, format!("{variable} <-"), value);
                self.expression(depth, body);
            }
            Expression::Force(variable, Evaluation::Unknown, body, _) => {
                self.line(depth, format!("try {variable}"));
                self.expression(depth, body);
            }
            Expression::Force(variable, evaluation, body, _) => {
                self.line(depth, format!("force{} {variable}", sign(*evaluation)));
                self.expression(depth, body);
            }
            Expression::Case(variable, branches, _) => {
                self.line(depth, format!("case {variable}"));
                for branch in branches {
                    let pattern = self.pattern(branch.pattern);
                    self.nested(
                        depth + 1,
                        format!("{pattern}{} ->", spaced(&branch.fields)),
                        &branch.body,
                    );
                }
            }
            Expression::Join(join) => {
                let opening = format!("join j{}{} =", join.label.0, spaced(&join.parameters));
                self.nested(depth, opening, &join.definition);
                self.expression(depth, &join.body);
            }
            Expression::Choose(alternatives) => {
                for (keyword, alternative) in ["either", "or"].iter().zip(alternatives.iter()) {
                    self.nested(depth, keyword.to_string(), &alternative.code);
                    if let Some(test) = &alternative.test {
                        self.nested(depth + 1, "if".into(), test);
                    }
                }
            }
            Expression::Apply(function, arguments) if self.operation(function).is_none() => {
                self.nested(
                    depth,
                    format!("apply to{}", self.atoms(arguments)),
                    function,
                );
            }
            operation => self.line(
                depth,
                self.operation(operation).expect("an operation is left"),
            ),
        }
    }
}
