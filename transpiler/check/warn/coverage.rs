//! Which values a row of rules matches: none of them, or several.
//!
//! It divides the values into *regions*, by one place at a time from left to right, as in Maranget's
//! "Warnings for pattern matching". Each region keeps the rules that may match it:
//!
//! ```text
//! f True  []  = 1      True  []       rules 1 and 2, which overlap
//! f _     []  = 2      True  (_ : _)  none
//!                      False []       rule 2
//!                      False (_ : _)  none
//! ```
//!
//! A functional pattern, a lazy one and a repeated variable count as `_`. Whether guards hold is not
//! known, so a guarded rule leaves no value unmatched, and makes no later alternative unreachable.
//!
//! There may be exponentially many regions, so the work has a bound. What is found before that is true.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_formats::builtins::Builtin;
use sprite_syntax::tree::Literal;

use super::Example;
use crate::interface::{DataType, Value, ValueKind};
use crate::tree::{Body, Expression, ExpressionKind, Pattern, PatternKind, Rule};

/// One more than a message shows, so that it can say that there are more.
pub const MOST_EXAMPLES: usize = 5;

/// The bound is this many steps for each pattern, nested ones too. A step may keep a test in memory, so
/// there is also a bound for each match.
const STEPS_PER_PATTERN: usize = 500;
const MOST_STEPS: usize = 10_000_000;

pub struct Coverage {
    /// Some rows of values that no rule matches.
    pub unmatched: Vec<Vec<Example>>,
    /// The positions of two rules that match the same values.
    pub overlap: Option<[usize; 2]>,
    /// Those of the rules that never apply if the first match is taken.
    pub unreachable: Vec<usize>,
}

/// There is at least one rule, and the patterns are well typed.
pub fn coverage(rules: &[Rule]) -> Coverage {
    let (mut size, width) = (rules.len(), rules[0].patterns.len());
    for pattern in rules.iter().flat_map(|it| &it.patterns) {
        pattern.each(&mut |part| match &part.kind {
            PatternKind::Literal(Literal::String(text)) => size += 1 + text.len(),
            _ => size += 1,
        });
    }
    let row = |(position, rule): (usize, _)| Row::new(position, rule);
    let mut search = Search {
        pending: vec![Region {
            depth: 0,
            head: None,
            rows: rules.iter().enumerate().map(row).collect(),
        }],
        path: Vec::new(),
        steps_left: MOST_STEPS.min(size * STEPS_PER_PATTERN),
        is_reached: vec![false; rules.len()],
        unmatched: Vec::new(),
        overlap: None,
    };
    let is_finished = search.run(width).is_some();
    let is_unreachable = |&position: &usize| is_finished && !search.is_reached[position];
    Coverage {
        unreachable: (0..rules.len()).filter(is_unreachable).collect(),
        unmatched: search.unmatched,
        overlap: search.overlap,
    }
}

/// The outermost part of a value.
#[derive(Clone)]
pub enum Head {
    Any,
    /// As it is shown, so that `1` and `1.0` are the same.
    Number(String),
    Character(u32),
    Constructor(Arc<DataType>, usize),
}

/// Tells apart the heads of one type.
#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Text(String),
    Position(usize),
}

impl Head {
    fn of(constructor: &Value) -> Self {
        match &constructor.kind {
            ValueKind::Constructor(data, position) => Self::Constructor(data.clone(), *position),
            _ => Self::Any,
        }
    }

    fn of_list(is_empty: bool) -> Self {
        let constructor = if is_empty {
            Builtin::List
        } else {
            Builtin::Cons
        };
        Self::of(&Value::built_in(constructor.unqualified()).expect("lists are built in"))
    }

    pub fn key(&self) -> Option<Key> {
        match self {
            Self::Any => None,
            Self::Number(text) => Some(Key::Text(text.clone())),
            Self::Character(code) => Some(Key::Position(*code as usize)),
            Self::Constructor(_, position) => Some(Key::Position(*position)),
        }
    }

    pub fn arity(&self) -> usize {
        match self {
            Self::Constructor(data, position) => data.constructors[*position].fields.len(),
            _ => 0,
        }
    }

    pub fn example(&self, fields: Vec<Example>) -> Example {
        match self {
            Self::Any => Example::Any,
            Self::Number(text) => Example::Number(text.clone()),
            Self::Character(code) => Example::Character(*code),
            Self::Constructor(data, position) => {
                Example::Constructor(data.constructors[*position].name.clone(), fields)
            }
        }
    }

