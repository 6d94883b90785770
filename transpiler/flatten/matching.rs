//! Turns rows of nested patterns into a tree of cases on variables.
//!
//! Which tree decides what is evaluated, and the order of the values, so it is part of the language:
//!
//! - Of rules, and of an `fcase`, *all* rows that match apply. The case is on the leftmost column in
//!   which every row has a constructor. If there is none, the rows that have one in the leftmost column
//!   with any are one side of a choice, and the other rows its other side.
//! - Of a `case` the *first* applies. The case is on the leftmost column in which that has a constructor.
//!
//! ```text
//! f _  []    = a    case y of []    -> a           g _  True = a     (case x of [] -> b)
//! f [] (_:_) = b              _ : _ -> case x of   g [] _    = b       ? (case y of True -> a)
//!                                        [] -> b
//! ```

use std::collections::VecDeque;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use sprite_check::interface::DataType;
use sprite_formats::icurry::Literal;

use crate::core::Variable;

/// How many cases and leaves one match may have. Rows that overlap can double them with each column.
pub const MAX_CASES: usize = 2_000_000;

/// A pattern without sugar.
#[derive(Default)]
pub struct Shape {
    /// Those that name the whole.
    pub variables: Vec<Variable>,
    /// `None` if anything matches.
    pub test: Option<Test>,
    pub fields: Vec<Shape>,
    /// If it is a string or the tail of one: the string, and where the tail starts.
    pub text: Option<(Arc<[u32]>, usize)>,
}

#[derive(Clone)]
pub enum Test {
    /// With its position in the type.
    Constructor(Arc<DataType>, usize),
    Literal(Literal),
    /// Only a `case` compares with a whole string, and only where no row has another pattern.
    String(Arc<[u32]>),
}

pub enum Tree {
    Row {
        position: usize,
        /// Each variable of its patterns, with that of the tree which it stands for.
        aliases: Vec<(Variable, Variable)>,
        /// For when all its guards are false.
        otherwise: Option<Box<Tree>>,
    },
    Choice(Vec<Tree>),
    Case {
        variable: Variable,
        /// Each with the variables for its fields.
        branches: Vec<(Test, Vec<Variable>, Tree)>,
        otherwise: Option<Box<Tree>>,
    },
}

#[derive(Clone)]
struct Row<'a> {
    position: usize,
    shapes: Vec<&'a Shape>,
    aliases: Vec<(Variable, Variable)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Position(usize),
    Int(BigInt),
    Float(u64),
    String(Arc<[u32]>),
}

impl Test {
    fn key(&self) -> Key {
        match self {
            Self::Constructor(_, position) => Key::Position(*position),
            Self::Literal(Literal::Char(code)) => Key::Position(*code as usize),
            Self::Literal(Literal::Int(number)) => Key::Int(number.clone()),
            // Adding zero makes one number of the two zeros.
            Self::Literal(Literal::Float(number)) => Key::Float((number + 0.0).to_bits()),
            Self::String(text) => Key::String(text.clone()),
        }
    }

    fn arity(&self) -> usize {
        match self {
            Self::Constructor(data, position) => data.constructors[*position].fields.len(),
            _ => 0,
        }
    }
}

static ANYTHING: Shape = Shape {
    variables: Vec::new(),
    test: None,
    fields: Vec::new(),
    text: None,
};

pub struct Matcher<'a> {
    pub fresh: &'a mut dyn FnMut() -> Variable,
    /// For each row of a `case`, whether its guards can all be false. `None` if all rows apply.
    pub falls_through: Option<Vec<bool>>,
    /// How often the tree reaches each row.
    pub uses: Vec<usize>,
    pub size: usize,
}

