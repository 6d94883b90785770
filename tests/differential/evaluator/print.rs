//! Normal forms in Curry's syntax, as a built program prints them.

use sprite_formats::icurry::Literal;

use super::graph::{Branch, CONS, Id, NIL, Node};
use crate::float_text::float_text;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeColon,
    Argument,
}

struct Printer<'b, 'p> {
    branch: &'b Branch<'p>,
    /// In the order of their first appearance.
    variables: Vec<Id>,
}

impl Branch<'_> {
    pub fn print(&self, node: Id) -> String {
        let variables = Vec::new();
        let branch = self;
        Printer { branch, variables }.term(node, Place::Alone)
    }
}

impl Printer<'_, '_> {
    fn term(&mut self, node: Id, place: Place) -> String {
        let node = self.branch.resolve(node);
        let number = |text: String| enclose(text.starts_with('-') && place > Place::Alone, text);
        match &self.branch.nodes[node] {
            Node::Free => self.variable(node),
            Node::Literal(Literal::Int(integer)) => number(integer.to_string()),
            Node::Literal(Literal::Float(float)) => number(float_text(*float)),
            Node::Literal(Literal::Char(code)) => quote('\'', &[*code]),
            Node::Constructor(name, _) if **name == *CONS => self.list(node, place),
            Node::Constructor(name, fields) if fields.is_empty() => name.name.to_string(),
            Node::Constructor(name, fields) if name.name.starts_with('(') => {
                format!("({})", self.terms(fields, Place::Alone, ","))
            }
            Node::Constructor(name, fields) => {
                let text = format!("{} {}", name.name, self.terms(fields, Place::Argument, " "));
                enclose(place == Place::Argument, text)
            }
            other => panic!("{other:?} is not data"),
        }
    }

    fn terms(&mut self, nodes: &[Id], place: Place, separator: &str) -> String {
        let texts: Vec<String> = nodes.iter().map(|&node| self.term(node, place)).collect();
        texts.join(separator)
    }

    fn variable(&mut self, node: Id) -> String {
        if !self.variables.contains(&node) {
            self.variables.push(node);
        }
        let index = self.variables.iter().position(|&one| one == node).unwrap();
        let letter = char::from(b'a' + (index % 26) as u8);
        match index / 26 {
            0 => format!("_{letter}"),
            round => format!("_{letter}{round}"),
        }
    }

    fn list(&mut self, mut node: Id, place: Place) -> String {
        let branch = self.branch;
        let at = |node| &branch.nodes[branch.resolve(node)];
        let mut elements = Vec::new();
        while let [element, rest] = branch.fields(node)[..] {
            elements.push(element);
            node = rest;
        }
        if !matches!(at(node), Node::Constructor(name, _) if **name == *NIL) {
            elements.push(node);
            let text = self.terms(&elements, Place::BeforeColon, ":");
            return enclose(place > Place::Alone, text);
        }
        let code = |&element: &Id| match at(element) {
            Node::Literal(Literal::Char(code)) => Some(*code),
            _ => None,
        };
        match elements.iter().map(code).collect::<Option<Vec<u32>>>() {
            Some(codes) => quote('"', &codes),
            None => format!("[{}]", self.terms(&elements, Place::Alone, ",")),
        }
    }
}

fn enclose(needed: bool, text: String) -> String {
    if needed { format!("({text})") } else { text }
}

/// Generated programs make no control characters, quotes or backslashes.
fn quote(mark: char, codes: &[u32]) -> String {
    let mut text = String::from(mark);
    let mut after_escape = false;
    for &code in codes {
        match char::from_u32(code).filter(char::is_ascii) {
            Some(digit @ '0'..='9') if after_escape => text += &format!("\\&{digit}"),
            Some(plain) => text.push(plain),
            None => text += &format!("\\{code}"),
        }
        after_escape = code > 127;
    }
    text.push(mark);
    text
}