    /// Some heads of its type that are not `taken`: one literal, or a few constructors.
    fn others(&self, taken: impl Fn(&Self) -> bool) -> Vec<Self> {
        let first_free = |all: &mut dyn Iterator<Item = Self>, most| {
            all.filter(|it| !taken(it)).take(most).collect()
        };
        match self {
            Self::Any => vec![Self::Any],
            Self::Number(_) => {
                first_free(&mut (0..).map(|it: u64| Self::Number(it.to_string())), 1)
            }
            Self::Character(_) => first_free(
                &mut ('a'..=char::MAX).map(|it| Self::Character(it.into())),
                1,
            ),
            Self::Constructor(data, _) => {
                let positions = 0..data.constructors.len();
                first_free(
                    &mut positions.map(|it| Self::Constructor(data.clone(), it)),
                    MOST_EXAMPLES,
                )
            }
        }
    }
}

/// What a rule asks of one place in a value.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    Nothing,
    /// A functional pattern or a repeated variable. Here it counts as nothing.
    Opaque,
    Pattern(&'a Pattern),
    Character(u32),
    /// The rest of a list or a string.
    Elements(&'a [Pattern]),
    Characters(&'a [u32]),
}

impl<'a> Test<'a> {
    pub fn of(pattern: &'a Pattern) -> Self {
        match &pattern.kind {
            PatternKind::As(both) => Self::of(&both[1]),
            PatternKind::List(elements) => Self::Elements(elements),
            PatternKind::Literal(Literal::String(text)) => Self::Characters(text),
            PatternKind::Literal(Literal::Char(code)) => Self::Character(*code),
            PatternKind::Literal(_) | PatternKind::Constructor(_) => Self::Pattern(pattern),
            PatternKind::Call(..) | PatternKind::Repeated(_) => Self::Opaque,
            _ => Self::Nothing,
        }
    }

    /// The head that it wants, and the tests of that head's fields.
    pub fn split(self) -> (Head, Vec<Self>) {
        match self {
            Self::Nothing | Self::Opaque => (Head::Any, Vec::new()),
            Self::Character(code) => (Head::Character(code), Vec::new()),
            Self::Elements([]) | Self::Characters([]) => (Head::of_list(true), Vec::new()),
            Self::Elements([first, rest @ ..]) => (
                Head::of_list(false),
                vec![Self::of(first), Self::Elements(rest)],
            ),
            Self::Characters([first, rest @ ..]) => (
                Head::of_list(false),
                vec![Self::Character(*first), Self::Characters(rest)],
            ),
            Self::Pattern(pattern) => {
                let head = match &pattern.kind {
                    PatternKind::Literal(Literal::Int(number)) => Head::Number(number.to_string()),
                    PatternKind::Literal(Literal::Float(number)) => {
                        Head::Number(number.to_string())
                    }
                    PatternKind::Constructor(it) => Head::of(&it.constructor),
                    _ => Head::Any,
                };
                (head, pattern.children().iter().map(Self::of).collect())
            }
        }
    }
}

pub fn always_holds(guard: &Expression) -> bool {
    matches!(&guard.kind, ExpressionKind::Global(it) if it.name == Builtin::Otherwise || it.name == Builtin::True)
}

/// A rule, with what it still asks of a region.
#[derive(Clone)]
struct Row<'a> {
    position: usize,
    /// Whether all its guards may fail.
    may_fall_through: bool,
    /// The next is last. All rows of a region have equally many.
    tests: Vec<Test<'a>>,
    /// How many of those ask something.
    open: usize,
}

impl<'a> Row<'a> {
    fn new(position: usize, rule: &'a Rule) -> Self {
        let may_fall_through = match &rule.right.body {
            Body::Plain(_) => false,
            Body::Guarded(guards) => !guards.iter().any(|it| always_holds(&it.0)),
        };
        let row = Self {
            position,
            may_fall_through,
            tests: Vec::new(),
            open: 0,
        };
        row.with(rule.patterns.iter().map(Test::of))
    }

    /// With these as its next tests.
    fn with(
        mut self,
        tests: impl IntoIterator<Item = Test<'a>, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        for test in tests.into_iter().rev() {
            self.open += usize::from(!matches!(test, Test::Nothing | Test::Opaque));
            self.tests.push(test);
        }
        self
    }

    /// Replaces its next test by those of the fields, and gives the head that it wants.
    fn advance(mut self) -> (Head, Self) {
        let test = self.tests.pop().unwrap_or(Test::Nothing);
        self.open -= usize::from(!matches!(test, Test::Nothing | Test::Opaque));
        let (head, fields) = test.split();
        (head, self.with(fields))
    }
}

