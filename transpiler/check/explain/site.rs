//! What lies around a place in a module's tree.

use sprite_source::Span;

use crate::tree::{
    Binding, Block, Body, Call, Expression, ExpressionKind, Function, Module, Pattern, RightSide,
    Rule, Statement,
};

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Function(&'a Function),
    /// Of a function, or of a `case`.
    Rule(&'a Rule),
    Binding(&'a Pattern, &'a RightSide),
    Statement(&'a Statement),
    Expression(&'a Expression),
    Pattern(&'a Pattern),
}

fn bindings(block: &Block) -> impl Iterator<Item = Part<'_>> + Clone {
    block.iter().flatten().filter_map(|binding| match binding {
        Binding::Function(function) => Some(Part::Function(function)),
        Binding::Pattern(pattern, right) => Some(Part::Binding(pattern, right)),
        Binding::Free(_) => None,
    })
}

fn right_side<'a>(patterns: &'a [Pattern], right: &'a RightSide) -> Vec<Part<'a>> {
    let body = match &right.body {
        Body::Plain(only) => vec![only],
        Body::Guarded(guards) => guards.iter().flat_map(|it| [&it.0, &it.1]).collect(),
    };
    let own = patterns
        .iter()
        .map(Part::Pattern)
        .chain(body.into_iter().map(Part::Expression));
    own.chain(bindings(&right.locals)).collect()
}

impl<'a> Part<'a> {
    pub fn children(self) -> Vec<Self> {
        let all = |parts: &'a [Expression]| parts.iter().map(Self::Expression);
        let one = Self::Expression;
        match self {
            Self::Function(function) => function.rules.iter().map(Self::Rule).collect(),
            Self::Rule(rule) => right_side(&rule.patterns, &rule.right),
            Self::Binding(pattern, right) => right_side(std::slice::from_ref(pattern), right),
            Self::Statement(Statement::Expression(only)) => vec![one(only)],
            Self::Statement(Statement::Bind(pattern, value)) => {
                vec![Self::Pattern(pattern), one(value)]
            }
            Self::Statement(Statement::Let(block)) => bindings(block).collect(),
            Self::Pattern(pattern) => pattern.children().iter().map(Self::Pattern).collect(),
            Self::Expression(expression) => match &expression.kind {
                ExpressionKind::Literal(_)
                | ExpressionKind::Local(_)
                | ExpressionKind::Global(_) => Vec::new(),
                ExpressionKind::Apply(head, arguments) => {
                    [one(head)].into_iter().chain(all(arguments)).collect()
                }
                ExpressionKind::RightSection(parts) => all(&parts[..]).collect(),
                ExpressionKind::If(parts) => all(&parts[..]).collect(),
                ExpressionKind::List(parts) | ExpressionKind::Invalid(parts) => {
                    all(parts).collect()
                }
                ExpressionKind::Typed(inner, _) => vec![one(inner)],
                ExpressionKind::Record(record) => all(&record.fields).collect(),
                ExpressionKind::Update(update) => {
                    let fields = update.fields.iter().map(|it| one(&it.1));
                    fields.chain([one(&update.record)]).collect()
                }
                ExpressionKind::Comprehension(last, statements)
                | ExpressionKind::Do(statements, last) => statements
                    .iter()
                    .map(Self::Statement)
                    .chain([one(last)])
                    .collect(),
                ExpressionKind::Lambda(patterns, body) => patterns
                    .iter()
                    .map(Self::Pattern)
                    .chain([one(body)])
                    .collect(),
                ExpressionKind::Let(block, body) => bindings(block).chain([one(body)]).collect(),
                ExpressionKind::Case(case) => {
                    let alternatives = case.alternatives.iter().map(Self::Rule);
                    alternatives.chain([one(&case.scrutinee)]).collect()
                }
            },
        }
    }

    /// That of a rule is its left side's.
    fn span(self) -> Option<Span> {
        match self {
            Self::Expression(it) => Some(it.span),
            Self::Pattern(it) => Some(it.span),
            Self::Rule(it) => Some(it.span),
            _ => None,
        }
    }

    pub fn expression(self) -> Option<&'a Expression> {
        match self {
            Self::Expression(it) => Some(it),
            _ => None,
        }
    }

    /// Whether its children's types are found together, as those of an application are.
    fn is_flat(self) -> bool {
        use ExpressionKind::{Case, Do, If, Let};
        match self {
            Self::Expression(it) => !matches!(it.kind, Case(_) | Do(..) | If(_) | Let(..)),
            other => matches!(other, Self::Pattern(_)),
        }
    }
}

/// The parts that hold a place, from the top level inwards. It has none outside all rules.
pub struct Site<'a> {
    pub path: Vec<Part<'a>>,
    top: Option<(&'a Function, &'a Rule)>,
    pub span: Span,
}

impl<'a> Site<'a> {
    pub fn of(module: &'a Module, span: Span) -> Self {
        let written = module.instances.iter().filter(|it| it.written.is_some());
        let methods = written.flat_map(|it| &it.methods);
        let methods = methods.chain(module.classes.iter().flat_map(|it| &it.defaults));
        let functions = bindings(&module.functions).filter_map(|part| match part {
            Part::Function(function) => Some(function),
            _ => None,
        });
        let rules = functions
            .chain(methods)
            .flat_map(|it| it.rules.iter().map(move |rule| (it, rule)));
        let start = |it: &(&Function, &Rule)| it.1.span.start;
        let nearest = rules
            .clone()
            .filter(|it| start(it) <= span.start)
            .max_by_key(start);
        let mut site = Self {
            path: Vec::new(),
            top: None,
            span,
        };
        // The prompt puts texts that were typed earlier into a rule at the end.
        for (function, rule) in nearest.into_iter().chain(rules.max_by_key(start)) {
            (site.path, site.top) = (vec![Part::Function(function)], Some((function, rule)));
            if site.descend(Part::Rule(rule), None) {
                return site;
            }
        }
        // The declaration of a free variable is no part.
        let is_local = module
            .numbering
            .locals
            .iter()
            .any(|it| it.name.span == span);
        Self {
            path: Vec::new(),
            top: nearest.filter(|_| is_local),
            span,
        }
    }

    /// Adds the path from `part` to the innermost part that holds the place, if there is one. A name that
    /// the language supplies, such as a tuple's constructor, has the span of its `parent`, and is passed
    /// over. So is what stands for a missing part.
    fn descend(&mut self, part: Part<'a>, parent: Option<Span>) -> bool {
        let own = part.span();
        let is_supplied = own == parent
            && part.expression().is_some_and(|it| {
                matches!(
                    it.kind,
                    ExpressionKind::Global(_) | ExpressionKind::Invalid(_)
                )
            });
        self.path.push(part);
        let is_found = part
            .children()
            .into_iter()
            .rev()
            .any(|it| self.descend(it, own))
            || !is_supplied && own.is_some_and(|it| it.holds(self.span));
        if !is_found {
            self.path.pop();
        }
        is_found
    }

    /// From the innermost outwards.
    pub fn outwards(&self) -> impl Iterator<Item = Part<'a>> {
        self.path.iter().rev().copied()
    }

    pub fn parent(&self) -> Option<Part<'a>> {
        self.outwards().nth(1)
    }

    /// That of the top level, with the rule.
    pub fn function(&self) -> Option<(&'a Function, &'a Rule)> {
        self.top
    }

    /// The one that is the place.
    pub fn expression(&self) -> Option<&'a Expression> {
        self.outwards()
            .next()?
            .expression()
            .filter(|it| it.span == self.span)
    }

    /// Whether the place is in a pattern, or is a rule's left side.
    pub fn is_on_left(&self) -> bool {
        matches!(
            self.outwards().next(),
            Some(Part::Pattern(_) | Part::Rule(_))
        )
    }

    /// The application of which the place is the head or an argument.
    pub fn call(&self) -> Option<Call<'a>> {
        let call = Call::of(self.parent()?.expression()?);
        (!call.arguments.is_empty()).then_some(call)
    }

    pub fn is_applied(&self) -> bool {
        self.call().is_some_and(|it| it.head.span == self.span)
    }

    /// The position in the path of the place's *phrase*: the largest expression or pattern around it
    /// within one statement, branch, guard or binding.
    fn phrase_position(&self) -> usize {
        let around = self
            .outwards()
            .skip(1)
            .take_while(|it| it.is_flat())
            .count();
        self.path.len().saturating_sub(1 + around)
    }

    pub fn phrase(&self) -> Option<Part<'a>> {
        self.path.get(self.phrase_position()).copied()
    }

    pub fn around_phrase(&self) -> Option<Part<'a>> {
        self.path
            .get(self.phrase_position().checked_sub(1)?)
            .copied()
    }

    /// All the patterns of a rule count as one phrase.
    pub fn phrase_span(&self) -> Option<Span> {
        match (self.phrase()?, self.around_phrase()) {
            (Part::Pattern(_), Some(Part::Rule(rule))) => Some(rule.span),
            (other, _) => other.span(),
        }
    }

    pub fn is_in_guard(&self) -> bool {
        let has = |right: &RightSide| matches!(&right.body, Body::Guarded(all) if all.iter().any(|it| it.0.span.holds(self.span)));
        self.outwards()
            .any(|it| matches!(it, Part::Rule(rule) if has(&rule.right)))
    }
}
