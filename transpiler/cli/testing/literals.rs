//! The literals that a property can meet. Chance alone would not find that `f 4711` goes wrong.

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_check::tree::{
    Binding, Block, Body, Expression, ExpressionKind, Function, Module, Pattern, PatternKind,
    RightSide, Rule, Statement, Target,
};
use sprite_check::types::Global;
use sprite_syntax::tree::Literal;

/// Of each kind. With more, each would come up too seldom.
const MOST: usize = 24;
/// A longer string is a message, and no case to try.
const LONGEST_STRING: usize = 40;

/// `Literals` of `Test.Prop.Drawing`, for these functions and all of the module's that they use. The
/// nearest come first.
pub fn around<'a>(module: &'a Module, roots: impl IntoIterator<Item = &'a Global>) -> String {
    let mut functions = FxHashMap::<&Global, &Function>::default();
    for binding in module.functions.iter().flatten() {
        if let Binding::Function(function) = binding
            && let Target::Global(value) = &function.target
        {
            functions.insert(&value.name, function);
        }
    }
    let mut found = Found::default();
    roots.into_iter().for_each(|it| found.name(it));
    let mut next = 0;
    while let Some(name) = found.names.get(next) {
        if let Some(function) = functions.get(name) {
            function.rules.iter().for_each(|it| found.rule(it));
        }
        next += 1;
    }
    let lists = found.texts.map(|it| format!(" [{}]", it.join(", ")));
    format!("(Literals{})", lists.concat())
}

#[derive(Default)]
struct Found<'a> {
    /// Curry for the integers, the floats, the characters and the strings.
    texts: [Vec<String>; 4],
    names: Vec<&'a Global>,
    seen: FxHashSet<&'a Global>,
}

impl<'a> Found<'a> {
    fn name(&mut self, name: &'a Global) {
        if self.seen.insert(name) {
            self.names.push(name);
        }
    }

    fn literal(&mut self, literal: &Literal) {
        let (kind, text) = match literal {
            Literal::Int(number) => (0, number.to_string()),
            Literal::Float(number) if number.is_finite() => (1, format!("{number:?}")),
            Literal::Char(code) => (2, format!("'\\{code}'")),
            Literal::String(codes) if (1..=LONGEST_STRING).contains(&codes.len()) => {
                let escapes = String::from_iter(codes.iter().map(|code| format!("\\{code}")));
                (3, format!("\"{escapes}\""))
            }
            _ => return,
        };
        let texts = &mut self.texts[kind];
        if texts.len() < MOST && !texts.contains(&text) {
            texts.push(text);
        }
    }

    fn pattern(&mut self, pattern: &'a Pattern) {
        pattern.each(&mut |it| match &it.kind {
            PatternKind::Literal(literal) => self.literal(literal),
            PatternKind::Call(function, _) => self.name(&function.name),
            _ => {}
        });
    }

    fn rule(&mut self, rule: &'a Rule) {
        rule.patterns.iter().for_each(|it| self.pattern(it));
        self.right_side(&rule.right);
    }

    fn right_side(&mut self, right: &'a RightSide) {
        match &right.body {
            Body::Plain(body) => self.expression(body),
            Body::Guarded(cases) => self.all(cases.iter().flat_map(|it| [&it.0, &it.1])),
        }
        self.block(&right.locals);
    }

    fn block(&mut self, block: &'a Block) {
        for binding in block.iter().flatten() {
            match binding {
                Binding::Function(function) => function.rules.iter().for_each(|it| self.rule(it)),
                Binding::Pattern(_, right) => self.right_side(right),
                Binding::Free(_) => {}
            }
        }
    }

    fn all(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) {
        expressions.into_iter().for_each(|it| self.expression(it));
    }

    fn expression(&mut self, expression: &'a Expression) {
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.literal(literal),
            ExpressionKind::Global(value) => self.name(&value.name),
            ExpressionKind::Local(_) => {}
            ExpressionKind::Apply(function, arguments) => {
                self.expression(function);
                self.all(arguments);
            }
            ExpressionKind::RightSection(parts) => self.all(&parts[..]),
            ExpressionKind::If(parts) => self.all(&parts[..]),
            ExpressionKind::List(parts) | ExpressionKind::Invalid(parts) => self.all(parts),
            ExpressionKind::Typed(inner, _) | ExpressionKind::Lambda(_, inner) => {
                self.expression(inner)
            }
            ExpressionKind::Record(record) => self.all(&record.fields),
            ExpressionKind::Update(update) => {
                self.expression(&update.record);
                self.all(update.fields.iter().map(|it| &it.1));
            }
            ExpressionKind::Let(block, body) => {
                self.block(block);
                self.expression(body);
            }
            ExpressionKind::Comprehension(last, statements)
            | ExpressionKind::Do(statements, last) => {
                for statement in statements {
                    match statement {
                        Statement::Expression(it) | Statement::Bind(_, it) => self.expression(it),
                        Statement::Let(block) => self.block(block),
                    }
                }
                self.expression(last);
            }
            ExpressionKind::Case(case) => {
                self.expression(&case.scrutinee);
                case.alternatives.iter().for_each(|it| self.rule(it));
            }
        }
    }
}