impl Matcher<'_> {
    /// Gives nothing if the tree would be too large.
    pub fn tree(&mut self, columns: &[Variable], rows: &[&[Shape]]) -> Option<Tree> {
        self.uses = vec![0; rows.len()];
        let rows = rows.iter().enumerate().map(|(position, shapes)| Row {
            position,
            shapes: shapes.iter().collect(),
            aliases: Vec::new(),
        });
        self.subtree(columns.into(), rows.collect())
    }

    fn subtree(&mut self, mut columns: Vec<Variable>, mut rows: VecDeque<Row>) -> Option<Tree> {
        self.size += 1;
        if self.size > MAX_CASES {
            return None;
        }
        for column in (0..columns.len()).rev() {
            if rows.iter().all(|it| it.shapes[column].test.is_none()) {
                let variable = columns.remove(column);
                rows.iter_mut().for_each(|it| _ = it.take(column, variable));
            }
        }
        if self.falls_through.is_some() {
            return match rows[0].shapes.iter().position(|it| it.test.is_some()) {
                Some(column) => self.case(columns, rows, column),
                None => self.first_row(columns, rows),
            };
        }
        if columns.is_empty() {
            let mut leaves = Vec::from_iter(rows.into_iter().map(|it| self.leaf(it, None)));
            return Some(if leaves.len() == 1 {
                leaves.remove(0)
            } else {
                Tree::Choice(leaves)
            });
        }
        if let Some(column) = (0..columns.len())
            .find(|&column| rows.iter().all(|it| it.shapes[column].test.is_some()))
        {
            return self.case(columns, rows, column);
        }
        let (tested, others) = rows.into_iter().partition(|it| it.shapes[0].test.is_some());
        Some(Tree::Choice(vec![
            self.case(columns.clone(), tested, 0)?,
            self.subtree(columns, others)?,
        ]))
    }

    fn leaf(
        &mut self,
        Row {
            position, aliases, ..
        }: Row,
        otherwise: Option<Box<Tree>>,
    ) -> Tree {
        self.uses[position] += 1;
        Tree::Row {
            position,
            aliases,
            otherwise,
        }
    }

    /// The first row matches whatever is in the columns.
    fn first_row(&mut self, columns: Vec<Variable>, mut rows: VecDeque<Row>) -> Option<Tree> {
        let mut first = rows.pop_front()?;
        columns
            .iter()
            .enumerate()
            .rev()
            .for_each(|(column, &variable)| _ = first.take(column, variable));
        let goes_on = !rows.is_empty()
            && self
                .falls_through
                .as_ref()
                .is_some_and(|it| it[first.position]);
        let otherwise = if goes_on {
            Some(Box::new(self.subtree(columns, rows)?))
        } else {
            None
        };
        Some(self.leaf(first, otherwise))
    }

    /// Its branches are in the order in which the rows first have their constructors.
    fn case(
        &mut self,
        mut columns: Vec<Variable>,
        rows: VecDeque<Row>,
        column: usize,
    ) -> Option<Tree> {
        let variable = columns.remove(column);
        let tested = || {
            rows.iter()
                .map(|it| it.shapes[column])
                .filter(|it| it.test.is_some())
        };
        let by_strings = self.falls_through.is_some()
            && tested().all(|it| it.text.is_some())
            && tested().any(|it| !it.fields.is_empty());

        let mut positions = FxHashMap::default();
        let (mut groups, mut others) =
            (Vec::<(Test, VecDeque<Row>)>::new(), VecDeque::<Row>::new());
        for mut row in rows {
            let shape = row.take(column, variable);
            let (test, fields) = match (&shape.test, &shape.text) {
                (_, Some((text, start))) if by_strings => {
                    (Test::String(text[*start..].into()), &[][..])
                }
                (Some(test), _) => (test.clone(), &shape.fields[..]),
                (None, _) => {
                    groups
                        .iter_mut()
                        .for_each(|(test, rows)| rows.push_back(row.widened(column, test.arity())));
                    others.push_back(row);
                    continue;
                }
            };
            let position = *positions.entry(test.key()).or_insert(groups.len());
            if position == groups.len() {
                groups.push((
                    test,
                    others
                        .iter()
                        .map(|it| it.widened(column, fields.len()))
                        .collect(),
                ));
            }
            row.shapes.splice(column..column, fields);
            groups[position].1.push_back(row);
        }

        let is_complete = matches!(&groups[0].0, Test::Constructor(data, _) if data.constructors.len() == groups.len());
        let mut branches = Vec::new();
        for (test, rows) in groups {
            let fields = Vec::from_iter((0..test.arity()).map(|_| (self.fresh)()));
            let tree = self.subtree(
                [&columns[..column], &fields, &columns[column..]].concat(),
                rows,
            )?;
            branches.push((test, fields, tree));
        }
        let otherwise = if is_complete || others.is_empty() {
            None
        } else {
            Some(Box::new(self.subtree(columns, others)?))
        };
        Some(Tree::Case {
            variable,
            branches,
            otherwise,
        })
    }
}

impl<'a> Row<'a> {
    /// Removes a column, whose value is in that variable.
    fn take(&mut self, column: usize, variable: Variable) -> &'a Shape {
        let shape = self.shapes.remove(column);
        self.aliases
            .extend(shape.variables.iter().map(|&it| (it, variable)));
        shape
    }

    /// A copy with that many more columns, which anything matches.
    fn widened(&self, column: usize, count: usize) -> Self {
        let mut row = self.clone();
        row.shapes
            .splice(column..column, std::iter::repeat_n(&ANYTHING, count));
        row
    }
}