/// The values that start with the first `depth` heads of the search's path, and then `head`.
struct Region<'a> {
    depth: usize,
    head: Option<Head>,
    /// In the order of the text.
    rows: Vec<Row<'a>>,
}

struct Search<'a> {
    pending: Vec<Region<'a>>,
    /// The heads of the current region, each before those of its fields.
    path: Vec<Head>,
    steps_left: usize,
    is_reached: Vec<bool>,
    unmatched: Vec<Vec<Example>>,
    overlap: Option<[usize; 2]>,
}

impl<'a> Search<'a> {
    /// This and the others give nothing if they reach the bound.
    fn run(&mut self, width: usize) -> Option<()> {
        while let Some(Region {
            depth,
            head,
            mut rows,
        }) = self.pending.pop()
        {
            self.path.truncate(depth);
            self.path.extend(head);
            if rows.is_empty() && self.unmatched.len() < MOST_EXAMPLES {
                self.unmatched.push(examples(&mut self.path.iter(), width));
            }
            // A row that matches the whole region hides those after it.
            if let Some(last) = rows
                .iter()
                .position(|it| it.open == 0 && !it.may_fall_through)
            {
                if let Some(next) = rows.get(last + 1) {
                    self.overlap
                        .get_or_insert([rows[last].position, next.position]);
                }
                rows.truncate(last + 1);
            }
            if rows.iter().any(|it| it.open > 0) {
                self.divide(rows)?;
                continue;
            }
            if let [one, other, ..] = &rows[..] {
                self.overlap.get_or_insert([one.position, other.position]);
            }
            rows.iter()
                .for_each(|it| self.is_reached[it.position] = true);
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// Makes a region for each head that the next tests name, and one for the rest of the values.
    fn divide(&mut self, rows: Vec<Row<'a>>) -> Option<()> {
        self.spend(rows.len())?;
        let (mut named, mut indifferent) = (Vec::<(Head, Vec<Row>)>::new(), Vec::new());
        let mut positions = FxHashMap::default();
        for (head, row) in rows.into_iter().map(Row::advance) {
            let Some(key) = head.key() else {
                indifferent.push(row);
                continue;
            };
            let position = *positions.entry(key).or_insert(named.len());
            if position == named.len() {
                named.push((head, Vec::new()));
            }
            named[position].1.push(row);
        }

        let is_named = |head: &Head| head.key().is_some_and(|it| positions.contains_key(&it));
        let mut others = named
            .first()
            .map_or(&Head::Any, |it| &it.0)
            .others(is_named);
        if !indifferent.is_empty() {
            // The same rows match them all, so one stands for the rest.
            others.truncate(1);
        }
        // The last is visited first, and the short examples among the others are the most telling.
        let others = others.into_iter().map(|it| (it, Vec::new()));
        let mut regions = others.chain(named).rev().peekable();
        while let Some((head, mut rows)) = regions.next() {
            let added = if regions.peek().is_some() {
                self.spend(indifferent.iter().map(|it| 1 + it.tests.len()).sum())?;
                indifferent.clone()
            } else {
                std::mem::take(&mut indifferent)
            };
            self.spend(added.len() * head.arity())?;
            let fields = std::iter::repeat_n(Test::Nothing, head.arity());
            rows.extend(added.into_iter().map(|it| it.with(fields.clone())));
            rows.sort_by_key(|it| it.position);
            let (depth, head) = (self.path.len(), Some(head));
            self.pending.push(Region { depth, head, rows });
        }
        Some(())
    }
}

/// The next few values of a path. Those after its end may be anything.
fn examples<'a>(path: &mut impl Iterator<Item = &'a Head>, count: usize) -> Vec<Example> {
    let next = |_| match path.next() {
        None => Example::Any,
        Some(head) => head.example(examples(path, head.arity())),
    };
    (0..count).map(next).collect()
}
